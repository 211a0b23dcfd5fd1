//! The eigenpairs of largest magnitude of a symmetric matrix of any size.

use faer::{Col, ColRef};

use super::iteration::{Lanczos, Ritz};
use super::products::real_product;
use crate::progress::Progress;
use crate::tensor::Tensor;
use crate::tensor::products::kernel;
use crate::{Change, Error, Result};

/// The relative residual at which a pair has converged.
const TOLERANCE: f64 = 1e-12;
const MAX_ITERATIONS: usize = 20_000;

/// An eigenvalue, its unit eigenvector, and the norm of their residual.
pub(crate) type MatrixEigenpair = (f64, Vec<f64>, f64);

/// The `count` eigenpairs of largest magnitude of `scale` times a tensor of order 2. A repeated
/// eigenvalue comes with each of its eigenvectors. The next eigenvalue, if any, is returned too.
pub(crate) fn dominant_eigenpairs(
    matrix: &Tensor,
    scale: f64,
    count: usize,
    progress: Progress,
) -> Result<(Vec<MatrixEigenpair>, Option<f64>)> {
    let (n, kernel) = (matrix.shape().dimension, kernel(matrix, scale));
    let mut product = real_product(&*kernel, n);
    let mut lanczos = Lanczos::new(&mut product, n, count, "count")?;
    // The pair after the last only has to show that it is no larger.
    let is_done = |ritz: &Ritz<f64>, iterations| {
        let converged = ritz.converged(TOLERANCE).min(count);
        progress.report(converged, count)?;
        if iterations > MAX_ITERATIONS {
            let message = format!(
                "{converged} of {count} eigenvalues converged in {MAX_ITERATIONS} iterations, \
                 because they lie too close together"
            );
            return Err(match converged {
                0 => Error::failed(message),
                _ => Error::failed(message).advise("count", Change::to(converged)),
            });
        }
        Ok(converged == count && ritz.converged(1e-4) > count)
    };
    let mut ritz = lanczos.run(progress, is_done)?;
    let total = |ritz: &Ritz<f64>| ritz.values[..count].iter().map(|x| x.abs()).sum::<f64>();
    let mut before = -1.0;
    // Start afresh beside the converged pairs until that reveals no further copy of a large value.
    while !lanczos.is_complete() && total(&ritz) > before * (1.0 + TOLERANCE) {
        before = total(&ritz);
        lanczos.deflate(&ritz, count);
        ritz = lanczos.run(progress, is_done)?;
    }
    let vector = |j| lanczos.basis() * ritz.vectors.col(j);
    let vectors: Vec<Col<f64>> = (0..count).map(vector).collect();
    drop(lanczos);
    let pair = |(x, &value): (Col<f64>, &f64)| {
        progress.check()?;
        let (entries, mut image): (Vec<f64>, _) = (x.iter().copied().collect(), vec![0.0; n]);
        product(&entries, &mut image);
        let residual = (ColRef::from_slice(&image) - value * x).norm_l2();
        Ok((value, entries, residual))
    };
    let pairs = vectors.into_iter().zip(&ritz.values).map(pair);
    Ok((pairs.collect::<Result<_>>()?, ritz.values.get(count).copied()))
}
