//! Reading users' data and writing files safely.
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
mod write;

pub(crate) use encoding::read_text;
pub(crate) use preview::preview;
pub(crate) use printable::{path_name, printable};
pub(crate) use tensor::read_tensor;
pub(crate) use vector::{parse_vector, read_vector, write_vector};
pub(crate) use write::{check_writable, write_atomic};

#[cfg(test)]
mod tests;
