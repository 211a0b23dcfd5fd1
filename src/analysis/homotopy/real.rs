//! Real eigenpairs: their refinement, singular ones included, and their error.

use faer::Mat;
use faer::linalg::solvers::Solve;
use num_complex::Complex64 as Complex;

use super::pencil::{Pencil, SINGULAR_MARGIN, is_inaccurate};
use super::roots::Root;
use super::tensor_map::Scratch;
use crate::analysis::sums::dot;
use crate::lanczos::norm;
use crate::vector::shifted;

/// Convergence to a multiple root is linear, at worst by a factor e a step in the residual.
const MAX_REFINEMENTS: usize = 120;
const MAX_DAMPING: f64 = 1e6;
/// Steps damped this much do not move along a direction in which the equations are flat.
const CENTRE_DAMPING: f64 = 1e-6;

/// A real unit vector, and how nearly it is an eigenvector of the scaled problem.
#[derive(Clone)]
pub(super) struct Estimate {
    pub x: Vec<f64>,
    /// The λ that makes the residual least.
    pub eigenvalue: f64,
    /// A x^(m-1).
    a: Vec<f64>,
    /// B x^(m-1).
    b: Vec<f64>,
    /// ‖a - λ b‖.
    pub residual: f64,
    /// The rounding error to expect in the residual at this x.
    noise: f64,
    /// The same for a largest entry of A, even one that this x does not meet.
    least_noise: f64,
    /// How far rounding spreads the eigenvalue of a multiple root, where that has been observed.
    pub spread: Option<f64>,
}

impl Estimate {
    /// Normalises `x` and measures it.
    pub fn at(pencil: &Pencil, mut x: Vec<f64>) -> Self {
        let size = norm(&x);
        x.iter_mut().for_each(|x| *x /= size);
        let point = complex(&x);
        let mut scratch = Scratch::default();
        let real = |side: Vec<Complex>| Vec::from_iter(side.iter().map(|entry| entry.re));
        let [a, b] = pencil.sides(&point, &mut scratch).map(real);
        let eigenvalue = dot(&a, &b) / dot(&b, &b);
        let gaps: Vec<_> = a.iter().zip(&b).map(|(a, b)| a - eigenvalue * b).collect();
        Self {
            x,
            eigenvalue,
            a,
            b,
            residual: norm(&gaps),
            noise: pencil.noise(&point, eigenvalue.abs(), &mut scratch),
            least_noise: pencil.unit_noise(),
            spread: None,
        }
    }

    /// The real part of `x`, taken at the phase that makes it longest.
    fn real_part(pencil: &Pencil, x: &[Complex]) -> Self {
        let square: Complex = x.iter().map(|x| x * x).sum();
        let phase = Complex::cis(-square.arg() / 2.0);
        Self::at(pencil, x.iter().map(|x| (x * phase).re).collect())
    }

    /// Refines the real part of `x`.
    pub fn from_complex(pencil: &Pencil, x: &[Complex]) -> Self {
        Self::real_part(pencil, x).refined(pencil)
    }

    /// The real part of the centre `x` of a multiple root. Refining it would let it stray as far
    /// as rounding spreads the root, so only what the equations determine well is corrected.
    pub fn from_centre(pencil: &Pencil, x: &[Complex], spread: f64) -> Self {
        let centre = Self::real_part(pencil, x);
        let corrected = centre.step(pencil, CENTRE_DAMPING);
        Self {
            spread: Some(spread),
            ..corrected.filter(|next| next.residual < centre.residual).unwrap_or(centre)
        }
    }

    /// Levenberg-Marquardt steps, damped in proportion to the residual: these are Newton steps
    /// at a regular solution, and still converge where the Jacobian is singular.
    pub fn refined(mut self, pencil: &Pencil) -> Self {
        let mut damping = 1.0;
        for _ in 0..MAX_REFINEMENTS {
            if self.residual <= self.noise / 16.0 || damping > MAX_DAMPING {
                break;
            }
            match self.step(pencil, damping * self.residual) {
                Some(next) if next.residual < 0.99 * self.residual => {
                    self = next;
                    damping = (damping / 2.0).max(1e-2);
                }
                _ if self.residual <= self.noise => break,
                _ => damping *= 8.0,
            }
        }
        self
    }

