//! Where a table's heading ends, and what its columns are called.

use std::collections::BTreeMap;

use super::cells::{Kind, Separator};
use super::records::Record;
use crate::files::number::complaint;
use crate::files::printable::quoted;
use crate::{Error, Result};

pub(super) struct Layout {
    pub separator: Separator,
    /// The first record of the sample that belongs to the data.
    pub start: usize,
    /// The usual number of cells in a row.
    pub width: usize,
    /// Whether rows begin with a number or a date, so that a line that begins with a word is none.
    pub rows_start_with_digits: bool,
    /// Rows of names: there may be groups above the names and units below them.
    pub headers: Vec<Vec<String>>,
    /// How many of them are lines of their own, not comments.
    pub header_lines: usize,
}

impl Layout {
    pub fn find(sample: &[Record], comment: &str, separator: Separator) -> Result<Self> {
        let kinds_of = |record: &Record| separator.kinds(&record.line.text);
        let mut rows: Vec<_> = sample.iter().map(kinds_of).collect();
        if has_numbered_header(sample, separator) {
            rows[0].fill(Kind::Word);
        }
        let numeric = || rows.iter().filter(|row| row.contains(&Kind::Number));
        let width = commonest(numeric().map(Vec::len));
        let width = width.ok_or_else(|| no_numbers(sample, separator))?;
        let with_digits = numeric().filter(|row| starts_with_digits(row)).count();
        let mut layout = Self {
            separator,
            start: 0,
            width,
            rows_start_with_digits: 2 * with_digits >= numeric().count(),
            headers: Vec::new(),
            header_lines: 0,
        };
        layout.start = layout.heading_length(sample, &rows);
        layout.read_names(sample, comment);
        Ok(layout)
    }

    /// Counts the lines above the data. A doubtful line is left to the data, where it is an error.
    fn heading_length(&self, sample: &[Record], rows: &[Vec<Kind>]) -> usize {
        let (mut length, mut under_names) = (0, false);
        for (index, (row, record)) in rows.iter().zip(sample).enumerate() {
            let (has_number, is_full) = (row.contains(&Kind::Number), row.len() == self.width);
            let is_data = match self.rows_start_with_digits {
                true => starts_with_digits(row),
                false => has_number && is_full,
            };
            if is_data {
                break;
            }
            let is_heading = if Kind::leading(row) != Kind::Word {
                false
            } else if has_number {
                !is_full && (!under_names || record.line.text.contains([':', '=']))
            } else if is_full {
                !row.contains(&Kind::Missing)
            } else {
                self.rows_start_with_digits || !under_names || row.len() > self.width
            };
            if is_heading {
                length = index + 1;
                under_names = is_full;
            }
        }
        length
    }

    fn read_names(&mut self, sample: &[Record], comment: &str) {
        let (heading, body) = sample.split_at(self.start);
        let first_row = body.first().map_or("", |record| &record.line.text);
        for record in heading.iter().rev().take(3) {
            let Some(names) = self.names(&record.line.text, first_row) else {
                break;
            };
            self.headers.insert(0, names);
            if record.blanks_above > 0 {
                break;
            }
        }
        self.header_lines = self.headers.len();
        if heading.is_empty() && !comment.is_empty() {
            let names = self.names(comment, first_row);
            let fits = |names: &Vec<_>| names.len() == self.width && !comment.contains(": ");
            self.headers.extend(names.filter(fits));
        }
    }

    fn names(&self, text: &str, first_row: &str) -> Option<Vec<String>> {
        let mut names: Vec<_> = self.separator.split(text).map(str::to_owned).collect();
        let is_spaced = self.separator == Separator::Space;
        // R and pandas leave the column of row names without a name of its own.
        let has_row_names = first_row.starts_with('"') || is_spaced && self.headers.is_empty();
        if names.len() + 1 == self.width && has_row_names {
            names.insert(0, String::new());
        } else if is_spaced && self.width == 1 {
            names = vec![names.join(" ")];
        }
        (names.len() == self.width || names.len() > self.width && !is_spaced).then_some(names)
    }

    /// Whether the data is a vector written along one line, not a table with one row.
    pub fn is_one_row(&self, body: &[Record], column: Option<&str>) -> bool {
        let [record] = body else {
            return false;
        };
        let kinds = self.separator.kinds(&record.line.text);
        let is_table = column.is_some() || kinds.iter().any(|&kind| kind != Kind::Number);
        record.line.unfinished || self.width > 1 && (self.header_lines == 0 || !is_table)
    }
}

fn starts_with_digits(row: &[Kind]) -> bool {
    matches!(Kind::leading(row), Kind::Number | Kind::Date)
}

/// pandas calls unnamed columns 0, 1, ..., after an empty cell above the index.
fn has_numbered_header(sample: &[Record], separator: Separator) -> bool {
    let [header, row, ..] = sample else {
        return false;
    };
    let mut names = separator.split(&header.line.text);
    names.next() == Some("")
        && names.enumerate().all(|(i, name)| name == i.to_string())
        && separator.split(&row.line.text).next() != Some("")
}

/// The most frequent length; the longest of them in a tie.
pub(super) fn commonest(lengths: impl Iterator<Item = usize>) -> Option<usize> {
    let mut counts = BTreeMap::new();
    for length in lengths {
        *counts.entry(length).or_insert(0) += 1;
    }
    let (length, _) = counts.into_iter().max_by_key(|&(_, count)| count)?;
    Some(length)
}

fn no_numbers(sample: &[Record], separator: Separator) -> Error {
    for Record { line, .. } in sample {
        let is_spoiled = |cell: &&str| matches!(Kind::of(cell), Kind::Missing | Kind::Garbled);
        if let Some(cell) = separator.split(&line.text).find(is_spoiled) {
            return line.error(complaint(cell));
        }
    }
    Error::input(match sample.last() {
        Some(Record { line, .. }) => format!(
            "there are no numbers up to line {}, {}; give a row or a column of them",
            line.number,
            quoted(&line.text)
        ),
        None => "there are no values; give a row or a column of numbers".into(),
    })
}
