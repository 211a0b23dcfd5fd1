//! The linear algebra of an iteration, each operation one pass over memory.

use std::iter::zip;

use pulp::{Arch, Simd, with_simd};

use super::simd::{Reals, unrolled};
use super::{BLOCK, Vector, sum_blocks};

/// The vector with entries `base[i]^exponent`, never stored.
#[derive(Clone, Copy)]
pub(crate) struct PowerOf<'a> {
    pub base: &'a Vector,
    pub exponent: usize,
}

/// The inner products of a point x with a = H x^(m-1) and b = B x^(m-1).
#[derive(Clone, Copy, Default)]
pub(crate) struct Moments {
    pub xx: f64,
    pub ax: f64,
    pub aa: f64,
    pub bx: f64,
    pub bb: f64,
}

impl Vector {
    pub fn dot(&self, other: &Self) -> f64 {
        let (a, b) = (self.padded(), other.padded());
        let pass = |at: std::ops::Range<usize>, []: [&mut [f64]; 0]| [dot(&a[at.clone()], &b[at])];
        sum_blocks(0..a.len(), BLOCK, [], &pass)[0]
    }

    pub fn norm(&self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn scale(&mut self, factor: f64) {
        let out = self.padded_mut();
        sum_blocks(0..out.len(), BLOCK, [out], &|_, [out]| {
            out.iter_mut().for_each(|value| *value *= factor);
            []
        });
    }

    /// Scales to unit length, and returns the length it had.
    pub fn normalise(&mut self) -> f64 {
        let norm = self.norm();
        if norm > 0.0 {
            self.scale(1.0 / norm);
        }
        norm
    }

    /// self = factor · other.
    pub fn assign(&mut self, factor: f64, other: &Self) {
        let (out, other) = (self.padded_mut(), other.padded());
        sum_blocks(0..out.len(), BLOCK, [out], &|at, [out]| {
            assign(out, factor, &other[at]);
            []
        });
    }

    /// self = keep · self + factor · other.
    pub fn mix(&mut self, keep: f64, factor: f64, other: &Self) {
        let (out, other) = (self.padded_mut(), other.padded());
        sum_blocks(0..out.len(), BLOCK, [out], &|at, [out]| {
            mix(out, keep, factor, &other[at]);
            []
        });
    }

    /// self = keep · self + factor · other, and then self · probe.
    pub fn mix_then_dot(&mut self, keep: f64, factor: f64, other: &Self, probe: &Self) -> f64 {
        let (out, other, probe) = (self.padded_mut(), other.padded(), probe.padded());
        sum_blocks(0..out.len(), BLOCK, [out], &|at, [out]| {
            mix(out, keep, factor, &other[at.clone()]);
            [dot(out, &probe[at])]
        })[0]
    }

    /// Subtracts `factor · b`, and returns the norm of what is left.
    pub fn subtract(&mut self, factor: f64, b: PowerOf) -> f64 {
        let (out, base) = (self.padded_mut(), b.base.padded());
        let pass = |at, [out]: [&mut [f64]; 1]| [subtract(out, factor, &base[at], b.exponent)];
        sum_blocks(0..out.len(), BLOCK, [out], &pass)[0].sqrt()
    }

    /// Divides each entry by `floor + weights`, and returns self · probe and Σ y² / (floor + weights).
    pub fn divide_then_dot(
        &mut self,
        weights: PowerOf,
        floor: f64,
        probe: &Self,
        y: &Self,
    ) -> [f64; 2] {
        let (out, base, probe, y) = (
            self.padded_mut(),
            weights.base.padded(),
            probe.padded(),
            y.padded(),
        );
        sum_blocks(0..out.len(), BLOCK, [out], &|at, [out]| {
            divide(
                out,
                &base[at.clone()],
                weights.exponent,
                floor,
                [&probe[at.clone()], &y[at]],
            )
        })
    }

    pub fn moments(&self, a: &Self, b: PowerOf) -> Moments {
        let (x, a, base) = (self.padded(), a.padded(), b.base.padded());
        let [xx, ax, aa, bx, bb] = sum_blocks(0..x.len(), BLOCK, [], &|at, []: [&mut [f64]; 0]| {
            moments(&x[at.clone()], &a[at.clone()], &base[at], b.exponent)
        });
        Moments { xx, ax, aa, bx, bb }
    }

    /// Entry j, for j up to `order`, is the sum of self[i]^(order-j) · d[i]^j.
    pub fn mixed_power_sums<const TERMS: usize>(&self, d: &Self, order: usize) -> [f64; TERMS] {
        let (x, d) = (self.padded(), d.padded());
        sum_blocks(0..x.len(), BLOCK, [], &|at, []: [&mut [f64]; 0]| {
            let mut sums = [0.0; TERMS];
            mixed_power_sums(&x[at.clone()], &d[at], &mut sums[..=order]);
            sums
        })
    }
}

#[with_simd(dot = Arch::new())]
#[inline(always)]
fn dot_on<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let mut sum = Reals::splat(simd, 0.0);
    for (a, b) in zip(Reals::all(simd, a), Reals::all(simd, b)) {
        sum = sum + a * b;
    }
    sum.sum()
}

