//! Fast Fourier transforms of eight polynomials at once, in place and with unordered outputs.
//!
//! The transform evaluates a polynomial by taking remainders. A block holds the polynomial modulo
//! z^(rq) - w^r, as r pieces of q coefficients. Its remainders modulo the r factors z^q - wζ, with
//! ζ^r = 1, come from multiplying piece j by the twiddle factor w^j and taking r-point transforms
//! across the pieces. These are the butterflies of radix r. Blocks are split in this way, level by
//! level, until each holds one value.
//!
//! A twiddle factor is the product of two roots of unity. One belongs to the block, and the plan
//! holds it. The other belongs to the lane, and shifts all the frequencies of that lane.

use std::f64::consts::FRAC_PI_2;
use std::iter::zip;
use std::ops::Range;

use bytemuck::Zeroable;
use num_complex::Complex64;
use pulp::{Simd, with_simd};

use self::Direction::{Backward, Forward};
use super::complex::{ComplexX8, Complexes, registers};
use crate::vector::simd::{Reals, arch};

/// A block of at most this many values stays in the first-level cache for all its remaining levels.
const L1_BLOCK: usize = 128;

/// exp(-2πi · numerator / denominator). The angle is reduced in integers, to at most π/4.
pub(super) fn root_of_unity(numerator: usize, denominator: usize) -> Complex64 {
    let quarters = 4 * (numerator % denominator);
    let nearest = (quarters + denominator / 2) / denominator;
    let rest = (quarters as f64 - (nearest * denominator) as f64) / denominator as f64;
    Complex64::cis(-FRAC_PI_2 * rest) * (-Complex64::I).powu(nearest as u32)
}

#[derive(Clone, Copy)]
pub(super) enum Direction {
    /// From coefficients to values.
    Forward,
    /// The transpose of that.
    Backward,
}

struct Level {
    radix: usize,
    /// The length of a block.
    len: usize,
    /// The blocks' share of the twiddle factors: w, w², … for one block after another.
    roots: Vec<Complex64>,
    /// Where this level begins in a list from [`Plan::lane_twiddles`].
    first_twiddle: usize,
}

pub(super) struct Plan {
    levels: Vec<Level>,
    /// Output i is the polynomial's value at exp(-2πik/len), where k is entry i of this.
    pub frequencies: Vec<usize>,
}

impl Plan {
    /// Each radix is 2, 3, 4 or 5, and their product is the length.
    pub fn new(radices: &[usize]) -> Self {
        let total: usize = radices.iter().product();
        let mut levels = Vec::new();
        let mut frequencies = vec![0];
        let mut first_twiddle = 0;
        for &radix in radices {
            let blocks = frequencies.len();
            let roots = frequencies
                .iter()
                .flat_map(|k| (1..radix).map(move |j| root_of_unity(k * j, blocks * radix)));
            levels.push(Level {
                radix,
                len: total / blocks,
                roots: roots.collect(),
                first_twiddle,
            });
            frequencies = frequencies
                .iter()
                .flat_map(|k| (0..radix).map(move |child| k + child * blocks))
                .collect();
            first_twiddle += radix - 1;
        }
        Self { levels, frequencies }
    }

    /// The lanes' share of the twiddle factors, for a transform that adds
    /// `frequency(lane) / denominator` of a full turn to every frequency of a lane.
    pub fn lane_twiddles(
        &self,
        frequency: impl Fn(usize) -> usize,
        denominator: usize,
    ) -> Vec<ComplexX8> {
        let powers = self
            .levels
            .iter()
            .flat_map(|level| (1..level.radix).map(|j| j * level.len / level.radix));
        powers
            .map(|power| {
                ComplexX8::from_fn(|lane| root_of_unity(frequency(lane) * power, denominator))
            })
            .collect()
    }

    /// The length of the longest block that is no longer than `most`.
    pub fn block_within(&self, most: usize) -> usize {
        let mut lengths = self.levels.iter().map(|level| level.len);
        lengths.find(|&len| len <= most).unwrap_or(1)
    }

    /// Does one block's part of the transform of `row`. Call it for every `block` of one level, in
    /// order. A forward call finishes the values of its block, and a backward call is the first to
    /// read them.
    pub fn transform_row(
        &self,
        direction: Direction,
        twiddles: &[ComplexX8],
        row: &mut [ComplexX8],
        block: Range<usize>,
    ) {
        run_levels(direction, self, self.levels.len(), twiddles, row, block);
    }

    /// Transforms the columns of `tile`, and writes the results to the `columns` of `rows`.
    pub fn forward_columns(
        &self,
        twiddles: &[ComplexX8],
        tile: &mut [ComplexX8],
        rows: &mut [&mut [ComplexX8]],
        columns: Range<usize>,
    ) {
        let depth = self.levels.len() - 1;
        let all = 0..rows.len();
        run_levels(Forward, self, depth, twiddles, tile, all);
        let targets = rows.iter_mut().map(|row| &mut row[columns.clone()]);
        last_level(Forward, self, twiddles, &mut zip(tile.chunks_exact(columns.len()), targets));
    }

