//! The modes of a series, in its own units.

use std::f64::consts::TAU;

use num_complex::Complex64;
use serde::Serialize;

use super::noise::Noise;
use crate::{Change, Notice};

/// The outcome of [`modes`](crate::modes()): a series as an offset plus a sum of [`Mode`]s.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Modes {
    /// The length of the series, with its gaps. Sample k is at the time t = k·dt.
    pub samples: usize,
    /// The number of samples that have no value.
    pub gaps: usize,
    /// Whether the series is complex.
    pub complex: bool,
    /// The number of complex exponentials, without the offset. A real oscillation counts as two.
    pub rank: usize,
    /// The time between samples.
    pub dt: f64,
    /// The unit of `dt`, if a [`Record`](crate::Record) gave one.
    pub time_unit: Option<String>,
    /// The time or date at which t is 0, if a [`Record`](crate::Record) gave one.
    pub start: Option<String>,
    /// The constant, if one was fitted. For a complex series this is its real part.
    pub offset: Option<f64>,
    /// The imaginary part of the constant, for a complex series.
    pub offset_imag: Option<f64>,
    /// The standard error of `offset`.
    pub offset_error: Option<f64>,
    /// Strongest first.
    pub modes: Vec<Mode>,
    /// Groups of modes that may be one oscillation each. A notice names them too.
    #[serde(skip)]
    pub clusters: Vec<Cluster>,
    /// The noise that the fit and its standard errors allow for.
    pub noise: Noise,
    /// The sum of the squared differences between the series and the fit.
    pub residual_sum_of_squares: f64,
    /// The residual's share of the energy, which is taken about the mean if an offset is fitted.
    pub unexplained: f64,
    /// The leading singular values of the square Hankel matrix of the series, descending. Those of
    /// the noise in a long series converge slowly, and are left out.
    pub singular_values: Vec<f64>,
    /// Reasons to read the result with care.
    #[serde(skip)]
    pub notices: Vec<Notice>,
    /// The least and the greatest value of the series.
    #[serde(skip)]
    pub(super) range: [f64; 2],
}

impl Modes {
    /// The fit at the time `t`, with the offset. For a real series the imaginary part is 0.
    pub fn at(&self, t: f64) -> Complex64 {
        let offset = Complex64::new(self.offset.unwrap_or(0.0), self.offset_imag.unwrap_or(0.0));
        self.modes.iter().fold(offset, |sum, mode| sum + mode.at(t))
    }

    /// The period of the strongest mode that shows two cycles before it fades or the series ends.
    pub fn strongest_period(&self) -> Option<f64> {
        let duration = self.samples as f64 * self.dt;
        self.modes.iter().find(|mode| mode.shows_two_cycles(duration))?.period
    }

    /// The periodogram |Σ xₖ·exp(-2πi·frequency·k·dt)|² / N that the fitted noise has on average.
    /// A fit of one band may not know it outside that band.
    pub fn noise_density(&self, frequency: f64) -> Option<f64> {
        self.noise.density(frequency)
    }

    /// A warning, if a growing mode takes a forecast of so many samples out of the data's range.
    pub fn forecast_notice(&self, samples: usize) -> Option<Notice> {
        let time = |ahead: usize| (self.samples - 1 + ahead) as f64 * self.dt;
        let growth = |mode: &Mode| mode.envelope(time(samples)) - mode.envelope(time(0));
        let numbered = self.modes.iter().zip(1..);
        let (mode, number) = numbered.max_by(|a, b| growth(a.0).total_cmp(&growth(b.0)))?;
        let [low, high] = self.range;
        let margin = 0.05 * (high - low);
        let is_outside = |ahead: usize| {
            let value = self.at(time(ahead));
            let parts = [value.re, if self.complex { value.im } else { value.re }];
            !parts.iter().all(|part| (low - margin..=high + margin).contains(part))
        };
        // A mode that grows is largest at the end, and the wider steps catch a slow cycle.
        let mut probes =
            (0..samples).rev().take(1000).chain((0..samples).step_by(1 + samples / 1000));
        if growth(mode) <= margin || !probes.any(|ahead| is_outside(ahead + 1)) {
            return None;
        }
        let cause = if mode.trend { "the trend".into() } else { format!("mode {number}") };
        let notice = Notice::new(format!(
            "the forecast leaves the range of the data, because {cause} grows"
        ));
        Some(match mode.frequency != 0.0 && !mode.trend {
            true => notice.advise("shape", Change::to("steady")),
            false => notice,
        })
    }
}

