//! The local searches, and what each can take.

use super::acsa::{self, Tuning};
use super::fixed_point::FixedPoint;
use super::objective::{Denominator, Objective};
use super::stepper::Stepper;
use super::{han, lbfgs, power};
use crate::choice::choice;
use crate::tensor::{Metric, Shape};
use crate::{Change, Error, Result};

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
        /// The quickest route to the extreme eigenvalue. It stops at a proof, or after `starts`.
        Auto = "auto",
    }
}

impl Method {
    pub(crate) fn stepper(self, objective: &Objective, tuning: Tuning) -> Box<dyn Stepper> {
        let shape @ Shape { dimension, .. } = objective.shape;
        let is_h = matches!(objective.denominator, Denominator::H);
        match self {
            Self::Acsa => Box::new(acsa::Acsa::new(dimension, tuning)),
            Self::Lbfgs => Box::new(lbfgs::Lbfgs::new(dimension)),
            Self::Auto if is_h && FixedPoint::suits(shape) => Box::new(FixedPoint::new(shape)),
            Self::Auto => Box::new(lbfgs::Lbfgs::lean(shape)),
            Self::Power => Box::new(power::Power::new(dimension)),
            Self::Han => Box::new(han::Han::new(dimension)),
        }
    }

    /// How many vectors of length n the method keeps.
    pub(crate) fn vectors(self, shape: Shape) -> usize {
        match self {
            Self::Acsa => 1,
            Self::Lbfgs => 2 * lbfgs::MEMORY + 2,
            Self::Auto => 2 * lbfgs::lean_memory(shape) + 1,
            Self::Power | Self::Han => 3 * shape.dimension + 8,
        }
    }

    /// How many more it keeps for this kind of eigenvalue.
    pub(crate) fn extra_vectors(self, shape: Shape, metric: &Metric) -> usize {
        match (self, metric) {
            (Self::Auto, Metric::H) if FixedPoint::suits(shape) => FixedPoint::VECTORS,
            _ => 0,
        }
    }

    /// Refuses a shape that the method cannot handle, and names one that can.
    pub(crate) fn check(self, shape: Shape) -> Result<()> {
        let limit = match self {
            Self::Acsa | Self::Lbfgs | Self::Auto => usize::MAX,
            Self::Power => power::MAX_DIMENSION,
            Self::Han => han::MAX_DIMENSION,
        };
        let trouble = if shape.dimension > limit {
            format!("keeps an n×n matrix, so it takes n up to {limit}, not {}", shape.dimension)
        } else if self == Self::Han && shape.order % 2 == 1 {
            format!("needs an even order, not {}", shape.order)
        } else {
            return Ok(());
        };
        let error = Error::input(format!("method {self} {trouble}")).about("method");
        Err(error
            .advise("method", Change::to(Self::Acsa))
            .advise("method", Change::to(Self::Lbfgs)))
    }
}
