//! The files and the command line of the work that the present tab shows.

use std::path::{Path, PathBuf};

use super::app::App;
use crate::app::report::{Figure, export, text};
use crate::app::settings::{Group, PARAMETERS, Settings};
use crate::app::tui::tab::Tab;
use crate::app::tui::work::Report;
use crate::{Method, Result};

/// Writes to a new folder in the one that it is given.
type Writer = Box<dyn FnOnce(&Path) -> Result<PathBuf> + Send>;

impl App {
    pub(super) fn tab_command_line(&self) -> Result<String> {
        let mut settings = self.settings().clone();
        if self.tab != Tab::Modes {
            (settings.modes, settings.source.imag, settings.source.time) = Default::default();
        }
        Ok(match self.tab {
            Tab::Sweep => {
                let sweep = self.studies.plan.clone().sweep(&settings)?;
                sweep.command_line(self.studies.plan.measure(&sweep))
            }
            Tab::Compare => {
                settings.search.method = Method::Acsa;
                settings.command_line_for("compare", &[])
            }
            Tab::Spectrum => {
                let problem = without_search(settings);
                let [spectrum, check] =
                    ["spectrum", "check"].map(|name| problem.command_line_for(name, &[]));
                format!("{spectrum}\n{check}")
            }
            Tab::Modes => without_search(settings).command_line_for("modes", &[]),
            Tab::Step => settings.command_line_for("solve", &[("trace", "trace.csv".into())]),
            _ => settings.command_line(),
        })
    }

    /// Writes the work of the present tab, with `figures` as its picture.
    pub fn begin_export(&mut self, figures: Vec<Figure>) {
        let Some(write) = self.writer().filter(|_| self.export.is_none()) else {
            return self.notify(
                "there is nothing to export yet; wait for the work to end, or stop it with esc",
            );
        };
        let (parent, settings) = (self.folder.clone(), self.settings());
        let title = match self.shape() {
            Some(shape) if self.tab.shows_run() || self.tab == Tab::Compare => {
                text::title(settings, shape)
            }
            Some(shape) if self.tab == Tab::Spectrum => text::tensor(settings, shape),
            _ => settings.source.name(),
        };
        self.notify("exporting…");
        self.export = Some(self.spawner.spawn(move |worker| {
            let folder = write(&parent)?;
            // A map is no `Figure`. The export of its sweep draws it.
            if !figures.is_empty() {
                export::figure(&folder, &title, &figures)?;
            }
            worker.send(Report::Exported(folder));
            Ok(())
        }));
    }

    fn writer(&self) -> Option<Writer> {
        let (run, studies) = (&self.run, &self.studies);
        if self.tab.shows_run() {
            let (job, results) =
                (run.job.clone()?, run.results.clone().filter(|_| !run.is_going())?);
            let (point_type, traces) = (run.state.point_type, run.traces.clone());
            return Some(Box::new(move |parent| {
                export::run(parent, &job, &results.solution, point_type, &traces)
            }));
        }
        studies.task(self.tab).filter(|task| !task.is_running())?;
        let (job, line) = (studies.jobs.get(&self.tab).cloned(), self.tab_command_line().ok()?);
        Some(match self.tab {
            Tab::Sweep => {
                let (sweep, measure) =
                    studies.charted().map(|(sweep, measure)| (sweep.clone(), measure))?;
                Box::new(move |parent| export::sweep(parent, &sweep, measure))
            }
            Tab::Compare => {
                let (job, contests) = (job?, studies.contests.clone());
                Box::new(move |parent| export::comparison(parent, &job, &contests, &line))
            }
            Tab::Modes => {
                let fit = studies.finished_fit()?.clone();
                Box::new(move |parent| {
                    export::modes(parent, &fit.record, fit.read.as_ref(), &fit.modes, &line)
                })
            }
            _ => {
                let (job, answer) = (job?, studies.definiteness.clone());
                let spectrum = studies.spectrum.clone()?.ok();
                Box::new(move |parent| {
                    export::spectrum(parent, &job, spectrum.as_ref(), answer.as_ref(), &line)
                })
            }
        })
    }
}

fn without_search(mut settings: Settings) -> Settings {
    let is_random = settings.source.active_family() == Some(crate::app::settings::Family::Random);
    if is_random {
        settings.source.tensor_seed.get_or_insert(settings.search.seed);
    }
    for field in
        PARAMETERS.iter().filter(|field| field.group == Group::Search || field.key == "target")
    {
        settings.set(field, field.default()).expect("a default is allowed");
    }
    settings
}
