//! The quickest route to the extreme eigenvalue: the likeliest starts first, and a stop at a proof.
//!
//! A start's point depends on its number, the problem and the search alone, and the starts run in
//! rounds of fixed sizes. So threads, free memory, shards and replays all see the same starts.

use super::proof::{Prover, usual_budget};
use super::search::Prove;
use super::threads::lock;
use super::workers::Workers;
use crate::analysis::{Bound, cost, eigenpairs};
use crate::progress::Monitor;
use crate::solver::{
    Corner, Guarded, Lbfgs, Method, Origin, Perron, SIGN_MARGIN, Stepper, Target, guided_starts,
    is_huge,
};
use crate::tensor::{Metric, Problem};
use crate::vector::Vector;
use crate::{Change, Error, Reason, Result};

/// A vector of ones is worth a start if it already shows this share of the Frobenius norm.
const PROMISING: f64 = 0.3;
/// The starts of the first round, and of the longest. Each round is twice the one before.
const FIRST_ROUND: usize = 2;
const LONGEST_ROUND: usize = 16;
/// From this length of v, a core is found sooner than the guided starts.
const CORE_FIRST_LENGTH: usize = 40_000;
/// A bound that costs less than this, which is 1 ms, does not wait for more starts.
const NEGLIGIBLE_COST: f64 = 1e6;

struct Route<'r, 'w, 'a> {
    problem: &'w Problem,
    workers: &'w Workers<'a>,
    prover: Option<&'r mut Prover<'w, 'a>>,
    /// The number of the next start.
    next: usize,
    /// For a matrix every local minimum is global, so one converged random start is enough.
    settled: bool,
}

/// Runs starts until one is proved, or the search has no more. `initial` is its first point.
pub(super) fn search<'w, 'a>(
    problem: &'w Problem,
    workers: &'w Workers<'a>,
    prover: Option<&mut Prover<'w, 'a>>,
    initial: Option<Vector>,
) -> Result<()> {
    let mut route = Route { problem, workers, prover, next: 0, settled: false };
    let shape = problem.shape();
    let objective = workers.objective;
    // At an odd order H x^m / Σ xᵢ^m has no minimum, so only Perron's iteration can run.
    let has_minimum = problem.metric.can_be_definite(shape.order);

    if let Some(x) = initial.filter(|_| has_minimum) {
        route.start_at(&x)?;
    }
    if matches!(problem.metric, Metric::H)
        && shape.order > 2
        && let Some(perron) = Perron::new(&problem.tensor, objective.scale)
    {
        route.start(Box::new(perron), true, |x| perron.fill_flat(x))?;
    }
    if has_minimum {
        route.descend()?;
    }
    route.prove(f64::INFINITY)
}

