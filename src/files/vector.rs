//! Reading a vector in any format.

use std::path::Path;

use super::binary::{mat, npy};
use super::options::ReadOptions;
use super::source::{Format, Source, input_name};
use super::text;
use super::values::{self, sentinel_notice};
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

impl From<values::Loaded> for Loaded {
    fn from(values::Loaded { values, notices }: values::Loaded) -> Self {
        let notices = notices.into_iter().map(Notice::new).collect();
        Self {
            values,
            column: None,
            notices,
        }
    }
}

/// Reads the vector at `path`, or on standard input for `-`.
///
/// # Errors
/// The file cannot be read, or has two readings. Errors and notices have its name as their place.
pub fn read_vector(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    let name = input_name(path);
    let mut loaded: Loaded = Source::open(path)
        .and_then(|source| read_source(source, options.column.as_deref()))
        .map_err(|error| match error.parameter() {
            Some(_) => error.within(&name),
            None => error.within(&name).about("vector"),
        })?
        .into();
    loaded.notices = loaded
        .notices
        .into_iter()
        .map(|notice| notice.within(&name))
        .collect();
    Ok(loaded)
}

/// Reads a vector that was typed or pasted, such as `1,2,3`, `1 2 3` or `[1, 2, 3]`.
pub fn parse_vector(text: &str) -> Result<Loaded> {
    Source::new(text.as_bytes())
        .and_then(|source| read_source(source, None))
        .map(Loaded::from)
        .map_err(|error| error.about("vector"))
}

pub(super) fn read_source(source: Source, column: Option<&str>) -> Result<values::Loaded> {
    let column = column.map(str::trim).filter(|column| !column.is_empty());
    let mut loaded = match source.format()? {
        Format::Text => text::read(source, column),
        Format::Npy => npy::read(source.into_reader(), column),
        Format::Mat => mat::read(source.into_reader(), column),
    }?;
    if loaded.values.is_empty() {
        return Err(Error::input(
            "there are no values; give at least one number",
        ));
    }
    loaded.values.shrink_to_fit();
    loaded.notices.extend(sentinel_notice(&loaded.values));
    Ok(loaded)
}
