//! Several methods from identical starts: Table 1 of the paper, for any tensor.

use std::sync::Mutex;

use super::Search;
use super::{Observer, Solution, Tap, lock, solve_observed};
use crate::choice::Choice;
use crate::solver::{Method, Start, Trace};
use crate::tensor::{Problem, Tensor};
use crate::{Error, Result};

/// By default the dense form joins in only up to this many entries, where it takes seconds.
const QUICK_DENSE: usize = 1_000_000;

/// A method, with or without the Hankel structure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Contender {
    pub method: Method,
    pub dense: bool,
}

impl Contender {
    /// Every method, and ACSA-general where it differs from ACSA and is quick.
    pub fn lineup(problem: &Problem, search: &Search) -> Vec<Self> {
        let dense = search.dense;
        let mut lineup: Vec<_> = Method::ALL
            .iter()
            .map(|&method| Self { method, dense })
            .collect();
        let quick = problem
            .shape()
            .dense_len()
            .is_ok_and(|entries| entries <= QUICK_DENSE);
        if !dense && quick && matches!(problem.tensor, Tensor::Hankel(_)) {
            lineup.insert(
                1,
                Self {
                    method: Method::Acsa,
                    dense: true,
                },
            );
        }
        lineup
    }

    /// A method's name, with `-dense` after it or not.
    pub fn parse(text: &str) -> Result<Self> {
        let name = text.trim().trim_end_matches("-dense");
        let method = Method::ALL
            .iter()
            .find(|method| method.name() == name)
            .ok_or_else(|| {
                Error::input(format!(
                    "a method is one of {}, with -dense after it or not",
                    Method::NAMES.join(", ")
                ))
            })?;
        Ok(Self {
            method: *method,
            dense: name != text.trim(),
        })
    }
}

/// How one contender fared.
#[derive(Clone, Debug)]
pub(crate) struct Contest {
    pub label: String,
    /// The error is the method's refusal.
    pub outcome: Result<Solution>,
    /// The history of the first start, which is the same point for all.
    pub first_trace: Trace,
}

/// Runs the contenders one after another, so that each has the machine to itself.
pub(crate) fn compare(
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
            ..search.clone()
        };
        let first_trace = Mutex::new(Trace::default());
        let finished = |start: &Start, trace: &Trace, _: &[f64]| {
            if Some(start.index) == first {
                lock(&first_trace).clone_from(trace);
            }
        };
        let outcome = solve_observed(problem, &search, &Tap { observer, finished });
        let outcome = outcome.map(|solution| Solution {
            best: None,
            ..solution
        });
        arrived(Contest {
            label: search.method_label(),
            outcome,
            first_trace: lock(&first_trace).clone(),
        });
    }
}
