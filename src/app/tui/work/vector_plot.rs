//! A vector and its amplitude spectrum, each reduced to the few points that a chart needs.

use realfft::RealFftPlanner;

use crate::app::report::{Series, Stroke};

/// Up to this length each entry is a stem of its own.
const STEMS: usize = 48;
/// More than a wide terminal has dots.
const BUCKETS: usize = 800;
/// The spectrum of a longer vector is averaged over a few segments of this length (Welch's method).
const STRETCH: usize = 1 << 20;
const MOST_STRETCHES: usize = 4;
/// A period is named if its peak holds this share of the variance, and the variance is no mere ripple.
const PEAK_SHARE: f64 = 0.25;
const RIPPLE_SHARE: f64 = 0.05;

#[derive(Clone)]
pub(in crate::app::tui) struct VectorPlot {
    pub outline: Series,
    pub frequencies: Option<Frequencies>,
}

#[derive(Clone)]
pub(in crate::app::tui) struct Frequencies {
    /// Against cycles an entry, without the mean.
    pub amplitudes: Series,
    /// In entries, where one wave stands out and fits twice.
    pub period: Option<f64>,
}

impl VectorPlot {
    pub(super) fn of(values: &[f64], planner: Option<&mut RealFftPlanner<f64>>) -> Self {
        Self {
            outline: outline(values),
            frequencies: planner.map(|planner| frequencies(values, planner)),
        }
    }

    pub fn in_full(values: &[f64]) -> Self {
        Self::of(values, Some(&mut RealFftPlanner::new()))
    }

    /// Every entry, if there are few.
    pub fn entries(&self) -> Option<impl ExactSizeIterator<Item = f64>> {
        (self.outline.stroke == Stroke::Stems)
            .then(|| self.outline.points.iter().map(|point| point.1))
    }
}

/// Keeps the least and the greatest entry of each bucket, so that no spike is lost.
fn outline(values: &[f64]) -> Series {
    let stroke = if values.len() <= STEMS {
        Stroke::Stems
    } else {
        Stroke::Line
    };
    let size = values.len().div_ceil(BUCKETS).max(1);
    let mut points = Vec::new();
    for (bucket, chunk) in values.chunks(size).enumerate() {
        let (mut least, mut greatest) = (0, 0);
        for (index, &value) in chunk.iter().enumerate() {
            least = if value < chunk[least] { index } else { least };
            greatest = if value > chunk[greatest] {
                index
            } else {
                greatest
            };
        }
        points.extend(
            [least.min(greatest), least.max(greatest)]
                .map(|at| ((bucket * size + at) as f64, chunk[at])),
        );
    }
    points.dedup();
    Series::new("", stroke, points)
}

fn frequencies(values: &[f64], planner: &mut RealFftPlanner<f64>) -> Frequencies {
    let len = values.len().min(STRETCH);
    // Zero padding interpolates the spectrum.
    let padded = (len * if len < 10_000 { 16 } else { 2 })
        .next_power_of_two()
        .max(256);
    let transform = planner.plan_fft_forward(padded);
    let (mut input, mut output) = (transform.make_input_vec(), transform.make_output_vec());
    let size = values
        .iter()
        .fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()));
    let stretches = values.len().div_ceil(len).min(MOST_STRETCHES);
    let (mut power, mut energy, mut variance) = (vec![0.0; output.len()], 0.0, 0.0);
    for stretch in 0..stretches {
        let first = stretch * (values.len() - len) / (stretches - 1).max(1);
        let scaled = || values[first..first + len].iter().map(|value| value / size);
        let mean = scaled().sum::<f64>() / len as f64;
        input.fill(0.0);
        for (slot, value) in input.iter_mut().zip(scaled()) {
            *slot = value - mean;
            (energy, variance) = (energy + value * value, variance + *slot * *slot);
        }
        transform
            .process(&mut input, &mut output)
            .expect("the plan made these buffers");
        power
            .iter_mut()
            .zip(&output)
            .for_each(|(sum, bin)| *sum += bin.norm_sqr() / stretches as f64);
    }
    let heights: Vec<_> = power
        .iter()
        .map(|power| 2.0 * power.sqrt() / len as f64 * size)
        .collect();
    let mut amplitudes = outline(&heights);
    amplitudes
        .points
        .iter_mut()
        .for_each(|point| point.0 /= padded as f64);
    Frequencies {
        amplitudes,
        period: period(&power, len).filter(|_| variance > RIPPLE_SHARE * energy),
    }
}

/// The period of the highest peak of `power`, which runs from frequency 0 to 1/2.
fn period(power: &[f64], len: usize) -> Option<f64> {
    let (last, padded) = (power.len() - 1, 2 * (power.len() - 1));
    let peak = (1..=last).max_by(|&a, &b| power[a].total_cmp(&power[b]))?;
    let lobe = (3 * padded).div_ceil(2 * len);
    let held: f64 = power[peak.saturating_sub(lobe)..=last.min(peak + lobe)]
        .iter()
        .sum();
    // The top of the parabola through the peak and its neighbours. The spectrum is even about 1/2.
    let [below, top, above] =
        [peak - 1, peak, (peak + 1).min(padded - peak - 1)].map(|bin| power[bin].sqrt());
    let period =
        padded as f64 / (peak as f64 + 0.5 * (below - above) / (below - 2.0 * top + above));
    (held >= PEAK_SHARE * power.iter().sum::<f64>() && 2.0 * period <= len as f64 && len >= 8)
        .then_some(period)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_spike_in_a_million_entries_survives() {
        let mut values = vec![0.0; 1_000_000];
        (values[123_457], values[123_458]) = (5.0, -3.0);
        let points = outline(&values).points;
        assert!(points.len() <= 2 * BUCKETS);
        assert!(points.contains(&(123_457.0, 5.0)) && points.contains(&(123_458.0, -3.0)));
    }

    #[test]
    fn a_wave_has_its_period_and_noise_a_trend_or_a_constant_has_none() {
        let period = |len: usize, value: &dyn Fn(f64) -> f64| {
            let values: Vec<_> = (0..len).map(|k| value(k as f64)).collect();
            VectorPlot::in_full(&values).frequencies.unwrap().period
        };
        for (len, expected, size) in [
            (78, 11.0, 1.0),
            (40, 2.0, 1e-300),
            (3_000_000, 365.25, 1e300),
        ] {
            let wave = |k: f64| size * (0.5 + (std::f64::consts::TAU * k / expected + 0.3).cos());
            let found = period(len, &wave).unwrap();
            assert!(
                (found / expected - 1.0).abs() < 0.005,
                "{found} for {expected}"
            );
        }
        let noise = crate::families::random(2, 500, 1).unwrap();
        assert_eq!(period(999, &|k| noise.values()[k as usize]), None);
        assert_eq!(period(100, &|k| k), None);
        assert_eq!(period(100, &|_| 0.1), None);
        assert_eq!(period(1, &|_| 0.0), None);
    }
}
