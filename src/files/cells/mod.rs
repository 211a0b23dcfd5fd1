//! Cutting a line into cells, and telling what a cell holds.

pub mod complex;
pub mod number;

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Separator {
    Tab,
    Semicolon,
    Bar,
    Comma,
    /// Any run of spaces and tabs.
    Space,
}

impl Separator {
    fn bytes(self) -> [u8; 2] {
        *match self {
            Self::Tab => b"\t\t",
            Self::Semicolon => b";;",
            Self::Bar => b"||",
            Self::Comma => b",,",
            Self::Space => b" \t",
        }
    }

    pub fn matches(self, byte: u8) -> bool {
        self.bytes().contains(&byte)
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

    /// What follows the first cell and its separator.
    pub fn after_first(self, line: &str) -> &str {
        let line = if self == Self::Space { line.trim_start() } else { line };
        line.get(self.cell_end(line) + 1..).unwrap_or_default()
    }

    fn cell_end(self, text: &str) -> usize {
        let [one, other] = self.bytes();
        let mut in_quotes = false;
        let end = match text.trim_start_matches(' ').starts_with('"') {
            false => memchr::memchr2(one, other, text.as_bytes()),
            true => text.bytes().position(|byte| {
                in_quotes ^= byte == b'"';
                !in_quotes && self.matches(byte)
            }),
        };
        end.unwrap_or(text.len())
    }

    /// What each cell holds, up to the last that holds anything.
    pub fn kinds(self, line: &str) -> Vec<CellKind> {
        let mut kinds: Vec<_> = self.split(line).map(CellKind::of).collect();
        while kinds.pop_if(|kind| *kind == CellKind::Empty).is_some() {}
        kinds
    }
}

/// Where the words of a line stand, in characters.
pub fn spans(line: &str) -> Vec<Range<usize>> {
    let (mut end_byte, mut end) = (0, 0);
    let span = |word: &str| {
        let start_byte = word.as_ptr().addr() - line.as_ptr().addr();
        let start = end + line[end_byte..start_byte].chars().count();
        (end_byte, end) = (start_byte + word.len(), start + word.chars().count());
        start..end
    };
    Separator::Space.split(line).map(span).collect()
}

/// A cell without the spaces, quotes and invisible marks around it.
pub fn bare(cell: &str) -> &str {
    // Nearly every cell of a large file is bare already.
    if let [b'-' | b'0'..=b'9', .., b'0'..=b'9'] = cell.as_bytes() {
        return cell;
    }
    cell.trim_matches(|c: char| {
        matches!(c, '"' | '\'' | '‘'..='‟' | '\u{200b}'..='\u{200f}' | '\u{feff}' | '\x1a')
            || c.is_whitespace()
    })
}

/// In order of how strongly a cell suggests that its line is data.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum CellKind {
    Empty,
    Word,
    /// A marker such as `NA`, or an infinity.
    Missing,
    /// Meant as a number, but not one: `1.O5`, `12%`, `$3`.
    Garbled,
    /// A date or a time of day.
    Date,
    Number,
}

impl CellKind {
    pub fn of(cell: &str) -> Self {
        if cell.is_empty() {
            return Self::Empty;
        }
        if number::parse(cell).is_some() || number::is_complex(cell) {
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
        let has_typo = cell.len() > 2 && cell.chars().all(|c| "0123456789OolI.,-".contains(c));
        let is_word = |word: &str| word.len() > 2 && word.chars().all(char::is_alphabetic);
        let is_phrase = cell.split_whitespace().skip(1).any(is_word);
        if is_date && cell.starts_with(is_digit) {
            Self::Date
        } else if unsigned.starts_with(is_digit) && !is_phrase || has_typo {
            Self::Garbled
        } else {
            Self::Word
        }
    }

    pub fn is_number_or_date(self) -> bool {
        matches!(self, Self::Number | Self::Date)
    }

    /// The first kind that is not `Empty`.
    pub fn leading(kinds: &[Self]) -> Self {
        let mut filled = kinds.iter().copied().filter(|&kind| kind != Self::Empty);
        filled.next().unwrap_or(Self::Empty)
    }
}
