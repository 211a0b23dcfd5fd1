//! The headlines of earlier runs, so that the effect of a change stays in sight.

use std::collections::VecDeque;

use crate::app::report::number;
use crate::app::settings::{PARAMETERS, Settings, Value};
use crate::app::tui::work::Tally;

const KEPT: usize = 30;

pub(in crate::app::tui) struct Headline {
    /// What set this run apart from the one before it.
    pub change: String,
    pub eigenvalue: String,
    pub work: String,
}

#[derive(Default)]
pub(in crate::app::tui) struct History {
    /// The newest first.
    pub headlines: VecDeque<Headline>,
    last_settings: Option<Settings>,
}

impl History {
    pub fn latest(&self) -> Option<&Headline> {
        self.headlines.front()
    }

    pub fn record(&mut self, settings: &Settings, tally: &Tally) {
        let best = tally.solution.eigenvalues.first();
        let eigenvalue = best.map_or("no eigenvalue".into(), |best| {
            number::measured(best.eigenvalue, best.uncertainty, number::BRIEF)
        });
        let (hits, starts) = (
            best.map_or(0, |best| best.count),
            tally.solution.starts.len(),
        );
        let work = format!(
            "{hits} of {starts}, {:.1} iterations",
            tally.mean_iterations
        );
        let change = self
            .last_settings
            .replace(settings.clone())
            .map_or(settings.source.name(), |last| change(&last, settings));
        self.headlines.truncate(KEPT - 1);
        self.headlines.push_front(Headline {
            change,
            eigenvalue,
            work,
        });
    }
}

fn change(old: &Settings, new: &Settings) -> String {
    let changed = PARAMETERS
        .iter()
        .filter(|parameter| old.get(parameter) != new.get(parameter));
    let words = changed.map(|parameter| match new.get(parameter) {
        Value::Unset => format!("no {}", parameter.label),
        value => format!("{} {}", parameter.label, value.brief()),
    });
    words
        .reduce(|all, next| format!("{all}, {next}"))
        .unwrap_or("rerun".into())
}
