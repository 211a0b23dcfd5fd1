//! The drawing primitives of all panels. Each clips to its area.

use ratatui::buffer::Buffer;
use ratatui::layout::{Margin, Position, Rect};
use ratatui::style::{Style, Stylize};
use ratatui::text::{Line, Span};
use ratatui::widgets::{Block, BorderType, Clear, Widget};
use textwrap::core::display_width;

use crate::app::report::{Colour, Figure};
use crate::app::tui::editor::Editor;
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::theme::{CHOSEN, FAINT, PLAIN, STRONG, Theme, on};
use crate::files::printable;

pub(super) struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: Theme,
    pub hotspots: Vec<(Rect, Hotspot)>,
    pub cursor: Option<Position>,
    /// The charts that have been drawn, for an export.
    pub figures: Vec<Figure>,
}

/// `area` without a column on each side.
pub(super) fn inset(area: Rect) -> Rect {
    area.inner(Margin::new(1, 0))
}

pub(super) fn bottom_edge(area: Rect) -> Rect {
    row(area, usize::from(area.height).saturating_sub(1))
}

/// Row `index` of `area`, or nothing if it has no such row.
pub(super) fn row(area: Rect, index: usize) -> Rect {
    area.rows().nth(index).unwrap_or_default()
}

/// `area` without its first `rows`.
pub(super) fn below(area: Rect, rows: usize) -> Rect {
    let rows = rows.min(area.height.into()) as u16;
    Rect { y: area.y + rows, height: area.height - rows, ..area }
}

/// `area` without its first `columns`.
pub(super) fn after(area: Rect, columns: usize) -> Rect {
    let columns = columns.min(area.width.into()) as u16;
    Rect { x: area.x + columns, width: area.width - columns, ..area }
}

/// The first of `len` rows to show, so that `selected` is near the middle of `height`.
pub(super) fn window(selected: usize, len: usize, height: u16) -> usize {
    selected.saturating_sub(usize::from(height) / 2).min(len.saturating_sub(height.into()))
}

impl<'b> Canvas<'b> {
    pub fn new(buffer: &'b mut Buffer, theme: Theme) -> Self {
        Self { buffer, theme, hotspots: Vec::new(), cursor: None, figures: Vec::new() }
    }

