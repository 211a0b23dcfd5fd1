//! Products of a tensor T with a point x that moves along great circles.

mod butterflies;
mod chain;
mod contracted;
mod fourier;
mod interface;
mod layout;
mod multilinear;
mod octet;
mod pointwise;
#[cfg(test)]
mod tests;
mod transform;

use std::sync::Arc;

use super::{Shape, SymmetricTensor, Tensor};
use crate::vector::buffer_bytes;
use chain::Chain;
use contracted::Contracted;
use fourier::Fourier;
pub(crate) use interface::{Kernel, Products, TERMS};
pub(crate) use multilinear::Multilinear;

/// Prepares `scale` times the tensor, whose largest entry is then below 2.
pub(crate) fn kernel(tensor: &Tensor, scale: f64) -> Box<dyn Kernel> {
    match tensor {
        Tensor::Hankel(hankel) if !convolves_directly(hankel.shape()) => {
            Box::new(Fourier::new(hankel, scale))
        }
        _ => Box::new(Chain::new(tensor, scale)),
    }
}

/// Prepares `scale` times a tensor that is known by its contractions.
pub(crate) fn general_kernel(tensor: Arc<dyn SymmetricTensor>, scale: f64) -> Box<dyn Kernel> {
    Box::new(Contracted { tensor, scale })
}

/// Up to this size direct sums take at most twice as long as transforms, and their errors are
/// relative to each entry's own terms, which a graded tensor needs.
fn convolves_directly(shape: Shape) -> bool {
    shape.dimension <= (200 / shape.order.pow(2)).max(8)
}

/// Bytes that a kernel takes, and that each of its `Products` takes.
pub(crate) fn footprint(shape: Shape, dense: bool) -> (f64, f64) {
    if dense {
        let entries = 8.0 * (shape.dimension as f64).powi(shape.order as i32);
        (entries, 6.0 * entries / shape.dimension.max(2) as f64)
    } else {
        let spectrum = buffer_bytes(8.0 * layout::Layout::new(shape).length() as f64);
        (1.01 * spectrum, 2.0 * spectrum)
    }
}
