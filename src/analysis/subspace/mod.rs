//! The few directions that carry a Hankel tensor, and its core in them.
//!
//! If v is a sum of r exponentials, all windows of n values of v lie in one space of dimension r.
//! With an orthonormal basis U of it, H is the small tensor C = H(U, …, U) and nothing else.

mod compression;
mod minimum;
mod range;
mod spectrum;

pub(super) use compression::{core_cost, highest_rank};
pub(super) use minimum::{CoreMinimum, core_minimum, local_minimum};
pub(super) use range::{combine, defect};
pub(crate) use spectrum::{LowRank, low_rank_spectrum};
