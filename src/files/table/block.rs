//! Finding the regular block of rows, and so where the heading above it ends.

use std::collections::BTreeMap;

use super::row::Row;
use crate::files::cells::CellKind::{self, Garbled, Missing, Number, Word};
use crate::files::cells::Separator;
use crate::files::cells::number::complaint;
use crate::files::printable::quoted;
use crate::{Error, Result};

/// With at least this many rows, numbers above the block in another layout count as a heading.
pub const REGULAR_ROWS: usize = 5;

pub struct Block {
    pub separator: Separator,
    /// The first row of the sample that belongs to the data.
    pub start: usize,
    /// What each cell of a row usually holds.
    pub usual: Vec<CellKind>,
}

/// How one line compares with the usual row.
struct RowMatch {
    /// Numbers and dates that stand where rows have them.
    matching_cells: usize,
    /// Words that stand where rows have none.
    misplaced_words: usize,
    has_row_width: bool,
    /// It has the width of a row, and opens like one or has all its numbers.
    is_row: bool,
}

impl Block {
    pub fn find(sample: &[Row], separator: Separator) -> Result<Self> {
        let mut kinds: Vec<_> = sample.iter().map(|row| separator.kinds(&row.line.text)).collect();
        let has_header = has_numbered_header(sample, separator);
        if has_header {
            kinds[0].fill(Word);
        }
        let usual = usual_row(&kinds).ok_or_else(|| no_numbers(sample, separator))?;
        let mut block = Self { separator, start: 0, usual };
        for (kinds, row) in kinds.iter_mut().zip(sample) {
            block.read_dashes_as_units(kinds, &row.line.text);
        }
        block.start = block.heading_length(sample, &kinds).max(has_header.into());
        Ok(block)
    }

    pub fn width(&self) -> usize {
        self.usual.len()
    }

    /// Whether a line cannot be a row, not even one with a bad or missing value.
    pub fn breaks_run(&self, text: &str) -> bool {
        let line = self.compare(&self.separator.kinds(text), text);
        !line.has_row_width || line.misplaced_words > 0 && line.matching_cells == 0
    }

    /// A line in which even the index is a dash gives units: its dashes are not missing values.
    fn read_dashes_as_units(&self, kinds: &mut [CellKind], text: &str) {
        let has_number_or_date = kinds.iter().any(|kind| kind.is_number_or_date());
        if self.width() > 1 && self.usual[0] != Word && !has_number_or_date {
            let cells = kinds.iter_mut().zip(self.separator.split(text));
            for (kind, _) in cells.filter(|(_, cell)| matches!(*cell, "-" | "--" | "–" | "—")) {
                *kind = Word;
            }
        }
    }

    fn compare(&self, kinds: &[CellKind], text: &str) -> RowMatch {
        let usual = |index: usize| self.usual.get(index).copied();
        let cells = || kinds.iter().copied().enumerate();
        let matching_cells = cells()
            .filter(|&(index, kind)| kind.is_number_or_date() && usual(index) == Some(kind))
            .count();
        let expects_no_word = |index| usual(index).is_none_or(CellKind::is_number_or_date);
        let has_all =
            matching_cells == self.usual.iter().filter(|kind| kind.is_number_or_date()).count();
        let has_row_width = match self.separator {
            // One more word may be a flag, and a last word may be absent.
            Separator::Space if has_all && self.width() > 1 => {
                matches!(kinds.get(self.width()..), None | Some([] | [Word | Missing]))
            }
            Separator::Space => kinds.len() == self.width(),
            separator => separator.split(text).count() >= self.width(),
        };
        RowMatch {
            matching_cells,
            misplaced_words: cells()
                .filter(|&(index, kind)| kind == Word && expects_no_word(index))
                .count(),
            has_row_width,
            is_row: has_row_width
                && matching_cells > 0
                && (has_all || kinds.first() == self.usual.first()),
        }
    }

