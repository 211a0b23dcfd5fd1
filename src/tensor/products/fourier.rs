//! Hankel products through the Fourier transform (Section 2 of the paper).
//!
//! Let V, X and D be the transforms, of length L, of the generating vector, the point x and the
//! direction d, and let U = 2·conj(V)/L. Then H x^(m-j) d^j = Re Σ U X^(m-j) D^j, and H x^(m-1) is
//! the backward transform of U X^(m-1). The next point's X is a combination of X and D. So an
//! iteration needs only two transforms: a forward one of d, and a backward one for the product.

use rayon::prelude::*;

use super::complex::ComplexX8;
use super::interface::{Kernel, Products, TERMS};
use super::pointwise;
use super::transform::Transform;
use crate::rounding::{UNIT_ROUNDOFF, inflated};
use crate::tensor::{Hankel, Shape};
use crate::vector::{BLOCK, Buffer, LANES, Vector};

/// A transform's typical relative error, with a margin. It serves estimates only, and no proof.
const TRANSFORM_ERROR: f64 = 3.0 * f64::EPSILON;

pub(super) struct Fourier {
    shape: Shape,
    pub(super) transform: Transform,
    u: Buffer<ComplexX8>,
    u_mean_square: f64,
}

impl Fourier {
    pub fn new(hankel: &Hankel, scale: f64) -> Self {
        let transform = Transform::new(hankel.shape());
        let mut u = transform.spectrum();
        let mean = 1.0 / transform.len() as f64;
        let [squares] = transform.run(Some((hankel.vector(), scale)), [&mut u], None, |_, [v]| {
            [pointwise::conjugate(v, mean)]
        });
        Self { shape: hankel.shape(), transform, u, u_mean_square: squares * mean }
    }

    /// The order m, the spectrum U and the transform.
    pub fn parts(&self) -> (usize, &[ComplexX8], &Transform) {
        (self.shape.order, &self.u, &self.transform)
    }

    fn error_weights(&self, x: &[ComplexX8]) -> [f64; 3] {
        self.transform.run(None, [], None, |at, []| {
            pointwise::error_weights(self.shape.order, &self.u[at.clone()], &x[at])
        })
    }

    /// The constant γ of the error bounds, which docs/bounds.md derives.
    ///
    /// In units of roundoff, folding or unfolding adds at most 55, and storing and scaling V adds 3.
    /// A level of radix 2, 3, 4 or 5 adds 12.1, 16.1, 13.1 or 19.1. Over the levels of any `Layout`
    /// that is under 21 + 7 log₂(L/16). Each of the m-1 products at a frequency adds √5.
    fn gamma(&self) -> f64 {
        let log2_len = ((self.transform.len() / LANES) as f64).log2();
        (80.0 + 7.0 * log2_len + 4.0 * self.shape.order as f64) * UNIT_ROUNDOFF
    }

    /// Bounds the error in each entry of H x^(m-1), from the spectrum of a unit x.
    ///
    /// An entry is a sum of U X^(m-1) times roots of unity. By Cauchy-Schwarz, the errors in U and
    /// in that sum each add γ‖U‖‖X^(m-1)‖, and each factor X adds γ‖X‖‖U X^(m-2)‖.
    pub(super) fn entry_error_bound(&self, x: &[ComplexX8]) -> f64 {
        let (order, len) = (self.shape.order as f64, self.transform.len() as f64);
        let [powers, slopes, _] = self.error_weights(x);
        let gamma = self.gamma();
        let u_norm = (self.u_mean_square * len).sqrt();
        let x_error = gamma * len.sqrt();
        // The norms above are those of the computed X. This covers the difference, since |X|² ≤ n.
        let second_order = (order * x_error).powi(2)
            * u_norm
            * (self.shape.dimension as f64).powf(order / 2.0 - 1.5);
        inflated(2.0 * gamma * u_norm * powers.sqrt() + (order - 1.0) * x_error * slopes.sqrt())
            + second_order
    }

