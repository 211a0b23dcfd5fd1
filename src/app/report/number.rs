//! Numbers as people read them, with no more digits than are known.

use crate::Start;
use crate::app::settings::real_text;

/// Digits of a headline, and of an entry in a list.
pub(crate) const FULL: usize = 10;
pub(crate) const BRIEF: usize = 7;

/// The direction in which a bound is rounded, so that it stays a bound.
#[derive(Clone, Copy)]
pub(crate) enum Rounding {
    Down,
    Up,
}

/// `value` to `digits` significant digits, with an exponent only where it is long without.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let digits = digits.max(1);
    match exponent(value, digits) {
        _ if value == 0.0 => "0".into(),
        Some(exponent) if (-3..digits.min(7) as i32).contains(&exponent) => {
            format!("{value:.*}", (digits as i32 - 1 - exponent) as usize)
        }
        _ => format!("{value:.*e}", digits - 1),
    }
}

/// The decimal exponent of `value`, once it is rounded to so many digits.
fn exponent(value: f64, digits: usize) -> Option<i32> {
    let scientific = format!("{value:.*e}", digits - 1);
    scientific.split_once('e')?.1.parse().ok()
}

/// An estimate, with up to `most` digits. `uncertainty` is at most one unit of the last digit.
pub(crate) fn measured(value: f64, uncertainty: f64, most: usize) -> String {
    let known = value.abs().log10().floor() - uncertainty.log10().ceil() + 1.0;
    match uncertainty > 0.0 {
        true => significant(value, known.clamp(1.0, most as f64) as usize),
        false => significant(value, most),
    }
}

/// An estimate for a headline. A zero also says how close to zero it is known to be.
pub(crate) fn eigenvalue(value: f64, uncertainty: f64) -> String {
    if value == 0.0 && uncertainty > 0.0 {
        format!("0 ± {}", radius(uncertainty))
    } else {
        measured(value, uncertainty, FULL)
    }
}

/// `value` with up to `most` digits, such that all of `[low, high]` lies within one unit of the
/// last digit. If no digit is that certain, or the sign is not, a ± covers the interval.
pub(crate) fn enclosed(value: f64, [low, high]: [f64; 2], most: usize) -> String {
    if low <= 0.0 && 0.0 <= high {
        return eigenvalue(0.0, high.max(-low));
    }
    let value = value.max(low).min(high);
    // The factor allows for the rounding of this arithmetic.
    let error = |shown: f64| 1.001 * (shown - low).max(high - shown);
    let is_certain = |&digits: &usize| {
        let unit = exponent(value, digits).map(|first| f64::from(first + 1 - digits as i32));
        unit.is_some_and(|unit| error(round(value, digits)) < 10_f64.powf(unit))
    };
    let middle = round(low.midpoint(high), 2);
    match (1..=most).rev().find(is_certain) {
        Some(digits) => significant(value, digits),
        None => format!("{} ± {}", significant(middle, 2), radius(error(middle))),
    }
}

/// A fitted value and its standard error, in the concise form: "1.234(56)" is 1.234 ± 0.056.
/// An error beyond the seventh digit is left out, and an infinite one is marked with a ?. A value
/// that is lost in a large error is only a ?, and in a tiny one it is 0 ± that error.
pub(crate) fn with_error(value: f64, error: f64) -> String {
    let Some((last, first)) = exponent(error, 2).zip(exponent(value.abs().max(error), BRIEF))
    else {
        return significant(value, 3) + "?";
    };
    if error == 0.0 || first - last >= BRIEF as i32 - 1 {
        return significant(value, BRIEF);
    }
    let (power, suffix) = match first {
        -5..6 if last <= 1 => (0, String::new()),
        _ => (first, format!("e{first}")),
    };
    if error > value.abs() && last > 1 {
        return "?".into();
    } else if error > 10.0 * value.abs() && !suffix.is_empty() {
        return format!("0±{}", radius(error));
    }
    let (decimals, unit) = (power + 1 - last, 10_f64.powf(power.into()));
    let digits = error / unit * 10_f64.powi(decimals);
    format!("{:.*}({digits:.0}){suffix}", decimals as usize, value / unit)
}

/// The number after a ±, rounded up.
pub(crate) fn radius(radius: f64) -> String {
    bound(radius, if radius < 1.0 { 1 } else { 3 }, Rounding::Up)
}

/// A lower or an upper bound to so many digits, rounded outwards.
pub(crate) fn bound(value: f64, digits: usize, rounding: Rounding) -> String {
    let rounded = directed(value, digits, rounding);
    rounded.map_or_else(|| real_text(value), |end| significant(end, digits))
}

/// "[low, high]", rounded outwards, with the digits that tell its ends apart.
pub(crate) fn interval(low: f64, high: f64) -> String {
    let rounded = |digits| {
        let (lower, upper) =
            (directed(low, digits, Rounding::Down)?, directed(high, digits, Rounding::Up)?);
        let is_tight = low == high || upper - lower <= 2.0 * (high - low);
        is_tight.then(|| [lower, upper].map(|end| significant(end, digits)))
    };
    let [lower, upper] =
        (BRIEF..=15).find_map(rounded).unwrap_or_else(|| [low, high].map(real_text));
    format!("[{lower}, {upper}]")
}

pub(crate) fn round(value: f64, digits: usize) -> f64 {
    significant(value, digits).parse().unwrap_or(value)
}

/// `value` rounded down or up to so many digits. `None` at the ends of the range of floats.
fn directed(value: f64, digits: usize, rounding: Rounding) -> Option<f64> {
    let direction = match rounding {
        Rounding::Down => -1.0,
        Rounding::Up => 1.0,
    };
    let unit = 10_f64.powf(value.abs().log10().floor() + 1.0 - digits as f64);
    let nearest = round(value, digits);
    [nearest, round(nearest + direction * unit, digits)]
        .into_iter()
        .find(|&end| direction * end >= direction * value)
}

