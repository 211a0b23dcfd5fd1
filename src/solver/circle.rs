//! The objective on a great circle x cos θ + d sin θ, as a ratio of two forms in (cos θ, sin θ).
//!
//! With the m+1 coefficients of each, a trial step costs O(m) and no transform.

use super::polynomial::{SignChange, roots_within_one};
use crate::tensor::products::TERMS;

/// An angle θ.
#[derive(Clone, Copy)]
pub(super) struct Angle {
    pub cos: f64,
    pub sin: f64,
    /// 1 - cos θ, without cancellation.
    pub versine: f64,
}

impl Angle {
    /// The Cayley transform's angle: tan(θ/2) = t.
    pub fn cayley(t: f64) -> Self {
        let weight = 1.0 / (1.0 + t * t);
        Self { cos: (1.0 - t * t) * weight, sin: 2.0 * t * weight, versine: 2.0 * t * t * weight }
    }

    /// The angle of the vector (along, across).
    pub fn towards(along: f64, across: f64) -> Self {
        let length = (along * along + across * across).sqrt();
        let (cos, sin) = (along / length, across / length);
        Self { cos, sin, versine: if cos > 0.0 { sin * sin / (1.0 + cos) } else { 1.0 - cos } }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Circle {
    order: usize,
    /// B x^m = 1 all along the circle, as for Z-eigenvalues.
    spherical: bool,
    value: f64,
    /// The coefficient of cos^(m-j) sin^j in H x^m if `spherical`, else in H x^m - λ B x^m.
    /// Entry 0 stays zero.
    numerator: [f64; TERMS],
    /// The same in B x^m.
    denominator: [f64; TERMS],
    binomials: [f64; TERMS],
}

impl Circle {
    pub fn new(order: usize, spherical: bool) -> Self {
        let mut binomials = [1.0; TERMS];
        for j in 1..=order {
            binomials[j] = binomials[j - 1] * (order + 1 - j) as f64 / j as f64;
        }
        Self {
            order,
            spherical,
            value: 0.0,
            numerator: [0.0; TERMS],
            denominator: [0.0; TERMS],
            binomials,
        }
    }

    /// Sets the coefficients. `terms` writes H x^(m-j) d^j and B x^(m-j) d^j, and `value` is f(x).
    /// `slope` is r·d, which gives the linear term without the cancellation of H and λB.
    pub fn fit(
        &mut self,
        value: f64,
        slope: f64,
        terms: impl FnOnce(&mut [f64; TERMS], &mut [f64; TERMS]),
    ) {
        terms(&mut self.numerator, &mut self.denominator);
        self.value = value;
        for j in 1..=self.order {
            if !self.spherical {
                self.numerator[j] -= value * self.denominator[j];
                self.denominator[j] *= self.binomials[j];
            }
            self.numerator[j] *= self.binomials[j];
        }
        self.numerator[1] = self.binomials[1] * slope;
    }

    /// f(θ) - f(0). It keeps its relative accuracy as θ goes to 0.
    pub fn change(&self, angle: Angle) -> f64 {
        let rise = form(self.terms(&self.numerator), angle.cos, angle.sin);
        if self.spherical {
            // cos^m - 1 = -(1 - cos)(1 + cos + ... + cos^(m-1)).
            let powers = (1..self.order).fold(1.0, |sum, _| sum * angle.cos + 1.0);
            rise - self.value * angle.versine * powers
        } else {
            rise / form(self.terms(&self.denominator), angle.cos, angle.sin)
        }
    }

    fn terms<'a>(&self, all: &'a [f64; TERMS]) -> impl Iterator<Item = f64> + 'a {
        all[..=self.order].iter().copied()
    }

    /// The rounding error in `change`. Without it, a distant point with the same f could look lower.
    fn rounding_estimate(&self, angle: Angle) -> f64 {
        let unit = 8.0 * self.order as f64 * f64::EPSILON;
        let size =
            form(self.terms(&self.numerator).map(f64::abs), angle.cos.abs(), angle.sin.abs());
        let weight = if self.spherical {
            1.0
        } else {
            form(self.terms(&self.denominator), angle.cos, angle.sin)
        };
        unit * (size / weight.abs() + self.value.abs() * angle.versine)
    }

    /// The lowest point of the whole circle, if it is lower than x.
    pub fn lowest(&self) -> Option<Angle> {
        let mut best = (0.0, None);
        let mut consider = |along: f64, across: f64| {
            // For even m, -x is the same point as x.
            let sides: &[f64] = if self.order % 2 == 1 { &[1.0, -1.0] } else { &[1.0] };
            for side in sides {
                let angle = Angle::towards(side * along, side * across);
                let change = self.change(angle);
                if change < best.0 && change + self.rounding_estimate(angle) < best.0 {
                    best = (change, Some(angle));
                }
            }
        };
        let mut storage = [0.0; 2 * TERMS];
        let slope = self.slope_polynomial(&mut storage);
        // Roots in tan θ cover half of the circle, and roots in cot θ the rest.
        let (in_tan, in_cot) = match self.order % 2 {
            0 => (SignChange::Up, SignChange::Down),
            // A maximum is then a minimum on the other side of the sphere.
            _ => (SignChange::Any, SignChange::Any),
        };
        roots_within_one(slope, in_tan, |tan| consider(1.0, tan));
        slope.reverse();
        roots_within_one(slope, in_cot, |cot| consider(cot.abs(), cot.signum()));
        consider(1.0, 1.0);
        consider(1.0, -1.0);
        best.1
    }

    /// A polynomial in t = tan θ, lowest power first, that is zero where f'(θ) is.
    fn slope_polynomial<'a>(&self, out: &'a mut [f64; 2 * TERMS]) -> &'a mut [f64] {
        let (m, p, b) = (self.order, &self.numerator, &self.denominator);
        if self.spherical {
            // (1 + t²) h'(t) - m t h(t).
            for j in 0..=m {
                let term = if j == 0 { self.value } else { p[j] };
                out[j + 1] -= (m - j) as f64 * term;
                out[j.max(1) - 1] += j as f64 * term;
            }
            return &mut out[..=m];
        }
        // p'(t) b(t) - p(t) b'(t).
        for i in 1..=m {
            for j in 0..=m {
                out[i + j - 1] += (i as f64 - j as f64) * p[i] * b[j];
            }
        }
        &mut out[..=2 * m - 2]
    }
}

/// The sum of term j times cos^(m-j) sin^j.
fn form(terms: impl Iterator<Item = f64>, cos: f64, sin: f64) -> f64 {
    let mut sum = 0.0;
    let mut sin_power = 1.0;
    for term in terms {
        sum = sum * cos + term * sin_power;
        sin_power *= sin;
    }
    sum
}
