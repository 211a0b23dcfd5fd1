//! The table of modes as people read it, with the trend as one row.

use std::f64::consts::PI;

use num_complex::Complex64;

use super::mode_answer::{is_decay, share_without_trend, suits_frequencies};
use crate::Modes;
use crate::app::report::number::{self, with_error};
use crate::app::report::{Cell, Table};
use crate::files::printable;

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
