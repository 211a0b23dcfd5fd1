//! A real Fourier transform that skips the zero padding and stays in cache.
//!
//! The spectrum of x is `X(k) = Σ_t x[t] ω^((k+½)t)`, with ω = exp(-2πi/L) and L ≥ m(n-1)+1. At
//! half-integer frequencies X(L-1-k) is the conjugate of X(k), so half of them say everything.
//!
//! With L = 16·M, lane l of an octet takes the frequencies k ≡ l (mod 16), for l below 8. *Folding*
//! x, which is taking it modulo z^M - ω^((l+½)M), leaves M coefficients in each lane and skips the
//! zeros. Seen as rows, they are transformed down the columns and then along each row. Spectra are
//! only multiplied entry by entry, so they stay in the order that this leaves, and the caller does
//! its own work on a row while the row is in cache. The way back is the transpose:
//! `Re Σ_k W(k) ω^((k+½)t)`.

use std::cell::RefCell;
use std::iter::zip;
use std::ops::Range;

use num_complex::Complex64;
use pulp::{Simd, with_simd};
use rayon::prelude::*;

use super::butterflies::{Plan, root_of_unity};
use super::layout::{CLASSES, Layout};
use super::octet::{Complexes, Octet, parts};
use crate::tensor::Shape;
use crate::vector::simd::{Reals, arch};
use crate::vector::{Buffer, LANES, sum_blocks};

/// Octets that a column pass works on at a time.
const TILE: usize = 4096;

thread_local! {
    static SCRATCH: RefCell<Buffer<Octet>> = RefCell::new(Buffer::zeros(0));
}

pub(super) struct Transform {
    height: usize,
    width: usize,
    /// Entry a is what x[t + aM] is multiplied by in each lane.
    folds: [Octet; CLASSES],
    down: Plan,
    down_twists: Vec<Octet>,
    across: Plan,
    /// For each row.
    across_twists: Vec<Vec<Octet>>,
}

impl Transform {
    pub fn new(shape: Shape) -> Self {
        let layout = Layout::new(shape);
        let (down, across) = (
            Plan::new(&layout.column_radices),
            Plan::new(&layout.row_radices),
        );
        let (height, width) = (down.frequencies.len(), across.frequencies.len());
        let row_twists =
            |k: &usize| across.twists(|lane| 2 * (lane + CLASSES * k) + 1, 2 * layout.length());
        Self {
            height,
            width,
            folds: std::array::from_fn(|a| {
                Octet::from_fn(|lane| root_of_unity((2 * lane + 1) * a, 2 * CLASSES))
            }),
            down_twists: down.twists(|lane| 2 * lane + 1, 2 * CLASSES * height),
            across_twists: down.frequencies.iter().map(row_twists).collect(),
            down,
            across,
        }
    }

    /// The number of complex values in a spectrum, L/2.
    pub fn len(&self) -> usize {
        LANES * self.height * self.width
    }

    /// Room for a spectrum.
    pub fn spectrum(&self) -> Buffer<Octet> {
        Buffer::zeros(self.height * self.width)
    }

    /// Runs `pass` on each row of `spectra`, in parallel, and adds up what it returns.
    pub fn sum_rows<const SPECTRA: usize, const SUMS: usize>(
        &self,
        spectra: [&mut [Octet]; SPECTRA],
        pass: impl Fn(Range<usize>, [&mut [Octet]; SPECTRA]) -> [f64; SUMS] + Sync,
    ) -> [f64; SUMS] {
        sum_blocks(0..self.height * self.width, self.width, spectra, &pass)
    }

    /// Sets `spectrum` to the transform of `scale · input`, which has at most L values. As each row
    /// is done, `pass` gets it with the same row of each of the other `spectra`.
    pub fn forward<const SPECTRA: usize, const SUMS: usize>(
        &self,
        input: &[f64],
        scale: f64,
        spectra: [&mut [Octet]; SPECTRA],
        pass: impl Fn(Range<usize>, [&mut [Octet]; SPECTRA]) -> [f64; SUMS] + Sync,
    ) -> [f64; SUMS] {
        self.forward_columns(input, scale, spectra[0]);
        self.sum_rows(spectra, |at, rows| {
            self.across
                .forward(&self.across_twists[at.start / self.width], rows[0]);
            pass(at, rows)
        })
    }

