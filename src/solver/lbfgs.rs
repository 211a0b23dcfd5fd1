//! Limited-memory BFGS directions, each followed to the lowest point of its great circle.
//!
//! A step costs two transforms, as ACSA's does, and two passes for each remembered pair.

use std::mem::swap;

use super::{Point, Stalled, Stepper};
use crate::vector::Vector;

pub(super) const MEMORY: usize = 5;
/// After a step with a larger sine, the old curvature describes another place.
const LONG_STEP: f64 = 0.5;

/// A unit step s, and the change y of the gradient per unit of its length.
struct Pair {
    s: Vector,
    y: Vector,
    sy: f64,
}

pub(super) struct Lbfgs {
    /// Newest first. The first `remembered` are in use.
    pairs: Vec<Pair>,
    remembered: usize,
    /// s·y / y·y of the newest pair.
    initial_scale: f64,
    direction: Vector,
}

impl Lbfgs {
    pub fn new(dimension: usize) -> Self {
        let vector = || Vector::zeros(dimension);
        let pairs = (0..MEMORY)
            .map(|_| Pair {
                s: vector(),
                y: vector(),
                sy: 0.0,
            })
            .collect();
        Self {
            pairs,
            remembered: 0,
            initial_scale: 1.0,
            direction: vector(),
        }
    }

    /// Sets the unit tangent direction, and returns r·d.
    fn choose_direction(&mut self, point: &Point) -> f64 {
        let (d, pairs) = (&mut self.direction, &self.pairs[..self.remembered]);
        d.assign(-1.0 / point.residual_norm, &point.residual);
        let Some(oldest) = pairs.last() else {
            return -point.residual_norm;
        };

        // The two-loop recursion. Each pass also takes the inner product that the next one needs.
        let mut weights = [0.0; MEMORY];
        let mut overlap = d.dot(&pairs[0].s);
        for (k, pair) in pairs.iter().enumerate() {
            weights[k] = overlap / pair.sy;
            let next = pairs.get(k + 1).map_or(&oldest.y, |older| &older.s);
            overlap = d.mix_then_dot(1.0, -weights[k], &pair.y, next);
        }
        let mut scale = self.initial_scale;
        for (k, pair) in pairs.iter().enumerate().rev() {
            let next = if k == 0 { &point.x } else { &pairs[k - 1].y };
            overlap = d.mix_then_dot(scale, weights[k] - scale * overlap / pair.sy, &pair.s, next);
            scale = 1.0;
        }

        let slope = d.mix_then_dot(1.0, -overlap, &point.x, &point.residual);
        slope / d.normalise()
    }
}

impl Stepper for Lbfgs {
    fn restart(&mut self, _: &Point) {
        self.remembered = 0;
    }

    fn step(&mut self, point: &mut Point) -> Result<(), Stalled> {
        let slope = self.choose_direction(point);
        let Some(turn) = point.aim(&self.direction, slope).lowest() else {
            // The gradient itself gets a chance before the start gives up.
            return if std::mem::take(&mut self.remembered) > 0 {
                self.step(point)
            } else {
                Err(Stalled)
            };
        };
        if turn.sin.abs() > LONG_STEP || turn.cos < 0.0 {
            self.remembered = 0;
            point.advance(&self.direction, turn);
            return Ok(());
        }

        let slot = self.remembered.min(MEMORY - 1);
        let pair = &mut self.pairs[slot];
        pair.y
            .assign(point.gradient_factor() / turn.sin, &point.residual);
        point.advance(&self.direction, turn);
        swap(&mut pair.s, &mut self.direction);
        pair.sy = pair.y.mix_then_dot(
            -1.0,
            point.gradient_factor() / turn.sin,
            &point.residual,
            &pair.s,
        );
        self.initial_scale = pair.sy / pair.y.dot(&pair.y);
        self.pairs[..=slot].rotate_right(1);
        let convex = self.initial_scale > 0.0 && self.initial_scale.is_finite();
        self.remembered = if convex { slot + 1 } else { 0 };
        Ok(())
    }
}
