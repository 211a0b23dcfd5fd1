//! The figures of a fit of modes. Of a complex series, those against time show the real part.

use std::ops::{Range, RangeInclusive};

use num_complex::Complex64;

use super::periodogram::Periodogram;
use super::studies::{self, ModeRow};
use super::{Axis, Colour, Dataset, Figure, Stroke, extent};
use crate::{Modes, Record};

/// A fitted curve is evaluated at this many points or more, so that it looks smooth.
const CURVE_POINTS: usize = 800;
/// A dated record that is this long has years on its axis, and not the time since its start.
const LEAST_YEARS: f64 = 3.0;
/// The spectrum is cut off this far below the noise, where a few bins would take most of its axis.
const NOISE_FLOOR: f64 = 0.03;
/// It is also cut off this far below its peak, since the noise of a clean series is only rounding.
const PEAK_FLOOR: f64 = 1e-12;

/// The series with its fit, its spectrum, the residual, and the singular values. `forecast`
/// continues the fit by so many samples.
pub(crate) fn modes_figures(
    record: &Record,
    fit: &Modes,
    band: Option<&RangeInclusive<f64>>,
    forecast: usize,
) -> [Figure; 4] {
    let time = TimeAxis::of(record, fit);
    let residual = |k: usize| record.values[k] - fit.at(k as f64 * fit.dt).re;
    let residual = time.samples("", Stroke::Line, residual);
    [
        series_and_fit(record, &time, forecast),
        spectrum(record, fit, band),
        time.figure("Residual", vec![residual]),
        singular_values(fit),
    ]
}

/// A row of the table alone, on its own scale. A resonance has no curve, since it is noise.
pub(crate) fn row_figure(record: &Record, fit: &Modes, row: ModeRow) -> Option<Figure> {
    let time = TimeAxis::of(record, fit);
    let last = fit.samples - 1;
    let (title, curve) = match row {
        ModeRow::Trend => {
            ("The trend alone".into(), time.curve("", 0, last, |t| studies::trend_at(fit, t).re))
        }
        ModeRow::Mode(index) => {
            let curve = time.curve("", 0, last, |t| fit.modes[index].at(t).re);
            (format!("Mode {} alone", index + 1), curve)
        }
        ModeRow::Resonance(_) => return None,
    };
    Some(time.figure(&title, vec![curve.coloured(Colour::PURPLE)]))
}

/// Where the samples of a fit lie on a chart: sample k is at `origin + k·step`.
pub(crate) struct TimeAxis<'a> {
    fit: &'a Modes,
    label: String,
    origin: f64,
    step: f64,
}

impl<'a> TimeAxis<'a> {
    pub fn of(record: &Record, fit: &'a Modes) -> Self {
        let unit = studies::time_unit(fit);
        let ends = [0, fit.samples].map(|k| year(&record.label(k)).filter(|_| record.is_dated()));
        if let [Some(origin), Some(end)] = ends
            && end - origin >= LEAST_YEARS
        {
            return Self {
                fit,
                label: "year".into(),
                origin,
                step: (end - origin) / fit.samples as f64,
            };
        }
        // Years are their own labels. Any other date needs its origin named.
        if record.is_dated() && record.unit.as_deref() != Some("year") {
            let start = record.label(0);
            let start = start.strip_suffix(" 00:00").unwrap_or(&start);
            let label = format!("{} since {start}", unit.as_deref().unwrap_or("t"));
            return Self { fit, label, origin: 0.0, step: fit.dt };
        }
        let label = record.unit.as_ref().and(unit).map_or("t".into(), |unit| format!("t ({unit})"));
        let origin = record.time(0);
        let step = (record.time(fit.samples) - origin) / fit.samples as f64;
        Self { fit, label, origin, step }
    }

    /// The sample that is nearest to `x`.
    pub fn sample(&self, x: f64) -> usize {
        (((x - self.origin) / self.step).round() as usize).min(self.fit.samples - 1)
    }

    fn figure(&self, title: &str, datasets: Vec<Dataset>) -> Figure {
        let x = Axis { is_time: true, ..Axis::linear(&self.label) };
        let part = if self.fit.complex { ", real part" } else { "" };
        Figure::new(&format!("{title}{part}"), x, Axis::linear(""), datasets)
    }

    fn samples(&self, name: &str, stroke: Stroke, height: impl Fn(usize) -> f64) -> Dataset {
        let points = (0..self.fit.samples).map(|k| (self.origin + k as f64 * self.step, height(k)));
        Dataset::new(name, stroke, Dataset::outline(points).points).coloured(Colour::BLUE)
    }

    /// `height` of the model's t, from sample `first` on, over so many `intervals`.
    fn curve(
        &self,
        name: &str,
        first: usize,
        intervals: usize,
        height: impl Fn(f64) -> f64,
    ) -> Dataset {
        let per_interval = CURVE_POINTS.div_ceil(intervals);
        let point = |index: usize| {
            let k = first as f64 + index as f64 / per_interval as f64;
            (self.origin + k * self.step, height(k * self.fit.dt))
        };
        let points = (0..intervals * per_interval + 1).map(point);
        let mut curve = Dataset::new(name, Stroke::Line, Dataset::outline(points).points);
        curve.is_fit = true;
        curve
    }
}

