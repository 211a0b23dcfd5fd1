//! Complex eigenpairs: their normalisation, their error, and their order.

use num_complex::Complex64 as Complex;

use super::pencil::{Pencil, SINGULAR_MARGIN, length, unit};
use super::real::Estimate;
use super::roots::{ComplexRoot, Root};
use super::tensor_map::Scratch;
use crate::Result;
use crate::progress::Progress;
use crate::vector::shifted;

/// A singular end has a residual of up to this many rounding errors.
const SINGULAR_RESIDUAL: f64 = 1e4;
/// The relative error of an eigenvalue whose vector is as accurate as the endgame makes it.
const CENTRE_ERROR: f64 = 1e-11;

/// A complex vector, and how nearly it is an eigenvector of the scaled problem.
pub(super) struct ComplexEstimate {
    /// Normalised as [`ComplexRoot::eigenvector`].
    pub x: Vec<Complex>,
    pub eigenvalue: Complex,
    /// How far rounding errors in the tensor can move λ.
    pub uncertainty: f64,
    /// The error in λ as the eigenvalue of this very tensor. Less at the centre of a multiple root.
    error: f64,
    /// In rounding errors of A alone, so that an infinite λ does not excuse it.
    residual: f64,
    is_isotropic: bool,
}

impl ComplexEstimate {
    /// Normalises and measures `x`, whose direction is known to within `radius`.
    pub fn at(pencil: &Pencil, x: &[Complex], radius: f64) -> Self {
        let mut x = unit(x);
        let leading = x.iter().find(|x| x.norm() > 1e-3).map_or(0.0, |x| x.arg());
        x.iter_mut().for_each(|x| *x *= Complex::cis(-leading));

        let mut scratch = Scratch::default();
        let [a, b] = pencil.sides(&x, &mut scratch);
        let overlap: Complex = a.iter().zip(&b).map(|(a, b)| a * b.conj()).sum();
        let mut eigenvalue = overlap / length(&b).powi(2);
        let gaps: Vec<_> = a.iter().zip(&b).map(|(a, b)| a - eigenvalue * b).collect();
        let noise = pencil.noise(&x, eigenvalue.norm(), &mut scratch).max(pencil.unit_noise());
        let residual = length(&gaps) / pencil.noise(&x, 0.0, &mut scratch).max(pencil.unit_noise());
        let weight: Complex = x.iter().zip(&b).map(|(x, b)| x * b).sum();
        let mut uncertainty = pencil.shift(noise + length(&gaps), weight.norm(), length(&b));

        // For Z the weight is xᵀx, and λ grows with x to the power m-2.
        let is_isotropic = pencil.is_z() && weight.norm() <= 8.0 * radius;
        if is_isotropic {
            uncertainty = noise + length(&gaps) + 8.0 * radius * pencil.norm;
        } else if pencil.is_z() {
            let factor = weight.sqrt().inv();
            let growth = factor.powu(pencil.shape.order as u32 - 2);
            x.iter_mut().for_each(|x| *x *= factor);
            (eigenvalue, uncertainty) = (eigenvalue * growth, uncertainty * growth.norm());
        }
        Self { x, eigenvalue, uncertainty, error: uncertainty, residual, is_isotropic }
    }

    /// Whether the residual is as small as a path to a singular end can make it.
    pub fn is_near_eigenpair(&self) -> bool {
        self.residual <= SINGULAR_RESIDUAL && self.eigenvalue.is_finite()
    }

    /// Takes x for the centre of a multiple root, which rounding would split by `spread`.
    pub fn settle(&mut self, spread: f64) {
        self.error = self.error.min(CENTRE_ERROR * (1.0 + self.eigenvalue.norm()));
        self.uncertainty = spread.max(self.error);
    }

    /// The eigenpair of the caller's problem.
    pub fn into_root(mut self, pencil: &Pencil) -> ComplexRoot {
        // No more than rounding is taken from λ, so that the pair still solves the equations.
        let negligible = self.error.min(CENTRE_ERROR * (1.0 + self.eigenvalue.norm()));
        let clear = |part: f64| if part.abs() <= negligible { 0.0 } else { part };
        let mut parts = [self.eigenvalue.re, self.eigenvalue.im].map(clear);
        if pencil.is_odd_z() && !self.is_isotropic && parts < [0.0; 2] {
            parts = parts.map(|part| 0.0 - part);
            self.x.iter_mut().for_each(|x| *x = -*x);
        }
        let [re, im] = parts.map(|part| shifted(part, pencil.exponent));
        ComplexRoot { eigenvalue: Complex::new(re, im), eigenvector: self.x }
    }
}

/// One of the singular `ends` for each eigenvalue that the `real` singular roots lack.
pub(super) fn other_singular(
    pencil: &Pencil,
    mut ends: Vec<ComplexEstimate>,
    real: &[Estimate],
    progress: Progress,
) -> Result<Vec<ComplexEstimate>> {
    ends.sort_by(|a, b| a.error.total_cmp(&b.error));
    let mut kept: Vec<ComplexEstimate> = Vec::new();
    for end in ends {
        progress.check()?;
        let real = real.iter().map(|root| (root.eigenvalue.into(), root.uncertainty(pencil, true)));
        let mut known = real.chain(kept.iter().map(|root| (root.eigenvalue, root.uncertainty)));
        let radius = SINGULAR_MARGIN * end.error;
        if !known
            .any(|(value, uncertainty)| pencil.gap(end.eigenvalue, value) <= radius + uncertainty)
        {
            kept.push(end);
        }
    }
    Ok(kept)
}

/// All the roots, by the real part of λ and then by its imaginary part.
pub(super) fn ordered(real: &[Root], nonreal: Vec<ComplexRoot>) -> Vec<ComplexRoot> {
    let mut roots: Vec<_> = real.iter().map(ComplexRoot::from).chain(nonreal).collect();
    roots.sort_by(|a, b| a.eigenvalue.re.total_cmp(&b.eigenvalue.re));
    // The real parts of conjugates differ by rounding, which must not decide their order.
    let same_value = |a: &ComplexRoot, b: &ComplexRoot| {
        b.eigenvalue.re - a.eigenvalue.re <= CENTRE_ERROR * b.eigenvalue.re.abs()
    };
    for run in roots.chunk_by_mut(same_value) {
        run.sort_by(|a, b| a.eigenvalue.im.total_cmp(&b.eigenvalue.im));
    }
    roots
}
