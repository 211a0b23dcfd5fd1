//! Long vectors, and the vectorised, parallel passes over them.

mod blocks;
mod buffer;
mod passes;
mod random;
pub(crate) mod simd;

use std::ops::{Deref, DerefMut};

pub(crate) use blocks::{BLOCK, sum_blocks};
pub(crate) use buffer::{Buffer, buffer_bytes};
pub(crate) use passes::{InnerProducts, PowerOf};
pub(crate) use random::{Stream, fill_gaussian};

use crate::{Change, Error, Result};

/// The widest SIMD register, in `f64` values.
pub(crate) const LANES: usize = 8;

/// A real vector followed by zeros up to a whole number of registers, so no pass has a tail.
pub(crate) struct Vector {
    buffer: Buffer<f64>,
    len: usize,
}

impl Vector {
    pub fn zeros(len: usize) -> Self {
        Self { buffer: Buffer::zeros(len.next_multiple_of(LANES)), len }
    }

    pub fn from_slice(values: &[f64]) -> Self {
        let mut vector = Self::zeros(values.len());
        vector.copy_from_slice(values);
        vector
    }

    #[inline]
    pub fn padded(&self) -> &[f64] {
        &self.buffer
    }

    /// The caller leaves the padding zero.
    #[inline]
    pub fn padded_mut(&mut self) -> &mut [f64] {
        &mut self.buffer
    }
}

impl Deref for Vector {
    type Target = [f64];

    #[inline]
    fn deref(&self) -> &[f64] {
        &self.buffer[..self.len]
    }
}

impl DerefMut for Vector {
    #[inline]
    fn deref_mut(&mut self) -> &mut [f64] {
        &mut self.buffer[..self.len]
    }
}

/// The largest absolute value, or 0 for an empty slice.
pub(crate) fn largest_magnitude(values: &[f64]) -> f64 {
    // Separate maxima break the dependency between neighbours.
    let mut largest = [0.0; LANES];
    for chunk in values.chunks(LANES) {
        for (most, value) in largest.iter_mut().zip(chunk) {
            *most = if value.abs() > *most { value.abs() } else { *most };
        }
    }
    largest.into_iter().fold(0.0, f64::max)
}

/// The power of two that brings `magnitude` into [1, 2). Multiplying by it is exact.
pub(crate) fn unit_scale(magnitude: f64) -> f64 {
    if magnitude == 0.0 {
        return 1.0;
    }
    2.0_f64.powi(-magnitude.log2().floor().clamp(-1000.0, 1000.0) as i32)
}

/// The e that brings the largest of `values` / 2^e close to 1; 0 if all are zero.
pub(crate) fn binary_exponent(values: &[f64]) -> i32 {
    match largest_magnitude(values) {
        0.0 => 0,
        most => most.log2().floor() as i32,
    }
}

/// `value` · 2^`exponent`, exact unless the result overflows or is subnormal.
pub(crate) fn shifted(value: f64, exponent: i32) -> f64 {
    // 2^exponent itself may be out of range where the result is not.
    let exponent = exponent.clamp(-3000, 3000);
    let third = exponent / 3;
    let power = |exponent: i32| f64::from_bits(((exponent + 1023) as u64) << 52);
    value * power(third) * power(third) * power(exponent - 2 * third)
}

/// Zeros that take memory only once they are written. A lack of it is an error, not an abort.
pub(crate) fn try_zeros(len: usize) -> Result<Vec<f64>> {
    bytemuck::allocation::try_zeroed_vec(len).map_err(|()| {
        let gigabytes = 8e-9 * len as f64;
        Error::input(format!(
            "{len} values need {gigabytes:.1} GB of memory, which is not available"
        ))
        .about("dimension")
        .advise("dimension", Change::Lower)
    })
}

/// For even m, x and -x are the same eigenvector. This picks the one whose largest entry is positive.
/// It returns whether that changed the sign.
pub(crate) fn orient(x: &mut [f64], order: usize) -> bool {
    let flips = order.is_multiple_of(2) && !x.contains(&largest_magnitude(x));
    if flips {
        x.iter_mut().for_each(|entry| *entry = 0.0 - *entry);
    }
    flips
}
