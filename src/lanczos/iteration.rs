//! The Lanczos method, with full reorthogonalisation and thick restarts (Wu and Simon, 2000).
//!
//! It solves H·conj(x) = θx for a symmetric H. For a real H that is the eigenproblem. For a complex
//! H it is Takagi's factorisation: θ is a singular value, and x a left singular vector.

use faer::{Mat, MatMut, MatRef, Side};
use num_complex::Complex64;

use super::gram_schmidt::{Scalar, orthonormalise, project_out};
use crate::memory::require;
use crate::progress::Progress;
use crate::vector::{BLOCK, Buffer, Stream, fill_gaussian};
use crate::{Change, Error, Result};

/// Sets its second argument to H·conj(x).
pub(crate) type Product<'a, T> = &'a mut dyn FnMut(&[T], &mut [T]);

/// The approximate eigenpairs in the basis, by descending magnitude.
pub(crate) struct Ritz<T> {
    pub values: Vec<f64>,
    residuals: Vec<f64>,
    /// Coordinates in the basis.
    pub vectors: Mat<T>,
}

impl<T> Ritz<T> {
    /// Whether pair `j` has this relative residual, or one that is only rounding.
    pub fn has_converged(&self, j: usize, tolerance: f64) -> bool {
        let rounding = 8.0 * f64::EPSILON * self.values[0].abs();
        self.residuals[j] <= rounding.max(tolerance * self.values[j].abs())
    }

    /// How many of the leading pairs have converged.
    pub fn converged(&self, tolerance: f64) -> usize {
        (0..self.values.len()).take_while(|&j| self.has_converged(j, tolerance)).count()
    }
}

pub(crate) struct Lanczos<'a, T> {
    product: Product<'a, T>,
    dimension: usize,
    /// The number of Ritz vectors that a restart keeps.
    keep: usize,
    /// Q by columns: `len` vectors that have been multiplied, and the next one.
    basis: Buffer<T>,
    len: usize,
    /// The lower triangle of QᴴH·conj(Q), with room for a full basis.
    projected: Mat<Complex64>,
    pub iterations: usize,
}

impl<'a, T: Scalar> Lanczos<'a, T> {
    /// Prepares to find `wanted` pairs. A lack of memory blames `parameter`.
    pub fn new(
        product: Product<'a, T>,
        dimension: usize,
        wanted: usize,
        parameter: &'static str,
    ) -> Result<Self> {
        let keep = wanted + 4;
        let capacity = (keep + (keep / 2).max(16)).min(dimension);
        // The transforms take about ten more vectors.
        let needed = (capacity + 11) as f64 * (dimension * size_of::<T>()) as f64;
        require(needed, || format!("{wanted} vectors of length {dimension}"))
            .map_err(|error| error.about(parameter).advise(parameter, Change::Lower))?;
        let mut lanczos = Self {
            product,
            dimension,
            keep,
            basis: Buffer::zeros((capacity + 1) * dimension),
            len: 0,
            projected: Mat::zeros(capacity, capacity),
            iterations: 0,
        };
        lanczos.draw_next();
        Ok(lanczos)
    }

