//! Forwards the progress of a search to the explorer.
//!
//! The solver's threads only write to an unbounded channel. A relay thread batches their updates for
//! the explorer, so a slow terminal delays the relay and never the solver.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Instant;

use super::report::Report;
use super::results::Results;
use super::task::{REPORT_PERIOD, WorkerHandle};
use crate::{Iterate, Observer, Solution};
use crate::{Start, Target, Trace};

/// Only the first so many starts keep their traces. A later start is replayed when it is picked.
const TRACES_KEPT: usize = 10_000;
const NO_START: usize = usize::MAX;

enum Update {
    Snapshots(usize, Trace),
    Finished(Start, Option<Trace>),
    Closed,
}

pub(super) struct SearchObserver<'a> {
    worker: &'a WorkerHandle,
    updates: Sender<Update>,
    /// The start that the live charts follow, or `NO_START`.
    followed: AtomicUsize,
    /// Set when the relay is ready for more snapshots, so that traces are not copied in vain.
    wants_snapshots: &'a AtomicBool,
}

/// Runs `search` and relays its progress. Returns its result and the traces not yet relayed.
pub(super) fn with_relay<T>(
    worker: &WorkerHandle,
    target: Target,
    search: impl FnOnce(&SearchObserver) -> T,
) -> (T, Vec<(usize, Arc<Trace>)>) {
    let ((updates, inbox), wants_snapshots) = (channel(), &AtomicBool::new(true));
    thread::scope(|scope| {
        let relay = scope.spawn(move || relay(worker, target, &inbox, wants_snapshots));
        let observer = SearchObserver {
            worker,
            updates,
            followed: AtomicUsize::new(NO_START),
            wants_snapshots,
        };
        let outcome = search(&observer);
        observer.send(Update::Closed);
        relay.thread().unpark();
        (outcome, relay.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    })
}

fn relay(
    worker: &WorkerHandle,
    target: Target,
    inbox: &Receiver<Update>,
    wants_snapshots: &AtomicBool,
) -> Vec<(usize, Arc<Trace>)> {
    let mut starts = Vec::new();
    while let Ok(first) = inbox.recv() {
        let (before, mut traces, mut latest, mut closed) = (starts.len(), Vec::new(), None, false);
        for update in [first].into_iter().chain(inbox.try_iter()) {
            match update {
                Update::Snapshots(index, trace) => {
                    latest = Some(Report::Snapshots(index, Arc::new(trace)))
                }
                Update::Finished(start, trace) => {
                    starts.push(start);
                    traces.extend(trace.map(|trace| (start.index, Arc::new(trace))));
                }
                Update::Closed => closed = true,
            }
        }
        latest.into_iter().for_each(|snapshots| worker.send(snapshots));
        if closed {
            return traces;
        }
        let began = Instant::now();
        if starts.len() > before {
            worker.send(Report::Results(
                Results::new(Solution::of(starts.clone(), target), target),
                traces,
            ));
        }
        wants_snapshots.store(true, Relaxed);
        // Grouping millions of starts is slow, so the relay sleeps ten times as long as it worked.
        thread::park_timeout(REPORT_PERIOD.max(10 * began.elapsed()));
    }
    Vec::new()
}

impl SearchObserver<'_> {
    fn send(&self, update: Update) {
        // Only a panic ends the relay early, and `with_relay` reports that.
        let _ = self.updates.send(update);
    }

    /// Whether the live charts follow `start`. If they follow no start, they begin to follow this one.
    fn follows(&self, start: usize) -> bool {
        match self.followed.load(Relaxed) {
            NO_START => self.followed.compare_exchange(NO_START, start, Relaxed, Relaxed).is_ok(),
            followed => followed == start,
        }
    }
}

impl Observer for SearchObserver<'_> {
    fn iterated(&self, iterate: &Iterate) {
        let (start, trace) = (iterate.start, iterate.trace);
        if self.wants_snapshots.load(Relaxed) && self.follows(start) {
            self.wants_snapshots.store(false, Relaxed);
            self.send(Update::Snapshots(start, trace.clone()));
        }
        self.worker.control.wait_while_paused();
    }

    fn finished(&self, start: &Start, trace: &Trace, _: &[f64]) {
        self.send(Update::Finished(*start, (start.index < TRACES_KEPT).then(|| trace.clone())));
        if self.followed.load(Relaxed) == start.index {
            self.send(Update::Snapshots(start.index, trace.clone()));
            self.followed.store(NO_START, Relaxed);
        }
    }

    fn progressed(&self, done: usize, total: usize) {
        self.worker.progressed(done, total);
        self.worker.control.wait_while_paused();
    }

    fn cancelled(&self) -> bool {
        self.worker.cancelled()
    }
}
