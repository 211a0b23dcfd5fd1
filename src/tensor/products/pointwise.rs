//! Entry-by-entry work on a row of spectra: U of the tensor, X of the point, D of the direction.

use std::iter::zip;

use num_complex::Complex64;
use pulp::{Simd, with_simd};

use super::interface::TERMS;
use crate::vector::simd::{Complexes, Reals, arch, unrolled};

/// Sets `terms[j]` to Re Σ U X^(m-j) D^j, for j from 2 to m.
#[with_simd(circle_terms = arch())]
#[inline(always)]
pub(super) fn circle_terms_on<S: Simd>(
    simd: S,
    u: &[Complex64],
    x: &[Complex64],
    d: &[Complex64],
    terms: &mut [f64],
) {
    let order = terms.len() - 1;
    let zero = Complexes::splat(simd, Complex64::ZERO);
    unrolled!(order => {
        let (mut sums, mut along_x) = ([zero; TERMS], [zero; TERMS]);
        let points = zip(Complexes::all(simd, x), Complexes::all(simd, d));
        for (u, (x, d)) in zip(Complexes::all(simd, u), points) {
            along_x[0] = u;
            for k in 1..order - 1 {
                along_x[k] = x * along_x[k - 1];
            }
            let mut along_d = d;
            for j in 2..=order {
                along_d = d * along_d;
                sums[j] = along_d.mul_add(along_x[order - j], sums[j]);
            }
        }
        for j in 2..=order {
            terms[j] = sums[j].sum().re;
        }
    });
}

/// Sets `out` to U X^(m-1).
#[with_simd(product = arch())]
#[inline(always)]
pub(super) fn product_on<S: Simd>(
    simd: S,
    order: usize,
    u: &[Complex64],
    x: &[Complex64],
    out: &mut [Complex64],
) {
    unrolled!(order => {
        let inputs = zip(Complexes::all(simd, u), Complexes::all(simd, x));
        for (out, (u, x)) in zip(Complexes::<S>::slots(out), inputs) {
            *out = u.times_power(x, order - 1).1;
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
    u: &[Complex64],
    x: &mut [Complex64],
    d: &mut [Complex64],
) {
    let (cos, sin) = (Reals::splat(simd, turn[0]), Reals::splat(simd, turn[1]));
    let slots = zip(Complexes::<S>::slots(x), Complexes::<S>::slots(d));
    unrolled!(order => for (u, (x, d)) in zip(Complexes::all(simd, u), slots) {
        let turned = Complexes(simd, *x).scaled(cos) + Complexes(simd, *d).scaled(sin);
        *x = turned.1;
        *d = u.times_power(turned, order - 1).1;
    });
}

/// Multiplies D by U X^(m-2).
#[with_simd(bend = arch())]
#[inline(always)]
pub(super) fn bend_on<S: Simd>(
    simd: S,
    order: usize,
    u: &[Complex64],
    x: &[Complex64],
    d: &mut [Complex64],
) {
    let inputs = zip(Complexes::all(simd, u), Complexes::all(simd, x));
    for (d, (u, x)) in zip(Complexes::<S>::slots(d), inputs) {
        *d = (u * Complexes(simd, *d)).times_power(x, order - 2).1;
    }
}

/// The variance of U X^(m-1) when U, X and the products are rounded, in units of ε².
///
/// A transform spreads its error evenly, so U is off by its root mean square and X by ‖x‖ = 1.
#[with_simd(rounding_variance = arch())]
#[inline(always)]
pub(super) fn rounding_variance_on<S: Simd>(
    simd: S,
    order: usize,
    u_mean_square: f64,
    u: &[Complex64],
    x: &[Complex64],
) -> f64 {
    let (one, weight) = (
        Reals::splat(simd, 1.0),
        Reals::splat(simd, (order * order) as f64),
    );
    let mut sum = Reals::splat(simd, 0.0);
    for (u, x) in zip(Complexes::all(simd, u), Complexes::all(simd, x)) {
        let (uu, xx) = (u.squared_modulus(), x.squared_modulus());
        let factor = Reals::splat(simd, u_mean_square) * xx + weight * uu * (one + xx);
        sum = sum + factor.times_power(xx, order - 2);
    }
    sum.sum() * S::C64_LANES as f64 / S::F64_LANES as f64
}

/// ‖X^(m-1)‖² and ‖U X^(m-2)‖², by which errors in U and in X are multiplied.
#[with_simd(error_weights = arch())]
#[inline(always)]
pub(super) fn error_weights_on<S: Simd>(
    simd: S,
    order: usize,
    u: &[Complex64],
    x: &[Complex64],
) -> [f64; 2] {
    let [mut powers, mut slopes] = [Reals::splat(simd, 0.0); 2];
    for (u, x) in zip(Complexes::all(simd, u), Complexes::all(simd, x)) {
        let xx = x.squared_modulus();
        powers = powers + xx.times_power(xx, order - 2);
        slopes = slopes + u.squared_modulus().times_power(xx, order - 2);
    }
    let share = S::C64_LANES as f64 / S::F64_LANES as f64;
    [powers.sum() * share, slopes.sum() * share]
}
