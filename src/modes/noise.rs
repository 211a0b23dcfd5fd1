//! The fitted noise, in the units of the series.

use std::f64::consts::TAU;

use faer::Mat;
use num_complex::Complex64;
use serde::Serialize;

use super::band::Sampling;
use super::options::NoiseModel;
use super::whitening::Whitening;

/// A resonance stands this many times above the spectrum at three half-widths to either side. An
/// isolated one reaches 10, and the roots that only shape a smooth spectrum stay near 1.
const PROMINENCE: f64 = 4.0;

/// What the modes leave unexplained.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Noise {
    /// White, coloured or counts, and never `Auto`.
    pub kind: NoiseModel,
    /// The sharp peaks of a coloured spectrum, strongest first.
    pub resonances: Vec<Resonance>,
    #[serde(skip)]
    filter: Vec<Complex64>,
    /// The mean square of the prediction error.
    #[serde(skip)]
    variance: f64,
    #[serde(skip)]
    sampling: Sampling,
}

/// An oscillation that the noise keeps going. It has no fixed amplitude or phase, so it is not a
/// mode, and is no part of the fit.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Resonance {
    /// Cycles per unit of time.
    pub frequency: f64,
    /// 1/|frequency|.
    pub period: f64,
    /// The rate at which it forgets its phase, per unit of time.
    pub decay: f64,
}

impl Noise {
    pub(super) fn new(
        whitening: &Whitening,
        variance: f64,
        is_complex: bool,
        sampling: Sampling,
    ) -> Self {
        let filter = whitening.filter(usize::MAX).to_vec();
        let mut peaks = Vec::new();
        for root in roots(&filter).into_iter().filter(|root| is_complex || root.im > 0.0) {
            let (decay, angle) = (-root.norm().ln(), root.arg());
            let height = gain(&filter, angle);
            let sides = [-3.0, 3.0].map(|widths| gain(&filter, angle + widths * decay));
            let frequency = sampling.frequency(angle);
            let resonance = Resonance {
                frequency,
                period: frequency.abs().recip(),
                decay: decay / sampling.dt(),
            };
            let is_sharp = decay > 0.0 && TAU * frequency.abs() > 3.0 * resonance.decay;
            if is_sharp && height > PROMINENCE * sides[0].max(sides[1]) {
                peaks.push((height * decay, resonance));
            }
        }
        peaks.sort_by(|a, b| b.0.total_cmp(&a.0));
        let resonances = peaks.into_iter().map(|peak| peak.1).collect();
        Self { kind: whitening.kind(), resonances, filter, variance, sampling }
    }

    pub(super) fn density(&self, frequency: f64) -> Option<f64> {
        let angle = self.sampling.angle(frequency)?;
        Some(self.variance * gain(&self.filter, angle) / self.sampling.power_gain())
    }
}

/// The spectrum of the noise at this angle per sample, relative to that of its prediction error.
fn gain(filter: &[Complex64], angle: f64) -> f64 {
    let delay = Complex64::cis(-angle);
    filter.iter().rev().fold(Complex64::ZERO, |sum, a| sum * delay + a).norm_sqr().recip()
}

/// The eigenvalues of the companion matrix. A real root may get an imaginary part of rounding size.
fn roots(filter: &[Complex64]) -> Vec<Complex64> {
    let order = filter.len() - 1;
    let entry = |i: usize, j: usize| match i {
        0 => -filter[j + 1],
        _ => f64::from(i == j + 1).into(),
    };
    match order {
        0 => Vec::new(),
        _ => Mat::from_fn(order, order, entry).eigenvalues().unwrap_or_default(),
    }
}
