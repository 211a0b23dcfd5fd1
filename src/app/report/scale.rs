//! An axis: from values to positions between 0 and 1, with evenly spaced round ticks.

/// The least and the greatest of the finite values. If there is none, (∞, -∞).
pub(crate) fn extent(values: impl Iterator<Item = f64>) -> (f64, f64) {
    let widen = |(low, high): (f64, f64), value: f64| (low.min(value), high.max(value));
    values.filter(|value| value.is_finite()).fold((f64::INFINITY, f64::NEG_INFINITY), widen)
}

pub(crate) struct Scale {
    /// On a log scale, the sign of the values: -1 puts -1 below -0.01.
    log_sign: Option<f64>,
    /// The first tick is `first · step`.
    first: f64,
    step: f64,
    /// What lies at positions 0 and 1, in steps from the first tick.
    ends: (f64, f64),
}

impl Scale {
    pub fn new(values: impl Iterator<Item = f64> + Clone, logarithmic: bool, ticks: usize) -> Self {
        let log_sign = logarithmic.then(|| if extent(values.clone()).1 < 0.0 { -1.0 } else { 1.0 });
        let (mut low, mut high) = extent(values.clone().map(|value| coordinate(value, log_sign)));
        if low > high {
            (low, high) = (0.0, 1.0);
        } else if high - low <= 1e-9 * high.abs().max(1e-290) {
            let margin = if logarithmic || high.abs() < 1e-290 { 0.5 } else { 0.1 * high.abs() };
            (low, high) = (low - margin, high + margin);
        }
        let whole = logarithmic || values.clone().all(|value| value.fract() == 0.0);
        let rough = (high / 2.0 - low / 2.0) / (ticks.max(3) - 1) as f64 * 2.0;
        let decade = 10_f64.powf(rough.log10().floor());
        let multiples: &[f64] =
            if logarithmic { &[1.0, 2.0, 3.0, 4.0, 5.0, 10.0] } else { &[1.0, 2.0, 5.0, 10.0] };
        let step = multiples
            .iter()
            .map(|multiple| multiple * decade)
            .find(|&step| step >= rough)
            .unwrap_or(rough);
        let step = if whole { step.max(1.0) } else { step };
        let first = (low / step + 1e-9).floor();
        let intervals = ((high / step - 1e-9).ceil() - first).clamp(1.0, 100.0);
        Self { log_sign, first, step, ends: (0.0, intervals) }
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
                if (tick - end).abs() <= 0.05 * (high - low) { tick } else { end }
            };
            let ends = (near(low, low.floor()), near(high, high.ceil()));
            Some(Self { ends, ..scale })
                .filter(|scale| ends.1 - ends.0 > 0.5 && scale.ticks().count() >= 2)
        };
        let finer = [ticks, ticks + 2, 2 * ticks + 4].into_iter().find_map(trimmed);
        finer.unwrap_or_else(|| Self::new(values, logarithmic, ticks))
    }

    /// This scale for an axis of so many `cells`, widened until its ticks are whole cells apart.
    pub fn snapped(mut self, cells: u16) -> Self {
        let length = f64::from(cells) - 1.0;
        let cells_per_step = (length / (self.ends.1 - self.ends.0) + 1e-9).floor();
        if cells_per_step >= 1.0 {
            self.ends.1 = self.ends.0 + length / cells_per_step;
        }
        self
    }

    pub(super) fn is_logarithmic(&self) -> bool {
        self.log_sign.is_some()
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

    /// The value at a position.
    pub fn value(&self, position: f64) -> f64 {
        let at = (self.first + self.ends.0 + position * (self.ends.1 - self.ends.0)) * self.step;
        self.log_sign.map_or(at, |sign| sign * 10_f64.powf(sign * at))
    }

    /// The position and the label of each tick. All labels of one scale have the same format.
    pub fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let indices = (self.ends.0 - 1e-6).ceil() as i32..=(self.ends.1 + 1e-6).floor() as i32;
        let tick = move |index: i32| (self.first + f64::from(index)) * self.step + 0.0;
        let indices = indices.filter(move |&index| tick(index).is_finite());
        let (low, high) = extent(indices.clone().map(tick));
        indices.map(move |index| {
            let label = match self.log_sign {
                Some(sign) => log_label(sign, tick(index), [low, high]),
                None => linear_label(tick(index), self.step, high.max(-low)),
            };
            (self.share(index.into()).clamp(0.0, 1.0), label)
        })
    }
}

