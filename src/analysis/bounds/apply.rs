//! Applies each bound to an interval, and bounds the small tensors that some of them lead to.

use super::catalogue::{Bound, RESOLUTION, affordable_rank};
use super::denominator::Denominator;
use super::dominance::{Dominance, remainder};
use super::evidence::Evidence;
use super::interval::{Bounds, Goal};
use super::squares::{self, Attempt, graded};
use super::unfolding::Unfolding;
use super::{interlacing, low_rank, nonnegative, toeplitz};
use crate::analysis::cost;
use crate::analysis::monomial::{Monomial, from_fibres};
use crate::analysis::subspace::{CoreMinimum, core_minimum, local_minimum};
use crate::analysis::sums::Norms;
use crate::progress::Progress;
use crate::rounding::{UNIT_ROUNDOFF, inflated};
use crate::solver::{Objective, Perron, Point, Target, polish};
use crate::tensor::{Metric, Problem, Shape, SymmetricTensor, Tensor};
use crate::vector::Vector;
use crate::{Reason, Result};

/// The iterations that sharpen a vector before its value becomes the shift of a sum of squares.
const POLISH_ITERATIONS: usize = 200;
/// How often a sum of squares may move on to a lower point that it has found.
const MAX_SHIFTS: usize = 4;
/// A general B with more entries is not written out. This also keeps n short enough for `value`.
const MAX_B_ENTRIES: f64 = 1e6;

/// What applying a bound produces, besides a narrower interval.
#[derive(Default)]
pub(crate) struct Applied {
    /// A vector at or near the least value, which the interval has already taken in.
    pub found: Option<Vector>,
    /// A larger budget might narrow the interval further.
    pub unfinished: bool,
}

impl<'a> Bounds<'a> {
    /// `None` for a general B whose form cannot be bounded away from 0 within the `budget`.
    pub fn new(
        problem: &'a Problem,
        objective: &'a Objective,
        budget: f64,
        progress: Progress<'a>,
    ) -> Result<Option<Self>> {
        let denominator = match &problem.metric {
            Metric::Z => Some(Denominator::Z),
            Metric::H => Some(Denominator::h(problem.shape())),
            Metric::General(b) => {
                general_denominator(b.as_ref(), objective.unit * objective.scale, budget, progress)?
            }
        };
        Ok(denominator.map(|denominator| {
            Self::with_denominator(problem, objective, denominator, budget, progress)
        }))
    }

    /// Applies a bound that the budget [affords](Self::affords). A lack of memory only skips it.
    ///
    /// `point` is working memory, and `Nonnegative` is quickest if it is at the best vector.
    pub fn apply(&mut self, bound: Bound, point: &mut Point) -> Result<Applied> {
        let Self { problem, objective, budget, progress, .. } = *self;
        let scale = objective.scale;
        let norm = self.norms.frobenius;
        let hankel =
            || problem.tensor.hankel().expect("`cost` offers this for Hankel tensors only");
        let outcome = match bound {
            Bound::Nonnegative => self.by_signs(point).map(|()| Applied::default()),
            Bound::Fourier => Ok(self.take_in(Some(self.fourier_bound()), Evidence::Fourier)),
            Bound::LowRankFactor => low_rank::lower_bound(
                &Unfolding::new(&problem.tensor, scale),
                norm,
                budget,
                progress,
            )
            .map(|lower| self.take_in(lower, Evidence::LowRankFactor)),
            Bound::Unfolding => {
                self.unfolding_bound().map(|lower| self.take_in(lower, Evidence::Cholesky))
            }
            Bound::Subspace | Bound::LargeSubspace => self.by_subspace(bound, point),
            Bound::Interlacing => interlacing::lower_bound(hankel(), scale, norm, progress)
                .map(|lower| self.take_in(lower, Evidence::Interlacing)),
            Bound::Toeplitz => toeplitz::lower_bound(hankel(), scale, norm, budget, progress)
                .map(|lower| self.take_in(lower, Evidence::Toeplitz)),
            Bound::Squares { level } => self.by_squares(level, point),
            Bound::GradedSquares => self.by_graded_squares(point),
        };
        match outcome {
            Err(error) if matches!(error.reason(), Some(Reason::Memory { .. })) => {
                Ok(Applied::default())
            }
            outcome => outcome,
        }
    }

