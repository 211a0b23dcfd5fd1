//! The observer through which worker threads report to the calling thread. They never touch Python.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use acsa::{Change, Error, Iterate, Observer, Search, Snapshot, Solution, Start, Target, Trace};

/// A trace of this many iterations takes 2 GB, once it is also copied into columns.
const MAX_TRACE_ROWS: usize = 20_000_000;

/// The number of a start, and one of its iterates.
pub type TraceRow = (usize, Snapshot);

#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
    /// The best of the starts that have converged.
    pub eigenvalue: Option<f64>,
    pub has_ended: bool,
}

#[derive(Default)]
pub struct Recorder {
    /// A search has a target, and its progress is counted in starts. Other work reports its own.
    target: Option<Target>,
    progress: Mutex<Progress>,
    changed: Condvar,
    cancelled: AtomicBool,
    rows: Option<Mutex<Vec<TraceRow>>>,
}

impl Recorder {
    pub fn for_search(search: &Search, traces: bool) -> Self {
        let progress = Progress { total: search.own_starts(), ..Progress::default() };
        Self {
            target: Some(search.target),
            progress: Mutex::new(progress),
            rows: traces.then(Mutex::default),
            ..Self::default()
        }
    }

    pub fn cancel(&self) {
        self.cancelled.store(true, Relaxed);
    }

    pub fn end(&self) {
        lock(&self.progress).has_ended = true;
        self.changed.notify_one();
    }

    /// Waits until the work ends, `timeout` passes, or the first start ends if `for_first_start`.
    pub fn wait(&self, timeout: Duration, for_first_start: bool) -> Progress {
        let keeps_waiting =
            |progress: &mut Progress| !(progress.has_ended || for_first_start && progress.done > 0);
        let waited = self.changed.wait_timeout_while(lock(&self.progress), timeout, keeps_waiting);
        *waited.unwrap_or_else(PoisonError::into_inner).0
    }

    /// The trace of the starts that `solution` holds, in order, if it was recorded.
    pub fn rows(&self, solution: &Solution) -> acsa::Result<Option<Vec<TraceRow>>> {
        let Some(rows) = &self.rows else {
            return Ok(None);
        };
        let mut rows = std::mem::take(&mut *lock(rows));
        if rows.len() > MAX_TRACE_ROWS {
            return Err(Error::input(format!("more than {MAX_TRACE_ROWS} iterations"))
                .about("trace")
                .advise("starts", Change::Lower)
                .advise("max_iter", Change::Lower));
        }
        rows.retain(|&(start, _)| solution.start(start).is_some());
        rows.sort_unstable_by_key(|&(start, at)| (start, at.iteration));
        Ok(Some(rows))
    }
}

impl Observer for Recorder {
    fn iterated(&self, iterate: &Iterate) {
        if let Some(mut rows) = self.rows.as_ref().map(lock) {
            rows.push((iterate.start, iterate.snapshot));
            if rows.len() > MAX_TRACE_ROWS {
                self.cancel();
            }
        }
    }

    fn finished(&self, start: &Start, _: &Trace, _: &[f64]) {
        let better = match self.target {
            Some(Target::Max) => f64::max,
            _ => f64::min,
        };
        let mut progress = lock(&self.progress);
        progress.done += 1;
        let found = progress.eigenvalue.into_iter().chain(start.eigenvalue());
        progress.eigenvalue = found.reduce(better);
        if progress.done == 1 {
            self.changed.notify_one();
        }
    }

    fn progressed(&self, done: usize, total: usize) {
        if self.target.is_none() {
            let mut progress = lock(&self.progress);
            (progress.done, progress.total) = (done, total);
        }
    }

    fn cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
