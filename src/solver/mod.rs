//! Local searches for one eigenpair. A method supplies one step, and `descent` owns the loop.

mod acsa;
mod approach;
mod circle;
mod descent;
mod guided;
mod han;
mod hessian;
mod lbfgs;
mod objective;
mod point;
mod polynomial;
mod power;
#[cfg(test)]
mod tests;
mod trace;

pub(crate) use acsa::Tuning;
pub(crate) use descent::{Origin, Rule, descend, is_eigenvector, polish};
pub use descent::{Start, Status, Stop};
pub(crate) use guided::{guided_footprint, guided_starts};
pub(crate) use hessian::Hessian;
pub(crate) use objective::{Objective, check_shape};
pub(crate) use point::Point;
pub(crate) use trace::{Snapshot, Trace};

use crate::choice::choice;
use crate::tensor::Shape;
use crate::{Error, Result};

choice! {
    /// Which end of the spectrum to look for.
    pub enum Target {
        /// The smallest eigenvalue.
        Min = "min",
        /// The largest eigenvalue.
        Max = "max",
    }
}

impl Target {
    /// Times a value, this makes lower better.
    pub(crate) fn sign(self) -> f64 {
        match self {
            Self::Min => 1.0,
            Self::Max => -1.0,
        }
    }
}

choice! {
    /// The local search.
    pub enum Method {
        /// Chen, Qi and Wang's curvilinear search.
        Acsa = "acsa",
        /// Quasi-Newton directions, with an exact search on the great circle.
        Lbfgs = "lbfgs",
        /// Kolda and Mayo's adaptive shifted power method, for n up to 500.
        Power = "power",
        /// Han's unconstrained approach with BFGS, for even m and n up to 2,000.
        Han = "han",
    }
}

/// A method's memory between steps.
pub(crate) trait Stepper: Send {
    /// Forgets the last start. `point` is the new one.
    fn restart(&mut self, point: &Point);

    /// Moves `point` downhill.
    fn step(&mut self, point: &mut Point) -> std::result::Result<(), Stalled>;
}

/// A step found nothing lower.
pub(crate) struct Stalled;

impl Method {
    pub(crate) fn stepper(self, dimension: usize, tuning: Tuning) -> Box<dyn Stepper> {
        match self {
            Self::Acsa => Box::new(acsa::Acsa::new(dimension, tuning)),
            Self::Lbfgs => Box::new(lbfgs::Lbfgs::new(dimension)),
            Self::Power => Box::new(power::Power::new(dimension)),
            Self::Han => Box::new(han::Han::new(dimension)),
        }
    }

    /// How many vectors of length n the method keeps.
    pub(crate) fn vectors(self, dimension: usize) -> usize {
        match self {
            Self::Acsa => 1,
            Self::Lbfgs => 2 * lbfgs::MEMORY + 2,
            Self::Power | Self::Han => 3 * dimension + 8,
        }
    }

    /// Refuses a shape that the method cannot handle, and names one that can.
    pub(crate) fn check(self, shape: Shape) -> Result<()> {
        let limit = match self {
            Self::Acsa | Self::Lbfgs => usize::MAX,
            Self::Power => power::MAX_DIMENSION,
            Self::Han => han::MAX_DIMENSION,
        };
        let trouble = if shape.dimension > limit {
            format!(
                "keeps an n×n matrix, so it takes n up to {limit}, not {}",
                shape.dimension
            )
        } else if self == Self::Han && shape.order % 2 == 1 {
            format!("needs an even order, not {}", shape.order)
        } else {
            return Ok(());
        };
        Err(Error::input(format!("method {self} {trouble}; use acsa or lbfgs")).about("method"))
    }
}