/// Short labels for the values of an axis. Each is off by under 1% of the gap to its neighbours.
pub(crate) fn round_labels(values: &[f64]) -> Vec<String> {
    let label = |(index, &value): (usize, &f64)| {
        let around = &values[index.saturating_sub(1)..values.len().min(index + 2)];
        let gaps = around.iter().map(|other| (other - value).abs());
        let gap = gaps.filter(|&gap| gap > 0.0).reduce(f64::min).unwrap_or(0.0);
        let is_round = value.fract() == 0.0 || round(value, BRIEF) == value;
        let mut brief = (3..=15).map(|digits| round(value, digits));
        let near = brief.find(|near| (near - value).abs() <= gap / 100.0);
        real_text(near.filter(|_| !is_round).unwrap_or(value))
    };
    values.iter().enumerate().map(label).collect()
}

/// A share from 0 to 1. It shows as 0% or 100% only if it is exactly that.
pub(crate) fn percent(share: f64) -> String {
    match share {
        0.0 | 1.0 | 0.0051..0.995 => format!("{:.0}%", 100.0 * share),
        ..0.5 => "<1%".into(),
        _ => ">99%".into(),
    }
}

pub(crate) fn small(value: f64) -> String {
    if value == 0.0 { "0".into() } else { format!("{value:.0e}") }
}

pub(crate) fn residual(start: &Start) -> String {
    if start.at_rounding_level { "at rounding level".into() } else { small(start.residual) }
}

pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..0.9995e-3 => format!("{:.0} µs", seconds * 1e6),
        ..0.9995 => {
            format!("{} ms", significant(seconds * 1e3, if seconds < 0.0995 { 2 } else { 3 }))
        }
        ..99.5 => format!("{} s", significant(seconds, 3)),
        _ => format!("{seconds:.0} s"),
    }
}

/// An estimated time, with one significant digit.
pub(crate) fn rough_duration(seconds: f64) -> String {
    match seconds {
        ..100.0 => format!("{} s", round(seconds.max(0.1), 1)),
        _ => format!("{} min", round(seconds / 60.0, 1)),
    }
}

/// "1 start", "2 starts".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn shows_only_the_digits_that_are_known() {
        assert_eq!(measured(-8.846_334_727_4, 1e-14, BRIEF), "-8.846335");
        assert_eq!(measured(-8.846_334_727_4, 3e-4, FULL), "-8.846");
        assert_eq!(eigenvalue(-4.000_31e-12, 3e-15), "-4.00e-12");
        assert_eq!(eigenvalue(1.020_500_244_8e13, 0.0), "1.020500245e13");
        assert_eq!(eigenvalue(0.0, 2.8e-16), "0 ± 3e-16");
        assert_eq!(eigenvalue(0.0, 3.2e-16), "0 ± 4e-16");
        assert_eq!(significant(9.999_999_99, 4), "10.00");
    }

    #[test]
    fn a_proved_value_has_only_the_digits_that_its_interval_fixes() {
        for (value, interval, expected) in [
            (9.0, [9.0, 9.000_000_08], "9.0000000"),
            (9.225_909_7, [9.225_909_6, 9.230_522_8], "9.23"),
            (0.0, [-8.2e-12, 3e-13], "0 ± 9e-12"),
            (0.0, [-8.13e-12, -8.08e-12], "-8.1e-12"),
            (2.6e-14, [1e-17, 2.8e-14], "1.4e-14 ± 2e-14"),
            (0.999_999_999_99, [0.999_999_999_5, 1.0], "1.000000000"),
            (0.0, [0.0, 0.0], "0"),
        ] {
            assert_eq!(enclosed(value, interval, FULL), expected);
        }
    }

    #[test]
    fn a_standard_error_has_two_digits_and_ends_where_its_value_does() {
        for (value, error, expected) in [
            (0.954_981, 0.097_04, "0.955(97)"),
            (-1234.6, 25.2, "-1235(25)"),
            (1234.6, 252.0, "1.23(25)e3"),
            (1.204e-7, 9.97e-9, "1.20(10)e-7"),
            (0.002, 0.31, "0.00(31)"),
            (3e11, 5.9e14, "?"),
            (-4e-17, 1.9e-15, "0±2e-15"),
            (0.25, 1e-12, "0.2500000"),
            (7.0, f64::INFINITY, "7.00?"),
        ] {
            assert_eq!(with_error(value, error), expected);
        }
    }

    #[test]
    fn an_interval_is_rounded_outwards_and_its_ends_differ() {
        assert_eq!(interval(-2.000_000_04, 3.141_592_01), "[-2.000001, 3.141593]");
        assert_eq!(interval(9.999_999_96, 20.0), "[9.999999, 20.00000]");
        assert_eq!(interval(1.000_000_001_23, 1.000_000_004_56), "[1.000000001, 1.000000005]");
        assert_eq!(interval(1.0, 1.0 + f64::EPSILON), "[1, 1.0000000000000002]");
        assert_eq!(interval(0.0, 0.0), "[0, 0]");
    }

    #[test]
    fn swept_values_are_brief_and_distinct() {
        assert_eq!(round_labels(&[1e-4, 2.899_821_400_1e-4, 0.5]), ["1e-4", "2.9e-4", "0.5"]);
        assert_eq!(
            round_labels(&[1145.66, 1_145.661_234_567, 31623.0]),
            ["1145.66", "1145.66123", "31623"]
        );
    }
}
