//! The periodogram of a series with gaps, reduced to the points that a chart can show.

use std::f64::consts::PI;

use num_complex::Complex64;
use rustfft::FftPlanner;

/// About as many as a wide terminal has dots.
const POINTS: f64 = 300.0;
/// Zero padding to this length draws the spectrum of a short series as a curve.
const LEAST_LEN: usize = 512;

/// |Σ w_k x_k e^(-2πi·f·k·dt)|² / Σ w_k² for a window w. The second sum leaves out the gaps.
pub(super) struct Periodogram {
    /// The transform, from the frequency 0 upwards and then the negative frequencies.
    bins: Vec<Complex64>,
    /// The frequency between one bin and the next.
    spacing: f64,
    weight: f64,
}

impl Periodogram {
    /// NaN is a gap, and takes the value of `fill`, so that it does not spread the strong lines over
    /// all frequencies. `is_tapered` keeps the ends from doing so, by Hann's window.
    pub fn new(
        values: impl ExactSizeIterator<Item = Complex64>,
        fill: impl Fn(usize) -> Complex64,
        is_tapered: bool,
        dt: f64,
    ) -> Self {
        let samples = values.len() as f64;
        let len = values.len().next_power_of_two().max(LEAST_LEN);
        let window = |k: usize| {
            if is_tapered { (PI * (k as f64 + 0.5) / samples).sin().powi(2) } else { 1.0 }
        };
        let mut bins = Vec::with_capacity(len);
        let mut weight = 0.0;
        for (k, value) in values.enumerate() {
            weight += if value.is_nan() { 0.0 } else { window(k).powi(2) };
            bins.push(if value.is_nan() { fill(k) } else { value });
        }
        let mean = bins.iter().sum::<Complex64>() / samples;
        for (k, value) in bins.iter_mut().enumerate() {
            *value = (*value - mean) * window(k);
        }
        bins.resize(len, Complex64::ZERO);
        FftPlanner::new().plan_fft_forward(len).process(&mut bins);
        Self { bins, spacing: 1.0 / len as f64 / dt, weight }
    }

    fn bin(&self, index: i64) -> (f64, f64) {
        let bin = self.bins[index.rem_euclid(self.bins.len() as i64) as usize];
        (index as f64 * self.spacing, bin.norm_sqr() / self.weight)
    }

    /// The higher of the two bins around a frequency.
    pub fn near(&self, frequency: f64) -> f64 {
        let below = (frequency / self.spacing).floor() as i64;
        self.bin(below).1.max(self.bin(below + 1).1)
    }

    /// A point for each group of bins from `low` to `high`, with groups of one width on the chart.
    ///
    /// A group gives its mean, so that noise lies at its `level`. If a bin is higher than noise
    /// would make it, the group gives that bin, so that a narrow line keeps its height.
    pub fn reduced(
        &self,
        [low, high]: [f64; 2],
        logarithmic: bool,
        level: impl Fn(f64) -> f64,
    ) -> Vec<(f64, f64)> {
        // Bins of noise are exponentially distributed, so one record in 20 has a bin above this.
        let threshold = (20.0 * self.bins.len() as f64).ln();
        let last = (high / self.spacing + 1e-6).floor() as i64;
        let mut first = (low / self.spacing - 1e-6).ceil() as i64;
        let mut points = Vec::new();
        while first <= last {
            let width = match logarithmic {
                true => first as f64 * (high / low).ln() / POINTS,
                false => (high - low) / self.spacing / POINTS,
            };
            let end = (first + (width.ceil() as i64).max(1)).min(last + 1);
            let group = || (first..end).map(|index| self.bin(index));
            let peak = group().max_by(|a, b| a.1.total_cmp(&b.1)).expect("a group has a bin");
            let mean = group().map(|bin| bin.1).sum::<f64>() / (end - first) as f64;
            let middle = (first + end - 1) as f64 / 2.0 * self.spacing;
            points.push(if peak.1 > threshold * level(peak.0) { peak } else { (middle, mean) });
            first = end;
        }
        points
    }
}

#[test]
fn a_line_keeps_its_height_and_noise_lies_at_its_variance_in_spite_of_gaps() {
    let noise = crate::families::random(2, 20_000, 1).unwrap();
    let signal = |k: usize| Complex64::from(50.0 + (PI * k as f64 / 4.0).cos());
    let sample = |(k, noise): (usize, &f64)| match k {
        5000..9000 => f64::NAN.into(),
        _ => signal(k) + noise,
    };
    let samples = || noise.values().iter().enumerate().map(sample);
    let tapered =
        Periodogram::new(samples(), signal, true, 0.5).reduced([0.5, 1.0], false, |_| 1.0);
    assert!(
        (tapered.iter().map(|point| point.1).sum::<f64>() / tapered.len() as f64 - 1.0).abs() < 0.1
    );
    let periodogram = Periodogram::new(samples(), signal, false, 0.5);
    let mut points = periodogram.reduced([0.0, 1.0], false, |_| 1.0);
    assert!(points.len() <= 300);
    points.sort_by(|a, b| b.1.total_cmp(&a.1));
    // A cosine of amplitude 1 gives (N/2)² over the 35,999 measured samples.
    assert!(points[0].0 == 0.25 && (points[0].1 / 11_111.0 - 1.0).abs() < 0.05, "{:?}", points[0]);
    assert!((points[points.len() / 2].1 - 1.0).abs() < 0.1);
}
