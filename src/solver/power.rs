//! The adaptive shifted power method of Kolda and Mayo: SS-HOPM for Z-eigenvalues, GEAP otherwise.
//!
//! The next x is the normalised -(r + (a + λ)(B x^m) x), with the least shift a ≤ 0 that makes
//! ‖x‖^m (f + a) concave at x. An iteration forms an n×n Hessian and finds its eigenvalues: O(n³).

use faer::{Mat, Side};

use super::hessian::Hessian;
use super::point::Point;
use super::stepper::{Stalled, Step, Stepper};
use crate::vector::Vector;

pub(super) const MAX_DIMENSION: usize = 500;
/// τ, the margin of concavity.
const MARGIN: f64 = 1e-6;

pub(super) struct Power {
    hessian: Hessian,
    next: Vector,
}

impl Power {
    pub fn new(dimension: usize) -> Self {
        Self { hessian: Hessian::new(dimension), next: Vector::zeros(dimension) }
    }
}

impl Stepper for Power {
    fn step(&mut self, point: &mut Point, _: usize) -> Result<Step, Stalled> {
        let m = point.objective.shape.order as f64;
        let n = point.x.len();
        let lambda = point.value();

        // G = ∇²(‖x‖^m f) = ∇²f + m (x gᵀ + g xᵀ) + m λ (I + (m-2) x xᵀ).
        let hessian = self.hessian.matrix(point);
        let x = &point.x[..];
        let r = &point.residual[..];
        let factor = point.gradient_factor();
        let g = Mat::from_fn(n, n, |i, j| {
            let mixed = factor * (x[i] * r[j] + r[i] * x[j]);
            hessian[(i, j)] + m * (mixed + (m - 2.0) * lambda * x[i] * x[j])
        });
        if !g.is_all_finite() {
            return Err(Stalled);
        }
        let ascending = g.self_adjoint_eigenvalues(Side::Lower).or(Err(Stalled))?;
        let largest = ascending[n - 1] + m * lambda;

        let shift = -((MARGIN + largest) / m).max(0.0);
        self.next.assign(-1.0, &point.residual);
        self.next.mix(1.0, -(shift + lambda) * point.dots.bx, &point.x);
        point.set_point(|x| x.copy_from_slice(&self.next));
        Ok(Step::after(1))
    }
}
