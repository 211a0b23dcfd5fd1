//! Fitting one band of frequencies.
//!
//! A long series is shifted, filtered and decimated, which leaves each mode in the band as it is
//! and removes most others. Modes outside the band that remain are fitted, and then left out.

use std::f64::consts::{PI, TAU};
use std::ops::RangeInclusive;

use faer::{ColRef, Mat};
use num_complex::Complex64;

use super::options::{ModesOptions, NoiseModel};
use super::pole::Pole;
use super::result::Modes;
use super::sampling::Sampling;
use super::series::{Series, sample};
use super::whitening::sum_of_squares;
use crate::{Change, Error, Result};

/// A shorter series is quick to fit whole, and would miss the samples that the filter uses up.
const LEAST_DECIMATED: usize = 4096;
/// The filter's errors, in the band and in what folds into it, are below this.
const LEAKAGE: f64 = 1e-6;

/// The part of the band that the series can show.
pub(super) fn clipped(
    band: &RangeInclusive<f64>,
    series: &Series,
    dt: f64,
) -> Result<RangeInclusive<f64>> {
    let highest = 0.5 / dt;
    let lowest = if series.is_complex { -highest } else { 0.0 };
    if *band.start() < highest && *band.end() > lowest {
        return Ok(band.start().max(lowest)..=band.end().min(highest));
    }
    let message =
        format!("the band lies outside the frequencies of this series, {lowest} to {highest}");
    Err(Error::input(message).about("band").advise("band", Change::Omit))
}

/// The filter to apply before keeping one sample in `step`. It is a sinc under a Gaussian window,
/// so its `edge` is an error function with this deviation, in cycles per sample.
pub(super) fn low_pass(step: usize, edge: f64) -> Vec<f64> {
    // Half the power passes at the new Nyquist frequency, so that white noise stays white.
    let cutoff = 0.5 / step as f64 + 0.545 * edge;
    let half = (5.0 / (TAU * edge)).ceil() as i64;
    let tap = |x: f64| {
        let sinc = if x == 0.0 { 2.0 * cutoff } else { (TAU * cutoff * x).sin() / (PI * x) };
        sinc * (-0.5 * (TAU * edge * x).powi(2)).exp()
    };
    (-half..=half).map(|j| tap(j as f64)).collect()
}

/// The band of the series at a lower rate, if that is worth having.
pub(super) fn decimated(
    series: &Series,
    band: &RangeInclusive<f64>,
    options: &ModesOptions,
) -> Option<(Series, Sampling)> {
    let (low, high) = (band.start() * options.dt, band.end() * options.dt);
    // A constant or an exponential must stay at the frequency 0.
    let centre = if options.offset || band.contains(&0.0) { 0.0 } else { (low + high) / 2.0 };
    let width = 2.0 * (high - centre).max(centre - low);
    // With this edge, the filter's window takes at most a sixteenth of the series.
    let edge = (width / 11.0).max(26.0 / series.len as f64);
    let step = (width + 11.0 * edge).recip() as usize;
    if series.len < LEAST_DECIMATED || step < 3 || series.noise == NoiseModel::Counts {
        return None;
    }
    let taps = low_pass(step, edge);
    let half = taps.len() / 2;
    let sampling = Sampling {
        step,
        delay: half as f64 / step as f64,
        centre: centre / options.dt,
        ..Sampling::whole(options.dt, series.is_complex)
    };
    let parts = series.parts();
    let taps = Mat::from_fn(taps.len() * parts, 2, |i, part| {
        let (j, unit) = (i / parts, [Complex64::ONE, Complex64::I][i % parts]);
        let size = sampling.amplitude_gain() * taps[j];
        let tap = unit * Complex64::from_polar(size, -TAU * centre * j as f64);
        [tap.re, tap.im][part]
    });
    let is_complex = series.is_complex || centre != 0.0;
    let mut values = Vec::new();
    for first in (0..series.len - 2 * half).step_by(step) {
        let window = ColRef::from_slice(&series.values[first * parts..][..taps.nrows()]);
        let sum = sample(&[0, 1].map(|part| taps.col(part).transpose() * window));
        let value = match series.gaps_in(first..first + 2 * half + 1) {
            [] => sum * Complex64::cis(-TAU * (centre * first as f64).fract()) / series.scale,
            _ => f64::NAN.into(),
        };
        values.extend(&[value.re, value.im][..1 + usize::from(is_complex)]);
    }
    let mut narrow = Series::new(values, is_complex, options);
    let root_mean_square = |series: &Series| series.norm / series.scale / series.count().sqrt();
    narrow.precision = (LEAKAGE * root_mean_square(series) / root_mean_square(&narrow)).min(1.0);
    (narrow.may_be_counts, narrow.may_have_level) = (false, centre == 0.0);
    let usable = narrow.len - narrow.gaps.len();
    let is_enough = 4 * usable >= 3 * narrow.len && options.check_length(usable).is_ok();
    is_enough.then_some((narrow, sampling))
}

/// Leaves out what is outside the band, and measures the rest against the whole series.
pub(super) fn restrict(fit: &mut Modes, series: &Series, band: &RangeInclusive<f64>, dt: f64) {
    fit.modes.retain(|mode| band.contains(&mode.frequency));
    fit.noise.resonances.retain(|resonance| band.contains(&resonance.frequency));
    (fit.dt, fit.rank) = (dt, 0);
    let mut residual = series.values.clone();
    let constant = Pole::constant(series);
    let offset = Complex64::new(fit.offset.unwrap_or(0.0), fit.offset_imag.unwrap_or(0.0));
    constant.add_to(-offset * series.scale, &mut residual, series.parts());
    let energy = sum_of_squares(series, &residual);
    let mut curve = vec![0.0; residual.len()];
    for mode in &fit.modes {
        let pole = Pole { decay: mode.decay * dt, angle: TAU * mode.frequency * dt, ..constant };
        let size = (mode.log_amplitude - pole.decay * pole.peak(series.len)).exp() * series.scale;
        pole.add_to(Complex64::from_polar(size, mode.phase), &mut curve, series.parts());
        let is_pair = !series.is_complex && pole.angle != 0.0 && pole.angle < PI * (1.0 - 1e-12);
        fit.rank += 1 + usize::from(is_pair);
    }
    residual.iter_mut().zip(&curve).for_each(|(value, fitted)| *value -= fitted);
    let rss = sum_of_squares(series, &residual);
    fit.residual_sum_of_squares = rss / series.scale / series.scale;
    // The modes outside the band overlap with those inside, so the residual would understate them.
    let explained = (sum_of_squares(series, &curve) / energy).min(1.0);
    fit.unexplained = if energy > series.exact_rss() { 1.0 - explained } else { 0.0 };
    let total = fit.modes.iter().map(|mode| mode.share).sum::<f64>().max(f64::MIN_POSITIVE);
    fit.modes.iter_mut().for_each(|mode| mode.share *= (1.0 - fit.unexplained) / total);
}
