//! Symmetric tensors and their products with vectors.

mod balance;
mod dense;
pub mod families;
mod hankel;
mod metric;
mod problem;
pub(crate) mod products;
mod shape;
mod symmetry;

pub(crate) use balance::{Rescaled, balancing_exponents};
pub(crate) use dense::Dense;
pub(crate) use hankel::Hankel;
pub(crate) use metric::Metric;
pub use metric::{Kind, SymmetricTensor};
pub use problem::Problem;
pub(crate) use shape::MAX_ORDER;
pub use shape::Shape;
pub(crate) use symmetry::symmetrize;

/// The tensor whose eigenvalues are wanted.
#[derive(Clone, Debug)]
pub(crate) enum Tensor {
    Hankel(Hankel),
    Dense(Dense),
}

impl Tensor {
    pub fn shape(&self) -> Shape {
        match self {
            Self::Hankel(hankel) => hankel.shape(),
            Self::Dense(dense) => dense.shape(),
        }
    }

    pub fn hankel(&self) -> Option<&Hankel> {
        match self {
            Self::Hankel(hankel) => Some(hankel),
            Self::Dense(_) => None,
        }
    }

    /// The entry whose indices are all `axis`.
    pub fn diagonal(&self, axis: usize) -> f64 {
        let stride = (self.values().len() - 1) / (self.shape().dimension - 1).max(1);
        self.values()[axis * stride]
    }

    /// The numbers that define the tensor: its generating vector, or all its entries.
    pub fn values(&self) -> &[f64] {
        match self {
            Self::Hankel(hankel) => hankel.vector(),
            Self::Dense(dense) => dense.entries(),
        }
    }
}
