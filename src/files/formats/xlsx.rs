//! Excel's `.xlsx`. A sheet is a table of typed cells: a number keeps its stored value, whatever
//! the locale, and no text is a comment.
//!
//! Cells are streamed, so the range that a sheet claims allocates nothing.

use std::collections::HashSet;
use std::io::Cursor;
use std::iter::repeat_n;

use calamine::{DataRef, ExcelDateTime, Reader, SheetType, SheetVisible, Xlsx, XlsxCellReader};

use super::parts::Parts;
use super::workbook::{check_styles, damaged, hidden_rows, is_uncomputed, shows_number};
use crate::files::bytes::lines::error_at;
use crate::files::bytes::packed::{Archive, allowance, too_large_unpacked};
use crate::files::bytes::stream::unreadable;
use crate::files::cells::CellKind;
use crate::files::extract::{Extract, Query, is_numbered};
use crate::files::printable::shortened;
use crate::files::table;
use crate::files::table::names::HeadersAbove;
use crate::files::table::row::{Row, Rows};
use crate::{Notice, Result};

/// Rows get their empty cells up to here, so that one stray cell far out does not widen them all.
const PADDED_COLUMNS: u32 = 256;
const CHARS_A_CELL: usize = 200;
/// Twice the rows of an Excel sheet.
const MAX_ROWS: u32 = 1 << 21;

type Bytes<'a> = Cursor<&'a [u8]>;

pub fn read(archive: Archive, query: Query) -> Result<Extract> {
    let bytes = &archive.zip.into_inner().into_inner()[..];
    check_styles(bytes)?;
    let is_uncomputed = is_uncomputed(bytes)?;
    let mut book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let mut sheets: Vec<_> = book.sheets_metadata().iter().cloned().enumerate().collect();
    sheets.retain(|(_, sheet)| sheet.typ == SheetType::WorkSheet);
    if sheets.len() > archive.names.len() {
        return Err(damaged("it lists more sheets than it holds"));
    }
    let is_sheet = |text: &str| {
        sheets.iter().any(|(_, sheet)| sheet.name == text)
            && (sheets.len() > 1 || !is_numbered(text))
    };
    let mut parts = Parts::new("sheet", query, is_sheet);
    for (position, sheet) in &sheets {
        let (mut first, mut last, mut numbers) = (u32::MAX, 0, 0_u64);
        let hints = Hints { is_uncomputed, false_dates: false_dates(&mut book, &sheet.name)? };
        let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
        while let Some(cell) = next_cell(&mut cells, &hints)? {
            (first, last) = (first.min(cell.column), last.max(cell.column));
            numbers +=
                u64::from(cell.value.is_some() || CellKind::of(&cell.text) == CellKind::Number);
        }
        drop(cells);
        let read = |query: Query| {
            let mut cells = book.worksheet_cells_reader(&sheet.name).map_err(damaged)?;
            let mut rows = SheetRows {
                next: next_cell(&mut cells, &hints)?,
                hints: &hints,
                cells,
                query,
                first_column: first,
                padded: last.saturating_sub(first).min(PADDED_COLUMNS),
                previous_line: 0,
                bytes_left: allowance(bytes.len() as u64),
            };
            let mut above = rows.pass_over_top()?;
            let mut extract = table::read_cells(rows, &mut above, query)?;
            let (first, last) = extract.lines_with_values.unwrap_or_default();
            extract.notices.extend(hidden_rows(bytes, *position, first..=last)?);
            let is_hidden = sheet.visible != SheetVisible::Visible;
            let notice =
                || Notice::new(format!("read the hidden sheet {}", shortened(&sheet.name, 64)));
            Ok(extract.after(is_hidden.then(notice)))
        };
        parts.offer(&sheet.name, format!("{numbers} numbers"), &[], numbers > 0, read);
    }
    parts.finish()
}

/// A cell that is not empty.
struct Cell {
    line: u64,
    column: u32,
    /// How names and messages show it.
    text: String,
    /// `None` for text, a date or an error such as `#N/A`.
    value: Option<Result<f64>>,
}

struct SheetRows<'a, 'b> {
    cells: XlsxCellReader<'a, Bytes<'b>>,
    next: Option<Cell>,
    hints: &'a Hints,
    query: Query<'a>,
    /// The first column that holds anything, and the number after it that every row has.
    first_column: u32,
    padded: u32,
    previous_line: u64,
    bytes_left: u64,
}

impl SheetRows<'_, '_> {
    /// Reads past the rows above those that are wanted.
    fn pass_over_top(&mut self) -> Result<HeadersAbove> {
        let (mut above, mut row) = (HeadersAbove::default(), Row::default());
        let last = self.query.lines_above();
        while self.next.as_ref().is_some_and(|cell| cell.line <= last) && self.read(&mut row)? {
            if row.line.number > self.query.skip as u64 {
                above.offer(&row.line);
            }
        }
        self.previous_line = last;
        Ok(above)
    }
}

