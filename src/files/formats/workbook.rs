//! What `calamine` does not tell about a workbook: its hidden rows, whether its formulas were
//! computed, and the cost of its styles.

use std::fmt::Display;
use std::io::{BufReader, Cursor};
use std::ops::RangeInclusive;

use quick_xml::events::{BytesStart, Event};
use zip::ZipArchive;

use crate::files::printable::shortened;
use crate::{Error, Notice, Result};

/// Excel allows 65,490 cell formats, each of a few elements. `calamine` keeps some hundred bytes
/// for every one, however short its XML is.
const MAX_STYLE_ELEMENTS: usize = 100_000;
/// It also copies the name of a font or the code of a number format into every one that uses it.
const MAX_STYLE_TAG_BYTES: usize = 1000;

pub fn check_styles(archive: &[u8]) -> Result<()> {
    let (mut count, mut longest) = (0, 0);
    visit_tags(archive, "styles.xml", |tag| {
        let name = tag.local_name();
        count += usize::from(matches!(name.as_ref(), "xf" | "font" | "fill" | "border" | "numFmt"));
        if matches!(name.as_ref(), "name" | "numFmt") {
            longest = longest.max(tag.len());
        }
    })?;
    match count > MAX_STYLE_ELEMENTS || longest > MAX_STYLE_TAG_BYTES {
        true => Err(Error::input(format!(
            "the workbook's styles are larger than is allowed ({MAX_STYLE_ELEMENTS} of them, with \
             names of {MAX_STYLE_TAG_BYTES} bytes); save the sheet as CSV"
        ))),
        false => Ok(()),
    }
}

/// Whether the workbook asks to be recalculated. XlsxWriter does so, and saves 0 for each formula.
pub fn is_uncomputed(archive: &[u8]) -> Result<bool> {
    let mut flag = None;
    visit_tags(archive, "workbook.xml", |tag| {
        flag = flag.take().or(attribute(tag, "fullCalcOnLoad"))
    })?;
    Ok(matches!(flag.as_deref(), Some("1" | "true")))
}

/// Whether a format shows a number. `calamine` takes the letters of `0.00 EUR` for a date's.
pub fn shows_number(format: &str) -> bool {
    // Every other piece is a literal in quotes, or a locale or a colour in brackets.
    let code: String = format.split(['"', '[', ']']).step_by(2).collect();
    let code = code.to_lowercase();
    let has_decimal_seconds =
        code.contains("s.0") || code.contains("s,0") || code.starts_with(".0");
    code.contains("general") || code.contains(['0', '#', '?']) && !has_decimal_seconds
}

/// A notice if any of `lines` is hidden in the sheet at this position in the workbook.
pub fn hidden_rows(
    archive: &[u8],
    sheet: usize,
    lines: RangeInclusive<u64>,
) -> Result<Option<Notice>> {
    let (mut ids, mut path) = (Vec::new(), None);
    visit_tags(archive, "workbook.xml", |tag| {
        ids.extend((tag.local_name().as_ref() == "sheet").then(|| attribute(tag, "id")));
    })?;
    visit_tags(archive, "workbook.xml.rels", |tag| {
        if ids.get(sheet) == Some(&attribute(tag, "Id")) {
            path = attribute(tag, "Target");
        }
    })?;
    let (mut line, mut first, mut count) = (0_u64, None, 0);
    let Some(path) = path else { return Ok(None) };
    visit_tags(archive, &path, |tag| {
        if tag.local_name().as_ref() == "row" {
            let number = attribute(tag, "r").and_then(|number| number.parse().ok());
            line = number.unwrap_or(line.saturating_add(1));
            if lines.contains(&line)
                && matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true"))
            {
                (first, count) = (first.or(Some(line)), count + 1);
            }
        }
    })?;
    let message =
        |first| format!("read the hidden rows too: there are {count}, from row {first} on");
    Ok(first.map(message).map(Notice::new))
}

/// Visits the opening tags of every file in the archive whose path ends in `ending`.
fn visit_tags(archive: &[u8], ending: &str, mut visit: impl FnMut(&BytesStart)) -> Result<()> {
    let mut zip = ZipArchive::new(Cursor::new(archive)).map_err(damaged)?;
    let ending = ending.trim_start_matches('/').to_ascii_lowercase();
    let has_ending = |name: &[u8]| name.to_ascii_lowercase().ends_with(ending.as_bytes());
    let matching: Vec<_> = zip.file_names_raw().map(has_ending).collect();
    for index in (0..zip.len()).filter(|&index| matching[index]) {
        let file = BufReader::new(zip.by_index(index).map_err(damaged)?);
        let (mut xml, mut buffer) = (quick_xml::Reader::from_reader(file), Vec::new());
        xml.config_mut().check_end_names = false;
        loop {
            match xml.read_event_into(&mut buffer).map_err(damaged)? {
                Event::Start(tag) | Event::Empty(tag) => visit(&tag),
                Event::Eof => break,
                _ => {}
            }
            buffer.clear();
        }
    }
    Ok(())
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut attributes = tag.attributes();
    let mut attributes = attributes.with_checks(false).flatten();
    let found = attributes.find(|each| each.key.local_name().as_ref() == name)?;
    Some(found.value.into_owned())
}

pub fn damaged(cause: impl Display) -> Error {
    let cause = shortened(&cause.to_string(), 200);
    Error::input(format!("the workbook is damaged ({cause}); save the sheet as CSV"))
}
