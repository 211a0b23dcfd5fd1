//! Products of a Hankel tensor with several different vectors.

use super::fourier::Fourier;
use super::octet::Octet;
use super::pointwise;
use crate::tensor::Hankel;
use crate::vector::{Buffer, Vector};

/// A vector's transform. A product of transforms is the transform of the convolution.
pub(crate) struct Transformed(Buffer<Octet>);

pub(crate) struct Multilinear {
    fourier: Fourier,
    product: Buffer<Octet>,
}

impl Multilinear {
    /// Prepares `scale` times the tensor.
    pub fn new(hankel: &Hankel, scale: f64) -> Self {
        let fourier = Fourier::new(hankel, scale);
        Self {
            product: fourier.transform.spectrum(),
            fourier,
        }
    }

    /// `values` may be as long as the generating vector.
    pub fn transform(&self, values: &[f64]) -> Transformed {
        let transform = &self.fourier.transform;
        let mut spectrum = transform.spectrum();
        transform.forward(values, 1.0, [&mut spectrum], |_, _| []);
        Transformed(spectrum)
    }

    /// Sets `out[i]` to the sum of `v[i + k] y[k]`, where y is the convolution of the `factors`.
    pub fn contract(&mut self, factors: &[&Transformed], out: &mut Vector) {
        let Fourier { transform, u, .. } = &self.fourier;
        transform.sum_rows([&mut self.product], |at, [row]| {
            row.copy_from_slice(&u[at.clone()]);
            for Transformed(factor) in factors {
                pointwise::multiply(row, &factor[at.clone()], 1);
            }
            transform.backward_row(at, row);
            []
        });
        transform.backward_columns(&self.product, out);
    }

    /// Bounds the error in each entry of a contraction with any m-1 of these unit vectors. By
    /// Hölder's inequality, a mixed product errs no more than the worst of the pure ones.
    pub fn entry_error(&self, vectors: &[Transformed]) -> f64 {
        vectors
            .iter()
            .map(|vector| self.fourier.entry_error(&vector.0))
            .sum()
    }
}
