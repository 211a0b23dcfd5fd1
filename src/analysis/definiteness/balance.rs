//! A graded tensor with its coordinates rescaled, so that each has entries of size 1.
//!
//! The signs of H x^m do not change under a positive diagonal scaling, but a search on the sphere
//! and a bound near 0 both see only the largest entries.

use std::ops::Range;

use crate::Result;
use crate::tensor::{Dense, Shape, SymmetricTensor, Tensor, balancing_exponents};
use crate::vector::shifted;

/// A tensor whose scaling changes no entry by more than this many bits is left as it is.
const GRADED_BITS: f64 = 10.0;
/// The values of a generating vector, and the entries of a dense tensor, that are quick to search.
const MAX_WINDOW: usize = 400;
const MAX_ENTRIES: usize = 100_000;

/// The tensor of x̃ ↦ H (S x̃)^m, on a run of consecutive coordinates.
#[derive(Clone)]
pub(super) struct Balanced {
    shape: Shape,
    hankel: bool,
    values: Vec<f64>,
    coordinates: Range<usize>,
    /// The diagonal of S, in powers of two.
    scales: Vec<f64>,
}

impl Balanced {
    /// Whether `pieces` looks at the whole tensor, so that having none means that it is not graded.
    pub fn covers(tensor: &Tensor) -> bool {
        tensor.values().len() <= if tensor.hankel().is_some() { MAX_WINDOW } else { MAX_ENTRIES }
    }

    /// The whole of `scale` times a small tensor, or both ends of a long one, where graded.
    pub fn pieces(tensor: &Tensor, scale: f64) -> Vec<Self> {
        let Shape { order, dimension } = tensor.shape();
        let hankel = tensor.hankel().is_some();
        if !hankel && !Self::covers(tensor) {
            return Vec::new();
        }
        let width = if hankel { dimension.min(MAX_WINDOW / order + 1) } else { dimension };
        let mut firsts = vec![0, dimension - width];
        firsts.dedup();
        let piece = |first: usize| {
            let shape = Shape { order, dimension: width };
            let values = if hankel {
                &tensor.values()[order * first..][..shape.hankel_len()]
            } else {
                tensor.values()
            };
            let values = values.iter().map(|value| scale * value).collect();
            Self { shape, hankel, values, coordinates: first..first + width, scales: Vec::new() }
                .equilibrated()
        };
        firsts.into_iter().filter_map(piece).collect()
    }

    /// Scales each coordinate's largest entry to 1. `None` if that changes little.
    fn equilibrated(mut self) -> Option<Self> {
        let order = self.shape.order;
        let logarithms: Vec<_> = self.values.iter().map(|value| value.abs().log2()).collect();
        // The whole tensor's largest entry is about 1.
        let bits = balancing_exponents(self.shape, 1.0, |bits| {
            let larger = |most: f64, entry: f64, bits: f64| most.max(entry + bits);
            let contract =
                |stage: Vec<f64>, _| self.reduce(&stage, bits, f64::NEG_INFINITY, larger);
            let largest = (1..order).fold(logarithms.clone(), contract);
            largest.iter().zip(bits).map(|(largest, bits)| largest + bits).collect()
        });
        self.scales = bits.iter().map(|bits| shifted(1.0, bits.round() as i32)).collect();
        bits.iter().any(|bits| bits.abs() * order as f64 > GRADED_BITS).then_some(self)
    }

    /// Contracts one index with `weights`, where `add` takes a running total, an entry and a weight.
    fn reduce(
        &self,
        stage: &[f64],
        weights: &[f64],
        zero: f64,
        add: impl Fn(f64, f64, f64) -> f64,
    ) -> Vec<f64> {
        let len =
            if self.hankel { stage.len() + 1 - weights.len() } else { stage.len() / weights.len() };
        let mut next = vec![zero; len];
        for (t, &weight) in weights.iter().enumerate() {
            let entries = &stage[if self.hankel { t } else { t * len }..];
            next.iter_mut()
                .zip(entries)
                .for_each(|(total, &entry)| *total = add(*total, entry, weight));
        }
        next
    }

    /// S x̃, among all `dimension` coordinates.
    pub fn restore(&self, balanced: &[f64], dimension: usize) -> Vec<f64> {
        let mut x = vec![0.0; dimension];
        x[self.coordinates.clone()].copy_from_slice(&self.scaled(balanced));
        x
    }

    fn scaled(&self, vector: &[f64]) -> Vec<f64> {
        vector.iter().zip(&self.scales).map(|(x, scale)| x * scale).collect()
    }

    /// Turns a positive lower bound for this tensor into one for the tensor that it came from.
    pub fn restore_bound(&self, bound: f64) -> f64 {
        let largest = self.scales.iter().copied().fold(0.0, f64::max);
        (0..self.shape.order).fold(bound, |bound, _| bound / largest)
    }

    /// Every entry, if they are few.
    pub fn written_out(&self) -> Result<Option<Tensor>> {
        let Some(len) = self.shape.dense_len().ok().filter(|&len| len <= MAX_ENTRIES) else {
            return Ok(None);
        };
        let entry = |offset| {
            let value =
                self.values[if self.hankel { self.shape.indices(offset).sum() } else { offset }];
            self.shape.indices(offset).fold(value, |entry, index| entry * self.scales[index])
        };
        Ok(Some(Tensor::Dense(Dense::new(self.shape, (0..len).map(entry).collect())?)))
    }
}

impl SymmetricTensor for Balanced {
    fn order(&self) -> usize {
        self.shape.order
    }

    fn dimension(&self) -> usize {
        self.shape.dimension
    }

    fn contract(&self, vectors: &[&[f64]], out: &mut [f64]) {
        let contract = |stage: Vec<f64>, vector: &&[f64]| {
            self.reduce(&stage, &self.scaled(vector), 0.0, |sum, entry, weight| {
                sum + entry * weight
            })
        };
        out.copy_from_slice(&self.scaled(&vectors.iter().fold(self.values.clone(), contract)));
    }
}
