//! The top line: the preset, the tabs, and how the run stands.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, inset};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::tab::Tab;
use crate::app::tui::theme::{BLUE, CHOSEN, ERROR, FAINT, ORANGE, PLAIN, STRONG};
use crate::files::printable;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let name = app
        .document
        .name()
        .rsplit(std::path::is_separator)
        .next()
        .unwrap_or_default()
        .trim_end_matches(".ron");
    let name = if name.is_empty() {
        "unnamed".into()
    } else {
        printable(name)
    };
    let room = (usize::from(area.width) - 69).min(if area.width < 100 { 10 } else { 22 });
    let star = if app.document.differs_from_preset() && !app.document.name().is_empty() {
        "*"
    } else {
        ""
    };
    let name = format!(
        " {:room$}",
        canvas.theme.spell(&canvas.fitted(&name, room - star.len())) + star
    );
    let mut rest = canvas.line(
        inset(area),
        vec![Span::styled("acsa", BLUE.bold()), name.into()],
    );
    // On a narrow screen, the tabs that are not shown stand closer.
    let (is_roomy, mut follows_plain) = (area.width >= 88, false);
    for &tab in Tab::ALL {
        let label = match tab == app.tab {
            true => Span::styled(format!("[{tab:?}]"), STRONG.patch(CHOSEN)),
            false if follows_plain && !is_roomy => format!("{tab:?} ").into(),
            false => format!(" {tab:?} ").into(),
        };
        rest = canvas.button(rest, label, Hotspot::Tab(tab));
        follows_plain = tab != app.tab;
    }

    let run = &app.run;
    let (word, style) = match () {
        () if app.focus.is_slow() => ("slow", ORANGE.bold()),
        () if run.is_paused() || app.is_stepping() => ("paused", ORANGE.bold()),
        () if run.state.task.error().is_some() => ("error", ERROR.bold()),
        () if run.is_going() => ("running", BLUE),
        () if run.finished().is_none() => ("stopped", ORANGE),
        () => ("done", PLAIN),
    };
    // A proof may end a run before its last start.
    let total = run
        .finished()
        .map_or(app.settings().search.own_starts(), |results| {
            results.solution.starts.len()
        });
    let seconds = run.seconds().filter(|_| run.is_going());
    let mut line = Line::from(vec![
        Span::styled(word, style),
        Span::styled(format!(" {}/{total}", run.starts().len()), PLAIN),
        Span::styled(
            seconds
                .map(|seconds| format!("  {seconds:.1} s"))
                .unwrap_or_default(),
            FAINT,
        ),
    ]);
    while line.width() >= rest.width.into() && line.spans.len() > 1 {
        line.spans.pop();
    }
    canvas.line(rest, line.right_aligned());
}
