//! What a multi-start search found.

pub(super) use crate::analysis::Extreme;
use crate::analysis::{Found, Rate, group};
use crate::solver::{SIGN_MARGIN, Start, Status, Target, Trace};

/// The best eigenpair of a search.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Eigenpair {
    /// λ. It is exactly 0 if it is zero to within rounding.
    pub eigenvalue: f64,
    /// x, of unit 2-norm. For even m its largest entry is positive.
    pub eigenvector: Vec<f64>,
    /// The start that found it, with its residual and uncertainty.
    pub start: Start,
    /// How fast that start converged, if it took enough iterations to tell.
    pub rate: Option<Rate>,
    /// That start's history.
    pub trace: Trace,
}

impl Eigenpair {
    pub(super) fn new(start: Start, trace: &Trace, x: &[f64]) -> Self {
        let rate = Rate::observe(trace.snapshots());
        Self { eigenvalue: start.value, eigenvector: x.to_vec(), start, rate, trace: trace.clone() }
    }
}

/// The outcome of [`solve`](crate::solve).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Solution {
    /// `None` if no start converged.
    pub best: Option<Eigenpair>,
    /// Bounds on the extreme eigenvalue, unless they were not asked for or none applies.
    pub extreme: Option<Extreme>,
    /// The distinct eigenvalues of the converged starts, best first.
    pub eigenvalues: Vec<Found>,
    /// Every start that ended, in order.
    pub starts: Vec<Start>,
    /// Wall-clock time.
    pub seconds: f64,
    /// Some starts were cancelled.
    pub interrupted: bool,
    /// The best Z- or H-eigenvalue is 0 only to within more than the tensor's largest entry, so
    /// double precision cannot resolve it.
    pub unresolved: bool,
    pub(crate) target: Target,
}

impl Solution {
    /// Groups `starts`, which may come in any order and from several shards. The other fields are
    /// left empty.
    pub fn of(mut starts: Vec<Start>, target: Target) -> Self {
        starts.sort_unstable_by_key(|start| start.index);
        Self {
            best: None,
            extreme: None,
            eigenvalues: group(&starts, target),
            starts,
            seconds: 0.0,
            interrupted: false,
            unresolved: false,
            target,
        }
    }

    /// The start with this number, if it ended.
    pub fn start(&self, index: usize) -> Option<&Start> {
        self.starts
            .binary_search_by_key(&index, |start| start.index)
            .ok()
            .map(|place| &self.starts[place])
    }

    /// The number of starts that converged.
    pub fn converged(&self) -> usize {
        self.eigenvalues.iter().map(|found| found.count).sum()
    }

    /// The mean number of iterations of a start.
    pub fn mean_iterations(&self) -> f64 {
        self.starts.iter().map(|start| start.iterations).sum::<usize>() as f64
            / self.starts.len().max(1) as f64
    }

    /// How many starts ended for each reason other than convergence.
    pub fn failures(&self) -> Vec<(Status, usize)> {
        let count =
            |&status| (status, self.starts.iter().filter(|start| start.status == status).count());
        let all = <Status as crate::choice::Choice>::ALL.iter().map(count);
        all.filter(|&(status, count)| status != Status::Converged && count > 0).collect()
    }

    /// The value of a point that beats every eigenvalue found, unless the best is proved. The
    /// extreme eigenvalue lies at or beyond this value, so the best eigenvalue is not the answer.
    pub fn better_value(&self) -> Option<f64> {
        let sign = self.target.sign();
        let of_bounds = match &self.extreme {
            Some(extreme) if extreme.proved => return None,
            Some(extreme) if self.target == Target::Min => Some(extreme.upper_bound),
            extreme => extreme.as_ref().map(|extreme| extreme.lower_bound),
        };
        let of_start =
            self.overshoot(self.target).map(|end| end.value + sign * SIGN_MARGIN * end.uncertainty);
        let beats = |&value: &f64| self.is_beaten_by(value, 0.0, self.target);
        of_bounds.filter(beats).or(of_start.filter(beats))
    }

    /// The unconverged start that went furthest, if it went beyond every eigenvalue found.
    /// The extreme eigenvalue then lies beyond its value too.
    pub fn overshoot(&self, target: Target) -> Option<&Start> {
        let reached =
            |start: &&Start| !matches!(start.status, Status::Converged | Status::Breakdown);
        let furthest = self
            .starts
            .iter()
            .filter(reached)
            .min_by(|a, b| crate::analysis::rank(target, a, b))?;
        self.is_beaten_by(furthest.value, furthest.uncertainty, target).then_some(furthest)
    }

    /// Whether `value` lies beyond every eigenvalue found. However wide a zero is, a value whose sign
    /// is certain beats it.
    fn is_beaten_by(&self, value: f64, uncertainty: f64, target: Target) -> bool {
        self.eigenvalues.first().is_none_or(|best| {
            target.sign() * (value - best.eigenvalue) < 0.0
                && (best.eigenvalue == 0.0 || !best.matches(value, uncertainty))
        })
    }
}
