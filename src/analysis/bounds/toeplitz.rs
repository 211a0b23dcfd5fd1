//! A bound for Hankel tensors of order 4, from the convolution and the autocorrelation of x.
//!
//! H x⁴ = yᵀA y, where y = x∗x holds the anti-diagonal sums of xxᵀ. The diagonal sums r have the
//! same power spectrum as y, so yᵀT y = rᵀT r for every symmetric Toeplitz T. With w = (y, r), that
//! makes -H x⁴ a quadratic form wᵀQ w, whatever T is. If F Fᵀ exceeds the Gram matrix of the sums,
//! then w = F s for some s with ‖s‖ ≤ ‖xxᵀ‖_F = 1. So -H x⁴ ≤ max(0, λ_max(FᵀQ F)).

use faer::{Mat, Side};

use super::cholesky::{factorise, margin};
use crate::Result;
use crate::analysis::cost;
use crate::analysis::minimise::minimise;
use crate::memory::reserve;
use crate::progress::Progress;
use crate::rounding::{UNDERFLOW_ERROR, UNIT_ROUNDOFF, inflated};
use crate::tensor::{Hankel, Shape};
use crate::vector::Vector;

/// The search takes about a minute at this n.
const MAX_DIMENSION: usize = 500;
/// λ_max is smoothed over these shares of its size, in turn.
const SMOOTHING: [f64; 3] = [4e-2, 1e-2, 2e-3];
/// The evaluations for each smoothing: with fewer the search is not worth its cost, and more add little.
const FEWEST_EVALUATIONS: usize = 8;
const MOST_EVALUATIONS: usize = 40;

/// The cost of one evaluation for each smoothing.
fn round_cost(dimension: usize) -> f64 {
    1.3 * SMOOTHING.len() as f64 * cost::eigendecomposition(3 * dimension - 1)
}

/// The least and the greatest cost of the bound, where it applies.
pub(super) fn costs(Shape { order, dimension }: Shape) -> Option<(f64, f64)> {
    let cost = |evaluations: usize| evaluations as f64 * round_cost(dimension);
    (order == 4 && dimension <= MAX_DIMENSION)
        .then(|| (cost(FEWEST_EVALUATIONS), cost(MOST_EVALUATIONS)))
}

/// A lower bound on the Z-eigenvalues of `scale` times the tensor, whose norm is at most `norm`.
pub(super) fn lower_bound(
    hankel: &Hankel,
    scale: f64,
    norm: f64,
    budget: f64,
    progress: Progress,
) -> Result<Option<f64>> {
    let n = hankel.shape().dimension;
    let size = 3 * hankel.shape().dimension - 1;
    reserve(hankel.shape(), 80.0 * (size * size) as f64)?;
    let Some(factor) = gram_factor(n, progress)? else {
        return Ok(None);
    };
    let relaxation = Relaxation { values: hankel.vector(), scale, n, factor };
    let evaluations = MOST_EVALUATIONS.min((budget / round_cost(n)) as usize);
    let (toeplitz, largest) = relaxation.search(evaluations, progress)?;

    let (form, matrix) = relaxation.matrices(&toeplitz);
    let bound = largest.max(0.0) + 1e-7 * norm;
    let entry = |i: usize, j: usize| match i == j {
        true => (bound - matrix[(i, i)]) * (1.0 - 2.0 * margin(size)),
        false => -matrix[(i, j)],
    };
    // An entry of Q is rounded once, and each of the two matrix products rounds `size` times.
    let sizes = relaxation.factor.squared_norm_l2() * form.norm_l2();
    let rounding = inflated(UNIT_ROUNDOFF * (2.0 * (2 * size + 1) as f64 * sizes + 2.0 * norm));
    Ok(factorise(size, entry, progress)?.map(|_| -(bound + rounding + UNDERFLOW_ERROR)))
}

/// F, from the Gram matrix of the 2n - 1 anti-diagonal sums and the n diagonal sums of a
/// symmetric matrix. The Gram matrix is exact, and its raised diagonal outweighs the rounding.
fn gram_factor(n: usize, progress: Progress) -> Result<Option<Mat<f64>>> {
    let (sums, size) = (2 * n - 1, 3 * n - 1);
    let growth = 1.0 + 2.0 * margin(size);
    let entry = |i: usize, j: usize| match i.checked_sub(sums) {
        None if i == j => growth * (i + 1).min(sums - i) as f64,
        Some(0) if i == j => growth * n as f64,
        Some(lag) if i == j => growth * (n - lag) as f64 / 2.0,
        Some(lag) => f64::from(lag <= j && j + lag < sums && (j + lag).is_multiple_of(2)),
        None => 0.0,
    };
    let unpack = |rows: Vec<f64>| {
        Mat::from_fn(size, size, |i, j| if j <= i { rows[i * (i + 1) / 2 + j] } else { 0.0 })
    };
    Ok(factorise(size, entry, progress)?.map(unpack))
}

