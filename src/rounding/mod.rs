//! The constants and helpers with which the rest of the crate allows for rounding.
//!
//! They assume IEEE 754 double precision with rounding to nearest, as in Higham, "Accuracy and
//! Stability of Numerical Algorithms". Tensors are first scaled by a power of two, so that their
//! largest entry is near 1.

mod double_double;

pub(crate) use double_double::DoubleDouble;

/// u = 2⁻⁵³. One operation, or storing one number, changes a value by at most this share of it.
pub(crate) const UNIT_ROUNDOFF: f64 = f64::EPSILON / 2.0;

/// Exceeds all that underflow can lose in one computed value. One operation loses at most 5e-324,
/// so this covers 1e12 operations even if each loss is afterwards multiplied by 1e30.
pub(crate) const UNDERFLOW_ERROR: f64 = 1e-280;

/// The least 2-norm that can be computed. Its square is [`UNDERFLOW_ERROR`].
pub(crate) const SMALLEST_NORM: f64 = 1e-140;

/// Covers the rounding in a bound that is itself a sum or product of up to 1e12 positive terms,
/// and with it the terms of second order in u: (1 + u)^(1e12) is below 1.001.
pub(crate) fn inflated(bound: f64) -> f64 {
    bound * 1.001
}
