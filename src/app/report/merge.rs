//! Joins the results of shards into what one run would give.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::Record;
use super::number::counted;
use crate::Solution;
use crate::app::disk::path_name;
use crate::app::settings::{Domain, Group, PARAMETERS, Settings};
use crate::{Error, Result};

/// Missing shards that a notice names one by one.
const NAMED: usize = 50;

pub(crate) struct Merged {
    pub record: Record,
    pub settings: Settings,
    pub solution: Solution,
    pub notices: Vec<String>,
}

pub(crate) fn merge(paths: &[PathBuf]) -> Result<Merged> {
    let (mut starts, mut bests, mut shard_counts) = (BTreeMap::new(), Vec::new(), BTreeSet::new());
    let (mut first, mut notices, mut seconds) = (None::<(Record, Settings)>, Vec::new(), 0.0);
    for path in paths {
        let record = Record::read(path)?;
        let settings = record.settings()?;
        if let Some(what) = first
            .as_ref()
            .and_then(|(other, its)| difference((other, its), (&record, &settings)))
        {
            let (a, b) = (path_name(&paths[0]), path_name(path));
            return Err(Error::input(format!(
                "{a} and {b} are shards of different runs: they differ in {what}"
            )));
        }
        let (before, mut repeated) = (starts.len(), 0);
        for start in record.starts() {
            if start.index >= settings.search.starts || start.eigenvalue().is_some_and(f64::is_nan)
            {
                return Err(Error::input(format!(
                    "{}: start {} is damaged",
                    path_name(path),
                    start.index
                )));
            }
            repeated += usize::from(starts.contains_key(&start.index));
            starts.entry(start.index).or_insert(start);
        }
        if repeated > 0 {
            notices.push(format!(
                "{} repeats {}, counted once",
                path_name(path),
                counted(repeated, "start")
            ));
        }
        seconds += if starts.len() > before {
            record.seconds
        } else {
            0.0
        };
        bests.extend(record.best.clone());
        shard_counts.extend(settings.search.shard.map(|shard| shard.count()));
        first.get_or_insert((record, settings));
    }

    let (mut record, mut settings) =
        first.ok_or_else(|| Error::input("merge needs a result file"))?;
    settings.search.shard = None;
    let missing: Vec<_> = (0..settings.search.starts)
        .filter(|index| !starts.contains_key(index))
        .collect();
    if !missing.is_empty() {
        notices.push(missing_notice(
            &missing,
            settings.search.starts,
            &shard_counts,
        ));
    }
    let mut solution = Solution::of(starts.into_values().collect(), settings.search.target);
    (solution.seconds, solution.interrupted) = (seconds, !missing.is_empty());
    record.best = solution
        .eigenvalues
        .first()
        .and_then(|top| bests.into_iter().find(|best| best.start == top.start));
    record.fill(&settings, &solution);
    Ok(Merged {
        record,
        settings,
        solution,
        notices,
    })
}

/// Files may lie elsewhere on another machine, so their contents are compared, by the hash.
fn difference(a: (&Record, &Settings), b: (&Record, &Settings)) -> Option<String> {
    let comparable = PARAMETERS.iter().filter(|parameter| {
        parameter.group != Group::Machine
            && !matches!(parameter.domain, Domain::File | Domain::Data | Domain::Text)
    });
    let mut values =
        comparable.map(|parameter| (parameter.key, a.1.get(parameter), b.1.get(parameter)));
    // An unset dimension and the same one written out are no difference.
    let shape = |record: &Record| (record.order, record.dimension);
    match values.find(|(key, a, b)| a != b && *key != "dimension") {
        Some((key, a, b)) => Some(format!("{key} ({a} and {b})")),
        None if shape(a.0) != shape(b.0) => Some(format!(
            "order and dimension ({:?} and {:?})",
            shape(a.0),
            shape(b.0)
        )),
        None => (a.0.data_hash != b.0.data_hash).then(|| "their data".into()),
    }
}

fn missing_notice(missing: &[usize], total: usize, shard_counts: &BTreeSet<usize>) -> String {
    let summary = format!("{} of {total} starts are missing", missing.len());
    let Some(&count) = shard_counts.last() else {
        return summary;
    };
    let shards: BTreeSet<_> = missing.iter().map(|index| index % count + 1).collect();
    let names: Vec<_> = shards
        .iter()
        .take(NAMED)
        .map(|index| format!("{index}/{count}"))
        .collect();
    let more = if shards.len() > NAMED {
        format!(" and {} more", shards.len() - NAMED)
    } else {
        String::new()
    };
    format!(
        "{summary}: run shard{} {}{more}",
        if shards.len() == 1 { "" } else { "s" },
        names.join(", ")
    )
}
