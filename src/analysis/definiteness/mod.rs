//! Whether a tensor is positive semidefinite, and how that is known.
//!
//! Any vector bounds the smallest Z-eigenvalue from above. A matrix with the same form, or a
//! complete spectrum, bounds it from below. The verdict is read from the two bounds.

mod cholesky;
mod evidence;
mod fourier;
mod matrix;
mod spectrum;
#[cfg(test)]
mod tests;
mod twofold;
mod value;
mod witness;

use serde::Serialize;

use self::matrix::Associated;
use self::spectrum::Spectrum;
use self::value::Scaled;
use self::witness::Lowest;
use super::progress::{Progress, proceed};
use super::scale::{hankel_norm, norm, shifted};
use crate::tensor::Tensor;
use crate::vector::largest_magnitude;
use crate::{Error, Result};

/// A bound at the rounding level of a matrix grows on its way to the tensor, by up to n^(m/2-1).
/// Past this share of the Frobenius norm it no longer counts as zero.
const ROUNDING_LEVEL: f64 = 1e-9;

/// The sign of H x^m over all x other than 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// Always positive.
    Definite,
    /// Never below the lower bound, which is zero to within rounding. The tensor may be definite.
    Semidefinite,
    /// Negative for some x.
    NotSemidefinite,
    /// No negative value was found, and none was ruled out.
    Undecided,
}

/// A verdict on a tensor, with an interval for its smallest Z-eigenvalue.
///
/// The interval allows for rounding in the computation, and for half an ulp in each entry.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Definiteness {
    /// What the bounds show.
    pub verdict: Verdict,
    /// Finite, and at most the smallest Z-eigenvalue.
    pub lower_bound: f64,
    /// Finite, and at least the smallest Z-eigenvalue.
    pub upper_bound: f64,
    /// One sentence on how the verdict is known, or on what was tried.
    pub evidence: String,
    /// With [`Verdict::NotSemidefinite`], a unit x whose H x^m is negative beyond rounding.
    /// It is absent only at an odd order, for entries so tiny that rounding hides their size.
    pub witness: Option<Vec<f64>>,
}

/// A verdict and a lower bound, for the scaled tensor.
struct Finding {
    verdict: Verdict,
    lower_bound: f64,
    evidence: String,
}

/// Judges `tensor`. The `candidates` are vectors whose H x^m may be low; none is taken on trust.
///
/// `progress` counts afresh in each stage, and cancels by returning false.
pub(crate) fn assess(
    tensor: &Tensor,
    candidates: &[&[f64]],
    progress: Progress,
) -> Result<Definiteness> {
    let dimension = tensor.shape().dimension;
    if let Some(misfit) = candidates.iter().find(|x| x.len() != dimension) {
        let length = misfit.len();
        return Err(Error::input(format!(
            "a candidate vector has {length} entries; it must have n = {dimension}"
        )));
    }
    if largest_magnitude(tensor.values()) == 0.0 {
        return Ok(Definiteness {
            verdict: Verdict::Semidefinite,
            lower_bound: 0.0,
            upper_bound: 0.0,
            evidence: evidence::ZERO.to_owned(),
            witness: None,
        });
    }
    proceed(progress, 0, candidates.len().max(1))?;
    let scaled = Scaled::new(tensor)?;
    let mut lowest = Lowest::new(&scaled)?;
    for (done, candidate) in candidates.iter().enumerate() {
        proceed(progress, done, candidates.len())?;
        lowest.offer(candidate)?;
    }
    lowest.try_simple_vectors(progress)?;
    let finding = match scaled.shape.order % 2 {
        0 => judge_even_order(&scaled, &mut lowest, progress)?,
        _ => refuted(&scaled, &lowest, -scaled.norm_bound()),
    };

    let lower_bound = unscaled(finding.lower_bound, scaled.exponent, f64::next_down);
    let upper_bound = unscaled(lowest.upper_bound(), scaled.exponent, f64::next_up);
    if !(lower_bound.is_finite() && upper_bound.is_finite()) {
        return Err(Error::input(
            "the bounds are beyond the range of double precision; scale the tensor down",
        ));
    }
    Ok(Definiteness {
        verdict: finding.verdict,
        lower_bound,
        upper_bound,
        evidence: finding.evidence,
        witness: lowest.is_negative().then_some(lowest.x),
    })
}

/// Tries the proofs first, and the spectrum only if they leave the sign open.
fn judge_even_order(tensor: &Scaled, lowest: &mut Lowest, progress: Progress) -> Result<Finding> {
    let matrix = Associated::new(tensor);
    let proved = match &matrix {
        Some(matrix) => matrix.lower_bound(progress)?,
        None => None,
    };
    let bound = proved
        .map_or(f64::MIN, |floor| floor.bound)
        .max(-tensor.norm_bound());
    let by_cholesky = |definite| evidence::cholesky(tensor, definite);
    if lowest.is_negative() {
        return Ok(refuted(tensor, lowest, bound));
    }
    if bound > 0.0 {
        return Ok(upheld(bound, by_cholesky));
    }
    let spectrum = spectrum::examine(tensor, lowest, progress)?;
    if lowest.is_negative() {
        return Ok(refuted(tensor, lowest, bound));
    }
    let is_settled = proved.is_some_and(|floor| floor.semidefinite) && is_rounding(tensor, bound);
    Ok(match spectrum {
        Spectrum::Complete { count, lower_bound }
            if lower_bound > 0.0 || (!is_settled && is_rounding(tensor, lower_bound)) =>
        {
            upheld(lower_bound, |definite| evidence::spectrum(count, definite))
        }
        _ if is_settled => upheld(bound, by_cholesky),
        _ => Finding {
            verdict: Verdict::Undecided,
            lower_bound: bound,
            evidence: evidence::undecided(tensor, matrix.is_some(), &spectrum),
        },
    })
}

fn refuted(tensor: &Scaled, lowest: &Lowest, lower_bound: f64) -> Finding {
    Finding {
        verdict: Verdict::NotSemidefinite,
        lower_bound,
        evidence: match lowest.is_negative() {
            true => evidence::witness(tensor, lowest.value),
            false => evidence::ODD_ORDER.to_owned(),
        },
    }
}

/// For a lower bound that is positive or at rounding level.
fn upheld(lower_bound: f64, evidence: impl Fn(bool) -> String) -> Finding {
    Finding {
        verdict: match lower_bound > 0.0 {
            true => Verdict::Definite,
            false => Verdict::Semidefinite,
        },
        lower_bound,
        evidence: evidence(lower_bound > 0.0),
    }
}

/// Only for a tensor small enough to have been factorised or solved.
fn is_rounding(tensor: &Scaled, lower_bound: f64) -> bool {
    let size = match tensor.is_hankel {
        true => hankel_norm(tensor.shape, &tensor.values),
        false => norm(&tensor.values),
    };
    lower_bound >= -ROUNDING_LEVEL * size
}

/// `bound` · 2^`exponent`, moved `outward` if it had to be rounded.
fn unscaled(bound: f64, exponent: i32, outward: fn(f64) -> f64) -> f64 {
    let result = shifted(bound, exponent);
    match shifted(result, -exponent) == bound || result.is_infinite() {
        true => result,
        false => outward(result),
    }
}
