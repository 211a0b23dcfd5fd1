//! What a fit means: values in the user's units, standard errors and shares.

use std::f64::consts::TAU;
use std::iter::zip;
use std::rc::Rc;

use faer::{Col, Mat};
use num_complex::Complex64;

use super::householder::r_factor;
use super::noise::Noise;
use super::options::NoiseModel;
use super::pole::{Pole, indexed};
use super::projection::{Fit, parameter};
use super::result::{Mode, Modes};
use super::sampling::Sampling;
use super::series::Series;
use super::slow_noise::resonances;
use super::whitening::sum_of_squares;
use crate::Result;
use crate::progress::Progress;

/// A mode cancels if its envelope has this many times the energy of it and its neighbours together.
const CANCELLATION: f64 = 25.0;

/// Everything in the result that the fit alone decides.
pub(super) fn describe(
    series: &Series,
    fit: &Fit,
    sampling: Sampling,
    progress: Progress,
) -> Result<Modes> {
    let (width, len, dt) = (fit.width(), series.len as f64, sampling.dt());
    let rss = sum_of_squares(series, fit.residual(series));
    let fixed = usize::from(series.offset) * series.parts();

    // The Jacobian is by the amplitudes and then the free rates, and the covariance is σ²(RᵀR)⁻¹.
    let r = r_factor(fit.jacobian().as_ref(), progress)?;
    let parameters: Vec<usize> = (0..width).chain(fit.free().iter().map(|j| width + j)).collect();
    let deviation = fit.variance(series).sqrt();
    let standard_error = |derivatives: &[(usize, f64)]| {
        let derivative = |j| derivatives.iter().find(|pair| pair.0 == parameters[j]);
        let mut gradient = Col::from_fn(r.nrows(), |j| derivative(j).map_or(0.0, |pair| pair.1));
        if gradient.norm_max() == 0.0 {
            return 0.0;
        }
        r.transpose().solve_lower_triangular_in_place(gradient.as_mat_mut());
        // `min` turns the NaN of a singular Jacobian into infinity.
        (deviation * gradient.norm_l2()).min(f64::INFINITY)
    };

    // Shares are parts of the series itself, not of its prediction errors.
    let mut plain = match fit.noise.kind() {
        NoiseModel::White => fit.clone(),
        _ => Fit::new(series, fit.poles.clone(), Rc::default(), progress)?,
    };
    // The first coordinates belong to the constant, so the others measure energy about the mean.
    let energy = plain.rss + plain.curve().get(fixed..).squared_norm_l2();
    let unexplained = if energy > series.exact_rss() { (rss / energy).min(1.0) } else { 0.0 };
    let unexplained = if width == fixed { unexplained.round() } else { unexplained };
    plain.coefficients = fit.coefficients.clone();
    let mut energies = energies(series, &plain);
    // Transients that cancel each other would otherwise take the share of the modes that last.
    if energies.iter().map(|pair| pair.0).sum::<f64>() > 2.0 * energy {
        let sequential = sequential_energies(series, &plain, progress)?;
        zip(&mut energies, sequential).for_each(|(pair, energy)| pair.0 = energy);
    }
    let total = energies.iter().map(|pair| pair.0).sum::<f64>().max(f64::MIN_POSITIVE);

    let mut modes = Vec::new();
    let poles = indexed(&fit.poles).skip(usize::from(series.offset));
    for ((at, pole), (energy, cancels)) in zip(poles, energies) {
        let amplitude = parameter(fit.coefficients.as_ref(), at, pole);
        let size = amplitude.norm();
        let unit = Complex64::cis(amplitude.arg());
        let rate = width + at;
        // The samples from t = 0 to the peak.
        let peak = sampling.delay + pole.peak(series.len);
        let to_start = (pole.decay * peak).exp() / series.scale;
        let mut by_size = vec![(at, unit.re), (rate, -size * peak / len)];
        let (mut frequency_error, mut phase_error) = (0.0, 0.0);
        if pole.is_complex {
            by_size.push((at + 1, unit.im));
            frequency_error = standard_error(&[(rate + 1, 1.0)]) / len / TAU / dt;
            // The Jacobian holds the phase at the peak fixed, so the phase at 0 moves with the angle.
            let turn = [(at, -unit.im / size), (at + 1, unit.re / size), (rate + 1, -peak / len)];
            phase_error = standard_error(&turn);
        }
        // A change of a few roundings over the whole series has no sign.
        let significant = |rate: f64| if rate.abs() * len < 1e-13 { 0.0 } else { rate };
        let frequency = sampling.frequency(significant(pole.angle));
        let period = (frequency != 0.0).then(|| frequency.abs().recip());
        modes.push(Mode {
            frequency,
            period,
            decay: significant(pole.decay) / dt,
            amplitude: size * to_start,
            phase: match sampling.delay * pole.angle {
                0.0 => amplitude.arg(),
                turn => (amplitude * Complex64::cis(-turn)).arg(),
            },
            frequency_error,
            decay_error: standard_error(&[(rate, 1.0)]) / len / dt,
            amplitude_error: (standard_error(&by_size) * to_start).min(f64::INFINITY),
            phase_error,
            share: (1.0 - unexplained) * energy / total,
            log_amplitude: size.ln() + pole.decay * peak - series.scale.ln(),
            period_error: period.map(|period| frequency_error * period * period),
            lifetime: None,
            quality_factor: None,
            damping_ratio: None,
            trend: false,
            cancels,
            is_complex: sampling.is_complex,
        });
    }
    interpret(&mut modes, len * dt);
    modes.sort_by(|a, b| b.share.total_cmp(&a.share));

    let mean_square = match fit.noise.kind() {
        NoiseModel::Counts => rss / series.count(),
        _ => fit.variance(series) * series.parts() as f64,
    };
    let mean_square = mean_square / series.scale / series.scale;
    let noise_amplitude = (2.0 * rss / series.count()).sqrt() / series.scale;
    let mut peaks = resonances(series, fit, progress)?;
    // Any noise that wanders shows a cycle or two.
    peaks.retain(|peak| sampling.frequency(peak.angle).abs() * len * dt >= 3.0);
    let constant = |part: usize| (part < fixed).then(|| fit.coefficients[part] / series.scale);
    Ok(Modes {
        samples: series.len,
        gaps: series.gaps.len(),
        complex: sampling.is_complex,
        rank: fit.rank(series),
        dt,
        time_unit: None,
        start: None,
        offset: constant(0),
        offset_imag: constant(1),
        offset_error: series.offset.then(|| standard_error(&[(0, 1.0)]) / series.scale),
        modes,
        clusters: Vec::new(),
        noise: Noise::new(&fit.noise, peaks, [mean_square, noise_amplitude], sampling),
        residual_sum_of_squares: rss / series.scale / series.scale,
        unexplained,
        singular_values: Vec::new(),
        notices: Vec::new(),
        range: [0.0; 2],
    })
}

