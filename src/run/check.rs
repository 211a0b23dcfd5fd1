//! Whether a tensor is positive semidefinite.

use std::sync::Mutex;

use super::observer::{Observer, Tap, progress};
use super::search::{Prove, Search};
use super::starts::solve_with;
use super::threads::lock;
use crate::analysis::{Definiteness, assess};
use crate::solver::{Start, Target, Trace};
use crate::tensor::{Kind, Problem};
use crate::{Error, Result};

/// Decides whether H x^m ≥ 0 for all x, as far as it can be proved.
///
/// `search` looks for a negative value; its target, and the problem's kind, do not matter.
///
/// ```
/// use acsa::{Problem, Search, Verdict};
///
/// let hilbert = Problem::hankel(4, (1..=9).map(|k| 1.0 / f64::from(k)).collect())?;
/// assert_eq!(acsa::check(&hilbert, &Search::default())?.verdict, Verdict::Definite);
/// # Ok::<(), acsa::Error>(())
/// ```
///
/// # Errors
/// As for [`solve`](crate::solve).
pub fn check(problem: &Problem, search: &Search) -> Result<Definiteness> {
    check_with(problem, search, &())
}

/// [`check`], which `observer` follows and may cancel.
///
/// # Errors
/// As for [`solve`](crate::solve), or that it was cancelled.
pub fn check_with(
    problem: &Problem,
    search: &Search,
    observer: &dyn Observer,
) -> Result<Definiteness> {
    let search = Search {
        target: Target::Min,
        prove: Prove::Never,
        ..search.clone()
    };
    // Any point may be a witness, whether or not its start converged.
    let lowest: Mutex<Option<(Start, Vec<f64>)>> = Mutex::new(None);
    let finished = |start: &Start, _: &Trace, x: &[f64]| {
        let mut lowest = lock(&lowest);
        let beats =
            |(other, _): &(Start, _)| crate::analysis::rank(Target::Min, start, other).is_lt();
        if start.value.is_finite() && lowest.as_ref().is_none_or(beats) {
            *lowest = Some((*start, x.to_vec()));
        }
    };
    let problem = problem.clone().with_kind(Kind::Z);
    if solve_with(&problem, &search, &Tap { observer, finished })?.interrupted {
        return Err(Error::cancelled());
    }
    let lowest = lock(&lowest).take();
    let candidates: Vec<&[f64]> = lowest.iter().map(|(_, x)| &x[..]).collect();
    search.on_threads(|| assess(&problem.tensor, &candidates, &progress(observer)))
}
