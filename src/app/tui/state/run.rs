//! The present run, as far as its worker has reported.

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::app::job::Job;
use crate::app::tui::work::runs::{self, JobRequest};
use crate::app::tui::work::{Report, Results, Spawner, Task, TaskId, VectorPlot};
use crate::{PointType, Start, Trace};

/// The state of a task that runs starts, which is the run itself or a replay.
pub(in crate::app::tui) struct TaskState {
    pub task: Task,
    /// The start that is being followed, and its snapshots so far.
    pub(super) live: Option<(usize, Arc<Trace>)>,
    pub eigenvector: Option<VectorPlot>,
    pub point_type: Option<PointType>,
}

impl TaskState {
    pub(super) fn new(task: Task) -> Self {
        Self { task, live: None, eigenvector: None, point_type: None }
    }

    pub(super) fn accept(&mut self, report: Report) {
        match report {
            // Starts can resume after a bound has been tried, and its progress no longer applies.
            Report::Snapshots(index, trace) => {
                (self.live, self.task.progress) = (Some((index, trace)), None)
            }
            Report::Vector(vector) => self.eigenvector = Some(*vector),
            Report::PointType(point_type) => self.point_type = point_type,
            other => self.task.accept(other),
        }
    }
}

pub(in crate::app::tui) struct LiveRun {
    pub state: TaskState,
    solved: bool,
    /// It only loads its problem. The search begins when a tab needs it.
    pub(super) is_deferred: bool,
    pub job: Option<Job>,
    pub generating_vector: Option<VectorPlot>,
    plotting: Option<Task>,
    pub results: Option<Arc<Results>>,
    pub traces: BTreeMap<usize, Arc<Trace>>,
    /// After a pause the elapsed time is meaningless.
    was_paused: bool,
}

impl LiveRun {
    pub fn begin(spawner: &mut Spawner, request: JobRequest, is_deferred: bool) -> Self {
        let work = if is_deferred { runs::load } else { runs::solve };
        Self {
            job: request.job.clone(),
            state: TaskState::new(spawner.spawn(move |worker| work(request, worker))),
            is_deferred,
            solved: false,
            generating_vector: None,
            plotting: None,
            results: None,
            traces: BTreeMap::new(),

            was_paused: false,
        }
    }

    /// Applies a report of this run, and returns any other.
    pub fn accept(&mut self, id: TaskId, report: Report) -> Option<Report> {
        let is_plot = self.plotting.as_ref().is_some_and(|task| task.id == id);
        match report {
            Report::Vector(vector) if is_plot => self.generating_vector = Some(*vector),
            report if id != self.state.task.id => return Some(report),
            Report::Loaded(job) => self.job = Some(*job),
            Report::Results(results, traces) => {
                self.results = Some(results);
                self.traces.extend(traces);
            }
            Report::Solved => self.solved = true,
            report => self.state.accept(report),
        }
        None
    }

    pub(super) fn plot_generating_vector(&mut self, spawner: &mut Spawner) {
        if let (Some(job), None) =
            (self.job.as_ref().filter(|job| job.problem.is_hankel()), &self.plotting)
        {
            let job = job.clone();
            self.plotting =
                Some(spawner.spawn(move |worker| runs::plot_generating_vector(&job, worker)));
        }
    }

    /// Starts or a proof are under way, or paused.
    pub fn is_going(&self) -> bool {
        !self.solved && self.state.task.is_running()
    }

    pub fn is_paused(&self) -> bool {
        self.is_going() && self.state.task.control.is_paused()
    }

    pub(super) fn pause(&mut self, paused: bool) {
        self.was_paused |= paused && self.is_going();
        self.state.task.control.pause(paused);
    }

    /// The time so far, or in all. `None` where it would mislead.
    pub fn seconds(&self) -> Option<f64> {
        match &self.results {
            _ if self.was_paused => None,
            _ if self.is_going() => Some(self.state.task.began.elapsed().as_secs_f64()),
            results => Some(results.as_ref()?.solution.seconds),
        }
    }

    pub fn starts(&self) -> &[Start] {
        self.results.as_ref().map_or(&[], |results| &results.solution.starts)
    }

    pub fn best(&self) -> Option<&Start> {
        let solution = &self.results.as_ref()?.solution;
        solution.start(solution.eigenvalues.first()?.start)
    }

    /// The start to show when none is picked: the live one, and afterwards the headline's.
    pub(super) fn default_start(&self) -> Option<usize> {
        let live = self.state.live.as_ref().map(|live| live.0);
        let furthest = self.results.as_ref().and_then(|results| results.overshoot.as_ref());
        let quoted = self.best().or(furthest).or(self.starts().first()).map(|start| start.index);
        if self.is_going() && self.state.task.progress.is_none() {
            live.or(quoted)
        } else {
            quoted.or(live)
        }
    }

    /// The history of a start that has ended, if it was kept.
    pub(super) fn trace(&self, index: usize) -> Option<&Trace> {
        let best = self.results.as_ref().and_then(|results| results.solution.best.as_ref());
        let of_best = best.filter(|best| best.start.index == index).map(|best| &best.trace);
        self.traces.get(&index).map(|trace| &**trace).or(of_best)
    }

    /// The results, if the run ended without being stopped.
    pub fn finished(&self) -> Option<&Results> {
        self.results.as_deref().filter(|results| self.solved && !results.solution.interrupted)
    }
}
