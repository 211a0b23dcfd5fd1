//! Cutting a line into cells, and telling what a cell holds.

use crate::files::number;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    /// Any run of spaces and tabs.
    Space,
}

impl Separator {
    pub fn matches(self, byte: u8) -> bool {
        match self {
            Self::Tab => byte == b'\t',
            Self::Semicolon => byte == b';',
            Self::Bar => byte == b'|',
            Self::Comma => byte == b',',
            Self::Space => byte == b' ' || byte == b'\t',
        }
    }

    /// The cells of a line, without their padding and quotes.
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let mut rest = Some(line);
        std::iter::from_fn(move || {
            let mut text = rest?;
            if self == Self::Space {
                text = Some(text.trim_start()).filter(|text| !text.is_empty())?;
            }
            let end = self.cell_end(text);
            rest = text.get(end + 1..);
            Some(bare(&text[..end]))
        })
    }

    fn cell_end(self, text: &str) -> usize {
        let may_quote = text.trim_start_matches(' ').starts_with('"');
        let mut in_quotes = false;
        let end = text.bytes().position(|byte| {
            in_quotes ^= may_quote && byte == b'"';
            !in_quotes && self.matches(byte)
        });
        end.unwrap_or(text.len())
    }

    /// What each cell holds, up to the last that holds anything.
    pub fn kinds(self, line: &str) -> Vec<Kind> {
        let mut kinds: Vec<_> = self.split(line).map(Kind::of).collect();
        while kinds.pop_if(|kind| *kind == Kind::Empty).is_some() {}
        kinds
    }
}

/// A cell without the spaces, quotes and invisible marks around it.
pub(super) fn bare(cell: &str) -> &str {
    cell.trim_matches(|c: char| {
        matches!(c, '"' | '\'' | '‘'..='‟' | '\u{200b}'..='\u{200f}' | '\u{feff}' | '\x1a')
            || c.is_whitespace()
    })
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Empty,
    Number,
    /// A marker such as `NA`, or an infinity.
    Missing,
    /// Meant as a number, but not one: `1.O5`, `12%`, `$3`.
    Garbled,
    /// A date or a time of day.
    Date,
    Word,
}

impl Kind {
    pub fn of(cell: &str) -> Self {
        if cell.is_empty() {
            return Self::Empty;
        }
        if number::parse(cell).is_some() {
            return Self::Number;
        }
        if number::is_missing(cell) || number::is_infinite(cell) {
            return Self::Missing;
        }
        let is_digit = |c: char| c.is_ascii_digit();
        let digit_runs = cell.split(|c| !is_digit(c)).filter(|run| !run.is_empty());
        let is_date = match digit_runs.count() {
            0 => return Self::Word,
            1 => false,
            2 => cell.contains(['-', ':', 'Q', 'M', 'W']) && !cell.contains('.'),
            _ => cell.contains(['-', '/', ':']) || cell.matches('.').count() == 2,
        };
        let unsigned = cell.trim_start_matches(|c| "+-−–.,<>~≈=$€£¥( ".contains(c));
        let has_slipped_key =
            cell.len() > 2 && cell.chars().all(|c| "0123456789OolI.,-".contains(c));
        if is_date && cell.starts_with(is_digit) && !number::is_complex(cell) {
            Self::Date
        } else if unsigned.starts_with(is_digit) || has_slipped_key {
            Self::Garbled
        } else {
            Self::Word
        }
    }

    /// The first kind that is not `Empty`.
    pub fn leading(kinds: &[Self]) -> Self {
        let mut filled = kinds.iter().copied().filter(|&kind| kind != Self::Empty);
        filled.next().unwrap_or(Self::Empty)
    }
}
