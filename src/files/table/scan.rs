//! Streaming the chosen columns out of a table. The other columns may hold anything.

use std::iter::repeat;
use std::ops::Range;

use super::block::REGULAR_ROWS;
use super::layout::Table;
use super::row::{Row, Rows};
use crate::files::bytes::lines::{Line, error_at};
use crate::files::cells::number::{self, Mark, Numbers, complaint, is_gap};
use crate::files::cells::{CellKind, Separator, spans};
use crate::files::columns::roles::{is_lone, with_role};
use crate::files::columns::time::{self, TimeReader};
use crate::files::columns::{Role, SampledColumn};
use crate::files::extract::{Component, Extract, Query, append};
use crate::files::printable::quoted;
use crate::{Change, Error, Notice, Result};

const MAX_FOOTER_LINES: usize = 100;
const SUMMARY_WORDS: [&str; 6] = ["total", "totals", "grand total", "sum", "mean", "average"];

/// The values of `columns`, row by row, and the number of cells in the last row.
pub fn scan(
    table: &Table,
    rest: &mut impl Rows,
    all: &[SampledColumn],
    columns: Range<usize>,
    query: Query,
) -> Result<(Extract, usize)> {
    let is_numeric = |column: &SampledColumn| matches!(column.role, Role::Values | Role::Index);
    let indices = with_role(all, Role::Index);
    let has_numbers = !all[columns.start].values().is_empty();
    let mut extract = Extract::default();
    let mut scanner = Scanner {
        times: time::reader(all, query, &columns, "line", &mut extract)?,
        table,
        query,
        index_column: indices.into_iter().find(|index| !columns.contains(index)),
        width: all.len(),
        numeric_width: all.iter().rposition(is_numeric).unwrap_or(0) + 1,
        spacing: is_lone(all).then(|| table.spacing()),
        may_skip: table.names.lines == 0 && !query.wants_tensor && has_numbers,
        numbers: Numbers::like(
            query.component,
            all[columns.clone()].iter().flat_map(|each| &each.cells),
        ),
        columns,
        seen: Seen::default(),
        extract,
    };
    table.body.iter().try_for_each(|row| scanner.visit(row))?;
    let mut row = Row::default();
    while rest.read(&mut row)? {
        scanner.visit(&row)?;
    }
    let has_comma = |cell: &String| matches!(number::parse(cell), Some((_, Some(Mark::Comma))));
    let expects_commas = table.block.separator == Separator::Semicolon
        || all.iter().flat_map(|column| &column.cells).any(has_comma);
    let (mut extract, seen) = (scanner.extract, scanner.seen);
    let footer = seen.footer.map(|Line { number, text, .. }| {
        let text = quoted(&text);
        Notice::new(format!("left out the footer that begins on line {number}, {text}"))
    });
    extract.timing = scanner.times.map(|times| times.finish(expects_commas)).or(extract.timing);
    extract.is_complex = scanner.numbers.has_complex;
    let marks = scanner.numbers.finish(expects_commas)?;
    let notices = [marks, seen.blank, seen.second_block, seen.short, footer];
    extract.notices.extend(notices.into_iter().flatten());
    Ok((extract, seen.last_cells))
}

struct Scanner<'a> {
    table: &'a Table,
    query: Query<'a>,
    columns: Range<usize>,
    index_column: Option<usize>,
    /// The number of cells in a whole row, and of those up to its last number.
    width: usize,
    numeric_width: usize,
    /// In a table of one column, the usual number of blank lines between values.
    spacing: Option<u64>,
    /// Whether leaving out a bad first row could help: it may be a header, and numbers follow.
    may_skip: bool,
    numbers: Numbers,
    times: Option<TimeReader>,
    seen: Seen,
    extract: Extract,
}

/// What the rows so far have shown.
#[derive(Default)]
struct Seen {
    rows: usize,
    last_line: u64,
    last_cells: usize,
    /// Where the cells of the first whole row stand, for a table that is aligned by spaces.
    alignment: Option<Vec<Range<usize>>>,
    /// The line since the last row on which the heading begins again.
    repeated_heading: Option<u64>,
    /// The first line of text below the rows. It begins a footer unless more data follows.
    footer: Option<Line>,
    footer_lines: usize,
    blank: Option<Notice>,
    second_block: Option<Notice>,
    short: Option<Notice>,
}