/// "0.01" or "1000" if both `ends` of the axis are that short, and otherwise "1e-8".
fn log_label(sign: f64, tick: f64, ends: [f64; 2]) -> String {
    let exponent = (sign * tick) as i32;
    if ends.iter().all(|end| (-2.0..=4.0).contains(&(sign * end))) {
        let decimals = (-exponent).max(0) as usize;
        format!("{:.decimals$}", sign * 10_f64.powi(exponent))
    } else {
        format!("{sign}e{exponent}")
    }
}

/// A label with the decimals of `step`. If the `largest` tick needs an exponent, all share it.
fn linear_label(tick: f64, step: f64, largest: f64) -> String {
    let decade = |value: f64| (value.log10() + 1e-9).floor() as i32;
    let decimals = |exponent: i32| (exponent - decade(step)).max(0) as usize;
    match decade(largest.max(step)) {
        _ if tick == 0.0 => "0".into(),
        -3..=5 => format!("{tick:.*}", decimals(0)),
        exponent => {
            let mantissa = tick / 10_f64.powf(exponent.into());
            format!("{mantissa:.*}e{exponent}", decimals(exponent))
        }
    }
}

fn coordinate(value: f64, log_sign: Option<f64>) -> f64 {
    log_sign.map_or(value, |sign| sign * (sign * value).log10())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: &Scale) -> String {
        Vec::from_iter(scale.ticks().map(|tick| tick.1)).join(" ")
    }

    #[test]
    fn ticks_are_round_have_one_format_and_enclose_the_values() {
        let scale = |values: &[f64], log| Scale::new(values.iter().copied(), log, 5);
        for (values, log, expected) in [
            (&[0.12, 0.47][..], false, "0.1 0.2 0.3 0.4 0.5"),
            (&[-0.9, 0.8], false, "-1.0 -0.5 0 0.5 1.0"),
            (&[8e6, 1.15e7], false, "0.8e7 0.9e7 1.0e7 1.1e7 1.2e7"),
            (&[0.0, 1.4e-3], false, "0 0.0005 0.0010 0.0015"),
            (&[0.0, 1.7e308], false, "0 0.5e308 1.0e308 1.5e308"),
            (&[0.2, 90.0], true, "0.1 1 10 100"),
            (&[3e-7, 0.0, 20.0], true, "1e-8 1e-6 1e-4 1e-2 1e0 1e2"),
        ] {
            assert_eq!(labels(&scale(values, log)), expected);
        }
        let negative = scale(&[-0.1, -1e-3], true);
        assert_eq!(labels(&negative), "-1e-1 -1e-2 -1e-3");
        assert_eq!([negative.position(-0.01), negative.position(0.0)], [Some(0.5), None]);
        assert_eq!(scale(&[f64::NAN], false).position(f64::NAN), None);
    }

    #[test]
    fn a_tight_scale_ends_at_the_values() {
        let scale = Scale::tight([3e-7, 20.0].into_iter(), true, 5);
        assert_eq!([3e-7, 20.0].map(|end| scale.position(end)), [Some(0.0), Some(1.0)]);
        assert_eq!(labels(&scale), "1e-6 1e-4 1e-2 1e0");
        let snapped = scale.snapped(11);
        let rows = Vec::from_iter(snapped.ticks().map(|tick| (10.0 * tick.0).round()));
        assert_eq!(rows, [1.0, 3.0, 5.0, 7.0, 9.0]);
    }
}
