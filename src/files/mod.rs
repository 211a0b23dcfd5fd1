//! Reading users' data.
//!
//! Readers stream, find the format from the content, and allocate only for data that has arrived.
//! A choice that a reader makes becomes a notice, and one that it cannot make becomes an error.

mod binary;
mod encoding;
mod lines;
mod number;
mod preview;
mod printable;
mod source;
mod tensor;
mod text;
mod values;
mod vector;

pub(crate) use encoding::read_text;
pub(crate) use preview::preview;
pub(crate) use printable::printable;
pub(crate) use tensor::read_tensor;
pub(crate) use vector::{parse_vector, read_vector};

#[cfg(test)]
mod tests;
