//! Small texts and previews.

use std::fs;

use acsa::files::{preview, read_text};
use tempfile::tempdir;

use super::*;

#[test]
fn small_texts_are_decoded_within_a_limit() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("preset");
    let text = "(note: \"größer\",\r\n m: 4)\r";
    for bytes in [
        format!("\u{feff}{text}").into_bytes(),
        utf16(text, u16::to_be_bytes),
        encoding_rs::WINDOWS_1252.encode(text).0.into_owned(),
    ] {
        fs::write(&path, &bytes).unwrap();
        let size = bytes.len() as u64;
        assert_eq!(read_text(&path, size).unwrap(), "(note: \"größer\",\n m: 4)\n");
        refusal(read_text(&path, size - 1), "bytes allowed");
    }
}

#[test]
fn a_preview_is_short_and_printable() {
    let folder = tempdir().unwrap();
    let path = folder.path().join("v");
    fs::write(&path, format!("\x1b[2J\t1\n{}", "7".repeat(999)) + &"\n1".repeat(999)).unwrap();
    let lines = preview(&path);
    assert_eq!(lines[0], r"\u{1b}[2J  1");
    assert!(lines.len() < 20 && lines[1].len() < 200);
    fs::write(&path, "# licence\n".repeat(70) + "# t v\n1 2.5\n").unwrap();
    let data = ["… 69 lines of heading", "# licence", "# t v", "1 2.5"];
    assert_eq!(preview(&path), data);
    assert_eq!(preview(folder.path()), ["a folder"]);
}
