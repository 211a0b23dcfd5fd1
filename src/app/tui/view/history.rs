//! Earlier runs, under the form on a tall screen.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, below};
use crate::app::report::number;
use crate::app::tui::state::App;
use crate::app::tui::theme::{FAINT, verdict_style};
use crate::app::tui::wording;

/// Takes the part of `area` that the form does not need, if there is enough, and returns the rest.
pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect, form_height: u16) -> Rect {
    if app.history.runs.is_empty() || area.height < form_height + 6 || area.width < 34 {
        return area;
    }
    let mut rest = canvas.panel(below(area, form_height.into()), "Earlier runs");
    for run in app.history.runs.iter().take(usize::from(rest.height) / 2) {
        let (summary, value) = (&run.summary, wording::best(&run.summary));
        let room = usize::from(rest.width).saturating_sub(value.len() + 2);
        let first = vec![
            Span::styled(value, verdict_style(summary.extreme.as_ref())),
            format!("  {}", canvas.fitted(&run.change, room)).into(),
        ];
        let share = number::percent(summary.share_of_best());
        let second = format!("{:.1} iterations, found by {share}", summary.mean_iterations);
        rest = canvas.lines(rest, [Line::from(first), Line::styled(second, FAINT)]);
    }
    Rect { height: form_height, ..area }
}
