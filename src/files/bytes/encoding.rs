//! Text in any common encoding, as UTF-8.

use std::io::{self, BufRead, Read};
use std::path::Path;

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::stream::{ByteStream, input_name, unreadable};
use crate::{Error, Result};

/// Reads a whole small file in any common encoding, with `\n` for every line ending.
///
/// # Errors
/// The file cannot be read, is not text, or has more than `limit_bytes`.
pub fn read_text(path: &Path, limit_bytes: u64) -> Result<String> {
    let read = || {
        let mut bytes = Vec::new();
        let reader = ByteStream::open(path)?.into_reader();
        let mut reader = reader.take(limit_bytes.saturating_add(1));
        reader.read_to_end(&mut bytes).map_err(unreadable)?;
        if bytes.len() as u64 > limit_bytes {
            return Err(Error::input(format!(
                "the file is larger than the {limit_bytes} bytes allowed; check that it is the \
                 right one"
            )));
        }
        let (text, encoding, damaged) = detect(&bytes)?.decode(&bytes);
        if damaged {
            let name = encoding.name();
            let message = format!("the text is not valid {name}; save it again as UTF-8");
            return Err(Error::input(message));
        }
        Ok(text.replace("\r\n", "\n").replace('\r', "\n"))
    };
    read().map_err(|error| error.within(input_name(path)))
}

/// The stream as UTF-8 without a mark. A bad byte becomes U+FFFD, which cannot pass for a digit.
pub fn decoded<'a>(stream: ByteStream<'a>) -> Result<impl Read + 'a> {
    Ok(DecodeReaderBytesBuilder::new()
        .encoding(Some(detect(stream.head())?))
        .strip_bom(true)
        .build(stream.into_reader()))
}

/// JSON with quotes around each bare `NaN`, which Python writes although JSON does not allow it.
pub struct QuotedNan<R> {
    bytes: io::Bytes<R>,
    pending: Option<u8>,
    in_string: bool,
    is_escaped: bool,
    in_nan: bool,
}

impl<R: BufRead> QuotedNan<R> {
    pub fn new(reader: R) -> Self {
        Self {
            bytes: reader.bytes(),
            pending: None,
            in_string: false,
            is_escaped: false,
            in_nan: false,
        }
    }
}

impl<R: BufRead> Read for QuotedNan<R> {
    /// Gives one byte at a time, which is how `serde_json` asks.
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let [slot, ..] = buffer else { return Ok(0) };
        if let Some(byte) = self.pending.take() {
            *slot = byte;
            return Ok(1);
        }
        let Some(byte) = self.bytes.next().transpose()? else {
            return Ok(0);
        };
        self.in_string ^= byte == b'"' && !self.is_escaped;
        self.is_escaped = byte == b'\\' && !self.is_escaped;
        // Outside strings, JSON has no other capital N.
        let is_edge = byte == b'N' && !self.in_string;
        self.in_nan ^= is_edge;
        (*slot, self.pending) = match (is_edge, self.in_nan) {
            (false, _) => (byte, None),
            (true, true) => (b'"', Some(byte)),
            (true, false) => (byte, Some(b'"')),
        };
        Ok(1)
    }
}

pub fn detect(head: &[u8]) -> Result<&'static Encoding> {
    let encoding = Encoding::for_bom(head)
        .map(|(encoding, _)| encoding)
        .or_else(|| unmarked_utf16(head))
        .unwrap_or_else(|| byte_encoding(head));
    let (text, ..) = encoding.decode(head);
    let is_binary = |c: &char| c.is_ascii_control() && !c.is_whitespace();
    // A few controls may be colour codes in a log; compressed data has about one in ten.
    if text.contains('\0') || text.chars().filter(is_binary).count() > 8 + text.len() / 25 {
        return Err(Error::input(
            "this is binary data of an unknown kind; save it as text, or a vector as .npy or as \
             .mat with -v7",
        ));
    }
    Ok(encoding)
}

/// Digits and punctuation have a zero high byte, so the zeros fall on one side.
fn unmarked_utf16(head: &[u8]) -> Option<&'static Encoding> {
    let zeros = |side: usize| head.chunks_exact(2).filter(|unit| unit[side] == 0).count();
    let dominates = |many: usize, few: usize| many > head.len() / 8 && many > 8 * few;
    match (zeros(0), zeros(1)) {
        (first, second) if dominates(second, first) => Some(UTF_16LE),
        (first, second) if dominates(first, second) => Some(UTF_16BE),
        _ => None,
    }
}

fn byte_encoding(head: &[u8]) -> &'static Encoding {
    let is_utf8 = match std::str::from_utf8(head) {
        Ok(_) => true,
        // The head may end within a character.
        Err(error) => error.error_len().is_none(),
    };
    if is_utf8 {
        return UTF_8;
    }
    // Dashes, quotes, ° and µ are too little to guess from, and most code pages agree on them.
    if head.iter().all(|&byte| byte < 0xc0) && !head.windows(2).any(|two| two[0] & two[1] > 0x7f) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(head, false);
    detector.guess(None, Utf8Detection::Deny)
}
