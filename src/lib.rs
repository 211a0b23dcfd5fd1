//! Eigenvalues of large Hankel tensors.
#![allow(dead_code)]

mod analysis;
mod error;
mod files;
mod tensor;

pub use error::{Error, ErrorKind, Result};
pub use tensor::SymmetricTensor;
