//! The computations that the explorer hands to workers. The command line runs the same ones.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::control::lock;
use super::feed::with_feed;
use super::outline::outline;
use super::report::Report;
use super::tally::Tally;
use super::task::Tether;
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
    fn load(self, tether: &Tether) -> Result<Job> {
        tether.await_room()?;
        self.job
            .map_or_else(|| Job::load(&self.settings, Purpose::Search), Ok)
    }
}

pub(in crate::app::tui) fn solve(order: Order, tether: &Tether) -> Result<()> {
    let job = order.load(tether)?;
    let generating = job
        .problem
        .is_hankel()
        .then(|| outline(job.problem.values()));
    tether.send(Report::Loaded(Box::new(job.clone()), generating));
    let (solution, traces) = with_feed(tether, job.search.target, &|_, _| {}, |feed| {
        job.solve(feed)
    });
    let tally = Tally::new(solution?, job.search.target);
    tether.send(Report::Tally(tally.clone(), traces));
    tether.send(Report::Solved);
    tally.solution.best.as_ref().map_or(Ok(()), |best| {
        examine(&job, &best.start, &best.eigenvector, tether)
    })
}

/// Runs one start again. It takes the same steps, since it depends on the seed and its index alone.
pub(in crate::app::tui) fn replay(job: &Job, index: usize, tether: &Tether) -> Result<()> {
    tether.await_room()?;
    let last = Mutex::new(None);
    let finished = |start: &Start, x: &[f64]| *lock(&last) = Some((*start, x.to_vec()));
    let search = job.search.only(index);
    with_feed(tether, search.target, &finished, |observer| {
        crate::solve_with(&job.problem, &search, observer)
    })
    .0?;
    tether.send(Report::Solved);
    let Some((start, x)) = lock(&last).take() else {
        return Ok(());
    };
    examine(job, &start, &x, tether)
}

fn examine(job: &Job, start: &Start, x: &[f64], tether: &Tether) -> Result<()> {
    tether.send(Report::Eigenvector(outline(x)));
    if start.status == Status::Converged && !tether.cancelled() {
        tether.send(Report::Type(job.classify(x, tether)?));
    }
    Ok(())
}

/// Reports finished starts as progress towards `total`.
struct Counting<'a> {
    tether: &'a Tether,
    done: AtomicUsize,
    total: usize,
}

impl Observer for Counting<'_> {
    fn finished(&self, _: &Start, _: &Trace, _: &[f64]) {
        self.tether
            .progressed(self.done.fetch_add(1, Relaxed) + 1, self.total);
    }

    fn cancelled(&self) -> bool {
        self.tether.cancelled()
    }
}

fn counting(tether: &Tether, total: usize) -> Counting<'_> {
    Counting {
        tether,
        done: AtomicUsize::new(0),
        total,
    }
}

pub(in crate::app::tui) fn compare(mut order: Order, tether: &Tether) -> Result<()> {
    // Each method refuses for itself, so the load must not refuse for one.
    order.settings.search.method = Method::Acsa;
    let job = order.load(tether)?;
    let contenders = Contender::lineup(&job.problem, &job.search);
    let observer = counting(tether, contenders.len() * job.search.own_starts());
    crate::compare(
        &job.problem,
        &job.search,
        &contenders,
        &observer,
        |contest| tether.send(Report::Contest(Box::new(contest))),
    );
    Ok(())
}

pub(in crate::app::tui) fn sweep(sweep: &Sweep, tether: &Tether) -> Result<()> {
    tether.await_room()?;
    let observer = counting(tether, sweep.size() * sweep.settings.search.own_starts());
    sweep.run(&observer, |news| tether.send(Report::Sweep(news)));
    Ok(())
}

pub(in crate::app::tui) fn spectrum_and_definiteness(
    mut order: Order,
    tether: &Tether,
) -> Result<()> {
    // The search may have refused what the spectrum takes, such as H-eigenvalues of odd order.
    let kind = std::mem::replace(&mut order.settings.source.kind, Kind::Z);
    order.settings.search.method = Method::Lbfgs;
    let mut job = order.load(tether)?;
    if job.settings.source.b_tensor.is_none() {
        job.problem = job.problem.with_kind(kind);
    }
    tether.send(Report::Spectrum(job.spectrum(false, tether)));
    let search = job.search.for_witness(job.problem.shape());
    let mut answer = crate::check_with(&job.problem, &search, tether)?;
    answer.witness = None;
    tether.send(Report::Definiteness(answer));
    Ok(())
}
