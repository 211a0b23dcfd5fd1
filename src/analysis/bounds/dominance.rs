//! The least that H x^m can be when one subspace holds most of the norm of H.
//!
//! Write x = c·u + s·w, with u in the subspace and w orthogonal to it, and sort the blocks of H by
//! how many indices lie outside. By Cauchy-Schwarz,
//!
//! H x^m ≥ c^m·μ - m·c^(m-1)·s·e - R·√(1 - c^(2m) - m·c^(2m-2)·s²).

use crate::rounding::UNIT_ROUNDOFF;

/// The most times that the range of s is split. The bound is valid after any number of splits.
const MAX_SPLITS: usize = 600;

pub(super) struct Dominance {
    pub order: usize,
    /// μ: at most H u^m for every unit u in the subspace.
    pub core_minimum: f64,
    /// e: at least the norm of the part of H(·, u, …, u) outside the subspace.
    pub residual: f64,
    /// R: at least the norm of the blocks with two or more indices outside.
    pub outer_norm: f64,
}

impl Dominance {
    /// At most the minimum over all s in [0, 1].
    pub fn minimum(&self) -> f64 {
        let order = self.order as f64;
        let size = self.core_minimum.abs() + order * self.residual + self.outer_norm;
        // Computing c rounds three times, so c^m errs by about 3m units of roundoff. The binomial
        // sum in `over` errs by about as much.
        let rounding = 8.0 * order * UNIT_ROUNDOFF * size;
        // The pieces are kept in descending order of their bounds.
        let mut pieces = vec![(self.over(0.0, 1.0), 0.0_f64, 1.0)];
        let mut reached = self.core_minimum.min(self.over(1.0, 1.0));
        for _ in 0..MAX_SPLITS {
            let (bound, from, to) = pieces[pieces.len() - 1];
            // Closer would hardly change the interval's width.
            if reached - bound <= 0.02 * (self.core_minimum - reached) + rounding {
                break;
            }
            pieces.pop();
            let middle = if from == 0.0 { to / 4.0 } else { (from * to).sqrt() };
            reached = reached.min(self.over(middle, middle));
            for (from, to) in [(from, middle), (middle, to)] {
                let bound = self.over(from, to);
                pieces.insert(pieces.partition_point(|piece| piece.0 > bound), (bound, from, to));
            }
        }
        pieces[pieces.len() - 1].0 - rounding
    }

    /// A bound for s from `from` to `to`. Each factor is monotonic, and is taken at its worse end.
    fn over(&self, from: f64, to: f64) -> f64 {
        let order = self.order as i32;
        let [high, low] = [from, to].map(|s| ((1.0 - s) * (1.0 + s)).sqrt());
        let in_core =
            self.core_minimum * if self.core_minimum < 0.0 { high } else { low }.powi(order);
        // The binomial terms with two or more indices outside, summed without cancellation.
        let mut weight = 0.0;
        let mut binomial = f64::from(order);
        for j in 2..=order {
            binomial *= f64::from(order + 1 - j) / f64::from(j);
            weight += binomial * to.powi(2 * j) * low.powi(2 * (order - j));
        }
        let one_outside = f64::from(order) * self.residual * to * high.powi(order - 1);
        in_core - one_outside - self.outer_norm * weight.sqrt()
    }
}

/// At least √(whole² - part²), for `whole` ≥ `part`.
pub(super) fn remainder(whole: f64, part: f64) -> f64 {
    let part = part.clamp(0.0, whole);
    ((whole - part) * (whole + part)).sqrt() * (1.0 + 4.0 * UNIT_ROUNDOFF)
}
