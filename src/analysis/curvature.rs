//! Whether an eigenvector is a minimum, a maximum or a saddle of f, from its Hessian on the sphere.

use std::mem::swap;

use faer::{Col, ColRef, Mat, Side};

use crate::choice::choice;
use crate::progress::Progress;
use crate::solver::{Hessian, Objective, Point, Target, polish};
use crate::tensor::Problem;
use crate::vector::{Stream, Vector, fill_gaussian};
use crate::{Error, Result};

/// Up to this dimension the Hessian is formed, and its eigenvalues are exact.
const FORMED: usize = 128;
const LANCZOS_STEPS: usize = 320;
/// Lanczos' extreme values are trusted after this many iterations.
const LANCZOS_MINIMUM: usize = 20;

choice! {
    /// What kind of critical point of H x^m / B x^m an eigenvector is.
    pub enum PointType {
        /// A strict local minimum.
        Min = "min",
        /// A strict local maximum.
        Max = "max",
        /// f rises in one direction and falls in another.
        Saddle = "saddle",
        /// The Hessian is singular, to the accuracy of the eigenvector.
        Degenerate = "degenerate",
    }
}

/// The extreme eigenvalues of the Hessian on the tangent space.
struct Curvatures {
    lowest: f64,
    highest: f64,
    /// Below this size, the sign could differ at the exact eigenvector.
    tolerance: f64,
}

impl Curvatures {
    /// A third derivative L moves a curvature μ by L‖g‖/μ on the way to the critical point.
    fn new(lowest: f64, highest: f64, order: usize, gradient: f64) -> Self {
        let third_derivative = order as f64 * lowest.abs().max(highest.abs()).max(order as f64);
        Self { lowest, highest, tolerance: (2.0 * third_derivative * gradient).sqrt() }
    }

    fn point_type(&self) -> PointType {
        match (self.lowest, self.highest) {
            (lowest, _) if lowest > self.tolerance => PointType::Min,
            (_, highest) if highest < -self.tolerance => PointType::Max,
            (lowest, highest) if lowest < -self.tolerance && highest > self.tolerance => {
                PointType::Saddle
            }
            _ => PointType::Degenerate,
        }
    }
}

/// The type of the eigenvector `x`. It has no meaning, and is `None`, for n = 1 and for
/// H-eigenvalues of odd order. It is also `None` if Lanczos' iteration does not settle.
pub(crate) fn point_type(
    problem: &Problem,
    x: &[f64],
    progress: Progress,
) -> Result<Option<PointType>> {
    if x.len() == 1 || !problem.metric.can_be_definite(problem.order()) {
        return Ok(None);
    }
    let measure = |target: Target, steps: usize| {
        let objective = Objective::new(problem, target, false)?;
        let mut point = Point::new(&objective);
        point.set_point(|slot| slot.copy_from_slice(x));
        if steps > 0 {
            polish(&mut point, 0.0, steps, progress)?;
        }
        let overlap: f64 = point.x.iter().zip(x).map(|(a, b)| a * b).sum();
        let found = if overlap.abs() > 0.999 { curvatures(&mut point, progress)? } else { None };
        Ok::<_, Error>(found)
    };
    let Some(first) = measure(Target::Min, 0)? else {
        return Ok(None);
    };
    if first.point_type() != PointType::Degenerate {
        return Ok(Some(first.point_type()));
    }
    // A closer eigenvector allows a smaller tolerance.
    let (target, extremum) = if first.highest > -first.lowest {
        (Target::Min, PointType::Min)
    } else {
        (Target::Max, PointType::Max)
    };
    let settled = measure(target, 60)?.is_some_and(|second| second.point_type() == PointType::Min);
    Ok(Some(if settled { extremum } else { PointType::Degenerate }))
}

fn curvatures(point: &mut Point, progress: Progress) -> Result<Option<Curvatures>> {
    let (order, dimension) = (point.objective.shape.order, point.x.len());
    let gradient = point.gradient_norm().max(point.gradient_rounding_estimate());
    if !gradient.is_finite() {
        return Ok(None);
    }
    if dimension > FORMED {
        return lanczos(point, gradient, progress);
    }
    let Some((values, directions)) = tangent_eigenpairs(point) else {
        return Ok(None);
    };
    let mut found = Curvatures::new(values[0], values[dimension - 2], order, gradient);
    if found.point_type() == PointType::Degenerate
        && holds_nearby(point, &values, &directions, gradient)
    {
        found.tolerance = 0.0;
    }
    Ok(Some(found))
}

