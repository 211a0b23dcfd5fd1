//! Values written along a line: a row, a bracketed list, or what a console prints.

use std::collections::BTreeMap;

use super::data_lines::TextRows;
use super::notation::{
    CLOSERS, MAX_DEPTH, Notation, OPENERS, count_numbers, is_constructor, is_plain_opening,
    split_position, without_assignment,
};
use super::separator::{commas_may_be_marks, two_readings};
use crate::files::bytes::lines::{Line, error_at};
use crate::files::cells::number::{Numbers, complaint, is_complex, is_gap, is_infinite};
use crate::files::cells::{Separator, bare};
use crate::files::extract::{Extract, Query, append};
use crate::files::printable::quoted;
use crate::files::table::array::Array;
use crate::files::table::row::{Row, Rows};
use crate::{Change, Error, Notice, Result};

const ARITHMETIC: [char; 5] = ['*', '/', '+', '-', '^'];

pub fn read(mut rows: TextRows, notation: Notation, query: Query) -> Result<Extract> {
    let mut list = ValueList::default();
    list.numbers.component = query.component;
    let (mut row, mut continues) = (Row::default(), false);
    while rows.read(&mut row)? {
        let text = match continues {
            true => &row.line.text,
            false => list.begin_line(&row.line, notation)?,
        };
        list.scan(text, notation)?;
        continues = row.line.unfinished;
    }
    list.finish(notation, query)
}

#[derive(Default)]
struct ValueList {
    found: Extract,
    numbers: Numbers,
    line: u64,
    /// The last separator and the number of empty cells since the last value.
    pending: Option<char>,
    empty_cells: usize,
    /// The separator that stood between the first two values.
    separator: Option<char>,
    values_on_line: usize,
    /// How many values each line has had, while that makes them look like the rows of a matrix.
    row_length: Option<usize>,
    /// Whether the last line gave a position and left the values to this one.
    is_announced: bool,
    /// A line that ends in `...` after three values. MATLAB continues a line so, but NumPy also
    /// abridges an array so.
    dots_line: Option<u64>,
    nesting: Nesting,
    /// The first text outside the brackets worth a notice, and the count of numbers outside them.
    left_out: Option<String>,
    numbers_around: usize,
}

