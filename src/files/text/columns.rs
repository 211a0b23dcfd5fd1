//! Choosing the column that holds the vector.

use super::cells::{Kind, Separator};
use super::layout::{Layout, commonest};
use super::records::Record;
use super::table::Plan;
use crate::files::number::{self, Mark, Numbers};
use crate::files::printable::{listed, quoted, shortened};
use crate::files::values::is_evenly_spaced;
use crate::{Error, Result};

const CALENDAR_NAMES: [&str; 6] = ["year", "yr", "month", "day", "date", "quarter"];
/// Names of an index only if the column also rises, for a time can be the thing measured.
const INDEX_NAMES: [&str; 13] = [
    "",
    "t",
    "time",
    "timestamp",
    "i",
    "j",
    "k",
    "n",
    "index",
    "id",
    "step",
    "sample",
    "unnamed",
];

#[derive(Clone, Copy, PartialEq)]
enum Role {
    Values,
    /// Numbers or dates that say which row this is.
    Index,
    Labels,
    Empty,
}

struct Column<'a> {
    names: Vec<&'a str>,
    /// The cells of the sample that are not empty.
    cells: Vec<&'a str>,
    role: Role,
}

impl<'a> Column<'a> {
    fn new(names: Vec<&'a str>, cells: Vec<&'a str>) -> Self {
        let kinds: Vec<_> = cells.iter().map(|cell| Kind::of(cell)).collect();
        let mostly =
            |wanted| 2 * kinds.iter().filter(|&&kind| kind == wanted).count() > kinds.len();
        let mut column = Self {
            names,
            cells,
            role: Role::Values,
        };
        if kinds.is_empty() {
            column.role = Role::Empty;
        } else if mostly(Kind::Word) {
            column.role = Role::Labels;
        } else if mostly(Kind::Date) || column.is_named_index() {
            column.role = Role::Index;
        }
        column
    }

    fn values(&self) -> Vec<f64> {
        let parsed = self.cells.iter().filter_map(|cell| number::parse(cell));
        parsed.map(|(value, _)| value).collect()
    }

    fn is_named_index(&self) -> bool {
        let is_unnamed = self.names.iter().all(|name| name.is_empty());
        self.names.iter().any(|name| {
            // "Time (s)" is a time; "day length" is not a day.
            let stem = name.split(['(', '[', '/', ':']).next().unwrap_or_default();
            let stem = stem.trim().to_lowercase();
            let is_index = INDEX_NAMES.contains(&&*stem) && (is_unnamed || !stem.is_empty());
            CALENDAR_NAMES.contains(&&*stem) || is_index && self.values().is_sorted_by(|a, b| a < b)
        })
    }

    /// Whether the numbers alone look like an index, or like dates such as 19580329.
    fn counts_rows(&self) -> bool {
        let is_date = |&value: &f64| {
            (1e7..3e7).contains(&value)
                && value.fract() == 0.0
                && (1.0..=31.0).contains(&(value % 100.0))
                && (100.0..1300.0).contains(&(value % 1e4))
        };
        let values = self.values();
        is_evenly_spaced(&values) || values.len() > 1 && values.iter().all(is_date)
    }

    fn title(&self, index: usize) -> String {
        match self.names.join(" ").trim() {
            "" => (index + 1).to_string(),
            name => format!("{} {}", index + 1, quoted(name)),
        }
    }
}

