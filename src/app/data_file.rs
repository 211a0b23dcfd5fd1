//! Opening a data file without being told whether it holds a series or a tensor.

use std::io::{BufRead, Write};
use std::path::Path;

use crate::app::settings::{Parameter, Settings, Value, locate};
use crate::files::{LineRange, ReadOptions, printable, read_series, read_tensor};
use crate::{Change, Error, Reason, Result};

/// Makes the file the source of the data: a tensor, or a series with its own times. What was
/// set for fitting the earlier data is forgotten. This reads the file.
pub(crate) fn open_data(settings: &mut Settings, path: &Path) -> Result<()> {
    let key = parameter_for(path, &ReadOptions::default())?;
    settings.set(Parameter::named(key), Value::Path(locate(path, Path::new(""))))?;
    settings.source.time = (key == "vector").then(|| "auto".into());
    settings.modes = Default::default();
    Ok(())
}

/// `vector` or `tensor`, whichever takes this file. A file that is neither counts as a series, so
/// that reading it says what is wrong.
pub(crate) fn parameter_for(path: &Path, options: &ReadOptions) -> Result<&'static str> {
    let is_tensor = match path == Path::new("-") {
        true => {
            start_of_standard_input().map_or(Some(false), |head| is_tensor(head.path(), options))
        }
        // Any other pipe would lose what is read from it.
        false if !path.is_file() => Some(false),
        false => is_tensor(path, options),
    };
    let is_tensor = is_tensor.ok_or_else(|| {
        let name = printable(&path.to_string_lossy());
        let error = Error::input("this table could be a matrix, or a series in each column");
        error.within(&name).advise("tensor", Change::To(name)).advise("column", Change::Choose)
    })?;
    Ok(if is_tensor { "tensor" } else { "vector" })
}

/// `None` if the file could be either.
fn is_tensor(path: &Path, options: &ReadOptions) -> Option<bool> {
    // The top of a long table is enough to know a series.
    let mut top = options.clone();
    top.lines = options.lines.or(LineRange::parse("..2000"));
    let series = match read_series(path, &top) {
        Err(error) if error.parameter() == Some("lines") => read_series(path, options),
        series => series,
    };
    let refusal = match series {
        // The first column of a 2×2 matrix may pass for an index.
        Ok(series) if series.values.len() > 2 || options.column.is_some() => return Some(false),
        series => series.err(),
    };
    let mut remedies = refusal.iter().flat_map(Error::remedies);
    let advises_tensor = remedies.any(|remedy| remedy.parameter == "tensor");
    let has_columns = matches!(refusal.as_ref().and_then(Error::reason), Some(Reason::Columns(_)));
    match read_tensor(path, options) {
        _ if advises_tensor && !has_columns || path.extension().is_some_and(|end| end == "tns") => {
            Some(true)
        }
        Ok(tensor) if tensor.dimension > 1 => (advises_tensor || tensor.order > 2).then_some(true),
        _ => Some(false),
    }
}

/// A copy of what has arrived on standard input, where it also stays.
fn start_of_standard_input() -> Option<tempfile::NamedTempFile> {
    let mut copy = tempfile::NamedTempFile::new().ok()?;
    copy.write_all(std::io::stdin().lock().fill_buf().ok()?).ok()?;
    Some(copy)
}
