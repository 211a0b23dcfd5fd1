//! A glance at a file, for a file picker.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::bytes::lines::{Line, Lines};
use super::bytes::packed::inflated;
use super::bytes::stream::{ByteStream, unreadable};
use super::cells::number;
use super::formats::{FileFormat, mat, npy};
use super::printable::shortened;
use crate::Result;

const LINES: usize = 12;
const MAX_HEADING: usize = 2000;
const CHARS_A_LINE: usize = 160;
const BYTES_READ: u64 = 16 << 20;

/// A few printable lines: the start of a text's data, the arrays of a binary file, or why there are none.
pub fn preview(path: &Path) -> Vec<String> {
    let lines = describe(path).unwrap_or_else(|error| vec![error.to_string()]);
    let shown = |line: &String| shortened(&line.replace('\t', "  "), CHARS_A_LINE);
    lines.iter().take(LINES).map(shown).collect()
}

/// Whether the line begins with a digit, and at least half of its words are numbers.
fn is_row(text: &str) -> bool {
    let words = text.split([' ', '\t', ',', ';', '"']).filter(|word| !word.is_empty());
    let (numbers, others): (Vec<_>, Vec<_>) = words.partition(|word| number::parse(word).is_some());
    let start = text.trim_start_matches([' ', '\t', '"', '-', '+', '.']);
    start.starts_with(char::is_numeric) && numbers.len() >= others.len()
}

fn describe(path: &Path) -> Result<Vec<String>> {
    let metadata = fs::metadata(path).map_err(unreadable)?;
    // Opening a pipe or a device may wait for ever. So may reading a kernel file, of size zero.
    let label = match metadata {
        _ if metadata.is_dir() => "a folder",
        _ if !metadata.is_file() => "a pipe or device",
        _ if metadata.len() == 0 => "an empty file",
        _ => return contents(File::open(path).map_err(unreadable)?),
    };
    Ok(vec![label.into()])
}

fn contents(file: File) -> Result<Vec<String>> {
    let stream = inflated(ByteStream::new(file.take(BYTES_READ))?, 0)?;
    match FileFormat::of(stream.head())? {
        FileFormat::Zip => Ok(vec!["a workbook, a NumPy archive or another zip file".into()]),
        FileFormat::Wav => Ok(vec!["a WAV sound file".into()]),
        FileFormat::Npy => Ok(vec![npy::describe(stream.into_reader())?]),
        FileFormat::Mat => mat::describe(stream.into_reader(), LINES),
        FileFormat::Text | FileFormat::Json => {
            let (mut lines, mut line) = (Lines::new(stream)?, Line::default());
            let (mut shown, mut first_row) = (Vec::new(), None);
            while shown.len() < first_row.map_or(MAX_HEADING, |first| first + LINES)
                && !line.unfinished
                && lines.read(&mut line)?
            {
                first_row = first_row.or(is_row(&line.text).then_some(shown.len()));
                shown.push(line.text.chars().take(CHARS_A_LINE + 1).collect());
            }
            // The two lines above the data often hold the names of its columns.
            if let Some(left_out @ 2..) = first_row.map(|first| first.saturating_sub(2)) {
                shown.splice(..left_out, [format!("… {left_out} lines of heading")]);
            }
            Ok(shown)
        }
    }
}
