//! Which start is shown and at which k, and the replay that supplies its detail.

use super::run::{Course, LiveRun};
use crate::app::tui::work::replay::{self, Wish};
use crate::app::tui::work::{Crew, Globe, Moment, Report, Task, TaskId};
use crate::{Error, Snapshot, Start, Trace};

struct Replay {
    wish: Wish,
    course: Course,
    /// From the first k of the wish on.
    moments: Vec<Moment>,
    ending: Option<Start>,
    globe: Option<Globe>,
}

#[derive(Default)]
pub(in crate::app::tui) struct Focus {
    /// Without it, the run's foremost start is shown.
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
    /// Where its last point and its type arrive.
    pub course: Option<&'a Course>,
    /// Its points near the cursor, in order.
    pub moments: &'a [Moment],
    pub globe: Option<&'a Globe>,
    /// More of its detail is on the way.
    pub replaying: bool,
}

impl<'a> Shown<'a> {
    pub fn moment(&self, k: usize) -> Option<&'a Moment> {
        self.moments
            .get(k.checked_sub(self.moments.first()?.snapshot.iteration)?)
    }

    pub fn snapshots(&self) -> &'a [Snapshot] {
        self.trace.map_or(&[], Trace::snapshots)
    }
}

impl Focus {
    pub fn shown<'a>(&'a self, run: &'a LiveRun) -> Option<Shown<'a>> {
        let index = self.picked.or(run.foremost())?;
        let is_of_it = |replay: &&Replay| replay.wish.start == index;
        let replay = self.replay.as_ref().filter(is_of_it);
        let replaying = replay.is_some_and(|replay| replay.course.task.is_running());
        let outdated = self
            .outdated
            .as_ref()
            .filter(is_of_it)
            .filter(|_| replaying);
        let has_caught_up = |replay: &&Replay| {
            replay.wish.moments.start + replay.moments.len() > self.cursor.unwrap_or(0)
        };

        let is_examined = !run.is_going() && run.best().is_some_and(|best| best.index == index);
        let course = is_examined
            .then_some(&run.course)
            .or(replay.map(|replay| &replay.course));
        let live = |course: &'a Course| {
            course
                .live
                .as_ref()
                .filter(|live| live.0 == index)
                .map(|live| &*live.1)
        };
        let ended = run
            .tally
            .as_ref()
            .and_then(|tally| tally.solution.start(index));
        Some(Shown {
            index,
            trace: run
                .trace(index)
                .or(replay.and_then(|replay| live(&replay.course)))
                .or(live(&run.course)),
            ending: ended.or(replay.and_then(|replay| replay.ending.as_ref())),
            course,
            moments: replay
                .filter(has_caught_up)
                .or(outdated)
                .map_or(&[], |replay| &replay.moments),
            globe: [replay, outdated]
                .into_iter()
                .flatten()
                .find_map(|replay| replay.globe.as_ref()),
            replaying,
        })
    }

    pub fn picked(&self) -> Option<usize> {
        self.picked
    }

    /// With `None`, goes back to the foremost start. The cursor goes to the new start's beginning.
    pub fn pick(&mut self, index: Option<usize>) {
        if index != self.picked {
            (self.picked, self.cursor, self.slow_motion) = (index, None, None);
        }
    }

    /// Picks the start `rows` further down the list.
    pub(super) fn browse(&mut self, rows: isize, run: &LiveRun) {
        let (starts, index) = (run.starts(), self.shown(run).map_or(0, |shown| shown.index));
        let place = starts
            .partition_point(|start| start.index < index)
            .saturating_add_signed(rows);
        if let Some(start) = starts.get(place).or(starts.last()) {
            self.pick(Some(start.index));
        }
    }

    /// Holds the start that is shown at `k`, or at its end if that is sooner.
    pub fn go_to(&mut self, k: usize, run: &LiveRun) {
        let Some(shown) = self.shown(run) else { return };
        let (index, last) = (
            shown.index,
            shown.ending.map_or(usize::MAX, |start| start.iterations),
        );
        (self.picked, self.cursor) = (Some(index), Some(k.min(last)));
    }

    pub fn is_slow(&self) -> bool {
        self.slow_motion.is_some()
    }

    pub(super) fn set_slow(&mut self, crew: Option<&mut Crew>) {
        self.slow_motion = crew.map(|crew| crew.spawn(replay::tick));
    }

    /// What is left for the next run of the same problem: the start and the cursor.
    pub(super) fn carry_over(&mut self) -> Self {
        self.stop();
        let has_points = |replay: &Replay| !replay.moments.is_empty();
        let outdated = self
            .replay
            .take()
            .filter(has_points)
            .or(self.outdated.take());
        Self {
            picked: self.picked,
            cursor: self.cursor,
            outdated,
            ..Self::default()
        }
    }

    pub(super) fn stop(&mut self) {
        self.slow_motion = None;
        self.replay
            .iter()
            .for_each(|replay| replay.course.task.control.cancel());
    }

    /// Forgets a replay that was stopped, so that it begins anew when it is needed.
    pub(super) fn retry(&mut self) {
        self.replay
            .take_if(|replay| replay.course.task.control.is_cancelled() && replay.ending.is_none());
    }

    pub(super) fn error(&self) -> Option<&Error> {
        self.replay.as_ref()?.course.task.error()
    }

    /// Begins a replay if the start that is shown lacks its point `k`, its trace, or its last point.
    pub(super) fn supply(
        &mut self,
        run: &LiveRun,
        k: Option<usize>,
        shows_vector: bool,
        crew: &mut Crew,
    ) {
        let (Some(shown), Some(job)) = (self.shown(run), &run.job) else {
            return;
        };
        let is_settled = self.picked.is_some() || !run.is_going();
        let is_unexamined = shown.course.is_none() && (self.picked.is_some() || shows_vector);
        let is_needed = k.is_some() || (is_settled && (is_unexamined || shown.trace.is_none()));
        let wish = Wish::new(shown.index, k, shows_vector);
        self.replay
            .take_if(|replay| replay.wish.start != wish.start);
        if is_needed
            && !self
                .replay
                .as_ref()
                .is_some_and(|replay| replay.wish.covers(&wish))
        {
            // Cancelled first, so that the new one waits for its memory.
            self.replay = None;
            let (job, sent) = (job.clone(), wish.clone());
            let course = Course::new(crew.spawn(move |tether| replay::replay(&job, sent, tether)));
            self.replay = Some(Replay {
                wish,
                course,
                moments: Vec::new(),
                ending: None,
                globe: None,
            });
        }
    }

    /// Hands back a report that is not for the replay or for slow motion.
    pub(super) fn accept(&mut self, id: TaskId, report: Report, run: &LiveRun) -> Option<Report> {
        if self.slow_motion.as_ref().is_some_and(|task| task.id == id) {
            let k = self.cursor.unwrap_or(0);
            // Slow motion waits for a replay that is slower still.
            let moment = self.shown(run).and_then(|shown| shown.moment(k));
            match moment.map(|moment| moment.stride.is_some()) {
                Some(true) => self.cursor = Some(k + 1),
                None if self.shown(run).is_some_and(|shown| shown.replaying) => {}
                _ => self.slow_motion = None,
            }
            return None;
        }
        let Some(replay) = self
            .replay
            .as_mut()
            .filter(|replay| replay.course.task.id == id)
        else {
            return Some(report);
        };
        match report {
            Report::Moment(moment) => replay.moments.push(*moment),
            Report::Globe(globe) => replay.globe = Some(*globe),
            Report::Ending(start) => {
                self.cursor = self.cursor.map(|k| k.min(start.iterations));
                replay.ending = Some(start);
            }
            other => replay.course.accept(other),
        }
        None
    }
}
