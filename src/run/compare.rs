//! Several methods from identical starts: Table 1 of the paper, for any tensor.

use std::fmt;
use std::str::FromStr;
use std::sync::Mutex;

use super::observer::{Observer, Tap};
use super::search::{Prove, Search};
use super::solution::Solution;
use super::solve::solve_with;
use super::threads::lock;
use crate::choice::Choice;
use crate::solver::{Method, Start, Trace};
use crate::tensor::{Problem, Tensor};
use crate::{Error, Result};

/// The default lineup includes dense ACSA up to this many entries, where it takes seconds.
const QUICK_DENSE: usize = 1_000_000;

/// A method, with or without the Hankel structure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Contender {
    /// The local search.
    pub method: Method,
    /// Write the tensor out in full.
    pub dense: bool,
}

impl Contender {
    /// Every local search. For a small Hankel tensor, also dense ACSA, the paper's ACSA-general.
    pub fn lineup(problem: &Problem, search: &Search) -> Vec<Self> {
        let dense = search.dense;
        let mut lineup: Vec<_> = Method::ALL
            .iter()
            .filter(|&&method| method != Method::Auto)
            .map(|&method| Self { method, dense })
            .collect();
        let quick = problem.shape().dense_len().is_ok_and(|entries| entries <= QUICK_DENSE);
        if !dense && quick && matches!(problem.tensor, Tensor::Hankel(_)) {
            lineup.insert(1, Self { method: Method::Acsa, dense: true });
        }
        lineup
    }
}

/// The method's name, followed by `-dense` if it is dense.
impl fmt::Display for Contender {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}{}", self.method, if self.dense { "-dense" } else { "" })
    }
}

impl FromStr for Contender {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let name = text.trim().trim_end_matches("-dense");
        let method = Method::named(name).ok_or_else(|| {
            let names = Method::NAMES.join(", ");
            Error::input(format!("a method is one of {names}, optionally followed by -dense"))
        })?;
        Ok(Self { method, dense: name != text.trim() })
    }
}

/// The result of one method in a comparison.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Contest {
    /// The method.
    pub contender: Contender,
    /// Its solution, without an eigenvector, or the reason why it refused the problem.
    pub outcome: Result<Solution>,
    /// The history of the first start, which is the same point for all.
    pub first_trace: Trace,
}

/// Runs the contenders one after another, so that each has the machine to itself.
///
/// ```
/// use acsa::{Contender, Search};
///
/// let (problem, search) = (acsa::families::sine(4, 5)?, Search::default());
/// acsa::compare(&problem, &search, &Contender::lineup(&problem, &search), &(), |contest| {
///     let solution = contest.outcome.expect("each method takes a tensor this small");
///     println!("{}: {} iterations", contest.contender, solution.mean_iterations());
/// });
/// # Ok::<(), acsa::Error>(())
/// ```
pub fn compare(
    problem: &Problem,
    search: &Search,
    contenders: &[Contender],
    observer: &dyn Observer,
    mut arrived: impl FnMut(Contest),
) {
    let first = search.start_at(0);
    for &Contender { method, dense } in contenders.iter().take_while(|_| !observer.cancelled()) {
        let search = Search {
            method,
            dense,
            // Bounds would distort the times. Only `auto` needs them, to know when to stop.
            prove: if method == Method::Auto { search.prove } else { Prove::Never },
            ..search.clone()
        };
        let first_trace = Mutex::new(Trace::default());
        let finished = |start: &Start, trace: &Trace, _: &[f64]| {
            if Some(start.index) == first {
                lock(&first_trace).clone_from(trace);
            }
        };
        let outcome = solve_with(problem, &search, &Tap { observer, finished });
        let outcome = outcome.map(|solution| Solution { best: None, ..solution });
        arrived(Contest {
            contender: Contender { method, dense },
            outcome,
            first_trace: lock(&first_trace).clone(),
        });
    }
}
