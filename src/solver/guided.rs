//! Starting points built from the spectrum of the generating vector.
//!
//! For x = w·cos(ωt + φ), H x^m is close to 2^(1-m) Re(e^(imφ) G(ω)), where G is the Fourier
//! transform of v weighted by the m-fold convolution of the window w. So the peaks of |G|, over a
//! bank of windows, propose candidates. A few iterations from each then rank them.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;
use rayon::prelude::*;
use realfft::{RealFftPlanner, RealToComplex};

use super::lbfgs::Lbfgs;
use super::objective::{Denominator, Objective};
use super::point::Point;
use super::stepper::Stepper;
use crate::progress::Progress;
use crate::tensor::Shape;
use crate::vector::Vector;

/// The most that the number of candidates times m·n may be. It limits time and memory.
const BUDGET: usize = 6_000_000;
const CANDIDATES: std::ops::RangeInclusive<usize> = 4..=240;
/// Screened points that overlap more than this lead to the same eigenvector.
const SAME_POINT: f64 = 0.95;
/// Samples of a window in its convolution power.
const RESOLUTION: usize = 64;

/// The function exp(growth · t) on part of [0, 1], and zero elsewhere.
#[derive(Clone, Copy)]
struct Window {
    from: f64,
    to: f64,
    growth: f64,
}

const fn window(from: f64, to: f64, growth: f64) -> Window {
    Window { from, to, growth }
}

/// The most useful first, because a large problem tries only a few.
const WINDOWS: [Window; 10] = [
    window(0.0, 1.0, 0.0),
    window(0.0, 1.0, -1.5),
    window(0.0, 1.0, 1.5),
    window(0.0, 0.5, 0.0),
    window(0.5, 1.0, 0.0),
    window(0.25, 0.75, 0.0),
    window(0.0, 0.75, 0.0),
    window(0.25, 1.0, 0.0),
    window(0.0, 1.0, -4.0),
    window(0.0, 1.0, 4.0),
];

impl Window {
    /// Entry `index` of `len`.
    fn at(self, index: usize, len: usize) -> f64 {
        let t = (index as f64 + 0.5) / len as f64;
        if (self.from..=self.to).contains(&t) { (self.growth * t).exp() } else { 0.0 }
    }

    /// The m-fold convolution on a coarse grid, for the window scaled to B w^m = 1.
    fn convolution_power(self, order: usize, b_exponent: i32) -> Vec<f64> {
        let samples: Vec<_> = (0..RESOLUTION).map(|index| self.at(index, RESOLUTION)).collect();
        let size = samples
            .iter()
            .map(|w| w.powi(b_exponent))
            .sum::<f64>()
            .powf(1.0 / f64::from(b_exponent));
        (0..order).fold(vec![1.0], |power, _| {
            let mut next = vec![0.0; power.len() + RESOLUTION - 1];
            for (shift, w) in samples.iter().enumerate() {
                next[shift..].iter_mut().zip(&power).for_each(|(sum, p)| *sum += p * w / size);
            }
            next
        })
    }
}

#[derive(Clone, Copy)]
struct Candidate {
    window: Window,
    frequency: f64,
    phase: f64,
    /// The predicted f, up to a factor common to all.
    predicted: f64,
}

fn candidate_count(shape: Shape) -> usize {
    (BUDGET / shape.hankel_len()).clamp(*CANDIDATES.start(), *CANDIDATES.end())
}

/// Bytes that the screened points take.
pub(crate) fn guided_footprint(shape: Shape) -> f64 {
    8.0 * shape.dimension as f64 * candidate_count(shape) as f64
}

/// Distinct starting points, the most promising first. They depend on the problem alone.
/// Once the work is cancelled, the rest are skipped.
pub(crate) fn guided_starts(
    objective: &Objective,
    vector: &[f64],
    workers: usize,
    progress: Progress,
) -> Vec<Vector> {
    let count = candidate_count(objective.shape);
    let transform =
        RealFftPlanner::new().plan_fft_forward(2 * next_smooth(vector.len().div_ceil(2)));
    let windows = &WINDOWS[..count.div_ceil(2).min(WINDOWS.len())];
    let mut candidates: Vec<_> = windows
        .par_chunks(windows.len().div_ceil(workers))
        .flat_map_iter(|windows| windows.iter().take_while(|_| progress.check().is_ok()))
        .flat_map_iter(|&window| propose(objective, vector, window, &*transform, count))
        .collect();
    drop(transform);
    candidates.sort_by(|a, b| a.predicted.total_cmp(&b.predicted));
    candidates.truncate(count);

    let iterations = if count == *CANDIDATES.start() { 1 } else { 6 };
    let mut screened: Vec<_> = candidates
        .par_chunks(candidates.len().div_ceil(workers).max(1))
        .flat_map_iter(|share| {
            let mut point = Point::new(objective);
            let mut stepper = Lbfgs::new(objective.shape.dimension);
            let share = share.iter().take_while(|_| progress.check().is_ok());
            share.filter_map(move |candidate| {
                screen(candidate, &mut point, &mut stepper, iterations)
            })
        })
        .collect();
    screened.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut starts: Vec<Vector> = Vec::new();
    for (_, x) in screened {
        if starts.iter().all(|earlier| earlier.dot(&x).abs() < SAME_POINT) {
            starts.push(x);
        }
    }
    starts
}