    /// The heading ends with the last line above the block that is certainly not a row. A doubtful
    /// line below that is treated as data, so that it gives an error and is never dropped silently.
    fn heading_length(&self, sample: &[Row], kinds: &[Vec<CellKind>]) -> usize {
        let lines = || sample.iter().zip(kinds);
        let compare = |(row, kinds): (&Row, &Vec<_>)| self.compare(kinds, &row.line.text);
        let matches: Vec<_> = lines().map(compare).collect();
        let is_data_row =
            |line: &&RowMatch| line.is_row && line.misplaced_words < line.matching_cells;
        let all_rows = matches.iter().filter(is_data_row).count();
        let (mut length, mut under_names, mut rows, mut prose) = (0, false, 0, 0);
        for (index, ((row, kinds), line)) in lines().zip(&matches).enumerate() {
            rows += usize::from(is_data_row(&line));
            under_names &= row.blanks_above == 0;
            let is_prose = match under_names {
                _ if line.is_row => false,
                _ if all_rows < REGULAR_ROWS && is_all_numbers(&row.line.text) => false,
                true => self.goes_on_with_heading(line, kinds, &row.line.text),
                false if line.misplaced_words > 0 => true,
                false if kinds.contains(&Missing) => false,
                false if line.matching_cells == 0 => self.width() > 1 || kinds != &[Garbled],
                false => !line.has_row_width && all_rows >= REGULAR_ROWS,
            };
            if is_prose {
                under_names = line.has_row_width && !kinds.contains(&Number);
                prose += usize::from(rows > 0);
                // A heading may hold a few lines that look like rows, if it has far more prose.
                if 2 * rows < all_rows && (rows == 0 || prose > 2 * rows) {
                    length = index + 1;
                }
            }
        }
        length
    }

    /// Under the names, a line with one word may well be a first row with a bad value.
    fn goes_on_with_heading(&self, line: &RowMatch, kinds: &[CellKind], text: &str) -> bool {
        let is_as_wide = kinds.len() == self.width();
        match line.misplaced_words {
            0 => false,
            _ if line.matching_cells > 0 && is_as_wide => false,
            1 if text.contains([':', '=']) => true,
            1 => {
                line.matching_cells == 0
                    && !kinds.contains(&Missing)
                    && (is_as_wide || !kinds.contains(&Number))
            }
            _ => true,
        }
    }
}

fn is_all_numbers(text: &str) -> bool {
    Separator::Space.kinds(text).iter().all(|&kind| kind == Number)
}

/// The commonest kind in each column, among the rows of the usual width. That is the width whose
/// runs of rows hold the most numbers, with each run weighted by its length.
fn usual_row(kinds: &[Vec<CellKind>]) -> Option<Vec<CellKind>> {
    let width_of = |row: &Vec<_>| row.contains(&Number).then_some(row.len());
    let runs = kinds.chunk_by(|above, below| width_of(above) == width_of(below));
    let width = weighted_mode(runs.filter_map(|run| {
        let numbers = run.iter().flatten().filter(|&&kind| kind == Number).count();
        Some((width_of(&run[0])?, run.len() * numbers))
    }))?;
    let rows: Vec<_> = kinds.iter().filter(|row| width_of(row) == Some(width)).collect();
    (0..width).map(|index| weighted_mode(rows.iter().map(|row| (row[index], 1)))).collect()
}

/// The item with the most weight in all; the greatest of them in a tie.
pub fn weighted_mode<T: Ord>(items: impl Iterator<Item = (T, usize)>) -> Option<T> {
    let mut totals = BTreeMap::new();
    for (item, weight) in items {
        *totals.entry(item).or_insert(0) += weight;
    }
    let (item, _) = totals.into_iter().max_by_key(|&(_, total)| total)?;
    Some(item)
}

/// pandas calls unnamed columns 0, 1, ..., after an empty cell above the index.
fn has_numbered_header(sample: &[Row], separator: Separator) -> bool {
    let [header, row, ..] = sample else {
        return false;
    };
    let mut names = separator.split(&header.line.text);
    names.next() == Some("")
        && names.enumerate().all(|(i, name)| name == i.to_string())
        && separator.split(&row.line.text).next() != Some("")
}

fn no_numbers(sample: &[Row], separator: Separator) -> Error {
    for Row { line, typed, .. } in sample {
        if let Some(error) = typed.values().find_map(|value| value.clone().err()) {
            return error;
        }
        let is_spoiled = |cell: &&str| matches!(CellKind::of(cell), Missing | Garbled);
        if let Some(cell) = separator.split(&line.text).find(is_spoiled) {
            return line.error(complaint(cell));
        }
    }
    Error::input(match sample.last() {
        Some(Row { line, .. }) => format!(
            "there are no numbers up to line {}, {}; give a row or a column of them",
            line.number,
            quoted(&line.text)
        ),
        None => "there are no values; give a row or a column of numbers".into(),
    })
}
