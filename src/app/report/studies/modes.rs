//! The modes of a series, as text, CSV and JSON.

use std::io::{self, Write};

use num_complex::Complex64;

use super::mode_answer::{is_decay, modes_answer, share_without_trend};
use super::mode_table::{full_table, modes_table};
use crate::app::job::DataRead;
use crate::app::report::number::{self, counted, with_error};
use crate::app::report::table::write_csv;
use crate::app::report::{Cell, Table, text};
use crate::app::settings::{Settings, real_text};
use crate::files::printable;
use crate::{Choice, Mode, Modes, NoiseModel, Observer, Record};

/// "Modes of sunspots.csv, dt = 1 year".
pub(crate) fn modes_title(settings: &Settings, fit: &Modes) -> String {
    let rate = number::round(fit.dt.recip(), 12);
    let dt = match number::round(fit.dt, 4) != fit.dt && rate > 1.0 && rate.fract() == 0.0 {
        true => format!("1/{}", real_text(rate)),
        false => real_text(number::round(fit.dt, number::BRIEF)),
    };
    let unit = fit.time_unit.as_ref().map(|unit| format!(" {}", printable(unit)));
    format!("Modes of {}, dt = {dt}{}", settings.source.name(), unit.unwrap_or_default())
}

/// A row for each mode, the trend's too, with every digit.
pub(crate) fn modes_csv(fit: &Modes) -> Table {
    let row = |(index, mode): (usize, &Mode)| {
        let values = [Some(mode.frequency), mode.period, Some(mode.decay)];
        let sizes = [mode.amplitude, mode.phase, mode.share, mode.frequency_error].map(Some);
        let errors = [mode.decay_error, mode.amplitude_error, mode.phase_error].map(Some);
        let derived = [mode.quality_factor, mode.damping_ratio, mode.lifetime];
        let numbers = [&values[..], &sizes, &[mode.period_error], &errors, &derived].concat();
        let mut cells = vec![Cell::count(index + 1)];
        cells.extend(numbers.into_iter().map(|value| Cell::exact(value.unwrap_or(f64::NAN))));
        cells.push(Cell::truth(mode.trend, "", ""));
        cells
    };
    let header = "mode frequency period decay amplitude phase share frequency_error period_error \
        decay_error amplitude_error phase_error quality_factor damping_ratio lifetime trend";
    Table::new(&Vec::from_iter(header.split(' ')), fit.modes.iter().enumerate().map(row))
}

/// "3 modes at rank 6", or "3 modes and a trend at rank 8".
pub(crate) fn modes_count(fit: &Modes) -> String {
    let count = fit.modes.iter().filter(|mode| !mode.trend).count();
    let modes = match (count, count < fit.modes.len()) {
        (0, false) => "no modes".into(),
        (0, true) => "only a trend".into(),
        (_, false) => counted(count, "mode"),
        (_, true) => counted(count, "mode") + " and a trend",
    };
    format!("{modes} at rank {}", fit.rank)
}

/// "white noise".
pub(crate) fn noise_name(fit: &Modes) -> String {
    match fit.noise.kind {
        NoiseModel::Counts => "counting noise".into(),
        kind => format!("{} noise", kind.name()),
    }
}

/// Labelled lines on the fit as a whole. `is_rank_given` says that the user chose the rank.
pub(crate) fn modes_summary(
    fit: &Modes,
    record: &Record,
    is_rank_given: bool,
) -> Vec<(&'static str, String)> {
    let mut model = format!("{}, in {}", modes_count(fit), noise_name(fit));
    if !is_rank_given {
        model += match fit.modes.is_empty() && fit.residual_sum_of_squares > 0.0 {
            true => "; no mode stands out from the noise",
            false => "; chosen automatically",
        };
    }
    let [first, last] = [0, fit.samples - 1].map(|k| record.label(k));
    let mut samples = format!("{}, from {first} to {last}", fit.samples);
    if fit.gaps > 0 {
        samples += &format!(", of which {} without a value", fit.gaps);
    }
    let mut lines = vec![("model", model), ("samples", samples)];
    if let Some(offset) = fit.offset {
        let part = |value| with_error(value, fit.offset_error.unwrap_or(0.0));
        let imag = fit.offset_imag.map(|imag| format!(", imaginary part {}", part(imag)));
        lines.push(("offset", part(offset) + &imag.unwrap_or_default()));
    }
    let squares = fit.residual_sum_of_squares;
    let residual = format!(
        "{} of the energy; RMS {}, sum of squares {}",
        share_without_trend(fit, fit.unexplained),
        number::significant((squares / (fit.samples - fit.gaps) as f64).sqrt(), 3),
        number::significant(squares, number::BRIEF),
    );
    lines.push(("residual", residual));
    lines
}