    /// Takes in a lower bound on H x^m over the unit sphere, if one was found.
    fn take_in(&mut self, lower: Option<f64>, evidence: Evidence) -> Applied {
        self.raise_on_sphere(lower.unwrap_or(f64::NEG_INFINITY), evidence);
        Applied::default()
    }

    /// H x^m is the mean of conj(V) X^m, where |X|² is at most n and has the mean 1.
    fn fourier_bound(&self) -> f64 {
        let Shape { order, dimension } = self.problem.shape();
        let spread = (dimension as f64).powf(order as f64 / 2.0 - 1.0);
        // The power and the three products round by less than eight units.
        -self.objective.peak() * spread * (1.0 + 8.0 * UNIT_ROUNDOFF)
    }

    fn unfolding_bound(&self) -> Result<Option<f64>> {
        let [known, upper] = [self.lower, self.upper].map(|end| self.denominator.form_bound(end));
        let upper = upper.min(self.norms.frobenius);
        let matrix = Unfolding::new(&self.problem.tensor, self.objective.scale);
        matrix.lower_bound(known, upper, self.goal.width_at(upper), self.budget, self.progress)
    }

    fn by_signs(&mut self, point: &mut Point) -> Result<()> {
        let problem = self.problem;
        let products = self.budget / cost::product(problem.shape(), problem.is_hankel());
        match Perron::new(&problem.tensor, self.objective.scale) {
            Some(perron) => {
                let lower = nonnegative::lower_bound(
                    perron,
                    point,
                    self.goal.relative,
                    self.lower,
                    products,
                    self.progress,
                )?;
                self.add_point(point, |_| {});
                self.raise(lower, Evidence::OneSign);
            }
            None => {
                let lower =
                    nonnegative::by_magnitudes(problem, self.lower, products, self.progress)?;
                self.raise(lower, Evidence::Magnitudes);
            }
        }
        Ok(())
    }

    /// Finds the core of a Hankel tensor, and returns the vector at which the core is least. The
    /// outcome depends on the tensor and `budget` alone, unless it is an error.
    pub fn find_core(&mut self, bound: Bound, budget: f64) -> Result<Option<Vector>> {
        let rank = affordable_rank(self.problem.shape(), bound, budget);
        let Some((hankel, most)) = self.problem.tensor.hankel().zip(rank) else {
            return Ok(None);
        };
        let found =
            core_minimum(hankel, self.objective.scale, self.norms.frobenius, most, self.progress)?;
        let (core, x) = found.unzip();
        self.core = Some((most, core));
        Ok(x)
    }

