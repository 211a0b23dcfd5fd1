//! The library's results as the fields of the classes in `acsa._results`.

use acsa::{Certificate, Modes, Record, Start, Status};
use acsa::{Choice, Definiteness, Kind, PointType, Search, Shape, Snapshot, Solution, Spectrum};
use numpy::{Element, IntoPyArray, PyArray1, PyArrayMethods};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use serde_json::json;

use crate::errors::as_keyword;
use crate::observer::TraceRow;

macro_rules! dict {
    ($py:expr, $($key:literal: $value:expr),+ $(,)?) => {{
        let dict = PyDict::new($py);
        $(dict.set_item($key, $value)?;)+
        dict
    }};
}

/// All that `solve` found.
pub struct Solved {
    pub shape: Shape,
    pub kind: Option<Kind>,
    pub search: Search,
    pub solution: Solution,
    pub point_type: Option<PointType>,
    pub certificate: Option<Certificate>,
    pub rows: Option<Vec<TraceRow>>,
}

/// The fields of a `Run`, and under `best` those that a `Solution` adds.
pub fn solution(py: Python<'_>, solved: Solved) -> PyResult<Bound<'_, PyDict>> {
    let (search, solution) = (solved.search, solved.solution);
    let overshoot = solution.overshoot(search.target).map(|start| start.value);
    let better_value = solution.better_value();
    let best = match solution.best {
        None => None,
        Some(best) => Some(dict! { py,
            "eigenvalue": best.eigenvalue,
            "eigenvector": best.eigenvector.into_pyarray(py),
            "residual": best.start.residual,
            "uncertainty": best.start.uncertainty,
            "start": best.start.index,
            "type": solved.point_type.map(Choice::name),
            "rate": from_json(py, json!(best.rate))?,
            "certificate": solved.certificate.map(|found| certificate(py, found)).transpose()?,
        }),
    };
    Ok(dict! { py,
        "order": solved.shape.order,
        "dimension": solved.shape.dimension,
        "kind": solved.kind.map_or("generalized", Choice::name),
        "target": search.target.name(),
        "method": search.method.name(),
        "best": best,
        "extreme": from_json(py, json!(solution.extreme))?,
        "overshoot": overshoot,
        "better_value": better_value,
        "eigenvalues": column(py, &solution.eigenvalues, |found| found.eigenvalue),
        "counts": column(py, &solution.eigenvalues, |found| found.count as i64),
        "starts": starts(py, &solution.starts)?,
        "trace": solved.rows.map(|rows| trace(py, &rows)).transpose()?,
        "complete": !solution.interrupted,
        "seconds": solution.seconds,
    })
}

fn starts<'py>(py: Python<'py>, starts: &[Start]) -> PyResult<Bound<'py, PyDict>> {
    let words = py.import("numpy")?.call_method1("array", (Status::NAMES, "object"))?;
    let indices = column(py, starts, |start| {
        Status::ALL.iter().take_while(|&&status| status != start.status).count() as isize
    });
    Ok(dict! { py,
        "start": column(py, starts, |start| start.index as i64),
        "status": words.get_item(indices)?,
        "eigenvalue": column(py, starts, |start| start.eigenvalue().unwrap_or(f64::NAN)),
        "value": column(py, starts, |start| start.value),
        "residual": column(py, starts, |start| start.residual),
        "uncertainty": column(py, starts, |start| start.uncertainty),
        "at_rounding_level": column(py, starts, |start| start.at_rounding_level),
        "iterations": column(py, starts, |start| start.iterations as i64),
        "trials": column(py, starts, |start| start.trials as i64),
    })
}

/// Row k holds x_k and the step length that leaves it, which is recorded in the next snapshot.
fn trace<'py>(py: Python<'py>, rows: &[TraceRow]) -> PyResult<Bound<'py, PyDict>> {
    let end = Snapshot::default();
    let next = || {
        (0..rows.len()).map(|row| match rows.get(row + 1) {
            Some((start, next)) if *start == rows[row].0 => next,
            _ => &end,
        })
    };
    Ok(dict! { py,
        "start": column(py, rows, |&(start, _)| start as i64),
        "k": column(py, rows, |(_, at)| at.iteration as i64),
        "value": column(py, rows, |(_, at)| at.value),
        "gradient_norm": column(py, rows, |(_, at)| at.gradient_norm),
        "alpha": PyArray1::from_iter(py, next().map(|at| at.alpha.unwrap_or(f64::NAN))),
        "trials": PyArray1::from_iter(py, next().map(|at| at.trials as i64)),
    })
}

pub fn definiteness(
    py: Python<'_>,
    answer: Definiteness,
    squares: Option<Certificate>,
) -> PyResult<Bound<'_, PyDict>> {
    Ok(dict! { py,
        "verdict": from_json(py, json!(answer.verdict))?,
        "lower_bound": answer.lower_bound,
        "upper_bound": answer.upper_bound,
        "evidence": answer.evidence,
        "witness": answer.witness.map(|x| x.into_pyarray(py)),
        "within_input_precision": answer.within_input_precision,
        "certificate": squares.map(|found| certificate(py, found)).transpose()?,
    })
}

