//! A verdict and its interval, as text and JSON.

use super::document;
use crate::app::job::DataRead;
use crate::app::report::number;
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
    number::interval(answer.lower_bound, answer.upper_bound)
}

pub(crate) fn definiteness_json(answer: &Definiteness, read: Option<&DataRead>) -> Value {
    let fields = [
        ("verdict", json!(answer.verdict)),
        ("lower_bound", json!(answer.lower_bound)),
        ("upper_bound", json!(answer.upper_bound)),
        ("evidence", json!(answer.evidence)),
    ];
    document(fields, read)
}
