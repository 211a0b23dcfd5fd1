//! How the samples that are fitted relate to those of the record, of which they may be one band.

use std::f64::consts::{PI, TAU};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Sampling {
    pub record_dt: f64,
    /// One fitted sample stands for this many of the record's.
    pub step: usize,
    /// The time of the first fitted sample, in fitted samples.
    pub delay: f64,
    /// The frequency that was shifted to 0.
    pub centre: f64,
    /// Whether the record is complex.
    pub is_complex: bool,
}

impl Sampling {
    pub fn whole(dt: f64, is_complex: bool) -> Self {
        Self { record_dt: dt, step: 1, delay: 0.0, centre: 0.0, is_complex }
    }

    pub fn dt(self) -> f64 {
        self.record_dt * self.step as f64
    }

    pub fn frequency(self, angle: f64) -> f64 {
        self.centre + angle / TAU / self.dt()
    }

    /// The angle per fitted sample, if the filter passes this frequency.
    pub fn angle(self, frequency: f64) -> Option<f64> {
        let angle = TAU * (frequency - self.centre) * self.dt();
        (self.step == 1 || angle.abs() <= PI).then_some(angle)
    }

    /// A real oscillation is two exponentials of half its amplitude, and a shift keeps only one.
    pub fn amplitude_gain(self) -> f64 {
        if self.is_complex || self.centre == 0.0 { 1.0 } else { 2.0 }
    }

    /// The factor on the periodogram of noise.
    pub fn power_gain(self) -> f64 {
        self.amplitude_gain().powi(2) / self.step as f64
    }
}
