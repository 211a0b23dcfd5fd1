//! The Hankel tensors of Chen, Qi and Wang's examples, and random ones.
//!
//! Each takes the order m and the dimension n, and fails if they are out of range or the generating
//! vector does not fit in memory. A long one is filled on rayon's current pool.
//!
//! ```
//! let hilbert = acsa::families::hilbert(2, 2)?;
//! assert_eq!(hilbert.values(), [1.0, 1.0 / 2.0, 1.0 / 3.0]);
//! # Ok::<(), acsa::Error>(())
//! ```

use super::problem::Problem;
use super::shape::Shape;
use crate::Result;
use crate::vector::{BLOCK, Stream, fill_gaussian, sum_blocks, try_zeros};

/// Example 1: vₖ = sin(k + m).
pub fn sine(order: usize, dimension: usize) -> Result<Problem> {
    tabulate(order, dimension, |k| ((k + order) as f64).sin())
}

/// Example 2, with m = n = 4: on the boundary of the semidefinite cone at ε = 0, and outside it
/// for ε > 0.
pub fn boundary(epsilon: f64) -> Result<Problem> {
    let end = 8.0 - epsilon;
    Problem::hankel(4, vec![end, 0., 2., 0., 1., 0., 1., 0., 1., 0., 2., 0., end])
}

/// Example 3: vₖ = αᵏ + (-1/α)ᵏ with α = n/(n-1).
pub fn vandermonde(order: usize, dimension: usize) -> Result<Problem> {
    // ln α. Raising the rounded α itself to the power k would lose a digit for each digit of k.
    // At n = 1 only α⁰ occurs.
    let rate = (1.0 / dimension.saturating_sub(1).max(1) as f64).ln_1p();
    tabulate(order, dimension, |k| {
        // The exponent's rounding error, put back, would otherwise grow with the exponent.
        let exponent = k as f64 * rate;
        let growth = exponent.exp() * (1.0 + (k as f64).mul_add(rate, -exponent));
        growth + if k % 2 == 0 { 1.0 } else { -1.0 } / growth
    })
}

/// Example 4: vₖ = 1/(k + 1).
pub fn hilbert(order: usize, dimension: usize) -> Result<Problem> {
    tabulate(order, dimension, |k| 1.0 / (k + 1) as f64)
}

/// Standard normal vₖ. A seed gives the same tensor in every release.
pub fn random(order: usize, dimension: usize, seed: u64) -> Result<Problem> {
    let mut vector = try_zeros(Shape::new(order, dimension)?.hankel_len())?;
    fill_gaussian(&mut vector, seed, Stream::Tensor);
    Problem::hankel(order, vector)
}

fn tabulate(
    order: usize,
    dimension: usize,
    entry: impl Fn(usize) -> f64 + Sync,
) -> Result<Problem> {
    let mut vector = try_zeros(Shape::new(order, dimension)?.hankel_len())?;
    sum_blocks(0..vector.len(), BLOCK, [&mut vector[..]], &|at, [out]| {
        out.iter_mut().zip(at).for_each(|(out, k)| *out = entry(k));
        []
    });
    Problem::hankel(order, vector)
}
