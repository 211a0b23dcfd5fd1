//! ACSA: Algorithm 1 of Chen, Qi and Wang, "Computing Eigenvalues of Large Scale Hankel Tensors".
//!
//! The Cayley curve x(α) = ((1 - α²‖g‖²) x - 2α g) / (1 + α²‖g‖²) is the great circle towards -g,
//! with tan(θ/2) = α‖g‖. A step costs two transforms, however often it backtracks.

use super::circle::Turn;
use super::{Point, Stalled, Stepper};
use crate::vector::Vector;

/// Enough for β = 0.999 to shrink a step by 10⁴⁰.
const MAX_BACKTRACKS: usize = 100_000;

/// The parameters of the line search.
#[derive(Clone, Copy)]
pub(crate) struct Tuning {
    pub eta: f64,
    pub beta: f64,
    pub alpha_max: f64,
    /// The step that α = 1 stands for. It undoes the objective's scaling for the published method.
    pub alpha_unit: f64,
}

pub(super) struct Acsa {
    tuning: Tuning,
    direction: Vector,
    initial_alpha: f64,
}

impl Acsa {
    pub fn new(dimension: usize, tuning: Tuning) -> Self {
        Self {
            tuning,
            direction: Vector::zeros(dimension),
            initial_alpha: tuning.alpha_unit,
        }
    }
}

impl Stepper for Acsa {
    fn restart(&mut self, _: &Point) {
        self.initial_alpha = self.tuning.alpha_unit;
    }

    fn step(&mut self, point: &mut Point) -> Result<(), Stalled> {
        let Tuning {
            eta,
            beta,
            alpha_max,
            alpha_unit,
        } = self.tuning;
        let g = point.gradient_norm();
        self.direction
            .assign(-1.0 / point.residual_norm, &point.residual);
        let circle = point.aim(&self.direction, -point.residual_norm);

        // Armijo: the first α = β^l · ᾱ with f(x(α)) ≤ f(x) - η α ‖g‖².
        let turn = std::iter::successors(Some(self.initial_alpha), |alpha| Some(alpha * beta))
            .take(MAX_BACKTRACKS)
            .take_while(|&alpha| alpha > 0.0)
            .map(|alpha| (Turn::cayley(alpha * g), eta * alpha * g * g))
            .find(|&(turn, decrease)| circle.change(turn) <= -decrease)
            .ok_or(Stalled)?
            .0;
        point.advance(&self.direction, turn);

        // Dai: ᾱ = ‖Δx‖ / ‖Δg‖. The old gradient is -‖g‖ times the direction.
        let new_g = point.gradient_norm();
        let overlap = point.gradient_factor() * point.residual.dot(&self.direction);
        let squared_change = (g * g + new_g * new_g + 2.0 * g * overlap).max(0.0);
        self.initial_alpha = (2.0 * turn.versine / squared_change)
            .sqrt()
            .min(alpha_max * alpha_unit);
        Ok(())
    }
}