fn certificate(py: Python<'_>, found: Certificate) -> PyResult<Bound<'_, PyDict>> {
    Ok(dict! { py,
        "shift": found.shift,
        "sign": found.sign,
        "level": found.level,
        "remainder": found.remainder,
        "exact": found.is_exact(),
        "squares": matrix(py, found.monomials.len(), found.squares.into_iter())?.getattr("T")?,
        "monomials": found.monomials,
    })
}

pub fn spectrum(
    py: Python<'_>,
    spectrum: Spectrum,
    dimension: usize,
    complex: bool,
) -> PyResult<Bound<'_, PyDict>> {
    let (real, all) = (spectrum.eigenpairs, spectrum.complex_eigenpairs);
    let types = real.iter().map(|pair| pair.point_type.map(Choice::name));
    Ok(dict! { py,
        "eigenvalues": column(py, &real, |pair| pair.eigenvalue),
        "residuals": column(py, &real, |pair| pair.residual),
        "uncertainties": column(py, &real, |pair| pair.uncertainty),
        "types": Vec::from_iter(types),
        "eigenvectors": matrix(py, dimension, real.into_iter().map(|pair| pair.eigenvector))?,
        "complete": spectrum.complete,
        "expected": spectrum.expected,
        "regular": spectrum.regular,
        "rank": spectrum.rank,
        "complex_eigenvalues": complex.then(|| column(py, &all, |pair| pair.eigenvalue)),
        "complex_eigenvectors": complex
            .then(|| matrix(py, dimension, all.into_iter().map(|pair| pair.eigenvector)))
            .transpose()?,
    })
}

pub fn modes<'py>(py: Python<'py>, found: &Modes, record: Record) -> PyResult<Bound<'py, PyDict>> {
    let rows = &found.modes;
    let columns = dict! { py,
        "frequency": column(py, rows, |mode| mode.frequency),
        "period": column(py, rows, |mode| mode.period.unwrap_or(f64::INFINITY)),
        "decay": column(py, rows, |mode| mode.decay),
        "amplitude": column(py, rows, |mode| mode.amplitude),
        "phase": column(py, rows, |mode| mode.phase),
        "frequency_error": column(py, rows, |mode| mode.frequency_error),
        "decay_error": column(py, rows, |mode| mode.decay_error),
        "amplitude_error": column(py, rows, |mode| mode.amplitude_error),
        "phase_error": column(py, rows, |mode| mode.phase_error),
        "share": column(py, rows, |mode| mode.share),
        "log_amplitude": column(py, rows, |mode| mode.log_amplitude),
        "period_error": column(py, rows, |mode| mode.period_error.unwrap_or(f64::NAN)),
        "quality_factor": column(py, rows, |mode| mode.quality_factor.unwrap_or(f64::NAN)),
        "damping_ratio": column(py, rows, |mode| mode.damping_ratio.unwrap_or(f64::NAN)),
        "lifetime": column(py, rows, |mode| mode.lifetime.unwrap_or(f64::NAN)),
        "trend": column(py, rows, |mode| mode.trend),
    };
    let notices = record.notices.iter().chain(&found.notices);
    Ok(dict! { py,
        "series": record.values.into_pyarray(py),
        "imag": record.imag.map(|imag| imag.into_pyarray(py)),
        "rank": found.rank,
        "dt": found.dt,
        "time_unit": &found.time_unit,
        "start": &found.start,
        "gaps": found.gaps,
        "noise": from_json(py, json!(found.noise))?,
        "offset": found.offset,
        "offset_imag": found.offset_imag,
        "offset_error": found.offset_error,
        "modes": columns,
        "residual_sum_of_squares": found.residual_sum_of_squares,
        "unexplained": found.unexplained,
        "singular_values": PyArray1::from_slice(py, &found.singular_values),
        "strongest_period": found.strongest_period(),
        "notices": Vec::from_iter(notices.map(|notice| notice.worded(as_keyword))),
    })
}

fn column<'py, R, T: Element>(
    py: Python<'py>,
    rows: &[R],
    cell: impl Fn(&R) -> T,
) -> Bound<'py, PyArray1<T>> {
    PyArray1::from_iter(py, rows.iter().map(cell))
}

/// The vectors as columns. Each is freed once it is copied, since they may fill most of memory.
fn matrix<T: Element>(
    py: Python<'_>,
    dimension: usize,
    vectors: impl ExactSizeIterator<Item = Vec<T>>,
) -> PyResult<Bound<'_, PyAny>> {
    let count = vectors.len();
    let mut entries = Vec::with_capacity(count * dimension);
    vectors.for_each(|vector| entries.extend(vector));
    let rows = entries.into_pyarray(py).reshape([count, dimension])?;
    rows.getattr("T")
}

/// A value in the words and form of the command line's JSON.
fn from_json(py: Python<'_>, value: serde_json::Value) -> PyResult<Bound<'_, PyAny>> {
    py.import("json")?.call_method1("loads", (value.to_string(),))
}
