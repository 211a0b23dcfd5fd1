//! The lowest value of H x^m shown so far, which bounds the smallest Z-eigenvalue from above.

use std::f64::consts::PI;

use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::Result;
use crate::analysis::bounds::{Enclosure, Scaled, enclose};
use crate::lanczos::norm;
use crate::progress::Progress;
use crate::rounding::UNIT_ROUNDOFF;
use crate::solver::{Objective, Point};
use crate::tensor::Tensor;
use crate::vector::{binary_exponent, largest_magnitude, shifted};

const RANDOM_TRIALS: usize = 4;

/// The unit vector whose H x^m has the lowest rigorous upper bound.
pub(super) struct Witness<'a> {
    scaled: Scaled<'a>,
    /// Measures a long vector, and serves the bounds as working memory.
    pub point: Point<'a>,
    pub x: Vec<f64>,
    pub value: Enclosure,
}

impl<'a> Witness<'a> {
    /// Begins at the smallest diagonal entry, which is H x^m on a coordinate axis.
    pub fn new(tensor: &'a Tensor, objective: &'a Objective) -> Self {
        let n = tensor.shape().dimension;
        let by_entry = |&a: &usize, &b: &usize| tensor.diagonal(a).total_cmp(&tensor.diagonal(b));
        let axis = (0..n).min_by(by_entry).unwrap_or(0);
        let mut x = vec![0.0; n];
        x[axis] = 1.0;
        let scaled = Scaled { tensor, scale: objective.scale };
        let value = scaled.quotient(&x).expect("an axis is a short window");
        Self { scaled, point: Point::new(objective), x, value }
    }

    pub fn upper_bound(&self) -> f64 {
        upper_end(self.value)
    }

    /// Whether H x^m < 0 whatever the rounding, which refutes semidefiniteness.
    pub fn is_negative(&self) -> bool {
        self.upper_bound() < 0.0
    }

    /// Keeps `x`, or at an odd order -x, if it is lower. Ignores one that is zero or not finite.
    pub fn add_point(&mut self, x: &[f64]) {
        if largest_magnitude(x) == 0.0 || x.iter().any(|x| !x.is_finite()) {
            return;
        }
        let exponent = binary_exponent(x);
        let mut x: Vec<f64> = x.iter().map(|&x| shifted(x, -exponent)).collect();
        let length = norm(&x);
        x.iter_mut().for_each(|x| *x /= length);
        let mut value = self.scaled.quotient(&x).unwrap_or_else(|| {
            self.point.set_point(|slot| slot.copy_from_slice(&x));
            x.copy_from_slice(&self.point.x);
            let mut value = enclose(&mut self.point).0;
            value.radius += self.subnormal_error();
            value
        });
        if self.scaled.tensor.shape().order % 2 == 1 && value.centre > 0.0 {
            x.iter_mut().for_each(|x| *x = 0.0 - *x);
            value.centre = -value.centre;
        }
        if upper_end(value).is_finite() && upper_end(value) < self.upper_bound() {
            (self.x, self.value) = (x, value);
        }
    }

    /// Whether relative errors of this size in the entries could make H x^m vanish. The radius
    /// allows for errors of half an ulp, and no error has more effect than on the whole `norm`.
    pub fn is_within(&self, relative_error: f64, norm: f64) -> bool {
        self.value.centre.abs() <= relative_error * norm.min(self.value.radius / UNIT_ROUNDOFF)
    }

    /// The most that the rounding of subnormal entries moves H x^m at a unit x.
    pub fn subnormal_error(&self) -> f64 {
        let shape = self.scaled.tensor.shape();
        self.scaled.absolute_error() * (shape.dimension as f64).powf(shape.order as f64 / 2.0)
    }

    /// Tries a few vectors at which H x^m is not small. At an odd order that makes a witness.
    pub fn try_simple_vectors(&mut self, progress: Progress) -> Result<()> {
        let (order, n) = (self.scaled.tensor.shape().order, self.scaled.tensor.shape().dimension);
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(0);
        // Two neighbouring axes carry a form of degree m with the largest value among its
        // coefficients, and such a form cannot be small in 2m evenly spaced directions.
        let values = self.scaled.tensor.values();
        let most = largest_magnitude(self.scaled.tensor.values());
        let peak = values.iter().position(|value| value.abs() == most).unwrap_or(0);
        let in_plane = self.scaled.tensor.hankel().is_some() && n > 1;
        let trials = if in_plane { 2 * order } else { RANDOM_TRIALS };
        let mut x = vec![0.0; n];
        for trial in 0..trials {
            progress.report(trial, trials)?;
            if in_plane {
                let axis = (peak / order).min(n - 2);
                (x[axis + 1], x[axis]) = (PI * trial as f64 / trials as f64).sin_cos();
            } else {
                x.fill_with(|| generator.random_range(-1.0..1.0));
            }
            self.add_point(&x);
        }
        Ok(())
    }
}

fn upper_end(value: Enclosure) -> f64 {
    (value.centre + value.radius).next_up()
}
