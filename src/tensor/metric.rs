//! The tensor B of H x^(m-1) = λ B x^(m-1).

use std::sync::Arc;

/// A real symmetric tensor that is known by its products with vectors.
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
