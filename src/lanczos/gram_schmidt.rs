//! Classical Gram-Schmidt with reorthogonalisation, for real and complex vectors.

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
use crate::vector::BLOCK;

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

/// Subtracts from `x` its projection on the orthonormal `basis`, and returns the coefficients.
/// The blocks that threads share depend on the length alone.
pub(crate) fn project_out<T: Scalar>(basis: MatRef<T>, x: &mut [T]) -> Col<T> {
    let rows = |block: usize, x: &[T]| basis.subrows(block * BLOCK, x.len());
    let partial_sum = |(block, x)| rows(block, x).adjoint() * ColRef::from_slice(x);
    let sums: Vec<Col<T>> = x.par_chunks(BLOCK).enumerate().map(partial_sum).collect();
    let sum = sums.into_iter().reduce(|a, b| a + b).expect("x has entries");
    x.par_chunks_mut(BLOCK).enumerate().for_each(|(block, x)| {
        let (basis, x) = (rows(block, x), ColMut::from_slice_mut(x));
        matmul(x, Accum::Add, basis, &sum, T::from(-1.0), Par::Seq);
    });
    sum
}

/// Makes `x` a unit vector orthogonal to `basis`, or zero if it lies in the span. Returns its
/// coefficients on the basis, and the norm of the rest.
pub(crate) fn orthonormalise<T: Scalar>(basis: MatRef<T>, x: &mut [T]) -> (Col<T>, f64) {
    let (mut coefficients, mut before) = (Col::zeros(basis.ncols()), norm(x));
    for _ in 0..3 {
        coefficients += project_out(basis, x);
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
