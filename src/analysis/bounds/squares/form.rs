//! Homogeneous polynomials, held as one coefficient for each monomial.

use crate::analysis::monomial::{Monomial, Positions};
use crate::tensor::{Shape, Tensor};
use crate::vector::shifted;

#[derive(Clone)]
pub(super) struct Form {
    /// The order is the degree.
    pub shape: Shape,
    /// In the order of [`Monomial::all`].
    pub coefficients: Vec<Coefficient>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Coefficient {
    pub value: f64,
    /// The sum of the magnitudes of its terms, to which its rounding error is proportional.
    pub magnitude: f64,
}

impl Coefficient {
    fn add(&mut self, factor: f64, other: Self) {
        self.value += factor * other.value;
        self.magnitude += factor.abs() * other.magnitude;
    }
}

impl Form {
    /// T x^m, for the symmetric tensor T with these entries.
    fn from_entries(shape: Shape, entry: impl Fn(&Monomial) -> f64) -> Self {
        let coefficient = |monomial: &Monomial| {
            let value = monomial.multiplicity() * entry(monomial);
            Coefficient { value, magnitude: value.abs() }
        };
        let coefficients =
            Monomial::all(shape.order, shape.dimension).iter().map(coefficient).collect();
        Self { shape, coefficients }
    }

    /// `scale` · H x^m.
    pub fn of_tensor(tensor: &Tensor, scale: f64) -> Self {
        Self::from_entries(tensor.shape(), |monomial| {
            let offset = match tensor {
                Tensor::Hankel(_) => monomial.indices().iter().sum(),
                Tensor::Dense(_) => monomial.offset(tensor.shape().dimension),
            };
            scale * tensor.values()[offset]
        })
    }

    /// Σ xᵢ^m.
    pub fn power_sum(shape: Shape) -> Self {
        Self::from_entries(shape, |monomial| f64::from(monomial.powers().count() == 1))
    }

    /// ‖x‖^m, for an even m.
    pub fn norm_power(shape: Shape) -> Self {
        Self::power_sum(Shape { order: 2, ..shape }).times_norm_squared(shape.order / 2 - 1)
    }

    /// This form minus `shift` times another of the same shape.
    pub fn minus(mut self, shift: f64, other: &Self) -> Self {
        for (own, &other) in self.coefficients.iter_mut().zip(&other.coefficients) {
            own.add(-shift, other);
        }
        self
    }

    pub fn at(&self, x: &[f64]) -> f64 {
        let monomials = Monomial::all(self.shape.order, self.shape.dimension);
        let term = |(monomial, coefficient): (&Monomial, &Coefficient)| {
            monomial.indices().iter().fold(coefficient.value, |term, &i| term * x[i])
        };
        monomials.iter().zip(&self.coefficients).map(term).sum()
    }

    /// The form in y, where xᵢ = 2^`exponents[i]` · yᵢ. That is exact but for underflow.
    pub fn rescaled(mut self, exponents: &[i32]) -> Self {
        let monomials = Monomial::all(self.shape.order, self.shape.dimension);
        for (monomial, coefficient) in monomials.iter().zip(&mut self.coefficients) {
            let exponent = monomial.indices().iter().map(|&i| exponents[i]).sum();
            coefficient.value = shifted(coefficient.value, exponent);
            coefficient.magnitude = shifted(coefficient.magnitude, exponent);
        }
        self
    }

    /// This form times ‖x‖^(2·`count`).
    pub fn times_norm_squared(self, count: usize) -> Self {
        let dimension = self.shape.dimension;
        let squares = Vec::from_iter((0..dimension).map(|i| vec![i, i]));
        (0..count).fold(self, |form, _| form.times_sum(&squares, dimension))
    }

    /// This form times a further variable.
    pub fn times_new_variable(&self) -> Self {
        self.times_sum(&[vec![self.shape.dimension]], self.shape.dimension + 1)
    }

    /// This form times a sum of monomials, which have one degree and `dimension` variables.
    fn times_sum(&self, terms: &[Vec<usize>], dimension: usize) -> Self {
        let order = self.shape.order + terms[0].len();
        let positions = Positions::new(order, dimension);
        let mut coefficients = vec![Coefficient::default(); positions.len()];
        let monomials = Monomial::all(self.shape.order, self.shape.dimension);
        for (monomial, &coefficient) in monomials.iter().zip(&self.coefficients) {
            for term in terms {
                let position = positions.of(&mut [monomial.indices(), term].concat());
                coefficients[position].add(1.0, coefficient);
            }
        }
        Self { shape: Shape { order, dimension }, coefficients }
    }

    /// The most roundings that any term of a coefficient has gone through. With d for the degree,
    /// each of the fewer than d/2 products with ‖x‖² sums at most d/2 terms. The stored entry, its
    /// product with the multiplicity and the shift take four. A multiplicity is exact while d·d! is
    /// below 2⁵³, and takes 2d after that. The margin of a graded form adds one rounding. It has
    /// the level 0, where there are at most d/2 - 1 products, which leaves room for that.
    pub fn roundings(&self) -> f64 {
        let degree = self.shape.order as f64;
        let multiplicity = if degree <= 16.0 { 0.0 } else { 2.0 * degree };
        degree * degree / 4.0 + 4.0 + multiplicity
    }
}
