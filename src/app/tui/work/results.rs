//! The results of a run, prepared by the worker so that drawing needs no pass over the starts.

use std::sync::Arc;

use crate::{Solution, Start, Status, Summary, Target};

pub(in crate::app::tui) struct Results {
    pub solution: Solution,
    pub summary: Summary,
    /// Each status other than converged, with the start whose value is best for the target, and the
    /// number of starts.
    pub failures: Vec<(Status, Start, usize)>,
    /// The last value and the index of each unconverged start that has a value, best value first.
    pub stopped: Vec<(f64, usize)>,
    pub overshoot: Option<Start>,
}

impl Results {
    pub fn new(solution: Solution, target: Target) -> Arc<Self> {
        let starts = &solution.starts;
        let further = |a: f64, b: f64| (target.sign() * a).total_cmp(&(target.sign() * b));
        let example = |(status, count)| {
            let alike = starts.iter().filter(|start| start.status == status);
            Some((status, *alike.min_by(|a, b| further(a.value, b.value))?, count))
        };
        let has_value =
            |start: &&Start| !matches!(start.status, Status::Converged | Status::Breakdown);
        let mut stopped: Vec<_> =
            starts.iter().filter(has_value).map(|start| (start.value, start.index)).collect();
        stopped.sort_by(|a, b| further(a.0, b.0));

        Arc::new(Self {
            failures: solution.failures().into_iter().filter_map(example).collect(),
            stopped,
            summary: Summary::of(&solution),
            overshoot: solution.overshoot(target).copied(),
            solution,
        })
    }
}
