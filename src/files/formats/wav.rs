//! WAV sound. Its channels are columns, and whole samples are scaled so that full scale is 1.

use std::io::{Cursor, ErrorKind, Read};

use waveadapter::SampleFormat::{F32, F64, I16, I24_3, I24_4, I32, U8};
use waveadapter::header::read_wav_header;

use super::element::{Class, Element};
use crate::files::bytes::stream::unreadable;
use crate::files::columns::time;
use crate::files::extract::{Extract, Query, TimeQuery, Timing};
use crate::files::table::array::Array;
use crate::{Error, Result};

pub fn read(mut reader: impl Read, query: Query) -> Result<Extract> {
    let refuse = |problem| Error::input(format!("the WAV file is {problem}; export it as PCM"));
    let mut file = Vec::new();
    reader.read_to_end(&mut file).map_err(unreadable)?;
    let header = read_wav_header(Cursor::new(&file)).ok().filter(|header| header.sample_rate() > 0);
    let header = header.ok_or_else(|| refuse("damaged"))?;
    let bytes = header.frame_bytes() / header.channels();
    let half_range = 256f64.powi(bytes as i32) / 2.0;
    let (class, zero, full_scale) = match header.sample_format() {
        Some(U8) => (Class::Unsigned, half_range, half_range),
        Some(I16 | I24_3 | I24_4 | I32) => (Class::Signed, 0.0, half_range),
        Some(F32 | F64) => (Class::Float, 0.0, 1.0),
        _ => return Err(refuse("compressed")),
    };
    let data = file.get(header.data_offset as usize..).unwrap_or_default();
    // A program that writes to a pipe cannot give the length.
    let length = if header.length_is_unknown() { data.len() as u64 } else { header.data_length };
    if length > data.len() as u64 {
        return Err(unreadable(ErrorKind::UnexpectedEof.into()));
    }
    let frames = length / header.frame_bytes() as u64;
    let shape = vec![frames, header.channels() as u64];
    let chunks = Element { class, bytes, big_endian: false }.chunks(data, shape[0] * shape[1]);
    let scale = move |chunk: Vec<f64>| chunk.iter().map(|v| (v - zero) / full_scale).collect();
    let chunks = Box::new(chunks.map(move |chunk| chunk.map(scale)));
    let mut extract = Array { shape, column_major: false, chunks }.extract(query)?;
    if matches!(query.time, TimeQuery::Auto | TimeQuery::Unasked) {
        extract.timing = Some(match extract.values.len() as u64 > frames {
            true => time::interleaved(query, 0),
            false => Timing::Rate(header.sample_rate() as f64),
        });
    }
    Ok(extract)
}
