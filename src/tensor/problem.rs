//! An eigenproblem: a tensor and a kind of eigenvalue.

use std::fmt;
use std::sync::Arc;

use super::{Dense, Hankel, Kind, Metric, Shape, SymmetricTensor, Tensor};
use crate::Result;

/// The eigenproblem H x^(m-1) = λ B x^(m-1). A new one asks for Z-eigenvalues.
///
/// Cloning it does not copy the tensor.
#[derive(Clone)]
pub struct Problem {
    pub(crate) tensor: Tensor,
    pub(crate) metric: Metric,
}

impl Problem {
    /// The Hankel tensor of order m with entries `vector[i₁ + … + iₘ]`, indices from 0.
    ///
    /// # Errors
    /// The order must be from 2 to 64, and `vector` must hold m(n-1)+1 finite values.
    pub fn hankel(order: usize, vector: Vec<f64>) -> Result<Self> {
        Hankel::new(order, vector).map(Self::from)
    }

    /// The symmetric tensor with these n^m entries. One that is exactly Hankel takes the fast path.
    ///
    /// Entries that are symmetric only to within rounding are replaced by their correctly rounded
    /// mean over the permutations of their indices, which has the same form H x^m.
    ///
    /// # Errors
    /// The entries must be finite and symmetric, and at most 10⁸.
    pub fn dense(order: usize, dimension: usize, entries: Vec<f64>) -> Result<Self> {
        Dense::new(Shape::new(order, dimension)?, entries).map(Self::from)
    }

    /// Asks for Z- or H-eigenvalues.
    #[must_use]
    pub fn with_kind(self, kind: Kind) -> Self {
        Self { metric: kind.into(), ..self }
    }

    /// Asks for the generalized eigenvalues against a positive definite `b`.
    ///
    /// # Errors
    /// `b` must have this tensor's order and dimension.
    pub fn with_b(self, b: impl SymmetricTensor + 'static) -> Result<Self> {
        self.shape().check_b(&b)?;
        Ok(Self { metric: Metric::General(Arc::new(b)), ..self })
    }

    /// [`with_b`](Self::with_b) for a B with these n^m entries.
    ///
    /// # Errors
    /// As for [`dense`](Self::dense) and [`with_b`](Self::with_b).
    pub fn with_dense_b(self, order: usize, dimension: usize, entries: Vec<f64>) -> Result<Self> {
        let b = Shape::new(order, dimension).and_then(|shape| Dense::new(shape, entries));
        self.with_b(b.map_err(|error| error.about("b_tensor"))?)
    }

    /// The kind of eigenvalue, or `None` for generalized ones.
    pub fn kind(&self) -> Option<Kind> {
        match self.metric {
            Metric::Z => Some(Kind::Z),
            Metric::H => Some(Kind::H),
            Metric::General(_) => None,
        }
    }

    /// Whether the tensor is held as a generating vector.
    pub fn is_hankel(&self) -> bool {
        self.tensor.hankel().is_some()
    }

    /// The generating vector of a Hankel tensor, and all the entries of any other.
    pub fn values(&self) -> &[f64] {
        self.tensor.values()
    }

    /// The order m.
    pub fn order(&self) -> usize {
        self.shape().order
    }

    /// The dimension n.
    pub fn dimension(&self) -> usize {
        self.shape().dimension
    }

    /// The order and the dimension.
    pub fn shape(&self) -> Shape {
        self.tensor.shape()
    }
}

impl From<Hankel> for Problem {
    fn from(hankel: Hankel) -> Self {
        Self { tensor: Tensor::Hankel(hankel), metric: Metric::Z }
    }
}

impl From<Dense> for Problem {
    fn from(dense: Dense) -> Self {
        dense
            .to_hankel()
            .map_or(Self { tensor: Tensor::Dense(dense), metric: Metric::Z }, Self::from)
    }
}

impl fmt::Debug for Problem {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Problem")
            .field("order", &self.order())
            .field("dimension", &self.dimension())
            .field("kind", &self.kind())
            .finish_non_exhaustive()
    }
}
