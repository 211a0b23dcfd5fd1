//! Order 2, where the eigenproblem is that of a symmetric matrix and needs no paths.

use nalgebra::DMatrix;
use num_complex::Complex64 as Complex;

use super::form::{Form, Scratch};
use super::pencil::Pencil;
use super::real::Estimate;
use super::roots::Root;
use crate::progress::Progress;
use crate::{Error, Result};

/// The QR algorithm needs two or three sweeps for each eigenvalue.
const SWEEPS_PER_EIGENVALUE: usize = 100;

/// One root for each eigenvalue; a repeated one has a continuum of eigenvectors.
pub(super) fn matrix_roots(pencil: &Pencil, progress: Progress) -> Result<Vec<Root>> {
    let n = pencil.shape.dimension;
    let indefinite = || Error::input("B is not positive definite, and it must be");
    // With B = L Lᵀ and y = Lᵀx, the problem is L⁻¹ A L⁻ᵀ y = λ y.
    let factor = written_out(&pencil.b, n)
        .cholesky()
        .ok_or_else(indefinite)?
        .unpack();
    let divide = |matrix: DMatrix<f64>| {
        factor
            .solve_lower_triangular(&matrix)
            .ok_or_else(indefinite)
    };
    let reduced = divide(divide(written_out(&pencil.a, n))?.transpose())?;
    progress.report(0, n)?;
    let vectors = reduced
        .try_symmetric_eigen(f64::EPSILON, SWEEPS_PER_EIGENVALUE * n)
        .and_then(|eigen| factor.tr_solve_lower_triangular(&eigen.eigenvectors))
        .filter(|vectors| vectors.iter().all(|entry| entry.is_finite()))
        .ok_or_else(|| Error::failed("the eigenvalues of the matrix did not converge"))?;

    let mut roots = Vec::with_capacity(n);
    for vector in vectors.as_slice().chunks_exact(n) {
        roots.push(Estimate::at(pencil, vector.to_vec()).into_root(pencil, false));
        progress.report(roots.len(), n)?;
    }
    roots.sort_by(|a, b| a.eigenvalue.total_cmp(&b.eigenvalue));
    let overlap = |a: &Root, b: &Root| b.eigenvalue - a.eigenvalue <= a.uncertainty + b.uncertainty;
    Ok(roots.chunk_by(overlap).map(merge).collect())
}

/// The member of a cluster nearest to zero, with an uncertainty that covers the others.
fn merge(cluster: &[Root]) -> Root {
    let nearer = |a: &&Root, b: &&Root| a.eigenvalue.abs().total_cmp(&b.eigenvalue.abs());
    let mut root = cluster.iter().min_by(nearer).unwrap_or(&cluster[0]).clone();
    let reach = |other: &Root| (other.eigenvalue - root.eigenvalue).abs() + other.uncertainty;
    root.uncertainty = cluster.iter().map(reach).fold(0.0, f64::max);
    root.degenerate = cluster.len() > 1;
    root
}

/// A linear map is its own Jacobian.
fn written_out(form: &Form, n: usize) -> DMatrix<f64> {
    let (x, mut value) = (vec![Complex::ONE; n], vec![Complex::ZERO; n]);
    let mut rows = vec![Complex::ZERO; n * (n + 1)];
    let jacobian = Some((Complex::ONE, &mut rows[..]));
    form.apply(2, &x, &mut value, jacobian, &mut Scratch::default());
    DMatrix::from_fn(n, n, |i, j| rows[i * (n + 1) + j].re)
}
