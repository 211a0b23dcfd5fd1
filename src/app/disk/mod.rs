//! Writing the program's files.

mod atomic;
pub(crate) mod pipe;
#[cfg(test)]
mod tests;
mod vector;

pub(crate) use atomic::{check_writable, path_name, write_atomic};
pub(crate) use vector::write_vector;
