//! The top line: the preset, the tabs, and how the run stands.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, after, inset};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::tab::Tab;
use crate::app::tui::theme::{BLUE, CHOSEN, ERROR, FAINT, ORANGE, PLAIN, STRONG};
use crate::files::printable;

/// The columns of the margins, the tabs and "done 100/100" on a narrow screen.
const RESERVED: usize = 70;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let document = &app.document;
    let preset = document.name().rsplit(std::path::is_separator).next().unwrap_or_default();
    let name = match preset.is_empty() || document.has_other_tensor() {
        true => app.settings().source.name(),
        false => printable(preset.trim_end_matches(".ron")),
    };
    let star = if document.differs_from_preset() && !preset.is_empty() { "*" } else { "" };
    // A narrow screen leaves out the program's name, and sets the tabs closer.
    let (is_roomy, mut follows_plain) = (area.width >= 96, false);
    let (program, room) = match is_roomy {
        true => ("acsa ", (usize::from(area.width) - RESERVED - 16).min(22)),
        false => ("", (usize::from(area.width) - RESERVED).min(16)),
    };
    let name = canvas.theme.spell(&canvas.fitted(&name, room - star.len() - 1)) + star;
    let title = vec![Span::styled(program, BLUE.bold()), Span::styled(name, STRONG)];
    canvas.line(inset(area), title);
    let mut rest = after(inset(area), program.len() + room);
    for &tab in Tab::ALL {
        let label = match tab == app.tab {
            true => Span::styled(format!("[{tab:?}]"), STRONG.patch(CHOSEN)),
            false if follows_plain && !is_roomy => format!("{tab:?} ").into(),
            false => format!(" {tab:?} ").into(),
        };
        rest = canvas.button(rest, label, Hotspot::Tab(tab));
        follows_plain = tab != app.tab;
    }

    let (run, study) = (&app.run, app.studies.task(app.tab));
    let task = study.unwrap_or(&run.state.task);
    let (word, style) = match () {
        () if app.focus.is_slow() => ("slow", ORANGE.bold()),
        () if study.is_some() && task.is_running() => ("working", BLUE),
        () if app.needs_column() => ("waiting", PLAIN),
        () if task.error().is_some() => ("error", ERROR.bold()),
        () if study.is_some() && task.control.is_cancelled() => ("stopped", ORANGE),
        () if study.is_some() => ("done", PLAIN),
        () if run.is_paused() => ("paused", ORANGE.bold()),
        () if run.is_going() => ("running", BLUE),
        () if run.finished().is_none() => ("stopped", ORANGE),
        () => ("done", PLAIN),
    };
    // A proof may end a run before its last start.
    let total = (run.finished())
        .map_or(app.settings().search.own_starts(), |results| results.summary.starts);
    let count = (study.is_none() && task.error().is_none())
        .then(|| format!(" {}/{total}", run.starts().len()));
    let clock =
        app.elapsed().filter(|&seconds| seconds >= 1.0).map(|seconds| format!(" {seconds:.0} s"));
    // If only one of them fits, the clock says more than the count.
    let mut line = Line::from(Span::styled(word, style));
    for (part, style) in [(clock, FAINT), (count, PLAIN)] {
        let part = part.filter(|part| line.width() + part.len() < rest.width.into());
        line.spans.insert(1, Span::styled(part.unwrap_or_default(), style));
    }
    canvas.line(rest, line.right_aligned());
}
