//! A table that can be shown, or saved as CSV or JSON.

use std::fmt;
use std::io::{self, Write};

use serde_json::{Map, Value};

/// A value as the text shows it, and with every digit for CSV and JSON.
#[derive(Clone)]
pub(crate) struct Cell {
    pub shown: String,
    exact: Value,
}

impl Cell {
    pub fn text(text: impl Into<String>) -> Self {
        let shown = text.into();
        Self { exact: shown.as_str().into(), shown }
    }

    /// A value that is not finite makes an empty cell.
    pub fn number(value: f64, shown: impl FnOnce(f64) -> String) -> Self {
        if value.is_finite() {
            Self { shown: shown(value), exact: value.into() }
        } else {
            Self::empty()
        }
    }

    /// A number for CSV alone.
    pub fn exact(value: f64) -> Self {
        Self::number(value, |_| String::new())
    }

    pub fn count(count: usize) -> Self {
        Self { shown: count.to_string(), exact: count.into() }
    }

    pub fn truth(truth: bool, if_true: &str, if_false: &str) -> Self {
        Self { shown: if truth { if_true } else { if_false }.into(), exact: truth.into() }
    }

    pub fn empty() -> Self {
        Self { shown: String::new(), exact: Value::Null }
    }

    fn csv(&self) -> String {
        match &self.exact {
            Value::Null => String::new(),
            // A spreadsheet would run this as a formula.
            Value::String(text) if text.starts_with(['=', '+', '-', '@', '\t', '\r']) => {
                format!("'{text}")
            }
            Value::String(text) => text.clone(),
            number => number.to_string(),
        }
    }
}

/// A column's name in CSV and JSON, and in the text.
#[derive(Clone)]
pub(crate) struct Heading {
    key: String,
    shown: String,
}

impl From<&str> for Heading {
    fn from(key: &str) -> Self {
        Self { key: key.into(), shown: key.replace('_', " ") }
    }
}

#[derive(Clone)]
pub(crate) struct Table {
    pub header: Vec<Heading>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(header: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self {
            header: header.iter().map(|&name| name.into()).collect(),
            rows: rows.into_iter().collect(),
        }
    }

    /// Gives the columns with these keys other names in the text.
    pub fn headed(mut self, names: &[(&str, &str)]) -> Self {
        for heading in &mut self.header {
            if let Some(&(_, shown)) = names.iter().find(|(key, _)| *key == heading.key) {
                heading.shown = shown.into();
            }
        }
        self
    }

    /// The columns with these keys, in this order.
    pub fn select<'a>(&self, keys: impl Iterator<Item = &'a str>) -> Self {
        let place = |key| self.header.iter().position(|heading| heading.key == key);
        let places: Vec<_> = keys.filter_map(place).collect();
        let pick = |row: &Vec<Cell>| places.iter().map(|&place| row[place].clone()).collect();
        Self {
            header: places.iter().map(|&place| self.header[place].clone()).collect(),
            rows: self.rows.iter().map(pick).collect(),
        }
    }

    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let keys: Vec<_> = self.header.iter().map(|heading| &heading.key).collect();
        write_csv(&keys, self.rows.iter().cloned(), out)
    }

    /// An object for each row.
    pub fn json(&self) -> Value {
        let object = |row: &Vec<Cell>| -> Map<_, _> {
            self.header
                .iter()
                .map(|heading| heading.key.clone())
                .zip(row.iter().map(|cell| cell.exact.clone()))
                .collect()
        };
        self.rows.iter().map(object).collect()
    }

    /// The table as text, indented by two spaces.
    pub fn indented(&self) -> String {
        let lines = self.lines_within(usize::MAX);
        lines.iter().map(|line| format!("  {line}\n")).collect()
    }

    /// The header and the rows, aligned, without empty columns. To fit `width`, the gaps narrow
    /// and then columns are dropped from the right.
    pub fn lines_within(&self, width: usize) -> Vec<String> {
        let mut columns: Vec<_> =
            (0..self.header.len()).filter_map(|index| self.column(index)).collect();
        let needed = |columns: &[Vec<String>], gap: usize| {
            columns
                .iter()
                .map(|cells| cells[0].chars().count() + gap)
                .sum::<usize>()
                .saturating_sub(gap)
        };
        while columns.len() > 1 && needed(&columns, 1) > width {
            columns.pop();
        }
        let gap = if needed(&columns, 2) <= width { "  " } else { " " };
        let line = |row: usize| {
            columns.iter().map(|cells| cells[row].as_str()).collect::<Vec<_>>().join(gap)
        };
        (0..=self.rows.len()).map(|row| line(row).trim_end().into()).collect()
    }

    /// A column's name and cells, padded to one width. `None` if it is empty.
    fn column(&self, index: usize) -> Option<Vec<String>> {
        let name = &self.header[index].shown;
        let cells = || self.rows.iter().map(|row| &row[index]);
        let widest =
            cells().map(|cell| cell.shown.chars().count()).max().filter(|&width| width > 0)?;
        let (width, numeric) =
            (widest.max(name.chars().count()), cells().any(|cell| cell.exact.is_number()));
        let pad = |text: &String| {
            if numeric { format!("{text:>width$}") } else { format!("{text:width$}") }
        };
        Some([name].into_iter().chain(cells().map(|cell| &cell.shown)).map(pad).collect())
    }
}

/// Rows are written as they come, so that a long table takes no memory.
pub(super) fn write_csv(
    header: &[impl AsRef<[u8]>],
    rows: impl Iterator<Item = Vec<Cell>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    // The csv crate's own conversion to `io::Error` would hide that a pipe was closed.
    let unwrap = |error: csv::Error| match error.into_kind() {
        csv::ErrorKind::Io(error) => error,
        other => io::Error::other(format!("{other:?}")),
    };
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(header).map_err(unwrap)?;
    for row in rows {
        writer.write_record(row.iter().map(Cell::csv)).map_err(unwrap)?;
    }
    writer.flush()
}

impl fmt::Display for Table {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines = self.lines_within(usize::MAX);
        lines.iter().try_for_each(|line| writeln!(f, "{line}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_stays_text_in_csv_and_numbers_keep_every_digit() {
        let row = vec![
            Cell::text("=1+1, \"x\""),
            Cell::number(-0.1 - 0.2, |_| "-0.3".into()),
            Cell::empty(),
        ];
        let mut csv = Vec::new();
        Table::new(&["a", "b", "c"], [row]).write_csv(&mut csv).unwrap();
        assert_eq!(
            String::from_utf8(csv).unwrap(),
            "a,b,c\n\"'=1+1, \"\"x\"\"\",-0.30000000000000004,\n"
        );
    }
}
