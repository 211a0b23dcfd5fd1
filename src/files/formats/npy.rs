//! NumPy's `.npy` format.

use std::io::Read;

use npyz::{DType, Endianness, NpyHeader, Order, TypeChar};

use super::element::{Class, Element};
use crate::files::bytes::stream::unreadable;
use crate::files::extract::{Component, Extract, MAX_VALUES, Query};
use crate::files::table::array::{Array, element_count, shape_name};
use crate::{Error, Notice, Result};

/// NumPy itself refuses a longer header.
const MAX_HEADER_BYTES: usize = 10_000;

pub fn read(mut reader: impl Read, query: Query) -> Result<Extract> {
    let header = read_header(&mut reader)?;
    let (element, component) = element(&header.dtype(), query)?;
    let count = element_count(header.shape());
    let array = Array {
        shape: header.shape().to_vec(),
        column_major: header.order() == Order::Fortran,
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
    element(&header.dtype(), query).is_ok().then(|| header.shape().to_vec())
}

pub fn describe(mut reader: impl Read) -> Result<String> {
    let header = read_header(&mut reader)?;
    let (shape, dtype) = (shape_name(header.shape()), header.dtype().descr());
    Ok(format!("NumPy array of shape {shape}, type {dtype}"))
}

fn read_header(reader: &mut impl Read) -> Result<NpyHeader> {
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
    check_plain(&bytes[8 + width..])?;
    NpyHeader::from_reader(&bytes[..]).map_err(|_| damaged())
}

/// Admits only a flat header with a modest shape: `npyz` parses nested brackets in exponential
/// time, and multiplies the sizes without a check.
fn check_plain(header: &[u8]) -> Result<()> {
    if header.contains(&b'[') {
        return Err(Error::input(
            "this array has named fields; save one with numpy.save('v.npy', array['name'])",
        ));
    }
    let text = String::from_utf8_lossy(header).replace('"', "'");
    let syntax: String = text.split('\'').step_by(2).collect();
    let syntax = syntax.replace("True", "").replace("False", "");
    let is_plain = text.is_ascii()
        && !text.contains('\\')
        && text.matches(['{', '(']).count() <= 2
        && !(header.contains(&b'"') && header.contains(&b'\''))
        && syntax.chars().all(|c| "0123456789{}():, \n".contains(c));
    if !is_plain {
        return Err(damaged());
    }
    let runs = syntax.split(|c: char| !c.is_ascii_digit());
    let count = runs
        .filter(|run| !run.is_empty())
        .try_fold(1u64, |all, run| all.checked_mul(run.parse::<u64>().ok()?.max(1)));
    count.map(drop).ok_or_else(|| {
        Error::input(format!(
            "the header claims more than the {MAX_VALUES} values allowed; save the array again"
        ))
    })
}

/// How each real number is stored, and the part to take if the array is complex.
fn element(dtype: &DType, query: Query) -> Result<(Element, Option<Component>)> {
    let DType::Plain(plain) = dtype else {
        return Err(damaged());
    };
    let refuse = |kind: &str, cure: &str| {
        let dtype = dtype.descr();
        Err(Error::input(format!(
            "the array is {kind} ({dtype}); save it with numpy.save('v.npy', {cure})"
        )))
    };
    let component = query.component.filter(|_| plain.type_char() == TypeChar::Complex);
    let class = match (plain.type_char(), plain.size_field()) {
        (TypeChar::Float, 2 | 4 | 8) => Class::Float,
        (TypeChar::Int, 1 | 2 | 4 | 8) => Class::Signed,
        (TypeChar::Uint | TypeChar::Bool, 1 | 2 | 4 | 8) => Class::Unsigned,
        (TypeChar::Complex, 8 | 16) if component.is_some() => Class::Float,
        (TypeChar::Complex, 8 | 16) => {
            return refuse("complex, which only a fit of modes allows", "array.real");
        }
        _ => {
            return refuse("not of integers or floats up to 64 bits", "array.astype(float)");
        }
    };
    let element = Element {
        class,
        bytes: plain.size_field() as usize / if component.is_some() { 2 } else { 1 },
        big_endian: plain.endianness() == Endianness::Big,
    };
    Ok((element, component))
}

fn damaged() -> Error {
    Error::input("the .npy header is damaged; save the array again with numpy.save")
}
