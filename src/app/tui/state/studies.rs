//! The comparison, the sweep, the spectrum and the fit of modes. Each runs when its tab is first shown.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::plan::SweepPlan;
use crate::app::job::Job;
use crate::app::report::Figure;
use crate::app::settings::{Family, Settings};
use crate::app::sweep::{Measure, Sweep};
use crate::app::tui::tab::Tab;
use crate::app::tui::work::runs::{self, JobRequest};
use crate::app::tui::work::{FittedRecord, fit};
use crate::app::tui::work::{Report, Spawner, Task, TaskId};
use crate::{Contender, Contest, Definiteness, Result, Spectrum};

#[derive(Default)]
pub(in crate::app::tui) struct Studies {
    tasks: BTreeMap<Tab, Task>,
    /// What a study loaded, for its export.
    pub(super) jobs: BTreeMap<Tab, Job>,
    /// Where the user has put the cursor.
    pub(super) rows: BTreeMap<Tab, usize>,
    pub lineup: Vec<Contender>,
    pub contests: Vec<Contest>,
    pub plan: SweepPlan,
    pub sweep: Option<Sweep>,
    pub spectrum: Option<Result<Spectrum>>,
    pub definiteness: Option<Definiteness>,
    /// It stays on screen while the same series is fitted again.
    pub fit: Option<Arc<FittedRecord>>,
    /// The settings of the latest fit to be started.
    fit_settings: Settings,
    /// The selected row of the modes, the task that plots it, and its figure.
    row_figure: Option<(usize, Task, Option<Figure>)>,
}

impl Studies {
    /// Cancels them all and forgets their results. The plan stays.
    pub(super) fn clear(&mut self) {
        *self = Self { plan: std::mem::take(&mut self.plan), ..Self::default() };
    }

    /// Like `clear`, but keeps a sweep if only the parameters that it varies have changed, and
    /// keeps the fit if the series has not.
    pub(super) fn revise(&mut self, settings: &Settings) {
        let first_point = |sweep: &Sweep, settings: &Settings| {
            let mut settings = settings.clone();
            sweep
                .axes()
                .try_for_each(|axis| axis.apply(axis.values[0], &mut settings))
                .map(|()| settings)
                .ok()
        };
        let holds =
            |sweep: &Sweep| first_point(sweep, settings) == first_point(sweep, &sweep.settings);
        let mut old = std::mem::take(self);
        self.plan = std::mem::take(&mut old.plan);
        let mut keep = |tab| {
            let task = old.tasks.remove(&tab).filter(|task| !task.control.is_cancelled())?;
            self.tasks.insert(tab, task);
            self.rows.extend(old.rows.remove_entry(&tab));
            Some(())
        };
        if let Some(sweep) = old.sweep.filter(holds).filter(|_| keep(Tab::Sweep).is_some()) {
            let settings = settings.clone();
            self.sweep = Some(Sweep { settings, ..sweep });
        }
        let (fitted, source) = (&old.fit_settings, &settings.source);
        let is_reseeded = source.active_family() == Some(Family::Random)
            && fitted.search.seed != settings.search.seed;
        if fitted.has_same_problem(settings) && !is_reseeded {
            if fitted.modes == settings.modes {
                keep(Tab::Modes);
            }
            (self.fit, self.fit_settings) = (old.fit, old.fit_settings);
        }
    }

    /// The fit of the present settings, once it has arrived.
    pub fn finished_fit(&self) -> Option<&Arc<FittedRecord>> {
        let has_succeeded = matches!(self.task(Tab::Modes)?.outcome, Some(Ok(())));
        self.fit.as_ref().filter(|_| has_succeeded)
    }

    /// The row of the modes that the user has selected.
    pub fn selected_mode(&self) -> Option<usize> {
        self.rows.get(&Tab::Modes).copied()
    }

    pub fn row_figure(&self) -> Option<&Figure> {
        self.row_figure.as_ref()?.2.as_ref()
    }

    pub(super) fn plot_selected_mode(&mut self, spawner: &mut Spawner) {
        let selected = self.selected_mode();
        if selected != self.row_figure.as_ref().map(|row| row.0) {
            self.row_figure = selected.zip(self.fit.clone()).map(|(index, fit)| {
                (index, spawner.spawn(move |worker| fit.plot_row(index, worker)), None)
            });
        }
    }

    pub fn task(&self, tab: Tab) -> Option<&Task> {
        self.tasks.get(&tab)
    }

