//! A real Fourier transform that skips the zero padding and stays in cache.
//!
//! The spectrum of x is `X(k) = Σ_t x[t] ω^((k+½)t)`, with ω = exp(-2πi/L) and L ≥ m(n-1)+1. At
//! half-integer frequencies X(L-1-k) is the conjugate of X(k), so half of them say everything.
//!
//! Write L = P·M·C, where P is m rounded down to even and M·C ≥ n, and see x as M rows of C
//! columns. A *column pass* does P/2 transforms of length M down each column. A *row pass* then
//! twiddles and transforms each of the M·P/2 rows of length C. Spectra are only multiplied entry
//! by entry, so they stay in the order that this leaves, and the caller does its own work on a
//! row while the row is in cache. The way back is the transpose: `Re Σ_k W(k) ω^((k+½)t)`.

use std::cell::RefCell;
use std::f64::consts::FRAC_PI_2;
use std::iter::zip;
use std::ops::Range;
use std::sync::Arc;

use num_complex::Complex64;
use pulp::{Simd, with_simd};
use rayon::prelude::*;
use rustfft::{Fft, FftPlanner};

use super::layout::{FINE, Layout};
use crate::tensor::Shape;
use crate::vector::simd::{Complexes, arch};
use crate::vector::{BLOCK, Buffer, LANES, sum_blocks};

/// Complex values that a column pass transposes at a time.
const TILE: usize = 32_768;

thread_local! {
    static SCRATCH: RefCell<Buffer<Complex64>> = RefCell::new(Buffer::zeros(0));
}

fn with_scratch<T>(len: usize, work: impl FnOnce(&mut [Complex64]) -> T) -> T {
    SCRATCH.with_borrow_mut(|scratch| {
        if scratch.len() < len {
            *scratch = Buffer::zeros(len);
        }
        work(&mut scratch[..len])
    })
}

/// exp(-2πi · numerator / denominator), reduced in integers so that the angle is small and exact.
fn root_of_unity(numerator: usize, denominator: usize) -> Complex64 {
    let quarters = 4 * (numerator % denominator);
    let nearest = (quarters + denominator / 2) / denominator;
    let rest = (quarters as f64 - (nearest * denominator) as f64) / denominator as f64;
    Complex64::cis(-FRAC_PI_2 * rest) * (-Complex64::I).powu(nearest as u32)
}

pub(super) struct Transform {
    layout: Layout,
    down: Arc<dyn Fft<f64>>,
    across: Arc<dyn Fft<f64>>,
    /// For each phase, the twiddle of each row of the input.
    shifts: Vec<Vec<Complex64>>,
    /// For each row of the spectrum, its fine twiddles and then its coarse ones.
    twiddles: Buffer<Complex64>,
}

impl Transform {
    pub fn new(shape: Shape) -> Self {
        let layout @ Layout {
            phases,
            height,
            width,
        } = Layout::new(shape);
        let input_rows = 2 * layout.rows();
        let shifts = (0..phases)
            .map(|phase| {
                (0..input_rows)
                    .map(|a| root_of_unity((2 * phase + 1) * a, 2 * input_rows))
                    .collect()
            })
            .collect();
        let per_row = twiddles_per_row(width);
        let mut twiddles = Buffer::zeros(layout.rows() * per_row);
        twiddles
            .par_chunks_mut(per_row)
            .enumerate()
            .with_min_len(64)
            .for_each(|(row, out)| {
                let frequency = 2 * phases * (row % height) + row / height;
                for (slot, column) in zip(out, (0..FINE).chain((0..width).step_by(FINE))) {
                    *slot = root_of_unity((2 * frequency + 1) * column, 2 * layout.length());
                }
            });
        let mut planner = FftPlanner::new();
        let (down, across) = (
            planner.plan_fft_forward(height),
            planner.plan_fft_forward(width),
        );
        Self {
            layout,
            down,
            across,
            shifts,
            twiddles,
        }
    }

    /// The number of complex values in a spectrum, L/2.
    pub fn len(&self) -> usize {
        self.layout.length() / 2
    }

