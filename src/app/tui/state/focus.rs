//! Which start is shown and at which k, and the replay that supplies its detail.

use super::run::{LiveRun, TaskState};
use crate::app::tui::work::replay::{self, ReplayRequest};
use crate::app::tui::work::{IterationDetail, Report, Spawner, SphereSamples, Task, TaskId};
use crate::{Error, Snapshot, Start, Status, Trace};

struct Replay {
    request: ReplayRequest,
    state: TaskState,
    /// The iterations recorded so far, from the first that was requested.
    details: Vec<IterationDetail>,
    ending: Option<Start>,
    sphere: Option<SphereSamples>,
}

#[derive(Default)]
pub(in crate::app::tui) struct Focus {
    /// The start that the user picked. Otherwise the run's default start is shown.
    picked: Option<usize>,
    pub cursor: Option<usize>,
    replay: Option<Replay>,
    /// The replay from before an edit. It stays in sight until the new one has caught up.
    outdated: Option<Replay>,
    slow_motion: Option<Task>,
}

/// The start that the charts show.
pub(in crate::app::tui) struct Shown<'a> {
    pub index: usize,
    pub trace: Option<&'a Trace>,
    /// `None` while it is under way.
    pub ending: Option<&'a Start>,
    /// The task that reports its last point and that point's type.
    pub state: Option<&'a TaskState>,
    /// Its iterations near the cursor, in order.
    pub details: &'a [IterationDetail],
    pub sphere: Option<&'a SphereSamples>,
    /// Whether a replay of it is still running.
    pub replaying: bool,
}

impl<'a> Shown<'a> {
    pub fn detail(&self, k: usize) -> Option<&'a IterationDetail> {
        self.details.get(k.checked_sub(self.details.first()?.snapshot.iteration)?)
    }

    pub fn snapshots(&self) -> &'a [Snapshot] {
        self.trace.map_or(&[], Trace::snapshots)
    }
}

