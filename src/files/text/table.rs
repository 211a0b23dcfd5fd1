//! Which columns of a block are read, and what the user is told about that.

use std::ops::Range;

use super::block::{Block, heaviest};
use super::cells::Separator;
use super::names::Names;
use super::rows::{TextRow, TextRows};
use super::scan::{Scanned, scan};
use super::series::{self, SampledColumn, Use};
use crate::files::extract::{Arrangement, Extract, Query};
use crate::files::patterns::total_notice;
use crate::files::printable::quoted;
use crate::{Change, Notice, Result};

pub(super) fn read(
    mut rows: TextRows,
    body: Vec<TextRow>,
    block: &Block,
    names: &Names,
    query: Query,
) -> Result<Extract> {
    let all = profile(block, names, &body);
    let first = body.first().map(|row| (row.line.clone(), row.blanks_above));
    let (first, blanks_above) = first.unwrap_or_default();
    rows.replay(body);
    let scan = |columns: Range<usize>| scan(rows, block, names, &all, columns);

    if query.wants_tensor && query.column.is_none() {
        let is_label = |series: &&SampledColumn| matches!(series.used_as, Use::Labels | Use::Empty);
        let labels = all
            .iter()
            .take_while(is_label)
            .count()
            .max(usize::from(names.has_row_labels()));
        return whole_rows(scan(labels.min(all.len() - 1)..all.len())?);
    }
    let (columns, mut extract) = match series::choose(&all, query) {
        Ok(chosen) => chosen,
        Err(error) if query.column.is_none() && may_be_wrapped(&all, names) => {
            let scanned = scan(0..all.len())
                .ok()
                .filter(|scanned| scanned.last_cells < all.len());
            let whole = Change::to(query.selector(&format!("1..{}", all.len())));
            let mut scanned = scanned.ok_or(error.advise("column", whole))?;
            let notice = "read the lines as one wrapped list, since the last is shorter";
            scanned.extract.notices.push(Notice::new(notice));
            return Ok(scanned.extract);
        }
        Err(error) => return Err(error),
    };
    let scanned = scan(columns)?;
    if query.wants_tensor {
        return whole_rows(scanned);
    }
    extract.values = scanned.extract.values;
    extract.notices.extend(scanned.extract.notices);
    extract.notices.extend(scanned.open_end.map(|(line, _)| {
        Notice::new(format!(
            "the series ends within line {line}, whose last cells hold no values"
        ))
    }));
    extract.notices.extend(total_notice(&extract.values));
    if series::is_lone(&all) && names.lines > 0 && blanks_above > 0 {
        extract.notices.push(Notice::new(format!(
            "took the blank line {} as spacing and not as a missing first value",
            first.number - 1
        )));
    }
    if let [lone] = &all[..]
        && let Some(role) = other_role_of_first(lone, extract.values.len(), block.start)
    {
        let (line, text) = (first.number, quoted(&first.text));
        let notice =
            format!("read line {line}, {text}, as a value, but it may be a header: {role}");
        extract
            .notices
            .push(Notice::new(notice).advise("skip", Change::to(line)));
    }
    Ok(extract)
}

fn whole_rows(scanned: Scanned) -> Result<Extract> {
    match scanned.open_end {
        Some((_, missing)) => Err(missing),
        None => Ok(Extract {
            arrangement: Arrangement::Rows(scanned.width),
            ..scanned.extract
        }),
    }
}

/// Whether the columns may be no more than the places where one list was wrapped.
fn may_be_wrapped(all: &[SampledColumn], names: &Names) -> bool {
    // Any two rising numbers are evenly spaced.
    let is_values = |series: &SampledColumn| {
        series.used_as == Use::Values || series.used_as == Use::Index && series.cells.len() < 3
    };
    names.lines == 0 && all.len() > 2 && all.iter().all(is_values)
}

/// What else the first of `count` values in a lone column may be.
fn other_role_of_first(
    series: &SampledColumn,
    count: usize,
    heading: usize,
) -> Option<&'static str> {
    let (first, rest) = series.cells.split_first().filter(|_| count > 3)?;
    let has_points = rest.iter().all(|cell| cell.contains(['.', ',', 'e']));
    if first.parse() == Ok(count - 1) {
        Some("it is the count of the others")
    } else if first == "0" && has_points && heading == 0 {
        Some("pandas gives an unnamed series that name")
    } else {
        None
    }
}

/// The columns, as far as the sample shows them.
fn profile(block: &Block, names: &Names, body: &[TextRow]) -> Vec<SampledColumn> {
    let separator = block.separator;
    let width = match names.rows.last() {
        Some(names) => names.len(),
        None if separator == Separator::Space => 0,
        None => heaviest(
            body.iter()
                .map(|row| (separator.split(&row.line.text).count(), 1)),
        )
        .unwrap_or(0),
    };
    let mut filled = vec![Vec::new(); width.max(block.width())];
    for row in body {
        let pairs = filled.iter_mut().zip(separator.split(&row.line.text));
        for (column, cell) in pairs.filter(|(_, cell)| !cell.is_empty()) {
            column.push(cell.to_owned());
        }
    }
    let series = |(index, cells)| {
        let names = names.rows.iter().filter_map(|row| row.get(index));
        SampledColumn::new(names.cloned().collect(), cells)
    };
    let mut all: Vec<_> = filled.into_iter().enumerate().map(series).collect();
    while all.len() > 1 && all.pop_if(|last| last.is_padding()).is_some() {}
    series::find_index(&mut all);
    all
}