/// How to read the rows, and a notice if the column was our choice.
pub(super) fn plan(
    layout: &Layout,
    body: &[Record],
    choice: Option<&str>,
) -> Result<(Plan, Option<String>)> {
    let columns = profile(layout, body);
    let in_role = |role| {
        let columns = &columns;
        (0..columns.len()).filter(move |&index| columns[index].role == role)
    };
    let is_used =
        |column: &&Column| column.role != Role::Empty || !column.names.concat().is_empty();
    let is_only_column = columns.iter().filter(is_used).count() == 1;
    let chosen = match (choice, &in_role(Role::Values).collect::<Vec<_>>()[..]) {
        (Some(choice), _) => look_up(&columns, choice)?,
        (None, _) if is_only_column => columns.len() - 1,
        (None, &[only]) => only,
        (None, []) => return Err(choose(&columns, "no column looks like measured values")),
        (None, _) if layout.header_lines > 0 => {
            return Err(choose(&columns, "there are several columns"));
        }
        (None, _) => {
            let problem = "there are several columns (or one list on several lines, which needs \
                           [ ] around it)";
            return Err(choose(&columns, problem));
        }
    };
    let reason = match (is_only_column, columns[chosen].role) {
        _ if choice.is_some() => None,
        (true, Role::Index) => Some("the only one, though it looks like an index"),
        (true, _) => None,
        (false, _) => Some("the only one of numbers that is not an index or a date"),
    };
    let title = columns[chosen].title(chosen);
    let notice = reason.map(|reason| format!("took column {title}, {reason}"));
    let last_numeric = in_role(Role::Values).chain(in_role(Role::Index)).max();
    let has_comma = |cell: &&str| matches!(number::parse(cell), Some((_, Some(Mark::Comma))));
    let plan = Plan {
        separator: layout.separator,
        column: chosen,
        numbers: Numbers::like(&columns[chosen].cells),
        index_column: in_role(Role::Index).find(|&index| index != chosen),
        fewest_cells: match layout.separator {
            Separator::Space => columns.len(),
            _ => last_numeric.unwrap_or(0) + 1,
        },
        most_cells: columns.len(),
        is_only_column,
        rows_start_with_digits: layout.rows_start_with_digits,
        expects_decimal_commas: layout.separator == Separator::Semicolon
            || columns
                .iter()
                .flat_map(|column| &column.cells)
                .any(has_comma),
    };
    Ok((plan, notice))
}

fn profile<'a>(layout: &'a Layout, body: &'a [Record]) -> Vec<Column<'a>> {
    let cells = |record: &'a Record| layout.separator.split(&record.line.text);
    let width = match layout.headers.last() {
        Some(names) => names.len(),
        None if layout.separator == Separator::Space => layout.width,
        None => commonest(body.iter().map(|record| cells(record).count())).unwrap_or(0),
    };
    let mut filled = vec![Vec::new(); width.max(layout.width)];
    for record in body {
        let pairs = filled.iter_mut().zip(cells(record));
        for (column, cell) in pairs.filter(|(_, cell)| !cell.is_empty()) {
            column.push(cell);
        }
    }
    let column = |(index, cells)| {
        let names = layout.headers.iter().filter_map(|row| row.get(index));
        Column::new(names.map(String::as_str).collect(), cells)
    };
    let mut columns: Vec<_> = filled.into_iter().enumerate().map(column).collect();
    let is_padding = |last: &Column| last.role == Role::Empty && last.names.concat().is_empty();
    while columns.len() > 1 && columns.last().is_some_and(is_padding) {
        columns.pop();
    }
    // Beside a known index, evenly spaced numbers are values like any others.
    let count = |role| columns.iter().filter(|column| column.role == role).count();
    if count(Role::Index) == 0 && count(Role::Values) > 1 {
        let is_index = |column: &&mut Column| column.role == Role::Values && column.counts_rows();
        if let Some(column) = columns.iter_mut().find(is_index) {
            column.role = Role::Index;
        }
    }
    columns
}

fn look_up(columns: &[Column], choice: &str) -> Result<usize> {
    let named = |same: &dyn Fn(&str) -> bool| -> Vec<usize> {
        let has_name = |&index: &usize| columns[index].names.iter().any(|name| same(name));
        (0..columns.len()).filter(has_name).collect()
    };
    if let Some(number) = choice
        .parse()
        .ok()
        .filter(|n| (1..=columns.len()).contains(n))
    {
        return Ok(number - 1);
    }
    let mut found = named(&|name| name == choice);
    if found.is_empty() {
        found = named(&|name| name.to_lowercase() == choice.to_lowercase());
    }
    let choice = quoted(choice);
    match found[..] {
        [index] => Ok(index),
        [] => Err(choose(columns, &format!("there is no column {choice}"))),
        _ => Err(choose(
            columns,
            &format!("several columns are called {choice}"),
        )),
    }
}

fn choose(columns: &[Column], problem: &str) -> Error {
    let describe = |(index, column): (usize, &Column)| {
        let cells: Vec<_> = column
            .cells
            .iter()
            .take(2)
            .map(|c| shortened(c, 20))
            .collect();
        match cells[..] {
            [] => format!("{} (empty)", column.title(index)),
            _ => format!("{} ({} …)", column.title(index), cells.join(" ")),
        }
    };
    let list = listed(columns.iter().enumerate().map(describe));
    Error::input(format!("{problem}; choose one with --column: {list}")).about("column")
}