    /// Runs `pass` on each row of `spectra`, in parallel, and adds up what it returns.
    pub fn sum_rows<const SPECTRA: usize, const SUMS: usize>(
        &self,
        spectra: [&mut [Complex64]; SPECTRA],
        pass: impl Fn(Range<usize>, [&mut [Complex64]; SPECTRA]) -> [f64; SUMS] + Sync,
    ) -> [f64; SUMS] {
        let width = self.layout.width;
        let block = (BLOCK / 2).next_multiple_of(width);
        sum_blocks(0..self.len(), block, spectra, &|range, mut parts| {
            let mut sums = [0.0; SUMS];
            for offset in (0..range.len()).step_by(width) {
                let first = range.start + offset;
                let rows = parts
                    .each_mut()
                    .map(|part| &mut part[offset..offset + width]);
                zip(&mut sums, pass(first..first + width, rows))
                    .for_each(|(sum, more)| *sum += more);
            }
            sums
        })
    }

    /// Completes the row that begins at `first`, after `forward_columns`.
    pub fn forward_row(&self, first: usize, row: &mut [Complex64]) {
        self.twiddle(first, row);
        self.transform_row(row);
    }

    /// Readies the row that begins at `first` for `backward_columns`.
    pub fn backward_row(&self, first: usize, row: &mut [Complex64]) {
        self.transform_row(row);
        self.twiddle(first, row);
    }

    fn transform_row(&self, row: &mut [Complex64]) {
        let len = self.across.get_inplace_scratch_len();
        with_scratch(len, |scratch| {
            self.across.process_with_scratch(row, scratch)
        });
    }

    fn twiddle(&self, first: usize, row: &mut [Complex64]) {
        let per_row = twiddles_per_row(row.len());
        let twiddles = &self.twiddles[first / row.len() * per_row..][..per_row];
        twiddle(row, &twiddles[..FINE], &twiddles[FINE..]);
    }

    /// The first half of the transform of `gain · input`, which has at most L values.
    pub fn forward_columns(&self, input: &[f64], gain: f64, spectrum: &mut [Complex64]) {
        let Layout { height, width, .. } = self.layout;
        if height == 1 {
            for (row, shifts) in zip(spectrum.chunks_exact_mut(width), &self.shifts) {
                row.fill(Complex64::ZERO);
                for (values, shift) in zip(input.chunks(width), shifts) {
                    zip(&mut *row, values).for_each(|(sum, value)| *sum += shift * (gain * value));
                }
            }
            return;
        }
        self.for_tiles(spectrum, |columns, pieces, within, tile| {
            for (pieces, shifts) in zip(pieces.chunks_mut(height), &self.shifts) {
                let filled = height.min(input.len() / width);
                for a in filled..height {
                    tile.row(a).for_each(|slot| *slot = Complex64::ZERO);
                }
                for (a, (values, shift)) in zip(input.chunks(width), shifts).enumerate() {
                    let shift = shift * gain;
                    let pairs = zip(tile.row(a % height), clip(values, &columns));
                    if a < filled {
                        pairs.for_each(|(slot, value)| *slot = shift * value);
                    } else {
                        pairs.for_each(|(slot, value)| *slot += shift * value);
                    }
                }
                tile.transform(&*self.down);
                for (q, piece) in pieces.iter_mut().enumerate() {
                    zip(&mut piece[within.clone()], tile.row(q))
                        .for_each(|(out, value)| *out = *value);
                }
            }
        });
    }

    /// The second half of the way back, for the first n or fewer values only.
    pub fn backward_columns(&self, spectrum: &[Complex64], output: &mut [f64]) {
        let Layout { height, width, .. } = self.layout;
        if height == 1 {
            output.fill(0.0);
            for row in spectrum.chunks_exact(width) {
                zip(&mut *output, row).for_each(|(sum, value)| *sum += value.re);
            }
            return;
        }
        self.for_tiles(output, |columns, pieces, within, tile| {
            let phases = zip(spectrum.chunks_exact(height * width), &self.shifts);
            for (phase, (rows, shifts)) in phases.enumerate() {
                for (q, row) in rows.chunks_exact(width).enumerate() {
                    zip(tile.row(q), &row[columns.clone()])
                        .for_each(|(slot, value)| *slot = *value);
                }
                tile.transform(&*self.down);
                for (a, (piece, shift)) in zip(&mut *pieces, shifts).enumerate() {
                    let range = clipped(&within, piece.len());
                    let pairs = zip(&mut piece[range], tile.row(a));
                    if phase == 0 {
                        pairs.for_each(|(out, value)| *out = (shift * *value).re);
                    } else {
                        pairs.for_each(|(out, value)| *out += (shift * *value).re);
                    }
                }
            }
        });
    }

