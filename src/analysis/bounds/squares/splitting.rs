//! The search for a sum of squares, by Douglas-Rachford splitting. No proof depends on this file.
//!
//! Let z(x) hold the basis, each monomial times the root of its multiplicity. A form is a sum of
//! squares if it equals zᵀG z for a positive semidefinite G. Such G lie in a cone and in an affine
//! space, and it is easy to project onto either.

use std::f64::consts::SQRT_2;

use faer::{Col, Mat, Side};

use super::basis::Basis;
use super::form::Form;
use crate::Result;
use crate::analysis::cost;
use crate::anderson::Anderson;
use crate::progress::Progress;
use crate::vector::Vector;

/// The iterates that Anderson's acceleration combines.
pub(super) const DEPTH: usize = 10;
/// The search gives up after this many iterations in which its residual has not halved.
const PATIENCE: usize = 40;
/// A small form gets as many more as this cost allows, which is 5 ms.
const PATIENCE_COST: f64 = 5e6;
/// An accelerated point is given up if its step is this many times as long as the one before.
const SETBACK: f64 = 2.0;
/// Two steps that differ by less than this share of their length are on a straight stretch.
const STRAIGHT: f64 = 0.02;
/// A straight stretch that is this many times as long as the form's norm will never end.
const ENDLESS: f64 = 100.0;

pub(super) struct Outcome {
    /// One column of coefficients for each square.
    pub squares: Mat<f64>,
    /// The norm of the form minus their sum.
    pub residual: f64,
    /// If the form is negative somewhere, this tends to a multiple of the monomials at such a point.
    pub drift: Vec<f64>,
    /// The iterations ran out while the residual was still falling.
    pub unfinished: bool,
}

/// The two sets in which G must lie. A matrix is packed as its lower triangle, with weights that
/// make its 2-norm the Frobenius norm.
struct Constraints<'a> {
    basis: &'a Basis,
    form: &'a Form,
    /// The square root of each monomial's multiplicity.
    roots: Vec<f64>,
    /// What each packed cell is multiplied by in zᵀG z.
    weights: Vec<f64>,
    /// The unit z at a zero of the form, or else 0. Every solution has G z = 0, and keeping to that
    /// face of the cone halves the iterations.
    null_vector: Col<f64>,
    /// Whether each monomial can occur in a square.
    usable: Vec<bool>,
}

fn packing(i: usize, j: usize) -> f64 {
    if i == j { 1.0 } else { SQRT_2 }
}

/// A monomial cannot occur in any square if its own square is absent from the form and no other
/// pair has that product. Leaving such monomials out lets sparse forms converge.
fn usable_monomials(basis: &Basis, form: &Form) -> Vec<bool> {
    let mut usable = vec![true; basis.monomials.len()];
    loop {
        let cells =
            || basis.pairs().zip(&basis.products).filter(|((i, j), _)| usable[*i] && usable[*j]);
        let mut pairs = vec![0; form.coefficients.len()];
        cells().for_each(|(_, &product)| pairs[product] += 1);
        let absent = cells().find(|&((i, j), &product)| {
            i == j && pairs[product] == 1 && form.coefficients[product].value == 0.0
        });
        match absent {
            Some(((i, _), _)) => usable[i] = false,
            None => return usable,
        }
    }
}

impl<'a> Constraints<'a> {
    fn new(basis: &'a Basis, form: &'a Form, zero: Option<&[f64]>) -> Self {
        let monomials = &basis.monomials;
        let roots = basis.roots();
        let usable = usable_monomials(basis, form);
        let weight = |(i, j)| packing(i, j) * roots[i] * roots[j];
        let at =
            |x: &[f64], i: usize| monomials[i].indices().iter().fold(roots[i], |z, &k| z * x[k]);
        // Where a monomial is left out, z is no longer of unit length, and the face is not used.
        let zero = zero.filter(|_| !usable.contains(&false));
        let null_vector = Col::from_fn(roots.len(), |i| zero.map_or(0.0, |x| at(x, i)));
        Self {
            basis,
            form,
            weights: basis.pairs().map(weight).collect(),
            roots,
            null_vector,
            usable,
        }
    }

    /// The coefficients of the form minus zᵀG z.
    fn shortfall(&self, gram: &[f64]) -> Vec<f64> {
        let mut rest = Vec::from_iter(self.form.coefficients.iter().map(|wanted| wanted.value));
        for (k, &product) in self.basis.products.iter().enumerate() {
            rest[product] -= self.weights[k] * gram[k];
        }
        rest
    }

    fn project_onto_affine_space(&self, gram: &mut [f64]) {
        let rest = self.shortfall(gram);
        for (k, &product) in self.basis.products.iter().enumerate() {
            gram[k] += self.weights[k] * rest[product] / self.basis.multiplicities[product];
        }
    }

