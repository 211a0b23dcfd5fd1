//! SIMD registers with arithmetic operators, so that a kernel reads like its formula.
//!
//! Everything here must inline into a function that `pulp` compiled for the CPU at hand. For the
//! same reason kernels use `for` loops, not closures.

use std::ops::{Add, Div, Mul, Sub};
use std::sync::LazyLock;

use pulp::{Arch, Simd};

/// The instruction set that every kernel runs on: the CPU's widest, unless a test chose another.
/// The environment variable `ACSA_NO_AVX512` limits it to AVX2.
#[inline(always)]
pub(crate) fn arch() -> Arch {
    #[cfg(test)]
    if let Some(arch) = CHOSEN.get() {
        return arch;
    }
    static WIDEST: LazyLock<Arch> = LazyLock::new(|| {
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        if std::env::var_os("ACSA_NO_AVX512").is_some() {
            return pulp::x86::V3::try_new().map_or(Arch::Scalar, Arch::V3);
        }
        Arch::new()
    });
    *WIDEST
}

#[cfg(test)]
thread_local! {
    static CHOSEN: std::cell::Cell<Option<Arch>> = const { std::cell::Cell::new(None) };
}

/// Runs `test` once for each instruction set that the CPU has, in a pool whose threads all use it.
#[cfg(test)]
pub(crate) fn at_every_width(test: impl Fn() + Sync) {
    let mut sets = vec![Arch::Scalar, Arch::new()];
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    sets.extend(pulp::x86::V3::try_new().map(Arch::V3));
    sets.dedup_by_key(|arch| std::mem::discriminant(arch));
    for arch in sets {
        // A failing test shows this.
        println!("with {arch:?}");
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2);
        let pool = pool.start_handler(move |_| CHOSEN.set(Some(arch)));
        pool.build().unwrap().install(&test);
    }
}

/// A register of real numbers.
#[derive(Clone, Copy)]
pub(crate) struct Reals<S: Simd>(pub S, pub S::f64s);

impl<S: Simd> Reals<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: f64) -> Self {
        Self(simd, simd.splat_f64s(value))
    }

    /// The first values of a slice, at any alignment.
    #[inline(always)]
    pub fn load(simd: S, values: &[f64]) -> Self {
        Self(simd, S::as_simd_f64s(&values[..S::F64_LANES]).0[0])
    }

    /// `values` as registers. Its length is a multiple of the register's.
    #[inline(always)]
    pub fn all(simd: S, values: &[f64]) -> impl Iterator<Item = Self> {
        S::as_simd_f64s(values).0.iter().map(move |&raw| Self(simd, raw))
    }

    #[inline(always)]
    pub fn slots(values: &mut [f64]) -> &mut [S::f64s] {
        S::as_mut_simd_f64s(values).0
    }

    /// self · factor + term.
    #[inline(always)]
    pub fn mul_add(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.mul_add_e_f64s(self.1, factor.1, term.1))
    }

    /// term - self · factor.
    #[inline(always)]
    pub fn mul_sub_from(self, factor: Self, term: Self) -> Self {
        Self(self.0, self.0.negate_mul_add_e_f64s(self.1, factor.1, term.1))
    }

    /// self · base^exponent.
    #[inline(always)]
    pub fn times_power(mut self, base: Self, exponent: usize) -> Self {
        for _ in 0..exponent {
            self = self * base;
        }
        self
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.0.reduce_sum_f64s(self.1)
    }

    /// Lane i of the result is the sum of `all[i]`, by a tree of additions.
    #[inline(always)]
    pub fn sum_each(mut all: [Self; super::LANES]) -> Self {
        let simd = all[0].0;
        for level in (0..S::F64_LANES.ilog2()).rev() {
            for i in 0..1 << level {
                // The compiler turns each of these gathers into one shuffle.
                let pair = [all[2 * i].1, all[2 * i + 1].1];
                let mut even = [0.0; 8];
                let mut odd = [0.0; 8];
                let values: &[f64] = bytemuck::cast_slice(&pair);
                for lane in 0..S::F64_LANES {
                    (even[lane], odd[lane]) = (values[2 * lane], values[2 * lane + 1]);
                }
                all[i] = Self::load(simd, &even) + Self::load(simd, &odd);
            }
        }
        all[0]
    }
}

impl<S: Simd> Add for Reals<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self(self.0, self.0.add_f64s(self.1, other.1))
    }
}

impl<S: Simd> Sub for Reals<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self(self.0, self.0.sub_f64s(self.1, other.1))
    }
}

impl<S: Simd> Mul for Reals<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self(self.0, self.0.mul_f64s(self.1, other.1))
    }
}

impl<S: Simd> Div for Reals<S> {
    type Output = Self;

    #[inline(always)]
    fn div(self, other: Self) -> Self {
        Self(self.0, self.0.div_f64s(self.1, other.1))
    }
}

/// Evaluates `$body` with `$m` a constant for the common orders, so that loops over it unroll.
macro_rules! unrolled {
    ($m:ident => $body:expr) => {
        match $m {
            2 => {
                let $m = 2;
                $body
            }
            4 => {
                let $m = 4;
                $body
            }
            6 => {
                let $m = 6;
                $body
            }
            8 => {
                let $m = 8;
                $body
            }
            _ => $body,
        }
    };
}
pub(crate) use unrolled;
