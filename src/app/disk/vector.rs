//! A vector as text or as a NumPy file.

use std::io::{self, Write};
use std::path::Path;

use super::write_atomic;
use crate::Result;

/// Writes `.npy` if `path` has that extension, and otherwise one number a line. No digit is lost.
pub(crate) fn write_vector(path: &Path, values: &[f64]) -> Result<()> {
    let extension = path.extension().unwrap_or_default();
    write_atomic(path, |out| {
        if extension.eq_ignore_ascii_case("npy") {
            write_npy(out, values)
        } else {
            values.iter().try_for_each(|v| writeln!(out, "{v:?}"))
        }
    })
}

fn write_npy(out: &mut dyn Write, values: &[f64]) -> io::Result<()> {
    let fields =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({},)}}", values.len());
    // Version 1.0, and a header of 118 bytes, which aligns the data at byte 128.
    out.write_all(b"\x93NUMPY\x01\x00\x76\x00")?;
    writeln!(out, "{fields:117}")?;
    values.iter().try_for_each(|value| out.write_all(&value.to_le_bytes()))
}
