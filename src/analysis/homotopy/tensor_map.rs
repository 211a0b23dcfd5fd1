//! The map x ↦ T x^(m-1) and its Jacobian, at complex x.

use num_complex::Complex64 as Complex;

use crate::analysis::monomial::Monomial;
use crate::progress::Progress;
use crate::tensor::{Dense, Shape, SymmetricTensor};
use crate::vector::{binary_exponent, shifted};
use crate::{Error, Result};

/// One side of an eigenproblem.
#[derive(Clone)]
pub(super) enum TensorMap {
    /// x itself.
    Identity,
    /// The powers x_i^(m-1).
    Diagonal,
    /// A generating vector.
    Hankel(Vec<f64>),
    /// The matrix T x^(m-2) as a polynomial: for each monomial, the n×n slice that it multiplies.
    Slices { monomials: Vec<Term>, entries: Vec<f64> },
}

/// A monomial, ready to evaluate.
#[derive(Clone)]
pub(super) struct Term {
    multiplicity: f64,
    powers: Vec<(usize, usize)>,
}

/// Buffers that keep their capacity between products.
#[derive(Default)]
pub(super) struct Scratch {
    matrix: Vec<Complex>,
    spare: Vec<Complex>,
}

impl TensorMap {
    pub fn from_dense(dense: &Dense) -> Self {
        let Shape { order, dimension } = dense.shape();
        let monomials = Monomial::all(order - 2, dimension);
        let area = dimension * dimension;
        let slice =
            |monomial: &Monomial| &dense.entries()[monomial.offset(dimension) * area..][..area];
        Self::slices(&monomials, monomials.iter().flat_map(slice).copied().collect())
    }

    /// Reads the entries of `tensor` from its products with coordinate vectors.
    pub fn from_products(tensor: &dyn SymmetricTensor, progress: Progress) -> Result<Self> {
        let dimension = tensor.dimension();
        let axis = |index| (0..dimension).map(|i| f64::from(i == index)).collect();
        let axes: Vec<Vec<f64>> = (0..dimension).map(axis).collect();
        let monomials = Monomial::all(tensor.order() - 2, dimension);
        let mut entries: Vec<f64> = Vec::new();
        let mut row = vec![0.0; dimension];
        for monomial in &monomials {
            for last in 0..dimension {
                progress.check()?;
                let indices = monomial.indices().iter().chain([&last]);
                let vectors: Vec<&[f64]> = indices.map(|&index| &axes[index][..]).collect();
                tensor.contract(&vectors, &mut row);
                entries.extend(&row);
            }
        }
        if entries.iter().any(|entry| !entry.is_finite()) || entries.iter().all(|&e| e == 0.0) {
            return Err(Error::input("B must be finite and positive definite"));
        }
        Ok(Self::slices(&monomials, entries))
    }

    fn slices(monomials: &[Monomial], entries: Vec<f64>) -> Self {
        let term = |monomial: &Monomial| Term {
            multiplicity: monomial.multiplicity(),
            powers: monomial.powers().collect(),
        };
        let monomials = monomials.iter().map(term).collect();
        Self::Slices { monomials, entries }
    }

    fn entries_mut(&mut self) -> &mut [f64] {
        match self {
            Self::Identity | Self::Diagonal => &mut [],
            Self::Hankel(entries) | Self::Slices { entries, .. } => entries,
        }
    }

    /// Divides by the 2^e that brings the largest entry close to 1, and returns e.
    pub fn normalize(&mut self) -> i32 {
        let entries = self.entries_mut();
        let exponent = binary_exponent(entries);
        for entry in entries {
            *entry = shifted(*entry, -exponent);
        }
        exponent
    }

    /// The form of the absolute values of the entries.
    pub fn absolute(&self) -> Self {
        let mut form = self.clone();
        for entry in form.entries_mut() {
            *entry = entry.abs();
        }
        form
    }

    /// Sets `value` to T x^(m-1). Given a weight and a matrix with rows of length n+1, also adds
    /// the weighted Jacobian to its leading block.
    pub fn apply(
        &self,
        order: usize,
        x: &[Complex],
        value: &mut [Complex],
        mut jacobian: Option<(Complex, &mut [Complex])>,
        scratch: &mut Scratch,
    ) {
        let n = x.len();
        // The product is M x and the Jacobian is (m-1) M, for M = T x^(m-2).
        let row_stride = match self {
            Self::Identity => return apply_powers(1, x, value, jacobian),
            Self::Diagonal => return apply_powers(order - 1, x, value, jacobian),
            Self::Hankel(vector) => {
                contract_hankel(vector, order, x, scratch);
                1
            }
            Self::Slices { monomials, entries } => {
                sum_slices(monomials, entries, order, x, scratch);
                n
            }
        };
        for (i, value) in value.iter_mut().enumerate() {
            let row = &scratch.matrix[i * row_stride..][..n];
            *value = row.iter().zip(x).map(|(a, b)| a * b).sum();
            if let Some((weight, matrix)) = &mut jacobian {
                let weight = *weight * (order - 1) as f64;
                for (sum, entry) in matrix[i * (n + 1)..].iter_mut().zip(row) {
                    *sum += weight * entry;
                }
            }
        }
    }
}

fn apply_powers(
    degree: usize,
    x: &[Complex],
    value: &mut [Complex],
    mut jacobian: Option<(Complex, &mut [Complex])>,
) {
    for (i, (value, coordinate)) in value.iter_mut().zip(x).enumerate() {
        let lower = coordinate.powu(degree as u32 - 1);
        *value = lower * coordinate;
        if let Some((weight, matrix)) = &mut jacobian {
            matrix[i * (x.len() + 2)] += *weight * lower * degree as f64;
        }
    }
}

/// H x^(m-2) is the Hankel matrix of v correlated with the (m-2)-fold convolution of x.
fn contract_hankel(vector: &[f64], order: usize, x: &[Complex], scratch: &mut Scratch) {
    let Scratch { matrix, spare } = scratch;
    spare.clear();
    spare.push(Complex::ONE);
    for _ in 2..order {
        matrix.clear();
        matrix.resize(spare.len() + x.len() - 1, Complex::ZERO);
        for (shift, factor) in spare.iter().enumerate() {
            for (sum, coordinate) in matrix[shift..].iter_mut().zip(x) {
                *sum += factor * coordinate;
            }
        }
        std::mem::swap(matrix, spare);
    }
    let correlate =
        |window: &[f64]| window.iter().zip(&*spare).map(|(v, y)| y * v).sum::<Complex>();
    matrix.clear();
    matrix.extend(vector.windows(spare.len()).map(correlate));
}

fn sum_slices(terms: &[Term], entries: &[f64], order: usize, x: &[Complex], scratch: &mut Scratch) {
    let Scratch { matrix, spare } = scratch;
    let n = x.len();
    // Entry e·n + i is x_i^e.
    spare.clear();
    spare.resize(n, Complex::ONE);
    for index in 0..(order - 2) * n {
        spare.push(spare[index] * x[index % n]);
    }
    matrix.clear();
    matrix.resize(n * n, Complex::ZERO);
    for (term, slice) in terms.iter().zip(entries.chunks_exact(n * n)) {
        let powers = term.powers.iter().map(|(i, e)| spare[e * n + i]);
        let factor = powers.product::<Complex>() * term.multiplicity;
        for (sum, entry) in matrix.iter_mut().zip(slice) {
            *sum += factor * entry;
        }
    }
}
