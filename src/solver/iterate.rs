//! What an observer sees of a start under way.

use super::circle::{Angle, Circle};
use super::point::Point;
use super::stepper::Step;
use super::trace::{Snapshot, Trace};

/// A start at its point xₖ.
#[non_exhaustive]
pub struct Iterate<'a> {
    /// The start's number.
    pub start: usize,
    /// k, λₖ and ‖gₖ‖.
    pub snapshot: Snapshot,
    /// The start's history, which ends with `snapshot`.
    pub trace: &'a Trace,
    /// xₖ, of unit 2-norm.
    pub x: &'a [f64],
    step: Step,
    circle: &'a Circle,
    unit: f64,
}

impl<'a> Iterate<'a> {
    pub(super) fn new(
        start: usize,
        snapshot: Snapshot,
        trace: &'a Trace,
        point: &'a Point,
        step: Step,
    ) -> Self {
        Self {
            start,
            snapshot,
            trace,
            x: &point.x,
            step,
            circle: &point.circle,
            unit: point.objective.unit,
        }
    }

    /// The great circle that led here from xₖ₋₁. There is none at k = 0, nor for `power` and `han`.
    pub fn curve(&self) -> Option<Curve> {
        let angle = self.step.angle?;
        let armijo = self.step.armijo;
        Some(Curve {
            angle: angle.sin.atan2(angle.cos),
            first_alpha: armijo.map(|armijo| armijo.first / self.unit.abs()),
            capped: armijo.is_some_and(|armijo| armijo.capped),
            circle: Box::new(self.circle.clone()),
            unit: self.unit,
        })
    }
}

/// f along the great circle of one iteration. A value costs O(m), whatever n is.
///
/// ACSA's Cayley curve reaches the angle θ = 2·atan(α‖g‖) at the step size α.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Curve {
    /// The angle θ that the step took.
    pub angle: f64,
    /// ACSA's first trial ᾱ. Each later one was β times the one before.
    pub first_alpha: Option<f64>,
    /// α_max cut ᾱ short of Dai's step.
    pub capped: bool,
    circle: Box<Circle>,
    unit: f64,
}

impl Curve {
    /// f(θ) - f(0), which keeps its relative accuracy as θ goes to 0.
    pub fn change(&self, angle: f64) -> f64 {
        self.unit * self.circle.change(Angle::towards(angle.cos(), angle.sin()))
    }
}
