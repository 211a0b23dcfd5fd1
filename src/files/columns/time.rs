//! Finding the columns that give each row its time, and reading them.

use std::ops::Range;

use super::patterns::{are_packed_dates, is_mostly_even, is_mostly_ordered, steps_each_way};
use super::{Role, SampledColumn, span};
use crate::files::bytes::lines::error_at;
use crate::files::cells::number::Numbers;
use crate::files::extract::{Extract, Query, TimeQuery, Timing};
use crate::files::printable::{printable, quoted};
use crate::{Change, Error, Notice, Result, Times};

/// The parts of a date and a time of day, each with what stands before it when they are joined.
const PARTS: [(&str, &str); 6] = [
    ("year yr yyyy", ""),
    ("month mon mo", "-"),
    ("day dd", "-"),
    ("hour hr hh", " "),
    ("minute min mn", ":"),
    ("second sec", ":"),
];

/// Columns that together give a time, each with what joins it to the one before.
pub type TimeColumns = Vec<(usize, &'static str)>;

/// Whether a name is that of a time, such as `t`, `Time (s)` or `elapsed_time`.
pub fn is_time_name(name: &str) -> bool {
    let mut words = name.split(|c: char| !c.is_alphabetic());
    let is_time = |word: &str| ["time", "times", "timestamp"].contains(&&*word.to_lowercase());
    name.split(['(', '[', '/']).next().map(str::trim) == Some("t") || words.any(is_time)
}

/// The one column among `width` that `text` names, or the several that hold the parts of a date.
pub fn named(all: &[SampledColumn], width: usize, text: &str) -> Result<Range<usize>> {
    let columns = span(all, width, text).filter(|columns| columns.len() <= PARTS.len());
    columns.ok_or_else(|| no_such_times(text))
}

pub fn no_such_times(text: &str) -> Error {
    let error = Error::input(format!("there is no column of times {}", quoted(text)));
    error.about("time").advise("time", Change::to("auto"))
}

pub fn same_column() -> Error {
    let error = Error::input("the times and the values would be the same column").about("time");
    error.advise("time", Change::to("none")).advise("column", Change::Choose)
}

/// The reader of the times of the series in the columns `taken`, if it has any. `extract` is told
/// why it has none, where that matters.
pub fn reader(
    all: &[SampledColumn],
    query: Query,
    taken: &Range<usize>,
    noun: &'static str,
    extract: &mut Extract,
) -> Result<Option<TimeReader>> {
    if query.time == TimeQuery::None {
        return Ok(None);
    }
    let columns = find(all, query, taken)?;
    let Some(first) = columns.first().map(|&(at, _)| &all[at]) else {
        let runs_one_way = |at: usize| {
            let (_, along) = steps_each_way(&all[at].values());
            along > 3 && along + 1 == all[at].cells.len()
        };
        let may_be_times = |&at: &usize| match all[at].role {
            Role::Labels => all[at].is_called("time date datetime timestamp"),
            role => at < taken.start && (role == Role::Index || runs_one_way(at)),
        };
        if query.time == TimeQuery::Auto
            && let Some(at) = (0..all.len()).find(may_be_times)
        {
            let title = all[at].title(at);
            let notice = Notice::new(format!(
                "counted time in rows and checked neither their order nor for gaps, since column \
                 {title} was not recognised as times"
            ));
            extract.notices.push(match runs_one_way(at) {
                true => notice.advise("time", Change::to(at + 1)),
                false => notice,
            });
        }
        return Ok(None);
    };
    if taken.len() == 1 {
        return Ok(Some(TimeReader::new(all, columns, query, noun)));
    }
    // A row may also hold a stretch of one series, such as the months of a year.
    let is_instant = match query.time {
        TimeQuery::Unasked => first.names.iter().any(|name| is_time_name(name)),
        TimeQuery::Auto => !first.is_called(PARTS[0].0),
        _ => true,
    };
    extract.timing = is_instant.then(|| interleaved(query, taken.start));
    Ok(None)
}

/// The error for a series that runs through several columns, from `first` on.
pub fn interleaved(query: Query, first: usize) -> Timing {
    let first = printable(&query.selector(&(first + 1).to_string()));
    let error = Error::input("each row has one time, so choose one column").about("column");
    Timing::Interleaved(
        error.advise("column", Change::To(first)).advise("time", Change::to("none")),
    )
}

/// The columns that the query names, or else the likeliest of those that are not `taken`.
pub fn find(all: &[SampledColumn], query: Query, taken: &Range<usize>) -> Result<TimeColumns> {
    let imag = query.imag.and_then(|text| span(all, all.len(), text)).unwrap_or_default();
    let is_free = |at: &usize| !taken.contains(at) && !imag.contains(at);
    let free: Vec<_> = (0..all.len()).filter(is_free).collect();
    let calendar = calendar(all, &free);
    if let TimeQuery::Column(text) = query.time {
        let columns = named(all, all.len(), text)?;
        let is_numeric = !all[columns.start].values().is_empty();
        return match columns.len() {
            _ if !columns.clone().all(|at| is_free(&at)) => Err(same_column()),
            _ if calendar.iter().map(|&(at, _)| at).eq(columns.clone()) => Ok(calendar),
            1 if calendar.iter().any(|&(at, _)| at == columns.start) => Ok(calendar),
            _ if is_numeric => Ok(columns.zip(PARTS.map(|(_, joint)| joint)).collect()),
            _ => Ok(columns.map(|at| (at, " ")).collect()),
        };
    }
    let rows = calendar.iter().map(|&(at, _)| all[at].cells.len()).min().unwrap_or(0);
    let differs =
        |row: &usize| calendar.iter().any(|&(at, _)| all[at].cells[*row] != all[at].cells[row - 1]);
    let changes = (1..rows).filter(differs).count();
    let ranked = free.iter().filter_map(|&at| Some((rank(all, at, query)?, at)));
    // A date that stays the same from row to row yields to a finer time, unless that starts again
    // each day. A caller that counts rows needs neither.
    Ok(match ranked.min() {
        _ if changes > 0 && 2 * changes >= rows => calendar,
        Some((_, at)) if changes == 0 || steps_each_way(&all[at].values()).0 == 0 => vec![(at, "")],
        _ if changes > 0 && (5 * changes > rows || query.time == TimeQuery::Auto) => calendar,
        _ => Vec::new(),
    })
}

/// The columns of a date and a time of day, if they are text or spread over several columns.
fn calendar(all: &[SampledColumn], free: &[usize]) -> TimeColumns {
    let find =
        |test: &dyn Fn(&SampledColumn) -> bool| free.iter().copied().find(|&at| test(&all[at]));
    let parts = |parts: &'static [(&str, &str)]| -> TimeColumns {
        let part = |&(names, joint)| Some((find(&|column| column.is_called(names))?, joint));
        parts.iter().map_while(part).collect()
    };
    let is_clock = |cell: &String| cell.trim_start_matches(char::is_numeric).starts_with(':');
    let is_text = |column: &SampledColumn| {
        let first = &column.cells[..column.cells.len().min(9)];
        let is_time = |cell: &&String| cell.parse::<f64>().is_err() && Times::can_read(cell);
        2 * first.iter().filter(is_time).count() > first.len()
    };
    let date = find(&|column| is_text(column) && !is_clock(&column.cells[0]));
    let date = date.or_else(|| find(&|column| are_packed_dates(&column.values())));
    let mut found = date.map_or_else(|| parts(&PARTS[..3]), |at| vec![(at, "")]);
    if date.is_none() && found.len() == 1 {
        found.extend(find(&|column| column.is_called("quarter")).map(|at| (at, "Q")));
    }
    if date.is_none() && found.len() < 2 {
        found.clear();
    }
    // Dates that change in every row need no time of day, and another column's would be a value.
    let has_clock = |cell: &String| without_midnight(cell).contains(':');
    let is_complete = |cells: &[String]| {
        cells.iter().any(has_clock) || cells.windows(2).all(|pair| pair[0] != pair[1])
    };
    if date.is_some_and(|at| is_complete(&all[at].cells)) {
        return found;
    }
    let is_packed_clock = |cell: &String| {
        matches!(cell.len(), 4 | 6) && cell.bytes().all(|byte| byte.is_ascii_digit())
    };
    let is_packed = |column: &SampledColumn| {
        let has_leading_zero = column.cells.iter().any(|cell| cell.starts_with('0'));
        column.is_called("time hhmm")
            && has_leading_zero
            && column.cells.iter().all(is_packed_clock)
    };
    if let Some(at) = find(&|column| is_text(column) && is_clock(&column.cells[0])) {
        let half = all.get(at + 1).and_then(|column| column.cells.first());
        let has_half = half.is_some_and(|half| ["AM", "PM"].contains(&&*half.to_uppercase()));
        found.extend((at..=at + usize::from(has_half)).map(|at| (at, " ")));
    } else if date.is_some() || found.len() == 3 {
        found.extend(find(&is_packed).map_or_else(|| parts(&PARTS[3..]), |at| vec![(at, "T")]));
    }
    found
}

