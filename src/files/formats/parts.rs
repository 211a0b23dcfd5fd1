//! Choosing among the arrays or sheets of a file.

use crate::files::columns::patterns::is_mostly_ordered;
use crate::files::columns::time::{is_time_name, no_such_times};
use crate::files::columns::{MAX_OFFERED, ask_to_choose};
use crate::files::extract::{Extract, Query, TimeQuery, Timing, is_numbered};
use crate::files::printable::{quoted, shortened};
use crate::{Column, Error, Notice, Result, Times};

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
    /// Whether an array may hold the times of another, and the name and content of the one that does.
    pairs_times: bool,
    times: Option<(String, Result<Extract>)>,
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
            pairs_times: false,
            times: None,
        }
    }

    /// For parts whose columns have no names.
    pub fn of_arrays(noun: &'static str, query: Query<'a>) -> Self {
        Self {
            pairs_times: !query.wants_tensor,
            ..Self::new(noun, query, |text| !is_numbered(text))
        }
    }

    /// The array that the user named for the times.
    fn time_name(&self) -> Option<&'a str> {
        match self.query.time {
            TimeQuery::Column(name) if self.pairs_times && !is_numbered(name) => Some(name),
            _ => None,
        }
    }

    /// The times of `count` values, from an array of their own.
    fn timing(&mut self, count: usize) -> Result<Option<Timing>> {
        let Some((name, times)) = self.times.take() else {
            return self.time_name().map_or(Ok(None), |name| Err(no_such_times(name)));
        };
        let fits = times.as_ref().is_ok_and(|times| times.values.len() == count);
        let is_used = self.time_name().is_some() || fits && self.query.time != TimeQuery::None;
        let mut times = times.map(|times| Times::numbers(times.values));
        times.iter_mut().for_each(|times| times.set_heading(&name));
        Ok(is_used.then(|| Timing::Column(format!("{} {}", self.noun, quoted(&name)), times)))
    }

    /// `shape` is empty for a sheet.
    pub fn offer(
        &mut self,
        name: &str,
        summary: String,
        shape: &[u64],
        suits: bool,
        read: impl FnOnce(Query) -> Result<Extract>,
    ) {
        let time_name = self.time_name();
        let query =
            Query { time: time_name.map_or(self.query.time, |_| TimeQuery::None), ..self.query };
        let is_vector = shape.iter().filter(|&&size| size > 1).count() == 1;
        let may_be_times = self.times.is_none()
            && query.part != Some(name)
            && time_name.map_or(suits && is_vector && is_time_name(name), |time| time == name);
        let mut is_wanted = query.part.map_or(suits, |part| part == name);
        if may_be_times || is_wanted && self.first.is_none() {
            let extract = read(Query { column: query.column.filter(|_| !may_be_times), ..query });
            let runs_one_way = |extract: &Extract| is_mostly_ordered(&extract.values);
            if may_be_times && (time_name.is_some() || extract.as_ref().is_ok_and(runs_one_way)) {
                (self.times, is_wanted) = (Some((name.into(), extract)), false);
            } else if is_wanted {
                self.first.get_or_insert((name.into(), extract));
            }
        }
        self.matches += usize::from(is_wanted);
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

    pub fn finish(mut self) -> Result<Extract> {
        let noun = self.noun;
        if self.matches == 0 && self.query.part.is_none() && self.time_name().is_none() {
            (self.first, self.matches) = (self.times.take(), 1);
        }
        let problem = match (self.first.take(), self.query.part) {
            (Some((name, extract)), part) if self.matches == 1 => {
                let taken = format!("{noun} {}", quoted(&name));
                let mut extract = extract.map_err(|error| error.within(&taken))?;
                extract.first_gap = extract.first_gap.map(|error| error.within(&taken));
                let besides = if self.times.is_some() { " besides the times" } else { "" };
                extract.timing = self.timing(extract.values.len())?.or(extract.timing);
                if part.is_none() && self.titles.len() > 1 {
                    let notice =
                        format!("took {taken}, the only one with suitable numbers{besides}");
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
