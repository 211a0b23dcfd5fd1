//! A measured series with its times.
//!
//! `times` collects a column of times, `calendar` reads the dates in it, `shifts` undoes the jumps of
//! clocks and calendars, `grid` finds its equal steps, `reading` chooses among its possible meanings,
//! and `axis` converts between samples and times.

mod axis;
mod calendar;
mod grid;
mod reading;
mod shifts;
#[cfg(test)]
mod tests;
mod times;

pub(crate) use grid::rises_and_falls;
pub use times::Times;

use self::axis::{Axis, Scale, number_text};
use self::grid::{Grid, shortest_decimal};
use crate::{Change, Error, Notice, Result, memory};

/// A series on equally spaced times, which may have gaps.
///
/// ```
/// use acsa::{Record, Times};
///
/// let times = Times::parse(["2024-02-27", "2024-02-28", "2024-03-01", "2024-03-02"])?;
/// let record = Record::timed(vec![4.0, 5.0, 7.0, 8.0], None, times)?;
/// assert_eq!((record.dt, record.unit.as_deref()), (1.0, Some("d")));
/// assert!(record.values[2].is_nan());
/// assert_eq!(record.label(2), "2024-02-29");
/// assert_eq!(record.stretch(Some("2024-03"), None)?.values, [7.0, 8.0]);
/// # Ok::<(), acsa::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Record {
    /// One value for each step, earliest first. NaN is a gap.
    pub values: Vec<f64>,
    /// As many imaginary parts, if the series is complex. A gap is NaN in both parts.
    pub imag: Option<Vec<f64>>,
    /// The time between samples. [`set_dt`](Self::set_dt) changes it.
    pub dt: f64,
    /// The unit of `dt`, such as `s`, `h`, `d` or `year`, if it is known.
    pub unit: Option<String>,
    /// The series that was read, such as `column 2 "level"`, if a file has others or names it.
    pub column: Option<String>,
    /// The choices that were made, and warnings about the data.
    pub notices: Vec<Notice>,
    /// `None` if time is counted in rows.
    axis: Option<Axis>,
    /// The number of samples that `stretch` has cut from the start.
    skipped: usize,
    /// The earliest time as it was written.
    first_text: Option<String>,
}

impl Record {
    /// A record without times of its own. Sample k is at the time k·dt, and dt is 1.
    ///
    /// # Errors
    /// The two parts differ in length.
    pub fn new(mut values: Vec<f64>, mut imag: Option<Vec<f64>>) -> Result<Self> {
        if let Some(imag) = &mut imag {
            if imag.len() != values.len() {
                let (real, imag) = (values.len(), imag.len());
                let message = format!("there are {real} real parts and {imag} imaginary parts");
                return Err(Error::input(message).about("imag"));
            }
            share_gaps(&mut values, imag);
        }
        Ok(Self {
            values,
            imag,
            dt: 1.0,
            unit: None,
            column: None,
            notices: Vec::new(),
            axis: None,
            skipped: 0,
            first_text: None,
        })
    }

    /// A record with a time for each value. Absent rows become gaps, and a record that runs
    /// backwards is turned round, each with a notice.
    ///
    /// # Errors
    /// The times repeat, are out of order, are not within a quarter of a step of equal steps, or
    /// do not tell the day from the month.
    pub fn timed(values: Vec<f64>, imag: Option<Vec<f64>>, times: Times) -> Result<Self> {
        let mut record = Self::new(values, imag)?;
        let rows = record.values.len();
        if times.len() != rows {
            let message = format!("there are {rows} values and {} times", times.len());
            return Err(Error::input(message).about("time"));
        }
        if rows < 2 {
            return Ok(record);
        }
        let Some(reading) = times.read(&mut record.notices)? else {
            return Ok(record);
        };
        let grid = reading.axis.grid;
        for part in record.parts() {
            reserve(part, grid.len - rows)?;
            grid.spread(part, &reading.times);
        }
        (record.dt, record.unit) = reading.axis.step_and_unit();
        record.unit = record.unit.or_else(|| times.unit());
        record.first_text = Some(times.earliest_text(grid.is_reversed));
        record.axis = Some(reading.axis);
        Ok(record)
    }

    /// A record of `rate` samples a second, from the time 0.
    pub(crate) fn sampled(values: Vec<f64>, imag: Option<Vec<f64>>, rate: f64) -> Result<Self> {
        let dt = 1.0 / rate;
        let grid = Grid::exact(dt, values.len());
        let axis = Some(Axis { scale: Scale::Numbers, grid });
        Ok(Self { dt, unit: Some("s".into()), axis, ..Self::new(values, imag)? })
    }

