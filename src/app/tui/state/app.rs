//! The state as a whole.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::SyncSender;

use super::document::Document;
use super::focus::{Focus, Shown};
use super::form::SettingsForm;
use super::history::{History, have_same_starts};
use super::intent::asks_for_search;
use super::run::LiveRun;
use super::selection::Selection;
use super::studies::Studies;
use crate::app::job::Job;
use crate::app::settings::{Parameter, Settings, Store, Value};
use crate::app::tui::launch::{ExitReport, Launch, StoredData};
use crate::app::tui::tab::{Graph, Panel, Tab};
use crate::app::tui::theme::Theme;
use crate::app::tui::wording;
use crate::app::tui::work::replay::has_sphere;
use crate::app::tui::work::runs::JobRequest;
use crate::app::tui::work::{Event, IterationDetail, Report, Spawner, Task, TaskId};
use crate::files::printable;
use crate::{Error, ErrorKind, Reason, Shape};

const WELCOME: &str = "A tensor's eigenvalue by Chen, Qi and Wang's ACSA. Tour: docs/explorer.md";

/// A request to the event loop, which owns the terminal.
pub(in crate::app::tui) enum Effect {
    Exit,
    Redraw,
    Suspend,
    Stop,
}

/// What the status line shows until the next key is pressed.
pub(in crate::app::tui) enum Message {
    Info(String),
    /// Routine notices about the data.
    Note(String),
    Error(String),
}

#[derive(Clone, Copy, PartialEq)]
pub(in crate::app::tui) enum ExitCause {
    Quit,
    Interrupted,
}

pub(in crate::app::tui) struct App {
    pub theme: Theme,
    pub store: Store,
    pub folder: PathBuf,
    pub spawner: Spawner,
    pub document: Document,
    pub form: SettingsForm,
    pub run: LiveRun,
    pub focus: Focus,
    pub history: History,
    pub studies: Studies,
    /// The edges that are being chosen on a chart of the Modes tab.
    pub selection: Option<Selection>,
    /// Reads a new series to choose its tab. Keys wait for it.
    pub opening: Option<Task>,
    /// Whether the data is to choose the tab, which it cannot do until its column is known.
    pub follows_data: bool,
    pub tab: Tab,
    /// The index of the enlarged panel among the tab's panels.
    pub zoom: Option<usize>,
    /// The tabs that show their other graphs.
    pub(super) other_graphs: BTreeSet<Tab>,
    /// The tab to go back to when the map is closed.
    pub(super) map_origin: Tab,
    pub message: Option<Message>,
    /// The routine notices that the status line last showed for the run and for the fit, so that a
    /// rerun does not repeat them.
    last_notes: [String; 2],
    pub export: Option<Task>,
    /// The last command line shown. It is printed at the end, where it is easy to copy.
    pub command_line: Option<String>,
    stored_data: Option<StoredData>,
    pub exiting: Option<ExitCause>,
    pub effect: Option<Effect>,
}

impl App {
    /// Starts the work at once.
    pub fn new(launch: Launch, events: SyncSender<Event>) -> Self {
        let Launch { name, preset, settings, stored_data, theme, store, folder } = launch;
        let mut spawner = Spawner::new(events);
        let is_deferred = !asks_for_search(&settings);

        let mut app = Self {
            run: LiveRun::begin(
                &mut spawner,
                JobRequest { settings: settings.clone(), job: None },
                is_deferred,
            ),
            focus: Focus::default(),
            history: History::default(),
            form: SettingsForm::new(&settings),
            document: Document::new(name, preset, settings),
            studies: Studies::default(),
            selection: None,
            opening: None,
            follows_data: false,
            tab: Tab::Run,
            zoom: None,
            other_graphs: BTreeSet::new(),
            map_origin: Tab::Sweep,
            message: None,
            last_notes: Default::default(),
            export: None,
            command_line: None,
            exiting: None,
            effect: None,
            stored_data,
            theme,
            store,
            folder,
            spawner,
        };
        app.open_settings();

        app.spawn_needed();
        if app.document.name() == "sine" && !app.document.differs_from_preset() {
            app.notify(WELCOME);
        }
        app
    }

