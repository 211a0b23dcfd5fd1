//! Hankel products through the Fourier transform (Section 2 of the paper).
//!
//! With U = 2·conj(V)/L, H x^(m-j) d^j = Re Σ U X^(m-j) D^j, and H x^(m-1) is the transposed
//! transform of U X^(m-1). The next X is a combination of X and D, so an iteration transforms
//! twice: d forward, and the product back.

use num_complex::Complex64;
use rayon::prelude::*;

use super::interface::{Kernel, Products, TERMS};
use super::pointwise;
use super::transform::Transform;
use crate::tensor::{Hankel, Shape};
use crate::vector::{BLOCK, Buffer, Vector};

/// A transform's relative error, with a margin.
const TRANSFORM_ERROR: f64 = 3.0 * f64::EPSILON;

pub(super) struct Fourier {
    shape: Shape,
    pub(super) transform: Transform,
    pub(super) u: Buffer<Complex64>,
    u_mean_square: f64,
}

impl Fourier {
    pub fn new(hankel: &Hankel, gain: f64) -> Self {
        let transform = Transform::new(hankel.shape());
        let mut u = Buffer::zeros(transform.len());
        let mean = 1.0 / transform.len() as f64;
        transform.forward_columns(hankel.vector(), gain, &mut u);
        let [squares] = transform.sum_rows([&mut u], |at, [u]| {
            transform.forward_row(at.start, u);
            u.iter_mut().for_each(|value| *value = value.conj() * mean);
            [u.iter().map(Complex64::norm_sqr).sum()]
        });
        Self {
            shape: hankel.shape(),
            transform,
            u,
            u_mean_square: squares * mean,
        }
    }

    /// Bounds the relative 2-norm error of a transform, and of the m products at each frequency.
    /// The classical analysis gives under 7 units of roundoff for each halving of the length.
    fn worst_error(&self) -> f64 {
        let halvings = (2.0 * self.transform.len() as f64).log2();
        (8.0 * halvings + 4.0 * self.shape.order as f64) * f64::EPSILON / 2.0
    }

    /// Bounds the error in each entry of H x^(m-1), from the spectrum of a unit x.
    ///
    /// An entry is a sum of U X^(m-1) times roots of unity. By Cauchy-Schwarz, the errors in U and
    /// in that sum each add γ‖U‖‖X^(m-1)‖, and each factor X adds γ‖X‖‖U X^(m-2)‖.
    pub(super) fn entry_error(&self, x: &[Complex64]) -> f64 {
        let (order, len) = (self.shape.order as f64, self.transform.len() as f64);
        let [powers, slopes] = self.transform.sum_rows([], |at, []| {
            pointwise::error_weights(self.shape.order, &self.u[at.clone()], &x[at])
        });
        let (gamma, u_norm) = (self.worst_error(), (self.u_mean_square * len).sqrt());
        let x_error = gamma * len.sqrt();
        // The sums above are of the computed X, and |X|² ≤ n.
        let second_order = (order * x_error).powi(2)
            * u_norm
            * (self.shape.dimension as f64).powf(order / 2.0 - 1.5);
        1.001 * (2.0 * gamma * u_norm * powers.sqrt() + (order - 1.0) * x_error * slopes.sqrt())
            + second_order
    }

    /// The norm of the error in n outputs, given the variance of the spectrum in units of ε².
    fn rounding(&self, variance: f64) -> f64 {
        TRANSFORM_ERROR * (self.shape.dimension as f64 * variance).sqrt()
    }
}

impl Kernel for Fourier {
    fn products(&self) -> Box<dyn Products + '_> {
        let spectrum = || Buffer::zeros(self.transform.len());
        Box::new(Spectra {
            fourier: self,
            x: spectrum(),
            d: spectrum(),
        })
    }

    fn rounding_ceiling(&self) -> f64 {
        // |X|² ≤ n at a unit x.
        let (order, dimension) = (self.shape.order as f64, self.shape.dimension as f64);
        let squares = self.u_mean_square * self.transform.len() as f64;
        self.rounding(squares * (2.0 * order * order + 1.0) * dimension.powf(order - 1.0))
    }

    fn peak(&self) -> f64 {
        let most =
            |values: &[Complex64]| values.iter().map(Complex64::norm_sqr).fold(0.0, f64::max);
        let largest = self
            .u
            .par_chunks(BLOCK)
            .map(most)
            .reduce(|| 0.0, f64::max)
            .sqrt();
        let len = self.transform.len() as f64;
        len * (largest + self.worst_error() * (self.u_mean_square * len).sqrt())
    }

    fn drifts(&self) -> bool {
        true
    }
}

struct Spectra<'a> {
    fourier: &'a Fourier,
    x: Buffer<Complex64>,
    /// D after `aim`, and otherwise room for the product.
    d: Buffer<Complex64>,
}

impl Products for Spectra<'_> {
    fn place(&mut self, x: &Vector, out: &mut Vector) {
        let Fourier {
            shape,
            transform,
            u,
            ..
        } = self.fourier;
        transform.forward_columns(x, 1.0, &mut self.x);
        transform.sum_rows([&mut self.x, &mut self.d], |at, [x, product]| {
            transform.forward_row(at.start, x);
            pointwise::product(shape.order, &u[at.clone()], x, product);
            transform.backward_row(at.start, product);
            []
        });
        transform.backward_columns(&self.d, out);
    }

    fn aim(&mut self, _: &Vector, d: &Vector, terms: &mut [f64]) {
        let Fourier {
            shape,
            transform,
            u,
            ..
        } = self.fourier;
        transform.forward_columns(d, 1.0, &mut self.d);
        let sums = transform.sum_rows([&mut self.d], |at, [d]| {
            transform.forward_row(at.start, d);
            let mut sums = [0.0; TERMS];
            pointwise::circle_terms(&u[at.clone()], &self.x[at], d, &mut sums[..=shape.order]);
            sums
        });
        terms[2..=shape.order].copy_from_slice(&sums[2..=shape.order]);
    }

    fn advance(&mut self, _: &Vector, cos: f64, sin: f64, out: &mut Vector) {
        let Fourier {
            shape,
            transform,
            u,
            ..
        } = self.fourier;
        transform.sum_rows([&mut self.x, &mut self.d], |at, [x, d]| {
            pointwise::turn_and_multiply(shape.order, [cos, sin], &u[at.clone()], x, d);
            transform.backward_row(at.start, d);
            []
        });
        transform.backward_columns(&self.d, out);
    }

    fn bend(&mut self, _: &Vector, direction: &Vector, out: &mut Vector) {
        let Fourier {
            shape,
            transform,
            u,
            ..
        } = self.fourier;
        transform.forward_columns(direction, 1.0, &mut self.d);
        transform.sum_rows([&mut self.d], |at, [d]| {
            transform.forward_row(at.start, d);
            pointwise::bend(shape.order, &u[at.clone()], &self.x[at.clone()], d);
            transform.backward_row(at.start, d);
            []
        });
        transform.backward_columns(&self.d, out);
    }

    fn entry_error(&mut self, _: &Vector) -> f64 {
        self.fourier.entry_error(&self.x)
    }

    fn rounding(&mut self, _: &Vector) -> f64 {
        let Fourier {
            shape,
            transform,
            u,
            u_mean_square,
        } = self.fourier;
        let [variance] = transform.sum_rows([], |at, []| {
            [pointwise::rounding_variance(
                shape.order,
                *u_mean_square,
                &u[at.clone()],
                &self.x[at],
            )]
        });
        self.fourier.rounding(variance)
    }
}
