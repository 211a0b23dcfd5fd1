//! The rows of a table, whether they are the lines of a text or come from a sheet.

use std::collections::BTreeMap;

use crate::Result;
use crate::files::bytes::lines::Line;

const SAMPLE_LINES: usize = 2000;
const SAMPLE_BYTES: usize = 4 << 20;

#[derive(Debug, Default)]
pub struct Row {
    /// A sheet's row is shown with tabs between its cells.
    pub line: Line,
    /// A sheet's numeric cells, by their position. Their values are never read from `line`.
    pub typed: BTreeMap<usize, Result<f64>>,
    /// The first comment between this row and the one before.
    pub comment_above: Option<u64>,
    /// The number of empty rows just above, or zero if they only set off a comment.
    pub blanks_above: u64,
    /// Whether those rows all hold spaces, which an editor may leave and a spreadsheet does not.
    pub blanks_have_spaces: bool,
}

pub trait Rows {
    /// Puts the next row that is not empty in `row`; false at the end.
    fn read(&mut self, row: &mut Row) -> Result<bool>;

    /// Takes the first rows, from which the form of the rest is judged.
    fn sample(&mut self) -> Result<Vec<Row>> {
        let (mut sample, mut bytes, mut row) = (Vec::new(), 0, Row::default());
        while sample.len() < SAMPLE_LINES && bytes < SAMPLE_BYTES && self.read(&mut row)? {
            bytes += row.line.text.len();
            let is_long = row.line.unfinished;
            sample.push(std::mem::take(&mut row));
            if is_long {
                break;
            }
        }
        Ok(sample)
    }
}
