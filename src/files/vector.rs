//! Reading a vector in any format.

use std::path::Path;

use super::binary::{mat, npy};
use super::source::{Format, Source, input_name};
use super::text;
use super::values::{Loaded, sentinel_notice};
use crate::{Error, Result};

/// Reads the vector at `path`, or on standard input for `-`.
///
/// `column` is a name or a 1-based number. In a `.mat` file it is a variable, a column of the only
/// matrix, or both as `name:2`. Errors and notices begin with the file's name.
pub(crate) fn read_vector(path: &Path, column: Option<&str>) -> Result<Loaded> {
    let name = input_name(path);
    let mut loaded = Source::open(path)
        .and_then(|source| read_source(source, column))
        .map_err(|error| match error.parameter() {
            Some(_) => error.within(&name),
            None => error.within(&name).about("vector"),
        })?;
    for notice in &mut loaded.notices {
        *notice = format!("{name}: {notice}");
    }
    Ok(loaded)
}

/// Reads a vector that was typed or pasted.
pub(crate) fn parse_vector(text: &str) -> Result<Loaded> {
    Source::new(text.as_bytes())
        .and_then(|source| read_source(source, None))
        .map_err(|error| error.about("vector"))
}

pub(super) fn read_source(source: Source, column: Option<&str>) -> Result<Loaded> {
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