impl Focus {
    pub fn shown<'a>(&'a self, run: &'a LiveRun) -> Option<Shown<'a>> {
        let index = self.picked.or(run.default_start())?;
        let is_of_it = |replay: &&Replay| replay.request.start == index;
        let replay = self.replay.as_ref().filter(is_of_it);
        let replaying = replay.is_some_and(|replay| replay.state.task.is_running());
        let outdated = self.outdated.as_ref().filter(is_of_it).filter(|_| replaying);
        let has_caught_up = |replay: &&Replay| {
            replay.request.iterations.start + replay.details.len() > self.cursor.unwrap_or(0)
        };

        let is_best = !run.is_going() && run.best().is_some_and(|best| best.index == index);
        let state = is_best.then_some(&run.state).or(replay.map(|replay| &replay.state));
        let live = |state: &'a TaskState| {
            state.live.as_ref().filter(|live| live.0 == index).map(|live| &*live.1)
        };
        let ended = run.results.as_ref().and_then(|results| results.solution.start(index));
        Some(Shown {
            index,
            trace: run
                .trace(index)
                .or(replay.and_then(|replay| live(&replay.state)))
                .or(live(&run.state)),
            ending: ended.or(replay.and_then(|replay| replay.ending.as_ref())),
            state,
            details: replay
                .filter(has_caught_up)
                .or(outdated)
                .map_or(&[], |replay| &replay.details),
            sphere: [replay, outdated]
                .into_iter()
                .flatten()
                .find_map(|replay| replay.sphere.as_ref()),
            replaying,
        })
    }

    pub fn picked(&self) -> Option<usize> {
        self.picked
    }

    /// Picks a start, or with `None` the default one. Changing the start clears the cursor.
    pub fn pick(&mut self, index: Option<usize>) {
        if index != self.picked {
            (self.picked, self.cursor, self.slow_motion) = (index, None, None);
        }
    }

    /// Picks the start `rows` further down the list.
    pub(super) fn browse(&mut self, rows: isize, run: &LiveRun) {
        let (starts, index) = (run.starts(), self.shown(run).map_or(0, |shown| shown.index));
        let place = starts.partition_point(|start| start.index < index).saturating_add_signed(rows);
        if let Some(start) = starts.get(place).or(starts.last()) {
            self.pick(Some(start.index));
        }
    }

    /// Moves the cursor to iteration `k` of the shown start, or to its last iteration.
    pub fn go_to(&mut self, k: usize, run: &LiveRun) {
        let Some(shown) = self.shown(run) else { return };
        let (index, last) =
            (shown.index, shown.ending.map_or(usize::MAX, |start| start.iterations));
        (self.picked, self.cursor) = (Some(index), Some(k.min(last)));
    }

    pub fn is_slow(&self) -> bool {
        self.slow_motion.is_some()
    }

    pub(super) fn set_slow(&mut self, spawner: Option<&mut Spawner>) {
        self.slow_motion = spawner.map(|spawner| spawner.spawn(replay::tick));
    }

    /// The focus for the next run of the same problem, which keeps the start and the cursor.
    pub(super) fn carry_over(&mut self) -> Self {
        self.stop();
        let has_points = |replay: &Replay| !replay.details.is_empty();
        let outdated = self.replay.take().filter(has_points).or(self.outdated.take());
        Self { picked: self.picked, cursor: self.cursor, outdated, ..Self::default() }
    }

    pub(super) fn stop(&mut self) {
        self.slow_motion = None;
        self.replay.iter().for_each(|replay| replay.state.task.control.cancel());
    }

    /// Forgets a replay that was stopped, so that it begins anew when it is needed.
    pub(super) fn retry(&mut self) {
        self.replay
            .take_if(|replay| replay.state.task.control.is_cancelled() && replay.ending.is_none());
    }

    pub(super) fn error(&self) -> Option<&Error> {
        self.replay.as_ref()?.state.task.error()
    }

    /// Begins a replay if the start that is shown lacks its point `k`, its trace, or its last point.
    pub(super) fn spawn_needed(
        &mut self,
        run: &LiveRun,
        k: Option<usize>,
        shows_vector: bool,
        spawner: &mut Spawner,
    ) {
        let (Some(shown), Some(job)) = (self.shown(run), &run.job) else {
            return;
        };
        let is_settled = self.picked.is_some() || !run.is_going();
        let lacks_last_point = shown.state.is_none() && (self.picked.is_some() || shows_vector);
        let is_needed = k.is_some() || (is_settled && (lacks_last_point || shown.trace.is_none()));
        let abandoned = shown.ending.filter(|start| start.status == Status::Abandoned);
        let max_iter = abandoned.map_or(job.search.max_iter, |start| start.iterations.max(1));
        let request = ReplayRequest::new(shown.index, k, shows_vector);
        self.replay.take_if(|replay| replay.request.start != request.start);
        if is_needed && !self.replay.as_ref().is_some_and(|replay| replay.request.covers(&request))
        {
            // Cancel the old replay first, so that its memory is freed before the new one starts.
            self.replay = None;
            let (mut job, sent) = (job.clone(), request.clone());
            // Alone, an abandoned start has no other to lose to, and would go on past its end.
            job.search.max_iter = max_iter;
            let state =
                TaskState::new(spawner.spawn(move |worker| replay::replay(&job, sent, worker)));
            self.replay =
                Some(Replay { request, state, details: Vec::new(), ending: None, sphere: None });
        }
    }

    /// Applies a report of the replay or of slow motion, and returns any other.
    pub(super) fn accept(&mut self, id: TaskId, report: Report, run: &LiveRun) -> Option<Report> {
        if self.slow_motion.as_ref().is_some_and(|task| task.id == id) {
            let k = self.cursor.unwrap_or(0);
            // Slow motion waits if the replay has not reached this iteration.
            let detail = self.shown(run).and_then(|shown| shown.detail(k));
            match detail.map(|detail| detail.step.is_some()) {
                Some(true) => self.cursor = Some(k + 1),
                None if self.shown(run).is_some_and(|shown| shown.replaying) => {}
                _ => self.slow_motion = None,
            }
            return None;
        }
        let Some(replay) = self.replay.as_mut().filter(|replay| replay.state.task.id == id) else {
            return Some(report);
        };
        match report {
            Report::Iteration(detail) => replay.details.push(*detail),
            Report::Sphere(sphere) => replay.sphere = Some(*sphere),
            Report::StartEnded(start) => {
                self.cursor = self.cursor.map(|k| k.min(start.iterations));
                replay.ending = Some(start);
            }
            other => replay.state.accept(other),
        }
        None
    }
}