impl ValueList {
    /// The part of a new line that holds values.
    fn begin_line<'a>(&mut self, line: &'a Line, notation: Notation) -> Result<&'a str> {
        let is_first = std::mem::replace(&mut self.line, line.number) == 0;
        self.end_line();
        let next = self.found.values.len() + 1;
        match notation {
            Notation::Printed => match split_position(without_assignment(&line.text)) {
                Some((position, values)) if position == next => {
                    self.is_announced = values.is_empty();
                    Ok(values)
                }
                None if self.is_announced => {
                    self.is_announced = false;
                    Ok(&line.text)
                }
                None if !line.text.contains(char::is_alphanumeric) => Ok(""),
                _ => Err(line.error(format!(
                    "{} does not begin with [{next}] or column {next}; paste all that was printed \
                     for one vector",
                    quoted(&line.text)
                ))),
            },
            Notation::Bracketed { offset, numbers_above } if is_first => {
                let (before, text) = line.text.split_at(offset);
                let operand = without_assignment(before).trim_end_matches([' ', '(']);
                if operand.ends_with(ARITHMETIC) && !operand.ends_with("<-") {
                    let before = quoted(before);
                    return Err(
                        line.error(format!("{before} changes the list; give its values alone"))
                    );
                }
                let inner = text.replace(OPENERS, " ").replace(CLOSERS, " ");
                if inner.contains(", ") && commas_may_be_marks(&inner) {
                    return Err(line.error(two_readings(text)));
                }
                self.left_out = (!is_plain_opening(before)).then(|| quoted(before));
                self.numbers_around = numbers_above;
                Ok(text)
            }
            Notation::Row(_) if !is_first => Err(line.error(
                "more follows a row of over a megabyte; put the vector in a column, or alone on \
                 one line",
            )),
            _ => Ok(&line.text),
        }
    }

    fn end_line(&mut self) {
        let count = std::mem::take(&mut self.values_on_line);
        let is_row = count == self.found.values.len() || Some(count) == self.row_length;
        if count > 0 {
            self.row_length = (is_row && self.pending != Some(',')).then_some(count);
        }
    }

    fn scan(&mut self, mut text: &str, notation: Notation) -> Result<()> {
        let has_brackets = matches!(notation, Notation::Bracketed { .. });
        let is_bracket = |c| has_brackets && (OPENERS.contains(&c) || CLOSERS.contains(&c));
        let separates = |c: char| match notation {
            Notation::Row(Separator::Space) => c == ';',
            Notation::Row(separator) => c.is_ascii() && separator.matches(c as u8),
            _ => c == ',' || c == ';',
        };
        while let Some(c) = text.chars().next() {
            let mut length = c.len_utf8();
            if self.nesting.is_closed {
                return self.leave_out(text);
            } else if separates(c) {
                let is_empty = self.pending.replace(c).is_some() || self.found.values.is_empty();
                self.empty_cells += usize::from(is_empty);
            } else if is_bracket(c) {
                self.nesting.pass(c, self.found.values.len(), self.line)?;
            } else if !c.is_whitespace() {
                let ends = |c| c == ' ' || c == '\t' || separates(c) || is_bracket(c);
                length = match text.strip_prefix('"').and_then(|rest| rest.find('"')) {
                    Some(inner) => inner + 2,
                    None => text.find(ends).unwrap_or(text.len()),
                };
                let (word, rest) = text.split_at(length);
                if has_brackets && word == "..." && rest.trim().is_empty() {
                    self.dots_line =
                        self.dots_line.or((self.found.values.len() == 3).then_some(self.line));
                } else if !(has_brackets && rest.starts_with('(') && is_constructor(word)) {
                    self.take(bare(word), rest)?;
                }
            }
            text = &text[length..];
        }
        Ok(())
    }

    /// Passes over text after the list, unless it computes with it.
    fn leave_out(&mut self, text: &str) -> Result<()> {
        let rest = text.trim_start_matches(|c: char| c.is_whitespace() || ";,.')".contains(c));
        if self.values_on_line > 0 && rest.starts_with(ARITHMETIC) && !rest.starts_with("//") {
            let message = format!("{} follows the list; give its values alone", quoted(text));
            return Err(error_at(self.line, message));
        }
        if !rest.is_empty() && !rest.starts_with("dtype=") {
            self.left_out.get_or_insert_with(|| quoted(rest));
        }
        self.numbers_around += count_numbers(rest);
        Ok(())
    }

    fn take(&mut self, cell: &str, rest: &str) -> Result<()> {
        let (count, line) = (self.found.values.len(), self.line);
        let fault =
            |message| Error::input(message).within(format!("value {}, line {line}", count + 1));
        for _ in 0..std::mem::take(&mut self.empty_cells) {
            self.found.push_gap(|| fault(complaint("")))?;
        }
        // R marks a whole number with an L.
        let value = self.numbers.read(cell.strip_suffix('L').unwrap_or(cell), line);
        if value.is_none() && !is_gap(cell) {
            let error = fault(format!("{} is not a number", quoted(cell)));
            return Err(match is_expression(cell, rest) {
                true => error.advise("formula", Change::Choose),
                false => fault(complaint(cell)),
            });
        }
        if let Some(separator) = self.pending.take().or((self.values_on_line > 0).then_some(' ')) {
            let usual = *self.separator.get_or_insert(separator);
            if separator != usual {
                return Err(fault(format!(
                    "both {usual:?} and {separator:?} separate values, as in a matrix or with \
                     decimal commas; give one row or column, with one separator and decimal points"
                )));
            }
        }
        self.values_on_line += 1;
        match value {
            Some(value) => append(&mut self.found.values, &[value]),
            None => self.found.push_gap(|| fault(complaint(cell))),
        }
    }

    fn finish(mut self, notation: Notation, query: Query) -> Result<Extract> {
        self.end_line();
        let count = self.found.values.len();
        let shape = self.nesting.shape(count, self.line)?;
        let mut remarks = Vec::new();
        match notation {
            Notation::Bracketed { .. } => {
                self.check_complete()?;
                remarks.extend(
                    self.left_out.map(|text| format!("read the list, and left out {text}")),
                );
                let is_wrapped = |&length: &usize| shape.len() == 1 && 1 < length && length < count;
                remarks.extend(self.row_length.filter(is_wrapped).map(|length| {
                    format!("read the lines as one list, not as rows of {length} columns")
                }));
            }
            Notation::Row(_) if self.pending.is_some() => {
                remarks.push(
                    "took the empty end of the row as padding, not as a missing value".into(),
                );
            }
            _ => {}
        }
        if let Some(column) = query.column.filter(|&column| column != "1" && shape.len() == 1) {
            let message = format!("there is one list, and no column {}", quoted(column));
            return Err(Error::input(message).about("column").advise("column", Change::Omit));
        }
        let is_complex = self.numbers.has_complex;
        let marks = self.numbers.finish(notation == Notation::Row(Separator::Semicolon))?;
        let first_gap = self.found.first_gap.filter(|_| shape.len() == 1);
        let mut extract = Array::holding(shape, false, self.found.values).extract(query)?;
        extract.first_gap = first_gap;
        extract.is_complex = is_complex;
        extract.notices.extend(remarks.into_iter().map(Notice::new).chain(marks));
        Ok(extract)
    }

    fn check_complete(&self) -> Result<()> {
        let (count, around) = (self.found.values.len(), self.numbers_around);
        if let Some(line) = self.dots_line.filter(|_| count == 6) {
            return Err(error_at(line, complaint("...")));
        }
        if !self.nesting.is_closed {
            let message = "the list has no closing bracket; check that all of it is there";
            return Err(error_at(self.line, message));
        }
        // R's time series carry three numbers of their own.
        if around >= count.max(1) || around > 3 && 2 * around >= count {
            return Err(Error::input(format!(
                "{around} numbers stand around a list of {count}; give one list alone"
            )));
        }
        Ok(())
    }
}

