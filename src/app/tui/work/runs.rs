//! The computations that the explorer hands to workers. The command line runs the same ones.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::feed::with_feed;
use super::report::Report;
use super::sketch::Sketch;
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
    tether.send(Report::Loaded(Box::new(job.clone())));
    let (solution, traces) = with_feed(tether, job.search.target, |feed| job.solve(feed));
    let tally = Tally::new(solution?, job.search.target);
    tether.send(Report::Tally(tally.clone(), traces));
    tether.send(Report::Solved);
    tally.solution.best.as_ref().map_or(Ok(()), |best| {
        examine(&job, &best.start, &best.eigenvector, tether)
    })
}

/// Reports a start's last point, and its type.
pub(super) fn examine(job: &Job, start: &Start, x: &[f64], tether: &Tether) -> Result<()> {
    tether.send(Report::Vector(Box::new(Sketch::in_full(x))));
    if start.status == Status::Converged && !tether.cancelled() {
        tether.send(Report::Type(job.classify(x, tether)?));
    }
    Ok(())
}

pub(in crate::app::tui) fn sketch_generating_vector(job: &Job, tether: &Tether) -> Result<()> {
    tether.send(Report::Vector(Box::new(Sketch::in_full(
        job.problem.values(),
    ))));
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
    tether.send(Report::Loaded(Box::new(job.clone())));
    let mut contenders = Contender::lineup(&job.problem, &job.search);
    // The slow ones go last, so that nothing waits for them.
    contenders.sort_by_key(|contender| (contender.method == Method::Power, contender.dense));
    tether.send(Report::Lineup(contenders.clone()));
    for contender in contenders {
        let observer = counting(tether, job.search.own_starts());
        crate::compare(
            &job.problem,
            &job.search,
            &[contender],
            &observer,
            |contest| {
                // Shares of some starts would pass for shares of all.
                if !tether.cancelled() {
                    tether.send(Report::Contest(Box::new(contest)));
                }
            },
        );
    }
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
    let asked = order.settings.clone();
    (order.settings.source.kind, order.settings.search.method) = (Kind::Z, Method::Lbfgs);
    let mut job = order.load(tether)?;
    if asked.source.b_tensor.is_none() {
        job.problem = job.problem.with_kind(asked.source.kind);
    }
    job.settings = asked;
    tether.send(Report::Loaded(Box::new(job.clone())));
    tether.send(Report::Spectrum(job.spectrum(false, tether)));
    let search = job.search.for_witness(job.problem.shape());
    let mut answer = crate::check_with(&job.problem, &search, tether)?;
    answer.witness = None;
    tether.send(Report::Definiteness(answer));
    Ok(())
}
