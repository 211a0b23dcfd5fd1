//! Routes each event to the field, the dialog, the action or the task that it is for.

use std::collections::VecDeque;
use std::sync::mpsc::SyncSender;

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::{Position, Rect};

use super::dialog::{Dialog, Next};
use super::editor::{Editor, Keystroke};
use super::hotspot::Hotspot;
use super::keys::{self, Action};
use super::launch::Launch;
use super::state::{App, Demand, Fieldset, News};
use super::tab::Tab;
use super::wording;
use super::work::{Event, Pace, Report, TaskId};
use crate::ErrorKind;
use crate::app::settings::{Domain, Parameter};
use crate::files::printable;

pub(super) struct Explorer {
    pub app: App,
    pub dialog: Option<Dialog>,
    /// From the last frame, with the topmost last.
    pub hotspots: Vec<(Rect, Hotspot)>,
    typed_ahead: VecDeque<Input>,
}

impl Explorer {
    pub fn new(launch: Launch, events: SyncSender<Event>) -> Self {
        Self {
            app: App::new(launch, events),
            dialog: None,
            hotspots: Vec::new(),
            typed_ahead: VecDeque::new(),
        }
    }

    /// Says whether the screen may have changed.
    pub fn update(&mut self, event: Event) -> bool {
        let mut changed = !matches!(event, Event::Input(_));
        match event {
            Event::Input(input) => changed = self.queue(input),
            Event::Work(id, report) => self.on_report(id, report),
            Event::Terminate => self.act(Action::Interrupt),
            Event::Stop => self.app.demand = Some(Demand::Stop),
            Event::Continue => self.app.demand = Some(Demand::Redraw),
        }
        while !self.dialog.as_ref().is_some_and(Dialog::is_waiting)
            && let Some(input) = self.typed_ahead.pop_front()
        {
            changed |= self.on_input(input);
        }
        self.begin_what_is_shown();
        // A file that is being written is worth the wait.
        let writing =
            self.app.export.is_some() || self.dialog.as_ref().is_some_and(Dialog::is_writing);
        if self.app.leaving.is_some() && !writing {
            self.app.demand = Some(Demand::Exit);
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
            Input::Paste(text) => self.on_stroke(Keystroke::Paste(text)),
            Input::Mouse(mouse) => return self.on_mouse(mouse),
            _ => return false,
        }
        true
    }

    fn on_key(&mut self, key: KeyEvent) {
        let starts_a_number = matches!(key.code, KeyCode::Char('0'..='9' | '-'))
            && matches!(
                self.app.form.selected.domain,
                Domain::Real(..) | Domain::Count(..) | Domain::Text
            )
            && self.app.tab != Tab::Starts;
        if self.dialog.is_some() || self.app.form.editor.is_some() || starts_a_number {
            self.on_stroke(Keystroke::Key(key));
        } else if let Some(action) = keys::action(key) {
            self.act(action);
        }
    }

    fn act(&mut self, action: Action) {
        let (tab, app) = (self.app.tab, &mut self.app);
        app.act(action);
        let dialog = match action {
            Action::Type if tab != Tab::Starts => return self.begin_typing(),
            Action::Values if tab == Tab::Sweep => Dialog::values(app),
            Action::Save => Dialog::save(app),
            Action::Open => Dialog::open(app),
            Action::Data => Dialog::file(Parameter::named("vector"), app),
            Action::CommandLine => Dialog::CommandLine,
            Action::Help => Dialog::Help,
            _ => return,
        };
        self.dialog = Some(dialog);
    }

    fn begin_typing(&mut self) {
        let (field, app) = (self.app.form.selected, &mut self.app);
        match (app.form.check_editable(app.settings()), field.domain) {
            (Err(refusal), _) => app.form.refusal = Some(refusal),
            (_, Domain::File | Domain::Data) => self.dialog = Some(Dialog::file(field, app)),
            _ => {
                let value = Fieldset::effective(field, app.settings(), app.shape());
                app.form.editor = Some(Editor::offering(value.to_string()));
            }
        }
    }

    /// Text for a dialog, or for the selected field.
    fn on_stroke(&mut self, stroke: Keystroke) {
        (self.app.news, self.app.form.refusal) = (None, None);
        if self.dialog.is_none() && self.app.form.editor.is_none() {
            self.act(Action::Type);
        }
        if let Some(mut dialog) = self.dialog.take() {
            let next = dialog.on_stroke(stroke, &mut self.app);
            return self.settle(dialog, next);
        }
        let Some(editor) = &mut self.app.form.editor else {
            return;
        };
        match stroke.code() {
            Some(KeyCode::Esc) => self.app.form.editor = None,
            Some(KeyCode::Enter) if editor.is_untouched() => self.app.form.editor = None,
            Some(KeyCode::Enter) => {
                let typed = self.app.form.selected.parse(editor.text());
                self.app.edit_field(typed);
                self.app
                    .form
                    .editor
                    .take_if(|_| self.app.form.refusal.is_none());
            }
            _ => editor.take(&stroke),
        }
    }

