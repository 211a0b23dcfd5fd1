//! The linear algebra of an iteration, each operation one pass over memory.

use std::iter::zip;

use pulp::{Simd, with_simd};

use super::simd::{Reals, arch, unrolled};
use super::{BLOCK, LANES, Vector, sum_blocks};

/// The vector with entries `base[i]^exponent`, never stored.
#[derive(Clone, Copy)]
pub(crate) struct PowerOf<'a> {
    pub base: &'a Vector,
    pub exponent: usize,
}

/// The inner products of a point x with a = H x^(m-1) and b = B x^(m-1).
#[derive(Clone, Copy, Default)]
pub(crate) struct InnerProducts {
    pub xx: f64,
    pub ax: f64,
    pub aa: f64,
    pub bx: f64,
    pub bb: f64,
}

impl Vector {
    pub fn dot(&self, other: &Self) -> f64 {
        let (a, b) = (self.padded(), other.padded());
        let pass = |at: std::ops::Range<usize>, []: [&mut [f64]; 0]| [dot(&a[at.clone()], &b[at])];
        sum_blocks(0..a.len(), BLOCK, [], &pass)[0]
    }

    pub fn norm(&self) -> f64 {
        self.dot(self).sqrt()
    }

    pub fn scale(&mut self, factor: f64) {
        let out = self.padded_mut();
        sum_blocks(0..out.len(), BLOCK, [out], &|_, [out]| {
            out.iter_mut().for_each(|value| *value *= factor);
            []
        });
    }

    /// Scales to unit length, and returns the length it had.
    pub fn normalise(&mut self) -> f64 {
        let norm = self.norm();
        if norm > 0.0 {
            self.scale(1.0 / norm);
        }
        norm
    }

    /// self = factor · other.
    pub fn assign(&mut self, factor: f64, other: &Self) {
        let out = self.padded_mut();
        let other = other.padded();
        sum_blocks(0..out.len(), BLOCK, [out], &|at, [out]| {
            assign(out, factor, &other[at]);
            []
        });
    }

    /// self = keep · self + factor · other.
    pub fn mix(&mut self, keep: f64, factor: f64, other: &Self) {
        let out = self.padded_mut();
        let other = other.padded();
        sum_blocks(0..out.len(), BLOCK, [out], &|at, [out]| {
            mix(out, keep, factor, &other[at]);
            []
        });
    }

    /// self = keep · self + factor · other, and then self · probe.
    pub fn mix_then_dot(&mut self, keep: f64, factor: f64, other: &Self, probe: &Self) -> f64 {
        let out = self.padded_mut();
        let other = other.padded();
        let probe = probe.padded();
        sum_blocks(0..out.len(), BLOCK, [out], &|at, [out]| {
            mix(out, keep, factor, &other[at.clone()]);
            [dot(out, &probe[at])]
        })[0]
    }

    /// Subtracts `factor · b`, and returns the norm of what is left.
    pub fn subtract(&mut self, factor: f64, b: PowerOf) -> f64 {
        let out = self.padded_mut();
        let base = b.base.padded();
        let pass = |at, [out]: [&mut [f64]; 1]| [subtract(out, factor, &base[at], b.exponent)];
        sum_blocks(0..out.len(), BLOCK, [out], &pass)[0].sqrt()
    }

    /// Divides each entry by `floor + weights`, and returns self · probe and Σ y² / (floor + weights).
    pub fn divide_then_dot(
        &mut self,
        weights: PowerOf,
        floor: f64,
        probe: &Self,
        y: &Self,
    ) -> [f64; 2] {
        let out = self.padded_mut();
        let base = weights.base.padded();
        let probe = probe.padded();
        let y = y.padded();
        sum_blocks(0..out.len(), BLOCK, [out], &|at, [out]| {
            divide(out, &base[at.clone()], weights.exponent, floor, [&probe[at.clone()], &y[at]])
        })
    }

    /// Replaces each entry by its real root of this degree, with the entry's sign. An entry below
    /// 1e-290 becomes zero.
    pub fn take_root(&mut self, degree: usize) {
        let out = self.padded_mut();
        sum_blocks(0..out.len(), BLOCK, [out], &|_, [out]| {
            take_root(out, degree);
            []
        });
    }

