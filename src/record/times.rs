//! A column of times, and the reading of it that lies on equal steps.

use chrono::{Datelike, NaiveDate};

use super::axis::{Axis, Scale, month_number};
use super::calendar::{DAY, FORMATS, Stamp, days, unpack};
use super::grid::{Fault, Grid};
use super::{quoted, reserve};
use crate::{Change, Error, Notice, Result};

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
    numbers: Vec<f64>,
    /// Each date, with the first of the rows that have it. It is empty unless the times are text.
    dates: Vec<(usize, String)>,
    /// The first row's zone. The other rows are converted to it.
    zone: Option<i32>,
    /// The first and the last time as they were written.
    ends: [String; 2],
    /// Each row whose line does not follow that of the row before, with its line.
    lines: Vec<(usize, u64)>,
    noun: Option<&'static str>,
    heading: String,
    /// Whether only the order and the gaps are wanted, so that the unit may stay in doubt.
    pub(crate) counts_rows: bool,
}

/// One way to understand the times.
pub(super) struct Reading {
    pub axis: Axis,
    /// The time of each row, on the scale of the axis.
    pub times: Vec<f64>,
}

/// A row that a reading cannot place, and the error that says so.
type Refusal = (usize, Error);

impl Times {
    /// Times that are plain numbers, or dates such as 19580329.
    pub fn numbers(numbers: Vec<f64>) -> Self {
        Self { numbers, noun: Some("entry"), ..Self::default() }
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

    /// What messages call the place of a time, if it is not a line.
    pub(crate) fn set_noun(&mut self, noun: &'static str) {
        self.noun = Some(noun);
    }

    /// Whether `text` is a date, a time of day or both, in a format that is known.
    pub(crate) fn can_read(text: &str) -> bool {
        let is_date = |date| FORMATS.iter().any(|format| days(date, format).is_some());
        Stamp::split(text).is_some_and(|stamp| stamp.date.is_empty() || is_date(stamp.date))
    }

    /// How the times fail to rise in equal steps, if they do.
    pub(crate) fn irregularity(&self) -> Option<String> {
        match (self.len() > 1).then(|| self.read(&mut Vec::new()))?.map(|it| it.axis.grid) {
            Ok(grid) if grid.is_reversed => Some("run backwards".into()),
            Ok(grid) if grid.len == self.len() => None,
            Ok(grid) => Some(format!("lack {} of their {} steps", grid.len - self.len(), grid.len)),
            Err(_) => Some("are not in equal steps".into()),
        }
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
        if self.dates.last().is_none_or(|(_, date)| date != stamp.date) {
            grow(&mut self.dates)?;
            self.dates.push((row, stamp.date.into()));
        }
        let shift = stamp.zone.zip(self.zone).map_or(0, |(own, first)| first - own);
        self.push(stamp.clock.unwrap_or(0.0) + f64::from(shift), line)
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

    fn line(&self, row: usize) -> u64 {
        let (first, line) = self.lines.iter().rfind(|(first, _)| *first <= row).unwrap_or(&(0, 1));
        line + (row - first) as u64
    }

    fn place(&self, row: usize) -> String {
        format!("{} {}", self.noun.unwrap_or("line"), self.line(row))
    }

    pub(super) fn earliest_text(&self, is_reversed: bool) -> Option<String> {
        (!self.dates.is_empty()).then(|| self.ends[usize::from(is_reversed)].clone())
    }

    /// The unit in a heading such as `time (ms)`, `t/s`, `time_h` or `year`.
    pub(super) fn unit(&self) -> Option<String> {
        let known = |word: &str| {
            let word = word.to_lowercase();
            let is_it = |(unit, others): &&(&str, &str)| {
                *unit == word || others.split(' ').any(|other| other == word)
            };
            UNITS.iter().find(is_it).map(|(unit, _)| unit.to_string())
        };
        let is_break = |c: char| !c.is_alphanumeric();
        let Some((_, inside)) = self.heading.split_once(['(', '[']) else {
            // A lone letter is the name of a variable.
            let last = self.heading.trim().rsplit(is_break).next()?;
            return known(last).filter(|_| self.heading.trim().len() > 1);
        };
        let inside = inside.split([')', ']']).next()?.trim();
        let is_symbol = (1..=4).contains(&inside.chars().count())
            && inside.chars().all(char::is_alphabetic)
            && !["UTC", "GMT"].contains(&inside);
        let first = inside.split(' ').next()?;
        known(first).or_else(|| is_symbol.then(|| inside.into()))
    }

    /// The reading of two or more times that leaves the fewest gaps.
    pub(super) fn read(&self, notices: &mut Vec<Notice>) -> Result<Reading> {
        let (mut readings, mut refusals) = (Vec::new(), Vec::new());
        for candidate in self.candidates()? {
            match candidate.and_then(|(scale, times)| self.on_grid(scale, times)) {
                Ok(reading) => readings.push(reading),
                Err(refusal) => refusals.push(refusal),
            }
        }
        readings.sort_by_key(|reading| reading.axis.grid.len);
        let mut readings = readings.into_iter();
        let Some(best) = readings.next() else {
            // The reading that got furthest is the likeliest to be the one that was meant.
            let furthest = refusals.into_iter().rev().max_by_key(|(row, _)| *row);
            return Err(furthest.unwrap_or_else(|| self.unreadable(0, &self.ends[0])).1);
        };
        let grid = best.axis.grid;
        let ends = |axis: Axis| [0, axis.grid.len - 1].map(|k| axis.label(k)).join(" to ");
        let rival = readings.find(|other| ends(other.axis) != ends(best.axis));
        if let Some(Reading { axis, .. }) =
            rival.filter(|_| !self.dates.is_empty() && !self.counts_rows)
        {
            let (taken, other) = (ends(best.axis), ends(axis));
            let doubt = "the dates do not tell the day from the month";
            if axis.grid.len == grid.len && axis.step_and_unit() != best.axis.step_and_unit() {
                return Err(refuse(format!(
                    "{doubt}: they run from {taken}, or from {other}; write them as YYYY-MM-DD"
                )));
            }
            notices.push(Notice::new(format!("{doubt}; read them as {taken}, not {other}")));
        }
        if grid.is_reversed {
            notices.push(Notice::new("the latest time comes first, so the rows were reversed"));
        }
        if grid.len > self.len() {
            let (absent, len) = (grid.len - self.len(), grid.len);
            let point = |row: usize| grid.position(best.times[row]).round();
            let gap = |row: usize| (point(row) - point(row - 1)).abs() as usize - 1;
            let row = (1..self.len()).rev().max_by_key(|&row| gap(row)).unwrap_or(1);
            let place = self.place(row);
            notices.push(Notice::new(match absent {
                1 => format!("1 row is absent before {place}, and counts as a gap"),
                _ => format!(
                    "{absent} rows are absent from the {len} steps of the times, and count as \
                     gaps; the longest gap is of {}, before {place}",
                    gap(row)
                ),
            }));
        }
        Ok(best)
    }

    /// Each meaning that the first row allows, the likeliest first.
    fn candidates(&self) -> Result<Vec<std::result::Result<(Scale, Vec<f64>), Refusal>>> {
        let copy = || {
            let mut numbers = Vec::new();
            reserve(&mut numbers, self.len())?;
            numbers.extend(&self.numbers);
            Ok(numbers)
        };
        let Some((_, first_date)) = self.dates.first() else {
            if let Some(row) = self.numbers.iter().position(|number| !number.is_finite()) {
                return Err(refuse(format!("{} has no time", self.place(row))));
            }
            let mut candidates = vec![Ok((Scale::Numbers, copy()?))];
            if let Some(unpacked) =
                self.numbers.iter().map(|&it| unpack(it)).collect::<Option<Vec<_>>>()
            {
                let (days, clocks): (Vec<_>, _) = unpacked.into_iter().unzip();
                let days: Vec<_> = days.into_iter().enumerate().collect();
                // Eight digits are surely dates. Others may be a count, such as Unix time.
                if (1e7..1e8).contains(&self.numbers[0]) {
                    candidates.clear();
                }
                candidates.push(Ok(self.dated(&days, clocks, FORMATS[0])));
            }
            return Ok(candidates);
        };
        if first_date.is_empty() {
            return Ok(vec![match self.dates.get(1) {
                Some((row, date)) => Err(self.unreadable(*row, date)),
                None => Ok((Scale::Clock, past_midnight(copy()?))),
            }]);
        }
        let formats = FORMATS.into_iter().filter(|format| days(first_date, format).is_some());
        let in_format = |format| {
            let day = |(row, date): &(usize, String)| match days(date, format) {
                Some((day, _)) => Ok((*row, day)),
                None => Err(self.unreadable(*row, date)),
            };
            let days: std::result::Result<Vec<_>, _> = self.dates.iter().map(day).collect();
            let clocks = copy()?;
            Ok(days.map(|days| self.dated(&days, clocks, format)))
        };
        formats.map(in_format).collect()
    }

    /// Adds each row's day to its time of day. `days` has the first row of each day.
    fn dated(
        &self,
        days: &[(usize, NaiveDate)],
        mut times: Vec<f64>,
        format: &'static str,
    ) -> (Scale, Vec<f64>) {
        if days.len() == times.len() && are_months(days) {
            times.iter_mut().zip(days).for_each(|(time, (_, day))| *time = month_number(*day));
            return (Scale::Months { format }, times);
        }
        // Days are equal steps, also where summer time shortens one.
        let first = times[0];
        let is_same_hour = |time: &f64| [0.0, 3600.0].contains(&(time - first).abs());
        if self.zone.is_some() && days.len() == times.len() && times.iter().all(is_same_hour) {
            times.fill(first);
        }
        let origin = days[0].1.min(days[days.len() - 1].1);
        let mut end = times.len();
        for &(row, day) in days.iter().rev() {
            let midnight = (day - origin).num_days() as f64 * DAY;
            times[row..end].iter_mut().for_each(|time| *time += midnight);
            end = row;
        }
        (Scale::Dates { day: origin, zone: self.zone, format }, times)
    }

    fn on_grid(&self, scale: Scale, times: Vec<f64>) -> std::result::Result<Reading, Refusal> {
        let grid = Grid::find(&times).map_err(|(row, fault)| {
            let place = self.place(row);
            let problem = match fault {
                Fault::Repeated => {
                    format!("{place} repeats the time before it; keep one row for each time")
                }
                Fault::OutOfOrder => {
                    format!("the time in {place} is out of order; correct it or sort the rows")
                }
                Fault::Stray(steps) => format!(
                    "the time in {place} is {steps:.0} steps from the one before, which would \
                     leave the record nearly all gaps; correct or remove the stray time"
                ),
                Fault::Uneven(steps) => format!(
                    "the times are uneven: {place} is {steps:.1} steps from the time \
                     before; resample the series at equal steps"
                ),
                Fault::Drifting => format!(
                    "the times are uneven: by {place} they have drifted a quarter of a step; \
                     resample the series at equal steps"
                ),
            };
            (row, refuse(problem))
        })?;
        Ok(Reading { axis: Axis { scale, grid }, times })
    }

    fn unreadable(&self, row: usize, text: &str) -> Refusal {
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

fn refuse(problem: String) -> Error {
    Error::input(problem).about("time").advise("time", Change::to("none"))
}

/// Makes room for one more item.
fn grow<T>(items: &mut Vec<T>) -> Result<()> {
    if items.len() < items.capacity() { Ok(()) } else { reserve(items, items.len().max(1024)) }
}

/// Whether the days keep their place in the month, as its first, middle or last working day does.
/// Steps of exactly 28 or 30 days drift through the month, and are not months.
fn are_months(days: &[(usize, NaiveDate)]) -> bool {
    let in_month = || days.iter().map(|(_, day)| day.day());
    let spread = in_month().max().unwrap_or(0) - in_month().min().unwrap_or(0);
    let steps = || days.windows(2).map(|pair| (pair[1].1 - pair[0].1).num_days().abs());
    let is_regular = steps().min() == steps().max();
    let is_long = 2 * steps().filter(|&step| step >= 25).count() >= days.len();
    is_long && (spread == 0 || spread <= 7 && !is_regular)
}

/// Adds a day wherever times of day pass midnight, in either direction.
fn past_midnight(mut times: Vec<f64>) -> Vec<f64> {
    if times.iter().all(|&time| time <= DAY) {
        for row in 1..times.len() {
            let days = (times[row - 1] - times[row]) / DAY;
            times[row] += DAY * (days + 0.5).floor();
        }
        let earliest = times.iter().copied().fold(0.0, f64::min);
        times.iter_mut().for_each(|time| *time -= DAY * (earliest / DAY).floor());
    }
    times
}