    /// The typical 2-norm of the error in a product. Each of its n entries has an error whose variance
    /// is `variance` times the square of a transform's relative error.
    fn rounding_estimate(&self, variance: f64) -> f64 {
        TRANSFORM_ERROR * (self.shape.dimension as f64 * variance).sqrt()
    }
}

impl Kernel for Fourier {
    fn products(&self) -> Box<dyn Products + '_> {
        Box::new(Spectra {
            fourier: self,
            x: self.transform.spectrum(),
            d: self.transform.spectrum(),
        })
    }

    fn max_rounding_estimate(&self) -> f64 {
        // |X|² ≤ n at a unit x.
        let (order, dimension) = (self.shape.order as f64, self.shape.dimension as f64);
        let squares = self.u_mean_square * self.transform.len() as f64;
        self.rounding_estimate(squares * (2.0 * order * order + 1.0) * dimension.powf(order - 1.0))
    }

    fn peak(&self) -> f64 {
        let most = |value: &ComplexX8| {
            (0..LANES).map(|lane| value.lane(lane).norm_sqr()).fold(0.0, f64::max)
        };
        let largest =
            self.u.par_iter().with_min_len(BLOCK).map(most).reduce(|| 0.0, f64::max).sqrt();
        let len = self.transform.len() as f64;
        len * (largest + self.gamma() * (self.u_mean_square * len).sqrt())
    }

    fn drifts(&self) -> bool {
        true
    }
}

struct Spectra<'a> {
    fourier: &'a Fourier,
    x: Buffer<ComplexX8>,
    /// D after `line_coefficients`, and otherwise room for the product.
    d: Buffer<ComplexX8>,
}

impl Products for Spectra<'_> {
    fn set_point(&mut self, x: &Vector, out: &mut Vector) {
        let (order, u, transform) = self.fourier.parts();
        let spectra = [&mut self.x[..], &mut self.d];
        transform.run(Some((x, 1.0)), spectra, Some(out), |at, [x, product]| {
            pointwise::product(order, &u[at], x, product);
            []
        });
    }

    fn line_coefficients(&mut self, _: &Vector, d: &Vector, terms: &mut [f64]) {
        let (order, u, transform) = self.fourier.parts();
        let sums = transform.run(Some((d, 1.0)), [&mut self.d], None, |at, [d]| {
            let mut sums = [0.0; TERMS];
            pointwise::line_coefficients(&u[at.clone()], &self.x[at], d, &mut sums[..=order]);
            sums
        });
        terms[2..=order].copy_from_slice(&sums[2..=order]);
    }

    fn advance(&mut self, _: &Vector, cos: f64, sin: f64, out: &mut Vector) {
        let (order, u, transform) = self.fourier.parts();
        transform.run(None, [&mut self.x, &mut self.d], Some(out), |at, [x, d]| {
            pointwise::rotate_and_multiply(order, (cos, sin), &u[at], x, d);
            []
        });
    }

    fn hessian_product(&mut self, _: &Vector, d: &Vector, out: &mut Vector) {
        let (order, u, transform) = self.fourier.parts();
        transform.run(Some((d, 1.0)), [&mut self.d], Some(out), |at, [d]| {
            pointwise::multiply(d, &u[at.clone()], 1);
            pointwise::multiply(d, &self.x[at], order - 2);
            []
        });
    }

    fn entry_error_bound(&mut self, _: &Vector) -> f64 {
        self.fourier.entry_error_bound(&self.x)
    }

    /// A transform spreads its error evenly over the frequencies. So the error in each value of U is
    /// proportional to the root mean square of U, and that in X to ‖x‖ = 1.
    fn rounding_estimate(&mut self, _: &Vector) -> f64 {
        let [powers, slopes, products] = self.fourier.error_weights(&self.x);
        let order = self.fourier.shape.order as f64;
        self.fourier.rounding_estimate(
            self.fourier.u_mean_square * powers + order * order * (slopes + products),
        )
    }
}
