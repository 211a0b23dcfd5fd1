//! Fitting a series by a sum of damped exponentials and noise.
//!
//! `esprit` gives first estimates of the poles, and `rank` fits them in white noise. `stepwise`
//! then chooses the modes together with a model of the noise from `whitening`. `projection` fits
//! the amplitudes for given poles, `refine` moves the poles, and `statistics` describes the result.

mod advice;
mod band;
mod esprit;
mod gaps;
mod householder;
mod noise;
mod onset;
mod options;
mod periodogram;
mod pole;
mod projection;
mod quantisation;
mod rank;
mod refine;
mod result;
mod sampling;
mod series;
mod statistics;
mod stepwise;
mod whitening;

pub use noise::{Noise, Resonance};
pub use options::{ModeShape, ModesOptions, NoiseModel};
pub use result::{Mode, Modes};

use self::esprit::{Subspace, listed_values};
use self::options::{MAX_CHOSEN_RANK, MAX_FIRST_RANK};
use self::pole::Pole;
use self::projection::Fit;
use self::refine::{Effort, MAX_ITERATIONS, refine};
use self::sampling::Sampling;
use self::series::{Series, interleave};
use self::stepwise::Stepwise;
use self::whitening::DECISIVE;
use crate::memory::{available_memory, fits};
use crate::progress::Progress;
use crate::{Change, Error, Notice, Reason, Result};

/// [`modes`](crate::modes()) on rayon's current pool. NaN is a gap, and `time_of` words the time of
/// a sample as the parameter `from` takes it.
pub(crate) fn fit_modes(
    real: &[f64],
    imag: Option<&[f64]>,
    options: &ModesOptions,
    time_of: &dyn Fn(usize) -> String,
    progress: Progress,
) -> Result<Modes> {
    options.check()?;
    let samples = real.len();
    let parts = 1 + usize::from(imag.is_some());
    reserve(samples * parts, 3)?;
    let len = if options.rank.is_none() { onset::unpadded_len(real, imag) } else { samples };
    let values_from = |first| interleave(&real[first..len], imag.map(|imag| &imag[first..len]));
    let series = Series::new(values_from(0), imag.is_some(), options);
    options.check_length(len - series.gaps.len())?;
    if series.noise == NoiseModel::Counts && !series.may_be_counts {
        let message = "counts must be real whole numbers, and none may be negative";
        return Err(Error::input(message).about("noise").advise("noise", Change::to("auto")));
    }

    let fit_from = |first| {
        let options = ModesOptions { rank: None, noise: None, ..options.clone() };
        let series = Series::new(values_from(first), imag.is_some(), &options);
        options.check_length(series.len - series.gaps.len())?;
        fit_series(&series, &options, MAX_CHOSEN_RANK, progress)
    };
    let mut late = None;
    if let Some((start, from_onset)) = onset::find(&series, fit_from)? {
        // A rise takes any number of modes, and the search for them would be long and useless.
        let mut whole = fit_series(&series, options, from_onset.rank + 2, progress)?;
        let message = "the record begins before its decay does, so this fit means little";
        // Every other notice would only describe the rise.
        whole.notices = vec![Notice::new(message).advise("from", Change::To(time_of(start)))];
        late = Some(whole).filter(|whole| onset::is_worse(whole, &from_onset));
    }
    let mut modes =
        late.map_or_else(|| fit_series(&series, options, MAX_CHOSEN_RANK, progress), Ok)?;
    let is_gap = |&k: &usize| real[k].is_nan() || imag.is_some_and(|imag| imag[k].is_nan());
    (modes.samples, modes.gaps) = (samples, (0..samples).filter(is_gap).count());
    if len < samples {
        let count = samples - len;
        modes.notices.push(Notice::routine(format!(
            "the last {count} values are all 0, so they were taken as padding and left out"
        )));
    }
    Ok(modes)
}

/// Refuses a series of this many real values unless so many copies of it fit in memory.
fn reserve(values: usize, copies: usize) -> Result<()> {
    let needed = (values * copies * size_of::<f64>()) as f64;
    if fits(needed) {
        return Ok(());
    }
    let available = available_memory();
    let message = format!(
        "this series needs {:.2} GB of memory to fit, and {:.2} GB is available",
        needed / 1e9,
        available / 1e9
    );
    Err(Error::input(message).about("vector").because(Reason::Memory { needed, available }))
}

