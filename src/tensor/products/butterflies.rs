//! Fourier transforms of eight polynomials at once, in place and in no particular order.
//!
//! A block holds a polynomial modulo z^(rq) - w^r. Its remainders modulo the r factors z^q - wζ,
//! with ζ^r = 1, are r-point transforms of its r pieces, the j-th multiplied by w^j. Blocks split
//! in this way until each holds one value. The w of a block is a root of unity that the plan holds,
//! times a *twist* that shifts each lane's frequencies.

use std::f64::consts::FRAC_PI_2;

use bytemuck::Zeroable;
use num_complex::Complex64;
use pulp::{Simd, with_simd};

use super::octet::{Complexes, Octet, parts};
use crate::vector::simd::{Reals, arch};

/// Octets that stay in the nearest cache while all their remaining levels run.
const NEAR: usize = 128;

/// exp(-2πi · numerator / denominator), reduced in integers so that the angle is small and exact.
pub(super) fn root_of_unity(numerator: usize, denominator: usize) -> Complex64 {
    let quarters = 4 * (numerator % denominator);
    let nearest = (quarters + denominator / 2) / denominator;
    let rest = (quarters as f64 - (nearest * denominator) as f64) / denominator as f64;
    Complex64::cis(-FRAC_PI_2 * rest) * (-Complex64::I).powu(nearest as u32)
}

struct Level {
    radix: usize,
    /// The length of a block.
    len: usize,
    /// w, w², … for one block after another, without their twist.
    roots: Vec<Complex64>,
    /// Where this level's twists begin.
    first_twist: usize,
}

pub(super) struct Plan {
    levels: Vec<Level>,
    /// For each output, the k of the exp(-2πik/len) at which it is the polynomial's value.
    pub frequencies: Vec<usize>,
}

impl Plan {
    /// Each radix is 2, 3, 4 or 5, and their product is the length.
    pub fn new(radices: &[usize]) -> Self {
        let total: usize = radices.iter().product();
        let (mut levels, mut frequencies, mut first_twist) = (Vec::new(), vec![0], 0);
        for &radix in radices {
            let blocks = frequencies.len();
            let roots = frequencies
                .iter()
                .flat_map(|k| (1..radix).map(move |j| root_of_unity(k * j, blocks * radix)));
            levels.push(Level {
                radix,
                len: total / blocks,
                roots: roots.collect(),
                first_twist,
            });
            frequencies = frequencies
                .iter()
                .flat_map(|k| (0..radix).map(move |child| k + child * blocks))
                .collect();
            first_twist += radix - 1;
        }
        Self {
            levels,
            frequencies,
        }
    }

    /// The twists that add `frequency(lane) / denominator` turns to every frequency of a lane.
    pub fn twists(&self, frequency: impl Fn(usize) -> usize, denominator: usize) -> Vec<Octet> {
        let powers = self
            .levels
            .iter()
            .flat_map(|level| (1..level.radix).map(|j| j * level.len / level.radix));
        powers
            .map(|power| Octet::from_fn(|lane| root_of_unity(frequency(lane) * power, denominator)))
            .collect()
    }

    /// From coefficients to values. If `data` is longer than the plan, each coefficient is a run of
    /// octets, which are transformed side by side.
    pub fn forward(&self, twists: &[Octet], data: &mut [Octet]) {
        forward(self, twists, data);
    }

    /// The transpose of `forward`.
    pub fn backward(&self, twists: &[Octet], data: &mut [Octet]) {
        backward(self, twists, data);
    }
}

#[with_simd(forward = arch())]
#[inline(always)]
fn forward_on<S: Simd>(simd: S, plan: &Plan, twists: &[Octet], data: &mut [Octet]) {
    run::<S, false>(simd, plan, twists, data);
}

#[with_simd(backward = arch())]
#[inline(always)]
fn backward_on<S: Simd>(simd: S, plan: &Plan, twists: &[Octet], data: &mut [Octet]) {
    run::<S, true>(simd, plan, twists, data);
}

