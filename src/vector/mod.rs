//! Long vectors, and the vectorised, parallel passes over them.

mod blocks;
mod buffer;
mod passes;
mod random;
pub(crate) mod simd;

use std::ops::{Deref, DerefMut};

pub(crate) use blocks::{BLOCK, sum_blocks};
pub(crate) use buffer::Buffer;
pub(crate) use passes::{Moments, PowerOf};
pub(crate) use random::{Stream, fill_gaussian};

/// The widest SIMD register, in `f64` values.
pub(crate) const LANES: usize = 8;

/// A real vector followed by zeros up to a whole number of registers, so no pass has a tail.
pub(crate) struct Vector {
    buffer: Buffer<f64>,
    len: usize,
}

impl Vector {
    pub fn zeros(len: usize) -> Self {
        Self {
            buffer: Buffer::zeros(len.next_multiple_of(LANES)),
            len,
        }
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
            *most = if value.abs() > *most {
                value.abs()
            } else {
                *most
            };
        }
    }
    largest.into_iter().fold(0.0, f64::max)
}

/// The power of two that brings `magnitude` into [1, 2). Multiplying by it is exact.
pub(crate) fn unit_gain(magnitude: f64) -> f64 {
    if magnitude == 0.0 {
        return 1.0;
    }
    2.0_f64.powi(-magnitude.log2().floor().clamp(-1000.0, 1000.0) as i32)
}
