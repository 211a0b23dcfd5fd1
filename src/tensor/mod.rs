//! Symmetric tensors and their products with vectors.

mod dense;
mod family;
mod hankel;
mod metric;
mod problem;
pub(crate) mod products;
mod shape;

pub(crate) use dense::Dense;
pub(crate) use family::{Family, vandermonde_largest};
pub(crate) use hankel::Hankel;
pub(crate) use metric::Metric;
pub use metric::{Kind, SymmetricTensor};
pub use problem::Problem;
pub(crate) use shape::{MAX_DIMENSION, MAX_ORDER, Shape};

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

    /// The numbers that define the tensor: its generating vector, or all its entries.
    pub fn values(&self) -> &[f64] {
        match self {
            Self::Hankel(hankel) => hankel.vector(),
            Self::Dense(dense) => dense.entries(),
        }
    }
}
