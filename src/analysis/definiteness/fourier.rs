//! H x^m of a large Hankel tensor, by a Fourier transform whose error is bounded.
//!
//! The transform is a plain radix-2 one, not the fastest available, so that the classical error
//! analysis applies to it as written.

use std::f64::consts::PI;

use num_complex::Complex64 as Complex;

use super::twofold::{Twofold, UNIT, inflated};
use super::value::Enclosure;
use crate::analysis::scale::norm;
use crate::vector::largest_magnitude;
use crate::{Error, Result};

/// A level of butterflies is √2 times a unitary map, computed to within this share of its norm:
/// 8 units for a twiddle factor, given a sine and cosine good to an ulp, and 6 for the arithmetic.
const LEVEL_ERROR: f64 = 16.0 * UNIT;

/// A zero-padded transform, in an order that depends on the length alone.
pub(super) struct Transform {
    bins: Vec<Complex>,
    /// Bounds the 2-norm of the error, with half an ulp in each input.
    error: f64,
}

impl Transform {
    /// `length` is at least that of `values`, and is rounded up to a power of two.
    pub fn new(values: &[f64], length: usize) -> Result<Self> {
        let length = length.next_power_of_two();
        let mut bins = Vec::new();
        bins.try_reserve_exact(length).map_err(|_| {
            Error::input(format!(
                "a transform of length {length} does not fit in memory; lower n"
            ))
        })?;
        bins.extend(values.iter().map(Complex::from));
        bins.resize(length, Complex::ZERO);
        split(&mut bins, 0.0);
        let share = f64::from(length.ilog2()) * LEVEL_ERROR + UNIT;
        let error = inflated(share * (length as f64).sqrt() * norm(values));
        Ok(Self { bins, error })
    }

    /// Bounds the modulus of every exact bin.
    pub fn peak(&self) -> f64 {
        let most = self.bins.iter().map(Complex::norm_sqr).fold(0.0, f64::max);
        most.sqrt() * (1.0 + 8.0 * UNIT) + self.error
    }

    /// With this as the transform V of the generating vector, H x^m is the mean of conj(V) X^m.
    pub fn form(&self, order: usize, x: &[f64]) -> Result<Enclosure> {
        let length = self.bins.len();
        let x = Self::new(x, length)?;
        // Sizes are kept relative to the peak of X, whose 2m-th power could overflow.
        let peak = x.peak();
        let mut sum = Twofold::default();
        let (mut powers, mut slopes, mut terms) = (0.0, 0.0, 0.0);
        for (v, bin) in self.bins.iter().zip(&x.bins) {
            sum = sum.add_product((v.conj() * bin.powu(order as u32)).re.into(), 1.0);
            // At least the modulus of both the exact bin and the computed one.
            let size = (bin.norm_sqr().sqrt() + x.error) / peak;
            let lower = size.powi(order as i32 - 1);
            powers += (lower * size).powi(2);
            slopes += v.norm_sqr() * lower * lower;
            terms += v.l1_norm() * lower * size;
        }
        // Cauchy-Schwarz for the errors of V and of X, then m complex products and the sum.
        let from_v = self.error * powers.sqrt();
        let from_x = order as f64 * x.error / peak * slopes.sqrt();
        let arithmetic = (3.0 * order as f64 + 2.0) * UNIT + length as f64 * Twofold::ERROR;
        let error = (from_v + from_x + arithmetic * terms) / length as f64;
        Ok(Enclosure {
            centre: sum.high / length as f64,
            radius: inflated(error * peak.powi(order as i32)),
        })
    }
}

/// Bounds every |V_k| without a transform, or n times the largest value if that is less.
pub(super) fn crude_peak(vector: &[f64], dimension: usize) -> f64 {
    let total: f64 = vector.iter().map(|value| value.abs()).sum();
    inflated(total.min(largest_magnitude(vector) * dimension as f64))
}

/// Takes a polynomial modulo z^len - w², for w = e^(iπ·`turn`), to its values at the roots:
/// its remainders modulo z^(len/2) ∓ w are low ± w·high. Every `turn` is an exact binary fraction.
fn split(block: &mut [Complex], turn: f64) {
    if block.len() < 2 {
        return;
    }
    let twiddle = Complex::cis(PI * turn);
    let (low, high) = block.split_at_mut(block.len() / 2);
    for (a, b) in low.iter_mut().zip(high.iter_mut()) {
        let turned = twiddle * *b;
        (*a, *b) = (*a + turned, *a - turned);
    }
    split(low, turn / 2.0);
    split(high, turn / 2.0 + 0.5);
}
