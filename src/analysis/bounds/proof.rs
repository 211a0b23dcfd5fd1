//! The one place that decides whether an eigenvalue is proved to be the extreme one.

use serde::{Deserialize, Serialize};

use super::catalogue::Bound;
use super::evidence::Evidence;
use super::interval::Bounds;
use crate::Result;
use crate::progress::Progress;
use crate::solver::{Objective, Point, Target};
use crate::tensor::Problem;

/// An eigenvalue near 0 has no relative accuracy. It is proved by bounds within this share of the
/// largest possible eigenvalue, which is what a sum of a few hundred terms can lose.
const NORMWISE_SLACK: f64 = 1e-13;
/// That slack is limited to this many times the rounding at the eigenvector, so that the large
/// entries of a graded tensor cannot excuse a wide interval around a small eigenvalue.
const LOCAL_SLACK: f64 = 1e3;

/// An interval that holds the true smallest or largest eigenvalue.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Extreme {
    /// Both bounds are within the search's `tol`, or rounding level, of the best eigenvalue.
    pub proved: bool,
    /// At most the extreme eigenvalue.
    pub lower_bound: f64,
    /// At least the extreme eigenvalue.
    pub upper_bound: f64,
    /// Why the lower bound of a minimum, or the upper bound of a maximum, holds, in a sentence or
    /// two.
    pub evidence: String,
    /// What [`Prove::Always`](crate::Prove::Always) would try next, if there is no proof yet.
    #[serde(default)]
    pub untried: Option<Untried>,
}

/// A bound that was left out, or cut short, because of its cost or because the work was cancelled.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Untried {
    /// The bound in a few words, such as "a sum of squares in 820 monomials".
    pub bound: String,
    /// A rough estimate of its time on one core.
    pub seconds: f64,
    /// A rough estimate of the time until every bound that is left has failed. Older results lack it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub failing_seconds: Option<f64>,
    /// Whether it could be a proof. Otherwise it can only narrow the interval.
    pub may_prove: bool,
}

impl Extreme {
    /// The farthest that the extreme eigenvalue can be from `eigenvalue`.
    pub fn radius(&self, eigenvalue: f64) -> f64 {
        match (eigenvalue - self.lower_bound).max(self.upper_bound - eigenvalue) {
            0.0 => 0.0,
            radius => radius.next_up(),
        }
    }

    /// The common part of intervals for one problem, which may prove `eigenvalue`.
    pub(crate) fn common(
        parts: &[Self],
        eigenvalue: Option<f64>,
        target: Target,
        tol: f64,
    ) -> Option<Self> {
        let lower = parts.iter().max_by(|a, b| a.lower_bound.total_cmp(&b.lower_bound))?;
        let upper = parts.iter().min_by(|a, b| a.upper_bound.total_cmp(&b.upper_bound))?;
        let mut common = Self {
            lower_bound: lower.lower_bound,
            upper_bound: upper.upper_bound,
            ..if target == Target::Min { lower } else { upper }.clone()
        };
        // The parts do not record their rounding error, so the width of the widest proved part
        // stands in for it.
        let proofs = parts.iter().filter(|part| part.proved);
        let rounding = proofs.map(|part| part.upper_bound - part.lower_bound).fold(0.0, f64::max);
        let interval = (common.lower_bound, common.upper_bound);
        common.proved =
            eigenvalue.is_some_and(|value| proves(interval, value, tol * value.abs() + rounding));
        common.untried = common.untried.filter(|_| !common.proved);
        // Parts that contradict each other cannot all be right, so none is passed on.
        (interval.0 <= interval.1).then_some(common)
    }
}

/// Whether the interval is not empty and lies within `slack` of `value`.
fn proves((lower, upper): (f64, f64), value: f64, slack: f64) -> bool {
    value.is_finite() && lower <= upper && value - lower <= slack && upper - value <= slack
}

/// The answer to prove, in the objective's unit.
#[derive(Clone, Copy)]
struct Claim {
    value: f64,
    slack: f64,
}

pub(crate) struct Proof<'a> {
    pub bounds: Bounds<'a>,
    tol: f64,
    claim: Option<Claim>,
    /// Each bound that has been applied, with the upper bound that it left.
    tried: Vec<(Bound, f64)>,
    unfinished: Option<Bound>,
}

impl<'a> Proof<'a> {
    /// `None` where no bound applies. `budget` is what one bound may cost.
    pub fn new(
        problem: &'a Problem,
        objective: &'a Objective,
        tol: f64,
        budget: f64,
        progress: Progress<'a>,
    ) -> Result<Option<Self>> {
        Ok(Bounds::new(problem, objective, budget, progress)?.map(|mut bounds| {
            bounds.goal.relative = bounds.goal.relative.min(tol / 4.0);
            Self { bounds, tol, claim: None, tried: Vec::new(), unfinished: None }
        }))
    }

