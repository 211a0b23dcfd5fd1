//! Runs the starts of a search on all threads.

use std::ops::ControlFlow;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Instant;

use super::budget::{Outline, lane_count};
use super::observer::Observer;
use super::product::direction;
use super::search::{Init, Search};
use super::solution::{Eigenpair, Solution};
use super::threads::{lock, thread_pool};
use crate::Result;
use crate::analysis::rank;
use crate::solver::{
    Objective, Origin, Point, Rule, Start, Status, Stop, Trace, Tuning, check_definite, descend,
    guided_starts,
};
use crate::tensor::{Metric, Problem, Tensor};
use crate::vector::{Stream, Vector, fill_gaussian, orient};

/// Searches for the smallest or largest eigenvalue from many starting points.
///
/// The result depends on the problem and the search alone, and not on the number of threads.
///
/// # Errors
/// A parameter is out of range, the method cannot take this problem, the problem would overflow or
/// not fit in memory, or B is not positive definite. Starts that do not converge are no error.
pub fn solve(problem: &Problem, search: &Search) -> Result<Solution> {
    solve_with(problem, search, &())
}

/// [`solve`], which `observer` follows. If it cancels, the solution holds the starts that had ended.
///
/// # Errors
/// As for [`solve`].
pub fn solve_with(problem: &Problem, search: &Search, observer: &dyn Observer) -> Result<Solution> {
    let began = Instant::now();
    let hankel = matches!(problem.tensor, Tensor::Hankel(_));
    let lanes = lane_count(
        Outline {
            shape: problem.shape(),
            metric: &problem.metric,
            hankel,
            loaded: true,
        },
        search,
    )?;
    let supplied = search
        .initial
        .as_deref()
        .map(|x| direction(problem, x).map_err(|error| error.within("initial").about("initial")))
        .transpose()?;
    if let Metric::General(b) = &problem.metric {
        check_definite(b)?;
    }

    let pool = thread_pool(search.threads)?;
    let objective = pool.install(|| Objective::new(problem, search.target, search.dense))?;
    let guided = match &problem.tensor {
        Tensor::Hankel(hankel) if search.init == Init::Guided => pool.install(|| {
            guided_starts(&objective, hankel.vector(), lanes, &|| observer.cancelled())
        }),
        _ => Vec::new(),
    };
    let run = Run {
        objective: &objective,
        search,
        observer,
        prepared: supplied.into_iter().chain(guided).collect(),
        taken: AtomicUsize::new(0),
        best: Mutex::new(None),
    };
    // Each lane keeps its own thread. The other threads, and those whose lanes have run out of
    // starts, take pieces of the lanes' passes.
    let starts = pool
        .broadcast(|thread| {
            if thread.index() < lanes {
                run.lane()
            } else {
                Vec::new()
            }
        })
        .concat();

    let best = lock(&run.best).take();
    let interrupted = starts.len() < search.own_starts();
    let solution = Solution::of(starts, search.target);
    Ok(Solution {
        best,
        interrupted,
        seconds: began.elapsed().as_secs_f64(),
        ..solution
    })
}

struct Run<'a> {
    objective: &'a Objective,
    search: &'a Search,
    observer: &'a dyn Observer,
    /// The points of the first starts. The rest are random.
    prepared: Vec<Vector>,
    taken: AtomicUsize,
    best: Mutex<Option<Eigenpair>>,
}

impl Run<'_> {
    /// Takes one start after another, in the same working memory.
    fn lane(&self) -> Vec<Start> {
        let Self {
            objective,
            search,
            observer,
            ..
        } = *self;
        let alpha_unit = if search.stop == Stop::Paper {
            objective.unit.abs()
        } else {
            1.0
        };
        let tuning = Tuning {
            eta: search.eta,
            beta: search.beta,
            alpha_max: search.alpha_max,
            alpha_unit,
        };
        let rule = Rule {
            stop: search.stop,
            tol: search.tol,
            max_iter: search.max_iter,
        };
        let mut stepper = search.method.stepper(objective.shape.dimension, tuning);
        let (mut point, mut trace) = (Point::new(objective), Trace::default());
        let (mut starts, mut own_best) = (Vec::new(), None);

        while let Some(index) = search.start_at(self.taken.fetch_add(1, Ordering::Relaxed))
            && !observer.cancelled()
        {
            point.place(|x| match self.prepared.get(index) {
                Some(prepared) => x.copy_from_slice(prepared),
                None => fill_gaussian(x, search.seed, Stream::Start(index)),
            });
            let origin = Origin {
                index,
                supplied: index == 0 && search.initial.is_some(),
            };
            if objective.shape.order % 2 == 1 && point.value() > 0.0 && !origin.supplied {
                // At an odd order f(-x) = -f(x), and for n = 1 no path leads there.
                point.place(|x| x.scale(-1.0));
            }
            let ending = descend(
                &mut point,
                &mut *stepper,
                rule,
                origin,
                &mut trace,
                |iterate| {
                    observer.iterated(iterate);
                    if observer.cancelled() {
                        ControlFlow::Break(())
                    } else {
                        ControlFlow::Continue(())
                    }
                },
            );
            let Some(start) = ending else { break };
            orient(&mut point.x, objective.shape.order);
            let beats = |other: &Start| rank(search.target, &start, other).is_lt();
            if start.status == Status::Converged && own_best.as_ref().is_none_or(beats) {
                own_best = Some(start);
                let mut best = lock(&self.best);
                if best.as_ref().is_none_or(|best| beats(&best.start)) {
                    // The old eigenvector goes first, so that two never take memory at once.
                    *best = None;
                    *best = Some(Eigenpair::new(start, &trace, &point.x));
                }
            }
            observer.finished(&start, &trace, &point.x);
            starts.push(start);
        }
        starts
    }
}
