//! The preset picker, which also renames and deletes.

use crossterm::event::{KeyCode, KeyEvent, KeyModifiers};

use super::next::Next;
use crate::app::settings::{Entry, Store};
use crate::app::tui::editor::{Editor, Keystroke};
use crate::app::tui::state::App;
use crate::app::tui::work::{Report, Task, TaskId};
use crate::files::printable;
use crate::{Error, Result};

/// An operation on the selected preset that awaits a name or a confirmation.
pub(in crate::app::tui) enum Operation {
    Rename(Editor),
    Delete,
}

pub(in crate::app::tui) struct PresetPicker {
    /// Narrows the list, or is a path.
    pub filter: Editor,
    pub selected: usize,
    pub refusal: Option<Error>,
    pub operation: Option<Operation>,
    entries: Vec<Entry>,
    /// Lists the presets, changes one, or opens a path.
    reading: Option<Task>,
}

impl PresetPicker {
    pub fn new(app: &mut App) -> Self {
        Self {
            filter: Editor::default(),
            selected: 0,
            refusal: None,
            operation: None,
            entries: Vec::new(),
            reading: Some(list_after(app, |_| Ok(()))),
        }
    }

    pub fn current(&self) -> Option<&Entry> {
        self.matches().get(self.selected).copied()
    }

    /// A name that was typed in full comes first, and the user's before a built-in one.
    pub fn matches(&self) -> Vec<&Entry> {
        let wanted = self.filter.text().trim().to_lowercase();
        let mut matches: Vec<_> = self
            .entries
            .iter()
            .filter(|entry| entry.name.to_lowercase().contains(&wanted))
            .collect();
        matches.sort_by_key(|entry| {
            if entry.name.to_lowercase() == wanted { usize::from(entry.path.is_none()) } else { 2 }
        });
        matches
    }

    pub fn is_waiting(&self) -> bool {
        self.reading.is_some()
    }

    pub fn on_stroke(&mut self, stroke: &Keystroke, app: &mut App) -> Next {
        self.refusal = None;
        if self.operation.is_some() {
            self.answer(stroke, app);
            return Next::Stay;
        }
        let renames = matches!(
            stroke,
            Keystroke::Key(
                KeyEvent { code: KeyCode::F(2), .. }
                    | KeyEvent { code: KeyCode::Char('r'), modifiers: KeyModifiers::CONTROL, .. }
            )
        );
        // Elsewhere in the filter, the key deletes a letter.
        let deletes = stroke.code() == Some(KeyCode::Delete) && self.filter.halves().1.is_empty();
        let rows = match stroke.code() {
            Some(KeyCode::Char('k')) if self.filter.text().is_empty() => Some(-1),
            Some(KeyCode::Char('j')) if self.filter.text().is_empty() => Some(1),
            _ => stroke.rows(),
        };
        match (stroke, rows) {
            (_, Some(rows)) => {
                self.selected = self
                    .selected
                    .saturating_add_signed(rows)
                    .min(self.matches().len().saturating_sub(1))
            }
            (Keystroke::Click(Some(row)), _) if *row == self.selected => return self.choose(app),
            (Keystroke::Click(row), _) => self.selected = row.unwrap_or(self.selected),
            _ if stroke.code() == Some(KeyCode::Enter) => return self.choose(app),
            _ if stroke.code() == Some(KeyCode::Esc) => return Next::Close,
            _ if renames || deletes => self.ask(deletes),
            _ => {
                self.filter.take(stroke);
                self.selected = 0;
            }
        }
        Next::Stay
    }

    fn ask(&mut self, deletes: bool) {
        match self.current() {
            None => {}
            Some(entry) if entry.path.is_none() => {
                self.refusal = Some(Error::input(
                    "a built-in preset cannot be changed; open it, and save a copy",
                ));
            }
            Some(_) if deletes => self.operation = Some(Operation::Delete),
            Some(entry) => {
                self.operation = Some(Operation::Rename(Editor::preselected(entry.name.clone())))
            }
        }
    }

    fn answer(&mut self, stroke: &Keystroke, app: &mut App) {
        let Some(path) = self.current().and_then(|entry| entry.path.clone()) else {
            return;
        };
        match (&mut self.operation, stroke.code()) {
            (Some(Operation::Delete), Some(KeyCode::Char('y' | 'Y'))) => {
                self.reading = Some(list_after(app, move |_| Store::delete(&path)));
            }
            (Some(Operation::Rename(name)), Some(KeyCode::Enter)) if !name.is_untouched() => {
                let name = name.text().trim().to_owned();
                self.reading = Some(list_after(app, move |store| store.rename(&path, &name)));
            }
            (Some(Operation::Rename(name)), code)
                if !matches!(code, Some(KeyCode::Enter | KeyCode::Esc)) =>
            {
                name.take(stroke)
            }
            _ => self.operation = None,
        }
    }

    /// Stores a fresh list, and reports the operation that preceded it.
    fn relist(&mut self, entries: Vec<Entry>, app: &mut App) {
        let old = self.current().map(|entry| entry.name.clone()).unwrap_or_default();
        self.entries = entries;
        match self.operation.take() {
            Some(Operation::Rename(new)) => {
                let new = new.text().trim();
                app.document.rename(&old, new);
                app.notify(printable(&format!("renamed {old} to {new}")));
                self.filter = Editor::default();
                self.selected =
                    self.entries.iter().rposition(|entry| entry.name == new).unwrap_or(0);
            }
            Some(Operation::Delete) => {
                app.notify(printable(&format!("deleted {old}")));
                self.selected = self.selected.min(self.matches().len().saturating_sub(1));
            }
            None => {}
        }
    }

    fn choose(&mut self, app: &mut App) -> Next {
        if let Some(entry) = self.current().cloned() {
            return self.open(entry.name.clone(), entry, app);
        }
        let (store, name) = (app.store.clone(), self.filter.text().trim().to_owned());
        self.reading = Some(app.spawner.spawn(move |worker| {
            store.open(&name).map(|entry| worker.send(Report::Opened(Box::new(entry))))
        }));
        Next::Stay
    }

    fn open(&mut self, name: String, entry: Entry, app: &mut App) -> Next {
        app.notify(entry.summary());
        match entry.preset {
            Ok(preset) => {
                app.document.open(name, preset);
                app.open_settings();
                app.restart(true);
                return Next::Close;
            }
            Err(error) => (self.refusal, app.message) = (Some(error), None),
        }
        Next::Stay
    }

    pub fn on_report(&mut self, id: TaskId, report: Report, app: &mut App) -> Next {
        match report {
            _ if self.reading.take_if(|task| task.id == id).is_none() => {}
            Report::Presets(entries) => self.relist(entries, app),
            Report::Opened(entry) => {
                return self.open(self.filter.text().trim().into(), *entry, app);
            }
            Report::Ended(Err(error)) => self.refusal = Some(error),
            _ => {}
        }
        Next::Stay
    }
}

fn list_after(app: &mut App, change: impl FnOnce(&Store) -> Result<()> + Send + 'static) -> Task {
    let store = app.store.clone();
    app.spawner
        .spawn(move |worker| change(&store).map(|()| worker.send(Report::Presets(store.list()))))
}
