//! Random vectors that are the same on every machine and thread count.

use rand::{Rng, SeedableRng};
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::{SplitMix64, Xoshiro256PlusPlus};

use super::{BLOCK, sum_blocks};

/// What the numbers are for. One seed gives unrelated numbers to each.
#[derive(Clone, Copy)]
pub(crate) enum Stream {
    Tensor,
    Probe,
    Start(usize),
}

/// Fills `out` with standard normal values. Each block has its own xoshiro256++ generator.
pub(crate) fn fill_gaussian(out: &mut [f64], seed: u64, stream: Stream) {
    let stream = match stream {
        Stream::Tensor => u64::MAX,
        Stream::Probe => u64::MAX - 1,
        Stream::Start(index) => index as u64,
    };
    let scramble = |value| SplitMix64::seed_from_u64(value).next_u64();
    let key = scramble(scramble(seed) ^ stream);
    sum_blocks(0..out.len(), BLOCK, [out], &|at, [out]| {
        let mut generator = Xoshiro256PlusPlus::seed_from_u64(scramble(key ^ at.start as u64));
        out.fill_with(|| StandardNormal.sample(&mut generator));
        []
    });
}
