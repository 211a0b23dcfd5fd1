//! Watching and stopping a computation.

use crate::progress::Monitor;
use crate::solver::{Iterate, Start, Trace};
use crate::{Error, Result};

/// Watches a computation from its worker threads, and may stop it. `()` watches nothing.
///
/// ```
/// use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
///
/// /// Stops the search once it has seen a value below -5.
/// struct LowEnough(AtomicBool);
///
/// impl acsa::Observer for LowEnough {
///     fn iterated(&self, iterate: &acsa::Iterate) {
///         self.0.fetch_or(iterate.snapshot.value < -5.0, Relaxed);
///     }
///     fn cancelled(&self) -> bool {
///         self.0.load(Relaxed)
///     }
/// }
///
/// let observer = LowEnough(AtomicBool::new(false));
/// let solution = acsa::solve_with(&acsa::families::sine(4, 5)?, &Default::default(), &observer)?;
/// assert!(solution.interrupted);
/// # Ok::<(), acsa::Error>(())
/// ```
pub trait Observer: Sync {
    /// A start is at its first point, or has taken a step. Blocking here holds that start.
    fn iterated(&self, _iterate: &Iterate) {}

    /// A start has ended at the point `x`.
    fn finished(&self, _start: &Start, _trace: &Trace, _x: &[f64]) {}

    /// Work that is not made of starts, such as a proof, reports here. Each stage counts afresh.
    fn progressed(&self, _done: usize, _total: usize) {}

    /// It is asked often, and the work ends soon after it first answers true.
    fn cancelled(&self) -> bool {
        false
    }
}

impl Observer for () {}

/// Passes everything on to `observer`, and also shows each finished start to `finished`.
pub(super) struct Tap<'a, F> {
    pub observer: &'a dyn Observer,
    pub finished: F,
}

impl<F: Fn(&Start, &Trace, &[f64]) + Sync> Observer for Tap<'_, F> {
    fn iterated(&self, iterate: &Iterate) {
        self.observer.iterated(iterate);
    }

    fn finished(&self, start: &Start, trace: &Trace, x: &[f64]) {
        (self.finished)(start, trace, x);
        self.observer.finished(start, trace, x);
    }

    fn progressed(&self, done: usize, total: usize) {
        self.observer.progressed(done, total);
    }

    fn cancelled(&self) -> bool {
        self.observer.cancelled()
    }
}

impl Monitor for &dyn Observer {
    fn check(&self) -> Result<()> {
        match self.cancelled() {
            true => Err(Error::cancelled()),
            false => Ok(()),
        }
    }

    fn report(&self, done: usize, total: usize) -> Result<()> {
        self.progressed(done, total);
        self.check()
    }
}
