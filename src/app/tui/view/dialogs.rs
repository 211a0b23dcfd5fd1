//! The dialogs, over the middle of the screen.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Clear, Widget};

use super::canvas::{Canvas, after, below, bottom_edge, row, window};
use super::help;
use super::popup::{frame, inner_width};
use crate::app::settings::{Entry, Value};
use crate::app::tui::dialog::{
    ColumnChooser, Dialog, FilePicker, Operation, PresetPicker, Prompt, PromptKind, SaveDialog,
    Stage,
};
use crate::app::tui::editor::Editor;
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{CHOSEN, ERROR, FAINT, ORANGE, PLAIN};
use crate::app::tui::wording;
use crate::files::printable;
use crate::{Column, Error};

const LABEL_WIDTH: usize = 13;
/// Rows for a refusal, under a list.
const MESSAGE_ROWS: usize = 8;

pub(super) fn draw(app: &App, dialog: &Dialog, canvas: &mut Canvas, screen: Rect) {
    canvas.buffer.set_style(screen, FAINT);
    canvas.hotspots.clear();
    // The footer's keys do nothing while a dialog is open.
    Clear.render(bottom_edge(screen), canvas.buffer);
    match dialog {
        Dialog::Help => help::keys(app, canvas, screen),
        Dialog::FieldHelp => help::field_help(app, canvas, screen),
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
                "The command line for this tab",
                "it is printed when you quit; any key closes",
                lines.len(),
            );
            canvas.lines(inside, lines);
        }
        Dialog::Prompt(asking) => prompt(canvas, screen, asking),
        Dialog::Columns(chooser) => columns(canvas, screen, chooser),
        Dialog::Save(dialog) => save(canvas, screen, dialog),
        Dialog::Open(presets) => open(canvas, screen, presets),
        Dialog::File(picker) => file(canvas, screen, picker),
    }
}

fn refused(canvas: &Canvas, screen: Rect, refusal: &Option<Error>) -> Vec<Line<'static>> {
    let lines = |error| {
        let text = format!("error: {}", wording::error(error));
        canvas.abridged(&text, inner_width(screen), MESSAGE_ROWS, ERROR)
    };
    refusal.iter().flat_map(lines).collect()
}

fn input(canvas: &mut Canvas, area: Rect, label: &str, editor: &Editor, focused: bool) {
    canvas.line(area, label);
    canvas.editor(after(row(area, 0), LABEL_WIDTH), editor, focused);
}

fn prompt(canvas: &mut Canvas, screen: Rect, prompt: &Prompt) {
    let (title, label, note) = match prompt.question {
        PromptKind::Formula => (
            "Formula of the generating vector".into(),
            "v_k =",
            "An expression in k, len, m, n and t, such as 1/(k+1)^2 or cos(0.3*k) + t. Or a list, such as [t, 0, sqrt(2)]. k runs from 0 to len-1.",
        ),
        PromptKind::Values(_, parameter) => (
            format!("Values of {}", parameter.label),
            "values",
            "A list such as 10, 20, 50, or a range FROM:TO:COUNT, or FROM:TO:COUNT:log.",
        ),
    };
    let mut notes = refused(canvas, screen, &prompt.refusal);
    notes.extend(canvas.wrapped(note, inner_width(screen), FAINT));
    let inside = frame(canvas, screen, &title, "enter runs  esc cancels", 2 + notes.len());
    input(canvas, inside, label, &prompt.editor, true);
    // The cursor is at the syntax error.
    if let Some(cursor) = canvas.cursor.filter(|_| prompt.fault().is_some()) {
        canvas.line(
            after(row(inside, 1), (cursor.x - inside.x).into()),
            Span::styled("^", ERROR.bold()),
        );
    }
    canvas.lines(below(inside, 2), notes);
}

fn save(canvas: &mut Canvas, screen: Rect, dialog: &SaveDialog) {
    let (note, keys, style) = match dialog.stage {
        Stage::Confirm(question) => (question, "y saves  n goes back", ORANGE.bold()),
        Stage::Data => (
            "With the numbers inside, the preset can be shared by itself.",
            "enter saves  space changes  esc cancels",
            FAINT,
        ),
        _ => (
            "Give a name to add it to your presets, or a path such as ./mine.ron.",
            "enter saves  tab next field  esc cancels",
            FAINT,
        ),
    };
    let mut notes = canvas.wrapped(note, inner_width(screen), style);
    notes.extend(refused(canvas, screen, &dialog.refusal));
    let fields = 2 + usize::from(dialog.data_inside.is_some());
    let inside = frame(canvas, screen, "Save preset", keys, fields + 1 + notes.len());
    input(canvas, inside, "name", &dialog.name, matches!(dialog.stage, Stage::Name));
    input(
        canvas,
        below(inside, 1),
        "description",
        &dialog.description,
        matches!(dialog.stage, Stage::Description),
    );
    if let Some(is_inside) = dialog.data_inside {
        let (line, style) =
            (row(inside, 2), if matches!(dialog.stage, Stage::Data) { CHOSEN } else { PLAIN });
        canvas.line(line, "data");
        canvas.line(
            after(line, LABEL_WIDTH),
            Span::styled(
                if is_inside { "[x] inside the preset" } else { "[ ] inside the preset" },
                style,
            ),
        );
    }
    canvas.lines(below(inside, fields + 1), notes);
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
    let inside = frame(canvas, screen, title, keys, usize::from(screen.height - 6).min(24));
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
        canvas.line(rest, line(canvas, item).style(if chosen { CHOSEN } else { PLAIN }));
        canvas.hotspot(place, Hotspot::Row(index));
    }
}

