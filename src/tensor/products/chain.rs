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
    pub fn new(tensor: &Tensor, gain: f64) -> Self {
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
        let mut values = stage(tensor.values().len());
        for (scaled, value) in values.iter_mut().zip(tensor.values()) {
            *scaled = gain * value;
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

/// A register may be loaded from any entry, so a stage ends with a spare one.
fn stage(len: usize) -> Buffer<f64> {
    Buffer::zeros(len + LANES)
}

impl Kernel for Chain {
    fn products(&self) -> Box<dyn Products + '_> {
        let stages = || {
            self.links
                .iter()
                .map(|link| stage(link.padded_len))
                .collect()
        };
        Box::new(Stages {
            chain: self,
            along_x: stages(),
            along_d: stages(),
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
    along_d: Vec<Buffer<f64>>,
}

impl Products for Stages<'_> {
    fn place(&mut self, x: &Vector, out: &mut Vector) {
        place(self.chain, &mut self.along_x, x, out.padded_mut());
    }

    fn aim(&mut self, _: &Vector, d: &Vector, terms: &mut [f64]) {
        aim(self.chain, &self.along_x, &mut self.along_d, d, terms);
    }

    fn bend(&mut self, _: &Vector, u: &Vector, out: &mut Vector) {
        bend(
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

#[with_simd(place = arch())]
#[inline(always)]
fn place_on<S: Simd>(
    simd: S,
    chain: &Chain,
    stages: &mut [Buffer<f64>],
    x: &[f64],
    out: &mut [f64],
) {
    let product = descend(simd, &chain.values, &chain.links, stages, x);
    copy_masked(simd, product, &chain.mask, out);
}

#[with_simd(aim = arch())]
#[inline(always)]
fn aim_on<S: Simd>(
    simd: S,
    chain: &Chain,
    along_x: &[Buffer<f64>],
    along_d: &mut [Buffer<f64>],
    d: &Vector,
    terms: &mut [f64],
) {
    let order = chain.shape.order;
    for (j, term) in terms[..=order].iter_mut().enumerate().skip(2) {
        let product = branch(simd, chain, along_x, along_d, order - j, d);
        let mut sum = Reals::splat(simd, 0.0);
        for (entry, d) in Reals::all(simd, product).zip(Reals::all(simd, d.padded())) {
            sum = entry.mul_add(d, sum);
        }
        *term = sum.sum();
    }
}

#[with_simd(bend = arch())]
#[inline(always)]
fn bend_on<S: Simd>(
    simd: S,
    chain: &Chain,
    along_x: &[Buffer<f64>],
    along_d: &mut [Buffer<f64>],
    u: &[f64],
    out: &mut [f64],
) {
    let product = branch(simd, chain, along_x, along_d, chain.shape.order - 2, u);
    copy_masked(simd, product, &chain.mask, out);
}

/// T x^k d^(m-1-k), from the stored T x^k.
#[inline(always)]
fn branch<'a, S: Simd>(
    simd: S,
    chain: &'a Chain,
    along_x: &'a [Buffer<f64>],
    along_d: &'a mut [Buffer<f64>],
    k: usize,
    d: &[f64],
) -> &'a [f64] {
    let source = if k == 0 {
        &chain.values
    } else {
        &along_x[k - 1]
    };
    descend(simd, source, &chain.links[k..], &mut along_d[k..], d)
}

/// Contracts `source` with `weights` once for each link, and returns the last stage.
#[inline(always)]
fn descend<'a, S: Simd>(
    simd: S,
    mut source: &'a [f64],
    links: &[Link],
    stages: &'a mut [Buffer<f64>],
    weights: &[f64],
) -> &'a [f64] {
    for (link, next) in links.iter().zip(stages) {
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
        source = next;
    }
    source
}

#[inline(always)]
fn copy_masked<S: Simd>(simd: S, values: &[f64], mask: &Vector, out: &mut [f64]) {
    let pairs = Reals::all(simd, values).zip(Reals::all(simd, mask.padded()));
    for (slot, (value, mask)) in Reals::<S>::slots(out).iter_mut().zip(pairs) {
        *slot = (value * mask).1;
    }
}
