//! Reading a series with its times and its gaps.

use std::path::Path;

use super::parts::read_both_parts;
use super::within_file;
use crate::files::columns::patterns::likely_missing_code;
use crate::files::extract::{Query, TimeQuery, Timing};
use crate::files::options::ReadOptions;
use crate::{Change, Error, Notice, Record, Result};

/// Reads the series at `path`, or on standard input for `-`, with the times that
/// [`ReadOptions::time`] chooses. Missing values are gaps, and are never filled in.
///
/// If no times are chosen, time is counted in rows. Any times that the file has still put the rows
/// in order and show which are absent.
///
/// # Errors
/// Those of [`read_series`](crate::files::read_series) and of [`Record::timed`], except that a value may be missing.
pub fn read_record(path: &Path, options: &ReadOptions) -> Result<Record> {
    within_file(read(path, options), path, |record| &mut record.notices)
}

fn read(path: &Path, options: &ReadOptions) -> Result<Record> {
    let query = Query::vector(options);
    let (mut real, imag) = read_both_parts(path, query, options.imag.as_deref())?;
    if real.values.iter().all(|value| value.is_nan()) {
        return Err(Error::input("every value is missing; give at least one number"));
    }
    real.notices.extend(likely_missing_code(&real.values));
    if query.fill.is_some() && real.values.iter().any(|value| value.is_nan()) {
        let notice =
            Notice::routine("left the missing values as gaps, since a fit needs none filled in");
        real.notices.push(notice.advise("fill", Change::Omit));
    }
    let counts_rows = query.time == TimeQuery::Unasked;
    let (mut record, source) = match real.timing {
        None => (Record::new(real.values, imag)?, None),
        Some(Timing::Interleaved(error)) => return Err(error),
        Some(Timing::Rate(rate)) => {
            (Record::sampled(real.values, imag, rate)?, Some("the sample rate".into()))
        }
        Some(Timing::Column(place, Err(error))) if counts_rows => {
            real.notices.push(Notice::new(format!(
                "read the values by position, since the times in {place} cannot be read: {}",
                error.without_remedies(&["time"])
            )));
            (Record::new(real.values, imag)?, None)
        }
        Some(Timing::Column(place, times)) => {
            let by_position = |error: Error| {
                error.without_remedies(&["time"]).about("time").advise("time", Change::to("none"))
            };
            (Record::timed(real.values, imag, times.map_err(by_position)?)?, Some(place))
        }
    };
    match source.filter(|_| record.start().is_some()) {
        Some(source) if counts_rows => {
            if record.dt != 1.0 || record.unit.is_some() {
                let notice = Notice::routine(format!(
                    "counted time in rows, though {source} would give real times"
                ));
                record.notices.push(notice.advise("time", Change::to("auto")));
            }
            record.count_in_rows();
        }
        Some(source) if query.time == TimeQuery::Auto => {
            real.notices.push(Notice::routine(format!("took the times from {source}")));
        }
        _ => {}
    }
    record.column = real.origin;
    record.notices.splice(..0, real.notices);
    Ok(record)
}
