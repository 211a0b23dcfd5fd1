//! A real Fourier transform that skips the zero padding and stays in cache.
//!
//! The spectrum of x is `X(k) = Σ_t x[t] ω^((k+½)t)`, with ω = exp(-2πi/L) and L ≥ m(n-1)+1. The
//! frequencies are half-integers so that X(L-1-k) is the conjugate of X(k), with none left unpaired.
//! Only half of the spectrum is therefore stored.
//!
//! Let L = 16·M. SIMD lane l, for l below 8, holds the M frequencies with k ≡ l (mod 16). The forward
//! transform has three stages:
//!
//! 1. *Folding* takes the polynomial x modulo z^M - ω^((l+½)M) in each lane. That leaves M
//!    coefficients, and never reads the zero padding.
//! 2. The coefficients are seen as a matrix, whose columns are transformed a tile at a time.
//! 3. Its rows are transformed, a block at a time.
//!
//! Spectra are only multiplied entry by entry, so they stay in the order that this leaves, and the
//! caller works on each block while it is in cache. The backward transform is the transpose of these
//! stages. It takes W to `Re Σ_k W(k) ω^((k+½)t)`.

use std::cell::RefCell;
use std::iter::zip;
use std::ops::Range;

use num_complex::Complex64;
use pulp::{Simd, with_simd};
use rayon::prelude::*;

use super::butterflies::Direction::{Backward, Forward};
use super::butterflies::{Plan, root_of_unity};
use super::complex::{ComplexX8, Complexes, registers};
use super::layout::{CLASSES, Layout};
use crate::tensor::Shape;
use crate::vector::simd::{Reals, arch};
use crate::vector::{Buffer, LANES, sum_blocks};

/// The values in a tile of columns. It fits in the second-level cache.
const TILE: usize = 4096;
/// The most values in a block of a row. A block of each spectrum fits in that cache together.
const ROW_BLOCK: usize = 1024;
/// The outputs that folding computes together, so that their sums hide one another's latency.
const GROUP: usize = 4;

thread_local! {
    static SCRATCH: RefCell<Buffer<ComplexX8>> = RefCell::new(Buffer::zeros(0));
}

pub(super) struct Transform {
    height: usize,
    width: usize,
    /// Entry a is what x[t + aM] is multiplied by in each lane.
    folds: [ComplexX8; CLASSES],
    columns: Plan,
    column_twiddles: Vec<ComplexX8>,
    rows: Plan,
    /// One list for each row.
    row_twiddles: Vec<Vec<ComplexX8>>,
}

impl Transform {
    pub fn new(shape: Shape) -> Self {
        let layout = Layout::new(shape);
        let (columns, rows) = (Plan::new(&layout.column_radices), Plan::new(&layout.row_radices));
        let (height, width) = (columns.frequencies.len(), rows.frequencies.len());
        let of_row = |k: &usize| {
            rows.lane_twiddles(|lane| 2 * (lane + CLASSES * k) + 1, 2 * layout.length())
        };
        Self {
            height,
            width,
            folds: std::array::from_fn(|a| {
                ComplexX8::from_fn(|lane| root_of_unity((2 * lane + 1) * a, 2 * CLASSES))
            }),
            column_twiddles: columns.lane_twiddles(|lane| 2 * lane + 1, 2 * CLASSES * height),
            row_twiddles: columns.frequencies.iter().map(of_row).collect(),
            columns,
            rows,
        }
    }

    /// The number of complex values in a spectrum, L/2.
    pub fn len(&self) -> usize {
        LANES * self.height * self.width
    }

    /// Room for a spectrum.
    pub fn spectrum(&self) -> Buffer<ComplexX8> {
        Buffer::zeros(self.height * self.width)
    }

