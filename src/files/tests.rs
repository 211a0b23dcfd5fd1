//! Random and endless input, which is read from memory. The other tests are in `tests/files`.

use std::path::Path;
use std::{fs, io};

use proptest::collection::vec;
use proptest::num::f64::{NEGATIVE, NORMAL, POSITIVE, SUBNORMAL, ZERO};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use super::bytes::stream::ByteStream;
use super::series::vector;
use super::{Loaded, ReadOptions, printable, tensor};
use crate::{ErrorKind, Result, seeded};

fn load(input: impl io::Read, column: Option<&str>) -> Result<Loaded> {
    let options = ReadOptions { column: column.map(Into::into), ..ReadOptions::default() };
    vector::read_stream(ByteStream::new(input)?, &options)
}

#[test]
fn endless_streams_without_data_are_refused() {
    for (byte, cause) in [(0, "binary"), (b'7', "without a separator"), (b'\n', "no data")] {
        let error = load(io::repeat(byte), None).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.to_string().contains(cause), "{error}");
    }
}

fn vectors() -> impl Strategy<Value = Vec<f64>> {
    let any_finite = POSITIVE | NEGATIVE | NORMAL | SUBNORMAL | ZERO;
    let everyday = (-99_999..99_999).prop_map(|n| f64::from(n) / 1000.0);
    prop_oneof![vec(any_finite, 1..40), vec(everyday, 1..40)]
}

fn valid_files() -> Vec<Vec<u8>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures");
    let folders = ["data", "layouts", "records"].map(|name| fs::read_dir(root.join(name)).unwrap());
    let entries = folders.into_iter().flatten();
    let mut files: Vec<_> = entries.map(|entry| fs::read(entry.unwrap().path()).unwrap()).collect();
    files.sort();
    files
}

/// Pieces that mean something to a text reader, so that random text gets past its first line.
const PIECES: [&str; 42] = [
    "1", "23", "456", "0.5", "-", ",", ",", ";", " ", "\t", "\n", "\n", "\r", "\"", "[", "]", "(",
    ")", "#", "e", "/", "v", "NA", "é", "\u{a0}", "...", "=", "[1] ", "sep=;", "Total", "|",
    "\x1b", "{\"v\":", "}", "  ", "*", "j", "+", ":", "2020-01-", "t", "time",
];

/// Any outcome will do, if the values are finite and the words are safe to show.
fn assert_harmless(bytes: &[u8], column: Option<&str>) {
    let mut words = match load(bytes, column) {
        Ok(loaded) => {
            assert!(!loaded.values.is_empty() && loaded.values.iter().all(|v| v.is_finite()));
            loaded.notices.iter().map(ToString::to_string).chain(loaded.column).collect()
        }
        Err(error) => error.to_string(),
    };
    let tensor = ByteStream::new(bytes).and_then(|it| tensor::read_stream(it, &Default::default()));
    words.extend(tensor.err().map(|error| error.to_string()));
    assert_eq!(printable(&words), words);
}

fn columns() -> impl Strategy<Value = Option<&'static str>> {
    select(&[None, None, Some("1"), Some("2"), Some("v"), Some("A:2"), Some("1..2")][..])
}

proptest! {
    #![proptest_config(seeded(2000))]

    #[test]
    fn typed_vectors_read_back(values in vectors(), separator in select(&[", ", ",", ";", " ", "\t", "\r\n"][..])) {
        let words: Vec<_> = values.iter().map(|value| format!("{value:?}")).collect();
        let text = words.join(separator);
        prop_assert_eq!(&load(text.as_bytes(), None).unwrap().values, &values);
        prop_assert_eq!(&load(format!("[{text}]").as_bytes(), None).unwrap().values, &values);
    }

    #[test]
    fn no_bytes_make_a_reader_panic(bytes in vec(any::<u8>(), 0..200), column in columns()) {
        assert_harmless(&bytes, column);
    }

    #[test]
    fn no_text_makes_a_reader_panic(pieces in vec(select(&PIECES[..]), 0..30), column in columns()) {
        assert_harmless(pieces.concat().as_bytes(), column);
    }

    #[test]
    fn no_damage_makes_a_reader_panic(
        mut bytes in select(valid_files()),
        changes in vec((any::<Index>(), prop_oneof![any::<u8>(), 0..16u8, b'('..=b'9']), 1..4),
        column in columns(),
    ) {
        for (index, byte) in changes {
            *index.get_mut(&mut bytes) = byte;
        }
        assert_harmless(&bytes, column);
    }
}
