//! Turns the caller's arrays into a problem or a series. Shapes are checked before any copy.

use std::ffi::CString;

use acsa::files::{Fill, longest_prefix};
use acsa::{Error, Kind, ModesOptions, Notice, Problem, Record, Search, Shape, Times, admit};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyUserWarning, PyValueError};
use pyo3::prelude::*;

use crate::errors::exception;
use crate::keywords::Keywords;

/// The stack level that makes a warning name the user's line, not the package's.
const CALLER: i32 = 2;

/// An argument that `acsa._arrays.Values` has wrapped.
struct Values<'py> {
    name: &'static str,
    shape: Vec<usize>,
    source: Bound<'py, PyAny>,
}

impl<'py> Values<'py> {
    fn of(keywords: &Keywords<'py>, name: &'static str) -> PyResult<Option<Self>> {
        let read = |source: Bound<'py, PyAny>| {
            let shape = source.getattr("shape")?.extract()?;
            Ok(Self { name, shape, source })
        };
        keywords.get(name)?.map(read).transpose()
    }

    fn shape_error(&self, need: &str) -> PyErr {
        let (name, shape) = (self.name, self.source.getattr("shape"));
        shape.map_or_else(
            |error| error,
            |shape| PyValueError::new_err(format!("{name} has shape {shape}, but {need}")),
        )
    }

    /// Its shape as a dense tensor, if one of that size can be held.
    fn dense_shape(&self) -> PyResult<Shape> {
        let shape = match self.shape[..] {
            [n, _, ..] if self.shape.iter().all(|&other| other == n) => {
                Shape::new(self.shape.len(), n)
            }
            _ => {
                return Err(self.shape_error(
                    "a dense tensor has two or more axes of one length, and a vector has one axis",
                ));
            }
        };
        let mut search = Search::default();
        (search.starts, search.dense) = (1, true);
        // The library's remedies suit only a Hankel tensor, so they are dropped.
        shape
            .and_then(|shape| admit(shape, Kind::Z, &search).map(|()| shape))
            .map_err(|error| exception(Error::input(error.message()).about(self.name)))
    }

    /// The first `count` values, the first index running fastest.
    fn copy(&self, count: usize) -> PyResult<Vec<f64>> {
        let mut values = Vec::new();
        values
            .try_reserve_exact(count)
            .map_err(|error| PyMemoryError::new_err(format!("{}: {error}", self.name)))?;
        for chunk in self.source.call_method1("chunks", (count,))?.try_iter()? {
            let chunk: PyReadonlyArray1<f64> = chunk?.extract()?;
            values.extend_from_slice(chunk.as_slice()?);
        }
        Ok(values)
    }

    fn copy_filled(&self, count: usize, fill: Option<Fill>) -> PyResult<Vec<f64>> {
        let mut values = self.copy(count)?;
        if let Some(fill) = fill {
            let notice =
                fill.apply(&mut values).map_err(|error| exception(error.about(self.name)))?;
            self.warn(notice.as_ref())?;
        }
        Ok(values)
    }

    fn warn(&self, notice: Option<&Notice>) -> PyResult<()> {
        let Some(notice) = notice else {
            return Ok(());
        };
        let (py, message) = (self.source.py(), CString::new(format!("{}: {notice}", self.name))?);
        PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, CALLER)
    }

    fn copy_all(&self) -> PyResult<Vec<f64>> {
        self.copy(self.shape.iter().product())
    }
}

/// The arguments that define a problem, checked but not yet copied.
pub struct ProblemInput<'a, 'py> {
    pub shape: Shape,
    keywords: &'a Keywords<'py>,
    tensor: Values<'py>,
    left_out: Option<Notice>,
    kind: Option<Kind>,
    b: Option<Values<'py>>,
}

impl<'a, 'py> ProblemInput<'a, 'py> {
    pub fn read(keywords: &'a Keywords<'py>) -> PyResult<Self> {
        let tensor = Values::of(keywords, "tensor")?
            .ok_or_else(|| PyTypeError::new_err("tensor must be given"))?;
        let (order, dimension) = (keywords.count("order")?, keywords.count("dimension")?);
        let (shape, left_out) = match tensor.shape[..] {
            [len] => hankel_shape(len, order, dimension)?,
            _ => (tensor.dense_shape()?, None),
        };
        for (name, given, actual) in
            [("order", order, shape.order), ("dimension", dimension, shape.dimension)]
        {
            if let Some(given) = given.filter(|&given| given != actual) {
                return Err(tensor.shape_error(&format!("{name} is {given}")));
            }
        }
        let (kind, b) = (keywords.choice("kind")?, Values::of(keywords, "b_tensor")?);
        if let Some(b) = &b {
            if kind.is_some() {
                return Err(PyValueError::new_err("give kind or b_tensor, not both"));
            }
            if b.dense_shape()? != shape {
                let Shape { order, dimension } = shape;
                return Err(
                    b.shape_error(&format!("the tensor has m = {order} and n = {dimension}"))
                );
            }
        }
        Ok(Self { shape, keywords, tensor, left_out, kind, b })
    }

    /// Copies the values, unless `search` would be refused.
    pub fn load(&self, search: &Search) -> PyResult<OwnedInput> {
        admit(self.shape, self.kind.unwrap_or(Kind::Z), search).map_err(exception)?;
        self.copy()
    }

