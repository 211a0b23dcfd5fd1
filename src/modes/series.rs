//! A series to fit, scaled to be near 1, and the kind of model that it is fitted with.

use std::ops::Range;

use num_complex::Complex64;

use super::options::{ModeShape, ModesOptions, NoiseModel};
use super::quantisation::squared_error;
use crate::Result;
use crate::lanczos::norm;
use crate::memory::require;
use crate::vector::{largest_magnitude, unit_scale};

pub(super) struct Series {
    /// The samples times `scale`. Real and imaginary parts alternate in a complex series. The gaps
    /// are interpolated for the first estimate of the poles, and no fit depends on those values.
    pub values: Vec<f64>,
    pub scale: f64,
    /// The number of samples, with the gaps.
    pub len: usize,
    /// The samples that have no value, ascending.
    pub gaps: Vec<usize>,
    pub is_complex: bool,
    /// Whether every value is a whole number, and none is negative.
    pub may_be_counts: bool,
    /// Whether a constant is fitted. It is then the first pole of every fit.
    pub offset: bool,
    /// Whether a constant may be one of the modes. After a shift it would be an oscillation.
    pub may_have_level: bool,
    pub shape: ModeShape,
    pub noise: NoiseModel,
    pub norm: f64,
    /// The sum of squares about the mean.
    pub energy: f64,
    /// The relative size below which a singular value or a residual is only rounding.
    pub precision: f64,
    /// What saving the values with few digits or bits may add to a residual sum of squares.
    quantisation: f64,
}

impl Series {
    /// NaN in either part of a sample makes it a gap.
    pub fn new(mut values: Vec<f64>, is_complex: bool, options: &ModesOptions) -> Self {
        let parts = 1 + usize::from(is_complex);
        let len = values.len() / parts;
        let is_gap =
            |&k: &usize| values[k * parts].is_nan() || values[(k + 1) * parts - 1].is_nan();
        let gaps: Vec<usize> = (0..len).filter(is_gap).collect();
        let is_count = |&value: &f64| value.is_nan() || value == f64::from(value as u32);
        let may_be_counts = !is_complex && values.iter().all(is_count);
        gaps.iter().for_each(|k| values[k * parts..(k + 1) * parts].fill(0.0));
        let scale = unit_scale(largest_magnitude(&values));
        let quantisation = squared_error(&values, scale);
        values.iter_mut().for_each(|value| *value *= scale);
        interpolate(&mut values, &gaps, parts);
        let energy = |part: usize| {
            let values = || values.iter().skip(part).step_by(parts);
            let mean = values().sum::<f64>() / len as f64;
            values().map(|value| (value - mean).powi(2)).sum::<f64>()
        };
        Self {
            norm: norm(&values),
            energy: (0..parts).map(energy).sum(),
            // It grows with the length, because a long wave is usually computed from large, rounded
            // angles. In a short series the ridge of the fit is the larger error.
            precision: 16.0 * f64::EPSILON * (len.max(32) as f64).sqrt(),
            quantisation,
            values,
            scale,
            len,
            gaps,
            is_complex,
            may_be_counts,
            offset: options.offset,
            may_have_level: true,
            shape: options.shape,
            noise: options.noise_model(),
        }
    }

    /// The real numbers in one sample.
    pub fn parts(&self) -> usize {
        1 + usize::from(self.is_complex)
    }

    /// The number of real values that were measured.
    pub fn count(&self) -> f64 {
        (self.parts() * (self.len - self.gaps.len())) as f64
    }

    /// The stretches of samples between the gaps.
    pub fn runs(&self) -> impl Iterator<Item = Range<usize>> {
        let starts = [0].into_iter().chain(self.gaps.iter().map(|gap| gap + 1));
        let ends = self.gaps.iter().copied().chain([self.len]);
        starts.zip(ends).map(|(start, end)| start..end).filter(|run| !run.is_empty())
    }

    /// The gaps among these samples.
    pub fn gaps_in(&self, samples: Range<usize>) -> &[usize] {
        let before = |end| self.gaps.partition_point(|&gap| gap < end);
        &self.gaps[before(samples.start)..before(samples.end)]
    }

    /// The least and the greatest value, of either part.
    pub fn range(&self) -> [f64; 2] {
        let widen = |[low, high]: [f64; 2], &x: &f64| {
            [if x < low { x } else { low }, if x > high { x } else { high }]
        };
        self.values.iter().fold([f64::MAX, f64::MIN], widen).map(|end| end / self.scale)
    }

    /// A residual sum of squares that counts as an exact fit.
    pub fn exact_rss(&self) -> f64 {
        (self.precision * self.norm).powi(2).max(f64::MIN_POSITIVE)
    }

    /// Raises a residual sum of squares to where a further mode would only fit the last digits. An
    /// exact fit, as of a sequence of integers, shows that those digits are right.
    pub fn credible(&self, rss: f64) -> f64 {
        if rss <= self.exact_rss() { self.exact_rss() } else { rss.max(self.quantisation) }
    }

    /// Whether such a residual is not worth a model of its own. Modes that cancel, as for a
    /// polynomial, leave more than the rounding of the values, and that is not white either.
    pub fn is_noiseless(&self, rss: f64) -> bool {
        rss <= self.exact_rss().max(self.quantisation).max(1e-18 * self.energy)
    }

    /// In a long series, a few modes cannot imitate coloured noise, and each search is costly.
    pub fn is_long(&self) -> bool {
        self.len > 20_000
    }
}

/// Refuses a series of this many real values unless so many copies of it fit in memory.
pub(super) fn reserve(values: usize, copies: usize) -> Result<()> {
    let needed = (values * copies * size_of::<f64>()) as f64;
    require(needed, || format!("{values} values to fit")).map_err(|error| error.about("vector"))
}

/// The sample with these one or two parts.
pub(super) fn sample(parts: &[f64]) -> Complex64 {
    Complex64::new(parts[0], parts.get(1).copied().unwrap_or(0.0))
}

/// The real and imaginary parts, alternating.
pub(super) fn interleave(real: &[f64], imag: Option<&[f64]>) -> Vec<f64> {
    let Some(imag) = imag else { return real.to_vec() };
    bytemuck::cast_vec(real.iter().zip(imag).map(|(&a, &b)| [a, b]).collect())
}

/// Fills each gap along a straight line, or with the nearest value at an end of the series.
fn interpolate(values: &mut [f64], gaps: &[usize], parts: usize) {
    for gap in gaps.chunk_by(|a, b| a + 1 == *b) {
        for part in 0..parts {
            let value = |k: usize| values.get(k * parts + part).copied();
            let before = gap[0].checked_sub(1).and_then(value);
            let after = value(gap[0] + gap.len()).or(before).unwrap_or(0.0);
            let slope = (after - before.unwrap_or(after)) / (gap.len() + 1) as f64;
            for (k, steps) in gap.iter().rev().zip(1..) {
                values[k * parts + part] = after - slope * f64::from(steps);
            }
        }
    }
}
