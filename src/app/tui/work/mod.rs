//! Worker threads, and what they report.

mod control;
mod feed;
mod outline;
pub(super) mod runs;

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::PathBuf;
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

pub(super) use control::Pace;
pub(super) use feed::Tally;

use super::dialog::Listing;
use super::event::Event;
use crate::Trace;
use crate::app::job::Job;
use crate::app::report::Series;
use crate::app::settings::{Entry, Occupant};
use crate::app::sweep::SweepPoint;
use crate::files::printable;
use crate::{Contest, Observer, Spectrum};
use crate::{Definiteness, PointType};
use crate::{Error, Result};
use control::Control;

/// Progress is reported no more often than it can be drawn.
const REPORT_PERIOD: Duration = Duration::from_millis(30);
/// How long a task waits for cancelled ones to give their memory back. One may be stuck on a pipe.
const PATIENCE: Duration = Duration::from_secs(5);

pub(super) type TaskId = u64;

pub(super) enum Report {
    /// The problem, and the outline of its generating vector.
    Loaded(Box<Job>, Option<Series>),
    /// The snapshots so far of the start that is being followed.
    Snapshots(usize, Arc<Trace>),
    /// The starts that have ended, and the traces of those that are new.
    Tally(Arc<Tally>, Vec<(usize, Arc<Trace>)>),
    /// No more starts will end.
    Solved,
    Eigenvector(Series),
    Type(Option<PointType>),
    Progress(usize, usize),
    Contest(Box<Contest>),
    Point(SweepPoint),
    Spectrum(Result<Spectrum>),
    Definiteness(Definiteness),
    Listing(Listing),
    Presets(Vec<Entry>),
    Opened(Box<Entry>),
    Occupied(Occupant),
    Saved,
    Exported(PathBuf),
    /// Always the last.
    Ended(Result<()>),
}

/// The explorer's hold on a worker. Dropping it cancels the work, whose reports then match no task.
pub(super) struct Task {
    pub id: TaskId,
    pub control: Arc<Control>,
    pub progress: Option<(usize, usize)>,
    pub outcome: Option<Result<()>>,
}

impl Task {
    pub fn is_running(&self) -> bool {
        self.outcome.is_none()
    }

    /// Why it failed. Being stopped is no failure.
    pub fn error(&self) -> Option<&Error> {
        self.outcome
            .as_ref()?
            .as_ref()
            .err()
            .filter(|error| error.kind() != crate::ErrorKind::Cancelled)
    }

    /// Takes note of what every task reports.
    pub fn accept(&mut self, report: Report) {
        match report {
            Report::Progress(done, total) => self.progress = Some((done, total)),
            Report::Ended(outcome) => self.outcome = Some(outcome),
            _ => {}
        }
    }
}

impl Drop for Task {
    fn drop(&mut self) {
        self.control.cancel();
    }
}

/// The worker's end of a [`Task`].
pub(super) struct Link {
    id: TaskId,
    control: Arc<Control>,
    events: SyncSender<Event>,
    last_progress: Mutex<Instant>,
    /// Tasks that were cancelled before this one began.
    forerunners: Vec<Arc<Control>>,
}

impl Link {
    pub fn send(&self, report: Report) {
        // Nobody listens once the explorer has ended.
        let _ = self.events.send(Event::Work(self.id, report));
    }

    /// Lets cancelled work end first, so that two large problems are not in memory at once.
    fn await_room(&self) -> Result<()> {
        let began = Instant::now();
        while self.forerunners.iter().any(|other| !other.has_ended())
            && began.elapsed() < PATIENCE
            && !self.cancelled()
        {
            thread::sleep(Duration::from_millis(1));
        }
        if self.cancelled() {
            Err(Error::cancelled())
        } else {
            Ok(())
        }
    }
}

impl Observer for Link {
    fn progressed(&self, done: usize, total: usize) {
        if let Ok(mut last) = self.last_progress.try_lock()
            && last.elapsed() >= REPORT_PERIOD
        {
            *last = Instant::now();
            let _ = self
                .events
                .try_send(Event::Work(self.id, Report::Progress(done, total)));
        }
    }

    fn cancelled(&self) -> bool {
        self.control.is_cancelled()
    }
}

/// Starts tasks.
pub(super) struct Crew {
    events: SyncSender<Event>,
    last_id: TaskId,
    unfinished: Vec<Arc<Control>>,
}

impl Crew {
    pub fn new(events: SyncSender<Event>) -> Self {
        Self {
            events,
            last_id: 0,
            unfinished: Vec::new(),
        }
    }

    pub fn spawn(&mut self, work: impl FnOnce(&Link) -> Result<()> + Send + 'static) -> Task {
        self.spawn_at(Pace::Full, work)
    }

    pub fn spawn_at(
        &mut self,
        pace: Pace,
        work: impl FnOnce(&Link) -> Result<()> + Send + 'static,
    ) -> Task {
        self.last_id += 1;
        self.unfinished.retain(|control| !control.has_ended());
        let control = Arc::new(Control::new(pace));
        let link = Link {
            id: self.last_id,
            control: control.clone(),
            events: self.events.clone(),
            last_progress: Mutex::new(Instant::now()),
            forerunners: self
                .unfinished
                .iter()
                .filter(|other| other.is_cancelled())
                .cloned()
                .collect(),
        };
        let spawned = thread::Builder::new().spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&link))).unwrap_or_else(|panic| {
                let message = panic
                    .downcast_ref::<String>()
                    .map(String::as_str)
                    .or_else(|| panic.downcast_ref().copied());
                Err(Error::failed(format!(
                    "a fault in acsa itself: {}",
                    printable(message.unwrap_or("no message"))
                )))
            });
            link.control.end();
            link.send(Report::Ended(outcome));
        });
        let outcome = spawned
            .err()
            .map(|error| Err(Error::failed(format!("cannot start a thread: {error}"))));
        self.unfinished
            .extend(outcome.is_none().then(|| control.clone()));
        Task {
            id: self.last_id,
            control,
            progress: None,
            outcome,
        }
    }
}
