//! The lines that may hold data: no comments or blanks, and quoted cells in one piece.

use std::collections::VecDeque;

use super::cells::bare;
use crate::Result;
use crate::files::lines::{Line, Lines, is_comment};
use crate::files::printable::quoted;
use crate::files::source::Source;

const SAMPLE_LINES: usize = 2000;
const SAMPLE_BYTES: usize = 4 << 20;
const MAX_LINES_IN_QUOTES: usize = 100;

#[derive(Debug, Default)]
pub(super) struct Record {
    pub line: Line,
    /// The empty rows just above, or zero if they only set off a comment.
    pub blanks_above: u64,
    /// Whether those rows all hold spaces, which an editor leaves and a spreadsheet does not.
    pub blanks_are_typed: bool,
}

pub(super) struct Records<'a> {
    lines: Lines<'a>,
    replayed: VecDeque<Record>,
    heading_comment: String,
    has_data: bool,
}

impl<'a> Records<'a> {
    pub fn new(source: Source<'a>) -> Result<Self> {
        Ok(Self {
            lines: Lines::new(source)?,
            replayed: VecDeque::new(),
            heading_comment: String::new(),
            has_data: false,
        })
    }

    /// Takes the first records, from which the form of the rest is judged.
    pub fn sample(&mut self) -> Result<Vec<Record>> {
        let (mut sample, mut bytes) = (Vec::new(), 0);
        let mut record = Record::default();
        while sample.len() < SAMPLE_LINES && bytes < SAMPLE_BYTES && self.read(&mut record)? {
            bytes += record.line.text.len();
            let is_long = record.line.unfinished;
            sample.push(std::mem::take(&mut record));
            if is_long {
                break;
            }
        }
        Ok(sample)
    }

    /// Has `read` give these records before it goes on with the stream.
    pub fn replay(&mut self, records: Vec<Record>) {
        self.replayed = records.into();
    }

    /// The last comment above all records, where `numpy.savetxt` puts the columns' names.
    pub fn heading_comment(&self) -> &str {
        &self.heading_comment
    }

    pub fn read(&mut self, record: &mut Record) -> Result<bool> {
        if let Some(replayed) = self.replayed.pop_front() {
            *record = replayed;
            return Ok(true);
        }
        let (mut blanks, mut typed_blanks, mut has_comment) = (0, 0, false);
        let found = self.lines.read_skipping(&mut record.line, |line| {
            if is_comment(&line.text) {
                has_comment = true;
                let comment = line.text.trim().trim_start_matches(['#', '%', '/']).trim();
                check_octave_comment(line, comment, self.has_data)?;
                if !self.has_data && !comment.is_empty() && !comment.starts_with('`') {
                    comment.clone_into(&mut self.heading_comment);
                }
                return Ok(true);
            }
            let is_filler = |c: char| c.is_whitespace() || ",;\x1a\u{feff}".contains(c);
            let is_blank = !line.unfinished && line.text.chars().all(is_filler);
            blanks += u64::from(is_blank);
            typed_blanks += u64::from(is_blank && line.text.starts_with(' '));
            Ok(is_blank)
        })?;
        self.has_data = true;
        record.blanks_above = if has_comment { 0 } else { blanks };
        record.blanks_are_typed = blanks > 0 && typed_blanks == blanks;
        let line = &mut record.line;
        let is_special = |byte| matches!(byte, b'"' | b'#' | b'%');
        if found && !line.unfinished && line.text.bytes().any(is_special) {
            self.close_quotes(line)?;
            cut_comment(&mut line.text);
        }
        Ok(found)
    }

    /// Joins the lines of a spreadsheet cell that has line breaks in it.
    fn close_quotes(&mut self, line: &mut Line) -> Result<()> {
        let mut next = Line::default();
        for _ in 0..MAX_LINES_IN_QUOTES {
            if !ends_in_quotes(&line.text) {
                return Ok(());
            }
            if line.text.len() > SAMPLE_BYTES || !self.lines.read(&mut next)? || next.unfinished {
                break;
            }
            line.text.push(' ');
            line.text.push_str(&next.text);
        }
        Err(line.error("a quote opens here and does not close; close or remove it"))
    }
}

fn ends_in_quotes(text: &str) -> bool {
    let (mut in_quotes, mut previous) = (false, b',');
    for byte in text.bytes() {
        // Within a bare cell, as in 12" pipe, a quote opens nothing.
        if byte == b'"' && (in_quotes || b",;|\t \"[(".contains(&previous)) {
            in_quotes = !in_quotes;
        }
        previous = byte;
    }
    in_quotes
}

/// Removes a comment that follows numbers. In a header, `# of days` is a name.
fn cut_comment(text: &mut String) {
    let starts = [" # ", "\t# ", " % ", "\t% "].map(|mark| text.find(mark));
    let Some(start) = starts.into_iter().flatten().min() else {
        return;
    };
    let before = &text[..start];
    let ends_value = |c: char| c.is_ascii_digit() || ".[])".contains(c);
    if bare(before)
        .trim_end_matches([',', ';'])
        .ends_with(ends_value)
        && !ends_in_quotes(before)
    {
        text.truncate(start);
    }
}

/// Octave's text format says in comments what the numbers mean: a range, for one, is saved as its
/// ends and step, and an integer array begins with its sizes.
fn check_octave_comment(line: &Line, comment: &str, follows_data: bool) -> Result<()> {
    let is_special = |kind: &str| {
        let has_special_word = |word| kind.contains(word);
        matches!(
            kind,
            "range" | "double_range" | "cell" | "struct" | "scalar struct"
        ) || kind.ends_with(" matrix")
            && ["sparse", "diagonal", "permutation", "complex"]
                .into_iter()
                .any(has_special_word)
    };
    let problem = match comment.split_once(": ") {
        Some(("name", _)) if follows_data => "begins a second variable",
        Some(("type", kind)) if is_special(kind) => "is not a plain vector",
        Some(("ndims", _)) => "is not a plain vector",
        _ => return Ok(()),
    };
    Err(line.error(format!(
        "Octave's {} {problem}; save with save -v7 v.mat v",
        quoted(&line.text)
    )))
}