    /// A search would only slow a fit down, and most series are never searched.
    fn defers_run(&self) -> bool {
        self.tab == Tab::Modes || self.opening.is_some()
    }

    pub fn settings(&self) -> &Settings {
        self.document.settings()
    }

    /// The tensor's shape, once it is known.
    pub fn shape(&self) -> Option<Shape> {
        let loaded = || Some(self.run.job.as_ref()?.problem.shape());
        self.settings().known_shape().or_else(loaded)
    }

    /// A field's value, with a default, the data's shape or the chosen rank filled in.
    pub fn value(&self, field: &Parameter) -> Value {
        let (search, value) = (&self.settings().search, self.settings().get(field));
        let filled = match (field.key, &value) {
            ("dt", Value::Unset) => return Value::Real(self.dt()),
            ("order", _) => self.shape().map(|shape| shape.order as u64),
            ("dimension", _) => self.shape().map(|shape| shape.dimension as u64),
            ("tensor_seed", Value::Unset) => Some(search.seed),
            ("threads", Value::Unset) => Some(search.thread_count() as u64),

            ("rank", Value::Unset) => self.studies.fit.as_ref().map(|fit| fit.modes.rank as u64),
            _ => None,
        };
        filled.map_or(value, Value::Count)
    }

    /// The time between samples. That of a file's own times is known once they have been fitted.
    pub fn dt(&self) -> f64 {
        self.settings()
            .modes
            .dt
            .or(self.studies.fit.as_ref().map(|fit| fit.modes.dt))
            .unwrap_or(1.0)
    }

