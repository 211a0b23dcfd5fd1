//! A model of the noise, as the filter or the weights that make it white.

use std::iter::zip;
use std::ops::Range;

use faer::{ColRef, Mat};
use num_complex::Complex64;

use super::options::NoiseModel;
use super::series::{Series, sample};
use crate::lanczos::{Scalar, norm};

/// A difference in the criterion that is strong evidence: the odds are about 150 to 1.
pub(super) const DECISIVE: f64 = 10.0;
/// The most earlier samples that predict the next one.
pub(super) const MAX_ORDER: usize = 24;
/// The noise of a long series is estimated from this many segments of it, evenly spread.
const SEGMENTS: usize = 8;
const SEGMENT_LEN: usize = 8192;
/// A resonance stands this many times above the spectrum at three half-widths to either side. An
/// isolated one reaches 10, and the roots that only shape a smooth spectrum stay near 1.
const PROMINENCE: f64 = 4.0;

/// A root of the filter that makes a peak in the spectrum of the noise.
#[derive(Clone, Copy)]
pub(super) struct Peak {
    pub decay: f64,
    pub angle: f64,
    /// Of the variance of the noise.
    pub fraction: f64,
}

/// The default is white noise.
#[derive(Default)]
pub(super) struct Whitening {
    /// The prediction error filters of the orders 0 to p, scaled to give errors of one variance.
    /// The last begins with 1. The lower orders serve the first samples.
    filters: Vec<Vec<Complex64>>,
    /// For counts, the reciprocal of each sample's deviation, with a geometric mean of 1.
    pub weights: Vec<f64>,
    /// For counts, the variance that a Poisson distribution gives the weighted samples.
    pub least_variance: f64,
    /// The series after [`Self::apply`], unless the noise is white.
    whitened: Vec<f64>,
}

impl Whitening {
    /// The model, of those that `allowed` includes, with the least Bayesian information criterion.
    pub fn estimate(series: &Series, residual: &[f64], allowed: NoiseModel) -> Self {
        let (count, variance) = (series.count(), sum_of_squares(series, residual) / series.count());
        if allowed == NoiseModel::White || series.is_noiseless(variance * count) {
            return Self::default();
        }
        // Each gain is twice the logarithm of the likelihood beside that of white noise, less the
        // cost of its parameters.
        let mut candidates = Vec::new();
        if allowed != NoiseModel::Counts {
            candidates.push(match series.is_complex {
                true => Self::burg::<Complex64>(series, bytemuck::cast_slice(residual)),
                false => Self::burg(series, residual),
            });
        }
        if allowed != NoiseModel::Coloured && series.may_be_counts {
            let counts = Self::counts(series, residual);
            let rss = sum_of_squares(series, &counts.apply(residual, 1));
            let gain = count * (variance.ln() + 1.0) - counts.deviance(rss, count) - count.ln();
            candidates.push((gain, counts));
        }
        // The margin keeps white noise from being taken for another kind by chance.
        let margin = if allowed == NoiseModel::Auto { DECISIVE } else { f64::MIN };
        let best = candidates.into_iter().max_by(|a, b| a.0.total_cmp(&b.0));
        let mut best = best.filter(|best| best.0 > margin).unwrap_or_default().1;
        if best.kind() != NoiseModel::White {
            best.whitened = best.apply(&series.values, series.parts());
        }
        best
    }

