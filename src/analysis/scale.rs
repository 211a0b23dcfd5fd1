//! The size of a tensor, and exact scaling by powers of two.

use crate::tensor::Shape;
pub(super) use crate::vector::{binary_exponent, shifted};

/// The Frobenius norm of the Hankel tensor that `vector` generates, in O(m²n²).
pub(crate) fn hankel_norm(shape: Shape, vector: &[f64]) -> f64 {
    // Each pass sums over one index.
    let mut squares: Vec<f64> = vector.iter().map(|value| value * value).collect();
    for _ in 0..shape.order {
        let windows = squares.windows(shape.dimension);
        squares = windows.map(|window| window.iter().sum()).collect();
    }
    squares[0].sqrt()
}

/// The 2-norm of values whose squares do not overflow.
pub(crate) fn norm(values: &[f64]) -> f64 {
    values.iter().map(|value| value * value).sum::<f64>().sqrt()
}
