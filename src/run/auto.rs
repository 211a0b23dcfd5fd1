//! The quickest route to the extreme eigenvalue: the likeliest starts first, and a stop at a proof.
//!
//! Which point a start has depends on the problem and the search alone, and the starts run in
//! rounds of fixed sizes. So neither the threads nor a replay change the result.

use super::proof::Proof;
use super::search::Prove;
use super::threads::lock;
use super::workers::Workers;
use crate::analysis::Bound;
use crate::solver::{Lbfgs, Origin, Perron, Stepper, guided_starts, is_huge};
use crate::tensor::{Metric, Problem};
use crate::vector::Vector;
use crate::{Error, Result};

/// A vector of ones is worth a start if it already shows this share of the Frobenius norm.
const PROMISING: f64 = 0.3;
/// The starts of the first round, and of the longest. Each is twice the one before.
const ROUNDS: [usize; 2] = [2, 16];

struct Route<'r, 'a> {
    problem: &'a Problem,
    workers: &'r Workers<'a>,
    proof: Option<&'r mut Proof<'a>>,
    /// The number of the next start.
    next: usize,
    /// A matrix has no local minimum but the least, and a random start has found that.
    settled: bool,
}

/// Runs starts until one is proved, or the search has no more. `initial` is its first point.
pub(super) fn search<'a>(
    problem: &'a Problem,
    workers: &Workers<'a>,
    proof: Option<&mut Proof<'a>>,
    initial: Option<Vector>,
) -> Result<()> {
    let mut route = Route {
        problem,
        workers,
        proof,
        next: 0,
        settled: false,
    };
    let (shape, objective) = (problem.shape(), workers.objective);
    let is_h = matches!(problem.metric, Metric::H) && shape.order > 2;
    let perron = is_h
        .then(|| Perron::new(&problem.tensor, objective.scale))
        .flatten();
    let is_odd_h = !problem.metric.can_be_definite(shape.order);

    if let Some(x) = initial.filter(|_| !is_odd_h) {
        route.begin_at(&x)?;
    }
    if let Some(perron) = perron {
        route.begin(Box::new(perron), true, |x| perron.fill_flat(x))?;
        route.tighten(&[Bound::Nonnegative])?;
    }
    if is_odd_h {
        // Nothing is minimised at an odd order, so no other start could follow.
        return Ok(());
    }
    route.try_flat_start()?;
    if shape.order == 2 {
        route.run_round(1, &[])?;
    }
    route.follow(Bound::Subspace)?;
    route.follow(Bound::Spectrum)?;

    let guided = match problem.tensor.hankel() {
        Some(hankel) if route.goes_on() && shape.order > 2 && !is_huge(shape) => {
            guided_starts(objective, hankel.vector(), workers.count, &workers.observer)
        }
        _ => Vec::new(),
    };
    let (first, mut size) = (route.next, ROUNDS[0]);
    route.run_round(size, &guided)?;
    let rest = [
        Bound::Nonnegative,
        Bound::Peak,
        Bound::Unfolding,
        Bound::Interlacing,
    ];
    route.tighten(&rest[usize::from(perron.is_some())..])?;
    while route.goes_on() {
        size = ROUNDS[1].min(2 * size);
        route.run_round(size, guided.get(route.next - first..).unwrap_or_default())?;
    }
    Ok(())
}

impl Route<'_, '_> {
    fn goes_on(&self) -> bool {
        let search = self.workers.search;
        let is_proved = search.prove != Prove::Never
            && self.proof.as_ref().is_some_and(|proof| proof.is_proved());
        !is_proved && !self.settled && search.own_starts_below(self.next) < search.own_starts()
    }

    /// Runs the next start alone, from the point that `fill` writes.
    fn begin(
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
        if workers
            .search
            .start_at(workers.search.own_starts_below(index))
            != Some(index)
        {
            return Ok(());
        }
        workers.with_point(|point| {
            point.set_point(fill);
            let start = workers
                .run_alone(point, stepper, Origin { index, supplied })
                .ok_or_else(Error::cancelled)?;
            let is_best = lock(&workers.findings)
                .best
                .as_ref()
                .is_some_and(|best| best.start.index == index);
            match &mut self.proof {
                Some(proof) if is_best => proof.claim(&start, point),
                Some(proof) => proof.bounds.offer(point),
                None => {}
            }
            Ok(())
        })
    }

    fn begin_at(&mut self, x: &[f64]) -> Result<()> {
        let stepper = Lbfgs::lean(self.problem.shape());
        self.begin(Box::new(stepper), true, |slot| slot.copy_from_slice(x))
    }

    /// A smooth generating vector, or one that alternates, has its eigenvector near such a vector.
    fn try_flat_start(&mut self) -> Result<()> {
        let (shape, Some(proof)) = (self.problem.shape(), &self.proof) else {
            return Ok(());
        };
        let depth = |value: f64| {
            if shape.order % 2 == 1 {
                value.abs()
            } else {
                -value
            }
        };
        let [plain, alternating] = proof.bounds.sizes.flat.map(depth);
        if plain.max(alternating) <= PROMISING * proof.bounds.sizes.norm {
            return Ok(());
        }
        let signs = [1.0, if plain >= alternating { 1.0 } else { -1.0 }];
        // Near a dominant eigenvector f curves alike in all directions, so no memory is needed.
        let stepper = if is_huge(shape) {
            Lbfgs::with_memory(shape.dimension, 0)
        } else {
            Lbfgs::lean(shape)
        };
        self.begin(Box::new(stepper), false, |x| {
            x.iter_mut()
                .enumerate()
                .for_each(|(i, x)| *x = signs[i % 2])
        })
    }

    /// Applies a bound that finds a point, and runs a start from there.
    fn follow(&mut self, bound: Bound) -> Result<()> {
        if !self.goes_on() {
            return self.tighten(&[bound]);
        }
        let Some(proof) = &mut self.proof else {
            return Ok(());
        };
        match self
            .workers
            .with_point(|point| proof.bounds.apply(bound, point))?
        {
            Some(x) => self.begin_at(&x),
            None => Ok(()),
        }
    }

    fn run_round(&mut self, size: usize, prepared: &[Vector]) -> Result<()> {
        if !self.goes_on() {
            return Ok(());
        }
        let (workers, first) = (self.workers, self.next);
        self.next += size;
        workers.run_round(first..self.next, prepared);
        if workers.observer.cancelled() {
            return Err(Error::cancelled());
        }
        let has_converged =
            |start: &crate::Start| start.index >= first && start.eigenvalue().is_some();
        self.settled =
            self.problem.order() == 2 && lock(&workers.findings).starts.iter().any(has_converged);
        if let Some(proof) = self
            .proof
            .as_mut()
            .filter(|_| workers.search.prove != Prove::Never)
        {
            workers.with_point(|point| proof.review(workers, point));
        }
        Ok(())
    }

    fn tighten(&mut self, bounds: &[Bound]) -> Result<()> {
        let ran = !lock(&self.workers.findings).starts.is_empty();
        match self
            .proof
            .as_mut()
            .filter(|_| ran && self.workers.search.prove != Prove::Never)
        {
            Some(proof) => self
                .workers
                .with_point(|point| proof.tighten(bounds, point)),
            None => Ok(()),
        }
    }
}
