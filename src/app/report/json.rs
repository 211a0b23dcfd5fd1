//! How every JSON document is written.

use std::io::{self, BufWriter, Write};

use serde::Serialize;

/// The format of every document. Fields are added to it, and never changed.
pub(super) const FORMAT: u64 = 1;
pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Writes indented JSON with a final newline. NaN and infinity become null.
pub(crate) fn write_json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let mut out = EscapeControls(BufWriter::new(out));
    serde_json::to_writer_pretty(&mut out, value)?;
    writeln!(out)?;
    out.flush()
}

/// JSON allows DEL and the C1 control characters in a string, but a terminal would obey them.
struct EscapeControls<W>(W);

impl<W: Write> Write for EscapeControls<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if bytes.iter().all(|&byte| byte < 0x7f) {
            return self.0.write(bytes);
        }
        // serde_json never splits a character between two writes.
        for letter in String::from_utf8_lossy(bytes).chars() {
            match letter {
                '\u{7f}'..='\u{9f}' => write!(self.0, "\\u{:04x}", u32::from(letter)),
                _ => write!(self.0, "{letter}"),
            }?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_layout_is_serde_jsons_and_no_control_character_is_left() {
        let written = |value| {
            let mut bytes = Vec::new();
            write_json(value, &mut bytes).unwrap();
            String::from_utf8(bytes).unwrap()
        };
        let nested = serde_json::json!({"a": [], "b": [{}, [1.5, null], {"c": {"λ": "\"\n"}}]});
        assert_eq!(written(&nested), format!("{nested:#}\n"));
        assert_eq!(written(&"é\x1b\x7f\u{9b}".into()), "\"é\\u001b\\u007f\\u009b\"\n");
    }
}