    fn by_subspace(&mut self, bound: Bound, point: &mut Point) -> Result<Applied> {
        let most = affordable_rank(self.problem.shape(), bound, self.budget);
        let is_known = |(tried, core): &(usize, Option<CoreMinimum>)| {
            Some(*tried) >= most || core.as_ref().is_some_and(|core| core.exact)
        };
        let found = match self.core.as_ref().is_some_and(is_known) {
            true => None,
            false => self.find_core(bound, self.budget)?,
        };
        if let Some(x) = &found {
            self.add_point(point, |slot| slot.copy_from_slice(x));
        }
        if let Some((_, Some(core))) = &self.core {
            let Shape { order, dimension: rank } = core.tensor.shape();
            let norm = self.norms.frobenius;
            // `Norms` adds at most 128 units of roundoff to a sum that errs by no more than that.
            let core_norm = Norms::new(&core.tensor, 1.0).frobenius * (1.0 - 300.0 * UNIT_ROUNDOFF);
            let outer_norm = remainder(norm, core_norm - core.error);
            let residual = inflated(core.residual);
            let bound_with = |least: f64| {
                Dominance { order, core_minimum: least - core.error, residual, outer_norm }
                    .minimum()
            };
            // The part of the tensor outside the core limits the final bound, so the core's own
            // bound need not be much tighter than that.
            let ideal = bound_with(core.value);
            if self.denominator.quotient_bound(ideal) > self.lower {
                let absolute = (core.value.min(0.0) - ideal) / 20.0 + core.value.max(0.0) / 2.0;
                let goal = Goal { absolute, ..self.goal };
                let least =
                    least_on_sphere(&core.tensor, Some(&core.x), goal, self.budget, self.progress)?;
                let evidence = match core.exact {
                    true => Evidence::LowRankTensor { rank },
                    false => Evidence::Subspace { rank },
                };
                self.raise_on_sphere(bound_with(least.lower), evidence);
            }
        }
        Ok(Applied { found, unfinished: false })
    }

    fn by_squares(&mut self, level: usize, point: &mut Point) -> Result<Applied> {
        let mut unfinished = false;
        let resolution = RESOLUTION * self.largest_size();
        let best = self.best.as_deref().map_or(Vec::new(), <[f64]>::to_vec);
        let mut next = self.descend_from(&best, point)?;
        for _ in 0..MAX_SHIFTS {
            // A shift of exactly 0 keeps the zeros among the form's coefficients.
            let (shift, eigenvector) =
                if next.0.abs() <= resolution / 10.0 { (0.0, None) } else { next };
            let attempt = Attempt {
                shift,
                eigenvector,
                level,
                goal: self.goal.width_at(shift),
                budget: self.budget,
                horizon: squares::horizon(self.problem.shape(), level),
            };
            let sum = attempt.run(
                &self.problem.tensor,
                self.objective.scale,
                &self.denominator,
                self.progress,
            )?;
            self.raise(sum.lower, Evidence::Squares { level });
            unfinished = sum.unfinished;
            if self.meets_goal() {
                break;
            }
            next = self.descend_from(&sum.suggestion, point)?;
            if next.0 >= shift - attempt.goal - resolution {
                // No lower point was found, and this shift was not proved. A shift of 0 may still
                // prove that the form is nonnegative.
                if shift <= resolution || self.lower >= -100.0 * resolution {
                    break;
                }
                next = (0.0, None);
            }
        }
        let found = self.best.as_deref().map(Vector::from_slice);
        Ok(Applied { found, unfinished })
    }

    fn by_graded_squares(&mut self, point: &mut Point) -> Result<Applied> {
        let best = self.best.as_deref().map_or(Vec::new(), <[f64]>::to_vec);
        let (value, minimum) = self.descend_from(&best, point)?;
        let x = minimum.unwrap_or(best);
        self.add_short_point(0, &x);
        let (tensor, scale) = (&self.problem.tensor, self.objective.scale);
        // If ten digits are out of reach, eight still make a proof at the usual tolerance.
        for widths in [1.0, 400.0] {
            let shift = value.min(self.upper) - widths * self.goal.width_at(value);
            let Self { budget, progress, .. } = *self;
            if shift > self.lower
                && graded::proves(tensor, scale, &self.denominator, shift, &x, budget, progress)?
            {
                self.raise(shift, Evidence::GradedSquares);
            }
        }
        Ok(Applied { found: self.best.as_deref().map(Vector::from_slice), unfinished: false })
    }

