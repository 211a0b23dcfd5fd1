//! A lower bound near 0 for a tensor whose unfolding A is semidefinite and of low rank.
//!
//! For any L, H x^m = ‖Lᵀy‖² + yᵀ(A - L Lᵀ) y. With the counts of `unfolding` on the diagonal of
//! D, the last term is at least -‖D^½ (A - L Lᵀ) D^½‖_F at every unit x.

use rayon::prelude::*;

use super::unfolding::Unfolding;
use crate::Result;
use crate::analysis::cost;
use crate::memory::fits;
use crate::progress::Progress;
use crate::rounding::{UNDERFLOW_ERROR, UNIT_ROUNDOFF, inflated};

/// Checking a factor of rank 50 with this many rows takes half a minute.
pub(super) const MAX_ROWS: usize = 65_536;
const MAX_RANK: usize = 200;
/// Pivots are taken until the diagonal that remains is this share of the norm.
const NEGLIGIBLE: f64 = 1e-15;
/// A remaining diagonal below minus this share of the norm shows that A is indefinite.
const INDEFINITE: f64 = 1e-9;
/// The rows that are checked between two reports of progress.
const ROWS_AT_ONCE: usize = 64;

/// `norm` is at least the tensor's Frobenius norm. `None` if no factor within `budget` will do.
pub(super) fn lower_bound(
    matrix: &Unfolding,
    norm: f64,
    budget: f64,
    progress: Progress,
) -> Result<Option<f64>> {
    let size = matrix.size();
    let most = MAX_RANK.min(size).min((budget / cost::low_rank_check(size, 1)) as usize);
    if !fits(8.0 * (most * size) as f64) {
        return Ok(None);
    }
    let Some(columns) = pivoted_cholesky(matrix, norm, most, progress)? else {
        return Ok(None);
    };

    let counts = &matrix.counts;
    let row_squares = |i: usize| {
        let mut row = Vec::from_iter((0..=i).map(|j| matrix.entry(i, j)));
        subtract(&mut row, &columns, i);
        let weighted: f64 =
            row.iter().zip(counts).map(|(entry, count)| count * entry * entry).sum();
        counts[i] * (2.0 * weighted - counts[i] * row[i] * row[i])
    };
    let mut squares = 0.0;
    for first in (0..size).step_by(ROWS_AT_ONCE) {
        progress.report(first * first, size * size)?;
        let rows = (first..size.min(first + ROWS_AT_ONCE)).into_par_iter();
        squares += rows.map(row_squares).collect::<Vec<_>>().iter().sum::<f64>();
    }

    // Subtracting column k rounds its outer product, and then the matrix that remains. That is the
    // final remainder plus the later columns' products. So column k is rounded k + 1 times in all.
    let weight = |column: &Vec<f64>| -> f64 {
        column.iter().zip(counts).map(|(l, count)| count * l * l).sum()
    };
    let products: f64 =
        columns.iter().zip(1..).map(|(column, k)| f64::from(k) * weight(column)).sum();
    let remainder = (squares + UNDERFLOW_ERROR).sqrt();
    Ok(Some(-inflated(remainder + UNIT_ROUNDOFF * (products + norm))))
}

/// Subtracts row `i` of L Lᵀ from `row`, one column of L after the other.
fn subtract(row: &mut [f64], columns: &[Vec<f64>], i: usize) {
    for column in columns {
        let factor = column[i];
        row.iter_mut().zip(column).for_each(|(entry, other)| *entry -= factor * other);
    }
}

/// The columns of L, if at most `most` of them account for A. No proof depends on this function.
fn pivoted_cholesky(
    matrix: &Unfolding,
    norm: f64,
    most: usize,
    progress: Progress,
) -> Result<Option<Vec<Vec<f64>>>> {
    let size = matrix.size();
    let mut diagonal = Vec::from_iter((0..size).map(|i| matrix.entry(i, i)));
    let mut columns = Vec::new();
    loop {
        progress.check()?;
        let weighted = |i: usize| matrix.counts[i] * diagonal[i];
        let (positive, negative) = (0..size)
            .map(weighted)
            .fold((0.0, 0.0), |(up, down), entry| (up + entry.max(0.0), down - entry.min(0.0)));
        if negative > INDEFINITE * norm {
            return Ok(None);
        }
        // Once the diagonal is as negative as it is positive, it is all rounding error.
        if positive <= (NEGLIGIBLE * norm).max(2.0 * negative) || columns.len() == size {
            return Ok(Some(columns));
        }
        if columns.len() == most {
            return Ok(None);
        }
        let pivot = (0..size).max_by(|&i, &j| weighted(i).total_cmp(&weighted(j))).unwrap_or(0);
        let mut column = Vec::from_iter((0..size).map(|j| matrix.entry(pivot, j)));
        subtract(&mut column, &columns, pivot);
        let root = diagonal[pivot].sqrt();
        for (entry, diagonal) in column.iter_mut().zip(&mut diagonal) {
            *entry /= root;
            *diagonal -= *entry * *entry;
        }
        diagonal[pivot] = 0.0;
        columns.push(column);
    }
}
