//! Reading a vector, or a complex series, in any format.

use std::path::Path;

use super::parts::{extract_vector, read_both_parts};
use super::{gaps, within_file};
use crate::files::bytes::stream::ByteStream;
use crate::files::extract::{Extract, Query, TimeQuery, Timing};
use crate::files::options::ReadOptions;
use crate::tensor::Shape;
use crate::{Error, Notice, Result};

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

/// Reads the vector at `path`, or on standard input for `-`. It goes by position, with a notice if
/// the file has times that do not rise in equal steps.
///
/// # Errors
/// The file cannot be read, or is ambiguous. Errors and notices have its name as their place.
/// Where one of several series must be chosen, they are in [`Reason::Columns`](crate::Reason::Columns).
pub fn read_vector(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    let loaded = ByteStream::open(path).and_then(|stream| read_stream(stream, options));
    within_file(loaded, path, |loaded| &mut loaded.notices)
}

/// Like [`read_vector`], but the series may be complex: complex numbers in an array or a text, or
/// two columns of which [`ReadOptions::imag`] names one.
///
/// # Errors
/// Those of [`read_vector`], for either part.
pub fn read_series(path: &Path, options: &ReadOptions) -> Result<Loaded> {
    let query = by_position(options);
    let parts = read_both_parts(path, query, options.imag.as_deref());
    within_file(parts.and_then(|(real, imag)| finish(real, imag, query)), path, |it| {
        &mut it.notices
    })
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
    let query = by_position(options);
    finish(extract_vector(stream, query)?, None, query)
}

/// These readers only check the times, so a choice of them is ignored unless it is `none`.
fn by_position(options: &ReadOptions) -> Query<'_> {
    let query = Query::vector(options);
    let time = if query.time == TimeQuery::None { query.time } else { TimeQuery::Unasked };
    Query { time, ..query }
}

fn finish(mut real: Extract, mut imag: Option<Vec<f64>>, query: Query) -> Result<Loaded> {
    gaps::resolve(&mut real, query)?;
    if let (Some(imag), Some(fill)) = (&mut imag, query.fill) {
        fill.apply(imag)?;
    }
    if let Some(Timing::Column(place, Ok(times))) = &real.timing
        && let Some(fault) = times.irregularity()
    {
        real.notices.push(Notice::new(format!(
            "read the values by position, though the times in {place} {fault}"
        )));
    }
    Ok(Loaded { values: real.values, imag, column: real.origin, notices: real.notices })
}
