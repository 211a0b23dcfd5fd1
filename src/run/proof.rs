//! Whether the best eigenvalue of a search is the extreme one.

use super::search::{Prove, Search};
use super::solution::Extreme;
use super::threads::lock;
use super::workers::Workers;
use crate::Result;
use crate::analysis::{Bound, Bounds, cost};
use crate::progress::Progress;
use crate::solver::{Method, Objective, Point, Start};
use crate::tensor::Problem;

/// What a bound may cost beside any search, and beside one that is after the answer: 30 ms and 1 s.
const ALWAYS_AFFORDABLE: [f64; 2] = [3e7, 1e9];
/// Beyond that it may cost this share of the search, reckoned at this many steps a start.
const SHARE: f64 = 0.25;
const USUAL_STEPS: usize = 25;
/// Rounding level is this share of the Frobenius norm, beside the error of the value itself.
const ROUNDING_LEVEL: f64 = 1e-13;
/// It is also at most this many times the rounding at the eigenvector, which in a graded tensor is
/// far below that of the largest entries.
const LOCAL_LEVEL: f64 = 1e3;

/// The best start, in the objective's unit.
#[derive(Clone, Copy)]
struct Claim {
    index: usize,
    value: f64,
    /// An estimate of the rounding error in `value`.
    rounding: f64,
    /// How far the bounds may lie from `value` in a proof.
    slack: f64,
}

pub(super) struct Proof<'a> {
    pub bounds: Bounds<'a>,
    objective: &'a Objective,
    tol: f64,
    claim: Option<Claim>,
}

impl<'a> Proof<'a> {
    /// `None` where no bound applies.
    pub fn new(
        problem: &'a Problem,
        objective: &'a Objective,
        search: &Search,
        progress: Progress<'a>,
    ) -> Option<Self> {
        let products = search.starts as f64 * search.max_iter.min(USUAL_STEPS) as f64;
        let beside = SHARE * products * cost::product(problem.shape(), problem.is_hankel());
        let allowance = match search.prove {
            Prove::Always => f64::INFINITY,
            _ => beside.max(ALWAYS_AFFORDABLE[usize::from(search.method == Method::Auto)]),
        };
        let bounds = Bounds::new(problem, objective, search.tol, allowance, progress)?;
        Some(Self {
            bounds,
            objective,
            tol: search.tol,
            claim: None,
        })
    }

    /// Takes `point`, where the converged start `best` ended, as the answer to prove.
    pub fn claim(&mut self, best: &Start, point: &mut Point) {
        self.bounds.offer(point);
        let (value, rounding) = (best.value / self.objective.unit, point.value_rounding());
        let overall = ROUNDING_LEVEL * self.bounds.sizes.norm * self.bounds.stretch()
            + 2.0 * (self.bounds.ceiling - value).max(0.0);
        let slack = self.tol * value.abs() + overall.min(LOCAL_LEVEL * rounding);
        self.claim = Some(Claim {
            index: best.index,
            value,
            rounding,
            slack,
        });
    }

    /// Takes in the furthest points of the starts, and leaves `point` at the best if that is new.
    pub fn review(&mut self, workers: &Workers, point: &mut Point) {
        let findings = lock(&workers.findings);
        if let Some((_, x)) = &findings.overshoot {
            point.set_point(|slot| slot.copy_from_slice(x));
            self.bounds.offer(point);
        }
        let is_new = |index| self.claim.is_none_or(|claim| claim.index != index);
        if let Some(best) = findings
            .best
            .as_ref()
            .filter(|best| is_new(best.start.index))
        {
            point.set_point(|slot| slot.copy_from_slice(&best.eigenvector));
            self.claim(&best.start, point);
        }
    }

    /// Tries these bounds in turn, until there is nothing more to learn.
    pub fn tighten(&mut self, bounds: &[Bound], point: &mut Point) -> Result<()> {
        for &bound in bounds {
            if self.is_proved() || self.bounds.is_closed() {
                break;
            }
            if let Some(x) = self.bounds.apply(bound, point)? {
                point.set_point(|slot| slot.copy_from_slice(&x));
                self.bounds.offer(point);
            }
        }
        Ok(())
    }

    pub fn is_proved(&self) -> bool {
        let Bounds { floor, ceiling, .. } = self.bounds;
        self.claim
            .is_some_and(|claim| (claim.value - floor).max(ceiling - claim.value) <= claim.slack)
    }

    /// An estimate of the error in a proved eigenvalue.
    pub fn uncertainty(&self) -> Option<f64> {
        let claim = self.claim.filter(|_| self.is_proved())?;
        let above_floor = claim.value - self.bounds.floor - self.bounds.floor_rounding;
        Some((above_floor.abs() + claim.rounding) * self.objective.unit.abs())
    }

    /// `None` if no point has been seen.
    pub fn extreme(&self) -> Option<Extreme> {
        let floor = self.objective.unscaled(self.bounds.floor, f64::next_down);
        let ceiling = self.objective.unscaled(self.bounds.ceiling, f64::next_up);
        // Subtracting from zero leaves no -0.
        let (lower_bound, upper_bound) = match self.objective.unit > 0.0 {
            true => (floor + 0.0, ceiling + 0.0),
            false => (0.0 - ceiling, 0.0 - floor),
        };
        (floor.is_finite() && ceiling.is_finite()).then(|| Extreme {
            proved: self.is_proved(),
            lower_bound,
            upper_bound,
            evidence: self.bounds.evidence(),
        })
    }
}
