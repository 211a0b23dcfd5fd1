//! Earlier runs, so that the effect of a change stays in sight.

use std::collections::{BTreeMap, VecDeque};
use std::sync::Arc;

use crate::app::settings::{Group, PARAMETERS, Parameter, Settings, Value};
use crate::{Summary, Trace};

const KEPT: usize = 30;
/// The parameters that say which data the tensor is made of.
pub(super) const DATA_KEYS: [&str; 5] = ["family", "formula", "vector", "tensor", "column"];

pub(in crate::app::tui) struct PastRun {
    /// What set this run apart from the one before it.
    pub change: String,
    pub summary: Summary,
}

#[derive(Default)]
pub(in crate::app::tui) struct History {
    /// The newest first.
    pub runs: VecDeque<PastRun>,
    last_settings: Option<Settings>,
    last_traces: BTreeMap<usize, Arc<Trace>>,
    /// Whether the present run is worth comparing with the last one.
    is_comparable: bool,
}

impl History {
    /// The last run, if it solved the same problem or one that is a single edit away.
    pub fn latest(&self) -> Option<&Summary> {
        self.runs.front().map(|run| &run.summary).filter(|_| self.is_comparable)
    }

    /// Takes note of the settings of the run that is about to begin.
    pub(super) fn begin(&mut self, settings: &Settings) {
        let changes = self.last_settings.as_ref().map(|last| problem_changes(last, settings));
        self.is_comparable = match changes.as_deref() {
            Some([]) => true,
            Some([key]) => !DATA_KEYS.contains(key),
            _ => false,
        };
    }

    /// A start's history in the last run, if it began at the same point as it does under `settings`.
    pub fn trace(&self, index: usize, settings: &Settings) -> Option<&Trace> {
        self.last_settings.as_ref().filter(|last| have_same_starts(last, settings))?;
        self.last_traces.get(&index).map(|trace| &**trace)
    }

    pub fn record(
        &mut self,
        settings: &Settings,
        summary: Summary,
        traces: BTreeMap<usize, Arc<Trace>>,
    ) {
        let last = self.last_settings.replace(settings.clone());
        self.last_traces = traces;
        self.runs.truncate(KEPT - 1);
        self.runs.push_front(PastRun {
            change: last.map_or(settings.source.name(), |last| change(&last, settings)),
            summary,
        });
    }
}

/// The keys of the problem's parameters that differ.
pub(in crate::app::tui) fn problem_changes(a: &Settings, b: &Settings) -> Vec<&'static str> {
    let problem = PARAMETERS.iter().filter(|field| field.group == Group::Problem);
    // A dimension that is left out may still be known.
    let differs = |field: &&Parameter| match (field.key, a.known_shape().zip(b.known_shape())) {
        ("dimension", Some((a, b))) => a.dimension != b.dimension,
        _ => a.get(field) != b.get(field),
    };
    problem.filter(differs).map(|field| field.key).collect()
}

/// Whether both settings give the same problem and the same starting points.
pub(super) fn have_same_starts(a: &Settings, b: &Settings) -> bool {
    let origin = |settings: &Settings| {
        let search = &settings.search;
        (search.target, search.seed, search.init, search.method == crate::Method::Auto)
    };
    a.has_same_problem(b) && a.initial == b.initial && origin(a) == origin(b)
}

fn change(old: &Settings, new: &Settings) -> String {
    let changed = PARAMETERS.iter().filter(|parameter| old.get(parameter) != new.get(parameter));
    let words = changed.map(|parameter| match new.get(parameter) {
        Value::Unset => format!("no {}", parameter.label),
        value => format!("{} {}", parameter.label, value.brief()),
    });
    words.reduce(|all, next| format!("{all}, {next}")).unwrap_or("rerun".into())
}
