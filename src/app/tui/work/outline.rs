//! A vector of any length, as a few points that draw like the whole.

use crate::app::report::{Series, Stroke};

/// Up to this length each entry is a stem of its own.
const STEMS: usize = 48;
/// More than a wide terminal has dots.
const BUCKETS: usize = 800;

/// Keeps the least and the greatest entry of each bucket, so that no spike is lost.
pub(super) fn outline(values: &[f64]) -> Series {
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
}