/// Candidates at the `count` highest peaks of one window's spectrum, and at its two ends.
fn propose(
    objective: &Objective,
    vector: &[f64],
    window: Window,
    transform: &dyn RealToComplex<f64>,
    count: usize,
) -> Vec<Candidate> {
    let order = objective.shape.order;
    let b_exponent = if matches!(objective.denominator, Denominator::H) { order as i32 } else { 2 };
    let weights = window.convolution_power(order, b_exponent);
    let spectrum = weighted_spectrum(vector, objective.scale, &weights, transform);
    let last = spectrum.len() - 1;
    let frequency = |bin: usize| PI * bin as f64 / last as f64;

    // A cosine makes H x^m smaller by 2^(1-m), and B x^m by the mean of its power.
    let mean_power: f64 = (1..=b_exponent / 2).map(|k| 1.0 - 0.5 / f64::from(k)).product();
    let loss =
        0.5_f64.powi(order as i32 - 1) / mean_power.powf(order as f64 / f64::from(b_exponent));

    let height = |bin: usize| spectrum[bin].norm_sqr();
    let mut peaks: Vec<_> = (1..last)
        .filter(|&bin| height(bin) > height(bin - 1) && height(bin) >= height(bin + 1))
        .collect();
    if peaks.len() > count {
        peaks.select_nth_unstable_by(count, |&a, &b| height(b).total_cmp(&height(a)));
        peaks.truncate(count);
    }

    let mut candidates = Vec::new();
    for bin in [0, last] {
        // For odd m, -x changes the sign of f.
        let value = spectrum[bin].re;
        let (phase, predicted) =
            if order % 2 == 1 && value > 0.0 { (PI, -value) } else { (0.0, value) };
        candidates.push(Candidate { window, frequency: frequency(bin), phase, predicted });
    }
    // Each phase with mφ = π + arg G gives a local minimum of its own.
    let phases = if order % 2 == 1 { order } else { order / 2 };
    for bin in peaks {
        candidates.extend((0..phases.min(4)).map(|branch| Candidate {
            window,
            frequency: frequency(bin),
            phase: (PI + spectrum[bin].arg() + TAU * branch as f64) / order as f64,
            predicted: -loss * spectrum[bin].norm(),
        }));
    }
    candidates
}

/// The transform of `scale · vector`, times `weights` stretched over its length.
fn weighted_spectrum(
    vector: &[f64],
    scale: f64,
    weights: &[f64],
    transform: &dyn RealToComplex<f64>,
) -> Vec<Complex64> {
    let (mut input, mut spectrum) = (transform.make_input_vec(), transform.make_output_vec());
    let stretch = (weights.len() - 1) as f64 / vector.len() as f64;
    for (k, (slot, value)) in input.iter_mut().zip(vector).enumerate() {
        let position = (k as f64 + 0.5) * stretch;
        let left = position as usize;
        let share = position - (position as usize) as f64;
        *slot = scale * value * (weights[left] + share * (weights[left + 1] - weights[left]));
    }
    transform.process(&mut input, &mut spectrum).expect("the transform made these buffers");
    spectrum
}

/// The value and the point after a few iterations.
fn screen(
    candidate: &Candidate,
    point: &mut Point,
    stepper: &mut Lbfgs,
    iterations: usize,
) -> Option<(f64, Vector)> {
    let Candidate { window, frequency, phase, .. } = *candidate;
    point.set_point(|x| {
        let len = x.len();
        for (t, entry) in x.iter_mut().enumerate() {
            *entry = window.at(t, len) * (frequency * t as f64 + phase).cos();
        }
    });
    for k in 0..iterations {
        let settled = point.residual_norm <= 1e-6 * point.product_norm();
        if settled || stepper.step(point, k).is_err() {
            break;
        }
    }
    point.value().is_finite().then(|| (point.value(), Vector::from_slice(&point.x)))
}

/// The next number with no prime factor above 5.
fn next_smooth(least: usize) -> usize {
    let is_smooth = |&number: &usize| {
        let strip = |mut rest: usize, prime| {
            while rest.is_multiple_of(prime) {
                rest /= prime;
            }
            rest
        };
        [2, 3, 5].into_iter().fold(number, strip) == 1
    };
    (least.max(1)..).find(is_smooth).expect("powers of two are smooth")
}
