//! The Starts tab: every start, and the history of the one that is picked.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

use super::canvas::{Canvas, below, window};
use super::run;
use crate::Start;
use crate::app::report::{number, text};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{CHOSEN, ERROR, FAINT, ORANGE, PLAIN};
use crate::app::tui::wording;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let wide = area.width >= 120;
    let [left, right] =
        area.layout(&Layout::horizontal([Length(if wide { 56 } else { 45 }), Fill(1)]));
    list(app, canvas, left, if wide { number::FULL } else { number::BRIEF });
    if wide {
        run::draw(app, canvas, right);
    } else {
        run::sparklines(app, canvas, right);
    }
}

fn list(app: &App, canvas: &mut Canvas, area: Rect, digits: usize) {
    let inside = canvas.panel(area, "Starts");
    if let Some(error) = app.error() {
        canvas.paragraph(inside, &wording::error(error), ERROR);
        return;
    }
    let (starts, shown) = (app.run.starts(), app.shown().map(|shown| shown.index));
    let value_width = usize::from(inside.width) - 28;
    let columns = |[start, value, residual, iterations]: [&str; 4]| {
        format!("{start:>6} {value:>value_width$} {residual:>13} {iterations:>6}")
    };
    canvas.line(inside, Line::styled(columns(["start", "eigenvalue", "residual", "iter."]), FAINT));

    let rows = below(inside, 1);
    let place = starts.partition_point(|start| Some(start.index) < shown);
    let best = app.run.best().map(|start| start.index);
    for (line, start) in rows.rows().zip(&starts[window(place, starts.len(), rows.height)..]) {
        let Start { index, iterations, uncertainty, .. } = *start;
        let (value, residual, style) = match start.eigenvalue() {
            Some(value) if start.at_rounding_level => {
                (number::measured(value, uncertainty, digits), "rounding".into(), PLAIN)
            }
            Some(value) => {
                (number::measured(value, uncertainty, digits), number::small(start.residual), PLAIN)
            }
            // In parentheses, because this value is not an eigenvalue.
            None if start.value.is_finite() => (
                format!("({})", number::significant(start.value, 4)),
                text::status(start.status).into(),
                ORANGE,
            ),
            None => (String::new(), text::status(start.status).into(), ORANGE),
        };
        let name = format!("{}{index}", if best == Some(index) { "*" } else { "" });
        let text = columns([&name, &value, &residual, &iterations.to_string()]);
        canvas.line(line, Line::styled(text, if shown == Some(index) { CHOSEN } else { style }));
        canvas.hotspot(line, Hotspot::Start(index));
    }
    let converged = app.run.results.as_ref().map_or(0, |results| results.summary.converged);
    canvas.footnotes(
        area,
        &format!("{converged} of {} converged", starts.len()),
        best.map_or("", |_| "* best"),
    );
}
