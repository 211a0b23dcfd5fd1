//! Dialogs. Each handles its own keys, and leaves the disk to a worker.

mod columns;
mod file;
mod next;
mod open;
mod prompt;
mod save;

use crossterm::event::KeyCode;

pub(super) use columns::ColumnChooser;
pub(super) use file::FilePicker;
pub(super) use next::Next;
pub(super) use open::{Operation, PresetPicker};
pub(super) use prompt::{Prompt, PromptKind};
pub(super) use save::{SaveDialog, Stage};

use super::editor::Keystroke;
use super::state::App;
use super::work::{Report, TaskId};

pub(super) enum Dialog {
    Help,
    FieldHelp,
    CommandLine,
    Prompt(Prompt),
    Save(Box<SaveDialog>),
    Open(PresetPicker),
    File(FilePicker),
    Columns(ColumnChooser),
}

impl Dialog {
    pub fn is_writing(&self) -> bool {
        match self {
            Self::Save(dialog) => matches!(dialog.stage, Stage::Working(_)),
            Self::Open(presets) => presets.is_waiting() && presets.operation.is_some(),
            _ => false,
        }
    }

    /// Whether keys must wait, because their meaning depends on a worker's answer.
    pub fn is_waiting(&self) -> bool {
        match self {
            Self::Open(presets) => presets.is_waiting(),
            Self::File(picker) => picker.is_waiting(),
            _ => self.is_writing(),
        }
    }

    pub fn on_stroke(&mut self, stroke: &Keystroke, app: &mut App) -> Next {
        match self {
            Self::Help | Self::FieldHelp | Self::CommandLine => Next::Close,
            Self::Save(dialog) => dialog.on_stroke(stroke, app),
            Self::Open(presets) => presets.on_stroke(stroke, app),
            _ if stroke.code() == Some(KeyCode::Esc) => Next::Close,
            Self::Prompt(prompt) => prompt.on_stroke(stroke, app),
            Self::File(picker) => picker.on_stroke(stroke, app),
            Self::Columns(chooser) => chooser.on_stroke(stroke, app),
        }
    }

    pub fn on_report(&mut self, id: TaskId, report: Report, app: &mut App) -> Next {
        match self {
            Self::Save(dialog) => dialog.on_report(id, report, app),
            Self::Open(presets) => presets.on_report(id, report, app),
            Self::File(picker) => picker.on_report(id, report, app),
            Self::Columns(chooser) => chooser.on_report(id, report),
            _ => Next::Stay,
        }
    }
}
