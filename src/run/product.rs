//! A tensor's products with one vector.

use super::budget::admit_product;
use crate::solver::{Objective, Point, Target, check_parity};
use crate::tensor::{Problem, products};
use crate::vector::{Vector, binary_exponent, largest_magnitude, shifted, unit_scale};
use crate::{Error, Reason, Result};

/// H x^(m-1), whose entry i is the sum of `H[i, j, k, ...] x[j] x[k] ...`.
///
/// ```
/// // The matrix [[1, 2], [2, 3]].
/// let matrix = acsa::Problem::hankel(2, vec![1.0, 2.0, 3.0])?;
/// assert_eq!(acsa::product(&matrix, &[1.0, 10.0])?, [21.0, 32.0]);
/// # Ok::<(), acsa::Error>(())
/// ```
///
/// # Errors
/// `x` must hold n finite values, and the product must not overflow.
pub fn product(problem: &Problem, x: &[f64]) -> Result<Vec<f64>> {
    admit_product(problem)?;
    let (x, exponent) = scaled_point(problem, x)?;
    let scale = unit_scale(largest_magnitude(problem.values()));
    let mut out = Vector::zeros(x.len());
    products::kernel(&problem.tensor, scale).products().set_point(&x, &mut out);
    let shift = exponent * (problem.order() as i32 - 1) - binary_exponent(&[scale]);
    let product: Vec<_> = out.iter().map(|&entry| shifted(entry, shift)).collect();
    if product.iter().all(|entry| entry.is_finite()) {
        Ok(product)
    } else {
        Err(Error::input("the product overflows; scale x or the tensor down").about("x"))
    }
}

/// f(x) = H x^m / B x^m, whose critical values are the eigenvalues.
///
/// # Errors
/// `x` must hold n finite values, not all zero, and B must keep its sign.
pub fn quotient(problem: &Problem, x: &[f64]) -> Result<f64> {
    admit_product(problem)?;
    check_parity(problem.shape(), &problem.metric)?;
    let x = direction(problem, x)?;
    let objective = Objective::new(problem, Target::Min, false)?;
    let mut point = Point::new(&objective);
    point.set_point(|slot| slot.copy_from_slice(&x));
    Ok(point.value() * objective.unit)
}

/// `x` with a length near 1, if it has a direction.
pub(super) fn direction(problem: &Problem, x: &[f64]) -> Result<Vector> {
    let (x, _) = scaled_point(problem, x)?;
    if largest_magnitude(&x) == 0.0 {
        return Err(Error::input("the vector is zero, so it has no direction").about("x"));
    }
    Ok(x)
}

/// `x` / 2^e with a length near 1, and e.
fn scaled_point(problem: &Problem, x: &[f64]) -> Result<(Vector, i32)> {
    if x.len() != problem.dimension() {
        let message =
            format!("the vector has {} values, but n is {}", x.len(), problem.dimension());
        return Err(Error::input(message).about("x"));
    }
    if let Some(index) = x.iter().position(|value| !value.is_finite()) {
        let message =
            format!("value {} of the vector is {}; all must be finite", index + 1, x[index]);
        return Err(Error::input(message).about("x").because(Reason::NotFinite { index }));
    }
    let mut scaled = Vector::from_slice(x);
    let exponent = binary_exponent(x);
    scaled.iter_mut().for_each(|entry| *entry = shifted(*entry, -exponent));
    let length = binary_exponent(&[scaled.norm()]);
    scaled.scale(shifted(1.0, -length));
    Ok((scaled, exponent + length))
}