/// Marks the trend, and gives the other modes the measures of their decay.
fn interpret(modes: &mut [Mode], duration: f64) {
    let has_cycles = modes.iter().any(|mode| mode.frequency.abs() * duration >= 1.0);
    let fastest = modes.iter().map(|mode| mode.decay).fold(0.0, f64::max);
    for mode in modes.iter_mut() {
        // A slow exponential is the answer if it is well determined and nothing oscillates.
        let is_slow = mode.frequency.abs() * duration < 1.0 && mode.decay.abs() * duration < 3.0;
        let is_vague =
            mode.cancels || mode.frequency != 0.0 || mode.decay.abs() <= 2.0 * mode.decay_error;
        let is_background = mode.frequency == 0.0
            && mode.share < 0.01
            && mode.decay < (3.0 / duration).min(0.1 * fastest);
        mode.trend = is_background || is_slow && (is_vague || has_cycles);
    }
    let trend_at = |t| modes.iter().filter(|it| it.trend).map(|it| it.at(t)).sum::<Complex64>();
    let drift = (trend_at(duration) - trend_at(0.0)).norm();
    for mode in modes {
        // Beside a cycle, an exponential that is small against the drift only bends the trend.
        let is_gradual = mode.frequency == 0.0 && (0.0..10.0).contains(&(mode.decay * duration));
        mode.trend |= has_cycles && is_gradual && mode.amplitude < drift;
        if !mode.trend && mode.decay > 3.0 * mode.decay_error {
            let omega = Some(TAU * mode.frequency.abs()).filter(|&omega| omega > 0.0);
            mode.lifetime = Some(mode.decay.recip());
            mode.quality_factor = omega.map(|omega| omega / (2.0 * mode.decay));
            mode.damping_ratio = omega.map(|omega| mode.decay / mode.decay.hypot(omega));
        }
    }
}

