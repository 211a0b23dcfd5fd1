//! A randomised range finder for the unfolding of H with one index against the rest.

use faer::Mat;

use crate::Result;
use crate::analysis::sums::{Counts, dot};
use crate::lanczos::orthonormalise;
use crate::memory::reserve;
use crate::progress::Progress;
use crate::tensor::products::{Multilinear, footprint};
use crate::tensor::{Hankel, Shape};
use crate::vector::{Stream, Vector, fill_gaussian};

/// Samples beyond the highest rank sought, which show whether there is a gap after it.
pub(super) const SPARE_SAMPLES: usize = 3;
const TRIAL_SAMPLES: usize = 5;
/// A singular value below this share of the largest is rounding.
const EXACT: f64 = 1e-12;
/// With this many samples, the estimate of what a basis misses is too low once in 10⁶ times.
const LOSS_SAMPLES: usize = 6;

/// Draws Gaussian combinations of the tensor's fibres, the same ones on every run.
pub(in crate::analysis) struct Sampler {
    pub(super) shape: Shape,
    pub(super) products: Multilinear,
    /// How often each window of v is a fibre.
    counts: Counts,
    drawn: u64,
}

/// The leading left singular vectors of the unfolding.
pub(in crate::analysis) struct Range {
    pub basis: Vec<Vector>,
    /// The last singular value kept, over the first left out.
    pub gap: f64,
    /// Only rounding was left out.
    pub exact: bool,
}

impl Sampler {
    /// Fails if the transforms and the first few samples do not fit in memory.
    pub fn new(hankel: &Hankel, scale: f64) -> Result<Self> {
        let shape = hankel.shape();
        reserve(
            shape,
            5.0 * footprint(shape, false).0 + 8.0 * (TRIAL_SAMPLES * shape.dimension) as f64,
        )?;
        let counts = Counts::new(shape.order - 1, shape.dimension);
        Ok(Self { shape, products: Multilinear::new(hankel, scale), counts, drawn: 0 })
    }

    fn sample(&mut self) -> Vector {
        let mut weights = Vector::zeros(self.counts.len());
        self.drawn += 1;
        fill_gaussian(&mut weights, self.drawn, Stream::Probe);
        let count = self.counts.reader();
        weights.iter_mut().enumerate().for_each(|(k, weight)| *weight *= count(k).sqrt());
        let transformed = self.products.transform(&weights);
        let mut sample = Vector::zeros(self.shape.dimension);
        self.products.contract(&[&transformed], &mut sample);
        sample
    }

    /// The exact range if its dimension is at most `most`, and otherwise the one before the widest
    /// gap. `most` is below n. It gives up if, after a few samples, more than the share `give_up` of
    /// a new one lies outside them.
    pub fn range(
        &mut self,
        most: usize,
        give_up: f64,
        progress: Progress,
    ) -> Result<Option<Range>> {
        let limit = most + SPARE_SAMPLES;
        // The samples are `directions` times `coordinates`.
        let mut directions = Vec::new();
        let mut coordinates = Mat::<f64>::zeros(limit, limit);
        let mut in_span = 0;
        for column in 0..limit {
            progress.report(column, limit)?;
            if column == TRIAL_SAMPLES + 1 {
                reserve(self.shape, 8.0 * (2 * most * self.shape.dimension) as f64)?;
            }
            let mut sample = self.sample();
            let (overlaps, rest) = orthonormalise(&directions[..], &mut sample);
            coordinates.get_mut(..directions.len(), column).copy_from(overlaps);
            if column == TRIAL_SAMPLES
                && rest > give_up * rest.hypot(coordinates.col(column).norm_l2())
            {
                return Ok(None);
            }
            if rest > EXACT / 100.0 * coordinates.norm_max()
                && directions.len() < self.shape.dimension
            {
                coordinates[(directions.len(), column)] = rest;
                directions.push(sample);
            }
            in_span = if rest <= EXACT * coordinates.norm_max() { in_span + 1 } else { 0 };
            if in_span == 2 {
                break;
            }
        }

        let Ok(svd) = coordinates.svd() else {
            return Ok(None);
        };
        let left = svd.U().to_owned();
        let values = svd.S();
        let gap = |rank: usize| values[rank - 1] / values[rank].max(f64::EPSILON * values[0]);
        let exact = (1..=most).find(|&rank| values[rank] <= EXACT * values[0]);
        let widest = (1..=most).max_by(|&a, &b| gap(a).total_cmp(&gap(b)));
        Ok(exact.or(widest).filter(|_| values[0] > 0.0).map(|rank| Range {
            basis: orthonormal((0..rank).map(|k| combine(&directions, left.col_as_slice(k)))),
            gap: gap(rank),
            exact: exact.is_some(),
        }))
    }

    /// An estimate from above of |H x^m - C (Uᵀx)^m| over all unit x. It has no cancellation, and
    /// is no proof: see Halko, Martinsson and Tropp, "Finding structure with randomness", Lemma 4.1.
    pub(super) fn loss(&mut self, basis: &[Vector], progress: Progress) -> Result<f64> {
        let mut largest = 0.0_f64;
        for done in 0..LOSS_SAMPLES {
            progress.report(done, LOSS_SAMPLES)?;
            largest = largest.max(orthonormalise(basis, &mut self.sample()).1);
        }
        Ok(8.0 * self.shape.order as f64 * largest)
    }
}

pub(super) fn orthonormal(vectors: impl IntoIterator<Item = Vector>) -> Vec<Vector> {
    let mut basis = Vec::new();
    for mut vector in vectors {
        // The squares of its entries could overflow.
        vector.normalise();
        orthonormalise(&basis[..], &mut vector);
        basis.push(vector);
    }
    basis
}

/// The vector with these coordinates in a `basis` that is not empty.
pub(in crate::analysis) fn combine(basis: &[Vector], coordinates: &[f64]) -> Vector {
    let mut sum = Vector::zeros(basis[0].len());
    basis.iter().zip(coordinates).for_each(|(direction, &weight)| sum.mix(1.0, weight, direction));
    sum
}

/// Bounds ‖UᵀU - I‖.
pub(in crate::analysis) fn defect(basis: &[Vector]) -> f64 {
    let pairs = (0..basis.len()).flat_map(|i| (0..=i).map(move |j| (i, j)));
    let squares = pairs.map(|(i, j)| 2.0 * (dot(&basis[i], &basis[j]) - f64::from(i == j)).powi(2));
    squares.sum::<f64>().sqrt() + basis.len() as f64 * crate::analysis::sums::SUM_ERROR
}
