//! The library's errors as Python's, with remedies worded as keyword arguments.

use acsa::{Change, Error, ErrorKind, Remedy};
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::{PyErr, create_exception};

create_exception!(
    acsa,
    StoppedError,
    PyRuntimeError,
    "The callback stopped the work before it had an answer."
);

pub fn exception(error: Error) -> PyErr {
    let text = error.worded(as_keyword);
    let text = match error.parameter().map(keyword) {
        Some(name) if !text.starts_with(name) => format!("{name}: {text}"),
        _ => text,
    };
    match error.kind() {
        ErrorKind::Input => PyValueError::new_err(text),
        ErrorKind::Cancelled => StoppedError::new_err("the callback stopped the work"),
        _ => PyRuntimeError::new_err(text),
    }
}

/// Python's name for a parameter. `tensor` takes a generating vector as well as a dense tensor.
fn keyword(parameter: &str) -> &str {
    match parameter {
        "vector" => "tensor",
        "from" => "start",
        "to" => "end",
        other => other,
    }
}

pub fn as_keyword(remedy: &Remedy) -> String {
    let name = keyword(remedy.parameter);
    match &remedy.change {
        Change::Omit => format!("leave out `{name}`"),
        Change::To(value) if name == "time" && value == "none" => "leave out `time`".into(),
        Change::To(value) if name == "band" => format!("use band=({})", value.replace("..", ", ")),
        Change::Lower => format!("lower `{name}`"),
        Change::Raise => format!("raise `{name}`"),
        Change::To(value) if value.parse::<f64>().is_ok() => format!("use {name}={value}"),
        Change::To(value) => format!("use {name}={value:?}"),
        _ => format!("give `{name}`"),
    }
}
