//! The monomials in which squares are written, and the check of a sum of squares.
//!
//! A form is T x^d for exactly one symmetric tensor T. Its *norm* here is the Frobenius norm of T,
//! which by Cauchy-Schwarz bounds the form at every unit x.

use faer::{Mat, MatRef};

use super::form::Form;
use crate::analysis::monomial::{Monomial, Positions};
use crate::rounding::{SMALLEST_NORM, UNIT_ROUNDOFF, inflated};
use crate::tensor::Shape;

/// The monomials of half a form's degree.
pub(super) struct Basis {
    pub monomials: Vec<Monomial>,
    /// For each of the [`Self::pairs`], the position of its product among the form's monomials.
    pub products: Vec<usize>,
    /// The multiplicity of each of the form's monomials.
    pub multiplicities: Vec<f64>,
}

impl Basis {
    pub fn new(Shape { order, dimension }: Shape) -> Self {
        let mut basis = Self {
            monomials: Monomial::all(order / 2, dimension),
            products: Vec::new(),
            multiplicities: Monomial::all(order, dimension)
                .iter()
                .map(Monomial::multiplicity)
                .collect(),
        };
        let positions = Positions::new(order, dimension);
        let mut indices = vec![0; order];
        let product = |(i, j): (usize, usize)| {
            indices[..order / 2].copy_from_slice(basis.monomials[i].indices());
            indices[order / 2..].copy_from_slice(basis.monomials[j].indices());
            positions.of(&mut indices)
        };
        basis.products = basis.pairs().map(product).collect();
        basis
    }

    /// The cells (i, j) of the lower triangle of a matrix over this basis, column by column.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let size = self.monomials.len();
        (0..size).flat_map(move |j| (j..size).map(move |i| (i, j)))
    }

    /// The square root of each monomial's multiplicity.
    pub fn roots(&self) -> Vec<f64> {
        self.monomials.iter().map(|monomial| monomial.multiplicity().sqrt()).collect()
    }

    /// The norm of the form with these coefficients.
    pub fn norm(&self, coefficients: impl Iterator<Item = f64>) -> f64 {
        let terms = coefficients.zip(&self.multiplicities);
        terms.map(|(value, multiplicity)| value * value / multiplicity).sum::<f64>().sqrt()
    }

    /// Bounds |form - Σ qₖ²| on the unit sphere, where column k of `squares` holds the coefficients
    /// of qₖ. It does not matter how they were found.
    pub fn remainder(&self, form: &Form, squares: MatRef<f64>) -> f64 {
        let gram: Mat<f64> = squares * squares.transpose();
        let mut sums = vec![(0.0, 0); self.multiplicities.len()];
        for ((i, j), &product) in self.pairs().zip(&self.products) {
            sums[product].0 += if i == j { 1.0 } else { 2.0 } * gram[(i, j)];
            sums[product].1 += 1;
        }
        let differences = sums.iter().zip(&form.coefficients);
        let difference = self.norm(differences.map(|(sum, wanted)| sum.0 - wanted.value));

        // A term of a coefficient is rounded once for each square and once for each cell in its
        // sum. Four more roundings cover rescaling the squares for a certificate. Cell (i, j) then
        // errs by at most that many units of √(Gᵢᵢ Gⱼⱼ), and a matrix of those roots has the trace
        // as its norm.
        let roundings = squares.ncols() + sums.iter().map(|sum| sum.1).max().unwrap_or(0) + 4;
        let diagonal = self.monomials.iter().enumerate();
        let trace: f64 = diagonal.map(|(i, monomial)| gram[(i, i)] / monomial.multiplicity()).sum();
        let magnitude = self.norm(form.coefficients.iter().map(|wanted| wanted.magnitude));
        let rounding = UNIT_ROUNDOFF * (roundings as f64 * trace + form.roundings() * magnitude);
        match inflated(difference + rounding) + SMALLEST_NORM {
            bound if bound.is_nan() => f64::INFINITY,
            bound => bound,
        }
    }
}
