//! The parameters, and a refusal beside the field that it concerns.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, after, inset, row};
use crate::app::report::number;
use crate::app::settings::{Domain, Group, Parameter, Settings, Value, real_text};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::{App, SettingsForm};
use crate::app::tui::tab::Tab;
use crate::app::tui::theme::{BLUE, CHOSEN, ERROR, FAINT, PLAIN, STRONG};
use crate::app::tui::wording;

const LABEL_WIDTH: usize = 10;

enum FormRow {
    Heading(&'static str),
    Field(&'static Parameter),
}

fn heading(field: &Parameter, settings: &Settings) -> &'static str {
    match field.group {
        _ if !SettingsForm::is_in_use(field, settings) => "Not in use",
        Group::Problem => "Problem",
        Group::Modes => "Modes",
        Group::Search | Group::Machine => "Search",
    }
}

fn rows(app: &App) -> Vec<FormRow> {
    let (mut rows, settings) = (Vec::new(), app.settings());
    for fields in
        app.form.fields(settings).chunk_by(|a, b| heading(a, settings) == heading(b, settings))
    {
        rows.push(FormRow::Heading(heading(fields[0], settings)));
        rows.extend(fields.iter().copied().map(FormRow::Field));
    }
    rows
}

/// The height at which nothing scrolls.
pub(super) fn height(app: &App) -> u16 {
    rows(app).len() as u16 + 1
}

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect, beside: Rect) {
    let rows = rows(app);
    let place = |key: &str| {
        rows.iter().position(|row| matches!(row, FormRow::Field(field) if field.key == key))
    };
    // The first heading, or the row that has scrolled into its place, lies on the frame.
    let (selected, height) =
        (place(app.form.selected.key).unwrap_or(0), usize::from(area.height) - 2);
    let first = (selected + 1).min(rows.len() - 1).saturating_sub(height);
    let group = match rows[first] {
        FormRow::Heading(group) => group,
        FormRow::Field(field) => heading(field, app.settings()),
    };
    canvas.panel(area, group);
    canvas.captions(row(area, 0), "", if first > 0 { "↑" } else { "" });
    canvas.footnotes(area, "", if first + height + 1 < rows.len() { "↓ more" } else { "" });

    let failure = app.data_error().filter(|_| app.tab.shows_run() || app.tab == Tab::Modes);
    let refusal = app.form.refusal.as_ref().map(|refusal| (selected, refusal));
    let blame =
        refusal.or(failure.map(|error| (error.parameter().and_then(place).unwrap_or(1), error)));
    let is_question = refusal.is_none() && app.needs_column();
    for (index, entry) in rows.iter().enumerate().skip(first + 1).take(height) {
        let line = row(area, index - first);
        match entry {
            FormRow::Heading(group) => {
                canvas.line(
                    line,
                    Span::styled(format!("├{}┤", "─".repeat(usize::from(line.width) - 2)), FAINT),
                );
                canvas.captions(line, Span::styled(*group, STRONG), "");
            }
            FormRow::Field(parameter) => field(
                app,
                canvas,
                inset(line),
                parameter,
                blame.is_some_and(|(at, _)| at == index) && !is_question,
            ),
        }
    }
    if let Some((at, error)) = blame {
        let level = area.y + at.saturating_sub(first).min(height) as u16;
        let style = if is_question { PLAIN } else { ERROR };
        let message = error.worded(|remedy| wording::advised(remedy, app.advice()));
        callout(canvas, beside, level, &message, style);
    }
}

fn field(app: &App, canvas: &mut Canvas, area: Rect, parameter: &'static Parameter, blamed: bool) {
    canvas.hotspot(area, Hotspot::Field(parameter));
    let (selected, used) = (
        parameter.key == app.form.selected.key,
        SettingsForm::is_in_use(parameter, app.settings()),
    );
    let style = if used { PLAIN } else { FAINT };
    let mark = match (blamed, selected) {
        (true, _) => Span::styled("!", ERROR.bold()),
        (false, true) => Span::styled("▸", BLUE.bold()),
        (false, false) => " ".into(),
    };
    canvas.line(
        area,
        vec![mark, Span::styled(parameter.label, if selected { style.bold() } else { style })],
    );
    let slot = after(area, 1 + LABEL_WIDTH.max(canvas.width_of(parameter.label) + 1));
    if let Some(editor) = app.form.editor.as_ref().filter(|_| selected) {
        return canvas.editor(slot, editor, true);
    }
    let value = app.value(parameter);
    let shown = match (parameter.domain, &value) {
        _ if parameter.key == "rank" && app.settings().modes.rank.is_none() => {
            format!("auto {value}")
        }
        (_, Value::Real(dt)) if parameter.key == "dt" && app.settings().modes.dt.is_none() => {
            let found = app.studies.fit.as_ref().map(|_| real_text(number::round(*dt, 4)));
            format!("auto {}", found.unwrap_or_default())
        }
        (_, Value::Unset) if parameter.key == "noise" => "default".into(),
        (_, Value::Unset) => "–".into(),
        (_, Value::Switch(on)) => if *on { "on" } else { "off" }.into(),
        (Domain::Words(_), Value::Word(word)) if parameter.key == "kind" => word.to_uppercase(),
        _ => value.brief(),
    };
    // Parentheses, so that dimming is not the only sign.
    let shown = if used { shown } else { format!("({shown})") };
    let style = if value == Value::Unset { FAINT } else { style };
    canvas.line(
        slot,
        Line::from(Span::styled(
            canvas.fitted(&shown, slot.width.into()),
            if selected { CHOSEN } else { style },
        )),
    );
}

/// A box whose first line of text is at `level`, as far as it fits in `area`.
fn callout(canvas: &mut Canvas, area: Rect, level: u16, message: &str, style: Style) {
    let width = area.width.min(90);
    let lines = canvas.abridged(message, width - 4, usize::from(area.height) - 2, style);
    let height = lines.len() as u16 + 2;
    let y = level.saturating_sub(1).clamp(area.y, area.bottom() - height);
    let inside = canvas.panel(Rect { y, width, height, ..area }, "");
    canvas.lines(inside, lines);
    canvas.line(
        Rect { y: level, width: 1, ..row(area, 0) },
        Span::styled("<", style.not_dim().bold()),
    );
}
