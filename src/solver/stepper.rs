//! What a method supplies: one step.

use super::circle::Turn;
use super::point::Point;

/// A method's memory between steps.
pub(crate) trait Stepper: Send {
    /// Moves `point` downhill, as step `k` of a start. Step 0 remembers nothing of earlier starts.
    fn step(&mut self, point: &mut Point, k: usize) -> Result<Step, Stalled>;
}

/// A step found nothing lower.
pub(crate) struct Stalled;

/// How a step was chosen.
#[derive(Clone, Copy, Default)]
pub(crate) struct Step {
    /// The points that were tried, the accepted one included.
    pub(super) trials: usize,
    /// The angle, for a method that follows a great circle.
    pub(super) turn: Option<Turn>,
    pub(super) armijo: Option<Armijo>,
}

impl Step {
    pub(super) fn after(trials: usize) -> Self {
        Self {
            trials,
            ..Self::default()
        }
    }
}

/// The values of α in a backtracking search, for the scaled objective.
#[derive(Clone, Copy)]
pub(super) struct Armijo {
    pub first: f64,
    pub accepted: f64,
    pub capped: bool,
}
