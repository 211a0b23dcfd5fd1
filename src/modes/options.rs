//! What a caller can ask of a fit.

use std::ops::RangeInclusive;

use crate::choice::choice;
use crate::{Change, Error, Result};

/// An iteration costs the cube of the rank.
const MAX_RANK: usize = 200;
/// The highest rank that ESPRIT tries, and the highest that stepwise selection reaches from there.
pub(super) const MAX_FIRST_RANK: usize = 40;
pub(super) const MAX_CHOSEN_RANK: usize = 80;

choice! {
    /// What the modes do not explain.
    pub enum NoiseModel {
        /// Whichever of the others fits best.
        Auto = "auto",
        /// Independent, and of one size throughout. The fit is ordinary least squares.
        White = "white",
        /// Autoregressive: each sample is partly predicted by the ones before it.
        Coloured = "coloured",
        /// Independent, with a variance that is proportional to the fitted value.
        Counts = "counts",
    }
}

choice! {
    /// Which modes a fit may use.
    pub enum ModeShape {
        /// Oscillations and exponentials, which may decay or grow.
        Damped = "damped",
        /// Oscillations keep their amplitude, as tides do. Exponentials may still form a trend.
        Steady = "steady",
        /// No mode oscillates, as for lifetimes.
        Exponential = "exponential",
    }
}

/// What [`modes`](crate::modes()) fits, and on how many threads.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct ModesOptions {
    /// The number of complex exponentials. A real oscillation counts as two. `None` chooses it.
    pub rank: Option<usize>,
    /// The time between samples, 1 by default.
    pub dt: f64,
    /// Fit a constant as well.
    pub offset: bool,
    /// `None` means `Auto` when the rank is chosen, and `White` when it is given.
    pub noise: Option<NoiseModel>,
    /// `Damped` by default.
    pub shape: ModeShape,
    /// Report only the modes with these frequencies, in cycles per unit of time.
    pub band: Option<RangeInclusive<f64>>,
    /// `None` uses all cores. Results do not depend on it.
    pub threads: Option<usize>,
}

impl Default for ModesOptions {
    fn default() -> Self {
        let shape = ModeShape::Damped;
        Self { rank: None, dt: 1.0, offset: false, noise: None, shape, band: None, threads: None }
    }
}

impl ModesOptions {
    /// Checks what can be checked without a series.
    ///
    /// # Errors
    /// `dt` must be positive and finite. A band must go from a lower frequency to a higher one, and
    /// must hold 0 if no mode oscillates.
    pub fn check(&self) -> Result<()> {
        if !(self.dt > 0.0 && self.dt.is_normal()) {
            let message =
                format!("the time between samples must be positive and finite, not {:?}", self.dt);
            return Err(Error::input(message).about("dt"));
        }
        let message = match &self.band {
            Some(band) if band.is_empty() || band.start() == band.end() => {
                "a band must go from a lower frequency to a higher one"
            }
            Some(band) if self.shape == ModeShape::Exponential && !band.contains(&0.0) => {
                "exponentials have the frequency 0, which is outside the band"
            }
            _ => return Ok(()),
        };
        Err(Error::input(message).about("band").advise("band", Change::Omit))
    }

    /// The highest rank for this many samples. Each exponential takes two of them, the offset takes
    /// two more, and one must be left to measure the noise.
    pub fn max_rank(&self, samples: usize) -> usize {
        let pairs = samples.saturating_sub(1) / 2;
        pairs.saturating_sub(self.offset.into()).min(MAX_RANK)
    }

    pub(super) fn noise_model(&self) -> NoiseModel {
        self.noise.unwrap_or(if self.rank.is_some() { NoiseModel::White } else { NoiseModel::Auto })
    }

    pub(super) fn check_length(&self, samples: usize) -> Result<()> {
        let most = self.max_rank(samples);
        if most == 0 {
            let least = if self.offset { 5 } else { 3 };
            let message =
                format!("a fit needs at least {least} values, and the series has {samples}");
            return Err(Error::input(message).about("vector"));
        }
        let message = match self.rank.filter(|&rank| rank > most) {
            None => return Ok(()),
            Some(rank) if most == MAX_RANK => {
                format!("the rank is {rank}, and the limit is {most}")
            }
            Some(rank) => format!("the rank is {rank}, and {samples} values allow at most {most}"),
        };
        let error = Error::input(message).about("rank");
        Err(error.advise("rank", Change::Lower).advise("rank", Change::Omit))
    }
}
