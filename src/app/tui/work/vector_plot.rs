//! A vector and its amplitude spectrum, each reduced to the few points that a chart needs.

use realfft::RealFftPlanner;

use crate::app::report::{Dataset, Stroke};

/// The spectrum of a longer vector is averaged over a few segments of this length (Welch's method).
const SEGMENT: usize = 1 << 20;
const MOST_SEGMENTS: usize = 4;

#[derive(Clone)]
pub(in crate::app::tui) struct VectorPlot {
    pub outline: Dataset,
    /// The amplitude against the frequency in cycles per entry, after subtracting the mean.
    pub frequencies: Option<Dataset>,
}

impl VectorPlot {
    pub(super) fn of(values: &[f64], planner: Option<&mut RealFftPlanner<f64>>) -> Self {
        Self {
            outline: Dataset::outline(indexed(values, 1.0)),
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

fn indexed(values: &[f64], spacing: f64) -> impl ExactSizeIterator<Item = (f64, f64)> {
    (values.iter().enumerate()).map(move |(index, &value)| (index as f64 * spacing, value))
}

fn frequencies(values: &[f64], planner: &mut RealFftPlanner<f64>) -> Dataset {
    let len = values.len().min(SEGMENT);
    // Zero padding interpolates the spectrum.
    let padded = (len * if len < 10_000 { 16 } else { 2 }).next_power_of_two().max(256);
    let transform = planner.plan_fft_forward(padded);
    let (mut input, mut output) = (transform.make_input_vec(), transform.make_output_vec());
    let size = values.iter().fold(f64::MIN_POSITIVE, |size, value| size.max(value.abs()));
    let segments = values.len().div_ceil(len).min(MOST_SEGMENTS);
    let mut power = vec![0.0; output.len()];
    for segment in 0..segments {
        let first = segment * (values.len() - len) / (segments - 1).max(1);
        let scaled = || values[first..first + len].iter().map(|value| value / size);
        let mean = scaled().sum::<f64>() / len as f64;
        input.fill(0.0);
        for (slot, value) in input.iter_mut().zip(scaled()) {
            *slot = value - mean;
        }
        transform.process(&mut input, &mut output).expect("the plan made these buffers");
        power
            .iter_mut()
            .zip(&output)
            .for_each(|(sum, bin)| *sum += bin.norm_sqr() / segments as f64);
    }
    let heights: Vec<_> =
        power.iter().map(|power| 2.0 * power.sqrt() / len as f64 * size).collect();
    Dataset::outline(indexed(&heights, 1.0 / padded as f64))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_spike_in_a_million_entries_survives() {
        let mut values = vec![0.0; 1_000_000];
        (values[123_457], values[123_458]) = (5.0, -3.0);
        let points = VectorPlot::of(&values, None).outline.points;
        assert!(points.len() <= 2000);
        assert!(points.contains(&(123_457.0, 5.0)) && points.contains(&(123_458.0, -3.0)));
    }

    #[test]
    fn the_spectrum_of_a_wave_peaks_at_its_frequency_and_amplitude() {
        for (len, period, size) in [(780, 11.0, 1e-300), (3_000_000, 256.0, 1e300)] {
            let wave = |k| size * (0.5 + (std::f64::consts::TAU * f64::from(k) / period).cos());
            let plot = VectorPlot::in_full(&Vec::from_iter((0..len).map(wave)));
            let points = plot.frequencies.unwrap().points.into_iter();
            let (frequency, amplitude) = points.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap();
            assert!(
                (frequency * period - 1.0).abs() < 0.005 && (amplitude / size - 1.0).abs() < 0.01
            );
        }
    }
}
