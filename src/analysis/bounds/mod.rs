//! Rigorous bounds on the least value of an objective, which is an extreme eigenvalue.
//!
//! Everything that the word "proved" rests on is here and in `rounding`. A search only suggests
//! vectors. Any vector gives an upper bound (`interval`), each `Bound` may raise the lower bound
//! (`catalogue` and `apply`), and `proof` compares the two with the answer. All numbers are in the
//! objective's unit and allow for rounding. docs/evidence.md states the bounds.

mod apply;
mod catalogue;
mod certificate;
mod cholesky;
mod denominator;
mod dominance;
mod evidence;
mod interlacing;
mod interval;
mod low_rank;
mod nonnegative;
mod proof;
mod squares;
#[cfg(test)]
mod tests;
mod toeplitz;
mod unfolding;
mod value;

pub(super) use apply::least_on_sphere;
pub(crate) use catalogue::Bound;
pub use certificate::Certificate;
pub(crate) use certificate::{check_certifiable, find_certificate};
pub(super) use evidence::Evidence;
pub(super) use interval::{Bounds, Goal};
pub(crate) use proof::Proof;
pub use proof::{Extreme, Untried};
pub(super) use unfolding::Unfolding;
pub(super) use value::{Enclosure, Scaled, enclose};
