//! First estimates of the poles, from the leading singular vectors of the Hankel matrix (ESPRIT).

use faer::Mat;
use num_complex::Complex64;

use super::options::{ModeShape, NoiseModel};
use super::pole::Pole;
use super::series::Series;
use crate::lanczos::{Lanczos, Product, Scalar, complex_product, real_product};
use crate::progress::Progress;
use crate::tensor::products::kernel;
use crate::tensor::{Hankel, Tensor};
use crate::{Error, Result};

/// The relative residual of a singular vector. The error of its value is about the square.
const TOLERANCE: f64 = 1e-7;
/// Singular values of noise converge slowly and are only shown. This limits iterations times rows.
const NOISE_BUDGET: usize = 1 << 20;
/// A singular value just above the noise emerges within this many iterations.
const PATIENCE: usize = 8;
/// So many unconverged values above the noise are taken to be coloured noise themselves.
const COLOURED: usize = 16;

/// How many singular values show the gap between this many of signal and those of noise.
pub(super) fn listed_values(rank: usize) -> usize {
    (rank + 6).max(20)
}

/// The span of the leading left singular vectors U.
pub(super) struct Subspace {
    /// Those that converged, descending.
    pub singular_values: Vec<f64>,
    /// The number of columns of U. None of them is mere rounding.
    pub dimension: usize,
    /// How many singular values stand above the noise.
    pub signals: usize,
    /// U↑ᴴU↓, where U↑ lacks the last row and U↓ the first.
    shift: Mat<Complex64>,
    last_row: Vec<Complex64>,
}

impl Subspace {
    /// Finds up to `most` vectors. Fewer than `least` means that the matrix has a lower rank.
    pub fn new(series: &Series, least: usize, most: usize, progress: Progress) -> Result<Self> {
        // The matrix is square, so an even length leaves out the last sample.
        let n = series.len.div_ceil(2);
        let v = &series.values[..(2 * n - 1) * series.parts()];
        if series.is_complex {
            let mut product = complex_product(bytemuck::cast_slice(v));
            Self::find(&mut product, series, least, most, progress)
        } else {
            let kernel = kernel(&Tensor::Hankel(Hankel::new(2, v.to_vec())?), 1.0);
            let mut product = real_product(&*kernel, n);
            Self::find(&mut product, series, least, most, progress)
        }
    }

    fn find<T: Scalar>(
        product: Product<T>,
        series: &Series,
        least: usize,
        most: usize,
        progress: Progress,
    ) -> Result<Self> {
        let n = series.len.div_ceil(2);
        let (listed, frobenius) = (listed_values(most).min(n), squared_frobenius(series, n));
        // White noise has no singular value above √(ln N) times their root mean square, and a mode
        // that the rank criterion accepts has one. The floor covers the cancellation in `rest`.
        let above_noise = |values: &[f64]| {
            let (mut rest, threshold) = (frobenius, (series.len as f64).ln());
            let stands_out = |&(j, value): &(usize, &f64)| {
                rest -= value * value;
                value * value * (n - j) as f64 > threshold * rest.max(1e-14 * frobenius)
            };
            let signals = values.iter().enumerate().filter(stands_out);
            signals.fold(0, |_, (j, _)| most.min(j + 1))
        };
        let (mut signals, mut last_change, mut is_coloured) = (0, 0, false);
        let mut lanczos = Lanczos::new(product, n, listed, "rank")?;
        let ritz = lanczos.run(progress, |ritz, iterations| {
            let (converged, found) = (ritz.converged(TOLERANCE), above_noise(&ritz.values));
            if found > signals {
                (signals, last_change) = (found, iterations);
            }
            progress.report(converged.min(signals), signals.max(1))?;
            let waited = iterations - last_change;
            // Values in a tight cluster may never converge, and least squares does not need them to.
            let has_signals = converged >= found || waited > 100 + most;
            // Coloured noise has thousands of values above the white level, and none converges.
            is_coloured = series.is_long()
                && series.noise != NoiseModel::White
                && found > converged + COLOURED;
            let has_noise = converged >= listed_values(found.max(least)).min(n)
                || iterations * n > NOISE_BUDGET;
            Ok(ritz.values.len() >= least
                && (is_coloured || waited >= PATIENCE && has_signals && has_noise))
        })?;

        let converged = ritz.converged(TOLERANCE).min(listed);
        let rounding = series.precision * ritz.values[0].abs();
        let dimension = ritz.values.partition_point(|value| value.abs() > rounding).min(most);
        let dimension =
            if is_coloured { dimension.min(least.max(ritz.converged(1e-2))) } else { dimension };
        let (q, y) = (lanczos.basis(), ritz.vectors.subcols(0, dimension));
        let shift = y.adjoint() * (q.subrows(0, n - 1).adjoint() * q.subrows(1, n - 1)) * y;
        Ok(Self {
            singular_values: ritz.values[..converged].iter().map(|x| x.abs()).collect(),
            dimension,
            signals,
            shift: Mat::from_fn(dimension, dimension, |i, j| shift[(i, j)].into()),
            last_row: (q.row(n - 1) * y).iter().map(|&u| u.into()).collect(),
        })
    }

    /// The eigenvalues of the least-squares solution Φ of U↑Φ = U↓, for the first `rank` columns.
    pub fn poles(&self, rank: usize, series: &Series) -> Result<Vec<Pole>> {
        if rank == 0 {
            return Ok(Vec::new());
        }
        // U↑ᴴU↑ = I - uᴴu for the last row u, and Sherman and Morrison's formula inverts that.
        let u = faer::RowRef::from_slice(&self.last_row[..rank]);
        let (shift, rest) = (self.shift.get(..rank, ..rank), 1.0 - u.squared_norm_l2());
        let row = u * shift;
        let entry =
            |i: usize, j: usize| shift[(i, j)] + u[i].conj() * row[j] / rest.max(f64::EPSILON);
        // Real arithmetic gives exact conjugate pairs, of which one member is kept.
        let eigenvalues = match series.is_complex {
            true => Mat::from_fn(rank, rank, entry).eigenvalues(),
            false => Mat::from_fn(rank, rank, |i, j| entry(i, j).re).eigenvalues(),
        };
        let eigenvalues = eigenvalues.map_err(|_| Error::failed("the poles did not converge"))?;
        let pole = |z: Complex64| match series.shape {
            // Exponentials with rates on either side of the decay stand in for an oscillation.
            ModeShape::Exponential if z.im != 0.0 => {
                Some(Pole::new(-z.norm().ln() * z.im.signum().exp2(), 0.0, series))
            }
            _ => (series.is_complex || z.im >= 0.0)
                .then(|| Pole::new(-z.norm().ln(), z.arg(), series)),
        };
        Ok(eigenvalues.into_iter().filter_map(pole).collect())
    }
}

/// The squared Frobenius norm of the n × n Hankel matrix.
fn squared_frobenius(series: &Series, n: usize) -> f64 {
    let samples = series.values.chunks(series.parts()).zip(0..2 * n - 1);
    let term = |(sample, k): (&[f64], usize)| {
        (k + 1).min(2 * n - 1 - k) as f64 * sample.iter().map(|x| x * x).sum::<f64>()
    };
    // faer sums pairwise, which keeps the error small enough for the subtraction that follows.
    faer::ColRef::from_slice(&samples.map(term).collect::<Vec<_>>()).sum()
}
