//! The explorer's temporary copy of a pipe. It reads its data again for each fit, and a pipe can be
//! read only once.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use tempfile::TempDir;

use crate::{Error, Result};

const FOLDER_PREFIX: &str = ".acsa-pipe-";
/// An endless pipe must not fill the disk.
const MAX_BYTES: u64 = 2_000_000_000;

/// Where the copy is. Only the command line can name a pipe to copy, so there is at most one.
static COPY: OnceLock<PathBuf> = OnceLock::new();
/// How the copying ended.
static OUTCOME: OnceLock<Result<()>> = OnceLock::new();

/// Starts to copy the pipe at `path`, or standard input for `-`, and points `path` at the copy. That
/// lasts as long as the folder that is returned.
pub(crate) fn start_copy(path: &mut PathBuf) -> Result<TempDir> {
    let lost = |error| Error::input(format!("the piped input cannot be kept: {error}"));
    let folder = TempDir::with_prefix(FOLDER_PREFIX).map_err(lost)?;
    let source = std::mem::replace(path, folder.path().join("piped input"));
    let mut file = File::create(COPY.get_or_init(|| path.clone())).map_err(lost)?;
    let mut copy = move || {
        let pipe: Box<dyn Read> = match source == Path::new("-") {
            true => Box::new(io::stdin()),
            false => Box::new(File::open(&source)?),
        };
        match io::copy(&mut pipe.take(MAX_BYTES), &mut file)? {
            MAX_BYTES => Err(io::Error::other("it is over 2 GB; save it as a file")),
            _ => Ok(()),
        }
    };
    std::thread::Builder::new().spawn(move || OUTCOME.set(copy().map_err(lost))).map_err(lost)?;
    Ok(folder)
}

pub(crate) fn is_copy(path: &Path) -> bool {
    let folder = path.parent().and_then(Path::file_name);
    folder.is_some_and(|name| name.to_string_lossy().starts_with(FOLDER_PREFIX))
}

/// Waits until the file at `path` is whole, which any but the copy is at once.
pub(crate) fn complete(path: &Path) -> Result<&Path> {
    match COPY.get().is_some_and(|copy| copy == path) {
        true => OUTCOME.wait().clone().map(|()| path),
        false => Ok(path),
    }
}
