//! Telling what each column is for, and choosing those that hold the vector.

use std::ops::Range;

use super::cells::CellKind;
use crate::files::choose::{
    MAX_OFFERED, SAMPLE_VALUES, origin, position, span, undecided, with_sample,
};
use crate::files::extract::{Extract, Query};
use crate::files::number;
use crate::files::patterns::is_evenly_spaced;
use crate::files::printable::{printable, quoted, shortened};
use crate::{Change, Column, Error, Notice, Result};

const CALENDAR_NAMES: &str = "year yr month day date quarter";
/// Names of an index only if the column also rises, for a time can be the thing measured.
const INDEX_NAMES: &str = "t time timestamp i j k n index id step sample unnamed";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Use {
    Values,
    /// Numbers or dates that say which row this is.
    Index,
    Labels,
    Empty,
}

pub(super) struct SampledColumn {
    names: Vec<String>,
    /// Its first cells that are not empty.
    pub cells: Vec<String>,
    pub used_as: Use,
}

impl SampledColumn {
    pub fn new(names: Vec<String>, cells: Vec<String>) -> Self {
        let kinds: Vec<_> = cells.iter().map(|cell| CellKind::of(cell)).collect();
        let mostly =
            |wanted| 2 * kinds.iter().filter(|&&kind| kind == wanted).count() > kinds.len();
        let mut series = Self {
            names,
            cells,
            used_as: Use::Values,
        };
        if kinds.is_empty() {
            series.used_as = Use::Empty;
        } else if mostly(CellKind::Word) || series.cells.iter().all(|cell| cell == "*") {
            series.used_as = Use::Labels;
        } else if mostly(CellKind::Date) || series.is_named_index() {
            series.used_as = Use::Index;
        }
        series
    }

    pub fn name(&self) -> Option<String> {
        let parts = self.names.iter().filter(|name| !name.is_empty());
        Some(parts.cloned().collect::<Vec<_>>().join(" ")).filter(|name| !name.is_empty())
    }

    /// Whether it has neither a name nor a value.
    pub fn is_padding(&self) -> bool {
        self.used_as == Use::Empty && self.name().is_none()
    }

    fn values(&self) -> Vec<f64> {
        let parsed = self.cells.iter().filter_map(|cell| number::parse(cell));
        parsed.map(|(value, _)| value).collect()
    }

    fn is_named_index(&self) -> bool {
        let is_among = |words: &str| {
            self.names.iter().any(|name| {
                // "Time (s)" is a time; "day length" is not a day.
                let stem = name.split(['(', '[', '/', ':']).next().unwrap_or_default();
                words
                    .split(' ')
                    .any(|word| word.eq_ignore_ascii_case(stem.trim()))
            })
        };
        let is_left_unnamed = !self.names.is_empty() && self.name().is_none();
        is_among(CALENDAR_NAMES)
            || (is_left_unnamed || is_among(INDEX_NAMES))
                && self.values().is_sorted_by(|a, b| a < b)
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
        match self.name() {
            Some(name) => format!("{} {}", index + 1, quoted(&name)),
            None => (index + 1).to_string(),
        }
    }
}

/// The positions of the columns with this use.
pub(super) fn used_as(all: &[SampledColumn], wanted: Use) -> Vec<usize> {
    (0..all.len())
        .filter(|&index| all[index].used_as == wanted)
        .collect()
}

/// Finds an index by its numbers. Beside a known one, evenly spaced numbers are values.
pub(super) fn find_index(all: &mut [SampledColumn]) {
    let values = used_as(all, Use::Values);
    if used_as(all, Use::Index).is_empty()
        && values.len() > 1
        && let Some(index) = values.into_iter().find(|&index| all[index].counts_rows())
    {
        all[index].used_as = Use::Index;
    }
}

pub(super) fn is_lone(all: &[SampledColumn]) -> bool {
    all.iter().filter(|series| !series.is_padding()).count() == 1
}

