//! The stretches of a record that no sum of modes describes: a lead-in before the decay begins,
//! and zeros that pad its end.

use num_complex::Complex64;

use super::options::NoiseModel;
use super::result::{Mode, Modes};
use super::series::{Series, sample};
use crate::{ErrorKind, Result};

/// The length without a run of zeros that begins too abruptly to be the end of a decay.
pub(super) fn unpadded_len(real: &[f64], imag: Option<&[f64]>) -> usize {
    let size = |k: usize| real[k].abs() + imag.map_or(0.0, |imag| imag[k].abs());
    let len = (0..real.len()).rfind(|&k| size(k) != 0.0).map_or(0, |last| last + 1);
    if len < 64 || real.len() - len < 8 {
        return real.len();
    }
    let mean = |count: usize| (len - count..len).map(size).sum::<f64>() / count as f64;
    // Rounded values end on their smallest step, and sparse counts have many zeros anyway.
    let steps = (1..=len).map(|k| (size(k) - size(k - 1)).abs());
    let step = steps.filter(|&step| step > 0.0).fold(f64::INFINITY, f64::min);
    let zeros = (len - 32..len).filter(|&k| size(k) == 0.0).count();
    if zeros < 8 && mean(8) > 2.0 * step && mean(8) > 0.2 * mean(32) { len } else { real.len() }
}

/// The sample at which the decay of a series begins, and the fit from there, unless that is its
/// start. `fit_from` fits the series from a given sample on.
pub(super) fn find(
    series: &Series,
    fit_from: impl Fn(usize) -> Result<Modes>,
) -> Result<Option<(usize, Modes)>> {
    let attempt = |start: usize| match fit_from(start) {
        Err(error) if error.kind() == ErrorKind::Input => Ok(None),
        // A wave that is still growing has no decay to begin.
        fit => Ok(Some((start, fit?)).filter(|(_, fit)| {
            let strongest = fit.modes.iter().find(|mode| !mode.trend);
            strongest.is_some_and(|mode| mode.decay >= -3.0 * mode.decay_error)
        })),
    };
    let count = |fit: &Modes, is_counted: fn(&Mode) -> bool| {
        fit.modes.iter().filter(|mode| !mode.trend && is_counted(mode)).count()
    };
    let is_clean = |fit: &Modes| fit.noise.kind != NoiseModel::Coloured;
    let mut starts = candidates(series);
    while let Some(start) = starts.pop() {
        let Some((start, latest)) = attempt(start)? else { continue };
        // An earlier start keeps more of the decay, and must not need many more modes for it.
        for earlier in starts.into_iter().filter(|_| is_clean(&latest)) {
            let is_as_simple = |(_, fit): &(usize, Modes)| {
                let oscillates = |mode: &Mode| mode.frequency != 0.0;
                // Exponentials of both signs describe the end of the rise.
                let signs = [
                    |mode: &Mode| mode.frequency == 0.0 && mode.phase == 0.0,
                    |mode: &Mode| mode.frequency == 0.0 && mode.phase != 0.0,
                ];
                is_clean(fit)
                    && signs.iter().any(|&has_sign| count(fit, has_sign) == 0)
                    && count(fit, oscillates) <= count(&latest, oscillates)
                    && count(fit, |_| true) <= count(&latest, |_| true) + 1
            };
            if let Some(found) = attempt(earlier)?.filter(is_as_simple) {
                return Ok(Some(found));
            }
        }
        return Ok(Some((start, latest)));
    }
    Ok(None)
}

/// Whether the fit of the `whole` series is clearly worse than that from the onset.
pub(super) fn is_worse(whole: &Modes, from_onset: &Modes) -> bool {
    whole.unexplained
        > (2.0 * from_onset.unexplained).clamp(1e-18, 0.5 + 0.5 * from_onset.unexplained)
        || whole.rank > 2 * from_onset.rank + 2
}

/// Where a decay may begin, if the series is quiet at first and then rises far above that level.
/// The later candidates leave room for the response of an instrument.
fn candidates(series: &Series) -> Vec<usize> {
    // Gaps at the start hold no quiet values, so k counts from the first that was measured.
    let skipped = series.runs().next().map_or(0, |run| run.start);
    let (len, parts) = (series.len - skipped, series.parts());
    let value = |k: usize| sample(&series.values[(skipped + k) * parts..][..parts]);
    let first = value(0);
    let square = |k: usize, level: Complex64| (value(k) - level).norm_sqr();
    let highest = (0..len).map(|k| square(k, first)).fold(0.0, f64::max);
    let onset = (0..len).position(|k| square(k, first) >= 0.7 * highest).unwrap_or(0);
    if onset < 6 || len - onset < 16 {
        return Vec::new();
    }
    let lead = onset.div_ceil(2);
    let level = (0..lead).map(value).sum::<Complex64>() / lead as f64;
    let quiet = (0..lead).map(|k| square(k, level)).sum::<f64>() / lead as f64;
    let tail = (len - onset) / 4;
    let end = (len - tail..len).map(value).sum::<Complex64>() / tail as f64;
    // A trend also rises far, but it neither comes back nor swings back, as a pendulum does to
    // where it was held.
    let has_returned = (end - level).norm_sqr() < 0.25 * highest;
    let swings_back = (onset..len).any(|k| square(k, level) < 0.1 * highest);
    // The energy above the noise falls by a factor of e² in one lifetime.
    let excess = (onset..len).map(|k| square(k, end) - quiet);
    let mut rest = (1.0 - (-2.0_f64).exp()) * excess.clone().sum::<f64>();
    let lifetime = excess.take_while(|square| {
        rest -= square;
        rest > 0.0
    });
    let lifetime = lifetime.count();
    let loud = (onset..onset + lifetime).map(|k| square(k, level)).sum::<f64>() / lifetime as f64;
    let returns = has_returned || swings_back;
    // A few samples, or a stretch that wanders, are often quiet by chance.
    let jitter = (1..lead).map(|k| square(k, value(k - 1))).sum::<f64>() / lead as f64;
    let contrast = if onset < 16 || jitter < quiet { 1000.0 } else { 16.0 };
    if lifetime < 4 || highest < 64.0 * quiet || loud < contrast * quiet || !returns {
        return Vec::new();
    }
    // An oscillation is under way within a period, which is four times its first fall to the rest.
    let has_crossed = |k: usize| ((value(k) - end) * (value(onset) - end).conj()).re < 0.0;
    let response =
        (onset..len).position(has_crossed).map_or(lifetime, |fall| lifetime.min(4 * fall));
    let later = [0.0, 0.15, 0.3, 0.6, 1.2].map(|part| onset + (part * response as f64) as usize);
    let mut all: Vec<_> =
        later.into_iter().filter(|&k| k + 16 <= len).map(|k| skipped + k).collect();
    all.dedup();
    // Each is checked by a fit, which takes long in a long series.
    all.truncate(if series.is_long() { 1 } else { 5 });
    all
}
