//! The state as a whole.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::SyncSender;

use super::document::Document;
use super::focus::{Focus, Shown};
use super::form::Fieldset;
use super::history::{History, have_same_starts};
use super::run::LiveRun;
use super::studies::Studies;
use crate::app::settings::{Settings, Store};
use crate::app::tui::launch::{Farewell, Launch, StoredData};
use crate::app::tui::tab::{Graph, Panel, Tab};
use crate::app::tui::theme::Theme;
use crate::app::tui::wording;
use crate::app::tui::work::replay::has_globe;
use crate::app::tui::work::runs::Order;
use crate::app::tui::work::{Crew, Event, Moment, Report, Task, TaskId};
use crate::files::printable;
use crate::{Error, ErrorKind, Shape};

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
    pub focus: Focus,
    pub history: History,
    pub studies: Studies,
    pub tab: Tab,
    /// The place among the tab's panels of the one that fills the screen.
    pub zoom: Option<usize>,
    /// The tabs that show their other graphs.
    pub(super) swapped: BTreeSet<Tab>,
    pub news: Option<News>,
    pub export: Option<Task>,
    /// The last command line shown. It is printed at the end, where it is easy to copy.
    pub command_line: Option<String>,
    stored_data: Option<StoredData>,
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
            stored_data,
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
            ),
            focus: Focus::default(),
            history: History::default(),
            form: Fieldset::new(&settings),
            document: Document::new(name, preset, settings),
            studies: Studies::default(),
            tab: Tab::Run,
            zoom: None,
            swapped: BTreeSet::new(),
            news: None,
            export: None,
            command_line: None,
            leaving: None,
            demand: None,
            stored_data,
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
        let loaded = || Some(self.run.job.as_ref()?.problem.shape());
        self.settings().source.known_shape().or_else(loaded)
    }

    pub fn shown(&self) -> Option<Shown<'_>> {
        self.focus.shown(&self.run)
    }

    /// That start, with its point at the cursor, or else its first.
    pub fn shown_moment(&self) -> Option<(Shown<'_>, &Moment)> {
        let shown = self.shown()?;
        shown
            .moment(self.focus.cursor.unwrap_or(0))
            .map(|moment| (shown, moment))
    }

    /// Why the run or the replay of a start failed.
    pub fn error(&self) -> Option<&Error> {
        self.run.course.task.error().or(self.focus.error())
    }

    /// Whether the files of a stored result now hold other numbers than they did.
    pub fn data_has_changed(&self) -> bool {
        self.stored_data
            .as_ref()
            .zip(self.run.job.as_ref())
            .is_some_and(|(stored, job)| stored.differs_from(job))
    }

    /// Whether a tab that would show a start's end shows an earlier k.
    pub fn holds_start(&self) -> bool {
        self.focus.cursor.is_some() && self.tab.shows_run() && self.tab != Tab::Step
    }

    pub fn shows_other_graphs(&self) -> bool {
        self.swapped.contains(&self.tab)
    }

    pub fn shows_map(&self) -> bool {
        self.tab == Tab::Sweep && self.studies.plan.is_map()
    }

    /// Whether the arrows and digits go to the fields.
    pub fn edits_fields(&self) -> bool {
        self.tab != Tab::Starts && !self.shows_map()
    }

    /// The present tab's panels, in the order in which they are enlarged.
    pub(super) fn panels(&self) -> Vec<Panel> {
        let [upper, lower] = Graph::pair(self.shows_other_graphs()).map(Panel::Graph);
        match self.tab {
            Tab::Run | Tab::Starts => vec![upper, lower, Panel::Histogram, Panel::Answer],
            Tab::Step if self.has_globe() => vec![Panel::Curve, Panel::Sphere, Panel::Steps],
            Tab::Step => vec![Panel::Curve, Panel::Steps],
            Tab::Vector => vec![Panel::Eigenvector, Panel::Generating],
            Tab::Compare => vec![Panel::Race, Panel::Methods],
            Tab::Sweep if self.shows_map() => Vec::new(),
            Tab::Sweep => vec![Panel::SweepChart, Panel::Points],
            Tab::Spectrum => vec![Panel::Eigenvalues, Panel::Ranks],
        }
    }

    pub fn has_globe(&self) -> bool {
        self.shape().is_some_and(|shape| has_globe(shape.dimension))
    }

    pub fn enlarged(&self) -> Option<Panel> {
        // An error is shown beside its field.
        let has_error = self.tab.shows_run() && self.error().is_some();
        self.panels()
            .get(self.zoom?)
            .copied()
            .filter(|_| !has_error)
    }

    pub fn shows_fields(&self) -> bool {
        self.edits_fields() && self.enlarged().is_none()
    }

    pub fn inform(&mut self, news: impl Into<String>) {
        self.news = Some(News::Info(news.into()));
    }

    /// The present settings, with the loaded problem if it still fits them.
    fn order(&self) -> Order {
        let settings = self.settings().clone();
        Order {
            job: self.run.job.as_ref().and_then(|job| job.retuned(&settings)),
            settings,
        }
    }

    /// Cancels all work and runs the present settings at full speed. With `reread`, it reads their
    /// files afresh.
    pub fn restart(&mut self, reread: bool) {
        let mut order = self.order();
        order.job.take_if(|_| reread);
        let traces = std::mem::take(&mut self.run.traces);
        if let (Some(job), Some(tally)) = (&self.run.job, self.run.finished()) {
            self.history.record(&job.settings, tally, traces);
        }
        let old = self.run.job.as_ref().map(|job| &job.settings);
        let has_pick = self
            .focus
            .picked()
            .is_some_and(|index| index < order.settings.search.starts);
        let keeps_place = self.tab == Tab::Step
            && has_pick
            && old.is_some_and(|old| have_same_starts(old, &order.settings));
        self.focus = if keeps_place {
            self.focus.carry_over()
        } else {
            Focus::default()
        };
        if reread {
            self.studies.clear();
        } else {
            self.studies.revise(&order.settings);
        }
        if self.studies.sweep.is_none()
            && old.is_none_or(|old| old.source.name() != order.settings.source.name())
        {
            self.studies.plan.reconsider();
        }
        self.form.move_by(0, self.document.settings());
        self.run.course.task.control.cancel();
        self.run = LiveRun::begin(&mut self.crew, order);
    }

    /// Hands back a report that is for a dialog, or for nobody.
    pub fn accept(&mut self, id: TaskId, report: Report) -> Option<Report> {
        if self.export.as_ref().is_some_and(|task| task.id == id) {
            match report {
                Report::Exported(folder) => {
                    self.inform(printable(&format!("exported to {}", folder.display())))
                }
                Report::Ended(Err(error)) => self.news = Some(News::Fault(wording::error(&error))),
                _ => return None,
            }
            self.export = None;
            return None;
        }
        // Bad input is shown beside its field. This is for everything else.
        let fault = match &report {
            Report::Ended(Err(error)) if error.kind() == ErrorKind::Failed => {
                Some(News::Fault(wording::error(error)))
            }
            _ => None,
        };
        let was_slow = self.focus.is_slow();
        let rest = (self.run.accept(id, report))
            .and_then(|report| self.focus.accept(id, report, &self.run))
            .and_then(|report| self.studies.accept(id, report));
        if was_slow && !self.focus.is_slow() && self.holds_start() {
            self.focus.cursor = None;
        }
        if rest.is_none() && fault.is_some() {
            self.news = fault;
        }
        rest
    }

    /// Begins the work that the present tab lacks.
    pub fn supply(&mut self) {
        if !self.tab.shows_run() {
            // A study waits for the run, so that each has the machine to itself and its times are fair.
            let run_is_busy = self.run.is_going() && !self.run.is_paused();
            if self.studies.task(self.tab).is_none() && !run_is_busy {
                let order = self.order();
                self.studies.begin(self.tab, order, &mut self.crew);
            }
            return;
        }
        if self.tab == Tab::Vector {
            self.run.sketch_generating_vector(&mut self.crew);
        }
        if self.run.course.task.error().is_some() {
            return;
        }
        // The Step tab stays with one start, where the others follow the run.
        if self.tab == Tab::Step && self.focus.picked().is_none() {
            self.focus.pick(if self.run.is_going() {
                Some(0)
            } else {
                self.run.foremost()
            });
        }
        let k = self.focus.cursor.or((self.tab == Tab::Step).then_some(0));
        self.focus
            .supply(&self.run, k, self.tab == Tab::Vector, &mut self.crew);
    }

    /// Keeps unsaved edits, and says what the user should know.
    pub fn leave(&mut self) -> Farewell {
        self.run.course.task.control.cancel();
        self.focus.stop();
        let shown = self.command_line.iter();
        let mut notes: Vec<_> = shown
            .map(|line| format!("the last command line that c showed:\n{line}"))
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
