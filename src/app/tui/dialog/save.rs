//! Saving a preset: a name, a question if that would replace something, and the write.

use crossterm::event::KeyCode;

use super::next::Next;
use crate::Error;
use crate::app::settings::{Data, LAST_SETTINGS, Occupant, Preset, Store};
use crate::app::tui::editor::{Editor, Keystroke};
use crate::app::tui::state::{App, problem_changes};
use crate::app::tui::tab::Tab;
use crate::app::tui::work::{Report, Task, TaskId};
use crate::files::printable;

pub(in crate::app::tui) enum Stage {
    Name,
    Description,
    Data,
    Working(Task),
    /// The question to answer first.
    Confirm(&'static str),
}

pub(in crate::app::tui) struct SaveDialog {
    pub name: Editor,
    pub description: Editor,
    /// Whether the numbers go into the preset. `None` where it names no file.
    pub data_inside: Option<bool>,
    pub stage: Stage,
    pub refusal: Option<Error>,
}

impl SaveDialog {
    pub fn new(app: &App) -> Self {
        let (document, settings) = (&app.document, app.settings());
        let names_file =
            settings.source.has_file() || matches!(settings.initial, Some(Data::File(_)));
        let is_outdated = document.name().starts_with(LAST_SETTINGS) || document.has_other_tensor();
        let offer = |text: &str, withheld: bool| {
            Editor::preselected(if withheld { "" } else { text }.into())
        };
        let name = offer(document.name(), is_outdated || is_built_in(document.name()));
        let description = offer(document.description(), is_outdated);
        Self {
            name,
            description,
            data_inside: names_file.then_some(false),
            stage: Stage::Name,
            refusal: None,
        }
    }

    pub fn on_stroke(&mut self, stroke: &Keystroke, app: &mut App) -> Next {
        self.refusal = None;
        match (&self.stage, stroke.code()) {
            (Stage::Working(_), _) => {}
            (Stage::Confirm(_), Some(KeyCode::Char('y' | 'Y'))) => self.write(true, app),
            (Stage::Confirm(_), Some(KeyCode::Char('n' | 'N') | KeyCode::Esc)) => {
                self.stage = Stage::Name
            }
            (Stage::Confirm(_), _) => {}
            (_, Some(KeyCode::Esc)) => return Next::Close,
            (_, Some(KeyCode::Enter)) => self.write(false, app),
            (_, Some(KeyCode::Tab | KeyCode::Down)) => self.move_on(true),
            (_, Some(KeyCode::BackTab | KeyCode::Up)) => self.move_on(false),
            (Stage::Data, Some(KeyCode::Char(' ') | KeyCode::Left | KeyCode::Right)) => {
                self.data_inside = self.data_inside.map(|inside| !inside);
            }
            (Stage::Data, _) => {}
            (Stage::Name, _) => self.name.take(stroke),
            (Stage::Description, _) => self.description.take(stroke),
        }
        Next::Stay
    }

    fn move_on(&mut self, forwards: bool) {
        self.stage = match (&self.stage, forwards, self.data_inside) {
            (Stage::Description, true, Some(_)) | (Stage::Name, false, Some(_)) => Stage::Data,
            (Stage::Name, ..) | (Stage::Data, false, _) => Stage::Description,
            _ => Stage::Name,
        };
    }

    fn contents(&self, app: &App) -> (String, Preset) {
        (
            self.name.text().trim().into(),
            Preset {
                description: self.description.text().into(),
                settings: app.settings().clone(),
            },
        )
    }

    fn write(&mut self, replace: bool, app: &mut App) {
        let (store, (name, mut preset)) = (app.store.clone(), self.contents(app));
        let data = (self.data_inside == Some(true)).then(|| app.run.job.clone());
        // A list of numbers has no times, so a fit would change its units or lose its stretch.
        let is_timed = app.studies.fit.as_ref().is_some_and(|fit| fit.modes.start.is_some());
        if data.is_some()
            && is_timed
            && (app.tab == Tab::Modes || preset.settings.modes != Default::default())
        {
            let message =
                "the times of a series do not fit inside a preset; keep its file beside it";
            self.refusal = Some(Error::input(message));
            return;
        }
        self.stage = Stage::Working(app.spawner.spawn(move |worker| {
            let path = store.path_for(&name)?;
            if let Some(job) = data {
                preset.settings = job
                    .ok_or_else(|| Error::input("the data has not been read"))?
                    .with_data_inside()?;
            }
            let mut occupant = Store::occupant(&path)?;
            if let Occupant::Preset { description, .. } = &mut occupant {
                let old = store.open(&name)?.preset?.settings;
                if !problem_changes(&old, &preset.settings).is_empty() {
                    description.clear();
                }
            }
            worker.send(match occupant {
                occupant if !replace && (occupant != Occupant::Nothing || is_built_in(&name)) => {
                    Report::Occupied(occupant)
                }
                _ => store.save(&path, &preset).map(|()| Report::Saved)?,
            });
            Ok(())
        }));
    }

    pub fn on_report(&mut self, id: TaskId, report: Report, app: &mut App) -> Next {
        match report {
            _ if !matches!(&self.stage, Stage::Working(task) if task.id == id) => {}
            Report::Occupied(Occupant::Preset { description, has_comments }) => {
                if self.description.is_untouched() && !description.is_empty() {
                    self.description = Editor::preselected(description);
                }
                self.stage = Stage::Confirm(match has_comments {
                    true => "That preset exists, and its comments would be lost. Replace it?",
                    false => "That preset exists. Replace it?",
                });
            }
            Report::Occupied(Occupant::Nothing) => {
                self.stage =
                    Stage::Confirm("Yours would hide the built-in preset of that name. Save it?")
            }
            Report::Saved => {
                let (name, preset) = self.contents(app);
                let path = app.store.path_for(&name).unwrap_or_default();
                app.notify(printable(&format!("saved {}", path.display())));
                app.document.mark_saved(name, preset);
                return Next::Close;
            }
            Report::Ended(Err(error)) => (self.stage, self.refusal) = (Stage::Name, Some(error)),
            _ => {}
        }
        Next::Stay
    }
}

fn is_built_in(name: &str) -> bool {
    Store::built_in().any(|entry| entry.name == name)
}