    /// Forgets the times, but keeps the order and the gaps that they gave.
    pub(crate) fn count_in_rows(&mut self) {
        (self.dt, self.unit) = (1.0, None);
        (self.axis, self.first_text) = (None, None);
    }

    /// Calls one step `dt`, in a unit that only the caller knows. A record's own times still name
    /// its samples.
    pub fn set_dt(&mut self, dt: f64) {
        if dt != self.dt {
            (self.dt, self.unit) = (dt, None);
        }
    }

    /// Whether the samples are named by dates or times of day, and not by numbers.
    pub fn is_dated(&self) -> bool {
        !matches!(self.axis().scale, Scale::Numbers)
    }

    /// The time of the first sample, if the record has times.
    pub fn start(&self) -> Option<String> {
        let written = self.first_text.clone().filter(|_| self.skipped == 0);
        let computed = |axis: Axis| match axis.scale {
            Scale::Numbers => number_text(shortest_decimal(self.time(0), 1e-6 * axis.grid.step)),
            _ => self.label(0),
        };
        written.or_else(|| self.axis.map(computed))
    }

    /// Where sample `k` lies on the record's own axis, also past the end. Calendar months give the
    /// year with its fraction, and other dates the time since the first, in the unit of their step.
    /// A [`stretch`](Self::stretch) keeps the axis of the whole record.
    pub fn time(&self, k: usize) -> f64 {
        self.axis().time(self.skipped + k)
    }

    /// The time or date of sample `k`, in a form that [`stretch`](Self::stretch) accepts.
    pub fn label(&self, k: usize) -> String {
        self.axis().label(self.skipped + k)
    }

    /// The samples from one time to another, including both. A date without a time of day stands
    /// for its whole day, month or year.
    ///
    /// # Errors
    /// A time cannot be read, or no sample lies between the two.
    pub fn stretch(mut self, from: Option<&str>, to: Option<&str>) -> Result<Self> {
        let len = self.values.len();
        if len == 0 {
            return Ok(self);
        }
        let span = format!("the record runs from {} to {}", self.label(0), self.label(len - 1));
        let refuse = |key, problem: String| {
            Error::input(format!("{problem}; {span}")).about(key).advise(key, Change::Omit)
        };
        let samples = |key, text: Option<&str>| {
            let Some(text) = text else { return Ok((0, len)) };
            let (first, end) = self.axis().samples(text.trim()).map_err(|why| {
                let rows = if self.axis.is_none() { ", and time is counted in rows" } else { "" };
                let error = refuse(key, format!("{} {why}{rows}", quoted(text)));
                let remedies = self.notices.iter().flat_map(|notice| &notice.remedies);
                let of_time = remedies.filter(|remedy| remedy.parameter == "time");
                of_time.fold(error, |error, remedy| error.advise("time", remedy.change.clone()))
            })?;
            let clamp = |sample: f64| ((sample - self.skipped as f64) as usize).min(len);
            Ok((clamp(first), clamp(end)))
        };
        let (first, _) = samples("from", from)?;
        let (_, end) = samples("to", to)?;
        if first >= end {
            let key = if first == len { "from" } else { "to" };
            return Err(refuse(key, "no sample lies in the chosen stretch".into()));
        }
        for part in self.parts() {
            part.truncate(end);
            part.drain(..first);
            part.shrink_to_fit();
        }
        self.skipped += first;
        Ok(self)
    }

    fn axis(&self) -> Axis {
        let grid = Grid::exact(self.dt, self.values.len());
        self.axis.unwrap_or(Axis { scale: Scale::Numbers, grid })
    }

    fn parts(&mut self) -> impl Iterator<Item = &mut Vec<f64>> {
        [&mut self.values].into_iter().chain(&mut self.imag)
    }
}

/// Makes a gap in either part of a complex series a gap in both.
pub(crate) fn share_gaps(real: &mut [f64], imag: &mut [f64]) {
    for (real, imag) in real.iter_mut().zip(imag) {
        if real.is_nan() || imag.is_nan() {
            (*real, *imag) = (f64::NAN, f64::NAN);
        }
    }
}

/// Makes room for `more` items, or says that there is none.
fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    let fits = more == 0 || memory::fits((more * size_of::<T>()) as f64);
    if fits && items.try_reserve_exact(more).is_ok() {
        return Ok(());
    }
    Err(shortage(items.len() + more))
}

fn shortage(samples: usize) -> Error {
    Error::input(format!("memory ran out for {samples} samples; use a part of them"))
}

/// The start of a user's text, safe to print.
fn quoted(text: &str) -> String {
    format!("{:?}", text.trim().chars().take(40).collect::<String>())
}
