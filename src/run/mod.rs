//! Whole computations: many starts over threads, and the studies made of them.

mod budget;
mod compare;
mod evidence;
mod search;
mod solution;
mod starts;

pub(crate) use budget::{Outline, admit};
pub(crate) use compare::{Contender, Contest, compare};
pub use evidence::{RealEigenpair, Spectrum, check, classify, spectrum};
pub(crate) use evidence::{check_observed, classify_observed, spectrum_observed, witness_search};
pub(crate) use search::Shard;
pub use search::{Init, Search};
pub use solution::{Eigenpair, Solution};
pub use starts::solve;
pub(crate) use starts::{orient, solve_observed};

use crate::solver::{Start, Trace};
use crate::{Error, Result};

/// Watches a computation from its worker threads, and may stop it.
pub(crate) trait Observer: Sync {
    /// `trace` ends with the new snapshot. Blocking here holds the start.
    fn iterated(&self, _start: usize, _trace: &Trace) {}

    /// `x` is the start's last point.
    fn finished(&self, _start: &Start, _trace: &Trace, _x: &[f64]) {}

    /// Work that is not made of starts reports here.
    fn progressed(&self, _done: usize, _total: usize) {}

    fn cancelled(&self) -> bool {
        false
    }
}

/// Nobody watches.
impl Observer for () {}

/// Passes everything on to `observer`, and also shows each finished start to `finished`.
pub(crate) struct Tap<'a, F> {
    pub observer: &'a dyn Observer,
    pub finished: F,
}

impl<F: Fn(&Start, &Trace, &[f64]) + Sync> Observer for Tap<'_, F> {
    fn iterated(&self, start: usize, trace: &Trace) {
        self.observer.iterated(start, trace);
    }

    fn finished(&self, start: &Start, trace: &Trace, x: &[f64]) {
        (self.finished)(start, trace, x);
        self.observer.finished(start, trace, x);
    }

    fn cancelled(&self) -> bool {
        self.observer.cancelled()
    }
}

/// A pool of its own, so that `--threads` holds and a paused run blocks nothing else.
pub(crate) fn thread_pool(threads: usize) -> Result<rayon::ThreadPool> {
    let builder = rayon::ThreadPoolBuilder::new().num_threads(threads);
    builder
        .build()
        .map_err(|error| Error::failed(format!("cannot start {threads} threads: {error}")))
}

/// A panic elsewhere is reported on its own way, and leaves these values whole.
pub(crate) fn lock<T>(mutex: &std::sync::Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    mutex
        .lock()
        .unwrap_or_else(std::sync::PoisonError::into_inner)
}
