//! A table as its first rows show it: the heading, the names and the columns.

use super::block::{Block, weighted_mode};
use super::names::{HeadersAbove, MAX_NAME_LINES, Names};
use super::row::Row;
use crate::files::bytes::lines::Line;
use crate::files::cells::{CellKind, Separator};
use crate::files::columns::SampledColumn;
use crate::files::columns::roles::assign_roles;
use crate::files::extract::Query;
use crate::files::printable::quoted;
use crate::{Notice, Result};

pub struct Table {
    pub block: Block,
    pub names: Names,
    pub heading: Vec<Row>,
    /// The rest of the sample.
    pub body: Vec<Row>,
}

impl Table {
    pub fn find(
        mut heading: Vec<Row>,
        separator: Separator,
        comments: &[String],
        above: &mut HeadersAbove,
    ) -> Result<Self> {
        let block = Block::find(&heading, separator)?;
        let body = heading.split_off(block.start);
        let mut names = Names::find(&block, &heading, comments, &body);
        if names.rows.is_empty() {
            names = above.names(&block, &body);
        }
        Ok(Self { names, block, heading, body })
    }

    pub fn columns(&self) -> Vec<SampledColumn> {
        let (separator, names) = (self.block.separator, &self.names.rows);
        let rows = || self.body.iter().map(|row| separator.split(&row.line.text));
        let width = match names.last() {
            Some(names) => names.len(),
            None if separator == Separator::Space => 0,
            None => weighted_mode(rows().map(|cells| (cells.count(), 1))).unwrap_or(0),
        };
        let mut all = vec![SampledColumn::default(); width.max(self.block.width())];
        for row in names {
            (all.iter_mut().zip(row)).for_each(|(column, name)| column.names.push(name.clone()));
        }
        for cells in rows() {
            let filled = all.iter_mut().zip(cells).filter(|pair| !pair.1.is_empty());
            filled.for_each(|(column, cell)| column.cells.push(cell.into()));
        }
        while all.len() > 1 && all.pop_if(|last| last.is_padding()).is_some() {}
        assign_roles(&mut all, true);
        all
    }

    /// Whether the data is a vector written along one line, and not a table with one row.
    pub fn is_one_row(&self, query: Query) -> bool {
        let [Row { line, .. }] = &self.body[..] else {
            return false;
        };
        let kinds = self.block.separator.kinds(&line.text);
        let mut values = kinds.iter().skip(usize::from(self.names.has_row_labels()));
        let is_label = |kind: &CellKind| matches!(kind, CellKind::Word | CellKind::Date);
        let is_table = self.names.lines > 0 && (query.column.is_some() || values.any(is_label));
        let wants_cells =
            query.wants_tensor || query.column.is_some_and(|text| text.contains(".."));
        line.unfinished || self.block.width() > 1 && !is_table && !wants_cells
    }

    /// One line of names needs no notice, except above a single column, where it may be a bad value.
    pub fn heading_notice(&self) -> Option<Notice> {
        let is_plain = self.heading.len() == 1 && self.names.lines == 1 && self.block.width() > 1;
        heading_notice(&self.heading).filter(|_| !is_plain)
    }

    /// Whether the line repeats one of the last of the heading, as at the top of a new page.
    pub fn is_in_heading(&self, line: &Line) -> bool {
        let mut last = self.heading.iter().rev().take(MAX_NAME_LINES + 1);
        last.any(|row| row.line.text == line.text)
    }

    /// The fewest blank lines above a row of numbers, the first row aside.
    pub fn spacing(&self) -> u64 {
        let kinds = |row: &Row| self.block.separator.kinds(&row.line.text);
        let counts =
            |row: &&Row| row.comment_above.is_none() && !kinds(row).contains(&CellKind::Word);
        let rows = self.body.iter().skip(1).filter(counts);
        rows.map(|row| row.blanks_above).min().unwrap_or(0)
    }

    /// Where the longest unbroken run of rows begins, with its names, unless that is at the top.
    pub fn later_run(&self) -> Option<&Line> {
        let (mut start, mut longest) = (0, 0..0);
        for (index, row) in self.body.iter().enumerate() {
            if self.block.breaks_run(&row.line.text) {
                start = index + 1;
            } else if index + 1 - start > longest.len() {
                longest = start..index + 1;
            }
        }
        let has_names = |above: &&Row| {
            let kinds = self.block.separator.kinds(&above.line.text);
            kinds.len() >= self.block.width().max(2) && !kinds.contains(&CellKind::Number)
        };
        let above = self.body[..longest.start].last()?;
        let first = Some(above).filter(has_names).unwrap_or(&self.body[longest.start]);
        Some(&first.line).filter(|line| line.number > self.body[0].line.number)
    }
}

pub fn heading_notice(heading: &[Row]) -> Option<Notice> {
    let (first, last) = (heading.first()?.line.number, &heading.last()?.line);
    let (last, text) = (last.number, quoted(&last.text));
    Some(Notice::routine(match heading.len() {
        1 => format!("took line {last}, {text}, as a heading"),
        _ => format!("took lines {first} to {last} as a heading; the last is {text}"),
    }))
}
