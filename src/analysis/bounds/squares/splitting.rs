//! The search for a sum of squares, by Douglas-Rachford splitting. No proof depends on this file.
//!
//! Let z(x) hold the basis, each monomial times the root of its multiplicity. A form is a sum of
//! squares if it equals zᵀG z for a positive semidefinite G. Such G lie in a cone and in an affine
//! space, and it is easy to project onto either.

use std::f64::consts::SQRT_2;

use faer::{Mat, Side};

use super::basis::Basis;
use super::form::Form;
use crate::Result;
use crate::anderson::Anderson;
use crate::progress::Progress;
use crate::vector::Vector;

/// The iterates that Anderson's acceleration combines.
pub(super) const DEPTH: usize = 10;
/// The search gives up after this many iterations in which its residual has not halved.
const PATIENCE: usize = 40;
/// A residual below this share of the form's norm is rounding error.
const ATTAINABLE: f64 = 2e-15;

pub(super) struct Outcome {
    /// One column of coefficients for each square.
    pub squares: Mat<f64>,
    /// If the form is negative somewhere, this tends to a multiple of the monomials at such a point.
    pub drift: Vec<f64>,
    /// The iterations ran out while the residual was still falling.
    pub unfinished: bool,
}

/// Iterates until the form is within `goal` of a sum of squares, or at most `limit` times.
pub(super) fn decompose(
    basis: &Basis,
    form: &Form,
    goal: f64,
    limit: usize,
    progress: Progress,
) -> Result<Outcome> {
    let size = basis.monomials.len();
    let roots = Vec::from_iter(
        basis
            .monomials
            .iter()
            .map(|monomial| monomial.multiplicity().sqrt()),
    );
    // A matrix is packed as its lower triangle, weighted so that the 2-norm is the Frobenius norm.
    let packing = |i, j| if i == j { 1.0 } else { SQRT_2 };
    let weights = Vec::from_iter(
        basis
            .pairs()
            .map(|(i, j)| packing(i, j) * roots[i] * roots[j]),
    );
    // The coefficients of the form minus zᵀG z.
    let shortfall = |gram: &[f64]| {
        let mut rest = Vec::from_iter(form.coefficients.iter().map(|wanted| wanted.value));
        for ((cell, weight), &product) in gram.iter().zip(&weights).zip(&basis.products) {
            rest[product] -= weight * cell;
        }
        rest
    };
    let project_onto_affine_space = |gram: &mut Vector| {
        let rest = shortfall(gram);
        for ((cell, weight), &product) in gram.iter_mut().zip(&weights).zip(&basis.products) {
            *cell += weight * rest[product] / basis.multiplicities[product];
        }
    };

    let mut point = Vector::zeros(weights.len());
    project_onto_affine_space(&mut point);
    let goal = goal.max(ATTAINABLE * point.norm());
    let (mut matrix, mut anderson) = (Mat::zeros(size, size), Anderson::new(DEPTH));
    let mut outcome = Outcome {
        squares: Mat::zeros(size, 0),
        drift: vec![0.0; size],
        unfinished: false,
    };
    let (mut best, mut milestone, mut deadline) = (f64::INFINITY, f64::INFINITY, PATIENCE);
    for iteration in 0..limit {
        progress.report(iteration, limit.min(deadline + 1))?;
        for ((i, j), cell) in basis.pairs().zip(point.iter()) {
            matrix[(i, j)] = cell / packing(i, j);
        }
        let Ok(eigen) = matrix.self_adjoint_eigen(Side::Lower) else {
            break;
        };
        let (vectors, values) = (eigen.U(), eigen.S());
        let first = (0..size).take_while(|&k| values[k] <= 0.0).count();
        let lengths = Vec::from_iter((first..size).map(|k| values[k].sqrt()));
        let factor = Mat::from_fn(size, size - first, |i, k| {
            vectors[(i, first + k)] * lengths[k]
        });
        let (semidefinite, mut cone) = (&factor * factor.transpose(), Vector::zeros(point.len()));
        for ((i, j), cell) in basis.pairs().zip(cone.iter_mut()) {
            *cell = packing(i, j) * semidefinite[(i, j)];
        }

        outcome.drift = (0..size).map(|i| vectors[(i, 0)] / roots[i]).collect();
        let residual = basis.norm(shortfall(&cone).into_iter());
        if residual < best {
            best = residual;
            outcome.squares = Mat::from_fn(size, size - first, |i, k| roots[i] * factor[(i, k)]);
        }
        if residual <= milestone / 2.0 {
            (milestone, deadline) = (residual, iteration + PATIENCE);
        }
        outcome.unfinished = residual > goal && iteration < deadline;
        if !outcome.unfinished {
            break;
        }

        // Reflect in the cone, project onto the affine space, and move by the gap between the two.
        let mut step = Vector::from_slice(&cone);
        step.mix(2.0, -1.0, &point);
        project_onto_affine_space(&mut step);
        step.mix(1.0, -1.0, &cone);
        anderson.extrapolate(&mut point, step);
    }
    Ok(outcome)
}
