//! The interval that holds the least value, and what a single vector says about it.

use super::denominator::Denominator;
use super::dominance::{Dominance, remainder};
use super::evidence::Evidence;
use super::value::{Enclosure, Scaled, enclose, power_sum};
use crate::analysis::subspace::CoreMinimum;
use crate::analysis::sums::Norms;
use crate::progress::Progress;
use crate::solver::{Objective, Point};
use crate::tensor::{Problem, Shape};
use crate::vector::Vector;

/// The longest vector that is kept. Only the bounds for small tensors go back to it.
const KEPT_LENGTH: usize = 4096;

/// How narrow the bounds try to make the interval.
#[derive(Clone, Copy)]
pub(crate) struct Goal {
    pub relative: f64,
    pub absolute: f64,
}

impl Goal {
    /// Enough to print ten digits, with room for the rounding of both ends.
    pub const TEN_DIGITS: Self = Self { relative: 2e-11, absolute: 0.0 };

    pub fn width_at(self, value: f64) -> f64 {
        self.relative * value.abs() + self.absolute
    }
}

pub(crate) struct Bounds<'a> {
    pub(super) problem: &'a Problem,
    pub(super) objective: &'a Objective,
    pub(super) progress: Progress<'a>,
    pub(super) denominator: Denominator,
    pub norms: Norms,
    pub goal: Goal,
    /// What one bound may cost, in the unit of `cost`.
    pub budget: f64,
    pub lower: f64,
    pub upper: f64,
    /// Why the lower bound holds.
    pub evidence: Evidence,
    /// The vector that gave the upper bound, if it is short.
    pub best: Option<Vector>,
    /// The highest rank tried so far, and the core (the tensor on its dominant subspace) if one was
    /// found.
    pub(super) core: Option<(usize, Option<CoreMinimum>)>,
}

impl<'a> Bounds<'a> {
    pub(super) fn with_denominator(
        problem: &'a Problem,
        objective: &'a Objective,
        denominator: Denominator,
        budget: f64,
        progress: Progress<'a>,
    ) -> Self {
        let norms = Norms::new(&problem.tensor, objective.scale);
        Self {
            problem,
            objective,
            progress,
            lower: denominator.quotient_bound(-norms.frobenius),
            upper: f64::INFINITY,
            denominator,
            norms,
            goal: Goal::TEN_DIGITS,
            budget,
            evidence: Evidence::Norm,
            best: None,
            core: None,
        }
    }

    /// No eigenvalue is larger in size than this.
    pub(super) fn largest_size(&self) -> f64 {
        self.norms.frobenius * self.denominator.amplification()
    }

    /// Whether the interval is at most twice as wide as the goal, which leaves room for rounding.
    pub fn meets_goal(&self) -> bool {
        self.upper.is_finite() && self.upper - self.lower <= 2.0 * self.goal.width_at(self.upper)
    }

    pub(super) fn raise(&mut self, lower: f64, evidence: Evidence) {
        if lower > self.lower {
            (self.lower, self.evidence) = (lower, evidence);
        }
    }

    /// Takes in a lower bound on H x^m over the unit sphere.
    pub(super) fn raise_on_sphere(&mut self, lower: f64, evidence: Evidence) {
        self.raise(self.denominator.quotient_bound(lower), evidence);
    }

    /// Takes in the direction that `fill` writes to `point`, and returns the objective's value there.
    /// Its norm and its products are computed afresh, so nothing that a search did is trusted.
    pub fn add_point(
        &mut self,
        point: &mut Point,
        fill: impl FnOnce(&mut Vector),
    ) -> Option<Enclosure> {
        let Shape { order, dimension } = self.problem.shape();
        point.set_point(fill);
        let is_unit = (point.x.norm() - 1.0).abs() <= 1e-12;
        // At an odd order, H x^m / Σ xᵢ^m has no minimum. Only on x ≥ 0 does it bound the least
        // H-eigenvalue, which is sought only for a tensor of one sign.
        let is_allowed =
            self.problem.metric.can_be_definite(order) || point.x.iter().all(|&x| x >= 0.0);
        let (value, residual) = self.evaluate(point).filter(|_| is_unit && is_allowed)?;
        if !(value.centre + value.radius).is_finite() {
            return None;
        }
        // At an odd order, -x has the opposite value.
        let least = if order % 2 == 1 && matches!(self.denominator, Denominator::Z) {
            -value.centre.abs()
        } else {
            value.centre
        };
        if least + value.radius < self.upper {
            self.upper = least + value.radius;
            self.best = (dimension <= KEPT_LENGTH).then(|| Vector::from_slice(&point.x));
        }
        if dimension == 1 {
            self.raise(least - value.radius, Evidence::OneCoordinate);
        } else if matches!(self.denominator, Denominator::Z) {
            let dominance = Dominance {
                order,
                core_minimum: least - value.radius,
                residual,
                outer_norm: remainder(self.norms.frobenius, least.abs() - value.radius),
            };
            self.raise(dominance.minimum(), Evidence::Dominance);
        }
        Some(value)
    }

    /// Lowers the upper bound by a short unit vector that begins at the coordinate `first`. The
    /// error of its value is relative to its own terms, however large the rest of the tensor is.
    pub fn add_short_point(&mut self, first: usize, x: &[f64]) {
        let Shape { order, dimension } = self.problem.shape();
        let tensor = Scaled { tensor: &self.problem.tensor, scale: self.objective.scale };
        let value = tensor.quotient_at(first, x).and_then(|value| match self.denominator {
            Denominator::Z => Some(value),
            Denominator::H { .. } if order.is_multiple_of(2) => value.over(power_sum(x, order)),
            _ => None,
        });
        let upper = value.map_or(f64::INFINITY, |value| (value.centre + value.radius).next_up());
        if upper < self.upper {
            self.upper = upper;
            self.best = (dimension <= KEPT_LENGTH).then(|| {
                let mut padded = Vector::zeros(dimension);
                padded[first..][..x.len()].copy_from_slice(x);
                padded
            });
        }
    }

    /// The value at a unit point, and a bound on the residual of a Z-eigenpair there.
    fn evaluate(&self, point: &mut Point) -> Option<(Enclosure, f64)> {
        if self.norms.frobenius == 0.0 {
            return Some((Enclosure { centre: 0.0, radius: 0.0 }, 0.0));
        }
        let Denominator::General { tensor: b, .. } = &self.denominator else {
            return Some(enclose(point));
        };
        let form = |tensor, scale| Scaled { tensor, scale }.quotient(&point.x);
        let value = form(&self.problem.tensor, self.objective.scale)?.over(form(b, 1.0)?)?;
        Some((value, f64::INFINITY))
    }
}
