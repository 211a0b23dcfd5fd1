//! Earlier runs, under the form on a tall screen.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, below};
use crate::app::report::number;
use crate::app::tui::state::App;
use crate::app::tui::theme::{FAINT, GREEN};

/// Takes what the form does not need of `area`, if that is worth having, and returns the rest.
pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect, form_height: u16) -> Rect {
    if area.height < form_height + 6 || area.width < 34 {
        return area;
    }
    let mut rest = canvas.panel(below(area, form_height.into()), "Earlier runs");
    if app.history.runs.is_empty() {
        canvas.paragraph(
            rest,
            "Change a field, and the last result stays here.",
            FAINT,
        );
    }
    for headline in app.history.runs.iter().take(usize::from(rest.height) / 2) {
        let room = usize::from(rest.width).saturating_sub(headline.eigenvalue.len() + 2);
        let first = vec![
            Span::styled(headline.eigenvalue.as_str(), GREEN),
            format!("  {}", canvas.fitted(&headline.change, room)).into(),
        ];
        rest = canvas.lines(
            rest,
            [
                Line::from(first),
                Line::styled(
                    format!(
                        "{:.1} iterations, found by {}",
                        headline.iterations,
                        number::percent(headline.hit_rate)
                    ),
                    FAINT,
                ),
            ],
        );
    }
    Rect {
        height: form_height,
        ..area
    }
}
