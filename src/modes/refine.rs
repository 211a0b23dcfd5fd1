//! Least squares over the poles: variable projection with Kaufman's Jacobian, and the damping of
//! Levenberg and Marquardt.

use faer::{Col, Mat};

use super::householder::{back_substitute, r_factor};
use super::pole::indexed;
use super::projection::{Fit, parameter};
use super::series::Series;
use crate::Result;
use crate::progress::Progress;

/// The iterations of the final fit.
pub(super) const MAX_ITERATIONS: usize = 300;

/// How long to refine: at most this many iterations, and until the Gauss-Newton step is
/// `tolerance` standard errors long.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    pub iterations: usize,
    pub tolerance: f64,
}

/// Moves the poles to a local minimum of the residual. Also returns whether they were still
/// moving by a noticeable fraction of their standard errors after the last iteration.
pub(super) fn refine(
    series: &Series,
    mut fit: Fit,
    Effort { iterations, tolerance }: Effort,
    progress: Progress,
) -> Result<(Fit, bool)> {
    let free = fit.free();
    let unknowns = free.len();
    let (mut damping, mut growth) = (1e-6_f64, 2.0);
    let mut scales = vec![f64::MIN_POSITIVE; unknowns];
    let (mut jacobian_factor, mut predicted_decrease) = linearise(&fit, progress)?;
    let mut earlier_rss = fit.rss;
    for iteration in 0..iterations {
        progress.report(iteration, iterations)?;
        if predicted_decrease <= tolerance * tolerance * fit.variance(series) {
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
        let step = back_substitute(&r_factor(damped.as_ref(), progress)?, unknowns);
        let target = jacobian_factor.get(..unknowns, unknowns);
        let missed = target - jacobian_factor.get(..unknowns, ..unknowns) * &step;
        let damped_decrease = predicted_decrease - missed.squared_norm_l2();
        if !step.is_all_finite() {
            return Ok((fit, false));
        }
        let mut steps = Col::zeros(fit.width());
        free.iter().zip(step.iter()).for_each(|(&j, step)| steps[j] = step / series.len as f64);
        let poles = indexed(&fit.poles)
            .map(|(at, pole)| pole.moved(parameter(steps.as_ref(), at, pole), series));
        let trial = fit.with_poles(series, poles.collect(), progress)?;
        let (trial_factor, trial_decrease) = linearise(&trial, progress)?;
        // Near the minimum, rounding hides the change in the residual but not that in the gradient.
        let rounding = f64::EPSILON * fit.width() as f64 * series.norm * fit.rss.sqrt();
        let decrease = fit.rss - trial.rss;
        let is_below_rounding = damped_decrease <= rounding;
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
    let is_moving =
        earlier_rss - fit.rss > 0.01 * fit.variance(series) && fit.rss > series.exact_rss();
    Ok((fit, is_moving))
}

/// The R factor of the Jacobian beside the residual, and the decrease that Gauss-Newton predicts.
fn linearise(fit: &Fit, progress: Progress) -> Result<(Mat<f64>, f64)> {
    let r = r_factor(fit.projected_jacobian().as_ref(), progress)?;
    let unknowns = r.ncols() - 1;
    let predicted_decrease = r.get(..unknowns, unknowns).squared_norm_l2();
    Ok((r, predicted_decrease))
}
