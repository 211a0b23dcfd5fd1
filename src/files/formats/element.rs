//! Numbers as binary arrays store them.

use std::io::Read;

use crate::files::bytes::stream::unreadable;
use crate::files::table::array::Chunks;

const ELEMENTS_A_READ: usize = 8192;

#[derive(Clone, Copy, Debug)]
pub enum Class {
    Float,
    Signed,
    Unsigned,
}

/// How one number is stored: in up to 8 bytes, and in 2, 4 or 8 for a float.
#[derive(Clone, Copy, Debug)]
pub struct Element {
    pub class: Class,
    pub bytes: usize,
    pub big_endian: bool,
}

impl Element {
    /// The `count` numbers that `reader` holds next.
    pub fn chunks<'a>(self, mut reader: impl Read + 'a, count: u64) -> Chunks<'a> {
        let mut buffer = vec![0; ELEMENTS_A_READ * self.bytes];
        Box::new((0..count).step_by(ELEMENTS_A_READ).map(move |start| {
            let length = (count - start).min(ELEMENTS_A_READ as u64) as usize;
            let bytes = &mut buffer[..length * self.bytes];
            reader.read_exact(bytes).map_err(unreadable)?;
            Ok(bytes.chunks_exact(self.bytes).map(|bytes| self.decode(bytes)).collect())
        }))
    }

    fn decode(self, bytes: &[u8]) -> f64 {
        let append = |bits: u64, &byte: &u8| bits << 8 | u64::from(byte);
        let bits = if self.big_endian {
            bytes.iter().fold(0, append)
        } else {
            bytes.iter().rev().fold(0, append)
        };
        let unused = 64 - 8 * self.bytes;
        match (self.class, self.bytes) {
            (Class::Unsigned, _) => bits as f64,
            (Class::Signed, _) => ((bits << unused) as i64 >> unused) as f64,
            (Class::Float, 2) => half_float(bits),
            (Class::Float, 4) => f32::from_bits(bits as u32).into(),
            (Class::Float, _) => f64::from_bits(bits),
        }
    }
}

fn half_float(bits: u64) -> f64 {
    let fraction = (bits & 0x3ff) as f64;
    let size = match (bits >> 10 & 0x1f) as i32 {
        0 => fraction * 2f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        exponent => (1024.0 + fraction) * 2f64.powi(exponent - 25),
    };
    if bits >> 15 == 1 { -size } else { size }
}
