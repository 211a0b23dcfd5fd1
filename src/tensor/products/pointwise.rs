//! Entry-by-entry arithmetic on spectra: U is that of the tensor, X of the point, D of the direction.

use std::iter::zip;

use num_complex::Complex64;
use pulp::{Simd, with_simd};

use super::complex::{ComplexX8, Complexes, registers};
use super::interface::TERMS;
use crate::vector::simd::{Reals, arch, unrolled};

/// Replaces V by conj(V) · `factor`, and returns the sum of its squares.
#[with_simd(conjugate = arch())]
#[inline(always)]
pub(super) fn conjugate_on<S: Simd>(simd: S, v: &mut [ComplexX8], factor: f64) -> f64 {
    let mut squares = Reals::splat(simd, 0.0);
    for v in v {
        for register in registers::<S>() {
            let Complexes { re, im } = v.get(simd, register);
            let u = Complexes {
                re: re * Reals::splat(simd, factor),
                im: im * Reals::splat(simd, -factor),
            };
            squares = squares + u.squared_modulus();
            v.set(register, u);
        }
    }
    squares.sum()
}

/// Sets `terms[j]` to Re Σ U X^(m-j) D^j, for j from 2 to m.
#[with_simd(line_coefficients = arch())]
#[inline(always)]
pub(super) fn line_coefficients_on<S: Simd>(
    simd: S,
    u: &[ComplexX8],
    x: &[ComplexX8],
    d: &[ComplexX8],
    terms: &mut [f64],
) {
    let order = terms.len() - 1;
    unrolled!(order => {
        let mut sums = [Reals::splat(simd, 0.0); TERMS];
        let mut along_x = [Complexes::splat(simd, Complex64::ZERO); TERMS];
        for (u, (x, d)) in zip(u, zip(x, d)) {
            for register in registers::<S>() {
                let (x, d) = (x.get(simd, register), d.get(simd, register));
                along_x[0] = u.get(simd, register);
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
    u: &[ComplexX8],
    x: &[ComplexX8],
    out: &mut [ComplexX8],
) {
    unrolled!(order => for (out, (u, x)) in zip(out, zip(u, x)) {
        for register in registers::<S>() {
            out.set(register, u.get(simd, register).times_power(x.get(simd, register), order - 1));
        }
    });
}

/// Sets X to cos · X + sin · D, and then D to U X^(m-1).
#[with_simd(rotate_and_multiply = arch())]
#[inline(always)]
pub(super) fn rotate_and_multiply_on<S: Simd>(
    simd: S,
    order: usize,
    (cos, sin): (f64, f64),
    u: &[ComplexX8],
    x: &mut [ComplexX8],
    d: &mut [ComplexX8],
) {
    let (cos, sin) = (Reals::splat(simd, cos), Reals::splat(simd, sin));
    unrolled!(order => for (u, (x, d)) in zip(u, zip(x, d)) {
        for register in registers::<S>() {
            let rotated = x.get(simd, register).scaled_add(cos, d.get(simd, register).scaled(sin));
            x.set(register, rotated);
            d.set(register, u.get(simd, register).times_power(rotated, order - 1));
        }
    });
}

/// Multiplies D by X^`exponent`.
#[with_simd(multiply = arch())]
#[inline(always)]
pub(super) fn multiply_on<S: Simd>(simd: S, d: &mut [ComplexX8], x: &[ComplexX8], exponent: usize) {
    for (d, x) in zip(d, x) {
        for register in registers::<S>() {
            d.set(register, d.get(simd, register).times_power(x.get(simd, register), exponent));
        }
    }
}

/// ‖X^(m-1)‖², ‖U X^(m-2)‖² and ‖U X^(m-1)‖². They say how much the product magnifies errors in U,
/// in X and in the backward transform.
#[with_simd(error_weights = arch())]
#[inline(always)]
pub(super) fn error_weights_on<S: Simd>(
    simd: S,
    order: usize,
    u: &[ComplexX8],
    x: &[ComplexX8],
) -> [f64; 3] {
    let [mut powers, mut slopes, mut products] = [Reals::splat(simd, 0.0); 3];
    for (u, x) in zip(u, x) {
        for register in registers::<S>() {
            let xx = x.get(simd, register).squared_modulus();
            let slope = u.get(simd, register).squared_modulus().times_power(xx, order - 2);
            powers = powers + xx.times_power(xx, order - 2);
            (slopes, products) = (slopes + slope, slope.mul_add(xx, products));
        }
    }
    [powers.sum(), slopes.sum(), products.sum()]
}
