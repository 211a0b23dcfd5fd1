//! The matrix A with H x^m = yᵀA y at an even order, and what it says of the Z-eigenvalues.

use super::cholesky::{Cholesky, Floor};
use super::twofold::{UNIT, inflated};
use super::value::Scaled;
use crate::Result;
use crate::analysis::monomial::Monomial;
use crate::analysis::progress::Progress;

/// One factorisation of this size takes about half a second.
pub(super) const MAX_ROWS: usize = 2048;

/// The entry of A in row i and column j is `values[rows[i] + columns[j]]`.
pub(super) struct Associated<'a> {
    tensor: &'a Scaled,
    rows: Vec<usize>,
    columns: Vec<usize>,
    /// For unit x, 1 ≤ ‖y‖² ≤ `stretch`.
    stretch: f64,
}

impl<'a> Associated<'a> {
    /// `None` if the matrix has more than [`MAX_ROWS`] rows.
    pub fn new(tensor: &'a Scaled) -> Option<Self> {
        let (half, n) = (tensor.shape.order / 2, tensor.shape.dimension);
        let (rows, columns, stretch): (Vec<_>, _, _) = if tensor.is_hankel {
            // y is the (m/2)-fold convolution of x, and A_ij = v_(i+j).
            let size = Some(tensor.values.len() / 2 + 1).filter(|&size| size <= MAX_ROWS)?;
            let rows = Vec::from_iter(0..size);
            (rows.clone(), rows, (n as f64).powi(half as i32 - 1))
        } else {
            // The square unfolding without its repeated rows: y holds each monomial of degree
            // m/2 times its multiplicity c, and Σ y²/c = ‖x‖^m.
            let monomials = Some(Monomial::all(half, n)).filter(|all| all.len() <= MAX_ROWS)?;
            let columns: Vec<_> = monomials
                .iter()
                .map(|monomial| monomial.offset(n))
                .collect();
            let rows = columns
                .iter()
                .map(|offset| offset * n.pow(half as u32))
                .collect();
            let stretch = monomials
                .iter()
                .map(Monomial::multiplicity)
                .fold(1.0, f64::max);
            (rows, columns, stretch)
        };
        Some(Self {
            tensor,
            rows,
            columns,
            stretch,
        })
    }

    /// A rigorous lower bound on the Z-eigenvalues, from the best shift that is found to factor.
    pub fn lower_bound(&self, progress: Progress) -> Result<Option<Floor>> {
        let size = self.rows.len();
        let entry = |i: usize, j: usize| self.tensor.values[self.rows[i] + self.columns[j]];
        let mut cholesky = Cholesky::new(size, entry);
        // Rounding the entries moves an eigenvalue by no more than the norm of the change.
        let rounding = inflated(UNIT * cholesky.norm() + size as f64 * self.tensor.grain);
        let floor = cholesky.least_eigenvalue(rounding, progress)?;
        // The stretch took up to m roundings.
        let stretched = |bound: f64| bound.min(bound * self.stretch * (1.0 + 128.0 * UNIT));
        Ok(floor.map(|floor| Floor {
            bound: stretched(floor.bound),
            ..floor
        }))
    }
}
