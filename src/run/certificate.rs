//! Sums of squares that let anyone check an answer.

use super::observer::Observer;
use crate::Result;
use crate::analysis::{Certificate, check_certifiable, find_certificate};
use crate::solver::Target;
use crate::tensor::Problem;

/// Writes H x^m - `shift`·B x^m as a sum of squares, or its negative for [`Target::Max`].
///
/// With the extreme eigenvalue as the shift, that proves it to be the extreme one. With 0, it shows
/// that the tensor is semidefinite.
///
/// ```
/// let example = acsa::families::sine(4, 5)?;
/// let smallest = acsa::solve(&example, &Default::default())?.eigenvalues[0].eigenvalue;
/// assert!(acsa::certificate(&example, acsa::Target::Min, smallest)?.is_exact());
/// assert!(!acsa::certificate(&example, acsa::Target::Min, 0.0)?.is_exact());
/// # Ok::<(), acsa::Error>(())
/// ```
///
/// # Errors
/// As for [`admit_certificate`], or that the shift is not finite, or B is nearly singular.
pub fn certificate(problem: &Problem, target: Target, shift: f64) -> Result<Certificate> {
    certificate_with(problem, target, shift, &())
}

/// [`certificate`], which `observer` follows and may cancel.
///
/// # Errors
/// As for [`certificate`], or that it was cancelled.
pub fn certificate_with(
    problem: &Problem,
    target: Target,
    shift: f64,
    observer: &dyn Observer,
) -> Result<Certificate> {
    find_certificate(problem, target, shift, &observer)
}

/// Says at once whether [`certificate`] takes this problem.
///
/// # Errors
/// The order is odd, or a square would have more than 1,600 monomials.
pub fn admit_certificate(problem: &Problem) -> Result<()> {
    check_certifiable(problem)
}
