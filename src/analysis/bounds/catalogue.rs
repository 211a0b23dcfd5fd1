//! The lower bounds that there are: where each applies, what it costs, and which comes next.

use super::denominator::Denominator;
use super::interval::Bounds;
use super::unfolding::{self, Unfolding};
use super::{interlacing, low_rank, nonnegative, squares, toeplitz};
use crate::analysis::cost;
use crate::analysis::subspace::{core_cost, highest_rank};
use crate::solver::Perron;
use crate::tensor::Shape;

/// A bound whose rounding is relative to the whole tensor cannot get closer than this share of it.
pub(super) const RESOLUTION: f64 = 1e-14;
/// The ranks that the cost of a core and of a low-rank factor assume, before they are known.
const USUAL_CORE_RANK: usize = 8;
const USUAL_FACTOR_RANK: usize = 40;
/// A core is quick to bound if its sum of squares costs less than this, which is 30 ms.
const QUICK_CORE_COST: f64 = 3e7;

/// A way to raise the lower bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Bound {
    Nonnegative,
    Fourier,
    LowRankFactor,
    Unfolding,
    /// With a core that is quick to bound.
    Subspace,
    /// With a core of a higher rank.
    LargeSubspace,
    Interlacing,
    Toeplitz,
    Squares {
        level: usize,
    },
    /// A sum of squares in rescaled coordinates.
    GradedSquares,
}

/// What a bound costs, in the unit of `cost`.
#[derive(Clone, Copy)]
pub(super) struct Cost {
    /// With a smaller budget it is not tried.
    pub least: f64,
    pub usual: f64,
}

impl Bound {
    pub fn all() -> impl Iterator<Item = Self> {
        use Bound::*;
        [
            Nonnegative,
            Fourier,
            LowRankFactor,
            Unfolding,
            Subspace,
            LargeSubspace,
            Interlacing,
            Toeplitz,
        ]
        .into_iter()
        .chain((0..=squares::MAX_LEVEL).map(|level| Squares { level }))
        .chain([GradedSquares])
    }
}

/// The highest rank at which a core can be found and bounded within `budget`.
pub(super) fn affordable_rank(shape: Shape, bound: Bound, budget: f64) -> Option<usize> {
    highest_rank(shape, |core| {
        let is_quick = squares::usual_cost(core, 0).is_some_and(|cost| cost <= QUICK_CORE_COST);
        (is_quick || bound == Bound::LargeSubspace)
            && subspace_cost(shape, core.dimension) <= budget.min(f64::MAX)
    })
}

fn subspace_cost(shape: Shape, rank: usize) -> f64 {
    let core = Shape { dimension: rank, ..shape };
    core_cost(shape, rank) + squares::usual_cost(core, 0).unwrap_or(f64::INFINITY)
}