    pub fn spelled<'a>(&self, line: impl Into<Line<'a>>) -> Line<'a> {
        let mut line = line.into();
        line.spans
            .iter_mut()
            .for_each(|span| span.content = self.theme.spell(&span.content).into());
        line
    }

    pub fn width_of(&self, text: &str) -> usize {
        display_width(&self.theme.spell(text))
    }

    /// Returns the rest of the row.
    pub fn line<'a>(&mut self, area: Rect, line: impl Into<Line<'a>>) -> Rect {
        let line = self.spelled(line);
        let rest = after(area, line.width());
        line.render(row(area, 0), self.buffer);
        rest
    }

    /// Returns the rows that are left.
    pub fn lines<'a>(
        &mut self,
        area: Rect,
        lines: impl IntoIterator<Item = impl Into<Line<'a>>>,
    ) -> Rect {
        let drawn = area.rows().zip(lines).map(|(row, line)| self.line(row, line)).count();
        below(area, drawn)
    }

    pub fn wrapped(&self, text: &str, width: u16, style: Style) -> Vec<Line<'static>> {
        let options = textwrap::Options::new(usize::from(width).max(1))
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        // An equation stays on one line.
        let text = self.theme.spell(text).replace(" = ", "\u{a0}=\u{a0}");
        textwrap::wrap(&text, options)
            .into_iter()
            .map(|line| Line::styled(line.replace('\u{a0}', " "), style))
            .collect()
    }

    /// A message in at most `rows` lines. A longer one loses its middle, since it ends in its remedy.
    pub fn abridged(
        &self,
        text: &str,
        width: u16,
        rows: usize,
        style: Style,
    ) -> Vec<Line<'static>> {
        let (cause, remedy) = text.split_at(text.rfind("; ").unwrap_or(text.len()));
        let most = usize::from(width) * rows;
        let cut = |room| self.wrapped(&(self.fitted(cause, room) + remedy), width, style);
        let fitting = (0..=most).rev().step_by(4).map(cut).find(|lines| lines.len() <= rows);
        fitting.unwrap_or_else(|| cut(most).into_iter().take(rows).collect())
    }

    pub fn paragraph(&mut self, area: Rect, text: &str, style: Style) -> Rect {
        self.lines(area, self.wrapped(text, area.width, style))
    }

    /// `text`, cut with an ellipsis if it is wider than `width`.
    pub fn fitted(&self, text: &str, width: usize) -> String {
        if self.width_of(text) <= width {
            return text.into();
        }
        let mut cut: String = text.chars().take(width).collect();
        while self.width_of(&cut) + self.width_of("…") > width && cut.pop().is_some() {}
        cut + "…"
    }

    /// Clears `area`, frames it, and returns the inside.
    pub fn panel(&mut self, area: Rect, title: &str) -> Rect {
        Clear.render(area, self.buffer);
        let block = Block::bordered().border_type(BorderType::Rounded).border_style(FAINT);
        block.render(area, self.buffer);
        let title = self.fitted(title, usize::from(area.width).saturating_sub(4));
        self.captions(row(area, 0), Span::styled(title, STRONG), "");
        area.inner(Margin::new(2, 1))
    }

    /// A panel that holds only a note on why it is empty.
    pub fn empty_panel(&mut self, area: Rect, title: &str, note: &str) {
        let inside = self.panel(area, title);
        self.paragraph(inside, note, FAINT);
    }

    /// Writes on both ends of a frame's edge. The right one is dropped if both do not fit.
    pub fn captions<'a>(
        &mut self,
        edge: Rect,
        left: impl Into<Span<'a>>,
        right: impl Into<Span<'a>>,
    ) {
        let padded = |span: Span| match span.content.is_empty() {
            true => Line::default(),
            false => Line::styled(format!(" {} ", span.content), PLAIN.not_dim().patch(span.style)),
        };
        let (left, right) = (self.spelled(padded(left.into())), self.spelled(padded(right.into())));
        let mut rest = inset(edge);
        for (line, at_end) in [(left, false), (right, true)] {
            let width = (line.width() as u16).min(rest.width);
            if !at_end || usize::from(rest.width) >= line.width() {
                self.line(
                    Rect { x: if at_end { rest.right() - width } else { rest.x }, width, ..rest },
                    line,
                );
            }
            rest = after(rest, width.into());
        }
    }

    /// Writes on the right of a panel's upper edge, if its `title` leaves room.
    pub fn subtitle(&mut self, area: Rect, title: &str, text: &str) {
        self.captions(after(row(area, 0), self.width_of(title) + 2), "", text);
    }

    /// Captions on the lower edge of a panel.
    pub fn footnotes(&mut self, area: Rect, left: &str, right: &str) {
        self.captions(bottom_edge(area), left, right);
    }

    /// The key to the heat scale, in colours or as `shades`, followed by `meaning`.
    pub fn heat_key<'a>(&self, shades: &'a str, meaning: &'a str) -> Line<'a> {
        let mut key = Line::from(" ").not_dim();
        match self.theme.shades_in_colour() {
            true => key.extend(Colour::HEAT.map(|colour| Span::styled(" ", on(colour)))),
            false => key.push_span(shades),
        }
        key + Span::from(meaning)
    }

    /// Scrolls the text so that the cursor shows.
    pub fn editor(&mut self, area: Rect, editor: &Editor, focused: bool) {
        let (before, after) = editor.halves();
        let room = usize::from(area.width).saturating_sub(1);
        let tail =
            before.char_indices().rev().nth(room).filter(|_| focused).map_or(0, |(at, _)| at);
        let mut before = self.theme.spell(&printable(&before[tail..]));
        while focused && display_width(&before) > room {
            before.remove(0);
        }
        if focused && !area.is_empty() {
            self.cursor = Some(Position::new(area.x + display_width(&before) as u16, area.y));
        }
        self.buffer.set_style(row(area, 0), PLAIN.underlined());
        let text = before + &printable(&after.chars().take(room).collect::<String>());
        self.line(
            area,
            Span::styled(text, if focused && editor.is_untouched() { CHOSEN } else { PLAIN }),
        );
    }

    /// A line that the mouse can press. Returns the rest of the row.
    pub fn button<'a>(&mut self, area: Rect, line: impl Into<Line<'a>>, hotspot: Hotspot) -> Rect {
        let rest = self.line(area, line);
        self.hotspot(Rect { width: area.width - rest.width, ..row(area, 0) }, hotspot);
        rest
    }

    pub fn hotspot(&mut self, area: Rect, hotspot: Hotspot) {
        self.hotspots.push((area, hotspot));
    }
}
