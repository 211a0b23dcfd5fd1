//! ACSA: Algorithm 1 of Chen, Qi and Wang, "Computing Eigenvalues of Large Scale Hankel Tensors".
//!
//! The numbered comments are its lines. `descent` is the loop (lines 2, 8 and 9), and a [`Point`]
//! holds the products, f and g at x (lines 3 and 4).
//!
//! The Cayley curve x(α) = ((1 - α²‖g‖²) x - 2α g) / (1 + α²‖g‖²) is the great circle towards -g,
//! with tan(θ/2) = α‖g‖. An iteration costs two transforms, however often it backtracks.

use super::circle::Angle;
use super::point::Point;
use super::stepper::{Armijo, Stalled, Step, Stepper};
use crate::vector::Vector;

/// Enough for β = 0.999 to shrink a step by 10⁴⁰.
const MAX_TRIALS: usize = 100_000;

/// The parameters of the line search.
#[derive(Clone, Copy)]
pub(crate) struct Tuning {
    pub eta: f64,
    pub beta: f64,
    pub alpha_max: f64,
    /// The step length on the scaled objective that α = 1 stands for. With the paper's stopping rule
    /// it undoes the scaling, so that the iterates are the published ones.
    pub alpha_unit: f64,
}

pub(super) struct Acsa {
    tuning: Tuning,
    /// -g/‖g‖.
    direction: Vector,
    /// ᾱ, before α_max caps it.
    proposal: f64,
}

impl Acsa {
    pub fn new(dimension: usize, tuning: Tuning) -> Self {
        Self { tuning, direction: Vector::zeros(dimension), proposal: tuning.alpha_unit }
    }
}

impl Stepper for Acsa {
    fn step(&mut self, point: &mut Point, k: usize) -> Result<Step, Stalled> {
        let Tuning { eta, beta, alpha_max, alpha_unit } = self.tuning;

        // 1: ᾱ₁ = 1. Every later ᾱ comes from line 7, and lies in (0, α_max].
        let proposal = if k == 0 { alpha_unit } else { self.proposal };
        let first = proposal.min(alpha_max * alpha_unit);

        // 5: α = βˡ ᾱ, for the smallest l with f(x(α)) ≤ f(x) - η α ‖g‖².
        let g = point.gradient_norm();
        let slope = point.steepest_descent(&mut self.direction).ok_or(Stalled)?;
        let curve = point.great_circle(&self.direction, slope);
        let mut alpha = first;
        let mut trials = 1;
        let angle = loop {
            if alpha == 0.0 || trials > MAX_TRIALS {
                return Err(Stalled);
            }
            let angle = Angle::cayley(alpha * g);
            if curve.circle().change(angle) <= -(eta * alpha * g * g) {
                break angle;
            }
            alpha *= beta;
            trials += 1;
        };

        // 6: x ← x(α).
        curve.advance(angle);

        // 7: Dai's ᾱ = ‖Δx‖ / ‖Δg‖. The old gradient is -‖g‖ times the direction.
        let new_g = point.gradient_norm();
        let overlap = point.gradient_factor() * point.residual.dot(&self.direction);
        let squared_change = (g * g + new_g * new_g + 2.0 * g * overlap).max(0.0);
        self.proposal = (2.0 * angle.versine / squared_change).sqrt();

        let armijo = Armijo { first, accepted: alpha, capped: first < proposal };
        Ok(Step { trials, angle: Some(angle), armijo: Some(armijo) })
    }
}
