//! The best amplitudes for given poles, and the derivatives that move the poles.
//!
//! The design matrix has a column for each real parameter of each amplitude, and as many *slopes*:
//! the same columns times time, which are their derivatives by ln z. It is never formed. Within any
//! block of samples, its columns are combinations of those of the first block, so one QR
//! factorisation compresses every block to as many rows as there are columns.
//!
//! The noise's filter only multiplies each mode by a constant, so that holds after whitening too.
//! Only the blocks near a gap, and rows that have weights, must be taken one by one.

use std::ops::Range;
use std::rc::Rc;

use faer::linalg::matmul::matmul;
use faer::{Accum, Col, ColRef, Mat, MatMut, MatRef, Par};
use num_complex::Complex64;
use rayon::prelude::*;

use super::gaps::Elimination;
use super::householder::{Householder, back_substitute, r_factor};
use super::options::NoiseModel;
use super::pole::{Pole, indexed};
use super::series::Series;
use super::whitening::Whitening;
use crate::Result;
use crate::lanczos::qr;
use crate::progress::Progress;

/// Each mode is charged this fraction of its norm, a bound on its rounding error. That keeps the
/// amplitudes of equal poles finite.
const RIDGE: f64 = 1e-14;

/// The generalised least-squares fit with fixed poles and fixed noise.
#[derive(Clone)]
pub(super) struct Fit {
    pub poles: Vec<Pole>,
    pub noise: Rc<Whitening>,
    /// The parameters of the amplitudes, each at its mode's peak.
    pub coefficients: Col<f64>,
    /// The R factor of the columns, the slopes and the series, side by side.
    r: Mat<f64>,
    /// The sum of squares of the whitened residual.
    pub rss: f64,
    log_determinant: f64,
}

impl Fit {
    pub fn new(
        series: &Series,
        poles: Vec<Pole>,
        noise: Rc<Whitening>,
        progress: Progress,
    ) -> Result<Self> {
        let width = poles.iter().map(|pole| pole.width()).sum();
        let (parts, order, data) = (series.parts(), noise.order(), noise.whitened(series));
        // This length balances the rows of one block, and of one at each gap, against the others.
        let runs = series.runs().count();
        let block = usize::isqrt(series.len * width / parts / runs).max(4 * width).max(64);
        let blocks = Some((series.len - order) / block).filter(|&count| count > 1 && width > 0);
        let head = series.len - blocks.unwrap_or(0) * block;

        let mut householder = Householder::new(2 * width + 1, progress);
        let mut elimination = Elimination::default();
        let mut explicit = |table: MatRef<f64>, samples: Range<usize>, lead: usize| {
            let mut rows = translate(series, &poles, table, samples.start - lead..samples.end);
            for (mut row, &weight) in
                rows.row_iter_mut().zip(noise.weights.iter().skip(samples.start))
            {
                row *= weight;
            }
            let values = &data[samples.start * parts..samples.end * parts];
            rows.col_as_slice_mut(2 * width).copy_from_slice(values);
            elimination.apply(series, &noise, samples.start, rows.as_mut());
            rows
        };
        householder.push(
            explicit(first_block(series, &poles, &noise, head).as_ref(), 0..head, 0).as_ref(),
        )?;
        let mut outside = 0.0;
        if let Some(blocks) = blocks {
            let table = first_block(series, &poles, &noise, order + block);
            let table = table.get(order * parts.., ..);
            let mut compressed = None;
            for (b, first) in (head..series.len).step_by(block).enumerate() {
                let reach = first - order..first + block;
                if !(noise.weights.is_empty() && series.gaps_in(reach.clone()).is_empty()) {
                    householder.push(explicit(table, first..reach.end, order).as_ref())?;
                    continue;
                }
                let (r, coordinates) = match &compressed {
                    Some(known) => known,
                    None => {
                        let mut q = table.to_owned();
                        let r = qr(&mut q, progress)?;
                        let data = &data[head * parts..];
                        let data = MatRef::from_column_major_slice(data, block * parts, blocks);
                        compressed.insert((r, project_blocks(q.as_ref(), data)))
                    }
                };
                let coordinates = &coordinates[b * (2 * width + 1)..][..2 * width + 1];
                let mut rows = translate(series, &poles, r.as_ref(), reach);
                rows.col_as_slice_mut(2 * width).copy_from_slice(&coordinates[1..]);
                householder.push(rows.as_ref())?;
                outside += coordinates[0];
            }
        }
        let r = householder.factor();
        let mut ridge = Mat::zeros(width, 2 * width + 1);
        for (at, pole) in indexed(&poles) {
            // The filter and the gaps can shrink a column, but not its rounding error.
            let norm = r.subcols(at, pole.width()).norm_l2().max(1.0);
            (at..at + pole.width()).for_each(|j| ridge[(j, j)] = RIDGE * norm);
        }
        householder.push(ridge.as_ref())?;
        let r = householder.factor();
        Ok(Self {
            poles,
            coefficients: back_substitute(&r, width),
            rss: outside + r.get(width.., 2 * width).squared_norm_l2(),
            log_determinant: noise.log_determinant(parts) + elimination.log_determinant(),
            noise,
            r,
        })
    }

