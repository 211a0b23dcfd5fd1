//! Products by direct sums, one index at a time, for dense tensors and Hankel tensors of tiny n.
//!
//! Stage k holds T x^k, and the next is `next[i] = Σ_t x[t] · stage[t·stride + i]`. For a dense
//! tensor the stride is the length of `next`. For a Hankel tensor it is 1: a direct correlation.

use pulp::{Simd, with_simd};

use super::interface::{Kernel, Products};
use crate::rounding::UNIT_ROUNDOFF;
use crate::tensor::{Shape, Tensor};
use crate::vector::simd::{Reals, arch};
use crate::vector::{Buffer, LANES, Vector};

pub(super) struct Direct {
    shape: Shape,
    values: Buffer<f64>,
    /// Contraction k leads from stage k to stage k+1.
    contractions: Vec<Contraction>,
    /// n ones followed by zeros. Multiplying by it clears a vector's SIMD padding.
    mask: Vector,
}

#[derive(Clone, Copy)]
struct Contraction {
    stride: usize,
    /// The length of the next stage, rounded up to whole registers. The extra entries are finite,
    /// and never reach a result.
    padded_len: usize,
}

impl Direct {
    pub fn new(tensor: &Tensor, scale: f64) -> Self {
        let shape = tensor.shape();
        let contraction = |indices_left: usize| {
            let (len, stride) = match tensor {
                Tensor::Hankel(_) => (indices_left * (shape.dimension - 1) + 1, 1),
                Tensor::Dense(_) => {
                    let len = shape.dimension.pow(indices_left as u32);
                    (len, len)
                }
            };
            Contraction { stride, padded_len: len.next_multiple_of(LANES) }
        };
        let mut values = Buffer::zeros(tensor.values().len() + LANES);
        for (scaled, value) in values.iter_mut().zip(tensor.values()) {
            *scaled = scale * value;
        }
        let contractions = (1..shape.order).rev().map(contraction).collect();
        Self { shape, values, contractions, mask: Vector::from_slice(&vec![1.0; shape.dimension]) }
    }

    /// The usual relative error of a product: two units of roundoff for each index.
    fn relative_error(&self) -> f64 {
        self.shape.order as f64 * f64::EPSILON
    }
}

impl Contraction {
    /// The storage for the next stage. A load may begin at its last entry, so it has a spare register.
    fn capacity(self) -> usize {
        self.padded_len + LANES
    }
}

impl Kernel for Direct {
    fn products(&self) -> Box<dyn Products + '_> {
        let contractions = || self.contractions.iter().zip(1..);
        Box::new(Stages {
            kernel: self,
            along_x: contractions()
                .map(|(contraction, _)| Buffer::zeros(contraction.capacity()))
                .collect(),
            along_d: contractions()
                .map(|(contraction, branches)| Buffer::zeros(branches * contraction.capacity()))
                .collect(),
        })
    }

    fn max_rounding_estimate(&self) -> f64 {
        // Entries are below 2, and ‖x‖₁ ≤ √n.
        let Shape { order, dimension } = self.shape;
        2.0 * self.relative_error() * (dimension as f64).sqrt().powi(order as i32)
    }
}

struct Stages<'a> {
    kernel: &'a Direct,
    /// Entry k is T x^(k+1).
    along_x: Vec<Buffer<f64>>,
    /// Entry k is T x^i d^(k+1-i), for i from 0 to k, one after another.
    along_d: Vec<Buffer<f64>>,
}

impl Products for Stages<'_> {
    fn set_point(&mut self, x: &Vector, out: &mut Vector) {
        set_point(self.kernel, &mut self.along_x, x, out.padded_mut());
    }

    fn line_coefficients(&mut self, _: &Vector, d: &Vector, terms: &mut [f64]) {
        line_coefficients(self.kernel, &self.along_x, &mut self.along_d, d, terms);
    }

    fn hessian_product(&mut self, _: &Vector, u: &Vector, out: &mut Vector) {
        hessian_product(self.kernel, &self.along_x, &mut self.along_d, u, out.padded_mut());
    }

    fn rounding_estimate(&mut self, x: &Vector) -> f64 {
        self.kernel.relative_error() * self.norm_of_terms(x)
    }

    /// In each of the m - 1 contractions a term is rounded at most n + 1 times, and storing T rounds
    /// it once. So an entry errs by less than m(n + 1) u times the sum of its terms' sizes, to first
    /// order. Twice that covers the higher orders, and the rounding of that sum.
    fn entry_error_bound(&mut self, x: &Vector) -> f64 {
        let roundings = self.kernel.shape.order * (x.len() + 1);
        2.0 * roundings as f64 * UNIT_ROUNDOFF * self.norm_of_terms(x)
    }
}

