//! The help overlay, from the table of keys.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, below};
use super::popup::frame;
use crate::app::tui::keys::{BINDINGS, Binding};
use crate::app::tui::theme::{BLUE, PLAIN};

pub(super) fn draw(canvas: &mut Canvas, screen: Rect) {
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
    let mouse = "The mouse selects tabs, fields, starts and bars, and the wheel adjusts a field. Unsaved edits are kept when you quit.";
    canvas.paragraph(below(inside, rows + 1), mouse, PLAIN);
}
