//! A column of times, as it is collected from a file.

use std::ops::Range;

use super::axis::number_text;
use super::calendar::{FORMATS, Stamp, days, is_zone_name};
use super::{quoted, reserve, shortage};
use crate::{Change, Error, Result};

/// Each unit, and the other words for it in a heading.
const UNITS: [(&str, &str); 11] = [
    ("fs", "femtoseconds"),
    ("ps", "picoseconds"),
    ("ns", "nanoseconds"),
    ("µs", "us μs usec microseconds"),
    ("ms", "msec millis milliseconds"),
    ("s", "sec secs second seconds"),
    ("min", "mins minute minutes"),
    ("h", "hr hrs hour hours"),
    ("d", "day days jd mjd"),
    ("month", "months"),
    ("year", "yr yrs years"),
];

/// The time of each value of a [`Record`](crate::Record): numbers, dates or times of day.
#[derive(Clone, Debug, Default)]
pub struct Times {
    /// Each row's number, or its time of day in seconds.
    pub(super) numbers: Vec<f64>,
    /// The first row of each date, and where that date begins in `date_text`. It is empty unless
    /// the times are text.
    pub(super) dates: Vec<(usize, usize)>,
    date_text: String,
    /// The first row's zone. The other rows are converted to it.
    pub(super) zone: Option<i32>,
    /// The first and the last time as they were written.
    pub(super) ends: [String; 2],
    /// Each row whose line does not follow that of the row before, with its line.
    lines: Vec<(usize, u64)>,
    /// What messages call the place of a time, such as a line.
    noun: &'static str,
    heading: String,
    /// Whether only the order and the gaps are wanted, so that the unit may stay in doubt.
    pub(super) counts_rows: bool,
}

/// A row that a reading cannot place, and the error that says so.
pub(super) type Refusal = (usize, Error);

impl Times {
    /// Times that are plain numbers, or dates such as 19580329.
    pub fn numbers(numbers: Vec<f64>) -> Self {
        Self { numbers, noun: "entry", ..Self::default() }
    }

