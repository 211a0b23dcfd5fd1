//! The binary formats of NumPy, MATLAB and Excel.

mod element;
pub(super) mod mat;
pub(super) mod npy;
pub(super) mod npz;
pub(super) mod xlsx;
