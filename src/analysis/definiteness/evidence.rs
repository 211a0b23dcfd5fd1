//! The sentence that goes with a verdict.

use super::matrix::MAX_ROWS;
use super::spectrum::Spectrum;
use super::value::{Enclosure, Scaled};
use crate::analysis::scale::shifted;

pub(super) const ZERO: &str = "Every entry is zero, so H x^m is zero for every x.";
pub(super) const ODD_ORDER: &str =
    "The order is odd and the tensor is not zero, so H x^m takes both signs.";

pub(super) fn witness(tensor: &Scaled, value: Enclosure) -> String {
    let [centre, radius] = [value.centre, value.radius].map(|x| shifted(x, tensor.exponent));
    let centre = format!("{centre:.3e}").replace("e0", "");
    format!(
        "A unit vector x has H x^m = {centre}, which is negative beyond its rounding bound \
         of {radius:.1e}."
    )
}

pub(super) fn cholesky(tensor: &Scaled, definite: bool) -> String {
    let claim = match definite {
        true => "is positive",
        false => "is at least the lower bound",
    };
    format!(
        "A Cholesky factorisation of the shifted {}, with its rounding allowed for, proves that \
         every Z-eigenvalue {claim}.",
        matrix_name(tensor)
    )
}

pub(super) fn spectrum(count: usize, definite: bool) -> String {
    let claim = match definite {
        true => "positive beyond its estimated error",
        false => "zero to within its estimated error",
    };
    format!(
        "Homotopy continuation found all {count} complex Z-eigenpairs, and the smallest real \
         eigenvalue is {claim}."
    )
}

pub(super) fn undecided(tensor: &Scaled, factored: bool, spectrum: &Spectrum) -> String {
    let matrix = match factored {
        true => "gives no lower bound at rounding level".to_owned(),
        false => format!("has more than the {MAX_ROWS} rows that are factorised"),
    };
    let spectrum = match spectrum {
        Spectrum::TooLarge => "the whole spectrum would take too long".to_owned(),
        Spectrum::Incomplete { regular, expected } => {
            format!("the spectrum is incomplete, with {regular} regular eigenpairs of {expected}")
        }
        Spectrum::Complete { .. } => "the smallest eigenvalue is too uncertain".to_owned(),
    };
    format!(
        "No vector tried has H x^m negative beyond rounding, the {} {matrix}, and {spectrum}.",
        matrix_name(tensor)
    )
}

fn matrix_name(tensor: &Scaled) -> &'static str {
    match tensor.is_hankel {
        true => "associated Hankel matrix",
        false => "square unfolding",
    }
}
