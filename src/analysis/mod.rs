//! What an answer means.

pub(crate) mod homotopy;
