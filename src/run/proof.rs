//! What the proof of a search may cost, and the vectors that it is given.

use std::collections::BTreeSet;

use super::search::{Prove, Search};
use super::threads::lock;
use super::workers::Workers;
use crate::Result;
use crate::analysis::{Extreme, Proof, cost};
use crate::solver::Method;
use crate::tensor::Problem;

/// What one bound may always cost: 30 ms.
const BOUND_BUDGET: f64 = 3e7;
/// The same for `Method::Auto`, whose users want the answer proved: 1 s.
const AUTO_BOUND_BUDGET: f64 = 1e9;
/// In a long search a bound may cost this share of it, reckoned at this many iterations a start.
const SHARE: f64 = 0.25;
const USUAL_ITERATIONS: usize = 25;

/// What one bound may cost under `Prove::Auto`.
pub(super) fn usual_budget(problem: &Problem, search: &Search) -> f64 {
    let products = search.starts as f64 * search.max_iter.min(USUAL_ITERATIONS) as f64;
    let share = SHARE * products * cost::product(problem.shape(), problem.is_hankel());
    share.max(match search.method {
        Method::Auto => AUTO_BOUND_BUDGET,
        _ => BOUND_BUDGET,
    })
}

/// A proof that follows the findings of a search.
pub(super) struct Prover<'w, 'a> {
    pub proof: Proof<'w>,
    workers: &'w Workers<'a>,
    /// The numbers of the starts whose points it has taken in.
    seen: BTreeSet<usize>,
}

impl<'w, 'a> Prover<'w, 'a> {
    /// `None` where no bound applies.
    pub fn new(problem: &'w Problem, workers: &'w Workers<'a>) -> Result<Option<Self>> {
        let search = workers.search;
        let budget = match search.prove {
            Prove::Always => f64::INFINITY,
            _ => usual_budget(problem, search),
        };
        let proof = Proof::new(problem, workers.objective, search.tol, budget, &workers.observer)?;
        Ok(proof.map(|proof| Self { proof, workers, seen: BTreeSet::new() }))
    }

    /// Takes in the furthest points so far, and applies the bounds that usually cost up to `limit`.
    pub fn advance(&mut self, limit: f64) -> Result<()> {
        let Self { proof, workers, seen } = self;
        workers.with_point(|point| {
            let findings = lock(&workers.findings);
            if let Some((_, x)) =
                findings.best_unconverged.as_ref().filter(|(start, _)| seen.insert(start.index))
            {
                proof.bounds.add_point(point, |slot| slot.copy_from_slice(x));
            }
            if let Some(best) = findings.best.as_ref().filter(|best| seen.insert(best.start.index))
            {
                proof.claim(best.eigenvalue, &best.eigenvector, point);
            }
            drop(findings);
            proof.tighten(limit, point)
        })
    }
}

impl Extreme {
    /// Joins the intervals of several shards of `search`, and decides whether together they prove
    /// the best `eigenvalue` of all. `None` if there are none, or if they contradict each other.
    pub fn intersect(parts: &[Self], eigenvalue: Option<f64>, search: &Search) -> Option<Self> {
        Self::common(parts, eigenvalue, search.target, search.tol)
    }
}
