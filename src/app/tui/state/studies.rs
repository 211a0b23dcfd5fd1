//! The comparison, the sweep and the spectrum. Each runs when its tab is first shown.

use std::collections::BTreeMap;

use super::plan::SweepPlan;
use crate::app::job::Job;
use crate::app::settings::Settings;
use crate::app::sweep::{Measure, Sweep};
use crate::app::tui::tab::Tab;
use crate::app::tui::work::runs::{self, JobRequest};
use crate::app::tui::work::{Report, Spawner, Task, TaskId};
use crate::{Contender, Contest, Definiteness, Result, Spectrum};

#[derive(Default)]
pub(in crate::app::tui) struct Studies {
    tasks: BTreeMap<Tab, Task>,
    /// What a study loaded, for its export.
    pub(super) jobs: BTreeMap<Tab, Job>,
    /// Where the user has put the cursor.
    rows: BTreeMap<Tab, usize>,
    pub lineup: Vec<Contender>,
    pub contests: Vec<Contest>,
    pub plan: SweepPlan,
    pub sweep: Option<Sweep>,
    pub spectrum: Option<Result<Spectrum>>,
    pub definiteness: Option<Definiteness>,
}

impl Studies {
    /// Cancels them all and forgets their results. The plan stays.
    pub(super) fn clear(&mut self) {
        *self = Self {
            plan: std::mem::take(&mut self.plan),
            ..Self::default()
        };
    }

    /// Like `clear`, but keeps a sweep if only the parameters that it varies have changed.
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
        let task = self
            .tasks
            .remove(&Tab::Sweep)
            .filter(|task| !task.control.is_cancelled());
        let (kept, row) = (
            self.sweep.take().filter(holds).zip(task),
            self.rows.remove(&Tab::Sweep),
        );
        self.clear();
        if let Some((sweep, task)) = kept {
            self.sweep = Some(Sweep {
                settings: settings.clone(),
                ..sweep
            });
            self.tasks.insert(Tab::Sweep, task);
            self.rows.extend(row.map(|row| (Tab::Sweep, row)));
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
            _ => spawner.spawn(|worker| runs::spectrum_and_definiteness(request, worker)),
        };
        self.tasks.insert(tab, task);
    }

    /// Applies a report of a study, and returns any other.
    pub(super) fn accept(&mut self, id: TaskId, report: Report) -> Option<Report> {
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
            (other, _) => task.accept(other),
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
        self.sweep
            .as_ref()
            .map(|sweep| (sweep, self.plan.measure(sweep)))
    }

    /// The row or cell under the cursor. In a tuning sweep it starts on the best point.
    pub fn row(&self, tab: Tab) -> usize {
        let tuning = self
            .charted()
            .filter(|(sweep, _)| tab == Tab::Sweep && sweep.tunes());
        let best = || tuning.and_then(|(sweep, measure)| sweep.best(measure));
        self.rows.get(&tab).copied().or_else(best).unwrap_or(0)
    }

    /// With `None`, the cursor goes back to where it began.
    pub fn select(&mut self, tab: Tab, row: Option<usize>) {
        let len = match (tab, &self.spectrum, &self.sweep) {
            (Tab::Spectrum, Some(Ok(spectrum)), _) => spectrum.by_eigenvalue().count(),
            (Tab::Sweep, _, Some(sweep)) if sweep.by.is_some() => sweep.size(),
            (Tab::Sweep, _, Some(sweep)) => sweep.points.len(),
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
        let row = row
            .saturating_add_signed(down)
            .min(sweep.size() / columns - 1);
        self.select(Tab::Sweep, Some(row * columns + column));
    }
}
