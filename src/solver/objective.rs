//! The function f(x) = H x^m / B x^m, scaled so that every method minimises numbers near 1.

use std::sync::Arc;

use super::target::Target;
use crate::rounding::SMALLEST_NORM;
use crate::tensor::products::{self, Kernel};
use crate::tensor::{Dense, Kind, Metric, Problem, Shape, SymmetricTensor, Tensor};
use crate::vector::{largest_magnitude, unit_scale};
use crate::{Change, Error, Result};

/// The largest decimal exponent whose square a norm can still hold, with room to spare.
const SAFE_EXPONENT: f64 = 145.0;

pub(super) enum Denominator {
    Z,
    H,
    General(Box<dyn Kernel>),
}

/// A problem prepared for searching, shared by all starts.
pub(crate) struct Objective {
    pub shape: Shape,
    /// The eigenvalue that f = 1 stands for: a power of two, negative when the target is `max`.
    pub unit: f64,
    /// What H was multiplied by.
    pub scale: f64,
    pub(super) numerator: Box<dyn Kernel>,
    pub(super) denominator: Denominator,
    pub(super) max_rounding_estimate: f64,
    /// The least error of a product. Only the zero tensor has none.
    pub(super) underflow: f64,
}

/// Refuses an odd order where B x^m then changes sign.
pub(crate) fn check_parity(shape: Shape, metric: &Metric) -> Result<()> {
    let order = shape.order;
    if !metric.can_be_definite(order) {
        let (kind, exception) = match metric {
            Metric::H => (
                "H-eigenvalues",
                " (only method auto takes an odd one, for the largest of a nonnegative tensor)",
            ),
            _ => ("generalized eigenvalues", ""),
        };
        return Err(Error::input(format!("{kind} need an even order, not m = {order}{exception}"))
            .about("order")
            .advise("kind", Change::to(Kind::Z)));
    }
    Ok(())
}

/// Refuses a shape at which products overflow.
pub(crate) fn check_size(shape: Shape, metric: &Metric) -> Result<()> {
    let Shape { order, dimension } = shape;
    if growth_exponent(shape, metric) > SAFE_EXPONENT {
        return Err(Error::input(format!("products overflow at m = {order} and n = {dimension}"))
            .about("order")
            .advise("order", Change::Lower)
            .advise("dimension", Change::Lower));
    }
    Ok(())
}

/// log₁₀ of the most that an eigenvalue can be, for entries of size 1.
fn growth_exponent(shape: Shape, metric: &Metric) -> f64 {
    let order = shape.order as f64;
    let power = if matches!(metric, Metric::Z) { order / 2.0 } else { order - 1.0 };
    power * (shape.dimension as f64).log10()
}

impl Objective {
    /// `dense` writes a Hankel tensor out in full, and forgets its structure.
    pub fn new(problem: &Problem, target: Target, dense: bool) -> Result<Self> {
        let shape = problem.shape();
        check_size(shape, &problem.metric)?;
        let largest = largest_magnitude(problem.tensor.values());
        let scale = target.sign() * unit_scale(largest);
        let (denominator, b_scale) = match &problem.metric {
            Metric::Z => (Denominator::Z, 1.0),
            Metric::H => (Denominator::H, 1.0),
            Metric::General(b) => {
                let scale = diagonal_scale(b.as_ref(), 0)?;
                (Denominator::General(products::general_kernel(b.clone(), scale)), scale)
            }
        };
        let exponent = largest.log10() + b_scale.log10() + growth_exponent(shape, &problem.metric);
        if exponent > 305.0 || !(b_scale / scale).is_normal() {
            return Err(Error::input(format!(
                "with entries up to {largest:.1e}, the eigenvalues may overflow or underflow; rescale the tensor"
            ))
            .about("vector"));
        }
        let numerator = match &problem.tensor {
            Tensor::Hankel(hankel) if dense => {
                products::kernel(&Tensor::Dense(Dense::from_hankel(hankel)?), scale)
            }
            tensor => products::kernel(tensor, scale),
        };
        Ok(Self {
            underflow: if largest == 0.0 { 0.0 } else { SMALLEST_NORM },
            ..Self::assemble(shape, scale, b_scale / scale, numerator, denominator)
        })
    }

    fn assemble(
        shape: Shape,
        scale: f64,
        unit: f64,
        numerator: Box<dyn Kernel>,
        denominator: Denominator,
    ) -> Self {
        let max_rounding_estimate = numerator.max_rounding_estimate();
        Self {
            shape,
            unit,
            scale,
            numerator,
            denominator,
            max_rounding_estimate,
            underflow: SMALLEST_NORM,
        }
    }

    /// `scale` times the form of `tensor`, on the unit sphere.
    pub(super) fn of_form(tensor: Arc<dyn SymmetricTensor>, scale: f64) -> Self {
        let shape = Shape { order: tensor.order(), dimension: tensor.dimension() };
        Self::assemble(
            shape,
            scale,
            1.0 / scale,
            products::general_kernel(tensor, scale),
            Denominator::Z,
        )
    }

    /// A bound in the user's units, without the target's sign. If that rounds, it is moved `outward`.
    pub fn unscaled(&self, bound: f64, outward: fn(f64) -> f64) -> f64 {
        let result = bound * self.unit.abs();
        if result / self.unit.abs() == bound { result } else { outward(result) }
    }

    /// Bounds every Fourier coefficient of the scaled generating vector. Without them it is infinite.
    pub fn peak(&self) -> f64 {
        self.numerator.peak()
    }
}

/// The power of two that brings one diagonal entry of B near 1.
pub(super) fn diagonal_scale(b: &dyn SymmetricTensor, axis: usize) -> Result<f64> {
    let mut x = vec![0.0; b.dimension()];
    let mut product = x.clone();
    x[axis] = 1.0;
    b.contract(&vec![&x[..]; b.order() - 1], &mut product);
    match product[axis] {
        entry if entry > 0.0 && entry.is_finite() => Ok(unit_scale(entry)),
        entry => Err(not_definite(Some(entry), &x)),
    }
}

/// Refuses B for its `value` at `x`, which is `None` if it is lost in rounding.
pub(super) fn not_definite(value: Option<f64>, x: &[f64]) -> Error {
    let fault = match value {
        Some(0.0) => ": B x^m = 0".into(),
        Some(value) => format!(": B x^m = {value:.3e}"),
        None => ", or is too ill-conditioned to tell: B x^m is 0 to within rounding".into(),
    };
    let entries: Vec<_> = x.iter().take(6).map(|entry| format!("{entry:.4}")).collect();
    let more = if x.len() > entries.len() { ", ..." } else { "" };
    let x = entries.join(", ");
    Error::input(format!("B is not positive definite{fault} at x = ({x}{more})")).about("b_tensor")
}
