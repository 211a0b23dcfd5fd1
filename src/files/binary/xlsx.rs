//! Excel's `.xlsx`. A sheet is written out as tab-separated lines, and read like any other table.
//!
//! Cells are streamed, so the range that a sheet claims allocates nothing.

use std::fmt::Display;
use std::io::Cursor;
use std::iter::repeat_n;

use calamine::{DataRef, Reader, SheetType, Xlsx};

use crate::files::choose::{Parts, is_numbered};
use crate::files::extract::{Extract, Query};
use crate::files::number;
use crate::files::packed::{Archive, allowance, bomb};
use crate::files::printable::shortened;
use crate::files::stream::{ByteStream, unreadable};
use crate::files::text::{self, Separator};
use crate::{Error, Result};

/// Rows get their empty cells up to here, so that one stray cell far out does not widen them all.
const PADDED_COLUMNS: u32 = 256;
const CHARS_A_CELL: usize = 200;

type Workbook = Xlsx<Cursor<Vec<u8>>>;

pub(in crate::files) fn read(archive: Archive, query: Query) -> Result<Extract> {
    let bytes = archive.zip.into_inner().into_inner();
    let limit = allowance(bytes.len() as u64);
    let mut book = Workbook::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = book.sheets_metadata().iter();
    let sheets = sheets.filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let names: Vec<_> = sheets.map(|sheet| sheet.name.clone()).collect();
    if names.len() > archive.names.len() {
        return Err(damaged("it lists more sheets than it holds"));
    }
    let is_sheet = |text: &str| {
        names.iter().any(|name| name == text) && (names.len() > 1 || !is_numbered(text))
    };
    let mut parts = Parts::new("sheet", query, is_sheet);
    for name in &names {
        let usage = Usage::of(&mut book, name)?;
        let summary = format!("{} numbers", usage.numbers);
        parts.offer(name, summary, usage.numbers > 0, |query| {
            let lines = lines(&mut book, name, &usage, limit)?;
            text::read(
                ByteStream::new(lines.as_bytes())?,
                query,
                Some(Separator::Tab),
            )
        });
    }
    parts.finish()
}

/// The columns of a sheet that hold anything, and its count of numbers.
struct Usage {
    first: u32,
    last: u32,
    numbers: u64,
}

impl Usage {
    fn of(book: &mut Workbook, name: &str) -> Result<Self> {
        let (mut first, mut last, mut numbers) = (u32::MAX, 0, 0);
        visit_cells(book, name, |(_, column), text| {
            (first, last) = (first.min(column), last.max(column));
            numbers += u64::from(number::parse(text.trim()).is_some());
            Ok(())
        })?;
        Ok(Self {
            first,
            last,
            numbers,
        })
    }
}

/// The sheet from its first used column, with each row on the line of its number.
fn lines(book: &mut Workbook, name: &str, usage: &Usage, limit: u64) -> Result<String> {
    let padded = usage.last.saturating_sub(usage.first).min(PADDED_COLUMNS);
    let repeated = |c, count: u32| repeat_n(c, count as usize);
    let (mut lines, mut previous) = (String::new(), None);
    visit_cells(book, name, |(row, column), text| {
        let place = (row, column - usage.first);
        if previous >= Some(place) {
            return Err(damaged("its cells are out of order"));
        }
        let (last_row, mut tabs) = previous.replace(place).unwrap_or_default();
        if row > last_row {
            lines.extend(repeated('\t', padded.saturating_sub(tabs)));
            lines.extend(repeated('\n', row - last_row));
            tabs = 0;
        }
        lines.extend(repeated('\t', place.1 - tabs));
        lines.push_str(text);
        match lines.len() as u64 > limit {
            true => Err(unreadable(bomb())),
            false => Ok(()),
        }
    })?;
    let (_, tabs) = previous.unwrap_or_default();
    lines.extend(repeated('\t', padded.saturating_sub(tabs)));
    Ok(lines)
}

fn visit_cells(
    book: &mut Workbook,
    name: &str,
    mut visit: impl FnMut((u32, u32), &str) -> Result<()>,
) -> Result<()> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let text = cell_text(cell.get_value());
        if !text.is_empty() {
            visit(cell.get_position(), &text)?;
        }
    }
    Ok(())
}

fn cell_text(value: &DataRef) -> String {
    let plain = |text: &str| {
        let chars = text.chars().take(CHARS_A_CELL + 1);
        let chars = chars.map(|c| if c.is_control() || c == '"' { ' ' } else { c });
        shortened(&chars.collect::<String>(), CHARS_A_CELL)
    };
    match value {
        DataRef::Int(value) => value.to_string(),
        DataRef::Float(value) if value.fract() == 0.0 && value.abs() < 1e15 => value.to_string(),
        DataRef::Float(value) => format!("{value:?}"),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
            plain(text)
        }
        DataRef::SharedString(text) => plain(text),
        DataRef::Bool(value) => value.to_string(),
        // Excel's calendar ends with the year 9999.
        DataRef::DateTime(time) if (0.0..2_958_466.0).contains(&time.as_f64()) => {
            let (year, month, day, hour, minute, second, _) = time.to_ymd_hms_milli();
            format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}")
        }
        DataRef::DateTime(_) => "#VALUE!".into(),
        DataRef::Error(error) => error.to_string(),
        DataRef::Empty => String::new(),
    }
}

fn damaged(cause: impl Display) -> Error {
    let cause = shortened(&cause.to_string(), CHARS_A_CELL);
    Error::input(format!(
        "the workbook is damaged ({cause}); save the sheet as CSV"
    ))
}
