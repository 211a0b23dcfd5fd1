//! A verdict and its interval, as text and JSON.

use super::FORMAT;
use crate::app::report::number::{self, BRIEF};
use crate::{Definiteness, Verdict};
use serde_json::{Value, json};

pub(crate) fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Definite => "positive definite",
        Verdict::Semidefinite => "positive semidefinite, to within the lower bound",
        Verdict::NotSemidefinite => "not positive semidefinite",
        _ => "undecided",
    }
}

/// The bounds, rounded outwards so that they still enclose.
pub(crate) fn interval(answer: &Definiteness) -> String {
    let outwards = |bound: f64, direction: f64| {
        number::significant(bound + direction * bound.abs() * 5e-7, BRIEF)
    };
    format!(
        "[{}, {}]",
        outwards(answer.lower_bound, -1.0),
        outwards(answer.upper_bound, 1.0)
    )
}

pub(crate) fn definiteness_json(answer: &Definiteness) -> Value {
    json!({
        "format": FORMAT,
        "verdict": answer.verdict,
        "lower_bound": answer.lower_bound,
        "upper_bound": answer.upper_bound,
        "evidence": answer.evidence,
    })
}
