//! Reading a symmetric tensor in any format.

mod symmetry;

use std::path::Path;

use super::bytes::stream::{ByteStream, input_name};
use super::extract::{Arrangement, Extract, Query, only_a_vector};
use super::formats;
use super::options::ReadOptions;
use super::series::gaps;
use super::table::array::Array;
use super::table::sparse::scatter;
use crate::{Notice, Result};

/// A symmetric tensor, as [`Problem::dense`](crate::Problem::dense) takes it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct LoadedTensor {
    /// The order m.
    pub order: usize,
    /// The dimension n.
    pub dimension: usize,
    /// All n^m entries, the first index running fastest.
    pub entries: Vec<f64>,
    /// The choices that were made.
    pub notices: Vec<Notice>,
}

/// Reads a symmetric tensor from `path`, or from standard input for `-`.
///
/// # Errors
/// The file cannot be read, holds no tensor, or holds one that is not symmetric and that
/// `options` do not make so. Errors and notices have its name as their place.
pub fn read_tensor(path: &Path, options: &ReadOptions) -> Result<LoadedTensor> {
    let name = input_name(path);
    let loaded = ByteStream::open(path).and_then(|stream| read_stream(stream, options));
    let mut loaded = loaded.map_err(|error| error.within(&name))?;
    let notices = loaded.notices.into_iter();
    loaded.notices = notices.map(|notice| notice.within(&name)).collect();
    Ok(loaded)
}

pub(super) fn read_stream(stream: ByteStream, options: &ReadOptions) -> Result<LoadedTensor> {
    let query = Query::tensor(options);
    let mut extract = formats::read(stream, query)?;
    extract.mark_missing(query);
    gaps::resolve(&mut extract, query)?;
    finish(extract, options)
}

fn finish(extract: Extract, options: &ReadOptions) -> Result<LoadedTensor> {
    let mut loaded = match extract.arrangement {
        Arrangement::Tensor(shape) => {
            let (entries, notice) = symmetry::enforce(shape, extract.values, options.symmetrize)?;
            LoadedTensor {
                order: shape.order,
                dimension: shape.dimension,
                entries,
                notices: notice.into_iter().collect(),
            }
        }
        Arrangement::Rows(width) => from_rows(extract.values, width, options)?,
        Arrangement::Vector => return Err(only_a_vector()),
    };
    loaded.notices.splice(..0, extract.notices);
    Ok(loaded)
}

/// A square table is a matrix. Any other, or one that fails as a matrix, may list entries.
fn from_rows(values: Vec<f64>, width: usize, options: &ReadOptions) -> Result<LoadedTensor> {
    let height = values.len() / width;
    let is_index = |value: &f64| *value >= 0.0 && value.fract() == 0.0;
    let has_indices = |row: &[f64]| row[..width - 1].iter().all(is_index);
    let as_list = (width > 2 && values.chunks_exact(width).all(has_indices)).then(|| {
        let place = |row| format!("row {}", row + 1);
        finish(scatter(&values, width - 1, None, place)?, options)
    });
    let shape = vec![height as u64, width as u64];
    let as_matrix = || {
        let matrix = Array::holding(shape, false, values).extract(Query::tensor(options));
        finish(matrix?, options)
    };
    match as_list {
        None => as_matrix(),
        Some(list) if height == 1 && list.is_err() => as_matrix(),
        Some(list) if height != width => list,
        Some(Err(_)) => as_matrix(),
        Some(Ok(list)) => Ok(as_matrix().map_or(list, |mut matrix| {
            matrix.notices.push(Notice::new(
                "read the square table as a matrix; as a list of entries it needs a sptensor header",
            ));
            matrix
        })),
    }
}
