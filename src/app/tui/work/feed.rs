//! Carries a search's snapshots to the explorer.
//!
//! The solver's threads only post to a channel. A relay thread groups what they post and talks to
//! the explorer, so a slow screen holds up the relay and never the solver.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread;
use std::time::Instant;

use super::report::Report;
use super::tally::Tally;
use super::task::{REPORT_PERIOD, Tether};
use crate::{Iterate, Observer, Solution};
use crate::{Start, Target, Trace};

/// Starts with a lower index keep their traces. Any other is run again when it is picked.
const TRACES_KEPT: usize = 10_000;
const NOBODY: usize = usize::MAX;

enum Post {
    Snapshots(usize, Trace),
    Finished(Start, Option<Trace>),
    Closed,
}

pub(super) struct Feed<'a> {
    tether: &'a Tether,
    posts: Sender<Post>,
    /// The start whose snapshots are shown as they come.
    leader: AtomicUsize,
    /// The relay has passed the last snapshots on, and would take more.
    hungry: &'a AtomicBool,
}

/// Runs `search` with a feed to `tether`, and returns the traces that are not yet reported.
pub(super) fn with_feed<T>(
    tether: &Tether,
    target: Target,
    search: impl FnOnce(&Feed) -> T,
) -> (T, Vec<(usize, Arc<Trace>)>) {
    let ((posts, inbox), hungry) = (channel(), &AtomicBool::new(true));
    thread::scope(|scope| {
        let relay = scope.spawn(move || relay(tether, target, &inbox, hungry));
        let feed = Feed {
            tether,
            posts,
            leader: AtomicUsize::new(NOBODY),
            hungry,
        };
        let outcome = search(&feed);
        feed.post(Post::Closed);
        relay.thread().unpark();
        (
            outcome,
            relay
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        )
    })
}

fn relay(
    tether: &Tether,
    target: Target,
    inbox: &Receiver<Post>,
    hungry: &AtomicBool,
) -> Vec<(usize, Arc<Trace>)> {
    let mut starts = Vec::new();
    while let Ok(first) = inbox.recv() {
        let (before, mut traces, mut latest, mut closed) = (starts.len(), Vec::new(), None, false);
        for post in [first].into_iter().chain(inbox.try_iter()) {
            match post {
                Post::Snapshots(index, trace) => {
                    latest = Some(Report::Snapshots(index, Arc::new(trace)))
                }
                Post::Finished(start, trace) => {
                    starts.push(start);
                    traces.extend(trace.map(|trace| (start.index, Arc::new(trace))));
                }
                Post::Closed => closed = true,
            }
        }
        latest
            .into_iter()
            .for_each(|snapshots| tether.send(snapshots));
        if closed {
            return traces;
        }
        let began = Instant::now();
        if starts.len() > before {
            tether.send(Report::Tally(
                Tally::new(Solution::of(starts.clone(), target), target),
                traces,
            ));
        }
        hungry.store(true, Relaxed);
        // With millions of starts, grouping must stay a small share of the work.
        thread::park_timeout(REPORT_PERIOD.max(10 * began.elapsed()));
    }
    Vec::new()
}

impl Feed<'_> {
    fn post(&self, post: Post) {
        // Only a panic ends the relay early, and `with_feed` reports that.
        let _ = self.posts.send(post);
    }

    /// Whether `start` is the one shown. It takes that place if it is free.
    fn leads(&self, start: usize) -> bool {
        match self.leader.load(Relaxed) {
            NOBODY => self
                .leader
                .compare_exchange(NOBODY, start, Relaxed, Relaxed)
                .is_ok(),
            leader => leader == start,
        }
    }
}

impl Observer for Feed<'_> {
    fn iterated(&self, iterate: &Iterate) {
        let (start, trace) = (iterate.start, iterate.trace);
        if self.hungry.load(Relaxed) && self.leads(start) {
            self.hungry.store(false, Relaxed);
            self.post(Post::Snapshots(start, trace.clone()));
        }
        self.tether.control.hold();
    }

    fn finished(&self, start: &Start, trace: &Trace, _: &[f64]) {
        self.post(Post::Finished(
            *start,
            (start.index < TRACES_KEPT).then(|| trace.clone()),
        ));
        if self.leader.load(Relaxed) == start.index {
            self.post(Post::Snapshots(start.index, trace.clone()));
            self.leader.store(NOBODY, Relaxed);
        }
    }

    fn progressed(&self, done: usize, total: usize) {
        self.tether.progressed(done, total);
        self.tether.control.hold();
    }

    fn cancelled(&self) -> bool {
        self.tether.cancelled()
    }
}
