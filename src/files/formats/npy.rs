//! NumPy's `.npy` format.

use std::io::Read;

use super::element::{Class, Element};
use crate::files::bytes::stream::unreadable;
use crate::files::extract::{Component, Extract, Query};
use crate::files::printable::shortened;
use crate::files::table::array::{Array, element_count, shape_name};
use crate::{Error, Notice, Result};

/// NumPy itself refuses a longer header.
const MAX_HEADER_BYTES: usize = 10_000;

struct Header {
    /// The byte order, the kind and the size of an element, as in `<f8`.
    dtype: String,
    fortran_order: bool,
    shape: Vec<u64>,
}

pub fn read(mut reader: impl Read, query: Query) -> Result<Extract> {
    let header = read_header(&mut reader)?;
    let (element, component) = element(&header.dtype, query)?;
    let count = element_count(&header.shape);
    let array = Array {
        shape: header.shape,
        column_major: header.fortran_order,
        chunks: match component {
            None => element.chunks(&mut reader, count),
            // The parts alternate, and every chunk holds whole pairs.
            Some(component) => {
                let offset = usize::from(component == Component::Imaginary);
                let part =
                    move |pairs: Vec<f64>| pairs.into_iter().skip(offset).step_by(2).collect();
                let pairs = element.chunks(&mut reader, count.saturating_mul(2));
                Box::new(pairs.map(move |chunk| chunk.map(part)))
            }
        },
    };
    let mut extract = array.extract(query)?;
    extract.is_complex = component.is_some();
    if reader.read(&mut [0]).map_err(unreadable)? > 0 {
        let notice = "read the first array, and left out the bytes that follow it";
        extract.notices.push(Notice::new(notice));
    }
    Ok(extract)
}

/// The shape, if this is an array of numbers that `query` can use.
pub fn usable_shape(mut reader: impl Read, query: Query) -> Option<Vec<u64>> {
    let header = read_header(&mut reader).ok()?;
    element(&header.dtype, query).is_ok().then_some(header.shape)
}

pub fn describe(mut reader: impl Read) -> Result<String> {
    let header = read_header(&mut reader)?;
    Ok(format!("NumPy array of shape {}, type '{}'", shape_name(&header.shape), header.dtype))
}

fn read_header(reader: &mut impl Read) -> Result<Header> {
    let mut bytes = Vec::new();
    let mut extend = |bytes: &mut Vec<u8>, count: usize| {
        let start = bytes.len();
        bytes.resize(start + count, 0);
        reader.read_exact(&mut bytes[start..]).map_err(unreadable)
    };
    // The magic string and two version bytes; then the text's length, wider since version 2.
    extend(&mut bytes, 8)?;
    let width = if bytes[6] == 1 { 2 } else { 4 };
    extend(&mut bytes, width)?;
    let digits = bytes[8..].iter().rev();
    let length = digits.fold(0, |length, &byte| length << 8 | usize::from(byte));
    if length > MAX_HEADER_BYTES {
        return Err(damaged());
    }
    extend(&mut bytes, length)?;
    let text = String::from_utf8_lossy(&bytes[8 + width..]).replace('"', "'");
    let text: String = text.split_whitespace().collect();
    if text.contains("'descr':[") {
        return Err(Error::input(
            "this array has named fields; save one with numpy.save('v.npy', array['name'])",
        ));
    }
    parse_header(&text).filter(|_| matches!(bytes[6], 1..=3)).ok_or_else(damaged)
}

/// Reads a Python dictionary without spaces: `{'descr':'<f8','fortran_order':False,'shape':(5,)}`.
fn parse_header(text: &str) -> Option<Header> {
    let field =
        |opening: &str, ends: &[char]| Some(text.split_once(opening)?.1.split_once(ends)?.0);
    // Python 2 marks a long integer with an L.
    let size = |size: &str| size.trim_end_matches('L').parse().ok();
    Some(Header {
        dtype: shortened(field("'descr':'", &['\''])?, 20),
        fortran_order: match field("'fortran_order':", &[',', '}'])? {
            "True" => true,
            "False" => false,
            _ => return None,
        },
        shape: field("'shape':(", &[')'])?
            .split_terminator(',')
            .map(size)
            .collect::<Option<_>>()?,
    })
}

/// How each real number is stored, and the part to take if the array is complex.
fn element(dtype: &str, query: Query) -> Result<(Element, Option<Component>)> {
    let refuse = |kind: &str, cure: &str| {
        Err(Error::input(format!(
            "the array is {kind} ('{dtype}'); save it with numpy.save('v.npy', {cure})"
        )))
    };
    let code = dtype.strip_prefix(['<', '>', '|']).ok_or_else(damaged)?;
    let (class, bytes) = match code.as_bytes() {
        [b'f', size @ (b'2' | b'4' | b'8')] => (Class::Float, size - b'0'),
        [b'i', size @ (b'1' | b'2' | b'4' | b'8')] => (Class::Signed, size - b'0'),
        [b'u' | b'b', size @ (b'1' | b'2' | b'4' | b'8')] => (Class::Unsigned, size - b'0'),
        b"c8" | b"c16" if query.component.is_none() => {
            return refuse("complex, which only a fit of modes allows", "array.real");
        }
        b"c8" => (Class::Float, 4),
        b"c16" => (Class::Float, 8),
        _ => return refuse("not of integers or floats up to 64 bits", "array.astype(float)"),
    };
    let element = Element { class, bytes: bytes.into(), big_endian: dtype.starts_with('>') };
    Ok((element, query.component.filter(|_| code.starts_with('c'))))
}

fn damaged() -> Error {
    Error::input("the .npy header is damaged; save the array again with numpy.save")
}
