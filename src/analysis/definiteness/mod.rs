//! Whether a tensor is positive semidefinite, and how that is known.
//!
//! Any vector bounds the smallest Z-eigenvalue from above, and `bounds` from below. The verdict
//! is read from the two, on a tensor that is balanced first if it is graded.

mod balance;
mod evidence;
mod precision;
#[cfg(test)]
mod tests;
mod witness;

use std::sync::Arc;

use serde::Serialize;

use self::balance::Balanced;
use self::precision::Precision;
use self::witness::Witness;
use super::bounds::{Bound, Bounds, Evidence, Goal, Unfolding, least_on_sphere};
use super::cost;
use crate::lanczos::norm;
use crate::progress::Progress;
use crate::rounding::UNDERFLOW_ERROR;
use crate::solver::{Objective, Target, low_point};
use crate::tensor::{Metric, Problem, SymmetricTensor, Tensor};
use crate::vector::largest_magnitude;
use crate::{Error, Result};

/// A lower bound within this share of the Frobenius norm of a balanced tensor counts as 0.
const SEMIDEFINITE_SLACK: f64 = 1e-12;
/// An upper bound below this share leaves a sum of squares no chance to prove the tensor definite.
const NEARLY_SINGULAR: f64 = 1e-9;
/// What one bound may cost once there is a witness: 30 ms, or 30 products where that is more.
const REFUTED_BUDGET: Budget = Budget { nanoseconds: 3e7, products: 30.0 };
/// The same while the sign is open. The unfolding, which is good for noise, always gets this.
const OPEN_BUDGET: Budget = Budget { nanoseconds: 2.5e9, products: 300.0 };
const BALANCED_STARTS: usize = 12;

struct Budget {
    nanoseconds: f64,
    products: f64,
}

impl Budget {
    fn of(&self, problem: &Problem) -> f64 {
        self.nanoseconds.max(self.products * cost::product(problem.shape(), problem.is_hankel()))
    }
}

/// The sign of H x^m over all x other than 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// Always positive.
    Definite,
    /// Never below the lower bound, which is zero to within rounding. The tensor may be definite.
    Semidefinite,
    /// Negative for some x.
    NotSemidefinite,
    /// No negative value was found, and none was ruled out.
    Undecided,
}

/// A verdict on a tensor, with an interval for its smallest Z-eigenvalue.
///
/// The interval allows for rounding in the computation, and for half an ulp in each entry.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Definiteness {
    /// What the bounds show.
    pub verdict: Verdict,
    /// Finite, and at most the smallest Z-eigenvalue.
    pub lower_bound: f64,
    /// Finite, and at least the smallest Z-eigenvalue.
    pub upper_bound: f64,
    /// A sentence or two on how the verdict is known, or on what was tried.
    pub evidence: String,
    /// With [`Verdict::NotSemidefinite`], a unit x whose H x^m is negative beyond rounding.
    /// It is absent only at an odd order, for entries so tiny that rounding hides their size.
    pub witness: Option<Vec<f64>>,
    /// The witness is so faint that the entries' own precision, as their digits show it, could
    /// account for it. The verdict is true of the stored numbers, but maybe not of what was meant.
    pub within_input_precision: bool,
}

/// Judges `tensor`. The `candidates` are vectors whose H x^m may be low; none is taken on trust.
///
/// `progress` counts afresh in each stage.
pub(crate) fn assess(
    tensor: &Tensor,
    candidates: &[&[f64]],
    progress: Progress,
) -> Result<Definiteness> {
    let dimension = tensor.shape().dimension;
    if let Some(misfit) = candidates.iter().find(|x| x.len() != dimension) {
        let length = misfit.len();
        return Err(Error::input(format!(
            "a candidate vector has {length} entries; it must have n = {dimension}"
        )));
    }
    if largest_magnitude(tensor.values()) == 0.0 {
        return Ok(Definiteness {
            verdict: Verdict::Semidefinite,
            lower_bound: 0.0,
            upper_bound: 0.0,
            evidence: evidence::ZERO.to_owned(),
            witness: None,
            within_input_precision: false,
        });
    }
    progress.report(0, candidates.len().max(1))?;
    let problem = Problem { tensor: tensor.clone(), metric: Metric::Z };
    let objective = Objective::new(&problem, Target::Min, false)?;
    let pieces = Balanced::pieces(tensor, objective.scale);
    let mut lowest = Witness::new(tensor, &objective);
    candidates.iter().for_each(|x| lowest.add_point(x));
    lowest.try_simple_vectors(progress)?;
    search_balanced(&pieces, &mut lowest, progress)?;

    let mut bounds = Bounds::new(&problem, &objective, 0.0, progress)?.expect("the kind is Z");
    tighten(&problem, &mut bounds, &mut lowest)?;
    let is_even = problem.order().is_multiple_of(2);
    let nonnegative = match is_even && !lowest.is_negative() {
        true => show_nonnegative(&problem, &objective, &bounds, &pieces, &mut lowest, progress)?,
        false => None,
    };
    let lower = nonnegative.map_or(bounds.lower, |(lower, _)| lower.max(bounds.lower))
        - lowest.subnormal_error();
    let precision = Some(Precision::of(tensor.values())).filter(|precision| {
        is_even
            && lowest.is_negative()
            && lowest.is_within(precision.relative_error(), bounds.norms.frobenius)
    });
    let (verdict, evidence) = match nonnegative {
        _ if lowest.is_negative() => {
            (Verdict::NotSemidefinite, evidence::witness(lowest.value, objective.unit, precision))
        }
        _ if !is_even => (Verdict::NotSemidefinite, evidence::ODD_ORDER.to_owned()),
        None => (Verdict::Undecided, evidence::undecided(bounds.evidence)),
        Some((_, source)) if lower > 0.0 => {
            (Verdict::Definite, evidence::nonnegative(source, true))
        }
        Some((_, source)) => (Verdict::Semidefinite, evidence::nonnegative(source, false)),
    };
    if lower > lowest.upper_bound() {
        return Err(Error::failed("the bounds contradict each other, which is a fault in acsa"));
    }
    Ok(Definiteness {
        verdict,
        lower_bound: objective.unscaled(lower, f64::next_down),
        upper_bound: objective.unscaled(lowest.upper_bound(), f64::next_up),
        evidence,
        witness: lowest.is_negative().then_some(lowest.x),
        within_input_precision: precision.is_some(),
    })
}

