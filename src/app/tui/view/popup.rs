//! A panel over the middle of the screen.

use ratatui::layout::Constraint::Length;
use ratatui::layout::Rect;

use super::canvas::Canvas;

const WIDEST: u16 = 110;

pub(super) fn inner_width(screen: Rect) -> u16 {
    screen.width.min(WIDEST) - 4
}

/// A centred panel with `rows` inside, as far as the screen has them.
pub(super) fn frame(
    canvas: &mut Canvas,
    screen: Rect,
    title: &str,
    keys: &str,
    rows: usize,
) -> Rect {
    let height = (rows + 2).min(screen.height.into()) as u16;
    let area = screen.centered(Length(inner_width(screen) + 4), Length(height));
    let inside = canvas.panel(area, title);
    canvas.footnotes(area, "", keys);
    inside
}
