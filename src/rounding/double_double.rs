//! Sums of products in twice the working precision.

use super::UNIT_ROUNDOFF;

/// The number `high + low`, with `low` within half an ulp of `high`.
#[derive(Clone, Copy, Default)]
pub(crate) struct DoubleDouble {
    pub high: f64,
    pub low: f64,
}

impl DoubleDouble {
    /// Bounds the error of [`Self::add_product`], as a share of |self| + |a b|. Four of its
    /// operations round, on numbers of at most 1, 2, 3 and 3 units of that size.
    pub const ERROR: f64 = 16.0 * UNIT_ROUNDOFF * UNIT_ROUNDOFF;

    /// `self` + `a` · `b`.
    pub fn add_product(self, a: Self, b: f64) -> Self {
        let product = a.high * b;
        let product_error = a.high.mul_add(b, -product);
        let sum = Self::exact_sum(self.high, product);
        let rest = (a.low * b + product_error) + self.low + sum.low;
        Self::exact_sum(sum.high, rest)
    }

    /// The sum of `a[i]` · `b[i]`.
    pub fn dot<T: Copy + Into<Self>>(a: &[T], b: &[f64]) -> Self {
        let add = |sum: Self, (&a, &b): (&T, &f64)| sum.add_product(a.into(), b);
        a.iter().zip(b).fold(Self::default(), add)
    }

    /// Knuth's error-free sum.
    pub fn exact_sum(a: f64, b: f64) -> Self {
        let high = a + b;
        let b_part = high - a;
        let low = (a - (high - b_part)) + (b - b_part);
        Self { high, low }
    }
}

impl From<f64> for DoubleDouble {
    fn from(high: f64) -> Self {
        Self { high, low: 0.0 }
    }
}
