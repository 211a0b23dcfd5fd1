//! Telling a file's format from its first bytes, and handing it to its reader.

pub mod mat;
pub mod npy;

mod element;
mod json;
mod npz;
mod parts;
mod text;
mod wav;
mod workbook;
mod xlsx;

use super::bytes::encoding::detect;
use super::bytes::packed::{Archive, FREE_BYTES, inflated};
use super::bytes::stream::ByteStream;
use super::extract::{Extract, Query};
use super::options::LineRange;
use crate::{Change, Error, Result};

const DOCUMENT: &str = "an office document other than .xlsx; save the sheet as CSV or .xlsx";
const PACKED: &str = "packed in a way other than one layer of gzip; unpack it first";
const RESAVE: &str = "save it again with save('v.mat', 'v', '-v7')";

/// Formats that users bring and we do not read: a mark, where it stands, and how to convert them.
const FOREIGN: [(&[u8], usize, &str); 16] = [
    (b"Octave-1-", 0, "Octave's own binary format; use save -v7 v.mat v"),
    (b"\x89HDF", 0, "an HDF5 file; export the vector as text or .npy"),
    (b"CDF\x01", 0, "a netCDF file; export the vector as text or .npy"),
    (b"PAR1\x15", 0, "a Parquet file; export the column as CSV"),
    (b"X\n\0\0\0", 0, "R's own binary format; use write.csv"),
    (b"RDX3\n", 0, "R's own binary format; use write.csv"),
    (b"%PDF-", 0, "a PDF document; copy the numbers into a text file"),
    (b"\xd0\xcf\x11\xe0", 0, DOCUMENT),
    (b"\x1f\x8b", 0, PACKED),
    (b"1AY&SY", 4, PACKED),
    (b"\xfd7zXZ", 0, PACKED),
    (b"\x28\xb5\x2f\xfd", 0, PACKED),
    (b"ustar\0", 257, PACKED),
    (b"ustar  \0", 257, PACKED),
    (b"\xff\xfe\0\0", 0, "UTF-32 text; save it as UTF-8"),
    (b"\0\0\xfe\xff", 0, "UTF-32 text; save it as UTF-8"),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FileFormat {
    Text,
    Json,
    Npy,
    Mat,
    Wav,
    Zip,
}

impl FileFormat {
    pub fn of(head: &[u8]) -> Result<Self> {
        let has = |mark: &[u8], at: usize| head.get(at..at + mark.len()) == Some(mark);
        if has(b"\x93NUMPY", 0) {
            Ok(Self::Npy)
        } else if has(b"PK\x03\x04", 0) {
            Ok(Self::Zip)
        } else if (has(b"RIFF", 0) || has(b"RF64", 0)) && has(b"WAVE", 8) {
            Ok(Self::Wav)
        } else if has(b"\x00\x01IM", 124) || has(b"\x01\x00MI", 124) {
            Ok(Self::Mat)
        } else if has(b"\x00\x02IM", 124) || has(b"\x02\x00MI", 124) {
            Err(foreign(&format!("a MATLAB 7.3 file; {RESAVE}")))
        } else if is_level_4(head) {
            Err(foreign(&format!("a MATLAB level 4 file; {RESAVE}")))
        } else if let Some((.., what)) = FOREIGN.iter().find(|(mark, at, _)| has(mark, *at)) {
            Err(foreign(what))
        } else if json::begins(&detect(head)?.decode(head).0) {
            Ok(Self::Json)
        } else {
            Ok(Self::Text)
        }
    }
}

/// Level 4 has no mark. It opens with a type code, two sizes, a flag and the length of a name.
fn is_level_4(head: &[u8]) -> bool {
    let Some(words) = head.as_chunks().0.first_chunk::<5>() else {
        return false;
    };
    [u32::from_le_bytes, u32::from_be_bytes].into_iter().any(|decode| {
        let [code, _, _, is_complex, name_length] = words.map(decode);
        let has_name = head.get(20).is_some_and(u8::is_ascii_alphabetic);
        code < 5000 && is_complex <= 1 && (2..=64).contains(&name_length) && has_name
    })
}

fn foreign(what: &str) -> Error {
    Error::input(format!("this is {what}"))
}

/// Reads what `query` asks for from a stream in any format.
pub fn read(stream: ByteStream, query: Query) -> Result<Extract> {
    let stream = inflated(stream, FREE_BYTES + 1)?;
    match FileFormat::of(stream.head())? {
        FileFormat::Text => text::read(stream, query),
        FileFormat::Json => json::read(stream, without_lines(query)?),
        FileFormat::Npy => npy::read(stream.into_reader(), without_lines(query)?),
        FileFormat::Mat => mat::read(stream.into_reader(), without_lines(query)?),
        FileFormat::Wav => wav::read(stream.into_reader(), without_lines(query)?),
        FileFormat::Zip => match Archive::new(stream)? {
            archive if archive.holds("workbook.xml") => xlsx::read(archive, query),
            archive if archive.holds(".npy") => npz::read(archive, without_lines(query)?),
            archive if archive.holds(".xml") => Err(foreign(DOCUMENT)),
            _ => Err(foreign("a zip archive; unpack it first")),
        },
    }
}

fn without_lines(query: Query) -> Result<Query> {
    let option = match query.skip {
        0 if query.lines == LineRange::ALL => return Ok(query),
        0 => "lines",
        _ => "skip",
    };
    let error = Error::input("this format has no lines to skip or to choose").about(option);
    Err(error.advise(option, Change::Omit))
}
