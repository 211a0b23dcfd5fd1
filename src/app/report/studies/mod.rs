//! Tables and JSON for comparisons, sweeps, spectra and definiteness.

mod comparison;
mod definiteness;
mod spectrum;
mod sweep;

pub(crate) use comparison::{comparison, comparison_json, comparison_rows};
pub(crate) use definiteness::{definiteness_json, interval, verdict};
pub(crate) use spectrum::{completeness, spectrum, spectrum_json};
pub(crate) use sweep::{sweep, sweep_json};

use super::Cell;
use super::number::{self};
use crate::Found;

/// The format version of every document here.
const FORMAT: u64 = 1;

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
