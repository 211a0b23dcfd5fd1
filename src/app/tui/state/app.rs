//! The state as a whole.

use std::path::PathBuf;
use std::sync::mpsc::SyncSender;

use super::document::Document;
use super::form::Fieldset;
use super::history::History;
use super::run::LiveRun;
use super::studies::Studies;
use crate::Shape;
use crate::app::settings::{Settings, Store};
use crate::app::tui::launch::{Farewell, Launch};
use crate::app::tui::tab::Tab;
use crate::app::tui::theme::Theme;
use crate::app::tui::work::runs::Order;
use crate::app::tui::work::{Crew, Event, Pace, Task};

/// What only the loop around `update` can do.
pub(in crate::app::tui) enum Demand {
    Exit,
    Redraw,
    Suspend,
    Stop,
}

/// The status line's news, until the next key.
pub(in crate::app::tui) enum News {
    Info(String),
    Fault(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::app::tui) enum Leaving {
    Quit,
    Interrupted,
}

pub(in crate::app::tui) struct App {
    pub theme: Theme,
    pub store: Store,
    pub folder: PathBuf,
    pub crew: Crew,
    pub document: Document,
    pub form: Fieldset,
    pub run: LiveRun,
    pub history: History,
    pub studies: Studies,
    pub tab: Tab,
    pub pace: Pace,
    pub news: Option<News>,
    pub export: Option<Task>,
    /// The last `acsa solve` line shown. It is printed at the end, where it is easy to copy.
    pub command_line: Option<String>,
    pub leaving: Option<Leaving>,
    pub demand: Option<Demand>,
}

impl App {
    /// Opens running.
    pub fn new(launch: Launch, events: SyncSender<Event>) -> Self {
        let Launch {
            name,
            preset,
            settings,
            theme,
            store,
            folder,
        } = launch;
        let mut crew = Crew::new(events);
        Self {
            run: LiveRun::begin(
                &mut crew,
                Order {
                    settings: settings.clone(),
                    job: None,
                },
                Pace::Full,
            ),
            history: History::default(),
            document: Document::new(name, preset, settings),
            form: Fieldset::default(),
            studies: Studies::default(),
            tab: Tab::Run,
            pace: Pace::Full,
            news: None,
            export: None,
            command_line: None,
            leaving: None,
            demand: None,
            theme,
            store,
            folder,
            crew,
        }
    }

    pub fn settings(&self) -> &Settings {
        self.document.settings()
    }

    /// The tensor's shape, once it is known.
    pub fn shape(&self) -> Option<Shape> {
        self.settings()
            .source
            .known_shape()
            .or_else(|| Some(self.run.job.as_ref()?.problem.shape()))
    }

    /// The present settings, with the loaded problem if it still fits them.
    pub fn order(&self) -> Order {
        let settings = self.settings().clone();
        Order {
            job: self.run.job.as_ref().and_then(|job| job.retuned(&settings)),
            settings,
        }
    }

    /// Cancels all work and runs the present settings. With `reread`, it reads their files afresh.
    pub fn restart(&mut self, reread: bool) {
        if let (Some(job), Some(tally)) = (&self.run.job, self.run.finished()) {
            self.history.record(&job.settings, tally);
        }
        let mut order = self.order();
        order.job.take_if(|_| reread);
        self.form.move_by(0, self.document.settings());
        self.run.stop();
        self.studies.clear();
        self.run = LiveRun::begin(&mut self.crew, order, self.pace);
    }

    /// Keeps unsaved edits, and says what the user should know.
    pub fn leave(&mut self) -> Farewell {
        self.run.stop();
        let mut notes: Vec<_> = self
            .command_line
            .iter()
            .map(|line| format!("to repeat the run that you looked up:\n{line}"))
            .collect();
        notes.extend(
            self.document
                .unsaved()
                .map(|preset| match self.store.keep_last(&preset) {
                    Ok(name) => format!("your unsaved edits are kept; `acsa {name}` reopens them"),
                    Err(error) => format!(
                        "your edits could not be kept ({error}); they were:\n{}",
                        preset.settings.command_line()
                    ),
                }),
        );
        Farewell {
            notes,
            interrupted: self.leaving == Some(Leaving::Interrupted),
        }
    }
}