    /// The fit with other poles in the same noise.
    pub fn with_poles(
        &self,
        series: &Series,
        poles: Vec<Pole>,
        progress: Progress,
    ) -> Result<Self> {
        Self::new(series, poles, self.noise.clone(), progress)
    }

    /// The fit with the same poles, in the noise that its residual shows.
    pub fn with_new_noise(self, series: &Series, progress: Progress) -> Result<Self> {
        if series.noise == NoiseModel::White {
            return Ok(self);
        }
        let noise = Whitening::estimate(series, &self.residual(series), series.noise);
        match [self.noise.kind(), noise.kind()] {
            [NoiseModel::White, NoiseModel::White] => Ok(self),
            _ => Self::new(series, self.poles, noise.into(), progress),
        }
    }

    /// The Bayesian information criterion of the modes and the noise together. A frequency is known
    /// to N^(-3/2), so it costs more than an amplitude. Short series pay more, since noise fits
    /// them easily.
    pub fn criterion(&self, series: &Series) -> f64 {
        let count = series.count();
        let amplitudes = self.width() - usize::from(series.offset) * series.parts();
        // A steady mode at the Nyquist frequency has no free rate, but it was chosen among others.
        let is_pinned = |pole: &&Pole| pole.is_free == [false; 2] && pole.angle != 0.0;
        let rates = self.free().len() + self.poles.iter().filter(is_pinned).count();
        let rates = rates as f64 * if series.is_complex { 1.5 } else { 2.0 };

        let noise = match self.noise.kind() {
            NoiseModel::White => 0,
            _ => 1 + (self.noise.order() * series.parts()).max(1),
        };
        let deviance = self.noise.deviance(series.credible(self.rss), count);
        let cost = count.max(100.0).ln() * count / self.degrees_of_freedom(series);
        deviance + self.log_determinant + ((amplitudes + noise) as f64 + rates) * cost
    }

    fn degrees_of_freedom(&self, series: &Series) -> f64 {
        (series.count() - (self.width() + self.free().len()) as f64).max(1.0)
    }

    /// The variance of each real value of the whitened noise.
    pub fn variance(&self, series: &Series) -> f64 {
        (self.rss / self.degrees_of_freedom(series)).max(self.noise.least_variance)
    }

    /// The decays and angles that may move. Each has the index of a parameter of its amplitude.
    pub fn free(&self) -> Vec<usize> {
        let free = |(at, pole): (usize, Pole)| (at..at + 2).filter(move |j| pole.is_free[j - at]);
        indexed(&self.poles).flat_map(free).collect()
    }

