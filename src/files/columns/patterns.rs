//! What the pattern of some values says about them.

use crate::record::rises_and_falls;
use crate::{Change, Notice};

/// Whether the values rise in equal steps, as an index or a rounded time does.
pub fn is_evenly_spaced(values: &[f64]) -> bool {
    let [first, .., last] = values else {
        return false;
    };
    let step = (last - first) / (values.len() - 1) as f64;
    let is_step = |pair: &[f64]| (pair[1] - pair[0] - step).abs() <= 0.05 * step;
    step > 0.0 && values.windows(2).all(is_step)
}

/// Whether the values run up or down in steps of which most are equal, as times do even where rows
/// are absent. They must also get somewhere, unlike months, which start again each year.
pub fn is_mostly_even(values: &[f64]) -> bool {
    let [first, _, _, _, .., last] = values else {
        return false;
    };
    let mut steps: Vec<_> = values.windows(2).map(|pair| pair[1] - pair[0]).collect();
    let most = 0.75 * steps.len() as f64;
    let median = *steps.select_nth_unstable_by(values.len() / 2, f64::total_cmp).1;
    let equal = steps.iter().filter(|&step| (step / median - 1.0).abs() <= 0.05).count();
    equal as f64 >= most && (last - first) / median >= most
}

/// Whether the values run one way, but for a few that may be mistakes.
pub fn is_mostly_ordered(values: &[f64]) -> bool {
    let (against, along) = steps_each_way(values);
    along > 0 && 10 * against <= values.len() + 5
}

/// The number of steps against the values' main direction, and the number along it.
pub fn steps_each_way(values: &[f64]) -> (usize, usize) {
    let (rises, falls) = rises_and_falls(values);
    (rises.min(falls), rises.max(falls))
}

/// Whether the values are dates such as 19580329.
pub fn are_packed_dates(values: &[f64]) -> bool {
    let is_date = |&value: &f64| {
        (1e7..3e7).contains(&value)
            && value.fract() == 0.0
            && (1.0..=31.0).contains(&(value % 100.0))
            && (100.0..1300.0).contains(&(value % 1e4))
    };
    values.len() > 1 && values.iter().all(is_date)
}

/// Whether the values run one way. Whole numbers may also start again, as months do, but no more
/// often than quarters.
pub fn runs_like_a_calendar(values: &[f64]) -> bool {
    let (turns, _) = steps_each_way(values);
    turns == 0 || values.iter().all(|value| value.fract() == 0.0) && 4 * turns <= values.len() + 2
}

/// A notice if the smallest or largest value looks like a code for missing data.
pub fn likely_missing_code(values: &[f64]) -> Option<Notice> {
    let extremes = [f64::min, f64::max].map(|pick| values.iter().copied().reduce(pick));
    let mut codes = extremes.into_iter().flatten().filter(|&v| is_common_code(v));
    codes.find_map(|code| {
        let others = || values.iter().copied().filter(|&value| value != code);
        let (low, high) = (others().reduce(f64::min)?, others().reduce(f64::max)?);
        let count = values.len() - others().count();
        let stands_apart = (low - code).max(code - high) > high - low;
        let first = values.iter().position(|&value| value == code)? + 1;
        (count > 1 || stands_apart).then(|| {
            let message = format!(
                "read {code:?} as a number, though it often marks missing data; it stands in \
                 {count} of the entries, first in entry {first}"
            );
            Notice::new(message).advise("missing", Change::To(format!("{code:?}")))
        })
    })
}

fn is_common_code(value: f64) -> bool {
    const NETCDF_FILL: f64 = 9.969_21e36;
    let size = value.abs();
    let all_nines = size.to_string().bytes().all(|byte| b"9.".contains(&byte));
    all_nines && (value <= -99.0 || value > 99.0)
        || [-999.25, -32768.0, 1e20, -1e30].contains(&value)
        || (size / NETCDF_FILL - 1.0).abs() < 1e-5
}

/// A notice if the last value looks like a spreadsheet's total.
pub fn total_notice(values: &[f64]) -> Option<Notice> {
    let (&last, rest) = values.split_last()?;
    let is_sum = (rest.iter().sum::<f64>() - last).abs() < 1e-9 * last.abs();
    (is_sum && rest.len() > 3).then(|| {
        Notice::new(format!(
            "the last value, {last:?}, is the sum of the others; remove it if it is a total"
        ))
    })
}
