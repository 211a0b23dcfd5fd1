//! The series that a caller gets.

pub mod gaps;
pub mod record;
pub mod vector;

mod parts;

use std::path::Path;

use super::bytes::stream::input_name;
use crate::{Notice, Result};

/// Gives the file's name as the place of the error or of each notice.
fn within_file<T>(
    read: Result<T>,
    path: &Path,
    notices: fn(&mut T) -> &mut Vec<Notice>,
) -> Result<T> {
    let name = input_name(path);
    let mut read = read.map_err(|error| match error.parameter() {
        Some(_) => error.within(&name),
        None => error.within(&name).about("vector"),
    })?;
    let notices = notices(&mut read);
    *notices = notices.drain(..).map(|notice| notice.within(&name)).collect();
    Ok(read)
}
