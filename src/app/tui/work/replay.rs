//! Runs one start again to record its iterations. They repeat exactly, because a start depends
//! only on the seed and its index.

use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use realfft::RealFftPlanner;

use super::control::lock;
use super::iteration::{IterationDetail, StepDetail};
use super::report::Report;
use super::runs::report_last_point;
use super::sphere_samples::SphereSamples;
use super::task::{REPORT_PERIOD, WorkerHandle};
use super::vector_plot::VectorPlot;
use crate::app::job::Job;
use crate::{Iterate, Method, Observer, Result, Start, Trace};

/// A replay records this many iterations, so its memory does not grow with the start's length.
const SPAN: usize = 256;
const SLOW_STEP: Duration = Duration::from_millis(250);

/// What a replay must record.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::app::tui) struct ReplayRequest {
    pub start: usize,
    /// The values of k to record.
    pub iterations: Range<usize>,
    pub frequencies: bool,
}

impl ReplayRequest {
    pub fn new(start: usize, k: Option<usize>, frequencies: bool) -> Self {
        let iterations = k.map_or(0..0, |k| k / SPAN * SPAN..(k / SPAN + 1) * SPAN);
        Self { start, iterations, frequencies: frequencies && k.is_some() }
    }

    pub fn covers(&self, other: &Self) -> bool {
        self.start == other.start
            && (other.iterations.is_empty() || self.iterations == other.iterations)
            && self.frequencies >= other.frequencies
    }
}

struct Recorder<'a> {
    job: &'a Job,
    request: ReplayRequest,
    worker: &'a WorkerHandle,
    recording: Mutex<Recording>,
}

struct Recording {
    /// The latest iteration. It is reported once the next point is known.
    pending: Option<IterationDetail>,
    /// Its x_k, kept only for methods that follow no curve.
    x: Vec<f64>,
    /// Each recorded k with its x_k, for the picture of the sphere.
    path: Vec<(usize, Vec<f64>)>,
    end: Option<(Start, Vec<f64>)>,
    planner: RealFftPlanner<f64>,
    reported: Instant,
}

pub(in crate::app::tui) fn has_sphere(dimension: usize) -> bool {
    matches!(dimension, 2 | 3)
}

pub(in crate::app::tui) fn replay(
    job: &Job,
    request: ReplayRequest,
    worker: &WorkerHandle,
) -> Result<()> {
    worker.wait_for_cancelled_tasks()?;
    let search = job.search.only(request.start);
    let recording = Mutex::new(Recording {
        pending: None,
        x: Vec::new(),
        path: Vec::new(),
        end: None,
        planner: RealFftPlanner::new(),
        reported: Instant::now(),
    });
    let recorder = Recorder { job, request, worker, recording };
    crate::solve_with(&job.problem, &search, &recorder)?;
    let recording = lock(&recorder.recording);
    let Some((start, x)) = &recording.end else {
        return Ok(());
    };
    report_last_point(job, start, x, worker)?;
    // For H-eigenvalues of odd order, f has poles and there is no picture.
    if let Some((_, last)) = recording.path.last()
        && let Ok(mut sphere) = SphereSamples::new(&job.problem, &recording.path, last, worker)
    {
        worker.send(Report::Sphere(Box::new(sphere.clone())));
        // If the spectrum is too costly, the picture goes without eigenvectors.
        if let Ok(spectrum) = job.spectrum(false, worker) {
            sphere.mark(&job.problem, &spectrum)?;
            worker.send(Report::Sphere(Box::new(sphere)));
        }
    }
    Ok(())
}

impl Observer for Recorder<'_> {
    fn iterated(&self, iterate: &Iterate) {
        let (recording, next, search) =
            (&mut *lock(&self.recording), iterate.snapshot, &self.job.search);
        let pending = recording.pending.take();
        let is_wanted = self.request.iterations.contains(&next.iteration);
        if has_sphere(iterate.x.len()) && (is_wanted || pending.is_some()) {
            recording.path.push((next.iteration, iterate.x.to_vec()));
        }
        if let Some(mut detail) = pending {
            detail.step = Some(match iterate.curve() {
                Some(curve) => StepDetail::along(&curve, &detail.snapshot, next, search),
                None => StepDetail::jump([&recording.x, iterate.x], &detail.snapshot, next),
            });
            self.worker.send(Report::Iteration(Box::new(detail)));
        }
        if is_wanted {
            let x = VectorPlot::of(
                iterate.x,
                self.request.frequencies.then_some(&mut recording.planner),
            );
            recording.pending = Some(IterationDetail { snapshot: next, x, step: None });
            if !matches!(search.method, Method::Acsa | Method::Lbfgs) {
                iterate.x.clone_into(&mut recording.x);
            }
        }
        if recording.reported.elapsed() >= REPORT_PERIOD {
            recording.reported = Instant::now();
            self.worker.send(Report::Snapshots(iterate.start, Arc::new(iterate.trace.clone())));
        }
    }

    fn finished(&self, start: &Start, trace: &Trace, x: &[f64]) {
        let mut recording = lock(&self.recording);
        if let Some(last) = recording.pending.take() {
            self.worker.send(Report::Iteration(Box::new(last)));
        }
        self.worker.send(Report::Snapshots(start.index, Arc::new(trace.clone())));
        self.worker.send(Report::StartEnded(*start));
        recording.end = Some((*start, x.to_vec()));
    }

    fn cancelled(&self) -> bool {
        self.worker.cancelled()
    }
}

/// The timer of slow motion. It ticks until it is cancelled.
pub(in crate::app::tui) fn tick(worker: &WorkerHandle) -> Result<()> {
    while !worker.cancelled() {
        worker.control.sleep(SLOW_STEP);
        worker.send(Report::Tick);
    }
    Ok(())
}
