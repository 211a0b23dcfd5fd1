//! Products with a tensor that a library user supplies.

use std::iter::repeat_n;
use std::sync::Arc;

use super::interface::{Kernel, Products};
use crate::tensor::SymmetricTensor;
use crate::vector::Vector;

pub(super) struct General {
    pub tensor: Arc<dyn SymmetricTensor>,
    pub scale: f64,
}

impl General {
    /// Sets `out` to T x^(m-1-count) d^count.
    fn contract(&self, x: &[f64], d: &[f64], count: usize, out: &mut Vector) {
        let others = self.tensor.order() - 1 - count;
        let vectors: Vec<_> = repeat_n(x, others).chain(repeat_n(d, count)).collect();
        self.tensor.contract(&vectors, out);
        out.scale(self.scale);
    }
}

impl Kernel for General {
    fn products(&self) -> Box<dyn Products + '_> {
        Box::new(Workspace { kernel: self, scratch: Vector::zeros(self.tensor.dimension()) })
    }

    fn max_rounding_estimate(&self) -> f64 {
        // The entries are unknown. The scale brings the first near 1, and the rest are assumed similar.
        self.tensor.order() as f64 * f64::EPSILON
    }
}

struct Workspace<'a> {
    kernel: &'a General,
    scratch: Vector,
}

impl Products for Workspace<'_> {
    fn set_point(&mut self, x: &Vector, out: &mut Vector) {
        self.kernel.contract(x, x, 0, out);
    }

    fn line_coefficients(&mut self, x: &Vector, d: &Vector, terms: &mut [f64]) {
        for (j, term) in terms[..=self.kernel.tensor.order()].iter_mut().enumerate().skip(2) {
            self.kernel.contract(x, d, j - 1, &mut self.scratch);
            *term = self.scratch.dot(d);
        }
    }

    fn hessian_product(&mut self, x: &Vector, u: &Vector, out: &mut Vector) {
        self.kernel.contract(x, u, 1, out);
    }

    fn rounding_estimate(&mut self, _: &Vector) -> f64 {
        self.kernel.max_rounding_estimate()
    }

    /// Nothing is known of how the user's products round.
    fn entry_error_bound(&mut self, _: &Vector) -> f64 {
        f64::INFINITY
    }
}