/// The Hessian's eigenvalues on the tangent space, ascending, and their directions as columns.
fn tangent_eigenpairs(point: &mut Point) -> Option<(Vec<f64>, Mat<f64>)> {
    let dimension = point.x.len();
    // The reflection that takes x to the first axis takes the tangent space to the others.
    let mut normal = ColRef::from_slice(&point.x).to_owned();
    normal[0] += normal[0].signum();
    let factor = 2.0 / normal.squared_norm_l2();
    let tangent = |i: usize, j: usize| f64::from(i == j + 1) - factor * normal[i] * normal[j + 1];
    let tangents = Mat::from_fn(dimension, dimension - 1, tangent);
    let projected = tangents.transpose() * Hessian::new(dimension).matrix(point) * &tangents;
    let eigen = projected.self_adjoint_eigen(Side::Lower).ok()?;
    Some((eigen.S().column_vector().iter().copied().collect(), tangents * eigen.U()))
}

/// Whether every curvature keeps its sign and rough size wherever the exact eigenvector may be.
/// `Curvatures::tolerance` bounds that change, but is far too cautious for a nearly flat f.
fn holds_nearby(point: &mut Point, values: &[f64], directions: &Mat<f64>, gradient: f64) -> bool {
    let offset = directions * Col::from_fn(values.len(), |k| 4.0 * gradient / values[k]);
    if !(0.0..1e-2).contains(&offset.norm_l2()) {
        return false;
    }
    let mut probe = Point::new(point.objective);
    [-1.0, 1.0].into_iter().all(|side| {
        probe.set_point(|y| (0..y.len()).for_each(|i| y[i] = point.x[i] + side * offset[i]));
        tangent_eigenpairs(&mut probe).is_some_and(|(nearby, _)| {
            let is_close = |(here, there): (&f64, f64)| (there - here).abs() < 0.25 * here.abs();
            values.iter().zip(nearby).all(is_close)
        })
    })
}

/// Three vectors and two transforms per iteration. Only the extreme Ritz values matter, and those
/// survive the loss of orthogonality.
fn lanczos(point: &mut Point, gradient: f64, progress: Progress) -> Result<Option<Curvatures>> {
    let (order, dimension) = (point.objective.shape.order, point.x.len());
    let mut hessian = Hessian::new(dimension);
    let [mut previous, mut current, mut next] = [(); 3].map(|()| Vector::zeros(dimension));
    fill_gaussian(&mut current, 0, Stream::Probe);
    current.mix(1.0, -current.dot(&point.x), &point.x);
    current.normalise();
    let (mut diagonal, mut subdiagonal) = (Vec::new(), Vec::new());
    for step in 1..=LANCZOS_STEPS {
        progress.check()?;
        hessian.multiply(point, &current, &mut next);
        let alpha =
            next.mix_then_dot(1.0, -subdiagonal.last().unwrap_or(&0.0), &previous, &current);
        let normal_part = next.mix_then_dot(1.0, -alpha, &current, &point.x);
        next.mix(1.0, -normal_part, &point.x);
        diagonal.push(alpha);
        subdiagonal.push(next.normalise());
        swap(&mut previous, &mut current);
        swap(&mut current, &mut next);

        // The Krylov space is invariant, so the Ritz values are all the eigenvalues there are.
        let exhausted = subdiagonal[step - 1] <= 1e-9 * alpha.abs().max(1.0);
        if exhausted || step % (LANCZOS_MINIMUM / 2) == 0 {
            let Some([(lowest, low_error), (highest, high_error)]) =
                extreme_ritz_values(&diagonal, &subdiagonal)
            else {
                return Ok(None);
            };
            let found = Curvatures::new(lowest, highest, order, gradient);
            // Ritz values lie inside the spectrum, so only an extremum can still be overturned.
            let settled = match found.point_type() {
                PointType::Saddle => true,
                PointType::Min => low_error < 0.25 * lowest,
                PointType::Max => high_error < -0.25 * highest,
                PointType::Degenerate => low_error.min(high_error) < found.tolerance,
            };
            if exhausted || (settled && step >= LANCZOS_MINIMUM) {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// The lowest and the highest Ritz value, each with a bound on its distance from an eigenvalue.
fn extreme_ritz_values(diagonal: &[f64], subdiagonal: &[f64]) -> Option<[(f64, f64); 2]> {
    let size = diagonal.len();
    let entry = |i: usize, j: usize| match i.abs_diff(j) {
        0 => diagonal[i],
        1 => subdiagonal[i.min(j)],
        _ => 0.0,
    };
    let eigen = Mat::from_fn(size, size, entry).self_adjoint_eigen(Side::Lower).ok()?;
    Some(
        [0, size - 1]
            .map(|k| (eigen.S()[k], subdiagonal[size - 1] * eigen.U()[(size - 1, k)].abs())),
    )
}
