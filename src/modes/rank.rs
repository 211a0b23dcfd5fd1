//! The first fit, in white noise: ESPRIT's poles at a given rank, or at the best one.

use std::rc::Rc;

use super::esprit::Subspace;
use super::options::{ModesOptions, NoiseModel};
use super::pole::Pole;
use super::projection::Fit;
use super::refine::{Effort, refine};
use super::series::Series;
use super::whitening::{Whitening, sum_of_squares};
use crate::Result;
use crate::lanczos::norm;
use crate::progress::Progress;

/// Within the noise, the search for the rank ends after this many ranks without a gain.
const LOOK_AHEAD: usize = 6;
/// The highest rank that is sought in the start of the residual.
const MAX_TRANSIENTS: usize = 16;
/// Enough to show whether a fit can compete. The final fit gets more.
const TRIAL: Effort = Effort { iterations: 20, tolerance: 0.01 };

/// The amplitudes for ESPRIT's poles at this rank, which is at most the dimension of the subspace.
fn first_fit(series: &Series, subspace: &Subspace, rank: usize, progress: Progress) -> Result<Fit> {
    let fit = |mut poles: Vec<Pole>| {
        // A polynomial trend is a multiple pole. Poles that are a little apart can imitate it.
        let gap = 1e-5 / series.len as f64;
        poles.splice(..0, series.offset.then_some(Pole::constant(series)));
        for j in 1..poles.len() {
            let is_close = |a: &Pole, b: Pole| (a.decay - b.decay).hypot(a.angle - b.angle) < gap;
            while poles[j].is_free[0] && poles[..j].iter().any(|other| is_close(other, poles[j])) {
                poles[j].decay += gap;
            }
        }
        Fit::new(series, poles, Rc::default(), progress)
    };
    let plain = fit(subspace.poles(rank, series)?)?;
    if !series.offset || rank == subspace.dimension {
        return Ok(plain);
    }
    // An offset that stands above the noise has a singular vector of its own, with a pole near 1.
    let mut poles = subspace.poles(rank + 1, series)?;
    poles.sort_by(|a, b| b.decay.hypot(b.angle).total_cmp(&a.decay.hypot(a.angle)));
    if let Some(pair) = poles.pop().filter(|pole| pole.width() > series.parts()) {
        poles.push(Pole::new(pair.decay, 0.0, series));
    }
    let other = fit(poles)?;
    Ok(if other.rss < plain.rss { other } else { plain })
}

/// The fit at this rank or, if it is exact, at a lower one.
pub(super) fn at_rank(
    series: &Series,
    subspace: &Subspace,
    rank: usize,
    progress: Progress,
) -> Result<Fit> {
    let rank = rank.min(subspace.dimension);
    // The offset may be one of the exponentials of an exact fit.
    if series.offset && rank > 0 {
        let lower = first_fit(series, subspace, rank - 1, progress)?;
        if lower.rss <= series.exact_rss() {
            return Ok(lower);
        }
    }
    let fit = improved(series, first_fit(series, subspace, rank, progress)?, progress)?;
    let other = match with_transients(series, &fit, progress)? {
        Some(larger) => reduced(series, larger, rank, progress)?,
        None => None,
    };
    Ok(other.filter(|other| other.rss < fit.rss).unwrap_or(fit))
}

/// Drops the weakest modes of a fit until it has this rank, if their widths allow that.
pub(super) fn reduced(
    series: &Series,
    mut fit: Fit,
    rank: usize,
    progress: Progress,
) -> Result<Option<Fit>> {
    while let excess @ 1.. = fit.rank(series).saturating_sub(rank) {
        let is_allowed = |pole: Pole| pole.width() / series.parts() <= excess;
        match fit.without_weakest(series, 1, &is_allowed, progress)? {
            Some(poles) => {
                fit = improved(series, fit.with_poles(series, poles, progress)?, progress)?
            }
            None => return Ok(None),
        }
    }
    Ok(Some(fit))
}

