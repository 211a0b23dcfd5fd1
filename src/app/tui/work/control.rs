//! The flags with which the explorer pauses or cancels a worker.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

#[derive(Default)]
pub(in crate::app::tui) struct Control {
    /// Held while a flag changes, so that a worker about to sleep cannot miss it.
    gate: Mutex<()>,
    changed: Condvar,
    paused: AtomicBool,
    cancelled: AtomicBool,
    ended: AtomicBool,
}

impl Control {
    fn set(&self, flag: &AtomicBool, value: bool) {
        let _gate = lock(&self.gate);
        flag.store(value, Relaxed);
        self.changed.notify_all();
    }

    pub fn pause(&self, paused: bool) {
        self.set(&self.paused, paused);
    }

    pub fn cancel(&self) {
        self.set(&self.cancelled, true);
    }

    /// Blocks until the task is resumed or cancelled. It takes no lock unless the task is paused.
    pub(super) fn wait_while_paused(&self) {
        if self.is_paused() {
            drop(self.changed.wait_while(lock(&self.gate), |()| self.is_paused()));
        }
    }

    /// Sleeps for `time`, or until the task is cancelled.
    pub(super) fn sleep(&self, time: Duration) {
        drop(self.changed.wait_timeout_while(lock(&self.gate), time, |()| !self.is_cancelled()));
    }

    pub fn is_paused(&self) -> bool {
        self.paused.load(Relaxed) && !self.is_cancelled()
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancelled.load(Relaxed)
    }

    pub(super) fn end(&self) {
        self.ended.store(true, Relaxed);
    }

    pub(super) fn has_ended(&self) -> bool {
        self.ended.load(Relaxed)
    }
}

/// Ignores poisoning: a worker's panic is reported as its task's error.
pub(super) fn lock<T>(guarded: &Mutex<T>) -> MutexGuard<'_, T> {
    guarded.lock().unwrap_or_else(PoisonError::into_inner)
}
