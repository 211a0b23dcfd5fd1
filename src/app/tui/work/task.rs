//! A worker thread, from both ends.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::SyncSender;
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, Instant};

use super::control::Control;
use super::report::{Event, Report, TaskId};
use crate::files::printable;
use crate::{Error, Observer, Result};

/// Progress is reported no more often than it can be drawn.
pub(super) const REPORT_PERIOD: Duration = Duration::from_millis(30);
/// How long a task waits for cancelled ones to give their memory back. One may be stuck on a pipe.
const PATIENCE: Duration = Duration::from_secs(5);

/// The explorer's hold on a worker. Dropping it cancels the work, whose reports then match no task.
pub(in crate::app::tui) struct Task {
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
pub(in crate::app::tui) struct Tether {
    id: TaskId,
    pub(super) control: Arc<Control>,
    events: SyncSender<Event>,
    last_progress: Mutex<Instant>,
    /// Tasks that were cancelled before this one began.
    forerunners: Vec<Arc<Control>>,
}

impl Tether {
    pub fn send(&self, report: Report) {
        // Nobody listens once the explorer has ended.
        let _ = self.events.send(Event::Work(self.id, report));
    }

    /// Lets cancelled work end first, so that two large problems are not in memory at once.
    pub(super) fn await_room(&self) -> Result<()> {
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

impl Observer for Tether {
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
pub(in crate::app::tui) struct Crew {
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

    pub fn spawn(&mut self, work: impl FnOnce(&Tether) -> Result<()> + Send + 'static) -> Task {
        self.last_id += 1;
        self.unfinished.retain(|control| !control.has_ended());
        let control = Arc::new(Control::default());
        let tether = Tether {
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
            let outcome =
                catch_unwind(AssertUnwindSafe(|| work(&tether))).unwrap_or_else(|panic| {
                    let message = panic
                        .downcast_ref::<String>()
                        .map(String::as_str)
                        .or_else(|| panic.downcast_ref().copied());
                    Err(Error::failed(format!(
                        "a fault in acsa itself: {}",
                        printable(message.unwrap_or("no message"))
                    )))
                });
            tether.control.end();
            tether.send(Report::Ended(outcome));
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
