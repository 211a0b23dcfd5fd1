//! Undoing the jumps that a way of writing times puts into equal steps.

use std::ops::Range;

use chrono::{Datelike, Days, Months, NaiveDate, Weekday};

use super::calendar::DAY;

const HOUR: f64 = 3600.0;
/// Neither summer time nor winter time lasts longer anywhere.
const LONGEST_SEASON: f64 = 245.0 * DAY;

/// Adds a day wherever times of day pass midnight, in either direction.
pub(super) fn past_midnight(mut times: Vec<f64>) -> Vec<f64> {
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

/// Puts local `times`, in seconds after the start of `day`, on the clock of the first row. Returns
/// the first row after a change of clocks, if there is one. Clocks change by an hour, early in the
/// morning, and change back within the year.
pub(super) fn without_summer_time(times: &mut [f64], day: NaiveDate) -> Option<usize> {
    let step = |row: usize| times[row] - times[row - 1];
    let mut first_steps = Vec::from_iter((1..times.len().min(100)).map(step));
    first_steps.sort_by(f64::total_cmp);
    let usual = *first_steps.get(first_steps.len() / 2).filter(|usual| usual.abs() < DAY)?;
    let is_due = |&(row, _): &(usize, f64)| {
        let (early, late) = (times[row].min(times[row - 1]), times[row].max(times[row - 1]));
        let midnight = (late / DAY).floor() * DAY;
        let date = day.checked_add_days(Days::new((midnight / DAY) as u64));
        date.is_some_and(may_change_clocks)
            && early < midnight + 3.0 * HOUR
            && late >= midnight + HOUR
    };
    let jumps = (1..times.len()).map(|row| (row, step(row) - usual));
    let (changes, others): (Vec<_>, Vec<_>) =
        jumps.filter(|jump| jump.1.abs() == HOUR).partition(is_due);
    // Where other hours are absent too, only an hour that comes twice is evidence.
    if !others.is_empty() && changes.iter().all(|(_, jump)| jump * usual > 0.0) {
        return None;
    }
    let end = |pair: &[(usize, f64)]| pair.get(1).map_or(times.len(), |back| back.0);
    let seasons = Vec::from_iter(changes.chunks(2).map(|pair| (pair[0].0..end(pair), pair[0].1)));
    let is_undone = changes.chunks_exact(2).all(|pair| pair[0].1 == -pair[1].1);
    let is_brief =
        |rows: &Range<usize>| (times[rows.end - 1] - times[rows.start]).abs() < LONGEST_SEASON;
    if !is_undone || !seasons.iter().all(|(rows, _)| is_brief(rows)) {
        return None;
    }
    for (rows, shift) in seasons {
        times[rows].iter_mut().for_each(|time| *time -= shift);
    }
    Some(changes.first()?.0)
}

/// The Sundays on which Europe, North America, Australia or New Zealand change their clocks.
fn may_change_clocks(date: NaiveDate) -> bool {
    let is_week = matches!((date.month(), date.day()), (3, 8..=14 | 25..) | (4 | 10 | 11, ..=7) | (9, 24..) | (10, 25..));
    is_week && date.weekday() == Weekday::Sun
}

/// Whether numbers such as 0945 and 1000, or 1950.12 and 1951.01, carry over as dates and clocks do:
/// at a power of ten, with the last two fifths before it left out.
pub(super) fn carries(numbers: &[f64]) -> bool {
    let steps = numbers.windows(2).map(|pair| (pair[1] - pair[0]).abs());
    let step = steps.filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min);
    let least = 10_f64.powf((2.5 * step).log10().ceil());
    [least, 10.0 * least].into_iter().any(|base| {
        let places = || numbers.iter().map(|number| (number + step / 100.0) / base);
        let is_new = |(before, place): &(f64, f64)| before.floor() != place.floor();
        let starts = Vec::from_iter(places().zip(places().skip(1)).filter(is_new));
        // One or two long gaps count only if they end exactly where a month or an hour begins.
        let is_exact = |(_, place): &(f64, f64)| place.fract() * base < 1.5 * step;
        let is_clear = starts.len() > 2 || numbers.len() >= 24 && starts.iter().all(is_exact);
        let span = (numbers[numbers.len() - 1] - numbers[0]).abs() / base;
        let is_dense = 2.0 * span <= numbers.len() as f64;
        !starts.is_empty() && is_clear && is_dense && places().all(|place| place.fract() < 0.6)
    })
}

/// Years of two digits are read as 1970 to 2069. Where they run on from 69 to 70, or back, this
/// moves those before 70 into the last century.
pub(super) fn across_1970(days: &mut [(usize, NaiveDate)]) {
    let wraps = |pair: &[(usize, NaiveDate)]| (pair[1].1.year() - pair[0].1.year()).abs() > 90;
    let Some(at) = days.windows(2).position(wraps) else { return };
    let (before, after) = days.split_at_mut(at + 1);
    for (_, day) in if before[at].1 > after[0].1 { before } else { after } {
        *day = day.checked_sub_months(Months::new(1200)).unwrap_or(*day);
    }
}