impl Rows for SheetRows<'_, '_> {
    fn read(&mut self, row: &mut Row) -> Result<bool> {
        *row = Row::default();
        let (Row { line, typed, .. }, mut tabs) = (&mut *row, 0);
        let is_wanted = |cell: &mut Cell, line: u64| {
            cell.line <= self.query.lines.last && (line == 0 || cell.line == line)
        };
        while let Some(cell) = self.next.take_if(|cell| is_wanted(cell, line.number)) {
            self.next = next_cell(&mut self.cells, self.hints)?;
            let place = |cell: &Cell| (cell.line, cell.column);
            if self.next.as_ref().is_some_and(|next| place(next) <= place(&cell)) {
                return Err(damaged("its cells are out of order"));
            }
            let index = cell.column - self.first_column;
            let bytes = u64::from(index - tabs) + cell.text.len() as u64;
            let left = self.bytes_left.checked_sub(bytes);
            self.bytes_left = left.ok_or_else(|| unreadable(too_large_unpacked()))?;
            line.text.extend(repeat_n('\t', (index - tabs) as usize));
            line.text.push_str(&cell.text);
            typed.extend(cell.value.map(|value| (index as usize, value)));
            (line.number, tabs) = (cell.line, index);
        }
        let padding = self.padded.saturating_sub(tabs);
        line.text.extend(repeat_n('\t', padding as usize));
        let line = line.number;
        row.blanks_above = line.saturating_sub(self.previous_line + 1);
        self.previous_line = line;
        Ok(line > 0)
    }
}

/// What the values that `calamine` gives do not show.
struct Hints {
    is_uncomputed: bool,
    false_dates: HashSet<(u32, u32)>,
}

/// The positions of the numbers that `calamine` gives as dates.
fn false_dates(book: &mut Xlsx<Bytes>, sheet: &str) -> Result<HashSet<(u32, u32)>> {
    let mut cells = book.worksheet_cells_reader(sheet).map_err(damaged)?;
    let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
    let has_unit = |code: &str| code != "General" && shows_number(code);
    let suspects =
        Vec::from_iter(formats.map(|format| format.is_some_and(|it| has_unit(&it.format_code))));
    let mut positions = HashSet::new();
    let has_suspects = suspects.contains(&true);
    while has_suspects
        && let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)?
    {
        if matches!(cell.get_value(), DataRef::DateTime(_)) && suspects.get(style) == Some(&true) {
            positions.insert(cell.get_position());
        }
    }
    Ok(positions)
}

fn next_cell(cells: &mut XlsxCellReader<Bytes>, hints: &Hints) -> Result<Option<Cell>> {
    let plain = |text: &str| {
        let chars = text.trim().chars().take(CHARS_A_CELL + 1);
        let chars = chars.map(|c| if c.is_control() || c == '"' { ' ' } else { c });
        (shortened(&chars.collect::<String>(), CHARS_A_CELL), None)
    };
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let (row, column) = cell.pos;
        if row >= MAX_ROWS {
            return Err(damaged("it has more rows than a sheet can"));
        }
        let line = u64::from(row) + 1;
        let value = match cell.value {
            DataRef::DateTime(time) if hints.false_dates.contains(&cell.pos) => {
                DataRef::Float(time.as_f64())
            }
            DataRef::Float(0.0) if hints.is_uncomputed && cell.formula.is_some() => DataRef::Empty,
            value => value,
        };
        let (text, value) = match value {
            DataRef::Int(value) => (value.to_string(), Some(Ok(value as f64))),
            DataRef::Float(value) => {
                let shown = format!("{value:?}").trim_end_matches(".0").to_owned();
                (shown, value.is_finite().then_some(Ok(value)))
            }
            DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => {
                plain(&text)
            }
            DataRef::SharedString(text) => plain(text),
            DataRef::Bool(value) => (value.to_string(), None),
            // Excel's calendar ends with the year 9999.
            DataRef::DateTime(time) if (0.0..2_958_466.0).contains(&time.as_f64()) => {
                plain(&time_text(time))
            }
            DataRef::DateTime(_) => plain("#VALUE!"),
            DataRef::Error(error) => plain(&error.to_string()),
            DataRef::Empty if cell.formula.is_some() => {
                let message = format!(
                    "cell {}{line} is a formula with no saved value; recalculate the file in a \
                     spreadsheet program and save it again",
                    column_letters(column)
                );
                ("#FORMULA?".into(), Some(Err(error_at(line, message))))
            }
            DataRef::Empty => continue,
        };
        if !text.is_empty() {
            return Ok(Some(Cell { line, column, text, value }));
        }
    }
    Ok(None)
}

/// A date with its time of day, or only the hours of a time of day or of a duration.
fn time_text(time: ExcelDateTime) -> String {
    let (year, month, day, hour, minute, second, milli) = time.to_ymd_hms_milli();
    let fraction = if milli > 0 { format!(".{milli:03}") } else { String::new() };
    let rest = format!("{minute:02}:{second:02}{fraction}");
    match time.is_duration() || time.as_f64() < 1.0 {
        true => format!("{:02}:{rest}", (24.0 * time.as_f64() - f64::from(minute) / 60.0).round()),
        false => format!("{year}-{month:02}-{day:02} {hour:02}:{rest}"),
    }
}

/// A for column 0, Z for 25, AA for 26.
fn column_letters(column: u32) -> String {
    let leading = (column / 26).checked_sub(1).map(column_letters);
    format!("{}{}", leading.unwrap_or_default(), char::from(b'A' + (column % 26) as u8))
}
