//! Real roots of a polynomial of low degree.

use crate::tensor::products::TERMS;

/// Calls `found` with each point of (-1, 1) where the polynomial changes sign, in rising order.
/// `coefficients` has the lowest power first.
///
/// Between two such points of its derivative a polynomial is monotonic, so none is missed.
pub(super) fn roots_within_one(coefficients: &[f64], found: &mut dyn FnMut(f64)) {
    let [constant, rest @ ..] = coefficients else {
        return;
    };
    if rest.is_empty() || constant.abs() > rest.iter().map(|term| term.abs()).sum() {
        return;
    }
    let mut derivative = [0.0; 2 * TERMS];
    for (power, (slot, term)) in derivative.iter_mut().zip(rest).enumerate() {
        *slot = (power + 1) as f64 * term / rest.len() as f64;
    }
    let mut left = (-1.0, evaluate(coefficients, -1.0).0);
    let mut close_interval = |right: f64| {
        let value = evaluate(coefficients, right).0;
        if (left.1 < 0.0) != (value < 0.0) {
            let (below, above) = if value < 0.0 {
                (right, left.0)
            } else {
                (left.0, right)
            };
            found(root_between(coefficients, below, above));
        }
        left = (right, value);
    };
    roots_within_one(&derivative[..rest.len()], &mut close_interval);
    close_interval(1.0);
}

/// The value and the derivative.
fn evaluate(coefficients: &[f64], t: f64) -> (f64, f64) {
    let horner = |(value, slope): (f64, f64), term: &f64| (value * t + term, slope * t + value);
    coefficients.iter().rev().fold((0.0, 0.0), horner)
}

/// Newton's method, kept inside the bracket. The polynomial is negative at `below`.
fn root_between(coefficients: &[f64], mut below: f64, mut above: f64) -> f64 {
    // Near convergence the root that matters is tiny, and only a start at 0 finds its digits.
    let mut t = if below * above <= 0.0 {
        0.0
    } else {
        (below + above) / 2.0
    };
    for _ in 0..100 {
        let (value, slope) = evaluate(coefficients, t);
        let next = t - value / slope;
        if value == 0.0 || (next - t).abs() <= 1e-10 * t.abs() {
            return if value == 0.0 { t } else { next };
        }
        *(if value < 0.0 { &mut below } else { &mut above }) = t;
        t = if (next - below) * (next - above) < 0.0 {
            next
        } else {
            (below + above) / 2.0
        };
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
        roots_within_one(&coefficients, &mut |root| found.push(root));
        assert_eq!(found.len(), 4);
        for (found, root) in found.iter().zip(&roots[1..]) {
            assert!((found / root - 1.0).abs() < 1e-9, "{found} for {root}");
        }
    }
}
