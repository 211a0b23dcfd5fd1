//! The type of an eigenvector.

use super::budget::admit_product;
use super::observer::Observer;
use super::product::direction;
use crate::analysis::{PointType, point_type};
use crate::solver::{Objective, Point, Target, is_eigenvector};
use crate::tensor::{Problem, Shape};
use crate::{Error, Result};

/// Whether [`classify`] takes only a few hundredths of a second at this shape. The command line and
/// the Python package then classify without being asked.
pub fn is_cheap_to_classify(shape: Shape) -> bool {
    shape.hankel_len() <= 100_000
}

/// Says whether the eigenvector `x` is a local minimum, a local maximum, a saddle or degenerate.
///
/// It is `None` where that has no meaning (n = 1, and H-eigenvalues of odd order), and where the
/// Lanczos iteration that is used above n = 128 does not settle.
///
/// # Errors
/// `x` must be an eigenvector, to a relative residual of 10⁻³.
pub fn classify(problem: &Problem, x: &[f64]) -> Result<Option<PointType>> {
    classify_with(problem, x, &())
}

/// [`classify`], which `observer` may cancel.
///
/// # Errors
/// As for [`classify`].
pub fn classify_with(
    problem: &Problem,
    x: &[f64],
    observer: &dyn Observer,
) -> Result<Option<PointType>> {
    admit_product(problem)?;
    let mut unit = direction(problem, x)?;
    unit.normalise();
    if problem.metric.can_be_definite(problem.order()) {
        let objective = Objective::new(problem, Target::Min, false)?;
        let mut point = Point::new(&objective);
        point.set_point(|slot| slot.copy_from_slice(&unit));
        if !is_eigenvector(&mut point) {
            return Err(Error::input(
                "this is no eigenvector: its relative residual is above 1e-3",
            )
            .about("x"));
        }
    }
    point_type(problem, &unit, &observer)
}