/// A sheet gives even a plain date a time of day.
fn without_midnight(cell: &str) -> &str {
    cell.trim_end_matches(" 00:00:00")
}

/// How likely a column of numbers is to hold the times; the lowest is the likeliest.
fn rank(all: &[SampledColumn], at: usize, query: Query) -> Option<u8> {
    let (column, values) = (&all[at], all[at].values());
    let (_, along) = steps_each_way(&values);
    let is_leading = all[..at].iter().all(|before| before.role != Role::Values);
    let is_even = is_mostly_even(&values);
    let is_index = column.role == Role::Index && (is_even || along + 1 == values.len());
    let is_named = |test: fn(&str) -> bool| column.names.iter().any(|name| test(name));
    if is_named(is_time_name) && (is_index || is_even || is_leading && is_mostly_ordered(&values))
        || is_named(Times::has_unit) && is_even
    {
        Some(0)
    } else if column.is_called("id") {
        None
    } else if is_index {
        // pandas and R put row numbers, with no name, before the column that has the real times.
        Some(if column.name().is_none() && !column.names.is_empty() { 3 } else { 1 })
    } else {
        // An axis with another name, such as a falling ppm, counts as times only if they are asked for.
        let may_be_times = column.name().is_none() || query.time != TimeQuery::Unasked;
        (is_leading && is_even && may_be_times).then_some(2)
    }
}

