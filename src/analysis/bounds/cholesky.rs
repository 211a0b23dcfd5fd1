//! Whether a symmetric matrix factors in floating point, and what that proves.
//!
//! If the factorisation of an N×N matrix M runs to its end, L Lᵀ = M + E exactly, with
//! |E_ij| ≤ γ √(M_ii M_jj) and γ ≈ (N+1) u, in whatever order sums are taken. So M + Nγ·diag(M)
//! is semidefinite (Higham, Theorem 10.3). That does not change under a diagonal scaling, so graded
//! rows lose nothing.

use crate::Result;
use crate::progress::Progress;
use crate::rounding::{UNIT_ROUNDOFF, inflated};

/// Independent partial sums, which the compiler can keep in vector registers.
const PARTIAL_SUMS: usize = 8;

/// The relative change of the diagonal that covers all rounding in a matrix of size N. The
/// factorisation needs N(N+1) units. Half an ulp in each entry adds N more, and forming the
/// diagonal fewer than eight.
pub(super) fn margin(size: usize) -> f64 {
    inflated((size * (size + 2) + 8) as f64 * UNIT_ROUNDOFF)
}

/// The rows of L one after the other, if every pivot is positive. `entry` gives the lower triangle.
pub(super) fn factorise(
    size: usize,
    entry: impl Fn(usize, usize) -> f64,
    progress: Progress,
) -> Result<Option<Vec<f64>>> {
    let mut factor: Vec<f64> = Vec::with_capacity(size * (size + 1) / 2);
    for i in 0..size {
        progress.report(i, size)?;
        let start = factor.len();
        factor.extend((0..=i).map(|j| entry(i, j)));
        let (above, row) = factor.split_at_mut(start);
        for j in 0..i {
            let other = &above[j * (j + 1) / 2..][..=j];
            row[j] = (row[j] - dot(&row[..j], &other[..j])) / other[j];
        }
        let pivot = row[i] - dot(&row[..i], &row[..i]);
        if !(pivot.is_normal() && pivot > 0.0) {
            return Ok(None);
        }
        row[i] = pivot.sqrt();
    }
    Ok(Some(factor))
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let ((a_blocks, a_rest), (b_blocks, b_rest)) =
        (a.as_chunks::<PARTIAL_SUMS>(), b.as_chunks::<PARTIAL_SUMS>());
    let mut sums = [0.0; PARTIAL_SUMS];
    for (a, b) in a_blocks.iter().zip(b_blocks) {
        for k in 0..PARTIAL_SUMS {
            sums[k] += a[k] * b[k];
        }
    }
    let rest = a_rest.iter().zip(b_rest).map(|(a, b)| a * b);
    sums.into_iter().chain(rest).sum()
}