    /// Readies the row at `at` for `backward_columns`.
    pub fn backward_row(&self, at: Range<usize>, row: &mut [Octet]) {
        self.across
            .backward(&self.across_twists[at.start / self.width], row);
    }

    fn forward_columns(&self, input: &[f64], scale: f64, spectrum: &mut [Octet]) {
        let Self { height, width, .. } = *self;
        if height == 1 {
            return fold(&self.folds, input, width, scale, spectrum);
        }
        self.for_tiles(spectrum, |columns, pieces, within, tile| {
            for (row, part) in tile.chunks_exact_mut(columns.len()).enumerate() {
                let input = input.get(row * width + columns.start..).unwrap_or_default();
                fold(&self.folds, input, height * width, scale, part);
            }
            self.down.forward(&self.down_twists, tile);
            for (piece, part) in zip(pieces, tile.chunks_exact(columns.len())) {
                piece[within.clone()].copy_from_slice(part);
            }
        });
    }

    /// The second half of the way back, for the first values only.
    pub fn backward_columns(&self, spectrum: &[Octet], output: &mut [f64]) {
        let Self { height, width, .. } = *self;
        if height == 1 {
            return zip(output.chunks_mut(width), &self.folds)
                .for_each(|(out, fold)| unfold(fold, spectrum, out));
        }
        self.for_tiles(output, |columns, pieces, within, tile| {
            for (part, row) in zip(
                tile.chunks_exact_mut(columns.len()),
                spectrum.chunks_exact(width),
            ) {
                part.copy_from_slice(&row[columns.clone()]);
            }
            self.down.backward(&self.down_twists, tile);
            for (row, part) in tile.chunks_exact(columns.len()).enumerate() {
                for (piece, fold) in zip(pieces.iter_mut().skip(row).step_by(height), &self.folds) {
                    unfold(
                        fold,
                        part,
                        piece.get_mut(within.start..).unwrap_or_default(),
                    );
                }
            }
        });
    }

    /// Shares the columns of `matrix` among threads in strips, and walks each strip in tiles.
    /// `pass` gets the tile's columns, the strip's piece of each row, the columns within those,
    /// and room for the tile.
    fn for_tiles<T: Send>(
        &self,
        matrix: &mut [T],
        pass: impl Fn(Range<usize>, &mut [&mut [T]], Range<usize>, &mut [Octet]) + Sync,
    ) {
        let Self { height, width, .. } = *self;
        // An odd number of octets, or the rows of a tile would evict one another.
        let tile_width = (TILE / height).min(width / 4) | 1;
        let strip_width = width
            .div_ceil(4 * rayon::current_num_threads())
            .next_multiple_of(tile_width);
        let mut strips: Vec<Vec<&mut [T]>> = Vec::new();
        strips.resize_with(width.div_ceil(strip_width), || {
            Vec::with_capacity(matrix.len().div_ceil(width))
        });
        for row in matrix.chunks_mut(width) {
            zip(&mut strips, row.chunks_mut(strip_width))
                .for_each(|(strip, piece)| strip.push(piece));
        }
        strips
            .into_par_iter()
            .enumerate()
            .for_each(|(strip, mut pieces)| {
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
    folds: &[Octet; CLASSES],
    input: &[f64],
    period: usize,
    scale: f64,
    out: &mut [Octet],
) {
    for (t, out) in out.iter_mut().enumerate() {
        for part in parts::<S>() {
            let mut sum = Complexes::splat(simd, Complex64::ZERO);
            for (a, fold) in folds.iter().enumerate() {
                let Some(value) = input.get(t + a * period) else {
                    break;
                };
                sum = fold
                    .get(simd, part)
                    .scaled_add(Reals::splat(simd, scale * value), sum);
            }
            out.set(part, sum);
        }
    }
}

/// Sets `out[t]` to the real part of `octets[t] · fold`, summed over the lanes.
#[with_simd(unfold = arch())]
#[inline(always)]
fn unfold_on<S: Simd>(simd: S, fold: &Octet, octets: &[Octet], out: &mut [f64]) {
    for (out, octet) in zip(out, octets) {
        let mut sum = Reals::splat(simd, 0.0);
        for part in parts::<S>() {
            sum = octet
                .get(simd, part)
                .real_product_add(fold.get(simd, part), sum);
        }
        *out = sum.sum();
    }
}
