//! Fitting a series by a sum of damped exponentials.
//!
//! Lanczos finds the leading singular vectors of the Hankel matrix, `esprit` turns them into
//! poles, `rank` chooses how many to keep, `refine` moves them to the least-squares fit, and
//! `statistics` describes that fit.

mod esprit;
mod projection;
mod rank;
mod refine;
mod result;
mod series;
mod statistics;

pub use result::{Mode, Modes};

use self::esprit::{Subspace, listed_values};
use self::series::Series;
use crate::progress::Progress;
use crate::{Change, Error, Notice, Result};

/// An iteration costs the cube of the rank, and takes about a second here.
const MAX_RANK: usize = 200;
/// Coloured noise would otherwise add weak modes without end.
const MAX_CHOSEN_RANK: usize = 40;
const MAX_ITERATIONS: usize = 300;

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
    /// `None` uses all cores. Results do not depend on it.
    pub threads: Option<usize>,
}

impl Default for ModesOptions {
    fn default() -> Self {
        Self { rank: None, dt: 1.0, offset: false, threads: None }
    }
}

impl ModesOptions {
    /// Checks what can be checked without a series.
    ///
    /// # Errors
    /// `dt` must be positive and finite.
    pub fn check(&self) -> Result<()> {
        if self.dt > 0.0 && self.dt.is_normal() {
            return Ok(());
        }
        let message =
            format!("the time between samples must be positive and finite, not {:?}", self.dt);
        Err(Error::input(message).about("dt"))
    }

    /// The highest rank for this many samples. Each exponential takes two of them, the offset takes
    /// two more, and one must be left to measure the noise.
    pub fn max_rank(&self, samples: usize) -> usize {
        let pairs = samples.saturating_sub(1) / 2;
        pairs.saturating_sub(self.offset.into()).min(MAX_RANK)
    }

    fn check_length(&self, samples: usize) -> Result<()> {
        let (most, least) = (self.max_rank(samples), if self.offset { 5 } else { 3 });
        if most == 0 {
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

/// [`modes`](crate::modes()) on rayon's current pool.
pub(crate) fn fit_modes(
    real: &[f64],
    imag: Option<&[f64]>,
    options: &ModesOptions,
    progress: Progress,
) -> Result<Modes> {
    options.check()?;
    options.check_length(real.len())?;
    let series = Series::new(real, imag, options.offset)?;
    let (offset, allowed) = (usize::from(options.offset), options.max_rank(series.len));
    let most = options.rank.unwrap_or(allowed.min(MAX_CHOSEN_RANK));
    let least = options.rank.unwrap_or(0) + offset;
    let subspace = Subspace::new(&series, least, most + offset, progress)?;
    let fit = match options.rank {
        None => rank::choose(&series, &subspace, most, progress)?,
        Some(rank) => rank::at_rank(&series, &subspace, rank, progress)?,
    };
    let (fit, is_moving) = refine::refine(&series, fit, MAX_ITERATIONS, progress)?;

    let mut modes = statistics::describe(&series, &fit, options.dt, progress)?;
    let rank = modes.rank;
    let listed = subspace.singular_values.iter().take(listed_values(rank + offset));
    modes.singular_values = listed.map(|value| value / series.scale).collect();
    if options.rank.is_some_and(|asked| asked > rank) {
        modes.notices.push(Notice::new(format!(
            "the rank is {rank}, not {most}, because further modes would only fit rounding errors"
        )));
    } else if options.rank.is_none() && rank + 1 >= MAX_CHOSEN_RANK && allowed > MAX_CHOSEN_RANK {
        let message = format!("the rank is chosen only up to {most}, and there may be more modes");
        modes.notices.push(Notice::new(message).advise("rank", Change::Choose));
    }
    if is_moving {
        let message = format!("the fit was still improving after {MAX_ITERATIONS} iterations");
        modes.notices.push(Notice::new(message).advise("rank", Change::Lower));
    }
    Ok(modes)
}