    pub fn inner_products(&self, a: &Self, b: PowerOf) -> InnerProducts {
        let x = self.padded();
        let a = a.padded();
        let base = b.base.padded();
        let [xx, ax, aa, bx, bb] = sum_blocks(0..x.len(), BLOCK, [], &|at, []: [&mut [f64]; 0]| {
            inner_products(&x[at.clone()], &a[at.clone()], &base[at], b.exponent)
        });
        InnerProducts { xx, ax, aa, bx, bb }
    }

    /// Entry j, for j up to `order`, is the sum of self[i]^(order-j) · d[i]^j.
    pub fn mixed_power_sums<const TERMS: usize>(&self, d: &Self, order: usize) -> [f64; TERMS] {
        let x = self.padded();
        let d = d.padded();
        sum_blocks(0..x.len(), BLOCK, [], &|at, []: [&mut [f64]; 0]| {
            let mut sums = [0.0; TERMS];
            mixed_power_sums(&x[at.clone()], &d[at], order, &mut sums);
            sums
        })
    }
}

#[with_simd(dot = arch())]
#[inline(always)]
fn dot_on<S: Simd>(simd: S, a: &[f64], b: &[f64]) -> f64 {
    let mut sum = Reals::splat(simd, 0.0);
    for (a, b) in zip(Reals::all(simd, a), Reals::all(simd, b)) {
        sum = sum + a * b;
    }
    sum.sum()
}

#[with_simd(assign = arch())]
#[inline(always)]
fn assign_on<S: Simd>(simd: S, out: &mut [f64], factor: f64, other: &[f64]) {
    for (out, other) in zip(Reals::<S>::slots(out), Reals::all(simd, other)) {
        *out = (other * Reals::splat(simd, factor)).1;
    }
}

#[with_simd(mix = arch())]
#[inline(always)]
fn mix_on<S: Simd>(simd: S, out: &mut [f64], keep: f64, factor: f64, other: &[f64]) {
    let keep = Reals::splat(simd, keep);
    let factor = Reals::splat(simd, factor);
    for (out, other) in zip(Reals::<S>::slots(out), Reals::all(simd, other)) {
        *out = Reals(simd, *out).mul_add(keep, other * factor).1;
    }
}

#[with_simd(subtract = arch())]
#[inline(always)]
fn subtract_on<S: Simd>(simd: S, out: &mut [f64], factor: f64, base: &[f64], power: usize) -> f64 {
    let mut squares = Reals::splat(simd, 0.0);
    for (out, base) in zip(Reals::<S>::slots(out), Reals::all(simd, base)) {
        let rest = Reals(simd, *out) - Reals::splat(simd, factor).times_power(base, power);
        squares = squares + rest * rest;
        *out = rest.1;
    }
    squares.sum()
}

#[with_simd(divide = arch())]
#[inline(always)]
fn divide_on<S: Simd>(
    simd: S,
    out: &mut [f64],
    base: &[f64],
    power: usize,
    floor: f64,
    probes: [&[f64]; 2],
) -> [f64; 2] {
    let one = Reals::splat(simd, 1.0);
    let floor = Reals::splat(simd, floor);
    let [mut overlap, mut square] = [Reals::splat(simd, 0.0); 2];
    let probes = zip(Reals::all(simd, probes[0]), Reals::all(simd, probes[1]));
    for ((out, base), (probe, y)) in zip(Reals::<S>::slots(out), Reals::all(simd, base)).zip(probes)
    {
        let factor = one / (floor + one.times_power(base, power));
        let quotient = Reals(simd, *out) * factor;
        overlap = quotient.mul_add(probe, overlap);
        square = (y * factor).mul_add(y, square);
        *out = quotient.1;
    }
    [overlap.sum(), square.sum()]
}

