//! Background tasks: the explorer holds a [`Task`], and its thread holds a [`WorkerHandle`].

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
/// How long a new task waits for cancelled ones to free their memory. One may be blocked on a pipe.
const CANCEL_TIMEOUT: Duration = Duration::from_secs(5);

/// The explorer's handle on a worker. Dropping it cancels the work, and later reports are ignored.
pub(in crate::app::tui) struct Task {
    pub id: TaskId,
    pub control: Arc<Control>,
    pub began: Instant,
    pub progress: Option<(usize, usize)>,
    pub outcome: Option<Result<()>>,
}

impl Task {
    pub fn is_running(&self) -> bool {
        self.outcome.is_none()
    }

    /// The task's error, unless it was merely cancelled.
    pub fn error(&self) -> Option<&Error> {
        self.outcome
            .as_ref()?
            .as_ref()
            .err()
            .filter(|error| error.kind() != crate::ErrorKind::Cancelled)
    }

    /// Records the task's progress or its outcome.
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
pub(in crate::app::tui) struct WorkerHandle {
    id: TaskId,
    pub(super) control: Arc<Control>,
    events: SyncSender<Event>,
    last_progress: Mutex<Instant>,
    /// Tasks that were cancelled before this one began.
    cancelled_tasks: Vec<Arc<Control>>,
}

impl WorkerHandle {
    pub fn send(&self, report: Report) {
        // Nobody listens once the explorer has ended.
        let _ = self.events.send(Event::Work(self.id, report));
    }

    /// Waits for cancelled tasks to end, so that two large problems are never in memory at once.
    pub(super) fn wait_for_cancelled_tasks(&self) -> Result<()> {
        let began = Instant::now();
        while self.cancelled_tasks.iter().any(|other| !other.has_ended())
            && began.elapsed() < CANCEL_TIMEOUT
            && !self.cancelled()
        {
            thread::sleep(Duration::from_millis(1));
        }
        if self.cancelled() { Err(Error::cancelled()) } else { Ok(()) }
    }
}

impl Observer for WorkerHandle {
    fn progressed(&self, done: usize, total: usize) {
        if let Ok(mut last) = self.last_progress.try_lock()
            && last.elapsed() >= REPORT_PERIOD
        {
            *last = Instant::now();
            let _ = self.events.try_send(Event::Work(self.id, Report::Progress(done, total)));
        }
    }

    fn cancelled(&self) -> bool {
        self.control.is_cancelled()
    }
}

type Work = Box<dyn FnOnce(&WorkerHandle) -> Result<()> + Send>;

/// Spawns tasks, and tracks those that have not ended.
pub(in crate::app::tui) struct Spawner {
    events: SyncSender<Event>,
    last_id: TaskId,
    unfinished: Vec<Arc<Control>>,
}

impl Spawner {
    pub fn new(events: SyncSender<Event>) -> Self {
        Self { events, last_id: 0, unfinished: Vec::new() }
    }

    pub fn spawn(
        &mut self,
        work: impl FnOnce(&WorkerHandle) -> Result<()> + Send + 'static,
    ) -> Task {
        self.spawn_boxed(Box::new(work))
    }

    /// Not generic, so that it is compiled once.
    fn spawn_boxed(&mut self, work: Work) -> Task {
        self.last_id += 1;
        self.unfinished.retain(|control| !control.has_ended());
        let control = Arc::new(Control::default());
        let worker = WorkerHandle {
            id: self.last_id,
            control: control.clone(),
            events: self.events.clone(),
            last_progress: Mutex::new(Instant::now()),
            cancelled_tasks: self
                .unfinished
                .iter()
                .filter(|other| other.is_cancelled())
                .cloned()
                .collect(),
        };
        let spawned = thread::Builder::new().spawn(move || {
            let outcome =
                catch_unwind(AssertUnwindSafe(|| work(&worker))).unwrap_or_else(|panic| {
                    let message = panic
                        .downcast_ref::<String>()
                        .map(String::as_str)
                        .or_else(|| panic.downcast_ref().copied());
                    Err(Error::failed(format!(
                        "internal error: {}",
                        printable(message.unwrap_or("no message"))
                    )))
                });
            worker.control.end();
            worker.send(Report::Ended(outcome));
        });
        let outcome = spawned
            .err()
            .map(|error| Err(Error::failed(format!("cannot start a thread: {error}"))));
        self.unfinished.extend(outcome.is_none().then(|| control.clone()));
        Task { id: self.last_id, control, began: Instant::now(), progress: None, outcome }
    }
}
