//! Reading a vector in any format.

use std::path::Path;

use super::doubts::sentinel_notice;
use super::extract::Query;
use super::format;
use super::options::ReadOptions;
use super::stream::{ByteStream, input_name};
use crate::{Error, Notice, Result};

/// A vector, with what the user should know about how it was read.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// At least one value, and all of them finite.
    pub values: Vec<f64>,
    /// The series that was read, such as `column 2 "level"`, if the file has others or names it.
    pub column: Option<String>,
    /// The choices that were made, and doubts about the data.
    pub notices: Vec<Notice>,
}

/// Reads the vector at `path`, or on standard input for `-`.
///
/// # Errors
/// The file cannot be read, or has two readings. Errors and notices have its name as their place.
/// Where one of several series must be chosen, they are in [`Reason::Columns`](crate::Reason::Columns).
pub fn read_vector(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    let name = input_name(path);
    let loaded = ByteStream::open(path).and_then(|stream| read_stream(stream, options));
    let mut loaded = loaded.map_err(|error| match error.parameter() {
        Some(_) => error.within(&name),
        None => error.within(&name).about("vector"),
    })?;
    let notices = loaded.notices.into_iter();
    loaded.notices = notices.map(|notice| notice.within(&name)).collect();
    Ok(loaded)
}

/// Reads a vector that was typed or pasted, such as `1,2,3`, `1 2 3` or `[1, 2, 3]`.
///
/// # Errors
/// The text is no vector, or has two readings.
pub fn parse_vector(text: &str) -> Result<Loaded> {
    ByteStream::new(text.as_bytes())
        .and_then(|stream| read_stream(stream, &ReadOptions::default()))
        .map_err(|error| error.about("vector"))
}

pub(super) fn read_stream(stream: ByteStream, options: &ReadOptions) -> Result<Loaded> {
    let mut extract = format::read(stream, Query::vector(options))?;
    if extract.values.is_empty() {
        return Err(Error::input(
            "there are no values; give at least one number",
        ));
    }
    extract.values.shrink_to_fit();
    extract.notices.extend(sentinel_notice(&extract.values));
    Ok(Loaded {
        values: extract.values,
        column: extract.origin,
        notices: extract.notices,
    })
}