    /// Copies the values, unless memory is too short for their products, judged by a single start.
    pub fn load_for_products(&self, search: &Search) -> PyResult<OwnedInput> {
        let mut search = search.clone();
        search.starts = 1;
        admit(self.shape, Kind::Z, &search).map_err(exception)?;
        self.copy()
    }

    /// The vector of n values that this keyword gives.
    pub fn point(&self, name: &'static str) -> PyResult<Option<Vec<f64>>> {
        let dimension = self.shape.dimension;
        let copy = |x: Values| match x.shape == [dimension] {
            true => x.copy_all(),
            false => Err(x.shape_error(&format!("it must be a vector of n = {dimension} values"))),
        };
        Values::of(self.keywords, name)?.map(copy).transpose()
    }

    fn copy(&self) -> PyResult<OwnedInput> {
        let (values, is_dense) = match self.tensor.shape[..] {
            [len] => (self.generating_vector(len)?, false),
            _ => (self.tensor.copy_all()?, true),
        };
        Ok(OwnedInput {
            shape: self.shape,
            values,
            is_dense,
            kind: self.kind,
            b: self.b.as_ref().map(Values::copy_all).transpose()?,
        })
    }

    fn generating_vector(&self, len: usize) -> PyResult<Vec<f64>> {
        let (needed, fill) = (self.shape.hankel_len(), self.keywords.choice("fill")?);
        // Read on if a gap may end beyond the prefix, or to report a bad value among a few left over.
        let reads_all = fill.is_some() || len - needed < self.shape.order;
        let mut values = self.tensor.copy_filled(if reads_all { len } else { needed }, fill)?;
        values.truncate(needed);
        self.tensor.warn(self.left_out.as_ref())?;
        Ok(values)
    }
}

/// A generating vector's shape, and a notice if that leaves some of its values out.
fn hankel_shape(
    len: usize,
    order: Option<usize>,
    dimension: Option<usize>,
) -> PyResult<(Shape, Option<Notice>)> {
    let order = order.ok_or_else(|| {
        PyTypeError::new_err("order must be given with a generating vector, as in order=4")
    })?;
    if len == 0 {
        return Err(PyValueError::new_err("tensor has no values"));
    }
    longest_prefix(len, order, dimension).map_err(exception)
}

/// The chosen stretch of the series that `modes` was given.
pub fn record(keywords: &Keywords) -> PyResult<Record> {
    let copy = |name| {
        let copy = |values: Values| match values.shape[..] {
            [len] => values.copy(len),
            _ => Err(values.shape_error("a series has one axis or one column")),
        };
        Values::of(keywords, name)?.map(copy).transpose()
    };
    let real = copy("series")?.unwrap_or_default();
    let imag = copy("imag")?;
    let dates: Option<Vec<String>> = keywords.get("dates")?.map(|it| it.extract()).transpose()?;
    let times = dates.map(Times::parse).transpose().map_err(exception)?;
    let mut record = match times.or(copy("time")?.map(Times::numbers)) {
        None => Record::new(real, imag),
        Some(mut times) => {
            times.set_heading(&keywords.text("heading")?.unwrap_or_default());
            Record::timed(real, imag, times)
        }
    }
    .map_err(exception)?;
    let mut options = ModesOptions::default();
    options.dt = keywords.real("dt")?.unwrap_or(record.dt);
    options.check().map_err(exception)?;
    record.set_dt(options.dt);
    let [start, end] = [keywords.text("start")?, keywords.text("end")?];
    record.stretch(start.as_deref(), end.as_deref()).map_err(exception)
}

/// A copy of `record` with its gaps filled, if `fill` asks for that.
pub fn filled(keywords: &Keywords, record: &Record) -> PyResult<Option<Record>> {
    let Some((fill, series)) =
        keywords.choice::<Fill>("fill")?.zip(Values::of(keywords, "series")?)
    else {
        return Ok(None);
    };
    let mut copy = record.clone();
    let apply =
        |part: &mut Vec<f64>| fill.apply(part).map_err(|error| exception(error.about("series")));
    copy.imag.as_mut().map(apply).transpose()?;
    series.warn(apply(&mut copy.values)?.as_ref())?;
    Ok(Some(copy))
}

/// A copy of a problem's values, which can be used without the GIL.
pub struct OwnedInput {
    shape: Shape,
    values: Vec<f64>,
    is_dense: bool,
    kind: Option<Kind>,
    b: Option<Vec<f64>>,
}

impl OwnedInput {
    pub fn into_problem(self) -> acsa::Result<Problem> {
        let Shape { order, dimension } = self.shape;
        // Only the test of symmetry can still fail, and its message counts indices from 1.
        let blame = |name| move |error: Error| error.within("with indices from 1").about(name);
        let problem = match self.is_dense {
            true => Problem::dense(order, dimension, self.values).map_err(blame("tensor"))?,
            false => Problem::hankel(order, self.values)?,
        };
        match (self.b, self.kind) {
            (Some(b), _) => problem.with_dense_b(order, dimension, b).map_err(blame("b_tensor")),
            (_, Some(kind)) => Ok(problem.with_kind(kind)),
            _ => Ok(problem),
        }
    }
}
