//! The top line: the preset, the tabs, and how the run stands.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, inset};
use crate::files::printable;

use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::tab::Tab;
use crate::app::tui::theme::{BLUE, CHOSEN, FAINT, FAULT, ORANGE, PLAIN, STRONG};
use crate::app::tui::work::Pace;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let name = app
        .document
        .name()
        .rsplit(std::path::is_separator)
        .next()
        .unwrap_or_default()
        .trim_end_matches(".ron");
    let name = if name.is_empty() {
        "untitled".into()
    } else {
        printable(name)
    };
    let room = if area.width < 100 { 11 } else { 22 };
    let star = if app.document.differs_from_preset() {
        "*"
    } else {
        ""
    };
    let name = format!(" {:room$}", canvas.fitted(&name, room - 1) + star);
    let mut rest = canvas.line(
        inset(area),
        vec![Span::styled("acsa", BLUE.bold()), name.into()],
    );
    for &tab in Tab::ALL {
        let label = if tab == app.tab {
            Span::styled(format!("[{tab:?}]"), STRONG.patch(CHOSEN))
        } else {
            format!(" {tab:?} ").into()
        };
        rest = canvas.button(rest, label, Hotspot::Tab(tab));
    }
    let (word, style) = match app.pace {
        Pace::Paused => ("paused", ORANGE.bold()),
        Pace::Slow => ("slow", ORANGE.bold()),
        _ if app.run.course.task.error().is_some() => ("error", FAULT.bold()),
        _ if app.run.course.is_stepping() => ("running", BLUE),
        _ if app
            .run
            .tally
            .as_ref()
            .is_none_or(|tally| tally.solution.interrupted) =>
        {
            ("stopped", ORANGE)
        }
        _ => ("done", PLAIN),
    };
    let count = format!(
        " {}/{}",
        app.run.starts().len(),
        app.settings().search.own_starts()
    );
    let mut line = Line::from(vec![
        Span::styled(word, style),
        Span::styled(count, PLAIN),
        Span::styled(elapsed(app), FAINT),
    ]);
    while line.width() >= rest.width.into() && line.spans.len() > 1 {
        line.spans.pop();
    }
    canvas.line(rest, line.right_aligned());
}

fn elapsed(app: &App) -> String {
    let seconds = app.run.seconds().filter(|_| app.run.course.is_stepping());
    seconds
        .map(|seconds| format!("  {seconds:.1} s"))
        .unwrap_or_default()
}
