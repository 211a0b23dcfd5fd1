//! The fit at a given rank, and the choice of the rank.

use num_complex::Complex64;

use super::esprit::Subspace;
use super::projection::Fit;
use super::refine::refine;
use super::series::{Pole, Series, indexed};
use crate::Result;
use crate::lanczos::{norm, qr};
use crate::progress::Progress;

/// Within the noise, the search for the rank ends after this many ranks without a gain.
const LOOK_AHEAD: usize = 6;
/// The highest rank that is sought in the start of the residual.
const MAX_TRANSIENTS: usize = 16;
/// Iterations that show whether a fit can compete. The final fit gets more.
const TRIAL_ITERATIONS: usize = 20;

/// The amplitudes for ESPRIT's poles at this rank, which is at most the dimension of the subspace.
fn first_fit(series: &Series, subspace: &Subspace, rank: usize, progress: Progress) -> Result<Fit> {
    let constant = Pole::new(Complex64::ONE, series.is_complex);
    let fit = |mut poles: Vec<Pole>| {
        // A polynomial trend is a multiple pole. Poles that are a little apart can imitate it.
        let gap = 1e-5 / series.len as f64;
        poles.splice(..0, series.offset.then_some(constant));
        for j in 1..poles.len() {
            let is_close = |a: &Pole, b: Pole| (a.decay - b.decay).hypot(a.angle - b.angle) < gap;
            while poles[..j].iter().any(|other| is_close(other, poles[j])) {
                poles[j].decay += gap;
            }
        }
        Fit::new(series, poles, progress)
    };
    let plain = fit(subspace.poles(rank)?)?;
    if !series.offset || rank == subspace.dimension {
        return Ok(plain);
    }
    // An offset that stands above the noise has a singular vector of its own, with a pole near 1.
    let mut poles = subspace.poles(rank + 1)?;
    poles.sort_by(|a, b| b.decay.hypot(b.angle).total_cmp(&a.decay.hypot(a.angle)));
    if let Some(pair) = poles.pop().filter(|pole| pole.width() > series.parts()) {
        poles.push(Pole::new((-pair.decay).exp().into(), false));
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
    let mut other = with_transients(series, &fit, progress)?;
    while let Some(larger) = other.as_ref().filter(|other| other.rank(series) > rank) {
        other = without_weakest(series, larger, rank, progress)?;
    }
    Ok(other.filter(|other| other.rss < fit.rss).unwrap_or(fit))
}

/// The fit that minimises the [`criterion`] over the ranks up to `most`.
pub(super) fn choose(
    series: &Series,
    subspace: &Subspace,
    most: usize,
    progress: Progress,
) -> Result<Fit> {
    let is_better = |a: &Fit, b: &Fit| criterion(series, a) < criterion(series, b);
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
    // Extra modes may only be making up for the errors of ESPRIT, which least squares removes.
    best = improved(series, best, progress)?;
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
    while let Some(smaller) =
        without_weakest(series, &best, 0, progress)?.filter(|fit| is_better(fit, &best))
    {
        best = smaller;
    }
    Ok(best)
}

/// The Bayesian information criterion, per value. A frequency is known to N^(-3/2), so it costs
/// 3·ln N where an amplitude costs ln N. Short series pay more, since noise fits them easily.
fn criterion(series: &Series, fit: &Fit) -> f64 {
    let (rank, cost) = (fit.rank(series), if series.is_complex { 5.0 } else { 3.0 });
    let penalty = cost * rank as f64 * (series.values.len().max(100) as f64).ln();
    fit.rss.max(series.exact_rss()).ln() + penalty / series.degrees_of_freedom(rank)
}

fn improved(series: &Series, fit: Fit, progress: Progress) -> Result<Fit> {
    Ok(refine(series, fit, TRIAL_ITERATIONS, progress)?.0)
}

/// A mode that dies out early is lost among the singular values of a long series. If the start
/// of the residual is clearly larger than the rest, this adds the modes of that part alone.
fn with_transients(series: &Series, fit: &Fit, progress: Progress) -> Result<Option<Fit>> {
    let (residual, parts) = (fit.residual(series), series.parts());
    // In white noise this is χ², less its mean, in standard deviations.
    let excess = |len: usize| {
        let (count, variance) = ((len * parts) as f64, fit.rss / residual.len() as f64);
        (norm(&residual[..len * parts]).powi(2) / variance - count) / (2.0 * count).sqrt()
    };
    let lengths = (4..series.len.ilog2().saturating_sub(3)).map(|power| 1 << power);
    let len = lengths.max_by(|&a, &b| excess(a).total_cmp(&excess(b)));
    let Some(len) = len.filter(|&len| excess(len) > 6.0 && fit.rss > series.exact_rss()) else {
        return Ok(None);
    };
    let start = Series::scaled(residual[..4 * len * parts].to_vec(), series.is_complex, false);
    let most = MAX_TRANSIENTS.min((series.len - 2 * fit.rank(series)) / 4);
    let found = choose(&start, &Subspace::new(&start, 0, most, progress)?, most, progress)?;
    let decaying = found.poles.into_iter().filter(|pole| pole.decay > 0.0);
    let poles = fit.poles.iter().copied().chain(decaying).collect();
    improved(series, Fit::new(series, poles, progress)?, progress).map(Some)
}

/// The fit without the mode that the others replace best, if that leaves a rank of `least` or more.
fn without_weakest(
    series: &Series,
    fit: &Fit,
    least: usize,
    progress: Progress,
) -> Result<Option<Fit>> {
    let mut weakest = None;
    for (index, (at, pole)) in indexed(&fit.poles).enumerate().skip(series.offset.into()) {
        let columns = fit.columns();
        let end = at + pole.width();
        let mut others =
            faer::concat![[columns.get(.., ..at), columns.get(.., end..), fit.curve().as_mat()]];
        let last = others.ncols() - 1;
        let loss = qr(&mut others, progress)?[(last, last)];
        let is_allowed = fit.rank(series) >= least + pole.width() / series.parts();
        if is_allowed && weakest.is_none_or(|(_, least_loss)| loss < least_loss) {
            weakest = Some((index, loss));
        }
    }
    let Some((index, _)) = weakest else {
        return Ok(None);
    };
    let poles = [&fit.poles[..index], &fit.poles[index + 1..]].concat();
    improved(series, Fit::new(series, poles, progress)?, progress).map(Some)
}
