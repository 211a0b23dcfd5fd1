//! The fit at a given rank, and the choice of the rank.

use num_complex::Complex64;

use super::esprit::Subspace;
use super::projection::Fit;
use super::refine::refine;
use super::series::{Pole, Series};
use crate::Result;
use crate::progress::Progress;

/// Iterations that show whether a lower rank can compete. The final fit gets more.
const TRIAL_ITERATIONS: usize = 20;

/// The amplitudes for ESPRIT's poles at this rank, which is at most the dimension of the subspace.
pub(super) fn first_fit(
    series: &Series,
    subspace: &Subspace,
    rank: usize,
    progress: Progress,
) -> Result<Fit> {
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

/// The fit that minimises an information criterion over the ranks up to `most`.
pub(super) fn choose(
    series: &Series,
    subspace: &Subspace,
    most: usize,
    progress: Progress,
) -> Result<Fit> {
    // The criterion is Bayesian: a frequency is known to N^(-3/2), so it costs 3·ln N, where an
    // amplitude costs ln N. As in Hurvich and Tsai's correction, short series pay more.
    let (size, cost) = (
        series.values.len() as f64,
        if series.is_complex { 5.0 } else { 3.0 },
    );
    let criterion = |fit: &Fit| {
        let rank = fit.rank(series);
        let penalty = cost * rank as f64 * size.ln() / series.degrees_of_freedom(rank);
        fit.rss.max(series.exact_rss()).ln() + penalty
    };
    let most = most.min(subspace.dimension).min(subspace.reliable + 2);
    let mut best = first_fit(series, subspace, 0, progress)?;
    for rank in 1..=most {
        progress.report(rank, most)?;
        let fit = first_fit(series, subspace, rank, progress)?;
        if criterion(&fit) < criterion(&best) {
            best = fit;
        }
    }
    // Extra modes may only be making up for the errors of ESPRIT, which least squares removes.
    best = refine(series, best, TRIAL_ITERATIONS, progress)?.0;
    for rank in (1..best.rank(series)).rev() {
        if rank + 2 < best.rank(series) {
            break;
        }
        let fit = first_fit(series, subspace, rank, progress)?;
        let fit = refine(series, fit, TRIAL_ITERATIONS, progress)?.0;
        if criterion(&fit) < criterion(&best) {
            best = fit;
        }
    }
    Ok(best)
}
