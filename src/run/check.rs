//! Whether a tensor is positive semidefinite.

use super::observer::Observer;
use super::search::{Prove, Search};
use super::solve::solve_keeping_unconverged;
use crate::analysis::{Definiteness, assess};
use crate::solver::Target;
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
    let search = Search { target: Target::Min, prove: Prove::Never, ..search.clone() };
    let problem = problem.clone().with_kind(Kind::Z);
    let (solution, best_unconverged) = solve_keeping_unconverged(&problem, &search, observer)?;
    if solution.interrupted {
        return Err(Error::cancelled());
    }
    // Any point may be a witness, whether or not its start converged.
    let lowest = best_unconverged.or(solution.best.map(|best| best.eigenvector));
    let candidates = Vec::from_iter(lowest.as_deref());
    search.on_threads(|| assess(&problem.tensor, &candidates, &observer))
}
