//! What an answer means: grouping, type, rate, bounds, definiteness and the whole spectrum.

mod bounds;
pub(crate) mod cost;
mod curvature;
mod definiteness;
#[cfg(test)]
mod examples;
mod grouping;
mod homotopy;
mod minimise;
mod monomial;
mod rate;
mod subspace;
mod sums;

pub(crate) use bounds::{Bound, Proof, check_certifiable, find_certificate};
pub use bounds::{Certificate, Extreme, Untried};
pub use curvature::PointType;
pub(crate) use curvature::point_type;
pub(crate) use definiteness::assess;
pub use definiteness::{Definiteness, Verdict};
pub use grouping::Found;
pub(crate) use grouping::{group, rank};
pub(crate) use homotopy::{ComplexRoot, Root, Roots, eigenpairs};
pub use rate::Rate;
pub(crate) use subspace::{LowRank, low_rank_spectrum};
