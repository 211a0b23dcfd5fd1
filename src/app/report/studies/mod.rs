//! Tables and JSON for comparisons, sweeps, spectra and definiteness.

mod comparison;
mod definiteness;
mod spectrum;
mod sweep;

pub(crate) use comparison::{comparison, comparison_json, comparison_rows, comparison_text};
pub(crate) use definiteness::{definiteness_json, interval, verdict};
pub(crate) use spectrum::{completeness, complex_spectrum, spectrum, spectrum_json};
pub(crate) use sweep::{
    best_cell, crossing, point_name, sweep, sweep_json, sweep_rows, sweep_text, sweep_title,
};

use serde_json::{Value, json};

use super::Cell;
use super::json::{FORMAT, VERSION};
use super::number;
use crate::Found;
use crate::app::job::DataRead;

/// A JSON document: a study's own fields, and those that every document has.
fn document<const N: usize>(fields: [(&str, Value); N], read: Option<&DataRead>) -> Value {
    let head = [("format", json!(FORMAT)), ("version", json!(VERSION))];
    head.into_iter()
        .chain(fields)
        .chain([("data", json!(read))])
        .collect()
}

pub(crate) fn eigenvalue_cell(found: Option<&Found>, digits: usize) -> Cell {
    let cell = |found: &Found| {
        Cell::number(found.eigenvalue, |value| {
            number::measured(value, found.uncertainty, digits)
        })
    };
    found.map_or_else(Cell::empty, cell)
}

pub(crate) fn seconds_cell(seconds: f64) -> Cell {
    Cell::number(seconds, number::duration)
}

fn iterations_cell(mean: f64) -> Cell {
    Cell::number(mean, |mean| format!("{mean:.1}"))
}
