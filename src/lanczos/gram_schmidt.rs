//! Classical Gram-Schmidt with reorthogonalisation, for real and complex vectors.

use std::iter::zip;
use std::ops::{AddAssign, Mul};

use bytemuck::Pod;
use faer::linalg::matmul::matmul;
use faer::traits::ComplexField;
use faer::{Accum, Col, ColMut, ColRef, Mat, MatRef, Par};
use num_complex::Complex64;
use rayon::prelude::*;

use crate::Result;
use crate::progress::Progress;
use crate::rounding::SMALLEST_NORM;
use crate::vector::{BLOCK, Vector};

/// `f64` or `Complex64`.
pub(crate) trait Scalar:
    ComplexField<Real = f64> + Pod + From<f64> + Into<Complex64> + AddAssign + Mul<f64, Output = Self>
{
    /// A real scalar keeps the real part.
    fn from_complex(z: Complex64) -> Self {
        bytemuck::cast_slice(&[z])[0]
    }
}

impl Scalar for f64 {}
impl Scalar for Complex64 {}

/// Everything here is scaled to be near 1, so the squares need no guard against overflow.
pub(crate) fn norm<T: Scalar>(x: &[T]) -> f64 {
    let x = ColRef::<f64>::from_slice(bytemuck::cast_slice(x));
    (x.transpose() * x).sqrt()
}

/// Orthonormal vectors, held as one matrix or apart.
pub(crate) trait Basis<T> {
    /// Matrices whose columns are the vectors, in order.
    fn panels(&self) -> Vec<MatRef<'_, T>>;
}

impl<T> Basis<T> for MatRef<'_, T> {
    fn panels(&self) -> Vec<MatRef<'_, T>> {
        vec![*self]
    }
}

impl Basis<f64> for &[Vector] {
    fn panels(&self) -> Vec<MatRef<'_, f64>> {
        self.iter().map(|vector| ColRef::from_slice(vector).as_mat()).collect()
    }
}

/// Subtracts from `x` its projection on the `panels` of a basis, and returns the coefficients.
/// The blocks that threads share depend on the length alone.
pub(crate) fn project_out<T: Scalar>(panels: &[MatRef<T>], x: &mut [T]) -> Col<T> {
    let partial_sum = |(block, x): (usize, &[T])| {
        let on = |panel: &MatRef<T>| {
            panel.subrows(block * BLOCK, x.len()).adjoint() * ColRef::from_slice(x)
        };
        panels.iter().map(on).collect()
    };
    let sums: Vec<Vec<Col<T>>> = x.par_chunks(BLOCK).enumerate().map(partial_sum).collect();
    let add = |a: Vec<Col<T>>, b| zip(a, b).map(|(a, b): (_, Col<T>)| a + b).collect();
    let sums = sums.into_iter().reduce(add).expect("x has entries");
    x.par_chunks_mut(BLOCK).enumerate().for_each(|(block, x)| {
        for (panel, sum) in zip(panels, &sums) {
            let rows = panel.subrows(block * BLOCK, x.len());
            matmul(ColMut::from_slice_mut(x), Accum::Add, rows, sum, T::from(-1.0), Par::Seq);
        }
    });
    sums.iter().flat_map(|sum| sum.iter().copied()).collect()
}

/// Makes `x` a unit vector orthogonal to `basis`, or zero if it lies in the span. Returns its
/// coefficients on the basis, and the norm of the rest.
pub(crate) fn orthonormalise<T: Scalar>(basis: impl Basis<T>, x: &mut [T]) -> (Col<T>, f64) {
    let panels = basis.panels();
    let mut coefficients = Col::zeros(panels.iter().map(|panel| panel.ncols()).sum());
    let mut before = norm(x);
    for _ in 0..3 {
        coefficients += project_out(&panels, x);
        let after = norm(x);
        // A pass that cancels little leaves x orthogonal to working precision.
        if after > 0.7 * before && after > SMALLEST_NORM {
            x.iter_mut().for_each(|entry| *entry = *entry * after.recip());
            return (coefficients, after);
        }
        before = after;
    }
    x.fill(T::from(0.0));
    (coefficients, 0.0)
}

/// Overwrites `matrix` with the Q of its QR factorisation, and returns R. Unlike faer's QR, it
/// keeps columns that are nearly dependent, as those of close poles are.
pub(crate) fn qr(matrix: &mut Mat<f64>, progress: Progress) -> Result<Mat<f64>> {
    let mut r = Mat::zeros(matrix.ncols(), matrix.ncols());
    for j in 0..matrix.ncols() {
        progress.check()?;
        let (basis, rest) = matrix.split_at_col_mut(j);
        let column = rest.col_mut(0).try_as_col_major_mut().expect("a Mat is stored by columns");
        let (coefficients, norm) = orthonormalise(basis.as_ref(), column.as_slice_mut());
        r.get_mut(..j, j).copy_from(coefficients);
        r[(j, j)] = norm;
    }
    Ok(r)
}
