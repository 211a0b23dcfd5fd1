//! Lower bounds from sums of squares.
//!
//! If (H x^m - σ B x^m)·‖x‖^(2l) is a sum of squares up to a remainder of at most ρ on the unit
//! sphere, then no eigenvalue is below σ - ρ / min B x^m. The whole number l is the *level*.
//! At an odd order, t·H x^m in n + 1 variables takes the place of H x^m.

mod basis;
mod form;
pub(super) mod graded;
mod newton;
mod splitting;

use faer::Mat;

use self::basis::Basis;
use self::form::Form;
use self::splitting::Outcome;
use super::denominator::Denominator;
use crate::Result;
use crate::analysis::cost;
use crate::analysis::monomial::{Monomial, Positions};
use crate::memory::{fits, reserve};
use crate::progress::Progress;
use crate::rounding::UNIT_ROUNDOFF;
use crate::tensor::{Shape, Tensor};

/// An iteration at this size takes half a second, and the search 300 MB.
pub(super) const MAX_MONOMIALS: usize = 1600;
pub(super) const MAX_LEVEL: usize = 2;
const MAX_ITERATIONS: usize = 1000;
/// A search for a proof may always go on for this long, which is 20 s, and for this many iterations
/// more than usual.
const CHEAP_COST: f64 = 2e10;
const SPARE_ITERATIONS: usize = 120;
/// A residual below this share of the form's norm is rounding error.
const ATTAINABLE: f64 = 1e-15;

/// The degree and the number of variables of the form that is decomposed.
fn form_shape(Shape { order, dimension }: Shape, level: usize) -> Shape {
    Shape { order: order + order % 2 + 2 * level, dimension: dimension + order % 2 }
}

/// The number of monomials in a square. `None` if the level is of no use or too large.
pub(super) fn size(shape: Shape, level: usize) -> Option<usize> {
    let form = form_shape(shape, level);
    let size = cost::monomials(form.order / 2, form.dimension).round();
    // A nonnegative quadratic or binary form is a sum of squares as it stands.
    let is_useful = level == 0 || (form_shape(shape, 0).order > 2 && form.dimension > 2);
    (is_useful && size <= MAX_MONOMIALS as f64).then_some(size as usize)
}

/// Higher levels converge slowly.
fn usual_iterations(shape: Shape, level: usize) -> usize {
    match level {
        0 if shape.order == 2 => 2,
        0 => 60,
        _ => 300,
    }
}

/// The cost of the iterations that a decomposition usually takes.
pub(super) fn usual_cost(shape: Shape, level: usize) -> Option<f64> {
    let iterations = usual_iterations(shape, level) as f64;
    size(shape, level).map(|size| iterations * cost::eigendecomposition(size))
}

/// The iterations within which a proof must be in prospect. `None` where all of them are cheap.
pub(super) fn horizon(shape: Shape, level: usize) -> Option<usize> {
    let cheap = (CHEAP_COST / cost::eigendecomposition(size(shape, level)?)) as usize;
    let horizon = cheap.max(usual_iterations(shape, level) + SPARE_ITERATIONS);
    (horizon < MAX_ITERATIONS).then_some(horizon)
}

/// What a decomposition may cost before it is given up.
pub(super) fn failing_cost(shape: Shape, level: usize) -> Option<f64> {
    let iterations = horizon(shape, level).unwrap_or(MAX_ITERATIONS) as f64;
    size(shape, level).map(|size| iterations * cost::eigendecomposition(size))
}

/// What to decompose, and how hard to try.
pub(super) struct Attempt {
    pub shift: f64,
    /// A unit eigenvector whose eigenvalue is the shift, if one is known to full precision.
    pub eigenvector: Option<Vec<f64>>,
    pub level: usize,
    /// A lower bound this close to the shift is close enough.
    pub goal: f64,
    pub budget: f64,
    /// See [`horizon`].
    pub horizon: Option<usize>,
}

pub(super) struct Decomposition {
    /// No eigenvalue is lower.
    pub lower: f64,
    /// ρ.
    pub remainder: f64,
    pub monomials: Vec<Monomial>,
    /// One column of coefficients for each square.
    pub squares: Mat<f64>,
    /// Where to look for an eigenvalue below the shift, if the remainder is large.
    pub suggestion: Vec<f64>,
    /// A larger budget might give a smaller remainder.
    pub unfinished: bool,
}