struct Relaxation<'a> {
    values: &'a [f64],
    scale: f64,
    n: usize,
    factor: Mat<f64>,
}

impl Relaxation<'_> {
    /// Calls `add` with (i, j, k, c) for each term c·tₖ of Qᵢⱼ, where t is the first row of T.
    /// r is symmetric, so only its nonnegative lags are stored, and each positive lag counts twice.
    fn toeplitz_terms(&self, mut add: impl FnMut(usize, usize, usize, f64)) {
        let n = self.n;
        let sums = 2 * self.n - 1;
        for (j, i) in (0..sums).flat_map(|j| (0..sums).map(move |i| (j, i))) {
            add(i, j, i.abs_diff(j), -1.0);
        }
        let copies = |lag: usize| if lag == 0 { 1.0 } else { 2.0 };
        for (b, a) in (0..n).flat_map(|b| (0..n).map(move |a| (b, a))) {
            for lag in [a.abs_diff(b), a + b] {
                add(sums + a, sums + b, lag, copies(a) * copies(b) / 2.0);
            }
        }
    }

    /// Q and FᵀQ F.
    fn matrices(&self, toeplitz: &[f64]) -> (Mat<f64>, Mat<f64>) {
        let (sums, size) = (2 * self.n - 1, 3 * self.n - 1);
        let mut form = Mat::from_fn(size, size, |i, j| match i.max(j) < sums {
            true => -self.scale * self.values[i + j],
            false => 0.0,
        });
        self.toeplitz_terms(|i, j, lag, weight| form[(i, j)] += weight * toeplitz[lag]);
        let matrix = self.factor.transpose() * (&form * &self.factor);
        (form, matrix)
    }

    /// A good T, and its λ_max. That is convex in T, and is smoothed to the logarithm of a sum of
    /// exponentials. No proof depends on this function.
    fn search(&self, evaluations: usize, progress: Progress) -> Result<(Vector, f64)> {
        let mut best = (Vector::zeros(2 * self.n - 1), f64::INFINITY);
        let mut done = 0;
        let mut evaluate = |toeplitz: &Vector, smoothing: f64| {
            progress.report(done, SMOOTHING.len() * evaluations + 1)?;
            done += 1;
            let (value, largest, gradient) = self.smoothed(toeplitz, smoothing);
            if largest < best.1 {
                best = (Vector::from_slice(toeplitz), largest);
            }
            Ok((value, gradient))
        };
        let mut toeplitz = Vector::zeros(2 * self.n - 1);
        // With T = 0 the bound is about twice too large, and a multiple of I removes most of that.
        let mut size = evaluate(&toeplitz, f64::MIN_POSITIVE)?.0.abs() / 2.0;
        toeplitz[0] = size / self.n as f64;
        for share in SMOOTHING {
            let smoothing = share * size;
            let step = share * size / self.n as f64;
            let least = minimise(&mut toeplitz, step, evaluations, |toeplitz| {
                evaluate(toeplitz, smoothing)
            })?;
            size = size.min(least.abs());
        }
        Ok(best)
    }

    /// The smoothed λ_max, the true one, and the gradient of the first.
    fn smoothed(&self, toeplitz: &[f64], smoothing: f64) -> (f64, f64, Vector) {
        let mut gradient = Vector::zeros(toeplitz.len());
        let Ok(eigen) = self.matrices(toeplitz).1.self_adjoint_eigen(Side::Lower) else {
            return (f64::INFINITY, f64::INFINITY, gradient);
        };
        let vectors = eigen.U();
        let values = eigen.S();
        let last = 3 * self.n - 2;
        let shares = (0..=last).map(|k| ((values[last - k] - values[last]) / smoothing).exp());
        let shares = Vec::from_iter(shares.take_while(|&share| share > 1e-10));
        let total: f64 = shares.iter().sum();
        let weighted = |i: usize, k: usize| vectors[(i, last - k)] * (shares[k] / total).sqrt();
        let leading = &self.factor * Mat::from_fn(last + 1, shares.len(), weighted);
        let moments = &leading * leading.transpose();
        self.toeplitz_terms(|i, j, lag, weight| gradient[lag] += weight * moments[(i, j)]);
        (values[last] + smoothing * total.ln(), values[last], gradient)
    }
}
