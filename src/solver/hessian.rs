//! Products with the Hessian of f (Lemma 1 of the paper), without forming it.

use std::iter::zip;

use faer::{ColRef, Mat};

use super::objective::Denominator;
use super::point::Point;
use crate::vector::Vector;

/// Working memory for Hessian products.
pub(crate) struct Hessian {
    scratch: Vector,
}

impl Hessian {
    pub fn new(dimension: usize) -> Self {
        Self { scratch: Vector::zeros(dimension) }
    }

    /// Sets `out` to ∇²f(x) u, at the cost of two transforms. With b = B x^(m-1), it is
    /// (m / B x^m) · ((m-1)(H x^(m-2) - λ B x^(m-2)) u - (g·u) b - (b·u) g).
    pub fn multiply(&mut self, point: &mut Point, u: &Vector, out: &mut Vector) {
        let order = point.objective.shape.order;
        let factor = point.gradient_factor();
        let degree = (order - 1) as f64;
        let b_times_u = &mut self.scratch;
        if let Some(b) = &mut point.general {
            b.products.hessian_product(&point.x, u, b_times_u);
        } else if matches!(point.objective.denominator, Denominator::H) {
            for (out, (x, u)) in zip(b_times_u.iter_mut(), zip(point.x.iter(), u.iter())) {
                *out = (2..order).fold(*u, |product, _| product * x);
            }
        } else {
            b_times_u.assign(1.0 / degree, u);
            b_times_u.mix(1.0, (degree - 1.0) / degree * point.x.dot(u), &point.x);
        }
        // B is symmetric, so b·u = x·(B x^(m-2) u).
        let b_u = point.x.dot(b_times_u);
        point.products.hessian_product(&point.x, u, out);
        out.mix(factor * degree, -factor * degree * point.value(), b_times_u);
        out.subtract(factor * factor * point.residual.dot(u), point.b_product());
        out.mix(1.0, -factor * factor * b_u, &point.residual);
    }

    /// The whole n×n matrix, a column at a time.
    pub fn matrix(&mut self, point: &mut Point) -> Mat<f64> {
        let dimension = point.x.len();
        let (mut axis, mut column) = (Vector::zeros(dimension), Vector::zeros(dimension));
        let mut matrix = Mat::zeros(dimension, dimension);
        for index in 0..dimension {
            axis[index] = 1.0;
            self.multiply(point, &axis, &mut column);
            axis[index] = 0.0;
            matrix.col_mut(index).copy_from(ColRef::from_slice(&column));
        }
        matrix
    }
}
