//! Positive scalings of the coordinates, which even out a graded tensor and change no sign.

use std::sync::Arc;

use super::SymmetricTensor;

/// The tensor of y ↦ T (S y)^m, for a diagonal S.
pub(crate) struct Rescaled {
    pub tensor: Arc<dyn SymmetricTensor>,
    /// The diagonal of S, in powers of two.
    pub scales: Vec<f64>,
}

impl Rescaled {
    /// S y.
    pub fn scaled(&self, y: &[f64]) -> Vec<f64> {
        y.iter().zip(&self.scales).map(|(y, scale)| y * scale).collect()
    }
}

impl SymmetricTensor for Rescaled {
    fn order(&self) -> usize {
        self.tensor.order()
    }

    fn dimension(&self) -> usize {
        self.tensor.dimension()
    }

    fn contract(&self, vectors: &[&[f64]], out: &mut [f64]) {
        let scaled = Vec::from_iter(vectors.iter().map(|vector| self.scaled(vector)));
        self.tensor.contract(&Vec::from_iter(scaled.iter().map(Vec::as_slice)), out);
        out.iter_mut().zip(&self.scales).for_each(|(out, scale)| *out *= scale);
    }
}