    pub fn basis(&self) -> MatRef<'_, T> {
        columns(&self.basis[..self.len * self.dimension], self.dimension)
    }

    /// Whether the basis spans the whole space, so that every Ritz pair is exact.
    pub fn is_complete(&self) -> bool {
        self.len == self.dimension
    }

    /// Iterates until `is_done` accepts the Ritz pairs and the number of iterations so far.
    pub fn run(
        &mut self,
        progress: Progress,
        mut is_done: impl FnMut(&Ritz<T>, usize) -> Result<bool>,
    ) -> Result<Ritz<T>> {
        let mut unchecked = 0;
        loop {
            progress.check()?;
            let beta = self.iterate();
            unchecked += 1;
            let is_full = self.len == self.projected.nrows();
            // The small eigenproblem should not cost more than the iterations between two looks.
            if is_full || unchecked * self.dimension >= 64 * self.len * self.len {
                unchecked = 0;
                let ritz = self.ritz(beta)?;
                if self.is_complete() || is_done(&ritz, self.iterations)? {
                    return Ok(ritz);
                } else if is_full {
                    self.restart(&ritz, self.keep);
                }
            }
        }
    }

    /// Keeps `count` converged vectors, and goes on from a new random one. The Krylov space of one
    /// vector holds only one eigenvector of a repeated eigenvalue.
    pub fn deflate(&mut self, ritz: &Ritz<T>, count: usize) {
        self.restart(ritz, count);
        self.draw_next();
    }

    /// Multiplies the next vector, and returns the norm β of what the basis lacks of the product.
    fn iterate(&mut self) -> f64 {
        let (n, j) = (self.dimension, self.len);
        let (basis, rest) = self.basis.split_at_mut((j + 1) * n);
        let next = &mut rest[..n];
        (self.product)(&basis[j * n..], next);
        // The three-term recurrence removes nearly everything, so one full pass usually suffices.
        let recent = j.saturating_sub(1);
        let local = project_out(&[columns(&basis[recent * n..], n)], next);
        let (mut coefficients, beta) = orthonormalise(columns(basis, n), next);
        for i in 0..=j {
            if i >= recent {
                coefficients[i] += local[i - recent];
            }
            self.projected[(j, i)] = coefficients[i].into();
        }
        self.len += 1;
        self.iterations += 1;
        if beta == 0.0 {
            self.draw_next();
        }
        if self.is_complete() { 0.0 } else { beta }
    }

    fn draw_next(&mut self) {
        let (basis, rest) = self.basis.split_at_mut(self.len * self.dimension);
        let next = &mut rest[..self.dimension];
        let seed = self.iterations as u64;
        fill_gaussian(bytemuck::cast_slice_mut(next), seed, Stream::Probe);
        orthonormalise(columns(basis, self.dimension), next);
    }

    /// For a complex T = A + iB, the real matrix [A B; B -A] has the eigenvalues ±θ.
    fn ritz(&self, beta: f64) -> Result<Ritz<T>> {
        let k = self.len;
        let size = if T::IS_REAL { k } else { 2 * k };
        let real = Mat::from_fn(size, size, |i, j| {
            let entry = self.projected[((i % k).max(j % k), (i % k).min(j % k))];
            [entry.re, entry.im, -entry.re][i / k + j / k]
        });
        let eigen = real
            .self_adjoint_eigen(Side::Lower)
            .map_err(|_| Error::failed("the Ritz values did not converge"))?;
        let (values, vectors) = (eigen.S(), eigen.U());
        let mut order: Vec<usize> = (size - k..size).collect();
        order.sort_by(|&a, &b| values[b].abs().total_cmp(&values[a].abs()));
        let entry = |i: usize, j: usize| {
            let imag = if T::IS_REAL { 0.0 } else { vectors[(k + i, j)] };
            Complex64::new(vectors[(i, j)], imag)
        };
        let residual = |&j: &usize| beta * entry(k - 1, j).norm();
        Ok(Ritz {
            values: order.iter().map(|&j| values[j]).collect(),
            residuals: order.iter().map(residual).collect(),
            vectors: Mat::from_fn(k, k, |i, j| T::from_complex(entry(i, order[j]))),
        })
    }

    /// Replaces the basis by the first `count` Ritz vectors, followed by the same next vector.
    fn restart(&mut self, ritz: &Ritz<T>, count: usize) {
        let (n, len) = (self.dimension, self.len);
        let mut basis = MatMut::from_column_major_slice_mut(&mut self.basis[..len * n], n, len);
        for first in (0..n).step_by(BLOCK) {
            let mut rows = basis.as_mut().subrows_mut(first, BLOCK.min(n - first));
            let rotated = rows.as_ref() * ritz.vectors.subcols(0, count);
            rows.as_mut().subcols_mut(0, count).copy_from(rotated);
        }
        self.basis.copy_within(len * n..(len + 1) * n, count * n);
        self.projected.fill(Complex64::ZERO);
        for j in 0..count {
            self.projected[(j, j)] = ritz.values[j].into();
        }
        self.len = count;
    }
}

fn columns<T>(entries: &[T], rows: usize) -> MatRef<'_, T> {
    MatRef::from_column_major_slice(entries, rows, entries.len() / rows)
}
