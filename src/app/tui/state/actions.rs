//! What each key or click does to the state.

use super::app::{App, Effect, ExitCause, Message};
use super::plan::SweepPlan;
use crate::app::settings::{Parameter, Settings, Value};
use crate::app::sweep::SweepAxis;
use crate::app::tui::keys::{Action, PAGE, SweepSide};
use crate::app::tui::tab::Tab;
use crate::app::tui::wording;
use crate::{Choice, Method, Result};

impl App {
    pub fn act(&mut self, action: Action) {
        (self.message, self.form.refusal) = (None, None);
        let (listing, mapping) = (self.tab == Tab::Starts, self.shows_map());
        match action {
            Action::Move(rows) if mapping => self.studies.move_on_map(0, rows),
            Action::Adjust(columns) if mapping => self.studies.move_on_map(columns, 0),
            Action::Move(rows) if listing => self.browse(rows),
            Action::Adjust(pages) if listing => self.browse(pages * PAGE),
            Action::Enter | Action::Reset if listing => self.show_tab(Tab::Run),
            Action::Enter if mapping => self.adopt(),
            Action::Adopt if self.tab == Tab::Sweep => self.adopt(),
            Action::Reset if mapping => {}
            Action::Move(rows) => self.form.move_by(rows, self.document.settings()),
            Action::Adjust(direction) => {
                let value = self.value(self.form.selected);
                self.edit_field(self.form.nudged(direction > 0, value, self.settings()))
            }
            Action::Reset => self.edit_field(Ok(self.form.selected.default())),
            Action::Undo | Action::Redo => self.undo(action == Action::Redo),
            Action::SwapMethod if self.settings().search.method == Method::Lbfgs => {
                self.set_method(Method::Acsa)
            }
            Action::SwapMethod => self.set_method(Method::Lbfgs),
            Action::AutoMethod if self.settings().search.method == Method::Auto => {
                self.set_method(Method::Acsa)
            }
            Action::AutoMethod => self.set_method(Method::Auto),
            Action::Tab(step) => {
                let place = (self.tab as isize + step).rem_euclid(Tab::ALL.len() as isize);
                self.show_tab(Tab::ALL[place as usize]);
            }
            Action::Browse(rows) => self.browse(rows),
            Action::Best if self.tab.shows_run() => self.focus.pick(None),
            Action::Best => {
                let best = self.studies.charted().and_then(|(sweep, measure)| sweep.best(measure));
                self.studies.select(self.tab, best.filter(|_| self.tab == Tab::Sweep));
            }
            Action::Pause => self.pause_or_resume(),
            Action::Step(steps) => self.step(steps),
            Action::Slow => self.toggle_slow_motion(),
            Action::Rerun => self.restart(true),
            Action::Stop => self.stop(),
            Action::Graphs if self.tab == Tab::Sweep => self.act(Action::Measure),
            Action::Graphs => {
                if !self.other_graphs.remove(&self.tab) {
                    self.other_graphs.insert(self.tab);
                }
            }
            Action::Enlarge => {
                let next = self.zoom.map_or(0, |place| place + 1);
                self.zoom = Some(next).filter(|&next| next < self.panels().len());
            }
            Action::Vary(side) => self.vary(side),
            Action::Values(_) | Action::Measure | Action::Adopt if self.tab != Tab::Sweep => {
                self.show_tab(Tab::Sweep)
            }
            Action::Values(SweepSide::Down) if !mapping => {
                self.notify("there is no second parameter yet; V adds one")
            }
            Action::Measure => {
                if let Some(sweep) = &self.studies.sweep {
                    self.studies.plan.next_measure(sweep);
                }
            }
            Action::TuningMap if mapping => self.close_map(),
            Action::TuningMap => {
                self.studies.replan(SweepPlan::map_eta_and_beta);
                let origin = self.tab;
                self.show_tab(Tab::Sweep);
                self.map_origin = origin;
            }
            Action::CommandLine => match self.tab_command_line() {
                Ok(line) => self.command_line = Some(line),
                Err(error) => self.message = Some(Message::Error(wording::error(&error))),
            },
            // A second request exits even while a file is being written.
            Action::Quit | Action::Interrupt if self.exiting.is_some() => {
                self.effect = Some(Effect::Exit)
            }
            Action::Quit => self.exiting = Some(ExitCause::Quit),
            Action::Interrupt => self.exiting = Some(ExitCause::Interrupted),
            Action::Suspend => self.effect = Some(Effect::Suspend),
            Action::Redraw => self.effect = Some(Effect::Redraw),
            // `update` handles these, since they need a dialog, an editor or the drawn screen.
            Action::Enter
            | Action::Adopt
            | Action::Values(_)
            | Action::Save
            | Action::Open
            | Action::Data
            | Action::Formula
            | Action::Export
            | Action::Explain
            | Action::Help => {}
        }
    }

