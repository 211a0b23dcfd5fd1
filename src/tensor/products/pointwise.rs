//! Entry-by-entry work on a row of spectra: U of the tensor, X of the point, D of the direction.

use std::iter::zip;

use num_complex::Complex64;
use pulp::{Simd, with_simd};

use super::interface::TERMS;
use super::octet::{Complexes, Octet, parts};
use crate::vector::simd::{Reals, arch, unrolled};

/// Replaces V by conj(V) · `factor`, and returns the sum of its squares.
#[with_simd(conjugate = arch())]
#[inline(always)]
pub(super) fn conjugate_on<S: Simd>(simd: S, v: &mut [Octet], factor: f64) -> f64 {
    let mut squares = Reals::splat(simd, 0.0);
    for v in v {
        for part in parts::<S>() {
            let Complexes { re, im } = v.get(simd, part);
            let u = Complexes {
                re: re * Reals::splat(simd, factor),
                im: im * Reals::splat(simd, -factor),
            };
            squares = squares + u.squared_modulus();
            v.set(part, u);
        }
    }
    squares.sum()
}

/// Sets `terms[j]` to Re Σ U X^(m-j) D^j, for j from 2 to m.
#[with_simd(circle_terms = arch())]
#[inline(always)]
pub(super) fn circle_terms_on<S: Simd>(
    simd: S,
    u: &[Octet],
    x: &[Octet],
    d: &[Octet],
    terms: &mut [f64],
) {
    let order = terms.len() - 1;
    unrolled!(order => {
        let mut sums = [Reals::splat(simd, 0.0); TERMS];
        let mut along_x = [Complexes::splat(simd, Complex64::ZERO); TERMS];
        for (u, (x, d)) in zip(u, zip(x, d)) {
            for part in parts::<S>() {
                let (x, d) = (x.get(simd, part), d.get(simd, part));
                along_x[0] = u.get(simd, part);
                for k in 1..order - 1 {
                    along_x[k] = x * along_x[k - 1];
                }
                let mut along_d = d;
                for j in 2..=order {
                    along_d = d * along_d;
                    sums[j] = along_d.real_product_add(along_x[order - j], sums[j]);
                }
            }
        }
        for j in 2..=order {
            terms[j] = sums[j].sum();
        }
    });
}

/// Sets `out` to U X^(m-1).
#[with_simd(product = arch())]
#[inline(always)]
pub(super) fn product_on<S: Simd>(
    simd: S,
    order: usize,
    u: &[Octet],
    x: &[Octet],
    out: &mut [Octet],
) {
    unrolled!(order => for (out, (u, x)) in zip(out, zip(u, x)) {
        for part in parts::<S>() {
            out.set(part, u.get(simd, part).times_power(x.get(simd, part), order - 1));
        }
    });
}

/// Sets X to cos · X + sin · D, and then D to U X^(m-1).
#[with_simd(turn_and_multiply = arch())]
#[inline(always)]
pub(super) fn turn_and_multiply_on<S: Simd>(
    simd: S,
    order: usize,
    turn: [f64; 2],
    u: &[Octet],
    x: &mut [Octet],
    d: &mut [Octet],
) {
    let (cos, sin) = (Reals::splat(simd, turn[0]), Reals::splat(simd, turn[1]));
    unrolled!(order => for (u, (x, d)) in zip(u, zip(x, d)) {
        for part in parts::<S>() {
            let turned = x.get(simd, part).scaled_add(cos, d.get(simd, part).scaled(sin));
            x.set(part, turned);
            d.set(part, u.get(simd, part).times_power(turned, order - 1));
        }
    });
}

/// Multiplies D by X^`exponent`.
#[with_simd(multiply = arch())]
#[inline(always)]
pub(super) fn multiply_on<S: Simd>(simd: S, d: &mut [Octet], x: &[Octet], exponent: usize) {
    for (d, x) in zip(d, x) {
        for part in parts::<S>() {
            d.set(
                part,
                d.get(simd, part).times_power(x.get(simd, part), exponent),
            );
        }
    }
}

/// ‖X^(m-1)‖², ‖U X^(m-2)‖² and ‖U X^(m-1)‖², by which errors in U, in X and in the way back are
/// multiplied.
#[with_simd(error_weights = arch())]
#[inline(always)]
pub(super) fn error_weights_on<S: Simd>(
    simd: S,
    order: usize,
    u: &[Octet],
    x: &[Octet],
) -> [f64; 3] {
    let [mut powers, mut slopes, mut products] = [Reals::splat(simd, 0.0); 3];
    for (u, x) in zip(u, x) {
        for part in parts::<S>() {
            let xx = x.get(simd, part).squared_modulus();
            let slope = u
                .get(simd, part)
                .squared_modulus()
                .times_power(xx, order - 2);
            powers = powers + xx.times_power(xx, order - 2);
            (slopes, products) = (slopes + slope, slope.mul_add(xx, products));
        }
    }
    [powers.sum(), slopes.sum(), products.sum()]
}
