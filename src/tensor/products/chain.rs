//! Products by contracting one index at a time: dense tensors, and Hankel tensors of tiny n.
//!
//! Stage k holds T x^k, and the next is `next[i] = Σ_t x[t] · stage[t·stride + i]`. For a dense
//! tensor the stride is the length of `next`. For a Hankel tensor it is 1: a direct correlation.

use pulp::{Simd, with_simd};

use super::interface::{Kernel, Products};
use crate::tensor::{Shape, Tensor};
use crate::vector::simd::{Reals, arch};
use crate::vector::{Buffer, LANES, Vector};

pub(super) struct Chain {
    shape: Shape,
    values: Buffer<f64>,
    /// Link k leads from stage k to stage k+1.
    links: Vec<Link>,
    /// Ones where a padded vector has entries, zeros after them.
    mask: Vector,
}

#[derive(Clone, Copy)]
struct Link {
    stride: usize,
    /// The length of the next stage in whole registers. The excess is finite and never used.
    padded_len: usize,
}

impl Chain {
    pub fn new(tensor: &Tensor, scale: f64) -> Self {
        let shape = tensor.shape();
        let link = |indices_left: usize| {
            let (len, stride) = match tensor {
                Tensor::Hankel(_) => (indices_left * (shape.dimension - 1) + 1, 1),
                Tensor::Dense(_) => {
                    let len = shape.dimension.pow(indices_left as u32);
                    (len, len)
                }
            };
            Link {
                stride,
                padded_len: len.next_multiple_of(LANES),
            }
        };
        let mut values = Buffer::zeros(tensor.values().len() + LANES);
        for (scaled, value) in values.iter_mut().zip(tensor.values()) {
            *scaled = scale * value;
        }
        let links = (1..shape.order).rev().map(link).collect();
        Self {
            shape,
            values,
            links,
            mask: Vector::from_slice(&vec![1.0; shape.dimension]),
        }
    }

    fn rounding_unit(&self) -> f64 {
        self.shape.order as f64 * f64::EPSILON
    }
}

impl Link {
    /// A register may be loaded from any entry, so a stage ends with a spare one.
    fn room(self) -> usize {
        self.padded_len + LANES
    }
}

impl Kernel for Chain {
    fn products(&self) -> Box<dyn Products + '_> {
        let links = || self.links.iter().zip(1..);
        Box::new(Stages {
            chain: self,
            along_x: links()
                .map(|(link, _)| Buffer::zeros(link.room()))
                .collect(),
            along_d: links()
                .map(|(link, branches)| Buffer::zeros(branches * link.room()))
                .collect(),
        })
    }

    fn rounding_ceiling(&self) -> f64 {
        // Entries are below 2, and ‖x‖₁ ≤ √n.
        let Shape { order, dimension } = self.shape;
        2.0 * self.rounding_unit() * (dimension as f64).sqrt().powi(order as i32)
    }
}

struct Stages<'a> {
    chain: &'a Chain,
    /// Entry k is T x^(k+1).
    along_x: Vec<Buffer<f64>>,
    /// Entry k is T x^i d^(k+1-i), for i from 0 to k, one after another.
    along_d: Vec<Buffer<f64>>,
}

impl Products for Stages<'_> {
    fn set_point(&mut self, x: &Vector, out: &mut Vector) {
        set_point(self.chain, &mut self.along_x, x, out.padded_mut());
    }

    fn line_coefficients(&mut self, _: &Vector, d: &Vector, terms: &mut [f64]) {
        line_coefficients(self.chain, &self.along_x, &mut self.along_d, d, terms);
    }

    fn hessian_product(&mut self, _: &Vector, u: &Vector, out: &mut Vector) {
        hessian_product(
            self.chain,
            &self.along_x,
            &mut self.along_d,
            u,
            out.padded_mut(),
        );
    }

    fn rounding(&mut self, x: &Vector) -> f64 {
        // Each term of each sum is rounded, so the error follows |T| |x|^(m-1).
        let mut source: &[f64] = &self.chain.values;
        for (link, next) in self.chain.links.iter().zip(&mut self.along_d) {
            next.fill(0.0);
            for (t, weight) in x.iter().enumerate() {
                for (sum, value) in next[..link.padded_len]
                    .iter_mut()
                    .zip(&source[t * link.stride..])
                {
                    *sum += (weight * value).abs();
                }
            }
            source = next;
        }
        let squares: f64 = source[..x.len()].iter().map(|value| value * value).sum();
        self.chain.rounding_unit() * squares.sqrt()
    }
}

#[with_simd(set_point = arch())]
#[inline(always)]
fn set_point_on<S: Simd>(
    simd: S,
    chain: &Chain,
    stages: &mut [Buffer<f64>],
    x: &[f64],
    out: &mut [f64],
) {
    let mut source: &[f64] = &chain.values;
    for (link, next) in chain.links.iter().zip(stages) {
        contract(simd, source, link, x, next);
        source = next;
    }
    copy_masked(simd, source, &chain.mask, out);
}

#[with_simd(line_coefficients = arch())]
#[inline(always)]
fn line_coefficients_on<S: Simd>(
    simd: S,
    chain: &Chain,
    along_x: &[Buffer<f64>],
    along_d: &mut [Buffer<f64>],
    d: &Vector,
    terms: &mut [f64],
) {
    // The branches go down together. Each stage waits for the stores of the one before it, and
    // this way those waits overlap.
    let (weights, mut from_x): (&[f64], &[f64]) = (d, &chain.values);
    let (mut before, mut before_room): (&[f64], _) = (&[], 0);
    for (k, (link, (next, x_stage))) in chain
        .links
        .iter()
        .zip(along_d.iter_mut().zip(along_x))
        .enumerate()
    {
        let next: &mut [f64] = next;
        for i in 0..=k {
            let source = if i == k {
                from_x
            } else {
                &before[i * before_room..]
            };
            contract(simd, source, link, weights, &mut next[i * link.room()..]);
        }
        (before, before_room, from_x) = (next, link.room(), x_stage);
    }
    let (order, d) = (chain.shape.order, d.padded());
    for i in 0..order - 1 {
        let mut sum = Reals::splat(simd, 0.0);
        for (entry, d) in Reals::all(simd, &before[i * before_room..]).zip(Reals::all(simd, d)) {
            sum = entry.mul_add(d, sum);
        }
        terms[order - i] = sum.sum();
    }
}

#[with_simd(hessian_product = arch())]
#[inline(always)]
fn hessian_product_on<S: Simd>(
    simd: S,
    chain: &Chain,
    along_x: &[Buffer<f64>],
    along_d: &mut [Buffer<f64>],
    u: &[f64],
    out: &mut [f64],
) {
    let last = chain.links.len() - 1;
    let source = last.checked_sub(1).map_or(&chain.values, |k| &along_x[k]);
    contract(simd, source, &chain.links[last], u, &mut along_d[last]);
    copy_masked(simd, &along_d[last], &chain.mask, out);
}

/// Contracts one index of `source` with `weights`.
#[inline(always)]
fn contract<S: Simd>(simd: S, source: &[f64], link: &Link, weights: &[f64], next: &mut [f64]) {
    for (register, slot) in Reals::<S>::slots(&mut next[..link.padded_len])
        .iter_mut()
        .enumerate()
    {
        let mut sum = Reals::splat(simd, 0.0);
        let mut at = register * S::F64_LANES;
        for &weight in weights {
            sum = Reals::load(simd, &source[at..]).mul_add(Reals::splat(simd, weight), sum);
            at += link.stride;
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
