//! One parameter varied, as text and JSON.

use super::{FORMAT, eigenvalue_cell, iterations_cell, seconds_cell};
use crate::app::report::number::{self, BRIEF};
use crate::app::report::{Cell, Table, settings_json};
use crate::app::settings::{Settings, real_text};
use crate::app::sweep::{Sweep, SweepPoint};
use serde_json::{Value, json};

pub(crate) fn sweep(sweep: &Sweep, points: &[SweepPoint]) -> Table {
    let whole = matches!(
        sweep.parameter.domain,
        crate::app::settings::Domain::Count(..)
    );
    let reference = |point: &SweepPoint, name: &str| {
        let value = point
            .reference
            .filter(|reference| reference.name == name)
            .map_or(f64::NAN, |known| known.value);
        Cell::number(value, |value| number::significant(value, BRIEF))
    };
    let count = |point: &SweepPoint, count| {
        if point.refusal.is_some() {
            Cell::empty()
        } else {
            Cell::count(count)
        }
    };
    let row = |point: &SweepPoint| {
        vec![
            if whole {
                Cell::count(point.value as usize)
            } else {
                Cell::number(point.value, real_text)
            },
            eigenvalue_cell(point.best.as_ref(), BRIEF),
            reference(point, "closed form"),
            reference(point, "upper bound"),
            count(point, point.best.map_or(0, |best| best.count)),
            count(point, point.converged),
            iterations_cell(point.mean_iterations),
            seconds_cell(point.seconds),
            point
                .refusal
                .as_ref()
                .map_or_else(Cell::empty, |refusal| Cell::text(refusal.to_string())),
        ]
    };
    let key = sweep.parameter.key;
    let header = [
        key,
        "eigenvalue",
        "closed_form",
        "upper_bound",
        "count",
        "converged",
        "iterations",
        "seconds",
        "refusal",
    ];
    Table::new(&header, points.iter().map(row))
}

pub(crate) fn sweep_json(swept: &Sweep, points: &[SweepPoint], settings: &Settings) -> Value {
    json!({
        "format": FORMAT,
        "parameter": swept.parameter.key,
        "points": sweep(swept, points).json(),
        "settings": settings_json(settings),
    })
}
