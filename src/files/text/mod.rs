//! Numbers from text.
//!
//! The first lines decide which of three forms the text has: a header that declares a shape, a
//! list, or a regular block of rows. The rest is streamed, and a line that breaks the form is an
//! error.

mod block;
mod cells;
mod declared;
pub(super) mod json;
mod list;
mod names;
mod notation;
mod rows;
mod scan;
mod separator;
mod series;
mod table;

use block::Block;
use cells::CellKind;
pub(super) use cells::Separator;
use names::Names;
use notation::{Notation, find_list, without_assignment};
use rows::{TextRow, TextRows};

use super::extract::{Extract, Query};
use super::printable::quoted;
use super::stream::ByteStream;
use crate::{Notice, Result};

/// Reads a text whose `separator` may be known already.
pub(super) fn read(
    stream: ByteStream,
    query: Query,
    separator: Option<Separator>,
) -> Result<Extract> {
    let mut rows = TextRows::new(stream, query)?;
    let mut sample = rows.sample()?;
    if declared::begins(&rows.banner, &sample, query) {
        rows.replay(sample);
        return declared::read(rows, query);
    }
    let stated = sample.first().and_then(separator::declared);
    sample.drain(..usize::from(stated.is_some()));
    refuse_scale(&sample)?;

    let (mut extract, notices) = if let Some((start, notation)) = find_list(&sample) {
        rows.replay(sample.split_off(start));
        (
            list::read(rows, notation, query)?,
            [heading_notice(&sample), None],
        )
    } else {
        let comment = rows.comments.last().map_or("", |comment| comment.trim());
        let (separator, doubt) = match stated.or(separator) {
            Some(separator) => (separator, None),
            None => separator::detect(&sample, comment, query)?,
        };
        let block = Block::find(&sample, separator)?;
        let body = sample.split_off(block.start);
        let names = Names::find(&block, &sample, &rows.comments, &body);
        // Above one column, a header cannot be told from a first value that was typed as a word.
        let is_plain_header = sample.len() == 1 && names.lines == 1 && block.width() > 1;
        let heading = heading_notice(&sample).filter(|_| !is_plain_header);
        let extract = match is_one_row(&block, &names, &body, query) {
            true => read_row(rows, body, &block, &names, query)?,
            false => table::read(rows, body, &block, &names, query)?,
        };
        (extract, [heading, doubt])
    };
    extract.notices.splice(..0, notices.into_iter().flatten());
    Ok(extract)
}

/// Whether the data is a vector written along one line, not a table with one row.
fn is_one_row(block: &Block, names: &Names, body: &[TextRow], query: Query) -> bool {
    let [TextRow { line, .. }] = body else {
        return false;
    };
    let kinds = block.separator.kinds(&line.text);
    let mut values = kinds.iter().skip(usize::from(names.has_row_labels()));
    let is_label = |kind: &CellKind| matches!(kind, CellKind::Word | CellKind::Date);
    let is_table = names.lines > 0 && (query.column.is_some() || values.any(is_label));
    let wants_cells = query.wants_tensor || query.column.is_some_and(|text| text.contains(".."));
    line.unfinished || block.width() > 1 && !is_table && !wants_cells
}

/// Reads a lone row, after the words or the unnamed cell that label it.
fn read_row(
    mut rows: TextRows,
    mut body: Vec<TextRow>,
    block: &Block,
    names: &Names,
    query: Query,
) -> Result<Extract> {
    let (line, separator) = (&mut body[0].line, block.separator);
    let (mut rest, mut label) = (without_assignment(&line.text), None);
    while let Some(cell) = separator.split(rest).next()
        && (is_label(cell) || label.is_none() && names.has_row_labels())
    {
        (rest, label) = (separator.after_first(rest), Some(quoted(cell)));
    }
    line.text = rest.to_owned();
    rows.replay(body);
    let mut extract = list::read(rows, Notation::Row(separator), query)?;
    let notice = label.map(|label| Notice::new(format!("took {label} as a label of the row")));
    extract.notices.splice(..0, notice);
    Ok(extract)
}

fn is_label(cell: &str) -> bool {
    let is_call = cell
        .strip_suffix(')')
        .is_some_and(|call| call.ends_with(char::is_numeric));
    CellKind::of(cell) == CellKind::Word && !is_call
}

/// Refuses MATLAB's common factor, which would pass for a title but changes every number.
fn refuse_scale(sample: &[TextRow]) -> Result<()> {
    for TextRow { line, .. } in sample {
        let scale = line.text.trim().strip_suffix('*');
        if scale.is_some_and(|scale| scale.trim().parse::<f64>().is_ok()) {
            return Err(line.error(format!(
                "{} scales the rounded numbers below it; save the vector itself, as with \
                 save('v.mat', 'v')",
                quoted(&line.text)
            )));
        }
    }
    Ok(())
}

fn heading_notice(heading: &[TextRow]) -> Option<Notice> {
    let (first, last) = (&heading.first()?.line, &heading.last()?.line);
    let text = quoted(&last.text);
    Some(Notice::new(match heading.len() {
        1 => format!("took line {}, {text}, as a heading", last.number),
        _ => format!(
            "took lines {} to {} as a heading; the last is {text}",
            first.number, last.number
        ),
    }))
}
