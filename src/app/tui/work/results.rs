//! What the starts of a run add up to.

use std::sync::Arc;

use crate::{Solution, Start, Status, Target};

/// A solution with the figures that take a pass over its starts.
pub(in crate::app::tui) struct Results {
    pub solution: Solution,
    /// Each reason for not converging, with the start that went furthest, and its count.
    pub failures: Vec<(Status, Start, usize)>,
    /// The last value and the number of each unconverged start that has one, furthest first.
    pub stopped: Vec<(f64, usize)>,
    pub converged: usize,
    pub mean_iterations: f64,
    pub mean_trials: f64,
    pub overshoot: Option<Start>,
}

impl Results {
    pub fn new(solution: Solution, target: Target) -> Arc<Self> {
        let starts = &solution.starts;
        let further = |a: f64, b: f64| (target.sign() * a).total_cmp(&(target.sign() * b));
        let example = |(status, count)| {
            let alike = starts.iter().filter(|start| start.status == status);
            Some((
                status,
                *alike.min_by(|a, b| further(a.value, b.value))?,
                count,
            ))
        };
        let has_value =
            |start: &&Start| !matches!(start.status, Status::Converged | Status::Breakdown);
        let mut stopped: Vec<_> = starts
            .iter()
            .filter(has_value)
            .map(|start| (start.value, start.index))
            .collect();
        stopped.sort_by(|a, b| further(a.0, b.0));
        let trials: usize = starts.iter().map(|start| start.trials).sum();
        Arc::new(Self {
            failures: solution
                .failures()
                .into_iter()
                .filter_map(example)
                .collect(),
            stopped,
            converged: solution.converged(),
            mean_iterations: solution.mean_iterations(),
            mean_trials: trials as f64 / starts.len().max(1) as f64,
            overshoot: solution.overshoot(target).copied(),
            solution,
        })
    }

    /// The share of the starts that found the best eigenvalue.
    pub fn hit_rate(&self) -> f64 {
        let hits = self
            .solution
            .eigenvalues
            .first()
            .map_or(0, |best| best.count);
        hits as f64 / self.solution.starts.len().max(1) as f64
    }
}