    /// Burg's method on the runs between gaps. It gives the filters of every order at once.
    fn burg<T: Scalar>(series: &Series, residual: &[T]) -> (f64, Self) {
        let spacing = (series.len / SEGMENTS).max(SEGMENT_LEN);
        let mut forward = Vec::new();
        let mut runs: Vec<Range<usize>> = Vec::new();
        for run in series.runs() {
            let starts = (run.start - run.start % spacing..run.end).step_by(spacing);
            let pieces = starts.map(|start| start.max(run.start)..run.end.min(start + SEGMENT_LEN));
            for piece in pieces.filter(|piece| !piece.is_empty()) {
                runs.push(forward.len()..forward.len() + piece.len());
                forward.extend_from_slice(&residual[piece]);
            }
        }
        let mut backward = forward.clone();
        let count = (forward.len() * series.parts()) as f64;
        let mut filters = vec![vec![Complex64::ONE]];
        let mut variances = vec![1.0_f64];
        let mut gain = 0.0;
        let mut best = (0.0, 0);
        for order in 1..=MAX_ORDER.min(forward.len() / 10) {
            runs.retain(|run| run.len() > order);
            let pairs: usize = runs.iter().map(|run| run.len() - order).sum();
            if pairs < forward.len() / 4 {
                break;
            }
            let (mut product, mut squares) = (Complex64::ZERO, f64::MIN_POSITIVE);
            for run in &runs {
                let f = &forward[run.start + order..run.end];
                let b = &backward[run.start..run.end - order];
                product += (ColRef::from_slice(b).adjoint() * ColRef::from_slice(f)).into();
                squares += norm(f).powi(2) + norm(b).powi(2);
            }
            let reflection = -2.0 * product / squares;
            let [ahead, behind] = [reflection, reflection.conj()].map(T::from_complex);
            for run in &runs {
                let f = &mut forward[run.start + order..run.end];
                for (f, b) in zip(f, &mut backward[run.start..]) {
                    (*f, *b) = (*f + ahead * *b, *b + behind * *f);
                }
            }
            let last = [&filters[order - 1][..], &[Complex64::ZERO]].concat();
            let next = zip(&last, last.iter().rev()).map(|(a, b)| a + reflection * b.conj());
            filters.push(next.collect());
            let ratio = (1.0 - reflection.norm_sqr()).max(1e-15);
            variances.push(variances[order - 1] * ratio);
            // Gaps leave fewer pairs of samples to a higher order, and so less evidence for it.
            gain -= series.parts() as f64 * (pairs as f64 * ratio.ln() + count.ln());
            if gain > best.0 {
                best = (gain, order);
            }
        }
        let (gain, order) = best;
        filters.truncate(if order == 0 { 0 } else { order + 1 });
        for (filter, variance) in zip(&mut filters, &variances) {
            filter.iter_mut().for_each(|a| *a *= (variances[order] / variance).sqrt());
        }
        (gain, Self { filters, ..Self::default() })
    }

    fn counts(series: &Series, residual: &[f64]) -> Self {
        // Below one count, the variance of the fitted mean is no longer negligible beside it.
        let mean = |(value, rest): (&f64, &f64)| ((value - rest) / series.scale).max(1.0);
        let means: Vec<f64> = zip(&series.values, residual).map(mean).collect();
        let logarithms = series.runs().flatten().map(|k| means[k].ln());
        let typical = (logarithms.sum::<f64>() / series.count()).exp();
        let weights = means.into_iter().map(|mean| (typical / mean).sqrt()).collect();
        Self { weights, least_variance: typical * series.scale * series.scale, ..Self::default() }
    }

    pub fn kind(&self) -> NoiseModel {
        match (self.order(), self.weights.len()) {
            (0, 0) => NoiseModel::White,
            (0, _) => NoiseModel::Counts,
            _ => NoiseModel::Coloured,
        }
    }

    /// How many earlier samples predict the next one.
    pub fn order(&self) -> usize {
        self.filters.len().saturating_sub(1)
    }

    /// The coefficients of sample k, and of those before it, in its prediction error.
    pub fn filter(&self, k: usize) -> &[Complex64] {
        self.filters.get(k.min(self.order())).map_or(&[Complex64::ONE], Vec::as_slice)
    }

    pub fn whitened<'a>(&'a self, series: &'a Series) -> &'a [f64] {
        if self.whitened.is_empty() { &series.values } else { &self.whitened }
    }

    /// The prediction errors of a series, each times its weight.
    pub fn apply(&self, x: &[f64], parts: usize) -> Vec<f64> {
        let mut errors = vec![0.0; x.len()];
        self.filter_into(x, parts, &mut errors);
        zip(&mut errors, &self.weights).for_each(|(error, weight)| *error *= weight);
        errors
    }

