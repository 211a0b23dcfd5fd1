//! Opening a file or a pipe.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::path::Path;

use crate::files::printable::path_name;
use crate::{Error, Result};

/// Room for the longest vector as text at full precision.
const MAX_FILE_BYTES: u64 = 32_000_000_000;
const HEAD_BYTES: u64 = 64 * 1024;
const BUFFER_BYTES: usize = 64 * 1024;

/// A stream whose first bytes can be looked at without seeking.
pub struct ByteStream<'a> {
    head: Vec<u8>,
    rest: Box<dyn Read + 'a>,
}

impl<'a> ByteStream<'a> {
    pub fn new(mut reader: impl Read + 'a) -> Result<Self> {
        let mut head = Vec::new();
        let mut start = reader.by_ref().take(HEAD_BYTES);
        start.read_to_end(&mut head).map_err(unreadable)?;
        // A terminal would wait for a second end of input if it were read again.
        let rest: Box<dyn Read> = match MAX_FILE_BYTES - head.len() as u64 {
            left if head.len() as u64 == HEAD_BYTES => Box::new(Limited { reader, left }),
            _ => Box::new(io::empty()),
        };
        Ok(Self { head, rest })
    }

    /// Opens `path`, or standard input for `-`.
    pub fn open(path: &Path) -> Result<Self> {
        if is_standard_input(path) {
            return Self::new(io::stdin().lock());
        }
        if path.is_dir() {
            return Err(Error::input("this is a folder; name a file in it"));
        }
        let file = File::open(path).map_err(unreadable)?;
        if file.metadata().map_err(unreadable)?.len() > MAX_FILE_BYTES {
            return Err(unreadable(too_large()));
        }
        Self::new(file)
    }

    pub fn head(&self) -> &[u8] {
        &self.head
    }

    /// The whole stream, from its first byte.
    pub fn into_reader(self) -> impl BufRead + 'a {
        BufReader::with_capacity(BUFFER_BYTES, Cursor::new(self.head).chain(self.rest))
    }
}

/// Fails past the size limit. `Read::take` would end there silently, as if the file did.
struct Limited<R> {
    reader: R,
    left: u64,
}

impl<R: Read> Read for Limited<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.left = self.left.checked_sub(count as u64).ok_or_else(too_large)?;
        Ok(count)
    }
}

/// Passes on what it reads, and keeps a copy.
pub struct Tee<'a, R>(pub R, pub &'a mut Vec<u8>);

impl<R: Read> Read for Tee<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(buffer)?;
        self.1.try_reserve(count)?;
        self.1.extend_from_slice(&buffer[..count]);
        Ok(count)
    }
}

fn too_large() -> io::Error {
    let gigabytes = MAX_FILE_BYTES / 1_000_000_000;
    io::Error::other(format!("it is larger than the {gigabytes} GB allowed"))
}

fn is_standard_input(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the input at `path`.
pub fn input_name(path: &Path) -> String {
    if is_standard_input(path) { "standard input".into() } else { path_name(path) }
}

pub fn unreadable(error: io::Error) -> Error {
    Error::input(match error.kind() {
        ErrorKind::NotFound => "there is no such file; check the path".into(),
        ErrorKind::UnexpectedEof => "the file is cut short; save or copy it again".into(),
        ErrorKind::InvalidInput | ErrorKind::InvalidData => {
            format!("the file is damaged ({error}); save or copy it again")
        }
        _ => format!("the file cannot be read: {error}"),
    })
}