    /// The projection onto the cone, its squares, and the most negative direction that it removed.
    fn project_onto_cone(&self, gram: &[f64]) -> Option<(Vector, Mat<f64>, Vec<f64>)> {
        let (size, z, roots) = (self.roots.len(), &self.null_vector, &self.roots);
        let mut matrix = Mat::zeros(size, size);
        let is_usable = |((i, j), _): &((usize, usize), &f64)| self.usable[*i] && self.usable[*j];
        for ((i, j), cell) in self.basis.pairs().zip(gram).filter(is_usable) {
            (matrix[(i, j)], matrix[(j, i)]) = (cell / packing(i, j), cell / packing(i, j));
        }
        // (I - z zᵀ) G (I - z zᵀ) is G - w zᵀ - z wᵀ.
        let image = &matrix * z;
        let w = &image - z * (z.transpose() * &image / 2.0);
        for (i, j) in self.basis.pairs() {
            matrix[(i, j)] -= w[i] * z[j] + z[i] * w[j];
        }

        let eigen = matrix.self_adjoint_eigen(Side::Lower).ok()?;
        let (vectors, values) = (eigen.U(), eigen.S());
        let first = (0..size).take_while(|&k| values[k] <= 0.0).count();
        let lengths = Vec::from_iter((first..size).map(|k| values[k].sqrt()));
        let coefficient = |i: usize, k: usize| roots[i] * vectors[(i, first + k)] * lengths[k];
        let squares = Mat::from_fn(size, size - first, coefficient);
        let product = &squares * squares.transpose();
        let mut projection = Vector::zeros(gram.len());
        for ((i, j), cell) in self.basis.pairs().zip(projection.iter_mut()) {
            *cell = packing(i, j) * product[(i, j)] / (roots[i] * roots[j]);
        }
        Some((projection, squares, (0..size).map(|i| vectors[(i, 0)] / roots[i]).collect()))
    }
}

/// Whether the least residuals so far would reach `goal` within the `horizon`, if they went on
/// falling as they have over the last [`PATIENCE`] iterations.
fn is_in_prospect(residuals: &[f64], goal: f64, horizon: usize) -> bool {
    let done = residuals.len();
    done <= PATIENCE || {
        let latest = residuals[done - 1];
        let pace = (residuals[done - 1 - PATIENCE] / latest).ln() / PATIENCE as f64;
        (latest / goal).ln() <= pace * horizon.saturating_sub(done) as f64
    }
}

/// Iterates until the form is within `goal` of a sum of squares, or at most `limit` times. `zero`
/// is a unit vector at which the form and its gradient vanish, if one is known. With a `horizon`, it
/// also gives up once the goal is out of prospect.
pub(super) fn decompose(
    basis: &Basis,
    form: &Form,
    zero: Option<&[f64]>,
    goal: f64,
    limit: usize,
    horizon: Option<usize>,
    progress: Progress,
) -> Result<Outcome> {
    let constraints = Constraints::new(basis, form, zero);
    let size = basis.monomials.len();
    let [mut point, mut last_step] = [(); 2].map(|()| Vector::zeros(basis.products.len()));
    constraints.project_onto_affine_space(&mut point);
    let norm = point.norm();
    let mut anderson = Anderson::new(DEPTH);
    let mut stride = 1.0;
    let mut outcome = Outcome {
        squares: Mat::zeros(size, 0),
        residual: f64::INFINITY,
        drift: vec![0.0; size],
        unfinished: false,
    };
    let patience = PATIENCE.max((PATIENCE_COST / cost::eigendecomposition(size)) as usize);
    let (mut milestone, mut deadline) = (f64::INFINITY, patience);
    // The point that the plain iteration would have reached instead of the accelerated one.
    let mut fallback: Option<Vector> = None;
    let mut residuals = Vec::new();
    for iteration in 0..limit {
        progress.report(iteration, limit.min(deadline + 1))?;
        let Some((cone, squares, drift)) = constraints.project_onto_cone(&point) else {
            break;
        };
        let residual = basis.norm(constraints.shortfall(&cone).into_iter());
        if residual < outcome.residual {
            (outcome.residual, outcome.squares) = (residual, squares);
        }
        if residual <= milestone / 2.0 {
            (milestone, deadline) = (residual, iteration + patience);
        }
        outcome.drift = drift;
        residuals.push(outcome.residual);
        // A straight stretch shows no progress until it has been crossed.
        let is_hopeful =
            stride > 1.0 || horizon.is_none_or(|end| is_in_prospect(&residuals, goal, end));
        outcome.unfinished = residual > goal
            && is_hopeful
            && iteration < deadline
            && stride * residual <= ENDLESS * norm;
        if !outcome.unfinished {
            break;
        }

        // Reflect in the cone, project onto the affine space, and move by the gap between the two.
        let mut step = Vector::from_slice(&cone);
        step.mix(2.0, -1.0, &point);
        constraints.project_onto_affine_space(&mut step);
        step.mix(1.0, -1.0, &cone);
        if let Some(plain) = fallback.take()
            && step.norm() > SETBACK * last_step.norm()
        {
            (point, anderson) = (plain, Anderson::new(DEPTH));
            continue;
        }
        last_step.mix(1.0, -1.0, &step);
        let is_straight = last_step.norm() < STRAIGHT * step.norm();
        last_step.assign(1.0, &step);
        if is_straight {
            // Two nearly equal minima cause a long stretch of equal steps, on which Anderson's
            // acceleration stands still. Doubling the stride crosses it.
            (stride, deadline, anderson) = (2.0 * stride, deadline + 1, Anderson::new(DEPTH));
            point.mix(1.0, stride, &step);
        } else {
            let mut plain = Vector::from_slice(&point);
            plain.mix(1.0, 1.0, &step);
            (stride, fallback) = (1.0, Some(plain));
            anderson.extrapolate(&mut point, step);
        }
    }
    Ok(outcome)
}

#[cfg(test)]
mod tests {
    use super::is_in_prospect;

    #[test]
    fn a_residual_that_falls_like_a_power_is_given_up_and_a_geometric_one_is_not() {
        let given_up_at = |residual: fn(f64) -> f64| {
            let residuals = Vec::from_iter((1..=180).map(|k| residual(f64::from(k))));
            (1..=150).find(|&done| !is_in_prospect(&residuals[..done], 1e-11, 180))
        };
        assert_eq!(given_up_at(|k| k.powf(-1.4)), Some(41));
        assert_eq!(given_up_at(|k| 1e-11_f64.powf(k / 150.0)), None);
    }
}