    /// Calls `work` with the range of each block, and with that block of each of the `spectra`, and
    /// adds up what it returns. The rows run in parallel.
    ///
    /// An `input` is at most L values and a scale. Their transform first replaces the first spectrum.
    /// An `output` is afterwards filled from the backward transform of the last, which is then lost.
    pub fn run<const SPECTRA: usize, const SUMS: usize>(
        &self,
        input: Option<(&[f64], f64)>,
        mut spectra: [&mut [ComplexX8]; SPECTRA],
        output: Option<&mut [f64]>,
        work: impl Fn(Range<usize>, [&mut [ComplexX8]; SPECTRA]) -> [f64; SUMS] + Sync,
    ) -> [f64; SUMS] {
        if let Some((input, scale)) = input {
            self.forward_columns(input, scale, spectra[0]);
        }
        let plan = &self.rows;
        let width = self.width;
        let block = self.rows.block_within(ROW_BLOCK);
        let all = spectra.each_mut().map(|spectrum| &mut **spectrum);
        let sums = sum_blocks(0..self.height * width, width, all, &|row, mut rows| {
            let twiddles = &self.row_twiddles[row.start / width];
            let mut run_block = |start: usize| {
                let at = start..start + block;
                if input.is_some() {
                    plan.transform_row(Forward, twiddles, rows[0], at.clone());
                }
                let blocks = rows.each_mut().map(|row| &mut row[at.clone()]);
                let sums = work(row.start + at.start..row.start + at.end, blocks);
                if output.is_some() {
                    plan.transform_row(Backward, twiddles, rows[SPECTRA - 1], at);
                }
                sums
            };
            let mut sums = run_block(0);
            for start in (block..width).step_by(block) {
                zip(&mut sums, run_block(start)).for_each(|(sum, term)| *sum += term);
            }
            sums
        });
        if let Some(output) = output {
            self.backward_columns(spectra[SPECTRA - 1], output);
        }
        sums
    }

    /// Folds `scale · input`, and transforms the columns.
    fn forward_columns(&self, input: &[f64], scale: f64, spectrum: &mut [ComplexX8]) {
        let Self { height, width, .. } = *self;
        if height == 1 {
            return fold(&self.folds, input, width, scale, spectrum);
        }
        self.for_tiles(spectrum, |columns, pieces, within, tile| {
            for (row, values) in tile.chunks_exact_mut(columns.len()).enumerate() {
                let input = input.get(row * width + columns.start..).unwrap_or_default();
                fold(&self.folds, input, height * width, scale, values);
            }
            (self.columns).forward_columns(&self.column_twiddles, tile, pieces, within);
        });
    }

    /// Transforms the columns back, and unfolds as many values as `output` holds.
    fn backward_columns(&self, spectrum: &[ComplexX8], output: &mut [f64]) {
        let Self { height, width, .. } = *self;
        if height == 1 {
            return zip(output.chunks_mut(width), &self.folds)
                .for_each(|(out, fold)| unfold(fold, spectrum, out));
        }
        self.for_tiles(output, |columns, pieces, within, tile| {
            (self.columns).backward_columns(&self.column_twiddles, spectrum, columns.clone(), tile);
            for (row, values) in tile.chunks_exact(columns.len()).enumerate() {
                for (piece, fold) in zip(pieces.iter_mut().skip(row).step_by(height), &self.folds) {
                    unfold(fold, values, piece.get_mut(within.start..).unwrap_or_default());
                }
            }
        });
    }

    /// Shares the columns of `matrix` among threads in strips, and walks each strip in tiles.
    /// `pass` gets four things: the tile's columns in `matrix`, the strip's piece of each row, the
    /// tile's columns within those pieces, and scratch space for the tile.
    fn for_tiles<T: Send>(
        &self,
        matrix: &mut [T],
        pass: impl Fn(Range<usize>, &mut [&mut [T]], Range<usize>, &mut [ComplexX8]) + Sync,
    ) {
        let Self { height, width, .. } = *self;
        // The width is odd, so that the rows of a tile do not evict one another from the cache.
        let tile_width = (TILE / height).min(width / 4) | 1;
        let strip_width =
            width.div_ceil(4 * rayon::current_num_threads()).next_multiple_of(tile_width);
        let mut strips: Vec<Vec<&mut [T]>> = Vec::new();
        strips.resize_with(width.div_ceil(strip_width), || {
            Vec::with_capacity(matrix.len().div_ceil(width))
        });
        for row in matrix.chunks_mut(width) {
            zip(&mut strips, row.chunks_mut(strip_width))
                .for_each(|(strip, piece)| strip.push(piece));
        }
        strips.into_par_iter().enumerate().for_each(|(strip, mut pieces)| {
            SCRATCH.with_borrow_mut(|scratch| {
                if scratch.len() < tile_width * height {
                    *scratch = Buffer::zeros(tile_width * height);
                }
                let first = strip * strip_width;
                for start in (first..width.min(first + strip_width)).step_by(tile_width) {
                    let end = width.min(start + tile_width);
                    pass(
                        start..end,
                        &mut pieces,
                        start - first..end - first,
                        &mut scratch[..(end - start) * height],
                    );
                }
            });
        });
    }
}

