//! How events change the state.

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::dialog::{Dialog, Editor, Stroke, Verdict};
use super::event::Event;
use super::keys::{self, Action, PAGE};
use super::state::{App, Form, Leaving, Notice, Request, Tab, Target};
use super::work::{Pace, Report, TaskId};
use crate::choice::Choice;
use crate::files::printable;
use crate::report::{Measure, export};
use crate::settings::{Domain, Parameter, Value};
use crate::{ErrorKind, Method, Result};

impl App {
    /// Says whether the screen may have changed.
    pub fn update(&mut self, event: Event) -> bool {
        let mut changed = !matches!(event, Event::Input(_));
        match event {
            Event::Input(input) => changed = self.queue(input),
            Event::Work(id, report) => self.on_report(id, report),
            Event::Terminate => self.act(Action::Interrupt),
            Event::Stop => self.request = Some(Request::Stop),
            Event::Continue => self.request = Some(Request::Redraw),
        }
        while !self.dialog.as_ref().is_some_and(Dialog::is_waiting)
            && let Some(input) = self.typed_ahead.pop_front()
        {
            changed |= self.on_input(input);
        }
        self.begin_what_is_shown();
        // A file that is being written is worth the wait.
        let writing = self.export.is_some() || self.dialog.as_ref().is_some_and(Dialog::is_writing);
        if self.leaving.is_some() && !writing {
            self.request = Some(Request::Exit);
        }
        changed
    }

    /// Input waits its turn while a dialog waits for the disk. The ways out do not.
    fn queue(&mut self, input: Input) -> bool {
        let can_be_left = self
            .dialog
            .as_ref()
            .is_some_and(|dialog| dialog.is_waiting() && !dialog.is_writing());
        match input.as_key_press_event().and_then(keys::action) {
            Some(action @ (Action::Interrupt | Action::Suspend | Action::Redraw)) => {
                self.act(action)
            }
            Some(Action::Stop) if can_be_left => {
                (self.dialog, self.typed_ahead) = (None, Default::default())
            }
            _ if input.is_resize() => {}
            _ => {
                self.typed_ahead.push_back(input);
                return false;
            }
        }
        true
    }

    /// Says whether the input meant anything.
    fn on_input(&mut self, input: Input) -> bool {
        match input {
            Input::Key(key) if key.kind != KeyEventKind::Release => self.on_key(key),
            Input::Paste(text) => self.on_stroke(Stroke::Paste(text)),
            Input::Mouse(mouse) => return self.on_mouse(mouse),
            _ => return false,
        }
        true
    }

    fn on_key(&mut self, key: KeyEvent) {
        let starts_a_number = matches!(key.code, KeyCode::Char('0'..='9' | '-'))
            && matches!(
                self.form.selected.domain,
                Domain::Real(..) | Domain::Count(..)
            )
            && self.tab != Tab::Starts;
        if self.dialog.is_some() || self.form.editor.is_some() || starts_a_number {
            self.on_stroke(Stroke::Key(key));
        } else if let Some(action) = keys::action(key) {
            self.act(action);
        }
    }

    /// Text for a dialog, or for the selected field.
    fn on_stroke(&mut self, stroke: Stroke) {
        (self.notice, self.form.refusal) = (None, None);
        if self.dialog.is_none() && self.form.editor.is_none() {
            self.act(Action::Type);
        }
        if let Some(mut dialog) = self.dialog.take() {
            let verdict = dialog.on_stroke(stroke, self);
            return self.settle(dialog, verdict);
        }
        let Some(editor) = &mut self.form.editor else {
            return;
        };
        match stroke.code() {
            Some(KeyCode::Esc) => self.form.editor = None,
            Some(KeyCode::Enter) if editor.is_untouched() => self.form.editor = None,
            Some(KeyCode::Enter) => {
                let typed = self.form.selected.parse(editor.text());
                self.edit_field(typed);
                self.form.editor.take_if(|_| self.form.refusal.is_none());
            }
            _ => editor.take(&stroke),
        }
    }

    fn settle(&mut self, dialog: Dialog, verdict: Verdict) {
        self.dialog = matches!(verdict, Verdict::Stay).then_some(dialog);
    }

