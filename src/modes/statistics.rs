//! What a fit means: values in the user's units, standard errors, shares and warning signs.

use std::f64::consts::TAU;

use faer::{Col, ColRef};
use num_complex::Complex64;

use super::projection::{Fit, parameter};
use super::result::{Mode, Modes};
use super::series::{Pole, Series, indexed};
use crate::lanczos::{norm, qr};
use crate::progress::Progress;
use crate::{Notice, Result};

/// A mode cancels if its envelope has this many times the energy of it and its neighbours together.
const CANCELLATION: f64 = 25.0;

/// Everything in the result but the singular values.
pub(super) fn describe(series: &Series, fit: &Fit, dt: f64, progress: Progress) -> Result<Modes> {
    let (width, rank, len) = (fit.width(), fit.rank(series), series.len as f64);
    let residual = fit.residual(series);
    let rss = norm(&residual).powi(2);
    let fixed = usize::from(series.offset) * series.parts();

    // The Jacobian is by the amplitudes and then the poles, and the covariance is σ²(RᵀR)⁻¹.
    let r = qr(&mut fit.jacobian(series), progress)?;
    let deviation = (rss / series.degrees_of_freedom(rank)).sqrt();
    let standard_error = |derivatives: &[(usize, f64)]| {
        let mut gradient = Col::<f64>::zeros(r.nrows());
        derivatives.iter().for_each(|&(j, derivative)| gradient[j] = derivative);
        r.transpose().solve_lower_triangular_in_place(gradient.as_mat_mut());
        // `min` turns the NaN of a singular Jacobian into infinity.
        (deviation * gradient.norm_l2()).min(f64::INFINITY)
    };

    let mut modes = Vec::new();
    for (at, pole) in indexed(&fit.poles).skip(usize::from(series.offset)) {
        let amplitude = parameter(fit.coefficients.as_ref(), at, pole);
        let (peak, rate, unit) =
            (pole.peak(series.len), width + at - fixed, Complex64::cis(amplitude.arg()));
        let (size, to_start) = (amplitude.norm(), (pole.decay * peak).exp() / series.scale);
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
        let frequency = significant(pole.angle) / TAU / dt;
        modes.push(Mode {
            frequency,
            period: (frequency != 0.0).then(|| frequency.abs().recip()),
            decay: significant(pole.decay) / dt,
            amplitude: size * to_start,
            phase: amplitude.arg(),
            frequency_error,
            decay_error: standard_error(&[(rate, 1.0)]) / len / dt,
            amplitude_error: (standard_error(&by_size) * to_start).min(f64::INFINITY),
            phase_error,
            share: 0.0,
            log_amplitude: size.ln() + pole.decay * peak - series.scale.ln(),
            is_complex: series.is_complex,
        });
    }

    // The first rows of R belong to the constant, so the others measure energy about the mean.
    let energy = fit.rss + fit.curve().get(fixed..).squared_norm_l2();
    let unexplained = if energy > series.exact_rss() { (rss / energy).min(1.0) } else { 0.0 };
    let unexplained = if modes.is_empty() { unexplained.round() } else { unexplained };
    let (weights, cancels) = energies(series, fit);
    let total = weights.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    let mut rows: Vec<_> = modes.into_iter().zip(cancels).collect();
    for ((mode, _), weight) in rows.iter_mut().zip(&weights) {
        mode.share = (1.0 - unexplained) * weight / total;
    }
    rows.sort_by(|a, b| b.0.share.total_cmp(&a.0.share));

    let mut notices = Vec::new();
    let cancelling = rows.iter().zip(1..).filter(|(row, _)| row.1);
    let numbers: Vec<String> = cancelling.map(|(_, number)| number.to_string()).collect();
    match &numbers[..] {
        [] => {}
        [one] => notices.push(Notice::new(format!(
            "mode {one} imitates a polynomial trend, so its curve means something but its \
             amplitude, frequency and decay do not"
        ))),
        [others @ .., last] => notices.push(Notice::new(format!(
            "modes {} and {last} have large amplitudes that nearly cancel, as for a polynomial \
             trend, so they mean something only together",
            others.join(", ")
        ))),
    }
    // Rounding is not white either, and the standard errors are then too small to matter.
    let is_rounding = unexplained <= 1e-18 || rss <= series.exact_rss();
    if width > 0 && !is_rounding && !is_white(&residual) {
        notices.push(Notice::new(
            "the residual is not white noise, so the standard errors are probably too small and \
             weak modes may be noise",
        ));
    }
    let constant = |part: usize| (part < fixed).then(|| fit.coefficients[part] / series.scale);
    Ok(Modes {
        samples: series.len,
        complex: series.is_complex,
        rank,
        dt,
        time_unit: None,
        start: None,
        offset: constant(0),
        offset_imag: constant(1),
        offset_error: series.offset.then(|| standard_error(&[(0, 1.0)]) / series.scale),
        modes: rows.into_iter().map(|row| row.0).collect(),
        residual_sum_of_squares: rss / series.scale / series.scale,
        unexplained,
        singular_values: Vec::new(),
        notices,
    })
}

/// Each mode's energy, and whether it cancels against its neighbours or its own conjugate.
/// Neighbours are poles too close to resolve, and they divide the energy of their sum.
fn energies(series: &Series, fit: &Fit) -> (Vec<f64>, Vec<bool>) {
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
    poles[usize::from(series.offset)..].iter().map(assess).unzip()
}

/// The portmanteau test of Box and Pierce. White noise fails it less than once in 5,000 times.
fn is_white(residual: &[f64]) -> bool {
    let (len, x) = (residual.len(), ColRef::from_slice(residual));
    let (lags, variance) = ((len / 5).min(20), x.squared_norm_l2());
    let correlation = |lag| x.get(lag..).transpose() * x.get(..len - lag) / variance;
    let statistic = len as f64 * (1..=lags).map(|lag| correlation(lag).powi(2)).sum::<f64>();
    // Under white noise it is χ² with the mean `lags` and twice that variance.
    statistic <= lags as f64 + 4.0 * (2.0 * lags as f64).sqrt() + 8.0
}
