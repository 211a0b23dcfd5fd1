//! Numbers from text.
//!
//! The first lines decide which of three forms the text has: a header that declares a shape, a
//! list, or a table. The rest is streamed, and a line that breaks the form is an error.

mod data_lines;
mod declared;
mod list;
mod notation;
mod separator;

use data_lines::TextRows;
use notation::{Notation, find_list, without_assignment};

use crate::files::bytes::stream::ByteStream;
use crate::files::cells::CellKind;
use crate::files::extract::{Extract, Query};
use crate::files::printable::quoted;
use crate::files::table;
use crate::files::table::layout::{Table, heading_notice};
use crate::files::table::row::{Row, Rows};
use crate::{Notice, Result};

pub fn read(stream: ByteStream, query: Query) -> Result<Extract> {
    let mut rows = TextRows::new(stream, query)?;
    let mut sample = rows.sample()?;
    if declared::begins(&rows.banner, &sample, query) {
        return declared::read(rows.after(sample), query);
    }
    let stated = sample.first().and_then(separator::declared);
    sample.drain(..usize::from(stated.is_some()));
    refuse_scale(&sample)?;
    if let Some((start, notation)) = find_list(&sample) {
        let extract = list::read(rows.after(sample.split_off(start)), notation, query)?;
        return Ok(extract.after(heading_notice(&sample)));
    }
    // A comment may be prose with a comma in it, so it counts only as a list of single words.
    let is_names = |comment: &&str| comment.split(',').all(|name| !name.trim().contains(' '));
    let comment = rows.comments.last().map(|comment| comment.trim()).filter(is_names);
    let names = comment.or(rows.above.last()).unwrap_or_default();
    let (separator, warning) = match stated {
        Some(separator) => (separator, None),
        None => separator::detect(&sample, names, query)?,
    };
    let table = Table::find(sample, separator, &rows.comments, &mut rows.above)?;
    let heading = table.heading_notice();
    let extract = match table.is_one_row(query) {
        true => read_row(rows, table, query)?,
        false => table::read(&table, &mut rows, query)?,
    };
    Ok(extract.after(warning).after(heading))
}

/// Reads a lone row, after the words or the unnamed cell that label it.
fn read_row(rows: TextRows, mut table: Table, query: Query) -> Result<Extract> {
    let (line, separator) = (&mut table.body[0].line, table.block.separator);
    let (mut rest, mut label) = (without_assignment(&line.text), None);
    while let Some(cell) = separator.split(rest).next()
        && (is_label(cell) || label.is_none() && table.names.has_row_labels())
    {
        (rest, label) = (separator.after_first(rest), Some(quoted(cell)));
    }
    line.text = rest.to_owned();
    let extract = list::read(rows.after(table.body), Notation::Row(separator), query)?;
    Ok(extract.after(label.map(|label| Notice::new(format!("took {label} as the row's label")))))
}

fn is_label(cell: &str) -> bool {
    let is_call = (cell.strip_suffix(')')).is_some_and(|call| call.ends_with(char::is_numeric));
    CellKind::of(cell) == CellKind::Word && !is_call
}

/// Refuses MATLAB's common factor, which looks like a title but changes every number.
fn refuse_scale(sample: &[Row]) -> Result<()> {
    for Row { line, .. } in sample {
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
