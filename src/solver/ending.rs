//! When a start ends, and what it may then claim.

use super::point::Point;
use crate::choice::choice;

/// The published rule can fire anywhere. Above this residual, the point is no eigenvector.
const PAPER_RESIDUAL: f64 = 1e-3;
/// Relative to the product, an error this small is not worth a pass to measure or to clear.
const NEGLIGIBLE: f64 = 1e-10;
/// A start whose first product is within this factor of its rounding has nothing to follow.
const FLAT: f64 = 100.0;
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
    /// The steps that it took.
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
}

impl Rule {
    /// Why the start ends at `point`, if it does. `previous` is λ one step before, unscaled.
    pub(super) fn status(self, point: &mut Point, previous: f64) -> Option<Status> {
        if point.residual_norm == 0.0 {
            return Some(Status::Converged);
        }
        match self.stop {
            Stop::Residual => confirms(point, self.tol).then_some(Status::Converged),
            Stop::Paper => {
                let change = point.value() * point.objective.unit - previous;
                let allowed = 1e-12 * (point.x.len() as f64).sqrt() * previous.abs().max(1.0);
                (change.abs() < allowed).then(|| self.unless_sound(point, Status::StoppedEarly))
            }
        }
    }

    /// The published rule takes any eigenvector at which the steps end.
    pub(super) fn unless_sound(self, point: &mut Point, failure: Status) -> Status {
        if self.stop == Stop::Paper && is_eigenvector(point) {
            Status::Converged
        } else {
            failure
        }
    }

    /// Fills in the value, the residual and the uncertainty of a start that ended at `point`.
    pub(super) fn conclude(self, point: &mut Point, start: &mut Start) {
        let (size, ceiling) = (point.product_norm(), point.rounding_ceiling());
        let in_residual = if ceiling <= NEGLIGIBLE / 10.0 * size {
            ceiling
        } else {
            point.rounding()
        };
        let rounding = in_residual / point.moments.bb.sqrt();
        let converged = start.status == Status::Converged;
        // Where f - f* grows like the k-th power of the angle, k ≥ 2, it is ‖g‖ · angle / k. The
        // square of ‖g‖ would need the least curvature, and a cluster hides that from every step.
        let unfinished = if converged {
            point.gradient_norm() / 2.0
        } else {
            0.0
        };
        let (value, unit) = (point.value(), point.objective.unit);
        let doubt = SIGN_MARGIN * rounding + unfinished;
        (start.value, start.uncertainty) =
            if is_noise(point) || value.abs() <= rounding + unfinished {
                (
                    0.0,
                    doubt.max(value.abs() + rounding + unfinished) * unit.abs(),
                )
            } else {
                (value * unit, (rounding + unfinished) * unit.abs())
            };
        start.residual = if point.residual_norm == 0.0 {
            0.0
        } else {
            point.residual_norm / size
        };
        let tol = if self.stop == Stop::Paper {
            PAPER_RESIDUAL
        } else {
            self.tol
        };
        start.at_rounding_level = converged && start.residual > tol;
    }
}

/// The loosest test that a point must pass to count as an eigenvector.
pub(crate) fn is_eigenvector(point: &mut Point) -> bool {
    confirms(point, PAPER_RESIDUAL)
}

/// Whether f(x) is within its rounding error, so that its sign means nothing.
pub(super) fn is_noise(point: &mut Point) -> bool {
    let size = point.value().abs() * point.moments.bb.sqrt() / SIGN_MARGIN;
    size <= point.rounding_ceiling() && size <= point.rounding()
}

/// Whether the product at a first point is too near its rounding to follow.
pub(super) fn begins_flat(point: &mut Point) -> bool {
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
