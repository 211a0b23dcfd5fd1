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

#[cfg(test)]
mod tests {
    use super::*;

    /// Stored presets name a seed, not its numbers. These are the first release's, so an update of
    /// the sampler that changes them must not be taken.
    #[test]
    fn a_seed_gives_the_numbers_that_it_always_gave() {
        #[rustfmt::skip]
        let frozen = [
            (0, Stream::Tensor, [-1.1286320969999508, -1.958489359210653, 1.9269170099617197], -1029.4422288533099),
            (7, Stream::Tensor, [-0.15086089362571792, 0.021403950697732658, 0.6182784904134098], -1242.2377608787633),
            (0, Stream::Start(0), [0.8885694407786787, -1.129591796259213, -1.8033395663510383], 1112.3797693412575),
            (7, Stream::Start(99), [-0.21253651214976163, 0.25713360541727964, -1.1948473625196299], -702.7066606730475),
        ];
        for (seed, stream, samples, weighted_sum) in frozen {
            let mut values = vec![0.0; 100_000];
            fill_gaussian(&mut values, seed, stream);
            assert_eq!([0, 16_384, 99_999].map(|k| values[k]), samples);
            // The tails take a logarithm, whose last bit may differ between systems.
            let sum: f64 =
                values.iter().zip(0..).map(|(value, k)| value * f64::from(k % 7 + 1)).sum();
            assert!((sum - weighted_sum).abs() < 1e-9);
        }
    }
}
