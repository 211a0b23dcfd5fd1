//! Numbered lines of text, in bounded memory.

use std::io::{BufRead, BufReader, Read};

use super::encoding::decoded;
use super::stream::{ByteStream, unreadable};
use crate::files::extract::Query;
use crate::{Error, Result};

/// A longer line comes in pieces, so that a row of any length can be streamed.
const PIECE_BYTES: usize = 1 << 20;
/// More than the empty rows that a spreadsheet can leave below its data.
const MAX_SKIPPED_LINES: u64 = 2_000_000;

#[derive(Clone, Debug, Default)]
pub struct Line {
    pub text: String,
    pub number: u64,
    /// The text ends at a separator, and the next piece goes on with the same line.
    pub unfinished: bool,
}

impl Line {
    pub fn error(&self, message: impl Into<String>) -> Error {
        error_at(self.number, message)
    }
}

pub fn error_at(line: u64, message: impl Into<String>) -> Error {
    Error::input(message).within(format_args!("line {line}"))
}

pub struct Lines<'a> {
    reader: BufReader<Box<dyn Read + 'a>>,
    bytes: Vec<u8>,
    number: u64,
    /// The last line to give.
    last: u64,
    last_byte: u8,
    within_line: bool,
}

impl<'a> Lines<'a> {
    pub fn new(stream: ByteStream<'a>) -> Result<Self> {
        Ok(Self {
            reader: BufReader::new(Box::new(decoded(stream)?)),
            bytes: Vec::new(),
            number: 0,
            last: u64::MAX,
            last_byte: b'\n',
            within_line: false,
        })
    }

    /// Only the lines that `query` asks for. `pass` sees those above a range that are not skipped.
    pub fn chosen(
        stream: ByteStream<'a>,
        query: Query,
        mut pass: impl FnMut(&Line),
    ) -> Result<Self> {
        let (mut lines, mut line) = (Self::new(stream)?, Line::default());
        while line.unfinished || line.number < query.lines_above() {
            if !lines.read(&mut line)? {
                return Err(query.ends_early(line.number - 1));
            } else if line.number > query.skip as u64 {
                pass(&line);
            }
        }
        lines.last = query.lines.last;
        Ok(lines)
    }

    /// Puts the next line or piece in `line`; false at the end.
    pub fn read(&mut self, line: &mut Line) -> Result<bool> {
        self.number += u64::from(!self.within_line);
        if self.number > self.last {
            return Ok(false);
        }
        self.bytes.clear();
        let found_end = self.fill()?;
        self.within_line = found_end && !matches!(self.last_byte, b'\n' | b'\r');
        line.text.clear();
        match std::str::from_utf8(&self.bytes) {
            Ok(text) => line.text.push_str(text),
            Err(_) => line.text.push_str(&String::from_utf8_lossy(&self.bytes)),
        }
        line.number = self.number;
        line.unfinished = self.within_line;
        Ok(found_end || !self.bytes.is_empty())
    }

    /// Like `read`, but passes over whole lines for which `skip` holds.
    pub fn read_skipping(
        &mut self,
        line: &mut Line,
        mut skip: impl FnMut(&Line) -> Result<bool>,
    ) -> Result<bool> {
        if self.within_line {
            return self.read(line);
        }
        for _ in 0..MAX_SKIPPED_LINES {
            if !self.read(line)? {
                return Ok(false);
            }
            if !skip(line)? {
                return Ok(true);
            }
            while line.unfinished && self.read(line)? {}
        }
        Err(line.error(format!("the last {MAX_SKIPPED_LINES} lines hold no data; remove them")))
    }

    /// Collects bytes up to the end of a line or piece; false if the stream ends first.
    fn fill(&mut self) -> Result<bool> {
        loop {
            let buffer = self.reader.fill_buf().map_err(unreadable)?;
            let Some(&first) = buffer.first() else {
                return Ok(false);
            };
            if std::mem::take(&mut self.last_byte) == b'\r' && first == b'\n' {
                self.reader.consume(1);
                continue;
            }
            // A comma may be part of a number, so a piece ends at one only if no other separator comes.
            let cuts: &[u8] = match self.bytes.len().checked_sub(PIECE_BYTES) {
                None => b"",
                Some(..0x4000) => b" \t;",
                Some(_) => b" \t;,",
            };
            let ends = |byte: &u8| matches!(byte, b'\n' | b'\r') || cuts.contains(byte);
            let end = match cuts {
                [] => memchr::memchr2(b'\n', b'\r', buffer),
                _ => buffer.iter().position(ends),
            };
            if let Some(end) = end {
                self.last_byte = buffer[end];
                let keeps_separator = !matches!(self.last_byte, b'\n' | b'\r');
                self.bytes.extend_from_slice(&buffer[..end + usize::from(keeps_separator)]);
                self.reader.consume(end + 1);
                return Ok(true);
            }
            let count = buffer.len();
            self.bytes.extend_from_slice(buffer);
            self.reader.consume(count);
            if self.bytes.len() > 2 * PIECE_BYTES {
                let message =
                    "a megabyte passes without a separator; this is not a list of numbers";
                return Err(error_at(self.number, message));
            }
        }
    }
}
