//! Pause, single step, slow motion and cancel, shared by the explorer and a worker.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Condvar, Mutex};
use std::time::Duration;

const SLOW_STEP: Duration = Duration::from_millis(150);

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app::tui) enum Pace {
    Full,
    Slow,
    Paused,
}

struct Gate {
    pace: Pace,
    /// Single steps that were asked for and not yet taken.
    steps: usize,
}

pub(in crate::app::tui) struct Control {
    gate: Mutex<Gate>,
    changed: Condvar,
    /// The pace is not `Full`. At full pace a step reads this, and takes no lock.
    held: AtomicBool,
    cancelled: AtomicBool,
    ended: AtomicBool,
}

impl Control {
    pub(super) fn new(pace: Pace) -> Self {
        Self {
            gate: Mutex::new(Gate { pace, steps: 0 }),
            changed: Condvar::new(),
            held: AtomicBool::new(pace != Pace::Full),
            cancelled: AtomicBool::new(false),
            ended: AtomicBool::new(false),
        }
    }

    fn change(&self, change: impl FnOnce(&mut Gate)) {
        change(&mut lock(&self.gate));
        self.changed.notify_all();
    }

    pub fn set_pace(&self, pace: Pace) {
        self.change(|gate| {
            *gate = Gate { pace, steps: 0 };
            self.held.store(pace != Pace::Full, Relaxed);
        });
    }

    pub fn step(&self) {
        self.change(|gate| gate.steps += 1);
    }

    pub fn cancel(&self) {
        self.change(|_| self.cancelled.store(true, Relaxed));
    }

    /// Has the waiting starts ask again whether they lead.
    pub(super) fn wake(&self) {
        self.change(|_| {});
    }

    /// Holds a start as the pace demands. Only the start that `leads` takes single steps.
    pub(super) fn wait(&self, mut leads: impl FnMut() -> bool) {
        let mut gate = lock(&self.gate);
        while !self.is_cancelled() {
            let leading = leads();
            match gate.pace {
                Pace::Full => return,
                Pace::Paused if leading && gate.steps > 0 => return gate.steps -= 1,
                Pace::Paused => {
                    gate = self
                        .changed
                        .wait(gate)
                        .unwrap_or_else(|poisoned| poisoned.into_inner())
                }
                Pace::Slow => {
                    let still_slow =
                        |gate: &mut Gate| gate.pace == Pace::Slow && !self.is_cancelled();
                    gate = self
                        .changed
                        .wait_timeout_while(gate, SLOW_STEP, still_slow)
                        .unwrap_or_else(|poisoned| poisoned.into_inner())
                        .0;
                    if gate.pace == Pace::Slow {
                        return;
                    }
                }
            }
        }
    }

    pub(super) fn is_held(&self) -> bool {
        self.held.load(Relaxed)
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

/// A worker's panic comes back as its error, so a poisoned lock is no news.
pub(super) fn lock<T>(guarded: &Mutex<T>) -> std::sync::MutexGuard<'_, T> {
    guarded.lock().unwrap_or_else(|poison| poison.into_inner())
}
