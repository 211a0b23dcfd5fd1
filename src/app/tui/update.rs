//! Routes each event to the field, the dialog, the action or the task that it is for.

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::dialog::{Dialog, Stroke, Verdict};
use super::event::Event;
use super::keys::{self, Action};
use super::state::{App, Notice, Request, Tab, Target};
use super::work::{Pace, Report, TaskId};
use crate::ErrorKind;
use crate::app::settings::Domain;
use crate::files::printable;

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
                Domain::Real(..) | Domain::Count(..) | Domain::Text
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
            // A table's columns are a question, so the cursor goes to where it is answered.
            let asks_column = self
                .run
                .error()
                .is_some_and(|error| error.parameter() == Some("column"));
            if asks_column && self.form.selected.key == "vector" {
                self.form.move_by(1, self.document.settings());
            }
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
}
