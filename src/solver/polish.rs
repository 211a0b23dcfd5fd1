//! Short L-BFGS runs: to refine an eigenvector, to seek a low point, and to test B for definiteness.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::descent::{Origin, descend};
use super::ending::{Rule, Start, Stop};
use super::lbfgs::Lbfgs;
use super::objective::{Objective, b_scale, not_definite};
use super::point::Point;
use super::trace::Trace;
use crate::progress::Progress;
use crate::tensor::SymmetricTensor;
use crate::vector::{Stream, fill_gaussian};
use crate::{Error, Result};

const DEFINITENESS_STARTS: usize = 24;
const ITERATIONS: usize = 60;

/// Iterates until the relative residual is `tol` or at rounding level, at most `iterations` times.
pub(crate) fn polish(
    point: &mut Point,
    tol: f64,
    iterations: usize,
    progress: Progress,
) -> Result<Start> {
    let rule = Rule { stop: Stop::Residual, tol, max_iter: iterations, rival: None };
    let origin = Origin { index: 0, supplied: true };
    let (mut stepper, mut trace) = (Lbfgs::lean(point.objective.shape), Trace::default());
    descend(point, &mut stepper, rule, origin, &mut trace, |_| {
        if progress.check().is_err() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    })
    .ok_or_else(Error::cancelled)
}

/// The point where a search for the least value of a tensor's form ends, from random start number
/// `start`. The tensor's largest entries are of size 1.
pub(crate) fn low_point(tensor: Arc<dyn SymmetricTensor>, start: usize) -> Vec<f64> {
    let objective = Objective::of_form(tensor, 1.0);
    let mut point = Point::new(&objective);
    point.set_point(|x| fill_gaussian(x, 0, Stream::Start(start)));
    polish(&mut point, 1e-8, ITERATIONS, &()).expect("nothing cancels it");
    point.x.to_vec()
}

/// Looks for a unit x with B x^m ≤ 0. Finding none is evidence, not proof.
pub(crate) fn check_definite(b: &Arc<dyn SymmetricTensor>) -> Result<()> {
    let objective = Objective::of_form(b.clone(), b_scale(b.as_ref())?);
    let mut point = Point::new(&objective);
    for start in 0..DEFINITENESS_STARTS {
        point.set_point(|x| fill_gaussian(x, 0, Stream::Start(start)));
        let initial = point.value();
        polish(&mut point, 0.0, ITERATIONS, &())?;
        if point.value().is_nan() || point.value() <= 1e-13 * initial.abs() {
            return Err(not_definite(point.value() * objective.unit, &point.x));
        }
    }
    Ok(())
}
