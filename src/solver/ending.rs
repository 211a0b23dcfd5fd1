//! When a start ends, and what it may then claim.

use super::point::Point;
use crate::choice::choice;

/// The published rule can fire anywhere. Above this residual, the point is no eigenvector.
const PAPER_RESIDUAL: f64 = 1e-3;
/// An error below this share of the product is too small to be worth measuring or removing.
const NEGLIGIBLE_ERROR: f64 = 1e-10;
/// If a start's first product is within this factor of its rounding error, its gradient is noise.
const FLAT_MARGIN: f64 = 100.0;
/// A value has a sign only beyond this many times its typical rounding error, since a search is
/// drawn to the points where that error is largest. On sums of even powers, it reaches six times.
pub(crate) const SIGN_MARGIN: f64 = 12.0;
/// Below this relative residual, a start has usually chosen its local minimum.
const SETTLING_RESIDUAL: f64 = 0.2;
/// A start is not abandoned if it may come within this share of the best eigenvalue.
const BEATEN_MARGIN: f64 = 0.05;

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
        /// `auto` left it unfinished, because an earlier start had clearly beaten it.
        Abandoned = "abandoned",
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
    /// The iterations that it took.
    pub iterations: usize,
    /// The points that its line searches tried, the accepted ones included.
    pub trials: usize,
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
    /// A start whose numbers are all zero, to fill in from a stored result.
    pub fn new(index: usize, status: Status) -> Self {
        Self {
            index,
            status,
            iterations: 0,
            trials: 0,
            value: 0.0,
            uncertainty: 0.0,
            residual: 0.0,
            at_rounding_level: false,
        }
    }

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
    /// An eigenvalue of an earlier start. A start that is settling well short of it is abandoned.
    pub rival: Option<f64>,
}

impl Rule {
    /// Why the start ends at `point`, if it does. `previous` is λ one iteration before, unscaled.
    pub(super) fn status(self, point: &mut Point, previous: f64) -> Option<Status> {
        if point.residual_norm == 0.0 {
            return Some(Status::Converged);
        }
        let ended = match self.stop {
            Stop::Residual => has_converged(point, self.tol).then_some(Status::Converged),
            Stop::Paper => {
                let change = point.value() * point.objective.unit - previous;
                let allowed = 1e-12 * (point.x.len() as f64).sqrt() * previous.abs().max(1.0);
                (change.abs() < allowed).then(|| self.converged_or(point, Status::StoppedEarly))
            }
        };
        ended.or_else(|| self.is_beaten(point).then_some(Status::Abandoned))
    }

    /// Near a local minimum, f can still fall by a share of about four times the squared relative
    /// residual. This allows for the residual itself, which is more, and for a margin beside it.
    fn is_beaten(self, point: &Point) -> bool {
        let (value, residual) = (point.value(), point.residual_norm / point.product_norm());
        let within_reach = value * (1.0 + residual + BEATEN_MARGIN);
        let is_short = |rival: f64| rival / point.objective.unit < within_reach;
        value < 0.0 && residual < SETTLING_RESIDUAL && self.rival.is_some_and(is_short)
    }

    /// The status of a start that cannot go on. Under the paper's rule, any eigenvector has converged.
    pub(super) fn converged_or(self, point: &mut Point, failure: Status) -> Status {
        if self.stop == Stop::Paper && is_eigenvector(point) { Status::Converged } else { failure }
    }

    /// Fills in the value, the residual and the uncertainty of a start that ended at `point`.
    pub(super) fn conclude(self, point: &mut Point, start: &mut Start) {
        let (size, most) = (point.product_norm(), point.max_rounding_estimate());
        let residual_rounding_estimate =
            if most <= NEGLIGIBLE_ERROR / 10.0 * size { most } else { point.rounding_estimate() };
        let rounding = residual_rounding_estimate / point.dots.bb.sqrt();
        let converged = start.status == Status::Converged;
        // If f - f* grows like the k-th power of the angle to the eigenvector, with k ≥ 2, then it
        // is ‖g‖ · angle / k. An estimate of second order in ‖g‖ would need the least curvature,
        // which the iterations do not reveal when eigenvalues are clustered.
        let unfinished = if converged { point.gradient_norm() / 2.0 } else { 0.0 };
        let (value, unit) = (point.value(), point.objective.unit);
        let sign_error = SIGN_MARGIN * rounding + unfinished;
        (start.value, start.uncertainty) =
            if is_noise(point) || value.abs() <= rounding + unfinished {
                (0.0, sign_error.max(value.abs() + rounding + unfinished) * unit.abs())
            } else {
                (value * unit, (rounding + unfinished) * unit.abs())
            };
        start.residual = if point.residual_norm == 0.0 { 0.0 } else { point.residual_norm / size };
        let tol = if self.stop == Stop::Paper { PAPER_RESIDUAL } else { self.tol };
        start.at_rounding_level = converged && start.residual > tol;
    }
}

/// The loosest test that a point must pass to count as an eigenvector.
pub(crate) fn is_eigenvector(point: &mut Point) -> bool {
    has_converged(point, PAPER_RESIDUAL)
}

/// Whether f(x) is within its rounding error, so that its sign means nothing.
pub(super) fn is_noise(point: &mut Point) -> bool {
    let size = point.value().abs() * point.dots.bb.sqrt() / SIGN_MARGIN;
    size <= point.max_rounding_estimate() && size <= point.rounding_estimate()
}

/// Whether the product at a first point is too near its rounding to follow.
pub(super) fn begins_flat(point: &mut Point) -> bool {
    let size = point.product_norm() / FLAT_MARGIN;
    size < point.max_rounding_estimate() && size < point.rounding_estimate()
}

/// Whether the residual is within `tol` or at rounding level.
fn is_small(point: &mut Point, tol: f64) -> bool {
    let residual = point.residual_norm;
    residual <= tol * point.product_norm()
        || (residual <= point.max_rounding_estimate() && residual <= point.rounding_estimate())
}

/// `is_small`, confirmed on a fresh product if the error that has built up in it could matter.
fn has_converged(point: &mut Point, tol: f64) -> bool {
    if !is_small(point, tol) {
        return false;
    }
    if point.drift_error_estimate()
        <= (NEGLIGIBLE_ERROR * 10.0).min(tol / 10.0) * point.product_norm()
    {
        return true;
    }
    point.refresh();
    is_small(point, tol)
}
