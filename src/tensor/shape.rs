//! Order and dimension, and their limits.

use super::SymmetricTensor;
use crate::{Error, Result};

pub(crate) const MAX_ORDER: usize = 64;
pub(crate) const MAX_DIMENSION: usize = 1_000_000_000;
/// 800 MB of entries.
pub(crate) const MAX_DENSE_ENTRIES: usize = 100_000_000;

/// The order m and dimension n of a symmetric tensor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    /// The number m of indices.
    pub order: usize,
    /// The number n of values that each index takes.
    pub dimension: usize,
}

impl Shape {
    /// The highest order.
    pub const MAX_ORDER: usize = MAX_ORDER;
    /// The highest dimension.
    pub const MAX_DIMENSION: usize = MAX_DIMENSION;

    /// # Errors
    /// The order must be from 2 to 64, and the dimension from 1 to 10⁹.
    pub fn new(order: usize, dimension: usize) -> Result<Self> {
        if !(2..=MAX_ORDER).contains(&order) {
            let message = format!("the order m is {order}; it must be from 2 to {MAX_ORDER}");
            return Err(Error::input(message).about("order"));
        }
        if !(1..=MAX_DIMENSION).contains(&dimension) {
            let message =
                format!("the dimension n is {dimension}; it must be from 1 to {MAX_DIMENSION}");
            return Err(Error::input(message).about("dimension"));
        }
        Ok(Self { order, dimension })
    }

    /// Refuses a B of another shape.
    pub(crate) fn check_b(self, b: &dyn SymmetricTensor) -> Result<()> {
        let Self { order, dimension } = self;
        if (b.order(), b.dimension()) == (order, dimension) {
            return Ok(());
        }
        let message = format!(
            "B has m = {} and n = {}, but the tensor has m = {order} and n = {dimension}",
            b.order(),
            b.dimension()
        );
        Err(Error::input(message).about("b_tensor"))
    }

    /// The length m(n-1)+1 of a generating vector.
    pub fn hankel_len(self) -> usize {
        self.order.saturating_mul(self.dimension.saturating_sub(1)).saturating_add(1)
    }

    /// The number n^m of entries, if a dense tensor may have that many.
    pub(crate) fn dense_len(self) -> Result<usize> {
        let Self { order, dimension } = self;
        let entries = dimension.checked_pow(order as u32);
        entries.filter(|&count| count <= MAX_DENSE_ENTRIES).ok_or_else(|| {
            Error::input(format!(
                "a dense tensor with m = {order} and n = {dimension} has more than the \
                 {MAX_DENSE_ENTRIES} entries allowed"
            ))
        })
    }

    /// The 0-based indices of the entry at `offset`, the first index running fastest.
    pub(crate) fn indices(self, mut offset: usize) -> impl Iterator<Item = usize> {
        (0..self.order).map(move |_| {
            let index = offset % self.dimension;
            offset /= self.dimension;
            index
        })
    }

    /// Each of the first `count` offsets, with the smallest offset among the permutations of its indices.
    pub(crate) fn first_permutations(self, count: usize) -> impl Iterator<Item = (usize, usize)> {
        let mut indices = Vec::with_capacity(self.order);
        (0..count).map(move |offset| {
            indices.clear();
            indices.extend(self.indices(offset));
            indices.sort_unstable();
            let first = indices.iter().fold(0, |sum, index| sum * self.dimension + index);
            (offset, first)
        })
    }
}
