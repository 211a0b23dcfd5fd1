//! A symmetric tensor held entry by entry.

use std::sync::Arc;

use super::{Hankel, Shape, SymmetricTensor};
use crate::vector::largest_magnitude;
use crate::{Error, Reason, Result};

/// Entries that differ by less than this share of the largest one are the same entry, rounded.
const SAME_ENTRY: f64 = 1e-14;

/// All n^m entries of a symmetric tensor, the first index running fastest.
#[derive(Clone, Debug)]
pub(crate) struct Dense {
    shape: Shape,
    entries: Arc<Vec<f64>>,
}

impl Dense {
    /// Refuses entries that are not finite or not symmetric, naming their 1-based indices.
    pub fn new(shape: Shape, mut entries: Vec<f64>) -> Result<Self> {
        let expected = shape.dense_len()?;
        if entries.len() != expected {
            return Err(Error::input(format!(
                "a tensor with m = {} and n = {} has {expected} entries; this one has {}",
                shape.order,
                shape.dimension,
                entries.len()
            )));
        }
        if let Some(offset) = entries.iter().position(|entry| !entry.is_finite()) {
            let (place, entry) = (place(shape, offset), entries[offset]);
            return Err(
                Error::input(format!("entry {place} is {entry}; all must be finite"))
                    .because(Reason::NotFinite { index: offset }),
            );
        }
        let slack = slack(&entries);
        for (offset, first) in shape.first_permutations(expected) {
            if (entries[offset] - entries[first]).abs() > slack {
                return Err(Error::input(format!(
                    "the tensor is not symmetric: entry {} is {:?} but entry {} is {:?}",
                    place(shape, first),
                    entries[first],
                    place(shape, offset),
                    entries[offset]
                )));
            }
            entries[offset] = entries[first];
        }
        Ok(Self {
            shape,
            entries: Arc::new(entries),
        })
    }

    /// Writes out every entry of a Hankel tensor.
    pub fn from_hankel(hankel: &Hankel) -> Result<Self> {
        let shape = hankel.shape();
        let entry = |offset| hankel.vector()[shape.indices(offset).sum::<usize>()];
        Ok(Self {
            shape,
            entries: Arc::new((0..shape.dense_len()?).map(entry).collect()),
        })
    }

    /// The same tensor as a generating vector, if each entry depends on its index sum alone.
    pub fn to_hankel(&self) -> Option<Hankel> {
        let slack = slack(&self.entries);
        let mut vector = vec![None; self.shape.hankel_len()];
        for (offset, &entry) in self.entries.iter().enumerate() {
            let sum: usize = self.shape.indices(offset).sum();
            if (*vector[sum].get_or_insert(entry) - entry).abs() > slack {
                return None;
            }
        }
        Hankel::new(self.shape.order, vector.into_iter().flatten().collect()).ok()
    }

    pub fn shape(&self) -> Shape {
        self.shape
    }

    pub fn entries(&self) -> &[f64] {
        &self.entries
    }
}

impl SymmetricTensor for Dense {
    fn order(&self) -> usize {
        self.shape.order
    }

    fn dimension(&self) -> usize {
        self.shape.dimension
    }

    fn contract(&self, vectors: &[&[f64]], out: &mut [f64]) {
        let mut rest = std::borrow::Cow::Borrowed(self.entries());
        for vector in vectors {
            let dot = |fibre: &[f64]| fibre.iter().zip(*vector).map(|(a, b)| a * b).sum();
            rest = rest.chunks_exact(self.shape.dimension).map(dot).collect();
        }
        out.copy_from_slice(&rest);
    }
}

fn slack(entries: &[f64]) -> f64 {
    SAME_ENTRY * largest_magnitude(entries)
}

fn place(shape: Shape, offset: usize) -> String {
    let indices: Vec<_> = shape
        .indices(offset)
        .map(|index| (index + 1).to_string())
        .collect();
    format!("({})", indices.join(","))
}
