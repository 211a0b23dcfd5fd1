//! The modes as people read them: the answer in a sentence, and a table with the trend as one row.

use std::f64::consts::{PI, TAU};

use num_complex::Complex64;

use crate::app::report::number::{self, with_error};
use crate::app::report::{Cell, Table};
use crate::files::printable;
use crate::{Change, Cluster, Mode, Modes, Resonance};

/// A row of the table, with its index among the modes or the resonances.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ModeRow {
    Trend,
    Mode(usize),
    Resonance(usize),
}

impl ModeRow {
    /// Where it lies in the spectrum. A trend or a real exponential has no peak there.
    pub fn frequency(self, fit: &Modes) -> Option<f64> {
        match self {
            Self::Trend => None,
            Self::Mode(index) => Some(fit.modes[index].frequency).filter(|&f| f != 0.0),
            Self::Resonance(index) => Some(fit.noise.resonances[index].frequency),
        }
    }
}

/// The modes, strongest first, and then the resonances of the noise and the trend.
pub(crate) fn mode_rows(fit: &Modes) -> Vec<ModeRow> {
    let modes = (0..fit.modes.len()).filter(|&index| !fit.modes[index].trend).map(ModeRow::Mode);
    let resonances = (0..fit.noise.resonances.len()).map(ModeRow::Resonance);
    let trend = fit.modes.iter().any(|mode| mode.trend).then_some(ModeRow::Trend);
    modes.chain(resonances).chain(trend).collect()
}

/// The sum of the trend's modes and the offset.
pub(crate) fn trend_at(fit: &Modes, t: f64) -> Complex64 {
    let offset = Complex64::new(fit.offset.unwrap_or(0.0), fit.offset_imag.unwrap_or(0.0));
    fit.modes.iter().filter(|mode| mode.trend).fold(offset, |sum, mode| sum + mode.at(t))
}

/// The unit of time as it follows a number, if it is known.
pub(crate) fn time_unit(fit: &Modes) -> Option<String> {
    match fit.time_unit.as_deref() {
        Some("d") => Some("days".into()),
        Some("year") => Some("years".into()),
        Some(unit) => Some(printable(unit)),
        None => (fit.dt == 1.0 && fit.start.is_none()).then(|| "samples".into()),
    }
}

/// "period (h)", or with `per` "decay (1/h)".
fn heading(fit: &Modes, name: &str, per: &str) -> String {
    let with_unit = |unit: &String| format!("{name} ({per}{})", printable(unit));
    fit.time_unit.as_ref().map_or(name.into(), with_unit)
}

pub(crate) fn frequency_heading(fit: &Modes) -> String {
    match fit.time_unit.as_deref() {
        Some("s") => "frequency (Hz)".into(),
        _ => heading(fit, "frequency", "1/"),
    }
}

/// An answer with less than this fraction of the unexplained energy says how little it has.
const FAINT_SHARE: f64 = 0.02;

