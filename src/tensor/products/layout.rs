//! The length of a transform, and its split into rows and columns.

use crate::tensor::Shape;
use crate::vector::LANES;

/// Up to this many columns there is one row of x, and no column transform.
const LONGEST_SINGLE_ROW: usize = 8192;
/// A row's twiddles are products of one in `FINE` and one of the first `FINE`.
pub(super) const FINE: usize = 64;

/// The factors of L = 2 · phases · height · width.
#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub phases: usize,
    pub height: usize,
    pub width: usize,
}

impl Layout {
    pub fn new(shape: Shape) -> Self {
        let phases = shape.order / 2;
        let least = shape.hankel_len().div_ceil(2 * phases).max(shape.dimension);
        if least <= LONGEST_SINGLE_ROW {
            return Self {
                phases,
                height: 1,
                width: LANES * next_smooth(least.div_ceil(LANES)),
            };
        }
        // Long rows and short columns keep the strided pass cheap, until rows outgrow the cache.
        let widest = (least / 16).clamp(2048, 32_768).max(least.isqrt() * 3 / 2);
        let widths = (widest / 4 / FINE..=widest / FINE)
            .rev()
            .filter(|&w| next_smooth(w) == w);
        let layouts = widths.map(|w| Self {
            phases,
            height: next_smooth(least.div_ceil(w * FINE)),
            width: w * FINE,
        });
        layouts
            .min_by_key(Self::cost)
            .expect("a range of widths holds a power of two")
    }

    /// Relative time: rustfft is fastest on factors 2 and 3.
    fn cost(&self) -> usize {
        let size = self.height * self.width;
        let fives = (1..)
            .take_while(|&power| size.is_multiple_of(5_usize.pow(power)))
            .count();
        size * (50 + fives)
    }

    pub fn rows(self) -> usize {
        self.phases * self.height
    }

    pub fn length(self) -> usize {
        2 * self.rows() * self.width
    }
}

/// The next number with no prime factor above 5.
pub(crate) fn next_smooth(least: usize) -> usize {
    let is_smooth = |&number: &usize| {
        let strip = |mut rest: usize, prime| {
            while rest.is_multiple_of(prime) {
                rest /= prime;
            }
            rest
        };
        [2, 3, 5].into_iter().fold(number, strip) == 1
    };
    (least.max(1)..)
        .find(is_smooth)
        .expect("powers of two are smooth")
}
