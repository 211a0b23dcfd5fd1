//! The comparison, the sweep and the spectrum. Each runs when its tab is first shown.

use crate::Definiteness;
use crate::Result;
use crate::app::settings::{Parameter, Settings};
use crate::app::sweep::{Measure, SWEPT, Sweep, SweepAxis};
use crate::app::tui::tab::Tab;
use crate::app::tui::work::runs::{self, Order};
use crate::app::tui::work::{Crew, Report, Task, TaskId};
use crate::{Contest, Spectrum};

pub(in crate::app::tui) struct Studies {
    tasks: Vec<(Tab, Task)>,
    pub contests: Vec<Contest>,
    pub sweep: Option<Sweep>,
    pub spectrum: Option<Result<Spectrum>>,
    pub definiteness: Option<Definiteness>,
    /// The user's choice of a place in [`SWEPT`], and of values for it.
    varied: Option<usize>,
    values: Option<String>,
    pub measure: Measure,
    /// The first row shown of a long table.
    pub scroll: usize,
}

impl Default for Studies {
    fn default() -> Self {
        Self {
            tasks: Vec::new(),
            contests: Vec::new(),
            sweep: None,
            spectrum: None,
            definiteness: None,
            varied: None,
            values: None,
            measure: Measure::Eigenvalue,
            scroll: 0,
        }
    }
}

impl Studies {
    /// Cancels them all and forgets their results. The user's choices stay.
    pub fn clear(&mut self) {
        *self = Self {
            varied: self.varied,
            values: self.values.take(),
            measure: self.measure,
            ..Self::default()
        };
    }

    pub fn task(&self, tab: Tab) -> Option<&Task> {
        self.tasks
            .iter()
            .find(|(owner, _)| *owner == tab)
            .map(|(_, task)| task)
    }

    pub fn begin(&mut self, tab: Tab, order: Order, crew: &mut Crew) {
        let task = match tab {
            Tab::Compare => crew.spawn(|tether| runs::compare(order, tether)),
            Tab::Sweep => {
                let (key, values) = self.plan(&order.settings);
                let sweep = SweepAxis::parse(key, Some(&values))
                    .and_then(|axis| Sweep::new(&order.settings, axis, None));
                self.sweep = sweep.clone().ok();
                crew.spawn(move |tether| runs::sweep(&sweep?, tether))
            }
            _ => crew.spawn(|tether| runs::spectrum_and_definiteness(order, tether)),
        };
        self.tasks.push((tab, task));
    }

    /// Hands back a report that is for no study.
    pub fn accept(&mut self, id: TaskId, report: Report) -> Option<Report> {
        let Some((_, task)) = self.tasks.iter_mut().find(|(_, task)| task.id == id) else {
            return Some(report);
        };
        match report {
            Report::Contest(contest) => self.contests.push(*contest),
            Report::Sweep(news) => self.sweep.as_mut()?.accept(news),
            Report::Spectrum(spectrum) => (self.spectrum, task.progress) = (Some(spectrum), None),
            Report::Definiteness(answer) => self.definiteness = Some(answer),
            other => task.accept(other),
        }
        None
    }

    /// The user's choice where it has an effect, and otherwise the first parameter that has.
    fn swept(&self, settings: &Settings) -> usize {
        let applies = |&place: &usize| (Parameter::named(SWEPT[place].0).used)(settings);
        // Data allows only some dimensions, so it is not swept in n unasked.
        let suits = |place: &usize| {
            applies(place) && (settings.source.vector.is_none() || SWEPT[*place].0 != "dimension")
        };
        self.varied
            .filter(applies)
            .or((0..SWEPT.len()).find(suits))
            .unwrap_or(0)
    }

    /// The key of the parameter to sweep, and its values.
    pub fn plan(&self, settings: &Settings) -> (&'static str, String) {
        let place = self.swept(settings);
        let typed = self.values.clone().filter(|_| self.varied == Some(place));
        (
            SWEPT[place].0,
            typed.unwrap_or_else(|| SWEPT[place].1.into()),
        )
    }

    pub fn vary_next(&mut self, settings: &Settings) {
        let present = self.swept(settings);
        let mut later = (1..=SWEPT.len()).map(|step| (present + step) % SWEPT.len());
        self.varied = later.find(|&place| (Parameter::named(SWEPT[place].0).used)(settings));
        self.values = None;
        self.forget_sweep();
    }

    pub fn set_values(&mut self, values: &str, settings: &Settings) -> Result<()> {
        SweepAxis::parse(self.plan(settings).0, Some(values))?;
        (self.varied, self.values) = (Some(self.swept(settings)), Some(values.into()));
        self.forget_sweep();
        Ok(())
    }

    fn forget_sweep(&mut self) {
        self.tasks.retain(|(tab, _)| *tab != Tab::Sweep);
        (self.sweep, self.scroll) = (None, 0);
    }

    pub fn scroll_by(&mut self, rows: isize, tab: Tab) {
        let len = match (tab, &self.spectrum) {
            (Tab::Spectrum, Some(Ok(spectrum))) => spectrum.by_eigenvalue().count(),
            (Tab::Sweep, _) => self.sweep.as_ref().map_or(0, |sweep| sweep.points.len()),
            _ => 0,
        };
        self.scroll = self
            .scroll
            .saturating_add_signed(rows)
            .min(len.saturating_sub(1));
    }
}
