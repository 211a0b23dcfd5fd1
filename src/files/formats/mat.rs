//! MATLAB's level 5 `.mat` format, which `save -v6` and `save -v7` write.
//!
//! The file is walked once, and only the wanted variable is inflated past its header. The `.mat`
//! crates inflate every variable without a bound, and print or panic on what they do not know.

use std::io::{self, BufRead, Read};

use flate2::bufread::ZlibDecoder;

use super::element::{Class, Element};
use super::parts::Parts;
use crate::files::bytes::stream::unreadable;
use crate::files::extract::{Component, Extract, Query};
use crate::files::printable::shortened;
use crate::files::table::array::{Array, element_count, shape_name};
use crate::{Error, Result};

/// The doubles in 2 GiB, the most that MATLAB saves in one variable. It bounds what a small
/// compressed file can expand to.
const MAX_ELEMENTS: u64 = 1 << 28;
const MAX_VARIABLES: usize = 100_000;
const MAX_FIELD_BYTES: u32 = 4096;

const MATRIX_TAG: u32 = 14;
const COMPRESSED_TAG: u32 = 15;
const STRUCT_CLASS: u32 = 2;
const SPARSE_CLASS: u32 = 5;
const OPAQUE_CLASS: u32 = 17;
const COMPLEX_FLAG: u32 = 0x800;

pub fn read(reader: impl BufRead, query: Query) -> Result<Extract> {
    let mut file = MatFile::new(reader)?;
    let mut parts = Parts::of_arrays("variable", query);
    let (mut container, mut has_numbers) = (None, false);
    while file.visit_next(|variable, data| {
        let suits = variable.holds_numbers() && query.suits(&variable.shape);
        has_numbers |= suits;
        container = container.take().or(variable.struct_error());
        let read = |query: Query| variable.read(data, query);
        parts.offer(&variable.name, variable.summary(), &variable.shape, suits, read);
    })? {}
    parts.finish().map_err(|error| container.filter(|_| !has_numbers).unwrap_or(error))
}

/// A title and the first variables, in at most `lines` lines.
pub fn describe(reader: impl BufRead, lines: usize) -> Result<Vec<String>> {
    let mut file = MatFile::new(reader)?;
    let mut shown = vec!["MATLAB file".to_owned()];
    while shown.len() + 1 < lines {
        let show = |variable: &Variable, _: &mut MatFields| {
            shown.push(format!("{} ({})", variable.name, variable.summary()));
        };
        match file.visit_next(show) {
            Ok(true) => {}
            Ok(false) => return Ok(shown),
            Err(_) => break,
        }
    }
    shown.push("…".into());
    Ok(shown)
}

struct MatFile<R> {
    reader: R,
    big_endian: bool,
    visited: usize,
}

impl<R: BufRead> MatFile<R> {
    fn new(mut reader: R) -> Result<Self> {
        let mut header = [0; 128];
        reader.read_exact(&mut header).map_err(unreadable)?;
        Ok(Self { reader, big_endian: header.ends_with(b"MI"), visited: 0 })
    }

    /// Shows the next variable to `visit`, and moves past it; false at the end of the file.
    fn visit_next(&mut self, visit: impl FnOnce(&Variable, &mut MatFields)) -> Result<bool> {
        if self.reader.fill_buf().map_err(unreadable)?.is_empty() {
            return Ok(false);
        }
        self.visited += 1;
        if self.visited > MAX_VARIABLES {
            return Err(Error::input(format!(
                "there are more than the {MAX_VARIABLES} variables allowed; save the vector alone"
            )));
        }
        let big_endian = self.big_endian;
        let (tag, size) = MatFields::new(&mut self.reader, big_endian).tag()?;
        let mut stored = self.reader.by_ref().take(size.into());
        match tag {
            MATRIX_TAG => MatFields::new(&mut stored, big_endian).visit(visit)?,
            COMPRESSED_TAG => {
                let mut inflated = ZlibDecoder::new(&mut stored);
                let mut fields = MatFields::new(&mut inflated, big_endian);
                if fields.tag()?.0 != MATRIX_TAG {
                    return Err(damaged());
                }
                fields.visit(visit)?;
            }
            _ => return Err(damaged()),
        }
        io::copy(&mut stored, &mut io::sink()).map_err(unreadable)?;
        match stored.limit() {
            0 => Ok(true),
            _ => Err(unreadable(io::ErrorKind::UnexpectedEof.into())),
        }
    }
}

/// The tagged fields that make up a variable.
struct MatFields<'a> {
    reader: &'a mut dyn Read,
    big_endian: bool,
}

impl<'a> MatFields<'a> {
    fn new(reader: &'a mut dyn Read, big_endian: bool) -> Self {
        Self { reader, big_endian }
    }

    fn word(&self, bytes: [u8; 4]) -> u32 {
        match self.big_endian {
            true => u32::from_be_bytes(bytes),
            false => u32::from_le_bytes(bytes),
        }
    }

    fn next_word(&mut self) -> Result<u32> {
        let mut bytes = [0; 4];
        self.reader.read_exact(&mut bytes).map_err(unreadable)?;
        Ok(self.word(bytes))
    }

    /// A field's type and size in bytes. For up to four bytes, one word may hold both.
    fn tag(&mut self) -> Result<(u32, u32)> {
        self.tag_and_length().map(|(tag, size, _)| (tag, size))
    }

