//! An accelerated fixed-point iteration for H-eigenvalues, with L-BFGS as its safeguard.
//!
//! In the variables u = x^(m-1), entry by entry and with Σ xᵢ^m = 1, an eigenvector is a fixed point
//! of u ← H x^(m-1) / λ. In x, the curvature of f vanishes wherever an entry crosses zero, which
//! slows every descent method. In u it does not, and near a dominant eigenvector Anderson's
//! acceleration converges in about ten iterations.

use super::lbfgs::{Lbfgs, is_huge};
use super::point::Point;
use super::stepper::{Stalled, Step, Stepper};
use crate::anderson::Anderson;
use crate::tensor::Shape;
use crate::vector::{PowerOf, Vector};

/// L-BFGS runs until the relative residual is below this, so it chooses the local minimum.
const NEAR: f64 = 0.1;
/// The iterates that Anderson's acceleration combines.
const DEPTH: usize = 5;
/// After this many iterations that raised f or the residual, L-BFGS takes over for a while.
const MAX_FAILURES: usize = 4;
/// The iterations of L-BFGS in its first such turn. Each later turn is twice as long.
const FIRST_PAUSE: usize = 8;
/// A relative rise in f that is no larger than this may be rounding.
const SAME_VALUE: f64 = 1e-13;

pub(super) struct FixedPoint {
    lbfgs: Lbfgs,
    /// The iterations of L-BFGS since its memory was last valid.
    lbfgs_iterations: usize,
    /// `None` while L-BFGS is running.
    anderson: Option<Anderson>,
    /// The point before this iteration.
    previous: Vector,
    failures: usize,
    /// L-BFGS runs at least until this iteration.
    paused_until: usize,
}

impl FixedPoint {
    /// The vectors of length n that it keeps beside those of L-BFGS.
    pub const VECTORS: usize = 2 * DEPTH + 2;

    /// A matrix needs no change of variables, and a huge tensor cannot spare the memory.
    pub fn suits(shape: Shape) -> bool {
        shape.order > 2 && !is_huge(shape)
    }

    pub fn new(shape: Shape) -> Self {
        Self {
            lbfgs: Lbfgs::lean(shape),
            lbfgs_iterations: 0,
            anderson: None,
            previous: Vector::zeros(shape.dimension),
            failures: 0,
            paused_until: 0,
        }
    }

    /// Moves `point` to the next iterate, where f may be higher.
    fn extrapolate(&mut self, point: &mut Point) {
        let order = point.objective.shape.order;
        let (m, exponent) = (order as f64, order - 1);
        let scale = point.dots.bx.powf(1.0 / m - 1.0);
        self.previous.assign(1.0, &point.x);
        let base = &self.previous;
        point.x.scale(0.0);
        point.x.subtract(-scale, PowerOf { base, exponent });

        // H x^(m-1) / λ - u is the residual over λ.
        let factor = scale / point.value();
        let mut change = Vector::zeros(point.x.len());
        change.assign(factor, &point.residual);
        let is_first = self.anderson.is_none();
        let anderson = self.anderson.get_or_insert_with(|| Anderson::new(DEPTH));
        anderson.extrapolate(&mut point.x, change);
        if is_first {
            // Take 1/m of the step. All of it would overshoot the phase of an oscillating x.
            point.x.mix(1.0, (1.0 / m - 1.0) * factor, &point.residual);
        }
        point.set_point(|u| u.take_root(exponent));
    }

    /// Moves to the lowest point of the great circle through `point` and the previous point.
    /// Returns whether f is then at most `ceiling`. If not, it goes back to the previous point.
    fn retreat(&self, point: &mut Point, ceiling: f64) -> bool {
        let mut direction = Vector::from_slice(&self.previous);
        if let Some(slope) = point.make_tangent(&mut direction, self.previous.dot(&point.x)) {
            let curve = point.great_circle(&direction, slope);
            if let Some(angle) = curve.circle().lowest() {
                curve.advance(angle);
            }
        }
        let is_low = point.value() <= ceiling;
        if !is_low {
            point.set_point(|x| x.assign(1.0, &self.previous));
        }
        is_low
    }
}

impl Stepper for FixedPoint {
    fn step(&mut self, point: &mut Point, k: usize) -> Result<Step, Stalled> {
        if k == 0 {
            (self.lbfgs_iterations, self.failures, self.paused_until) = (0, 0, 0);
            self.anderson = None;
        }
        let (value, residual) = (point.value(), point.residual_norm);
        // Where f is positive, the iteration would lead to the other end of the spectrum.
        if value < 0.0 && residual < NEAR * point.product_norm() && k >= self.paused_until {
            self.extrapolate(point);
            self.lbfgs_iterations = 0;
            let ceiling = value + SAME_VALUE * value.abs();
            let fell = point.value() <= ceiling;
            let moved = fell || self.retreat(point, ceiling);
            if !(fell && point.residual_norm < residual) {
                self.failures += 1;
                if self.failures.is_multiple_of(MAX_FAILURES) {
                    let pauses = (self.failures / MAX_FAILURES - 1).min(20);
                    self.paused_until = k + (FIRST_PAUSE << pauses);
                }
            }
            if moved {
                return Ok(Step::after(if fell { 1 } else { 2 }));
            }
        }
        self.anderson = None;
        self.lbfgs_iterations += 1;
        self.lbfgs.step(point, self.lbfgs_iterations - 1)
    }
}
