//! A sum of squares in the user's units, for others to check.

use serde::Serialize;

use super::interval::Bounds;
use super::squares::{self, Attempt, Decomposition, MAX_LEVEL, MAX_MONOMIALS};
use crate::progress::Progress;
use crate::rounding::SMALLEST_NORM;
use crate::solver::{Objective, Target};
use crate::tensor::Problem;
use crate::{Change, Error, Result};

/// A level above 0 is tried only if it usually takes less than this, which is 20 s.
const HIGHER_LEVEL_BUDGET: f64 = 2e10;
/// A certificate is exact if its bound is this close to the shift, relatively,
const RELATIVE_ACCURACY: f64 = 1e-8;
/// or as a share of the largest possible eigenvalue.
const NORMWISE_ACCURACY: f64 = 1e-12;

/// States that `sign`·(H x^m - `shift`·B x^m)·‖x‖^(2·`level`) is the sum of the squares of some
/// polynomials, up to a small remainder. No eigenvalue then lies much beyond the shift.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Certificate {
    /// The eigenvalue, or 0 to show that the tensor is semidefinite.
    pub shift: f64,
    /// 1 for the smallest eigenvalue, and -1 for the largest.
    pub sign: i32,
    /// The power of ‖x‖² by which the form is multiplied.
    pub level: usize,
    /// Each monomial as its indices, from 0: `[0, 2]` is x₀x₂.
    pub monomials: Vec<Vec<usize>>,
    /// Each polynomial as one coefficient for each monomial.
    pub squares: Vec<Vec<f64>>,
    /// At every unit x, the two sides differ by at most this.
    pub remainder: f64,
    #[serde(skip)]
    exact: bool,
}

impl Certificate {
    /// Whether the remainder is negligible: it moves the bound by less than 10⁻⁸ of the shift, or
    /// by rounding alone. Otherwise the certificate is true, but shows only a weaker bound.
    pub fn is_exact(&self) -> bool {
        self.exact
    }
}

/// Refuses a problem that has no certificate, or too large a one.
pub(crate) fn check_certifiable(problem: &Problem) -> Result<()> {
    let (order, dimension) = (problem.order(), problem.dimension());
    if order % 2 == 1 {
        return Err(Error::input(format!("a certificate needs an even order, not m = {order}"))
            .about("order"));
    }
    match squares::size(problem.shape(), 0) {
        Some(_) => Ok(()),
        None => Err(Error::input(format!(
            "a certificate for m = {order} and n = {dimension} would need more than {MAX_MONOMIALS} monomials, which is the limit"
        ))
        .about("dimension")
        .advise("dimension", Change::Lower)),
    }
}

/// The certificate of the lowest level that is exact, or else the one with the least remainder.
pub(crate) fn find_certificate(
    problem: &Problem,
    target: Target,
    shift: f64,
    progress: Progress,
) -> Result<Certificate> {
    check_certifiable(problem)?;
    let objective = Objective::new(problem, target, false)?;
    let shape = problem.shape();
    let bounds =
        Bounds::new(problem, &objective, HIGHER_LEVEL_BUDGET, progress)?.ok_or_else(|| {
            Error::input("B is too large, or too close to singular, for a certificate")
                .about("b_tensor")
        })?;
    let scaled = shift / objective.unit;
    if !(scaled * scaled).is_finite() {
        return Err(Error::input(format!("the shift must be near the eigenvalues, not {shift:e}"))
            .about("shift"));
    }
    let accuracy = RELATIVE_ACCURACY * scaled.abs()
        + NORMWISE_ACCURACY * bounds.largest_size()
        + 2.0 * SMALLEST_NORM * bounds.denominator.amplification();
    let is_exact = |sum: &Decomposition| scaled - sum.lower <= accuracy;
    let at_level = |level| {
        let attempt = Attempt {
            shift: scaled,
            eigenvector: None,
            level,
            goal: bounds.goal.width_at(scaled),
            budget: f64::INFINITY,
            horizon: None,
        };
        attempt.run(&problem.tensor, objective.scale, &bounds.denominator, progress)
    };
    let mut level = 0;
    let mut best = at_level(0)?;
    for higher in 1..=MAX_LEVEL {
        if !is_exact(&best)
            && squares::usual_cost(shape, higher).is_some_and(|cost| cost <= HIGHER_LEVEL_BUDGET)
        {
            let sum = at_level(higher)?;
            if sum.remainder < best.remainder {
                (level, best) = (higher, sum);
            }
        }
    }
    let unit = objective.scale.abs().recip();
    let unscaled =
        |k: usize| best.squares.col_as_slice(k).iter().map(|q| q * unit.sqrt()).collect();
    Ok(Certificate {
        shift,
        sign: target.sign() as i32,
        level,
        monomials: best.monomials.iter().map(|monomial| monomial.indices().to_vec()).collect(),
        // The largest squares come first.
        squares: (0..best.squares.ncols()).rev().map(unscaled).collect(),
        remainder: (best.remainder * unit).next_up(),
        exact: is_exact(&best),
    })
}
