//! The real and imaginary parts of a series, with NaN for each missing value.

use std::io::Read;
use std::path::Path;

use crate::files::bytes::stream::{ByteStream, Tee};
use crate::files::extract::{Component, Extract, Query, TimeQuery};
use crate::files::formats;
use crate::record::share_gaps;
use crate::{Change, Error, Result};

/// Reads the file once for each part. A gap in either becomes a gap in both.
pub fn read_both_parts<'a>(
    path: &Path,
    mut query: Query<'a>,
    imag: Option<&'a str>,
) -> Result<(Extract, Option<Vec<f64>>)> {
    // A pipe can be read only once, so its bytes are kept as they pass.
    let is_pipe = path == Path::new("-") || !path.is_file();
    let (mut reader, mut kept) = (ByteStream::open(path)?.into_reader(), Vec::new());
    let first_pass = match is_pipe {
        true => ByteStream::new(Tee(&mut reader, &mut kept)),
        false => ByteStream::new(&mut reader),
    };
    query.component = Some(Component::Real);
    query.imag = imag.map(str::trim);
    let mut real = extract_vector(first_pass?, query)?;
    let refuse = |message: &str| Error::input(message).about("imag");
    match (real.is_complex, query.imag.take()) {
        (false, None) => return Ok((real, None)),
        (false, Some(column)) => (query.component, query.column) = (None, Some(column)),
        (true, None) => query.component = Some(Component::Imaginary),
        (true, Some(_)) => {
            return Err(refuse("the series is complex already").advise("imag", Change::Omit));
        }
    }
    if !matches!(query.time, TimeQuery::Column(_)) {
        query.time = TimeQuery::None;
    }
    let second_pass = match is_pipe {
        true => ByteStream::new(kept.chain(reader)),
        false => ByteStream::open(path),
    };
    let mut imag =
        extract_vector(second_pass?, query).map_err(|error| match error.parameter() {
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
    share_gaps(&mut real.values, &mut imag.values);
    real.first_gap = real.first_gap.or(imag.first_gap);
    Ok((real, Some(imag.values)))
}

pub fn extract_vector(stream: ByteStream, query: Query) -> Result<Extract> {
    let mut extract = formats::read(stream, query)?;
    if extract.values.is_empty() {
        return Err(Error::input("there are no values; give at least one number"));
    }
    extract.values.shrink_to_fit();
    extract.mark_missing(query);
    Ok(extract)
}
