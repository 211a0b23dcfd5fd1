//! Streaming some columns out of a block of rows. Only those need be sound.

use std::iter::repeat;
use std::ops::Range;

use super::block::Block;
use super::cells::{CellKind, Separator, spans};
use super::names::Names;
use super::rows::{TextRow, TextRows};
use super::series::{SampledColumn, Use, is_lone, used_as};
use crate::files::extract::{Extract, append};
use crate::files::lines::{Line, error_at};
use crate::files::number::{self, Mark, Numbers, complaint, is_missing};
use crate::files::printable::quoted;
use crate::{Change, Error, Notice, Result};

const MAX_FOOTER_LINES: usize = 100;
const SUMMARY_WORDS: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];

#[derive(Default)]
pub(super) struct Scanned {
    pub extract: Extract,
    /// The number of columns read, and of cells in the last row.
    pub width: usize,
    pub last_cells: usize,
    /// The line in which several columns ran out of values, and the error if more follow.
    pub open_end: Option<(u64, Error)>,
}

pub(super) fn scan(
    mut rows: TextRows,
    block: &Block,
    names: &Names,
    all: &[SampledColumn],
    columns: Range<usize>,
) -> Result<Scanned> {
    let mut scanner = Scanner::new(block, all, columns);
    let (mut row, mut gaps, is_lone) = (TextRow::default(), Gaps::default(), is_lone(all));
    // Lines of text are a footer if no data follows them, and an error if some does.
    let mut footer: Option<(Line, Error)> = None;
    let (mut footer_lines, mut repeated_names) = (0, None);
    while rows.read(&mut row)? {
        let line = &row.line;
        if row.blanks_above > 0 && line.text == names.text && !is_lone {
            repeated_names.get_or_insert(line.number);
            continue;
        }
        let count = scanner.scanned.extract.values.len();
        match (scanner.take(line), &footer) {
            (Ok(()), None) if count == 0 => {}
            (Ok(()), None) => gaps.note(&row, is_lone)?,
            (Err(error), _)
                if count > 0 && footer_lines < MAX_FOOTER_LINES && scanner.may_be_footer(line) =>
            {
                scanner.scanned.extract.values.truncate(count);
                footer.get_or_insert_with(|| (line.clone(), error));
                footer_lines += 1;
            }
            (_, Some((_, error))) => return Err(error.clone()),
            (Err(error), None) if count == 0 && names.lines == 0 => {
                return Err(error.advise("skip", Change::to(line.number)));
            }
            (Err(error), None) => return Err(error),
        }
    }
    let has_comma = |cell: &String| matches!(number::parse(cell), Some((_, Some(Mark::Comma))));
    let expects_commas = block.separator == Separator::Semicolon
        || all.iter().flat_map(|series| &series.cells).any(has_comma);
    let remarks = [
        gaps.first_line.map(|line| {
            format!("took empty rows, first on line {line}, as spacing and not as missing values")
        }),
        repeated_names.map(|line| format!("read on past the names that line {line} repeats")),
        scanner.first_short.map(|line| {
            format!("took the cells of short rows, first on line {line}, as their first columns")
        }),
        footer.map(|(Line { number, text, .. }, _)| {
            format!(
                "left out the footer that begins on line {number}, {}",
                quoted(&text)
            )
        }),
    ];
    let notices = &mut scanner.scanned.extract.notices;
    notices.extend(scanner.numbers.finish(expects_commas)?);
    notices.extend(remarks.into_iter().flatten().map(Notice::new));
    Ok(scanner.scanned)
}

struct Scanner<'a> {
    block: &'a Block,
    columns: Range<usize>,
    index_column: Option<usize>,
    /// The cells of a whole row, and those up to the last number.
    width: usize,
    numeric_width: usize,
    /// The first whole row, which shows where the columns of a spaced table stand.
    model: Option<Vec<Range<usize>>>,
    first_short: Option<u64>,
    numbers: Numbers,
    scanned: Scanned,
}

impl<'a> Scanner<'a> {
    fn new(block: &'a Block, all: &[SampledColumn], columns: Range<usize>) -> Self {
        let is_numeric =
            |series: &SampledColumn| matches!(series.used_as, Use::Values | Use::Index);
        Self {
            block,
            index_column: used_as(all, Use::Index)
                .into_iter()
                .find(|index| !columns.contains(index)),
            width: all.len(),
            numeric_width: all.iter().rposition(is_numeric).unwrap_or(0) + 1,
            model: None,
            first_short: None,
            numbers: Numbers::like(all[columns.clone()].iter().flat_map(|series| &series.cells)),
            scanned: Scanned {
                width: columns.len(),
                ..Scanned::default()
            },
            columns,
        }
    }

