//! The columns of any table or matrix: finding the one that a user names, and listing them all.

pub mod patterns;
pub mod roles;
pub mod time;

use std::ops::Range;

use super::cells::number;
use super::extract::Query;
use super::printable::{listed, printable, quoted, shortened};
use crate::{Change, Column, Error, Reason};

/// The most columns that an error offers.
pub const MAX_OFFERED: usize = 200;
/// The number of values that a list of the columns shows of each, and their greatest length.
pub const SHOWN_VALUES: usize = 3;
const SHOWN_CHARS: usize = 20;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Role {
    #[default]
    Values,
    /// Numbers or dates that say which row this is.
    Index,
    Labels,
    Empty,
}

#[derive(Clone, Default)]
pub struct SampledColumn {
    /// One for each line of the header.
    pub names: Vec<String>,
    /// Its first cells that are not empty.
    pub cells: Vec<String>,
    pub role: Role,
}

impl SampledColumn {
    pub fn name(&self) -> Option<String> {
        let parts = self.names.iter().filter(|name| !name.is_empty());
        Some(parts.cloned().collect::<Vec<_>>().join(" ")).filter(|name| !name.is_empty())
    }

    /// Whether it has neither a name nor a value.
    pub fn is_padding(&self) -> bool {
        self.cells.is_empty() && self.name().is_none()
    }

    pub fn title(&self, index: usize) -> String {
        let name = self.name().map(|name| format!(" {}", quoted(&name)));
        format!("{}{}", index + 1, name.unwrap_or_default())
    }

    /// The cells that are numbers.
    pub fn values(&self) -> Vec<f64> {
        self.cells.iter().filter_map(|cell| Some(number::parse(cell)?.0)).collect()
    }

    /// Its names without their units: "Time (s)" is a time, but "day length" is not a day.
    fn stems(&self) -> impl Iterator<Item = &str> {
        self.names.iter().filter_map(|name| Some(name.split(['(', '[', '/', ':']).next()?.trim()))
    }

    /// Whether it is called one of these words, in any letter case.
    fn is_called(&self, words: &str) -> bool {
        self.stems().any(|stem| words.split(' ').any(|word| stem.eq_ignore_ascii_case(word)))
    }

    fn all_names(&self) -> impl Iterator<Item = String> {
        let names = self.names.iter().cloned().chain(self.name());
        names.filter(|name| !name.is_empty())
    }

    fn sample(&self) -> Vec<String> {
        let shown = |cell: &String| match cell.parse::<f64>() {
            Ok(value) if cell.len() > SHOWN_CHARS => format!("{value:e}"),
            _ => shortened(cell, SHOWN_CHARS),
        };
        self.cells.iter().take(SHOWN_VALUES).map(shown).collect()
    }
}

/// The column `text`, or the columns `A..B`, among `width` of which `all` are the first.
pub fn span(all: &[SampledColumn], width: usize, text: &str) -> Option<Range<usize>> {
    // A number is taken as a position, even if a column has it as its name.
    let find = |text: &str| match (text.parse::<usize>(), &named(all, text)[..]) {
        (Ok(number), _) if (1..=width).contains(&number) => Some(number - 1),
        (_, &[index]) => Some(index),
        _ => None,
    };
    let (first, last) = find(text).map(|index| (index, index)).or_else(|| {
        let (first, last) = text.split_once("..")?;
        Some((find(first.trim())?, find(last.trim())?))
    })?;
    (first <= last).then_some(first..last + 1)
}

/// The columns called `text`: exactly, or else in any letter case, or else without a unit or path.
pub fn named(all: &[SampledColumn], text: &str) -> Vec<usize> {
    let lower = text.to_lowercase();
    let distance = |original: String| {
        let name = original.to_lowercase();
        let stem = name.split(['(', '[']).next().unwrap_or_default().trim();
        let is_part = stem == lower || name.ends_with(&format!(".{lower}"));
        let matches = [original == text, name == lower, is_part];
        matches.iter().position(|&matches| matches)
    };
    let distance = |column: &SampledColumn| column.all_names().filter_map(distance).min();
    let least = all.iter().filter_map(distance).min();
    let is_closest = |&index: &usize| least.is_some() && distance(&all[index]) == least;
    (0..all.len()).filter(is_closest).collect()
}

/// How messages name some columns, given a title for each.
pub fn origin(columns: &Range<usize>, title: impl Fn(usize) -> String) -> String {
    let (first, last) = (title(columns.start), title(columns.end - 1));
    match columns.len() {
        1 => format!("column {first}"),
        _ => format!("columns {first} to {last}, row by row"),
    }
}

/// An error that lists the columns, of which there are `width` and `all` are the first.
pub fn offer(all: &[SampledColumn], width: usize, query: Query, problem: &str) -> Error {
    let column = |index: usize| {
        // A name makes the better selector, since it survives a change in the columns' order.
        let is_sure = |name: &String| {
            let is_unique = || span(all, width, name) == Some(index..index + 1);
            width <= MAX_OFFERED && !name.contains(':') && is_unique()
        };
        let name = all[index].all_names().find(is_sure);
        Column {
            selector: query.selector(&name.unwrap_or_else(|| (index + 1).to_string())),
            name: all[index].name().map(|name| shortened(&name, 64)),
            sample: all[index].sample(),
        }
    };
    let title = |index: usize| {
        let title = printable(&query.selector(&all[index].title(index)));
        match &all[index].sample()[..] {
            [] => format!("{title} (empty)"),
            [only] => format!("{title} ({only})"),
            [first, second, ..] => format!("{title} ({first} {second} …)"),
        }
    };
    let offered = (0..width.min(MAX_OFFERED)).filter(|&index| !all[index].is_padding());
    ask_to_choose(problem, (0..width).map(title), offered.map(column).collect())
}

/// An error that asks for one of `columns`, which `titles` describe.
pub fn ask_to_choose(
    problem: &str,
    titles: impl ExactSizeIterator<Item = String>,
    columns: Vec<Column>,
) -> Error {
    let error = Error::input(format!("{problem}; the file has {}", listed(titles))).about("column");
    error.because(Reason::Columns(columns)).advise("column", Change::Choose)
}