    /// Adds the prediction errors of `x` to `out`.
    pub fn filter_into(&self, x: &[f64], parts: usize, out: &mut [f64]) {
        fn add<T: Scalar>(noise: &Whitening, x: &[T], out: &mut [T]) {
            // The first samples have a filter each. The others go in stretches that stay in cache.
            let order = noise.order().min(x.len());
            let first = (0..order).map(|k| k..k + 1);
            let rest = (order..x.len()).step_by(2048).map(|k| k..x.len().min(k + 2048));
            for samples in first.chain(rest) {
                for (lag, &a) in noise.filter(samples.start).iter().enumerate() {
                    let a = T::from_complex(a);
                    let terms = zip(&mut out[samples.clone()], &x[samples.start - lag..]);
                    terms.for_each(|(sum, &x)| *sum += a * x);
                }
            }
        }
        match parts {
            1 => add(self, x, out),
            _ => add::<Complex64>(self, bytemuck::cast_slice(x), bytemuck::cast_slice_mut(out)),
        }
    }

    /// Strongest first.
    pub fn resonances(&self, is_complex: bool) -> Vec<Peak> {
        let (filter, order) = (self.filter(usize::MAX), self.order());
        let entry =
            |i: usize, j: usize| if i == 0 { -filter[j + 1] } else { f64::from(i == j + 1).into() };
        let companion = Mat::from_fn(order, order, entry);
        let roots =
            if order > 0 { companion.eigenvalues().unwrap_or_default() } else { Vec::new() };
        let roots = roots.into_iter().filter(|root| is_complex || root.im > 1e-8);
        let is_peak = |&(decay, angle): &(f64, f64)| {
            let [below, above] = [-3.0, 3.0].map(|widths| gain(filter, angle + widths * decay));
            decay > 0.0 && gain(filter, angle) > PROMINENCE * below.max(above)
        };
        // The area of a Lorentzian, of which a real series has two, over that of the spectrum.
        let area = if is_complex { 0.5 } else { 1.0 } * self.filter(0)[0].norm_sqr();
        let peak = |(decay, angle): (f64, f64)| Peak {
            decay,
            angle,
            fraction: (area * decay * gain(filter, angle)).min(1.0),
        };
        let roots = roots.map(|z| (-z.norm().ln(), z.arg()));
        let mut peaks: Vec<_> = roots.filter(is_peak).map(peak).collect();
        peaks.sort_by(|a, b| b.fraction.total_cmp(&a.fraction));
        peaks
    }

    /// Sets `x` in each gap to its prediction from the samples before.
    pub fn predict_gaps(&self, series: &Series, x: &mut [f64]) {
        let parts = series.parts();
        for &k in &series.gaps {
            let filter = self.filter(k);
            let earlier = x[..k * parts].chunks(parts).rev().map(sample);
            let value =
                -zip(&filter[1..], earlier).map(|(a, x)| a * x).sum::<Complex64>() / filter[0];
            (x[(k + 1) * parts - 1], x[k * parts]) = (value.im, value.re);
        }
    }

    /// The logarithm of the determinant of the noise's covariance, in units of the last variance.
    pub fn log_determinant(&self, parts: usize) -> f64 {
        self.filters.iter().map(|filter| -2.0 * parts as f64 * filter[0].re.ln()).sum()
    }

    /// -2 times the logarithm of the likelihood of `count` whitened values, at the best variance.
    pub fn deviance(&self, rss: f64, count: f64) -> f64 {
        let variance = (rss / count).max(self.least_variance);
        count * variance.ln() + rss / variance
    }
}

/// The spectrum of the noise at this angle per sample, relative to that of its prediction error.
pub(super) fn gain(filter: &[Complex64], angle: f64) -> f64 {
    let delay = Complex64::cis(-angle);
    filter.iter().rev().fold(Complex64::ZERO, |sum, a| sum * delay + a).norm_sqr().recip()
}

/// The sum of squares of `x` outside the gaps.
pub(super) fn sum_of_squares(series: &Series, x: &[f64]) -> f64 {
    let parts = series.parts();
    series.runs().map(|run| norm(&x[run.start * parts..run.end * parts]).powi(2)).sum()
}