/// The year of a date such as `1958-03-29`, with its fraction to within a few days.
fn year(date: &str) -> Option<f64> {
    let field = |at: Range<usize>| date.get(at)?.parse::<f64>().ok();
    Some(field(0..4)? + (field(5..7)? - 1.0) / 12.0 + (field(8..10)? - 1.0) / 365.0)
}

fn series_and_fit(record: &Record, time: &TimeAxis, forecast: usize) -> Figure {
    let fit = time.fit;
    let values = &record.values[..fit.samples];
    // A decay is a straight line on a log axis, which has no place for a value of 0 or less.
    let (least, most) = extent(values.iter().copied().filter(|&value| value > 0.0));
    let is_log = studies::is_decay(fit)
        && most >= 20.0 * least
        && 10 * values.iter().filter(|&&value| value < 0.0).count() < values.len();
    let floor = if is_log { least / 2.0 } else { f64::NEG_INFINITY };
    let shown = |value: f64| if value >= floor { value } else { f64::NAN };
    let fitted = |t| shown(fit.at(t).re);
    let last = fit.samples - 1;
    let mut datasets = vec![
        time.samples("series", Stroke::Samples, |k| shown(values[k])),
        time.curve("fit", 0, last, fitted).coloured(Colour::ORANGE),
    ];
    if forecast > 0 {
        datasets.push(time.curve("forecast", last, forecast, fitted).coloured(Colour::RED));
    }
    let title = if is_log { "Series and fit, log scale" } else { "Series and fit" };
    let mut figure = time.figure(title, datasets);
    figure.y.logarithmic = is_log;
    figure
}

/// The trend is subtracted first, because its leakage would bury the noise and the weak modes.
fn spectrum(record: &Record, fit: &Modes, band: Option<&RangeInclusive<f64>>) -> Figure {
    let detrended = |k: usize| {
        let imag = record.imag.as_ref().map_or(0.0, |imag| imag[k]);
        Complex64::new(record.values[k], imag) - studies::trend_at(fit, k as f64 * fit.dt)
    };
    let cycles = |k: usize| fit.at(k as f64 * fit.dt) - studies::trend_at(fit, k as f64 * fit.dt);
    // A window would hide a mode that dies, since that is strongest at the start.
    let span = fit.samples as f64 * fit.dt;
    let is_steady = fit.modes.iter().all(|mode| mode.trend || mode.decay.abs() * span < 1.0);
    let periodogram = Periodogram::new((0..fit.samples).map(detrended), cycles, is_steady, fit.dt);
    let nyquist = 0.5 / fit.dt;
    let rows = studies::mode_rows(fit);
    let frequencies = |wants_noise: bool| {
        let wanted =
            rows.iter().filter(move |row| matches!(row, ModeRow::Resonance(_)) == wants_noise);
        wanted.filter_map(|row| row.frequency(fit))
    };
    // A linear axis would crowd slow cycles against its left end.
    let is_slow = frequencies(false)
        .next()
        .or(frequencies(true).next())
        .is_none_or(|strongest| strongest < nyquist / 15.0);
    let is_log = is_slow && !fit.complex && band.is_none();
    let lowest = if fit.complex { -nyquist } else { 1.0 / fit.samples as f64 / fit.dt };
    let range =
        band.map_or([lowest, nyquist], |band| [band.start().max(lowest), band.end().min(nyquist)]);

    let level = |frequency| fit.noise_density(frequency).unwrap_or(f64::NAN);
    let mut points = periodogram.reduced(range, is_log, level);
    let floor = PEAK_FLOOR * extent(points.iter().map(|point| point.1)).1;
    for (frequency, power) in &mut points {
        *power = power.max(floor).max(NOISE_FLOOR * level(*frequency));
    }
    let noise =
        points.iter().map(|point| (point.0, level(point.0))).filter(|point| point.1 >= floor);
    let marks = |name, wants_noise| {
        let peak = |frequency| (frequency, periodogram.near(frequency).max(floor));
        Dataset::new(name, Stroke::Points, frequencies(wants_noise).map(peak))
    };
    let noise = Dataset::new("noise", Stroke::Level, noise).coloured(Colour::GREY);
    let datasets = vec![
        Dataset::new("", Stroke::Line, points).coloured(Colour::BLUE),
        noise,
        marks("mode", false).coloured(Colour::ORANGE).marked('▼'),
        marks("resonance", true).coloured(Colour::GOLD).marked('▲'),
    ];
    let x = Axis { logarithmic: is_log, ..Axis::linear(&studies::frequency_heading(fit)) };
    let title =
        if rows.contains(&ModeRow::Trend) { "Spectrum without the trend" } else { "Spectrum" };
    Figure::new(title, x, Axis::log("power"), datasets)
}

fn singular_values(fit: &Modes) -> Figure {
    let indexed = (1..).map(f64::from).zip(fit.singular_values.iter().copied());
    let used = fit.rank + usize::from(fit.offset.is_some());
    let kept = Dataset::new("fitted", Stroke::Points, indexed.clone().take(used));
    let rest = Dataset::new("left out", Stroke::Points, indexed.skip(used)).marked('×');
    let datasets = vec![kept.coloured(Colour::ORANGE), rest.coloured(Colour::GREY)];
    Figure::new(
        "Singular values of the Hankel matrix",
        Axis::linear("index"),
        Axis::log(""),
        datasets,
    )
}
