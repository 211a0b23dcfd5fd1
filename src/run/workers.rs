//! Runs starts side by side, and keeps what they find.

use std::ops::{ControlFlow, Range};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use super::observer::Observer;
use super::search::Search;
use super::solution::Eigenpair;
use super::threads::lock;
use crate::analysis::rank;
use crate::solver::{
    Method, Objective, Origin, Point, Rule, Start, Status, Stepper, Stop, Trace, Tuning, descend,
};
use crate::vector::{Stream, Vector, fill_gaussian, orient};

/// From this length of v, `auto` abandons beaten starts. Below it, finishing them costs little.
const ABANDON_LENGTH: usize = 1 << 13;

/// What the starts have found so far.
#[derive(Default)]
pub(super) struct Findings {
    pub starts: Vec<Start>,
    pub best: Option<Eigenpair>,
    /// An unconverged start that went further than `best`, and its last point.
    pub best_unconverged: Option<(Start, Vec<f64>)>,
}

pub(super) struct Workers<'a> {
    pub objective: &'a Objective,
    pub search: &'a Search,
    pub observer: &'a dyn Observer,
    /// The starts that may run at once.
    pub count: usize,
    pub findings: Mutex<Findings>,
    /// Working memory that is kept for the next start, or for the proof.
    spare: Mutex<Option<Point<'a>>>,
}

impl<'a> Workers<'a> {
    pub fn new(
        objective: &'a Objective,
        search: &'a Search,
        observer: &'a dyn Observer,
        count: usize,
    ) -> Self {
        Self {
            objective,
            search,
            observer,
            count,
            findings: Mutex::default(),
            spare: Mutex::new(None),
        }
    }

