//! All eigenpairs of a small tensor, by homotopy continuation.
//!
//! An eigenproblem with known solutions is deformed into the given one, and each solution is
//! followed through the complex numbers. No tensor has more isolated eigenpairs than there are
//! paths, so when every path ends at a regular solution of its own, none is missing.

mod complex;
mod count;
mod degenerate;
mod endgame;
mod lu;
mod matrix;
mod paths;
mod pencil;
mod real;
mod regular;
mod roots;
mod start;
mod system;
mod tensor_map;
#[cfg(test)]
mod tests;
mod tracker;

pub(crate) use count::path_count;
pub(crate) use roots::{ComplexRoot, Root, Roots};

use self::complex::ComplexEstimate;
use self::pencil::Pencil;
use self::real::Estimate;
use crate::progress::Progress;
use crate::tensor::{Metric, Tensor};
use crate::{Error, Result};

/// Finds the real eigenpairs, and if asked the `complex` ones, on rayon's current pool. The result
/// does not depend on the number of threads.
///
/// `progress` is told of every path, from any thread. Its count
/// stays at the total while doubtful paths are followed again.
pub(crate) fn eigenpairs(
    tensor: &Tensor,
    metric: &Metric,
    complex: bool,
    progress: Progress,
) -> Result<Roots> {
    let shape = tensor.shape();
    let expected = path_count(shape, metric)?;
    progress.report(0, expected)?;
    let pencil = Pencil::new(tensor, metric, progress)?;
    let (mut pairs, nonreal, regular) = if pencil.norm == 0.0 {
        // Every vector is an eigenvector of the zero tensor.
        let any = Estimate::at(&pencil, vec![1.0; shape.dimension]);
        let mut root = any.into_root(&pencil, false);
        root.degenerate = shape.dimension > 1;
        (vec![root], Vec::new(), usize::from(shape.dimension == 1))
    } else if shape.order == 2 {
        let pairs = matrix::matrix_roots(&pencil, progress)?;
        let simple = pairs.iter().filter(|root| !root.degenerate).count();
        (pairs, Vec::new(), simple)
    } else {
        // The endgame is slow, and only an end where B x^m can vanish needs it.
        let endgame =
            complex || !metric.can_be_definite(shape.order) || matches!(metric, Metric::General(_));
        continued_roots(&pencil, expected, endgame, progress)?
    };
    if pairs.iter().any(|root| !(root.eigenvalue + root.uncertainty).is_finite()) {
        return Err(Error::overflow());
    }
    pairs.sort_by(|a, b| a.eigenvalue.total_cmp(&b.eigenvalue));
    Ok(Roots {
        complete: regular == expected,
        expected,
        regular,
        complex: if complex { complex::ordered(&pairs, nonreal) } else { Vec::new() },
        pairs,
    })
}

/// The real ends of the paths, the other ends, and the number of regular ones among them all.
fn continued_roots(
    pencil: &Pencil,
    total: usize,
    endgame: bool,
    progress: Progress,
) -> Result<(Vec<Root>, Vec<ComplexRoot>, usize)> {
    let endpoints = paths::track_all(pencil, total, endgame, progress)?;
    progress.report(total, total)?;
    let (mut simple, mut nonreal) = (Vec::new(), Vec::new());
    for solution in &endpoints.regular {
        progress.check()?;
        match solution.is_real() {
            true => simple.push(Estimate::from_complex(pencil, &solution.x)),
            false => nonreal.push(ComplexEstimate::at(pencil, &solution.x, solution.radius)),
        }
    }
    let mut multiple = Vec::new();
    // A full count of regular solutions leaves no room for others.
    if endpoints.regular.len() < total {
        multiple = degenerate::representatives(pencil, endpoints.real_singular, &simple, progress)?;
        if endgame {
            nonreal.extend(complex::other_singular(
                pencil,
                endpoints.singular,
                &multiple,
                progress,
            )?);
        }
    }
    let simple = simple.into_iter().map(|root| root.into_root(pencil, false));
    let multiple = multiple.into_iter().map(|root| root.into_root(pencil, true));
    let nonreal = nonreal.into_iter().map(|root| root.into_root(pencil));
    Ok((simple.chain(multiple).collect(), nonreal.collect(), endpoints.regular.len()))
}
