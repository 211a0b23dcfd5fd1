//! Recognising the ways that programming languages write a list.

use super::cells::{Kind, Separator, bare};
use super::records::Record;

pub(super) const OPENERS: [char; 3] = ['[', '(', '{'];
pub(super) const CLOSERS: [char; 3] = [']', ')', '}'];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Row(Separator),
    Bracketed,
    /// Each line begins with the position of its first value, as in `[13]`.
    PrintedByR,
}

/// The record that opens a list, if one does before any other numbers.
pub(super) fn find_list(sample: &[Record]) -> Option<(usize, Style)> {
    for (index, record) in sample.iter().enumerate() {
        let text = without_assignment(&record.line.text);
        if let Some(("1", values)) = split_position(text)
            && !values.trim_matches([' ', ';']).is_empty()
        {
            return Some((index, Style::PrintedByR));
        }
        // R labels the rows of a matrix [1,], [2,] and so on.
        if text.starts_with("[1,] ") {
            break;
        }
        if opens_list(text) {
            return Some((index, Style::Bracketed));
        }
        let first = text.split([',', ';', '\t', ' ']).next().unwrap_or_default();
        if Kind::of(bare(first)) != Kind::Word {
            break;
        }
    }
    None
}

fn opens_list(mut text: &str) -> bool {
    let mut is_open = false;
    while let Some((name, rest)) = text.split_once(OPENERS)
        && is_constructor(name.trim())
    {
        (text, is_open) = (rest, true);
    }
    let text = text.trim_start();
    let first = text.split([',', ';', '\t', ' ', ']', ')', '}']).next();
    match Kind::of(bare(first.unwrap_or_default())) {
        Kind::Empty => is_open && !text.starts_with(','),
        Kind::Number | Kind::Missing => is_open,
        Kind::Garbled => is_open && text.contains([',', ';', ' ']),
        Kind::Word | Kind::Date => false,
    }
}

/// Names before a bracket that leave the numbers in it as they are.
pub(super) fn is_constructor(name: &str) -> bool {
    let name = name.rsplit('.').next().unwrap_or_default();
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    name.is_empty() || matches!(stem, "c" | "array" | "asarray" | "tensor" | "float" | "int")
}

/// What follows `v =` or `v <-`.
pub(super) fn without_assignment(text: &str) -> &str {
    let text = text.trim_start();
    let rest = text.trim_start_matches(|c: char| c.is_alphanumeric() || "_. ".contains(c));
    let value = rest.strip_prefix('=').or_else(|| rest.strip_prefix("<-"));
    let value = value.filter(|_| text.starts_with(char::is_alphabetic));
    value.map_or(text, str::trim_start)
}

pub(super) fn split_position(text: &str) -> Option<(&str, &str)> {
    text.trim_start().strip_prefix('[')?.split_once("] ")
}