/// Overlapping modes that may be one oscillation whose frequency or damping changes.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cluster {
    /// Positions in [`Modes::modes`], ascending.
    pub modes: Vec<usize>,
    /// The mean frequency of their sum, weighted by its energy.
    pub frequency: f64,
    /// The time in which the envelope of their sum falls by a factor of e, if it clearly falls.
    pub lifetime: Option<f64>,
}

/// amplitude · exp(-decay·t) · cos(2π·frequency·t + phase). In a complex series, exp(i·…) takes
/// the place of the cosine.
///
/// The standard errors allow for [`Modes::noise`]. One is 0 where the value is fixed, as the frequency of
/// a plain exponential is, and infinite where the series does not determine the value.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Mode {
    /// Cycles per unit of time, up to 1/(2·dt). Only a complex series has negative ones.
    pub frequency: f64,
    /// 1/|frequency|, unless the frequency is 0.
    pub period: Option<f64>,
    /// The rate of decay per unit of time. It is negative if the mode grows.
    pub decay: f64,
    /// The size at t = 0.
    pub amplitude: f64,
    /// In radians, from -π to π.
    pub phase: f64,
    /// The standard error of `frequency`.
    pub frequency_error: f64,
    /// The standard error of `decay`.
    pub decay_error: f64,
    /// The standard error of `amplitude`.
    pub amplitude_error: f64,
    /// The standard error of `phase`.
    pub phase_error: f64,
    /// The mode's share of the energy. The shares and [`Modes::unexplained`] add up to 1.
    pub share: f64,
    /// The logarithm of `amplitude`, which itself underflows if a mode grows through a long series.
    pub log_amplitude: f64,
    /// The standard error of `period`.
    pub period_error: Option<f64>,
    /// 1/decay, if the decay is more than three standard errors and the mode is no trend.
    pub lifetime: Option<f64>,
    /// π·|frequency|/decay, for an oscillation that has a `lifetime`.
    pub quality_factor: Option<f64>,
    /// decay/√(decay² + ω²) with ω = 2π·frequency, for an oscillation that has a `lifetime`.
    pub damping_ratio: Option<f64>,
    /// Whether it is part of the level or the slow trend, whose modes mean something only together.
    pub trend: bool,
    /// Whether it is far larger than the sum of it and its neighbours.
    #[serde(skip)]
    pub(super) cancels: bool,
    #[serde(skip)]
    pub(super) is_complex: bool,
}

impl Mode {
    /// This mode alone at the time `t`. For a real series the imaginary part is 0.
    pub fn at(&self, t: f64) -> Complex64 {
        if self.is_complex { self.analytic(t) } else { self.analytic(t).re.into() }
    }

    /// Whether it does so before it fades, or a series of this `duration` ends.
    pub(super) fn shows_two_cycles(&self, duration: f64) -> bool {
        self.frequency.abs() * duration.min(3.0 / self.decay.abs()) >= 2.0
    }

    /// The complex exponential, of which a real series has the real part.
    pub(super) fn analytic(&self, t: f64) -> Complex64 {
        Complex64::from_polar(self.envelope(t), TAU * self.frequency * t + self.phase)
    }

    fn envelope(&self, t: f64) -> f64 {
        match self.amplitude * (-self.decay * t).exp() {
            size if size.is_finite() && self.amplitude.is_normal() => size,
            _ => (self.log_amplitude - self.decay * t).exp(),
        }
    }
}