impl Attempt {
    /// Decomposes the form of `scale` times the tensor. The level must have a [`size`].
    pub fn run(
        &self,
        tensor: &Tensor,
        scale: f64,
        denominator: &Denominator,
        progress: Progress,
    ) -> Result<Decomposition> {
        let shape = tensor.shape();
        let even = form_shape(tensor.shape(), 0);
        reserve_for(shape, self.level)?;

        let mut form = Form::of_tensor(tensor, scale);
        // The least t·H x^m on the larger sphere is `ratio` times the least H x^m.
        let mut ratio = 1.0;
        let mut zero = self.eigenvector.clone();
        if shape.order % 2 == 1 {
            let m = shape.order as f64;
            ratio = (m.powi(shape.order as i32) / (m + 1.0).powi(even.order as i32)).sqrt();
            form = form.times_new_variable();
            // That least value has t² = 1/(m + 1).
            let lift = |x: Vec<f64>| x.into_iter().chain([m.sqrt().recip()]);
            zero = zero.map(|x| lift(x).map(|x| x * (m / (m + 1.0)).sqrt()).collect());
        }
        let b = form_of(denominator, even);
        let form = form.minus(ratio * self.shift, &b).times_norm_squared(self.level);

        let basis = Basis::new(form.shape);
        let amplification = denominator.amplification() / ratio;
        let goal = self.goal / amplification;
        let found =
            search(&basis, &form, zero.as_deref(), goal, self.budget, self.horizon, progress)?;
        let remainder = found.residual;

        let gap = remainder * amplification;
        // The ratio has fewer than 2m roundings, and these lines add a few more.
        let rounding = (2 * shape.order + 8) as f64 * UNIT_ROUNDOFF * (self.shift.abs() + gap);
        Ok(Decomposition {
            lower: self.shift - gap - rounding,
            remainder,
            suggestion: point_of(&found.drift, form.shape)[..shape.dimension].to_vec(),
            monomials: basis.monomials,
            squares: found.squares,
            unfinished: found.unfinished,
        })
    }
}

/// Refuses a search that does not fit in memory. The level must have a [`size`].
fn reserve_for(shape: Shape, level: usize) -> Result<()> {
    let size = size(shape, level).expect("the caller has checked the size");
    reserve(shape, 8.0 * ((splitting::DEPTH + 10) * size * size) as f64)
}

/// B x^m.
fn form_of(denominator: &Denominator, shape: Shape) -> Form {
    match denominator {
        Denominator::Z => Form::norm_power(shape),
        Denominator::H { .. } => Form::power_sum(shape),
        Denominator::General { tensor, .. } => Form::of_tensor(tensor, 1.0),
    }
}

/// Seeks squares whose sum is within `goal` of the form, by splitting and then by Newton's method.
/// The outcome's residual is the rigorous remainder ρ.
fn search(
    basis: &Basis,
    form: &Form,
    zero: Option<&[f64]>,
    goal: f64,
    budget: f64,
    horizon: Option<usize>,
    progress: Progress,
) -> Result<Outcome> {
    let is_quadratic = form.shape.order == 2;
    let affordable = (budget / cost::eigendecomposition(basis.monomials.len())) as usize;
    // A quadratic form has only one matrix, so there is nothing to search for.
    let limit = if is_quadratic { 1 } else { affordable.clamp(1, MAX_ITERATIONS) };
    let norm = basis.norm(form.coefficients.iter().map(|wanted| wanted.value));
    let goal = goal.max(ATTAINABLE * norm);
    let mut found = splitting::decompose(basis, form, zero, goal, limit, horizon, progress)?;
    let mut remainder = basis.remainder(form, found.squares.as_ref());
    if found.residual > 10.0 * goal
        && !is_quadratic
        && newton::usual_cost(basis).is_some_and(|cost| cost <= budget)
        && fits(16.0 * (form.coefficients.len() as f64).powi(2))
    {
        let squares = newton::decompose(basis, form, goal, progress)?;
        let second = basis.remainder(form, squares.as_ref());
        if second < remainder {
            (remainder, found.squares) = (second, squares);
        }
    }
    let unfinished = found.unfinished && (2..MAX_ITERATIONS).contains(&limit);
    Ok(Outcome { residual: remainder, unfinished, ..found })
}

/// Recovers the direction of x from a multiple of its monomials of degree k = order/2. It returns
/// the monomials xᵢ^(k-1)·xⱼ, for the i with the largest |xᵢ^k|.
fn point_of(values: &[f64], Shape { order, dimension }: Shape) -> Vec<f64> {
    let positions = Positions::new(order / 2, dimension);
    let value = |i: usize, j: usize| {
        let mut indices = vec![i; order / 2];
        indices[0] = j;
        values[positions.of(&mut indices)]
    };
    let largest = (0..dimension).max_by(|&i, &j| value(i, i).abs().total_cmp(&value(j, j).abs()));
    (0..dimension).map(|j| value(largest.unwrap_or(0), j)).collect()
}
