//! Choosing among the arrays or sheets of a file.

use crate::files::columns::{MAX_OFFERED, ask_to_choose};
use crate::files::extract::{Extract, Query, is_numbered};
use crate::files::printable::{quoted, shortened};
use crate::{Column, Error, Notice, Result};

/// Chooses among a file's arrays or sheets as they stream past: the one named, or else the only
/// one that is suitable.
pub struct Parts<'a> {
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
            query: Query { part, column, ..query },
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
                extract.first_gap = extract.first_gap.map(|error| error.within(&taken));
                if part.is_none() && self.titles.len() > 1 {
                    let notice = format!("took {taken}, the only one with suitable numbers");
                    extract.notices.push(Notice::routine(notice));
                }
                let inner = extract.origin.map(|inner| format!(", {inner}"));
                extract.origin = Some(taken + &inner.unwrap_or_default());
                return Ok(extract);
            }
            _ if self.titles.is_empty() => {
                return Err(Error::input(format!("the file holds no {noun}; save it again")));
            }
            (Some(_), _) => format!(
                "several {noun}s hold numbers (choose one as NAME, or its column as NAME:2)"
            ),
            (None, Some(name)) => format!("there is no {noun} {}", quoted(name)),
            (None, None) if self.query.wants_tensor => format!("no {noun} is a tensor"),
            (None, None) => format!("no {noun} is a series of numbers"),
        };
        Err(ask_to_choose(&problem, self.titles.into_iter(), self.suitable))
    }
}
