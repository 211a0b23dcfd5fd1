//! The bottom lines: news or what the selected field means, and the keys.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, inset};
use crate::app::tui::field_help::field_help;
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::keys::{self, Action, SweepSide};
use crate::app::tui::state::{App, Form, Message};
use crate::app::tui::tab::Tab;
use crate::app::tui::theme::{BLUE, ERROR, FAINT, PLAIN};
use crate::app::tui::wording;

const MOST_LINES: usize = 3;

/// News may take more lines than one, since a path or a cause must not be cut.
pub(super) fn status(app: &App, canvas: &Canvas, width: u16) -> Vec<Line<'static>> {
    let width = width - 2;
    let unseen_refusal = app.form.refusal.as_ref().filter(|_| !app.shows_fields());
    let mut lines = match (&app.message, unseen_refusal) {
        (Some(Message::Info(message)), _) => canvas.wrapped(message, width, PLAIN),
        (Some(Message::Error(fault)), _) => {
            canvas.wrapped(&format!("error: {fault}"), width, ERROR)
        }
        (None, Some(refusal)) => canvas.wrapped(&wording::error(refusal), width, ERROR),
        (None, None) => vec![Line::styled(
            canvas.fitted(&guidance(app), width.into()),
            FAINT,
        )],
    };
    lines.truncate(MOST_LINES);
    lines
}

fn guidance(app: &App) -> String {
    let (field, settings) = (app.form.selected, app.settings());
    let summary = field_help(field, settings).summary;
    if app.shows_map() {
        "Each cell is a whole run from the same starts. Enter takes up its values.".into()
    } else if app.focus.is_slow() {
        "Slow motion. Space pauses it, and w ends it.".into()
    } else if app.is_stepping() && app.form.editor.is_none() {
        "This start is held. . takes a step, and , goes back. Space resumes.".into()
    } else if app.run.is_paused() && app.form.editor.is_none() {
        "The run is paused. Space resumes.".into()
    } else if app.tab == Tab::Starts {
        "Every start, in order. Run, Step and Vector show the one that you pick.".into()
    } else if app.form.editor.is_some() {
        format!(
            "{}: {}. Enter sets it; esc cancels.",
            field.label,
            field.domain.describe()
        )
    } else if !app.shows_fields() {
        let value = Form::effective(field, settings, app.shape()).brief();
        format!(
            "Selected: {} = {value}. z enlarges the next panel, and esc goes back.",
            field.label
        )
    } else if Form::matters(field, settings) {
        summary.into()
    } else {
        format!("Not used now. {summary}")
    }
}

/// What this tab's keys do, the most useful first.
fn hints(app: &App) -> Vec<(Action, &'static str)> {
    use Action as A;
    let editing = [(A::Move(1), "select"), (A::Adjust(1), "adjust")];
    let (view, zoom, export) = (
        (A::Tab(1), "view"),
        (A::Enlarge, "zoom"),
        (A::Export, "export"),
    );
    let (step, start) = ((A::Step(1), "step"), (A::Browse(1), "start"));
    let own = match app.tab {
        _ if app.shows_map() => {
            return vec![
                (A::Move(1), ""),
                (A::Adjust(1), "move"),
                (A::Enter, "adopt"),
                (A::Measure, "chart"),
                (A::TuningMap, "close"),
                view,
                export,
                (A::Best, "best"),
            ];
        }
        Tab::Starts => {
            return vec![
                editing[0],
                view,
                (A::Best, "best"),
                step,
                (A::Graphs, "graphs"),
                zoom,
                export,
            ];
        }
        Tab::Run => vec![
            view,
            (A::Explain, "explain"),
            (A::Save, "save"),
            (A::Open, "open"),
            (A::Enter, "type"),
            (A::Graphs, "graphs"),
            zoom,
            step,
            start,
            (A::TuningMap, "tune"),
            export,
        ],
        Tab::Step => vec![
            step,
            (A::Step(-1), "back"),
            view,
            zoom,
            start,
            (A::Explain, "explain"),
            (A::Slow, "play"),
            (A::TuningMap, "tune"),
        ],
        Tab::Vector => vec![view, (A::Graphs, "frequencies"), step, start, zoom],
        Tab::Compare => vec![
            view,
            (A::Graphs, "graph"),
            zoom,
            export,
            (A::CommandLine, "command"),
        ],
        Tab::Sweep => vec![
            (A::Browse(1), "point"),
            (A::Enter, "adopt"),
            (A::TuningMap, "map"),
            view,
            zoom,
            export,
            (A::Vary(SweepSide::Across), "vary"),
        ],
        Tab::Spectrum => vec![
            view,
            (A::Browse(1), "row"),
            zoom,
            export,
            (A::CommandLine, "command"),
        ],
    };
    [editing.into(), own].concat()
}

/// As many of this tab's hints as fit, and always help and quit.
pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let hint = |(action, word): (Action, &str)| {
        let key = Span::styled(canvas.theme.spell(keys::name(action)), BLUE.bold());
        (
            Line::from(vec![
                key,
                if word.is_empty() {
                    " ".into()
                } else {
                    format!(" {word}  ").into()
                },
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
        && hints.iter().map(|(line, _)| line.width()).sum::<usize>() > area.width.into()
    {
        hints.remove(hints.len() - 3);
    }
    let mut rest = inset(area);
    for (line, action) in hints {
        rest = canvas.button(rest, line, Hotspot::Action(action));
    }
}
