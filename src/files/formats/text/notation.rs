//! Finding a list: the largest bracketed group, or what a console prints with positions.

use std::cmp::Reverse;

use crate::files::cells::{CellKind, Separator, bare};
use crate::files::table::row::Row;

pub const OPENERS: [char; 3] = ['[', '(', '{'];
pub const CLOSERS: [char; 3] = [']', ')', '}'];
pub const MAX_DEPTH: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    Row(Separator),
    Bracketed {
        /// The byte of the first line at which the list opens.
        offset: usize,
        numbers_above: usize,
    },
    /// Each line or group of values follows the position of its first: `[13]`, or `Columns 8 through 14`.
    Printed,
}

/// The row that opens a list, if one does before any row of numbers.
pub fn find_list(sample: &[Row]) -> Option<(usize, Notation)> {
    let heading = sample.iter().take_while(|row| !opens_with_number_or_date(&row.line.text));
    let texts = heading.map(|row| row.line.text.trim_start());
    // R labels the rows of a matrix [1,], [2,] and so on.
    let texts: Vec<_> = texts.take_while(|text| !text.starts_with("[1,] ")).collect();
    let is_first = |text: &&str| matches!(split_position(without_assignment(text)), Some((1, _)));
    if let Some(index) = texts.iter().position(is_first) {
        return Some((index, Notation::Printed));
    }
    let (group, unbracketed) = largest_group(sample, texts.len())?;
    let (before, inner) = sample[group.row].line.text.split_at(group.offset);
    let is_plain = is_plain_opening(before);
    let mut after = sample.iter().skip(group.last_row + 1);
    let signs = [
        group.count > unbracketed && (is_plain || group.count > 1),
        is_plain && opens_with_number(inner),
        !after.any(|row| opens_with_number_or_date(&row.line.text)),
    ];
    let above = sample[..group.row].iter().map(|row| without_assignment(&row.line.text));
    let above = above.filter(|text| opens_with_number(text));
    let notation = Notation::Bracketed {
        offset: group.offset,
        numbers_above: above.chain([before]).map(count_numbers).sum(),
    };
    // A heading may have brackets too, but it passes at most one of the three tests.
    (signs.into_iter().filter(|&sign| sign).count() > 1).then_some((group.row, notation))
}

#[derive(Clone, Copy)]
struct BracketGroup {
    row: usize,
    offset: usize,
    last_row: usize,
    /// How many of its words have a digit. Until it closes, how many such words came before it.
    count: usize,
    is_square: bool,
}

/// The largest group that opens in the first `rows`, and the words with a digit outside all groups.
fn largest_group(sample: &[Row], rows: usize) -> Option<(BracketGroup, usize)> {
    let (mut open, mut total, mut unbracketed) = (Vec::<BracketGroup>::new(), 0, 0);
    let mut best: Option<BracketGroup> = None;
    let mut close = |group: BracketGroup, count: usize, last_row: usize| {
        let text = &sample[group.row].line.text[group.offset..];
        let is_argument = |list: BracketGroup| {
            list.is_square
                && (list.row, list.offset) > (group.row, group.offset)
                && 2 * list.count > count
        };
        // Other parentheses hold arguments or prose. So may a bracket that is left open.
        let may_be_list = match text.strip_prefix('(') {
            Some(inner) => {
                !inner.trim_start().starts_with(['[', '{'])
                    && opens_with_number(text)
                    && !best.is_some_and(is_argument)
            }
            None => last_row < sample.len() || opens_with_number(text),
        };
        let rank = |group: BracketGroup, count| {
            (count, group.is_square, Reverse((group.row, group.offset)))
        };
        let is_larger = best.is_none_or(|best| rank(group, count) > rank(best, best.count));
        if group.row < rows && count > 0 && is_larger && may_be_list {
            best = Some(BracketGroup { count, last_row, ..group });
        }
    };
    for (row, Row { line, .. }) in sample.iter().enumerate() {
        let mut end = 0;
        for piece in line.text.split_inclusive(is_boundary) {
            end += piece.len();
            let has_digit = piece.bytes().any(|byte| byte.is_ascii_digit());
            total += usize::from(has_digit);
            unbracketed += usize::from(has_digit && open.is_empty());
            // A log's colour codes begin with an escape and a bracket.
            let opens = piece.ends_with(OPENERS) && !piece.ends_with("\x1b[");
            if opens && open.len() < MAX_DEPTH {
                let is_square = piece.ends_with('[');
                open.push(BracketGroup {
                    row,
                    offset: end - 1,
                    last_row: row,
                    count: total,
                    is_square,
                });
            } else if piece.ends_with(CLOSERS)
                && let Some(group) = open.pop()
            {
                close(group, total - group.count, row);
            }
        }
    }
    for group in open.into_iter().rev() {
        close(group, total - group.count, sample.len());
    }
    Some((best?, unbracketed))
}

