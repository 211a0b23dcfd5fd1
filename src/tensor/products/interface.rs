//! What every way of multiplying offers.

use crate::tensor::MAX_ORDER;
use crate::vector::Vector;

/// Room for the m+1 numbers T x^(m-j) d^j.
pub(crate) const TERMS: usize = MAX_ORDER + 1;

/// One start's working memory. It remembers the point x of the last `set_point` or `advance`.
pub(crate) trait Products: Send {
    /// Sets `out` to T x^(m-1), from x alone.
    fn set_point(&mut self, x: &Vector, out: &mut Vector);

    /// Sets `terms[j]` to T x^(m-j) d^j, for j from 2 to m.
    fn line_coefficients(&mut self, x: &Vector, d: &Vector, terms: &mut [f64]);

    /// Like `set_point`, where x is `cos` times the last point plus `sin` times the last `line_coefficients`'s d.
    fn advance(&mut self, x: &Vector, _cos: f64, _sin: f64, out: &mut Vector) {
        self.set_point(x, out);
    }

    /// Sets `out` to T x^(m-2) u. This forgets the last `line_coefficients`.
    fn hessian_product(&mut self, x: &Vector, u: &Vector, out: &mut Vector);

    /// The size of the rounding error in T x^(m-1), in the 2-norm, at the unit point x.
    fn rounding(&mut self, x: &Vector) -> f64;

    /// Bounds the error in each entry of a product from x alone, with half an ulp in each entry of
    /// T. `rounding` allows two roundings an index, and a direct sum makes at most n + 1.
    fn entry_error(&mut self, x: &Vector) -> f64 {
        (x.len() + 1) as f64 * self.rounding(x)
    }
}

/// A tensor prepared for products, shared by all starts.
pub(crate) trait Kernel: Send + Sync {
    fn products(&self) -> Box<dyn Products + '_>;

    /// An upper bound on `Products::rounding` over the unit sphere.
    fn rounding_ceiling(&self) -> f64;

    /// Bounds every Fourier coefficient of the generating vector, if the kernel has them.
    fn peak(&self) -> f64 {
        f64::INFINITY
    }

    /// Whether `Products::advance` gathers rounding errors that `Products::set_point` clears.
    fn drifts(&self) -> bool {
        false
    }
}