fn open(canvas: &mut Canvas, screen: Rect, presets: &PresetPicker) {
    let name = presets.current().map(|entry| printable(&entry.name)).unwrap_or_default();
    let renaming = format!("Rename {name}");
    let (words, editor) = match &presets.operation {
        None => (
            [
                "Open preset",
                "name or path",
                "enter opens  ctrl-r renames  delete deletes  esc cancels",
            ],
            &presets.filter,
        ),
        Some(Operation::Rename(name)) => {
            ([renaming.as_str(), "new name", "enter renames  esc goes back"], name)
        }
        Some(Operation::Delete) => (
            ["Delete preset", "name or path", "y deletes  any other key keeps it"],
            &presets.filter,
        ),
    };
    let (room, entries) =
        (picker(canvas, screen, words, editor, &presets.refusal), presets.matches());
    let [area, preview] =
        room.layout(&Layout::vertical([Fill(1), Length((room.height * 2 / 5).max(5))]));
    let mut inside = canvas.panel(preview, &name);
    if let Some(Operation::Delete) = presets.operation {
        inside = canvas.paragraph(
            inside,
            &format!("Delete {name}? That cannot be undone."),
            ORANGE.bold(),
        );
    }
    if let Some(entry) = presets.current() {
        let inside = canvas.paragraph(
            inside,
            &contents(entry),
            if entry.preset.is_ok() { PLAIN } else { ORANGE },
        );
        let place = entry
            .path
            .as_ref()
            .map_or("built in".into(), |path| printable(&path.display().to_string()));
        canvas.paragraph(inside, &place, FAINT);
    }
    let width = entries.iter().map(|entry| entry.name.chars().count()).max().unwrap_or(0).min(24);
    let line = |canvas: &Canvas, entry: &&Entry| {
        let name = format!(
            "{:width$} {:5} ",
            canvas.fitted(&printable(&entry.name), width),
            if entry.path.is_some() { "yours" } else { "" }
        );
        let summary =
            canvas.fitted(&entry.summary(), usize::from(area.width).saturating_sub(width + 8));
        Line::from(vec![
            name.into(),
            Span::styled(summary, if entry.preset.is_ok() { PLAIN } else { ORANGE }),
        ])
    };
    list(canvas, area, &entries, Some(presets.selected), line);
}

/// A preset's tensor and goal, and what else differs from the defaults.
fn contents(entry: &Entry) -> String {
    let Ok(preset) = &entry.preset else {
        return entry.summary();
    };
    let always_shown = |key: &str| ["family", "order", "kind", "target", "method"].contains(&key);
    let values = preset
        .settings
        .values()
        .filter(|(field, value)| always_shown(field.key) || *value != field.default());
    let word = |(field, value): (&crate::app::settings::Parameter, Value)| {
        format!("{} {}", field.label, value.brief())
    };
    values.map(word).collect::<Vec<_>>().join(", ")
}

fn columns(canvas: &mut Canvas, screen: Rect, chooser: &ColumnChooser) {
    let words = [
        "This file has several series. Choose one",
        "column",
        "↑↓ select, or type A..B for several  enter chooses  esc cancels",
    ];
    let room = picker(canvas, screen, words, &chooser.choice, &chooser.refusal);
    let rows = (chooser.columns.len().min(100) as u16).min(room.height * 3 / 5);
    let [area, preview] = room.layout(&Layout::vertical([Length(rows), Fill(1)]));
    let label = |column: &Column| printable(column.name.as_ref().unwrap_or(&column.selector));
    let width = chooser
        .columns
        .iter()
        .map(|column| label(column).chars().count())
        .max()
        .unwrap_or(0)
        .min(30);
    let line = |canvas: &Canvas, column: &Column| {
        let text = format!(
            "{:width$}  {}",
            canvas.fitted(&label(column), width),
            printable(&column.sample.join(", "))
        );
        Line::from(canvas.fitted(&text, usize::from(area.width) - 1))
    };
    list(canvas, area, &chooser.columns, Some(chooser.selected), line);
    let inside = canvas.panel(preview, "Preview");
    canvas.lines(inside, chooser.preview.iter().map(String::as_str));
}

fn file(canvas: &mut Canvas, screen: Rect, picker_state: &FilePicker) {
    let FilePicker { parameter, path, listing, selected, refusal, .. } = picker_state;
    let (label, title) = match parameter.key {
        "vector" => ("path or list", "Load a series or generating vector: a file, or numbers"),
        "initial" => ("path or list", "Load the first starting point: a file, or numbers"),
        "b_tensor" => ("path", "Load the tensor B of a generalized problem"),
        _ => ("path", "Load a dense symmetric tensor"),
    };
    let keys = "tab completes  enter loads  shift-tab tensor, B or x_0  esc cancels";
    let area = picker(canvas, screen, [title, label, keys], path, refusal);
    let [names, preview] = area.layout(&Layout::horizontal([Fill(2), Fill(3)]).spacing(1));
    let line = |canvas: &Canvas, name: &String| {
        Line::from(canvas.fitted(&printable(name), usize::from(names.width) - 1))
    };
    list(canvas, names, &listing.names, *selected, line);
    let inside = canvas.panel(preview, "Preview");
    canvas.lines(inside, listing.preview.iter().map(String::as_str));
}
