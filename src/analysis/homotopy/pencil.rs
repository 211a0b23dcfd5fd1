//! The eigenproblem A x^(m-1) = λ B x^(m-1), scaled so that its entries are of size 1.

use num_complex::Complex64 as Complex;

use super::tensor_map::{Scratch, TensorMap};
use crate::Result;
use crate::analysis::sums::{Counts, pairwise};
use crate::lanczos::norm;
use crate::progress::Progress;
use crate::tensor::{Metric, Shape, Tensor};
use crate::vector::shifted;

/// Errors in a singular eigenpair are not all of first order; they get this much more room.
pub(super) const SINGULAR_MARGIN: f64 = 16.0;

/// The two sides of an eigenproblem.
pub(super) struct Pencil {
    pub shape: Shape,
    pub a: TensorMap,
    pub b: TensorMap,
    /// The Frobenius norm of the scaled A.
    pub norm: f64,
    /// The eigenvalues of the caller's problem are 2^`exponent` times those of this one.
    pub exponent: i32,
    absolute: [TensorMap; 2],
}

impl Pencil {
    pub fn new(tensor: &Tensor, metric: &Metric, progress: Progress) -> Result<Self> {
        let shape = tensor.shape();
        let mut a = match tensor {
            Tensor::Hankel(hankel) => TensorMap::Hankel(hankel.vector().to_vec()),
            Tensor::Dense(dense) => TensorMap::from_dense(dense),
        };
        let mut b = match metric {
            Metric::Z => TensorMap::Identity,
            Metric::H => TensorMap::Diagonal,
            Metric::General(b) => {
                shape.check_b(b.as_ref())?;
                TensorMap::from_products(b.as_ref(), progress)?
            }
        };
        let a_exponent = a.normalize();
        let norm = match &a {
            TensorMap::Hankel(vector) => {
                let counts = Counts::new(shape.order, shape.dimension);
                let count = counts.reader();
                pairwise(0..vector.len(), &|k| count(k) * vector[k] * vector[k]).sqrt()
            }
            _ => {
                let square = |&entry| shifted(entry, -a_exponent).powi(2);
                tensor.values().iter().map(square).sum::<f64>().sqrt()
            }
        };
        let exponent = a_exponent - b.normalize();
        let absolute = [a.absolute(), b.absolute()];
        Ok(Self { shape, a, b, norm, exponent, absolute })
    }

    /// The rounding error of a product whose terms have absolute values that sum to 1.
    pub fn unit_noise(&self) -> f64 {
        self.shape.order as f64 * f64::EPSILON
    }

    /// The rounding error to expect in A x^(m-1) - λ B x^(m-1), for |λ| = `eigenvalue`.
    pub fn noise(&self, x: &[Complex], eigenvalue: f64, scratch: &mut Scratch) -> f64 {
        let moduli: Vec<Complex> = x.iter().map(|x| x.norm_sqr().sqrt().into()).collect();
        let mut value = moduli.clone();
        let [a, b] = self.absolute.each_ref().map(|form| {
            form.apply(self.shape.order, &moduli, &mut value, None, scratch);
            length(&value)
        });
        self.unit_noise() * (a + eigenvalue * b)
    }

    /// A x^(m-1) and B x^(m-1).
    pub fn sides(&self, x: &[Complex], scratch: &mut Scratch) -> [Vec<Complex>; 2] {
        [&self.a, &self.b].map(|form| {
            let mut value = x.to_vec();
            form.apply(self.shape.order, x, &mut value, None, scratch);
            value
        })
    }

    /// How far an `error` in the equations moves λ, at a unit x where |B x^m| is `weight` and
    /// ‖B x^(m-1)‖ is `length`.
    ///
    /// The tensors are symmetric, so to first order it is their quotient. B x^m can vanish at an
    /// odd order or a complex x. The root is then multiple, and λ moves like a root of the error.
    pub fn shift(&self, error: f64, weight: f64, length: f64) -> f64 {
        let multiplicity = 2.0 * self.shape.order as f64;
        (error / weight).min(error.powf(1.0 / multiplicity) / length)
    }

    /// The distance between two eigenvalues, where λ and -λ are one for odd-order Z.
    pub fn gap(&self, a: Complex, b: Complex) -> f64 {
        match self.is_odd_z() {
            true => (a - b).norm().min((a + b).norm()),
            false => (a - b).norm(),
        }
    }

    pub fn is_z(&self) -> bool {
        matches!(self.b, TensorMap::Identity)
    }

    /// Whether x ↦ -x changes the sign of λ.
    pub fn is_odd_z(&self) -> bool {
        self.is_z() && self.shape.order % 2 == 1
    }
}

/// Whether an eigenvalue of this size has lost digits that the endgame could recover.
pub(super) fn is_inaccurate(size: f64, uncertainty: f64) -> bool {
    uncertainty > 1e-10 * (1.0 + size)
}

/// The 2-norm.
pub(super) fn length(x: &[Complex]) -> f64 {
    x.iter().map(Complex::norm_sqr).sum::<f64>().sqrt()
}

/// x over its 2-norm.
pub(super) fn unit(x: &[Complex]) -> Vec<Complex> {
    let size = length(x);
    x.iter().map(|x| x / size).collect()
}

/// The distance between unit vectors, at the phase that brings them closest.
pub(super) fn separation(x: &[Complex], y: &[Complex]) -> f64 {
    let overlap: Complex = x.iter().zip(y).map(|(x, y)| x * y.conj()).sum();
    let phase = Complex::cis(overlap.arg());
    let gaps: Vec<f64> = x.iter().zip(y).map(|(x, y)| (x - phase * y).norm()).collect();
    norm(&gaps)
}
