//! Hankel products through the Fourier transform (Section 2 of the paper).
//!
//! With U = 2·conj(V)/L, H x^(m-j) d^j = Re Σ U X^(m-j) D^j, and H x^(m-1) is the transposed
//! transform of U X^(m-1). The next X is a combination of X and D, so an iteration transforms
//! twice: d forward, and the product back.

use rayon::prelude::*;

use super::interface::{Kernel, Products, TERMS};
use super::octet::Octet;
use super::pointwise;
use super::transform::Transform;
use crate::rounding::{UNIT_ROUNDOFF, inflated};
use crate::tensor::{Hankel, Shape};
use crate::vector::{BLOCK, Buffer, LANES, Vector};

/// A transform's usual relative error, with a margin.
const TRANSFORM_ERROR: f64 = 3.0 * f64::EPSILON;

pub(super) struct Fourier {
    shape: Shape,
    pub(super) transform: Transform,
    pub(super) u: Buffer<Octet>,
    u_mean_square: f64,
}

impl Fourier {
    pub fn new(hankel: &Hankel, scale: f64) -> Self {
        let transform = Transform::new(hankel.shape());
        let (mut u, mean) = (transform.spectrum(), 1.0 / transform.len() as f64);
        let [squares] = transform.forward(hankel.vector(), scale, [&mut u], |_, [v]| {
            [pointwise::conjugate(v, mean)]
        });
        Self {
            shape: hankel.shape(),
            transform,
            u,
            u_mean_square: squares * mean,
        }
    }

    fn error_weights(&self, x: &[Octet]) -> [f64; 3] {
        self.transform.sum_rows([], |at, []| {
            pointwise::error_weights(self.shape.order, &self.u[at.clone()], &x[at])
        })
    }

    /// The constant γ of the error bounds, which docs/evidence.md derives.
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
    pub(super) fn entry_error(&self, x: &[Octet]) -> f64 {
        let (order, len) = (self.shape.order as f64, self.transform.len() as f64);
        let [powers, slopes, _] = self.error_weights(x);
        let (gamma, u_norm) = (self.gamma(), (self.u_mean_square * len).sqrt());
        let x_error = gamma * len.sqrt();
        // The sums above are of the computed X, and |X|² ≤ n.
        let second_order = (order * x_error).powi(2)
            * u_norm
            * (self.shape.dimension as f64).powf(order / 2.0 - 1.5);
        inflated(2.0 * gamma * u_norm * powers.sqrt() + (order - 1.0) * x_error * slopes.sqrt())
            + second_order
    }

    /// The norm of the error in n outputs, given the variance of the spectrum in units of ε².
    fn rounding(&self, variance: f64) -> f64 {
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

    fn rounding_ceiling(&self) -> f64 {
        // |X|² ≤ n at a unit x.
        let (order, dimension) = (self.shape.order as f64, self.shape.dimension as f64);
        let squares = self.u_mean_square * self.transform.len() as f64;
        self.rounding(squares * (2.0 * order * order + 1.0) * dimension.powf(order - 1.0))
    }

    fn peak(&self) -> f64 {
        let most = |octet: &Octet| {
            (0..LANES)
                .map(|lane| octet.lane(lane).norm_sqr())
                .fold(0.0, f64::max)
        };
        let largest = self
            .u
            .par_iter()
            .with_min_len(BLOCK)
            .map(most)
            .reduce(|| 0.0, f64::max)
            .sqrt();
        let len = self.transform.len() as f64;
        len * (largest + self.gamma() * (self.u_mean_square * len).sqrt())
    }

    fn drifts(&self) -> bool {
        true
    }
}

struct Spectra<'a> {
    fourier: &'a Fourier,
    x: Buffer<Octet>,
    /// D after `line_coefficients`, and otherwise room for the product.
    d: Buffer<Octet>,
}

impl Products for Spectra<'_> {
    fn set_point(&mut self, x: &Vector, out: &mut Vector) {
        let Fourier {
            shape,
            transform,
            u,
            ..
        } = self.fourier;
        transform.forward(x, 1.0, [&mut self.x, &mut self.d], |at, [x, product]| {
            pointwise::product(shape.order, &u[at.clone()], x, product);
            transform.backward_row(at, product);
            []
        });
        transform.backward_columns(&self.d, out);
    }

    fn line_coefficients(&mut self, _: &Vector, d: &Vector, terms: &mut [f64]) {
        let Fourier {
            shape,
            transform,
            u,
            ..
        } = self.fourier;
        let sums = transform.forward(d, 1.0, [&mut self.d], |at, [d]| {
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
            transform.backward_row(at, d);
            []
        });
        transform.backward_columns(&self.d, out);
    }

    fn hessian_product(&mut self, _: &Vector, direction: &Vector, out: &mut Vector) {
        let Fourier {
            shape,
            transform,
            u,
            ..
        } = self.fourier;
        transform.forward(direction, 1.0, [&mut self.d], |at, [d]| {
            pointwise::multiply(d, &u[at.clone()], 1);
            pointwise::multiply(d, &self.x[at.clone()], shape.order - 2);
            transform.backward_row(at, d);
            []
        });
        transform.backward_columns(&self.d, out);
    }

    fn entry_error(&mut self, _: &Vector) -> f64 {
        self.fourier.entry_error(&self.x)
    }

    /// A transform spreads its error evenly, so U is off by its root mean square and X by ‖x‖ = 1.
    fn rounding(&mut self, _: &Vector) -> f64 {
        let [powers, slopes, products] = self.fourier.error_weights(&self.x);
        let order = self.fourier.shape.order as f64;
        self.fourier
            .rounding(self.fourier.u_mean_square * powers + order * order * (slopes + products))
    }
}
