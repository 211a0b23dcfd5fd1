//! The leading eigenpairs or singular vectors of a symmetric matrix that is known only by its
//! products, and the orthogonalisation that they rest on.

mod eigenpairs;
mod gram_schmidt;
mod iteration;
mod products;

pub(crate) use eigenpairs::dominant_eigenpairs;
pub(crate) use gram_schmidt::{Scalar, norm, orthonormalise, qr};
pub(crate) use iteration::{Lanczos, Product};
pub(crate) use products::{complex_product, real_product};
