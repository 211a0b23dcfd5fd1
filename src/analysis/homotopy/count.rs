//! How many complex eigenpairs a generic tensor has.

use crate::tensor::{Metric, Shape};
use crate::{Change, Error, Result};

/// Enough for m = 4 up to n = 11 (Z) and n = 10 (H).
const MAX_PATHS: usize = 200_000;
/// A matrix is decomposed in one piece, which cannot be cancelled.
const MAX_MATRIX_DIMENSION: usize = 500;

/// The number of complex eigenpairs, up to scale, of a generic tensor: ((m-1)^n - 1)/(m-2) for Z
/// and n(m-1)^(n-1) otherwise. Refuses a shape that has more than the limit.
pub(crate) fn path_count(shape: Shape, metric: &Metric) -> Result<usize> {
    let Shape { order, dimension } = shape;
    let limit = match order {
        2 => MAX_MATRIX_DIMENSION,
        _ => MAX_PATHS,
    };
    let count = match exact_count(shape, metric) {
        Some(count) if count <= limit as u64 => return Ok(count as usize),
        Some(count) => count.to_string(),
        None => format!("about 10^{:.0}", decimal_exponent(shape, metric)),
    };
    let work = match order {
        2 => "eigenpairs",
        _ => "paths",
    };
    let message = format!(
        "the whole spectrum at m = {order} and n = {dimension} takes {count} {work}, and the \
         limit is {limit}"
    );
    Err(Error::input(message).about("dimension").advise("dimension", Change::Lower))
}

fn exact_count(shape: Shape, metric: &Metric) -> Option<u64> {
    let degree = shape.order as u64 - 1;
    let dimension = shape.dimension as u64;
    let power = |exponent: u64| degree.checked_pow(exponent.try_into().ok()?);
    match metric {
        _ if degree == 1 => Some(dimension),
        Metric::Z => Some((power(dimension)? - 1) / (degree - 1)),
        _ => power(dimension - 1)?.checked_mul(dimension),
    }
}

fn decimal_exponent(shape: Shape, metric: &Metric) -> f64 {
    let degree = shape.order as f64 - 1.0;
    let dimension = shape.dimension as f64;
    match metric {
        Metric::Z => dimension * degree.log10() - (degree - 1.0).log10(),
        _ => (dimension - 1.0) * degree.log10() + dimension.log10(),
    }
}
