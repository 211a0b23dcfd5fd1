//! A Hankel tensor, held as its generating vector.

use std::sync::Arc;

use super::Shape;
use crate::{Error, Reason, Result};

/// The tensor with entries h[i1, ..., im] = v[i1 + ... + im], indices from 0.
#[derive(Clone, Debug)]
pub(crate) struct Hankel {
    shape: Shape,
    vector: Arc<Vec<f64>>,
}

impl Hankel {
    /// `vector` must be finite and have length m(n-1)+1 for some n.
    pub fn new(order: usize, vector: Vec<f64>) -> Result<Self> {
        let dimension = vector.len().saturating_sub(1) / order.max(1) + 1;
        let shape = Shape::new(order, dimension)?;
        if vector.len() != shape.hankel_len() {
            return Err(Error::input(format!(
                "a generating vector of order {order} has {order}(n-1)+1 values, such as {}; \
                 this one has {}",
                shape.hankel_len(),
                vector.len()
            ))
            .about("vector"));
        }
        if let Some(index) = vector.iter().position(|value| !value.is_finite()) {
            return Err(Error::input(format!(
                "value {} of the generating vector is {}; all must be finite",
                index + 1,
                vector[index]
            ))
            .about("vector")
            .because(Reason::NotFinite { index }));
        }
        Ok(Self { shape, vector: Arc::new(vector) })
    }

    /// The Hankel matrix with the same generating vector, if its length is odd.
    pub fn as_matrix(&self) -> Option<Self> {
        let shape = Shape { order: 2, dimension: self.vector.len() / 2 + 1 };
        (self.vector.len() % 2 == 1).then(|| Self { shape, vector: self.vector.clone() })
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub fn vector(&self) -> &[f64] {
        &self.vector
    }
}
