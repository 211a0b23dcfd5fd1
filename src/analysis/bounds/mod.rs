//! An interval that holds the least value of an objective, which is an extreme eigenvalue.
//!
//! Any point gives a ceiling. Each [`Bound`] may raise the floor. All of them allow for rounding,
//! and all numbers here are in the objective's unit. docs/evidence.md states the bounds.

mod cholesky;
mod evidence;
mod interlacing;
mod least;
mod nonnegative;
#[cfg(test)]
mod tests;
mod tilt;
mod unfolding;

pub(super) use evidence::Evidence;
pub(super) use least::Least;
pub(super) use unfolding::Unfolding;

use self::tilt::{Tilt, remainder};
use super::cost;
use super::subspace::{Core, Sampler, affordable_rank};
use super::sums::Sizes;
use crate::Result;
use crate::progress::Progress;
use crate::rounding::{UNIT_ROUNDOFF, inflated};
use crate::solver::{Objective, Perron, Point};
use crate::tensor::{Metric, Problem, Shape};
use crate::vector::Vector;

/// A subspace that stands out less than this holds too little of the tensor to bound it.
const USEFUL_GAP: f64 = 1.5;
/// So do a few directions that leave out this share of a sample of the tensor.
const HOPELESS: f64 = 0.8;
/// Collatz and Wielandt's interval is closed this far, which is ten digits, if `tol` asks for less.
const CLOSED: f64 = 1e-10;

/// A way to raise the floor.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Bound {
    Nonnegative,
    Peak,
    Subspace,
    Unfolding,
    Interlacing,
    Spectrum,
}

impl Bound {
    /// Roughly the cheapest first, and a proof before a numerical test.
    pub const ALL: [Self; 6] = [
        Self::Nonnegative,
        Self::Peak,
        Self::Subspace,
        Self::Unfolding,
        Self::Interlacing,
        Self::Spectrum,
    ];
}

pub(crate) struct Bounds<'a> {
    problem: &'a Problem,
    objective: &'a Objective,
    progress: Progress<'a>,
    tol: f64,
    /// What one bound may cost, in the unit of [`cost`].
    pub allowance: f64,
    pub sizes: Sizes,
    pub floor: f64,
    /// The part of the way down to `floor` that only allows for the worst rounding.
    pub floor_rounding: f64,
    pub ceiling: f64,
    pub(super) evidence: Evidence,
}

impl<'a> Bounds<'a> {
    /// `None` for generalized eigenvalues, which no bound here covers.
    pub fn new(
        problem: &'a Problem,
        objective: &'a Objective,
        tol: f64,
        allowance: f64,
        progress: Progress<'a>,
    ) -> Option<Self> {
        problem.kind()?;
        let mut bounds = Self {
            problem,
            objective,
            progress,
            tol,
            allowance,
            sizes: Sizes::new(&problem.tensor, objective.scale),
            floor: f64::NEG_INFINITY,
            floor_rounding: 0.0,
            ceiling: f64::INFINITY,
            evidence: Evidence::Norm,
        };
        bounds.raise_on_sphere(-bounds.sizes.norm, 0.0, Evidence::Norm);
        Some(bounds)
    }

    /// One sentence on where the floor comes from.
    pub fn evidence(&self) -> String {
        self.evidence.to_string()
    }

    /// Whether the interval is as narrow as `tol` asks.
    pub fn is_closed(&self) -> bool {
        self.ceiling.is_finite() && self.ceiling - self.floor <= self.tol * self.ceiling.abs()
    }

    /// The most that ‖x‖^m / B x^m can be. The least is 1.
    pub fn stretch(&self) -> f64 {
        let Shape { order, dimension } = self.problem.shape();
        match self.problem.metric {
            Metric::H if order > 2 => {
                (dimension as f64).powf(order as f64 / 2.0 - 1.0) * (1.0 + 4.0 * UNIT_ROUNDOFF)
            }
            _ => 1.0,
        }
    }

    fn raise(&mut self, floor: f64, rounding: f64, evidence: Evidence) {
        if floor > self.floor {
            (self.floor, self.floor_rounding, self.evidence) = (floor, rounding, evidence);
        }
    }

    /// For a `floor` under H x^m on the unit sphere, which bounds the H-eigenvalues too.
    fn raise_on_sphere(&mut self, floor: f64, rounding: f64, evidence: Evidence) {
        self.raise(floor.min(floor * self.stretch()), rounding, evidence);
    }

    /// Takes the ceiling that `point` gives, and the floor that its dominance gives.
    pub fn offer(&mut self, point: &mut Point) {
        let Shape { order, dimension } = self.problem.shape();
        let seen = point.enclose();
        self.ceiling = self.ceiling.min(seen.value + seen.error);
        if dimension == 1 && order % 2 == 0 {
            self.raise(seen.value - seen.error, seen.error, Evidence::Dominance);
        } else if self.stretch() == 1.0 && seen.error.is_finite() {
            // At an odd order the line through x holds both signs.
            let depth = if order % 2 == 1 {
                seen.value.abs()
            } else {
                -seen.value
            };
            let tilt = Tilt {
                order,
                inside: depth + seen.error,
                slope: order as f64 * seen.residual,
                rest: remainder(self.sizes.norm, seen.value.abs() - seen.error),
            };
            self.raise(-tilt.maximum(), seen.error, Evidence::Dominance);
        }
    }

