//! The loop around a method's step, and the rules that end it.

use std::ops::ControlFlow;

use super::approach::Approach;
use super::lbfgs::Lbfgs;
use super::{Point, Snapshot, Stepper};
use crate::choice::choice;

/// The published rule can fire anywhere. Above this residual, the point is no eigenvector.
const PAPER_RESIDUAL: f64 = 1e-3;
/// Relative to the product, an error this small is not worth a pass to measure or to clear.
const NEGLIGIBLE: f64 = 1e-10;
/// A start whose first product is within this factor of its rounding has nothing to follow.
const FLAT: f64 = 100.0;
/// The error in λ is quadratic in the residual. This allows for a poorly conditioned Hessian.
const CONDITIONING: f64 = 1000.0;
/// A search seeks out the point where rounding errs the most, so a sign needs this margin.
const SIGN_MARGIN: f64 = 4.0;

choice! {
    /// When a start ends.
    pub enum Stop {
        /// When ‖H x^(m-1) - λ B x^(m-1)‖ ≤ tol · ‖H x^(m-1)‖, or is at rounding level.
        Residual = "residual",
        /// When |λₖ₊₁ - λₖ| < 10⁻¹² √n · max(1, |λₖ|), on the unscaled tensor.
        Paper = "paper",
    }
}

choice! {
    /// Why a start ended.
    pub enum Status {
        /// It found an eigenpair.
        Converged = "converged",
        /// It ran out of iterations.
        MaxIter = "max_iter",
        /// Its line search found nothing better.
        Stalled = "stalled",
        /// The paper's rule fired while the residual was still above 10⁻³.
        StoppedEarly = "stopped_early",
        /// It began where the products are all rounding error.
        Flat = "flat",
        /// A number overflowed, or B x^m was not positive.
        Breakdown = "breakdown",
    }
}

/// How one start ended.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Start {
    /// Its number, from 0. With the seed, this fixes the starting point.
    pub index: usize,
    /// Why it ended.
    pub status: Status,
    /// The steps that it took.
    pub iterations: usize,
    /// H x^m / B x^m at its last point, and exactly 0 if that is zero to within `uncertainty`.
    pub value: f64,
    /// An estimate of the absolute error in `value`.
    pub uncertainty: f64,
    /// ‖H x^(m-1) - λ B x^(m-1)‖ / ‖H x^(m-1)‖.
    pub residual: f64,
    /// The residual is above the tolerance, but as small as rounding allows.
    pub at_rounding_level: bool,
}

