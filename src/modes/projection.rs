//! The best amplitudes for given poles, and the derivatives that move the poles.
//!
//! The design matrix has a column for each real parameter of each amplitude, and as many *slopes*:
//! the same columns times time, which are their derivatives by ln z. It is never formed. Within any
//! block of samples, its columns are combinations of those of the first block, so one QR
//! factorisation compresses every block to as many rows as there are columns.

use std::iter::zip;

use faer::linalg::matmul::matmul;
use faer::{Accum, Col, ColRef, Mat, MatMut, MatRef, Par};
use num_complex::Complex64;
use rayon::prelude::*;

use super::series::{Pole, Series, indexed};
use crate::Result;
use crate::lanczos::{back_substitute, qr};
use crate::progress::Progress;

/// Each mode is charged this share of its norm, a bound on its rounding error. That keeps the
/// amplitudes of equal poles finite.
const RIDGE: f64 = 1e-14;

/// The linear least-squares fit with fixed poles.
pub(super) struct Fit {
    pub poles: Vec<Pole>,
    /// The parameters of the amplitudes, each at its mode's peak.
    pub coefficients: Col<f64>,
    /// The R factor of the columns, the slopes and the series, side by side.
    r: Mat<f64>,
    /// The residual sum of squares.
    pub rss: f64,
}