    /// Tries a bound, if it applies and is affordable. Some also find a point at or near the least
    /// value, and whether they do depends on the problem and the allowance alone.
    ///
    /// `point` is working memory, and `Nonnegative` is quickest if it is at the best vector.
    pub fn apply(&mut self, bound: Bound, point: &mut Point) -> Result<Option<Vector>> {
        let (tensor, scale, norm) = (&self.problem.tensor, self.objective.scale, self.sizes.norm);
        let Shape { order, dimension } = tensor.shape();
        match bound {
            _ if norm == 0.0 => {}
            Bound::Nonnegative => self.by_signs(point)?,
            Bound::Peak => {
                // H x^m is the mean of conj(V) X^m, where |X|² is at most n and has the mean 1.
                let spread = (dimension as f64).powf(order as f64 / 2.0 - 1.0);
                let floor = -self.objective.peak() * spread * (1.0 + 8.0 * UNIT_ROUNDOFF);
                self.raise_on_sphere(floor, 0.0, Evidence::Peak);
            }
            Bound::Subspace => return self.by_subspace(),
            Bound::Unfolding => {
                if let Some(unfolding) = Unfolding::new(tensor, scale, self.allowance) {
                    let on_sphere = |value: f64| value.max(value / self.stretch());
                    let (good, ceiling) =
                        (on_sphere(self.floor), on_sphere(self.ceiling).min(norm));
                    let floor = unfolding.raise(good, ceiling, self.tol, self.progress)?;
                    if floor > good {
                        self.raise_on_sphere(floor, 0.0, Evidence::Cholesky);
                    }
                }
            }
            Bound::Interlacing => {
                // It cannot pass a floor that is already within the square root of rounding.
                if let Some(hankel) = tensor
                    .hankel()
                    .filter(|_| self.floor < -1e-7 * norm * self.stretch())
                    && let Some(floor) =
                        interlacing::floor(hankel, scale, norm, self.allowance, self.progress)?
                {
                    self.raise_on_sphere(floor, 0.0, Evidence::Interlacing);
                }
            }
            Bound::Spectrum => return self.by_spectrum(),
        }
        Ok(None)
    }

    fn by_signs(&mut self, point: &mut Point) -> Result<()> {
        let (problem, shape) = (self.problem, self.problem.shape());
        if matches!(problem.metric, Metric::Z) && shape.order > 2 {
            return Ok(());
        }
        let budget = self.allowance / cost::product(shape, problem.is_hankel());
        let perron = Perron::new(&problem.tensor, self.objective.scale);
        let floor = match perron {
            Some(perron) => {
                let floor = nonnegative::floor(
                    perron,
                    point,
                    CLOSED.min(self.tol / 2.0),
                    self.floor,
                    budget,
                    self.progress,
                )?;
                self.offer(point);
                floor
            }
            None => nonnegative::floor_by_magnitudes(problem, self.floor, budget, self.progress)?,
        };
        self.raise(
            floor,
            0.0,
            Evidence::Nonnegative {
                own: perron.is_some(),
            },
        );
        Ok(())
    }

    fn by_subspace(&mut self) -> Result<Option<Vector>> {
        let (shape, norm) = (self.problem.shape(), self.sizes.norm);
        let hankel = self
            .problem
            .tensor
            .hankel()
            .filter(|_| self.stretch() == 1.0);
        let Some((hankel, most)) = hankel.zip(affordable_rank(shape, self.allowance)) else {
            return Ok(None);
        };
        let mut sampler = Sampler::new(hankel, self.objective.scale);
        let Some(range) = sampler
            .range(most, HOPELESS, self.progress)?
            .filter(|range| range.gap >= USEFUL_GAP)
        else {
            return Ok(None);
        };
        let exact = range.exact;
        let core = Core::new(&mut sampler, range, norm, self.progress)?;
        let Some(least) = Least::of(&core.tensor, &Metric::Z, 1.0, self.allowance, self.progress)?
        else {
            return Ok(None);
        };
        if let Some(floor) = least.floor {
            let held = super::scale::norm(core.tensor.values())
                * (1.0 - core.tensor.values().len() as f64 * UNIT_ROUNDOFF);
            let tilt = Tilt {
                order: shape.order,
                inside: core.error - floor,
                slope: inflated(shape.order as f64 * core.leak),
                rest: remainder(norm, held - core.error),
            };
            self.raise(
                -tilt.maximum(),
                core.error,
                Evidence::Subspace {
                    rank: core.rank(),
                    exact,
                },
            );
        }
        Ok(Some(if least.value < 0.0 {
            core.lift(&least.x)
        } else {
            core.null_vector()
        }))
    }

    fn by_spectrum(&mut self) -> Result<Option<Vector>> {
        let Problem { tensor, metric } = self.problem;
        let Some(least) = Least::of(
            tensor,
            metric,
            self.objective.scale,
            self.allowance,
            self.progress,
        )?
        else {
            return Ok(None);
        };
        if let Some(floor) = least.floor {
            self.raise(floor, 0.0, Evidence::Spectrum { count: least.count });
        }
        Ok(Some(Vector::from_slice(&least.x)))
    }
}
