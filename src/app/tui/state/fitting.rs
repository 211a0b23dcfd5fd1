//! What keys do on the Modes tab, where that differs from the other tabs.

use super::app::App;
use super::selection::Selection;
use crate::app::report::studies;
use crate::app::settings::Parameter;
use crate::app::tui::keys::{Action, SweepSide};
use crate::app::tui::tab::{FitRange, Panel, Tab};
use crate::{Change, Choice, Mode, ModeShape, NoiseModel, Notice, Remedy};

impl App {
    /// Returns whether the action has a meaning of its own here, and has been carried out.
    pub fn act_on_fit(&mut self, action: Action) -> bool {
        if self.tab != Tab::Modes {
            return false;
        }
        (self.message, self.form.refusal) = (None, None);
        if let Some(selection) = self.selection.take() {
            return self.act_on_selection(selection, action);
        }
        match (action, self.form.selected.key) {
            (Action::Values(SweepSide::Across), _) => self.begin_selection(FitRange::Stretch, 0),
            (Action::Values(SweepSide::Down), _) => self.begin_selection(FitRange::Band, 0),
            (Action::Adjust(_), "from") => self.begin_selection(FitRange::Stretch, 0),
            (Action::Adjust(_), "to") => self.begin_selection(FitRange::Stretch, 1),
            (Action::Adjust(_), "band") => self.begin_selection(FitRange::Band, 0),
            (Action::Adjust(direction), "rank") => match self.next_rank(direction > 0) {
                Some(rank) => self.set_rank(rank),
                None => return false,
            },
            (Action::AutoMethod, _) => self.take_advice(),
            _ => return false,
        }
        true
    }

    /// Any key that does not concern the selection drops it.
    fn act_on_selection(&mut self, mut selection: Selection, action: Action) -> bool {
        match action {
            Action::Adjust(steps) | Action::Browse(steps) => selection.step(steps),
            Action::Move(_) | Action::Tab(_) => selection.active = 1 - selection.active,
            Action::Enter => {
                let changes = self.studies.fit.as_ref().map(|fit| selection.changes(fit));
                self.set_fields(&changes.unwrap_or_default());
                return true;
            }
            Action::Reset => {
                let keys: &[_] =
                    if selection.range == FitRange::Band { &["band"] } else { &["from", "to"] };
                self.set_fields(&Vec::from_iter(keys.iter().map(|&key| (key, String::new()))));
                return true;
            }
            Action::Stop => return true,
            _ => return self.act_on_fit(action),
        }
        self.selection = Some(selection);
        true
    }

    /// Shows the chart of `range`, with an edge at each end.
    pub fn begin_selection(&mut self, range: FitRange, active: usize) {
        self.selection =
            self.studies.fit.as_ref().and_then(|fit| Selection::new(range, fit, active));
        if self.selection.is_none() {
            return self
                .notify("there is no chart to choose on yet; type the value into its field");
        }
        // A selected mode would hide the data that the choice is about.
        self.studies.rows.remove(&Tab::Modes);
        // The charts alternate between time and frequency, and the last has neither.
        if !matches!(self.enlarged(), Some(Panel::FitChart(index @ ..3)) if index % 2 == range as usize)
        {
            self.zoom = None;
        }
        if range == FitRange::Band {
            self.other_graphs.remove(&Tab::Modes);
        }
    }

    /// Sets fields from their text, as one edit. Empty text clears a field.
    fn set_fields(&mut self, changes: &[(&str, String)]) {
        let mut settings = self.settings().clone();
        let mut set = |(key, text): &(&str, String)| {
            let field = Parameter::named(key);
            let value = if text.is_empty() { field.default() } else { field.parse(text)? };
            settings.set(field, value)
        };
        self.form.refusal = changes.iter().try_for_each(&mut set).err();
        if let (Some((key, _)), None) = (changes.first(), &self.form.refusal) {
            self.apply(settings);
            self.select(Parameter::named(key));
        }
    }

    /// A given rank means white noise by default, in which other modes would take the place of these.
    fn set_rank(&mut self, rank: usize) {
        let kind = self.studies.fit.as_ref().map(|fit| fit.modes.noise.kind);
        let mut changes = vec![("rank", rank.to_string())];
        if self.settings().modes.noise.is_none() && kind != Some(NoiseModel::White) {
            changes.push(("noise", NoiseModel::Auto.name().into()));
        }
        self.set_fields(&changes);
    }

    /// The rank with one whole mode more or fewer. The weakest mode is the first to go.
    fn next_rank(&self, up: bool) -> Option<usize> {
        let fit = &self.studies.fit.as_ref()?.modes;
        let present = self.settings().modes.rank.unwrap_or(fit.rank);
        // A real oscillation is two exponentials, unless it is at the Nyquist frequency.
        let size = |mode: &Mode| {
            1 + usize::from(
                !fit.complex && mode.frequency != 0.0 && mode.frequency * fit.dt < 0.5 - 1e-12,
            )
        };
        let mut ranks = vec![0];
        for mode in &fit.modes {
            ranks.push(ranks[ranks.len() - 1] + size(mode));
        }
        let is_single = fit.complex
            || self.settings().modes_options().shape == ModeShape::Exponential
            || studies::is_decay(fit) && fit.rank == fit.modes.len();
        let step = if is_single { 1 } else { 2 };
        match up {
            true => ranks.into_iter().find(|&rank| rank > present).or(present.checked_add(step)),
            false if present > fit.rank => Some(fit.rank.max(present.saturating_sub(step))),
            false => ranks.into_iter().rfind(|&rank| rank < present),
        }
    }

    /// The fit's notices and the warnings about its data, which stay on the screen. Warnings come first.
    pub fn fit_warnings(&self) -> Vec<&Notice> {
        let Some(fit) = &self.studies.fit else { return Vec::new() };
        let of_data = fit.record.notices.iter().filter(|notice| !notice.is_routine());
        let mut notices: Vec<_> = fit.modes.notices.iter().chain(of_data).collect();
        notices.sort_by_key(|notice| notice.is_routine());
        notices
    }

    /// The first remedy on the Modes tab that leaves nothing to choose, so that one key can take it.
    /// Ignoring a file's times can give a wrong answer, so that takes more than a key.
    pub fn advice(&self) -> Option<&Remedy> {
        let task = self
            .studies
            .task(Tab::Modes)
            .filter(|task| self.tab == Tab::Modes && !task.is_running())?;
        let of_error = task.error().into_iter().flat_map(|error| error.remedies());
        let of_notices = self.fit_warnings().into_iter().flat_map(|notice| &notice.remedies);
        of_error.chain(of_notices).find(|remedy| {
            matches!(remedy.change, Change::To(_) | Change::Omit)
                && (remedy.parameter, &remedy.change) != ("time", &Change::to("none"))
                && Parameter::find(remedy.parameter).is_some()
        })
    }

    fn take_advice(&mut self) {
        let Some(Remedy { parameter, change, .. }) = self.advice().cloned() else {
            return self.notify("there is no advice to take");
        };
        let text = if let Change::To(text) = change { text } else { String::new() };
        self.set_fields(&[(parameter, text)]);
    }
}
