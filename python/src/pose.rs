//! From arrays to a problem, as the command line poses it. Shapes are judged before any copy.

use std::ffi::CString;

use acsa::{Error, Kind, Problem, Search, Shape, admit};
use numpy::PyReadonlyArray1;
use pyo3::exceptions::{PyMemoryError, PyTypeError, PyUserWarning, PyValueError};
use pyo3::prelude::*;

use crate::errors::exception;
use crate::keywords::Keywords;

/// A warning points past the package's own function, at its caller.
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
            Ok(Self {
                name,
                shape,
                source,
            })
        };
        keywords.get(name)?.map(read).transpose()
    }

    fn misshapen(&self, need: &str) -> PyErr {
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
                return Err(self.misshapen(
                    "a dense tensor has two or more axes of one length, and a vector has one axis",
                ));
            }
        };
        let mut search = Search::default();
        (search.starts, search.dense) = (1, true);
        // The remedies are those of a Hankel tensor that is to be written out.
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

    fn copy_all(&self) -> PyResult<Vec<f64>> {
        self.copy(self.shape.iter().product())
    }
}

/// What is known of a problem while its values are still the caller's.
pub struct Outline<'a, 'py> {
    pub shape: Shape,
    keywords: &'a Keywords<'py>,
    tensor: Values<'py>,
    kind: Option<Kind>,
    b: Option<Values<'py>>,
}

impl<'a, 'py> Outline<'a, 'py> {
    pub fn read(keywords: &'a Keywords<'py>) -> PyResult<Self> {
        let tensor = Values::of(keywords, "tensor")?
            .ok_or_else(|| PyTypeError::new_err("tensor must be given"))?;
        let (order, dimension) = (keywords.count("order")?, keywords.count("dimension")?);
        let shape = match tensor.shape[..] {
            [len] => hankel_shape(len, order, dimension)?,
            _ => tensor.dense_shape()?,
        };
        for (name, given, actual) in [
            ("order", order, shape.order),
            ("dimension", dimension, shape.dimension),
        ] {
            if let Some(given) = given.filter(|&given| given != actual) {
                return Err(tensor.misshapen(&format!("{name} is {given}")));
            }
        }
        let (kind, b) = (keywords.choice("kind")?, Values::of(keywords, "b_tensor")?);
        if let Some(b) = &b {
            if kind.is_some() {
                return Err(PyValueError::new_err("give kind or b_tensor, not both"));
            }
            if b.dense_shape()? != shape {
                let Shape { order, dimension } = shape;
                return Err(b.misshapen(&format!("the tensor has m = {order} and n = {dimension}")));
            }
        }
        Ok(Self {
            shape,
            keywords,
            tensor,
            kind,
            b,
        })
    }

    /// Copies the values, unless `search` would be refused.
    pub fn load(&self, search: &Search) -> PyResult<Data> {
        admit(self.shape, self.kind.unwrap_or(Kind::Z), search).map_err(exception)?;
        self.copy()
    }

    /// Copies the values, unless there is no room for their products, which one start measures.
    pub fn load_for_products(&self, search: &Search) -> PyResult<Data> {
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
            false => Err(x.misshapen(&format!("it must be a vector of n = {dimension} values"))),
        };
        Values::of(self.keywords, name)?.map(copy).transpose()
    }

    fn copy(&self) -> PyResult<Data> {
        let (values, is_dense) = match self.tensor.shape[..] {
            [len] => (self.generating_vector(len)?, false),
            _ => (self.tensor.copy_all()?, true),
        };
        Ok(Data {
            shape: self.shape,
            values,
            is_dense,
            kind: self.kind,
            b: self.b.as_ref().map(Values::copy_all).transpose()?,
        })
    }

    fn generating_vector(&self, len: usize) -> PyResult<Vec<f64>> {
        let (Shape { order, dimension }, needed) = (self.shape, self.shape.hankel_len());
        // A bad value among the few that m leaves over is still reported.
        let read = if len - needed < order { len } else { needed };
        let mut values = self.tensor.copy(read)?;
        values.truncate(needed);
        if len > needed {
            let message = CString::new(format!(
                "tensor: m = {order} and n = {dimension} use the first {needed} of {len} values; {} left out",
                len - needed
            ))?;
            let py = self.tensor.source.py();
            PyErr::warn(py, &py.get_type::<PyUserWarning>(), &message, CALLER)?;
        }
        Ok(values)
    }
}

/// The shape of the longest prefix of length m(n-1)+1, for the given n if there is one.
fn hankel_shape(len: usize, order: Option<usize>, dimension: Option<usize>) -> PyResult<Shape> {
    let order = order.ok_or_else(|| {
        PyTypeError::new_err("order must be given with a generating vector, as in order=4")
    })?;
    if len == 0 {
        return Err(PyValueError::new_err("tensor has no values"));
    }
    let most = (len - 1) / order.max(1) + 1;
    let shape = Shape::new(order, dimension.unwrap_or(most)).map_err(exception)?;
    if shape.dimension > most {
        return Err(PyValueError::new_err(format!(
            "dimension: m = {order} and n = {} need {} values; tensor has {len}, enough for n = {most}",
            shape.dimension,
            shape.hankel_len()
        )));
    }
    Ok(shape)
}

/// A problem's own copy of its values, which needs Python no more.
pub struct Data {
    shape: Shape,
    values: Vec<f64>,
    is_dense: bool,
    kind: Option<Kind>,
    b: Option<Vec<f64>>,
}

impl Data {
    pub fn into_problem(self) -> acsa::Result<Problem> {
        let Shape { order, dimension } = self.shape;
        // Only symmetry is left to fail, and the library counts indices as the paper does.
        let blame = |name| move |error: Error| error.within("with indices from 1").about(name);
        let problem = match self.is_dense {
            true => Problem::dense(order, dimension, self.values).map_err(blame("tensor"))?,
            false => Problem::hankel(order, self.values)?,
        };
        match (self.b, self.kind) {
            (Some(b), _) => problem
                .with_dense_b(order, dimension, b)
                .map_err(blame("b_tensor")),
            (_, Some(kind)) => Ok(problem.with_kind(kind)),
            _ => Ok(problem),
        }
    }
}
