//! Local searches for one eigenpair. A method supplies one iteration, and `descent` owns the loop.

mod acsa;
mod circle;
mod corner;
mod descent;
mod ending;
mod fixed_point;
mod guided;
mod han;
mod hessian;
mod iterate;
mod lbfgs;
mod method;
mod objective;
mod perron;
mod point;
mod polish;
mod polynomial;
mod power;
mod stepper;
mod target;
#[cfg(test)]
mod tests;
mod trace;

pub(crate) use acsa::Tuning;
pub(crate) use corner::{Corner, Guarded};
pub(crate) use descent::{Origin, descend};
pub(crate) use ending::{Rule, SIGN_MARGIN, is_eigenvector};
pub use ending::{Start, Status, Stop};
pub(crate) use guided::{guided_footprint, guided_starts};
pub(crate) use hessian::Hessian;
pub use iterate::{Curve, Iterate};
pub(crate) use lbfgs::{Lbfgs, is_huge};
pub use method::Method;
pub(crate) use objective::{Objective, check_parity, check_size};
pub(crate) use perron::Perron;
pub(crate) use point::Point;
pub(crate) use polish::{check_definite, low_point, polish};
pub(crate) use stepper::Stepper;
pub use target::Target;
pub use trace::{Snapshot, Trace};
