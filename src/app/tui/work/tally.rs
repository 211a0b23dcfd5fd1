//! What the starts of a run add up to.

use std::sync::Arc;

use crate::{Solution, Start, Status, Target};

/// A solution with the figures that take a pass over its starts.
pub(in crate::app::tui) struct Tally {
    pub solution: Solution,
    pub failures: Vec<(Status, Start, usize)>,
    pub converged: usize,
    pub mean_iterations: f64,
    pub overshoot: Option<Start>,
}

impl Tally {
    pub fn new(solution: Solution, target: Target) -> Arc<Self> {
        let example = |(status, count)| {
            Some((
                status,
                *solution
                    .starts
                    .iter()
                    .find(|start| start.status == status)?,
                count,
            ))
        };
        Arc::new(Self {
            failures: solution
                .failures()
                .into_iter()
                .filter_map(example)
                .collect(),
            converged: solution.converged(),
            mean_iterations: solution.mean_iterations(),
            overshoot: solution.overshoot(target).copied(),
            solution,
        })
    }
}