impl Route<'_, '_, '_> {
    /// The local searches, from the likeliest point to random ones.
    fn descend(&mut self) -> Result<()> {
        let (shape, workers) = (self.problem.shape(), self.workers);
        self.start_from_ones()?;
        if shape.order == 2 {
            self.run_round(1, &[])?;
            self.start_from_matrix()?;
        }
        let is_core_first = shape.hankel_len() >= CORE_FIRST_LENGTH;
        if is_core_first {
            self.start_from_core()?;
        }
        let corner = self.find_corner()?;
        let guided = match self.problem.tensor.hankel() {
            Some(hankel) if self.goes_on() && shape.order > 2 && !is_huge(shape) => {
                guided_starts(workers.objective, hankel.vector(), workers.count, &workers.observer)
            }
            _ => Vec::new(),
        };
        if let Some(corner) = corner {
            self.start_from_corner(corner, guided.first())?;
        }
        let mut left = &guided[..];
        let mut size = FIRST_ROUND;
        while self.goes_on() {
            // Guided starts are all waves, so the long rounds leave most of their places to chance.
            let places = if size == LONGEST_ROUND { size / 4 } else { size };
            let prepared;
            (prepared, left) = left.split_at(places.min(left.len()));
            self.run_round(size, prepared)?;
            if size == FIRST_ROUND && !is_core_first {
                self.start_from_core()?;
            }
            size = LONGEST_ROUND.min(2 * size);
        }
        Ok(())
    }

    fn goes_on(&self) -> bool {
        let search = self.workers.search;
        let is_proved = self.prover.as_ref().is_some_and(|prover| prover.proof.is_proved());
        !is_proved && !self.settled && search.own_starts_below(self.next) < search.own_starts()
    }

    /// Runs the next start alone, from the point that `fill` writes.
    fn start(
        &mut self,
        stepper: Box<dyn Stepper>,
        supplied: bool,
        fill: impl FnOnce(&mut Vector),
    ) -> Result<()> {
        if !self.goes_on() {
            return Ok(());
        }
        let (workers, index) = (self.workers, self.next);
        self.next += 1;
        if workers.search.start_at(workers.search.own_starts_below(index)) != Some(index) {
            return Ok(());
        }
        let ended = workers.with_point(|point| {
            point.set_point(fill);
            workers.run_alone(point, stepper, Origin { index, supplied })
        });
        ended.ok_or_else(Error::cancelled)?;
        self.prove_cheaply()
    }

    fn start_at(&mut self, x: &[f64]) -> Result<()> {
        let stepper = Lbfgs::lean(self.problem.shape());
        self.start(Box::new(stepper), true, |slot| slot.copy_from_slice(x))
    }

    /// A smooth generating vector, or one that alternates, has its eigenvector near such a vector.
    fn start_from_ones(&mut self) -> Result<()> {
        // Whether a general B has a prover depends on `prove`, and the starts must not.
        let prover = self.prover.as_ref().filter(|_| self.problem.kind().is_some());
        let (shape, Some(prover)) = (self.problem.shape(), prover) else {
            return Ok(());
        };
        let norms = prover.proof.bounds.norms;
        let depth = |value: f64| {
            if shape.order % 2 == 1 { value.abs() } else { -value }
        };
        let (plain, alternating) = (depth(norms.at_ones), depth(norms.at_alternating));
        if plain.max(alternating) <= PROMISING * norms.frobenius {
            return Ok(());
        }
        let odd_sign = if plain >= alternating { 1.0 } else { -1.0 };
        // Near a dominant eigenvector f curves alike in all directions, so no memory is needed.
        let stepper = if is_huge(shape) {
            Lbfgs::with_memory(shape.dimension, 0)
        } else {
            Lbfgs::lean(shape)
        };
        self.start(Box::new(stepper), false, |x| {
            for (i, x) in x.iter_mut().enumerate() {
                *x = if i % 2 == 0 { 1.0 } else { odd_sign };
            }
        })
    }

    /// An ill-conditioned matrix defeats the local searches, but a small one can be decomposed.
    fn start_from_matrix(&mut self) -> Result<()> {
        let (Problem { tensor, metric }, workers) = (self.problem, self.workers);
        let cost = cost::spectrum(tensor.shape(), self.problem.is_hankel(), metric);
        if !self.goes_on() || cost > usual_budget(self.problem, workers.search) {
            return Ok(());
        }
        let pairs = eigenpairs(tensor, metric, false, &workers.observer)?.pairs;
        let best = match workers.search.target {
            Target::Min => pairs.first(),
            Target::Max => pairs.last(),
        };
        best.map_or(Ok(()), |root| self.start_at(&root.eigenvector))
    }

    /// A tensor of low rank has its eigenvector where its core has. If the core does not fit in
    /// memory, that is an error: going on without it would give the later starts other numbers.
    fn start_from_core(&mut self) -> Result<()> {
        let wanted =
            self.goes_on() && self.problem.kind().is_some() && !is_huge(self.problem.shape());
        let Some(prover) = self.prover.as_mut().filter(|_| wanted) else {
            return Ok(());
        };
        let found = prover
            .proof
            .bounds
            .find_core(Bound::Subspace, usual_budget(self.problem, self.workers.search));
        match found.map_err(|error| match error.reason() {
            Some(Reason::Memory { .. }) => error.advise("method", Change::to(Method::Lbfgs)),
            _ => error,
        })? {
            Some(x) => self.start_at(&x),
            None => Ok(()),
        }
    }

    /// The lowest point of the small corners, which also bounds the answer. A proof of the eigenvalue
    /// 0 can be wide, so they are looked at even then.
    fn find_corner(&mut self) -> Result<Option<Corner>> {
        let Workers { search, observer, .. } = *self.workers;
        let corner = match self.goes_on() || self.workers.has_found_zero() {
            true => Corner::lowest(self.problem, search.target, &observer)?,
            false => None,
        };
        if let Some((prover, corner)) = self.prover.as_mut().zip(corner.as_ref()) {
            prover.proof.bounds.add_short_point(corner.first, &corner.x);
        }
        Ok(corner)
    }

    /// A corner gets a start unless the best guided point is surely lower already. The starts that
    /// have ended have no say in this, since a shard or a replay does not know them.
    fn start_from_corner(&mut self, corner: Corner, guided: Option<&Vector>) -> Result<()> {
        let workers = self.workers;
        let is_lower = |x: &Vector| {
            let value = workers.with_point(|point| {
                point.set_point(|slot| slot.copy_from_slice(x));
                point.value() + SIGN_MARGIN * point.value_rounding_estimate()
            });
            value * workers.objective.unit.abs() <= corner.at_most()
        };
        if !self.goes_on() || guided.is_some_and(is_lower) {
            return Ok(());
        }
        let corner = corner.grown(self.problem, workers.search.target, &workers.observer)?;
        let stepper = Guarded::new(workers.stepper(), self.problem.dimension());
        self.start(Box::new(stepper), true, |x| corner.pad(x, 0))
    }

    fn run_round(&mut self, size: usize, prepared: &[Vector]) -> Result<()> {
        if !self.goes_on() {
            return Ok(());
        }
        let (workers, first) = (self.workers, self.next);
        self.next += size;
        workers.run_round(first..self.next, prepared);
        workers.observer.check()?;
        let has_converged =
            |start: &crate::Start| start.index >= first && start.eigenvalue().is_some();
        self.settled =
            self.problem.order() == 2 && lock(&workers.findings).starts.iter().any(has_converged);
        self.prove_cheaply()
    }

    /// A bound waits until the starts have cost as much as it will. So a proof by a cheap bound is
    /// never held up by a costly one, which is tried only when the answer is likely to be final.
    fn prove_cheaply(&mut self) -> Result<()> {
        let iterations: usize =
            lock(&self.workers.findings).starts.iter().map(|start| start.iterations + 1).sum();
        let product = cost::product(self.problem.shape(), self.problem.is_hankel());
        self.prove(NEGLIGIBLE_COST.max(iterations as f64 * product))
    }

    fn prove(&mut self, limit: f64) -> Result<()> {
        match &mut self.prover {
            Some(prover) if self.workers.search.prove != Prove::Never => prover.advance(limit),
            _ => Ok(()),
        }
    }
}
