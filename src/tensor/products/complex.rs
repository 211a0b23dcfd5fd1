//! Eight complex numbers in SIMD lanes. All eight go through the same arithmetic, and the real and
//! imaginary parts are stored apart, so no operation moves data between lanes.

use std::ops::{Add, Mul, Range, Sub};

use bytemuck::{Pod, Zeroable};
use num_complex::Complex64;
use pulp::Simd;

use crate::vector::LANES;
use crate::vector::simd::Reals;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
pub(super) struct ComplexX8 {
    re: [f64; LANES],
    im: [f64; LANES],
}

/// The indices of the registers that eight lanes fill: one with AVX-512, and two with AVX2.
#[inline(always)]
pub(super) fn registers<S: Simd>() -> Range<usize> {
    0..LANES / S::F64_LANES
}

impl ComplexX8 {
    pub fn from_fn(lane: impl Fn(usize) -> Complex64) -> Self {
        let values: [_; LANES] = std::array::from_fn(lane);
        Self { re: values.map(|value| value.re), im: values.map(|value| value.im) }
    }

    pub fn lane(&self, lane: usize) -> Complex64 {
        Complex64::new(self.re[lane], self.im[lane])
    }

    #[inline(always)]
    pub fn get<S: Simd>(&self, simd: S, register: usize) -> Complexes<S> {
        let first = register * S::F64_LANES;
        Complexes {
            re: Reals::load(simd, &self.re[first..]),
            im: Reals::load(simd, &self.im[first..]),
        }
    }

    #[inline(always)]
    pub fn set<S: Simd>(&mut self, register: usize, value: Complexes<S>) {
        Reals::<S>::slots(&mut self.re)[register] = value.re.1;
        Reals::<S>::slots(&mut self.im)[register] = value.im.1;
    }
}

/// As many lanes of a [`ComplexX8`] as fit in a register.
#[derive(Clone, Copy)]
pub(super) struct Complexes<S: Simd> {
    pub re: Reals<S>,
    pub im: Reals<S>,
}

impl<S: Simd> Complexes<S> {
    #[inline(always)]
    pub fn splat(simd: S, value: Complex64) -> Self {
        Self { re: Reals::splat(simd, value.re), im: Reals::splat(simd, value.im) }
    }

    #[inline(always)]
    pub fn scaled(self, factor: Reals<S>) -> Self {
        Self { re: self.re * factor, im: self.im * factor }
    }

    /// self · factor + term.
    #[inline(always)]
    pub fn scaled_add(self, factor: Reals<S>, term: Self) -> Self {
        Self { re: self.re.mul_add(factor, term.re), im: self.im.mul_add(factor, term.im) }
    }

    /// self - i·other, and self + i·other.
    #[inline(always)]
    pub fn minus_plus_i(self, other: Self) -> (Self, Self) {
        (
            Self { re: self.re + other.im, im: self.im - other.re },
            Self { re: self.re - other.im, im: self.im + other.re },
        )
    }

    /// Re(self · other) + term.
    #[inline(always)]
    pub fn real_product_add(self, other: Self, term: Reals<S>) -> Reals<S> {
        self.im.mul_sub_from(other.im, self.re.mul_add(other.re, term))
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
    pub fn squared_modulus(self) -> Reals<S> {
        self.re.mul_add(self.re, self.im * self.im)
    }
}

impl<S: Simd> Add for Complexes<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self { re: self.re + other.re, im: self.im + other.im }
    }
}

impl<S: Simd> Sub for Complexes<S> {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self { re: self.re - other.re, im: self.im - other.im }
    }
}

impl<S: Simd> Mul for Complexes<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.im.mul_sub_from(other.im, self.re * other.re),
            im: self.re.mul_add(other.im, self.im * other.re),
        }
    }
}
