//! A series to fit, and the poles that describe its modes.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::lanczos::norm;
use crate::vector::{largest_magnitude, unit_scale};
use crate::{Error, Reason, Result};

/// A mode that falls by e^36 from one sample to the next is below rounding at the second.
const MAX_DECAY: f64 = 36.0;

pub(super) struct Series {
    /// The samples times `scale`. Real and imaginary parts alternate in a complex series.
    pub values: Vec<f64>,
    pub scale: f64,
    /// The number of samples.
    pub len: usize,
    pub is_complex: bool,
    /// Whether a constant is fitted. It is then the first pole of every fit, and never moves.
    pub offset: bool,
    pub norm: f64,
}

impl Series {
    pub fn new(real: &[f64], imag: Option<&[f64]>, offset: bool) -> Result<Self> {
        let values = match imag {
            None => real.to_vec(),
            Some(imag) if imag.len() == real.len() => {
                real.iter().zip(imag).flat_map(|(&a, &b)| [a, b]).collect()
            }
            Some(imag) => {
                let (real, imag) = (real.len(), imag.len());
                let message = format!("there are {real} real parts and {imag} imaginary parts");
                return Err(Error::input(message).about("imag"));
            }
        };
        if let Some(at) = values.iter().position(|value| !value.is_finite()) {
            let index = at / (values.len() / real.len());
            let (number, value) = (index + 1, values[at]);
            let message = format!("value {number} of the series is {value}; all must be finite");
            let error = Error::input(message).about("vector");
            return Err(error.because(Reason::NotFinite { index }));
        }
        Ok(Self::scaled(values, imag.is_some(), offset))
    }

    pub fn scaled(mut values: Vec<f64>, is_complex: bool, offset: bool) -> Self {
        let scale = unit_scale(largest_magnitude(&values));
        values.iter_mut().for_each(|value| *value *= scale);
        Self {
            norm: norm(&values),
            len: values.len() / (1 + usize::from(is_complex)),
            values,
            scale,
            is_complex,
            offset,
        }
    }

    /// The real numbers in one sample.
    pub fn parts(&self) -> usize {
        1 + usize::from(self.is_complex)
    }

    /// The relative size below which a singular value or a residual is only rounding. It grows with
    /// the length, because a long wave is usually computed from large, rounded angles.
    pub fn precision(&self) -> f64 {
        16.0 * f64::EPSILON * (self.len as f64).sqrt()
    }

    /// A residual sum of squares that counts as an exact fit.
    pub fn exact_rss(&self) -> f64 {
        (self.precision() * self.norm).powi(2)
    }

    /// The number of real values, less the number of parameters at this rank.
    pub fn degrees_of_freedom(&self, rank: usize) -> f64 {
        (self.parts() * (self.len - 2 * rank - usize::from(self.offset))) as f64
    }
}

/// z = exp(-decay + i·angle). In a real series it also stands for its conjugate.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Pole {
    pub decay: f64,
    pub angle: f64,
    /// False for a real pole of a real series, whose angle stays 0 or π and whose amplitude is real.
    pub is_complex: bool,
}

impl Pole {
    pub fn new(z: Complex64, is_complex: bool) -> Self {
        Self {
            decay: (-z.norm().ln()).clamp(-MAX_DECAY, MAX_DECAY),
            angle: if is_complex { z.arg() } else { z.arg().abs() },
            is_complex,
        }
    }

    /// The number of real parameters in the pole, and also in its amplitude.
    pub fn width(self) -> usize {
        1 + usize::from(self.is_complex)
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
        if self.decay < 0.0 { (len - 1) as f64 } else { 0.0 }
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
}

/// Each pole with the index of its first parameter.
pub(super) fn indexed(poles: &[Pole]) -> impl Iterator<Item = (usize, Pole)> {
    poles.iter().scan(0, |next, &pole| {
        *next += pole.width();
        Some((*next - pole.width(), pole))
    })
}
