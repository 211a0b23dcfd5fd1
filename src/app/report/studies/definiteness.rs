//! A verdict and its interval, as text and JSON.

use serde::Serialize;
use serde_json::json;

use super::document;
use crate::app::job::{DataRead, Job};
use crate::app::report::{number, text};
use crate::{Definiteness, Verdict};

pub(crate) fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Definite => "positive definite",
        Verdict::Semidefinite => "positive semidefinite, to within the lower bound",
        Verdict::NotSemidefinite => "not positive semidefinite",
        _ => "undecided",
    }
}

/// The bounds, rounded outwards so that they remain bounds.
pub(crate) fn interval(answer: &Definiteness) -> String {
    number::interval(answer.lower_bound, answer.upper_bound)
}

/// The whole report of `acsa check`.
pub(crate) fn definiteness_text(answer: &Definiteness, job: &Job) -> String {
    let title = format!("Definiteness of {}", text::tensor(&job.settings, job.problem.shape()));
    let lines = [
        ("verdict", verdict(answer.verdict).into()),
        ("interval", interval(answer) + " holds the smallest Z-eigenvalue"),
        ("evidence", answer.evidence.clone()),
    ];
    text::heading(&title, job.read.as_ref()) + &text::labelled(lines)
}

pub(crate) fn definiteness_json(answer: &Definiteness, read: Option<&DataRead>) -> impl Serialize {
    let fields = json!({
        "verdict": answer.verdict,
        "lower_bound": answer.lower_bound,
        "upper_bound": answer.upper_bound,
        "evidence": answer.evidence,
        "within_input_precision": answer.within_input_precision,
    });
    document(fields, read)
}
