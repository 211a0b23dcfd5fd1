//! Everything that the explorer knows.

mod document;
mod form;
mod history;
mod run;
mod studies;

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::mpsc::SyncSender;

use ratatui::layout::Rect;

pub(super) use document::Document;
pub(super) use form::Form;
use history::History;
pub(super) use run::{Run, Shown};
pub(super) use studies::Studies;

use super::dialog::Dialog;
use super::event::Event;
use super::keys::Action;
use super::work::runs::Order;
use super::work::{Crew, Pace, Task};
use super::{Farewell, Launch, Theme};
use crate::Shape;
use crate::app::settings::{Parameter, Settings, Store};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Tab {
    Run,
    Starts,
    Vector,
    Compare,
    Sweep,
    Spectrum,
}

impl Tab {
    pub const ALL: &[Self] = &[
        Self::Run,
        Self::Starts,
        Self::Vector,
        Self::Compare,
        Self::Sweep,
        Self::Spectrum,
    ];

    /// Whether it shows the run itself, and not a study of its own.
    pub fn shows_run(self) -> bool {
        matches!(self, Self::Run | Self::Starts | Self::Vector)
    }
}

/// What a part of the screen stands for, to the mouse.
#[derive(Clone, Copy)]
pub(super) enum Target {
    Tab(Tab),
    Field(&'static Parameter),
    Start(usize),
    /// A row of a dialog's list.
    Row(usize),
    Action(Action),
}

/// What only the loop around `update` can do.
pub(super) enum Request {
    Exit,
    Redraw,
    Suspend,
    Stop,
}

/// The status line's news, until the next key.
pub(super) enum Notice {
    Info(String),
    Fault(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Leaving {
    Quit,
    Interrupted,
}

pub(super) struct App {
    pub theme: Theme,
    pub store: Store,
    pub folder: PathBuf,
    pub crew: Crew,
    pub document: Document,
    pub form: Form,
    pub run: Run,
    pub history: History,
    pub studies: Studies,
    pub tab: Tab,
    pub pace: Pace,
    pub dialog: Option<Dialog>,
    pub typed_ahead: VecDeque<crossterm::event::Event>,
    pub notice: Option<Notice>,
    pub export: Option<Task>,
    /// The last `acsa solve` line shown. It is printed at the end, where it is easy to copy.
    pub command_line: Option<String>,
    /// From the last frame, with the topmost last.
    pub targets: Vec<(Rect, Target)>,
    pub leaving: Option<Leaving>,
    pub request: Option<Request>,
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
            run: Run::begin(
                &mut crew,
                Order {
                    settings: settings.clone(),
                    job: None,
                },
                Pace::Full,
            ),
            history: History::default(),
            document: Document::new(name, preset, settings),
            form: Form::default(),
            studies: Studies::default(),
            tab: Tab::Run,
            pace: Pace::Full,
            dialog: None,
            typed_ahead: VecDeque::new(),
            notice: None,
            export: None,
            command_line: None,
            targets: Vec::new(),
            leaving: None,
            request: None,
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
        self.run = Run::begin(&mut self.crew, order, self.pace);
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
