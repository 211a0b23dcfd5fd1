//! What the Sweep tab varies and charts.

use crate::app::settings::{Parameter, Settings};
use crate::app::sweep::{Measure, SWEPT, Sweep, SweepAxis};
use crate::app::tui::keys::SweepSide;
use crate::{Choice, Result};

#[derive(Clone, Default)]
pub(in crate::app::tui) struct SweepPlan {
    /// The first axis. It is fixed once it has been shown, so that editing the search keeps it.
    across: Option<SweepAxis>,
    is_chosen: bool,
    down: Option<SweepAxis>,
    measure: Option<Measure>,
}

fn default_axis(parameter: &Parameter) -> SweepAxis {
    SweepAxis::parse(parameter.key, None).expect("the parameter is one of those swept")
}

/// The parameters that can be swept and have an effect under `settings`.
fn sweepable(settings: &Settings) -> Vec<&'static Parameter> {
    let all = SWEPT.iter().map(|(key, _)| Parameter::named(key));
    all.filter(|parameter| (parameter.used)(settings)).collect()
}

impl SweepPlan {
    pub fn is_map(&self) -> bool {
        self.down.is_some()
    }

    pub fn axis(&self, side: SweepSide, settings: &Settings) -> Option<SweepAxis> {
        // A data file allows only some dimensions, so n is not its default axis.
        let suits = |parameter: &&Parameter| {
            settings.source.vector.is_none() || parameter.key != "dimension"
        };
        let first = || {
            default_axis(
                sweepable(settings).into_iter().find(suits).unwrap_or(Parameter::named("eta")),
            )
        };
        match side {
            SweepSide::Across => Some(self.across.clone().unwrap_or_else(first)),
            SweepSide::Down => self.down.clone(),
        }
    }

    pub fn measure(&self, sweep: &Sweep) -> Measure {
        self.measure.unwrap_or(sweep.measures()[0])
    }

    pub(super) fn sweep(&mut self, settings: &Settings) -> Result<Sweep> {
        self.across = self.axis(SweepSide::Across, settings);
        Sweep::new(
            settings,
            self.across.clone().expect("there is always a first axis"),
            self.down.clone(),
        )
    }

    /// Lets a new tensor choose its default axis, unless the user chose one.
    pub(super) fn reset_default(&mut self) {
        self.across.take_if(|_| !self.is_chosen);
    }

    /// Whether `field` can be swept and is on neither axis.
    pub(super) fn can_add(&self, field: &Parameter, settings: &Settings) -> bool {
        let mut axes = [SweepSide::Across, SweepSide::Down]
            .into_iter()
            .filter_map(|side| self.axis(side, settings));
        sweepable(settings).iter().any(|other| other.key == field.key)
            && axes.all(|axis| axis.parameter.key != field.key)
    }

    /// Puts `field` on an axis, or else the next parameter. After the last parameter,
    /// the second axis is removed.
    pub(super) fn vary(
        &mut self,
        side: SweepSide,
        field: Option<&'static Parameter>,
        settings: &Settings,
    ) {
        let present = self.axis(side, settings).map(|axis| axis.parameter.key);
        let mut all = sweepable(settings);
        if side == SweepSide::Down {
            all.reverse();
        }
        let later =
            all.iter().position(|other| Some(other.key) == present).map_or(0, |place| place + 1);
        let around = if side == SweepSide::Across { &all[..] } else { &[] };
        let next =
            all[later..].iter().chain(around).copied().find(|other| self.can_add(other, settings));
        match (side, field.or(next)) {
            (SweepSide::Down, None) => self.down = None,
            (_, Some(parameter)) => self.set(side, default_axis(parameter), settings),
            (SweepSide::Across, None) => {}
        }
        self.measure = None;
    }

    pub(super) fn set(&mut self, side: SweepSide, axis: SweepAxis, settings: &Settings) {
        (self.across, self.is_chosen) = (self.axis(SweepSide::Across, settings), true);
        match side {
            SweepSide::Across => self.across = Some(axis),
            SweepSide::Down => self.down = Some(axis),
        }
    }

    /// η across and β down, with the values that the user gave either.
    pub(super) fn map_eta_and_beta(&mut self) {
        let axis = |key: &str| {
            let given = [&self.across, &self.down]
                .into_iter()
                .flatten()
                .find(|axis| axis.parameter.key == key);
            Some(given.cloned().unwrap_or_else(|| default_axis(Parameter::named(key))))
        };
        *self = Self { across: axis("eta"), is_chosen: true, down: axis("beta"), measure: None };
    }

    pub(super) fn drop_second_axis(&mut self) {
        (self.down, self.measure) = (None, None);
    }

    /// Cycles through the measures, beginning with those that suit the sweep.
    pub(super) fn next_measure(&mut self, sweep: &Sweep) {
        let suggested = sweep.measures();
        let rest = Measure::ALL.iter().filter(|measure| !suggested.contains(measure));
        let all: Vec<_> = suggested.iter().chain(rest).copied().collect();
        let place = all.iter().position(|&measure| measure == self.measure(sweep)).unwrap_or(0);
        self.measure = Some(all[(place + 1) % all.len()]);
    }
}
