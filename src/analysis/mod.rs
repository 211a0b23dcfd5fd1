//! What an answer means.

pub(crate) mod definiteness;
pub(crate) mod homotopy;
