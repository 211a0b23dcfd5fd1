//! The built-in Hankel tensors.

use super::{Hankel, Shape};
use crate::Result;
use crate::choice::choice;
use crate::vector::{BLOCK, Stream, fill_gaussian, sum_blocks};

choice! {
    /// A Hankel tensor given by a formula.
    pub(crate) enum Family {
        /// Example 1 of the paper: v_k = sin(k + m).
        Sin = "sin",
        /// Example 2: on the boundary of the semidefinite cone at ε = 0, and outside it for ε > 0.
        Boundary = "boundary",
        /// Example 3: v_k = α^k + (-1/α)^k with α = n/(n-1).
        Vandermonde = "vandermonde",
        /// Example 4: v_k = 1/(k + 1).
        Hilbert = "hilbert",
        /// Standard normal v_k.
        Random = "random",
    }
}

impl Family {
    /// The only shape that the family has, if it has just one.
    pub fn fixed_shape(self) -> Option<Shape> {
        (self == Self::Boundary).then_some(Shape {
            order: 4,
            dimension: 4,
        })
    }

    /// `epsilon` is for `Boundary` and `seed` for `Random`.
    pub fn tensor(self, shape: Shape, epsilon: f64, seed: u64) -> Result<Hankel> {
        let shape = self.fixed_shape().unwrap_or(shape);
        let len = shape.hankel_len();
        let vector = match self {
            Self::Sin => tabulate(len, |k| ((k + shape.order) as f64).sin()),
            Self::Boundary => {
                let end = 8.0 - epsilon;
                vec![
                    end, 0.0, 2.0, 0.0, 1.0, 0.0, 1.0, 0.0, 1.0, 0.0, 2.0, 0.0, end,
                ]
            }
            Self::Vandermonde => {
                let rate = vandermonde_rate(shape);
                tabulate(len, |k| {
                    // The exponent's rounding error, put back, would otherwise grow with the exponent.
                    let exponent = k as f64 * rate;
                    let growth = exponent.exp() * (1.0 + (k as f64).mul_add(rate, -exponent));
                    growth + if k % 2 == 0 { 1.0 } else { -1.0 } / growth
                })
            }
            Self::Hilbert => tabulate(len, |k| 1.0 / (k + 1) as f64),
            Self::Random => {
                let mut vector = vec![0.0; len];
                fill_gaussian(&mut vector, seed, Stream::Tensor);
                vector
            }
        };
        Hankel::new(shape.order, vector)
    }
}

/// ln α. Raising the rounded α itself to the power k would lose a digit for each digit of k.
/// At n = 1 only α^0 occurs.
fn vandermonde_rate(shape: Shape) -> f64 {
    (1.0 / (shape.dimension - 1).max(1) as f64).ln_1p()
}

/// The largest Z-eigenvalue ‖u₁‖^m of a Vandermonde tensor (Proposition 1), which needs even n.
pub(crate) fn vandermonde_largest(shape: Shape) -> Option<f64> {
    let twice_rate = 2.0 * vandermonde_rate(shape);
    let squared_norm = (shape.dimension as f64 * twice_rate).exp_m1() / twice_rate.exp_m1();
    shape
        .dimension
        .is_multiple_of(2)
        .then(|| squared_norm.powf(shape.order as f64 / 2.0))
}

fn tabulate(len: usize, entry: impl Fn(usize) -> f64 + Sync) -> Vec<f64> {
    let mut vector = vec![0.0; len];
    sum_blocks(0..len, BLOCK, [&mut vector[..]], &|at, [out]| {
        out.iter_mut().zip(at).for_each(|(out, k)| *out = entry(k));
        []
    });
    vector
}