/// Collects the time of each row. A fault is kept for later, since not every caller minds it.
pub struct TimeReader {
    columns: TimeColumns,
    title: String,
    times: Result<Times>,
    /// `None` if the times are text.
    numbers: Option<Numbers>,
    /// Whether the last column is a bare hour, which needs minutes to read as a time of day.
    ends_with_hour: bool,
    /// The cells of one row, joined.
    joined: String,
}

impl TimeReader {
    /// Messages call a row by `noun`.
    fn new(all: &[SampledColumn], columns: TimeColumns, query: Query, noun: &'static str) -> Self {
        let first = &all[columns[0].0];
        let counts_rows = query.time == TimeQuery::Unasked;
        let times = Times::of_file(first.name().unwrap_or_default(), noun, counts_rows);
        let titles = Vec::from_iter(columns.iter().map(|&(at, _)| all[at].title(at)));
        let is_numeric = columns.len() == 1 && 2 * first.values().len() > first.cells.len();
        let plural = if titles.len() > 1 { "s" } else { "" };
        let has_hours = |at: usize| all[at].values().iter().any(|&hour| hour <= 24.0);
        Self {
            title: format!("column{plural} {}", titles.join(", ")),
            times: Ok(times),
            numbers: is_numeric.then(|| Numbers::like(None, first.cells.iter())),
            ends_with_hour: matches!(columns[..], [_, .., (at, " ")] if has_hours(at)),
            joined: String::new(),
            columns,
        }
    }

    /// Reads one row, whose cells `cell` gives by their column.
    pub fn push<C: AsRef<str>>(&mut self, line: u64, cell: impl Fn(usize) -> C) {
        let Ok(times) = &mut self.times else { return };
        let first = cell(self.columns[0].0);
        let mut text = first.as_ref();
        if self.columns.len() > 1 {
            without_midnight(text).clone_into(&mut self.joined);
            for &(at, joint) in &self.columns[1..] {
                self.joined.extend([joint, cell(at).as_ref()]);
            }
            if self.ends_with_hour {
                self.joined += ":00";
            }
            text = &self.joined;
        }
        let pushed = match self.numbers.as_mut().map(|numbers| numbers.read(text, line)) {
            Some(Some(number)) => times.push_number(number, line),
            Some(None) if text.is_empty() => Err(error_at(line, "the time is missing; give it")),
            Some(None) => {
                Err(error_at(line, format!("{} is not a time; correct it", quoted(text))))
            }
            None => times.push_text(text, line),
        };
        if let Err(error) = pushed {
            self.times = Err(error);
        }
    }

    pub fn finish(self, expects_commas: bool) -> Timing {
        let marks = self.numbers.map_or(Ok(None), |numbers| numbers.finish(expects_commas));
        Timing::Column(self.title, marks.and(self.times))
    }
}
