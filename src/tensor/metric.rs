//! The tensor B of H x^(m-1) = λ B x^(m-1).

use std::sync::Arc;

use crate::choice::choice;

choice! {
    /// The two classical kinds of tensor eigenvalue.
    pub enum Kind {
        /// H x^(m-1) = λ x with ‖x‖ = 1.
        Z = "z",
        /// (H x^(m-1))ᵢ = λ xᵢ^(m-1).
        H = "h",
    }
}

/// A real symmetric tensor that is known by its products with vectors.
///
/// Implement it to pose H x^(m-1) = λ B x^(m-1) with a B of your own. Bounds and proofs are for the
/// tensor whose entries `contract` returns when it is given coordinate vectors.
///
/// ```
/// use acsa::{Problem, Search, SymmetricTensor};
///
/// /// B x⁴ = Σ wᵢ xᵢ⁴.
/// struct Weights(Vec<f64>);
///
/// impl SymmetricTensor for Weights {
///     fn order(&self) -> usize { 4 }
///     fn dimension(&self) -> usize { self.0.len() }
///     fn contract(&self, vectors: &[&[f64]], out: &mut [f64]) {
///         for (i, out) in out.iter_mut().enumerate() {
///             *out = self.0[i] * vectors.iter().map(|vector| vector[i]).product::<f64>();
///         }
///     }
/// }
///
/// // H x⁴ = 6 x₁⁴ + 6 x₂⁴, so the smallest eigenvalue is 6/3.
/// let h = Problem::hankel(4, vec![6.0, 0.0, 0.0, 0.0, 6.0])?;
/// let solution = acsa::solve(&h.with_b(Weights(vec![1.0, 3.0]))?, &Search::default())?;
/// assert!((solution.best.unwrap().eigenvalue - 2.0).abs() < 1e-9);
/// # Ok::<(), acsa::Error>(())
/// ```
pub trait SymmetricTensor: Send + Sync {
    /// The order m.
    fn order(&self) -> usize;

    /// The dimension n.
    fn dimension(&self) -> usize;

    /// Contracts all indices but one: with the m-1 `vectors` a, b, ..., sets `out[i]` to the
    /// sum of `T[i, j, k, ...] a[j] b[k] ...`. Every slice has length n.
    fn contract(&self, vectors: &[&[f64]], out: &mut [f64]);
}

/// Which B an eigenproblem has.
#[derive(Clone)]
pub(crate) enum Metric {
    /// B x^(m-1) = ‖x‖^(m-2) x.
    Z,
    /// (B x^(m-1))_i = x_i^(m-1).
    H,
    /// Any positive definite B.
    General(Arc<dyn SymmetricTensor>),
}

impl Metric {
    /// Whether B x^m keeps its sign on the sphere, which H x^m / B x^m needs to have extremes.
    pub fn can_be_definite(&self, order: usize) -> bool {
        order.is_multiple_of(2) || matches!(self, Self::Z)
    }
}

impl From<Kind> for Metric {
    fn from(kind: Kind) -> Self {
        match kind {
            Kind::Z => Self::Z,
            Kind::H => Self::H,
        }
    }
}
