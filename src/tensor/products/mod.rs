//! Products of a tensor T with a point x that moves along great circles.
//!
//! A [`Kernel`] holds what depends on the tensor alone, and each start has its own [`Products`].
//! There are three kernels: `fourier` for Hankel tensors, `direct` for dense and tiny ones, and
//! `general` for a tensor that a library user supplies. The Fourier kernel is built on `transform`,
//! which is built on `butterflies`.

mod butterflies;
mod complex;
mod direct;
mod fourier;
mod general;
mod interface;
mod layout;
mod multilinear;
mod pointwise;
#[cfg(test)]
mod tests;
mod transform;

use std::sync::Arc;

use super::{Shape, SymmetricTensor, Tensor};
use crate::vector::buffer_bytes;
use direct::Direct;
use fourier::Fourier;
use general::General;
pub(crate) use interface::{Kernel, Products, TERMS};
pub(crate) use multilinear::Multilinear;

/// Prepares `scale` times the tensor. The scale must bring its largest entry below 2.
pub(crate) fn kernel(tensor: &Tensor, scale: f64) -> Box<dyn Kernel> {
    match tensor {
        Tensor::Hankel(hankel) if !convolves_directly(hankel.shape()) => {
            Box::new(Fourier::new(hankel, scale))
        }
        _ => Box::new(Direct::new(tensor, scale)),
    }
}

/// Prepares `scale` times a tensor that is known by its contractions.
pub(crate) fn general_kernel(tensor: Arc<dyn SymmetricTensor>, scale: f64) -> Box<dyn Kernel> {
    Box::new(General { tensor, scale })
}

/// Up to this size direct sums take at most twice as long as transforms, and their errors are
/// relative to each entry's own terms, which a graded tensor needs.
fn convolves_directly(shape: Shape) -> bool {
    shape.dimension <= (200 / shape.order.pow(2)).max(8)
}

/// The memory in bytes of a kernel, and of each of its `Products`.
pub(crate) fn footprint(shape: Shape, dense: bool) -> (f64, f64) {
    if dense {
        let entries = 8.0 * (shape.dimension as f64).powi(shape.order as i32);
        (entries, 6.0 * entries / shape.dimension.max(2) as f64)
    } else {
        let spectrum = buffer_bytes(8.0 * layout::Layout::new(shape).length() as f64);
        (1.01 * spectrum, 2.0 * spectrum)
    }
}
