//! The matrix A with H x^m = yᵀA y at an even order, and the Z-eigenvalues that it rules out.
//!
//! For a Hankel tensor, y is the (m/2)-fold convolution of x and A_ij = v_(i+j). For a dense one,
//! y holds each monomial of degree m/2 times its multiplicity. With c_i the number of products of
//! coordinates in y_i, a unit x has Σ y_i²/c_i ≤ 1 ≤ Σ y_i².

use super::cholesky::{factors, margin};
use crate::Result;
use crate::analysis::cost;
use crate::analysis::monomial::Monomial;
use crate::analysis::sums::Counts;
use crate::progress::Progress;
use crate::rounding::UNIT_ROUNDOFF;
use crate::tensor::{Shape, Tensor};

/// One factorisation of this size takes a few seconds, and 67 MB.
const MAX_ROWS: usize = 4096;
/// Fewer factorisations than this seldom improve a bound.
const MIN_TRIES: f64 = 4.0;
const MAX_TRIES: usize = 64;
/// Exceeds the effect of underflow on a matrix whose largest entry is about 1.
const UNDERFLOW: f64 = 1e-280;
/// Up to this cost, a bound is sharpened beyond what its interval needs.
const TRIFLE: f64 = 1e6;

/// The entry of A in row i and column j is `scale · values[rows[i] + columns[j]]`.
pub(in crate::analysis) struct Unfolding<'a> {
    values: &'a [f64],
    scale: f64,
    rows: Vec<usize>,
    columns: Vec<usize>,
    counts: Vec<f64>,
    /// Σ y_i²/c_i is exactly 1.
    dense: bool,
    allowance: f64,
}

impl<'a> Unfolding<'a> {
    /// `None` at an odd order, and for a matrix too large to factor a few times within `allowance`.
    pub fn new(tensor: &'a Tensor, scale: f64, allowance: f64) -> Option<Self> {
        let (Shape { order, dimension }, values) = (tensor.shape(), tensor.values());
        let (half, dense) = (order / 2, tensor.hankel().is_none());
        let size = if dense {
            cost::monomials(half, dimension) as usize
        } else {
            values.len() / 2 + 1
        };
        if order % 2 == 1 || size > MAX_ROWS || MIN_TRIES * cost::cholesky(size) > allowance {
            return None;
        }
        let (columns, counts, stride): (Vec<_>, Vec<_>, _) = if dense {
            let monomials = Monomial::all(half, dimension);
            let offsets = monomials.iter().map(|monomial| monomial.offset(dimension));
            (
                offsets.collect(),
                monomials.iter().map(Monomial::multiplicity).collect(),
                dimension.pow(half as u32),
            )
        } else {
            (
                (0..size).collect(),
                (0..size)
                    .map(Counts::new(half, dimension).reader())
                    .collect(),
                1,
            )
        };
        let rows = columns.iter().map(|column| column * stride).collect();
        Some(Self {
            values,
            scale,
            rows,
            columns,
            counts,
            dense,
            allowance,
        })
    }

    fn entry(&self, i: usize, j: usize) -> f64 {
        self.scale * self.values[self.rows[i] + self.columns[j]]
    }

    /// Whether a factorisation proves that H x^m ≥ `floor` at every unit x.
    fn proves(&self, floor: f64, progress: Progress) -> Result<bool> {
        let size = self.rows.len();
        let diagonal = |i: usize| {
            let shift = if floor < 0.0 || self.dense {
                floor / self.counts[i]
            } else {
                floor
            };
            // A count may have been rounded m/2 times.
            let shifted = self.entry(i, i) - shift - 64.0 * UNIT_ROUNDOFF * shift.abs();
            shifted
                - margin(size) * shifted.abs()
                - 2.0 * UNIT_ROUNDOFF * self.entry(i, i).abs()
                - UNDERFLOW
        };
        // Half an ulp in an entry off the diagonal is within the margin of a matrix that factors.
        factors(
            size,
            |i, j| {
                if i == j {
                    diagonal(i)
                } else {
                    self.entry(i, j)
                }
            },
            progress,
        )
    }

    /// The highest floor that is found between `good`, which is known to hold, and `ceiling`.
    /// One within `tol` of the ceiling is high enough.
    pub fn raise(&self, mut good: f64, ceiling: f64, tol: f64, progress: Progress) -> Result<f64> {
        let size = self.rows.len();
        let diagonal = (0..size).map(|i| (self.entry(i, i) * self.counts[i]).abs());
        let rounding = 2.0 * margin(size) * diagonal.fold(UNDERFLOW, f64::max);
        let near = ceiling - tol / 2.0 * ceiling.abs();
        // Three guesses come before bisection: a proof, a definite matrix, a semidefinite one.
        let mut guesses = [near, 1e3 * UNDERFLOW, -rounding].into_iter();
        let (mut bad, mut spent) = (ceiling, 0.0);
        for _ in 0..MAX_TRIES {
            let guess = guesses.find(|&guess| good < guess && guess < bad);
            let is_sharp =
                bad - good <= 1e-3 * (ceiling - good) || (-rounding..0.0).contains(&good);
            if good >= near
                || spent > self.allowance
                || (guess.is_none() && is_sharp && spent > TRIFLE)
            {
                break;
            }
            let floor = guess.unwrap_or_else(|| between(good, bad));
            match self.proves(floor, progress)? {
                true => good = good.max(floor),
                false => bad = floor,
            }
            spent += cost::cholesky(size);
        }
        Ok(good)
    }

    /// Whether A is semidefinite once each diagonal entry grows by its own rounding. Unlike a
    /// bound near 0, that says as much of the small rows of a graded matrix as of the large.
    pub fn is_semidefinite(&self, progress: Progress) -> Result<bool> {
        let size = self.rows.len();
        let used: Vec<_> = (0..size)
            .filter(|&i| (0..size).any(|j| self.entry(i, j) != 0.0))
            .collect();
        let growth = |i, j| if i == j { 1.0 + margin(size) } else { 1.0 };
        factors(
            used.len(),
            |i, j| growth(i, j) * self.entry(used[i], used[j]),
            progress,
        )
    }
}

/// A geometric mean, which goes at most four decades from the end that is further from 0.
fn between(low: f64, high: f64) -> f64 {
    let (far, near) = if low < 0.0 { (low, -high) } else { (high, low) };
    far * (near / far.abs()).max(1e-8).sqrt()
}
