//! Long sums whose rounding has a small bound, and the counts that weight a generating vector.

use std::ops::Range;

use crate::rounding::{DoubleDouble, UNIT_ROUNDOFF};
use crate::tensor::{Shape, Tensor};
use crate::vector::{BLOCK, Buffer};

/// Bounds the error of [`pairwise`] as a share of Σ|term|. A term passes through 18 sums in its run
/// and at most 40 in the tree, which leaves six roundings for computing it.
pub(super) const SUM_ERROR: f64 = 64.0 * UNIT_ROUNDOFF;
/// Terms that are added in turn, in each of four running sums.
const RUN: usize = 16;

pub(super) fn pairwise(range: Range<usize>, term: &(impl Fn(usize) -> f64 + Sync)) -> f64 {
    let middle = range.start + range.len() / 2;
    let (first, second) = (range.start..middle, middle..range.end);
    if range.len() > BLOCK {
        let (a, b) = rayon::join(|| pairwise(first, term), || pairwise(second, term));
        a + b
    } else if range.len() > 4 * RUN {
        pairwise(first, term) + pairwise(second, term)
    } else {
        let [a, b, c, d] = range.fold([0.0; 4], |[a, b, c, d], k| [b, c, d, a + term(k)]);
        (a + b) + (c + d)
    }
}

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    pairwise(0..a.len(), &|k| a[k] * b[k])
}

/// How many tuples of indices have each sum: the convolution of that many runs of n ones.
pub(super) struct Counts {
    /// The counts are symmetric, and this is their rising half.
    half: Buffer<f64>,
    len: usize,
}

impl Counts {
    /// Each count is right to within `indices` roundings.
    pub fn new(indices: usize, dimension: usize) -> Self {
        let mut counts = Self { half: Buffer::zeros(dimension.div_ceil(2)), len: dimension };
        counts.half.fill(1.0);
        for _ in 1..indices {
            let len = counts.len + dimension - 1;
            let mut half = Buffer::zeros(len.div_ceil(2));
            let at = counts.reader();
            let (mut high, mut low) = (0.0, 0.0);
            for (k, count) in half.iter_mut().enumerate() {
                let change =
                    DoubleDouble::exact_sum(at(k), -k.checked_sub(dimension).map_or(0.0, &at));
                let sum = DoubleDouble::exact_sum(high, change.high);
                (high, low) = (sum.high, low + (sum.low + change.low));
                *count = high + low;
            }
            drop(at);
            counts = Self { half, len };
        }
        counts
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The count of each sum below `len`.
    pub fn reader(&self) -> impl Fn(usize) -> f64 + Sync {
        let half = &self.half[..];
        let last = self.len - 1;
        move |k| half[k.min(last - k)]
    }
}

/// The norm of a scaled tensor, and its form at two simple vectors, which take the same pass.
#[derive(Clone, Copy)]
pub(crate) struct Norms {
    /// At least the Frobenius norm, also of any tensor that rounds to this one.
    pub frobenius: f64,
    /// H x^m at the unit vector along (1, 1, 1, …).
    pub at_ones: f64,
    /// The same along (1, -1, 1, …) for a Hankel tensor, and 0 for any other.
    pub at_alternating: f64,
}

impl Norms {
    pub fn new(tensor: &Tensor, scale: f64) -> Self {
        let (Shape { order, dimension }, values) = (tensor.shape(), tensor.values());
        let (squares, [plain, alternating]) = if tensor.hankel().is_some() {
            let counts = Counts::new(order, dimension);
            let count = counts.reader();
            let term = |k: usize| count(k) * (scale * values[k]);
            let squares = pairwise(0..values.len(), &|k| term(k) * (scale * values[k]));
            let [even, odd] = [0, 1].map(|first| {
                pairwise(0..(values.len() - first).div_ceil(2), &|k| term(first + 2 * k))
            });
            (squares, [even + odd, even - odd])
        } else {
            let squares = pairwise(0..values.len(), &|k| (scale * values[k]).powi(2));
            (squares, [pairwise(0..values.len(), &|k| scale * values[k]), 0.0])
        };
        let length = (dimension as f64).powf(order as f64 / 2.0);
        Self {
            frobenius: squares.sqrt() * (1.0 + SUM_ERROR + order as f64 * UNIT_ROUNDOFF),
            at_ones: plain / length,
            at_alternating: alternating / length,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counts_are_those_of_the_index_tuples() {
        for (order, dimension) in [(1, 4), (2, 1), (2, 5), (3, 2), (4, 6), (7, 3)] {
            let shape = Shape { order, dimension };
            let mut expected = vec![0.0; shape.hankel_len()];
            for offset in 0..dimension.pow(order as u32) {
                expected[shape.indices(offset).sum::<usize>()] += 1.0;
            }
            let counts = Counts::new(order, dimension);
            assert_eq!(Vec::from_iter((0..counts.len()).map(counts.reader())), expected);
        }
        // Past 2⁵³ they still add up to n^m.
        let counts = Counts::new(8, 10_000);
        let total = pairwise(0..counts.len(), &counts.reader());
        assert!((total / 1e32 - 1.0).abs() < 2e-15);
    }
}
