//! The interface that all the kernels share.

use crate::tensor::MAX_ORDER;
use crate::vector::Vector;

/// Room for the m+1 numbers T x^(m-j) d^j.
pub(crate) const TERMS: usize = MAX_ORDER + 1;

/// One start's working memory. It remembers the point x of the last `set_point` or `advance`.
pub(crate) trait Products: Send {
    /// Sets `out` to T x^(m-1), from x alone.
    fn set_point(&mut self, x: &Vector, out: &mut Vector);

    /// Sets `terms[j]` to T x^(m-j) d^j, for j from 2 to m. Times binomials, these are coefficients
    /// of T (x + td)^m as a polynomial in t.
    fn line_coefficients(&mut self, x: &Vector, d: &Vector, terms: &mut [f64]);

    /// A quicker `set_point`, for x = `cos` · (the last point) + `sin` · d, where d is the direction
    /// that was just given to `line_coefficients`.
    fn advance(&mut self, x: &Vector, _cos: f64, _sin: f64, out: &mut Vector) {
        self.set_point(x, out);
    }

    /// Sets `out` to T x^(m-2) u. It overwrites what `advance` needs from `line_coefficients`.
    fn hessian_product(&mut self, x: &Vector, u: &Vector, out: &mut Vector);

    /// An estimate of the rounding error in T x^(m-1), in the 2-norm, at the unit point x. It serves
    /// the stopping rules, and no bound rests on it.
    fn rounding_estimate(&mut self, x: &Vector) -> f64;

    /// A rigorous bound on the error in each entry of the product from `set_point`, which also allows
    /// for half an ulp in each entry of T.
    fn entry_error_bound(&mut self, x: &Vector) -> f64;
}

/// A tensor prepared for products, shared by all starts.
pub(crate) trait Kernel: Send + Sync {
    fn products(&self) -> Box<dyn Products + '_>;

    /// An upper bound on `Products::rounding_estimate` over the unit sphere.
    fn max_rounding_estimate(&self) -> f64;

    /// Bounds the modulus of every Fourier coefficient of the generating vector, at the frequencies
    /// of the transform. It is infinite for a kernel that has no transform.
    fn peak(&self) -> f64 {
        f64::INFINITY
    }

    /// Whether `Products::advance` accumulates rounding errors, which `Products::set_point` clears.
    fn drifts(&self) -> bool {
        false
    }
}