    /// Takes in the local minimum below `x`. Returns the least value known, and its eigenvector if
    /// that is this minimum.
    fn descend_from(&mut self, x: &[f64], point: &mut Point) -> Result<(f64, Option<Vec<f64>>)> {
        if !x.is_empty()
            && let Some(value) = self.add_point(point, |slot| slot.copy_from_slice(x))
        {
            if self.problem.order() % 2 == 1 && value.centre > 0.0 {
                point.set_point(|x| x.scale(-1.0));
            }
            let start = polish(point, 0.0, POLISH_ITERATIONS, self.progress)?;
            let minimum = self.add_point(point, |_| {}).filter(|_| start.eigenvalue().is_some());
            if let Some(minimum) = minimum.filter(|minimum| minimum.centre <= self.upper) {
                return Ok((minimum.centre, Some(point.x.to_vec())));
            }
        }
        Ok((self.upper.min(self.largest_size()), None))
    }
}

/// What is known of the least H x^m on the unit sphere.
pub(crate) struct SphereMinimum {
    pub lower: f64,
    pub evidence: Evidence,
    /// The lowest vector that was seen.
    pub x: Option<Vector>,
}

/// Bounds a small tensor in its own units, from the vector `start` or else from local searches.
pub(crate) fn least_on_sphere(
    tensor: &Tensor,
    start: Option<&[f64]>,
    goal: Goal,
    budget: f64,
    progress: Progress,
) -> Result<SphereMinimum> {
    let problem = Problem { tensor: tensor.clone(), metric: Metric::Z };
    let objective = Objective::new(&problem, Target::Min, false)?;
    let mut bounds =
        Bounds::with_denominator(&problem, &objective, Denominator::Z, budget, progress);
    bounds.goal = Goal { absolute: goal.absolute * objective.scale, ..goal };
    let mut point = Point::new(&objective);
    let start = match start {
        Some(x) => x.to_vec(),
        None => local_minimum(tensor, progress)?.1,
    };
    bounds.add_point(&mut point, |x| x.copy_from_slice(&start));
    let mut tried = Vec::new();
    while !bounds.meets_goal()
        && let Some((bound, _)) = bounds.cheapest(|bound| tried.contains(&bound))
    {
        tried.push(bound);
        bounds.apply(bound, &mut point)?;
    }
    Ok(SphereMinimum {
        lower: objective.unscaled(bounds.lower, f64::next_down),
        evidence: bounds.evidence,
        x: bounds.best,
    })
}

/// Writes out `scale` times B, whose entries are its contractions with the axes, and bounds its form.
fn general_denominator(
    b: &dyn SymmetricTensor,
    scale: f64,
    budget: f64,
    progress: Progress,
) -> Result<Option<Denominator>> {
    let (order, dimension) = (b.order(), b.dimension());
    let shape = Shape { order, dimension };
    let entries = (dimension as f64).powi(order as i32);
    let writing = cost::monomials(order - 1, dimension) * entries;
    if entries > MAX_B_ENTRIES
        || squares::usual_cost(shape, 0).is_none_or(|cost| cost.max(writing) > budget)
    {
        return Ok(None);
    }
    let axes = Vec::from_iter(
        (0..dimension).map(|i| Vec::from_iter((0..dimension).map(|j| f64::from(i == j)))),
    );
    let mut fibres = Vec::new();
    for monomial in Monomial::all(order - 1, dimension) {
        progress.check()?;
        let mut fibre = vec![0.0; dimension];
        b.contract(&Vec::from_iter(monomial.indices().iter().map(|&i| &axes[i][..])), &mut fibre);
        fibres.push(fibre.iter().map(|entry| scale * entry).collect());
    }
    let Ok(tensor) = from_fibres(shape, &fibres) else {
        return Ok(None);
    };
    // This bound only multiplies a remainder, so half the true least value will do.
    let goal = Goal { relative: 0.25, absolute: 0.0 };
    let least = least_on_sphere(&tensor, None, goal, budget, progress)?.lower;
    let greatest = Norms::new(&tensor, 1.0).frobenius;
    Ok((least > 0.0).then_some(Denominator::General { tensor, least, greatest }))
}
