//! Streaming one column out of a table.

use super::cells::{Kind, Separator};
use super::records::{Record, Records};
use crate::files::lines::{Line, error_at};
use crate::files::number::Numbers;
use crate::files::printable::quoted;
use crate::files::values::{Loaded, push, total_notice};
use crate::{Error, Result};

const MAX_FOOTER_LINES: usize = 100;
const SUMMARY_WORDS: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];

/// What the first rows say about all of them. Columns count from zero.
pub(super) struct Plan {
    pub separator: Separator,
    pub column: usize,
    pub index_column: Option<usize>,
    pub fewest_cells: usize,
    pub most_cells: usize,
    pub is_only_column: bool,
    pub rows_start_with_digits: bool,
    pub expects_decimal_commas: bool,
    pub numbers: Numbers,
}

/// Lines of text that are a footer if no data follows them, and `error` if some does.
struct Footer {
    first: Line,
    error: Error,
    lines: usize,
}

pub(super) fn read(mut records: Records, plan: &Plan) -> Result<Loaded> {
    let (mut values, mut numbers) = (Vec::new(), plan.numbers.clone());
    let (mut record, mut gaps) = (Record::default(), Gaps::default());
    let mut footer: Option<Footer> = None;
    while records.read(&mut record)? {
        let line = &record.line;
        let value = plan
            .cell(line)
            .and_then(|cell| numbers.read(cell, line.number));
        match (value, &mut footer) {
            (Ok(value), None) => {
                if !values.is_empty() {
                    gaps.note(&record, plan.is_only_column)?;
                }
                push(&mut values, value)?;
            }
            (Err(error), None) if !values.is_empty() && plan.may_be_footer(line) => {
                let (first, lines) = (line.clone(), 1);
                footer = Some(Footer {
                    first,
                    error,
                    lines,
                });
            }
            (Err(error), None) => return Err(error),
            (Err(_), Some(footer))
                if footer.lines < MAX_FOOTER_LINES && plan.may_be_footer(line) =>
            {
                footer.lines += 1;
            }
            (_, Some(footer)) => return Err(footer.error.clone()),
        }
    }
    let footer = footer.map(|Footer { first, .. }| {
        let (number, text) = (first.number, quoted(&first.text));
        format!("left out the footer that begins on line {number}, {text}")
    });
    let marks = numbers.finish(plan.expects_decimal_commas)?;
    let notices = [marks, gaps.notice(), footer, total_notice(&values)];
    let notices = notices.into_iter().flatten().collect();
    Ok(Loaded { values, notices })
}

impl Plan {
    /// The wanted cell of a line that is shaped like a row.
    fn cell<'a>(&self, line: &'a Line) -> Result<&'a str> {
        if line.unfinished {
            return Err(line.error(
                "a row of a table may be a megabyte long; put the vector in a column, or alone on \
                 one line",
            ));
        }
        let (mut wanted, mut count, mut filled, mut is_stray) = ("", 0, 0, false);
        for (index, cell) in self.separator.split(&line.text).enumerate() {
            count = index + 1;
            if cell.is_empty() {
                continue;
            }
            filled = count;
            if index == self.column {
                wanted = cell;
            } else if Some(index) == self.index_column {
                is_stray |= !cell.bytes().any(|byte| byte.is_ascii_digit());
            } else if index == 0 {
                is_stray |= is_summary(cell);
            }
        }
        let problem = if count < self.fewest_cells || filled > self.most_cells {
            format!(
                "has {count} {} where other rows have {}; look for a missing value or a stray \
                 separator",
                if count == 1 { "cell" } else { "cells" },
                self.most_cells
            )
        } else if is_stray {
            "has a word where other rows have an index; correct it, or make it a # comment".into()
        } else {
            return Ok(wanted);
        };
        Err(line.error(format!("{} {problem}", quoted(&line.text))))
    }

    /// Whether a line that is no row is prose or a total, as opposed to a row with a bad value.
    fn may_be_footer(&self, line: &Line) -> bool {
        let kinds = self.separator.kinds(&line.text);
        let is_prose = line.text.contains(':') && kinds.len() != self.most_cells;
        let lacks_index = self.index_column == Some(0) || !kinds.contains(&Kind::Number);
        let is_text = Kind::leading(&kinds) == Kind::Word
            && (is_prose || self.rows_start_with_digits && lacks_index);
        !line.unfinished && (is_text || self.separator.split(&line.text).any(is_summary))
    }
}

fn is_summary(cell: &str) -> bool {
    let word = cell.trim_end_matches(':');
    SUMMARY_WORDS
        .iter()
        .any(|each| word.eq_ignore_ascii_case(each))
}

/// Empty rows between values. A spreadsheet saves an empty cell of a lone column as one, so there
/// they pass only as regular spacing.
#[derive(Default)]
struct Gaps {
    spacing: Option<u64>,
    first_line: Option<u64>,
}

impl Gaps {
    fn note(&mut self, record: &Record, is_only_column: bool) -> Result<()> {
        let blanks = record.blanks_above;
        let line = record.line.number - blanks;
        if blanks > 0 {
            self.first_line.get_or_insert(line);
        }
        if !is_only_column || record.blanks_are_typed {
            return Ok(());
        }
        let spacing = *self.spacing.get_or_insert(blanks);
        if blanks == spacing {
            return Ok(());
        }
        let culprit = self.first_line.filter(|_| blanks < spacing);
        Err(error_at(
            culprit.unwrap_or(line),
            "this blank line may be a missing value or mere spacing; fill in the value, or \
             delete the line",
        ))
    }

    fn notice(&self) -> Option<String> {
        let line = self.first_line?;
        Some(format!(
            "took empty rows, first on line {line}, as spacing and not as missing values"
        ))
    }
}
