//! All real eigenpairs, as text and JSON.

use super::FORMAT;
use crate::Spectrum;
use crate::app::report::number::{self, FULL};
use crate::app::report::{Cell, Table};
use serde_json::{Value, json};

/// How sure it is that no eigenpair is missing.
pub(crate) fn completeness(spectrum: &Spectrum) -> String {
    let Spectrum {
        expected, regular, ..
    } = spectrum;
    let pairs = number::counted(spectrum.eigenpairs.len(), "real eigenpair");
    if spectrum.complete {
        format!("{pairs}. Complete: all {expected} complex ones were found.")
    } else {
        format!("{pairs}. Not proved complete: {regular} of {expected} complex ones are regular.")
    }
}

pub(crate) fn spectrum(spectrum: &Spectrum) -> Table {
    let row = |pair: &crate::RealEigenpair| {
        let entries: Vec<_> = pair
            .eigenvector
            .iter()
            .take(6)
            .map(|entry| format!("{entry:7.4}").replace("-0.0000", " 0.0000"))
            .collect();
        let more = if pair.eigenvector.len() > entries.len() {
            " ..."
        } else {
            ""
        };
        vec![
            Cell::number(pair.eigenvalue, |value| {
                number::measured(value, pair.uncertainty, FULL)
            }),
            pair.point_type
                .map_or_else(Cell::empty, |point_type| Cell::text(point_type.to_string())),
            Cell::number(pair.residual, number::small),
            Cell::text(entries.join(" ") + more),
        ]
    };
    Table::new(
        &["eigenvalue", "type", "residual", "eigenvector"],
        spectrum.eigenpairs.iter().map(row),
    )
}

pub(crate) fn spectrum_json(spectrum: &Spectrum) -> Value {
    let pair = |pair: &crate::RealEigenpair| {
        json!({
            "eigenvalue": pair.eigenvalue,
            "eigenvector": pair.eigenvector,
            "residual": pair.residual,
            "uncertainty": pair.uncertainty,
            "type": pair.point_type,
        })
    };
    json!({
        "format": FORMAT,
        "complete": spectrum.complete,
        "expected": spectrum.expected,
        "regular": spectrum.regular,
        "eigenpairs": spectrum.eigenpairs.iter().map(pair).collect::<Value>(),
    })
}