    /// The transpose of `forward_columns`, from the `columns` of `matrix` to `tile`.
    pub fn backward_columns(
        &self,
        twiddles: &[ComplexX8],
        matrix: &[ComplexX8],
        columns: Range<usize>,
        tile: &mut [ComplexX8],
    ) {
        let depth = self.levels.len() - 1;
        let height = self.frequencies.len();
        let rows = matrix.chunks_exact(matrix.len() / height);
        let sources = rows.map(|row| &row[columns.clone()]);
        last_level(
            Backward,
            self,
            twiddles,
            &mut zip(sources, tile.chunks_exact_mut(columns.len())),
        );
        run_levels(Backward, self, depth, twiddles, tile, 0..height);
    }
}

/// Compiles both directions of `depth_first` for each instruction set.
#[with_simd(run_levels = arch())]
#[inline(always)]
fn run_levels_on<S: Simd>(
    simd: S,
    direction: Direction,
    plan: &Plan,
    depth: usize,
    twiddles: &[ComplexX8],
    data: &mut [ComplexX8],
    range: Range<usize>,
) {
    match direction {
        Forward => depth_first::<S, false>(simd, plan, depth, twiddles, data, range),
        Backward => depth_first::<S, true>(simd, plan, depth, twiddles, data, range),
    }
}

/// Runs the first `depth` levels on the coefficients in `range`. If `data` is longer than the plan,
/// each coefficient is a row of values, whose columns are transformed side by side.
///
/// The order is depth first. A long block is split just before its first short block is, and on the
/// way back it is joined just after its last one.
#[inline(always)]
fn depth_first<S: Simd, const BACK: bool>(
    simd: S,
    plan: &Plan,
    depth: usize,
    twiddles: &[ComplexX8],
    data: &mut [ComplexX8],
    range: Range<usize>,
) {
    let columns = data.len() / plan.frequencies.len();
    let short = plan.block_within(L1_BLOCK / columns);
    for start in range.clone().step_by(short) {
        for step in 0..depth {
            let level = &plan.levels[if BACK { depth - 1 - step } else { step }];
            let edge = if BACK { start + short } else { start };
            if edge % level.len != 0 {
                continue;
            }
            let first = start / level.len;
            let blocks = &mut data[first * level.len * columns..][..short.max(level.len) * columns];
            let factors =
                (&level.roots[first * (level.radix - 1)..], &twiddles[level.first_twiddle..]);
            match (level.radix, level.len * columns) {
                // The last level has the most blocks, and gains from a loop of known length.
                (4, 4) => in_place::<S, 4, BACK>(simd, blocks, 1, factors),
                (4, len) => in_place::<S, 4, BACK>(simd, blocks, len / 4, factors),
                (2, len) => in_place::<S, 2, BACK>(simd, blocks, len / 2, factors),
                (3, len) => in_place::<S, 3, BACK>(simd, blocks, len / 3, factors),
                (_, len) => in_place::<S, 5, BACK>(simd, blocks, len / 5, factors),
            }
        }
    }
}

/// The last level, from one list of rows to another. This saves copying a tile, and the waits for
/// memory overlap with the arithmetic.
#[with_simd(last_level = arch())]
#[inline(always)]
fn last_level_on<'a, S: Simd>(
    simd: S,
    direction: Direction,
    plan: &Plan,
    twiddles: &[ComplexX8],
    rows: &mut dyn Iterator<Item = (&'a [ComplexX8], &'a mut [ComplexX8])>,
) {
    let level = plan.levels.last().expect("columns have a level");
    let factors = (&level.roots[..], &twiddles[level.first_twiddle..]);
    match (level.radix, direction) {
        (2, Forward) => out_of_place::<S, 2, false>(simd, rows, factors),
        (3, Forward) => out_of_place::<S, 3, false>(simd, rows, factors),
        (4, Forward) => out_of_place::<S, 4, false>(simd, rows, factors),
        (_, Forward) => out_of_place::<S, 5, false>(simd, rows, factors),
        (2, Backward) => out_of_place::<S, 2, true>(simd, rows, factors),
        (3, Backward) => out_of_place::<S, 3, true>(simd, rows, factors),
        (4, Backward) => out_of_place::<S, 4, true>(simd, rows, factors),
        (_, Backward) => out_of_place::<S, 5, true>(simd, rows, factors),
    }
}

