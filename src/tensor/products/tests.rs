use std::iter::zip;

use num_complex::Complex64;
use rayon::prelude::*;
use rustfft::FftPlanner;

use super::*;
use crate::rounding::DoubleDouble;
use crate::tensor::{Dense, Hankel, families};
use crate::vector::simd::at_every_width;
use crate::vector::{Stream, Vector, fill_gaussian, largest_magnitude, unit_scale};

fn unit(n: usize, seed: u64) -> Vector {
    let mut x = Vector::zeros(n);
    fill_gaussian(&mut x, seed, Stream::Probe);
    x.normalise();
    x
}

fn random(order: usize, dimension: usize) -> Hankel {
    families::random(order, dimension, 7).unwrap().tensor.hankel().unwrap().clone()
}

/// The definition: a sum over every tuple of indices, skipping those with a zero factor.
fn by_index_sums(v: &[f64], vectors: &[&[f64]]) -> Vec<f64> {
    fn visit(v: &[f64], vectors: &[&[f64]], sum: usize, weight: f64, out: &mut [f64]) {
        let Some((first, rest)) = vectors.split_first() else {
            return out.iter_mut().zip(&v[sum..]).for_each(|(out, v)| *out += weight * v);
        };
        for (index, value) in first.iter().enumerate().filter(|(_, value)| **value != 0.0) {
            visit(v, rest, sum + index, weight * value, out);
        }
    }
    let mut out = vec![0.0; vectors[0].len()];
    visit(v, vectors, 0, 1.0, &mut out);
    out
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
}

fn assert_matches_definition(kernel: &dyn Kernel, hankel: &Hankel, x: &Vector, d: &Vector) {
    let shape @ Shape { order, dimension } = hankel.shape();
    let mixed = |x: &[f64], count: usize| {
        let vectors: Vec<&[f64]> =
            (1..order).map(|k| if k <= count { &d[..] } else { x }).collect();
        Vector::from_slice(&by_index_sums(hankel.vector(), &vectors))
    };
    let close = |got: &Vector, want: &Vector| {
        assert!(distance(got.padded(), want.padded()) < 1e-12 * (1.0 + want.norm()), "{shape:?}");
    };
    let mut products = kernel.products();
    let mut out = unit(dimension, 3);
    // Twice, so that the second round meets dirty buffers.
    for _ in 0..2 {
        products.set_point(x, &mut out);
        close(&out, &mixed(x, 0));
        products.hessian_product(x, d, &mut out);
        close(&out, &mixed(x, 1));
        let mut terms = [f64::NAN; TERMS];
        products.line_coefficients(x, d, &mut terms);
        for (j, term) in terms[..=order].iter().enumerate().skip(2) {
            let want = mixed(x, j - 1).dot(d);
            assert!((term - want).abs() < 1e-11 * (1.0 + want.abs()), "{shape:?}, term {j}");
        }
        let mut next = Vector::from_slice(x);
        next.mix(0.6, 0.8, d);
        products.advance(&next, 0.6, 0.8, &mut out);
        close(&out, &mixed(&next, 0));
    }
}

#[test]
fn every_kernel_matches_the_definition() {
    at_every_width(|| {
        for order in 2..=8 {
            for dimension in (1..=70_usize).filter(|n| n.pow(order as u32) < 300_000) {
                let hankel = random(order, dimension);
                let dense = Dense::from_hankel(&hankel).unwrap();
                let kernels: [Box<dyn Kernel>; 4] = [
                    Box::new(Fourier::new(&hankel, 1.0)),
                    Box::new(Direct::new(&Tensor::Hankel(hankel.clone()), 1.0)),
                    Box::new(Direct::new(&Tensor::Dense(dense.clone()), 1.0)),
                    general_kernel(Arc::new(dense), 1.0),
                ];
                for kernel in kernels {
                    assert_matches_definition(
                        &*kernel,
                        &hankel,
                        &unit(dimension, 1),
                        &unit(dimension, 2),
                    );
                }
            }
        }
    });
}

#[test]
fn long_transforms_match_the_definition_on_sparse_points() {
    at_every_width(|| {
        let sizes =
            [(2, 8193), (3, 9001), (4, 8192), (4, 10_000), (4, 65_536), (5, 20_011), (6, 12_345)];
        for (order, dimension) in sizes {
            let sparse = |places: [usize; 2]| {
                let mut x = Vector::zeros(dimension);
                (x[places[0]], x[places[1]]) = (0.6, -0.8);
                x
            };
            let hankel = random(order, dimension);
            let (x, d) = (sparse([0, dimension - 1]), sparse([dimension / 3, dimension - 70]));
            assert_matches_definition(&Fourier::new(&hankel, 1.0), &hankel, &x, &d);
        }
    });
}

#[test]
fn rounding_estimates_cover_the_gap_between_kernels() {
    at_every_width(|| {
        let noise = |order, dimension| families::random(order, dimension, 1);
        let all = [families::sine, families::hilbert, families::vandermonde, noise];
        for (family, make) in all.into_iter().enumerate() {
            for (order, dimension) in [(2, 300), (3, 50), (4, 20), (4, 400), (8, 60)] {
                let hankel = make(order, dimension).unwrap().tensor.hankel().unwrap().clone();
                let scale = unit_scale(largest_magnitude(hankel.vector()));
                let fourier = Fourier::new(&hankel, scale);
                let kernel = Direct::new(&Tensor::Hankel(hankel), scale);
                let x = unit(dimension, 5);
                let evaluate = |kernel: &dyn Kernel| {
                    let mut products = kernel.products();
                    let mut out = Vector::zeros(dimension);
                    products.set_point(&x, &mut out);
                    let rounding = products.rounding_estimate(&x);
                    assert!(rounding <= kernel.max_rounding_estimate());
                    assert!(products.entry_error_bound(&x) * (dimension as f64).sqrt() > rounding);
                    (out, rounding)
                };
                let ((fast, rounding), (direct, _)) = (evaluate(&fourier), evaluate(&kernel));
                let gap = distance(&fast, &direct);
                assert!(
                    gap < rounding && rounding < 500.0 * gap,
                    "{family:?} {order} {dimension}: {gap:e} {rounding:e}"
                );
            }
        }
    });
}

