//! A whole search: its starts, the bounds on their answer, and that answer's error.

use std::time::Instant;

use super::auto;
use super::budget::{Outline, worker_count};
use super::observer::Observer;
use super::product::direction;
use super::proof::Prover;
use super::search::{Init, Prove, Search};
use super::solution::{Eigenpair, Solution};
use super::threads::{lock, thread_pool};
use super::workers::{Findings, Workers};
use crate::memory::fits;
use crate::progress::Monitor;
use crate::solver::{
    Corner, Method, Objective, Perron, Status, check_definite, check_parity, guided_starts, polish,
};
use crate::tensor::{Metric, Problem};
use crate::vector::{Vector, largest_magnitude};
use crate::{ErrorKind, Result};

/// The relative error that ten right digits need.
const TEN_DIGITS: f64 = 1e-10;
/// The iterations that may go into measuring the best eigenvalue's error, if its start took fewer.
const MEASURING_ITERATIONS: usize = 30;

/// Searches for the smallest or largest eigenvalue from many starting points.
///
/// The result depends on the problem and the search alone, and not on the number of threads.
///
/// ```
/// let mut search = acsa::Search::default();
/// (search.target, search.method) = (acsa::Target::Max, acsa::Method::Auto);
/// let solution = acsa::solve(&acsa::families::hilbert(4, 1000)?, &search)?;
/// assert!(solution.extreme.is_some_and(|extreme| extreme.proved));
/// # Ok::<(), acsa::Error>(())
/// ```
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
    solve_keeping_unconverged(problem, search, observer).map(|(solution, _)| solution)
}

/// Also returns the last point of an unconverged start that went further than the best.
pub(super) fn solve_keeping_unconverged(
    problem: &Problem,
    search: &Search,
    observer: &dyn Observer,
) -> Result<(Solution, Option<Vec<f64>>)> {
    let began = Instant::now();
    let (shape, metric) = (problem.shape(), &problem.metric);
    let count =
        worker_count(Outline { shape, metric, hankel: problem.is_hankel(), loaded: true }, search)?;
    if !metric.can_be_definite(shape.order)
        && Perron::new(&problem.tensor, search.target.sign()).is_none()
    {
        check_parity(shape, metric)?;
    }
    let initial = search.initial.as_deref().map(|x| direction(problem, x)).transpose();
    let initial = initial.map_err(|error| error.within("initial").about("initial"))?;
    if let Metric::General(b) = metric {
        check_definite(b)?;
    }

    thread_pool(search.threads)?.install(|| {
        let objective = Objective::new(problem, search.target, search.dense)?;
        let workers = Workers::new(&objective, search, observer, count);
        let is_auto = search.method == Method::Auto;
        let proves = search.prove != Prove::Never;
        let mut prover = None;
        let run = || {
            if is_auto || proves {
                prover = Prover::new(problem, &workers)?;
            }
            match is_auto {
                true => auto::search(problem, &workers, prover.as_mut(), initial),
                false => search_from_every_start(problem, &workers, prover.as_mut(), initial),
            }
        };
        let outcome = run();
        let cancelled = match outcome {
            Err(error) if error.kind() != ErrorKind::Cancelled => return Err(error),
            outcome => outcome.is_err(),
        };

        let Findings { starts, mut best, best_unconverged } =
            std::mem::take(&mut *lock(&workers.findings));
        let extreme = prover.filter(|_| proves).and_then(|prover| prover.proof.extreme());
        let interrupted = starts.len() < search.own_starts() && (cancelled || !is_auto);
        let mut solution = Solution::of(starts, search.target);
        if let Some(best) = &mut best {
            match extreme.as_ref().filter(|extreme| extreme.proved) {
                Some(extreme) => best.start.uncertainty = extreme.radius(best.eigenvalue),
                None => narrow_uncertainty(best, problem, &workers),
            }
            solution.eigenvalues[0].uncertainty = best.start.uncertainty;
            solution.unresolved = best.eigenvalue == 0.0
                && problem.kind().is_some()
                && best.start.uncertainty > largest_magnitude(problem.values());
        }
        let seconds = began.elapsed().as_secs_f64();
        Ok((
            Solution { best, extreme, interrupted, seconds, ..solution },
            best_unconverged.map(|(_, x)| x),
        ))
    })
}

fn search_from_every_start(
    problem: &Problem,
    workers: &Workers,
    prover: Option<&mut Prover>,
    initial: Option<Vector>,
) -> Result<()> {
    let mut prepared = Vec::from_iter(initial);
    if let Some(hankel) = problem.tensor.hankel().filter(|_| workers.search.init == Init::Guided) {
        prepared.extend(guided_starts(
            workers.objective,
            hankel.vector(),
            workers.count,
            &workers.observer,
        ));
    }
    workers.run_round(0..workers.search.starts, &prepared);
    drop(prepared);
    workers.observer.check()?;
    let Some(prover) = prover else {
        return Ok(());
    };
    // Starts that fail or end at 0 may have missed a point that a corner shows plainly.
    let has_failed = lock(&workers.findings).best.is_none() && workers.search.own_starts() > 0;
    if (has_failed || workers.has_found_zero())
        && let Some(corner) = Corner::lowest(problem, workers.search.target, &workers.observer)?
    {
        prover.proof.bounds.add_short_point(corner.first, &corner.x);
    }
    prover.advance(f64::INFINITY)
}

/// A start's own uncertainty is of first order in its gradient. For the best, a few more
/// iterations show how much less the error is. The eigenpair stays the start's own.
fn narrow_uncertainty(best: &mut Eigenpair, problem: &Problem, workers: &Workers) {
    let start = &mut best.start;
    let shape = problem.shape();
    if start.value == 0.0 {
        return;
    }
    let is_enough = start.uncertainty <= TEN_DIGITS * start.value.abs() || start.at_rounding_level;
    let bytes = || 8.0 * (Method::Auto.vectors(shape) * shape.dimension) as f64;
    if is_enough
        || !problem.metric.can_be_definite(shape.order)
        || workers.observer.cancelled()
        || !fits(bytes())
    {
        return;
    }
    let closer = workers.with_point(|point| {
        point.set_point(|x| x.copy_from_slice(&best.eigenvector));
        let steps = start.iterations.max(MEASURING_ITERATIONS);
        polish(point, TEN_DIGITS / shape.order as f64, steps, &workers.observer)
    });
    if let Some(closer) = closer.ok().filter(|closer| closer.status == Status::Converged) {
        start.uncertainty =
            start.uncertainty.min((start.value - closer.value).abs() + closer.uncertainty);
    }
}