/// Halley's iteration, in SIMD. A call of `powf` for each entry would cost more than a product.
#[with_simd(take_root = arch())]
#[inline(always)]
fn take_root_on<S: Simd>(simd: S, values: &mut [f64], degree: usize) {
    const SMALLEST: f64 = 1e-290;
    let less = Reals::splat(simd, degree as f64 - 1.0);
    let more = Reals::splat(simd, degree as f64 + 1.0);
    // The bits of a double are nearly linear in its logarithm. So dividing them gives a guess within 7%.
    let one = 1.0_f64.to_bits();
    let reciprocal = (1 << 32) / degree as u64;
    let offset = one - (one >> 32) * reciprocal;
    for chunk in values.as_chunks_mut::<LANES>().0 {
        let mut sizes = [0.0; LANES];
        let mut roots = [0.0; LANES];
        for i in 0..LANES {
            sizes[i] = chunk[i].abs().max(SMALLEST);
            roots[i] = f64::from_bits((sizes[i].to_bits() >> 32) * reciprocal + offset);
        }
        for (slot, size) in zip(Reals::<S>::slots(&mut roots), Reals::all(simd, &sizes)) {
            let mut root = Reals(simd, *slot);
            for _ in 0..3 + degree / 8 {
                let power = root.times_power(root, degree - 1);
                root = root * (less.mul_add(power, more * size) / more.mul_add(power, less * size));
            }
            *slot = root.1;
        }
        for i in 0..LANES {
            let is_zero = chunk[i].abs() < SMALLEST;
            chunk[i] = if is_zero { 0.0 } else { roots[i].copysign(chunk[i]) };
        }
    }
}

#[with_simd(inner_products = arch())]
#[inline(always)]
fn inner_products_on<S: Simd>(
    simd: S,
    x: &[f64],
    a: &[f64],
    base: &[f64],
    power: usize,
) -> [f64; 5] {
    let [mut xx, mut ax, mut aa, mut bx, mut bb] = [Reals::splat(simd, 0.0); 5];
    for ((x, a), base) in zip(Reals::all(simd, x), Reals::all(simd, a)).zip(Reals::all(simd, base))
    {
        let b = base.times_power(base, power - 1);
        xx = x.mul_add(x, xx);
        ax = a.mul_add(x, ax);
        aa = a.mul_add(a, aa);
        bx = b.mul_add(x, bx);
        bb = b.mul_add(b, bb);
    }
    [xx.sum(), ax.sum(), aa.sum(), bx.sum(), bb.sum()]
}

#[with_simd(mixed_power_sums = arch())]
#[inline(always)]
fn mixed_power_sums_on<S: Simd, const TERMS: usize>(
    simd: S,
    x: &[f64],
    d: &[f64],
    order: usize,
    totals: &mut [f64; TERMS],
) {
    unrolled!(order => {
        let mut sums = [Reals::splat(simd, 0.0); TERMS];
        let mut d_powers = [Reals::splat(simd, 1.0); TERMS];
        for (x, d) in zip(Reals::all(simd, x), Reals::all(simd, d)) {
            for j in 0..order {
                d_powers[j + 1] = d_powers[j] * d;
            }
            let mut x_power = d_powers[0];
            for j in (0..=order).rev() {
                sums[j] = x_power.mul_add(d_powers[j], sums[j]);
                x_power = x_power * x;
            }
        }
        for (total, sum) in zip(totals, &sums[..=order]) {
            *total = sum.sum();
        }
    });
}

#[cfg(test)]
mod tests {
    use std::sync::Mutex;

    use super::*;
    use crate::vector::simd::at_every_width;
    use crate::vector::{Stream, fill_gaussian};

    #[with_simd(lanes = arch())]
    fn lanes_on<S: Simd>(_simd: S) -> usize {
        S::F64_LANES
    }

    #[test]
    fn every_thread_takes_each_width_from_the_scalar_to_the_widest() {
        let widths = Mutex::new(Vec::new());
        at_every_width(|| {
            assert!(rayon::broadcast(|_| lanes()).iter().all(|&n| n == lanes()));
            widths.lock().unwrap().push(lanes());
        });
        let widths = widths.into_inner().unwrap();
        assert!(widths.contains(&1) && widths.contains(&lanes()));
        assert!(lanes() < 8 || widths.contains(&4));
    }