    fn settle(&mut self, dialog: Dialog, next: Next) {
        self.dialog = matches!(next, Next::Stay).then_some(dialog);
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
            .hotspots
            .iter()
            .rfind(|(area, _)| area.contains(position))
            .map(|&(_, target)| target);
        if self.dialog.is_some() {
            match (wheel, target) {
                (Some(rows), _) => self.on_stroke(Keystroke::Key(
                    if rows < 0 { KeyCode::Up } else { KeyCode::Down }.into(),
                )),
                (None, Some(Hotspot::Row(row))) => self.on_stroke(Keystroke::Click(Some(row))),
                (None, _) => self.on_stroke(Keystroke::Click(None)),
            }
            return true;
        }
        (self.app.news, self.app.form.refusal, self.app.form.editor) = (None, None, None);
        match (wheel, target) {
            (None, Some(Hotspot::Field(field))) if field.key == self.app.form.selected.key => {
                self.act(Action::Type)
            }
            (_, Some(Hotspot::Field(field))) => {
                self.app.form.selected = field;
                wheel
                    .into_iter()
                    .for_each(|rows| self.act(Action::Adjust(-rows)));
            }
            (Some(rows), _) => self.act(Action::Browse(rows)),
            (None, Some(Hotspot::Tab(tab))) => self.app.show_tab(tab),
            (None, Some(Hotspot::Start(index))) => {
                self.app.run.pick(index, Pace::Full, &mut self.app.crew)
            }
            (None, Some(Hotspot::Action(action))) => self.act(action),
            (None, _) => {}
        }
        true
    }

    fn on_report(&mut self, id: TaskId, report: Report) {
        let was_replaying = self.app.run.is_replaying();
        // Bad input is shown beside its field. This is for everything else.
        let fault = match &report {
            Report::Ended(Err(error)) if error.kind() == ErrorKind::Failed => {
                Some(News::Fault(wording::error(error)))
            }
            _ => None,
        };
        let Some(report) = self
            .app
            .run
            .accept(id, report)
            .and_then(|report| self.app.studies.accept(id, report))
        else {
            self.app.news = fault.or(self.app.news.take());
            // A table's columns are a question, so the cursor goes to where it is answered.
            let asks_column = self
                .app
                .run
                .error()
                .is_some_and(|error| error.parameter() == Some("column"));
            if asks_column && self.app.form.selected.key == "vector" {
                self.app.form.selected = crate::app::settings::Parameter::named("column");
            }
            if was_replaying && !self.app.run.is_replaying() && !self.app.run.course.is_stepping() {
                self.app.pace = Pace::Full;
            }
            return;
        };
        if self.app.export.as_ref().is_some_and(|task| task.id == id) {
            self.app.news = Some(match report {
                Report::Exported(folder) => {
                    News::Info(printable(&format!("exported to {}", folder.display())))
                }
                Report::Ended(Err(error)) => News::Fault(wording::error(&error)),
                _ => return,
            });
            self.app.export = None;
        } else if let Some(mut dialog) = self.dialog.take() {
            let next = dialog.on_report(id, report, &mut self.app);
            self.settle(dialog, next);
        }
    }

    /// A study waits for the run, so that each has the machine to itself and its times are fair.
    fn begin_what_is_shown(&mut self) {
        let run_is_busy = self.app.run.course.is_stepping() && self.app.pace == Pace::Full;
        if !self.app.tab.shows_run()
            && self.app.studies.task(self.app.tab).is_none()
            && !run_is_busy
        {
            let order = self.app.order();
            self.app
                .studies
                .begin(self.app.tab, order, &mut self.app.crew);
        }
        // With no best start, nothing has examined the one that is shown.
        let unexamined = self
            .app
            .run
            .shown()
            .filter(|shown| shown.course.is_none() && shown.ending.is_some());
        if let Some(shown) =
            unexamined.filter(|_| self.app.tab == Tab::Vector && !self.app.run.course.is_stepping())
        {
            self.app
                .run
                .pick(shown.index, Pace::Full, &mut self.app.crew);
        }
    }
}
