//! An axis: from values to positions between 0 and 1, with evenly spaced round ticks.

use super::number::significant;
use crate::app::settings::{parse_real, real_text};

/// The least and the greatest of the finite values. With none, (∞, -∞).
pub(crate) fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
    values
        .filter(|value| value.is_finite())
        .fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

pub(crate) struct Scale {
    /// On a log scale, the sign of the values: -1 puts -1 below -0.01.
    log_sign: Option<f64>,
    /// The first tick is `first · step`.
    first: f64,
    step: f64,
    intervals: usize,
    /// What lies at positions 0 and 1, in steps from the first tick.
    ends: (f64, f64),
}

impl Scale {
    pub fn new(values: impl Iterator<Item = f64> + Clone, logarithmic: bool, ticks: usize) -> Self {
        let log_sign = logarithmic.then(|| {
            if extent(values.clone()).1 < 0.0 {
                -1.0
            } else {
                1.0
            }
        });
        let (mut low, mut high) = extent(values.clone().map(|value| coordinate(value, log_sign)));
        if low > high {
            (low, high) = (0.0, 1.0);
        } else if high - low <= 1e-9 * high.abs().max(1e-290) {
            let margin = if logarithmic || high.abs() < 1e-290 {
                0.5
            } else {
                0.1 * high.abs()
            };
            (low, high) = (low - margin, high + margin);
        }
        let whole = logarithmic || values.clone().all(|value| value.fract() == 0.0);
        let rough = (high / 2.0 - low / 2.0) / (ticks.max(3) - 1) as f64 * 2.0;
        let decade = 10_f64.powf(rough.log10().floor());
        let multiples: &[f64] = if logarithmic {
            &[1.0, 2.0, 3.0, 4.0, 5.0, 10.0]
        } else {
            &[1.0, 2.0, 5.0, 10.0]
        };
        let step = multiples
            .iter()
            .map(|multiple| multiple * decade)
            .find(|&step| step >= rough)
            .unwrap_or(rough);
        let step = if whole { step.max(1.0) } else { step };
        let first = (low / step + 1e-9).floor();
        let intervals = ((high / step - 1e-9).ceil() - first).clamp(1.0, 100.0);
        Self {
            log_sign,
            first,
            step,
            intervals: intervals as usize,
            ends: (0.0, intervals),
        }
    }

    /// A scale that ends at the outermost values or just beyond, if that leaves it two ticks.
    pub fn tight(
        values: impl Iterator<Item = f64> + Clone,
        logarithmic: bool,
        ticks: usize,
    ) -> Self {
        let trimmed = |ticks: usize| {
            let scale = Self::new(values.clone(), logarithmic, ticks);
            let (low, high) = extent(values.clone().map(|value| scale.steps(value)));
            // An end that all but reaches a tick goes there, and so gets a label.
            let near = |end: f64, tick: f64| {
                if (tick - end).abs() <= 0.05 * (high - low) {
                    tick
                } else {
                    end
                }
            };
            let ends = (near(low, low.floor()), near(high, high.ceil()));
            Some(Self { ends, ..scale })
                .filter(|scale| ends.1 - ends.0 > 0.5 && scale.ticks().count() >= 2)
        };
        let finer = [ticks, ticks + 2, 2 * ticks + 4]
            .into_iter()
            .find_map(trimmed);
        finer.unwrap_or_else(|| Self::new(values, logarithmic, ticks))
    }

    fn steps(&self, value: f64) -> f64 {
        coordinate(value, self.log_sign) / self.step - self.first
    }

    fn share(&self, steps: f64) -> f64 {
        (steps - self.ends.0) / (self.ends.1 - self.ends.0)
    }

    /// `None` for a value that has no place, such as NaN, or 0 on a log scale.
    pub fn position(&self, value: f64) -> Option<f64> {
        let position = self.share(self.steps(value));
        position.is_finite().then(|| position.clamp(0.0, 1.0))
    }

    /// Each label with its position.
    pub fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let all = (0..)
            .map(|index| self.share(f64::from(index)))
            .zip(self.labels());
        let inside = all.filter(|(position, _)| (-1e-6..=1.000_001).contains(position));
        inside.map(|(position, label)| (position.clamp(0.0, 1.0), label))
    }

    /// Labels from the first tick to the last, such as "0.5" or "1e-8".
    fn labels(&self) -> Vec<String> {
        let label = |index: usize| {
            let tick = (self.first + index as f64) * self.step;
            match self.log_sign {
                Some(sign) if (0.0..=2.0).contains(&(sign * tick)) => {
                    real_text(sign * 10_f64.powi((sign * tick) as i32))
                }
                Some(sign) => format!("{sign}e{}", sign * tick),
                None => real_text(parse_real(&significant(tick, 12)).unwrap_or(tick)),
            }
        };
        (0..=self.intervals).map(label).collect()
    }
}

fn coordinate(value: f64, log_sign: Option<f64>) -> f64 {
    log_sign.map_or(value, |sign| sign * (sign * value).log10())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_enclose_the_values() {
        let scale = |values: &[f64], log| Scale::new(values.iter().copied(), log, 5);
        assert_eq!(
            scale(&[0.12, 0.47], false).labels(),
            ["0.1", "0.2", "0.3", "0.4", "0.5"]
        );
        assert_eq!(
            scale(&[3e-7, 0.0, 20.0], true).labels(),
            ["1e-8", "1e-6", "1e-4", "1e-2", "1", "100"]
        );
        let negative = scale(&[-0.1, -1e-3], true);
        assert_eq!(negative.labels(), ["-1e-1", "-1e-2", "-1e-3"]);
        assert_eq!(
            [negative.position(-0.01), negative.position(0.0)],
            [Some(0.5), None]
        );
        assert_eq!(scale(&[f64::NAN], false).position(f64::NAN), None);
    }

    #[test]
    fn a_tight_scale_ends_at_the_values() {
        let scale = Scale::tight([3e-7, 20.0].into_iter(), true, 5);
        assert_eq!(
            [3e-7, 20.0].map(|end| scale.position(end)),
            [Some(0.0), Some(1.0)]
        );
        let labels: Vec<_> = scale.ticks().map(|tick| tick.1).collect();
        assert_eq!(labels, ["1e-6", "1e-4", "1e-2", "1"]);
    }
}