impl Fit {
    pub fn new(series: &Series, poles: Vec<Pole>, progress: Progress) -> Result<Self> {
        let (width, parts) = (poles.iter().map(|pole| pole.width()).sum(), series.parts());
        // This length balances the factorisation of one block against that of the compressed rows.
        let block = usize::isqrt(series.len * width / parts);
        let blocks = if block > 4 * width { series.len / block } else { 0 };
        let (compressed, tail) = series.values.split_at(blocks * block * parts);
        let (tail_row, ridge_row) = (blocks * 2 * width, blocks * 2 * width + tail.len());
        let mut design = Mat::zeros(ridge_row + width, 2 * width + 1);
        let mut outside = 0.0;
        if blocks > 0 {
            let mut q = first_block(series, &poles, block);
            let r = qr(&mut q, progress)?;
            let data = MatRef::from_column_major_slice(compressed, block * parts, blocks);
            let coordinates = &mut design.col_as_slice_mut(2 * width)[..tail_row];
            outside = project_blocks(q.as_ref(), data, coordinates);
            for b in 0..blocks {
                let rows = design.subrows_mut(b * 2 * width, 2 * width);
                translate(series, &poles, &r, b * block..(b + 1) * block, rows);
            }
        }
        if !tail.is_empty() {
            let table = first_block(series, &poles, tail.len() / parts);
            let rows = design.subrows_mut(tail_row, tail.len());
            translate(series, &poles, &table, blocks * block..series.len, rows);
            design.col_as_slice_mut(2 * width)[tail_row..ridge_row].copy_from_slice(tail);
        }
        for (at, pole) in indexed(&poles) {
            let ridge = RIDGE * design.subcols(at, pole.width()).norm_l2();
            (at..at + pole.width()).for_each(|j| design[(ridge_row + j, j)] = ridge);
        }
        let r = qr(&mut design, progress)?;
        Ok(Self {
            poles,
            coefficients: back_substitute(&r, width),
            rss: outside + r.get(width.., 2 * width).squared_norm_l2(),
            r,
        })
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
    pub fn jacobian(&self, series: &Series) -> Mat<f64> {
        faer::concat![[self.r.subcols(0, self.width()), self.pole_derivatives(series)]]
    }

    /// Kaufman's Jacobian by the poles, with the residual as a last column.
    pub fn projected_jacobian(&self, series: &Series) -> Mat<f64> {
        // Leaving out the first rows projects out what the amplitudes can absorb.
        let width = self.width();
        let derivatives = self.pole_derivatives(series);
        faer::concat![[derivatives.get(width.., ..), self.r.get(width.., 2 * width..)]]
    }

    /// The derivatives of the fit by the real and imaginary part of N·ln z for each pole that can
    /// move, in the coordinates of `r`.
    fn pole_derivatives(&self, series: &Series) -> Mat<f64> {
        let mut derivatives = Mat::zeros(self.r.nrows(), self.width());
        for (at, pole) in indexed(&self.poles) {
            let slopes = self.r.subcols(self.width() + at, pole.width());
            let amplitude = parameter(self.coefficients.as_ref(), at, pole);
            add_multiple(derivatives.subcols_mut(at, pole.width()), slopes, amplitude);
        }
        let fixed = usize::from(series.offset) * series.parts();
        derivatives.get(.., fixed..).to_owned()
    }

    /// The series less the fit, sample by sample.
    pub fn residual(&self, series: &Series) -> Vec<f64> {
        let (block, parts) = (series.len.isqrt(), series.parts());
        let mut residual = series.values.clone();
        for (at, pole) in indexed(&self.poles) {
            let amplitude = parameter(self.coefficients.as_ref(), at, pole);
            let mut powers = Vec::new();
            for (chunk, first) in residual.chunks_mut(block * parts).zip((0..).step_by(block)) {
                let (len, first) = (chunk.len() / parts, first as f64);
                if powers.len() != len {
                    let power = |k| pole.power(k as f64, k as f64 - pole.peak(len));
                    powers = (0..len).map(power).collect();
                }
                let from_peak = first + pole.peak(len) - pole.peak(series.len);
                let factor = amplitude * pole.power(first, from_peak);
                let values = powers.iter().map(|power| factor * power);
                match series.is_complex {
                    true => zip(bytemuck::cast_slice_mut(chunk), values)
                        .for_each(|(x, y): (&mut Complex64, _)| *x -= y),
                    false => zip(chunk, values).for_each(|(x, y)| *x -= y.re),
                }
            }
        }
        residual
    }
}

/// The complex number that `parameters` holds for the pole at this index.
pub(super) fn parameter(parameters: ColRef<f64>, at: usize, pole: Pole) -> Complex64 {
    let imag = if pole.is_complex { parameters[at + 1] } else { 0.0 };
    Complex64::new(parameters[at], imag)
}

/// The columns and slopes on the first `len` samples, each measured from its peak among them.
fn first_block(series: &Series, poles: &[Pole], len: usize) -> Mat<f64> {
    let (width, parts): (usize, _) = (poles.iter().map(|pole| pole.width()).sum(), series.parts());
    let mut table = Mat::zeros(len * parts, 2 * width);
    for (at, pole) in indexed(poles) {
        for k in 0..len {
            let from_peak = k as f64 - pole.peak(len);

            let z = pole.power(k as f64, from_peak);
            // The real and imaginary parts of z and of i·z.
            for (j, column) in (at..at + pole.width()).zip([[z.re, z.im], [-z.im, z.re]]) {
                for (i, entry) in (k * parts..(k + 1) * parts).zip(column) {
                    table[(i, j)] = entry;
                    table[(i, width + j)] = entry * from_peak / series.len as f64;
                }
            }
        }
    }
    table
}

/// Writes the columns and slopes on these `samples` to `out`, given those on the first block.
fn translate(
    series: &Series,
    poles: &[Pole],
    first: &Mat<f64>,
    samples: std::ops::Range<usize>,
    mut out: MatMut<f64>,
) {
    let width = first.ncols() / 2;
    for (at, pole) in indexed(poles) {
        let from_peak = samples.start as f64 + pole.peak(samples.len()) - pole.peak(series.len);

        let factor = pole.power(samples.start as f64, from_peak);
        let (slope, lag) = (width + at, from_peak / series.len as f64);
        for (to, from, factor) in
            [(at, at, factor), (slope, slope, factor), (slope, at, factor * lag)]
        {
            let out = out.as_mut().subcols_mut(to, pole.width());
            add_multiple(out, first.subcols(from, pole.width()), factor);
        }
    }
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

/// Sets `coordinates` to Qᵀ·`data`, and returns the sum of squares of what Q does not span.
fn project_blocks(q: MatRef<f64>, data: MatRef<f64>, coordinates: &mut [f64]) -> f64 {
    /// Blocks that one thread takes at a time. They stay in cache for the second product.
    const BATCH: usize = 16;

    let project = |(batch, out): (usize, &mut [f64])| {
        let count = out.len() / q.ncols();
        let mut rest = data.subcols(batch * BATCH, count).to_owned();
        let mut out = MatMut::from_column_major_slice_mut(out, q.ncols(), count);
        matmul(&mut out, Accum::Replace, q.transpose(), &rest, 1.0, Par::Seq);
        matmul(&mut rest, Accum::Add, q, &out, -1.0, Par::Seq);
        rest.squared_norm_l2()
    };
    let batches = coordinates.par_chunks_mut(BATCH * q.ncols()).enumerate();
    batches.map(project).collect::<Vec<_>>().iter().sum()
}
