//! Values written along a line: a row, a pasted `[1, 2, 3]`, or what R prints.

use super::cells::{Kind, Separator, bare};
use super::notation::{
    CLOSERS, OPENERS, Style, is_constructor, split_position, without_assignment,
};
use super::records::{Record, Records};
use super::separator::{commas_may_be_marks, two_readings};
use crate::files::lines::{Line, error_at};
use crate::files::number::{Numbers, complaint};
use crate::files::printable::quoted;
use crate::files::values::{Loaded, push};
use crate::{Error, Result};

pub(super) fn read(mut records: Records, style: Style) -> Result<Loaded> {
    let mut list = List::new(style);
    let mut record = Record::default();
    let mut continues = false;
    while records.read(&mut record)? {
        let line = &record.line;
        let text = if continues {
            &line.text
        } else {
            list.begin_line(line)?
        };
        list.scan(text)?;
        continues = line.unfinished;
    }
    list.finish()
}

struct List {
    style: Style,
    loaded: Loaded,
    numbers: Numbers,
    line: u64,
    /// The separators seen since the last value, and the kind that stood between the first two.
    pending: Vec<char>,
    separator: Option<char>,
    values_on_line: usize,
    /// How many values each line has had, while that makes them look like the rows of a matrix.
    row_length: Option<usize>,
    depth: usize,
    is_closed: bool,
    /// The number of values when a bracket last opened, and the innermost brackets closed so far.
    group_start: Option<usize>,
    groups: usize,
    has_long_group: bool,
    /// A line that ends in `...` after three values: continued, or abridged by NumPy.
    dots_line: Option<u64>,
}

impl List {
    fn new(style: Style) -> Self {
        Self {
            style,
            loaded: Loaded::default(),
            numbers: Numbers::default(),
            line: 0,
            pending: Vec::new(),
            separator: None,
            values_on_line: 0,
            row_length: None,
            depth: 0,
            is_closed: false,
            group_start: None,
            groups: 0,
            has_long_group: false,
            dots_line: None,
        }
    }

