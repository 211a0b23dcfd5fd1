//! The binary formats of NumPy and MATLAB.

mod array;
pub(super) mod mat;
pub(super) mod npy;
