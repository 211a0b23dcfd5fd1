//! The sentence that goes with a verdict.

use super::value::Enclosure;

pub(super) const ZERO: &str = "Every entry is zero, so H x^m is zero for every x.";
pub(super) const ODD_ORDER: &str =
    "The order is odd and the tensor is not zero, so H x^m takes both signs.";

pub(super) fn witness(value: Enclosure, unit: f64) -> String {
    let centre = format!("{:.3e}", value.centre * unit).replace("e0", "");
    let radius = value.radius * unit;
    format!(
        "A unit vector x has H x^m = {centre}, which is negative beyond its rounding bound of {radius:.1e}."
    )
}

pub(super) fn cholesky(definite: bool) -> String {
    let claim = if definite {
        "is positive"
    } else {
        "is at least the lower bound"
    };
    format!(
        "A Cholesky factorisation of the shifted unfolding, with its rounding allowed for, proves \
         that every Z-eigenvalue {claim}."
    )
}

pub(super) fn spectrum(count: usize, definite: bool) -> String {
    let claim = match definite {
        true => "positive beyond its estimated error",
        false => "zero to within its estimated error",
    };
    format!(
        "Homotopy continuation found all {count} complex Z-eigenpairs, by a numerical test, and the \
         smallest real eigenvalue is {claim}."
    )
}

/// `bound` says where the lower bound comes from.
pub(super) fn undecided(bound: &str) -> String {
    format!(
        "No vector tried has H x^m negative beyond rounding, and no bound rules that out. {bound}"
    )
}
