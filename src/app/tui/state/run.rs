//! The present run, as far as its worker has reported.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use crate::PointType;
use crate::app::job::Job;
use crate::app::report::Series;
use crate::app::tui::work::runs::{self, Order};
use crate::app::tui::work::{Crew, Pace, Report, Tally, Task, TaskId};
use crate::{Start, Trace};

/// What the run and a picked start have in common: a worker that steps, and then examines.
pub(in crate::app::tui) struct Course {
    pub task: Task,
    /// The start that is being followed, and its snapshots so far.
    live: Option<(usize, Arc<Trace>)>,
    solved: bool,
    pub eigenvector: Option<Series>,
    pub point_type: Option<PointType>,
}

impl Course {
    fn new(task: Task) -> Self {
        Self {
            task,
            live: None,
            solved: false,
            eigenvector: None,
            point_type: None,
        }
    }

    pub fn is_stepping(&self) -> bool {
        !self.solved && self.task.is_running()
    }

    fn accept(&mut self, report: Report) {
        match report {
            Report::Snapshots(index, trace) => self.live = Some((index, trace)),
            Report::Solved => self.solved = true,
            Report::Eigenvector(outline) => self.eigenvector = Some(outline),
            Report::Type(point_type) => self.point_type = point_type,
            other => self.task.accept(other),
        }
    }
}

/// A start that the user chose. It runs again, for its vector and its type, or to be watched.
struct Pick {
    index: usize,
    watched: bool,
    course: Course,
}

/// The start that the charts show.
pub(in crate::app::tui) struct Shown<'a> {
    pub index: usize,
    pub trace: Option<&'a Trace>,
    /// `None` while it is under way.
    pub ending: Option<&'a Start>,
    /// Where its vector and type arrive.
    pub course: Option<&'a Course>,
}

pub(in crate::app::tui) struct LiveRun {
    pub course: Course,
    pick: Option<Pick>,
    pub job: Option<Job>,
    pub generating_vector: Option<Series>,
    pub tally: Option<Arc<Tally>>,
    pub traces: BTreeMap<usize, Arc<Trace>>,
    began: Instant,
    /// It was paused or slowed, so its time says nothing.
    pub was_held: bool,
}

impl LiveRun {
    pub fn begin(crew: &mut Crew, order: Order, pace: Pace) -> Self {
        Self {
            job: order.job.clone(),
            course: Course::new(crew.spawn_at(pace, |tether| runs::solve(order, tether))),
            pick: None,
            generating_vector: None,
            tally: None,
            traces: BTreeMap::new(),
            began: Instant::now(),
            was_held: pace != Pace::Full,
        }
    }

    /// Hands back a report that is not for this run.
    pub fn accept(&mut self, id: TaskId, report: Report) -> Option<Report> {
        match (report, &mut self.pick) {
            (report, Some(pick)) if id == pick.course.task.id => pick.course.accept(report),
            (report, _) if id != self.course.task.id => return Some(report),
            (Report::Loaded(job, outline), _) => {
                (self.job, self.generating_vector) = (Some(*job), outline)
            }
            (Report::Tally(tally, traces), _) => {
                self.tally = Some(tally);
                self.traces.extend(traces);
            }
            (report, _) => self.course.accept(report),
        }
        None
    }

    pub fn error(&self) -> Option<&crate::Error> {
        self.course
            .task
            .error()
            .or_else(|| self.pick.as_ref()?.course.task.error())
    }

    /// The time so far, or in all. `None` where it would mislead.
    pub fn seconds(&self) -> Option<f64> {
        match &self.tally {
            _ if self.was_held => None,
            _ if self.course.is_stepping() => Some(self.began.elapsed().as_secs_f64()),
            tally => Some(tally.as_ref()?.solution.seconds),
        }
    }

    pub fn starts(&self) -> &[Start] {
        self.tally
            .as_ref()
            .map_or(&[], |tally| &tally.solution.starts)
    }

    pub fn best(&self) -> Option<&Start> {
        let solution = &self.tally.as_ref()?.solution;
        solution.start(solution.eigenvalues.first()?.start)
    }

    pub fn shown(&self) -> Option<Shown<'_>> {
        let best = self.best().map(|start| start.index);
        let (index, course) = match (&self.pick, &self.course.live) {
            (Some(pick), _) => (pick.index, Some(&pick.course)),
            (None, Some((index, _))) if self.course.is_stepping() || self.starts().is_empty() => {
                (*index, None)
            }
            (None, _) => (
                best.or(self.starts().first().map(|start| start.index))?,
                best.map(|_| &self.course),
            ),
        };
        let follower = self.pick.as_ref().map_or(&self.course, |pick| &pick.course);
        let live = follower
            .live
            .as_ref()
            .filter(|live| live.0 == index)
            .map(|live| &*live.1);
        if self.is_replaying() {
            return Some(Shown {
                index,
                trace: live,
                ending: None,
                course,
            });
        }
        let solution = self.tally.as_ref().map(|tally| &tally.solution);
        let of_best = solution
            .and_then(|solution| solution.best.as_ref())
            .filter(|best| best.start.index == index);
        let trace = self
            .traces
            .get(&index)
            .map(|trace| &**trace)
            .or(of_best.map(|best| &best.trace))
            .or(live);
        Some(Shown {
            index,
            trace,
            ending: solution.and_then(|solution| solution.start(index)),
            course,
        })
    }

    /// With `Pace::Full` the start is only examined, and otherwise it is watched step by step.
    pub fn pick(&mut self, index: usize, pace: Pace, crew: &mut Crew) {
        let watched = pace != Pace::Full;
        if !watched
            && self
                .pick
                .as_ref()
                .is_some_and(|pick| pick.index == index && !pick.watched)
        {
            return;
        }
        self.pick = None;
        let is_examined = self.course.solved && self.best().is_some_and(|best| best.index == index);
        if let Some(job) = self.job.clone().filter(|_| watched || !is_examined) {
            let task = crew.spawn_at(pace, move |tether| runs::replay(&job, index, tether));
            self.pick = Some(Pick {
                index,
                watched,
                course: Course::new(task),
            });
        }
    }

    /// Back to the best start, or to the live one.
    pub fn unpick(&mut self) {
        self.pick = None;
    }

    /// Picks the start `rows` further down the list.
    pub fn browse(&mut self, rows: isize, crew: &mut Crew) {
        let (starts, index) = (self.starts(), self.shown().map_or(0, |shown| shown.index));
        let place = starts
            .partition_point(|start| start.index < index)
            .saturating_add_signed(rows);
        if let Some(start) = starts.get(place).or(starts.last()) {
            self.pick(start.index, Pace::Full, crew);
        }
    }

    pub fn is_replaying(&self) -> bool {
        self.pick
            .as_ref()
            .is_some_and(|pick| pick.watched && pick.course.is_stepping())
    }

    /// The task that pause, step and slow motion act on.
    pub fn stepping(&self) -> Option<&Task> {
        let replay = self
            .pick
            .as_ref()
            .filter(|_| self.is_replaying())
            .map(|pick| &pick.course.task);
        replay.or(self.course.is_stepping().then_some(&self.course.task))
    }

    pub fn stop(&mut self) {
        self.course.task.control.cancel();
        self.pick = None;
    }

    /// The tally, if every start has ended.
    pub fn finished(&self) -> Option<&Tally> {
        self.tally
            .as_deref()
            .filter(|tally| self.course.solved && !tally.solution.interrupted)
    }
}
