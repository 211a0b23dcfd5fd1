//! The stages of the fit of one series, in order.

use super::cluster::clusters;
use super::esprit::{Subspace, listed_values};
use super::options::{MAX_FIRST_RANK, ModeShape, ModesOptions, NoiseModel};
use super::pole::Pole;
use super::projection::Fit;
use super::refine::{Effort, MAX_ITERATIONS, refine};
use super::result::Modes;
use super::sampling::Sampling;
use super::series::{Series, reserve};
use super::stepwise::Stepwise;
use super::{advice, band, rank, slow_noise, statistics};
use crate::Result;
use crate::progress::Progress;

/// A rank that is chosen is at most `limit`. `time_of` words the time of a sample.
pub(super) fn fit_series(
    whole: &Series,
    options: &ModesOptions,
    limit: usize,
    time_of: &dyn Fn(usize) -> String,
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
                let stands = is_white && is_plain && !other.has_clearly_better_noise(&fit, series);
                if stands { fit } else { other }
            }
        };
        fit = in_final_noise(series, fit, progress)?;
    }
    if given.is_none() && series.noise != NoiseModel::White {
        let rank = fit.rank(series);
        fit = slow_noise::without_imitations(series, fit, progress)?;
        if fit.rank(series) < rank {
            fit = stepwise.with_level(in_final_noise(series, fit, progress)?, allowed)?;
        }
    }
    let finish = |fit| converged(series, fit, progress);
    let (fit, is_moving) = match band.as_ref().zip(options.rank) {
        Some((band, rank)) => {
            let is_inside = |pole: Pole| band.contains(&sampling.frequency(pole.angle));
            stepwise.resize(fit, rank * whole.parts(), &is_inside, finish)?
        }
        None => finish(fit)?,
    };

    let mut modes = statistics::describe(series, &fit, sampling, progress)?;
    let listed = subspace.singular_values.iter().take(listed_values(fit.rank(series) + offset));
    modes.singular_values = listed.map(|value| value / series.scale).collect();
    if let Some(band) = &band {
        band::restrict(&mut modes, whole, band, options.dt);
    }
    modes.range = whole.range();
    modes.samples = whole.len;
    modes.clusters = clusters(&modes);
    let time_of = |k: usize| time_of(((k as f64 + sampling.delay) * sampling.step as f64) as usize);
    modes.notices = advice::notices(
        series,
        &fit,
        &modes,
        options,
        [is_moving, stepwise.is_cut_short],
        &time_of,
    );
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
