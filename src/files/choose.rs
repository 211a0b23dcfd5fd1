//! Choosing among the arrays, sheets or columns of a file.

use std::ops::Range;

use super::extract::{Extract, Query};
use super::printable::{listed, quoted, shortened};
use crate::{Change, Column, Error, Notice, Reason, Result};

/// The most columns that an error offers.
pub(super) const MAX_OFFERED: usize = 200;
/// The values that it shows of each.
pub(super) const SAMPLE_VALUES: usize = 3;

/// Whether `text` is a number or a range of numbers, rather than a name.
pub(super) fn is_numbered(text: &str) -> bool {
    text.split("..")
        .all(|end| end.trim().parse::<u64>().is_ok())
}

/// The column `text`, or the columns `A..B`, given a way to find one.
pub(super) fn span(text: &str, find: impl Fn(&str) -> Option<usize>) -> Option<Range<usize>> {
    let (first, last) = find(text).map(|index| (index, index)).or_else(|| {
        let (first, last) = text.split_once("..")?;
        Some((find(first.trim())?, find(last.trim())?))
    })?;
    (first <= last).then_some(first..last + 1)
}

/// The position from 0 of the column that `text` numbers from 1.
pub(super) fn position(text: &str, count: usize) -> Option<usize> {
    text.parse::<usize>()
        .ok()?
        .checked_sub(1)
        .filter(|&index| index < count)
}

/// How messages name some columns, given a title for each.
pub(super) fn origin(columns: &Range<usize>, title: impl Fn(usize) -> String) -> String {
    let (first, last) = (title(columns.start), title(columns.end - 1));
    match columns.len() {
        1 => format!("column {first}"),
        _ => format!("columns {first} to {last}, row by row"),
    }
}

/// A title, with the start of what stands under it.
pub(super) fn with_sample(title: &str, sample: &[String]) -> String {
    match sample {
        [] => format!("{title} (empty)"),
        [only] => format!("{title} ({only})"),
        [first, second, ..] => format!("{title} ({first} {second} …)"),
    }
}

/// An error that asks for one of `columns`, which `titles` describe.
pub(super) fn undecided(
    problem: &str,
    titles: impl ExactSizeIterator<Item = String>,
    columns: Vec<Column>,
) -> Error {
    let error = Error::input(format!("{problem}; the file has {}", listed(titles))).about("column");
    error
        .because(Reason::Columns(columns))
        .advise("column", Change::Choose)
}

/// Takes the named part of a file, or else the only one that suits, as they stream past.
pub(super) struct Parts<'a> {
    noun: &'static str,
    query: Query<'a>,
    titles: Vec<String>,
    suitable: Vec<Column>,
    matches: usize,
    /// A fault in the first match matters only if it turns out to be the only one.
    first: Option<(String, Result<Extract>)>,
}

impl<'a> Parts<'a> {
    /// Reads the query's column as `part`, `part:column` or `column`.
    pub fn new(noun: &'static str, query: Query<'a>, is_part: impl Fn(&str) -> bool) -> Self {
        let (part, column) = match query.column.map(|text| (text, text.split_once(':'))) {
            Some((_, Some((part, column)))) if is_part(part.trim()) => {
                (Some(part.trim()), Some(column.trim()))
            }
            Some((part, _)) if is_part(part) => (Some(part), None),
            _ => (None, query.column),
        };
        Self {
            noun,
            query: Query {
                part,
                column,
                ..query
            },
            titles: Vec::new(),
            suitable: Vec::new(),
            matches: 0,
            first: None,
        }
    }

    /// For parts whose columns have no names.
    pub fn of_arrays(noun: &'static str, query: Query<'a>) -> Self {
        Self::new(noun, query, |text| !is_numbered(text))
    }

    pub fn offer(
        &mut self,
        name: &str,
        summary: String,
        suits: bool,
        read: impl FnOnce(Query) -> Result<Extract>,
    ) {
        let is_wanted = self.query.part.map_or(suits, |part| part == name);
        self.matches += usize::from(is_wanted);
        if is_wanted && self.first.is_none() {
            self.first = Some((format!("{} {}", self.noun, quoted(name)), read(self.query)));
        }
        let shown = shortened(name, 64);
        self.titles.push(format!("{shown} ({summary})"));
        if suits && self.suitable.len() < MAX_OFFERED {
            let column = self.query.column.map(|column| format!(":{column}"));
            self.suitable.push(Column {
                selector: name.to_owned() + &column.unwrap_or_default(),
                name: Some(shown),
                sample: vec![summary],
            });
        }
    }

    pub fn finish(self) -> Result<Extract> {
        let noun = self.noun;
        let problem = match (self.first, self.query.part) {
            (Some((taken, extract)), part) if self.matches == 1 => {
                let mut extract = extract.map_err(|error| error.within(&taken))?;
                if part.is_none() && self.titles.len() > 1 {
                    let notice = format!("took {taken}, the only one that suits");
                    extract.notices.push(Notice::new(notice));
                }
                let inner = extract.origin.map(|inner| format!(", {inner}"));
                extract.origin = Some(taken + &inner.unwrap_or_default());
                return Ok(extract);
            }
            _ if self.titles.is_empty() => {
                return Err(Error::input(format!(
                    "the file holds no {noun}; save it again"
                )));
            }
            (Some(_), _) => format!("several {noun}s suit (NAME chooses one, and NAME:2 a column)"),
            (None, Some(name)) => format!("there is no {noun} {}", quoted(name)),
            (None, None) if self.query.wants_tensor => format!("no {noun} is a tensor"),
            (None, None) => format!("no {noun} is a series of numbers"),
        };
        Err(undecided(&problem, self.titles.into_iter(), self.suitable))
    }
}
