//! Collatz and Wielandt's bound on H-eigenvalues, for a tensor of one sign or for |H|.

use crate::Result;
use crate::memory::fits;
use crate::progress::Progress;
use crate::rounding::UNIT_ROUNDOFF;
use crate::solver::{Objective, Perron, Point, Target};
use crate::tensor::products::footprint;
use crate::tensor::{Kind, Problem};

/// The iterations that are allowed however large the tensor is.
pub(super) const FEWEST_ITERATIONS: usize = 12;
const MOST_ITERATIONS: usize = 500;
/// Iterations without a better bound, after which rounding has taken over.
const PATIENCE: usize = 4;

/// Iterates from `point` until the bound is within `goal` of f there, relatively, or cannot improve
/// on the lower bound that is `known`. `budget` is in products.
pub(super) fn lower_bound(
    mut perron: Perron,
    point: &mut Point,
    goal: f64,
    known: f64,
    budget: f64,
    progress: Progress,
) -> Result<f64> {
    let steps = (budget as usize).clamp(FEWEST_ITERATIONS, MOST_ITERATIONS);
    let mut best = f64::NEG_INFINITY;
    let mut idle = 0;
    perron.enter(point);
    for step in 0..steps {
        progress.report(step, steps)?;
        let error = point.entry_error_bound();
        let lower = least_ratio(perron, point, error);
        idle = if lower > best { 0 } else { idle + 1 };
        best = best.max(lower);
        if point.value() - best <= goal * best.abs() && best.is_finite()
            || point.value() < known
            || idle == PATIENCE
        {
            break;
        }
        perron.advance(point, 2.0 * error);
    }
    Ok(best)
}

/// The least (H x^(m-1))ᵢ / xᵢ^(m-1), which no eigenvalue is below. The point has the signs that
/// `Perron::enter` gives it, and `error` bounds the error in each entry of its product.
fn least_ratio(perron: Perron, point: &Point, error: f64) -> f64 {
    let order = point.objective.shape.order;
    let mut excess = 0.0_f64;
    for (index, (x, residual)) in point.x.iter().zip(point.residual.iter()).enumerate() {
        let weight = (1..order).fold(1.0, |power, _| power * x.abs());
        excess = excess.max((error - perron.sign(index) * residual) / weight);
    }
    // The power in the residual, the one here, the subtraction and the division round 2m + 4
    // times or less. This allows 8m + 8 roundings.
    let allowance = 8.0 * (order + 1) as f64 * UNIT_ROUNDOFF;
    let ratio = point.dots.ax / point.dots.bx;
    ratio - excess - allowance * (ratio.abs() + excess)
}

/// The bound that |H| gives, in the unit of H's own objective.
pub(super) fn by_magnitudes(
    problem: &Problem,
    known: f64,
    budget: f64,
    progress: Progress,
) -> Result<f64> {
    let (shape, values) = (problem.shape(), problem.values());
    let (shared, own) = footprint(shape, !problem.is_hankel());
    if !fits(shared + own + 24.0 * values.len() as f64) {
        return Ok(known);
    }
    let magnitudes = values.iter().map(|value| value.abs()).collect();
    let magnitudes = match problem.is_hankel() {
        true => Problem::hankel(shape.order, magnitudes)?,
        false => Problem::dense(shape.order, shape.dimension, magnitudes)?,
    };
    let objective = Objective::new(&magnitudes.clone().with_kind(Kind::H), Target::Max, false)?;
    let perron =
        Perron::new(&magnitudes.tensor, objective.scale).expect("no magnitude is negative");
    let mut point = Point::new(&objective);
    point.set_point(|x| perron.fill_flat(x));
    lower_bound(perron, &mut point, 1e-3, known, budget, progress)
}
