//! Rough costs, in nanoseconds of one core. They depend on sizes alone, so that what is attempted,
//! and with it the result, is the same on every machine.

use super::homotopy::path_count;
use crate::tensor::{Metric, Shape};

/// A forward and a backward transform, or a pass over the entries.
pub(crate) fn product(shape: Shape, hankel: bool) -> f64 {
    300.0
        + match hankel {
            true => 12.0 * shape.hankel_len() as f64,
            false => (shape.dimension as f64).powi(shape.order as i32),
        }
}

/// One factorisation of a matrix with this many rows.
pub(super) fn cholesky(rows: usize) -> f64 {
    let rows = rows as f64;
    rows * rows * (0.06 * rows + 5.0)
}

/// A symmetric eigendecomposition, with the matrix product and the passes that go with it.
pub(super) fn eigendecomposition(rows: usize) -> f64 {
    let rows = rows as f64;
    5e3 + rows * rows * (0.12 * rows + 75.0)
}

/// Subtracting a product of this rank from a symmetric matrix, and taking the norm.
pub(super) fn low_rank_check(rows: usize, rank: usize) -> f64 {
    (rows as f64).powi(2) * 0.12 * rank as f64
}

/// The whole spectrum, if every path ends regular. It is infinite past the limit on paths.
pub(crate) fn spectrum(shape: Shape, hankel: bool, metric: &Metric) -> f64 {
    let (order, n) = (shape.order, shape.dimension as f64);
    match path_count(shape, metric) {
        Err(_) => f64::INFINITY,
        Ok(_) if order == 2 => 10.0 * n.powi(3),
        // A point of a path takes an elimination, and a convolution or a sum of slices.
        Ok(paths) => {
            let product = match hankel {
                true => (shape.hankel_len() as f64).powi(2) / 3.0,
                false => monomials(order - 2, shape.dimension) * n * n / 8.0,
            };
            500.0 * paths as f64 * (n.powi(3) / 3.0 + product)
        }
    }
}

/// The number of monomials of this degree.
pub(super) fn monomials(degree: usize, dimension: usize) -> f64 {
    (1..=degree).fold(1.0, |count, k| count * (dimension + k - 1) as f64 / k as f64)
}
