//! Han's unconstrained approach: minimise F(y) = (B y^m)²/(2m) + (H + tB) y^m / m by BFGS.
//!
//! At a critical point y ≠ 0, y/‖y‖ is an eigenvector with λ = -B y^m - t. An iteration costs O(n²),
//! and a product for each trial of its line search.

use faer::{Col, ColMut, ColRef, Mat, unzip, zip};

use super::point::Point;
use super::stepper::{Stalled, Step, Stepper};
use crate::vector::Vector;

pub(super) const MAX_DIMENSION: usize = 2000;
/// Wolfe's constants.
const DECREASE: f64 = 1e-4;
const CURVATURE: f64 = 0.9;
/// Where values of F agree to this share, rounding hides their order, so the slopes decide.
const SAME_VALUE: f64 = 1e-8;
/// y has collapsed to the trivial solution 0 when B y^m is this share of its value on the unit sphere.
const COLLAPSED: f64 = 1e-6;
const MAX_TRIALS: usize = 80;

struct Sample {
    y: Col<f64>,
    value: f64,
    gradient: Col<f64>,
}

pub(super) struct Han {
    shift: f64,
    current: Sample,
    inverse_hessian: Mat<f64>,
    /// No update has shaped `inverse_hessian` yet.
    fresh: bool,
    scratch: Vector,
}

impl Han {
    pub fn new(dimension: usize) -> Self {
        let zeros = Col::zeros(dimension);
        Self {
            shift: 0.0,
            current: Sample { y: zeros.clone(), value: 0.0, gradient: zeros },
            inverse_hessian: Mat::zeros(dimension, dimension),
            fresh: true,
            scratch: Vector::zeros(dimension),
        }
    }

    fn begin(&mut self, point: &Point, shift: f64) {
        (self.shift, self.fresh) = (shift, true);
        self.current = self.sample(point, 1.0);
        let diagonal = 1.0 / self.current.gradient.norm_l2().max(1.0);
        self.inverse_hessian.fill(0.0);
        self.inverse_hessian.diagonal_mut().fill(diagonal);
    }

    /// F and its gradient at y = radius · x.
    fn sample(&mut self, point: &Point, radius: f64) -> Sample {
        let order = point.objective.shape.order;
        let growth = radius.powi(order as i32 - 1);
        let b = growth * radius * point.dots.bx;
        let shifted = point.value() + self.shift;
        self.scratch.assign(growth, &point.residual);
        self.scratch.subtract(-growth * (shifted + b), point.b_product());
        Sample {
            y: ColRef::from_slice(&point.x) * radius,
            value: b * (b / 2.0 + shifted) / order as f64,
            gradient: ColRef::from_slice(&self.scratch).to_owned(),
        }
    }

    fn visit(&mut self, point: &mut Point, y: &Col<f64>) -> Sample {
        let radius = point.set_point(|x| copy(y, x));
        self.sample(point, radius)
    }

    /// A step that meets Wolfe's conditions, by bracketing and secants of the slope, and the
    /// trials that it took.
    fn line_search(&mut self, point: &mut Point, direction: &Col<f64>) -> Option<(Sample, usize)> {
        let value = self.current.value;
        let slope = self.current.gradient.transpose() * direction;
        let mut short = (0.0, slope);
        let mut long = None;
        let mut step = 1.0;
        for trials in 1..=MAX_TRIALS {
            let trial = self.visit(point, &(&self.current.y + direction * step));
            let trial_slope = trial.gradient.transpose() * direction;
            let allowed = value + DECREASE * step * slope + SAME_VALUE * value.abs();
            if trial.value <= allowed && trial_slope.abs() <= -CURVATURE * slope {
                return Some((trial, trials));
            } else if trial.value <= allowed && trial_slope < 0.0 {
                short = (step, trial_slope);
            } else {
                long = Some((step, trial_slope));
            }
            step = match long {
                None => 4.0 * step,
                Some(long) => {
                    let secant = if long.1 > 0.0 { short.1 / (short.1 - long.1) } else { 0.5 };
                    short.0 + secant.clamp(0.1, 0.9) * (long.0 - short.0)
                }
            };
        }
        None
    }

    fn update_inverse_hessian(&mut self, next: &Sample) {
        let (s, y) = (&next.y - &self.current.y, &next.gradient - &self.current.gradient);
        let sy = s.transpose() * &y;
        if sy <= 0.0 {
            return;
        }
        if std::mem::take(&mut self.fresh) {
            self.inverse_hessian.diagonal_mut().fill(sy / y.squared_norm_l2());
        }
        let hy = &self.inverse_hessian * &y;
        let half = &s * ((1.0 + y.transpose() * &hy / sy) / 2.0) - hy;
        for (j, column) in self.inverse_hessian.col_iter_mut().enumerate() {
            let (along_s, along_half) = (half[j] / sy, s[j] / sy);
            zip!(column, &s, &half)
                .for_each(|unzip!(entry, s, half)| *entry += along_s * s + along_half * half);
        }
    }
}

fn copy(from: &Col<f64>, to: &mut [f64]) {
    ColMut::from_slice_mut(to).copy_from(from);
}

impl Stepper for Han {
    fn step(&mut self, point: &mut Point, k: usize) -> Result<Step, Stalled> {
        if k == 0 {
            self.begin(point, 0.0);
        }
        if self.current.y.norm_l2().powi(point.objective.shape.order as i32) < COLLAPSED {
            // With this t, F is negative along the present ray, so y cannot return to 0.
            self.begin(point, self.shift.min(-2.0 * point.value()) - 1.0);
        }
        let direction = -(&self.inverse_hessian * &self.current.gradient);
        let Some((next, trials)) = self.line_search(point, &direction) else {
            point.set_point(|x| copy(&self.current.y, x));
            return Err(Stalled);
        };
        self.update_inverse_hessian(&next);
        self.current = next;
        Ok(Step::after(trials))
    }
}