/// What the answer is about.
#[derive(Clone, Copy)]
enum Leader<'a> {
    Cycle(&'a Mode),
    Cluster(&'a Cluster),
    /// A mode that decays or grows without a clear swing.
    Exponential(&'a Mode),
    Resonance(&'a Resonance),
}

/// Whatever has a clear frequency or rate and the most energy, with its share of that.
fn leader(fit: &Modes) -> Option<(Leader<'_>, f64)> {
    let span = fit.samples as f64 * fit.dt;
    let modes = fit.modes.iter().enumerate().filter_map(|(index, mode)| {
        let is_alone = fit.clusters.iter().all(|cluster| !cluster.modes.contains(&index));
        let frequency = mode.frequency.abs();
        let lasts = frequency * span.min(3.0 / mode.decay.abs()) >= 2.0;
        let swings = TAU * frequency > mode.decay.max(TAU / span) && mode.decay > 0.0;
        let is_cycle = lasts || swings && frequency > 10.0 * mode.frequency_error;
        // Part of a cycle can pass for growth.
        let rate = if frequency == 0.0 { mode.decay.abs() } else { mode.decay };
        let has_rate = rate > 3.0 * mode.decay_error;
        let leader = if is_cycle { Leader::Cycle(mode) } else { Leader::Exponential(mode) };
        (is_alone && !mode.trend && (is_cycle || has_rate)).then_some((leader, mode.share))
    });
    let clusters = fit.clusters.iter().map(|cluster| {
        (Leader::Cluster(cluster), cluster.modes.iter().map(|&j| fit.modes[j].share).sum())
    });
    let resonances = fit.noise.resonances.iter().map(|resonance| {
        let mean_square = resonance.amplitude.powi(2) / if fit.complex { 1.0 } else { 2.0 };
        let fraction = mean_square * (fit.samples - fit.gaps) as f64 / fit.residual_sum_of_squares;
        (Leader::Resonance(resonance), fraction.min(1.0) * fit.unexplained)
    });
    modes.chain(clusters).chain(resonances).max_by(|a, b| a.1.total_cmp(&b.1))
}

/// Whether the series is real, and its answer is a lifetime.
pub(crate) fn is_decay(fit: &Modes) -> bool {
    !fit.complex && matches!(leader(fit), Some((Leader::Exponential(mode), _)) if mode.decay > 0.0)
}

/// Whether people would name these modes by their frequencies, and not by their periods.
fn suits_frequencies(fit: &Modes) -> bool {
    let frequency = match leader(fit) {
        Some((Leader::Cycle(mode), _)) => mode.frequency,
        Some((Leader::Cluster(cluster), _)) => cluster.frequency,
        Some((Leader::Resonance(resonance), _)) => resonance.frequency,
        _ => fit.strongest_period().map_or(0.0, f64::recip),
    };
    fit.complex || frequency > 1.0 && matches!(fit.time_unit.as_deref(), None | Some("s"))
}

/// The answer: the strongest cycle or lifetime, or a resonance of the noise, or that there is none.
pub(crate) fn modes_answer(fit: &Modes) -> String {
    let mut remedies = fit.notices.iter().flat_map(|notice| &notice.remedies);
    if remedies.any(|it| it.parameter == "from" && matches!(it.change, Change::To(_))) {
        return "There is no answer yet, because the fit must begin later.".into();
    }
    // The last digit is the first uncertain one.
    let digits = |value: f64, error: f64| match number::measured(value, error / 10.0, 6) {
        text if (10.0..1e6).contains(&value.abs()) && text.contains('e') => {
            text.parse().map_or(text, |rounded: f64| rounded.to_string())
        }
        text => text,
    };
    let unit = time_unit(fit).map(|unit| format!(" {unit}")).unwrap_or_default();
    let pace = |frequency: f64, error: f64| {
        if !suits_frequencies(fit) {
            let period = frequency.abs().recip();
            return format!("a period of {}{unit}", digits(period, error * period * period));
        }
        let unit = match (fit.time_unit.as_deref(), unit.as_str()) {
            (Some("s"), _) => " Hz".into(),
            (Some(unit), _) => format!(" per {}", printable(unit)),
            (None, "") => String::new(),
            (None, _) => " per sample".into(),
        };
        format!("a frequency of {}{unit}", digits(frequency, error))
    };
    let e_folding = |mode: &Mode| {
        let time = mode.decay.abs().recip();
        let is_long = time > fit.samples as f64 * fit.dt;
        let remark = if is_long { ", which is longer than the record" } else { "" };
        format!("{}{unit}{remark}", digits(time, mode.decay_error * time * time))
    };
    let Some((leader, share)) = leader(fit) else {
        return match &fit.modes[..] {
            [] if fit.residual_sum_of_squares == 0.0 => "There is no mode, and no noise.",
            [] => "No mode stands out from the noise.",
            all if all.iter().all(|mode| mode.trend) => {
                "Beside the trend, no mode stands out from the noise."
            }
            _ => "No mode lasts for two cycles, and none has a clear decay.",
        }
        .into();
    };
    let answer = match leader {
        Leader::Cycle(mode) => {
            let dies = mode.lifetime.map(|_| format!(" and a lifetime of {}", e_folding(mode)));
            let pace = pace(mode.frequency, mode.frequency_error);
            format!("The strongest cycle has {pace}{}.", dies.unwrap_or_default())
        }
        Leader::Cluster(&Cluster { frequency, lifetime, .. }) => {
            let dies = lifetime
                .map(|time| format!(" and a lifetime of {}{unit}", digits(time, time / 20.0)));
            let pace = pace(frequency, 2e-3 * frequency.abs());
            format!(
                "The strongest cycle varies. On average it has {pace}{}.",
                dies.unwrap_or_default()
            )
        }
        Leader::Exponential(mode) if mode.decay > 0.0 => {
            format!("The strongest decay has a lifetime of {}.", e_folding(mode))
        }
        Leader::Exponential(mode) => {
            format!("The strongest mode grows by a factor of e in {}.", e_folding(mode))
        }
        Leader::Resonance(&Resonance { frequency, decay, .. }) => {
            // The standard error of a Lorentzian's centre. The filter is too rough for more digits.
            let error = (decay / (fit.samples as f64 * fit.dt)).sqrt() / TAU;
            let pace = pace(frequency, error.max(1e-3 * frequency.abs()));
            format!("The strongest cycle is a resonance of the noise, with {pace}.")
        }
    };
    match share < FAINT_SHARE * fit.unexplained {
        true => format!("{answer} It has only {} of the energy.", share_without_trend(fit, share)),
        false => answer,
    }
}

/// A `share` of the whole energy, as a share of the energy that the trend leaves.
pub(crate) fn share_without_trend(fit: &Modes, share: f64) -> String {
    let others = fit.modes.iter().filter(|mode| !mode.trend).map(|mode| mode.share);
    let total = others.sum::<f64>() + fit.unexplained;
    // It keeps its digits close to 0%, and is 100% only if it is exactly that.
    match if total > 0.0 { 100.0 * (share / total) } else { 0.0 } {
        0.0 => "0%".into(),
        ..1e-5 => "<0.00001%".into(),
        percent @ ..1.0 => format!("{percent:.*}%", (1.0 - percent.log10().floor()) as usize),
        99.95..100.0 => ">99.9%".into(),
        percent => format!("{percent:.1}%"),
    }
}

/// A decay per sample below this is the rounding error of a mode that has none.
const ROUNDING: f64 = 1e-14;

const COLUMNS: [&str; 10] = [
    "mode",
    "share",
    "period",
    "frequency",
    "decay",
    "amplitude",
    "phase",
    "lifetime",
    "Q",
    "damping_ratio",
];

/// Every column of [`mode_rows`]. A value that means nothing for its row is left empty.
pub(super) fn full_table(fit: &Modes) -> Table {
    let rough = |value: Option<f64>| {
        Cell::number(value.unwrap_or(f64::NAN), |value| number::significant(value, 3))
    };
    let row = |row: ModeRow| {
        let mut cells = vec![Cell::empty(); COLUMNS.len()];
        match row {
            ModeRow::Mode(index) => return mode_cells(fit, index, rough),
            ModeRow::Resonance(index) => {
                let resonance = &fit.noise.resonances[index];
                cells[0] = Cell::text("resonance");
                let values =
                    [resonance.period, resonance.frequency, resonance.decay, resonance.amplitude];
                cells.splice(2..6, values.map(|value| rough(Some(value))));
            }
            ModeRow::Trend => {
                let ends = [0, fit.samples - 1].map(|k| trend_at(fit, k as f64 * fit.dt));
                let size = |end: Complex64| if fit.complex { end.norm() } else { end.re };
                let [first, last] = ends.map(|end| number::significant(size(end), 4));
                cells[0] = Cell::text("trend");
                cells[5] =
                    Cell::text(if first == last { first } else { format!("{first} to {last}") });
            }
        }
        cells
    };
    Table::new(&COLUMNS, mode_rows(fit).into_iter().map(row)).headed(&[
        ("period", &heading(fit, "period", "")),
        ("frequency", &frequency_heading(fit)),
        ("decay", &heading(fit, "decay", "1/")),
        ("lifetime", &heading(fit, "lifetime", "")),
    ])
}

fn mode_cells(fit: &Modes, index: usize, rough: impl Fn(Option<f64>) -> Cell) -> Vec<Cell> {
    let mode = &fit.modes[index];
    // A value that is fixed at 0 is no estimate. One whose error passes `most` is not determined.
    let estimate = |value: f64, error: f64, most: f64| match value {
        0.0 if error == 0.0 => Cell::empty(),
        _ => Cell::number(
            value,
            |_| if error > most { "?".into() } else { with_error(value, error) },
        ),
    };
    let size = |value: Option<f64>, error: f64| {
        value.map_or(Cell::empty(), |value| estimate(value, error, value.abs()))
    };
    // A real exponential has a sign in place of a phase.
    let is_plain = mode.frequency == 0.0 && !fit.complex;
    let sign = if is_plain { mode.phase.cos().signum() } else { 1.0 };
    vec![
        Cell::text((index + 1).to_string()),
        Cell::number(mode.share, |share| share_without_trend(fit, share)),
        size(mode.period, mode.period_error.unwrap_or(0.0)),
        estimate(mode.frequency, mode.frequency_error, 0.5 / fit.dt),
        match (mode.decay.abs() + mode.decay_error) * fit.dt < ROUNDING && mode.decay_error != 0.0 {
            true => Cell::number(mode.decay, |_| "0".into()),
            false => estimate(mode.decay, mode.decay_error, f64::MAX),
        },
        size(Some(sign * mode.amplitude), mode.amplitude_error),
        if is_plain { Cell::empty() } else { estimate(mode.phase, mode.phase_error, PI) },
        size(mode.lifetime, mode.decay_error / mode.decay / mode.decay),
        rough(mode.quality_factor),
        rough(mode.damping_ratio),
    ]
}

/// The table for a screen, which drops columns from the right: how fast, how strong, how lasting.
pub(crate) fn modes_table(fit: &Modes) -> Table {
    let order = match () {
        () if is_decay(fit) => "mode lifetime amplitude share period decay frequency",
        () if suits_frequencies(fit) => "mode frequency amplitude lifetime share period decay",
        () => "mode period amplitude lifetime share frequency decay",
    };
    full_table(fit).select(order.split(' ').chain(["Q", "damping_ratio", "phase"]))
}
