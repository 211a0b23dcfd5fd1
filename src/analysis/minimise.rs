//! L-BFGS without constraints, for the small convex problems that tune a bound.

use crate::Result;
use crate::vector::Vector;

/// The share of the predicted decrease that a step must achieve (Armijo's rule).
const SUFFICIENT_DECREASE: f64 = 1e-4;

/// Moves `x` downhill with so many `evaluations` of a value and its gradient, and returns the last
/// value. The first step has the length `step`.
pub(super) fn minimise(
    x: &mut Vector,
    step: f64,
    evaluations: usize,
    mut evaluate: impl FnMut(&Vector) -> Result<(f64, Vector)>,
) -> Result<f64> {
    let (mut value, mut gradient) = evaluate(x)?;
    // Each accepted step s, with the change y in the gradient.
    let mut pairs: Vec<(Vector, Vector)> = Vec::new();
    let mut length = 1.0;
    for _ in 1..evaluations {
        let mut direction = Vector::from_slice(&gradient);
        let mut weights = Vec::new();
        for (s, y) in pairs.iter().rev() {
            let weight = s.dot(&direction) / s.dot(y);
            direction.mix(1.0, -weight, y);
            weights.push(weight);
        }
        direction.scale(pairs.last().map_or(step / gradient.norm(), |(s, y)| s.dot(y) / y.dot(y)));
        for ((s, y), weight) in pairs.iter().zip(weights.into_iter().rev()) {
            direction.mix(1.0, weight - y.dot(&direction) / s.dot(y), s);
        }
        direction.scale(-length);
        let slope = direction.dot(&gradient);
        if !(slope.is_finite() && slope < 0.0) {
            break;
        }

        let mut trial = Vector::from_slice(x);
        trial.mix(1.0, 1.0, &direction);
        let (trial_value, trial_gradient) = evaluate(&trial)?;
        if trial_value <= value + SUFFICIENT_DECREASE * slope {
            let mut change = std::mem::replace(&mut gradient, trial_gradient);
            change.mix(-1.0, 1.0, &gradient);
            if direction.dot(&change) > 0.0 {
                pairs.push((direction, change));
            }
            (*x, value, length) = (trial, trial_value, 1.0);
        } else {
            length /= 4.0;
        }
    }
    Ok(value)
}
