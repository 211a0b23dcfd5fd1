//! The help overlays: the keys, and the lesson of a field.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, below};
use super::popup::{frame, inner_width};
use crate::app::settings::Value;
use crate::app::tui::field_help;
use crate::app::tui::keys::{BINDINGS, Binding};
use crate::app::tui::state::App;
use crate::app::tui::theme::{BLUE, FAINT, PLAIN, STRONG};

pub(super) fn keys(canvas: &mut Canvas, screen: Rect) {
    let rows = BINDINGS.len().div_ceil(2);
    let inside = frame(canvas, screen, "Keys", "any key closes", rows + 3);
    let theme = canvas.theme;
    let line = |binding: &Binding| {
        Line::from(vec![
            Span::styled(format!("{:10}", theme.spell(binding.label)), BLUE.bold()),
            binding.help.into(),
        ])
    };
    let columns: [Rect; 2] = inside.layout(&Layout::horizontal([Fill(1); 2]));
    for (column, bindings) in columns.into_iter().zip(BINDINGS.chunks(rows)) {
        canvas.lines(column, bindings.iter().map(line));
    }
    let mouse = "The mouse selects tabs, fields, starts, steps and cells, and the wheel adjusts a field. Unsaved edits are kept when you quit.";
    canvas.paragraph(below(inside, rows + 1), mouse, PLAIN);
}

pub(super) fn field_help(app: &App, canvas: &mut Canvas, screen: Rect) {
    let (field, width) = (app.form.selected, inner_width(screen));
    let field_help = field_help::field_help(field, app.settings());
    let default = match field.default() {
        Value::Unset => String::new(),
        value => format!(" The default is {value}."),
    };
    let facts = format!(
        "It is {}.{default} Its flag is --{}.",
        field.domain.describe(),
        field.flag()
    );
    let detail = field_help
        .detail
        .lines()
        .map(|paragraph| (paragraph, PLAIN));
    let mut lines = canvas.wrapped(field_help.summary, width, STRONG);
    for (paragraph, style) in detail.chain([(facts.as_str(), FAINT)]) {
        lines.push(Line::default());
        lines.extend(canvas.wrapped(paragraph, width, style));
    }
    let inside = frame(canvas, screen, field.label, "any key closes", lines.len());
    canvas.lines(inside, lines);
}
