//! Least squares over the poles: variable projection with Kaufman's Jacobian, and the damping of
//! Levenberg and Marquardt.

use faer::Mat;

use super::projection::{Fit, parameter};
use super::series::{Series, indexed};
use crate::Result;
use crate::lanczos::{back_substitute, qr};
use crate::progress::Progress;

/// The poles have converged once the Gauss-Newton step is this many standard errors long.
const TOLERANCE: f64 = 1e-7;

/// Moves the poles to a local minimum of the residual. Also returns whether they were still
/// moving by a noticeable share of their standard errors after the last iteration.
pub(super) fn refine(
    series: &Series,
    mut fit: Fit,
    iterations: usize,
    progress: Progress,
) -> Result<(Fit, bool)> {
    let (width, rank) = (fit.width(), fit.rank(series));
    let unknowns = rank * series.parts();
    let variance = |fit: &Fit| fit.rss / series.degrees_of_freedom(rank);
    let (mut damping, mut growth, mut scales) = (1e-6_f64, 2.0, vec![f64::MIN_POSITIVE; unknowns]);
    let (mut jacobian_factor, mut predicted_decrease) = linearise(series, &fit, progress)?;
    let mut earlier_rss = fit.rss;
    for iteration in 0..iterations {
        progress.report(iteration, iterations)?;
        if predicted_decrease <= TOLERANCE * TOLERANCE * variance(&fit) {
            return Ok((fit, false));
        } else if iteration + 10 == iterations {
            earlier_rss = fit.rss;
        }
        let mut damped = jacobian_factor.clone();
        damped.resize_with(2 * unknowns + 1, unknowns + 1, |_, _| 0.0);
        for (j, scale) in scales.iter_mut().enumerate() {
            *scale = scale.max(jacobian_factor.col(j).norm_l2());
            damped[(unknowns + 1 + j, j)] = damping.sqrt() * *scale;
        }
        let step = back_substitute(&qr(&mut damped, progress)?, unknowns);
        let target = jacobian_factor.get(..unknowns, unknowns);
        let damped_decrease = predicted_decrease
            - (target - jacobian_factor.get(..unknowns, ..unknowns) * &step).squared_norm_l2();
        if !step.is_all_finite() {
            return Ok((fit, false));
        }
        let mut poles = fit.poles.clone();
        let moving = usize::from(series.offset);
        for (new, (at, pole)) in poles[moving..].iter_mut().zip(indexed(&fit.poles[moving..])) {
            *new = pole.moved(parameter(step.as_ref(), at, pole) / series.len as f64, series);
        }
        let trial = Fit::new(series, poles, progress)?;
        let (trial_factor, trial_decrease) = linearise(series, &trial, progress)?;
        // Near the minimum, rounding hides the change in the residual but not that in the gradient.
        let rounding = f64::EPSILON * (width as f64) * series.norm * fit.rss.sqrt();
        let (decrease, is_below_rounding) = (fit.rss - trial.rss, damped_decrease <= rounding);
        if is_below_rounding && !(decrease >= -rounding && trial_decrease < predicted_decrease) {
            return Ok((fit, false));
        } else if is_below_rounding || decrease > 0.0 {
            // Nielsen's update.
            let ratio = if is_below_rounding { 1.0 } else { decrease / damped_decrease };
            (damping, growth) = (damping * (1.0 - (2.0 * ratio - 1.0).powi(3)).max(0.1), 2.0);
            (fit, jacobian_factor, predicted_decrease) = (trial, trial_factor, trial_decrease);
        } else {
            (damping, growth) = (damping * growth, 2.0 * growth);
        }
    }
    let is_moving = earlier_rss - fit.rss > 0.01 * variance(&fit) && fit.rss > series.exact_rss();
    Ok((fit, is_moving))
}

/// The R factor of the Jacobian beside the residual, and the decrease that Gauss-Newton predicts.
fn linearise(series: &Series, fit: &Fit, progress: Progress) -> Result<(Mat<f64>, f64)> {
    let r = qr(&mut fit.projected_jacobian(series), progress)?;
    let unknowns = r.ncols() - 1;
    let predicted_decrease = r.get(..unknowns, unknowns).squared_norm_l2();
    Ok((r, predicted_decrease))
}