/// The fit with the least criterion over the ranks up to `most`, and whether its residual is white.
pub(super) fn choose(
    series: &Series,
    subspace: &Subspace,
    most: usize,
    progress: Progress,
) -> Result<(Fit, bool)> {
    let is_better = |a: &Fit, b: &Fit| a.criterion(series) < b.criterion(series);
    let better = |a: Fit, b: Fit| if is_better(&b, &a) { b } else { a };
    let highest = most.min(subspace.dimension);
    let mut best = first_fit(series, subspace, 0, progress)?;
    for rank in 1..=highest {
        if rank > subspace.signals.max(best.rank(series)) + LOOK_AHEAD {
            break;
        }
        progress.report(rank, highest)?;
        best = better(best, first_fit(series, subspace, rank, progress)?);
    }
    best = refine(series, best, Effort { iterations: 5, ..TRIAL }, progress)?.0;
    // Polishing is wasted on modes that imitate coloured noise. A tiny residual may only lack it.
    if best.rss > 1e-10 * series.energy && !is_white(series, &best) {
        return Ok((best, false));
    }
    best = improved(series, best, progress)?;
    // Extra modes may only be making up for the errors of ESPRIT, which least squares removes.
    let chosen = best.rank(series);
    for rank in chosen.saturating_sub(2)..chosen {
        let fit = first_fit(series, subspace, rank, progress)?;
        best = better(best, improved(series, fit, progress)?);
    }
    if let Some(larger) =
        with_transients(series, &best, progress)?.filter(|fit| fit.rank(series) <= most)
    {
        best = better(best, larger);
    }
    while let Some(poles) = best.without_weakest(series, 1, &|_| true, progress)? {
        match improved(series, best.with_poles(series, poles, progress)?, progress)? {
            smaller if is_better(&smaller, &best) => best = smaller,
            _ => break,
        }
    }
    let is_white = best.rss > 1e-10 * series.energy || is_white(series, &best);
    Ok((best, is_white))
}

/// Whether no other model of the noise suits the residual better.
pub(super) fn is_white(series: &Series, fit: &Fit) -> bool {
    Whitening::estimate(series, fit.residual(series), NoiseModel::Auto).kind() == NoiseModel::White
}

pub(super) fn improved(series: &Series, fit: Fit, progress: Progress) -> Result<Fit> {
    Ok(refine(series, fit, TRIAL, progress)?.0)
}

/// A mode that dies out early is lost among the singular values of a long series. If the start
/// of the residual is clearly larger than the rest, this adds the modes of that part alone.
fn with_transients(series: &Series, fit: &Fit, progress: Progress) -> Result<Option<Fit>> {
    let (mut residual, parts) = (fit.residual(series).to_vec(), series.parts());
    let variance = sum_of_squares(series, &residual) / series.count();
    series.gaps.iter().for_each(|k| residual[k * parts..(k + 1) * parts].fill(0.0));
    // In white noise this is χ², less its mean, in standard deviations.
    let excess = |len: usize| {
        let count = (len * parts) as f64;
        (norm(&residual[..len * parts]).powi(2) / variance - count) / (2.0 * count).sqrt()
    };
    let lengths = (4..series.len.ilog2().saturating_sub(3)).map(|power| 1 << power);
    let len = lengths.max_by(|&a, &b| excess(a).total_cmp(&excess(b)));
    let Some(len) = len.filter(|&len| excess(len) > 6.0 && fit.rss > series.exact_rss()) else {
        return Ok(None);
    };
    let options = ModesOptions { shape: series.shape, ..ModesOptions::default() };
    let start = Series::new(residual[..4 * len * parts].to_vec(), series.is_complex, &options);
    let most = MAX_TRANSIENTS.min((series.len - series.gaps.len() - 2 * fit.rank(series)) / 4);
    let (found, _) = choose(&start, &Subspace::new(&start, 0, most, progress)?, most, progress)?;
    let decaying = found.poles.into_iter().filter(|pole| pole.decay > 0.0);
    let poles = fit.poles.iter().copied().chain(decaying).collect();
    improved(series, fit.with_poles(series, poles, progress)?, progress).map(Some)
}
