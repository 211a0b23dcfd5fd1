//! The homotopy h = (1-t) γ g + t f from the start equations g to the eigenproblem f, linearised.
//!
//! A point is a unit complex x followed by λ. Steps are orthogonal to x, so that no solution lies
//! at infinity. Time is s = ln(t/(1-t)): what happens within 1e-12 of either end, as it does for a
//! singular or badly scaled problem, then takes steps of ordinary length. Adding 2πi to s goes once
//! around t = 1.

use std::ops::Mul;

use num_complex::Complex64 as Complex;

use super::lu::Lu;
use super::pencil::{Pencil, length};
use super::start::StartSystem;
use super::tensor_map::Scratch;

/// The time of the eigenproblem itself.
pub(super) const END: Complex = Complex::new(f64::INFINITY, 0.0);

/// The homotopy, and its linearisation at the last point given.
pub(super) struct System<'a> {
    pub pencil: &'a Pencil,
    pub start: StartSystem,
    gamma: Complex,
    jacobian: Lu,
    /// -h, then the shortfall of ‖x‖.
    residual: Vec<Complex>,
    /// -∂h/∂s, then 0.
    drift: Vec<Complex>,
    a: Vec<Complex>,
    b: Vec<Complex>,
    g: Vec<Complex>,
    t: f64,
    scratch: Scratch,
}

impl<'a> System<'a> {
    /// γ = e^(i·`angle`). For all but finitely many angles no two paths meet before the end.
    pub fn new(pencil: &'a Pencil, angle: f64) -> Self {
        let n = pencil.shape.dimension;
        Self {
            pencil,
            start: StartSystem::new(pencil),
            gamma: Complex::cis(angle),
            jacobian: Lu::new(n + 1),
            residual: vec![Complex::ZERO; n + 1],
            drift: vec![Complex::ZERO; n + 1],
            a: vec![Complex::ZERO; n],
            b: vec![Complex::ZERO; n],
            g: vec![Complex::ZERO; n],
            t: 0.0,
            scratch: Scratch::default(),
        }
    }

    /// Evaluates h and factors its Jacobian. `None` if that is singular.
    pub fn linearize(&mut self, point: &[Complex], time: Complex) -> Option<()> {
        let (order, n) = (self.pencil.shape.order, self.a.len());
        let x = &point[..n];
        let eigenvalue = point[n];
        let t = 1.0 / (1.0 + (-time.re).exp());
        let remaining = 1.0 / (1.0 + time.re.exp());
        // h is a multiple of f + e^(-s) γ g, so the imaginary part of s only turns γ.
        let gamma = match time.im {
            0.0 => self.gamma,
            turn => self.gamma * Complex::cis(-turn),
        };
        self.t = t;
        let matrix = &mut self.jacobian.entries[..];
        matrix.fill(Complex::ZERO);
        let Pencil { a, b, .. } = self.pencil;
        let scratch = &mut self.scratch;
        a.apply(order, x, &mut self.a, Some((t.into(), matrix)), scratch);
        b.apply(order, x, &mut self.b, Some((-eigenvalue * t, matrix)), scratch);
        self.start.apply(point, &mut self.g, gamma * remaining, matrix);

        // The border row takes the size of the others, or pivoting would favour it.
        let mut size = 1e-100_f64;
        for (i, row) in matrix.chunks_exact_mut(n + 1).take(n).enumerate() {
            let f = self.a[i] - eigenvalue * self.b[i];
            let g = gamma * self.g[i];
            self.residual[i] = -(f * t + g * remaining);
            self.drift[i] = (g - f) * (t * remaining);
            row[n] -= self.b[i] * t;
            size = size.max(row[0].l1_norm() + row[i].l1_norm() + row[n - 1].l1_norm());
        }
        for (entry, coordinate) in matrix[n * (n + 1)..].iter_mut().zip(x) {
            *entry = coordinate.conj() * size;
        }
        self.residual[n] = (size * (1.0 - length(x))).into();
        self.jacobian.factor()
    }

    /// Sets `velocity` to the derivative of the path in s.
    pub fn velocity(&self, velocity: &mut [Complex]) {
        velocity.copy_from_slice(&self.drift);
        self.jacobian.solve(velocity);
    }

    /// One step of Newton's method. Returns how far x moved.
    pub fn newton(&mut self, point: &mut [Complex], time: Complex) -> Option<f64> {
        self.linearize(point, time)?;
        self.jacobian.solve(&mut self.residual);
        advance(point, 1.0, &self.residual);
        Some(x_length(&self.residual)).filter(|moved| moved.is_finite())
    }

    /// The rounding error to expect in h.
    pub fn noise(&mut self, point: &[Complex]) -> f64 {
        let n = self.a.len();
        let eigenvalue = point[n].l1_norm();
        self.t * self.pencil.noise(&point[..n], eigenvalue, &mut self.scratch)
    }

    /// How the solution moves when equation i is off by `error(i)`.
    pub fn response(&self, error: impl Fn(usize) -> Complex) -> Vec<Complex> {
        let mut shift: Vec<_> = (0..self.a.len()).map(error).chain([Complex::ZERO]).collect();
        self.jacobian.solve(&mut shift);
        shift
    }

    /// A cheap estimate of how far rounding errors move x, and never less than its own rounding.
    pub fn error_radius(&mut self, point: &[Complex]) -> f64 {
        let noise = self.noise(point);
        // The errors follow an irregular pattern, so that no structure can cancel them.
        let error = |i: usize| {
            Complex::new((0.618 * i as f64).fract() - 0.43, (0.414 * (i * i) as f64).fract() - 0.61)
        };
        (2.0 * noise * x_length(&self.response(error))).max(self.pencil.unit_noise())
    }
}

/// Adds `step` times `direction` to `point`.
pub(super) fn advance<S: Copy>(point: &mut [Complex], step: S, direction: &[Complex])
where
    Complex: Mul<S, Output = Complex>,
{
    for (entry, change) in point.iter_mut().zip(direction) {
        *entry += *change * step;
    }
}

/// The length of a point or a step without its λ, which follows from x and has another scale.
pub(super) fn x_length(point: &[Complex]) -> f64 {
    length(&point[..point.len() - 1])
}
