//! Joins the results of shards into what one run would give.

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use super::RunRecord;
use super::json::VERSION;
use super::number::counted;
use crate::app::disk::path_name;
use crate::app::settings::{Domain, Group, PARAMETERS, Settings};
use crate::{Error, Result};
use crate::{Extreme, Method, Shard, Solution, Target};

/// The most missing shards that a notice names.
const NAMED: usize = 50;

pub(crate) struct Merged {
    pub record: RunRecord,
    pub settings: Settings,
    pub solution: Solution,
    pub notices: Vec<String>,
}

pub(crate) fn merge(paths: &[PathBuf]) -> Result<Merged> {
    let (mut starts, mut bests, mut shard_counts) = (BTreeMap::new(), Vec::new(), BTreeSet::new());
    let (mut first, mut notices, mut seconds) = (None::<(RunRecord, Settings)>, Vec::new(), 0.0);
    let (mut extremes, mut data, mut is_versioned) = (Vec::new(), None, false);
    let mut finished = Vec::new();
    for path in paths {
        let record = RunRecord::read(path)?;
        let settings = record.settings()?;
        if let Some(what) =
            first.as_ref().and_then(|(other, its)| difference((other, its), (&record, &settings)))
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
        seconds += if starts.len() > before { record.seconds } else { 0.0 };
        let best_start = record.best.as_ref().map(|best| best.start);
        extremes.extend(record.extreme.clone().map(|extreme| (extreme, best_start)));
        data = data.or(record.data.clone());
        finished.extend(record.complete.then_some(settings.search.shard));
        is_versioned |= record.version.is_some();
        bests.extend(record.best.clone());
        shard_counts.extend(settings.search.shard.map(|shard| shard.count()));
        first.get_or_insert((record, settings));
    }

    let (mut record, mut settings) =
        first.ok_or_else(|| Error::input("merge needs a result file"))?;
    settings.search.shard = None;
    let mut solution = Solution::of(starts.into_values().collect(), settings.search.target);
    let top = solution.eigenvalues.first().map(|top| top.start);
    record.best = bests.into_iter().find(|best| Some(best.start) == top);
    let parts = in_order_of_preference(&extremes, settings.search.target, top);
    let eigenvalue = solution.eigenvalues.first().map(|top| top.eigenvalue);
    solution.extreme = Extreme::intersect(&parts, eigenvalue, &settings.search);
    if solution.extreme.is_none() && !parts.is_empty() {
        notices
            .push("the bounds of these shards contradict each other, so none is reported".into());
    }
    if let Some((top, best)) = solution.eigenvalues.first_mut().zip(record.best.as_mut()) {
        // Only `best` holds the refined uncertainty. A proof from another shard replaces it.
        let is_own = extremes.contains(&(solution.extreme.clone(), Some(top.start)));
        if let Some(proof) = solution.extreme.as_ref().filter(|e| e.proved && !is_own) {
            best.uncertainty = proof.radius(top.eigenvalue);
        }
        top.uncertainty = best.uncertainty;
    }
    record.extreme = (!extremes.is_empty()).then(|| solution.extreme.clone());
    (record.data, record.version) = (data, is_versioned.then(|| VERSION.into()));

    let is_proved = solution.extreme.as_ref().is_some_and(|extreme| extreme.proved);
    // `auto` stops early, at a proof or when no further start could do better.
    let is_needless = |index: usize| {
        let holds =
            |shard: Shard| Shard::new(index % shard.count() + 1, shard.count()) == Some(shard);
        settings.search.method == Method::Auto
            && (is_proved || finished.iter().any(|shard| shard.is_none_or(holds)))
    };
    let missing: Vec<_> = (0..settings.search.starts)
        .filter(|&index| solution.start(index).is_none() && !is_needless(index))
        .collect();
    if !missing.is_empty() {
        notices.push(missing_notice(&missing, settings.search.starts, &shard_counts));
    }
    (solution.seconds, solution.interrupted) = (seconds, !missing.is_empty());
    record.fill(&settings, &solution);
    Ok(Merged { record, settings, solution, notices })
}

/// The shards' bounds, which come with their best starts, in an order that does not depend on the
/// files'. Where bounds are equal, the intersection then takes its evidence from the shard whose
/// search went furthest, as one run would.
fn in_order_of_preference(
    extremes: &[(Option<Extreme>, Option<usize>)],
    target: Target,
    top: Option<usize>,
) -> Vec<Extreme> {
    let reach = |extreme: &Extreme| match target {
        Target::Min => extreme.upper_bound,
        _ => -extreme.lower_bound,
    };
    let mut parts: Vec<_> = extremes
        .iter()
        .filter_map(|(extreme, best)| Some((extreme.clone()?, (*best != top, *best))))
        .collect();
    parts.sort_by(|a, b| reach(&a.0).total_cmp(&reach(&b.0)).then(a.1.cmp(&b.1)));
    // Of equal lower bounds the intersection takes the last, and of equal upper bounds the first.
    if target == Target::Min {
        parts.reverse();
    }
    parts.into_iter().map(|part| part.0).collect()
}

/// How two shards differ, if they do. Paths vary between machines, so data is compared by hash.
fn difference(a: (&RunRecord, &Settings), b: (&RunRecord, &Settings)) -> Option<String> {
    let comparable = PARAMETERS.iter().filter(|parameter| {
        parameter.group != Group::Machine
            && !["skip", "lines", "missing", "fill"].contains(&parameter.key)
            && !matches!(parameter.domain, Domain::File | Domain::Data | Domain::Text)
    });
    let mut values =
        comparable.map(|parameter| (parameter.key, a.1.get(parameter), b.1.get(parameter)));
    // An unset dimension and the same one written out are no difference.
    let shape = |record: &RunRecord| (record.order, record.dimension);
    match values.find(|(key, a, b)| a != b && *key != "dimension") {
        Some((key, a, b)) => Some(format!("{key} ({} and {})", a.brief(), b.brief())),
        None if shape(a.0) != shape(b.0) => {
            Some(format!("order and dimension ({:?} and {:?})", shape(a.0), shape(b.0)))
        }
        None => (a.0.data_hash != b.0.data_hash).then(|| "their data".into()),
    }
}

fn missing_notice(missing: &[usize], total: usize, shard_counts: &BTreeSet<usize>) -> String {
    let summary = format!("{} of {total} starts are missing", missing.len());
    let Some(&count) = shard_counts.last() else {
        return summary;
    };
    let shards: BTreeSet<_> = missing.iter().map(|index| index % count + 1).collect();
    let names: Vec<_> = shards.iter().take(NAMED).map(|index| format!("{index}/{count}")).collect();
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
