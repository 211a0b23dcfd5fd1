//! The built-in tensors, by the names that flags and presets give them.

use std::fmt;

use crate::{Choice, Problem, Result, Shape, families};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Sin,
    Boundary,
    Vandermonde,
    Hilbert,
    Random,
}

impl Choice for Family {
    const ALL: &[Self] =
        &[Self::Sin, Self::Boundary, Self::Vandermonde, Self::Hilbert, Self::Random];
    const NAMES: &[&str] = &["sin", "boundary", "vandermonde", "hilbert", "random"];
}

impl fmt::Display for Family {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl Family {
    /// The only shape that the family has, if it has just one.
    pub fn fixed_shape(self) -> Option<Shape> {
        (self == Self::Boundary).then_some(Shape { order: 4, dimension: 4 })
    }

    /// `epsilon` is for `Boundary` and `seed` for `Random`.
    pub fn problem(
        self,
        Shape { order, dimension }: Shape,
        epsilon: f64,
        seed: u64,
    ) -> Result<Problem> {
        match self {
            Self::Sin => families::sine(order, dimension),
            Self::Boundary => families::boundary(epsilon),
            Self::Vandermonde => families::vandermonde(order, dimension),
            Self::Hilbert => families::hilbert(order, dimension),
            Self::Random => families::random(order, dimension, seed),
        }
    }
}
