//! A vector from text: a list, a row, or a column of a table.
//!
//! The first lines decide the separator, the header and the column. The rest is streamed, and a
//! line that breaks the pattern is an error.

mod cells;
mod columns;
mod layout;
mod list;
mod notation;
mod records;
mod separator;
mod table;

use cells::{Kind, Separator};
use layout::Layout;
use notation::{Style, find_list};
use records::{Record, Records};

use super::printable::quoted;
use super::source::Source;
use super::values::Loaded;
use crate::{Error, Result};

pub(super) fn read(source: Source, column: Option<&str>) -> Result<Loaded> {
    let mut records = Records::new(source)?;
    let mut sample = records.sample()?;
    let declared = sample.first().and_then(separator::declared);
    sample.drain(..usize::from(declared.is_some()));
    refuse_lookalikes(&sample)?;

    if let Some((start, style)) = find_list(&sample) {
        let notice = skipped_notice(&sample[..start]);
        records.replay(sample.split_off(start));
        return read_list(records, style, column, notice);
    }
    let comment = records.heading_comment().to_owned();
    let (separator, separator_notice) = match declared {
        Some(separator) => (separator, None),
        None => separator::detect(&sample, &comment, column)?,
    };
    let layout = Layout::find(&sample, &comment, separator)?;
    let body = sample.split_off(layout.start);
    if layout.is_one_row(&body, column) {
        records.replay(body);
        let style = Style::Row(separator);
        return read_list(records, style, column, skipped_notice(&sample));
    }
    let (plan, column_notice) = columns::plan(&layout, &body, column)?;
    let gap_notice = body
        .first()
        .filter(|first| first.blanks_above > 0 && plan.is_only_column && layout.header_lines > 0);
    let gap_notice = gap_notice.map(|first| {
        let line = first.line.number - 1;
        format!("took the blank line {line} as spacing and not as a missing first value")
    });
    records.replay(body);
    let mut loaded = table::read(records, &plan)?;
    // Above one column, a header cannot be told from a first value that was typed as a word.
    let is_plain_header = sample.len() == 1 && layout.header_lines == 1 && layout.width > 1;
    let skipped = skipped_notice(&sample).filter(|_| !is_plain_header);
    let notices = [skipped, gap_notice, separator_notice, column_notice];
    loaded.notices.splice(..0, notices.into_iter().flatten());
    Ok(loaded)
}

fn read_list(
    records: Records,
    style: Style,
    column: Option<&str>,
    notice: Option<String>,
) -> Result<Loaded> {
    if let Some(column) = column.filter(|&column| column != "1") {
        let column = quoted(column);
        let message = format!("there is one list, and no column {column}; leave out --column");
        return Err(Error::input(message).about("column"));
    }
    let mut loaded = list::read(records, style)?;
    loaded.notices.splice(..0, notice);
    Ok(loaded)
}

/// Refuses files whose first lines would pass for a title, but change what the numbers mean.
fn refuse_lookalikes(sample: &[Record]) -> Result<()> {
    for Record { line, .. } in sample.iter().take(3) {
        let text = line.text.trim();
        let scale = text.strip_suffix('*').map(|scale| Kind::of(scale.trim()));
        if scale == Some(Kind::Number) {
            return Err(line.error(format!(
                "{} scales the rounded numbers below it; save the vector itself, as with \
                 save('v.mat', 'v')",
                quoted(text)
            )));
        }
    }
    if let [kind, order, sizes, ..] = sample
        && matches!(kind.line.text.trim(), "tensor" | "sptensor" | "ktensor")
        && Separator::Space.split(&order.line.text).count() == 1
        && Separator::Space.split(&sizes.line.text).count() > 1
    {
        return Err(Error::input(
            "this is a whole tensor; read it with --tensor",
        ));
    }
    Ok(())
}

fn skipped_notice(skipped: &[Record]) -> Option<String> {
    let (first, last) = (&skipped.first()?.line, &skipped.last()?.line);
    let text = quoted(&last.text);
    Some(match skipped.len() {
        1 => format!("took line {}, {text}, as a heading", last.number),
        _ => format!(
            "took lines {} to {} as a heading; the last is {text}",
            first.number, last.number
        ),
    })
}
