//! The R factor of the whitened design matrix, beside the series.
//!
//! The design matrix has a column for each real parameter of each amplitude, and as many *slopes*:
//! the same columns times time, which are their derivatives by ln z. It is never formed. Within any
//! block of samples, its columns are combinations of those of the first block, so one QR
//! factorisation compresses every block to as many rows as there are columns.
//!
//! The noise's filter only multiplies each mode by a constant, so that holds after whitening too.
//! Only the blocks near a gap, and rows that have weights, must be taken one by one.

use std::ops::Range;

use faer::linalg::matmul::matmul;
use faer::{Accum, Mat, MatMut, MatRef, Par};
use num_complex::Complex64;
use rayon::prelude::*;

use super::gaps::Elimination;
use super::householder::Householder;
use super::pole::{Pole, indexed};
use super::series::Series;
use super::whitening::Whitening;
use crate::Result;
use crate::lanczos::qr;
use crate::progress::Progress;

/// Each mode is charged this fraction of its norm, a bound on its rounding error. That keeps the
/// amplitudes of equal poles finite.
const RIDGE: f64 = 1e-14;

pub(super) struct Factored {
    /// The R factor of the columns, the slopes and the series, side by side.
    pub r: Mat<f64>,
    /// The sum of squares of the series that compression has left out of `r`.
    pub outside: f64,
    /// Of the covariance of the noise in the measured samples.
    pub log_determinant: f64,
}

pub(super) fn factor(
    series: &Series,
    poles: &[Pole],
    noise: &Whitening,
    progress: Progress,
) -> Result<Factored> {
    let width = poles.iter().map(|pole| pole.width()).sum();
    let (parts, order, data) = (series.parts(), noise.order(), noise.whitened(series));
    // This length balances the rows of one block, and of one at each gap, against the others.
    let runs = series.runs().count();
    let block = usize::isqrt(series.len * width / parts / runs).max(4 * width).max(64);
    let blocks = Some((series.len - order) / block).filter(|&count| count > 1 && width > 0);
    let head = series.len - blocks.unwrap_or(0) * block;

    // The head holds the first samples, which have filters of their own.
    let mut householder = Householder::new(2 * width + 1, progress);
    let mut elimination = Elimination::default();
    // The rows of these samples, from a table that began `lead` samples before them.
    let mut explicit = |table: MatRef<f64>, samples: Range<usize>, lead: usize| {
        let mut rows = translate(series, poles, table, samples.start - lead..samples.end);
        for (mut row, &weight) in rows.row_iter_mut().zip(noise.weights.iter().skip(samples.start))
        {
            row *= weight;
        }
        let values = &data[samples.start * parts..samples.end * parts];
        rows.col_as_slice_mut(2 * width).copy_from_slice(values);
        elimination.apply(series, noise, samples.start, rows.as_mut());
        rows
    };
    let table = first_block(series, poles, noise, head);
    householder.push(explicit(table.as_ref(), 0..head, 0).as_ref())?;
    let mut outside = 0.0;
    if let Some(blocks) = blocks {
        let table = first_block(series, poles, noise, order + block);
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
            let mut rows = translate(series, poles, r.as_ref(), reach);
            rows.col_as_slice_mut(2 * width).copy_from_slice(&coordinates[1..]);
            householder.push(rows.as_ref())?;
            outside += coordinates[0];
        }
    }
    let r = householder.factor();
    let mut ridge = Mat::zeros(width, 2 * width + 1);
    for (at, pole) in indexed(poles) {
        // The filter and the gaps can shrink a column, but not its rounding error.
        let norm = r.subcols(at, pole.width()).norm_l2().max(1.0);
        (at..at + pole.width()).for_each(|j| ridge[(j, j)] = RIDGE * norm);
    }
    householder.push(ridge.as_ref())?;
    let log_determinant = noise.log_determinant(parts) + elimination.log_determinant();
    Ok(Factored { r: householder.factor(), outside, log_determinant })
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
pub(super) fn add_multiple(mut out: MatMut<f64>, mode: MatRef<f64>, factor: Complex64) {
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