impl Stages<'_> {
    /// The 2-norm of |T| |x|^(m-1), each entry of which sums the sizes of the terms of a product.
    fn norm_of_terms(&mut self, x: &Vector) -> f64 {
        let mut source: &[f64] = &self.kernel.values;
        for (contraction, next) in self.kernel.contractions.iter().zip(&mut self.along_d) {
            next.fill(0.0);
            for (t, weight) in x.iter().enumerate() {
                for (sum, value) in
                    next[..contraction.padded_len].iter_mut().zip(&source[t * contraction.stride..])
                {
                    *sum += (weight * value).abs();
                }
            }
            source = next;
        }
        let squares: f64 = source[..x.len()].iter().map(|value| value * value).sum();
        squares.sqrt()
    }
}

#[with_simd(set_point = arch())]
#[inline(always)]
fn set_point_on<S: Simd>(
    simd: S,
    kernel: &Direct,
    stages: &mut [Buffer<f64>],
    x: &[f64],
    out: &mut [f64],
) {
    let mut source: &[f64] = &kernel.values;
    for (contraction, next) in kernel.contractions.iter().zip(stages) {
        contract(simd, source, contraction, x, next);
        source = next;
    }
    copy_masked(simd, source, &kernel.mask, out);
}

#[with_simd(line_coefficients = arch())]
#[inline(always)]
fn line_coefficients_on<S: Simd>(
    simd: S,
    kernel: &Direct,
    along_x: &[Buffer<f64>],
    along_d: &mut [Buffer<f64>],
    d: &Vector,
    terms: &mut [f64],
) {
    // All the mixed products are advanced one stage at a time. A stage must wait for the stores of
    // the one before it, and in this order the waits of different products overlap.
    let (weights, mut from_x): (&[f64], &[f64]) = (d, &kernel.values);
    let (mut before, mut before_capacity): (&[f64], _) = (&[], 0);
    for (k, (contraction, (next, x_stage))) in
        kernel.contractions.iter().zip(along_d.iter_mut().zip(along_x)).enumerate()
    {
        let next: &mut [f64] = next;
        for i in 0..=k {
            let source = if i == k { from_x } else { &before[i * before_capacity..] };
            contract(simd, source, contraction, weights, &mut next[i * contraction.capacity()..]);
        }
        (before, before_capacity, from_x) = (next, contraction.capacity(), x_stage);
    }
    let order = kernel.shape.order;
    let d = d.padded();
    for i in 0..order - 1 {
        let mut sum = Reals::splat(simd, 0.0);
        for (entry, d) in Reals::all(simd, &before[i * before_capacity..]).zip(Reals::all(simd, d))
        {
            sum = entry.mul_add(d, sum);
        }
        terms[order - i] = sum.sum();
    }
}

#[with_simd(hessian_product = arch())]
#[inline(always)]
fn hessian_product_on<S: Simd>(
    simd: S,
    kernel: &Direct,
    along_x: &[Buffer<f64>],
    along_d: &mut [Buffer<f64>],
    u: &[f64],
    out: &mut [f64],
) {
    let last = kernel.contractions.len() - 1;
    let source = last.checked_sub(1).map_or(&kernel.values, |k| &along_x[k]);
    contract(simd, source, &kernel.contractions[last], u, &mut along_d[last]);
    copy_masked(simd, &along_d[last], &kernel.mask, out);
}

/// Contracts one index of `source` with `weights`.
#[inline(always)]
fn contract<S: Simd>(
    simd: S,
    source: &[f64],
    contraction: &Contraction,
    weights: &[f64],
    next: &mut [f64],
) {
    for (register, slot) in
        Reals::<S>::slots(&mut next[..contraction.padded_len]).iter_mut().enumerate()
    {
        let mut sum = Reals::splat(simd, 0.0);
        let mut at = register * S::F64_LANES;
        for &weight in weights {
            sum = Reals::load(simd, &source[at..]).mul_add(Reals::splat(simd, weight), sum);
            at += contraction.stride;
        }
        *slot = sum.1;
    }
}

#[inline(always)]
fn copy_masked<S: Simd>(simd: S, values: &[f64], mask: &Vector, out: &mut [f64]) {
    let pairs = Reals::all(simd, values).zip(Reals::all(simd, mask.padded()));
    for (slot, (value, mask)) in Reals::<S>::slots(out).iter_mut().zip(pairs) {
        *slot = (value * mask).1;
    }
}