impl Start {
    /// The eigenvalue, if the start converged.
    pub fn eigenvalue(&self) -> Option<f64> {
        (self.status == Status::Converged).then_some(self.value)
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub stop: Stop,
    pub tol: f64,
    pub max_iter: usize,
}

/// Where a start came from.
#[derive(Clone, Copy)]
pub(crate) struct Origin {
    pub index: usize,
    /// The user gave this point, so it may be a null vector on purpose.
    pub supplied: bool,
}

/// Steps from `point` until `rule` is met. `None` means that `observe` broke off.
pub(crate) fn descend(
    point: &mut Point,
    stepper: &mut dyn Stepper,
    rule: Rule,
    origin: Origin,
    mut observe: impl FnMut(Snapshot) -> ControlFlow<()>,
) -> Option<Start> {
    stepper.restart(point);
    let unit = point.objective.unit;
    let flat = !origin.supplied && begins_flat(point);
    let paper_tolerance = 1e-12 * (point.x.len() as f64).sqrt();
    let (mut iterations, mut previous, mut approach) = (0, f64::NAN, Approach::default());
    let status = loop {
        let value = point.value() * unit;
        if !(value.is_finite() && point.residual_norm.is_finite() && point.moments.bx > 0.0) {
            break Status::Breakdown;
        }
        approach.pass(point.value(), point.residual_norm);
        let gradient_norm = point.gradient_norm() * unit.abs();
        observe(Snapshot {
            iteration: iterations,
            value: if is_noise(point) { 0.0 } else { value },
            gradient_norm,
        })
        .continue_value()?;
        match rule.stop {
            _ if point.residual_norm == 0.0 => break Status::Converged,
            Stop::Residual if confirms(point, rule.tol) => break Status::Converged,
            Stop::Paper if (value - previous).abs() < paper_tolerance * previous.abs().max(1.0) => {
                let sound = is_eigenvector(point);
                break if sound {
                    Status::Converged
                } else {
                    Status::StoppedEarly
                };
            }
            _ if iterations == rule.max_iter => break Status::MaxIter,
            _ if stepper.step(point).is_err() => {
                let sound = rule.stop == Stop::Paper && is_eigenvector(point);
                break if sound {
                    Status::Converged
                } else {
                    Status::Stalled
                };
            }
            _ => (iterations, previous) = (iterations + 1, value),
        }
    };
    let tol = if rule.stop == Stop::Paper {
        PAPER_RESIDUAL
    } else {
        rule.tol
    };
    let mut start = conclude(point, origin.index, status, iterations, tol, &approach);
    if flat && start.at_rounding_level {
        (start.status, start.at_rounding_level) = (Status::Flat, false);
    }
    Some(start)
}

/// Takes up to `steps` L-BFGS steps, until only rounding is left.
pub(crate) fn polish(point: &mut Point, steps: usize) {
    let rule = Rule {
        stop: Stop::Residual,
        tol: 0.0,
        max_iter: steps,
    };
    let origin = Origin {
        index: 0,
        supplied: true,
    };
    descend(point, &mut Lbfgs::new(point.x.len()), rule, origin, |_| {
        ControlFlow::Continue(())
    });
}

/// The loosest test that a point must pass to count as an eigenvector.
pub(crate) fn is_eigenvector(point: &mut Point) -> bool {
    confirms(point, PAPER_RESIDUAL)
}

/// Whether f(x) is within its rounding error, so that its sign means nothing.
fn is_noise(point: &mut Point) -> bool {
    let size = point.value().abs() * point.moments.bb.sqrt() / SIGN_MARGIN;
    size <= point.rounding_ceiling() && size <= point.rounding()
}

fn begins_flat(point: &mut Point) -> bool {
    let size = point.product_norm() / FLAT;
    size < point.rounding_ceiling() && size < point.rounding()
}

/// Whether the residual is within `tol` or at rounding level.
fn is_small(point: &mut Point, tol: f64) -> bool {
    let residual = point.residual_norm;
    residual <= tol * point.product_norm()
        || (residual <= point.rounding_ceiling() && residual <= point.rounding())
}

/// `is_small`, on products taken from x alone wherever their drift could matter.
fn confirms(point: &mut Point, tol: f64) -> bool {
    if !is_small(point, tol) {
        return false;
    }
    if point.drift_ceiling() <= (NEGLIGIBLE * 10.0).min(tol / 10.0) * point.product_norm() {
        return true;
    }
    point.refresh();
    is_small(point, tol)
}

fn conclude(
    point: &mut Point,
    index: usize,
    status: Status,
    iterations: usize,
    tol: f64,
    approach: &Approach,
) -> Start {
    let (size, ceiling) = (point.product_norm(), point.rounding_ceiling());
    let rounding = if ceiling <= NEGLIGIBLE / 10.0 * size {
        ceiling
    } else {
        point.rounding()
    };
    let residual = if point.residual_norm == 0.0 {
        0.0
    } else {
        point.residual_norm / size
    };
    let converged = status == Status::Converged;
    let unfinished = if converged {
        point.residual_norm * (CONDITIONING * residual).min(1.0)
    } else {
        0.0
    };
    let unit = point.objective.unit;
    let (value, margin) = if is_noise(point) {
        (0.0, SIGN_MARGIN)
    } else {
        (point.value() * unit, 1.0)
    };
    let b_norm = point.moments.bb.sqrt();
    let left = match approach.distance_left(point.value(), point.residual_norm) {
        _ if !converged => 0.0,
        left => left.unwrap_or(point.residual_norm / b_norm),
    };
    let uncertainty = ((margin * rounding + unfinished) / b_norm + left) * unit.abs();
    Start {
        index,
        status,
        iterations,
        value,
        uncertainty,
        residual,
        at_rounding_level: converged && residual > tol,
    }
}
