//! The loop that all methods share: measure the point, and then stop or take another iteration.

use std::ops::ControlFlow;

use super::ending::{Rule, Start, Status, begins_flat, is_noise};
use super::iterate::Iterate;
use super::point::Point;
use super::stepper::{Stalled, Step, Stepper};
use super::trace::{Snapshot, Trace};

/// Where a start came from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub index: usize,
    /// The point was chosen and not drawn, so it may be a null vector on purpose. It never counts
    /// as [`Status::Flat`].
    pub supplied: bool,
}

/// Iterates from `point` until `rule` is met, and writes the start's history to `trace`.
/// `None` means that `observe` cancelled it.
pub(crate) fn descend(
    point: &mut Point,
    stepper: &mut dyn Stepper,
    rule: Rule,
    origin: Origin,
    trace: &mut Trace,
    mut observe: impl FnMut(&Iterate) -> ControlFlow<()>,
) -> Option<Start> {
    trace.clear();
    let flat = !origin.supplied && begins_flat(point);
    let mut k = 0;
    let mut trials = 0;
    let mut previous = f64::NAN;
    let mut step = Step::default();
    let status = loop {
        let value = point.value() * point.objective.unit;
        if !(value.is_finite() && point.residual_norm.is_finite() && point.dots.bx > 0.0) {
            break Status::Breakdown;
        }
        let snapshot = measure(point, k, &step);
        trace.push(snapshot);
        observe(&Iterate::new(origin.index, snapshot, trace, point, step)).continue_value()?;

        if let Some(status) = rule.status(point, previous) {
            break status;
        }
        if k == rule.max_iter {
            break Status::MaxIter;
        }

        step = match stepper.step(point, k) {
            Ok(step) => step,
            Err(Stalled) => break rule.converged_or(point, Status::Stalled),
        };
        (k, trials, previous) = (k + 1, trials + step.trials, value);
    };
    let mut start = Start { iterations: k, trials, ..Start::new(origin.index, status) };
    rule.conclude(point, &mut start);
    if flat && start.at_rounding_level {
        (start.status, start.at_rounding_level) = (Status::Flat, false);
    }
    Some(start)
}

/// Point k in the units of the user's tensor, with the iteration that led to it.
fn measure(point: &mut Point, k: usize, step: &Step) -> Snapshot {
    let unit = point.objective.unit;
    Snapshot {
        iteration: k,
        value: if is_noise(point) { 0.0 } else { point.value() * unit },
        gradient_norm: point.gradient_norm() * unit.abs(),
        alpha: step.armijo.map(|armijo| armijo.accepted / unit.abs()),
        trials: step.trials,
    }
}
