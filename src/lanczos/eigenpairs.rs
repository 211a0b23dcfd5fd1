//! The eigenpairs of largest magnitude of a symmetric matrix of any size.

use faer::{Col, ColRef};

use super::iteration::{Lanczos, Ritz};
use super::products::real_product;
use crate::progress::Progress;
use crate::tensor::Tensor;
use crate::tensor::products::kernel;
use crate::{Change, Error, ErrorKind, Reason, Result};

/// The relative residual at which a pair has converged.
const TOLERANCE: f64 = 1e-12;
/// Up to this size the basis grows to the whole space, which decomposes the matrix.
const MAX_DECOMPOSED: usize = 500;
/// A basis that is narrower than a cluster of eigenvalues cannot tell them apart. So after this many
/// iterations the search begins again, with this many more vectors.
const NARROW_ITERATIONS: usize = 2000;
const SPARE_VECTORS: usize = 60;
const MAX_ITERATIONS: usize = 20_000;
/// In k iterations, an eigenvector whose eigenvalue exceeds the others by the fraction ε gains about
/// exp(k√(2ε)) on them. At this value of k√ε that is 10¹², which leaves room for the restarts.
const REVEALING: f64 = 20.0;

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
    let n = matrix.shape().dimension;
    let kernel = kernel(matrix, scale);
    let mut product = real_product(&*kernel, n);
    let mut attempt = |wanted, limit| {
        leading_vectors(Lanczos::new(&mut product, n, wanted, "count")?, count, limit, progress)
    };
    let first = if n <= MAX_DECOMPOSED { n } else { count };
    let (values, vectors) = match attempt(first, NARROW_ITERATIONS) {
        Err(error) if error.kind() == ErrorKind::Failed => {
            attempt(count + SPARE_VECTORS, MAX_ITERATIONS).or_else(|error| match error.reason() {
                Some(Reason::Memory { .. }) => attempt(count, MAX_ITERATIONS),
                _ => Err(error),
            })
        }
        outcome => outcome,
    }?;
    let pair = |(x, &value): (Col<f64>, &f64)| {
        progress.check()?;
        let (entries, mut image): (Vec<f64>, _) = (x.iter().copied().collect(), vec![0.0; n]);
        product(&entries, &mut image);
        let residual = (ColRef::from_slice(&image) - value * x).norm_l2();
        Ok((value, entries, residual))
    };
    let pairs = vectors.into_iter().zip(&values).map(pair);
    Ok((pairs.collect::<Result<_>>()?, values.get(count).copied()))
}

/// The Ritz values, and the first `count` vectors. Each run may take `limit` iterations.
fn leading_vectors(
    mut lanczos: Lanczos<f64>,
    count: usize,
    limit: usize,
    progress: Progress,
) -> Result<(Vec<f64>, Vec<Col<f64>>)> {
    let run = |lanczos: &mut Lanczos<f64>, is_last: bool| {
        let began = lanczos.iterations;
        lanczos.run(progress, |ritz, iterations| {
            let converged = ritz.converged(TOLERANCE).min(count);
            progress.report(converged, count)?;
            if iterations - began > limit {
                return Err(too_close(ritz, converged, count));
            }
            Ok(converged == count
                && ritz.converged(1e-4) > count
                && (!is_last || hides_nothing(ritz, count, iterations - began)))
        })
    };
    let mut ritz = run(&mut lanczos, false)?;
    let total = |ritz: &Ritz<f64>| ritz.values[..count].iter().map(|x| x.abs()).sum::<f64>();
    let mut before = -1.0;
    // Start afresh beside the converged pairs until that reveals no further copy of a large value.
    while !lanczos.is_complete() && total(&ritz) > before * (1.0 + TOLERANCE) {
        before = total(&ritz);
        lanczos.deflate(&ritz, count);
        ritz = run(&mut lanczos, true)?;
    }
    let vectors = (0..count).map(|j| lanczos.basis() * ritz.vectors.col(j)).collect();
    Ok((ritz.values, vectors))
}

/// Whether so many `iterations` from a random vector would have revealed an eigenvalue that belongs
/// among the first `count`. It could hide behind the next Ritz value of either sign.
fn hides_nothing(ritz: &Ritz<f64>, count: usize, iterations: usize) -> bool {
    let least = ritz.values[count - 1].abs();
    [false, true].into_iter().all(|is_negative| {
        let next = (count..ritz.values.len()).find(|&j| (ritz.values[j] < 0.0) == is_negative);
        next.is_none_or(|j| {
            let gap = 1.0 - ritz.values[j].abs() / least;
            ritz.has_converged(j, TOLERANCE) || iterations as f64 * gap.sqrt() >= REVEALING
        })
    })
}

/// Advises a lower count only where a clear gap follows it, since any other would fail in turn.
fn too_close(ritz: &Ritz<f64>, converged: usize, count: usize) -> Error {
    let error = Error::failed(format!(
        "the eigenvalues lie too close together to find the largest {count} in {MAX_ITERATIONS} \
         iterations"
    ));
    let ends_at_gap = |&j: &usize| ritz.values[j].abs() < 0.999 * ritz.values[j - 1].abs();
    match (1..=converged.min(count - 1)).rev().find(ends_at_gap) {
        Some(fewer) => error.advise("count", Change::to(fewer)),
        None => error,
    }
}
