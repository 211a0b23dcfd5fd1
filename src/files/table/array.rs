//! A vector or a tensor from an array of known shape, whatever format holds it.

use std::ops::Range;

use crate::files::columns::patterns::is_evenly_spaced;
use crate::files::columns::{MAX_OFFERED, SHOWN_VALUES, SampledColumn, offer, origin, span};
use crate::files::extract::{Arrangement, Extract, MAX_VALUES, Query, append, tensor_shape};
use crate::files::printable::{quoted, shortened};
use crate::{Change, Error, Notice, Reason, Result};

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
        let mut extract = Extract::default();
        let chosen = match query.column {
            Some(text) => span(&[], width, text),
            None => (width == 1).then_some(0..1),
        };
        if let Some(columns) = chosen {
            extract.origin = (width > 1).then(|| origin(&columns, |index| (index + 1).to_string()));
            extract.values = self.corner((rows, width), rows, columns)?;
            return Ok(extract);
        }
        let problem = match query.column {
            Some(text) => format!("there is no column {}", quoted(text)),
            None => "there are several columns".into(),
        };
        let problem = format!("{problem} in this {rows}×{width} matrix");
        let may_have_index = query.column.is_none() && width == 2 && rows > 2;
        let height = rows.min(if may_have_index { rows } else { SHOWN_VALUES });
        let shown = width.min(MAX_OFFERED);
        let values = self.corner((rows, width), height, 0..shown)?;
        let column = |index: usize| values.iter().copied().skip(index).step_by(shown);
        if may_have_index && is_evenly_spaced(&column(0).collect::<Vec<_>>()) {
            extract.values = column(1).collect();
            extract.origin = Some("column 2".into());
            let notice = "took column 2; column 1 looks like an index";
            extract.notices.push(Notice::routine(notice));
            return Ok(extract);
        }
        let sampled = |index| SampledColumn {
            cells: (column(index).take(SHOWN_VALUES).map(|value| format!("{value:?}"))).collect(),
            ..SampledColumn::default()
        };
        let error = offer(&Vec::from_iter((0..shown).map(sampled)), width, query, &problem);
        Err(match rows == width && query.column.is_none() {
            true => error.advise("tensor", Change::Choose),
            false => error,
        })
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
    fn corner(
        self,
        (rows, width): (usize, usize),
        height: usize,
        columns: Range<usize>,
    ) -> Result<Vec<f64>> {
        let keep = |offset: usize| {
            let (row, column) = match self.column_major {
                true => (offset % rows, offset / rows),
                false => (offset / width, offset % width),
            };
            row < height && columns.contains(&column)
        };
        let is_all = height == rows && columns.len() == width;
        let values = gather(self.chunks, (!is_all).then_some(keep))?;
        if !self.column_major || columns.len() == 1 {
            return Ok(values);
        }
        let row = |row: usize| values[row..].iter().copied().step_by(height);
        Ok((0..height).flat_map(row).collect())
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
