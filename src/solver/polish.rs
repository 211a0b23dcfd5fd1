//! Short L-BFGS runs: to refine an eigenvector, to seek a low point, and to test B for definiteness.

use std::ops::ControlFlow;
use std::sync::Arc;

use super::descent::{Origin, descend};
use super::ending::{Rule, Start, Stop};
use super::lbfgs::Lbfgs;
use super::objective::{Objective, diagonal_scale, not_definite};
use super::point::Point;
use super::trace::Trace;
use crate::progress::Progress;
use crate::tensor::{Rescaled, SymmetricTensor};
use crate::vector::{Stream, Vector, fill_gaussian, shifted};
use crate::{Error, Result};

const DEFINITENESS_STARTS: usize = 24;
/// A value of B x^m that is this small beside that at a random point may be rounding error.
const DEFINITENESS_NOISE: f64 = 1e-13;
/// Each diagonal entry of B costs a product. Up to here they cost less than the searches do.
const MAX_SCALED_DIMENSION: usize = 2000;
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
    let mut stepper = Lbfgs::lean(point.objective.shape);
    let mut trace = Trace::default();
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
///
/// A search on the sphere cannot tell a small diagonal entry from 0, so the coordinates are first
/// scaled to bring B's diagonal near 1. That changes no sign.
pub(crate) fn check_definite(b: &Arc<dyn SymmetricTensor>) -> Result<()> {
    let (order, dimension) = (b.order(), b.dimension());
    let first = diagonal_scale(b.as_ref(), 0)?;
    let mut scales = vec![1.0; dimension];
    if dimension <= MAX_SCALED_DIMENSION {
        for (axis, scale) in scales.iter_mut().enumerate() {
            let bits = diagonal_scale(b.as_ref(), axis)?.log2() - first.log2();
            *scale = shifted(1.0, bits as i32 / order as i32);
        }
    }
    let scaled = Arc::new(Rescaled { tensor: b.clone(), scales });
    let objective = Objective::of_form(scaled.clone(), first);
    let mut point = Point::new(&objective);
    for start in 0..DEFINITENESS_STARTS {
        point.set_point(|x| fill_gaussian(x, 0, Stream::Start(start)));
        let noise = DEFINITENESS_NOISE * point.value().abs();
        polish(&mut point, 0.0, ITERATIONS, &())?;
        if point.value().is_nan() || point.value() <= noise {
            let mut x = Vector::from_slice(&scaled.scaled(&point.x));
            let value = point.value() * objective.unit / x.normalise().powi(order as i32);
            return Err(not_definite(Some(value).filter(|_| point.value().abs() > noise), &x));
        }
    }
    Ok(())
}
