//! A vector or a tensor from an array of known shape, whatever format holds it.

use crate::files::columns::patterns::{are_packed_dates, is_evenly_spaced, is_mostly_even};
use crate::files::columns::{MAX_OFFERED, SHOWN_VALUES, SampledColumn, offer, origin, span, time};
use crate::files::extract::{Arrangement, Component, Extract, MAX_VALUES, Query};
use crate::files::extract::{TimeQuery, Timing, append, tensor_shape};
use crate::files::printable::{quoted, shortened};
use crate::{Change, Error, Notice, Reason, Result, Times};

/// The elements in their stored order, some at a time.
pub type Chunks<'a> = Box<dyn Iterator<Item = Result<Vec<f64>>> + 'a>;

pub struct Array<'a> {
    pub shape: Vec<u64>,
    pub column_major: bool,
    pub chunks: Chunks<'a>,
}

impl Array<'_> {
    /// An array that is in memory already.
    pub fn holding(shape: Vec<u64>, column_major: bool, values: Vec<f64>) -> Self {
        Self { shape, column_major, chunks: Box::new([Ok(values)].into_iter()) }
    }

    pub fn extract(self, query: Query) -> Result<Extract> {
        let extract = match query.wants_tensor {
            true => self.tensor()?,
            false => self.vector(query)?,
        };
        let Some(index) = extract.values.iter().position(|value| value.is_infinite()) else {
            return Ok(extract);
        };
        let (entry, value) = (index + 1, extract.values[index]);
        let error = Error::input(format!("entry {entry} is {value}; values must be finite"));
        Err(error.because(Reason::NotFinite { index }))
    }

    fn tensor(self) -> Result<Extract> {
        let shape = tensor_shape(&self.shape)?;
        let mut values = gather(self.chunks, None::<fn(usize) -> bool>)?;
        if !self.column_major {
            let fold = |sum, index| sum * shape.dimension + index;
            let reversed = |offset| values[shape.indices(offset).fold(0, fold)];
            values = (0..values.len()).map(reversed).collect();
        }
        Ok(Extract { values, arrangement: Arrangement::Tensor(shape), ..Extract::default() })
    }

    /// All of a vector, the chosen columns of a matrix, or the column beside an index.
    fn vector(self, query: Query) -> Result<Extract> {
        let (rows, width) = self.rows_and_columns()?;
        let named_time = match query.time {
            TimeQuery::Column(text) => Some(time::named(&[], width, text)?.start),
            _ => None,
        };
        let index = named_time.unwrap_or(0);
        let chosen = match query.column {
            Some(text) => span(&[], width, text),
            None if width == 2 && rows > 2 => Some(1 - index..2 - index),
            None => (width == 1).then_some(0..1),
        };
        let Some(columns) = chosen else {
            let shown = width.min(MAX_OFFERED);
            let values = self.select((rows, width), rows.min(SHOWN_VALUES), |at| at < shown)?;
            let column = |at| values.iter().copied().skip(at).step_by(shown).collect();
            return Err(offer_columns(&Vec::from_iter((0..shown).map(column)), rows, width, query));
        };
        let origin = (width > 1).then(|| origin(&columns, |at| (at + 1).to_string()));
        let mut extract = Extract { origin, ..Extract::default() };
        let is_wanted = |at| at == index || columns.contains(&at);
        let values = self.select((rows, width), rows, is_wanted)?;
        if columns.contains(&index) {
            return named_time
                .map_or(Ok(Extract { values, ..extract }), |_| Err(time::same_column()));
        }
        let mut times = Vec::new();
        for row in values.chunks_exact(columns.len() + 1) {
            let (time, rest) = if index < columns.start {
                row.split_at(1)
            } else {
                (&row[columns.len()..], &row[..columns.len()])
            };
            append(&mut times, time)?;
            append(&mut extract.values, rest)?;
        }
        // The real parts have shown already whether there is an index.
        let has_index = named_time.is_some()
            || query.component == Some(Component::Imaginary)
            || rows > 2 && is_evenly_spaced(&times)
            || is_mostly_even(&times)
            || are_packed_dates(&times);
        match (has_index, query.column) {
            (false, None) => return Err(offer_columns(&[times, extract.values], rows, 2, query)),
            (true, None) if named_time.is_none() => {
                extract
                    .notices
                    .push(Notice::routine("took column 2; column 1 looks like an index"));
            }
            _ => {}
        }
        extract.timing = match (query.time, columns.len()) {
            _ if !has_index => None,
            (TimeQuery::None, _) | (TimeQuery::Unasked, 2..) => None,
            (_, 1) => {
                Some(Timing::Column(format!("column {}", index + 1), Ok(Times::numbers(times))))
            }
            _ => Some(time::interleaved(query, columns.start)),
        };
        Ok(extract)
    }

    fn rows_and_columns(&self) -> Result<(usize, usize)> {
        let shape = shortened(&shape_name(&self.shape), 40);
        let refuse = |problem| Error::input(format!("the array of shape {shape} {problem}"));
        let sizes: Vec<_> = self.shape.iter().filter(|&&size| size != 1).collect();
        match sizes[..] {
            _ if element_count(&self.shape) > MAX_VALUES as u64 => Err(refuse(format!(
                "has more than the {MAX_VALUES} values allowed; save a part of it"
            ))),
            _ if self.shape.contains(&0) => Err(refuse("is empty; save at least one value".into())),
            [] => Ok((1, 1)),
            [&rows] => Ok((rows as usize, 1)),
            [&rows, &columns] => Ok((rows as usize, columns as usize)),
            _ => {
                Err(refuse("is neither a vector nor a matrix".into())
                    .advise("tensor", Change::Choose))
            }
        }
    }

    /// The first `height` rows of some columns, row by row.
    fn select(
        self,
        (rows, width): (usize, usize),
        height: usize,
        is_wanted: impl Fn(usize) -> bool,
    ) -> Result<Vec<f64>> {
        let keep = |offset: usize| {
            let (row, column) = match self.column_major {
                true => (offset % rows, offset / rows),
                false => (offset / width, offset % width),
            };
            row < height && is_wanted(column)
        };
        let is_all = height == rows && width <= 2 && (0..width).all(&is_wanted);
        let values = gather(self.chunks, (!is_all).then_some(keep))?;
        if !self.column_major || values.len() == height {
            return Ok(values);
        }
        let row = |row: usize| values[row..].iter().copied().step_by(height);
        Ok((0..height).flat_map(row).collect())
    }
}

