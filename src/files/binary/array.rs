//! A vector from the raw elements of an array.

use std::io::Read;

use crate::files::printable::quoted;
use crate::files::source::unreadable;
use crate::files::values::{Loaded, MAX_VALUES, is_evenly_spaced, push};
use crate::{Error, Result};

const ELEMENTS_A_READ: usize = 8192;

#[derive(Clone, Copy, Debug)]
pub(super) enum Class {
    Float,
    Signed,
    Unsigned,
}

/// How one number is stored: in 1, 2, 4 or 8 bytes, and at least 2 for a float.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub class: Class,
    pub bytes: usize,
    pub big_endian: bool,
}

impl Element {
    fn decode(self, bytes: &[u8]) -> f64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        };
        let unused = 64 - 8 * self.bytes;
        match (self.class, self.bytes) {
            (Class::Unsigned, _) => bits as f64,
            (Class::Signed, _) => ((bits << unused) as i64 >> unused) as f64,
            (Class::Float, 2) => half_float(bits),
            (Class::Float, 4) => f32::from_bits(bits as u32).into(),
            (Class::Float, _) => f64::from_bits(bits),
        }
    }
}

fn half_float(bits: u64) -> f64 {
    let fraction = (bits & 0x3ff) as f64;
    let size = match (bits >> 10 & 0x1f) as i32 {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}

/// The number of elements, or `u64::MAX` if it is more.
pub(super) fn element_count(shape: &[u64]) -> u64 {
    shape.iter().fold(1, |all, &size| all.saturating_mul(size))
}

pub(super) fn shape_name(shape: &[u64]) -> String {
    let sizes: Vec<_> = shape.iter().map(u64::to_string).collect();
    match shape {
        [] => "1".into(),
        _ => sizes.join("×"),
    }
}

pub(super) struct Array {
    pub shape: Vec<u64>,
    pub element: Element,
    pub column_major: bool,
}

impl Array {
    /// Reads all of a vector, or one column of a matrix.
    pub fn read(&self, reader: impl Read, column: Option<&str>) -> Result<Loaded> {
        let (rows, columns) = self.rows_and_columns()?;
        let mut notices = Vec::new();
        let values = match column {
            Some(column) => {
                let number = column.parse().ok().filter(|n| (1..=columns).contains(n));
                let problem = format!("there is no column {}", quoted(column));
                let number = number.ok_or_else(|| self.choose(&problem, columns))?;
                let [values] = self.read_columns(reader, (rows, columns), [number - 1])?;
                values
            }
            None if columns == 1 => {
                let [values] = self.read_columns(reader, (rows, 1), [0])?;
                values
            }
            None if columns == 2 && rows > 2 => {
                let [index, values] = self.read_columns(reader, (rows, 2), [0, 1])?;
                if !is_evenly_spaced(&index) {
                    return Err(self.choose("there are several columns", columns));
                }
                notices.push("took column 2; column 1 looks like an index".into());
                values
            }
            None => return Err(self.choose("there are several columns", columns)),
        };
        if let Some(index) = values.iter().position(|value| !value.is_finite()) {
            return Err(Error::input(format!(
                "entry {} is {}; put a finite value there, since leaving it out would shift \
                 every later entry",
                index + 1,
                values[index]
            )));
        }
        Ok(Loaded { values, notices })
    }

    fn choose(&self, problem: &str, columns: u64) -> Error {
        let shape = shape_name(&self.shape);
        let advice = match columns {
            1 => "leave out --column".into(),
            _ => format!("choose one from 1 to {columns} with --column"),
        };
        Error::input(format!(
            "{problem} in this array of shape {shape}; {advice}"
        ))
        .about("column")
    }

    fn rows_and_columns(&self) -> Result<(u64, u64)> {
        let shape = shape_name(&self.shape);
        let sizes: Vec<_> = self.shape.iter().filter(|&&size| size != 1).collect();
        let problem = match sizes[..] {
            _ if element_count(&self.shape) > MAX_VALUES as u64 => {
                format!("has more than the {MAX_VALUES} values allowed; save a part of it")
            }
            _ if self.shape.contains(&0) => "is empty; save at least one value".into(),
            [] => return Ok((1, 1)),
            [&rows] => return Ok((rows, 1)),
            [&rows, &columns] => return Ok((rows, columns)),
            _ => "is neither a vector nor a matrix; save one slice of it".into(),
        };
        Err(Error::input(format!(
            "the array of shape {shape} {problem}"
        )))
    }

    /// Reads to the array's end, so that a file cut short is noticed whichever column is wanted.
    fn read_columns<const N: usize>(
        &self,
        mut reader: impl Read,
        (rows, columns): (u64, u64),
        wanted: [u64; N],
    ) -> Result<[Vec<f64>; N]> {
        let mut values = [const { Vec::new() }; N];
        let size = self.element.bytes;
        let mut buffer = vec![0; ELEMENTS_A_READ * size];
        let count = rows * columns;
        for start in (0..count).step_by(ELEMENTS_A_READ) {
            let bytes = &mut buffer[..ELEMENTS_A_READ.min((count - start) as usize) * size];
            reader.read_exact(bytes).map_err(unreadable)?;
            for (offset, bytes) in (start..).zip(bytes.chunks_exact(size)) {
                let column = match self.column_major {
                    true => offset / rows,
                    false => offset % columns,
                };
                if let Some(slot) = wanted.iter().position(|&wanted| wanted == column) {
                    push(&mut values[slot], self.element.decode(bytes))?;
                }
            }
        }
        Ok(values)
    }
}