    /// Dates, times of day or both, all in one format.
    ///
    /// # Errors
    /// A time of day cannot be read. Dates are read by [`Record::timed`](crate::Record::timed).
    pub fn parse(texts: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Self> {
        let mut times = Self::numbers(Vec::new());
        (1..).zip(texts).try_for_each(|(entry, text)| times.push_text(text.as_ref(), entry))?;
        Ok(times)
    }

    /// Names the column. A heading such as `time (ms)` or `year` gives numbers their unit.
    pub fn set_heading(&mut self, heading: &str) {
        self.heading = heading.into();
    }

    /// An empty column, for a reader to push each row's time to.
    pub(crate) fn of_file(heading: String, noun: &'static str, counts_rows: bool) -> Self {
        Self { heading, noun, counts_rows, ..Self::default() }
    }

    /// Whether `text` is a date, a time of day or both, in a format that is known.
    pub(crate) fn can_read(text: &str) -> bool {
        let is_date = |date: &str| FORMATS.iter().any(|format| days(date, format).is_some());
        Stamp::split(text).is_some_and(|stamp| stamp.date.is_empty() || is_date(&stamp.date))
    }

    pub(crate) fn push_number(&mut self, number: f64, line: u64) -> Result<()> {
        match self.dates.is_empty() {
            true => self.push(number, line),
            false => self.push_text(&number.to_string(), line),
        }
    }

    pub(crate) fn push_text(&mut self, text: &str, line: u64) -> Result<()> {
        let row = self.len();
        let stamp = Stamp::split(text).filter(|_| row == 0 || !self.dates.is_empty());
        let Some(stamp) = stamp.filter(|_| !text.is_empty()) else {
            self.push(f64::NAN, line)?;
            return Err(self.unreadable(row, text).1);
        };
        if row == 0 {
            (self.zone, self.ends[0]) = (stamp.zone, text.into());
        }
        text.clone_into(&mut self.ends[1]);
        if self.dates.last().is_none_or(|&(_, at)| self.date_text[at..] != *stamp.date) {
            grow(&mut self.dates)?;
            self.date_text.try_reserve(stamp.date.len()).map_err(|_| shortage(row))?;
            self.dates.push((row, self.date_text.len()));
            self.date_text.push_str(&stamp.date);
        }
        let shift = stamp.zone.zip(self.zone).map_or(0, |(own, first)| first - own);
        let is_short = text.len() <= "000:00".len() && self.has_minutes_first();
        let clock = stamp.clock.unwrap_or(0.0) / if is_short { 60.0 } else { 1.0 };
        self.push(clock + f64::from(shift), line)
    }

    /// Whether the heading says that `01:30` is a minute and a half.
    pub(super) fn has_minutes_first(&self) -> bool {
        let heading = self.heading.to_lowercase();
        (heading.contains("m:s") || heading.contains("min:s")) && !heading.contains("h:m")
    }

    fn push(&mut self, number: f64, line: u64) -> Result<()> {
        if line != self.line(self.len()) {
            grow(&mut self.lines)?;
            self.lines.push((self.len(), line));
        }
        grow(&mut self.numbers)?;
        self.numbers.push(number);
        Ok(())
    }

    pub(crate) fn len(&self) -> usize {
        self.numbers.len()
    }

    /// Each date as it was written, with the first of its rows.
    pub(super) fn written_dates(&self) -> impl Iterator<Item = (usize, &str)> {
        let ends = self.dates.iter().skip(1).map(|&(_, at)| at).chain([self.date_text.len()]);
        self.dates.iter().zip(ends).map(|(&(row, at), end)| (row, &self.date_text[at..end]))
    }

    fn line(&self, row: usize) -> u64 {
        let (first, line) = self.lines.iter().rfind(|(first, _)| *first <= row).unwrap_or(&(0, 1));
        line + (row - first) as u64
    }

    /// These rows as a range of lines, if the times come from lines.
    pub(super) fn lines_of(&self, rows: Range<usize>) -> Option<String> {
        let [first, last] = [rows.start, rows.end - 1].map(|row| self.line(row));
        (self.noun == "line").then(|| format!("{first}..{last}"))
    }

    pub(super) fn place(&self, row: usize) -> String {
        format!("{} {}", self.noun, self.line(row))
    }

    pub(super) fn earliest_text(&self, is_reversed: bool) -> String {
        match self.dates.is_empty() {
            true => number_text(self.numbers[if is_reversed { self.len() - 1 } else { 0 }]),
            false => self.ends[usize::from(is_reversed)].clone(),
        }
    }

    /// The unit in the heading, or else that in which the numbers are a Unix time of our day.
    pub(super) fn unit(&self) -> Option<String> {
        let epochs = [("s", 1.0), ("ms", 1e3), ("µs", 1e6), ("ns", 1e9)];
        let is_now = |(_, size): &(_, f64)| {
            self.numbers.first().is_some_and(|first| (6e8..2.5e9).contains(&(first / size)))
        };
        let of_epoch = || epochs.into_iter().find(is_now).map(|(unit, _)| unit.into());
        unit_in(&self.heading).or_else(of_epoch)
    }

    /// Whether a heading such as `Zeit (s)` or `t_ms` has a unit of time.
    pub(crate) fn has_unit(heading: &str) -> bool {
        unit_in(heading).is_some_and(|found| UNITS.iter().any(|(unit, _)| *unit == found))
    }

    pub(super) fn unreadable(&self, row: usize, text: &str) -> Refusal {
        let (place, text) = (self.place(row), quoted(text));
        let problem = match row {
            0 => {
                format!("{place}: {text} is not a date or a time; write it as YYYY-MM-DD hh:mm:ss")
            }
            _ => format!("{place}: {text} is not a time like those before it; correct it"),
        };
        (row, refuse(problem))
    }
}

/// The unit in a heading such as `time (ms)`, `t/s`, `time_h` or `year`.
fn unit_in(heading: &str) -> Option<String> {
    let known = |word: &str| {
        let word = word.to_lowercase();
        let is_it = |(unit, others): &&(&str, &str)| {
            *unit == word || others.split(' ').any(|other| other == word)
        };
        UNITS.iter().find(is_it).map(|(unit, _)| unit.to_string())
    };
    let is_break = |c: char| !c.is_alphanumeric();
    let Some((_, inside)) = heading.split_once(['(', '[', '（']) else {
        // A lone letter is the name of a variable.
        let last = heading.trim().rsplit(is_break).next()?;
        return known(last).filter(|_| heading.trim().len() > 1);
    };
    let inside = inside.split([')', ']', '）']).next()?.trim();
    let is_symbol = (1..=4).contains(&inside.chars().count())
        && inside.chars().all(char::is_alphabetic)
        && !is_zone_name(inside);
    known(inside.split([' ', '.']).next()?).or_else(|| is_symbol.then(|| inside.into()))
}

pub(super) fn refuse(problem: String) -> Error {
    let problem = problem + " (without times, gaps and disorder go unnoticed)";
    Error::input(problem).about("time").advise("time", Change::to("none"))
}

/// Makes room for one more item.
pub(super) fn grow<T>(items: &mut Vec<T>) -> Result<()> {
    if items.len() < items.capacity() { Ok(()) } else { reserve(items, items.len().max(1024)) }
}
