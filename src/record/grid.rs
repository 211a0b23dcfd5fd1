//! Finding the equal steps that a column of times lies on.

/// How far a time may be from the grid, in steps. Files round their times.
const MAX_JITTER: f64 = 0.25;
/// A grid with more points than this for each row is more likely to come from a stray time.
const MAX_POINTS_PER_ROW: f64 = 20.0;

/// The times `origin + k·step` for k below `len`. The step is positive.
#[derive(Clone, Copy, Debug)]
pub(super) struct Grid {
    pub origin: f64,
    pub step: f64,
    pub len: usize,
    /// The largest distance of a time from its point, in steps.
    pub jitter: f64,
    /// Whether the times have too few digits to lie within the usual distance of it.
    pub is_rounded: bool,
    /// Whether the rows have the latest time first.
    pub is_reversed: bool,
}

/// Why the time of a row, from 0, lies on no grid with those before it.
#[derive(Clone, Copy, Debug)]
pub(super) enum Fault {
    Repeated,
    OutOfOrder,
    /// It comes this many usual steps after the row before.
    Uneven(f64),
    Stray(f64),
    /// Each step is nearly this long, but their errors add up.
    Drifting(f64),
}

impl Grid {
    pub fn exact(step: f64, len: usize) -> Self {
        Self { origin: 0.0, step, len, jitter: 0.0, is_rounded: false, is_reversed: false }
    }

    /// The grid of two or more finite times, or the first row at fault.
    pub fn find(times: &[f64]) -> Result<Self, (usize, Fault)> {
        let (rises, falls) = rises_and_falls(times);
        let sign = if falls > rises { -1.0 } else { 1.0 };
        let steps = || times.windows(2).map(|pair| sign * (pair[1] - pair[0]));
        if let Some((row, step)) = (1..).zip(steps()).find(|(_, step)| *step <= 0.0) {
            return Err((row, if step == 0.0 { Fault::Repeated } else { Fault::OutOfOrder }));
        }
        // In a few rows, one that is absent can pass for jitter near the limit.
        let complete = Self::spanning(times, steps().map(|_| 1.0), MAX_JITTER);
        if let Some(grid) = complete.ok().filter(|grid| grid.jitter < 0.8 * MAX_JITTER) {
            return Ok(grid);
        }
        if are_rounded(&Vec::from_iter(steps()))
            && let Ok(grid) = Self::spanning(times, steps().map(|_| 1.0), 1.0)
        {
            let is_rounded = grid.jitter > MAX_JITTER;
            return Ok(Self { jitter: grid.jitter.min(MAX_JITTER), is_rounded, ..grid });
        }

        // Some rows are absent. The usual step is the median, unless most steps span a gap. The
        // shortest step will not do, because one stray time would then halve the grid.
        let mut sample: Vec<f64> = steps().step_by((times.len() / 10_000) | 1).collect();
        sample.sort_by(f64::total_cmp);
        let with_step_near = |guess: f64| {
            let single = || steps().filter(|step| (step / guess).round() == 1.0);
            let usual = single().sum::<f64>() / single().count() as f64;
            let counts = steps().map(|step| (step / usual).round().max(1.0));
            let ratios = || (1..).zip(steps().map(|step| step / usual));
            if counts.clone().sum::<f64>() > MAX_POINTS_PER_ROW * times.len() as f64 {
                let longest = ratios().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
                return Err((longest.0, Fault::Stray(longest.1)));
            }
            Self::spanning(times, counts, MAX_JITTER).map_err(|row| {
                let is_uneven = |ratio: f64| (ratio - ratio.round().max(1.0)).abs() > MAX_JITTER;
                let uneven = ratios().find(|(_, ratio)| is_uneven(*ratio));
                uneven.map_or((row, Fault::Drifting(usual)), |(row, ratio)| {
                    (row, Fault::Uneven(ratio))
                })
            })
        };
        with_step_near(sample[(sample.len() - 1) / 2])
            .or_else(|fault| with_step_near(sample[sample.len() / 10]).map_err(|_| fault))
            .or_else(|fault| complete.map_err(|_| fault))
    }

