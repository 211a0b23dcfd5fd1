//! Products with the Hessian of f (Lemma 1 of the paper), without forming it.

use std::iter::zip;

use nalgebra::DMatrix;

use super::objective::Denominator;
use super::point::Point;
use crate::vector::Vector;

/// Working memory for Hessian products.
pub(crate) struct Hessian {
    scratch: Vector,
}

impl Hessian {
    pub fn new(dimension: usize) -> Self {
        Self {
            scratch: Vector::zeros(dimension),
        }
    }

    /// Sets `out` to ∇²f(x) u, at the cost of two transforms. With b = B x^(m-1), it is
    /// (m / B x^m) · ((m-1)(H x^(m-2) - λ B x^(m-2)) u - (g·u) b - (b·u) g).
    pub fn multiply(&mut self, point: &mut Point, u: &Vector, out: &mut Vector) {
        let order = point.objective.shape.order;
        let (factor, bends) = (point.gradient_factor(), (order - 1) as f64);
        let bent = &mut self.scratch;
        if let Some(b) = &mut point.general {
            b.products.hessian_product(&point.x, u, bent);
        } else if matches!(point.objective.denominator, Denominator::H) {
            for (out, (x, u)) in zip(bent.iter_mut(), zip(point.x.iter(), u.iter())) {
                *out = (2..order).fold(*u, |product, _| product * x);
            }
        } else {
            bent.assign(1.0 / bends, u);
            bent.mix(1.0, (bends - 1.0) / bends * point.x.dot(u), &point.x);
        }
        // B is symmetric, so b·u = x·(B x^(m-2) u).
        let b_u = point.x.dot(bent);
        point.products.hessian_product(&point.x, u, out);
        out.mix(factor * bends, -factor * bends * point.value(), bent);
        out.subtract(factor * factor * point.residual.dot(u), point.b_product());
        out.mix(1.0, -factor * factor * b_u, &point.residual);
    }

    /// The whole n×n matrix, a column at a time.
    pub fn matrix(&mut self, point: &mut Point) -> DMatrix<f64> {
        let dimension = point.x.len();
        let (mut axis, mut column) = (Vector::zeros(dimension), Vector::zeros(dimension));
        let mut matrix = DMatrix::zeros(dimension, dimension);
        for index in 0..dimension {
            axis[index] = 1.0;
            self.multiply(point, &axis, &mut column);
            axis[index] = 0.0;
            matrix.column_mut(index).copy_from_slice(&column);
        }
        matrix
    }
}
