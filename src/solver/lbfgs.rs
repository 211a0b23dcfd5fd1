//! Limited-memory BFGS directions, each followed to the lowest point of its great circle.
//!
//! An iteration costs two transforms, as ACSA's does, and two passes for each remembered pair.

use std::mem::swap;

use super::objective::Denominator;
use super::point::Point;
use super::stepper::{Stalled, Step, Stepper};
use crate::tensor::Shape;
use crate::vector::{PowerOf, Vector};

pub(super) const MEMORY: usize = 5;
/// After a move through an angle with a larger sine, the remembered curvature no longer applies.
const LONG_STEP: f64 = 0.5;
/// Added to the diagonal, as a share of its typical entry. It stands for the rest of the Hessian.
const DIAGONAL_FLOOR: f64 = 0.1;
/// A ratio of the m-th power mean of x to its root mean square. Noise stays below it up to m = 10.
const CONCENTRATED: f64 = 2.0;

/// Whether the generating vector takes more than half a gigabyte, so that memory comes before time.
pub(crate) fn is_huge(shape: Shape) -> bool {
    shape.hankel_len() > 1 << 26
}

/// On a quadratic form, exact searches with one remembered pair are conjugate gradients.
pub(super) fn lean_memory(shape: Shape) -> usize {
    if shape.order == 2 || is_huge(shape) { 1 } else { MEMORY }
}

/// A unit step s, and the change y of the gradient per unit of its length.
struct Pair {
    s: Vector,
    y: Vector,
    sy: f64,
}

pub(crate) struct Lbfgs {
    /// Newest first. The first `remembered` are in use.
    pairs: Vec<Pair>,
    remembered: usize,
    direction: Vector,
}

impl Lbfgs {
    pub fn new(dimension: usize) -> Self {
        Self::with_memory(dimension, MEMORY)
    }

    /// With a shorter memory where a longer one gains nothing or would not fit.
    pub fn lean(shape: Shape) -> Self {
        Self::with_memory(shape.dimension, lean_memory(shape))
    }

    /// Remembers at most `memory` pairs, which is at most five.
    pub fn with_memory(dimension: usize, memory: usize) -> Self {
        let vector = || Vector::zeros(dimension);
        let pairs = (0..memory).map(|_| Pair { s: vector(), y: vector(), sy: 0.0 }).collect();
        Self { pairs, remembered: 0, direction: vector() }
    }

    /// Sets the unit tangent direction, and returns r·d. `None` if there is no such direction.
    fn choose_direction(&mut self, point: &Point) -> Option<f64> {
        let d = &mut self.direction;
        let pairs = &self.pairs[..self.remembered];
        let Some(oldest) = pairs.last() else {
            return point.steepest_descent(d);
        };
        d.assign(-1.0 / point.residual_norm, &point.residual);

        // The two-loop recursion. Each pass also takes the inner product that the next one needs.
        let mut weights = [0.0; MEMORY];
        let mut overlap = d.dot(&pairs[0].s);
        for (k, pair) in pairs.iter().enumerate() {
            weights[k] = overlap / pair.sy;
            let next = pairs.get(k + 1).map_or(&oldest.y, |older| &older.s);
            overlap = d.mix_then_dot(1.0, -weights[k], &pair.y, next);
        }
        let newest = &pairs[0];
        let squared_change;
        (overlap, squared_change) = match diagonal(point) {
            Some((weights, floor)) => {
                d.divide_then_dot(weights, floor, &oldest.y, &newest.y).into()
            }
            None => (overlap, newest.y.dot(&newest.y)),
        };
        let mut scale = newest.sy / squared_change;
        for (k, pair) in pairs.iter().enumerate().rev() {
            let next = if k == 0 { &point.x } else { &pairs[k - 1].y };
            overlap = d.mix_then_dot(scale, weights[k] - scale * overlap / pair.sy, &pair.s, next);
            scale = 1.0;
        }
        point.make_tangent(d, overlap)
    }
}

/// For H-eigenvalues the Hessian holds λ·diag(x^(m-2)), whose entries span many decades. Starting
/// from that diagonal, and not from the identity, saves up to two iterations in three.
fn diagonal<'a>(point: &'a Point) -> Option<(PowerOf<'a>, f64)> {
    let Shape { order, dimension } = point.objective.shape;
    matches!(point.objective.denominator, Denominator::H).then(|| {
        let by_power = (point.dots.bx / dimension as f64).powf(1.0 - 2.0 / order as f64);
        // If x is concentrated in a few entries, they set that mean, and a floor so high would hide
        // all the others. The root mean square is then nearer to a typical entry.
        let by_square = (dimension as f64).powf(1.0 - order as f64 / 2.0);
        let is_concentrated = by_power > CONCENTRATED.powi(order as i32 - 2) * by_square;
        let typical = if is_concentrated { by_square } else { by_power };
        (PowerOf { base: &point.x, exponent: order - 2 }, DIAGONAL_FLOOR * typical)
    })
}

impl Stepper for Lbfgs {
    fn step(&mut self, point: &mut Point, k: usize) -> Result<Step, Stalled> {
        if k == 0 {
            self.remembered = 0;
        }
        let slope = self.choose_direction(point);
        let curve = slope.map(|slope| point.great_circle(&self.direction, slope));
        let lowest = curve.as_ref().and_then(|curve| curve.circle().lowest());
        let Some((curve, angle)) = curve.zip(lowest) else {
            // The gradient itself gets a chance before the start gives up.
            return if self.remembered > 0 { self.step(point, 0) } else { Err(Stalled) };
        };
        let step = Step { angle: Some(angle), ..Step::after(1) };
        if angle.sin.abs() > LONG_STEP || angle.cos < 0.0 || self.pairs.is_empty() {
            self.remembered = 0;
            curve.advance(angle);
            return Ok(step);
        }

        let slot = self.remembered.min(self.pairs.len() - 1);
        let pair = &mut self.pairs[slot];
        let before = curve.point();
        pair.y.assign(before.gradient_factor() / angle.sin, &before.residual);
        curve.advance(angle);
        swap(&mut pair.s, &mut self.direction);
        pair.sy = pair.y.mix_then_dot(
            -1.0,
            point.gradient_factor() / angle.sin,
            &point.residual,
            &pair.s,
        );
        let convex = pair.sy > 0.0 && pair.sy.is_normal();
        self.pairs[..=slot].rotate_right(1);

        self.remembered = if convex { slot + 1 } else { 0 };
        Ok(step)
    }
}
