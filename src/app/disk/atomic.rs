//! Writing a file so that a failure leaves the old one whole.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use crate::files::printable;
use crate::{Error, Result};

const MAX_LINKS: usize = 40;

enum Destination {
    /// A regular file, at the end of any symbolic links, and what it is now.
    File(PathBuf, Option<Metadata>),
    StandardOutput,
    StandardError,
    /// A device, a pipe or an open descriptor, which a rename would destroy or miss.
    Stream,
}

/// Writes a temporary file beside `path`, and renames it over `path` once it is on the disk.
pub(crate) fn write_atomic(
    path: &Path,
    write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<()> {
    write_boxed(path, Box::new(write))
}

type Contents<'a> = Box<dyn FnOnce(&mut dyn Write) -> io::Result<()> + 'a>;

/// Not generic, so that it is compiled once.
fn write_boxed(path: &Path, write: Contents) -> Result<()> {
    let written = locate(path).and_then(|target| match target {
        Destination::File(path, old) => replace(&path, old.as_ref(), write),
        Destination::StandardOutput => buffered(io::stdout().lock(), write),
        Destination::StandardError => buffered(io::stderr().lock(), write),
        Destination::Stream => buffered(OpenOptions::new().append(true).open(path)?, write),
    });
    written.map_err(|error| Error::failed(explain(path, &error)))
}

/// Finds out, changing nothing, whether `write_atomic` could begin.
pub(crate) fn check_writable(path: &Path) -> Result<()> {
    let checked = locate(path).and_then(|target| match target {
        Destination::File(path, old) => temporary_beside(&path, old.is_none()).map(drop),
        // Opening a pipe would wait for its reader, and closing it would end the reader's input.
        _ => Ok(()),
    });
    checked.map_err(|error| Error::input(explain(path, &error)))
}

fn locate(path: &Path) -> io::Result<Destination> {
    let mut path = path.to_owned();
    // Links are followed one at a time, since the last may point at a file that is yet to be.
    for _ in 0..MAX_LINKS {
        if let Some(target) = descriptor(&path) {
            return Ok(target);
        }
        match fs::read_link(&path) {
            Ok(next) => path = folder_of(&path).join(next),
            Err(_) => break,
        }
    }
    let spelling = path.to_string_lossy();
    let names_folder = spelling.ends_with(std::path::is_separator) || path.file_name().is_none();
    match fs::metadata(&path) {
        _ if names_folder => Err(ErrorKind::IsADirectory.into()),
        Ok(old) if old.is_dir() => Err(ErrorKind::IsADirectory.into()),
        Ok(old) if !old.is_file() => Ok(Destination::Stream),
        Ok(old) if old.permissions().readonly() => Err(ErrorKind::PermissionDenied.into()),
        Ok(old) => {
            // A rename asks only the folder, so ask the file too.
            OpenOptions::new().write(true).open(&path)?;
            Ok(Destination::File(path, Some(old)))
        }
        Err(error) if error.kind() == ErrorKind::NotFound => Ok(Destination::File(path, None)),
        Err(error) => Err(error),
    }
}

/// `/dev/stdout` links to a regular file when a shell redirects it, yet must not be replaced.
fn descriptor(path: &Path) -> Option<Destination> {
    let folder = folder_of(path);
    let is_descriptor = folder == Path::new("/dev/fd") || folder == Path::new("/proc/self/fd");
    is_descriptor.then(|| match path.file_name() {
        Some(name) if name == "1" => Destination::StandardOutput,
        Some(name) if name == "2" => Destination::StandardError,
        _ => Destination::Stream,
    })
}

fn replace(path: &Path, old: Option<&Metadata>, write: Contents) -> io::Result<()> {
    let temporary = temporary_beside(path, old.is_none())?;
    let file = temporary.as_file();
    buffered(file, write)?;
    if let Some(old) = old {
        #[cfg(unix)]
        {
            use std::os::unix::fs::{MetadataExt, fchown};
            // Only some users may keep the group or owner, and the contents matter more.
            let _ = fchown(file, None, Some(old.gid()));
            let _ = fchown(file, Some(old.uid()), None);
        }
        if file.metadata()?.permissions() != old.permissions() {
            file.set_permissions(old.permissions())?;
        }
    }
    file.sync_all()?;
    temporary.persist(path)?;
    // Makes the rename outlast a power cut, where the system can sync a folder.
    let _ = File::open(folder_of(path)).and_then(|folder| folder.sync_all());
    Ok(())
}

/// A new file gets the umask's permissions. A replacement is private until it gets the old ones.
fn temporary_beside(path: &Path, is_new: bool) -> io::Result<NamedTempFile> {
    let mut options = OpenOptions::new();
    options.write(true).create_new(true);
    if !is_new {
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
    }
    tempfile::Builder::new()
        .prefix(".acsa-")
        .suffix(".tmp")
        .make_in(folder_of(path), |name| options.open(name))
}

fn buffered(out: impl Write, write: Contents) -> io::Result<()> {
    let mut out = BufWriter::new(out);
    write(&mut out)?;
    out.flush()
}

fn folder_of(path: &Path) -> &Path {
    let parent = path.parent().filter(|name| !name.as_os_str().is_empty());
    parent.unwrap_or(Path::new("."))
}

fn explain(path: &Path, error: &io::Error) -> String {
    let cause = match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => {
            "its folder does not exist; create it, or choose another path"
        }
        ErrorKind::IsADirectory => "it names a folder; add a file name",
        ErrorKind::PermissionDenied | ErrorKind::ReadOnlyFilesystem => {
            "the file or its folder is read-only; allow writing, or choose another path"
        }
        ErrorKind::StorageFull | ErrorKind::QuotaExceeded => {
            "the disk is full; free some space, or choose another path"
        }
        _ => &error.to_string(),
    };
    format!("cannot write {}: {cause}", path_name(path))
}

/// A path, made safe to show.
pub(crate) fn path_name(path: &Path) -> String {
    printable(&path.to_string_lossy())
}
