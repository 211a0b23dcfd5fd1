//! The `starts` of a result. JSON has no NaN, so the numbers of a start that broke down are null.

use std::io;

use serde::ser::{Error, SerializeSeq};
use serde::{Deserialize, Deserializer, Serializer};
use serde_json::ser::{CompactFormatter, Formatter};

use super::json::Verbatim;
use crate::{Choice, Start, Status};

/// A start as it is read. Its `eigenvalue` follows from the rest.
#[derive(Deserialize)]
struct Ending {
    start: usize,
    value: Option<f64>,
    residual: Option<f64>,
    uncertainty: Option<f64>,
    at_rounding_level: bool,
    iterations: usize,
    status: Status,
}

pub(super) fn deserialize<'de, D: Deserializer<'de>>(
    deserializer: D,
) -> Result<Vec<Start>, D::Error> {
    let start = |ending: Ending| {
        let mut start = Start::new(ending.start, ending.status);
        [start.value, start.residual, start.uncertainty] =
            [ending.value, ending.residual, ending.uncertainty]
                .map(|number| number.unwrap_or(f64::NAN));
        (start.iterations, start.at_rounding_level) = (ending.iterations, ending.at_rounding_level);
        start
    };
    Ok(Vec::deserialize(deserializer)?
        .into_iter()
        .map(start)
        .collect())
}

/// By hand, since on a small tensor serde's escaping of the names costs more than the numbers do.
pub(super) fn serialize<S: Serializer>(starts: &[Start], serializer: S) -> Result<S::Ok, S::Error> {
    let (mut list, mut text) = (serializer.serialize_seq(Some(starts.len()))?, Vec::new());
    for start in starts {
        text.clear();
        write_start(start, &mut text).map_err(Error::custom)?;
        list.serialize_element(&Verbatim(&text))?;
    }
    list.end()
}

fn write_start(start: &Start, text: &mut Vec<u8>) -> io::Result<()> {
    let number = |text: &mut Vec<u8>, value: f64| match value.is_finite() {
        true => CompactFormatter.write_f64(text, value),
        false => CompactFormatter.write_null(text),
    };
    text.extend_from_slice(b"{\n      \"start\": ");
    CompactFormatter.write_u64(text, start.index as u64)?;
    text.extend_from_slice(b",\n      \"eigenvalue\": ");
    let began = text.len();
    number(text, start.eigenvalue().unwrap_or(f64::NAN))?;
    let eigenvalue = began..text.len();
    text.extend_from_slice(b",\n      \"value\": ");
    match start.eigenvalue() {
        Some(_) => text.extend_from_within(eigenvalue),
        None => number(text, start.value)?,
    }
    text.extend_from_slice(b",\n      \"residual\": ");
    number(text, start.residual)?;
    text.extend_from_slice(b",\n      \"uncertainty\": ");
    number(text, start.uncertainty)?;
    text.extend_from_slice(b",\n      \"at_rounding_level\": ");
    CompactFormatter.write_bool(text, start.at_rounding_level)?;
    text.extend_from_slice(b",\n      \"iterations\": ");
    CompactFormatter.write_u64(text, start.iterations as u64)?;
    text.extend_from_slice(b",\n      \"status\": \"");
    text.extend_from_slice(start.status.name().as_bytes());
    text.extend_from_slice(b"\"\n    }");
    Ok(())
}
