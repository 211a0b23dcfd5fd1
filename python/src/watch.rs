//! What the working threads tell the calling one. They never touch Python themselves.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use acsa::{Change, Error, Iterate, Observer, Search, Snapshot, Solution, Start, Target, Trace};

/// With its columns, a trace of this many steps takes 2 GB.
const MOST_STEPS: usize = 20_000_000;

/// A start's number, and one of its points.
pub type Step = (usize, Snapshot);

#[derive(Clone, Copy, Default)]
pub struct Progress {
    pub done: usize,
    pub total: usize,
    /// The best of the starts that have converged.
    pub eigenvalue: Option<f64>,
    pub has_ended: bool,
}

#[derive(Default)]
pub struct Watch {
    /// With a target, progress counts starts. Without one, it counts what the work reports.
    target: Option<Target>,
    progress: Mutex<Progress>,
    changed: Condvar,
    cancelled: AtomicBool,
    steps: Option<Mutex<Vec<Step>>>,
}

impl Watch {
    pub fn of_starts(search: &Search, traces: bool) -> Self {
        let progress = Progress {
            total: search.own_starts(),
            ..Progress::default()
        };
        Self {
            target: Some(search.target),
            progress: Mutex::new(progress),
            steps: traces.then(Mutex::default),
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

    /// Waits for the end of the work, for `patience`, or for progress that is `news`.
    /// Only the first start to end gives that last a look.
    pub fn wait(&self, patience: Duration, news: impl Fn(&Progress) -> bool) -> Progress {
        let is_dull = |progress: &mut Progress| !progress.has_ended && !news(progress);
        let waited = self
            .changed
            .wait_timeout_while(lock(&self.progress), patience, is_dull);
        *waited.unwrap_or_else(PoisonError::into_inner).0
    }

    /// The steps of the starts that `solution` holds, in order, if they were recorded.
    pub fn steps(&self, solution: &Solution) -> acsa::Result<Option<Vec<Step>>> {
        let Some(steps) = &self.steps else {
            return Ok(None);
        };
        let mut steps = std::mem::take(&mut *lock(steps));
        if steps.len() > MOST_STEPS {
            return Err(Error::input(format!("more than {MOST_STEPS} steps"))
                .about("trace")
                .advise("starts", Change::Lower)
                .advise("max_iter", Change::Lower));
        }
        steps.retain(|&(start, _)| solution.start(start).is_some());
        steps.sort_unstable_by_key(|&(start, at)| (start, at.iteration));
        Ok(Some(steps))
    }
}

impl Observer for Watch {
    fn iterated(&self, iterate: &Iterate) {
        if let Some(mut steps) = self.steps.as_ref().map(lock) {
            steps.push((iterate.start, iterate.snapshot));
            if steps.len() > MOST_STEPS {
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
