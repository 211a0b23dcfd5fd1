//! The range of B x^m on the unit sphere, which turns a bound on H x^m into one on eigenvalues.

use crate::rounding::UNIT_ROUNDOFF;
use crate::tensor::{Shape, Tensor};

pub(super) enum Denominator {
    /// B x^m is 1.
    Z,
    /// Σ xᵢ^m lies between n^(1-m/2) and 1.
    H { amplification: f64 },
    /// B's entries in the objective's unit, and positive bounds on its form.
    General { tensor: Tensor, least: f64, greatest: f64 },
}

impl Denominator {
    pub fn h(Shape { order, dimension }: Shape) -> Self {
        let amplification = (dimension as f64).powf(order as f64 / 2.0 - 1.0);
        match order {
            2 => Self::Z,
            _ => Self::H { amplification: amplification * (1.0 + 4.0 * UNIT_ROUNDOFF) },
        }
    }

    /// The entry of B whose indices are all `axis`.
    pub fn diagonal(&self, axis: usize) -> f64 {
        match self {
            Self::General { tensor, .. } => tensor.diagonal(axis),
            _ => 1.0,
        }
    }

    /// At least the greatest 1 / B x^m, with room for rounding a product by it.
    pub fn amplification(&self) -> f64 {
        match *self {
            Self::Z => 1.0,
            Self::H { amplification } => amplification,
            Self::General { least, .. } => (1.0 + 4.0 * UNIT_ROUNDOFF) / least,
        }
    }

    /// At most the least 1 / B x^m, with the same room.
    fn attenuation(&self) -> f64 {
        match *self {
            Self::General { greatest, .. } => (1.0 - 4.0 * UNIT_ROUNDOFF) / greatest,
            _ => 1.0,
        }
    }

    /// The lower bound on eigenvalues that follows from a lower bound on H x^m.
    pub fn quotient_bound(&self, form: f64) -> f64 {
        (form * self.attenuation()).min(form * self.amplification())
    }

    /// The lower bound on H x^m that would give this one on eigenvalues.
    pub fn form_bound(&self, quotient: f64) -> f64 {
        (quotient / self.attenuation()).max(quotient / self.amplification())
    }
}
