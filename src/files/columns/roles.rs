//! Telling what each column of a table is for, and choosing those that hold the vector.

use std::ops::Range;

use super::patterns::{are_packed_dates, is_evenly_spaced, runs_like_a_calendar};
use super::{Role, SampledColumn, named, offer, origin, span, time};
use crate::files::cells::CellKind;
use crate::files::extract::{Extract, Query, TimeQuery};
use crate::files::printable::{printable, quoted};
use crate::{Change, Notice, Result};

// A name only supports what the data shows, since a time or a day can also be what was measured.
const CALENDAR_NAMES: &str = "year yr month day date quarter";
const INDEX_NAMES: &str = "time timestamp index id step sample unnamed";
/// These count only in lower case: I is also a current, and T a temperature.
const INDEX_LETTERS: [&str; 5] = ["t", "i", "j", "k", "n"];

/// `is_leading` says that no column of values stands before this one.
fn role(column: &SampledColumn, is_leading: bool) -> Role {
    let kinds: Vec<_> = column.cells.iter().map(|cell| CellKind::of(cell)).collect();
    let mostly = |kind| 2 * kinds.iter().filter(|&&each| each == kind).count() > kinds.len();
    let is_left_unnamed = !column.names.is_empty() && column.name().is_none();
    let has_word = column.is_called(INDEX_NAMES) || is_left_unnamed;
    let has_letter = column.stems().any(|stem| INDEX_LETTERS.contains(&stem));
    let values = column.values();
    let is_index = is_leading && (has_word || has_letter) && values.is_sorted_by(|a, b| a < b)
        || has_word && (is_evenly_spaced(&values) || values.len() < 2)
        || column.is_called(CALENDAR_NAMES) && runs_like_a_calendar(&values);
    match kinds[..] {
        [] => Role::Empty,
        _ if mostly(CellKind::Word) || column.cells.iter().all(|cell| cell == "*") => Role::Labels,
        _ if mostly(CellKind::Date) || is_index => Role::Index,
        _ => Role::Values,
    }
}

/// Gives each column its role. If nothing else is an index, and the columns have `equal_lengths`,
/// the first that rises in equal steps or holds dates such as 19580329 is the index.
pub fn assign_roles(all: &mut [SampledColumn], equal_lengths: bool) {
    let mut is_leading = true;
    for column in all.iter_mut() {
        column.role = role(column, is_leading);
        is_leading &= column.role != Role::Values;
    }
    let numeric = with_role(all, Role::Values);
    let counts_rows = |values: Vec<f64>| is_evenly_spaced(&values) || are_packed_dates(&values);
    if equal_lengths
        && with_role(all, Role::Index).is_empty()
        && numeric.len() > 1
        && let Some(&index) = numeric.iter().find(|&&at| counts_rows(all[at].values()))
    {
        all[index].role = Role::Index;
    }
}

/// The positions of the columns with this role.
pub fn with_role(all: &[SampledColumn], role: Role) -> Vec<usize> {
    (0..all.len()).filter(|&at| all[at].role == role).collect()
}

pub fn is_lone(all: &[SampledColumn]) -> bool {
    all.iter().filter(|column| !column.is_padding()).count() == 1
}

/// The columns to read, and an `Extract` without values that says which they are and why.
pub fn choose(all: &[SampledColumn], query: Query) -> Result<(Range<usize>, Extract)> {
    let (width, mut extract) = (all.len(), Extract::default());
    let title = |index: usize| all[index].title(index);
    let took = |index, why: &str| format!("took column {}, {why}", title(index));
    let refuse = |problem: &str| Err(offer(all, width, query, problem));
    let imag = query.imag.and_then(|text| span(all, width, text));
    let mut candidates = with_role(all, Role::Values);
    candidates.retain(|index| !imag.as_ref().is_some_and(|imag| imag.contains(index)));
    if query.column.is_none()
        && (candidates.len() > 1 || matches!(query.time, TimeQuery::Column(_)))
    {
        let times = time::find(all, query, &(0..0))?;
        candidates.retain(|index| times.iter().all(|(at, _)| at != index));
    }
    let columns = match (query.column, &candidates[..]) {
        (Some(text), _) => {
            let (namesakes, name) = (named(all, text), quoted(text));
            let Some(columns) = span(all, width, text) else {
                let problem = match namesakes.len() {
                    0 if query.lines_above() > 0 => "the chosen lines have no column",
                    0 if text.contains("..") => "no columns run from left to right as in",
                    0 => "there is no column",
                    _ => "several columns are called",
                };
                return refuse(&format!("{problem} {name}"));
            };
            if let Some(other) = namesakes.iter().find(|index| !columns.contains(index)) {
                let why = format!("by its number; {name} is the name of column {}", other + 1);
                let other = Change::To(printable(&query.selector(&(other + 1).to_string())));
                let notice = Notice::new(took(columns.start, &why));
                extract.notices.push(notice.advise("column", other));
            }
            columns
        }
        (None, []) if is_lone(all) && all[width - 1].role == Role::Index => {
            let notice = took(width - 1, "the only one, though it looks like an index");
            extract.notices.push(Notice::new(notice));
            width - 1..width
        }
        (None, _) if is_lone(all) => width - 1..width,
        (None, &[only]) => {
            let notice = took(only, "the only numeric one besides the index");
            extract.notices.push(Notice::routine(notice));
            only..only + 1
        }
        (None, []) => return refuse("no column looks like measured values"),
        (None, _) => return refuse("there are several columns"),
    };
    let is_worth_naming = !is_lone(all) || all[columns.start].name().is_some();
    extract.origin = is_worth_naming.then(|| origin(&columns, title));
    Ok((columns, extract))
}