    /// Shares the columns of `matrix` among threads in strips, and walks each strip in tiles.
    /// `pass` gets the tile's columns, the strip's piece of each row, and the columns within those.
    fn for_tiles<T: Send>(
        &self,
        matrix: &mut [T],
        pass: impl Fn(Range<usize>, &mut [&mut [T]], Range<usize>, &mut Tile) + Sync,
    ) {
        let Layout { height, width, .. } = self.layout;
        let tile_width = (TILE / height).clamp(32, 128) / LANES * LANES;
        let strip_width = width
            .div_ceil(8 * rayon::current_num_threads())
            .next_multiple_of(tile_width);
        let mut strips: Vec<Vec<&mut [T]>> = Vec::new();
        strips.resize_with(width.div_ceil(strip_width), || {
            Vec::with_capacity(self.layout.rows())
        });
        for row in matrix.chunks_mut(width) {
            zip(&mut strips, row.chunks_mut(strip_width))
                .for_each(|(strip, piece)| strip.push(piece));
        }
        // An odd number of cache lines, or the columns of a tile would evict one another.
        let stride = 4 * (height.div_ceil(4) | 1);
        let scratch_len = tile_width * stride + self.down.get_inplace_scratch_len();
        strips
            .into_par_iter()
            .enumerate()
            .for_each(|(strip, mut pieces)| {
                with_scratch(scratch_len, |scratch| {
                    let (values, scratch) = scratch.split_at_mut(tile_width * stride);
                    let first = strip * strip_width;
                    for start in (first..width.min(first + strip_width)).step_by(tile_width) {
                        let end = width.min(start + tile_width);
                        let values = &mut values[..(end - start) * stride];
                        let mut tile = Tile {
                            values,
                            stride,
                            scratch,
                        };
                        pass(
                            start..end,
                            &mut pieces,
                            start - first..end - first,
                            &mut tile,
                        );
                    }
                });
            });
    }
}

/// A few columns, each stored contiguously.
struct Tile<'a> {
    values: &'a mut [Complex64],
    stride: usize,
    scratch: &'a mut [Complex64],
}

impl Tile<'_> {
    #[inline(always)]
    fn row(&mut self, index: usize) -> impl Iterator<Item = &mut Complex64> {
        self.values
            .chunks_exact_mut(self.stride)
            .map(move |column| &mut column[index])
    }

    fn transform(&mut self, fft: &dyn Fft<f64>) {
        for column in self.values.chunks_exact_mut(self.stride) {
            fft.process_with_scratch(&mut column[..fft.len()], self.scratch);
        }
    }
}

fn clipped(range: &Range<usize>, len: usize) -> Range<usize> {
    range.start.min(len)..range.end.min(len)
}

fn clip<'a>(values: &'a [f64], range: &Range<usize>) -> &'a [f64] {
    &values[clipped(range, values.len())]
}

fn twiddles_per_row(width: usize) -> usize {
    FINE + width.div_ceil(FINE).next_multiple_of(4)
}

#[with_simd(twiddle = arch())]
#[inline(always)]
fn twiddle_on<S: Simd>(simd: S, row: &mut [Complex64], fine: &[Complex64], coarse: &[Complex64]) {
    for (run, &coarse) in zip(row.chunks_mut(FINE), coarse) {
        let coarse = Complexes::splat(simd, coarse);
        for (slot, fine) in zip(Complexes::<S>::slots(run), Complexes::all(simd, fine)) {
            *slot = (coarse * fine * Complexes(simd, *slot)).1;
        }
    }
}
