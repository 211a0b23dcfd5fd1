//! A bound at any size from a few Ritz vectors of the weighted unfolding.
//!
//! M = D^½ A D^½, with the counts of order m/2 in D, has the Frobenius norm F of the tensor, and
//! H x^m ≥ min(0, λ_min(M)). For orthonormal z_i with θ_i = z_iᵀM z_i, the positive eigenvalues of
//! M have squares that sum to at least Σ max(θ_i, 0)². So λ_min(M)² ≤ F² - Σ max(θ_i, 0)².

use faer::{Mat, Side};

use super::dominance::remainder;
use crate::Result;
use crate::analysis::cost;
use crate::analysis::subspace::{combine, defect};
use crate::analysis::sums::{Counts, SUM_ERROR, dot, pairwise};
use crate::lanczos::orthonormalise;
use crate::memory::fits;
use crate::progress::Progress;
use crate::rounding::UNIT_ROUNDOFF;
use crate::tensor::products::{footprint, kernel};
use crate::tensor::{Hankel, Shape, Tensor};
use crate::vector::{Stream, Vector, fill_gaussian};

const MAX_ITERATIONS: usize = 32;
/// If this many iterations have not found half of F², the bound would be little better than F.
const TRIAL_ITERATIONS: usize = 6;

/// `None` at an odd order, which has no such matrix.
pub(super) fn cost(hankel: &Hankel) -> Option<f64> {
    let matrix = hankel.as_matrix().filter(|_| hankel.shape().order.is_multiple_of(2))?.shape();
    Some(
        2.0 * MAX_ITERATIONS as f64 * cost::product(matrix, true)
            + (MAX_ITERATIONS.pow(2) * matrix.dimension) as f64,
    )
}

/// A lower bound on the Z-eigenvalues of `scale` times the tensor, whose norm is at most `norm`.
pub(super) fn lower_bound(
    hankel: &Hankel,
    scale: f64,
    norm: f64,
    progress: Progress,
) -> Result<Option<f64>> {
    let Shape { order, dimension } = hankel.shape();
    let Some(matrix) = hankel.as_matrix().filter(|_| order % 2 == 0) else {
        return Ok(None);
    };
    let size = matrix.shape().dimension;
    let (shared, own) = footprint(matrix.shape(), false);
    if !fits(shared + own + 8.0 * ((MAX_ITERATIONS + 5) * size) as f64) {
        return Ok(None);
    }
    let roots: Vec<_> =
        (0..size).map(Counts::new(order / 2, dimension).reader()).map(f64::sqrt).collect();
    let weigh = |z: &mut Vector| z.iter_mut().zip(&roots).for_each(|(z, root)| *z *= root);
    let kernel = kernel(&Tensor::Hankel(matrix), scale);
    let mut products = kernel.products();

    // Lanczos' iteration, with every vector kept orthogonal.
    let mut basis = Vec::new();
    let mut projected = Mat::<f64>::zeros(MAX_ITERATIONS, MAX_ITERATIONS);
    let mut next = Vector::zeros(size);
    fill_gaussian(&mut next, 0, Stream::Probe);
    next.normalise();
    for step in 0..MAX_ITERATIONS.min(size) {
        progress.report(step, 2 * MAX_ITERATIONS)?;
        let mut weighted = Vector::from_slice(&next);
        weigh(&mut weighted);
        basis.push(std::mem::replace(&mut next, Vector::zeros(size)));
        products.set_point(&weighted, &mut next);
        weigh(&mut next);
        let (overlaps, rest) = orthonormalise(&basis[..], &mut next);
        for (row, &overlap) in overlaps.iter().enumerate() {
            (projected[(row, step)], projected[(step, row)]) = (overlap, overlap);
        }
        let found = (projected.norm_l2() / norm).powi(2);
        if step == TRIAL_ITERATIONS && found < 0.5 {
            return Ok(None);
        }
        if found > 1.0 - 1e-12 || rest <= 1e-12 * norm {
            break;
        }
    }

    // Each θ is measured afresh at its Ritz vector, so that nothing above has to be trusted.
    let steps = basis.len();
    let Ok(ritz) = projected.get(..steps, ..steps).self_adjoint_eigen(Side::Lower) else {
        return Ok(None);
    };
    let vectors = ritz.U().to_owned();
    let mut squares = 0.0;
    for k in (0..steps).filter(|&k| ritz.S()[k] > 0.0) {
        progress.report(MAX_ITERATIONS + k, 2 * MAX_ITERATIONS)?;
        let mut w = combine(&basis, vectors.col_as_slice(k));
        weigh(&mut w);
        let length = w.normalise();
        products.set_point(&w, &mut next);
        // wᵀA w errs by ‖w‖₁ times the error of an entry of A w, and by the rounding of the sum.
        let error = products.entry_error_bound(&w) * pairwise(0..size, &|i| w[i].abs())
            + SUM_ERROR * next.norm();
        squares += ((dot(&w, &next) - error).max(0.0) * length * length).powi(2);
    }
    let skew = (vectors.transpose() * &vectors - Mat::<f64>::identity(steps, steps)).norm_l2();
    // If ‖Z‖² ≤ κ for the matrix Z of the vectors that were measured, then the root of `squares` is
    // at most κ times that for orthonormal vectors. With k = `steps`, Z is Q Y + E, where
    // ‖Q‖² ≤ 1 + defect and ‖Y‖² ≤ 1 + skew + k²u. Combining a column errs by (k + 1)√k u, and
    // weighting and normalising it by (m/4 + 4) u. So 2‖E‖ is at most (2k(k + 1) + √k (m/2 + 8)) u.
    // Summing the squares adds (k/2 + 6) u, and all these are below (4k(k + m) + 16) u together.
    let rounding = (4 * steps * (steps + order) + 16) as f64 * UNIT_ROUNDOFF;
    let excess = (1.0 + defect(&basis)) * (1.0 + skew) + rounding;
    Ok(Some(-remainder(norm, squares.sqrt() / excess)))
}
