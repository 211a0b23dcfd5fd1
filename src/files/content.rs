//! Telling a tensor from a series, without reading all of either.

use std::path::Path;

use super::bytes::stream::ByteStream;
use super::extract::{Content, Query};
use super::formats;
use super::options::ReadOptions;

/// What the file at `path` holds. A file that cannot be read counts as a series, and reading it as
/// one gives the error. So does a named pipe, which can be read only once.
///
/// For `-`, the bytes that this takes from standard input are given to the next reader again.
pub fn content(path: &Path, options: &ReadOptions) -> Content {
    let query = Query { is_probe: true, ..Query::tensor(options) };
    let probe = ByteStream::peek(path, |stream| formats::read(stream, query).ok());
    probe.map_or(Content::Series, |extract| extract.content)
}
