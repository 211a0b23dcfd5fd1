//! The binary formats of NumPy, MATLAB and Excel.

mod element;
pub(super) mod mat;
pub(super) mod npy;
pub(super) mod npz;
mod workbook;
pub(super) mod xlsx;
