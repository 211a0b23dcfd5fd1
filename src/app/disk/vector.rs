//! A vector as text or as a NumPy file.

use std::io::{self, Write};
use std::path::Path;

use npyz::{WriteOptions, WriterBuilder};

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
    let options = WriteOptions::<f64>::new().default_dtype();
    let shape = [values.len() as u64];
    let mut writer = options.shape(&shape).writer(out).begin_nd()?;
    writer.extend(values.iter().copied())?;
    writer.finish()
}
