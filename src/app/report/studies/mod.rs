//! Text, tables and JSON for comparisons, sweeps, modes, spectra and definiteness.

mod comparison;
mod definiteness;
mod mode_answer;
mod mode_table;
mod modes;
mod spectrum;
mod sweep;

pub(crate) use comparison::{comparison, comparison_json, comparison_rows, comparison_text};
pub(crate) use definiteness::{definiteness_json, definiteness_text, interval, verdict};
pub(crate) use mode_answer::{is_decay, modes_answer, share_without_trend, time_unit};
pub(crate) use mode_table::{ModeRow, frequency_heading, mode_rows, modes_table, trend_at};
pub(crate) use modes::{
    modes_count, modes_csv, modes_summary, modes_text, modes_title, noise_name, write_fit,
};
pub(crate) use spectrum::{completeness, spectrum, spectrum_json, spectrum_text};
pub(crate) use sweep::{
    best_cell, crossing, point_name, sweep, sweep_json, sweep_rows, sweep_text, sweep_title,
};

use serde::Serialize;

use super::json::{FORMAT, VERSION};
use super::{Cell, number};
use crate::app::job::DataRead;
use crate::app::settings::as_flag;
use crate::{Modes, Notice, Record};

/// A JSON document: a study's own `fields`, and those that every document has.
pub(crate) fn document(fields: impl Serialize, data: Option<&DataRead>) -> impl Serialize {
    #[derive(Serialize)]
    struct Document<'a, T> {
        format: u64,
        version: &'static str,
        #[serde(flatten)]
        fields: T,
        data: Option<&'a DataRead>,
    }
    Document { format: FORMAT, version: VERSION, fields, data }
}

/// The document of a fit, with the notices about its record and about itself, and any `more`.
pub(crate) fn modes_json(
    fit: &Modes,
    record: &Record,
    more: Option<&Notice>,
    data: Option<&DataRead>,
) -> impl Serialize {
    #[derive(Serialize)]
    struct Fields<'a> {
        #[serde(flatten)]
        fit: &'a Modes,
        notices: Vec<String>,
    }
    let notices = record.notices.iter().chain(&fit.notices).chain(more);
    document(Fields { fit, notices: notices.map(|notice| notice.worded(as_flag)).collect() }, data)
}

pub(crate) fn seconds_cell(seconds: f64) -> Cell {
    Cell::number(seconds, number::duration)
}

fn iterations_cell(mean: f64) -> Cell {
    Cell::number(mean, |mean| format!("{mean:.1}"))
}
