//! Solutions that rounding errors can neither merge nor destroy.

use num_complex::Complex64 as Complex;

use super::pencil::separation;
use super::system::{END, System, advance, x_length};

/// Newton's method must return to a regular solution from this many times its radius.
const BASIN: f64 = 32.0;
/// Solutions closer than this many times the sum of their radii are the same.
const SAME: f64 = 4.0;
const MAX_RADIUS: f64 = 1e-3;
const MAX_NEWTON_STEPS: usize = 8;

/// A simple, isolated complex eigenvector.
#[derive(Clone)]
pub(super) struct Regular {
    pub x: Vec<Complex>,
    /// How far rounding errors can move x.
    pub radius: f64,
}

impl Regular {
    /// The regular solution within about `radius` of `point`, if there is one.
    pub fn near(system: &mut System, point: &[Complex], radius: f64) -> Option<Self> {
        let mut point = point.to_vec();
        let mut allowed = radius;
        for _ in 0..MAX_NEWTON_STEPS {
            let moved = system.newton(&mut point, END)?;
            if moved <= system.error_radius(&point) {
                return Self::confirm(system, point);
            }
            if moved > allowed {
                return None;
            }
            allowed = moved / 4.0;
        }
        None
    }

    /// Pushes the solution in its least determined direction. One Newton step undoes the push at a
    /// simple root, but only 1/k of it at a root of multiplicity k and none along a continuum.
    /// Unlike a limit on the condition number, this accepts roots that are merely badly scaled.
    fn confirm(system: &mut System, mut point: Vec<Complex>) -> Option<Self> {
        let n = point.len() - 1;
        // The last step may have left x in place and still changed λ, and with it the Jacobian.
        system.newton(&mut point, END)?;
        let weakest = (0..n)
            .map(|row| system.response(|i| f64::from(i == row).into()))
            .max_by(|a, b| x_length(a).total_cmp(&x_length(b)))?;
        let amplification = x_length(&weakest);
        let radius = (amplification * system.noise(&point)).max(system.pencil.unit_noise());
        let mut returns = |push: f64| {
            let mut pushed = point.clone();
            advance(&mut pushed, push / amplification, &weakest);
            system.newton(&mut pushed, END).is_some()
                && separation(&pushed[..n], &point[..n]) <= push.abs() / 4.0
        };
        let push = BASIN * radius;
        if n > 1 && !(radius <= MAX_RADIUS && returns(push) && returns(-push)) {
            return None;
        }
        point.truncate(n);
        Some(Self { x: point, radius })
    }

    /// The conjugate of a solution is a solution, so a solution is real if it equals its conjugate.
    pub fn is_real(&self) -> bool {
        let conjugate: Vec<_> = self.x.iter().map(Complex::conj).collect();
        separation(&self.x, &conjugate) <= 2.0 * SAME * self.radius
    }

    /// A number that ignores the phase of x, and changes by no more than x does.
    fn key(&self) -> f64 {
        let terms = self
            .x
            .iter()
            .zip(1..)
            .map(|(x, i)| x * Complex::from_polar(f64::from(i).sqrt(), f64::from(i * i)));
        terms.sum::<Complex>().norm() / self.x.len() as f64
    }
}

/// The position of each repeated solution, and of a copy of it: one pair for every copy.
pub(super) fn coincidences(solutions: &[&Regular]) -> Vec<(usize, usize)> {
    // Sweeps intervals around the keys, since only solutions whose intervals overlap can coincide.
    let interval = |(index, solution): (usize, &&Regular)| {
        let key = solution.key();
        let radius = SAME * solution.radius;
        (key - radius, key + radius, index)
    };
    let mut intervals: Vec<_> = solutions.iter().enumerate().map(interval).collect();
    intervals.sort_by(|a, b| a.0.total_cmp(&b.0));
    let mut pairs = Vec::new();
    let mut is_copy = vec![false; solutions.len()];
    for (position, &(_, end, i)) in intervals.iter().enumerate() {
        if is_copy[i] {
            continue;
        }
        for &(_, _, j) in intervals[position + 1..].iter().take_while(|next| next.0 <= end) {
            let (a, b) = (solutions[i], solutions[j]);
            if separation(&a.x, &b.x) <= SAME * (a.radius + b.radius) {
                is_copy[j] = true;
                pairs.push((i, j));
            }
        }
    }
    pairs
}

/// Keeps one of each set of solutions that are the same.
pub(super) fn distinct(solutions: Vec<Regular>) -> Vec<Regular> {
    let pairs = coincidences(&solutions.iter().collect::<Vec<_>>());
    let mut slots: Vec<_> = solutions.into_iter().map(Some).collect();
    for (_, copy) in pairs {
        slots[copy] = None;
    }
    slots.into_iter().flatten().collect()
}
