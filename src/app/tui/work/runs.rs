//! The computations that the explorer hands to workers. The command line runs the same ones.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::control::lock;
use super::feed::with_feed;
use super::outline::outline;
use super::{Link, Report, Tally};
use crate::app::job::{Job, Purpose};
use crate::app::settings::Settings;
use crate::app::sweep::Sweep;
use crate::{Contender, Kind, Method, Observer, Result, Start, Status, Trace};

/// Settings, and their job if an earlier task has loaded it.
pub(in crate::app::tui) struct Order {
    pub settings: Settings,
    pub job: Option<Job>,
}

impl Order {
    fn load(self, link: &Link) -> Result<Job> {
        link.await_room()?;
        self.job
            .map_or_else(|| Job::load(&self.settings, Purpose::Search), Ok)
    }
}

pub(in crate::app::tui) fn solve(order: Order, link: &Link) -> Result<()> {
    let job = order.load(link)?;
    let generating = job
        .problem
        .is_hankel()
        .then(|| outline(job.problem.values()));
    link.send(Report::Loaded(Box::new(job.clone()), generating));
    let (solution, traces) = with_feed(link, job.search.target, &|_, _| {}, |feed| job.solve(feed));
    let tally = Tally::new(solution?, job.search.target);
    link.send(Report::Tally(tally.clone(), traces));
    link.send(Report::Solved);
    tally.solution.best.as_ref().map_or(Ok(()), |best| {
        examine(&job, &best.start, &best.eigenvector, link)
    })
}

/// Runs one start again. It takes the same steps, since it depends on the seed and its index alone.
pub(in crate::app::tui) fn replay(job: &Job, index: usize, link: &Link) -> Result<()> {
    link.await_room()?;
    let last = Mutex::new(None);
    let finished = |start: &Start, x: &[f64]| *lock(&last) = Some((*start, x.to_vec()));
    let search = job.search.only(index);
    with_feed(link, search.target, &finished, |observer| {
        crate::solve_with(&job.problem, &search, observer)
    })
    .0?;
    link.send(Report::Solved);
    let Some((start, x)) = lock(&last).take() else {
        return Ok(());
    };
    examine(job, &start, &x, link)
}

fn examine(job: &Job, start: &Start, x: &[f64], link: &Link) -> Result<()> {
    link.send(Report::Eigenvector(outline(x)));
    if start.status == Status::Converged && !link.cancelled() {
        link.send(Report::Type(job.classify(x, link)?));
    }
    Ok(())
}

/// Reports finished starts as progress towards `total`.
struct Counting<'a> {
    link: &'a Link,
    done: AtomicUsize,
    total: usize,
}

impl Observer for Counting<'_> {
    fn finished(&self, _: &Start, _: &Trace, _: &[f64]) {
        self.link
            .progressed(self.done.fetch_add(1, Relaxed) + 1, self.total);
    }

    fn cancelled(&self) -> bool {
        self.link.cancelled()
    }
}

fn counting(link: &Link, total: usize) -> Counting<'_> {
    Counting {
        link,
        done: AtomicUsize::new(0),
        total,
    }
}

pub(in crate::app::tui) fn compare(mut order: Order, link: &Link) -> Result<()> {
    // Each method refuses for itself, so the load must not refuse for one.
    order.settings.search.method = Method::Acsa;
    let job = order.load(link)?;
    let contenders = Contender::lineup(&job.problem, &job.search);
    let observer = counting(link, contenders.len() * job.search.own_starts());
    crate::compare(
        &job.problem,
        &job.search,
        &contenders,
        &observer,
        |contest| link.send(Report::Contest(Box::new(contest))),
    );
    Ok(())
}

pub(in crate::app::tui) fn sweep(sweep: &Sweep, settings: &Settings, link: &Link) -> Result<()> {
    sweep.check(settings)?;
    link.await_room()?;
    let observer = counting(link, sweep.values.len() * settings.search.own_starts());
    sweep.run(settings, &observer, |point| link.send(Report::Point(point)));
    Ok(())
}

pub(in crate::app::tui) fn spectrum_and_definiteness(mut order: Order, link: &Link) -> Result<()> {
    // The search may have refused what the spectrum takes, such as H-eigenvalues of odd order.
    let kind = std::mem::replace(&mut order.settings.source.kind, Kind::Z);
    order.settings.search.method = Method::Lbfgs;
    let mut job = order.load(link)?;
    if job.settings.source.b_tensor.is_none() {
        job.problem = job.problem.with_kind(kind);
    }
    link.send(Report::Spectrum(job.spectrum(false, link)));
    let search = job.search.for_witness(job.problem.shape());
    let mut answer = crate::check_with(&job.problem, &search, link)?;
    answer.witness = None;
    link.send(Report::Definiteness(answer));
    Ok(())
}
