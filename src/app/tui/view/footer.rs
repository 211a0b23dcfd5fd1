//! The bottom lines: a message or what the selected field means, and the keys.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, after};
use crate::app::tui::field_help::field_help;
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::keys::{self, Action, SweepSide};
use crate::app::tui::state::{App, Message, SettingsForm};
use crate::app::tui::tab::{FitRange, Tab};
use crate::app::tui::theme::{BLUE, ERROR, FAINT, PLAIN};
use crate::app::tui::wording;

const MOST_LINES: usize = 3;

/// A message may take several lines, because a path or a cause must not be cut off.
pub(super) fn status(app: &App, canvas: &Canvas, width: u16) -> Vec<Line<'static>> {
    let width = width - 2;
    let unseen_refusal = app.form.refusal.as_ref().filter(|_| !app.shows_fields());
    let (text, style) = match (&app.message, unseen_refusal) {
        (Some(Message::Info(message)), _) => (message.clone(), PLAIN),
        (Some(Message::Note(note)), _) => (format!("note: {note}"), FAINT),
        (Some(Message::Error(fault)), _) => (format!("error: {fault}"), ERROR),
        (None, Some(refusal)) => (wording::error(refusal), ERROR),
        (None, None) => (canvas.fitted(&guidance(app), width.into()), FAINT),
    };
    canvas.abridged(&text, width, MOST_LINES, style)
}

fn guidance(app: &App) -> String {
    let (field, settings) = (app.form.selected, app.settings());
    let summary = field_help(field, settings).summary;
    if let Some((selection, fit)) = app.selection.as_ref().zip(app.studies.fit.as_ref()) {
        let what = if selection.range == FitRange::Band { "frequencies" } else { "stretch" };
        format!("Fit the {what} from {}.", selection.labels(fit).join(" to "))
    } else if app.shows_map() {
        "Each cell is a whole run from the same starts. Enter adopts its values.".into()
    } else if app.focus.is_slow() {
        "Slow motion. Space pauses it, and w ends it.".into()
    } else if app.is_stepping() && app.form.editor.is_none() {
        let space = if app.run.is_paused() { "resumes the run" } else { "removes the cursor" };
        format!("n goes on one iteration, and p goes back. Space {space}.")
    } else if app.run.is_paused() && app.form.editor.is_none() {
        "The run is paused. Space resumes.".into()
    } else if app.tab == Tab::Starts {
        "Every start, in order. Run, Step and Vector show the one that you pick.".into()
    } else if app.form.editor.is_some() {
        format!("{}: {}.", field.label, field.domain.describe())
    } else if !app.shows_fields() {
        let value = app.value(field).brief();
        format!(
            "Selected: {} = {value}. z enlarges the next panel, and esc goes back.",
            field.label
        )
    } else if SettingsForm::is_in_use(field, settings) {
        summary.into()
    } else {
        format!("Not used now. {summary}")
    }
}

/// What this tab's keys do, the most useful first.
fn hints(app: &App) -> Vec<(Action, &'static str)> {
    use Action as A;
    let (view, zoom, export) = ((A::Tab(1), "view"), (A::Enlarge, "zoom"), (A::Export, "export"));
    let (next, start, tune) =
        ((A::Step(1), "next"), (A::Browse(1), "start"), (A::TuningMap, "tune"));
    let (file, formula) = ((A::Data, "file"), (A::Formula, "formula"));
    let (save, open, info) = ((A::Save, "save"), (A::Open, "open"), (A::Explain, "info"));
    let (best, graphs, command) =
        ((A::Best, "best"), (A::Graphs, "graphs"), (A::CommandLine, "command"));
    let (chart, vary) = ((A::Measure, "chart"), (A::Vary(SweepSide::Across), "vary"));
    #[rustfmt::skip]
    let (arrows, own): (_, &[_]) = match app.tab {
        _ if app.shows_map() => ("move", &[(A::Enter, "adopt"), chart, (A::Stop, "close"), view, export, best]),
        Tab::Starts => ("pick", &[view, best, next, graphs, zoom, export]),
        Tab::Run => ("edit", &[view, file, formula, save, open, info, graphs, zoom, next, start, tune, export]),
        Tab::Step => ("edit", &[next, (A::Step(-1), "previous"), view, zoom, start, info, (A::Slow, "play"), tune, export]),
        Tab::Vector => ("edit", &[view, (A::Graphs, "frequencies"), next, start, zoom, export]),
        Tab::Compare => ("edit", &[view, graphs, zoom, export, command]),
        Tab::Sweep => ("edit", &[(A::Browse(1), "point"), (A::Adopt, "adopt"), (A::TuningMap, "map"), view, zoom, export, vary]),
        Tab::Spectrum => ("edit", &[view, (A::Browse(1), "row"), zoom, export, command]),
        Tab::Modes => ("edit", &[(A::Values(SweepSide::Across), "stretch"), (A::Values(SweepSide::Down), "band"), (A::Browse(1), "mode"), view, (A::Graphs, "more"), zoom, file, export, info, save, command]),
    };
    [&[(A::Move(1), ""), (A::Adjust(1), arrows)], own].concat()
}

/// The only keys that work while something is being entered.
fn key_list(canvas: &mut Canvas, area: Rect, keys: &[(&str, &str)]) {
    let hint = |&(key, word): &(&str, &str)| {
        [Span::styled(key.to_owned(), BLUE.bold()), format!(" {word}  ").into()]
    };
    canvas.line(after(area, 1), Line::from_iter(keys.iter().flat_map(hint)));
}

/// As many of this tab's hints as fit, and always help and quit.
pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    if app.form.editor.is_some() {
        return key_list(canvas, area, &[("enter", "sets it"), ("esc", "cancels")]);
    }
    if app.selection.is_some() {
        let keys = [
            ("←→", "move"),
            ("↑↓", "other edge"),
            ("enter", "fits"),
            ("delete", "fits all"),
            ("esc", "cancels"),
        ];
        return key_list(canvas, area, &keys);
    }
    let hint = |(action, word): (Action, &str)| {
        let key = Span::styled(canvas.theme.spell(keys::name(action)), BLUE.bold());
        (
            Line::from(vec![
                key,
                if word.is_empty() { " ".into() } else { format!(" {word}  ").into() },
            ]),
            action,
        )
    };
    let mut hints: Vec<_> = hints(app)
        .into_iter()
        .chain([(Action::Help, "help"), (Action::Quit, "quit")])
        .map(hint)
        .collect();
    while hints.len() > 2
        && hints.iter().map(|(line, _)| line.width()).sum::<usize>() > usize::from(area.width) + 1
    {
        hints.remove(hints.len() - 3);
    }
    let mut rest = after(area, 1);
    for (line, action) in hints {
        rest = canvas.button(rest, line, Hotspot::Action(action));
    }
}
