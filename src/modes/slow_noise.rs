//! Noise that resonates at a long period.
//!
//! The noise's filter looks back only a few samples. A resonance with a longer period escapes it,
//! and modes imitate that resonance. So the slow part of a series is judged again at a lower rate.

use std::f64::consts::TAU;
use std::rc::Rc;

use faer::ColRef;

use super::band::low_pass;
use super::options::{ModesOptions, NoiseModel};
use super::pole::{Pole, indexed};
use super::projection::{Fit, parameter};
use super::series::Series;
use super::stepwise::Stepwise;
use super::whitening::{MAX_ORDER, Peak, Whitening, sum_of_squares};
use crate::Result;
use crate::progress::Progress;

/// Each decimation keeps one sample in this many.
const STEP: usize = 4;
/// Fewer samples say too little about their noise.
const LEAST_LEN: usize = 64;

fn is_beyond_filter(angle: f64) -> bool {
    angle.abs() * (MAX_ORDER as f64) < TAU
}

/// The fit without the slow oscillations that noise explains clearly better at a lower rate.
pub(super) fn without_imitations(series: &Series, fit: Fit, progress: Progress) -> Result<Fit> {
    let is_tested = |pole: &Pole| {
        let lasts = pole.decay.abs() * (STEP as f64) < 0.5;
        lasts && is_beyond_filter(pole.angle) && pole.angle.abs() * series.len as f64 > TAU
    };
    let (tested, others): (Vec<_>, Vec<_>) = fit.poles.iter().copied().partition(is_tested);
    if tested.is_empty() || series.is_noiseless(fit.rss) || fit.noise.kind() == NoiseModel::Counts {
        return Ok(fit);
    }
    let Some(mut values) = decimated(series, &fit) else { return Ok(fit) };
    let per = |step: f64| {
        move |pole: Pole| Pole { decay: pole.decay * step, angle: pole.angle * step, ..pole }
    };
    // The modes are added unfiltered, because the filter would blur the start of each.
    for (at, pole) in indexed(&fit.poles).filter(|(_, pole)| is_tested(pole)) {
        let peak = pole.peak(values.len() / series.parts()) * STEP as f64;
        let size = (pole.decay * (pole.peak(series.len) - peak)).exp();
        let amplitude = size * parameter(fit.coefficients.as_ref(), at, pole);
        per(STEP as f64)(pole).add_to(amplitude, &mut values, series.parts());
    }
    let options = ModesOptions { shape: series.shape, ..ModesOptions::default() };
    let coarse = Series::new(values, series.is_complex, &options);
    let poles = tested.iter().copied().map(per(STEP as f64)).collect();
    let all = Fit::new(&coarse, poles, Rc::default(), progress)?;
    let (all, best) = Stepwise::new(&coarse, progress).pruned(all)?;
    let best = if best.has_clearly_better_noise(&all, &coarse) { best } else { all };
    let kept = without_imitations(&coarse, best, progress)?.poles;
    if kept.len() == tested.len() {
        return Ok(fit);
    }
    let poles = others.into_iter().chain(kept.into_iter().map(per(1.0 / STEP as f64))).collect();
    fit.with_poles(series, poles, progress)?.with_new_noise(series, progress)
}

/// The resonances of the fit's noise at this rate and at every lower one, strongest first.
pub(super) fn resonances(series: &Series, fit: &Fit, progress: Progress) -> Result<Vec<Peak>> {
    let mut peaks = fit.noise.resonances(series.is_complex);
    let is_coloured = fit.noise.kind() == NoiseModel::Coloured;
    let Some(values) = is_coloured.then(|| decimated(series, fit)).flatten() else {
        return Ok(peaks);
    };
    let coarse = Series::new(values, series.is_complex, &ModesOptions::default());
    let noise = Whitening::estimate(&coarse, &coarse.values, NoiseModel::Auto);
    let noise_alone = Fit::new(&coarse, Vec::new(), noise.into(), progress)?;
    let mean_square = |series: &Series, x: &[f64]| sum_of_squares(series, x) / series.count();
    let part = mean_square(&coarse, &coarse.values)
        / coarse.scale.powi(2)
        / mean_square(series, fit.residual(series));
    for Peak { decay, angle, fraction } in resonances(&coarse, &noise_alone, progress)? {
        let (decay, angle) = (decay / STEP as f64, angle / STEP as f64);
        if is_beyond_filter(angle) {
            peaks.retain(|peak| (peak.angle - angle).abs() > 2.0 * peak.decay.max(decay));
            peaks.push(Peak { decay, angle, fraction: fraction * part });
        }
    }
    peaks.sort_by(|a, b| b.fraction.total_cmp(&a.fraction));
    Ok(peaks)
}

/// The low frequencies of the residual at a lower rate, unless too few samples would be left.
fn decimated(series: &Series, fit: &Fit) -> Option<Vec<f64>> {
    let (len, parts) = (series.len, series.parts());
    let is_gap =
        |k: usize| 2 * series.gaps_in(k.saturating_sub(STEP / 2)..k + STEP / 2).len() > STEP;
    if (0..len).step_by(STEP).filter(|&k| !is_gap(k)).count() < LEAST_LEN {
        return None;
    }
    let residual = fit.bridged_residual(series);
    let taps = low_pass(STEP, 0.08 / STEP as f64);
    let half = taps.len() / 2;
    let mut values = vec![f64::NAN; len.div_ceil(STEP) * parts];
    for part in 0..parts {
        // Mirroring the ends keeps every sample, and makes no jump.
        let samples = (1..=half).rev().chain(0..len).chain((len - 1 - half..len - 1).rev());
        let padded = Vec::from_iter(samples.map(|k| residual[k * parts + part]));
        for k in (0..len).step_by(STEP).filter(|&k| !is_gap(k)) {
            let window = ColRef::from_slice(&padded[k..k + taps.len()]);
            values[k / STEP * parts + part] = ColRef::from_slice(&taps).transpose() * window;
        }
    }
    Some(values)
}
