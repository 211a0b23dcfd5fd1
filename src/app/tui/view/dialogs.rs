//! The dialogs, over the middle of the screen.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, after, below, row, window};
use super::help;
use super::popup::{frame, inner_width};
use crate::Error;
use crate::app::settings::{Domain, Entry, Parameter};
use crate::app::tui::dialog::{Dialog, FilePicker, Opener, Saver, Stage};
use crate::app::tui::editor::Editor;
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{CHOSEN, FAINT, FAULT, ORANGE, PLAIN};
use crate::app::tui::wording;
use crate::files::printable;

/// Rows for a refusal, under a list.
const MESSAGE_ROWS: usize = 8;

pub(super) fn draw(app: &App, dialog: &Dialog, canvas: &mut Canvas, screen: Rect) {
    canvas.buffer.set_style(screen, FAINT);
    canvas.hotspots.clear();
    match dialog {
        Dialog::Help => help::draw(canvas, screen),
        Dialog::CommandLine => {
            let line = app
                .command_line
                .as_deref()
                .unwrap_or_default()
                .chars()
                .take(4000)
                .collect::<String>();
            let lines = canvas.wrapped(&line, inner_width(screen), PLAIN);
            let inside = frame(
                canvas,
                screen,
                "The same run, without a screen",
                "it is printed when you quit; any key closes",
                lines.len(),
            );
            canvas.lines(inside, lines);
        }
        Dialog::Values(editor, refusal) => {
            let title = format!(
                "Values of {}",
                Parameter::named(app.studies.plan(app.settings()).0).label
            );
            let mut notes = canvas.wrapped(
                "A list such as 10, 20, 50, or a range FROM:TO:COUNT, or FROM:TO:COUNT:log.",
                inner_width(screen),
                FAINT,
            );
            notes.extend(refused(canvas, screen, refusal));
            let inside = frame(
                canvas,
                screen,
                &title,
                "enter sweeps  esc cancels",
                2 + notes.len(),
            );
            input(canvas, inside, "values", editor, true);
            canvas.lines(below(inside, 2), notes);
        }
        Dialog::Save(saver) => save(canvas, screen, saver),
        Dialog::Open(opener) => open(canvas, screen, opener),
        Dialog::File(picker) => file(canvas, screen, picker),
    }
}

fn refused(canvas: &Canvas, screen: Rect, refusal: &Option<Error>) -> Vec<Line<'static>> {
    let lines = refusal.iter().flat_map(|error| {
        canvas.wrapped(
            &format!("error: {}", wording::error(error)),
            inner_width(screen),
            FAULT,
        )
    });
    lines.take(MESSAGE_ROWS).collect()
}

fn input(canvas: &mut Canvas, area: Rect, label: &str, editor: &Editor, focused: bool) {
    canvas.line(area, label);
    canvas.editor(after(row(area, 0), 13), editor, focused);
}

fn save(canvas: &mut Canvas, screen: Rect, saver: &Saver) {
    let (note, keys, style) = match saver.stage {
        Stage::Confirm(question) => (question, "y saves  n goes back", ORANGE.bold()),
        _ => (
            "A name goes to your presets. A path, such as ./mine.ron, goes there.",
            "enter saves  tab next field  esc cancels",
            FAINT,
        ),
    };
    let mut notes = canvas.wrapped(note, inner_width(screen), style);
    notes.extend(refused(canvas, screen, &saver.refusal));
    let inside = frame(canvas, screen, "Save preset", keys, 3 + notes.len());
    input(
        canvas,
        inside,
        "name",
        &saver.name,
        matches!(saver.stage, Stage::Name),
    );
    input(
        canvas,
        below(inside, 1),
        "description",
        &saver.description,
        matches!(saver.stage, Stage::Description),
    );
    canvas.lines(below(inside, 3), notes);
}

/// An input over a list, with a refusal under it. Returns the room for the list.
fn picker(
    canvas: &mut Canvas,
    screen: Rect,
    [title, label, keys]: [&str; 3],
    editor: &Editor,
    refusal: &Option<Error>,
) -> Rect {
    let notes = refused(canvas, screen, refusal);
    let inside = frame(
        canvas,
        screen,
        title,
        keys,
        usize::from(screen.height - 6).min(24),
    );
    input(canvas, inside, label, editor, true);
    let [list, message] =
        below(inside, 2).layout(&Layout::vertical([Fill(1), Length(notes.len() as u16)]));
    canvas.lines(message, notes);
    list
}

fn list<T>(
    canvas: &mut Canvas,
    area: Rect,
    items: &[T],
    selected: Option<usize>,
    line: impl Fn(&Canvas, &T) -> Line<'static>,
) {
    let first = window(selected.unwrap_or(0), items.len(), area.height);
    for (place, (index, item)) in area.rows().zip(items.iter().enumerate().skip(first)) {
        let chosen = selected == Some(index);
        let rest = canvas.line(place, if chosen { "▸" } else { " " });
        canvas.line(
            rest,
            line(canvas, item).style(if chosen { CHOSEN } else { PLAIN }),
        );
        canvas.hotspot(place, Hotspot::Row(index));
    }
}

fn open(canvas: &mut Canvas, screen: Rect, opener: &Opener) {
    let words = [
        "Open preset",
        "name or path",
        "↑↓ select  enter opens  esc cancels",
    ];
    let (area, entries) = (
        picker(canvas, screen, words, &opener.filter, &opener.refusal),
        opener.matches(),
    );
    let width = entries
        .iter()
        .map(|entry| entry.name.chars().count())
        .max()
        .unwrap_or(0)
        .min(24);
    let line = |canvas: &Canvas, entry: &&Entry| {
        let name = format!(
            "{:width$} {:5} ",
            canvas.fitted(&printable(&entry.name), width),
            if entry.path.is_some() { "yours" } else { "" }
        );
        let summary = canvas.fitted(
            &entry.summary(),
            usize::from(area.width).saturating_sub(width + 8),
        );
        Line::from(vec![
            name.into(),
            Span::styled(summary, if entry.preset.is_ok() { PLAIN } else { ORANGE }),
        ])
    };
    list(canvas, area, &entries, Some(opener.selected), line);
}

fn file(canvas: &mut Canvas, screen: Rect, picker_state: &FilePicker) {
    let FilePicker {
        parameter,
        path,
        listing,
        selected,
        refusal,
        ..
    } = picker_state;
    let title = match parameter.domain {
        Domain::Data => format!(
            "Choose a file for {}, or paste numbers as [1, 2, 3]",
            parameter.key
        ),
        _ => format!("Choose a Tensor Toolbox file for {}", parameter.key),
    };
    let area = picker(
        canvas,
        screen,
        [
            &title,
            "path",
            "↑↓ select  tab completes  enter chooses  esc cancels",
        ],
        path,
        refusal,
    );
    let [names, preview] = area.layout(&Layout::horizontal([Fill(2), Fill(3)]).spacing(1));
    let line = |canvas: &Canvas, name: &String| {
        Line::from(canvas.fitted(&printable(name), usize::from(names.width) - 1))
    };
    list(canvas, names, &listing.names, *selected, line);
    let inside = canvas.panel(preview, "Preview");
    canvas.lines(inside, listing.preview.iter().map(String::as_str));
}