impl Scanner<'_> {
    fn visit(&mut self, row: &Row) -> Result<()> {
        let (line, count) = (&row.line, self.extract.values.len());
        let is_set_apart = row.blanks_above > 0 || self.seen.repeated_heading.is_some();
        if is_set_apart && self.spacing.is_none() && self.table.is_in_heading(line) {
            self.seen.repeated_heading.get_or_insert(line.number);
            return Ok(());
        }
        let has_room = count > 0 && self.seen.footer_lines < MAX_FOOTER_LINES;
        let (error, ends_block) = match (self.take(row), &self.seen.footer) {
            (Ok(()), None) => return self.note_row(row),
            (Err(_), _) if has_room && self.may_be_footer(line) => {
                self.extract.values.truncate(count);
                self.seen.footer.get_or_insert_with(|| line.clone());
                self.seen.footer_lines += 1;
                return Ok(());
            }
            (_, Some(text)) => {
                let problem = "is not a row of numbers, yet more lines follow: either it is a \
                               mistake, or a second block of data begins here";
                (text.error(format!("{} {problem}", quoted(&text.text))), true)
            }
            (Err(error), None) => (error, row.blanks_above > 0 || row.comment_above.is_some()),
        };
        Err(self.with_remedies(error, line.number, ends_block && count > 0))
    }

    /// Names the lines above the fault if they are a block, and a longer block below it.
    fn with_remedies(&self, mut error: Error, line: u64, ends_block: bool) -> Error {
        let longer = self.table.later_run().map(|run| run.number);
        let longer = longer.filter(|&start| start > self.seen.last_line);
        if ends_block && (longer.is_none() || self.seen.rows >= REGULAR_ROWS) {
            error = error.advise("lines", self.lines_so_far());
        }
        match longer {
            Some(_) => error.advise("lines", self.query.narrowed(longer, None)),
            None if self.seen.rows == 0 && self.may_skip => error.advise("skip", Change::to(line)),
            None => error,
        }
    }

    /// The remedy that reads the rows so far. It keeps the heading if that names the columns.
    fn lines_so_far(&self) -> Change {
        let has_names = self.table.names.lines > 0 || self.query.has_column_name();
        let first = self.table.body.first().filter(|_| !has_names);
        let first = first.map(|row| row.line.number);
        self.query.narrowed(first, Some(self.seen.last_line))
    }

    /// A notice of a break above `row`. It names the lines before it, unless an index runs on.
    fn break_notice(&self, row: &Row, message: String) -> Option<Notice> {
        let separator = self.table.block.separator;
        let restarts = |index| {
            let cell = |row: &Row| separator.split(&row.line.text).nth(index).map(String::from);
            cell(row) == cell(&self.table.body[0])
        };
        Some(match self.seen.rows > 1 && self.index_column.is_none_or(restarts) {
            true => Notice::new(message).advise("lines", self.lines_so_far()),
            false => Notice::new(message),
        })
    }

    /// Deals with what stands between the row just read and the one before.
    fn note_row(&mut self, row: &Row) -> Result<()> {
        let (blanks, line) = (row.blanks_above, row.line.number - row.blanks_above);
        // A spreadsheet saves an empty cell of a lone column as a blank line.
        let may_be_gap =
            || error_at(line, "this blank line may be a missing value or only spacing");
        let heading = self.seen.repeated_heading.take().or(row.comment_above);
        match (heading, self.spacing.filter(|_| !row.blanks_have_spaces)) {
            _ if self.seen.rows == 0 => {}
            (Some(_), _) if self.seen.second_block.is_some() => {}
            (Some(line), _) => {
                let message = format!("a second block begins at line {line}; it was read as well");
                self.seen.second_block = self.break_notice(row, message);
            }
            (None, Some(0)) if blanks > 0 => {
                let last = self.extract.values.len() - 1;
                (0..blanks).try_for_each(|_| self.extract.push_gap(may_be_gap))?;
                self.extract.values[last..].rotate_left(1);
            }
            (None, Some(spacing)) if blanks != spacing => return Err(may_be_gap()),
            _ if blanks > 0 && self.seen.blank.is_none() => {
                let message = format!(
                    "took empty rows, first on line {line}, as spacing and not as missing values"
                );
                self.seen.blank = self.break_notice(row, message);
            }
            _ => {}
        }
        if let Some(times) = &mut self.times {
            let cells = || self.table.block.separator.split(&row.line.text);
            times.push(row.line.number, |at| cells().nth(at).unwrap_or_default());
        }
        (self.seen.rows, self.seen.last_line) = (self.seen.rows + 1, row.line.number);
        Ok(())
    }

    /// Appends the chosen values of one row.
    fn take(&mut self, row: &Row) -> Result<()> {
        let Range { start, end } = self.columns;
        // A sheet knows better what is wrong with a cell than its text shows.
        let of_cell =
            |error| row.typed.values().find_map(|cell| cell.clone().err()).unwrap_or(error);
        let first = self.first_chosen(&row.line).map_err(of_cell)?;
        if self.columns.len() == 1 {
            return self.take_cell(row, start, first);
        }
        let cells = self.table.block.separator.split(&row.line.text);
        let mut chosen = cells.chain(repeat("")).enumerate().take(end).skip(start);
        chosen.try_for_each(|(index, cell)| self.take_cell(row, index, cell))
    }

    fn take_cell(&mut self, row: &Row, index: usize, cell: &str) -> Result<()> {
        let line = &row.line;
        let value = match row.typed.get(&index) {
            Some(Ok(_)) if self.query.component == Some(Component::Imaginary) => Some(0.0),
            Some(typed) => Some(typed.clone()?),
            None => self.numbers.read(cell, line.number),
        };
        match value {
            Some(value) if !self.query.is_missing(value) => {
                if index == self.columns.start {
                    let lines = &mut self.extract.lines_with_values;
                    lines.get_or_insert((line.number, 0)).1 = line.number;
                }
                append(&mut self.extract.values, &[value])
            }
            None if !is_gap(cell) || self.may_be_footer(line) => Err(line.error(complaint(cell))),
            _ => self.extract.push_gap(|| line.error(complaint(cell))),
        }
    }

    /// The first chosen cell, if the line is shaped like a row.
    fn first_chosen<'line>(&mut self, line: &'line Line) -> Result<&'line str> {
        if line.unfinished {
            return Err(line.error(
                "a row of a table may be at most a megabyte long; put the vector in a column, or \
                 alone on one line",
            ));
        }
        let separator = self.table.block.separator;
        let (mut chosen, mut count, mut filled) = ("", 0, 0);
        let mut has_misplaced_word = false;
        for (index, cell) in separator.split(&line.text).enumerate() {
            count = index + 1;
            if !cell.is_empty() {
                filled = count;
            }
            if index == self.columns.start {
                chosen = cell;
            } else if Some(index) == self.index_column {
                has_misplaced_word |= !cell.is_empty() && !cell.contains(char::is_numeric);
            } else if index == 0 {
                has_misplaced_word |= is_summary(cell);
            }
        }
        let is_whole = filled <= self.width
            && match separator {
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
        } else if has_misplaced_word {
            "has a word where other rows have an index; correct or remove it".into()
        } else {
            let (seen, number) = (&mut self.seen, line.number);
            if is_whole {
                seen.alignment.get_or_insert_with(|| spans(&line.text));
            } else if (self.columns.end..self.numeric_width).contains(&count) {
                let message = "has too few cells; took those of such rows as the first columns";
                (seen.short).get_or_insert_with(|| Notice::new(format!("line {number} {message}")));
            }
            seen.last_cells = count;
            return Ok(chosen);
        };
        Err(line.error(format!("{} {problem}", quoted(&line.text))))
    }

    /// Whether a row of another length differs only at its end: by a flag, or by cells left off.
    fn keeps_its_columns(&self, line: &Line) -> bool {
        use CellKind::{Empty, Missing, Word};
        let block = &self.table.block;
        let kinds = block.separator.kinds(&line.text);
        let mut pairs = kinds.iter().zip(&block.usual);
        let agrees = pairs.all(|(kind, usual)| kind == usual || matches!(kind, Empty | Missing));
        // One run of stars at the end may cover several columns.
        let placed = kinds.len() - usize::from(line.text.ends_with("***"));
        let is_aligned = |alignment: &Vec<Range<usize>>| {
            let mut pairs = spans(&line.text).into_iter().zip(alignment).take(placed);
            line.text.contains("  ")
                && pairs.all(|(cell, usual)| cell.start == usual.start || cell.end == usual.end)
        };
        let reads_to_the_end = self.columns.len() > 1 && self.columns.end == self.width;
        agrees
            && match kinds.get(self.width..) {
                Some(surplus) => self.width > 1 && matches!(surplus, [Word | Missing]),
                None if kinds.len() >= self.numeric_width || reads_to_the_end => true,
                None if kinds.len() <= self.columns.start => false,
                None if block.separator != Separator::Space => true,
                None => self.seen.alignment.as_ref().is_some_and(is_aligned),
            }
    }

    /// Whether a line that cannot be read is prose or a total, and not a row with a bad value.
    fn may_be_footer(&self, line: &Line) -> bool {
        let block = &self.table.block;
        let kinds = block.separator.kinds(&line.text);
        let is_prose = line.text.contains(':') && kinds.len() != self.width;
        let lacks_index = self.index_column == Some(0) || !kinds.contains(&CellKind::Number);
        let rows_open_with_data = CellKind::leading(&block.usual).is_number_or_date();
        let is_text = CellKind::leading(&kinds) == CellKind::Word
            && (is_prose || rows_open_with_data && lacks_index);
        !line.unfinished && (is_text || block.separator.split(&line.text).any(is_summary))
    }
}

fn is_summary(cell: &str) -> bool {
    let is_word = |word: &&str| word.eq_ignore_ascii_case(cell.trim_end_matches(':'));
    SUMMARY_WORDS.iter().any(is_word)
}
