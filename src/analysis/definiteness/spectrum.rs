//! What the whole spectrum says of the smallest Z-eigenvalue, where it is cheap.

use super::value::Scaled;
use super::witness::Lowest;
use crate::Result;
use crate::analysis::homotopy::{path_count, real_eigenpairs};
use crate::analysis::progress::Progress;
use crate::tensor::{Dense, Hankel, Metric, Shape, Tensor};

/// Paths times multiplications in one evaluation: about a second if every path ends regular.
const MAX_WORK: usize = 2_000_000;
/// An eigenvalue's error estimate is widened this many times before it serves as a bound.
const MARGIN: f64 = 4.0;

/// The outcome of homotopy continuation.
pub(super) enum Spectrum {
    TooLarge,
    Incomplete { regular: usize, expected: usize },
    Complete { count: usize, lower_bound: f64 },
}

/// Finds the Z-eigenpairs, and offers the lowest of them as a witness.
pub(super) fn examine(
    scaled: &Scaled,
    lowest: &mut Lowest,
    progress: Progress,
) -> Result<Spectrum> {
    let shape = scaled.shape;
    let affordable = |paths| shape.order == 2 || paths * evaluation_work(scaled) <= MAX_WORK;
    if !path_count(shape, &Metric::Z).is_ok_and(affordable) {
        return Ok(Spectrum::TooLarge);
    }
    let tensor = match scaled.is_hankel {
        true => Tensor::Hankel(Hankel::new(shape.order, scaled.values.clone())?),
        false => Tensor::Dense(Dense::new(shape, scaled.values.clone())?),
    };
    let roots = real_eigenpairs(&tensor, &Metric::Z, progress)?;
    if let Some(root) = roots.pairs.first() {
        lowest.offer(&root.eigenvector)?;
    }
    // The minimum of H x^m on the sphere is a real Z-eigenvalue.
    let floors = roots
        .pairs
        .iter()
        .map(|root| root.eigenvalue - MARGIN * root.uncertainty);
    let entries = scaled.grain * (shape.dimension as f64).powi(shape.order as i32 / 2);
    Ok(match floors.reduce(f64::min) {
        Some(floor) if roots.complete => Spectrum::Complete {
            count: roots.expected,
            lower_bound: floor - entries,
        },
        _ => Spectrum::Incomplete {
            regular: roots.regular,
            expected: roots.expected,
        },
    })
}

/// An elimination, and a convolution or a sum of slices.
fn evaluation_work(scaled: &Scaled) -> usize {
    let Shape {
        order,
        dimension: n,
    } = scaled.shape;
    let product = match scaled.is_hankel {
        true => scaled.values.len().pow(2) / 3,
        false => (1..order - 1).fold(1, |count, k| count * (n + k - 1) / k) * n * n / 8,
    };
    n.pow(3) / 3 + product
}
