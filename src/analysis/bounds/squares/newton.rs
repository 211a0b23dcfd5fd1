//! A second search for a sum of squares, by Levenberg-Marquardt. No proof depends on this file.
//!
//! It solves zᵀL Lᵀz = form for a square matrix L. An iteration costs far more than one of the
//! splitting, but about twenty are enough even when two minima nearly tie, as those of a wave do.

use faer::linalg::solvers::Solve;
use faer::{Col, Mat, Side};

use super::basis::Basis;
use super::form::Form;
use crate::Result;
use crate::analysis::cost;
use crate::progress::Progress;

/// The normal equations have one row for each coefficient, and take 250 MB with this many.
const MAX_COEFFICIENTS: usize = 4000;
const USUAL_ITERATIONS: usize = 25;
/// The search gives up after this many iterations in which its residual has not halved.
const PATIENCE: usize = 5;

/// `None` if the form has too many coefficients.
pub(super) fn usual_cost(basis: &Basis) -> Option<f64> {
    let rows = basis.multiplicities.len();
    (rows <= MAX_COEFFICIENTS).then(|| USUAL_ITERATIONS as f64 * cost::cholesky(rows) / 2.0)
}

/// One column of coefficients for each square, once the form is within `goal` of their sum or no
/// more progress is made.
pub(super) fn decompose(
    basis: &Basis,
    form: &Form,
    goal: f64,
    progress: Progress,
) -> Result<Mat<f64>> {
    let (size, rows) = (basis.monomials.len(), basis.multiplicities.len());
    let roots = basis.roots();
    // Cell (i, j) of L Lᵀ adds to one equation, with a weight that makes the equations orthonormal.
    let mut cells = vec![vec![(0, 0.0); size]; size];
    for ((i, j), &row) in basis.pairs().zip(&basis.products) {
        let cell = (row, roots[i] * roots[j] / basis.multiplicities[row].sqrt());
        (cells[i][j], cells[j][i]) = (cell, cell);
    }
    let wanted =
        Col::from_fn(rows, |k| form.coefficients[k].value / basis.multiplicities[k].sqrt());
    let evaluate = |factor: Mat<f64>| {
        let gram = &factor * factor.transpose();
        let mut residual = wanted.clone();
        for (j, column) in cells.iter().enumerate() {
            for (i, &(row, weight)) in column.iter().enumerate() {
                residual[row] -= weight * gram[(i, j)];
            }
        }
        (factor, gram, residual)
    };

    let start = (wanted.norm_l2() / (size as f64).sqrt()).sqrt();
    let (mut factor, mut gram, mut residual) = evaluate(Mat::<f64>::identity(size, size) * start);
    let mut damping = 1.0;
    let mut milestone = f64::INFINITY;
    let mut deadline = PATIENCE;
    for iteration in 0.. {
        progress.report(iteration, USUAL_ITERATIONS.max(iteration + 1))?;
        let norm = residual.norm_l2();
        if norm < milestone / 2.0 {
            (milestone, deadline) = (norm, iteration + PATIENCE);
        }
        if norm <= goal || iteration == deadline {
            break;
        }
        // J Jᵀ, damped in proportion to the residual. The step is Jᵀ times its solution.
        let mut normal = Mat::from_fn(rows, rows, |i, j| f64::from(i == j) * damping * norm);
        for column in &cells {
            for (j, &(second, right)) in column.iter().enumerate() {
                for (i, &(first, left)) in column.iter().enumerate() {
                    normal[(first, second)] += 4.0 * left * right * gram[(i, j)];
                }
            }
        }
        let trial = normal.llt(Side::Lower).ok().map(|cholesky| {
            let solution = cholesky.solve(residual.as_mat());
            let entry = |i: usize, j: usize| 2.0 * cells[i][j].1 * solution[(cells[i][j].0, 0)];
            evaluate(&factor + Mat::from_fn(size, size, entry) * &factor)
        });
        match trial.filter(|(.., next)| next.norm_l2() < norm) {
            Some(next) => {
                ((factor, gram, residual), damping) = (next, f64::max(damping / 3.0, 1e-3))
            }
            None => damping *= 5.0,
        }
    }
    Ok(Mat::from_fn(size, size, |i, k| roots[i] * factor[(i, k)]))
}
