//! Eigenvalues of large Hankel tensors.
#![allow(dead_code)]

mod analysis;
mod choice;
mod error;
mod files;
mod solver;
mod tensor;
mod vector;

pub use error::{Error, ErrorKind, Result};
pub use tensor::SymmetricTensor;
