//! The matrix A with H x^m = yᵀA y at an even order, and the Z-eigenvalues that it rules out.
//!
//! For a Hankel tensor, y is the (m/2)-fold convolution of x and A_ij = v_(i+j). For a dense one,
//! y holds each monomial of degree m/2 times its multiplicity. With c_i the number of products of
//! coordinates in y_i, a unit x has Σ y_i²/c_i ≤ 1 ≤ Σ y_i².

use super::cholesky::{factorise, margin};
use crate::Result;
use crate::analysis::cost;
use crate::analysis::monomial::Monomial;
use crate::analysis::sums::Counts;
use crate::progress::Progress;
use crate::rounding::{UNDERFLOW_ERROR, UNIT_ROUNDOFF};
use crate::tensor::{Shape, Tensor};

/// One factorisation of this size takes a few seconds, and 67 MB.
pub(super) const MAX_ROWS: usize = 4096;
/// Fewer factorisations than this seldom improve a bound.
pub(super) const FEWEST_TRIES: f64 = 4.0;
const MOST_TRIES: usize = 64;
/// Up to this cost, bisection goes on after the bound is good enough for its interval.
const NEGLIGIBLE_COST: f64 = 1e6;

/// The entry of A in row i and column j is `scale · values[rows[i] + columns[j]]`.
pub(crate) struct Unfolding<'a> {
    values: &'a [f64],
    scale: f64,
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// The c_i.
    pub(super) counts: Vec<f64>,
    /// Whether the tensor is dense, in which case Σ y_i²/c_i is exactly 1.
    dense: bool,
}

impl<'a> Unfolding<'a> {
    /// The size of A. `None` at an odd order, which has no such matrix.
    pub fn rows(tensor: &Tensor) -> Option<usize> {
        let Shape { order, dimension } = tensor.shape();
        order.is_multiple_of(2).then(|| match tensor {
            Tensor::Hankel(hankel) => hankel.vector().len() / 2 + 1,
            Tensor::Dense(_) => cost::monomials(order / 2, dimension).round() as usize,
        })
    }

    /// The order must be even.
    pub fn new(tensor: &'a Tensor, scale: f64) -> Self {
        let (Shape { order, dimension }, values) = (tensor.shape(), tensor.values());
        let half = order / 2;
        let dense = tensor.hankel().is_none();
        let size = values.len() / 2 + 1;
        let (columns, counts, stride): (Vec<_>, Vec<_>, _) = if dense {
            let monomials = Monomial::all(half, dimension);
            let offsets = monomials.iter().map(|monomial| monomial.offset(dimension));
            (
                offsets.collect(),
                monomials.iter().map(Monomial::multiplicity).collect(),
                dimension.pow(half as u32),
            )
        } else {
            ((0..size).collect(), (0..size).map(Counts::new(half, dimension).reader()).collect(), 1)
        };
        let rows = columns.iter().map(|column| column * stride).collect();
        Self { values, scale, rows, columns, counts, dense }
    }

    pub(super) fn size(&self) -> usize {
        self.rows.len()
    }

    pub(super) fn entry(&self, i: usize, j: usize) -> f64 {
        self.scale * self.values[self.rows[i] + self.columns[j]]
    }

    /// Whether a factorisation proves that H x^m ≥ `lower` at every unit x.
    fn proves(&self, lower: f64, progress: Progress) -> Result<bool> {
        let diagonal = |i: usize| {
            let shift = if lower < 0.0 || self.dense { lower / self.counts[i] } else { lower };
            // A count has been rounded at most m times, and m is at most 64.
            let shifted = self.entry(i, i) - shift - 64.0 * UNIT_ROUNDOFF * shift.abs();
            shifted
                - margin(self.size()) * shifted.abs()
                - 2.0 * UNIT_ROUNDOFF * self.entry(i, i).abs()
                - UNDERFLOW_ERROR
        };
        // If the matrix factors, |M_ij| ≤ √(M_ii M_jj), so the margin also covers half an ulp in
        // each entry off the diagonal.
        let entry = |i, j| {
            if i == j { diagonal(i) } else { self.entry(i, j) }
        };
        Ok(factorise(self.size(), entry, progress)?.is_some())
    }

    /// The highest lower bound that bisection proves between the `known` one and `upper`, if it is
    /// an improvement. One within `goal` of `upper`, or within rounding, is high enough.
    pub(super) fn lower_bound(
        &self,
        known: f64,
        upper: f64,
        goal: f64,
        budget: f64,
        progress: Progress,
    ) -> Result<Option<f64>> {
        let size = self.size();
        let diagonal = (0..size).map(|i| (self.entry(i, i) * self.counts[i]).abs());
        let rounding = 2.0 * margin(size) * diagonal.fold(UNDERFLOW_ERROR, f64::max);
        let near = upper - goal - 2.0 * margin(size) * upper.abs();
        // Before bisecting, try three bounds: just below `upper` (a proof), just above 0 (A is
        // definite), and just below 0 (A is semidefinite).
        let mut guesses = [near, 1e3 * UNDERFLOW_ERROR, -rounding].into_iter();
        let mut proved = known;
        let mut failed = upper;
        let mut spent = 0.0;
        for _ in 0..MOST_TRIES {
            let guess = guesses.find(|&guess| proved < guess && guess < failed);
            let is_sharp =
                failed - proved <= 1e-3 * (upper - proved) || (-rounding..0.0).contains(&proved);
            if proved >= near
                || spent > budget
                || (guess.is_none() && is_sharp && spent > NEGLIGIBLE_COST)
            {
                break;
            }
            let lower = guess.unwrap_or_else(|| between(proved, failed));
            match self.proves(lower, progress)? {
                true => proved = proved.max(lower),
                false => failed = lower,
            }
            spent += cost::cholesky(size);
        }
        Ok((proved > known).then_some(proved))
    }

    /// Whether A is semidefinite once each diagonal entry grows by its own rounding. Unlike a
    /// bound near 0, that says as much of the small rows of a graded matrix as of the large.
    pub fn is_semidefinite(&self, progress: Progress) -> Result<bool> {
        let size = self.rows.len();
        let used: Vec<_> =
            (0..size).filter(|&i| (0..size).any(|j| self.entry(i, j) != 0.0)).collect();
        let growth = |i, j| if i == j { 1.0 + margin(size) } else { 1.0 };
        let entry = |i, j| growth(i, j) * self.entry(used[i], used[j]);
        Ok(factorise(used.len(), entry, progress)?.is_some())
    }
}

/// A geometric mean, which goes at most four decades from the end that is further from 0.
fn between(low: f64, high: f64) -> f64 {
    let (far, near) = if low < 0.0 { (low, -high) } else { (high, low) };
    far * (near / far.abs()).max(1e-8).sqrt()
}
