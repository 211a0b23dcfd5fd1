//! The sentences that go with a verdict.

use super::precision::Precision;
use crate::analysis::bounds::{Enclosure, Evidence};

pub(super) const ZERO: &str = "Every entry is zero, so H x^m is zero for every x.";
pub(super) const ODD_ORDER: &str =
    "The order is odd and the tensor is not zero, so H x^m takes both signs.";

/// `within` is the precision of the input, if that could account for the witness.
pub(super) fn witness(value: Enclosure, unit: f64, within: Option<Precision>) -> String {
    let centre = format!("{:.3e}", value.centre * unit).replace("e0", "");
    let radius = value.radius * unit;
    let caveat = within.map_or(String::new(), |precision| {
        format!(
            " That is true of the stored numbers, but it is within the input's own precision: \
             {precision} could cause it, so the tensor that you meant may be semidefinite."
        )
    });
    format!(
        "A unit vector x has H x^m = {centre}, which is negative beyond its rounding bound of {radius:.1e}.{caveat}"
    )
}

pub(super) fn nonnegative(source: Evidence, definite: bool) -> String {
    let claim = match definite {
        true => "is positive",
        false => "is at least the lower bound",
    };
    let reason = match source {
        Evidence::Cholesky => "H x^m is a quadratic form in products of the coordinates, and its matrix has a Cholesky factor.".into(),
        Evidence::Squares { level: 0 } => "H x^m is a sum of squares, up to a remainder that is allowed for.".into(),
        Evidence::Squares { level } => {
            format!("H x^m times ‖x‖^{} is a sum of squares, up to a remainder that is allowed for.", 2 * level)
        }
        other => other.to_string(),
    };
    format!("{reason} This proves that every Z-eigenvalue {claim}.")
}

/// `source` is where the lower bound comes from.
pub(super) fn undecided(source: Evidence) -> String {
    format!(
        "No vector that was tried has H x^m negative beyond rounding. No eigenvalue is below the \
         lower bound, but that bound is negative. {source}"
    )
}