    /// Takes an eigenpair as the answer to prove. It counts only if `x` really has that value.
    pub fn claim(&mut self, eigenvalue: f64, x: &[f64], point: &mut Point) {
        let value = eigenvalue / self.bounds.objective.unit;
        let seen = self.bounds.add_point(point, |slot| slot.copy_from_slice(x));
        self.claim = seen.and_then(|seen| {
            let normwise = NORMWISE_SLACK * self.bounds.largest_size() + 2.0 * seen.radius;
            let slack = self.tol * value.abs()
                + normwise.min(LOCAL_SLACK * point.value_rounding_estimate());
            ((seen.centre - value).abs() <= slack).then_some(Claim { value, slack })
        });
    }

    pub fn is_proved(&self) -> bool {
        let interval = (self.bounds.lower, self.bounds.upper);
        // The rounding level can exceed the tensor's entries, whose size is 1 here. It does not
        // excuse a claim that another point beats on that scale, or a zero above a negative value.
        let is_beaten = |value: f64| {
            let margin = if value == 0.0 { 0.0 } else { self.tol * value.abs().max(1.0) };
            value - self.bounds.upper > margin
        };
        self.claim.is_some_and(|Claim { value, slack }| {
            proves(interval, value, slack) && !is_beaten(value)
        })
    }

    /// Whether further bounds are pointless: the claim is proved, no point has been seen, or the
    /// interval is already narrow and only a better start can help.
    fn is_settled(&self) -> bool {
        let Bounds { lower, upper, .. } = self.bounds;
        self.is_proved() || upper.is_infinite() || upper - lower <= self.tol / 2.0 * upper.abs()
    }

    /// A sum of squares is worth another try once a search has found a lower value.
    fn has_tried(&self, bound: Bound) -> bool {
        let now = self.bounds.upper;
        let is_stale = |then: f64| {
            matches!(bound, Bound::Squares { .. } | Bound::GradedSquares)
                && then - now > self.tol * now.abs() + NORMWISE_SLACK * self.bounds.largest_size()
        };
        self.tried.iter().any(|&(tried, then)| tried == bound && !is_stale(then))
    }

    /// Applies the bounds whose usual cost is up to `limit`, cheapest first, until there is a proof.
    pub fn tighten(&mut self, limit: f64, point: &mut Point) -> Result<()> {
        while !self.is_settled()
            && let Some((bound, cost)) = self.bounds.cheapest(|bound| self.has_tried(bound))
            && cost <= limit
        {
            if self.bounds.apply(bound, point)?.unfinished {
                self.unfinished.get_or_insert(bound);
            }
            self.tried.push((bound, self.bounds.upper));
        }
        Ok(())
    }

    /// The cheapest bound that the budget skipped or cut short. Bounds that could give a proof come
    /// before those that can only narrow the interval.
    fn untried(&self) -> Option<Untried> {
        let bounds = &self.bounds;
        let beyond_budget = |bound: Bound| {
            let cost = bounds.cost(bound)?;
            let (words, may_prove) = bounds.describe(bound);
            // A bound that was cut short starts again, and needs longer than its budget.
            let cost = match self.unfinished == Some(bound) {
                true => 2.0 * bounds.budget,
                false => {
                    (cost.least > bounds.budget || !self.has_tried(bound)).then_some(cost.usual)?
                }
            };
            let failing_seconds = Some(bounds.failing_cost(bound).unwrap_or(0.0).max(cost) / 1e9);
            Some(Untried { bound: words, seconds: cost / 1e9, failing_seconds, may_prove })
        };
        let order = |a: &Untried, b: &Untried| {
            b.may_prove.cmp(&a.may_prove).then(a.seconds.total_cmp(&b.seconds))
        };
        let left = Vec::from_iter(Bound::all().filter_map(beyond_budget));
        let failing_seconds = left.iter().map(|untried| untried.failing_seconds).sum();
        let next = left.into_iter().min_by(order).filter(|_| !self.is_settled())?;
        Some(Untried { failing_seconds, ..next })
    }

    /// The interval in the user's units. `None` if no point has been seen.
    pub fn extreme(&self) -> Option<Extreme> {
        let Bounds { mut lower, mut upper, mut evidence, objective, .. } = self.bounds;
        if lower > upper {
            upper = self.bounds.largest_size();
            (lower, evidence) = (-upper, Evidence::Contradiction);
        }
        let (lower, upper) =
            (objective.unscaled(lower, f64::next_down), objective.unscaled(upper, f64::next_up));
        // Adding to zero or subtracting from it leaves no -0.
        let (lower_bound, upper_bound) = match objective.unit > 0.0 {
            true => (lower + 0.0, upper + 0.0),
            false => (0.0 - upper, 0.0 - lower),
        };
        (lower.is_finite() && upper.is_finite()).then(|| Extreme {
            proved: self.is_proved(),
            lower_bound,
            upper_bound,
            evidence: evidence.to_string(),
            untried: self.untried(),
        })
    }
}