    #[test]
    fn every_pass_matches_its_formula() {
        let lengths = || (1..=17).chain([BLOCK - 1, 2 * BLOCK + 3]);
        at_every_width(|| {
            for order in 2..=9 {
                lengths().for_each(|n| assert_passes(n, order));
            }
        });
    }

    #[test]
    fn roots_of_every_degree_are_accurate_at_every_scale() {
        at_every_width(|| {
            for degree in 1..64 {
                let root = |k: i32| {
                    f64::from(k.signum()) * 1.003_f64.powi(k).powf(30.0 / f64::from(degree))
                };
                let roots = Vec::from_iter((-2000..=2000).map(root));
                let mut got = Vector::from_slice(&roots);
                got.iter_mut().for_each(|x| *x = x.abs().powf(degree.into()).copysign(*x));
                got.take_root(degree as usize);
                assert!(
                    zip(got.padded(), roots.iter().chain(&[0.0; 7]))
                        .all(|(got, want)| (got - want).abs() <= 1e-15 * want.abs()),
                    "{degree}"
                );
            }
        });
    }

    fn assert_passes(n: usize, order: usize) {
        let [x, y, z] = [1, 2, 3].map(|seed| {
            let mut vector = Vector::zeros(n);
            fill_gaussian(&mut vector, seed, Stream::Probe);
            vector
        });
        let sums_to = |got: f64, term: &dyn Fn(usize) -> f64| {
            let size: f64 = (0..n).map(|i| term(i).abs()).sum();
            let error = got - (0..n).map(term).sum::<f64>();
            assert!(error.abs() <= 1e-12 * size, "n = {n}, m = {order}");
        };
        let holds = |got: &Vector, entry: &dyn Fn(usize) -> f64| {
            let close = |i: usize| (got[i] - entry(i)).abs() <= 1e-13 * (1.0 + entry(i).abs());
            assert!((0..n).all(close), "n = {n}, m = {order}");
            assert!(got.padded()[n..].iter().all(|&padding| padding == 0.0));
        };
        let power = |exponent| PowerOf { base: &z, exponent };
        let b = |i: usize| z[i].powi(order as i32 - 1);

        sums_to(x.dot(&y), &|i| x[i] * y[i]);
        let mut out = Vector::from_slice(&y);
        out.assign(0.3, &x);
        holds(&out, &|i| 0.3 * x[i]);
        out.mix(2.0, -0.7, &y);
        holds(&out, &|i| 0.6 * x[i] - 0.7 * y[i]);
        let overlap = out.mix_then_dot(0.5, 1.0, &y, &z);
        holds(&out, &|i| 0.3 * x[i] + 0.65 * y[i]);
        sums_to(overlap, &|i| out[i] * z[i]);

        out.assign(1.0, &x);
        let norm = out.subtract(0.4, power(order - 1));
        holds(&out, &|i| x[i] - 0.4 * b(i));
        sums_to(norm * norm, &|i| out[i] * out[i]);

        out.assign(1.0, &x);
        let even = (order - 2) / 2 * 2;
        let divisor = |i: usize| 0.1 + z[i].powi(even as i32);
        let [overlap, square] = out.divide_then_dot(power(even), 0.1, &z, &y);
        holds(&out, &|i| x[i] / divisor(i));
        sums_to(overlap, &|i| out[i] * z[i]);
        sums_to(square, &|i| y[i] * y[i] / divisor(i));

        let inner_products = x.inner_products(&y, power(order - 1));
        sums_to(inner_products.xx, &|i| x[i] * x[i]);
        sums_to(inner_products.ax, &|i| y[i] * x[i]);
        sums_to(inner_products.aa, &|i| y[i] * y[i]);
        sums_to(inner_products.bx, &|i| b(i) * x[i]);
        sums_to(inner_products.bb, &|i| b(i) * b(i));

        let sums = x.mixed_power_sums::<10>(&y, order);
        for (sum, j) in sums[..=order].iter().zip(0..) {
            sums_to(*sum, &|i| x[i].powi(order as i32 - j) * y[i].powi(j));
        }
    }
}
