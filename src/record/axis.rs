//! From the number of a sample to its time or date, and back.

use chrono::{Datelike, FixedOffset, NaiveDate, TimeDelta};

use super::calendar::{DAY, FORMATS, Stamp, days, unpack};
use super::grid::{Grid, shortest_decimal};

/// A time this close to a sample, in steps, names it. Labels are rounded by half as much at most.
const TOLERANCE: f64 = 0.01;

/// What the numbers of a grid stand for.
#[derive(Clone, Copy, Debug)]
pub(super) enum Scale {
    Numbers,
    /// Seconds after midnight.
    Clock,
    /// Seconds after the start of `day`, in `zone`. The file writes its dates in `format`.
    Dates {
        day: NaiveDate,
        zone: Option<i32>,
        format: &'static str,
    },
    /// Calendar months since the year 0.
    Months {
        format: &'static str,
    },
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Axis {
    pub scale: Scale,
    pub grid: Grid,
}

pub(super) fn month_number(day: NaiveDate) -> f64 {
    f64::from(day.year()) * 12.0 + f64::from(day.month0())
}

impl Axis {
    /// The step in the unit that suits it. Plain numbers have no unit of their own.
    pub fn step_and_unit(self) -> (f64, Option<String>) {
        let step = self.grid.step;
        let (size, unit) = match self.scale {
            Scale::Numbers => return (step, None),
            Scale::Months { .. } => (12.0, "year"),
            _ if step < 59.0 => (1.0, "s"),
            _ if step < 59.0 * 60.0 => (60.0, "min"),
            _ if step < 23.5 * 3600.0 => (3600.0, "h"),
            _ => (DAY, "d"),
        };
        (step / size, Some(unit.into()))
    }

    pub fn time(self, k: usize) -> f64 {
        let time = self.grid.origin + k as f64 * self.grid.step;
        match self.scale {
            Scale::Numbers => time,
            Scale::Months { .. } => time / 12.0,
            _ => k as f64 * self.step_and_unit().0,
        }
    }

    pub fn label(self, k: usize) -> String {
        let Grid { origin, step, .. } = self.grid;
        let time = origin + k as f64 * step;
        let resolution = || {
            let divides = |size: f64, x: f64| (x / size - (x / size).round()).abs() < 1e-6;
            let suits = |&size: &f64| {
                size <= TOLERANCE * step
                    || size <= step && divides(size, origin) && divides(size, step)
            };
            let decimals = (0..9).map(|digits| 0.1_f64.powi(digits));
            [DAY, 60.0].into_iter().chain(decimals).find(suits).unwrap_or(1e-9)
        };
        match self.scale {
            // Whole digits are kept, so that a label can be found in the file.
            Scale::Numbers => {
                number_text(shortest_decimal(time, (TOLERANCE / 2.0 * step).min(0.5)))
            }
            Scale::Months { .. } => {
                let month = time.round() as i64;
                format!("{:04}-{:02}", month.div_euclid(12), month.rem_euclid(12) + 1)
            }
            Scale::Clock => clock_text(time, resolution().min(60.0)),
            Scale::Dates { day, zone, .. } => {
                let resolution = resolution();
                let whole_days = ((time + resolution / 2.0) / DAY).floor();
                let later = TimeDelta::try_days(whole_days as i64);
                let date = later.and_then(|later| day.checked_add_signed(later));
                let date = date.unwrap_or(NaiveDate::MAX);
                if resolution == DAY {
                    return date.to_string();
                }
                let zone = zone.and_then(FixedOffset::east_opt).map(|zone| zone.to_string());
                let clock = clock_text(time - whole_days * DAY, resolution);
                format!("{date} {clock}{}", zone.unwrap_or_default())
            }
        }
    }

    /// The first sample at or after the time that `text` names, and the first one after it. The
    /// error says why the text names no time.
    pub fn samples(self, text: &str) -> Result<(f64, f64), &'static str> {
        let slack = TOLERANCE + self.grid.jitter;
        let from = |time: f64| (self.grid.position(time) - slack).ceil();
        let at = |time: f64| (from(time), (self.grid.position(time) + slack).floor() + 1.0);
        let stamp = Stamp::split(text);
        match self.scale {
            Scale::Numbers => number(text).map(at).ok_or("is not a number"),
            Scale::Clock => {
                let clock = stamp.filter(|stamp| stamp.date.is_empty()).and_then(|it| it.clock);
                let clock = clock.ok_or("is not a time of day")?;
                let is_next_day = at(clock).1 <= 0.0 && from(clock + DAY) < self.grid.len as f64;
                Ok(at(if is_next_day { clock + DAY } else { clock }))
            }
            Scale::Months { format } => {
                let (first, end) = named_days(&stamp.ok_or(NO_DATE)?.date, format)?;
                let last = end.pred_opt().unwrap_or(first);
                Ok((from(month_number(first)), at(month_number(last)).1))
            }
            Scale::Dates { day, zone, format } => {
                let seconds = |date: NaiveDate| (date - day).num_days() as f64 * DAY;
                if let Some((date, clock)) = number(text).filter(|&it| it > 1e9).and_then(unpack) {
                    return Ok(at(seconds(date) + clock));
                }
                let stamp = stamp.ok_or(NO_DATE)?;
                let (first, end) = match &*stamp.date {
                    "" if stamp.clock.is_some() => (day, day),
                    date => named_days(date, format)?,
                };
                let shift = stamp.zone.zip(zone).map_or(0, |(given, own)| own - given);
                Ok(match stamp.clock {
                    // Daily samples keep their time of day when summer time begins.
                    Some(clock) if self.grid.step % DAY == 0.0 => at(seconds(first) + clock),
                    Some(clock) => at(seconds(first) + clock + f64::from(shift)),
                    None => (from(seconds(first)), from(seconds(end))),
                })
            }
        }
    }
}

const NO_DATE: &str = "is not a date";

/// What `text` means in the record's `own` format, or else in the only format that reads it.
fn named_days(text: &str, own: &str) -> Result<(NaiveDate, NaiveDate), &'static str> {
    let mut readings = FORMATS.iter().filter_map(|format| days(text, format));
    let first = readings.next().ok_or(NO_DATE)?;
    let only = readings.all(|other| other == first).then_some(first);
    days(text, own).or(only).ok_or("does not tell the day from the month, as YYYY-MM-DD would")
}

pub(super) fn number_text(number: f64) -> String {
    let is_plain = number == 0.0 || (1e-4..1e16).contains(&number.abs());
    if is_plain { number.to_string() } else { format!("{number:e}") }
}

/// A number or a fraction.
fn number(text: &str) -> Option<f64> {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let part = |text: &str| text.trim().replace('−', "-").parse::<f64>().ok();
    Some(part(top)? / part(bottom)?).filter(|number| number.is_finite())
}

/// Hours and minutes, and as much of the seconds as `resolution` asks for.
fn clock_text(seconds: f64, resolution: f64) -> String {
    let minutes = ((seconds + resolution / 2.0) / 60.0).floor();
    let text = format!("{:02}:{:02}", (minutes / 60.0).floor(), minutes % 60.0);
    if resolution == 60.0 {
        return text;
    }
    let decimals = -resolution.log10().round() as usize;
    let width = if decimals == 0 { 2 } else { 3 + decimals };
    format!("{text}:{:0width$.decimals$}", (seconds - 60.0 * minutes).max(0.0))
}
