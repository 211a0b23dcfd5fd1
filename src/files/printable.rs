//! Users' text, made safe to show.

use std::path::Path;

const QUOTED_CHARS: usize = 40;
const LISTED_ITEMS: usize = 12;

/// Spells out the characters that could drive a terminal or reorder a line, as `\n` or `\u{1b}`.
pub fn printable(text: &str) -> String {
    let mut safe = String::with_capacity(text.len());
    for c in text.chars() {
        let moves_text = matches!(
            c,
            '\u{61c}' | '\u{200e}' | '\u{200f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}'
        );
        if c.is_control() || moves_text {
            safe.extend(c.escape_default());
        } else {
            safe.push(c);
        }
    }
    safe
}

/// The printable start of `text`, with an ellipsis if there is more.
pub(super) fn shortened(text: &str, chars: usize) -> String {
    match text.char_indices().nth(chars) {
        Some((end, _)) => printable(&text[..end]) + "…",
        None => printable(text),
    }
}

/// A piece of a file, as a message quotes it.
pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", shortened(text.trim(), QUOTED_CHARS))
}

/// The first few items, and how many more there are.
pub(super) fn listed(items: impl ExactSizeIterator<Item = String>) -> String {
    let more = items.len().saturating_sub(LISTED_ITEMS);
    let shown = items.take(LISTED_ITEMS).collect::<Vec<_>>().join(", ");
    match more {
        0 => shown,
        _ => format!("{shown} and {more} more"),
    }
}

pub(super) fn path_name(path: &Path) -> String {
    printable(&path.to_string_lossy())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn control_characters_are_spelled_out() {
        assert_eq!(
            printable("a\x1b[2J\n\x7f\u{9b}\u{202e}λ é"),
            r"a\u{1b}[2J\n\u{7f}\u{9b}\u{202e}λ é"
        );
    }

    #[test]
    fn long_text_is_cut_between_characters() {
        assert_eq!(shortened("λλλλ", 3), "λλλ…");
        assert_eq!(shortened("λλλ", 3), "λλλ");
    }
}
