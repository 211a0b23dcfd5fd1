//! Routes each event to the field, the dialog, the action or the task that it is for.

use std::collections::VecDeque;
use std::sync::mpsc::SyncSender;

use crossterm::event::{
    Event as Input, KeyCode, KeyEvent, KeyEventKind, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::Frame;
use ratatui::layout::{Position, Rect, Size};

use super::dialog::{ColumnChooser, Dialog, FilePicker, Next, PresetPicker, Prompt, SaveDialog};
use super::editor::{Editor, Keystroke};
use super::hotspot::Hotspot;
use super::keys::{self, Action};
use super::launch::Launch;
use super::state::{App, Effect};
use super::tab::Tab;
use super::view;
use super::work::{Event, Report, TaskId};
use crate::app::settings::{Domain, Parameter};

pub(super) struct Explorer {
    pub app: App,
    pub dialog: Option<Dialog>,
    /// From the last frame, with the topmost last.
    hotspots: Vec<(Rect, Hotspot)>,
    size: Size,
    typed_ahead: VecDeque<Input>,
    /// Whether the run or the fit has failed, and no dialog has been offered for it yet.
    has_failed: bool,
}

impl Explorer {
    pub fn new(launch: Launch, events: SyncSender<Event>) -> Self {
        Self {
            app: App::new(launch, events),
            dialog: None,
            hotspots: Vec::new(),
            size: Size::ZERO,
            typed_ahead: VecDeque::new(),
            has_failed: false,
        }
    }

    pub fn draw(&mut self, frame: &mut Frame) {
        self.size = frame.area().as_size();
        self.hotspots = view::draw(&self.app, self.dialog.as_ref(), frame);
    }

    /// Returns whether the screen may have changed.
    pub fn update(&mut self, event: Event) -> bool {
        let mut changed = !matches!(event, Event::Input(_));
        match event {
            Event::Input(input) => changed = self.queue(input),
            Event::Work(id, report) => self.on_report(id, report),
            Event::Terminate => self.act(Action::Interrupt),
            Event::Stop => self.app.effect = Some(Effect::Stop),
            Event::Continue => self.app.effect = Some(Effect::Redraw),
        }
        while self.app.opening.is_none()
            && !self.dialog.as_ref().is_some_and(Dialog::is_waiting)
            && let Some(input) = self.typed_ahead.pop_front()
        {
            changed |= self.on_input(input);
        }
        self.app.spawn_needed();
        // If the file has several columns, ask which one to read.
        if self.has_failed && self.app.opening.is_none() {
            self.has_failed = false;
            if self.dialog.is_none() && self.app.form.editor.is_none() {
                self.dialog = ColumnChooser::new(&mut self.app).map(Dialog::Columns);
            }
        }
        // Do not exit while a file is being written.
        let writing =
            self.app.export.is_some() || self.dialog.as_ref().is_some_and(Dialog::is_writing);
        if self.app.exiting.is_some() && !writing {
            self.app.effect = Some(Effect::Exit);
        }
        changed
    }

    /// Queues input, since a dialog may be waiting for the disk. Keys that leave it act at once.
    fn queue(&mut self, input: Input) -> bool {
        let can_be_left =
            self.dialog.as_ref().is_some_and(|dialog| dialog.is_waiting() && !dialog.is_writing());
        match input.as_key_press_event().and_then(keys::action) {
            Some(action @ (Action::Interrupt | Action::Suspend | Action::Redraw)) => {
                self.act(action)
            }
            Some(Action::Quit) if self.app.opening.is_some() && self.typed_ahead.is_empty() => {
                self.act(Action::Quit)
            }
            Some(Action::Stop) if self.app.opening.is_some() => self.app.opening = None,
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

    /// Returns whether the input was handled.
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
        // `.001` must not lose its dot to another key's meaning, nor `,001` its comma.
        let starts_a_number = matches!(key.code, KeyCode::Char('0'..='9' | '-' | '.' | ','))
            && !matches!(
                self.app.form.selected.domain,
                Domain::Words(_) | Domain::Switch | Domain::Formula | Domain::File | Domain::Data
            )
            && self.app.edits_fields();
        if self.dialog.is_some() || self.app.form.editor.is_some() || starts_a_number {
            self.on_stroke(Keystroke::Key(key));
        } else if let Some(action) = keys::action(key) {
            self.act(action);
        }
    }

    fn act(&mut self, action: Action) {
        if self.app.act_on_fit(action) {
            return;
        }
        let (tab, has_fields, app) = (self.app.tab, self.app.edits_fields(), &mut self.app);
        app.act(action);
        self.dialog = match action {
            Action::Enter if has_fields => {
                return self.begin_typing();
            }
            Action::Values(side) if tab == Tab::Sweep => {
                Prompt::values(side, app).map(Dialog::Prompt)
            }
            Action::Formula => Some(Dialog::Prompt(Prompt::formula(app))),
            Action::Save => Some(Dialog::Save(Box::new(SaveDialog::new(app)))),
            Action::Open => Some(Dialog::Open(PresetPicker::new(app))),
            Action::Data => Some(Dialog::File(FilePicker::new(Parameter::named("vector"), app))),
            Action::CommandLine if app.message.is_none() => Some(Dialog::CommandLine),
            Action::Export => return app.begin_export(view::figures(app, self.size)),
            Action::Explain => Some(Dialog::FieldHelp),
            Action::Help => Some(Dialog::Help),
            _ => return,
        };
    }

    fn begin_typing(&mut self) {
        let (field, app) = (self.app.form.selected, &mut self.app);
        app.zoom = None;
        app.selection = None;
        match (app.form.check_editable(app.settings()), field.domain) {
            (Err(refusal), _) => app.form.refusal = Some(refusal),
            (_, Domain::File | Domain::Data) => {
                self.dialog = Some(Dialog::File(FilePicker::new(field, app)))
            }
            (_, Domain::Formula) => self.dialog = Some(Dialog::Prompt(Prompt::formula(app))),
            _ => {
                let value = app.value(field);
                app.form.editor = Some(Editor::preselected(value.to_string()));
            }
        }
    }

    /// Text for a dialog, or for the selected field.
    fn on_stroke(&mut self, stroke: Keystroke) {
        (self.app.message, self.app.form.refusal) = (None, None);
        if self.dialog.is_none() && self.app.form.editor.is_none() && self.app.edits_fields() {
            self.begin_typing();
        }
        if let Some(mut dialog) = self.dialog.take() {
            let next = dialog.on_stroke(&stroke, &mut self.app);
            return self.keep_or_close(dialog, next);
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
                self.app.form.editor.take_if(|_| self.app.form.refusal.is_none());
            }
            _ => editor.take(&stroke),
        }
    }

    fn keep_or_close(&mut self, dialog: Dialog, next: Next) {
        self.dialog = matches!(next, Next::Stay).then_some(dialog);
    }

    /// Returns whether the event was handled.
    fn on_mouse(&mut self, mouse: MouseEvent) -> bool {
        let wheel = match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => None,
            MouseEventKind::ScrollUp => Some(-1),
            MouseEventKind::ScrollDown => Some(1),
            MouseEventKind::Drag(MouseButton::Left) => return self.drag(mouse.column),
            MouseEventKind::Up(MouseButton::Left) => {
                let has_dragged =
                    self.app.selection.as_mut().is_some_and(|selection| selection.release());
                return has_dragged && self.app.act_on_fit(Action::Enter);
            }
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
        (self.app.message, self.app.form.refusal, self.app.form.editor) = (None, None, None);
        if let (None, Some(Hotspot::Chart(range, x))) = (wheel, target) {
            if self.app.selection.as_ref().is_none_or(|selection| selection.range != range) {
                self.app.begin_selection(range, 0);
            }
            self.app.selection.iter_mut().for_each(|selection| selection.press(x));
            return true;
        }
        self.app.selection = None;
        match (wheel, target) {
            (None, Some(Hotspot::Field(field))) if field.key == self.app.form.selected.key => {
                self.begin_typing()
            }
            (_, Some(Hotspot::Field(field))) => {
                self.app.form.selected = field;
                wheel.into_iter().for_each(|rows| self.act(Action::Adjust(-rows)));
            }
            (Some(steps), _) if self.app.tab == Tab::Step => self.act(Action::Step(steps)),
            (Some(rows), _) => self.act(Action::Browse(rows)),
            (None, Some(Hotspot::Tab(tab))) => self.app.show_tab(tab),
            (None, Some(Hotspot::Start(index))) => self.app.focus.pick(Some(index)),
            (None, Some(Hotspot::Iteration(k))) => self.app.focus.go_to(k, &self.app.run),
            (None, Some(Hotspot::Row(row))) => self.app.studies.select(self.app.tab, Some(row)),
            (None, Some(Hotspot::Action(action))) => self.act(action),
            (None, None | Some(Hotspot::Chart(..))) => {}
        }
        true
    }

    /// Moves an edge to the chart's nearest column, wherever the pointer has strayed.
    fn drag(&mut self, column: u16) -> bool {
        let Some(selection) = &mut self.app.selection else { return false };
        let place = |&(area, hotspot): &(Rect, Hotspot)| match hotspot {
            Hotspot::Chart(range, x) if range == selection.range => {
                Some((area.x.abs_diff(column), x))
            }
            _ => None,
        };
        let nearest = self.hotspots.iter().filter_map(place).min_by_key(|place| place.0);
        nearest.map(|(_, x)| selection.drag(x)).is_some()
    }

    fn on_report(&mut self, id: TaskId, report: Report) {
        let task = self.app.studies.task(Tab::Modes).filter(|_| self.app.tab == Tab::Modes);
        self.has_failed |= id == task.unwrap_or(&self.app.run.state.task).id
            && matches!(report, Report::Ended(Err(_)));
        match (self.app.accept(id, report), self.dialog.take()) {
            (Some(report), Some(mut dialog)) => {
                let next = dialog.on_report(id, report, &mut self.app);
                self.keep_or_close(dialog, next);
            }
            (_, dialog) => self.dialog = dialog,
        }
    }
}
