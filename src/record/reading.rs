//! Choosing the meaning of a column of times: the one that lies on equal steps with the fewest gaps.

use chrono::{Datelike, NaiveDate};

use super::axis::{Axis, Scale, month_number, number_text};
use super::calendar::{DAY, FORMATS, days, unpack};
use super::grid::{Fault, Grid, shortest_decimal};
use super::reserve;
use super::shifts::{across_1970, carries, past_midnight, without_summer_time};
use super::times::{Refusal, Times, grow, refuse};
use crate::{Change, Error, Notice, Result};

/// One way to understand the times.
pub(super) struct Reading {
    pub axis: Axis,
    /// The time of each row, on the scale of the axis.
    pub times: Vec<f64>,
    /// The first row after the clocks were changed for summer time or back.
    clock_change: Option<usize>,
}

/// A scale, and each row's time on it.
type Candidate = std::result::Result<(Scale, Vec<f64>), Refusal>;

impl Times {
    /// How the times fail to rise in equal steps, if they do.
    pub(crate) fn irregularity(&self) -> Option<String> {
        let reading = (self.len() > 1).then(|| self.read(&mut Vec::new()))?.transpose()?;
        match reading.map(|reading| reading.axis.grid) {
            Ok(grid) if grid.is_reversed => Some("run backwards".into()),
            Ok(grid) if grid.len == self.len() => None,
            Ok(grid) => Some(format!("lack {} of their {} steps", grid.len - self.len(), grid.len)),
            Err(_) => Some("are not in equal steps".into()),
        }
    }

    /// The reading of two or more times that leaves the fewest gaps. `None` if they only look like
    /// numbers, so that rows must be counted.
    pub(super) fn read(&self, notices: &mut Vec<Notice>) -> Result<Option<Reading>> {
        let (mut readings, mut refusals) = (Vec::new(), Vec::new());
        for candidate in self.candidates()? {
            match candidate.and_then(|(scale, times)| self.on_grid(scale, times)) {
                Ok(reading) => readings.push(reading),
                Err(refusal) => refusals.push(refusal),
            }
        }
        readings.sort_by_key(|reading| reading.axis.grid.len);
        let is_sound = |Reading { axis, .. }: &Reading| {
            !matches!(axis.scale, Scale::Numbers) || axis.grid.len == self.len()
        };
        if !readings.first().is_some_and(is_sound)
            && self.dates.is_empty()
            && carries(&self.numbers)
        {
            notices.push(Notice::new(
                "counted time in rows, since the times jump as dates or clocks do when they are \
                 written as numbers; write them as YYYY-MM-DD hh:mm to use them",
            ));
            return Ok(None);
        }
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
        self.add_notices(&best, notices);
        Ok(Some(best))
    }

