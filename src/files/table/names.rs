//! Matching the names in a header to the columns, where the match is certain.

use std::collections::VecDeque;
use std::ops::Range;

use super::block::Block;
use super::row::Row;
use crate::files::bytes::lines::Line;
use crate::files::cells::{CellKind, Separator, bare, spans};

/// A header may have a line each for a group, a name and a unit. If more lines look like names,
/// they are a list of settings, and only the last holds the names.
pub const MAX_NAME_LINES: usize = 3;
const MAX_HEADER_BYTES: usize = 100_000;

#[derive(Default)]
pub struct Names {
    /// Rows of names, the upper first. A column may have an empty one.
    pub rows: Vec<Vec<String>>,
    /// How many of them are lines of their own, not comments.
    pub lines: usize,
}

/// The lines above a chosen range that may hold the names of its columns.
#[derive(Default)]
pub struct HeadersAbove(VecDeque<Row>);

impl HeadersAbove {
    /// Keeps a line that has words and no data.
    pub fn offer(&mut self, line: &Line) {
        const KEPT: usize = 100;
        let name = line.text.trim_start_matches(['#', '%']);
        let is_spaced = !name.contains([',', ';', '\t', '|']);
        let mut cells = name.split(|c| ",;\t|".contains(c) || is_spaced && c == ' ');
        if name.contains(char::is_alphabetic)
            && name.len() < MAX_HEADER_BYTES
            && !cells.any(|cell| CellKind::of(bare(cell)).is_number_or_date())
        {
            let text = " ".repeat(line.text.len() - name.len()) + name;
            self.0.push_back(Row { line: Line { text, ..*line }, ..Row::default() });
            self.0.drain(..self.0.len().saturating_sub(KEPT));
        }
    }

    pub fn last(&self) -> Option<&str> {
        self.0.back().map(|row| &*row.line.text)
    }

    /// The names in the nearest run of lines that has some.
    pub fn names(&mut self, block: &Block, body: &[Row]) -> Names {
        let runs = self.0.make_contiguous().chunk_by(|a, b| a.line.number + 1 == b.line.number);
        let mut found = runs.rev().map(|run| Names::find(block, run, &[], body).rows);
        Names { rows: found.find(|rows| !rows.is_empty()).unwrap_or_default(), lines: 0 }
    }
}

/// Some words of a line, and where they stand.
type Phrase = (Range<usize>, String);

impl Names {
    /// The names at the end of the heading or, without one, in the comments above the rows.
    pub fn find(block: &Block, heading: &[Row], comments: &[String], body: &[Row]) -> Self {
        let first_row = body.first().map_or("", |row| &row.line.text);
        let mut names = Self::default();
        let is_rule = |row: &&Row| !row.line.text.contains(char::is_alphanumeric);
        for row in heading.iter().rev().skip_while(is_rule).take(MAX_NAME_LINES + 1) {
            let Some(found) = assign(block, &row.line.text, first_row) else {
                break;
            };
            names.rows.insert(0, found);
            if row.blanks_above > 0 {
                break;
            }
        }
        if names.rows.len() > MAX_NAME_LINES {
            names.rows.drain(..MAX_NAME_LINES);
        }
        names.lines = names.rows.len();
        // A comment may be prose. One above the last counts only if it is spaced like a table.
        for comment in comments.iter().rev().filter(|_| heading.is_empty()) {
            let may_name = names.rows.is_empty() || comment.trim().contains("  ");
            match assign(block, comment, first_row) {
                Some(found)
                    if may_name && found.len() == block.width() && !comment.contains(": ") =>
                {
                    names.rows.insert(0, found);
                }
                _ => break,
            }
        }
        names
    }

    /// R and pandas leave the column of row labels without a name.
    pub fn has_row_labels(&self) -> bool {
        let is_unnamed = |row: &Vec<String>| matches!(&*row[0], "" | "Unnamed: 0");
        self.lines > 0 && self.rows.last().is_some_and(is_unnamed)
    }
}

/// A name for each column, if the line certainly gives them.
fn assign(block: &Block, text: &str, first_row: &str) -> Option<Vec<String>> {
    let mut names: Vec<_> = block.separator.split(text).map(str::to_owned).collect();
    let width = block.width();
    if names.len() + 1 == width && first_row.starts_with('"') && text.starts_with('"') {
        names.insert(0, String::new());
        return Some(names);
    }
    match block.separator {
        Separator::Space if CellKind::of(names.first()?) == CellKind::Number => None,
        Separator::Space if width == 1 => Some(vec![names.join(" ")]),
        Separator::Space => {
            assign_spaced(spans(text).into_iter().zip(names).collect(), first_row, width)
        }
        _ => (names.len() >= width).then_some(names),
    }
}

/// Spaces occur both between names and within them, so the number of words or their alignment
/// with the first row must decide.
fn assign_spaced(mut words: Vec<Phrase>, first_row: &str, width: usize) -> Option<Vec<String>> {
    let is_close = |left: &Phrase, right: &Phrase| right.0.start == left.0.end + 1;
    if let [label, next, ..] = &words[..]
        && label.1.ends_with(':')
        && !is_close(label, next)
    {
        words.remove(0);
    }
    let with_units = joined(&words, |left, right| {
        let is_open = left.1.matches(['(', '[']).count() > left.1.matches([')', ']']).count();
        let is_unit = right.1.starts_with(['(', '[']) && !left.1.ends_with([')', ']']);
        is_open || is_unit && is_close(left, right)
    });
    let phrases = joined(&with_units, is_close);
    let cells = spans(first_row);
    let under = |(span, _): &Phrase| {
        let first = cells.partition_point(|cell| cell.end <= span.start);
        first..cells.partition_point(|cell| cell.start < span.end)
    };
    let is_misplaced = |(index, name): (usize, &Phrase)| {
        let columns = under(name);
        !columns.is_empty() && !columns.contains(&index)
    };
    let has_mixed_gaps = (2..with_units.len()).contains(&phrases.len());
    let texts = |names: &[Phrase]| names.iter().map(|(_, name)| name.clone()).collect();
    if phrases.len() == width {
        return Some(texts(&phrases));
    }
    if with_units.len() == width
        && !(has_mixed_gaps && with_units.iter().enumerate().any(is_misplaced))
    {
        return Some(texts(&with_units));
    }
    // Fewer names count if they are indented past the first column, and each stands over its own.
    [&with_units, &phrases].into_iter().find_map(|found| {
        let (mut names, mut free) = (vec![String::new(); width], 1);
        for name in found {
            let columns = Some(under(name)).filter(|over| over.len() == 1 && over.start >= free)?;
            names.get_mut(columns.start)?.clone_from(&name.1);
            free = columns.end;
        }
        (found.len() > 1 || free == width).then_some(names)
    })
}

fn joined(words: &[Phrase], belong: impl Fn(&Phrase, &Phrase) -> bool) -> Vec<Phrase> {
    /// No name is longer, and the bound keeps a long line of prose cheap.
    const MAX_NAME_BYTES: usize = 200;
    let mut phrases: Vec<Phrase> = Vec::new();
    for word in words {
        match phrases.last_mut() {
            Some(last) if last.1.len() < MAX_NAME_BYTES && belong(last, word) => {
                *last = (last.0.start..word.0.end, format!("{} {}", last.1, word.1));
            }
            _ => phrases.push(word.clone()),
        }
    }
    phrases
}