    /// The poles that are left after dropping `count` of those that `is_allowed`, each time the one
    /// that the others replace best. `None` if there is none to drop.
    pub fn without_weakest(
        &self,
        series: &Series,
        count: usize,
        is_allowed: &dyn Fn(Pole) -> bool,
        progress: Progress,
    ) -> Result<Option<Vec<Pole>>> {
        let mut poles = self.poles.clone();
        let mut r = faer::concat![[self.columns(), self.curve().as_mat()]];
        for _ in 0..count {
            let width = r.ncols() - 1;
            let coefficients = back_substitute(&r, width);
            let mut inverse = Mat::identity(width, width);
            r.get(..width, ..width).solve_upper_triangular_in_place(inverse.as_mut());
            let mut weakest = None;
            let modes = indexed(&poles).enumerate().skip(series.offset.into());
            for (index, (at, pole)) in modes.filter(|(_, (_, pole))| is_allowed(*pole)) {
                // The residual would rise by the square of the amplitude over its covariance, TᵀT.
                let t = r_factor(inverse.subrows(at, pole.width()).transpose(), progress)?;
                let mut x = coefficients.subrows(at, pole.width()).to_owned();
                t.transpose().solve_lower_triangular_in_place(x.as_mat_mut());
                let loss = x.squared_norm_l2().max(0.0);
                if weakest.is_none_or(|(least, _, _)| loss < least) {
                    weakest = Some((loss, index, at));
                }
            }
            let Some((_, index, at)) = weakest else { break };
            let end = at + poles.remove(index).width();
            r = r_factor(faer::concat![[r.get(.., ..at), r.get(.., end..)]].as_ref(), progress)?;
        }
        Ok(Some(poles).filter(|poles| poles.len() < self.poles.len()))
    }

    /// The number of real parameters in the amplitudes.
    pub fn width(&self) -> usize {
        self.coefficients.nrows()
    }

    /// The number of complex exponentials, without the offset.
    pub fn rank(&self, series: &Series) -> usize {
        self.width() / series.parts() - usize::from(series.offset)
    }

    /// The columns, in an orthonormal basis of their span in which they are upper triangular.
    pub fn columns(&self) -> MatRef<'_, f64> {
        self.r.get(..self.width(), ..self.width())
    }

    /// The fitted curve, in the basis of [`Self::columns`].
    pub fn curve(&self) -> ColRef<'_, f64> {
        self.r.get(..self.width(), 2 * self.width())
    }

    /// The Jacobian by the amplitudes and then the poles, in an orthonormal basis.
    pub fn jacobian(&self) -> Mat<f64> {
        faer::concat![[self.r.subcols(0, self.width()), self.pole_derivatives()]]
    }

    /// Kaufman's Jacobian by the poles, with the residual as a last column.
    pub fn projected_jacobian(&self) -> Mat<f64> {
        // Leaving out the first rows projects out what the amplitudes can absorb.
        let width = self.width();
        let derivatives = self.pole_derivatives();
        faer::concat![[derivatives.get(width.., ..), self.r.get(width.., 2 * width..)]]
    }

    /// The derivatives of the fit by the real and imaginary part of N·ln z that are free, in the
    /// coordinates of `r`.
    fn pole_derivatives(&self) -> Mat<f64> {
        let mut derivatives = Mat::zeros(self.r.nrows(), self.width());
        for (at, pole) in indexed(&self.poles) {
            let slopes = self.r.subcols(self.width() + at, pole.width());
            let amplitude = parameter(self.coefficients.as_ref(), at, pole);
            add_multiple(derivatives.subcols_mut(at, pole.width()), slopes, amplitude);
        }
        let free = self.free();
        Mat::from_fn(derivatives.nrows(), free.len(), |i, j| derivatives[(i, free[j])])
    }

    /// The series less the fit, sample by sample. It means nothing in the gaps.
    pub fn residual(&self, series: &Series) -> Vec<f64> {
        let mut residual = series.values.clone();
        for (at, pole) in indexed(&self.poles) {
            let amplitude = parameter(self.coefficients.as_ref(), at, pole);
            pole.add_to(-amplitude, &mut residual, series.parts());
        }
        residual
    }
}