    /// Says how a reading departs from the times as they were written.
    fn add_notices(&self, best: &Reading, notices: &mut Vec<Notice>) {
        let grid = best.axis.grid;
        if let Some(row) = best.clock_change {
            notices.push(Notice::new(format!(
                "took the jump of an hour before {} for a change to or from summer time, and kept \
                 to the clock of the first row",
                self.place(row)
            )));
        }
        if matches!(best.axis.scale, Scale::Clock)
            && self.ends[0] == "00:00"
            && !self.has_minutes_first()
        {
            notices.push(Notice::new(
                "read the times as hours and minutes; if they are minutes and seconds, put mm:ss in \
                 their heading",
            ));
        }
        if grid.is_rounded {
            notices.push(Notice::new(format!(
                "took the times as equal steps of {}, which their few digits make uneven",
                number_text(grid.step)
            )));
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
    }

    /// Each meaning that the first row allows, the likeliest first.
    fn candidates(&self) -> Result<Vec<Candidate>> {
        let copy = || {
            let mut numbers = Vec::new();
            reserve(&mut numbers, self.len())?;
            numbers.extend(&self.numbers);
            Ok(numbers)
        };
        let Some((_, first_date)) = self.written_dates().next() else {
            if let Some(row) = self.numbers.iter().position(|number| !number.is_finite()) {
                return Err(refuse(format!("{} has no time", self.place(row))));
            }
            let mut candidates = vec![Ok((Scale::Numbers, copy()?))];
            if self.numbers.iter().all(|&number| unpack(number).is_some()) {
                let mut clocks = copy()?;
                let mut days: Vec<(usize, NaiveDate)> = Vec::new();
                for (row, (day, clock)) in
                    self.numbers.iter().copied().filter_map(unpack).enumerate()
                {
                    clocks[row] = clock;
                    if days.last().is_none_or(|last| last.1 != day) {
                        grow(&mut days)?;
                        days.push((row, day));
                    }
                }
                // Eight digits are surely dates. Others may be a count, such as Unix time.
                if (1e7..1e8).contains(&self.numbers[0]) {
                    candidates.clear();
                }
                candidates.push(Ok(self.dated(&days, clocks, FORMATS[0])));
            }
            return Ok(candidates);
        };
        if first_date.is_empty() {
            return Ok(vec![match self.written_dates().nth(1) {
                Some((row, date)) => Err(self.unreadable(row, date)),
                None => Ok((Scale::Clock, past_midnight(copy()?))),
            }]);
        }
        let formats = FORMATS.into_iter().filter(|format| days(first_date, format).is_some());
        let in_format = |format| {
            let mut found = Vec::new();
            reserve(&mut found, self.dates.len())?;
            for (row, date) in self.written_dates() {
                match days(date, format) {
                    Some((day, _)) => found.push((row, day)),
                    None => return Ok(Err(self.unreadable(row, date))),
                }
            }
            if format.contains("%y") {
                across_1970(&mut found);
            }
            Ok(Ok(self.dated(&found, copy()?, format)))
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

    fn on_grid(&self, scale: Scale, mut times: Vec<f64>) -> std::result::Result<Reading, Refusal> {
        let clock_change = match scale {
            Scale::Dates { day, zone: None, .. } => without_summer_time(&mut times, day),
            _ => None,
        };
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
                Fault::Drifting(step) => format!(
                    "the times are uneven: by {place} they have drifted a quarter of a step from \
                     equal steps of {}; resample the series, or give that step as dt",
                    number_text(shortest_decimal(step, 1e-6 * step))
                ),
            };
            (row, self.with_good_lines(refuse(problem), &times, row))
        })?;
        Ok(Reading { axis: Axis { scale, grid }, times, clock_change })
    }

    /// Advises the longer part of a file, before or after a bad `row`, whose times lie on a grid.
    fn with_good_lines(&self, error: Error, times: &[f64], row: usize) -> Error {
        let parts = [row + 1..times.len(), row..times.len(), 0..row].into_iter();
        // A small part is worth having only if it is the first of several runs.
        let least = if times[row] == times[0] { 8 } else { (times.len() / 10).max(8) };
        let good =
            parts.filter(|rows| rows.len() >= least && Grid::find(&times[rows.clone()]).is_ok());
        match good.max_by_key(|rows| rows.len()).and_then(|rows| self.lines_of(rows)) {
            Some(lines) => error
                .without_remedies(&["time"])
                .advise("lines", Change::To(lines))
                .advise("time", Change::to("none")),
            None => error,
        }
    }
}

/// Whether the days keep their place in the month, as its first, middle or last working day does.
/// Steps of exactly 28 or 30 days drift through the month, and are not months.
fn are_months(days: &[(usize, NaiveDate)]) -> bool {
    let steps = || days.windows(2).map(|pair| (pair[1].1 - pair[0].1).num_days().abs());
    if 2 * steps().filter(|&step| step >= 25).count() < days.len() {
        return false;
    }
    let in_month = || days.iter().map(|(_, day)| day.day());
    let spread = in_month().max().unwrap_or(0) - in_month().min().unwrap_or(0);
    spread == 0 || spread <= 7 && steps().min() != steps().max()
}
