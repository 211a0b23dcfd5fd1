//! The core C = H(U, …, U), and what of G = H(·, U, …, U) lies outside the basis U.

use std::collections::BTreeMap;

use super::range::{Range, SPARE_SAMPLES, Sampler, combine, defect, orthonormal, project_out};
use crate::Result;
use crate::analysis::cost;
use crate::analysis::monomial::Monomial;
use crate::analysis::sums::{SUM_ERROR, dot};
use crate::memory::fits;
use crate::progress::Progress;
use crate::rounding::inflated;
use crate::tensor::products::footprint;
use crate::tensor::{Dense, Metric, Shape, Tensor};
use crate::vector::Vector;

const MAX_RANK: usize = 16;
const MAX_ENTRIES: f64 = 1e6;

pub(in crate::analysis) struct Core {
    pub basis: Vec<Vector>,
    pub tensor: Tensor,
    /// Bounds the Frobenius norm of the error in `tensor`, and so in any of its eigenvalues.
    pub error: f64,
    /// Bounds ‖G - UC‖.
    pub leak: f64,
}

/// The highest rank below n at which a core and its spectrum take no more than `allowance`, and
/// fit in memory.
pub(in crate::analysis) fn affordable_rank(shape: Shape, allowance: f64) -> Option<usize> {
    let (order, spectrum) = (shape.order, footprint(shape, false).0);
    let affordable = |&rank: &usize| {
        let transforms =
            2.0 * cost::monomials(order - 1, rank) + (4 * rank + 2 * SPARE_SAMPLES) as f64;
        let work = transforms * cost::product(shape, true) / 2.0
            + cost::spectrum(
                Shape {
                    order,
                    dimension: rank,
                },
                false,
                &Metric::Z,
            );
        let bytes = (rank + 4) as f64 * spectrum
            + 8.0 * ((2 * rank + SPARE_SAMPLES) * shape.dimension) as f64;
        work.is_finite()
            && work <= allowance
            && (rank as f64).powi(order as i32) <= MAX_ENTRIES
            && fits(bytes)
    };
    (1..=MAX_RANK.min(shape.dimension - 1))
        .rev()
        .find(affordable)
}

impl Core {
    /// `norm` is at least the tensor's Frobenius norm.
    pub fn new(sampler: &mut Sampler, range: Range, norm: f64, progress: Progress) -> Result<Self> {
        let (core, better) = Self::in_basis(sampler, range.basis, norm, progress)?;
        if range.exact {
            return Ok(core);
        }
        drop(core);
        Ok(Self::in_basis(sampler, orthonormal(better), norm, progress)?.0)
    }

    /// Also returns G Cᵀ: one step of the orthogonal iteration towards the best basis.
    fn in_basis(
        sampler: &mut Sampler,
        basis: Vec<Vector>,
        norm: f64,
        progress: Progress,
    ) -> Result<(Self, Vec<Vector>)> {
        let (Shape { order, dimension }, rank) = (sampler.shape, basis.len());
        let transformed: Vec<_> = basis
            .iter()
            .map(|u| sampler.products.transform(u))
            .collect();
        let mut better: Vec<_> = (0..rank).map(|_| Vector::zeros(dimension)).collect();
        let (mut column, mut entries, mut outside) =
            (Vector::zeros(dimension), BTreeMap::new(), 0.0);
        let monomials = Monomial::all(order - 1, rank);
        for (done, monomial) in monomials.iter().enumerate() {
            progress.report(done, monomials.len())?;
            let factors: Vec<_> = monomial
                .indices()
                .iter()
                .map(|&j| &transformed[j])
                .collect();
            sampler.products.contract(&factors, &mut column);
            let overlaps: Vec<_> = basis.iter().map(|u| dot(u, &column)).collect();
            for (next, overlap) in better.iter_mut().zip(&overlaps) {
                next.mix(1.0, monomial.multiplicity() * overlap, &column);
            }
            basis
                .iter()
                .zip(&overlaps)
                .for_each(|(u, overlap)| column.mix(1.0, -overlap, u));
            outside += monomial.multiplicity() * column.dot(&column);
            entries.insert(monomial.indices(), overlaps);
        }

        let shape = Shape {
            order,
            dimension: rank,
        };
        let entry = |offset| {
            let mut indices: Vec<_> = shape.indices(offset).collect();
            indices.sort_unstable();
            entries[&indices[1..]][indices[0]]
        };
        let tensor = Tensor::Dense(Dense::new(
            shape,
            (0..shape.dense_len()?).map(entry).collect(),
        )?);
        let in_column = (dimension as f64).sqrt() * sampler.products.entry_error(&transformed)
            + SUM_ERROR * norm;
        let error = inflated(
            (rank as f64).powf(order as f64 / 2.0) * in_column
                + order as f64 * defect(&basis) * norm,
        );
        let leak = inflated(outside.sqrt()) + 2.0 * error;
        Ok((
            Self {
                basis,
                tensor,
                error,
                leak,
            },
            better,
        ))
    }

    pub fn rank(&self) -> usize {
        self.basis.len()
    }

    /// U a.
    pub fn lift(&self, coordinates: &[f64]) -> Vector {
        combine(&self.basis, coordinates)
    }

    /// A unit vector orthogonal to the basis, from the axis that the basis holds least of.
    pub fn null_vector(&self) -> Vector {
        let mut x = Vector::zeros(self.basis[0].len());
        let share = |i: usize| self.basis.iter().map(|u| u[i] * u[i]).sum::<f64>();
        let shares = (0..x.len()).map(|i| (share(i), i));
        let axis = shares
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map_or(0, |(_, i)| i);
        x[axis] = 1.0;
        project_out(&mut x, &self.basis);
        x.normalise();
        x
    }
}
