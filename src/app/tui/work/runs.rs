//! The computations that the explorer hands to workers. The command line runs the same ones.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::relay::with_relay;
use super::report::Report;
use super::results::Results;
use super::task::WorkerHandle;
use super::vector_plot::VectorPlot;
use crate::app::job::{Job, Purpose};
use crate::app::settings::Settings;
use crate::app::sweep::Sweep;
use crate::{Contender, Kind, Method, Observer, Result, Start, Status, Trace};

/// The settings to run, with their job if an earlier task has already loaded it.
pub(in crate::app::tui) struct JobRequest {
    pub settings: Settings,
    pub job: Option<Job>,
}

impl JobRequest {
    fn load(self, worker: &WorkerHandle) -> Result<Job> {
        worker.wait_for_cancelled_tasks()?;
        self.job.map_or_else(|| Job::load(&self.settings, Purpose::Search), Ok)
    }
}

pub(in crate::app::tui) fn load(request: JobRequest, worker: &WorkerHandle) -> Result<()> {
    request.load(worker).map(|job| worker.send(Report::Loaded(Box::new(job))))
}

pub(in crate::app::tui) fn solve(request: JobRequest, worker: &WorkerHandle) -> Result<()> {
    let job = request.load(worker)?;
    worker.send(Report::Loaded(Box::new(job.clone())));
    let (solution, traces) = with_relay(worker, job.search.target, |observer| job.solve(observer));
    let results = Results::new(solution?, job.search.target);
    worker.send(Report::Results(results.clone(), traces));
    worker.send(Report::Solved);
    results
        .solution
        .best
        .as_ref()
        .map_or(Ok(()), |best| report_last_point(&job, &best.start, &best.eigenvector, worker))
}

/// Reports a start's last point, and its type.
pub(super) fn report_last_point(
    job: &Job,
    start: &Start,
    x: &[f64],
    worker: &WorkerHandle,
) -> Result<()> {
    worker.send(Report::Vector(Box::new(VectorPlot::in_full(x))));
    if start.status == Status::Converged && !worker.cancelled() {
        worker.send(Report::PointType(job.classify(x, worker)?));
    }
    Ok(())
}

pub(in crate::app::tui) fn plot_generating_vector(job: &Job, worker: &WorkerHandle) -> Result<()> {
    worker.send(Report::Vector(Box::new(VectorPlot::in_full(job.problem.values()))));
    Ok(())
}

/// Reports finished starts as progress towards `total`.
struct Counting<'a> {
    worker: &'a WorkerHandle,
    done: AtomicUsize,
    total: usize,
}

impl Observer for Counting<'_> {
    fn finished(&self, _: &Start, _: &Trace, _: &[f64]) {
        self.worker.progressed(self.done.fetch_add(1, Relaxed) + 1, self.total);
    }

    fn cancelled(&self) -> bool {
        self.worker.cancelled()
    }
}

fn counting(worker: &WorkerHandle, total: usize) -> Counting<'_> {
    Counting { worker, done: AtomicUsize::new(0), total }
}

pub(in crate::app::tui) fn compare(mut request: JobRequest, worker: &WorkerHandle) -> Result<()> {
    // Loading checks the method's limits. Here each method reports its own error instead.
    request.settings.search.method = Method::Acsa;
    let job = request.load(worker)?;
    worker.send(Report::Loaded(Box::new(job.clone())));
    let mut contenders = Contender::lineup(&job.problem, &job.search);
    // The slow methods run last, so that the others' results appear sooner.
    contenders.sort_by_key(|contender| (contender.method == Method::Power, contender.dense));
    worker.send(Report::Lineup(contenders.clone()));
    for contender in contenders {
        let observer = counting(worker, job.search.own_starts());
        crate::compare(&job.problem, &job.search, &[contender], &observer, |contest| {
            // A cancelled method ran only some starts, so its percentages would mislead.
            if !worker.cancelled() {
                worker.send(Report::Contest(Box::new(contest)));
            }
        });
    }
    Ok(())
}

pub(in crate::app::tui) fn sweep(sweep: &Sweep, worker: &WorkerHandle) -> Result<()> {
    worker.wait_for_cancelled_tasks()?;
    let observer = counting(worker, sweep.size() * sweep.settings.search.own_starts());
    sweep.run(&observer, |update| worker.send(Report::Sweep(update)));
    Ok(())
}

pub(in crate::app::tui) fn spectrum_and_definiteness(
    mut request: JobRequest,
    worker: &WorkerHandle,
) -> Result<()> {
    // The spectrum accepts problems that a search refuses, such as H-eigenvalues of odd order.
    // So the tensor is loaded with settings that are always accepted.
    let asked = request.settings.clone();
    (request.settings.tensor.kind, request.settings.search.method) = (Kind::Z, Method::Lbfgs);
    let mut job = request.load(worker)?;
    if asked.tensor.b_tensor.is_none() {
        job.problem = job.problem.with_kind(asked.tensor.kind);
    }
    job.settings = asked;
    worker.send(Report::Loaded(Box::new(job.clone())));
    worker.send(Report::Spectrum(job.spectrum(false, worker)));
    let search = job.search.for_witness(job.problem.shape());
    let mut answer = crate::check_with(&job.problem, &search, worker)?;
    answer.witness = None;
    worker.send(Report::Definiteness(answer));
    Ok(())
}
