//! How precisely a tensor's entries were given, as far as their digits show.

use std::fmt;

/// The entries that are looked at.
const SAMPLE: usize = 1000;
/// Numbers with fewer digits are taken to be meant exactly.
const FEWEST_DIGITS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Precision {
    /// Exact, or computed in double precision.
    Double,
    Single,
    Digits(usize),
}

impl Precision {
    /// Goes by the median length of the entries' shortest decimal forms.
    pub fn of(values: &[f64]) -> Self {
        let nonzero = values.iter().copied().filter(|&value| value != 0.0);
        let sample = Vec::from_iter(nonzero.take(SAMPLE));
        let digits = |value: &f64| {
            let text = format!("{value:e}");
            text.chars().take_while(|&letter| letter != 'e').filter(char::is_ascii_digit).count()
        };
        let mut lengths = Vec::from_iter(sample.iter().map(digits));
        lengths.sort_unstable();
        let is_single = sample.iter().all(|&value| f64::from(value as f32) == value);
        match lengths.get(lengths.len() / 2) {
            Some(8..) if is_single => Self::Single,
            Some(&length @ FEWEST_DIGITS..=15) => Self::Digits(length),
            _ => Self::Double,
        }
    }

    /// The relative error that an entry may have.
    pub fn relative_error(self) -> f64 {
        match self {
            // A formula's value is usually off by a few ulps.
            Self::Double => 16.0 * f64::EPSILON,
            Self::Single => f64::from(f32::EPSILON) / 2.0,
            Self::Digits(digits) => 5.0 * 0.1_f64.powi(digits as i32),
        }
    }
}

impl fmt::Display for Precision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Double => f.write_str("errors of a few ulps in the entries"),
            Self::Single => f.write_str("rounding the entries to single precision"),
            Self::Digits(digits) => write!(f, "rounding the entries to {digits} digits"),
        }
    }
}