/// Whether a cell that is not a number, followed by `rest`, looks like part of a formula.
fn is_expression(cell: &str, rest: &str) -> bool {
    let is_name = matches!(cell, "pi" | "e" | "t" | "k" | "m" | "n" | "len");
    let is_call = rest.starts_with('(') || cell.ends_with(')');
    let computes = cell.contains(ARITHMETIC) && !is_infinite(cell);
    (is_name || is_call || computes) && !is_complex(cell)
}

/// The brackets of a list, which may make it a matrix or a tensor.
#[derive(Default)]
struct Nesting {
    /// The number of values before each open bracket.
    open: Vec<usize>,
    is_closed: bool,
    /// How many groups there are of each size above 1, and the last of them.
    groups: BTreeMap<usize, usize>,
    last: (usize, usize),
}

impl Nesting {
    fn pass(&mut self, bracket: char, count: usize, line: u64) -> Result<()> {
        if OPENERS.contains(&bracket) {
            self.open.push(count);
        } else if let Some(start) = self.open.pop() {
            self.is_closed = self.open.is_empty();
            if count - start > 1 && self.last != (start, count) {
                self.last = (start, count);
                *self.groups.entry(count - start).or_default() += 1;
            }
        }
        match self.open.len() > MAX_DEPTH {
            true => Err(error_at(line, format!("brackets may nest {MAX_DEPTH} deep"))),
            false => Ok(()),
        }
    }

    fn shape(&self, count: usize, line: u64) -> Result<Vec<u64>> {
        // One group within the list, as in MATLAB's [[1 2] 3], only joins values.
        if self.groups.values().sum::<usize>() < 3 || !self.is_closed {
            return Ok(vec![count as u64]);
        }
        let (mut shape, mut inner) = (Vec::new(), 1);
        for (&size, &groups) in &self.groups {
            if size * groups != count || size % inner != 0 {
                return Err(error_at(line, "the list is a matrix with rows of different lengths"));
            }
            shape.insert(0, (size / inner) as u64);
            inner = size;
        }
        Ok(shape)
    }
}