    /// The grid from the first time to the last, with `counts` steps between neighbouring rows.
    /// The error is the first row that is more than `limit` steps off it.
    fn spanning(
        times: &[f64],
        counts: impl Iterator<Item = f64> + Clone,
        limit: f64,
    ) -> Result<Self, usize> {
        let (first, last) = (times[0], times[times.len() - 1]);
        let total: f64 = counts.clone().sum();
        let is_reversed = last < first;
        let with_step = |step: f64| {
            let origin = first.min(last);
            let (mut point, sign) = if is_reversed { (total, -1.0) } else { (0.0, 1.0) };
            let mut jitter = 0.0_f64;
            for (row, (time, count)) in (1..).zip(times[1..].iter().zip(counts.clone())) {
                point += sign * count;
                let distance = ((time - origin) / step - point).abs();
                if distance > limit || distance.is_nan() {
                    return Err::<_, usize>(row);
                }
                jitter = jitter.max(distance);
            }
            Ok(Self { origin, jitter, is_reversed, ..Self::exact(step, total as usize + 1) })
        };
        // The span is only as exact as the times are, so 0.0020000000000000005 is 0.002.
        let grid = with_step((last - first).abs() / total)?;
        let rounding = 4.0 * f64::EPSILON * first.abs().max(last.abs());
        let error = (rounding + grid.jitter * grid.step).min(0.1 * grid.step) / total;
        Ok(with_step(shortest_decimal(grid.step, error)).unwrap_or(grid))
    }

    /// The position of a time, in steps from the origin.
    pub fn position(self, time: f64) -> f64 {
        (time - self.origin) / self.step
    }

    /// Moves the value of each row to its point of the grid, and leaves NaN at the others.
    pub fn spread(self, values: &mut Vec<f64>, times: &[f64]) {
        let rows = values.len();
        if self.is_reversed {
            values.reverse();
        }
        if self.len > rows {
            values.resize(self.len, f64::NAN);
            for row in (0..rows).rev() {
                let time = times[if self.is_reversed { rows - 1 - row } else { row }];
                values.swap(row, self.position(time).round() as usize);
            }
        }
    }
}

/// Whether these are the steps between equally spaced times with few digits. Those have two lengths
/// that differ in the last digit, and the rarer one comes at regular intervals, as absent rows do not.
fn are_rounded(steps: &[f64]) -> bool {
    let [short, long] = [f64::min, f64::max].map(|pick| steps.iter().copied().fold(steps[0], pick));
    let exponent = (long - short).log10();
    let is_long = |row: usize| steps[row] > short.midpoint(long);
    let is_mostly_long = 2 * (0..steps.len()).filter(|&row| is_long(row)).count() > steps.len();
    let rare = Vec::from_iter((0..steps.len()).filter(|&row| is_long(row) != is_mostly_long));
    let intervals = || rare.windows(2).map(|pair| pair[1] - pair[0]);
    // A tie may be rounded either way, which moves a step by one row.
    let spread = intervals().max().unwrap_or(0) - intervals().min().unwrap_or(0);
    (exponent - exponent.round()).abs() < 0.01 && rare.len() >= 5 && spread <= 2
}

/// The numbers of steps up and down.
pub(crate) fn rises_and_falls(values: &[f64]) -> (usize, usize) {
    let rises = values.windows(2).filter(|pair| pair[0] < pair[1]).count();
    let falls = values.windows(2).filter(|pair| pair[0] > pair[1]).count();
    (rises, falls)
}

/// The number with the fewest digits within `error` of `value`.
pub(super) fn shortest_decimal(value: f64, error: f64) -> f64 {
    let rounded = (0..16).filter_map(|digits| format!("{value:.digits$e}").parse().ok());
    [0.0].into_iter().chain(rounded).find(|short| (short - value).abs() <= error).unwrap_or(value)
}
