//! Parallel passes whose sums do not depend on the number of threads.

use std::ops::Range;

/// Values in one piece of a pass: enough to be worth handing to another thread.
pub(crate) const BLOCK: usize = 16_384;

/// Runs `pass` on each `block` values of `range`, with the matching parts of `outputs`, and adds
/// up what it returns. The tree of additions is fixed by the length alone.
#[inline]
pub(crate) fn sum_blocks<T: Send, const OUTPUTS: usize, const SUMS: usize>(
    range: Range<usize>,
    block: usize,
    outputs: [&mut [T]; OUTPUTS],
    pass: &(impl Fn(Range<usize>, [&mut [T]; OUTPUTS]) -> [f64; SUMS] + Sync),
) -> [f64; SUMS] {
    if range.len() <= block { pass(range, outputs) } else { halve(range, block, outputs, pass) }
}

/// A call through a pointer costs nothing beside a block's work, and the passes then share the code
/// that divides them among threads.
type Pass<'a, T, const OUTPUTS: usize, const SUMS: usize> =
    dyn Fn(Range<usize>, [&mut [T]; OUTPUTS]) -> [f64; SUMS] + Sync + 'a;

#[inline(never)]
fn halve<T: Send, const OUTPUTS: usize, const SUMS: usize>(
    range: Range<usize>,
    block: usize,
    mut outputs: [&mut [T]; OUTPUTS],
    pass: &Pass<T, OUTPUTS, SUMS>,
) -> [f64; SUMS] {
    if range.len() <= block {
        return pass(range, outputs);
    }
    let half = range.len().div_ceil(block) / 2 * block;
    let tails = outputs.each_mut().map(|output| {
        let (head, tail) = std::mem::take(output).split_at_mut(half);
        *output = head;
        tail
    });
    let middle = range.start + half;
    let (first, second) = rayon::join(
        || halve(range.start..middle, block, outputs, pass),
        || halve(middle..range.end, block, tails, pass),
    );
    std::array::from_fn(|index| first[index] + second[index])
}
