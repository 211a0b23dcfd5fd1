//! Which starts found the same eigenvalue.

use std::cmp::Ordering;

use crate::solver::{Start, Status, Target};

/// Eigenvalues that agree to this relative difference are the same, however exact they are.
const SAME: f64 = 1e-10;

/// A distinct eigenvalue, and how often it was found.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Found {
    /// The value of the best start that found it.
    pub eigenvalue: f64,
    /// An estimate of its absolute error.
    pub uncertainty: f64,
    /// The number of starts that found it.
    pub count: usize,
    /// The index of that best start.
    pub start: usize,
}

impl Found {
    /// Whether a `value` with this `uncertainty` is the same eigenvalue.
    pub fn matches(&self, value: f64, uncertainty: f64) -> bool {
        (self.eigenvalue - value).abs() <= self.uncertainty + uncertainty + SAME * value.abs()
    }
}

/// Best first. The index breaks ties, so that scheduling never shows.
pub(crate) fn rank(target: Target, a: &Start, b: &Start) -> Ordering {
    (target.sign() * a.value).total_cmp(&(target.sign() * b.value)).then(a.index.cmp(&b.index))
}

/// The distinct eigenvalues of the converged starts, best first.
pub(crate) fn group(starts: &[Start], target: Target) -> Vec<Found> {
    let mut converged: Vec<_> =
        starts.iter().filter(|start| start.status == Status::Converged).collect();
    converged.sort_unstable_by(|a, b| rank(target, a, b));
    let mut groups: Vec<Found> = Vec::new();
    for &Start { value, uncertainty, index, .. } in converged {
        match groups.last_mut() {
            Some(last) if last.matches(value, uncertainty) => last.count += 1,
            _ => groups.push(Found { eigenvalue: value, uncertainty, count: 1, start: index }),
        }
    }
    groups
}