/// Sets `out[t]` to the sum of `scale · input[t + a·period] · folds[a]`.
#[with_simd(fold = arch())]
#[inline(always)]
fn fold_on<S: Simd>(
    simd: S,
    folds: &[ComplexX8; CLASSES],
    input: &[f64],
    period: usize,
    scale: f64,
    out: &mut [ComplexX8],
) {
    let (groups, rest) = out.as_chunks_mut::<GROUP>();
    for (index, group) in groups.iter_mut().enumerate() {
        let input = input.get(index * GROUP..).unwrap_or_default();
        fold_group(simd, folds, input, period, scale, group);
    }
    for (t, out) in (groups.len() * GROUP..).zip(rest) {
        let input = input.get(t..).unwrap_or_default();
        fold_group(simd, folds, input, period, scale, std::array::from_mut(out));
    }
}

/// `fold` for `N` outputs.
#[inline(always)]
fn fold_group<S: Simd, const N: usize>(
    simd: S,
    folds: &[ComplexX8; CLASSES],
    all: &[f64],
    period: usize,
    scale: f64,
    out: &mut [ComplexX8; N],
) {
    for register in registers::<S>() {
        let mut sums = [Complexes::splat(simd, Complex64::ZERO); N];
        let mut input = all;
        for fold in folds {
            let fold = fold.get(simd, register);
            let Some(values) = input.first_chunk::<N>() else {
                for (sum, value) in zip(&mut sums, input) {
                    *sum = fold.scaled_add(Reals::splat(simd, scale * value), *sum);
                }
                break;
            };
            for t in 0..N {
                sums[t] = fold.scaled_add(Reals::splat(simd, scale * values[t]), sums[t]);
            }
            input = input.get(period..).unwrap_or_default();
        }
        for t in 0..N {
            out[t].set(register, sums[t]);
        }
    }
}

/// Sets `out[t]` to the real part of `values[t] · fold`, summed over the lanes.
#[with_simd(unfold = arch())]
#[inline(always)]
fn unfold_on<S: Simd>(simd: S, fold: &ComplexX8, values: &[ComplexX8], out: &mut [f64]) {
    let len = out.len().min(values.len());
    let mut done = 0;
    // One register of outputs at a time, which shares the shuffles that sum over the lanes.
    while done + S::F64_LANES <= len {
        let mut sums = [Reals::splat(simd, 0.0); LANES];
        for (sum, value) in zip(&mut sums, &values[done..][..S::F64_LANES]) {
            *sum = real_product(simd, fold, value);
        }
        Reals::<S>::slots(&mut out[done..][..S::F64_LANES])[0] = Reals::sum_each(sums).1;
        done += S::F64_LANES;
    }
    for t in done..len {
        out[t] = real_product(simd, fold, &values[t]).sum();
    }
}

/// A register whose lanes add up to the real part of a·b, summed over the eight lanes.
#[inline(always)]
fn real_product<S: Simd>(simd: S, a: &ComplexX8, b: &ComplexX8) -> Reals<S> {
    let mut sum = Reals::splat(simd, 0.0);
    for register in registers::<S>() {
        sum = (b.get(simd, register)).real_product_add(a.get(simd, register), sum);
    }
    sum
}
