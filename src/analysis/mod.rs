//! What an answer means: grouping, type, rate, definiteness and the whole spectrum.

mod curvature;
mod definiteness;
#[cfg(test)]
mod examples;
mod grouping;
mod homotopy;
mod monomial;
mod progress;
mod rate;
mod scale;

pub use curvature::PointType;
pub(crate) use curvature::point_type;
pub(crate) use definiteness::assess;
pub use definiteness::{Definiteness, Verdict};
pub use grouping::Found;
pub(crate) use grouping::{group, rank};
pub(crate) use homotopy::real_eigenpairs;
pub use rate::Rate;
