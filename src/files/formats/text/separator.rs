//! Finding what separates the cells, and whether a comma does.

use crate::files::bytes::lines::Line;
use crate::files::cells::number;
use crate::files::cells::{CellKind, Separator};
use crate::files::columns::patterns::is_evenly_spaced;
use crate::files::extract::Query;
use crate::files::printable::quoted;
use crate::files::table::row::Row;
use crate::{Change, Notice, Result};

/// An earlier one is preferred, since a file with tabs or semicolons may have commas and spaces in its cells.
const BY_PRIORITY: [Separator; 5] =
    [Separator::Tab, Separator::Semicolon, Separator::Bar, Separator::Comma, Separator::Space];

/// The separator that a spreadsheet's `sep=;` line names.
pub fn declared(row: &Row) -> Option<Separator> {
    let text = row.line.text.trim_matches('"');
    let byte = text.strip_prefix("sep=")?.bytes().next()?;
    BY_PRIORITY.into_iter().find(|each| each.matches(byte))
}

/// The separator, and a notice if another reading was possible. `names` stand above the sample.
pub fn detect(sample: &[Row], names: &str, query: Query) -> Result<(Separator, Option<Notice>)> {
    let votes = BY_PRIORITY.map(|separator| {
        let fits = |row: &&Row| yields_numbers(separator, &row.line.text);
        sample.iter().filter(fits).count()
    });
    let most = votes.into_iter().max().unwrap_or(0);
    match votes.iter().position(|&count| 2 * count > most) {
        Some(rank) if BY_PRIORITY[rank] == Separator::Comma => {
            disambiguate_commas(sample, names, query)
        }
        Some(rank) => Ok((BY_PRIORITY[rank], None)),
        None => Ok((Separator::Space, None)),
    }
}

fn yields_numbers(separator: Separator, text: &str) -> bool {
    let kinds: Vec<_> = separator.split(text).map(CellKind::of).collect();
    let numbers = kinds.iter().filter(|&&kind| kind == CellKind::Number).count();
    match separator {
        Separator::Space => numbers > 0 && 2 * numbers >= kinds.len(),
        // After a comma or semicolon, a tab is padding.
        Separator::Tab if text.contains(",\t") || text.contains(";\t") => false,
        _ => numbers > 0 && kinds.len() > 1,
    }
}

/// Decides between `1,5` as two cells and as one number.
fn disambiguate_commas(
    sample: &[Row],
    names: &str,
    query: Query,
) -> Result<(Separator, Option<Notice>)> {
    let cell_count = |text: &str| Separator::Comma.split(text).count();
    let has_number = |line: &&Line| Separator::Comma.kinds(&line.text).contains(&CellKind::Number);
    let lines = || sample.iter().map(|row| &row.line);
    let rows: Vec<_> = lines().filter(has_number).collect();
    let with_commas: Vec<_> = rows.iter().filter(|row| row.text.contains(',')).collect();
    let heading = lines().take_while(|line| !has_number(line)).last();
    let heading_text = heading.map_or(names, |line| &line.text);
    let fits_both = with_commas.iter().all(|row| commas_may_be_marks(&row.text));
    let Some(&&first) = with_commas.first().filter(|_| fits_both) else {
        return Ok((Separator::Comma, None));
    };
    let text = first.text.trim();
    if query.wants_tensor && cell_count(text) == rows.len() {
        return Ok((Separator::Comma, None));
    }
    if cell_count(heading_text) == cell_count(text) || rows.len() == 1 && is_plain_row(text) {
        return Ok((Separator::Comma, None));
    }

    let is_number = |cell: &&str| CellKind::of(cell) == CellKind::Number;
    let has_spaced_commas = rows.iter().any(|row| row.text.contains(", "));
    if !has_spaced_commas && Separator::Space.split(text).filter(is_number).count() > 1 {
        return Ok((Separator::Space, None));
    }
    let first_cell = |row: &&Line| Some(number::parse(row.text.split(',').next()?.trim())?.0);
    let first_cells: Option<Vec<_>> = rows.iter().map(first_cell).collect();
    let may_be_indexed = first_cells.is_none_or(|cells| {
        is_evenly_spaced(&cells) || cells.len() > 3 && cells.is_sorted_by(|a, b| a < b)
    });
    let looks_like_one_column = heading.is_some() || with_commas.len() < rows.len();
    let suggests_marks = looks_like_one_column && !may_be_indexed && !has_spaced_commas;
    match query.column {
        _ if query.has_column_name() => Ok((Separator::Space, None)),
        None | Some("1") if suggests_marks => Ok((Separator::Space, None)),
        Some(_) if rows.len() > 1 => {
            let (text, line) = (quoted(text), first.number);
            let notice = format!("read {text} on line {line} as columns, not as one number");
            Ok((Separator::Comma, Some(Notice::new(notice))))
        }
        _ if rows.len() == 1 => Err(first.error(two_readings(text))),
        _ => {
            let error = first.error(format!(
                "{} may be separate columns, or have a decimal comma or thousands separator; for \
                 decimal commas put the line sep=; first",
                quoted(text)
            ));
            Err(error.about("column").advise("column", Change::Choose))
        }
    }
}

/// `1,200,300` is three values, since nobody types a vector of one. `1,000,000` stays ambiguous.
fn is_plain_row(text: &str) -> bool {
    !text.contains(' ') && text.matches(',').count() > 1 && !text.contains(",0")
}

/// Whether the line could also be read with every comma between digits as part of a number.
pub fn commas_may_be_marks(text: &str) -> bool {
    let words = text.split_whitespace().map(|word| word.trim_end_matches(','));
    let mut with_commas = words.filter(|word| word.contains(',')).peekable();
    with_commas.peek().is_some()
        && with_commas.all(|word| !word.starts_with(',') && number::parse(word).is_some())
}

pub fn two_readings(text: &str) -> String {
    format!(
        "the commas in {} may separate values, or be decimal commas or thousands separators; put \
         a space after each comma that separates, and write decimals with a point",
        quoted(text)
    )
}
