//! Tables, whether they are the lines of a text, the rows of a sheet or an array.
//!
//! `block`, `names` and `layout` judge a table's form from its first rows, and `scan` streams the
//! rest. This file decides which columns are read, and what the user is told about that.

pub mod array;
pub mod layout;
pub mod names;
pub mod row;
pub mod sparse;

mod block;
mod scan;

use super::cells::Separator;
use super::columns::patterns::{is_evenly_spaced, total_notice};
use super::columns::roles::{choose, is_lone};
use super::columns::{Role, SampledColumn};
use super::extract::{Arrangement, Extract, Query};
use super::printable::quoted;
use crate::{Change, Notice, Result};
use layout::Table;
use names::HeadersAbove;
use row::Rows;
use scan::scan;

/// Reads rows whose cells are known already, so that they have no comments, lists or separators.
pub fn read_cells(mut rows: impl Rows, above: &mut HeadersAbove, query: Query) -> Result<Extract> {
    let table = Table::find(rows.sample()?, Separator::Tab, &[], above)?;
    Ok(read(&table, &mut rows, query)?.after(table.heading_notice()))
}

pub fn read(table: &Table, rest: &mut impl Rows, query: Query) -> Result<Extract> {
    let (all, names) = (table.columns(), &table.names);
    let mut scan = |columns| scan(table, rest, &all, columns, query);
    let (columns, chosen) = match choose(&all, query) {
        _ if query.column.is_none() && (query.wants_tensor || table.is_one_row(query)) => {
            let is_label = |column: &&SampledColumn| match column.role {
                Role::Empty => query.wants_tensor,
                role => role == Role::Labels,
            };
            let labels = all.iter().take_while(is_label).count();
            let labels = labels.max(usize::from(names.has_row_labels()));
            (labels.min(all.len() - 1)..all.len(), Extract::default())
        }
        Ok(chosen) => chosen,
        Err(error) if query.column.is_none() && names.lines == 0 && may_be_wrapped(&all) => {
            let wrapped = scan(0..all.len()).ok().filter(|last| last.1 < all.len());
            let whole = Change::to(query.selector(&format!("1..{}", all.len())));
            let (mut extract, _) = wrapped.ok_or(error.advise("column", whole))?;
            extract.trim_gaps();
            let notice = "read the lines as one wrapped list, since the last is shorter";
            extract.notices.push(Notice::new(notice));
            return Ok(extract);
        }
        Err(error) => {
            let has_name = |text: &str| query.column.is_some_and(|name| text.contains(name));
            let below = table.later_run().filter(|line| has_name(&line.text));
            return Err(match below.filter(|_| query.has_column_name()) {
                Some(line) => error.advise("lines", query.narrowed(Some(line.number), None)),
                None => error,
            });
        }
    };
    let (mut extract, _) = scan(columns.clone())?;
    if query.wants_tensor {
        extract.arrangement = Arrangement::Rows(columns.len());
        return Ok(extract);
    }
    extract.origin = chosen.origin;
    extract.notices.splice(..0, chosen.notices);
    if columns.len() > 1 && extract.trim_gaps() {
        let notice = "the series ends before the last cells, which hold no values";
        extract.notices.push(Notice::new(notice));
    }
    extract.notices.extend(total_notice(&extract.values));
    let first = &table.body[0];
    let (line, text) = (first.line.number, quoted(&first.line.text));
    if is_lone(&all) && names.lines > 0 && first.blanks_above > 0 {
        let line = line - 1;
        let notice = format!("took the blank line {line} as spacing, not as a missing first value");
        extract.notices.push(Notice::new(notice));
    }
    if let Some(why) = may_be_header(&all, extract.values.len(), table.heading.len()) {
        let notice = format!("read line {line}, {text}, as data, but it may be a header: {why}");
        (extract.notices).push(Notice::new(notice).advise("skip", Change::to(line)));
    }
    Ok(extract)
}

/// Whether the columns may be only the places where one long list was wrapped.
fn may_be_wrapped(all: &[SampledColumn]) -> bool {
    // Any two rising numbers are evenly spaced.
    let is_values = |column: &SampledColumn| {
        column.role == Role::Values || column.role == Role::Index && column.cells.len() < 3
    };
    let reversed: Vec<_> = all[0].values().into_iter().rev().collect();
    let has_falling_axis = reversed.len() > 2 && is_evenly_spaced(&reversed);
    // A year, or another label, stays the same for many rows.
    let has_label = reversed.len() > 9 && all[0].cells[..9].iter().all(|it| *it == all[0].cells[0]);
    all.len() > 2 && all.iter().all(is_values) && !has_falling_axis && !has_label
}

/// Why the first row may not be data, given the numbers of values and of heading lines.
fn may_be_header(all: &[SampledColumn], count: usize, heading: usize) -> Option<&'static str> {
    let (first, rest) = all[0].cells.split_first().filter(|_| count > 3)?;
    let is_numbered =
        |(index, column): (usize, &SampledColumn)| column.cells.first() == Some(&index.to_string());
    let stands_out = match all {
        [_] => rest.iter().all(|cell| cell.contains(['.', ',', 'e'])),
        _ => all[0].role != Role::Index,
    };
    if all.len() == 1 && first.parse() == Ok(count - 1) {
        return Some("it is the count of the other values");
    }
    let is_default = heading == 0 && stands_out && all.iter().enumerate().all(is_numbered);
    is_default.then_some("pandas numbers unnamed columns from 0")
}