    pub fn shown(&self) -> Option<Shown<'_>> {
        self.focus.shown(&self.run)
    }

    /// The shown start, and its iteration at the cursor. With no cursor that is k = 0.
    pub fn shown_detail(&self) -> Option<(Shown<'_>, &IterationDetail)> {
        let shown = self.shown()?;
        shown.detail(self.focus.cursor.unwrap_or(0)).map(|detail| (shown, detail))
    }

    /// Why the run or the replay of a start failed.
    pub fn error(&self) -> Option<&Error> {
        self.run.state.task.error().or(self.focus.error())
    }

    /// Why the data of the present tab was refused.
    pub fn data_error(&self) -> Option<&Error> {
        match self.tab {
            Tab::Modes => self.studies.task(Tab::Modes)?.error(),
            _ => self.error(),
        }
    }

    /// Whether the work waits for the user to choose one of a file's columns. That is no error.
    pub fn needs_column(&self) -> bool {
        let reason = self.data_error().and_then(Error::reason);
        matches!(reason, Some(Reason::Columns(_)))
    }

    /// The seconds for which the present tab's work has been going, while it goes on.
    pub fn elapsed(&self) -> Option<f64> {
        match self.studies.task(self.tab) {
            Some(task) => task.is_running().then(|| task.began.elapsed().as_secs_f64()),
            None => self.run.seconds().filter(|_| self.run.is_going()),
        }
    }

    /// Whether the files of a stored result now hold other numbers than they did.
    pub fn data_has_changed(&self) -> bool {
        self.stored_data
            .as_ref()
            .zip(self.run.job.as_ref())
            .is_some_and(|(stored, job)| stored.differs_from(job))
    }

    /// Whether the Run, Starts or Vector tab is held at the cursor's iteration.
    pub fn is_stepping(&self) -> bool {
        self.focus.cursor.is_some() && self.tab.shows_run() && self.tab != Tab::Step
    }

    pub fn shows_other_graphs(&self) -> bool {
        self.other_graphs.contains(&self.tab)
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
            Tab::Step if self.has_sphere() => vec![Panel::Curve, Panel::Sphere, Panel::Steps],
            Tab::Step => vec![Panel::Curve, Panel::Steps],
            Tab::Vector => vec![Panel::Eigenvector, Panel::Generating],
            Tab::Compare => vec![Panel::Convergence, Panel::Methods],
            Tab::Sweep if self.shows_map() => Vec::new(),
            Tab::Sweep => vec![Panel::SweepChart, Panel::Points],
            Tab::Spectrum => vec![Panel::Eigenvalues],
            Tab::Modes => {
                [Panel::ModesTable].into_iter().chain((0..4).map(Panel::FitChart)).collect()
            }
        }
    }

    pub fn has_sphere(&self) -> bool {
        self.shape().is_some_and(|shape| has_sphere(shape.dimension))
    }

    pub fn enlarged(&self) -> Option<Panel> {
        // An error is shown beside its field.
        let has_error = match self.tab {
            Tab::Modes => self.studies.fit.is_none(),
            tab => tab.shows_run() && self.error().is_some(),
        };
        self.panels().get(self.zoom?).copied().filter(|_| !has_error)
    }

    pub fn shows_fields(&self) -> bool {
        self.edits_fields() && self.enlarged().is_none()
    }

    pub fn notify(&mut self, message: impl Into<String>) {
        self.message = Some(Message::Info(message.into()));
    }

    /// The present settings, with the loaded problem if it still fits them.
    fn job_request(&self) -> JobRequest {
        let settings = self.settings().clone();
        JobRequest { job: self.run.job.as_ref().and_then(|job| job.retuned(&settings)), settings }
    }

    /// Cancels all work and runs the present settings at full speed. With `reread`, it reads their
    /// files afresh.
    pub fn restart(&mut self, reread: bool) {
        let mut request = self.job_request();
        request.job.take_if(|_| reread);
        // The run does not depend on how modes are fitted.
        let is_same_run = |job: &&mut Job| {
            let (old, new) = (&job.settings, &request.settings);
            old.has_same_problem(new) && (&old.initial, &old.search) == (&new.initial, &new.search)
        };
        if let Some(job) = self.run.job.as_mut().filter(is_same_run).filter(|_| !reread) {
            job.settings = request.settings;
            return self.studies.revise(&job.settings);
        }
        let traces = std::mem::take(&mut self.run.traces);
        if let (Some(job), Some(results)) = (&self.run.job, self.run.finished()) {
            self.history.record(&job.settings, results.summary.clone(), traces);
        }
        self.history.begin(&request.settings);
        let old = self.run.job.as_ref().map(|job| &job.settings);
        let has_pick =
            self.focus.picked().is_some_and(|index| index < request.settings.search.starts);
        let keeps_place = self.tab == Tab::Step
            && has_pick
            && old.is_some_and(|old| have_same_starts(old, &request.settings));
        self.focus = if keeps_place { self.focus.carry_over() } else { Focus::default() };
        if reread {
            self.studies.clear();
        } else {
            self.studies.revise(&request.settings);
        }
        if self.studies.sweep.is_none()
            && old.is_none_or(|old| old.source.name() != request.settings.source.name())
        {
            self.studies.plan.reset_default();
        }
        self.form.move_by(0, self.document.settings());
        self.run.state.task.control.cancel();
        let is_deferred = self.defers_run();
        self.run = LiveRun::begin(&mut self.spawner, request, is_deferred);
    }

    /// Applies a report. Returns it if it belongs to no task here, since a dialog may want it.
    pub fn accept(&mut self, id: TaskId, report: Report) -> Option<Report> {
        if self.opening.take_if(|task| task.id == id).is_some() {
            if matches!(report, Report::SuitsModes) {
                self.show_tab(Tab::Modes);
            }
            return None;
        }

        if self.export.as_ref().is_some_and(|task| task.id == id) {
            match report {
                Report::Exported(folder) => {
                    self.notify(printable(&format!("exported to {}", folder.display())))
                }
                Report::Ended(Err(error)) => {
                    self.message = Some(Message::Error(wording::error(&error)))
                }
                _ => return None,
            }
            self.export = None;
            return None;
        }
        // An input error is shown beside its field. Any other failure goes to the status line.
        let fault = match &report {
            Report::Ended(Err(error)) if error.kind() == ErrorKind::Failed => {
                Some(Message::Error(wording::error(error)))
            }
            _ => None,
        };
        let was_slow = self.focus.is_slow();
        let rest = (self.run.accept(id, report))
            .and_then(|report| self.focus.accept(id, report, &self.run))
            .and_then(|report| self.studies.accept(id, report));
        if was_slow && !self.focus.is_slow() && self.is_stepping() {
            self.focus.cursor = None;
        }
        if rest.is_none() && fault.is_some() {
            self.message = fault;
        }
        rest
    }

    /// Shows the routine notices about the present tab's data, once.
    fn note_data(&mut self) {
        let notices = match self.tab {
            Tab::Modes => self.studies.finished_fit().map(|fit| &fit.record.notices),
            _ => self.run.job.as_ref().map(|job| &job.notices),
        };
        let Some(notices) = notices else { return };
        let routine = || notices.iter().filter(|notice| notice.is_routine());
        let mut note = Vec::from_iter(routine().map(wording::notice)).join("; ");
        // The table of modes needs the rows that a long note would take.
        let column = self.studies.fit.as_ref().and_then(|fit| fit.record.column.as_ref());
        if let Some(column) = column.filter(|_| self.tab == Tab::Modes && routine().count() > 1) {
            note = format!("took {}; z shows how the file was read", printable(column));
        }
        let last = &mut self.last_notes[usize::from(self.tab == Tab::Modes)];
        if note != *last && !note.is_empty() {
            self.message = Some(Message::Note(note.clone()));
        }
        *last = note;
    }

    /// Spawns whatever work the present tab still needs.
    pub fn spawn_needed(&mut self) {
        if self.opening.is_some() {
            return;
        }
        self.note_data();
        let is_loaded = matches!(self.run.state.task.outcome, Some(Ok(())));
        if self.run.is_deferred && is_loaded && !self.defers_run() {
            let request = self.job_request();
            self.run = LiveRun::begin(&mut self.spawner, request, false);
        }
        // A study waits for the run, so that each has the machine to itself and its times are fair.
        let run_is_busy = self.run.is_going() && !self.run.is_paused();
        let study = match self.tab {
            // A fit is not timed, so it need not wait.
            Tab::Modes => Some(Tab::Modes),
            // The headline names the period of a loaded series, without waiting for a long run.
            Tab::Run if self.settings().source.vector.is_some() && self.run.job.is_some() => {
                let is_long = self.elapsed().is_some_and(|seconds| seconds > 1.0);
                (self.run.finished().is_some() || is_long).then_some(Tab::Modes)
            }
            // The spectrum of the series needs the step of its times.
            Tab::Vector if self.settings().source.time.is_some() && self.shows_other_graphs() => {
                Some(Tab::Modes)
            }
            tab => (!tab.shows_run() && !run_is_busy).then_some(tab),
        };
        if let Some(tab) = study.filter(|&tab| self.studies.task(tab).is_none()) {
            let request = self.job_request();
            self.studies.begin(tab, request, &mut self.spawner);
        }
        if !self.tab.shows_run() {
            return self.studies.plot_selected_mode(&mut self.spawner);
        }
        if self.tab == Tab::Vector {
            self.run.plot_generating_vector(&mut self.spawner);
        }
        if self.run.state.task.error().is_some() {
            return;
        }
        // The Step tab stays with one start, whereas the other tabs follow the run.
        if self.tab == Tab::Step && self.focus.picked().is_none() {
            self.focus.pick(if self.run.is_going() { Some(0) } else { self.run.default_start() });
        }
        let k = self.focus.cursor.or((self.tab == Tab::Step).then_some(0));
        self.focus.spawn_needed(&self.run, k, self.tab == Tab::Vector, &mut self.spawner);
    }

    /// Saves unsaved edits, and returns the notes to print on exit.
    pub fn leave(&mut self) -> ExitReport {
        self.run.state.task.control.cancel();
        self.focus.stop();
        let shown = self.command_line.iter();
        let mut notes: Vec<_> =
            shown.map(|line| format!("the last command line that c showed:\n{line}")).collect();
        notes.extend(self.document.unsaved().map(|preset| match self.store.keep_last(&preset) {
            Ok(name) => format!("your unsaved edits are kept; `acsa {name}` reopens them"),
            Err(error) => format!(
                "your edits could not be kept ({error}); they were:\n{}",
                preset.settings.command_line()
            ),
        }));
        ExitReport { notes, interrupted: self.exiting == Some(ExitCause::Interrupted) }
    }
}
