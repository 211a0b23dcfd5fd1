//! Methods side by side, as text and JSON.

use serde::Serialize;
use serde_json::{Value, json};

use super::{document, iterations_cell, seconds_cell};
use crate::app::job::Job;
use crate::app::report::number::{self, FULL};
use crate::app::report::{Cell, Table, settings_json, text};
use crate::app::settings::{Settings, as_flag};
use crate::{Choice, Contest, Extreme, Found, Solution};

/// The most eigenvalues that the text lists.
const LISTED: usize = 10;

fn solved(contests: &[Contest]) -> impl Iterator<Item = (String, &Solution)> {
    contests
        .iter()
        .filter_map(|contest| Some((contest.contender.to_string(), contest.outcome.as_ref().ok()?)))
}

/// The eigenvalues that any method found, best first.
fn pooled(contests: &[Contest], settings: &Settings) -> Vec<Found> {
    let sign = settings.search.target.sign();
    let mut all: Vec<Found> =
        solved(contests).flat_map(|(_, solution)| solution.eigenvalues.clone()).collect();
    all.sort_by(|a, b| (sign * a.eigenvalue).total_cmp(&(sign * b.eigenvalue)));
    all.dedup_by(|later, kept| kept.matches(later.eigenvalue, later.uncertainty));
    all
}

/// The bounds of a method that proved its answer. Only `auto` tries to.
fn proof(contests: &[Contest]) -> Option<&Extreme> {
    solved(contests).find_map(|(_, solution)| solution.extreme.as_ref().filter(|e| e.proved))
}

/// The whole report of `acsa compare`.
pub(crate) fn comparison_text(contests: &[Contest], job: &Job) -> String {
    let title = text::title(&job.settings, job.problem.shape());
    let title = format!("{title}, from {}", number::counted(job.search.own_starts(), "start"));
    let table = comparison(contests, &job.settings, LISTED);
    let verdict = proof(contests).zip(pooled(contests, &job.settings).first().copied());
    let verdict = verdict.map(|(proof, best)| {
        let value = text::answer(&best, Some(proof), FULL);
        format!("\nλ = {value}, {} by auto.\n", text::extreme(proof, job.search.target))
    });
    let heading = text::heading(&title, job.read.as_ref());
    format!("{heading}{table}{}", verdict.unwrap_or_default())
}

/// The paper's Table 1: a column for each method, and a row for each of the best `listed` eigenvalues.
pub(crate) fn comparison(contests: &[Contest], settings: &Settings, listed: usize) -> Table {
    let pooled = pooled(contests, settings);
    // A row that says "1 more" might as well show that eigenvalue.
    let shown = if pooled.len() <= listed + 1 { pooled.len() } else { listed };
    let rank = |found: &Found| {
        pooled.iter().position(|kept| kept.matches(found.eigenvalue, found.uncertainty))
    };
    let row = |name: String, cell: &dyn Fn(&Solution) -> Cell| {
        [Cell::text(name)]
            .into_iter()
            .chain(solved(contests).map(|(_, solution)| cell(solution)))
            .collect()
    };
    let share = |solution: &Solution, count: usize| {
        Cell::number(count as f64 / solution.starts.len() as f64, |share| match share {
            0.0 => "-".into(),
            _ => number::percent(share),
        })
    };
    let found_in = |solution: &Solution, wanted: &dyn Fn(usize) -> bool| {
        let groups = solution.eigenvalues.iter().filter(|found| rank(found).is_some_and(wanted));
        share(solution, groups.map(|found| found.count).sum())
    };

    let mut rows: Vec<Vec<Cell>> = Vec::new();
    for (index, label) in text::labels(&pooled[..shown], proof(contests)).into_iter().enumerate() {
        rows.push(row(label, &|solution| found_in(solution, &|rank| rank == index)));
    }
    if shown < pooled.len() {
        rows.push(row(format!("{} more", pooled.len() - shown), &|solution| {
            found_in(solution, &|rank| rank >= shown)
        }));
    }
    if solved(contests).any(|(_, solution)| !solution.failures().is_empty()) {
        let unconverged = |solution: &Solution| solution.starts.len() - solution.converged();
        rows.push(row("unconverged".into(), &|solution| share(solution, unconverged(solution))));
    }
    rows.push(row("iterations".into(), &|solution| iterations_cell(solution.mean_iterations())));
    rows.push(row("time".into(), &|solution| seconds_cell(solution.seconds)));
    let labels: Vec<_> = solved(contests).map(|(label, _)| label).collect();
    let header: Vec<_> = [""].into_iter().chain(labels.iter().map(String::as_str)).collect();
    Table::new(&header, rows)
}

/// A row for each method and eigenvalue, for CSV.
pub(crate) fn comparison_rows(contests: &[Contest]) -> Table {
    let rows = solved(contests).flat_map(|(label, solution)| {
        let none = solution.eigenvalues.is_empty().then_some(None);
        solution.eigenvalues.iter().map(Some).chain(none).map(move |found| {
            vec![
                Cell::text(&label),
                Cell::exact(found.map_or(f64::NAN, |found| found.eigenvalue)),
                Cell::count(found.map_or(0, |found| found.count)),
                Cell::count(solution.starts.len()),
                iterations_cell(solution.mean_iterations()),
                seconds_cell(solution.seconds),
            ]
        })
    });
    Table::new(&["method", "eigenvalue", "count", "starts", "iterations", "seconds"], rows)
}

pub(crate) fn comparison_json(contests: &[Contest], job: &Job) -> impl Serialize {
    let method = |contest: &Contest| match &contest.outcome {
        Err(refusal) => {
            json!({ "method": contest.contender.to_string(), "refusal": refusal.worded(as_flag) })
        }
        Ok(solution) => {
            let distinct =
                |found: &Found| json!({ "eigenvalue": found.eigenvalue, "count": found.count });
            json!({
                "method": contest.contender.to_string(),
                "eigenvalues": solution.eigenvalues.iter().map(distinct).collect::<Value>(),
                "extreme": solution.extreme,
                "starts": solution.starts.len(),
                "converged": solution.converged(),
                "iterations": solution.mean_iterations(),
                "seconds": solution.seconds,
            })
        }
    };
    let fields = json!({
        "order": job.problem.order(),
        "dimension": job.problem.dimension(),
        "kind": job.problem.kind().map_or("generalized", Choice::name),
        "target": job.search.target,
        "methods": contests.iter().map(method).collect::<Value>(),
        "settings": settings_json(&job.settings),
    });
    document(fields, job.read.as_ref())
}
