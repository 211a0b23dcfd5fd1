//! What a method supplies: one iteration.

use super::circle::Angle;
use super::point::Point;

/// A method's memory between iterations.
pub(crate) trait Stepper: Send {
    /// Moves `point` downhill, as iteration `k` of a start. At k = 0 it forgets earlier starts.
    fn step(&mut self, point: &mut Point, k: usize) -> Result<Step, Stalled>;
}

/// An iteration found nothing lower.
pub(crate) struct Stalled;

/// How a step was chosen.
#[derive(Clone, Copy, Default)]
pub(crate) struct Step {
    /// The points that were tried, the accepted one included.
    pub(super) trials: usize,
    /// The angle, for a method that follows a great circle.
    pub(super) angle: Option<Angle>,
    pub(super) armijo: Option<Armijo>,
}

impl Step {
    pub(super) fn after(trials: usize) -> Self {
        Self { trials, ..Self::default() }
    }
}

/// The values of α in a backtracking search, for the scaled objective.
#[derive(Clone, Copy)]
pub(super) struct Armijo {
    pub first: f64,
    pub accepted: f64,
    pub capped: bool,
}