impl Bounds<'_> {
    /// `None` where the bound does not apply, or cannot improve the interval.
    pub(super) fn cost(&self, bound: Bound) -> Option<Cost> {
        let (tensor, shape) = (&self.problem.tensor, self.problem.shape());
        let is_hankel = self.problem.is_hankel();
        let product = cost::product(shape, self.problem.is_hankel());
        let is_above_resolution = self.upper - self.lower > RESOLUTION * self.largest_size();
        let (least, usual) = match bound {
            _ if self.norms.frobenius == 0.0 => return None,
            Bound::Nonnegative => {
                let applies = match self.denominator {
                    Denominator::Z => shape.order == 2,
                    Denominator::H { .. } => true,
                    Denominator::General { .. } => false,
                };
                let usual = nonnegative::FEWEST_ITERATIONS as f64 * product;
                let has_one_sign =
                    applies.then(|| Perron::new(tensor, self.objective.scale))?.is_some();
                // With entries of one sign this bound nearly always gives a proof, so it counts as
                // free.
                if has_one_sign { (0.0, 0.0) } else { (usual, usual) }
            }
            Bound::Fourier if is_hankel => (0.0, 0.0),
            // At an odd order, Σ xᵢ^m vanishes on the sphere.
            _ if !self.problem.metric.can_be_definite(shape.order) => return None,
            Bound::Unfolding => {
                let rows = Unfolding::rows(tensor).filter(|&rows| rows <= unfolding::MAX_ROWS)?;
                let least = unfolding::FEWEST_TRIES * cost::cholesky(rows);
                (least, 3.0 * least)
            }
            Bound::GradedSquares if shape.order.is_multiple_of(2) && self.best.is_some() => {
                let cost = squares::usual_cost(shape, 0)?;
                squares::graded::is_graded(
                    tensor,
                    self.objective.scale,
                    &self.denominator,
                    self.upper,
                )
                .then_some((cost, cost))?
            }
            _ if !is_above_resolution => return None,
            Bound::LowRankFactor
                if (self.upper > 0.0 || self.is_near_zero()) && self.lower < 0.0 =>
            {
                let rows = Unfolding::rows(tensor).filter(|&rows| rows <= low_rank::MAX_ROWS)?;
                (
                    cost::low_rank_check(rows, 2),
                    cost::low_rank_check(rows, USUAL_FACTOR_RANK.min(rows)),
                )
            }
            Bound::Subspace if is_hankel => {
                let most = affordable_rank(shape, bound, f64::INFINITY)?;
                let usual = match &self.core {
                    Some((_, Some(core))) => squares::usual_cost(core.tensor.shape(), 0)?,
                    _ => subspace_cost(shape, most.min(USUAL_CORE_RANK)),
                };
                (subspace_cost(shape, 1), usual)
            }
            Bound::LargeSubspace if is_hankel => {
                let [quick, most] = [Bound::Subspace, bound]
                    .map(|bound| affordable_rank(shape, bound, self.budget));
                let is_exact = matches!(&self.core, Some((_, Some(core))) if core.exact);
                let cost = subspace_cost(shape, most.filter(|_| most > quick && !is_exact)?);
                (cost, cost)
            }
            // Rounding keeps this bound below about -√u times the norm, so it cannot improve a
            // lower bound above that.
            Bound::Interlacing if self.lower < -1e-7 * self.largest_size() => {
                interlacing::cost(tensor.hankel()?).map(|cost| (cost, cost))?
            }
            // A sum of squares is tighter, and this bound is never positive.
            Bound::Toeplitz
                if is_hankel && self.lower < 0.0 && !self.affords(Bound::Squares { level: 0 }) =>
            {
                toeplitz::costs(shape)?
            }
            Bound::Squares { level } => {
                squares::usual_cost(shape, level).map(|cost| (cost, cost))?
            }
            _ => return None,
        };
        Some(Cost { least, usual })
    }

    /// What a bound may cost before it is given up. `None` if it takes no longer to fail than usual.
    pub(super) fn failing_cost(&self, bound: Bound) -> Option<f64> {
        match bound {
            Bound::Squares { level } => squares::failing_cost(self.problem.shape(), level),
            Bound::GradedSquares => squares::failing_cost(self.problem.shape(), 0),
            _ => None,
        }
    }

    pub fn affords(&self, bound: Bound) -> bool {
        self.cost(bound).is_some_and(|cost| cost.least <= self.budget)
    }

    /// The cheapest bound within the budget that is not `excluded`, and its usual cost.
    pub fn cheapest(&self, excluded: impl Fn(Bound) -> bool) -> Option<(Bound, f64)> {
        let affordable = |bound| {
            let cost = self.cost(bound).filter(|cost| cost.least <= self.budget)?;
            Some((bound, cost.usual))
        };
        let left = Bound::all().filter(|&bound| !excluded(bound));
        left.filter_map(affordable).min_by(|a, b| a.1.total_cmp(&b.1))
    }

    fn is_near_zero(&self) -> bool {
        self.upper.abs() <= 1e-10 * self.largest_size()
    }

    /// The bound in a few words, and whether it could close this interval.
    pub(super) fn describe(&self, bound: Bound) -> (String, bool) {
        let shape = self.problem.shape();
        let (words, may_prove) = match bound {
            Bound::Nonnegative => ("the bound of Collatz and Wielandt", false),
            Bound::Fourier => ("the Fourier bound", false),
            Bound::LowRankFactor => ("a low-rank Cholesky factor", self.is_near_zero()),
            Bound::Unfolding => ("Cholesky factorisations", shape.order == 2),
            Bound::Subspace => {
                ("a search for a low rank", matches!(self.denominator, Denominator::Z))
            }
            Bound::LargeSubspace => ("a subspace of a higher dimension", false),
            Bound::Interlacing => ("a bound from Ritz values", false),
            Bound::GradedSquares => ("a sum of squares in rescaled coordinates", true),
            Bound::Toeplitz => ("the Toeplitz bound", false),
            Bound::Squares { level } => {
                let size = squares::size(shape, level).unwrap_or(0);
                return (format!("a sum of squares in {size} monomials"), true);
            }
        };
        (words.into(), may_prove)
    }
}