/// H x^(m-1) by direct correlations in double-double arithmetic.
fn by_double_double_sums(hankel: &Hankel, x: &[f64]) -> Vec<DoubleDouble> {
    let mut stage: Vec<DoubleDouble> = hankel.vector().iter().map(|&v| v.into()).collect();
    for _ in 1..hankel.shape().order {
        let windows = stage.par_windows(x.len());
        stage = windows.map(|window| DoubleDouble::dot(window, x)).collect();
    }
    stage
}

#[test]
fn the_error_bound_of_the_transform_holds_in_every_entry() {
    // Every radix occurs, and the last size has a column pass.
    for (order, n) in [(2, 1080), (3, 800), (8, 90), (4, 1000), (2, 3000), (4, 10_000)] {
        let smooth = families::hilbert(order, n).unwrap().tensor;
        let flat = Vector::from_slice(&vec![(n as f64).sqrt().recip(); n]);
        let cases = [(random(order, n), unit(n, 1)), (smooth.hankel().unwrap().clone(), flat)];
        for (hankel, x) in &cases[..if order * n > 20_000 { 1 } else { 2 }] {
            let exact = by_double_double_sums(hankel, x);
            at_every_width(|| {
                let kernel = Fourier::new(hankel, 1.0);
                let mut out = Vector::zeros(n);
                let mut products = kernel.products();
                products.set_point(x, &mut out);
                let errors = zip(&out[..], &exact).map(|(got, sum)| got - sum.high - sum.low);
                let worst = largest_magnitude(&Vec::from_iter(errors));
                let bound = products.entry_error_bound(x);
                assert!(worst <= bound && bound < 1e6 * worst, "{order} {n}: {worst:e} {bound:e}");
            });
        }
    }
}

#[test]
fn the_error_bound_of_direct_sums_holds_in_every_entry() {
    for (order, n) in [(2, 50), (4, 12), (7, 3), (16, 8)] {
        let (hankel, x) = (random(order, n), unit(n, 3));
        let kernel = Direct::new(&Tensor::Hankel(hankel.clone()), 1.0);
        let mut products = kernel.products();
        let mut out = Vector::zeros(n);
        products.set_point(&x, &mut out);
        let bound = products.entry_error_bound(&x);
        for (got, sum) in zip(&out[..], by_double_double_sums(&hankel, &x)) {
            assert!((got - sum.high - sum.low).abs() <= bound, "{order} {n}");
        }
    }
}

/// With one nonzero value, every Fourier coefficient has exactly that modulus.
#[test]
fn the_peak_bounds_fourier_coefficients_that_are_known_exactly() {
    for n in [100, 1080, 10_000] {
        let len = 4 * n - 3;
        let mut tight = 0.0_f64;
        for k in (0..len).step_by(len / 40) {
            let mut vector = vec![0.0; len];
            let value = 1.0 + k as f64 / len as f64;
            vector[k] = value;
            let peak = Fourier::new(&Hankel::new(4, vector).unwrap(), 1.0).peak();
            // Half an ulp more in the stored value must be covered too.
            assert!(peak > value, "{n} {k}");
            tight = tight.max(peak / value - 1.0);
        }
        assert!(tight < 1e-11);
    }
}

fn by_rustfft(values: impl Iterator<Item = Complex64>, len: usize) -> Vec<Complex64> {
    let mut buffer = Vec::from_iter(values);
    buffer.resize(len, Complex64::ZERO);
    FftPlanner::new().plan_fft_forward(len).process(&mut buffer);
    buffer
}

#[test]
fn products_and_peaks_match_rustfft() {
    for (order, n) in [(2, 700), (3, 9001), (4, 54_000), (5, 20_011), (6, 100_000)] {
        let hankel = random(order, n);
        let x = unit(n, 1);
        let mut out = Vector::zeros(n);
        let kernel = Fourier::new(&hankel, 1.0);
        let len = layout::Layout::new(hankel.shape()).length();
        // This factor moves rustfft's frequencies to the half-integers.
        let shift = |t: usize| Complex64::cis(-std::f64::consts::PI * t as f64 / len as f64);
        let spectrum = |x: &[f64]| by_rustfft(x.iter().enumerate().map(|(t, x)| x * shift(t)), len);
        let v = spectrum(hankel.vector());
        let peak = v.iter().map(|v| v.norm()).fold(0.0, f64::max);
        assert!(peak <= kernel.peak() && kernel.peak() < peak * (1.0 + 1e-10));

        let terms = zip(v, spectrum(&x)).map(|(v, x)| v.conj() * x.powu(order as u32 - 1));
        let sums = by_rustfft(terms, len);
        let want = Vec::from_iter((0..n).map(|t| (sums[t] * shift(t)).re / len as f64));
        kernel.products().set_point(&x, &mut out);
        assert!(distance(&out, &want) < 1e-14 * out.norm(), "{order} {n}");
    }
}