/// Depth first: a long block is split just before its first short one, and joined after its last.
#[inline(always)]
fn run<S: Simd, const BACK: bool>(simd: S, plan: &Plan, twists: &[Octet], data: &mut [Octet]) {
    let (total, depth) = (plan.frequencies.len(), plan.levels.len());
    let unit = data.len() / total;
    let near = plan
        .levels
        .iter()
        .map(|level| level.len)
        .find(|len| len * unit <= NEAR)
        .unwrap_or(1);
    for start in (0..total).step_by(near) {
        for step in 0..depth {
            let level = &plan.levels[if BACK { depth - 1 - step } else { step }];
            let edge = if BACK { start + near } else { start };
            if edge % level.len != 0 {
                continue;
            }
            let first = start / level.len;
            let blocks = &mut data[first * level.len * unit..][..near.max(level.len) * unit];
            let (roots, twists) = (
                &level.roots[first * (level.radix - 1)..],
                &twists[level.first_twist..],
            );
            match (level.radix, level.len * unit) {
                // The last level has the most blocks, and gains from a loop of known length.
                (4, 4) => split::<S, 4, BACK>(simd, blocks, 1, roots, twists),
                (4, len) => split::<S, 4, BACK>(simd, blocks, len / 4, roots, twists),
                (2, len) => split::<S, 2, BACK>(simd, blocks, len / 2, roots, twists),
                (3, len) => split::<S, 3, BACK>(simd, blocks, len / 3, roots, twists),
                (_, len) => split::<S, 5, BACK>(simd, blocks, len / 5, roots, twists),
            }
        }
    }
}

/// One level on consecutive blocks, each of `R` pieces of length `piece`.
#[inline(always)]
fn split<S: Simd, const R: usize, const BACK: bool>(
    simd: S,
    mut blocks: &mut [Octet],
    piece: usize,
    roots: &[Complex64],
    twists: &[Octet],
) {
    let (twists, mut factors) = (&twists[..R - 1], [Octet::zeroed(); R]);
    for roots in roots.chunks_exact(R - 1) {
        if blocks.is_empty() {
            return;
        }
        let mut pieces = [(); R].map(|()| &mut [][..]);
        for slot in &mut pieces {
            (*slot, blocks) = std::mem::take(&mut blocks).split_at_mut(piece);
        }
        for j in 1..R {
            for part in parts::<S>() {
                factors[j].set(
                    part,
                    twists[j - 1].get(simd, part) * Complexes::splat(simd, roots[j - 1]),
                );
            }
        }
        #[expect(clippy::needless_range_loop, reason = "it indexes every piece")]
        for at in 0..piece {
            for part in parts::<S>() {
                let mut z = [pieces[0][at].get(simd, part); R];
                for j in 1..R {
                    z[j] = pieces[j][at].get(simd, part);
                    if !BACK {
                        z[j] = z[j] * factors[j].get(simd, part);
                    }
                }
                small_transform(simd, &mut z);
                for j in 0..R {
                    let value = if BACK && j > 0 {
                        z[j] * factors[j].get(simd, part)
                    } else {
                        z[j]
                    };
                    pieces[j][at].set(part, value);
                }
            }
        }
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
            let (sum, difference) = (*b + *c, (*b - *c).scaled(Reals::splat(simd, SIN_120)));
            (*b, *c) = sum
                .scaled_add(Reals::splat(simd, -0.5), *a)
                .minus_plus_i(difference);
            *a = *a + sum;
        }
        [a, b, c, d] => {
            let (even, odd) = (*a + *c, *b + *d);
            (*b, *d) = (*a - *c).minus_plus_i(*b - *d);
            (*a, *c) = (even + odd, even - odd);
        }
        [a, b, c, d, e] => {
            let (cos_1, cos_2) = (
                Reals::splat(simd, COS_72_144[0]),
                Reals::splat(simd, COS_72_144[1]),
            );
            let (sin_1, sin_2) = (
                Reals::splat(simd, SIN_72_144[0]),
                Reals::splat(simd, SIN_72_144[1]),
            );
            let (outer, inner, far, close) = (*b + *e, *c + *d, *b - *e, *c - *d);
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
