//! A run or a study, written to the first unused folder of its kind, such as `acsa-run-1`.

use std::collections::BTreeMap;
use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::table::write_csv;
use super::{Cell, Figure, RunRecord, studies, write_json, write_svg, write_sweep_svg};
use crate::app::disk::{write_atomic, write_vector};
use crate::app::job::{DataRead, Job};
use crate::app::sweep::{Measure, Sweep};
use crate::files::printable;
use crate::{
    Contest, Definiteness, Error, Modes, PointType, Result, Solution, Spectrum, Start, Trace,
};

/// Returns the folder that it made in `parent`, as the exports of the studies do.
pub(crate) fn run(
    parent: &Path,
    job: &Job,
    solution: &Solution,
    point_type: Option<PointType>,
    traces: &BTreeMap<usize, Arc<Trace>>,
) -> Result<PathBuf> {
    let folder = new_folder(parent, "run", &job.settings.command_line())?;
    let record = RunRecord::new(job, solution, point_type);
    json(&folder, "result.json", &record)?;

    let start_row = |start: &Start| {
        vec![
            Cell::count(start.index),
            Cell::text(start.status.to_string()),
            Cell::count(start.iterations),
            Cell::exact(start.eigenvalue().unwrap_or(f64::NAN)),
            Cell::exact(start.value),
            Cell::exact(start.residual),
        ]
    };
    let header = ["start", "status", "iterations", "eigenvalue", "value", "residual"];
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
            Cell::exact(at.value),
            Cell::exact(at.gradient_norm),
        ]
    });
    write_atomic(&folder.join("traces.csv"), |out| {
        write_csv(&["start", "iteration", "value", "gradient_norm"], rows, out)
    })?;

    if let Some(best) = &solution.best {
        write_vector(&folder.join("eigenvector.txt"), &best.eigenvector)?;
    }
    Ok(folder)
}

/// Writes the picture of an export into its folder.
pub(crate) fn figure(folder: &Path, title: &str, figures: &[Figure]) -> Result<()> {
    write_atomic(&folder.join("figure.svg"), |out| write_svg(title, figures, out))
}

pub(crate) fn sweep(parent: &Path, sweep: &Sweep, measure: Measure) -> Result<PathBuf> {
    let folder = new_folder(parent, "sweep", &sweep.command_line(measure))?;
    json(&folder, "result.json", &studies::sweep_json(sweep, measure))?;
    write_atomic(&folder.join("points.csv"), |out| {
        studies::sweep_rows(sweep, measure).write_csv(out)
    })?;
    write_atomic(&folder.join("figure.svg"), |out| write_sweep_svg(sweep, &[measure], out))?;
    Ok(folder)
}

pub(crate) fn comparison(
    parent: &Path,
    job: &Job,
    contests: &[Contest],
    command: &str,
) -> Result<PathBuf> {
    let folder = new_folder(parent, "compare", command)?;
    let document = studies::comparison_json(contests, job);
    json(&folder, "result.json", &document)?;
    write_atomic(&folder.join("methods.csv"), |out| {
        studies::comparison_rows(contests).write_csv(out)
    })?;
    Ok(folder)
}

pub(crate) fn spectrum(
    parent: &Path,
    job: &Job,
    spectrum: Option<&Spectrum>,
    answer: Option<&Definiteness>,
    command: &str,
) -> Result<PathBuf> {
    let (folder, read) = (new_folder(parent, "spectrum", command)?, job.read.as_ref());
    if let Some(spectrum) = spectrum {
        let document = studies::spectrum_json(spectrum, false, read);
        json(&folder, "result.json", &document)?;
    }
    if let Some(answer) = answer {
        let document = studies::definiteness_json(answer, read);
        json(&folder, "check.json", &document)?;
    }
    Ok(folder)
}

pub(crate) fn modes(
    parent: &Path,
    record: &crate::Record,
    read: Option<&DataRead>,
    fit: &Modes,
    command: &str,
) -> Result<PathBuf> {
    let folder = new_folder(parent, "modes", command)?;
    let document = studies::modes_json(fit, record, None, read);
    json(&folder, "result.json", &document)?;
    write_atomic(&folder.join("modes.csv"), |out| studies::modes_csv(fit).write_csv(out))?;
    write_atomic(&folder.join("fit.csv"), |out| studies::write_fit(fit, record, 0, &(), out))?;
    Ok(folder)
}

fn json(folder: &Path, name: &str, document: &impl serde::Serialize) -> Result<()> {
    write_atomic(&folder.join(name), |out| write_json(document, out))
}

/// Makes a new folder, and writes into it the command that repeats the work.
fn new_folder(parent: &Path, kind: &str, command: &str) -> Result<PathBuf> {
    let mut number = 1_u64;
    loop {
        let folder = parent.join(format!("acsa-{kind}-{number}"));
        match fs::create_dir(&folder) {
            Ok(()) => {
                return write_atomic(&folder.join("command.txt"), |out| writeln!(out, "{command}"))
                    .map(|()| folder);
            }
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
