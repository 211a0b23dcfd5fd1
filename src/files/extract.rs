//! The request that every format's reader takes, and the result that it gives.

use super::options::{Fill, LineRange, ReadOptions};
use crate::tensor::Shape;
use crate::{Change, Error, Notice, Result, Times};

pub(super) const MAX_VALUES: usize = 1_000_000_000;

#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub wants_tensor: bool,
    /// The array or sheet that the user named, within which `column` applies.
    pub part: Option<&'a str>,
    pub column: Option<&'a str>,
    /// The column of imaginary parts, which must not be chosen for the real ones.
    pub imag: Option<&'a str>,
    /// The part to take of a complex array. Without one, such an array is refused.
    pub component: Option<Component>,
    pub time: TimeQuery<'a>,
    pub skip: usize,
    pub lines: LineRange,
    pub missing: Option<f64>,
    pub fill: Option<Fill>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Component {
    Real,
    Imaginary,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum TimeQuery<'a> {
    None,
    /// As `Auto`, for a caller that counts time in rows and only wants them checked.
    Unasked,
    Auto,
    Column(&'a str),
}

/// The times of a series, as its file gives them.
#[derive(Debug)]
pub(super) enum Timing {
    /// Samples a second.
    Rate(f64),
    /// Where the times are, such as `column 1 "t"`, and the times or why they cannot be read.
    Column(String, Result<Times>),
    /// The series runs through several columns, though each row has one time.
    Interleaved(Error),
}

impl<'a> Query<'a> {
    pub fn vector(options: &'a ReadOptions) -> Self {
        let column = options.column.as_deref().map(str::trim);
        Self {
            wants_tensor: false,
            part: None,
            column: column.filter(|column| !column.is_empty()),
            imag: None,
            component: None,
            time: match options.time.as_deref().map(str::trim) {
                None | Some("") => TimeQuery::Unasked,
                Some("auto") => TimeQuery::Auto,
                Some("none") => TimeQuery::None,
                Some(column) => TimeQuery::Column(column),
            },
            skip: options.skip,
            lines: options.lines.unwrap_or(LineRange::ALL),
            missing: options.missing,
            fill: options.fill,
        }
    }

    pub fn tensor(options: &'a ReadOptions) -> Self {
        Self { wants_tensor: true, time: TimeQuery::None, fill: None, ..Self::vector(options) }
    }

    /// Whether an array of this shape could be the one meant, where none is named.
    pub fn suits(self, shape: &[u64]) -> bool {
        let is_cubical = shape.len() > 1 && shape.iter().all(|&size| size == shape[0]);
        shape.iter().any(|&size| size > 1)
            && !shape.contains(&0)
            && (is_cubical || !self.wants_tensor)
    }

    pub fn has_column_name(self) -> bool {
        self.column.is_some_and(|text| !is_numbered(text))
    }

    /// Whether `value` is the user's code for a missing value, also after rounding to 32 bits.
    pub fn is_missing(self, value: f64) -> bool {
        self.missing.is_some_and(|code| value == code || value == f64::from(code as f32))
    }

    /// The last line above those to read, or 0.
    pub fn lines_above(self) -> u64 {
        (self.lines.first - 1).max(self.skip as u64)
    }

    /// The error for a file that has only `count` lines, none of which is to be read.
    pub fn ends_early(self, count: u64) -> Error {
        let above = self.lines_above();
        let option = if self.lines.first > above { "lines" } else { "skip" };
        let message = format!("the file ends after {count} of the {above} lines to skip");
        let error = Error::input(message).about(option);
        error.advise(option, Change::Omit)
    }

    /// The remedy that moves either end of the lines to read.
    pub fn narrowed(self, first: Option<u64>, last: Option<u64>) -> Change {
        Change::to(LineRange {
            first: first.unwrap_or(self.lines.first),
            last: last.unwrap_or(self.lines.last),
        })
    }

    /// The text that would choose `column` here.
    pub fn selector(self, column: &str) -> String {
        match self.part {
            Some(part) => format!("{part}:{column}"),
            None => column.to_owned(),
        }
    }
}

/// Whether `text` is a number or a range of numbers, and so not a name.
pub(super) fn is_numbered(text: &str) -> bool {
    text.split("..").all(|end| end.trim().parse::<u64>().is_ok())
}

#[derive(Debug, Default)]
pub(super) struct Extract {
    /// NaN stands for a missing value.
    pub values: Vec<f64>,
    /// Whether the values are one part of a complex series.
    pub is_complex: bool,
    /// The error for the first missing value, if the reader can place it better than by its entry.
    pub first_gap: Option<Error>,
    /// The first and the last line whose value is not missing, in a format that has lines.
    pub lines_with_values: Option<(u64, u64)>,
    pub timing: Option<Timing>,
    pub arrangement: Arrangement,
    /// Where in the file the values were, such as `sheet "A", column 2`.
    pub origin: Option<String>,
    pub notices: Vec<Notice>,
}

impl Extract {
    /// Appends a missing value. `error` says where it is.
    pub fn push_gap(&mut self, error: impl FnOnce() -> Error) -> Result<()> {
        self.first_gap.get_or_insert_with(error);
        append(&mut self.values, &[f64::NAN])
    }

    /// Turns the user's code for a missing value into NaN.
    pub fn mark_missing(&mut self, query: Query) {
        self.values
            .iter_mut()
            .filter(|value| query.is_missing(**value))
            .for_each(|value| *value = f64::NAN);
    }

    /// Drops the missing values after the last one that is there, and says whether it dropped any.
    pub fn trim_gaps(&mut self) -> bool {
        let count = self.values.len();
        let last = self.values.iter().rposition(|value| !value.is_nan());
        self.values.truncate(last.map_or(count, |last| last + 1));
        self.values.len() < count
    }

    /// Puts `notice` before the others.
    pub fn after(mut self, notice: Option<Notice>) -> Self {
        self.notices.splice(..0, notice);
        self
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) enum Arrangement {
    #[default]
    Vector,
    /// The first index runs fastest.
    Tensor(Shape),
    /// Rows of this length. They form a matrix, or each holds the indices and value of one entry.
    Rows(usize),
}

/// Appends values; a lack of memory is an error instead of an abort.
#[inline]
pub(super) fn append(values: &mut Vec<f64>, more: &[f64]) -> Result<()> {
    let count = values.len();
    if count + more.len() > MAX_VALUES {
        return Err(Error::input(format!(
            "there are more than the {MAX_VALUES} values allowed; use a part of them"
        )));
    }
    if values.try_reserve(more.len()).is_err() {
        return Err(Error::input(format!(
            "memory ran out after {count} values; use a part of them"
        )));
    }
    values.extend_from_slice(more);
    Ok(())
}

pub(super) fn only_a_vector() -> Error {
    Error::input("this is a vector, not a whole tensor").advise("vector", Change::Choose)
}

/// The shape of a symmetric tensor with these sizes, if it is within the limits.
pub(super) fn tensor_shape(sizes: &[u64]) -> Result<Shape> {
    if sizes.len() < 2 || sizes.iter().filter(|&&size| size != 1).count() == 1 {
        return Err(only_a_vector());
    }
    if let Some(other) = sizes.iter().find(|&&size| size != sizes[0]) {
        let first = sizes[0];
        return Err(Error::input(format!(
            "there are modes of size {first} and {other}; a symmetric tensor has them all equal"
        )));
    }
    let shape = Shape::new(sizes.len(), usize::try_from(sizes[0]).unwrap_or(usize::MAX));
    // Without its parameter: the file is at fault, not an order or dimension that was given.
    let checked = shape.and_then(|shape| shape.dense_len().map(|_| shape));
    checked.map_err(|error| Error::input(error.message()))
}