/// The whole report of `acsa modes`.
pub(crate) fn modes_text(fit: &Modes, record: &Record, settings: &Settings) -> String {
    let mut report =
        text::heading(&modes_title(settings, fit), DataRead::of_record(record, settings).as_ref());
    report += &format!("{}\n\n", modes_answer(fit));
    let tables = tables(fit);
    report += &tables;
    report += &text::labelled(modes_summary(fit, record, settings.modes.rank.is_some()));
    if !fit.modes.is_empty() {
        let offset = fit.offset.map_or("", |_| "offset + ");
        let wave = match fit.complex {
            true => "exp(i·(2π·frequency·t + phase))",
            false => "cos(2π·frequency·t + phase)",
        };
        report += &format!(
            "\nv(t) = {offset}Σ amplitude·exp(-decay·t)·{wave}\n\
             t is 0 at the first sample. A mode with a negative decay grows.\n"
        );
    }
    // The headings have parentheses too, and may hold the user's text.
    let rows = String::from_iter(tables.lines().filter(|line| !line.starts_with("  mode")));
    let trend = (1..).zip(&fit.modes).filter(|(_, mode)| mode.trend);
    let trend = Vec::from_iter(trend.map(|(number, _)| format!("mode {number}"))).join(" + ");
    let trend = format!("The trend is {trend}, from start to end. The shares leave it out.");
    for (sign, meaning) in [
        ("trend", &*trend),
        (
            "resonance",
            "A resonance is an oscillation that the noise keeps going, with no fixed phase.",
        ),
        ("(", "Parentheses hold the standard error: 1.234(56) means 1.234 ± 0.056."),
        ("?", "A ? marks a value that the data does not determine."),
    ] {
        if rows.contains(sign) {
            report += &format!("{meaning}\n");
        }
    }
    report
}

/// The modes, and then how the oscillations die, since one table would be too wide for both.
fn tables(fit: &Modes) -> String {
    let table = full_table(fit);
    let mut damping = table.select("mode lifetime Q damping_ratio".split(' '));
    damping.rows.retain(|row| !row[1].shown.is_empty());
    let tables = match is_decay(fit) && fit.modes.iter().all(|mode| mode.frequency == 0.0) {
        true => vec![modes_table(fit)],
        false => vec![
            table.select("mode share period frequency decay amplitude phase".split(' ')),
            damping,
        ],
    };
    tables
        .iter()
        .filter(|table| !table.rows.is_empty())
        .map(|table| table.indented() + "\n")
        .collect()
}

/// Writes the series, the fit, the residual and each mode at every time, and then `forecast` further
/// rows with no series. A gap has no value and no residual. Each column of a complex series is followed by its imaginary part.
pub(crate) fn write_fit(
    fit: &Modes,
    record: &Record,
    forecast: usize,
    observer: &dyn Observer,
    out: &mut dyn Write,
) -> io::Result<()> {
    let parts = 1 + usize::from(fit.complex);
    let modes = (1..=fit.modes.len()).map(|number| format!("mode_{number}"));
    let names = ["value", "fit", "residual"].map(String::from).into_iter().chain(modes);
    let mut header = vec!["t".to_owned()];
    header.extend(names.flat_map(|name| [name.clone(), name + "_imag"].into_iter().take(parts)));
    let row = |k: usize| {
        let entry = |values: &[f64]| values.get(k).copied().unwrap_or(f64::NAN);
        let value =
            Complex64::new(entry(&record.values), record.imag.as_deref().map_or(0.0, entry));
        let t = k as f64 * fit.dt;
        let (fitted, modes) = (fit.at(t), fit.modes.iter().map(|mode| mode.at(t)));
        let columns = [value, fitted, value - fitted].into_iter().chain(modes);
        let numbers = columns.flat_map(|z| [z.re, z.im].into_iter().take(parts));
        let time = match () {
            () if record.is_dated() => Cell::text(record.label(k)),
            // The rounding undoes that of the step, so that the file's own times come back.
            () if fit.start.is_some() => Cell::exact(number::round(record.time(k), 14)),
            () => Cell::exact(record.time(k)),
        };
        [time].into_iter().chain(numbers.map(Cell::exact)).collect()
    };
    let samples = (0..fit.samples + forecast).take_while(|_| !observer.cancelled());
    write_csv(&header, samples.map(row), out)?;
    match observer.cancelled() {
        true => Err(io::ErrorKind::Interrupted.into()),
        false => Ok(()),
    }
}
