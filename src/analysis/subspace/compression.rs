//! The core C = H(U, …, U), and what of G = H(·, U, …, U) lies outside the basis U.

use super::range::{Range, SPARE_SAMPLES, Sampler, combine, defect, orthonormal};
use crate::Result;
use crate::analysis::cost;
use crate::analysis::monomial::{Monomial, from_fibres};
use crate::analysis::sums::{SUM_ERROR, dot};
use crate::lanczos::orthonormalise;
use crate::memory::reserve;
use crate::progress::Progress;
use crate::rounding::inflated;
use crate::tensor::products::footprint;
use crate::tensor::{Shape, Tensor};
use crate::vector::Vector;

const MAX_RANK: usize = 16;
const MAX_ENTRIES: f64 = 1e6;

pub(in crate::analysis) struct Core {
    pub basis: Vec<Vector>,
    pub tensor: Tensor,
    /// Bounds the Frobenius norm of the error in `tensor`, and so in any of its eigenvalues.
    pub error: f64,
    /// e, which bounds ‖G - UC‖.
    pub residual: f64,
}

/// The highest rank below n whose core is small enough to write out, and has an `accepted` shape.
pub(in crate::analysis) fn highest_rank(
    shape: Shape,
    accepted: impl Fn(Shape) -> bool,
) -> Option<usize> {
    let fits = |&dimension: &usize| {
        (dimension as f64).powi(shape.order as i32) <= MAX_ENTRIES
            && accepted(Shape { dimension, ..shape })
    };
    (1..=MAX_RANK.min(shape.dimension - 1)).rev().find(fits)
}

/// What it costs to find a basis of this rank, and the core in it.
pub(in crate::analysis) fn core_cost(shape: Shape, rank: usize) -> f64 {
    let transforms =
        2.0 * cost::monomials(shape.order - 1, rank) + (4 * rank + 2 * SPARE_SAMPLES) as f64;
    transforms * cost::product(shape, true) / 2.0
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
        let Shape { order, dimension } = sampler.shape;
        let rank = basis.len();
        let spectrum = footprint(sampler.shape, false).0;
        reserve(sampler.shape, rank as f64 * spectrum + 8.0 * ((rank + 1) * dimension) as f64)?;
        let transformed: Vec<_> = basis.iter().map(|u| sampler.products.transform(u)).collect();
        let mut better: Vec<_> = (0..rank).map(|_| Vector::zeros(dimension)).collect();
        let mut column = Vector::zeros(dimension);
        let mut fibres = Vec::new();
        let mut outside = 0.0;
        let monomials = Monomial::all(order - 1, rank);
        for (done, monomial) in monomials.iter().enumerate() {
            progress.report(done, monomials.len())?;
            let factors: Vec<_> = monomial.indices().iter().map(|&j| &transformed[j]).collect();
            sampler.products.contract(&factors, &mut column);
            let overlaps: Vec<_> = basis.iter().map(|u| dot(u, &column)).collect();
            for (next, overlap) in better.iter_mut().zip(&overlaps) {
                next.mix(1.0, monomial.multiplicity() * overlap, &column);
            }
            basis.iter().zip(&overlaps).for_each(|(u, overlap)| column.mix(1.0, -overlap, u));
            outside += monomial.multiplicity() * column.dot(&column);
            fibres.push(overlaps);
        }

        let shape = Shape { order, dimension: rank };
        let tensor = from_fibres(shape, &fibres)?;
        // Let F be `norm`. Each entry of the core is the inner product of a unit vector with one
        // column of G. The column's n entries err by √n times their bound in the 2-norm, and the inner
        // product adds SUM_ERROR·F. Over the core's r^m entries that comes to r^(m/2) times as much.
        // U is Q P, with Q orthonormal and P within δ = `defect` of the identity. P acts on each of
        // the m indices, so the core in U is within mδF of the core in Q, which the bounds are about.
        let in_column = (dimension as f64).sqrt()
            * sampler.products.entry_error_bound(&transformed)
            + SUM_ERROR * norm;
        let error = inflated(
            (rank as f64).powf(order as f64 / 2.0) * in_column
                + order as f64 * defect(&basis) * norm,
        );
        // No combination of the basis is nearer to a column than its projection, so errors in the
        // overlaps cost nothing. One `error` covers the errors in G itself. The other covers the
        // subtractions, which lose at most 2r·u·F, and that is below SUM_ERROR·F for r ≤ 16.
        let residual = inflated(outside.sqrt()) + 2.0 * error;
        Ok((Self { basis, tensor, error, residual }, better))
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
        let axis = shares.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, i)| i);
        x[axis] = 1.0;
        orthonormalise(&self.basis[..], &mut x);
        x
    }
}
