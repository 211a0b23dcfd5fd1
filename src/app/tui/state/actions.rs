//! What each key or click does.

use super::app::{App, Demand, Leaving, News};
use crate::Choice;
use crate::app::report::export;
use crate::app::settings::{Parameter, Value};
use crate::app::sweep::Measure;
use crate::app::tui::keys::{Action, PAGE};
use crate::app::tui::tab::Tab;
use crate::app::tui::work::{Pace, Report};
use crate::{Method, Result};

impl App {
    pub fn act(&mut self, action: Action) {
        (self.news, self.form.refusal) = (None, None);
        let listing = self.tab == Tab::Starts;
        match action {
            Action::Move(rows) if listing => self.act(Action::Browse(rows)),
            Action::Adjust(pages) if listing => self.act(Action::Browse(pages * PAGE)),
            Action::Type | Action::Reset if listing => self.show_tab(Tab::Run),
            Action::Move(rows) => self.form.move_by(rows, self.document.settings()),
            Action::Adjust(way) => {
                self.edit_field(self.form.nudged(way > 0, self.settings(), self.shape()))
            }
            Action::Reset => self.edit_field(Ok(self.form.selected.default())),
            Action::Undo | Action::Redo => {
                let moved = if action == Action::Undo {
                    self.document.undo()
                } else {
                    self.document.redo()
                };
                if moved {
                    self.restart(false)
                } else {
                    self.inform("there is nothing more to undo or redo")
                }
            }
            Action::SwapMethod => {
                let other = if self.settings().search.method == Method::Lbfgs {
                    Method::Acsa
                } else {
                    Method::Lbfgs
                };
                self.form.refusal = self
                    .edit(Parameter::named("method"), Value::Word(other.name()))
                    .err();
            }
            Action::Tab(step) => self.show_tab(
                Tab::ALL[(self.tab as isize + step).rem_euclid(Tab::ALL.len() as isize) as usize],
            ),
            Action::Browse(rows) if self.tab.shows_run() => self.run.browse(rows, &mut self.crew),
            Action::Browse(rows) => self.studies.scroll_by(rows, self.tab),
            Action::Best => self.run.unpick(),
            Action::Pause => self.set_pace(if self.pace == Pace::Paused {
                Pace::Full
            } else {
                Pace::Paused
            }),
            Action::Slow => {
                self.set_pace(if self.pace == Pace::Slow {
                    Pace::Full
                } else {
                    Pace::Slow
                });
                self.replay_if_idle();
            }
            Action::Step => {
                if self.pace != Pace::Paused {
                    self.set_pace(Pace::Paused);
                }
                self.run.stepping().inspect(|task| task.control.step());
                self.replay_if_idle();
            }
            Action::Rerun => self.restart(true),
            Action::Stop => self.stop(),
            Action::Vary | Action::Values | Action::Measure if self.tab != Tab::Sweep => {
                self.show_tab(Tab::Sweep)
            }
            Action::Vary => self.studies.vary_next(self.document.settings()),
            Action::Measure => {
                self.studies.measure =
                    Measure::ALL[(self.studies.measure as usize + 1) % Measure::ALL.len()]
            }
            Action::Export => self.begin_export(),
            Action::CommandLine => {
                self.command_line = Some(self.settings().command_line());
            }
            // These only open a dialog or an editor.
            Action::Type
            | Action::Values
            | Action::Save
            | Action::Open
            | Action::Data
            | Action::Help => {}
            // Asked twice, it waits for nothing.
            Action::Quit | Action::Interrupt if self.leaving.is_some() => {
                self.demand = Some(Demand::Exit)
            }
            Action::Quit => self.leaving = Some(Leaving::Quit),
            Action::Interrupt => self.leaving = Some(Leaving::Interrupted),
            Action::Suspend => self.demand = Some(Demand::Suspend),
            Action::Redraw => self.demand = Some(Demand::Redraw),
        }
    }

    pub fn inform(&mut self, news: impl Into<String>) {
        self.news = Some(News::Info(news.into()));
    }

    pub fn show_tab(&mut self, tab: Tab) {
        (self.tab, self.studies.scroll) = (tab, 0);
    }

    pub fn edit_field(&mut self, value: Result<Value>) {
        self.form.refusal = value
            .and_then(|value| self.edit(self.form.selected, value))
            .err();
    }

    /// Stores a value, and reruns if that changes anything.
    pub fn edit(&mut self, parameter: &Parameter, value: Value) -> Result<()> {
        let mut settings = self.settings().clone();
        settings.set(parameter, value)?;
        if settings != *self.settings() {
            self.document.edit(settings);
            self.restart(false);
        }
        Ok(())
    }

    fn set_pace(&mut self, pace: Pace) {
        self.pace = pace;
        self.run.was_held |= pace != Pace::Full && self.run.course.is_stepping();
        self.run.course.task.control.set_pace(pace);
        self.run
            .stepping()
            .inspect(|task| task.control.set_pace(pace));
    }

    /// A small run ends in a millisecond, so watching it means running a start again.
    fn replay_if_idle(&mut self) {
        if let Some(shown) = self
            .run
            .shown()
            .filter(|_| self.pace != Pace::Full && self.run.stepping().is_none())
        {
            self.run.pick(shown.index, self.pace, &mut self.crew);
        }
    }

    fn stop(&mut self) {
        match self.studies.task(self.tab) {
            Some(study) => study.control.cancel(),
            None if self.run.stepping().is_some() => self.run.stop(),
            None => {}
        }
        self.set_pace(Pace::Full);
    }

    fn begin_export(&mut self) {
        let run = &self.run;
        let finished = run
            .job
            .clone()
            .zip(run.tally.clone())
            .filter(|_| !run.course.is_stepping());
        let Some((job, tally)) = finished.filter(|_| self.export.is_none()) else {
            return self.inform("export needs a finished run; esc stops one where it is");
        };
        let (parent, point_type, traces) = (
            self.folder.clone(),
            run.course.point_type,
            run.traces.clone(),
        );
        self.inform("exporting…");
        self.export = Some(self.crew.spawn(move |tether| {
            let folder = export(&parent, &job, &tally.solution, point_type, &traces)?;
            tether.send(Report::Exported(folder));
            Ok(())
        }));
    }
}
