//! All real eigenpairs of a small tensor, by homotopy continuation.
//!
//! An eigenproblem with known solutions is deformed into the given one, and each solution is
//! followed through the complex numbers. No tensor has more isolated eigenpairs than there are
//! paths, so when every path ends at a regular solution of its own, none is missing.

mod count;
mod degenerate;
mod form;
mod lu;
mod matrix;
mod pencil;
mod real;
mod regular;
mod start;
mod survey;
mod system;
#[cfg(test)]
mod tests;
mod tracker;

pub(crate) use count::path_count;

use self::pencil::Pencil;
use self::real::Estimate;
use super::progress::{Progress, proceed};
use crate::tensor::{Metric, Tensor};
use crate::{Error, Result};

/// Fails once the work is cancelled.
type Poll<'a> = &'a (dyn Fn() -> Result<()> + Sync);

/// The real eigenpairs of a tensor, and whether they are all.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Roots {
    /// Whether `regular` reached `expected`.
    pub complete: bool,
    /// The number of complex eigenpairs of a generic tensor.
    pub expected: usize,
    /// The number of distinct regular complex eigenpairs found.
    pub regular: usize,
    /// Ascending, with x and -x counted once; for odd-order Z, the one with λ ≥ 0.
    pub pairs: Vec<Root>,
}

/// One real eigenpair.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Root {
    /// Exactly 0 when it is zero to within rounding.
    pub eigenvalue: f64,
    /// An estimate of the absolute error in the eigenvalue.
    pub uncertainty: f64,
    /// Of unit 2-norm.
    pub eigenvector: Vec<f64>,
    /// ‖H x^(m-1) - λ B x^(m-1)‖ over ‖H x^(m-1)‖, or over the Frobenius norm of H where λ = 0.
    pub residual: f64,
    /// A multiple root or a continuum, as far as double precision can tell.
    pub degenerate: bool,
}

/// Finds the real eigenpairs on rayon's current pool; the result does not depend on its size.
///
/// `progress` hears of every path, from any thread, and cancels by returning false. Its count
/// stays at the total while doubtful paths are followed again.
pub(crate) fn real_eigenpairs(
    tensor: &Tensor,
    metric: &Metric,
    progress: Progress,
) -> Result<Roots> {
    let shape = tensor.shape();
    let expected = path_count(shape, metric)?;
    proceed(progress, 0, expected)?;
    let pencil = Pencil::new(tensor, metric, &|| proceed(progress, 0, expected))?;
    let (mut pairs, regular) = if pencil.norm == 0.0 {
        // Every vector is an eigenvector of the zero tensor.
        let any = Estimate::at(&pencil, vec![1.0; shape.dimension]);
        let mut root = any.into_root(&pencil, false);
        root.degenerate = shape.dimension > 1;
        (vec![root], usize::from(shape.dimension == 1))
    } else if shape.order == 2 {
        let pairs = matrix::matrix_roots(&pencil, progress)?;
        let simple = pairs.iter().filter(|root| !root.degenerate).count();
        (pairs, simple)
    } else {
        continued_roots(&pencil, expected, progress)?
    };
    if pairs
        .iter()
        .any(|root| !(root.eigenvalue + root.uncertainty).is_finite())
    {
        return Err(Error::input(
            "an eigenvalue is beyond the range of double precision; scale the tensor down",
        ));
    }
    pairs.sort_by(|a, b| a.eigenvalue.total_cmp(&b.eigenvalue));
    Ok(Roots {
        complete: regular == expected,
        expected,
        regular,
        pairs,
    })
}

/// The real ends of the paths, and the number of regular ones among all ends.
fn continued_roots(
    pencil: &Pencil,
    total: usize,
    progress: Progress,
) -> Result<(Vec<Root>, usize)> {
    let survey = survey::survey(pencil, total, progress)?;
    let poll = || proceed(progress, total, total);
    let mut simple = Vec::new();
    for solution in survey.regular.iter().filter(|solution| solution.is_real()) {
        poll()?;
        simple.push(Estimate::from_complex(pencil, &solution.x));
    }
    // A full count of regular solutions leaves no room for others.
    let multiple = match survey.regular.len() == total {
        true => Vec::new(),
        false => degenerate::representatives(pencil, survey.singular, &simple, &poll)?,
    };
    let simple = simple.into_iter().map(|root| root.into_root(pencil, false));
    let multiple = multiple
        .into_iter()
        .map(|root| root.into_root(pencil, true));
    Ok((simple.chain(multiple).collect(), survey.regular.len()))
}
