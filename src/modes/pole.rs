//! The frequency and decay of one mode, per sample.

use std::f64::consts::{PI, TAU};
use std::iter::zip;

use num_complex::Complex64;

use super::options::ModeShape;
use super::series::Series;

/// A mode that falls by e^36 from one sample to the next is below rounding at the second.
const MAX_DECAY: f64 = 36.0;

/// z = exp(-decay + i·angle). In a real series it also stands for its conjugate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pole {
    pub decay: f64,
    pub angle: f64,
    /// False for a real pole of a real series, whose angle stays 0 or π and whose amplitude is real.
    pub is_complex: bool,
    /// Whether the fit may change the decay, and whether it may change the angle.
    pub is_free: [bool; 2],
}

impl Pole {
    /// The nearest pole of the shape that `series` is fitted with. In a real series, an angle of
    /// exactly 0 or π gives a real pole.
    pub fn new(decay: f64, angle: f64, series: &Series) -> Self {
        let angle = match series.shape {
            ModeShape::Exponential => 0.0,
            _ if series.is_complex => angle,
            _ => angle.abs(),
        };
        let is_complex = series.is_complex || (angle != 0.0 && angle != PI);
        let is_steady = series.shape == ModeShape::Steady && (is_complex || angle != 0.0);
        let turns = is_complex && series.shape != ModeShape::Exponential;
        let decay = if is_steady { 0.0 } else { decay.clamp(-MAX_DECAY, MAX_DECAY) };
        Self { decay, angle, is_complex, is_free: [!is_steady, turns] }
    }

    pub fn constant(series: &Series) -> Self {
        Self { decay: 0.0, angle: 0.0, is_complex: series.is_complex, is_free: [false; 2] }
    }

    /// The number of real parameters in its amplitude.
    pub fn width(self) -> usize {
        1 + usize::from(self.is_complex)
    }

    /// Whether it changes by less than one cycle, or as many e-folds, over `len` samples.
    pub fn is_slow(self, len: usize) -> bool {
        self.decay.hypot(self.angle) * (len as f64) < TAU
    }

    /// Adds `step` to ln z, and folds the angle back into the range that `series` can tell apart.
    pub fn moved(mut self, step: Complex64, series: &Series) -> Self {
        self.decay = (self.decay - step.re).clamp(-MAX_DECAY, MAX_DECAY);
        self.angle += step.im;
        if self.angle.abs() > PI {
            self.angle -= TAU * (self.angle / TAU).round();
        }
        if !series.is_complex {
            self.angle = self.angle.abs();
        }
        self
    }

    /// Where the mode is largest among `len` samples. Measured from there, it cannot overflow.
    pub fn peak(self, len: usize) -> f64 {
        if self.decay < 0.0 { len as f64 - 1.0 } else { 0.0 }
    }

    /// exp(-decay·`from_peak` + i·angle·k).
    pub fn power(self, k: f64, from_peak: f64) -> Complex64 {
        // Below 1e-26 of the peak, zeros are as accurate and avoid slow subnormal arithmetic.
        if self.decay * from_peak > 60.0 {
            return Complex64::ZERO;
        }
        let angle = self.angle * k;
        // The rounding of a large angle would otherwise be the largest error in a long fit.
        let correction = Complex64::new(1.0, self.angle.mul_add(k, -angle));
        Complex64::from_polar((-self.decay * from_peak).exp(), angle) * correction
    }

    /// Adds the mode, with this amplitude at its peak, to `values` with so many parts to a sample.
    pub fn add_to(self, amplitude: Complex64, values: &mut [f64], parts: usize) {
        // Each power is the product of one from a short table and one for its block.
        let len = values.len() / parts;
        let block = len.isqrt().max(1);
        let mut powers = Vec::new();
        for (chunk, first) in values.chunks_mut(block * parts).zip((0..).step_by(block)) {
            let (count, first) = (chunk.len() / parts, first as f64);
            if powers.len() != count {
                let power = |k| self.power(k as f64, k as f64 - self.peak(count));
                powers = (0..count).map(power).collect();
            }
            let factor = amplitude * self.power(first, first + self.peak(count) - self.peak(len));
            let terms = powers.iter().map(|power| factor * power);
            match parts {
                1 => zip(chunk, terms).for_each(|(x, y)| *x += y.re),
                _ => zip(bytemuck::cast_slice_mut(chunk), terms)
                    .for_each(|(x, y): (&mut Complex64, _)| *x += y),
            }
        }
    }
}

/// Each pole with the index of its first parameter.
pub(super) fn indexed(poles: &[Pole]) -> impl Iterator<Item = (usize, Pole)> {
    poles.iter().scan(0, |next, &pole| {
        *next += pole.width();
        Some((*next - pole.width(), pole))
    })
}
