//! The iteration of Ng, Qi and Zhou, for the H-eigenvalue of a tensor whose entries have one sign.
//!
//! For A ≥ 0 the next x is (A x^(m-1))^(1/(m-1)), entry by entry. At any x > 0 the largest
//! H-eigenvalue is at most the greatest (A x^(m-1))ᵢ / xᵢ^(m-1) (Collatz and Wielandt). The
//! objective is minimised, so A is its negative.

use std::iter::zip;

use super::point::Point;
use super::stepper::{Stalled, Step, Stepper};
use crate::tensor::Tensor;
use crate::vector::{BLOCK, Vector, sum_blocks};

/// If the residual shrinks by less than this factor, the iterates may be cycling, as they can for a
/// sparse tensor. A shift then breaks the cycle.
const SLOW: f64 = 0.8;

#[derive(Clone, Copy)]
pub(crate) struct Perron {
    /// The sign of every other xᵢ. Negating those undoes an alternating generating vector.
    odd_sign: f64,
    /// The share of λ x^(m-1) that is added to the product.
    shift: f64,
    last_residual: f64,
}

impl Perron {
    /// `None` unless `scale` times the tensor has no positive entry, or none once signs alternate.
    pub fn new(tensor: &Tensor, scale: f64) -> Option<Self> {
        let fits = |&odd_sign: &f64| {
            let sign = |k: usize| scale.signum() * if k % 2 == 1 { odd_sign } else { 1.0 };
            tensor.values().iter().enumerate().all(|(k, value)| sign(k) * value <= 0.0)
        };
        let may_alternate = tensor.hankel().is_some() && tensor.shape().order.is_multiple_of(2);
        let signs: &[f64] = if may_alternate { &[1.0, -1.0] } else { &[1.0] };
        let odd_sign = signs.iter().copied().find(fits)?;
        Some(Self { odd_sign, shift: 0.0, last_residual: f64::INFINITY })
    }

    /// The sign that entry `index` of x keeps.
    pub fn sign(self, index: usize) -> f64 {
        if index.is_multiple_of(2) { 1.0 } else { self.odd_sign }
    }

    /// Writes the point whose entries all have one size.
    pub fn fill_flat(self, x: &mut Vector) {
        x.iter_mut().enumerate().for_each(|(index, x)| *x = self.sign(index));
    }

    /// Gives each entry of the point the sign that the iteration keeps.
    pub fn enter(self, point: &mut Point) {
        let least = 1e-8_f64.powf(1.0 / (point.objective.shape.order - 1) as f64);
        if point.x.iter().enumerate().any(|(index, x)| self.sign(index) * x <= 0.0) {
            point.set_point(|x| {
                for (index, x) in x.iter_mut().enumerate() {
                    *x = self.sign(index) * if *x == 0.0 { least } else { x.abs() };
                }
            });
        }
    }

    /// One iteration, with `lift` added to each entry of the product so that none is lost in rounding.
    pub fn advance(&mut self, point: &mut Point, lift: f64) {
        if point.residual_norm > SLOW * self.last_residual {
            self.shift = 0.5;
        }
        self.last_residual = point.residual_norm;
        let this = *self;
        let degree = point.objective.shape.order - 1;
        let eigenvalue = -point.value();
        let residual = &point.residual;
        sum_blocks(0..point.x.len(), BLOCK, [&mut point.x[..]], &|at, [x]| {
            for (index, x) in zip(at, x) {
                let scaled = (0..degree).fold(eigenvalue, |power, _| power * x.abs());
                let product = (scaled - this.sign(index) * residual[index]).max(0.0);
                *x = this.sign(index) * (product + this.shift * scaled + lift);
            }
            []
        });
        point.set_point(|powers| powers.take_root(degree));
    }
}

impl Stepper for Perron {
    fn step(&mut self, point: &mut Point, k: usize) -> Result<Step, Stalled> {
        if k == 0 {
            (self.shift, self.last_residual) = (0.0, f64::INFINITY);
        }
        self.advance(point, 0.0);
        Ok(Step::after(1))
    }
}