/// The error that asks for one of the columns of a matrix, of which `first` are the first.
fn offer_columns(first: &[Vec<f64>], rows: usize, width: usize, query: Query) -> Error {
    let problem = match query.column {
        Some(text) => format!("there is no column {}", quoted(text)),
        None => "there are several columns".into(),
    };
    let hint =
        if width > 10 * rows { " (if each row is a series, save its transpose)" } else { "" };
    let problem = format!("{problem} in this {rows}×{width} matrix{hint}");
    let sampled = |column: &Vec<f64>| SampledColumn {
        cells: column.iter().take(SHOWN_VALUES).map(|value| format!("{value:?}")).collect(),
        ..SampledColumn::default()
    };
    let error = offer(&Vec::from_iter(first.iter().map(sampled)), width, query, &problem);
    match rows == width && query.column.is_none() {
        true => error.advise("tensor", Change::Choose),
        false => error,
    }
}

/// Reads to the array's end, so that a file cut short is noticed whatever is kept of it.
fn gather(chunks: Chunks, keep: Option<impl Fn(usize) -> bool>) -> Result<Vec<f64>> {
    let (mut values, mut offsets) = (Vec::new(), 0..);
    for chunk in chunks {
        let mut chunk = chunk?;
        if let Some(keep) = &keep {
            chunk.retain(|_| offsets.next().is_some_and(keep));
        }
        match values.is_empty() {
            true => values = chunk,
            false => append(&mut values, &chunk)?,
        }
    }
    Ok(values)
}

/// The number of elements, or `u64::MAX` if it is more.
pub fn element_count(shape: &[u64]) -> u64 {
    shape.iter().fold(1, |all, &size| all.saturating_mul(size))
}

pub fn shape_name(shape: &[u64]) -> String {
    let sizes: Vec<_> = shape.iter().map(u64::to_string).collect();
    match shape {
        [] => "1".into(),
        _ => sizes.join("×"),
    }
}
