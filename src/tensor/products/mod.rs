//! Products of a tensor T with a point x that moves along great circles.

mod chain;
mod contracted;
mod fourier;
mod layout;
mod pointwise;
#[cfg(test)]
mod tests;
mod transform;

use std::sync::Arc;

use super::{MAX_ORDER, Shape, SymmetricTensor, Tensor};
use crate::vector::Vector;
use chain::Chain;
use contracted::Contracted;
use fourier::Fourier;
pub(crate) use layout::next_smooth;

/// Room for the m+1 numbers T x^(m-j) d^j.
pub(crate) const TERMS: usize = MAX_ORDER + 1;

/// One start's working memory. It remembers the point x of the last `place` or `advance`.
pub(crate) trait Products: Send {
    /// Sets `out` to T x^(m-1), from x alone.
    fn place(&mut self, x: &Vector, out: &mut Vector);

    /// Sets `terms[j]` to T x^(m-j) d^j, for j from 2 to m.
    fn aim(&mut self, x: &Vector, d: &Vector, terms: &mut [f64]);

    /// Like `place`, where x is `cos` times the last point plus `sin` times the last `aim`'s d.
    fn advance(&mut self, x: &Vector, _cos: f64, _sin: f64, out: &mut Vector) {
        self.place(x, out);
    }

    /// Sets `out` to T x^(m-2) u. This forgets the last `aim`.
    fn bend(&mut self, x: &Vector, u: &Vector, out: &mut Vector);

    /// The size of the rounding error in T x^(m-1), in the 2-norm, at the unit point x.
    fn rounding(&mut self, x: &Vector) -> f64;
}

/// A tensor prepared for products, shared by all starts.
pub(crate) trait Kernel: Send + Sync {
    fn products(&self) -> Box<dyn Products + '_>;

    /// An upper bound on `Products::rounding` over the unit sphere.
    fn rounding_ceiling(&self) -> f64;

    /// Whether `Products::advance` gathers rounding errors that `Products::place` clears.
    fn drifts(&self) -> bool {
        false
    }
}

/// Prepares `gain` times the tensor, whose largest entry is then below 2.
pub(crate) fn kernel(tensor: &Tensor, gain: f64) -> Box<dyn Kernel> {
    match tensor {
        Tensor::Hankel(hankel) if !convolves_directly(hankel.shape()) => {
            Box::new(Fourier::new(hankel, gain))
        }
        _ => Box::new(Chain::new(tensor, gain)),
    }
}

/// Prepares `gain` times a tensor that is known by its contractions.
pub(crate) fn general_kernel(tensor: Arc<dyn SymmetricTensor>, gain: f64) -> Box<dyn Kernel> {
    Box::new(Contracted { tensor, gain })
}

/// The measured crossover: see "Products" in docs/performance.md.
fn convolves_directly(shape: Shape) -> bool {
    shape.dimension <= (200 / shape.order.pow(2)).max(8)
}

/// Bytes that a kernel takes, and that each of its `Products` takes.
pub(crate) fn footprint(shape: Shape, dense: bool) -> (f64, f64) {
    if dense {
        let entries = 8.0 * (shape.dimension as f64).powi(shape.order as i32);
        (entries, 6.0 * entries / shape.dimension.max(2) as f64)
    } else {
        let spectrum = 8.0 * layout::Layout::new(shape).length() as f64;
        (1.02 * spectrum, 2.0 * spectrum)
    }
}