/// What each mode adds to the energy of those that last longer: its sequential sum of squares.
fn sequential_energies(series: &Series, fit: &Fit, progress: Progress) -> Result<Vec<f64>> {
    let offset = usize::from(series.offset);
    let mut poles = Vec::from_iter(indexed(&fit.poles).enumerate());
    poles[offset..].sort_by(|(_, (_, a)), (_, (_, b))| a.decay.abs().total_cmp(&b.decay.abs()));
    let columns = poles
        .iter()
        .flat_map(|&(index, (at, pole))| (at..at + pole.width()).map(move |j| (index, j)));
    let columns = Vec::from_iter(columns);
    let (curve, width) = (fit.columns() * &fit.coefficients, fit.width());
    let entry =
        |i, j: usize| columns.get(j).map_or(curve[i], |column| fit.columns()[(i, column.1)]);
    let r = r_factor(Mat::from_fn(width, width + 1, entry).as_ref(), progress)?;
    let mut energies = vec![0.0; poles.len()];
    columns.iter().enumerate().for_each(|(i, column)| energies[column.0] += r[(i, width)].powi(2));
    Ok(energies.split_off(offset))
}

/// Each mode's energy, and whether it cancels against its neighbours or its own conjugate.
/// Neighbours are poles too close to resolve, and they divide the energy of their sum.
fn energies(series: &Series, fit: &Fit) -> Vec<(f64, bool)> {
    let (width, fixed) = (fit.width(), usize::from(series.offset) * series.parts());
    let poles: Vec<(usize, Pole)> = indexed(&fit.poles).collect();
    let curve = |&(at, pole): &(usize, Pole)| -> Col<f64> {
        fit.columns().subcols(at, pole.width()) * fit.coefficients.subrows(at, pole.width())
    };
    let about_mean = |curve: &Col<f64>| curve.get(fixed..).squared_norm_l2();
    let assess = |&(at, pole): &(usize, Pole)| {
        let reach = pole.decay.abs().min(1.0) + 2.0 / series.len as f64;
        let is_near = |(_, other): &&(usize, Pole)| {
            let ratio = Complex64::new(pole.decay - other.decay, pole.angle - other.angle).exp();
            ratio.ln().norm() <= reach
        };
        let neighbours: Vec<_> = poles.iter().filter(is_near).map(curve).collect();
        let sum = neighbours.iter().fold(Col::zeros(width), |sum, curve| sum + curve);
        let apart = neighbours.iter().map(about_mean).sum::<f64>().max(f64::MIN_POSITIVE);
        let columns =
            fit.columns().subcols(at, pole.width()).squared_norm_l2() / pole.width() as f64;
        let envelope = columns * parameter(fit.coefficients.as_ref(), at, pole).norm_sqr();
        let energy = about_mean(&curve(&(at, pole))) / apart * about_mean(&sum);
        (energy, envelope > CANCELLATION * sum.squared_norm_l2())
    };
    poles[usize::from(series.offset)..].iter().map(assess).collect()
}