    /// Appends the wanted values of one row.
    fn take(&mut self, line: &Line) -> Result<()> {
        let first = self.first_wanted(line)?;
        let fault = |cell| line.error(complaint(cell));
        let Scanned {
            extract, open_end, ..
        } = &mut self.scanned;
        if self.columns.len() == 1 {
            let value = self.numbers.read(first, line.number);
            return append(&mut extract.values, &[value.ok_or_else(|| fault(first))?]);
        }
        let cells = self.block.separator.split(&line.text).chain(repeat(""));
        for cell in cells.take(self.columns.end).skip(self.columns.start) {
            match (self.numbers.read(cell, line.number), &open_end) {
                (Some(value), None) => append(&mut extract.values, &[value])?,
                (Some(_), Some((_, missing))) => return Err(missing.clone()),
                (None, _) if cell.is_empty() || is_missing(cell) => {
                    open_end.get_or_insert_with(|| (line.number, fault(cell)));
                }
                (None, _) => return Err(fault(cell)),
            }
        }
        Ok(())
    }

    /// The first wanted cell of a line that is shaped like a row.
    fn first_wanted<'line>(&mut self, line: &'line Line) -> Result<&'line str> {
        if line.unfinished {
            return Err(line.error(
                "a row of a table may be a megabyte long; put the vector in a column, or alone on \
                 one line",
            ));
        }
        let (mut wanted, mut count, mut filled) = ("", 0, 0);
        let mut is_stray = false;
        for (index, cell) in self.block.separator.split(&line.text).enumerate() {
            count = index + 1;
            if !cell.is_empty() {
                filled = count;
            }
            if index == self.columns.start {
                wanted = cell;
            } else if Some(index) == self.index_column {
                is_stray |= !cell.is_empty() && !cell.bytes().any(|byte| byte.is_ascii_digit());
            } else if index == 0 {
                is_stray |= is_summary(cell);
            }
        }
        let is_whole = filled <= self.width
            && match self.block.separator {
                Separator::Space => count == self.width,
                _ => count >= self.numeric_width,
            };
        let problem = if !is_whole && !self.keeps_its_columns(line) {
            format!(
                "has {count} {} where other rows have {}; look for a missing value or a stray \
                 separator",
                if count == 1 { "cell" } else { "cells" },
                self.width
            )
        } else if is_stray {
            "has a word where other rows have an index; correct it, or make it a # comment".into()
        } else {
            if is_whole {
                self.model.get_or_insert_with(|| spans(&line.text));
            } else if count < self.numeric_width && count >= self.columns.end {
                self.first_short.get_or_insert(line.number);
            }
            self.scanned.last_cells = count;
            return Ok(wanted);
        };
        Err(line.error(format!("{} {problem}", quoted(&line.text))))
    }

    /// Whether a row of another length differs only at its end: by a flag, or by cells left off.
    fn keeps_its_columns(&self, line: &Line) -> bool {
        use CellKind::{Empty, Missing, Word};
        let kinds = self.block.separator.kinds(&line.text);
        let mut pairs = kinds.iter().zip(&self.block.usual);
        let agrees = pairs.all(|(kind, usual)| kind == usual || matches!(kind, Empty | Missing));
        let is_aligned = || {
            let mut pairs = spans(&line.text)
                .into_iter()
                .zip(self.model.iter().flatten());
            self.model.is_some()
                && line.text.contains("  ")
                && pairs.all(|(cell, model)| cell.start == model.start || cell.end == model.end)
        };
        let reads_to_the_end = self.columns.len() > 1 && self.columns.end == self.width;
        agrees
            && match kinds.get(self.width..) {
                Some(surplus) => self.width > 1 && matches!(surplus, [Word | Missing]),
                None if kinds.len() >= self.numeric_width || reads_to_the_end => true,
                None if kinds.len() <= self.columns.start => false,
                None => self.block.separator != Separator::Space || is_aligned(),
            }
    }

    /// Whether a line that is no row is prose or a total, as opposed to a row with a bad value.
    fn may_be_footer(&self, line: &Line) -> bool {
        let separator = self.block.separator;
        let kinds = separator.kinds(&line.text);
        let is_prose = line.text.contains(':') && kinds.len() != self.width;
        let lacks_index = self.index_column == Some(0) || !kinds.contains(&CellKind::Number);
        let rows_open_with_figures = CellKind::leading(&self.block.usual).is_figure();
        let is_text = CellKind::leading(&kinds) == CellKind::Word
            && (is_prose || rows_open_with_figures && lacks_index);
        !line.unfinished && (is_text || separator.split(&line.text).any(is_summary))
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
    fn note(&mut self, row: &TextRow, is_lone: bool) -> Result<()> {
        let blanks = row.blanks_above;
        let line = row.line.number - blanks;
        if blanks > 0 {
            self.first_line.get_or_insert(line);
        }
        if !is_lone || row.blanks_are_typed {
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
}
