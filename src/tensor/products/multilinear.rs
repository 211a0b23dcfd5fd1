//! Products of a Hankel tensor with several different vectors.

use super::complex::ComplexX8;
use super::fourier::Fourier;
use super::pointwise;
use crate::tensor::Hankel;
use crate::vector::{Buffer, Vector};

/// A vector's transform. A product of transforms is the transform of the convolution.
pub(crate) struct Transformed(Buffer<ComplexX8>);

pub(crate) struct Multilinear {
    fourier: Fourier,
    product: Buffer<ComplexX8>,
}

impl Multilinear {
    /// Prepares `scale` times the tensor.
    pub fn new(hankel: &Hankel, scale: f64) -> Self {
        let fourier = Fourier::new(hankel, scale);
        Self { product: fourier.transform.spectrum(), fourier }
    }

    /// `values` may be as long as the generating vector.
    pub fn transform(&self, values: &[f64]) -> Transformed {
        let transform = &self.fourier.transform;
        let mut spectrum = transform.spectrum();
        transform.run(Some((values, 1.0)), [&mut spectrum], None, |_, _| []);
        Transformed(spectrum)
    }

    /// Sets `out[i]` to the sum of `v[i + k] y[k]`, where y is the convolution of the `factors`.
    pub fn contract(&mut self, factors: &[&Transformed], out: &mut Vector) {
        let (_, u, transform) = self.fourier.parts();
        transform.run(None, [&mut self.product], Some(out), |at, [product]| {
            product.copy_from_slice(&u[at.clone()]);
            for Transformed(factor) in factors {
                pointwise::multiply(product, &factor[at.clone()], 1);
            }
            []
        });
    }

    /// Bounds the error in each entry of a contraction with any m-1 of these unit vectors. By
    /// Hölder's inequality, each term of the bound is largest when all m-1 are the same vector.
    pub fn entry_error_bound(&self, vectors: &[Transformed]) -> f64 {
        vectors.iter().map(|vector| self.fourier.entry_error_bound(&vector.0)).sum()
    }
}