    pub fn show_tab(&mut self, tab: Tab) {
        (self.tab, self.zoom, self.map_origin) = (tab, None, Tab::Sweep);
        self.selection = None;
        self.form.show_modes(tab == Tab::Modes, self.document.settings());
        if !tab.shows_run() {
            self.focus.set_slow(None);
        }
    }

    fn close_map(&mut self) {
        self.studies.replan(SweepPlan::drop_second_axis);
        self.show_tab(self.map_origin);
    }

    /// Selects `field`, if the present tab lists it.
    pub fn select(&mut self, field: &'static Parameter) {
        self.form.selected = field;
        self.form.move_by(0, self.document.settings());
    }

    pub fn edit_field(&mut self, value: Result<Value>) {
        self.form.refusal = value.and_then(|value| self.edit(self.form.selected, value)).err();
    }

    /// Stores a value, and reruns if that changes anything.
    pub fn edit(&mut self, parameter: &Parameter, value: Value) -> Result<()> {
        let mut settings = self.settings().clone();
        settings.set(parameter, value)?;
        self.apply(settings);
        Ok(())
    }

    pub fn apply(&mut self, settings: Settings) {
        if settings != *self.settings() {
            self.document.edit(settings);
            self.restart(false);
        }
    }

    /// Applies settings that have new data, and moves to the tab that suits it.
    pub fn load(&mut self, settings: Settings) {
        if settings != *self.settings() {
            self.document.edit(settings);
        }
        self.open_data();
        self.restart(true);
    }

    fn undo(&mut self, redo: bool) {
        let moved = if redo { self.document.redo() } else { self.document.undo() };
        if moved {
            self.restart(false)
        } else {
            self.notify("there is nothing more to undo or redo")
        }
    }

    /// If the new method does not use the selected field, the selection moves to `method`.
    fn set_method(&mut self, method: Method) {
        let (field, was_used) =
            (Parameter::named("method"), (self.form.selected.used)(self.settings()));
        self.form.refusal = self.edit(field, Value::Word(method.name())).err();
        if was_used && !(self.form.selected.used)(self.settings()) {
            self.select(field);
        }
    }

    fn browse(&mut self, rows: isize) {
        if self.tab.shows_run() {
            self.focus.browse(rows, &self.run);
        } else if self.tab == Tab::Modes {
            // Above the first mode, none is selected.
            let row = (self.studies.selected_mode()).map_or(-1, |row| row as isize);
            self.studies.select(self.tab, row.saturating_add(rows).try_into().ok());
        } else {
            let row = self.studies.row(self.tab).saturating_add_signed(rows);
            self.studies.select(self.tab, Some(row));
        }
    }