/// The complex number that `parameters` holds for the pole at this index.
pub(super) fn parameter(parameters: ColRef<f64>, at: usize, pole: Pole) -> Complex64 {
    let imag = if pole.is_complex { parameters[at + 1] } else { 0.0 };
    Complex64::new(parameters[at], imag)
}

/// The filtered columns and slopes on the first `len` samples, each measured from its peak among
/// them.
fn first_block(series: &Series, poles: &[Pole], noise: &Whitening, len: usize) -> Mat<f64> {
    let width: usize = poles.iter().map(|pole| pole.width()).sum();
    let parts = series.parts();
    let mut table = Mat::zeros(len * parts, 2 * width);
    for (at, pole) in indexed(poles) {
        for (j, unit) in (at..at + pole.width()).zip([Complex64::ONE, Complex64::I]) {
            let mut column = vec![0.0; len * parts];
            pole.add_to(unit, &mut column, parts);
            noise.filter_into(&column, parts, table.col_as_slice_mut(j));
            for (k, sample) in column.chunks_mut(parts).enumerate() {
                let time = (k as f64 - pole.peak(len)) / series.len as f64;
                sample.iter_mut().for_each(|entry| *entry *= time);
            }
            noise.filter_into(&column, parts, table.col_as_slice_mut(width + j));
        }
    }
    table
}

/// The columns and slopes on these `samples`, given those on the first block, with room for the
/// series beside them.
fn translate(
    series: &Series,
    poles: &[Pole],
    first: MatRef<f64>,
    samples: Range<usize>,
) -> Mat<f64> {
    let width = first.ncols() / 2;
    let mut out = Mat::zeros(first.nrows(), 2 * width + 1);
    for (at, pole) in indexed(poles) {
        let from_peak = samples.start as f64 + pole.peak(samples.len()) - pole.peak(series.len);
        let factor = pole.power(samples.start as f64, from_peak);
        let (slope, lag) = (width + at, from_peak / series.len as f64);
        for (to, from, factor) in
            [(at, at, factor), (slope, slope, factor), (slope, at, factor * lag)]
        {
            let out = out.subcols_mut(to, pole.width());
            add_multiple(out, first.subcols(from, pole.width()), factor);
        }
    }
    out
}

/// Adds to `out` the columns of `factor` times the mode whose one or two columns are `mode`.
fn add_multiple(mut out: MatMut<f64>, mode: MatRef<f64>, factor: Complex64) {
    let rotation = [[factor.re, factor.im], [-factor.im, factor.re]];
    for (mut out, weights) in out.as_mut().col_iter_mut().zip(rotation) {
        for (column, weight) in mode.col_iter().zip(weights) {
            faer::zip!(&mut out, column).for_each(|faer::unzip!(sum, x)| *sum += weight * *x);
        }
    }
}

/// For each column of `data`, the sum of squares of what Q does not span and then its coordinates.
fn project_blocks(q: MatRef<f64>, data: MatRef<f64>) -> Vec<f64> {
    /// Blocks that one thread takes at a time. They stay in cache for the second product.
    const BATCH: usize = 16;

    let rows = q.ncols() + 1;
    let mut all = vec![0.0; rows * data.ncols()];
    all.par_chunks_mut(BATCH * rows).enumerate().for_each(|(batch, out)| {
        let count = out.len() / rows;
        let mut rest = data.subcols(batch * BATCH, count).to_owned();
        let out = MatMut::from_column_major_slice_mut(out, rows, count);
        let (mut squares, mut coordinates) = out.split_at_row_mut(1);
        matmul(&mut coordinates, Accum::Replace, q.transpose(), &rest, 1.0, Par::Seq);
        matmul(&mut rest, Accum::Add, q, &coordinates, -1.0, Par::Seq);
        (0..count).for_each(|j| squares[(0, j)] = rest.col(j).squared_norm_l2());
    });
    all
}
