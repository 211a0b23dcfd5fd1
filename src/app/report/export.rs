//! A whole run, written to a new folder.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::table::write_csv;
use super::{Cell, RunRecord, solution_figures, write_json, write_svg};
use crate::PointType;
use crate::Solution;
use crate::app::disk::{write_atomic, write_vector};
use crate::app::job::Job;
use crate::files::printable;
use crate::{Error, Result};
use crate::{Start, Trace};

/// Writes the run to the first free `acsa-run-N` in `parent`, and returns that folder.
pub(crate) fn export(
    parent: &Path,
    job: &Job,
    solution: &Solution,
    point_type: Option<PointType>,
    traces: &BTreeMap<usize, Arc<Trace>>,
) -> Result<PathBuf> {
    let folder = new_folder(parent)?;
    let exact = |value: f64| Cell::number(value, |_| String::new());
    write_atomic(&folder.join("result.json"), |out| {
        write_json(&RunRecord::new(job, solution, point_type), out)
    })?;

    let start_row = |start: &Start| {
        let status = Cell::text(start.status.to_string());
        let numbers = [
            start.eigenvalue().unwrap_or(f64::NAN),
            start.value,
            start.residual,
        ]
        .map(exact);
        [
            Cell::count(start.index),
            status,
            Cell::count(start.iterations),
        ]
        .into_iter()
        .chain(numbers)
        .collect()
    };
    let header = [
        "start",
        "status",
        "iterations",
        "eigenvalue",
        "value",
        "residual",
    ];
    write_atomic(&folder.join("starts.csv"), |out| {
        write_csv(&header, solution.starts.iter().map(start_row), out)
    })?;

    let snapshots = traces
        .iter()
        .flat_map(|(&start, trace)| trace.snapshots().iter().map(move |at| (start, at)));
    let rows = snapshots.map(|(start, at)| {
        vec![
            Cell::count(start),
            Cell::count(at.iteration),
            exact(at.value),
            exact(at.gradient_norm),
        ]
    });
    write_atomic(&folder.join("traces.csv"), |out| {
        write_csv(&["start", "iteration", "value", "gradient_norm"], rows, out)
    })?;

    if let Some(best) = &solution.best {
        write_vector(&folder.join("eigenvector.txt"), &best.eigenvector)?;
    }
    let (title, figures) = solution_figures(job, solution);
    write_atomic(&folder.join("figure.svg"), |out| {
        write_svg(&title, &figures, out)
    })?;
    write_atomic(&folder.join("command.txt"), |out| {
        writeln!(out, "{}", job.settings.command_line())
    })?;
    Ok(folder)
}

fn new_folder(parent: &Path) -> Result<PathBuf> {
    let mut number = 1_u64;
    loop {
        let folder = parent.join(format!("acsa-run-{number}"));
        match fs::create_dir(&folder) {
            Ok(()) => return Ok(folder),
            Err(error) if error.kind() == ErrorKind::AlreadyExists => number += 1,
            Err(error) => {
                return Err(Error::failed(printable(&format!(
                    "cannot create {}: {error}",
                    folder.display()
                ))));
            }
        }
    }
}