    /// Moves the cursor. A new cursor begins at the latest iteration, or at k = 0 when it moves
    /// forwards through a start that has ended.
    fn step(&mut self, steps: isize) {
        if !self.tab.shows_run() {
            self.show_tab(Tab::Step);
        }
        let Some(shown) = self.shown() else { return };
        let latest = shown.snapshots().last().map_or(0, |last| last.iteration);
        let k = match self.focus.cursor.or((self.tab == Tab::Step).then_some(0)) {
            Some(k) => k.saturating_add_signed(steps),
            None if steps > 0 && shown.ending.is_some() => 0,
            None => latest,
        };
        self.focus.set_slow(None);
        self.focus.retry();
        self.focus.go_to(k, &self.run);
        if self.tab != Tab::Step {
            self.run.pause(true);
        }
    }

    fn toggle_slow_motion(&mut self) {
        self.run.pause(false);
        if self.focus.is_slow() {
            self.focus.set_slow(None);
            self.focus.cursor.take_if(|_| self.tab != Tab::Step);
            return;
        }
        if !self.tab.shows_run() {
            self.show_tab(Tab::Step);
        }
        let Some(shown) = self.shown() else { return };
        let unfinished =
            self.focus.cursor.filter(|&k| shown.ending.is_none_or(|start| k < start.iterations));
        self.focus.retry();
        self.focus.go_to(unfinished.unwrap_or(0), &self.run);
        self.focus.set_slow(Some(&mut self.spawner));
    }

    fn pause_or_resume(&mut self) {
        if self.focus.is_slow() {
            self.focus.set_slow(None);
        } else if self.run.is_paused() || self.is_stepping() {
            // If the run is still going, the charts follow it again.
            if self.tab != Tab::Step && self.focus.cursor.take().is_some() && self.run.is_going() {
                self.focus.pick(None);
            }
            self.run.pause(false);
        } else if self.run.is_going() {
            self.run.pause(true);
        } else {
            self.notify(
                "the run has ended; n goes through the iterations of a start, and w plays them",
            );
        }
    }

    fn stop(&mut self) {
        let study = self.studies.task(self.tab).filter(|task| task.is_running());
        match study {
            _ if self.zoom.is_some() => self.zoom = None,
            Some(study) if !study.control.is_cancelled() => study.control.cancel(),
            _ if self.shows_map() && (study.is_some() || !self.run.is_going()) => self.close_map(),
            Some(_) => {}
            None => {
                self.run.state.task.control.cancel();
                self.focus.stop();
                self.focus.cursor.take_if(|_| self.tab != Tab::Step);
            }
        }
    }

    /// Sweeps the selected field if possible. Otherwise, on the Sweep tab, it sweeps the next parameter.
    fn vary(&mut self, side: SweepSide) {
        let (settings, selected) = (self.document.settings(), self.form.selected);
        let is_fresh = self.form.swept != Some(selected.key) || self.tab != Tab::Sweep;
        let field = Some(selected).filter(|field| {
            is_fresh && self.edits_fields() && self.studies.plan.can_add(field, settings)
        });
        if field.is_some() || self.tab == Tab::Sweep || side == SweepSide::Down {
            self.studies.replan(|plan| plan.vary(side, field, settings));
        }
        self.form.swept = Some(selected.key);
        self.show_tab(Tab::Sweep);
    }

    pub fn set_sweep_values(&mut self, side: SweepSide, axis: SweepAxis) {
        self.studies.replan(|plan| plan.set(side, axis, self.document.settings()));
    }

    /// Gives the fields the values of the sweep's point under the cursor.
    fn adopt(&mut self) {
        let (Some(sweep), index) = (&self.studies.sweep, self.studies.row(Tab::Sweep)) else {
            return;
        };
        match sweep.settings_at(index) {
            Ok(settings) => {
                let word = |axis: &SweepAxis| {
                    format!("{} = {}", axis.parameter.label, settings.get(axis.parameter).brief())
                };
                let values: Vec<_> = sweep.axes().map(word).collect();
                self.apply(settings);
                self.notify(format!("adopted {}; u undoes it", values.join(" and ")));
            }
            Err(refusal) => self.form.refusal = Some(refusal),
        }
    }
}
