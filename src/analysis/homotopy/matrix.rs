//! Order 2, where the eigenproblem is that of a symmetric matrix and needs no paths.

use faer::{Mat, Side};
use num_complex::Complex64 as Complex;

use super::pencil::Pencil;
use super::real::Estimate;
use super::roots::Root;
use super::tensor_map::{Scratch, TensorMap};
use crate::progress::Progress;
use crate::{Error, Result};

/// One root for each eigenvalue; a repeated one has a continuum of eigenvectors.
pub(super) fn matrix_roots(pencil: &Pencil, progress: Progress) -> Result<Vec<Root>> {
    let n = pencil.shape.dimension;
    let indefinite = || Error::input("B is not positive definite, and it must be");
    // With B = L Lᵀ and y = Lᵀx, the problem is L⁻¹ A L⁻ᵀ y = λ y.
    let cholesky = written_out(&pencil.b, n).llt(Side::Lower).map_err(|_| indefinite())?;
    let factor = cholesky.L();
    let mut reduced = written_out(&pencil.a, n);
    factor.solve_lower_triangular_in_place(reduced.as_mut());
    factor.solve_lower_triangular_in_place(reduced.as_mut().transpose_mut());
    progress.report(0, n)?;
    let failed = || Error::failed("the eigenvalues of the matrix did not converge");
    let mut vectors = reduced.self_adjoint_eigen(Side::Lower).map_err(|_| failed())?.U().to_owned();
    factor.transpose().solve_upper_triangular_in_place(vectors.as_mut());
    if !vectors.is_all_finite() {
        return Err(failed());
    }

    let mut roots = Vec::with_capacity(n);
    for vector in (0..n).map(|k| vectors.col_as_slice(k)) {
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
    let radius = |other: &Root| (other.eigenvalue - root.eigenvalue).abs() + other.uncertainty;
    root.uncertainty = cluster.iter().map(radius).fold(0.0, f64::max);
    root.degenerate = cluster.len() > 1;
    root
}

/// A linear map is its own Jacobian.
fn written_out(form: &TensorMap, n: usize) -> Mat<f64> {
    let (x, mut value) = (vec![Complex::ONE; n], vec![Complex::ZERO; n]);
    let mut rows = vec![Complex::ZERO; n * (n + 1)];
    let jacobian = Some((Complex::ONE, &mut rows[..]));
    form.apply(2, &x, &mut value, jacobian, &mut Scratch::default());
    Mat::from_fn(n, n, |i, j| rows[i * (n + 1) + j].re)
}
