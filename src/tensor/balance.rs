//! Positive scalings of the coordinates, which even out a graded tensor and change no sign.

use std::sync::Arc;

use super::{Shape, SymmetricTensor};

/// Ruiz's iteration. It finds exponents e such that multiplying each entry by 2^(e[i₁] + … + e[iₘ])
/// brings the largest entry with each index close to 1.
///
/// No entry exceeds `largest`. For given exponents, `peaks` returns log₂ of each index's largest entry.
pub(crate) fn balancing_exponents(
    shape: Shape,
    largest: f64,
    peaks: impl Fn(&[f64]) -> Vec<f64>,
) -> Vec<f64> {
    let order = shape.order as f64;
    let mut exponents = vec![-largest.log2() / order; shape.dimension];
    // A pass removes at least the fraction 1/m of the imbalance, which is at most 2,100 bits.
    for _ in 0..10 * shape.order {
        let peaks = peaks(&exponents);
        // An index whose entries are all zero has no scale.
        let is_low = |peak: &f64| peak.is_finite() && *peak < -1.0;
        if !peaks.iter().any(is_low) {
            break;
        }
        for (exponent, peak) in exponents.iter_mut().zip(peaks).filter(|(_, peak)| is_low(peak)) {
            *exponent -= peak / order;
        }
    }
    exponents
}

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
