//! What the tabs of studies share: a state in words, and a table.

use ratatui::layout::Rect;
use ratatui::text::Line;

use super::canvas::{Canvas, below, window};
use crate::app::report::Table;
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{CHOSEN, FAINT, PLAIN};

/// The status of the present tab's study. It is empty once the study is done.
pub(super) fn state(app: &App, busy: &str) -> String {
    match app.studies.task(app.tab) {
        None => "waiting for the run, which esc stops".into(),
        Some(task) if task.control.is_cancelled() => "stopped; r reruns".into(),
        Some(task) if task.is_running() => {
            let progress = task.progress.filter(|(done, total)| done < total);
            let progress = progress.map(|(done, total)| format!(" {done}/{total}"));
            format!("{busy}{}; esc stops", progress.unwrap_or_default())
        }
        Some(_) => String::new(),
    }
}

/// Draws the header and the rows around `selected`, and says which rows show if not all do.
pub(super) fn table(
    canvas: &mut Canvas,
    area: Rect,
    table: &Table,
    selected: Option<usize>,
    hotspot: impl Fn(usize) -> Hotspot,
) -> String {
    let (lines, rows) = (table.lines_within(area.width.into()), below(area, 1));
    let (len, room) = (table.rows.len(), usize::from(rows.height));
    let first = window(selected.unwrap_or(0), len, rows.height);
    canvas.line(area, Line::styled(lines[0].as_str(), FAINT));
    for (place, (index, line)) in rows.rows().zip(lines[1..].iter().enumerate().skip(first)) {
        canvas.line(
            place,
            Line::styled(line.as_str(), if selected == Some(index) { CHOSEN } else { PLAIN }),
        );
        canvas.hotspot(place, hotspot(index));
    }
    if len > room {
        format!("rows {}-{} of {len}; [ ] move", first + 1, first + room)
    } else {
        String::new()
    }
}
