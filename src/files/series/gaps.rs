//! Missing values. Every reader gives NaN for one, and this module fills them in or refuses them.

use crate::files::columns::patterns::likely_missing_code;
use crate::files::extract::{Extract, Query};
use crate::files::options::Fill;
use crate::{Change, Error, Notice, Reason, Result};

impl Fill {
    /// Replaces each NaN in `values`, and gives a notice of how many there were.
    ///
    /// # Errors
    /// The first or the last value is NaN.
    pub fn apply(self, values: &mut [f64]) -> Result<Option<Notice>> {
        if let Some(error) = gap_at_an_end(values) {
            return Err(error);
        }
        let (mut before, mut filled) = (0, 0);
        for after in 1..values.len() {
            if values[after].is_nan() {
                continue;
            }
            // Halves, because the difference of two finite values may overflow.
            let start = values[before] / 2.0;
            let slope = (values[after] / 2.0 - start) / (after - before) as f64;
            for (distance, value) in (1..).zip(&mut values[before + 1..after]) {
                *value = 2.0 * (start + slope * f64::from(distance));
                filled += 1;
            }
            before = after;
        }
        let count = values.len();
        let message = format!("filled {filled} of the {count} values by linear interpolation");
        Ok((filled > 0).then(|| Notice::routine(message)))
    }
}

fn gap_at_an_end(values: &[f64]) -> Option<Error> {
    let (end, index) = match values {
        [first, ..] if first.is_nan() => ("first", 0),
        [.., last] if last.is_nan() => ("last", values.len() - 1),
        _ => return None,
    };
    let message = format!(
        "the {end} value is missing, and only a gap between two values can be filled; leave out \
         that end of the series"
    );
    Some(Error::input(message).because(Reason::NotFinite { index }))
}

/// Fills in the missing values if the query allows it, and otherwise refuses them.
pub fn resolve(extract: &mut Extract, query: Query) -> Result<()> {
    let values = &mut extract.values;
    let suspect = (!query.wants_tensor).then(|| likely_missing_code(values));
    let suspect = suspect.flatten();
    if let Some(index) = values.iter().position(|value| value.is_nan()) {
        let unfillable = gap_at_an_end(values);
        let is_fillable = unfillable.is_none();
        let error = match (query.fill, unfillable) {
            (Some(fill), None) => {
                extract.notices.extend(fill.apply(values)?);
                extract.notices.extend(suspect);
                return Ok(());
            }
            (Some(_), Some(error)) => error,
            (None, _) => extract.first_gap.take().unwrap_or_else(|| {
                let code = query.missing.map(|code| format!(" or {code:?}"));
                let (entry, code) = (index + 1, code.unwrap_or_default());
                let message = format!("entry {entry} is NaN{code}, which marks a missing value");
                Error::input(message).because(Reason::NotFinite { index })
            }),
        };
        return Err(match extract.lines_with_values {
            _ if query.wants_tensor => error,
            _ if is_fillable => (suspect.into_iter().flat_map(|notice| notice.remedies))
                .fold(error, |error, code| error.advise("missing", code.change))
                .advise("fill", Change::to(Fill::Linear)),
            Some((first, last)) => {
                let first = values[0].is_nan().then_some(first);
                let last = values[values.len() - 1].is_nan().then_some(last);
                error.advise("lines", query.narrowed(first, last))
            }
            None => error,
        });
    }
    extract.notices.extend(suspect);
    Ok(())
}
