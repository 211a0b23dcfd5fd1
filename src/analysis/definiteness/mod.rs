//! Whether a tensor is positive semidefinite, and how that is known.
//!
//! Any vector bounds the smallest Z-eigenvalue from above, and `bounds` from below. The verdict
//! is read from the two, on a tensor that is balanced first if it is graded.

mod balance;
mod evidence;
#[cfg(test)]
mod tests;
mod value;
mod witness;

use std::sync::Arc;

use serde::Serialize;

use self::balance::Balanced;
use self::witness::Lowest;
use super::bounds::{Bound, Bounds, Evidence, Least, Unfolding};
use super::cost;
use super::scale::norm;
use crate::progress::Progress;
use crate::solver::{Objective, Target, low_point};
use crate::tensor::{Metric, Problem, SymmetricTensor, Tensor};
use crate::vector::largest_magnitude;
use crate::{Error, Result};

/// A smallest eigenvalue within this share of the Frobenius norm of a balanced tensor counts as 0.
const ROUNDING_LEVEL: f64 = 1e-12;
/// What a bound may cost once there is a witness, and while the sign is open: 30 ms and 2.5 s.
/// The unfolding, which is the tightest for noise, always gets the second.
const ALLOWANCES: [f64; 2] = [3e7, 2.5e9];
/// The same in products, where that is more.
const PRODUCTS: [f64; 2] = [30.0, 300.0];
/// An interval this narrow, relatively, needs no further bound.
const TOL: f64 = 1e-10;
/// Nothing is known of an entry that is this small beside the largest.
const UNDERFLOW: f64 = 1e-280;
const BALANCED_STARTS: usize = 12;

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
}

/// Judges `tensor`. The `candidates` are vectors whose H x^m may be low; none is taken on trust.
///
/// `progress` counts afresh in each stage, and cancels by returning false.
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
        });
    }
    progress.report(0, candidates.len().max(1))?;
    let problem = Problem {
        tensor: tensor.clone(),
        metric: Metric::Z,
    };
    let objective = Objective::new(&problem, Target::Min, false)?;
    let pieces = Balanced::pieces(tensor, objective.scale);
    let mut lowest = Lowest::new(tensor, &objective);
    candidates
        .iter()
        .for_each(|candidate| lowest.offer(candidate));
    lowest.try_simple_vectors(progress)?;
    search_balanced(&pieces, &mut lowest, progress)?;

    let mut bounds = Bounds::new(&problem, &objective, TOL, 0.0, progress).expect("the kind is Z");
    raise_floor(&problem, &mut bounds, &mut lowest)?;
    let mut floor = bounds.floor - lowest.grain_effect();
    let is_even = problem.order().is_multiple_of(2);
    let upheld = match is_even && !lowest.is_negative() {
        true => uphold(
            &problem,
            &objective,
            &bounds,
            &pieces,
            &mut lowest,
            progress,
        )?,
        false => None,
    };
    let (verdict, evidence) = match upheld {
        _ if lowest.is_negative() => (
            Verdict::NotSemidefinite,
            evidence::witness(lowest.value, objective.unit),
        ),
        _ if !is_even => (Verdict::NotSemidefinite, evidence::ODD_ORDER.to_owned()),
        None => (Verdict::Undecided, evidence::undecided(&bounds.evidence())),
        Some((shown, source)) => {
            floor = floor.max(shown - lowest.grain_effect());
            let definite = floor > 0.0;
            let evidence = match source {
                Evidence::Spectrum { count } => evidence::spectrum(count, definite),
                _ => evidence::cholesky(definite),
            };
            (
                if definite {
                    Verdict::Definite
                } else {
                    Verdict::Semidefinite
                },
                evidence,
            )
        }
    };
    Ok(Definiteness {
        verdict,
        lower_bound: objective.unscaled(floor, f64::next_down),
        upper_bound: objective.unscaled(lowest.upper_bound(), f64::next_up),
        evidence,
        witness: lowest.is_negative().then_some(lowest.x),
    })
}

