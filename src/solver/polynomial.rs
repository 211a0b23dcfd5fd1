//! Real roots of a polynomial of low degree.

use crate::tensor::products::TERMS;

/// Coefficients of a polynomial that is short enough for a small buffer.
const SHORT: usize = 8;
/// Roots that this many bisections do not separate count as one.
const MAX_BISECTIONS: usize = 48;

/// Which changes of sign are wanted, in the direction of rising t.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SignChange {
    Up,
    Down,
    Any,
}

/// Calls `found` with each point of (-1, 1) where the polynomial changes sign. `coefficients` has
/// the lowest power first.
///
/// On an interval it has no more roots than its Bernstein coefficients have changes of sign. So
/// halving until there is at most one change misses none.
pub(super) fn roots_within_one(
    coefficients: &[f64],
    crossing: SignChange,
    mut found: impl FnMut(f64),
) {
    let mut finder = Finder { coefficients, crossing, found: &mut found };
    for end in [1.0, -1.0] {
        match coefficients.len() <= SHORT {
            true => finder.isolate(&bernstein::<SHORT>(coefficients, end), [0.0, end], 0),
            false => finder.isolate(&bernstein::<{ 2 * TERMS }>(coefficients, end), [0.0, end], 0),
        }
    }
}

/// The Bernstein coefficients on the interval from 0 to `end`, which is 1 or -1.
fn bernstein<const ROOM: usize>(coefficients: &[f64], end: f64) -> [f64; ROOM] {
    let mut points = [0.0; ROOM];
    let degree = coefficients.len() - 1;
    let mut weight = 1.0;
    for (k, (point, coefficient)) in points.iter_mut().zip(coefficients).enumerate() {
        *point = coefficient * weight;
        weight *= end * (k + 1) as f64 / (degree - k).max(1) as f64;
    }
    for round in 1..=degree {
        (round..=degree).rev().for_each(|k| points[k] += points[k - 1]);
    }
    points
}

struct Finder<'a, F> {
    coefficients: &'a [f64],
    crossing: SignChange,
    found: &'a mut F,
}

impl<F: FnMut(f64)> Finder<'_, F> {
    /// `points` are the Bernstein coefficients between the two `ends`.
    fn isolate<const ROOM: usize>(&mut self, points: &[f64; ROOM], ends: [f64; 2], depth: usize) {
        let degree = self.coefficients.len() - 1;
        let changes =
            points[..=degree].windows(2).filter(|pair| (pair[0] < 0.0) != (pair[1] < 0.0)).count();
        if changes > 1 && depth < MAX_BISECTIONS {
            // De Casteljau's construction.
            let (mut first, mut second) = (*points, *points);
            for (round, point) in first[..=degree].iter_mut().enumerate().skip(1) {
                (0..=degree - round).for_each(|k| second[k] = (second[k] + second[k + 1]) / 2.0);
                *point = second[0];
            }
            let middle = (ends[0] + ends[1]) / 2.0;
            self.isolate(&first, [ends[0], middle], depth + 1);
            self.isolate(&second, [middle, ends[1]], depth + 1);
        } else if changes % 2 == 1 {
            let (near, far) = ((ends[0], points[0]), (ends[1], points[degree]));
            let (below, above) = if near.1 < 0.0 { (near, far) } else { (far, near) };
            let unwanted = if below.0 < above.0 { SignChange::Down } else { SignChange::Up };
            if self.crossing != unwanted {
                (self.found)(root_between(self.coefficients, below, above));
            }
        }
    }
}

/// The value and the derivative.
fn evaluate(coefficients: &[f64], t: f64) -> (f64, f64) {
    let horner = |(value, slope): (f64, f64), term: &f64| (value * t + term, slope * t + value);
    coefficients.iter().rev().fold((0.0, 0.0), horner)
}

/// Newton's method, kept inside a bracket of two points with their values, the negative one first.
fn root_between(coefficients: &[f64], below: (f64, f64), above: (f64, f64)) -> f64 {
    // Near convergence the root that matters is tiny, and only a start at 0 finds its digits.
    let mut t = if below.0 * above.0 <= 0.0 {
        0.0
    } else {
        below.0 + (above.0 - below.0) * below.1 / (below.1 - above.1)
    };
    let mut below = below.0;
    let mut above = above.0;
    for _ in 0..100 {
        let (value, slope) = evaluate(coefficients, t);
        let next = t - value / slope;
        if value == 0.0 || (next - t).abs() <= 1e-10 * t.abs() {
            return if value == 0.0 { t } else { next };
        }
        *(if value < 0.0 { &mut below } else { &mut above }) = t;
        t = if (next - below) * (next - above) < 0.0 { next } else { (below + above) / 2.0 };
    }
    t
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_tiny_and_close_roots_to_full_relative_accuracy() {
        let roots = [-3.0, -0.9, 1e-14, 0.5, 0.5001, 7.0];
        let mut coefficients = vec![1.0];
        for root in roots {
            coefficients.insert(0, 0.0);
            for k in 0..coefficients.len() - 1 {
                coefficients[k] -= root * coefficients[k + 1];
            }
        }
        let mut found = Vec::new();
        roots_within_one(&coefficients, SignChange::Any, |root| found.push(root));
        found.sort_by(f64::total_cmp);
        assert_eq!(found.len(), 4);
        for (found, root) in found.iter().zip(&roots[1..]) {
            assert!((found / root - 1.0).abs() < 1e-9, "{found} for {root}");
        }
    }
}
