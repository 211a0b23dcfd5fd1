//! Tests of the readers and writers, through the bytes that users bring.

mod binary;
mod disk;
mod properties;
mod tensor;
mod text;

use std::fmt::Debug;
use std::path::{Path, PathBuf};

use super::bytes::stream::ByteStream;
use super::series::vector;
use super::{Loaded, ReadOptions};
use crate::{Error, ErrorKind, Result};

/// The vector that most fixtures and examples hold.
const V: [f64; 5] = [1.5, -2.25, 3.0, 0.125, 40.0];

fn fixture(name: &str) -> PathBuf {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    root.join("tests/fixtures/data").join(name)
}

fn choosing(column: Option<&str>) -> ReadOptions {
    let column = column.map(str::to_owned);
    ReadOptions { column, ..ReadOptions::default() }
}

fn load(bytes: impl AsRef<[u8]>, column: Option<&str>) -> Result<Loaded> {
    vector::read_stream(ByteStream::new(bytes.as_ref())?, &choosing(column))
}

fn notices(loaded: &Loaded) -> String {
    let notices = loaded.notices.iter();
    notices.map(|notice| format!("{notice}. ")).collect()
}

fn utf16(text: &str, to_bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(to_bytes).collect()
}

#[track_caller]
fn assert_refused<T: Debug>(result: Result<T>, cause: &str) -> Error {
    let error = result.expect_err(cause);
    assert_eq!(error.kind(), ErrorKind::Input);
    assert!(error.to_string().contains(cause), "{cause:?} in {error}");
    error
}