/// A rank that is chosen is at most `limit`.
fn fit_series(
    whole: &Series,
    options: &ModesOptions,
    limit: usize,
    progress: Progress,
) -> Result<Modes> {
    let band = options.band.as_ref().map(|band| band::clipped(band, whole, options.dt));
    let band = band.transpose()?;
    let narrow = band.as_ref().and_then(|band| band::decimated(whole, band, options));
    let (series, sampling) = match &narrow {
        Some((series, sampling)) => (series, *sampling),
        None => (whole, Sampling::whole(options.dt, whole.is_complex)),
    };
    // The transforms of the periodogram take the most. The Lanczos iteration checks its own basis.
    reserve(series.values.len(), 24)?;

    let allowed = options.max_rank(series.len - series.gaps.len()).min(limit);
    // The modes outside a band do not count towards its rank, so their number must be chosen.
    let given = options.rank.filter(|_| band.is_none());
    let offset = usize::from(options.offset);
    let most = given.unwrap_or(allowed.min(MAX_FIRST_RANK));
    let subspace = Subspace::new(series, given.unwrap_or(0) + offset, most + offset, progress)?;
    let (mut fit, is_white) = match given {
        None => rank::choose(series, &subspace, most, progress)?,
        Some(rank) => {
            let fit = rank::at_rank(series, &subspace, rank, progress)?;
            let is_white = rank::is_white(series, &fit);
            (fit, is_white)
        }
    };
    // Interpolation may hide weak modes from ESPRIT, unless the gaps are very few.
    let is_plain = series.gaps.len() <= series.len / 500
        && series.shape == ModeShape::Damped
        && matches!(series.noise, NoiseModel::Auto | NoiseModel::White);
    let mut stepwise = Stepwise::new(series, progress);
    if !(series.is_noiseless(fit.rss) || is_white && is_plain && series.is_long()) {
        fit = match given {
            Some(_) => {
                let fit = in_final_noise(series, fit, progress)?;
                stepwise.exchange(converged(series, fit, progress)?.0)?
            }
            None => {
                let other = stepwise.select(fit.clone(), allowed)?;
                // In a short series, false modes can make coloured noise look white. Unless they
                // clearly have, the first fit stands.
                let is_clearly_better = other.noise.kind() != NoiseModel::White
                    && other.criterion(series) < fit.criterion(series) - DECISIVE;
                if is_white && is_plain && !is_clearly_better { fit } else { other }
            }
        };
        fit = in_final_noise(series, fit, progress)?;
    }
    if let Some((band, rank)) = band.as_ref().zip(options.rank) {
        let is_inside = |pole: Pole| band.contains(&sampling.frequency(pole.angle));
        fit = stepwise.resize(fit, rank * whole.parts(), &is_inside)?;
    }
    let (fit, is_moving) = converged(series, fit, progress)?;

    let mut modes = statistics::describe(series, &fit, sampling, progress)?;
    let listed = subspace.singular_values.iter().take(listed_values(fit.rank(series) + offset));
    modes.singular_values = listed.map(|value| value / series.scale).collect();
    if let Some(band) = &band {
        band::restrict(&mut modes, whole, band, options.dt);
    }
    modes.range = whole.range();
    modes.notices = advice::notices(series, &fit, &modes, options, is_moving);
    Ok(modes)
}

/// The final fit, and whether it ran out of iterations.
fn converged(series: &Series, fit: Fit, progress: Progress) -> Result<(Fit, bool)> {
    // An estimate of the noise is itself uncertain, so more digits would mean nothing.
    let tolerance = if fit.noise.kind() == NoiseModel::White { 1e-7 } else { 0.01 };
    refine(series, fit, Effort { iterations: MAX_ITERATIONS, tolerance }, progress)
}

/// Estimates the noise and refines the poles in turn, until both have settled.
fn in_final_noise(series: &Series, mut fit: Fit, progress: Progress) -> Result<Fit> {
    for _ in 0..3 {
        fit = fit.with_new_noise(series, progress)?;
        if fit.noise.kind() == NoiseModel::White {
            break;
        }
        fit = refine(series, fit, Effort { iterations: 12, tolerance: 0.1 }, progress)?.0;
    }
    Ok(fit)
}
