//! A symmetric tensor held entry by entry.

use std::sync::Arc;

use super::symmetry::{asymmetry, symmetrize};
use super::{Hankel, Shape, SymmetricTensor};
use crate::{Error, Reason, Result};

/// All n^m entries of a symmetric tensor, the first index running fastest.
#[derive(Clone, Debug)]
pub(crate) struct Dense {
    shape: Shape,
    entries: Arc<Vec<f64>>,
}

impl Dense {
    /// The symmetric part of `entries`, which must pass [`Self::check`].
    pub fn new(shape: Shape, mut entries: Vec<f64>) -> Result<Self> {
        Self::check(shape, &entries)?;
        symmetrize(shape, &mut entries);
        Ok(Self { shape, entries: Arc::new(entries) })
    }

    /// Refuses entries that are not finite, or not symmetric to within rounding.
    pub fn check(shape: Shape, entries: &[f64]) -> Result<()> {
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
            let position = position(shape, offset);
            let entry = entries[offset];
            return Err(Error::input(format!("entry {position} is {entry}; all must be finite"))
                .because(Reason::NotFinite { index: offset }));
        }
        let Some((offset, first)) = asymmetry(shape, entries) else {
            return Ok(());
        };
        Err(Error::input(format!(
            "the tensor is not symmetric: entry {} is {:?} but entry {} is {:?}",
            position(shape, first),
            entries[first],
            position(shape, offset),
            entries[offset]
        )))
    }

    /// Writes out every entry of a Hankel tensor.
    pub fn from_hankel(hankel: &Hankel) -> Result<Self> {
        let shape = hankel.shape();
        let entry = |offset| hankel.vector()[shape.indices(offset).sum::<usize>()];
        Ok(Self { shape, entries: Arc::new((0..shape.dense_len()?).map(entry).collect()) })
    }

    /// The same tensor as a generating vector, if entries with the same index sum are exactly equal.
    pub fn to_hankel(&self) -> Option<Hankel> {
        let mut vector = vec![None; self.shape.hankel_len()];
        for (offset, &entry) in self.entries.iter().enumerate() {
            let sum: usize = self.shape.indices(offset).sum();
            if *vector[sum].get_or_insert(entry) != entry {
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

/// The indices of an entry as a user writes them, from 1.
fn position(shape: Shape, offset: usize) -> String {
    let indices: Vec<_> = shape.indices(offset).map(|index| (index + 1).to_string()).collect();
    format!("({})", indices.join(","))
}
