//! What the Compare, Sweep and Spectrum tabs share: a state in words, and a table.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::canvas::{Canvas, below};
use crate::app::report::Table;
use crate::app::tui::state::App;
use crate::app::tui::theme::FAINT;

/// How the study of the present tab stands. Nothing, once it is done.
pub(super) fn state(app: &App) -> String {
    match app.studies.task(app.tab) {
        None => "waiting for the run; esc stops that".into(),
        Some(task) if task.control.is_cancelled() => "stopped; r reruns".into(),
        Some(task) if task.is_running() => {
            let progress = task
                .progress
                .map(|(done, total)| format!(" {done}/{total}"));
            format!("working{}; esc stops", progress.unwrap_or_default())
        }
        Some(_) => String::new(),
    }
}

/// Draws the header and the rows from `first` on, and says which rows show if not all do.
pub(super) fn table(canvas: &mut Canvas, area: Rect, table: &Table, first: usize) -> String {
    let (lines, room) = (
        table.lines_within(area.width.into()),
        usize::from(area.height).saturating_sub(1),
    );
    let (len, first) = (
        table.rows.len(),
        first.min(table.rows.len().saturating_sub(room)),
    );
    canvas.line(area, Line::styled(lines[0].as_str(), FAINT));
    canvas.lines(
        below(area, 1),
        lines[1 + first..].iter().map(String::as_str),
    );
    if len > room {
        format!("rows {}-{} of {len}; [ ] scroll", first + 1, first + room)
    } else {
        String::new()
    }
}