/// One level on consecutive blocks, each of `R` pieces of length `piece`.
#[inline(always)]
fn in_place<S: Simd, const R: usize, const BACK: bool>(
    simd: S,
    mut blocks: &mut [ComplexX8],
    piece: usize,
    (roots, lanes): (&[Complex64], &[ComplexX8]),
) {
    for roots in roots.chunks_exact(R - 1) {
        if blocks.is_empty() {
            return;
        }
        let mut pieces = [(); R].map(|()| &mut [][..]);
        for slot in &mut pieces {
            (*slot, blocks) = std::mem::take(&mut blocks).split_at_mut(piece);
        }
        let twiddles = block_twiddles::<S, R>(simd, roots, lanes);
        #[expect(clippy::needless_range_loop, reason = "it indexes every piece")]
        for at in 0..piece {
            for register in registers::<S>() {
                let mut z = [pieces[0][at].get(simd, register); R];
                for j in 1..R {
                    z[j] = pieces[j][at].get(simd, register);
                }
                butterfly::<S, R, BACK>(simd, &mut z, &twiddles, register);
                for j in 0..R {
                    pieces[j][at].set(register, z[j]);
                }
            }
        }
    }
}

/// One level on blocks of `R` pieces, each of which is read from one slice and written to another.
#[inline(always)]
fn out_of_place<'a, S: Simd, const R: usize, const BACK: bool>(
    simd: S,
    mut pieces: impl Iterator<Item = (&'a [ComplexX8], &'a mut [ComplexX8])>,
    (roots, lanes): (&[Complex64], &[ComplexX8]),
) {
    for roots in roots.chunks_exact(R - 1) {
        let block = [(); R].map(|()| pieces.next().expect("the plan has this many rows"));
        let twiddles = block_twiddles::<S, R>(simd, roots, lanes);
        for at in 0..block[0].0.len() {
            for register in registers::<S>() {
                let mut z = [block[0].0[at].get(simd, register); R];
                for j in 1..R {
                    z[j] = block[j].0[at].get(simd, register);
                }
                butterfly::<S, R, BACK>(simd, &mut z, &twiddles, register);
                for j in 0..R {
                    block[j].1[at].set(register, z[j]);
                }
            }
        }
    }
}

/// Entry j is the twiddle factor of piece j. Piece 0 needs none.
#[inline(always)]
fn block_twiddles<S: Simd, const R: usize>(
    simd: S,
    roots: &[Complex64],
    lanes: &[ComplexX8],
) -> [ComplexX8; R] {
    let mut twiddles = [ComplexX8::zeroed(); R];
    for j in 1..R {
        for register in registers::<S>() {
            let root = Complexes::splat(simd, roots[j - 1]);
            twiddles[j].set(register, lanes[j - 1].get(simd, register) * root);
        }
    }
    twiddles
}

/// The twiddle factors come before the `R`-point transform, or after it on the way back.
#[inline(always)]
fn butterfly<S: Simd, const R: usize, const BACK: bool>(
    simd: S,
    z: &mut [Complexes<S>; R],
    twiddles: &[ComplexX8; R],
    register: usize,
) {
    if BACK {
        small_transform(simd, z);
    }
    for j in 1..R {
        z[j] = z[j] * twiddles[j].get(simd, register);
    }
    if !BACK {
        small_transform(simd, z);
    }
}

/// Entry c becomes the sum of `z[j]` · exp(-2πi·cj/r), for r from 2 to 5.
#[inline(always)]
fn small_transform<S: Simd>(simd: S, z: &mut [Complexes<S>]) {
    const SIN_120: f64 = 0.866_025_403_784_438_6;
    const COS_72_144: [f64; 2] = [0.309_016_994_374_947_45, -0.809_016_994_374_947_5];
    const SIN_72_144: [f64; 2] = [0.951_056_516_295_153_5, 0.587_785_252_292_473_1];
    match z {
        [a, b] => (*a, *b) = (*a + *b, *a - *b),
        [a, b, c] => {
            let sum = *b + *c;
            let difference = (*b - *c).scaled(Reals::splat(simd, SIN_120));
            (*b, *c) = sum.scaled_add(Reals::splat(simd, -0.5), *a).minus_plus_i(difference);
            *a = *a + sum;
        }
        [a, b, c, d] => {
            let (even, odd) = (*a + *c, *b + *d);
            (*b, *d) = (*a - *c).minus_plus_i(*b - *d);
            (*a, *c) = (even + odd, even - odd);
        }
        [a, b, c, d, e] => {
            let (cos_1, cos_2) =
                (Reals::splat(simd, COS_72_144[0]), Reals::splat(simd, COS_72_144[1]));
            let (sin_1, sin_2) =
                (Reals::splat(simd, SIN_72_144[0]), Reals::splat(simd, SIN_72_144[1]));
            let outer = *b + *e;
            let inner = *c + *d;
            let far = *b - *e;
            let close = *c - *d;
            (*b, *e) = outer
                .scaled_add(cos_1, inner.scaled_add(cos_2, *a))
                .minus_plus_i(far.scaled_add(sin_1, close.scaled(sin_2)));
            (*c, *d) = outer
                .scaled_add(cos_2, inner.scaled_add(cos_1, *a))
                .minus_plus_i(far.scaled(sin_2) - close.scaled(sin_1));
            *a = *a + outer + inner;
        }
        _ => unreachable!("no plan has another radix"),
    }
}
