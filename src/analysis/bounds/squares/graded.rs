//! A sum of squares in rescaled coordinates, for a graded tensor or a graded B.
//!
//! A remainder is relative to the form's largest entries, which can dwarf the eigenvalue. So put
//! x = S y, where the diagonal S brings the diagonal entries of |H| + |σ| B near 1. If
//! (H - σB)(S y)^m - ε‖y‖^m is a sum of squares up to a remainder ρ ≤ ε, then H x^m ≥ σ B x^m
//! everywhere, and no eigenvalue is below σ.

use super::basis::Basis;
use super::form::Form;
use super::{Denominator, form_of, horizon, reserve_for, search};
use crate::Result;
use crate::lanczos::norm;
use crate::progress::Progress;
use crate::tensor::Tensor;
use crate::vector::shifted;

/// Diagonal entries that differ by this factor cost a plain sum of squares three digits.
const GRADED: f64 = 1e3;
/// No diagonal entry is scaled up from below this. Underflow loses at most 5e-324 in an entry, and
/// that stays far below the `SMALLEST_NORM` that every remainder includes.
const SMALLEST_DIAGONAL: f64 = 1e-100;

/// The diagonal entries of |H| + |`value`| B.
fn diagonal(tensor: &Tensor, scale: f64, denominator: &Denominator, value: f64) -> Vec<f64> {
    let entry = |i| (scale * tensor.diagonal(i)).abs() + value.abs() * denominator.diagonal(i);
    (0..tensor.shape().dimension).map(entry).collect()
}

/// Whether rescaling could help to prove an eigenvalue near `value`.
pub fn is_graded(tensor: &Tensor, scale: f64, denominator: &Denominator, value: f64) -> bool {
    let is_spread = |entries: &[f64]| {
        let least = entries.iter().copied().fold(f64::INFINITY, f64::min);
        entries.iter().any(|&entry| entry > GRADED * least)
    };
    let of_b = Vec::from_iter((0..tensor.shape().dimension).map(|i| denominator.diagonal(i)));
    is_spread(&of_b) || is_spread(&diagonal(tensor, scale, denominator, value))
}

/// Whether no eigenvalue of `scale` times the tensor is below `shift`. The order is even, and `x`
/// is the lowest point known.
pub fn proves(
    tensor: &Tensor,
    scale: f64,
    denominator: &Denominator,
    shift: f64,
    x: &[f64],
    budget: f64,
    progress: Progress,
) -> Result<bool> {
    let shape = tensor.shape();
    reserve_for(shape, 0)?;
    let exponent = |entry: f64| -(entry.max(SMALLEST_DIAGONAL).log2() / shape.order as f64) as i32;
    let exponents =
        Vec::from_iter(diagonal(tensor, scale, denominator, shift).into_iter().map(exponent));
    let form = Form::of_tensor(tensor, scale).minus(shift, &form_of(denominator, shape));
    let y = Vec::from_iter(x.iter().zip(&exponents).map(|(&x, &e)| shifted(x, -e)));
    // Any ε is valid. Most of what the form has to spare at x is likely to succeed.
    let margin = 0.8 * form.at(x) / norm(&y).powi(shape.order as i32);
    if !(margin.is_normal() && margin > 0.0) {
        return Ok(false);
    }
    let form = form.rescaled(&exponents).minus(margin, &Form::norm_power(shape));
    let found = search(
        &Basis::new(shape),
        &form,
        None,
        margin / 20.0,
        budget,
        horizon(shape, 0),
        progress,
    )?;
    Ok(found.residual <= margin)
}