fn is_boundary(c: char) -> bool {
    c.is_whitespace() || ",;[](){}".contains(c)
}

pub fn count_numbers(text: &str) -> usize {
    let words = text.split(is_boundary);
    words.filter(|word| CellKind::of(bare(word)) == CellKind::Number).count()
}

fn opens_with_number_or_date(text: &str) -> bool {
    let first = text.trim_start().split([',', ';', '\t', ' ']).next();
    CellKind::of(bare(first.unwrap_or_default())).is_number_or_date()
}

/// Whether the first thing in the brackets that `text` begins with is meant as a number.
fn opens_with_number(text: &str) -> bool {
    let is_wrapper = |piece: &&str| {
        let name = piece.strip_suffix(OPENERS);
        piece.trim().is_empty() || name.is_some_and(|name| name != "c" && is_constructor(name))
    };
    let mut pieces = text.split_inclusive(is_boundary).take(MAX_DEPTH).skip_while(is_wrapper);
    pieces.next().is_none_or(|piece| {
        let kind = CellKind::of(bare(piece.trim_end_matches(is_boundary)));
        matches!(kind, CellKind::Number | CellKind::Missing | CellKind::Garbled)
    })
}

/// Whether the text before a list is at most an assignment and constructors.
pub fn is_plain_opening(before: &str) -> bool {
    let mut names = without_assignment(before).split(OPENERS);
    names.all(|name| is_constructor(name.trim()))
}

/// Names before a bracket that leave the numbers in it as they are.
pub fn is_constructor(name: &str) -> bool {
    let last = name.rsplit('.').next().unwrap_or_default();
    let stem = last.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_name = name.chars().all(|c| c.is_alphanumeric() || c == '.');
    name.is_empty()
        || is_name
            && matches!(stem, "c" | "array" | "asarray" | "tensor" | "float" | "int" | "complex")
}

/// What follows `v =` or `v <-`.
pub fn without_assignment(text: &str) -> &str {
    let start = text.trim_start();
    let rest = start.trim_start_matches(|c: char| c.is_alphanumeric() || "_. ".contains(c));
    let value = rest.strip_prefix('=').or_else(|| rest.strip_prefix("<-"));
    let value = value.filter(|_| start.starts_with(char::is_alphabetic));
    value.map_or(text, str::trim_start)
}

/// The position that R or MATLAB prints at the start of a line, and the values after it.
pub fn split_position(text: &str) -> Option<(usize, &str)> {
    let text = text.trim();
    if let Some(range) = text.strip_prefix("Columns ").or(text.strip_prefix("Column ")) {
        let words: Vec<_> = range.trim_end_matches(':').split(' ').take(4).collect();
        let is_range = match words[..] {
            [_] => text.starts_with("Column ") && words[0] != "1",
            [_, link, _] => matches!(link, "through" | "to" | "and"),
            _ => false,
        };
        return Some((words[0].parse().ok().filter(|_| is_range)?, ""));
    }
    let (position, values) = text.strip_prefix('[')?.split_once("] ")?;
    let kind = CellKind::of(bare(values.split_whitespace().next()?));
    Some((position.parse().ok().filter(|_| kind != CellKind::Word)?, values))
}
