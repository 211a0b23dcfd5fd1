//! JSON, written in one pass.

use std::io::{self, BufWriter, Write};

use serde::Serialize;
use serde_json::ser::{Formatter, Serializer};

/// The format of every document. Fields are added to it, and never changed.
pub(super) const FORMAT: u64 = 1;
pub(super) const VERSION: &str = env!("CARGO_PKG_VERSION");
const BUFFER_BYTES: usize = 64 << 10;

/// Indented JSON with a final newline.
pub(crate) fn write_json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    // A buffer of a known type, so that the many small writes are inlined.
    let mut out = BufWriter::with_capacity(BUFFER_BYTES, out);
    value.serialize(&mut Serializer::with_formatter(
        &mut out,
        Indented::default(),
    ))?;
    out.write_all(b"\n")?;
    out.flush()
}

/// Text that is JSON already, and that [`write_json`] copies as it is. It travels as bytes, which
/// no document has otherwise. serde_json's own `RawValue` would parse it again.
pub(super) struct Verbatim<'a>(pub &'a [u8]);

impl Serialize for Verbatim<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(self.0)
    }
}

/// serde_json's pretty layout, which also escapes the control characters above ASCII's.
#[derive(Default)]
struct Indented {
    depth: usize,
    has_items: bool,
}

impl Indented {
    fn new_line<W: Write + ?Sized>(&self, out: &mut W, comma: bool) -> io::Result<()> {
        const BREAK: &[u8] = b",\n                ";
        out.write_all(&BREAK[usize::from(!comma)..BREAK.len().min(2 + 2 * self.depth)])
    }

    fn open<W: Write + ?Sized>(&mut self, out: &mut W, bracket: u8) -> io::Result<()> {
        (self.depth, self.has_items) = (self.depth + 1, false);
        out.write_all(&[bracket])
    }

    fn close<W: Write + ?Sized>(&mut self, out: &mut W, bracket: u8) -> io::Result<()> {
        self.depth -= 1;
        if std::mem::replace(&mut self.has_items, true) {
            self.new_line(out, false)?;
        }
        out.write_all(&[bracket])
    }
}

impl Formatter for Indented {
    fn begin_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b'[')
    }

    fn end_array<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b']')
    }

    fn begin_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.open(out, b'{')
    }

    fn end_object<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        self.close(out, b'}')
    }

    fn begin_array_value<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.has_items = true;
        self.new_line(out, !first)
    }

    fn begin_object_key<W: Write + ?Sized>(&mut self, out: &mut W, first: bool) -> io::Result<()> {
        self.begin_array_value(out, first)
    }

    fn begin_object_value<W: Write + ?Sized>(&mut self, out: &mut W) -> io::Result<()> {
        out.write_all(b": ")
    }

    fn write_byte_array<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        verbatim: &[u8],
    ) -> io::Result<()> {
        out.write_all(verbatim)
    }

    fn write_string_fragment<W: Write + ?Sized>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        if text.bytes().all(|byte| byte < 0x7f) {
            return out.write_all(text.as_bytes());
        }
        text.chars()
            .try_for_each(|letter| match letter.is_control() {
                true => write!(out, "\\u{:04x}", u32::from(letter)),
                false => write!(out, "{letter}"),
            })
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
        assert_eq!(
            written(&"é\x1b\x7f\u{9b}".into()),
            "\"é\\u001b\\u007f\\u009b\"\n"
        );
    }
}