    /// The part of a new line that holds values.
    fn begin_line<'a>(&mut self, line: &'a Line) -> Result<&'a str> {
        let is_first = std::mem::replace(&mut self.line, line.number) == 0;
        self.end_line();
        let count = self.loaded.values.len();
        match self.style {
            Style::PrintedByR => match split_position(&line.text) {
                Some((position, values)) if position.parse() == Ok(count + 1) => Ok(values),
                _ => Err(line.error(format!(
                    "{} does not begin with [{}]; paste all that R printed for one vector",
                    quoted(&line.text),
                    count + 1
                ))),
            },
            Style::Bracketed if is_first => {
                let text = without_assignment(&line.text);
                let inner = text.replace(OPENERS, " ").replace(CLOSERS, " ");
                if inner.contains(", ") && commas_may_be_marks(&inner) {
                    return Err(line.error(two_readings(text)));
                }
                Ok(text)
            }
            Style::Bracketed => Ok(&line.text),
            Style::Row(_) if !is_first => Err(line.error(
                "more follows a row of over a megabyte; put the vector in a column, or alone on \
                 one line",
            )),
            Style::Row(_) if line.text.contains('=') => Ok(without_assignment(&line.text)),
            Style::Row(_) => Ok(&line.text),
        }
    }

    fn end_line(&mut self) {
        let count = std::mem::take(&mut self.values_on_line);
        let is_row = count == self.loaded.values.len() || Some(count) == self.row_length;
        if count > 0 {
            self.row_length = (is_row && !self.pending.contains(&',')).then_some(count);
        }
    }

    fn separates(&self, c: char) -> bool {
        match self.style {
            Style::Row(Separator::Space) => c == ';',
            Style::Row(separator) => c.is_ascii() && separator.matches(c as u8),
            _ => c == ',' || c == ';',
        }
    }

    fn scan(&mut self, mut text: &str) -> Result<()> {
        let has_brackets = self.style == Style::Bracketed;
        let is_bracket = |c| has_brackets && (OPENERS.contains(&c) || CLOSERS.contains(&c));
        while let Some(c) = text.chars().next() {
            let mut length = c.len_utf8();
            if self.is_closed {
                return self.check_tail(text);
            } else if self.separates(c) {
                // Two are enough to know that a value is missing.
                self.pending.truncate(1);
                self.pending.push(c);
            } else if is_bracket(c) {
                self.bracket(c);
            } else if !c.is_whitespace() {
                let ends = |c| c == ' ' || c == '\t' || self.separates(c) || is_bracket(c);
                length = match text.strip_prefix('"').and_then(|rest| rest.find('"')) {
                    Some(inner) => inner + 2,
                    None => text.find(ends).unwrap_or(text.len()),
                };
                let (word, rest) = text.split_at(length);
                if has_brackets && word.starts_with("dtype=") && rest.trim_end().ends_with(')') {
                    self.is_closed = true;
                    return Ok(());
                }
                self.word(word, rest)?;
            }
            text = &text[length..];
        }
        Ok(())
    }

    fn bracket(&mut self, bracket: char) {
        let count = self.loaded.values.len();
        if OPENERS.contains(&bracket) {
            self.depth += 1;
            self.group_start = Some(count);
        } else {
            self.depth = self.depth.saturating_sub(1);
            self.is_closed = self.depth == 0;
            if let Some(start) = self.group_start.take() {
                self.groups += 1;
                self.has_long_group |= count - start > 1;
            }
        }
    }

    /// After the list, only a transpose or the end of a statement leaves its values as they are.
    fn check_tail(&self, text: &str) -> Result<()> {
        if text
            .chars()
            .all(|c| c.is_whitespace() || ";,.'".contains(c))
        {
            return Ok(());
        }
        let message = format!("{} follows the list; give one list alone", quoted(text));
        Err(error_at(self.line, message))
    }

    fn word(&mut self, word: &str, rest: &str) -> Result<()> {
        let count = self.loaded.values.len();
        let cell = bare(word);
        match self.style {
            Style::Bracketed if rest.starts_with('(') && is_constructor(word) => {}
            Style::Bracketed if word == "..." && rest.trim().is_empty() => {
                if count == 3 {
                    self.dots_line = Some(self.line);
                }
            }
            Style::Row(_) if count == 0 && Kind::of(cell) == Kind::Word => {
                let label = format!("took {} as a label of the row", quoted(cell));
                self.loaded.notices = vec![label];
                self.pending.clear();
            }
            _ => {
                let value = self
                    .check_separators()
                    .and_then(|()| self.numbers.read(cell, self.line));
                let placed = |error| Error::input(format!("value {}, {error}", count + 1));
                push(&mut self.loaded.values, value.map_err(placed)?)?;
                self.values_on_line += 1;
            }
        }
        Ok(())
    }

    /// Checks what stands before a value.
    fn check_separators(&mut self) -> Result<()> {
        let is_first = self.loaded.values.is_empty();
        let allowed = usize::from(!is_first || !self.loaded.notices.is_empty());
        if self.pending.len() > allowed {
            return Err(error_at(self.line, complaint("")));
        }
        let separator = match self.pending.pop() {
            Some(separator) if !is_first => separator,
            None if self.values_on_line > 0 => ' ',
            _ => return Ok(()),
        };
        let usual = *self.separator.get_or_insert(separator);
        if separator == usual {
            return Ok(());
        }
        Err(error_at(
            self.line,
            format!(
                "both {usual:?} and {separator:?} separate values, as in a matrix or with decimal \
                 commas; give one row or column, with one separator and decimal points"
            ),
        ))
    }

    fn finish(mut self) -> Result<Loaded> {
        self.end_line();
        let count = self.loaded.values.len();
        if self.style == Style::Bracketed {
            if let Some(line) = self.dots_line.filter(|_| count == 6) {
                return Err(error_at(line, complaint("...")));
            }
            if !self.is_closed {
                let message = "the list has no closing bracket; check that all of it is there";
                return Err(error_at(self.line, message));
            }
            if self.groups > 1 && self.has_long_group {
                let message = "the list is a matrix; give one row or column of it";
                return Err(error_at(self.line, message));
            }
            if let Some(length) = self
                .row_length
                .filter(|&length| 1 < length && length < count)
            {
                let notice = format!("read the lines as one list, not as rows of {length} columns");
                self.loaded.notices.push(notice);
            }
        }
        if matches!(self.style, Style::Row(_)) && !self.pending.is_empty() {
            let notice = "took the empty end of the row as padding, not as a missing value";
            self.loaded.notices.push(notice.into());
        }
        let expects_commas = self.style == Style::Row(Separator::Semicolon);
        self.loaded
            .notices
            .extend(self.numbers.finish(expects_commas)?);
        Ok(self.loaded)
    }
}
