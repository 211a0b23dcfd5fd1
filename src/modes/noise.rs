//! The fitted noise, in the units of the series.

use std::f64::consts::TAU;

use num_complex::Complex64;
use serde::Serialize;

use super::options::NoiseModel;
use super::sampling::Sampling;
use super::whitening::{Peak, Whitening, gain};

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

/// An oscillation that the noise keeps going. It has no steady amplitude or phase, so it is not a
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
    /// The root mean square of its wandering amplitude.
    pub amplitude: f64,
}

impl Noise {
    /// `variance` is that of the prediction error. `amplitude` is that of a wave that is as strong
    /// as all of the noise.
    pub(super) fn new(
        whitening: &Whitening,
        peaks: Vec<Peak>,
        [variance, amplitude]: [f64; 2],
        sampling: Sampling,
    ) -> Self {
        let filter = whitening.filter(usize::MAX).to_vec();
        let resonance = |peak: Peak| {
            let frequency = sampling.frequency(peak.angle);
            Resonance {
                frequency,
                period: frequency.abs().recip(),
                decay: peak.decay / sampling.dt(),
                amplitude: amplitude * peak.fraction.sqrt(),
            }
        };
        // Its quality factor is above 1.5, so it shows at least a cycle before it fades.
        let is_sharp = |peak: &Resonance| TAU * peak.frequency.abs() > 3.0 * peak.decay;
        let resonances = peaks.into_iter().map(resonance).filter(is_sharp).collect();
        Self { kind: whitening.kind(), resonances, filter, variance, sampling }
    }

    pub(super) fn density(&self, frequency: f64) -> Option<f64> {
        let angle = self.sampling.angle(frequency)?;
        Some(self.variance * gain(&self.filter, angle) / self.sampling.power_gain())
    }
}