    /// Lends working memory to `work`.
    pub fn with_point<T>(&self, work: impl FnOnce(&mut Point<'a>) -> T) -> T {
        let spare = lock(&self.spare).take();
        let mut point = spare.unwrap_or_else(|| Point::new(self.objective));
        let outcome = work(&mut point);
        *lock(&self.spare) = Some(point);
        outcome
    }

    /// The search's own method.
    pub fn stepper(&self) -> Box<dyn Stepper> {
        let Search { method, eta, beta, alpha_max, stop, .. } = *self.search;
        let alpha_unit = if stop == Stop::Paper { self.objective.unit.abs() } else { 1.0 };
        method.stepper(self.objective, Tuning { eta, beta, alpha_max, alpha_unit })
    }

    /// Whether the best eigenvalue so far is 0.
    pub fn has_found_zero(&self) -> bool {
        lock(&self.findings).best.as_ref().is_some_and(|best| best.eigenvalue == 0.0)
    }

    /// Runs the search's share of the starts in `indices`, on the current pool. The first of them
    /// begin at the `prepared` points, and the rest at random.
    pub fn run_round(&self, indices: Range<usize>, prepared: &[Vector]) {
        let taken = AtomicUsize::new(self.search.own_starts_below(indices.start));
        let count = self.count.min(indices.len());
        // Only earlier rounds give a rival, so that no start depends on how the threads are scheduled.
        let best = lock(&self.findings).best.as_ref().map(|best| best.start.value);
        // Each worker keeps a thread. A thread with no starts to run helps with the others' passes.
        let ended = rayon::broadcast(|thread| match thread.index() < count {
            true => {
                self.with_point(|point| self.run_worker(point, &indices, prepared, &taken, best))
            }
            false => Vec::new(),
        });
        lock(&self.findings).starts.extend(ended.into_iter().flatten());
    }

    /// Takes one start after another, in the same working memory. `best` is that of earlier rounds.
    fn run_worker(
        &self,
        point: &mut Point,
        indices: &Range<usize>,
        prepared: &[Vector],
        taken: &AtomicUsize,
        best: Option<f64>,
    ) -> Vec<Start> {
        let Self { objective, search, .. } = *self;
        let mut stepper = self.stepper();
        let mut trace = Trace::default();
        let is_auto = search.method == Method::Auto;
        let rival = best.filter(|_| is_auto && objective.shape.hankel_len() >= ABANDON_LENGTH);
        let mut starts = Vec::new();
        let mut own_best = None;
        while let Some(index) = search.start_at(taken.fetch_add(1, Ordering::Relaxed))
            && index < indices.end
            && !self.observer.cancelled()
        {
            point.set_point(|x| match prepared.get(index - indices.start) {
                Some(prepared) => x.copy_from_slice(prepared),
                None => fill_gaussian(x, search.seed, Stream::Start(index)),
            });
            // If even the most promising point is a null vector, 0 is the answer that `auto` gives.
            let is_best_guess =
                is_auto && best.is_none() && index == indices.start && !prepared.is_empty();
            let origin = Origin {
                index,
                supplied: is_best_guess || (index == 0 && search.initial.is_some()),
            };
            let Some(start) = self.descend(point, &mut *stepper, origin, rival, &mut trace) else {
                break;
            };
            // Most starts are no better than one that this worker has seen, and need no lock.
            let is_better = own_best.is_none_or(|best| rank(search.target, &start, &best).is_lt());
            if is_better && start.status == Status::Converged {
                own_best = Some(start);
            }
            self.report(start, &trace, point, is_better);
            starts.push(start);
        }
        starts
    }

    /// Runs one start from `point`, which it leaves at the start's end. `None` if it was cancelled.
    pub fn run_alone(
        &self,
        point: &mut Point,
        mut stepper: Box<dyn Stepper>,
        origin: Origin,
    ) -> Option<Start> {
        let mut trace = Trace::default();
        let start = self.descend(point, &mut *stepper, origin, None, &mut trace)?;
        // Its memory goes before the eigenvector is copied.
        drop(stepper);
        self.report(start, &trace, point, true);
        lock(&self.findings).starts.push(start);
        Some(start)
    }

    fn descend(
        &self,
        point: &mut Point,
        stepper: &mut dyn Stepper,
        origin: Origin,
        rival: Option<f64>,
        trace: &mut Trace,
    ) -> Option<Start> {
        let Search { stop, tol, max_iter, .. } = *self.search;
        if self.objective.shape.order % 2 == 1 && point.value() > 0.0 && !origin.supplied {
            // At an odd order f(-x) = -f(x), and for n = 1 no path leads there.
            point.set_point(|x| x.scale(-1.0));
        }
        descend(point, stepper, Rule { stop, tol, max_iter, rival }, origin, trace, |iterate| {
            self.observer.iterated(iterate);
            if self.observer.cancelled() {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        })
    }

    /// Shows an ended start to the observer, and keeps its point if it may be the best.
    fn report(&self, start: Start, trace: &Trace, point: &mut Point, may_lead: bool) {
        let flipped = orient(&mut point.x, self.objective.shape.order);
        if may_lead && start.status != Status::Breakdown {
            let findings = &mut *lock(&self.findings);
            let beats = |other: &Start| rank(self.search.target, &start, other).is_lt();
            let leads = findings.best.as_ref().is_none_or(|best| beats(&best.start));
            let goes_further =
                leads && findings.best_unconverged.as_ref().is_none_or(|(other, _)| beats(other));
            // An old vector goes first, so that two never take memory at once.
            if goes_further {
                findings.best_unconverged = None;
            }
            if leads && start.status == Status::Converged {
                findings.best = None;
                findings.best = Some(Eigenpair::new(start, trace, &point.x));
            } else if goes_further {
                findings.best_unconverged = Some((start, point.x.to_vec()));
            }
        }
        self.observer.finished(&start, trace, &point.x);
        if flipped {
            point.x.scale(-1.0);
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::{Init, Kind, Method, Prove, Search, Status, families, solve};

    fn auto(starts: usize) -> Search {
        Search { method: Method::Auto, prove: Prove::Never, starts, ..Search::default() }
    }

    #[test]
    fn auto_abandons_only_beaten_starts_and_the_same_ones_on_any_threads() {
        let problem = families::random(4, 8000, 1).unwrap().with_kind(Kind::H);
        let [one, three] = [1, 3].map(|threads| {
            let threads = Some(threads);
            solve(&problem, &Search { threads, ..auto(40) }).unwrap()
        });
        assert_eq!(one.starts, three.starts);
        assert!(one.starts.iter().any(|start| start.status == Status::Abandoned));
        let (method, init) = (Method::Lbfgs, Init::Guided);
        let finished = solve(&problem, &Search { method, init, ..auto(40) }).unwrap();
        assert!(finished.starts.iter().all(|start| start.status == Status::Converged));
        assert!(finished.eigenvalues[0].matches(one.eigenvalues[0].eigenvalue, 0.0));
    }

    /// This tensor is positive definite, and its smallest eigenvalue is far below rounding level.
    #[test]
    fn auto_finds_zero_where_every_start_is_a_null_vector() {
        let problem = families::hilbert(6, 1000).unwrap().with_kind(Kind::H);
        assert_eq!(solve(&problem, &auto(3)).unwrap().eigenvalues[0].eigenvalue, 0.0);
    }
}
