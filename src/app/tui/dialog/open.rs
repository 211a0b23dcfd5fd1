//! The preset picker.

use crossterm::event::KeyCode;

use super::next::Next;
use crate::Error;
use crate::app::settings::Entry;
use crate::app::tui::editor::{Editor, Keystroke};
use crate::app::tui::state::App;
use crate::app::tui::work::{Report, Task, TaskId};

pub(in crate::app::tui) struct Opener {
    /// Narrows the list, or is a path.
    pub filter: Editor,
    pub selected: usize,
    pub refusal: Option<Error>,
    entries: Vec<Entry>,
    /// Lists the presets, or opens a path.
    reading: Option<Task>,
}

impl Opener {
    pub fn new(app: &mut App) -> Self {
        let store = app.store.clone();
        let listing = app.crew.spawn(move |tether| {
            tether.send(Report::Presets(store.list()));
            Ok(())
        });
        Self {
            filter: Editor::default(),
            selected: 0,
            refusal: None,
            entries: Vec::new(),
            reading: Some(listing),
        }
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
            if entry.name.to_lowercase() == wanted {
                usize::from(entry.path.is_none())
            } else {
                2
            }
        });
        matches
    }

    pub fn is_waiting(&self) -> bool {
        self.reading.is_some()
    }

    pub fn on_stroke(&mut self, stroke: &Keystroke, app: &mut App) -> Next {
        self.refusal = None;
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
            _ => {
                self.filter.take(stroke);
                self.selected = 0;
            }
        }
        Next::Stay
    }

    fn choose(&mut self, app: &mut App) -> Next {
        if let Some(entry) = self.matches().get(self.selected).copied().cloned() {
            return self.open(entry.name.clone(), entry, app);
        }
        let (store, name) = (app.store.clone(), self.filter.text().trim().to_owned());
        self.reading = Some(app.crew.spawn(move |tether| {
            store
                .open(&name)
                .map(|entry| tether.send(Report::Opened(Box::new(entry))))
        }));
        Next::Stay
    }

    fn open(&mut self, name: String, entry: Entry, app: &mut App) -> Next {
        app.inform(entry.summary());
        match entry.preset {
            Ok(preset) => {
                app.document.open(name, preset);
                app.restart(true);
                return Next::Close;
            }
            Err(error) => (self.refusal, app.news) = (Some(error), None),
        }
        Next::Stay
    }

    pub fn on_report(&mut self, id: TaskId, report: Report, app: &mut App) -> Next {
        match report {
            _ if self.reading.take_if(|task| task.id == id).is_none() => {}
            Report::Presets(entries) => self.entries = entries,
            Report::Opened(entry) => {
                return self.open(self.filter.text().trim().into(), *entry, app);
            }
            Report::Ended(Err(error)) => self.refusal = Some(error),
            _ => {}
        }
        Next::Stay
    }
}
