//! The size of a tensor, and exact scaling by powers of two.

use crate::tensor::Shape;
use crate::vector::largest_magnitude;

/// The e that brings the largest of `values` / 2^e close to 1; 0 if all are zero.
pub(crate) fn binary_exponent(values: &[f64]) -> i32 {
    match largest_magnitude(values) {
        0.0 => 0,
        most => most.log2().floor() as i32,
    }
}

/// `value` · 2^`exponent`, exact unless the result overflows or is subnormal.
pub(crate) fn shifted(value: f64, exponent: i32) -> f64 {
    // 2^exponent itself may be out of range where the result is not.
    let third = exponent / 3;
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    value * power(third) * power(third) * power(exponent - 2 * third)
}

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