    /// Minimises ‖r + J d‖² + μ²‖d‖² through [μ J; Jᵀ -μ], which does not square the condition
    /// number of J as the normal equations would.
    fn step(&self, pencil: &Pencil, mu: f64) -> Option<Self> {
        let (order, n) = (pencil.shape.order, self.x.len());
        let point = complex(&self.x);
        let mut value = point.clone();
        let mut scratch = Scratch::default();
        let mut jacobian = vec![Complex::ZERO; n * (n + 1)];
        for (form, weight) in [(&pencil.a, 1.0), (&pencil.b, -self.eigenvalue)] {
            let sum = Some((weight.into(), &mut jacobian[..]));
            form.apply(order, &point, &mut value, sum, &mut scratch);
        }
        let b_length = norm(&self.b);
        let bordered = |row: usize, column: usize| match (row < n, column < n) {
            (true, true) => jacobian[row * (n + 1) + column].re,
            (true, false) => self.b[row] / b_length,
            (false, true) => self.x[column],
            (false, false) => 0.0,
        };
        let half = n + 1;
        let matrix = Mat::from_fn(2 * half, 2 * half, |i, j| match (i < half, j < half) {
            (true, true) => mu * f64::from(i == j),
            (true, false) => bordered(i, j - half),
            (false, true) => bordered(j, i - half),
            (false, false) => -mu * f64::from(i == j),
        });
        let mut shortfall = Mat::<f64>::zeros(2 * half, 1);
        for i in 0..n {
            shortfall[(i, 0)] = self.eigenvalue * self.b[i] - self.a[i];
        }
        let solution =
            Some(matrix.partial_piv_lu().solve(&shortfall)).filter(Mat::is_all_finite)?;
        let moved = self.x.iter().zip(&solution.col_as_slice(0)[half..]);
        Some(Self::at(pencil, moved.map(|(x, d)| x + d).collect()))
    }

    /// The rounding level against which a singular eigenpair is judged.
    fn singular_noise(&self) -> f64 {
        self.noise.max(self.least_noise)
    }

    /// Whether x is an eigenvector of a tensor that differs from A by rounding only, and λ is
    /// either zero to within that rounding or well clear of it.
    pub fn is_eigenpair(&self) -> bool {
        self.residual <= self.singular_noise()
            && (self.is_null(true) || self.residual <= 1e-3 * norm(&self.a))
    }

    fn tolerance(&self, degenerate: bool) -> f64 {
        match degenerate {
            true => SINGULAR_MARGIN * self.singular_noise(),
            false => self.noise + self.residual,
        }
    }

    /// Whether A x^(m-1) vanishes to within rounding.
    pub fn is_null(&self, degenerate: bool) -> bool {
        norm(&self.a) <= self.tolerance(degenerate)
    }

    /// How far rounding errors can move λ.
    pub fn uncertainty(&self, pencil: &Pencil, degenerate: bool) -> f64 {
        let error = self.tolerance(degenerate);
        let weight = dot(&self.x, &self.b).abs();
        self.spread.unwrap_or_else(|| pencil.shift(error, weight, norm(&self.b)))
    }

    /// Whether this is merely some point of a multiple root whose eigenvalue rounding spreads.
    pub fn is_inaccurate(&self, pencil: &Pencil) -> bool {
        self.spread.is_none()
            && is_inaccurate(self.eigenvalue.abs(), self.uncertainty(pencil, true))
    }

    /// The eigenpair of the caller's problem, with the sign of x fixed.
    pub fn into_root(mut self, pencil: &Pencil, degenerate: bool) -> Root {
        let mut uncertainty = self.uncertainty(pencil, degenerate);
        let (mut eigenvalue, residual) = if self.is_null(degenerate) {
            uncertainty += self.eigenvalue.abs();
            (0.0, norm(&self.a) / pencil.norm.max(f64::MIN_POSITIVE))
        } else {
            (self.eigenvalue, self.residual / norm(&self.a))
        };
        let leading = self.x.iter().copied().find(|x| x.abs() > 1e-3);
        let mut sign = leading.map_or(1.0, f64::signum);
        if pencil.is_odd_z() && eigenvalue != 0.0 {
            (sign, eigenvalue) = (eigenvalue.signum(), eigenvalue.abs());
        }
        // Adding zero turns -0 into 0.
        self.x.iter_mut().for_each(|x| *x = *x * sign + 0.0);
        Root {
            eigenvalue: shifted(eigenvalue, pencil.exponent),
            uncertainty: shifted(uncertainty, pencil.exponent),
            eigenvector: self.x,
            residual,
            degenerate,
        }
    }
}

fn complex(x: &[f64]) -> Vec<Complex> {
    x.iter().map(Complex::from).collect()
}
