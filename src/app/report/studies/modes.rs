//! The modes of a series, as text, CSV and JSON.

use std::io::{self, Write};

use num_complex::Complex64;

use crate::app::job::DataRead;
use crate::app::report::number::{self, counted, with_error};
use crate::app::report::table::write_csv;
use crate::app::report::{Cell, Table, text};
use crate::app::settings::{Settings, real_text};
use crate::{Mode, Modes, Observer, Record};

/// "Modes of sunspots.csv, dt = 1".
pub(crate) fn modes_title(settings: &Settings, fit: &Modes) -> String {
    let (name, dt) = (settings.source.name(), real_text(fit.dt));
    format!("Modes of {name}, dt = {dt}")
}

/// A row for each mode, strongest first. The text has each standard error inside its value's cell.
pub(crate) fn modes_rows(fit: &Modes) -> Table {
    let row = |(index, mode): (usize, &Mode)| {
        let period = mode.period.unwrap_or(f64::NAN);
        let estimates = [
            (mode.frequency, mode.frequency_error),
            (period, mode.frequency_error * period * period),
            (mode.decay, mode.decay_error),
            (mode.amplitude, mode.amplitude_error),
            (mode.phase, mode.phase_error),
        ];
        let values =
            estimates.map(|(value, error)| Cell::number(value, |_| with_error(value, error)));
        let errors = estimates.map(|(_, error)| Cell::exact(error));
        let share = Cell::number(mode.share, share);
        [&[Cell::count(index + 1)][..], &values, &[share], &errors].concat()
    };
    let names = ["frequency", "period", "decay", "amplitude", "phase"];
    let errors = names.map(|name| format!("{name}_error"));
    let errors = errors.each_ref().map(String::as_str);
    let header = [&["mode"][..], &names, &["share"], &errors].concat();
    Table::new(&header, fit.modes.iter().enumerate().map(row))
}

/// The modes as people see them. A narrow screen drops columns from the right.
pub(crate) fn modes_table(fit: &Modes) -> Table {
    modes_rows(fit).select("mode share period frequency decay amplitude phase".split(' '))
}

/// A share of the energy. It keeps its digits close to 0%, and is 100% only if it is exactly that.
fn share(share: f64) -> String {
    match 100.0 * share {
        0.0 => "0%".into(),
        ..1e-5 => "<0.00001%".into(),
        percent @ ..1.0 => format!("{percent:.*}%", (1.0 - percent.log10().floor()) as usize),
        99.95..100.0 => ">99.9%".into(),
        percent => format!("{percent:.1}%"),
    }
}

/// Labelled lines on the fit as a whole. `is_rank_given` says that the user chose the rank.
pub(crate) fn modes_summary(fit: &Modes, is_rank_given: bool) -> Vec<(&'static str, String)> {
    let modes = match fit.modes.len() {
        0 if is_rank_given || fit.residual_sum_of_squares == 0.0 => "no modes".into(),
        0 => "no mode stands out from the noise".into(),
        count => counted(count, "mode"),
    };
    let origin = if is_rank_given { "" } else { ", chosen automatically" };
    let mut lines = vec![("rank", format!("{}{origin}: {modes}", fit.rank))];
    if let Some(period) = fit.strongest_period() {
        let is_stronger = |mode: &&Mode| mode.period != Some(period);
        let mode = fit.modes.iter().take_while(is_stronger).count() + 1;
        let period = number::significant(period, 4);
        let line = format!("{period}, of mode {mode}, the strongest that lasts for two cycles");
        lines.push(("period", line));
    }
    if let Some(offset) = fit.offset {
        let part = |value| with_error(value, fit.offset_error.unwrap_or(0.0));
        let imag = fit.offset_imag.map(|imag| format!(", imaginary part {}", part(imag)));
        lines.push(("offset", part(offset) + &imag.unwrap_or_default()));
    }
    let squares = fit.residual_sum_of_squares;
    let residual = format!(
        "{} of the energy; RMS {}, sum of squares {}",
        share(fit.unexplained),
        number::significant((squares / fit.samples as f64).sqrt(), 3),
        number::significant(squares, number::BRIEF),
    );
    lines.push(("residual", residual));
    lines
}

/// The whole report of `acsa modes`.
pub(crate) fn modes_text(fit: &Modes, record: &Record, settings: &Settings) -> String {
    let mut report =
        text::heading(&modes_title(settings, fit), DataRead::of_record(record, settings).as_ref());
    report += &text::labelled(modes_summary(fit, settings.modes.rank.is_some()));
    if !fit.modes.is_empty() {
        let offset = fit.offset.map_or("", |_| "offset + ");
        let wave = match fit.complex {
            true => "exp(i·(2π·frequency·t + phase))",
            false => "cos(2π·frequency·t + phase)",
        };
        let table = modes_table(fit).indented();
        report += &format!(
            "\n{table}\nv(t) = {offset}Σ amplitude·exp(-decay·t)·{wave}\n\
             t starts at 0 and has the unit of --dt. A mode with a negative decay grows.\n"
        );
        if table.contains('(') {
            report += "Parentheses hold the standard error: 1.234(56) means 1.234 ± 0.056.\n";
        }
        if table.contains('?') {
            report += "A ? marks a value that the data does not determine.\n";
        }
    }
    report
}

/// Writes the series, the fit, the residual and each mode at every t, and then `forecast` further
/// rows with no series. Each column of a complex series is followed by its imaginary part.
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
        [t].into_iter().chain(numbers).map(Cell::exact).collect()
    };
    let samples = (0..fit.samples + forecast).take_while(|_| !observer.cancelled());
    write_csv(&header, samples.map(row), out)?;
    match observer.cancelled() {
        true => Err(io::ErrorKind::Interrupted.into()),
        false => Ok(()),
    }
}
