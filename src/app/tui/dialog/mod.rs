//! Dialogs. Each handles its own keys, and leaves the disk to a worker.

mod file;
mod next;
mod open;
mod save;

use crossterm::event::KeyCode;

pub(super) use file::FilePicker;
pub(super) use next::Next;
pub(super) use open::Opener;
pub(super) use save::{Saver, Stage};

use super::editor::{Editor, Keystroke};
use super::state::App;
use super::work::{Report, TaskId};
use crate::Error;
use crate::app::settings::Parameter;

pub(super) enum Dialog {
    Help,
    CommandLine,
    /// The values of a sweep, and why the last were refused.
    Values(Editor, Option<Error>),
    Save(Box<Saver>),
    Open(Opener),
    File(FilePicker),
}

impl Dialog {
    pub fn values(app: &App) -> Self {
        Self::Values(Editor::offering(app.studies.plan(app.settings()).1), None)
    }

    pub fn save(app: &App) -> Self {
        Self::Save(Box::new(Saver::new(&app.document)))
    }

    pub fn open(app: &mut App) -> Self {
        Self::Open(Opener::new(app))
    }

    pub fn file(parameter: &'static Parameter, app: &mut App) -> Self {
        Self::File(FilePicker::new(parameter, app))
    }

    pub fn is_writing(&self) -> bool {
        matches!(self, Self::Save(saver) if matches!(saver.stage, Stage::Working(_)))
    }

    /// What the next key means depends on a worker's answer.
    pub fn is_waiting(&self) -> bool {
        match self {
            Self::Open(opener) => opener.is_waiting(),
            Self::File(picker) => picker.is_waiting(),
            _ => self.is_writing(),
        }
    }

    pub fn on_stroke(&mut self, stroke: Keystroke, app: &mut App) -> Next {
        match self {
            Self::Help | Self::CommandLine => Next::Close,
            Self::Save(saver) => saver.on_stroke(&stroke, app),
            _ if stroke.code() == Some(KeyCode::Esc) => Next::Close,
            Self::Open(opener) => opener.on_stroke(&stroke, app),
            Self::File(picker) => picker.on_stroke(&stroke, app),
            Self::Values(editor, refusal) if stroke.code() == Some(KeyCode::Enter) => {
                *refusal = app
                    .studies
                    .set_values(editor.text(), app.document.settings())
                    .err();
                if refusal.is_some() {
                    Next::Stay
                } else {
                    Next::Close
                }
            }
            Self::Values(editor, _) => {
                editor.take(&stroke);
                Next::Stay
            }
        }
    }

    pub fn on_report(&mut self, id: TaskId, report: Report, app: &mut App) -> Next {
        match self {
            Self::Save(saver) => saver.on_report(id, report, app),
            Self::Open(opener) => opener.on_report(id, report, app),
            Self::File(picker) => {
                picker.on_report(id, report);
                Next::Stay
            }
            _ => Next::Stay,
        }
    }
}
