//! Numbers for people: no more digits than a value has.

use crate::Found;
use crate::Start;

/// Digits of a headline, and of an entry in a list.
pub(crate) const FULL: usize = 10;
pub(crate) const BRIEF: usize = 7;

/// `value` to `digits` significant digits, in plain form where that is short.
pub(crate) fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits.max(1) - 1);
    match scientific
        .split_once('e')
        .and_then(|(_, exponent)| exponent.parse::<i32>().ok())
    {
        _ if value == 0.0 => "0".into(),
        Some(exponent) if (-3..digits.min(7) as i32).contains(&exponent) => {
            format!("{value:.*}", (digits as i32 - 1 - exponent) as usize)
        }
        _ => scientific,
    }
}

/// Up to `most` digits, and none that `uncertainty` could change by more than one.
pub(crate) fn measured(value: f64, uncertainty: f64, most: usize) -> String {
    let known = value.abs().log10().floor() - uncertainty.log10().ceil() + 1.0;
    significant(
        value,
        if uncertainty > 0.0 {
            known.clamp(1.0, most as f64) as usize
        } else {
            most
        },
    )
}

/// A headline value. A zero says how near to zero it is known to be.
pub(crate) fn eigenvalue(value: f64, uncertainty: f64) -> String {
    if value == 0.0 && uncertainty > 0.0 {
        format!("0 ± {uncertainty:.0e}")
    } else {
        measured(value, uncertainty, FULL)
    }
}

/// Labels for neighbouring eigenvalues, with more digits where two would look alike.
pub(crate) fn labels(found: &[Found]) -> Vec<String> {
    let with = |digits| {
        found
            .iter()
            .map(|f| measured(f.eigenvalue, f.uncertainty, digits))
            .collect::<Vec<_>>()
    };
    let brief = with(BRIEF);
    if brief.windows(2).any(|pair| pair[0] == pair[1]) {
        with(FULL + 1)
    } else {
        brief
    }
}

pub(crate) fn small(value: f64) -> String {
    if value == 0.0 {
        "0".into()
    } else {
        format!("{value:.0e}")
    }
}

pub(crate) fn residual(start: &Start) -> String {
    if start.at_rounding_level {
        "at rounding level".into()
    } else {
        small(start.residual)
    }
}

pub(crate) fn duration(seconds: f64) -> String {
    match seconds {
        ..0.9995e-3 => format!("{:.0} µs", seconds * 1e6),
        ..0.9995 => format!(
            "{} ms",
            significant(seconds * 1e3, if seconds < 0.0995 { 2 } else { 3 })
        ),
        ..99.5 => format!("{} s", significant(seconds, 3)),
        _ => format!("{seconds:.0} s"),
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
        assert_eq!(significant(9.999_999_99, 4), "10.00");
    }
}