    pub(super) fn begin(&mut self, tab: Tab, request: JobRequest, spawner: &mut Spawner) {
        let task = match tab {
            Tab::Compare => spawner.spawn(|worker| runs::compare(request, worker)),
            Tab::Sweep => {
                let sweep = self.plan.sweep(&request.settings);
                self.sweep = sweep.clone().ok();
                spawner.spawn(move |worker| runs::sweep(&sweep?, worker))
            }
            Tab::Modes => {
                self.fit_settings = request.settings.clone();
                spawner.spawn(move |worker| fit::fit(&request.settings, worker))
            }
            _ => spawner.spawn(|worker| runs::spectrum_and_definiteness(request, worker)),
        };
        self.tasks.insert(tab, task);
    }

    /// Applies a report of a study, and returns any other.
    pub(super) fn accept(&mut self, id: TaskId, report: Report) -> Option<Report> {
        if let Some((_, _, slot)) = self.row_figure.as_mut().filter(|row| row.1.id == id) {
            if let Report::RowFigure(figure) = report {
                *slot = Some(figure);
            }
            return None;
        }
        let Some((&tab, task)) = self.tasks.iter_mut().find(|(_, task)| task.id == id) else {
            return Some(report);
        };
        match (report, &mut self.sweep) {
            (Report::Loaded(job), _) => drop(self.jobs.insert(tab, *job)),
            (Report::Lineup(lineup), _) => self.lineup = lineup,
            (Report::Contest(contest), _) => {
                self.contests.push(*contest);
                task.progress = None;
            }
            (Report::Sweep(update), Some(sweep)) => sweep.accept(update),
            (Report::Spectrum(spectrum), _) => {
                (self.spectrum, task.progress) = (Some(spectrum), None)
            }
            (Report::Definiteness(answer), _) => self.definiteness = Some(answer),
            (Report::Fit(fit), _) => {
                (self.fit, self.row_figure) = (Some(fit), None);
                self.rows.remove(&Tab::Modes);
            }
            (other, _) => {
                task.accept(other);
                // An earlier fit would be mistaken for that of the present settings.
                self.fit.take_if(|_| tab == Tab::Modes && matches!(task.outcome, Some(Err(_))));
            }
        }
        None
    }

    /// Changes the plan, and drops the sweep of the old one.
    pub(super) fn replan(&mut self, change: impl FnOnce(&mut SweepPlan)) {
        change(&mut self.plan);
        self.tasks.remove(&Tab::Sweep);
        self.rows.remove(&Tab::Sweep);
        self.sweep = None;
    }

    /// The sweep, and the measure that is charted.
    pub fn charted(&self) -> Option<(&Sweep, Measure)> {
        self.sweep.as_ref().map(|sweep| (sweep, self.plan.measure(sweep)))
    }

    /// The row or cell under the cursor. In a tuning sweep it starts on the best point.
    pub fn row(&self, tab: Tab) -> usize {
        let tuning = self.charted().filter(|(sweep, _)| tab == Tab::Sweep && sweep.tunes());
        let best = || tuning.and_then(|(sweep, measure)| sweep.best(measure));
        self.rows.get(&tab).copied().or_else(best).unwrap_or(0)
    }

    /// With `None`, the cursor goes back to where it began.
    pub fn select(&mut self, tab: Tab, row: Option<usize>) {
        let len = match (tab, &self.spectrum, &self.sweep) {
            (Tab::Spectrum, Some(Ok(spectrum)), _) => spectrum.by_eigenvalue().count(),
            (Tab::Sweep, _, Some(sweep)) if sweep.by.is_some() => sweep.size(),
            (Tab::Sweep, _, Some(sweep)) => sweep.points.len(),
            (Tab::Modes, ..) => self.fit.as_ref().map_or(0, |fit| fit.rows.len()),
            _ => 0,
        };
        match row.filter(|_| len > 0) {
            Some(row) => self.rows.insert(tab, row.min(len - 1)),
            None => self.rows.remove(&tab),
        };
    }

    /// Moves the map's cursor, as far as its edge.
    pub(super) fn move_on_map(&mut self, across: isize, down: isize) {
        let Some(sweep) = &self.sweep else { return };
        let ([column, row], columns) = (sweep.place(self.row(Tab::Sweep)), sweep.vary.values.len());
        let column = column.saturating_add_signed(across).min(columns - 1);
        let row = row.saturating_add_signed(down).min(sweep.size() / columns - 1);
        self.select(Tab::Sweep, Some(row * columns + column));
    }
}