/// Looks for a witness among the small entries of a graded tensor.
fn search_balanced(pieces: &[Balanced], lowest: &mut Lowest, progress: Progress) -> Result<()> {
    for piece in pieces {
        let shared = Arc::new(piece.clone());
        for start in 0..BALANCED_STARTS {
            if lowest.is_negative() {
                return Ok(());
            }
            progress.report(start, BALANCED_STARTS)?;
            lowest.offer(&piece.restore(&low_point(shared.clone(), start), lowest.x.len()));
        }
    }
    Ok(())
}

/// Tries the bounds until the tensor is definite or the interval is closed.
fn raise_floor(problem: &Problem, bounds: &mut Bounds, lowest: &mut Lowest) -> Result<()> {
    let product = cost::product(problem.shape(), problem.is_hankel());
    let mut is_new = true;
    for bound in Bound::ALL {
        if is_new {
            lowest.point.set_point(|x| x.copy_from_slice(&lowest.x));
            bounds.offer(&mut lowest.point);
            bounds.ceiling = bounds.ceiling.min(lowest.upper_bound());
        }
        if (bounds.floor > 0.0 && bounds.evidence == Evidence::Cholesky)
            || (bounds.floor < 0.0 && bounds.is_closed())
        {
            break;
        }
        let open = usize::from(!lowest.is_negative() || bound == Bound::Unfolding);
        bounds.allowance = ALLOWANCES[open].max(PRODUCTS[open] * product);
        let found = bounds.apply(bound, &mut lowest.point)?;
        is_new = found.is_some();
        found.iter().for_each(|x| lowest.offer(x));
    }
    Ok(())
}

/// A floor, and its source, that shows the tensor to be semidefinite in its small entries as in
/// its large ones.
fn uphold(
    problem: &Problem,
    objective: &Objective,
    bounds: &Bounds,
    pieces: &[Balanced],
    lowest: &mut Lowest,
    progress: Progress,
) -> Result<Option<(f64, Evidence)>> {
    let by_spectrum = matches!(bounds.evidence, Evidence::Spectrum { .. });
    if bounds.floor > 0.0 {
        return Ok(Some((bounds.floor, bounds.evidence)));
    }
    let is_lost = |value: &f64| *value != 0.0 && (objective.scale * value).abs() < UNDERFLOW;
    if problem.values().iter().any(is_lost) {
        return Ok(None);
    }
    if let Some(unfolding) = Unfolding::new(&problem.tensor, objective.scale, bounds.allowance)
        && unfolding.is_semidefinite(progress)?
    {
        return Ok(Some((bounds.floor, Evidence::Cholesky)));
    }
    let whole = match pieces {
        [] => {
            let is_even = Balanced::covers(&problem.tensor);
            let is_zero =
                by_spectrum && is_even && bounds.floor >= -ROUNDING_LEVEL * bounds.sizes.norm;
            return Ok(is_zero.then_some((bounds.floor, bounds.evidence)));
        }
        [whole] if whole.dimension() == problem.dimension() => whole,
        _ => return Ok(None),
    };
    let Some(balanced) = whole.written_out()? else {
        return Ok(None);
    };
    let Some(least) = Least::of(&balanced, &Metric::Z, 1.0, bounds.allowance, progress)? else {
        return Ok(None);
    };
    lowest.offer(&whole.restore(&least.x, problem.dimension()));
    let floor = least
        .floor
        .filter(|&floor| floor >= -ROUNDING_LEVEL * norm(balanced.values()));
    let restored = |floor: f64| {
        if floor > 0.0 {
            whole.restore_floor(floor)
        } else {
            bounds.floor
        }
    };
    Ok(floor.map(|floor| (restored(floor), Evidence::Spectrum { count: least.count })))
}