    /// Says whether the event meant anything.
    fn on_mouse(&mut self, mouse: MouseEvent) -> bool {
        let wheel = match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => None,
            MouseEventKind::ScrollUp => Some(-1),
            MouseEventKind::ScrollDown => Some(1),
            _ => return false,
        };
        let position = Position::new(mouse.column, mouse.row);
        let target = self
            .targets
            .iter()
            .rfind(|(area, _)| area.contains(position))
            .map(|&(_, target)| target);
        if self.dialog.is_some() {
            match (wheel, target) {
                (Some(rows), _) => self.on_stroke(Stroke::Key(
                    if rows < 0 { KeyCode::Up } else { KeyCode::Down }.into(),
                )),
                (None, Some(Target::Row(row))) => self.on_stroke(Stroke::Click(Some(row))),
                (None, _) => self.on_stroke(Stroke::Click(None)),
            }
            return true;
        }
        (self.notice, self.form.refusal, self.form.editor) = (None, None, None);
        match (wheel, target) {
            (None, Some(Target::Field(field))) if field.key == self.form.selected.key => {
                self.act(Action::Type)
            }
            (_, Some(Target::Field(field))) => {
                self.form.selected = field;
                wheel
                    .into_iter()
                    .for_each(|rows| self.act(Action::Adjust(-rows)));
            }
            (Some(rows), _) => self.act(Action::Browse(rows)),
            (None, Some(Target::Tab(tab))) => self.show_tab(tab),
            (None, Some(Target::Start(index))) => self.run.pick(index, Pace::Full, &mut self.crew),
            (None, Some(Target::Action(action))) => self.act(action),
            (None, _) => {}
        }
        true
    }

    fn on_report(&mut self, id: TaskId, report: Report) {
        let was_replaying = self.run.is_replaying();
        // Bad input is shown beside its field. This is for everything else.
        let fault = match &report {
            Report::Ended(Err(error)) if error.kind() == ErrorKind::Failed => {
                Some(Notice::Fault(error.to_string()))
            }
            _ => None,
        };
        let Some(report) = self
            .run
            .accept(id, report)
            .and_then(|report| self.studies.accept(id, report))
        else {
            self.notice = fault.or(self.notice.take());
            if was_replaying && !self.run.is_replaying() && !self.run.course.is_stepping() {
                self.pace = Pace::Full;
            }
            return;
        };
        if self.export.as_ref().is_some_and(|task| task.id == id) {
            self.notice = Some(match report {
                Report::Exported(folder) => {
                    Notice::Info(printable(&format!("exported to {}", folder.display())))
                }
                Report::Ended(Err(error)) => Notice::Fault(error.to_string()),
                _ => return,
            });
            self.export = None;
        } else if let Some(mut dialog) = self.dialog.take() {
            let verdict = dialog.on_report(id, report, self);
            self.settle(dialog, verdict);
        }
    }

    /// A study waits for the run, so that each has the machine to itself and its times are fair.
    fn begin_what_is_shown(&mut self) {
        let run_is_busy = self.run.course.is_stepping() && self.pace == Pace::Full;
        if !self.tab.shows_run() && self.studies.task(self.tab).is_none() && !run_is_busy {
            let order = self.order();
            self.studies.begin(self.tab, order, &mut self.crew);
        }
        // With no best start, nothing has examined the one that is shown.
        let unexamined = self
            .run
            .shown()
            .filter(|shown| shown.course.is_none() && shown.ending.is_some());
        if let Some(shown) =
            unexamined.filter(|_| self.tab == Tab::Vector && !self.run.course.is_stepping())
        {
            self.run.pick(shown.index, Pace::Full, &mut self.crew);
        }
    }

    fn act(&mut self, action: Action) {
        (self.notice, self.form.refusal) = (None, None);
        let listing = self.tab == Tab::Starts;
        match action {
            Action::Move(rows) if listing => self.act(Action::Browse(rows)),
            Action::Adjust(pages) if listing => self.act(Action::Browse(pages * PAGE)),
            Action::Type | Action::Reset if listing => self.show_tab(Tab::Run),
            Action::Move(rows) => self.form.move_by(rows, self.document.settings()),
            Action::Adjust(way) => {
                self.edit_field(self.form.nudged(way > 0, self.settings(), self.shape()))
            }
            Action::Type => self.begin_typing(),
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
            Action::Values => self.dialog = Some(Dialog::values(self)),
            Action::Measure => {
                self.studies.measure =
                    Measure::ALL[(self.studies.measure.index() + 1) % Measure::ALL.len()]
            }
            Action::Save => self.dialog = Some(Dialog::save(self)),
            Action::Open => self.dialog = Some(Dialog::open(self)),
            Action::Data => self.dialog = Some(Dialog::file(Parameter::named("vector"), self)),
            Action::Export => self.begin_export(),
            Action::CommandLine => {
                self.command_line = Some(self.settings().command_line());
                self.dialog = Some(Dialog::CommandLine);
            }
            Action::Help => self.dialog = Some(Dialog::Help),
            // Asked twice, it waits for nothing.
            Action::Quit | Action::Interrupt if self.leaving.is_some() => {
                self.request = Some(Request::Exit)
            }
            Action::Quit => self.leaving = Some(Leaving::Quit),
            Action::Interrupt => self.leaving = Some(Leaving::Interrupted),
            Action::Suspend => self.request = Some(Request::Suspend),
            Action::Redraw => self.request = Some(Request::Redraw),
        }
    }

    pub fn inform(&mut self, news: impl Into<String>) {
        self.notice = Some(Notice::Info(news.into()));
    }

    fn show_tab(&mut self, tab: Tab) {
        (self.tab, self.studies.scroll) = (tab, 0);
    }

    fn begin_typing(&mut self) {
        let field = self.form.selected;
        match (self.form.check_editable(self.settings()), field.domain) {
            (Err(refusal), _) => self.form.refusal = Some(refusal),
            _ if self.tab == Tab::Starts => {}
            (_, Domain::File | Domain::Data) => self.dialog = Some(Dialog::file(field, self)),
            _ => {
                self.form.editor = Some(Editor::offering(
                    Form::effective(field, self.settings(), self.shape()).to_string(),
                ))
            }
        }
    }

    fn edit_field(&mut self, value: Result<Value>) {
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
        self.export = Some(self.crew.spawn(move |link| {
            let folder = export(&parent, &job, &tally.solution, point_type, &traces)?;
            link.send(Report::Exported(folder));
            Ok(())
        }));
    }
}
