//! The present run, as far as its worker has reported.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::Instant;

use crate::app::job::Job;
use crate::app::tui::work::runs::{self, Order};
use crate::app::tui::work::{Crew, Report, Sketch, Tally, Task, TaskId};
use crate::{PointType, Start, Trace};

/// What the run and a replay have in common: a worker that steps, and then examines a point.
pub(in crate::app::tui) struct Course {
    pub task: Task,
    /// The start that is being followed, and its snapshots so far.
    pub(super) live: Option<(usize, Arc<Trace>)>,
    pub eigenvector: Option<Sketch>,
    pub point_type: Option<PointType>,
}

impl Course {
    pub(super) fn new(task: Task) -> Self {
        Self {
            task,
            live: None,
            eigenvector: None,
            point_type: None,
        }
    }

    pub(super) fn accept(&mut self, report: Report) {
        match report {
            // Starts may go on after a bound has been tried.
            Report::Snapshots(index, trace) => {
                (self.live, self.task.progress) = (Some((index, trace)), None)
            }
            Report::Vector(sketch) => self.eigenvector = Some(*sketch),
            Report::Type(point_type) => self.point_type = point_type,
            other => self.task.accept(other),
        }
    }
}

pub(in crate::app::tui) struct LiveRun {
    pub course: Course,
    solved: bool,
    pub job: Option<Job>,
    pub generating_vector: Option<Sketch>,
    sketching: Option<Task>,
    pub tally: Option<Arc<Tally>>,
    pub traces: BTreeMap<usize, Arc<Trace>>,
    began: Instant,
    /// Its time then says nothing.
    was_paused: bool,
}

impl LiveRun {
    pub fn begin(crew: &mut Crew, order: Order) -> Self {
        Self {
            job: order.job.clone(),
            course: Course::new(crew.spawn(|tether| runs::solve(order, tether))),
            solved: false,
            generating_vector: None,
            sketching: None,
            tally: None,
            traces: BTreeMap::new(),
            began: Instant::now(),
            was_paused: false,
        }
    }

    /// Hands back a report that is not for this run.
    pub fn accept(&mut self, id: TaskId, report: Report) -> Option<Report> {
        let is_sketch = self.sketching.as_ref().is_some_and(|task| task.id == id);
        match report {
            Report::Vector(sketch) if is_sketch => self.generating_vector = Some(*sketch),
            report if id != self.course.task.id => return Some(report),
            Report::Loaded(job) => self.job = Some(*job),
            Report::Tally(tally, traces) => {
                self.tally = Some(tally);
                self.traces.extend(traces);
            }
            Report::Solved => self.solved = true,
            report => self.course.accept(report),
        }
        None
    }

    pub(super) fn sketch_generating_vector(&mut self, crew: &mut Crew) {
        if let (Some(job), None) = (
            self.job.as_ref().filter(|job| job.problem.is_hankel()),
            &self.sketching,
        ) {
            let job = job.clone();
            self.sketching =
                Some(crew.spawn(move |tether| runs::sketch_generating_vector(&job, tether)));
        }
    }

    /// Starts or a proof are under way, or paused.
    pub fn is_going(&self) -> bool {
        !self.solved && self.course.task.is_running()
    }

    pub fn is_paused(&self) -> bool {
        self.is_going() && self.course.task.control.is_paused()
    }

    pub(super) fn pause(&mut self, paused: bool) {
        self.was_paused |= paused && self.is_going();
        self.course.task.control.pause(paused);
    }

    /// The time so far, or in all. `None` where it would mislead.
    pub fn seconds(&self) -> Option<f64> {
        match &self.tally {
            _ if self.was_paused => None,
            _ if self.is_going() => Some(self.began.elapsed().as_secs_f64()),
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

    /// The start to show unasked: the live one, and at the end the one that the headline quotes.
    pub(super) fn foremost(&self) -> Option<usize> {
        let live = self.course.live.as_ref().map(|live| live.0);
        let furthest = self
            .tally
            .as_ref()
            .and_then(|tally| tally.overshoot.as_ref());
        let quoted = self
            .best()
            .or(furthest)
            .or(self.starts().first())
            .map(|start| start.index);
        if self.is_going() && self.course.task.progress.is_none() {
            live.or(quoted)
        } else {
            quoted.or(live)
        }
    }

    /// The history of a start that has ended, if it was kept.
    pub(super) fn trace(&self, index: usize) -> Option<&Trace> {
        let best = self
            .tally
            .as_ref()
            .and_then(|tally| tally.solution.best.as_ref());
        let of_best = best
            .filter(|best| best.start.index == index)
            .map(|best| &best.trace);
        self.traces.get(&index).map(|trace| &**trace).or(of_best)
    }

    /// The tally, if the run came to its end.
    pub fn finished(&self) -> Option<&Tally> {
        self.tally
            .as_deref()
            .filter(|tally| self.solved && !tally.solution.interrupted)
    }
}
