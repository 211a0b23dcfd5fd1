//! The lines that may hold data: no comments or blanks, and quoted cells in one piece.

use std::collections::VecDeque;

use crate::Result;
use crate::files::bytes::lines::{Line, Lines};
use crate::files::bytes::stream::ByteStream;
use crate::files::cells::number::is_missing;
use crate::files::cells::{bare, complex};
use crate::files::extract::Query;
use crate::files::printable::quoted;
use crate::files::table::names::HeadersAbove;
use crate::files::table::row::{Row, Rows};

const MAX_BYTES_IN_QUOTES: usize = 4 << 20;
const KEPT_COMMENTS: usize = 2;
const MAX_LINES_IN_QUOTES: usize = 100;

pub struct TextRows<'a> {
    lines: Lines<'a>,
    replayed: VecDeque<Row>,
    /// The first line, if it is a comment.
    pub banner: String,
    /// The last comments above all rows, which may name the columns. Their marks are blanked.
    pub comments: Vec<String>,
    pub above: HeadersAbove,
    has_data: bool,
}

impl<'a> TextRows<'a> {
    pub fn new(stream: ByteStream<'a>, query: Query) -> Result<Self> {
        let mut above = HeadersAbove::default();
        Ok(Self {
            lines: Lines::chosen(stream, query, |line| above.offer(line))?,
            above,
            replayed: VecDeque::new(),
            banner: String::new(),
            comments: Vec::new(),
            has_data: false,
        })
    }

    /// Gives these rows again before going on with the stream.
    pub fn after(mut self, rows: Vec<Row>) -> Self {
        self.replayed = rows.into();
        self
    }
}

impl Rows for TextRows<'_> {
    fn read(&mut self, row: &mut Row) -> Result<bool> {
        if let Some(replayed) = self.replayed.pop_front() {
            *row = replayed;
            return Ok(true);
        }
        let (mut blanks, mut spaced_blanks, mut first_comment) = (0, 0, None);
        let found = self.lines.read_skipping(&mut row.line, |line| {
            if is_comment(&line.text) {
                first_comment.get_or_insert(line.number);
                let comment = line.text.trim().trim_start_matches(['#', '%', '/']).trim();
                check_octave_comment(line, comment, self.has_data)?;
                if line.number == 1 {
                    self.banner.clone_from(&line.text);
                }
                if !self.has_data && !comment.is_empty() && !comment.starts_with('`') {
                    let indent = line.text.trim_end().len() - comment.len();
                    self.comments.push(" ".repeat(indent) + comment);
                    self.comments.drain(..self.comments.len().saturating_sub(KEPT_COMMENTS));
                }
                return Ok(true);
            }
            let is_filler = |c: char| c.is_whitespace() || ",;\x1a\u{feff}".contains(c);
            let is_blank = !line.unfinished && line.text.chars().all(is_filler);
            blanks += u64::from(is_blank);
            spaced_blanks += u64::from(is_blank && line.text.starts_with(' '));
            Ok(is_blank)
        })?;
        self.has_data = true;
        row.comment_above = first_comment;
        row.blanks_above = first_comment.map_or(blanks, |_| 0);
        row.blanks_have_spaces = blanks > 0 && spaced_blanks == blanks;
        let line = &mut row.line;
        let special = memchr::memchr3(b'"', b'#', b'%', line.text.as_bytes());
        if found && !line.unfinished && special.is_some() {
            close_quotes(line, &mut self.lines)?;
            cut_comment(&mut line.text);
        }
        if memchr::memchr(b'*', line.text.as_bytes()).is_some() {
            line.text = detach_stars(&line.text);
        }
        if memchr::memchr2(b'i', b'j', line.text.as_bytes()).is_some() {
            line.text = complex::close_up(&line.text);
        }
        Ok(found)
    }
}

/// Fortran fills a field with stars for a value that it cannot print, so they may touch the number
/// before them. Each such run becomes the usual `***`, and ends where it did.
fn detach_stars(text: &str) -> String {
    let runs = text.as_bytes().chunk_by(|a, b| (*a == b'*') == (*b == b'*'));
    runs.fold(String::new(), |mut done, run| {
        let part = &text[done.len()..][..run.len()];
        match part.starts_with("****") && done.trim_end().ends_with(char::is_numeric) {
            true => done += &(" ".repeat(part.len() - 3) + "***"),
            false => done += part,
        }
        done
    })
}

/// Joins the lines of a spreadsheet cell that has line breaks in it.
fn close_quotes(line: &mut Line, lines: &mut Lines) -> Result<()> {
    let mut next = Line::default();
    for _ in 0..MAX_LINES_IN_QUOTES {
        if !ends_in_quotes(&line.text) {
            return Ok(());
        }
        if line.text.len() > MAX_BYTES_IN_QUOTES || !lines.read(&mut next)? || next.unfinished {
            break;
        }
        line.text.push(' ');
        line.text.push_str(&next.text);
    }
    Err(line.error("a quote opens here and does not close; close or remove it"))
}

/// Whether a line is a comment or a Markdown fence. A spreadsheet's `#N/A` is neither.
fn is_comment(text: &str) -> bool {
    let text = text.trim_start();
    match text.as_bytes() {
        [b'#', ..] => {
            let first_cell = text.split([',', ';', '\t', ' ']).next();
            !first_cell.is_some_and(is_missing)
        }
        [b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..] => true,
        _ => false,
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
    if bare(before).trim_end_matches([',', ';']).ends_with(ends_value) && !ends_in_quotes(before) {
        text.truncate(start);
    }
}

/// Octave's text format says in comments what the numbers mean: a range, for one, is saved as its
/// ends and step, and an integer array begins with its sizes.
fn check_octave_comment(line: &Line, comment: &str, follows_data: bool) -> Result<()> {
    let is_special = |kind: &str| {
        let has_special_word = |word| kind.contains(word);
        matches!(kind, "range" | "double_range" | "cell" | "struct" | "scalar struct")
            || kind.ends_with(" matrix")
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
    Err(line
        .error(format!("Octave's {} {problem}; save with save -v7 v.mat v", quoted(&line.text))))
}