/// Looks for a witness among the small entries of a graded tensor.
fn search_balanced(pieces: &[Balanced], lowest: &mut Witness, progress: Progress) -> Result<()> {
    for piece in pieces {
        let shared = Arc::new(piece.clone());
        for start in 0..BALANCED_STARTS {
            if lowest.is_negative() {
                return Ok(());
            }
            progress.report(start, BALANCED_STARTS)?;
            lowest.add_point(&piece.restore(&low_point(shared.clone(), start), lowest.x.len()));
        }
    }
    Ok(())
}

/// Applies the bounds, cheapest first, until no further one could change the verdict.
fn tighten(problem: &Problem, bounds: &mut Bounds, lowest: &mut Witness) -> Result<()> {
    let norm = bounds.norms.frobenius;
    let mut tried = Vec::new();
    bounds.add_point(&mut lowest.point, |x| x.copy_from_slice(&lowest.x));
    loop {
        bounds.upper = bounds.upper.min(lowest.upper_bound());
        if bounds.lower > 0.0 || bounds.meets_goal() {
            return Ok(());
        }
        let is_zero =
            bounds.lower >= -SEMIDEFINITE_SLACK * norm && bounds.upper <= NEARLY_SINGULAR * norm;
        bounds.budget = if lowest.is_negative() { REFUTED_BUDGET } else { OPEN_BUDGET }.of(problem);
        let next = bounds.cheapest(|bound| is_zero || tried.contains(&bound));
        let bound = match next {
            Some((bound, _)) => bound,
            None => Bound::Unfolding,
        };
        if bound == Bound::Unfolding {
            bounds.budget = OPEN_BUDGET.of(problem);
        }
        if tried.contains(&bound) || !bounds.affords(bound) {
            return Ok(());
        }
        tried.push(bound);
        if let Some(x) = bounds.apply(bound, &mut lowest.point)?.found {
            lowest.add_point(&x);
        }
    }
}

/// A lower bound, and its source, that shows the tensor to be semidefinite in its small entries as
/// well as in its large ones.
fn show_nonnegative(
    problem: &Problem,
    objective: &Objective,
    bounds: &Bounds,
    pieces: &[Balanced],
    lowest: &mut Witness,
    progress: Progress,
) -> Result<Option<(f64, Evidence)>> {
    if bounds.lower > 0.0 {
        return Ok(Some((bounds.lower, bounds.evidence)));
    }
    // Nothing is known of an entry that is this small beside the largest.
    let is_lost = |value: &f64| *value != 0.0 && (objective.scale * value).abs() < UNDERFLOW_ERROR;
    if problem.values().iter().any(is_lost) {
        return Ok(None);
    }
    if bounds.affords(Bound::Unfolding)
        && Unfolding::new(&problem.tensor, objective.scale).is_semidefinite(progress)?
    {
        return Ok(Some((bounds.lower, Evidence::Cholesky)));
    }
    let whole = match pieces {
        [] if Balanced::covers(&problem.tensor) => {
            let is_zero = bounds.lower >= -SEMIDEFINITE_SLACK * bounds.norms.frobenius;
            return Ok(is_zero.then_some((bounds.lower, bounds.evidence)));
        }
        [whole] if whole.dimension() == problem.dimension() => whole,
        _ => return Ok(None),
    };
    let Some(balanced) = whole.written_out()? else {
        return Ok(None);
    };
    // Only the sign matters here.
    let goal = Goal { relative: 0.25, absolute: 0.0 };
    let least = least_on_sphere(&balanced, None, goal, bounds.budget, progress)?;
    if let Some(x) = &least.x {
        lowest.add_point(&whole.restore(x, problem.dimension()));
    }
    let lower = if least.lower > 0.0 { whole.restore_bound(least.lower) } else { bounds.lower };
    Ok((least.lower >= -SEMIDEFINITE_SLACK * norm(balanced.values()))
        .then_some((lower, least.evidence)))
}
