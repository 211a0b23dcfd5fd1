//! Unpacking gzip and zip within a limit.

use std::io::{self, BufRead, Cursor, Read, Take};

use flate2::bufread::MultiGzDecoder;
use zip::ZipArchive;
use zip::result::ZipError;

use super::stream::{ByteStream, unreadable};
use crate::files::printable::printable;
use crate::{Error, Result};

/// Any file may unpack to this size, however small it is.
pub const FREE_BYTES: u64 = 64_000_000;
/// Measured data packs by a factor under 20, and a file made to exhaust memory by about 1000.
const MAX_RATIO: u64 = 100;
const MAX_BYTES: u64 = 2_000_000_000;

/// The most bytes that a file of this packed size may unpack to.
pub fn allowance(packed: u64) -> u64 {
    packed.saturating_mul(MAX_RATIO).clamp(FREE_BYTES, MAX_BYTES)
}

pub fn too_large_unpacked() -> io::Error {
    io::Error::other(format!(
        "it unpacks to more than is allowed ({} MB, or {MAX_RATIO} times its size up to {} GB); \
         save the data as plain text or .npy",
        FREE_BYTES / 1_000_000,
        MAX_BYTES / 1_000_000_000
    ))
}

/// The content of a gzip stream, or any other stream as it is.
///
/// The first `ahead` bytes are unpacked at once. That is far quicker than parsing them, so a file
/// past the limit is refused quickly.
pub fn inflated(stream: ByteStream, ahead: u64) -> Result<ByteStream> {
    if !stream.head().starts_with(b"\x1f\x8b") {
        return Ok(stream);
    }
    let mut reader = Inflating {
        decoder: MultiGzDecoder::new(stream.into_reader().take(u64::MAX)),
        unpacked: 0,
    };
    let mut start = Vec::new();
    let mut first = reader.by_ref().take(ahead);
    first.read_to_end(&mut start).map_err(unreadable)?;
    ByteStream::new(Cursor::new(start).chain(reader))
}

struct Inflating<R> {
    /// `Take` counts the packed bytes.
    decoder: MultiGzDecoder<Take<R>>,
    unpacked: u64,
}

impl<R: BufRead> Read for Inflating<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.decoder.read(buffer)?;
        self.unpacked += count as u64;
        match self.unpacked > allowance(u64::MAX - self.decoder.get_ref().limit()) {
            true => Err(too_large_unpacked()),
            false => Ok(count),
        }
    }
}

/// A zip archive whose declared sizes are within the limit. `zip` holds each file to its size.
pub struct Archive {
    pub zip: ZipArchive<Cursor<Vec<u8>>>,
    pub names: Vec<String>,
}

impl Archive {
    /// Takes all of the stream into memory, since the directory is at its end.
    pub fn new(stream: ByteStream) -> Result<Self> {
        let mut bytes = Vec::new();
        let mut reader = stream.into_reader().take(MAX_BYTES + 1);
        let packed = reader.read_to_end(&mut bytes).map_err(unreadable)? as u64;
        if packed > MAX_BYTES {
            return Err(unreadable(too_large_unpacked()));
        }
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged_archive)?;
        let mut left = allowance(packed);
        for index in 0..zip.len() {
            let size = zip.by_index_raw(index).map_err(damaged_archive)?.size();
            left = left.checked_sub(size).ok_or_else(|| unreadable(too_large_unpacked()))?;
        }
        let name = |name| String::from_utf8_lossy(name).into_owned();
        let names = zip.file_names_raw().map(name).collect();
        Ok(Self { zip, names })
    }

    pub fn holds(&self, ending: &str) -> bool {
        self.names.iter().any(|name| name.ends_with(ending))
    }
}

pub fn damaged_archive(error: ZipError) -> Error {
    let cause = printable(&error.to_string());
    Error::input(format!("the archive cannot be read ({cause}); save or copy it again"))
}