/// The columns to read, and an `Extract` without values that says which they are and why.
pub(super) fn choose(all: &[SampledColumn], query: Query) -> Result<(Range<usize>, Extract)> {
    let title = |index: usize| all[index].title(index);
    let took = |index, why| Some(Notice::new(format!("took column {}, {why}", title(index))));
    let last = all.len() - 1;
    let mut candidates = used_as(all, Use::Values);
    candidates.retain(|&index| Some(index) != query.imag.and_then(|text| look_up(all, text)));
    let (columns, notice) = match (query.column, &candidates[..]) {
        (Some(text), _) => {
            let columns = span(text, |end| look_up(all, end)).ok_or_else(|| {
                let problem = match named(all, text).len() {
                    0 if text.contains("..") => "no columns run from left to right as in",
                    0 => "there is no column",
                    _ => "several columns are called",
                };
                offer(all, query, &format!("{problem} {}", quoted(text)))
            })?;
            let namesake = named(all, text)
                .into_iter()
                .find(|index| !columns.contains(index));
            let notice = namesake.and_then(|other| {
                let why = format!(
                    "by its number; {} is the name of column {}",
                    quoted(text),
                    other + 1
                );
                let selector = printable(&query.selector(&(other + 1).to_string()));
                Some(took(columns.start, why)?.advise("column", Change::To(selector)))
            });
            (columns, notice)
        }
        (None, _) if is_lone(all) => {
            let notice = took(last, "the only one, though it looks like an index".into());
            (
                last..last + 1,
                notice.filter(|_| all[last].used_as == Use::Index),
            )
        }
        (None, &[only]) => {
            let why = "the only one of numbers that is not an index or a date";
            (only..only + 1, took(only, why.into()))
        }
        (None, []) => return Err(offer(all, query, "no column looks like measured values")),
        (None, _) => return Err(offer(all, query, "there are several columns")),
    };
    let is_worth_naming = !is_lone(all) || all[columns.start].name().is_some();
    let extract = Extract {
        origin: is_worth_naming.then(|| origin(&columns, title)),
        notices: notice.into_iter().collect(),
        ..Extract::default()
    };
    Ok((columns, extract))
}

/// A number goes before a name.
fn look_up(all: &[SampledColumn], text: &str) -> Option<usize> {
    position(text, all.len()).or_else(|| match named(all, text)[..] {
        [index] => Some(index),
        _ => None,
    })
}

/// The columns called `text`: exactly, or else in any case, or else but for a unit or a path.
fn named(all: &[SampledColumn], text: &str) -> Vec<usize> {
    let lower = text.to_lowercase();
    let is_core_of = |name: &str| {
        let name = name.to_lowercase();
        let stem = name.split(['(', '[']).next().unwrap_or_default().trim();
        stem == lower
            || name
                .strip_suffix(&lower)
                .is_some_and(|path| path.ends_with('.'))
    };
    let tests: [&dyn Fn(&str) -> bool; 3] = [
        &|name| name == text,
        &|name| name.to_lowercase() == lower,
        &is_core_of,
    ];
    let passing = |test: &&dyn Fn(&str) -> bool| {
        let passes = |series: &SampledColumn| {
            let mut names = series.names.iter().cloned().chain(series.name());
            names.any(|name| !name.is_empty() && test(&name))
        };
        (0..all.len())
            .filter(|&index| passes(&all[index]))
            .collect::<Vec<_>>()
    };
    tests
        .iter()
        .map(passing)
        .find(|found| !found.is_empty())
        .unwrap_or_default()
}

/// An error that lists the columns.
pub(super) fn offer(all: &[SampledColumn], query: Query, problem: &str) -> Error {
    let sample = |series: &SampledColumn| {
        let cells = series.cells.iter().take(SAMPLE_VALUES);
        cells.map(|cell| shortened(cell, 20)).collect::<Vec<_>>()
    };
    let offered = &all[..all.len().min(MAX_OFFERED)];
    let column = |(index, series): (usize, &SampledColumn)| {
        // A name makes the better selector, since it survives a change in the columns' order.
        let is_sure = |name: &String| {
            offered.len() == all.len() && !name.contains(':') && look_up(all, name) == Some(index)
        };
        let name = series
            .names
            .iter()
            .cloned()
            .chain(series.name())
            .find(is_sure);
        Column {
            selector: query.selector(&name.unwrap_or_else(|| (index + 1).to_string())),
            name: series.name().map(|name| shortened(&name, 64)),
            sample: sample(series),
        }
    };
    let title = |(index, series): (usize, &SampledColumn)| {
        with_sample(
            &printable(&query.selector(&series.title(index))),
            &sample(series),
        )
    };
    let columns = offered
        .iter()
        .enumerate()
        .filter(|(_, series)| !series.is_padding());
    undecided(
        problem,
        all.iter().enumerate().map(title),
        columns.map(column).collect(),
    )
}
