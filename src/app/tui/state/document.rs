//! The settings being edited, the preset that they came from, and the undo history.

use std::collections::VecDeque;

use super::history::{DATA_KEYS, problem_changes};
use crate::app::settings::{Preset, Settings};

const UNDO_DEPTH: usize = 500;

#[derive(Clone)]
struct Revision {
    name: String,
    /// As it was opened or last saved.
    preset: Preset,
    settings: Settings,
    /// Whether the user edited a field. Flags on the command line do not count.
    edited: bool,
}

impl Revision {
    fn unsaved(&self) -> Option<Preset> {
        let description = match self.name.as_str() {
            "" => "Unsaved edits".into(),
            name => format!("Unsaved edits to {name}"),
        };
        (self.edited && self.settings != self.preset.settings)
            .then(|| Preset { description, settings: self.settings.clone() })
    }
}

pub(in crate::app::tui) struct Document {
    present: Revision,
    past: VecDeque<Revision>,
    undone: Vec<Revision>,
    /// Edits that were unsaved when another preset was opened.
    earlier_unsaved: Option<Preset>,
}

impl Document {
    pub fn new(name: String, preset: Preset, settings: Settings) -> Self {
        Self {
            present: Revision { name, preset, settings, edited: false },
            past: VecDeque::new(),
            undone: Vec::new(),
            earlier_unsaved: None,
        }
    }

    pub fn name(&self) -> &str {
        &self.present.name
    }

    /// The preset's description, unless the problem is no longer the one that it describes.
    pub fn description(&self) -> &str {
        let Revision { preset, settings, .. } = &self.present;
        if problem_changes(settings, &preset.settings).is_empty() {
            &preset.description
        } else {
            ""
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.present.settings
    }

    /// Whether the tensor is no longer the preset's, so that its name does not apply.
    pub fn has_other_tensor(&self) -> bool {
        let changes = problem_changes(&self.present.settings, &self.present.preset.settings);
        changes.iter().any(|key| DATA_KEYS.contains(key))
    }

    pub fn differs_from_preset(&self) -> bool {
        self.present.settings != self.present.preset.settings
    }

    pub fn edit(&mut self, settings: Settings) {
        self.advance(Revision { settings, edited: true, ..self.present.clone() });
    }

    pub fn open(&mut self, name: String, preset: Preset) {
        self.earlier_unsaved = self.unsaved();
        self.advance(Revision { name, settings: preset.settings.clone(), preset, edited: false });
    }

    pub fn mark_saved(&mut self, name: String, preset: Preset) {
        self.earlier_unsaved.take_if(|aside| aside.settings == preset.settings);
        (self.present.name, self.present.preset) = (name, preset);
    }

    /// Updates the history after a preset has been renamed.
    pub fn rename(&mut self, old: &str, new: &str) {
        let revisions = self.past.iter_mut().chain(&mut self.undone).chain([&mut self.present]);
        revisions
            .filter(|revision| revision.name == old)
            .for_each(|revision| revision.name = new.into());
    }

    fn advance(&mut self, next: Revision) {
        if self.past.len() == UNDO_DEPTH {
            self.past.pop_front();
        }
        self.past.push_back(std::mem::replace(&mut self.present, next));
        self.undone.clear();
    }

    /// Whether there was anything to undo.
    pub fn undo(&mut self) -> bool {
        self.past
            .pop_back()
            .map(|earlier| self.undone.push(std::mem::replace(&mut self.present, earlier)))
            .is_some()
    }

    pub fn redo(&mut self) -> bool {
        self.undone
            .pop()
            .map(|later| self.past.push_back(std::mem::replace(&mut self.present, later)))
            .is_some()
    }

    /// The latest edits that no preset holds.
    pub fn unsaved(&self) -> Option<Preset> {
        self.present.unsaved().or_else(|| self.earlier_unsaved.clone())
    }
}
