//! Reading a vector, or a complex series, in any format.

use std::io::Read;
use std::path::Path;

use super::gaps;
use crate::files::bytes::stream::{ByteStream, Tee, input_name};
use crate::files::extract::{Component, Extract, Query};
use crate::files::formats;
use crate::files::options::ReadOptions;
use crate::tensor::Shape;
use crate::{Change, Error, Notice, Result};

/// A vector, with what the user should know about how it was read.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Loaded {
    /// At least one value, and all of them finite.
    pub values: Vec<f64>,
    /// As many imaginary parts, if [`read_series`] read a complex series.
    pub imag: Option<Vec<f64>>,
    /// The series that was read, such as `column 2 "level"`, if the file has others or names it.
    pub column: Option<String>,
    /// The choices that were made, and warnings about the data.
    pub notices: Vec<Notice>,
}

/// Reads the vector at `path`, or on standard input for `-`.
///
/// # Errors
/// The file cannot be read, or is ambiguous. Errors and notices have its name as their place.
/// Where one of several series must be chosen, they are in [`Reason::Columns`](crate::Reason::Columns).
pub fn read_vector(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    let loaded = ByteStream::open(path).and_then(|stream| read_stream(stream, options));
    within_file(loaded, path)
}

/// Like [`read_vector`], but the series may be complex: a complex array of NumPy or MATLAB, or
/// two columns of which [`ReadOptions::imag`] names one.
///
/// # Errors
/// Those of [`read_vector`], for either part.
pub fn read_series(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    within_file(read_both_parts(path, options), path)
}

/// Reads a vector that was typed or pasted, such as `1,2,3`, `1 2 3` or `[1, 2, 3]`.
///
/// # Errors
/// The text is not a vector, or is ambiguous.
pub fn parse_vector(text: &str) -> Result<Loaded> {
    // The caller has no options to give, so no remedy may name one.
    const OPTIONS: [&str; 4] = ["skip", "lines", "missing", "fill"];
    let mut loaded = ByteStream::new(text.as_bytes())
        .and_then(|stream| read_stream(stream, &ReadOptions::default()))
        .map_err(|error| error.about("vector").without_remedies(&OPTIONS))?;
    for notice in &mut loaded.notices {
        notice.remove_remedies(&OPTIONS);
    }
    Ok(loaded)
}

/// The shape of the Hankel tensor that a series of `len` values generates, and a notice if that
/// leaves some out. The tensor takes the first m(n-1)+1 values, and n defaults to the largest
/// that fits.
///
/// # Errors
/// The order or dimension is out of range, or the series is too short for them.
pub fn longest_prefix(
    len: usize,
    order: usize,
    dimension: Option<usize>,
) -> Result<(Shape, Option<Notice>)> {
    let most = len.saturating_sub(1) / order.max(1) + 1;
    let shape = Shape::new(order, dimension.unwrap_or(most))?;
    let (given, needed) = (shape.dimension, shape.hankel_len());
    let given = format!("m = {order} and n = {given}");
    let Some(left_out) = len.checked_sub(needed) else {
        let enough = (len > 0).then(|| format!(", enough for n = {most}"));
        let enough = enough.unwrap_or_default();
        let message = format!("{given} need {needed} values; the vector has {len}{enough}");
        return Err(Error::input(message).about("dimension"));
    };
    let message = format!("{given} use the first {needed} of {len} values; {left_out} left out");
    Ok((shape, (left_out > 0).then(|| Notice::routine(message))))
}

pub fn read_stream(stream: ByteStream, options: &ReadOptions) -> Result<Loaded> {
    extract_vector(stream, Query::vector(options)).map(Loaded::from)
}

/// Reads the file once for each part.
fn read_both_parts(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    // A pipe can be read only once, so its bytes are kept as they pass.
    let is_pipe = path == Path::new("-") || !path.is_file();
    let (mut reader, mut kept) = (ByteStream::open(path)?.into_reader(), Vec::new());
    let first_pass = match is_pipe {
        true => ByteStream::new(Tee(&mut reader, &mut kept)),
        false => ByteStream::new(&mut reader),
    };
    let mut query = Query::vector(options);
    query.component = Some(Component::Real);
    query.imag = options.imag.as_deref().map(str::trim);
    let mut real = extract_vector(first_pass?, query)?;
    let refuse = |message: &str| Error::input(message).about("imag");
    match (real.is_complex, query.imag.take()) {
        (false, None) => return Ok(real.into()),
        (false, Some(column)) => (query.component, query.column) = (None, Some(column)),
        (true, None) => query.component = Some(Component::Imaginary),
        (true, Some(_)) => {
            return Err(refuse("the array is complex already").advise("imag", Change::Omit));
        }
    }
    let second_pass = match is_pipe {
        true => ByteStream::new(kept.chain(reader)),
        false => ByteStream::open(path),
    };
    let imag = extract_vector(second_pass?, query).map_err(|error| match error.parameter() {
        Some("column") => refuse(error.message()).advise("imag", Change::Choose),
        _ => error,
    })?;
    if !real.is_complex && imag.origin == real.origin {
        let error = refuse("the real and imaginary parts would be the same column");
        return Err(error.advise("column", Change::Choose));
    }
    if imag.values.len() != real.values.len() {
        let (reals, imags) = (real.values.len(), imag.values.len());
        return Err(refuse(&format!("there are {reals} real parts but {imags} imaginary parts")));
    }
    for notice in imag.notices {
        if !real.notices.contains(&notice) {
            real.notices.push(notice);
        }
    }
    Ok(Loaded { imag: Some(imag.values), ..real.into() })
}

fn extract_vector(stream: ByteStream, query: Query) -> Result<Extract> {
    let mut extract = formats::read(stream, query)?;
    if extract.values.is_empty() {
        return Err(Error::input("there are no values; give at least one number"));
    }
    extract.values.shrink_to_fit();
    gaps::resolve(&mut extract, query)?;
    Ok(extract)
}

impl From<Extract> for Loaded {
    fn from(extract: Extract) -> Self {
        Self {
            values: extract.values,
            imag: None,
            column: extract.origin,
            notices: extract.notices,
        }
    }
}

/// Gives the file's name as the place of the error or of each notice.
fn within_file(loaded: Result<Loaded>, path: &Path) -> Result<Loaded> {
    let name = input_name(path);
    let mut loaded = loaded.map_err(|error| match error.parameter() {
        Some(_) => error.within(&name),
        None => error.within(&name).about("vector"),
    })?;
    let notices = loaded.notices.into_iter();
    loaded.notices = notices.map(|notice| notice.within(&name)).collect();
    Ok(loaded)
}
