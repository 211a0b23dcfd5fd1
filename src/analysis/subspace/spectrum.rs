//! The Z-eigenpairs of a low-rank tensor: those of its core, lifted, and 0.

use num_complex::Complex64;

use super::compression::{Core, highest_rank};
use super::range::Sampler;
use crate::analysis::cost;
use crate::analysis::curvature::{PointType, point_type};
use crate::analysis::homotopy::{ComplexRoot, Root, Roots, eigenpairs};
use crate::analysis::sums::Norms;
use crate::memory::reserve;
use crate::progress::Progress;
use crate::solver::check_size;
use crate::tensor::{Metric, Problem, Tensor};
use crate::vector::{Vector, largest_magnitude, unit_scale};
use crate::{Error, Result};

/// A low rank ends at a gap this wide, and not somewhere on a slope of singular values.
const CLEAR_GAP: f64 = 1e3;
/// The share of the Frobenius norm that the core may lose. A formula such as cos(0.3k) has
/// errors of 1e-10 by k = 1e6, from its argument alone.
const MAX_LOSS: f64 = 1e-6;

/// Samples of a low-rank tensor overlap more than to leave this share of one outside the others.
const UNRELATED: f64 = 0.999;

pub(crate) struct LowRank {
    pub rank: usize,
    /// With the counts of the core.
    pub roots: Roots,
    /// The type of each of `roots.pairs`.
    pub types: Vec<Option<PointType>>,
    /// An eigenvalue closer to 0 than this cannot be told from 0.
    pub loss: f64,
}

/// `None` unless the tensor is Hankel and has a low rank. Complex pairs are lifted on request.
pub(crate) fn low_rank_spectrum(
    tensor: &Tensor,
    complex: bool,
    progress: Progress,
) -> Result<Option<LowRank>> {
    let shape = tensor.shape();
    let Some(hankel) = tensor.hankel().filter(|_| check_size(shape, &Metric::Z).is_ok()) else {
        return Ok(None);
    };
    let Some(most) =
        highest_rank(shape, |core| cost::spectrum(core, false, &Metric::Z).is_finite())
    else {
        return Ok(None);
    };
    let scale = unit_scale(largest_magnitude(tensor.values()));
    let norm = Norms::new(tensor, scale).frobenius;
    let mut sampler = Sampler::new(hankel, scale)?;
    let Some(range) =
        sampler.range(most, UNRELATED, progress)?.filter(|range| range.gap >= CLEAR_GAP)
    else {
        return Ok(None);
    };
    let core = Core::new(&mut sampler, range, norm, progress)?;
    let loss = sampler.loss(&core.basis, progress)? + core.error;
    if loss > MAX_LOSS * norm {
        return Ok(None);
    }

    let mut roots = eigenpairs(&core.tensor, &Metric::Z, complex, progress)?;
    roots.pairs.retain(|root| root.eigenvalue.abs() > loss);
    roots.complex.retain(|root| root.eigenvalue.norm() > loss);
    let vectors = roots.pairs.len() + 2 * roots.complex.len() + 4;
    reserve(shape, 8.0 * (vectors * shape.dimension) as f64)?;

    let mut residual = |x: &Vector, eigenvalue: f64| {
        let transformed = sampler.products.transform(x);
        let mut product = Vector::zeros(x.len());
        sampler.products.contract(&vec![&transformed; shape.order - 1], &mut product);
        product.mix(1.0, -eigenvalue, x);
        product.norm() / if eigenvalue == 0.0 { norm } else { eigenvalue.abs() }
    };
    let x = core.null_vector();
    let zero = Root {
        eigenvalue: 0.0,
        uncertainty: loss / scale,
        residual: residual(&x, 0.0),
        eigenvector: x.to_vec(),
        degenerate: true,
    };
    let zero_pair = complex.then(|| ComplexRoot::from(&zero));
    let mut typed = vec![(zero, Some(PointType::Degenerate))];
    for (done, root) in roots.pairs.iter().enumerate() {
        progress.report(done, roots.pairs.len())?;
        let x = core.lift(&root.eigenvector);
        // What the core lacks is 0 on its own space, so it moves an eigenvalue to second order.
        let moved = loss * (loss / root.eigenvalue.abs());
        let lifted = Root {
            eigenvalue: root.eigenvalue / scale,
            uncertainty: (root.uncertainty + core.error + moved) / scale,
            residual: residual(&x, root.eigenvalue),
            eigenvector: x.to_vec(),
            degenerate: root.degenerate,
        };
        if !(lifted.eigenvalue + lifted.uncertainty).is_finite() {
            return Err(Error::overflow());
        }
        typed.push((lifted, lifted_type(&core, root)?));
    }
    typed.sort_by(|a, b| a.0.eigenvalue.total_cmp(&b.0.eigenvalue));
    let types;
    (roots.pairs, types) = typed.into_iter().unzip();

    for root in &mut roots.complex {
        let part = |part: fn(&Complex64) -> f64| {
            core.lift(&Vec::from_iter(root.eigenvector.iter().map(part)))
        };
        let (re, im) = (part(|z| z.re), part(|z| z.im));
        root.eigenvector =
            re.iter().zip(im.iter()).map(|(&re, &im)| Complex64::new(re, im)).collect();
        root.eigenvalue /= scale;
    }
    let place =
        roots.complex.partition_point(|root| (root.eigenvalue.re, root.eigenvalue.im) < (0.0, 0.0));
    roots.complex.splice(place..place, zero_pair);
    Ok(Some(LowRank { rank: core.rank(), roots, types, loss: loss / scale }))
}

/// Leaving the core's space takes f towards 0, so it curves against the sign of λ.
fn lifted_type(core: &Core, root: &Root) -> Result<Option<PointType>> {
    let outside = if root.eigenvalue > 0.0 { PointType::Max } else { PointType::Min };
    let inside = if root.degenerate {
        Some(PointType::Degenerate)
    } else if core.rank() == 1 {
        Some(outside)
    } else {
        let problem = Problem { tensor: core.tensor.clone(), metric: Metric::Z };
        point_type(&problem, &root.eigenvector, &())?
    };
    Ok(inside.map(|inside| match inside {
        PointType::Min | PointType::Max if inside != outside => PointType::Saddle,
        same => same,
    }))
}
