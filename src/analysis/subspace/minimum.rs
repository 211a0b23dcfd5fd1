//! The core of a Hankel tensor, and a search for the least value of its form.

use super::compression::Core;
use super::range::Sampler;
use crate::Result;
use crate::progress::Progress;
use crate::solver::{Objective, Point, Target, polish};
use crate::tensor::{Hankel, Metric, Problem, Tensor};
use crate::vector::{Stream, Vector, fill_gaussian};

/// A subspace is of use only if the singular values drop by this factor after it,
const USEFUL_GAP: f64 = 1.5;
/// and its first few directions leave out less than this share of a sample of the tensor.
const MOST_LEFT_OUT: f64 = 0.8;
const STARTS: usize = 16;
const ITERATIONS: usize = 100;

/// A [`Core`] without its basis, and the lowest point that was found on it.
pub(crate) struct CoreMinimum {
    pub tensor: Tensor,
    pub error: f64,
    pub residual: f64,
    /// Only rounding error lies outside the core.
    pub exact: bool,
    pub value: f64,
    pub x: Vec<f64>,
}

/// The core of `scale` times the tensor, of a rank up to `most`, and the vector of the whole space
/// that it suggests. `norm` is at least the tensor's Frobenius norm.
pub(crate) fn core_minimum(
    hankel: &Hankel,
    scale: f64,
    norm: f64,
    most: usize,
    progress: Progress,
) -> Result<Option<(CoreMinimum, Vector)>> {
    let mut sampler = Sampler::new(hankel, scale)?;
    let range = sampler.range(most, MOST_LEFT_OUT, progress)?;
    let Some(range) = range.filter(|range| range.gap >= USEFUL_GAP) else {
        return Ok(None);
    };
    let exact = range.exact;
    let core = Core::new(&mut sampler, range, norm, progress)?;
    let (value, x) = local_minimum(&core.tensor, progress)?;
    // Outside the subspace the form is 0, which is lower than a core without negative values.
    let lifted = if value < 0.0 { core.lift(&x) } else { core.null_vector() };
    let Core { tensor, error, residual, .. } = core;
    Ok(Some((CoreMinimum { tensor, error, residual, exact, value, x }, lifted)))
}

/// The least H x^m that a few local searches find on the unit sphere of a small tensor, and its x.
pub(crate) fn local_minimum(tensor: &Tensor, progress: Progress) -> Result<(f64, Vec<f64>)> {
    let problem = Problem { tensor: tensor.clone(), metric: Metric::Z };
    let objective = Objective::new(&problem, Target::Min, false)?;
    let mut point = Point::new(&objective);
    let mut best = (f64::INFINITY, Vec::new());
    for start in 0..STARTS {
        point.set_point(|x| fill_gaussian(x, 0, Stream::Start(start)));
        if problem.order() % 2 == 1 && point.value() > 0.0 {
            point.set_point(|x| x.scale(-1.0));
        }
        let value = polish(&mut point, 1e-10, ITERATIONS, progress)?.value;
        if value < best.0 || start == 0 {
            best = (value, point.x.to_vec());
        }
    }
    Ok(best)
}