    /// The tag, and the field's length with the padding that ends it on a multiple of eight.
    fn tag_and_length(&mut self) -> Result<(u32, u32, u64)> {
        let word = self.next_word()?;
        match word >> 16 {
            0 => {
                let size = self.next_word()?;
                Ok((word, size, u64::from(size).next_multiple_of(8)))
            }
            size @ 1..=4 => Ok((word & 0xffff, size, 4)),
            _ => Err(damaged()),
        }
    }

    /// Passes over at most `length` bytes, and says how many there were.
    fn pass(&mut self, length: u64) -> Result<u64> {
        io::copy(&mut self.reader.take(length), &mut io::sink()).map_err(unreadable)
    }

    fn short_field(&mut self) -> Result<Vec<u8>> {
        let (_, size, length) = self.tag_and_length()?;
        if size > MAX_FIELD_BYTES {
            return Err(damaged());
        }
        let mut bytes = vec![0; length as usize];
        self.reader.read_exact(&mut bytes).map_err(unreadable)?;
        bytes.truncate(size as usize);
        Ok(bytes)
    }

    fn words(&mut self) -> Result<Vec<u32>> {
        let bytes = self.short_field()?;
        let (words, _) = bytes.as_chunks();
        Ok(words.iter().map(|&bytes| self.word(bytes)).collect())
    }

    fn visit(&mut self, visit: impl FnOnce(&Variable, &mut MatFields)) -> Result<()> {
        let flags = *self.words()?.first().ok_or_else(damaged)?;
        let class = flags & 0xff;
        let shape = match class {
            OPAQUE_CLASS => Vec::new(),
            _ => self.words()?.into_iter().map(u64::from).collect(),
        };
        let variable = Variable {
            name: String::from_utf8_lossy(&self.short_field()?).into_owned(),
            shape,
            class,
            is_complex: flags & COMPLEX_FLAG != 0,
        };
        // MATLAB keeps the insides of its objects in a variable without a name.
        if !variable.name.is_empty() {
            visit(&variable, self);
        }
        Ok(())
    }
}

struct Variable {
    name: String,
    shape: Vec<u64>,
    class: u32,
    is_complex: bool,
}

impl Variable {
    fn holds_numbers(&self) -> bool {
        (SPARSE_CLASS..=15).contains(&self.class)
    }

    fn class_name(&self) -> &'static str {
        const NAMES: [&str; 17] = [
            "object", "cell", "struct", "object", "char", "sparse", "double", "single", "int8",
            "uint8", "int16", "uint16", "int32", "uint32", "int64", "uint64", "function",
        ];
        NAMES.get(self.class as usize).unwrap_or(&"object")
    }

    fn summary(&self) -> String {
        let complex = if self.is_complex { "complex " } else { "" };
        let shape = shortened(&shape_name(&self.shape), 40);
        format!("{shape} {complex}{}", self.class_name())
    }

    fn read(&self, fields: &mut MatFields, query: Query) -> Result<Extract> {
        let count = self.readable_count(query)?;
        // The imaginary parts are a field of their own, after the real ones.
        if query.component == Some(Component::Imaginary) {
            let (.., length) = fields.tag_and_length()?;
            fields.pass(length.min(8 * count + 8))?;
        }
        // MATLAB stores whole numbers in the smallest type that holds them, whatever the class.
        let (tag, size, length) = fields.tag_and_length()?;
        let (class, bytes) = match tag {
            1 | 3 | 5 => (Class::Signed, 1 << (tag / 2)),
            2 | 4 | 6 => (Class::Unsigned, 1 << (tag / 2 - 1)),
            7 => (Class::Float, 4),
            9 => (Class::Float, 8),
            12 => (Class::Signed, 8),
            13 => (Class::Unsigned, 8),
            _ => return Err(damaged()),
        };
        if count * bytes as u64 != u64::from(size) {
            return Err(damaged());
        }
        let element = Element { class, bytes, big_endian: fields.big_endian };
        let array = Array {
            shape: self.shape.clone(),
            column_major: true,
            chunks: element.chunks(&mut fields.reader, count),
        };
        let mut extract = array.extract(query)?;
        extract.is_complex = self.is_complex;
        if self.is_complex && query.component == Some(Component::Real) {
            return Ok(extract);
        }
        // Reading to the end makes zlib test its checksum.
        let padding = length - u64::from(size);
        match fields.pass(padding + 1) {
            Ok(rest) if rest <= padding => Ok(extract),
            _ => Err(damaged()),
        }
    }

    fn struct_error(&self) -> Option<Error> {
        let name = shortened(&self.name, 64);
        (self.class == STRUCT_CLASS).then(|| Error::input(format!(
            "{name} is a struct; save its fields as variables with save('v.mat', '-struct', '{name}', '-v7')"
        )))
    }

    fn readable_count(&self, query: Query) -> Result<u64> {
        self.struct_error().map_or(Ok(()), Err)?;
        let count = element_count(&self.shape);
        Err(Error::input(if self.is_complex && query.component.is_none() {
            "it is complex, which only a fit of modes allows; save real(v) instead".into()
        } else if self.class == SPARSE_CLASS {
            "it is sparse; save full(v) instead".into()
        } else if !self.holds_numbers() {
            let class = self.class_name();
            format!("its class is {class}; save the numbers as a variable of their own")
        } else if count > MAX_ELEMENTS {
            format!("it has more than the {MAX_ELEMENTS} values allowed in .mat; use .npy or text")
        } else {
            return Ok(count);
        }))
    }
}

fn damaged() -> Error {
    Error::input("the .mat file is damaged; save it again with save('v.mat', 'v', '-v7')")
}