#[with_simd(assign = Arch::new())]
#[inline(always)]
fn assign_on<S: Simd>(simd: S, out: &mut [f64], factor: f64, other: &[f64]) {
    for (out, other) in zip(Reals::<S>::slots(out), Reals::all(simd, other)) {
        *out = (other * Reals::splat(simd, factor)).1;
    }
}

#[with_simd(mix = Arch::new())]
#[inline(always)]
fn mix_on<S: Simd>(simd: S, out: &mut [f64], keep: f64, factor: f64, other: &[f64]) {
    let (keep, factor) = (Reals::splat(simd, keep), Reals::splat(simd, factor));
    for (out, other) in zip(Reals::<S>::slots(out), Reals::all(simd, other)) {
        *out = Reals(simd, *out).mul_add(keep, other * factor).1;
    }
}

#[with_simd(subtract = Arch::new())]
#[inline(always)]
fn subtract_on<S: Simd>(simd: S, out: &mut [f64], factor: f64, base: &[f64], power: usize) -> f64 {
    let mut squares = Reals::splat(simd, 0.0);
    for (out, base) in zip(Reals::<S>::slots(out), Reals::all(simd, base)) {
        let rest = Reals(simd, *out) - Reals::splat(simd, factor).times_power(base, power);
        squares = squares + rest * rest;
        *out = rest.1;
    }
    squares.sum()
}

#[with_simd(divide = Arch::new())]
#[inline(always)]
fn divide_on<S: Simd>(
    simd: S,
    out: &mut [f64],
    base: &[f64],
    power: usize,
    floor: f64,
    probes: [&[f64]; 2],
) -> [f64; 2] {
    let (one, floor) = (Reals::splat(simd, 1.0), Reals::splat(simd, floor));
    let [mut overlap, mut square] = [Reals::splat(simd, 0.0); 2];
    let probes = zip(Reals::all(simd, probes[0]), Reals::all(simd, probes[1]));
    for ((out, base), (probe, y)) in zip(Reals::<S>::slots(out), Reals::all(simd, base)).zip(probes)
    {
        let factor = one / (floor + one.times_power(base, power));
        let quotient = Reals(simd, *out) * factor;
        overlap = quotient.mul_add(probe, overlap);
        square = (y * factor).mul_add(y, square);
        *out = quotient.1;
    }
    [overlap.sum(), square.sum()]
}

#[with_simd(moments = Arch::new())]
#[inline(always)]
fn moments_on<S: Simd>(simd: S, x: &[f64], a: &[f64], base: &[f64], power: usize) -> [f64; 5] {
    let [mut xx, mut ax, mut aa, mut bx, mut bb] = [Reals::splat(simd, 0.0); 5];
    for ((x, a), base) in zip(Reals::all(simd, x), Reals::all(simd, a)).zip(Reals::all(simd, base))
    {
        let b = base.times_power(base, power - 1);
        xx = x.mul_add(x, xx);
        ax = a.mul_add(x, ax);
        aa = a.mul_add(a, aa);
        bx = b.mul_add(x, bx);
        bb = b.mul_add(b, bb);
    }
    [xx.sum(), ax.sum(), aa.sum(), bx.sum(), bb.sum()]
}

#[with_simd(mixed_power_sums = Arch::new())]
#[inline(always)]
fn mixed_power_sums_on<S: Simd>(simd: S, x: &[f64], d: &[f64], sums: &mut [f64]) {
    let order = sums.len() - 1;
    // The block stays in cache, so a pass for each term costs no more than one for all.
    unrolled!(order => for (j, total) in sums[..=order].iter_mut().enumerate() {
        let mut sum = Reals::splat(simd, 0.0);
        for (x, d) in zip(Reals::all(simd, x), Reals::all(simd, d)) {
            sum = sum + Reals::splat(simd, 1.0).times_power(x, order - j).times_power(d, j);
        }
        *total = sum.sum();
    });
}
