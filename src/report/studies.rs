//! Tables and JSON for comparisons, sweeps, spectra and definiteness.

use serde_json::{Value, json};

use super::number::{self, BRIEF, FULL};
use super::{Cell, Table, settings_json};
use crate::analysis::{Definiteness, Found, Verdict};
use crate::run::{Contest, Job, Solution, Spectrum, Sweep, SweepPoint};
use crate::settings::{Settings, real_text};

/// The format version of every document here.
const FORMAT: u64 = 1;

pub(crate) fn eigenvalue_cell(found: Option<&Found>, digits: usize) -> Cell {
    let cell = |found: &Found| {
        Cell::number(found.eigenvalue, |value| {
            number::measured(value, found.uncertainty, digits)
        })
    };
    found.map_or_else(Cell::empty, cell)
}

pub(crate) fn seconds_cell(seconds: f64) -> Cell {
    Cell::number(seconds, number::duration)
}

fn iterations_cell(mean: f64) -> Cell {
    Cell::number(mean, |mean| format!("{mean:.1}"))
}

fn solved(contests: &[Contest]) -> impl Iterator<Item = (&str, &Solution)> {
    contests
        .iter()
        .filter_map(|contest| Some((contest.label.as_str(), contest.outcome.as_ref().ok()?)))
}

/// The eigenvalues that any method found, best first.
fn pooled(contests: &[Contest], settings: &Settings) -> Vec<Found> {
    let sign = settings.search.target.sign();
    let mut all: Vec<Found> = solved(contests)
        .flat_map(|(_, solution)| solution.eigenvalues.clone())
        .collect();
    all.sort_by(|a, b| (sign * a.eigenvalue).total_cmp(&(sign * b.eigenvalue)));
    all.dedup_by(|later, kept| kept.matches(later.eigenvalue, later.uncertainty));
    all
}

/// The paper's Table 1: a column for each method, and a row for each of the best `listed` eigenvalues.
pub(crate) fn comparison(contests: &[Contest], settings: &Settings, listed: usize) -> Table {
    let pooled = pooled(contests, settings);
    // With one row to spare, the last eigenvalue is better than "1 more".
    let shown = if pooled.len() <= listed + 1 {
        pooled.len()
    } else {
        listed
    };
    let place = |found: &Found| {
        pooled
            .iter()
            .position(|kept| kept.matches(found.eigenvalue, found.uncertainty))
    };
    let row = |name: String, cell: &dyn Fn(&Solution) -> Cell| {
        [Cell::text(name)]
            .into_iter()
            .chain(solved(contests).map(|(_, solution)| cell(solution)))
            .collect()
    };
    let share = |solution: &Solution, count: usize| {
        Cell::number(
            100.0 * count as f64 / solution.starts.len() as f64,
            |share| match share {
                0.0 => "-".into(),
                ..0.5 => "<1%".into(),
                _ => format!("{share:.0}%"),
            },
        )
    };
    let found_in = |solution: &Solution, wanted: &dyn Fn(usize) -> bool| {
        let groups = solution
            .eigenvalues
            .iter()
            .filter(|found| place(found).is_some_and(wanted));
        share(solution, groups.map(|found| found.count).sum())
    };

    let mut rows: Vec<Vec<Cell>> = Vec::new();
    for (index, label) in number::labels(&pooled[..shown]).into_iter().enumerate() {
        rows.push(row(label, &|solution| {
            found_in(solution, &|place| place == index)
        }));
    }
    if shown < pooled.len() {
        rows.push(row(format!("{} more", pooled.len() - shown), &|solution| {
            found_in(solution, &|place| place >= shown)
        }));
    }
    if solved(contests).any(|(_, solution)| !solution.failures().is_empty()) {
        let unconverged = |solution: &Solution| solution.starts.len() - solution.converged();
        rows.push(row("unconverged".into(), &|solution| {
            share(solution, unconverged(solution))
        }));
    }
    rows.push(row("iterations".into(), &|solution| {
        iterations_cell(solution.mean_iterations())
    }));
    rows.push(row("time".into(), &|solution| {
        seconds_cell(solution.seconds)
    }));
    let header: Vec<_> = [""]
        .into_iter()
        .chain(solved(contests).map(|(label, _)| label))
        .collect();
    Table::new(&header, rows)
}

/// A row for each method and eigenvalue, for CSV.
pub(crate) fn comparison_rows(contests: &[Contest]) -> Table {
    let rows = solved(contests).flat_map(|(label, solution)| {
        let none = solution.eigenvalues.is_empty().then_some(None);
        solution
            .eigenvalues
            .iter()
            .map(Some)
            .chain(none)
            .map(move |found| {
                vec![
                    Cell::text(label),
                    eigenvalue_cell(found, FULL),
                    Cell::count(found.map_or(0, |found| found.count)),
                    Cell::count(solution.starts.len()),
                    iterations_cell(solution.mean_iterations()),
                    seconds_cell(solution.seconds),
                ]
            })
    });
    Table::new(
        &[
            "method",
            "eigenvalue",
            "count",
            "starts",
            "iterations",
            "seconds",
        ],
        rows,
    )
}

pub(crate) fn comparison_json(contests: &[Contest], job: &Job) -> Value {
    let method = |contest: &Contest| match &contest.outcome {
        Err(refusal) => json!({ "method": contest.label, "refusal": refusal.to_string() }),
        Ok(solution) => {
            let distinct =
                |found: &Found| json!({ "eigenvalue": found.eigenvalue, "count": found.count });
            json!({
                "method": contest.label,
                "eigenvalues": solution.eigenvalues.iter().map(distinct).collect::<Value>(),
                "starts": solution.starts.len(),
                "converged": solution.converged(),
                "iterations": solution.mean_iterations(),
                "seconds": solution.seconds,
            })
        }
    };
    json!({
        "format": FORMAT,
        "order": job.problem.order(),
        "dimension": job.problem.dimension(),
        "kind": job.problem.metric.word(),
        "target": job.search.target,
        "methods": contests.iter().map(method).collect::<Value>(),
        "settings": settings_json(&job.settings),
    })
}

pub(crate) fn sweep(sweep: &Sweep, points: &[SweepPoint]) -> Table {
    let whole = matches!(sweep.parameter.domain, crate::settings::Domain::Count(..));
    let reference = |point: &SweepPoint, name: &str| {
        let value = point
            .reference
            .filter(|reference| reference.name == name)
            .map_or(f64::NAN, |known| known.value);
        Cell::number(value, |value| number::significant(value, BRIEF))
    };
    let row = |point: &SweepPoint| {
        vec![
            if whole {
                Cell::count(point.value as usize)
            } else {
                Cell::number(point.value, real_text)
            },
            eigenvalue_cell(point.best.as_ref(), BRIEF),
            reference(point, "closed form"),
            reference(point, "upper bound"),
            Cell::count(point.best.map_or(0, |best| best.count)),
            Cell::count(point.converged),
            iterations_cell(point.mean_iterations),
            seconds_cell(point.seconds),
            point
                .refusal
                .as_ref()
                .map_or_else(Cell::empty, |refusal| Cell::text(refusal.to_string())),
        ]
    };
    let key = sweep.parameter.key;
    let header = [
        key,
        "eigenvalue",
        "closed_form",
        "upper_bound",
        "count",
        "converged",
        "iterations",
        "seconds",
        "refusal",
    ];
    Table::new(&header, points.iter().map(row))
}

pub(crate) fn sweep_json(swept: &Sweep, points: &[SweepPoint], settings: &Settings) -> Value {
    json!({
        "format": FORMAT,
        "parameter": swept.parameter.key,
        "points": sweep(swept, points).json(),
        "settings": settings_json(settings),
    })
}

/// How sure it is that no eigenpair is missing.
pub(crate) fn completeness(spectrum: &Spectrum) -> String {
    let Spectrum {
        expected, regular, ..
    } = spectrum;
    let pairs = number::counted(spectrum.eigenpairs.len(), "real eigenpair");
    if spectrum.complete {
        format!("{pairs}. Complete: all {expected} complex ones were found.")
    } else {
        format!("{pairs}. Not proved complete: {regular} of {expected} complex ones are regular.")
    }
}

pub(crate) fn spectrum(spectrum: &Spectrum) -> Table {
    let row = |pair: &crate::RealEigenpair| {
        let entries: Vec<_> = pair
            .eigenvector
            .iter()
            .take(6)
            .map(|entry| format!("{entry:7.4}").replace("-0.0000", " 0.0000"))
            .collect();
        let more = if pair.eigenvector.len() > entries.len() {
            " ..."
        } else {
            ""
        };
        vec![
            Cell::number(pair.eigenvalue, |value| {
                number::measured(value, pair.uncertainty, FULL)
            }),
            pair.point_type
                .map_or_else(Cell::empty, |point_type| Cell::text(point_type.to_string())),
            Cell::number(pair.residual, number::small),
            Cell::text(entries.join(" ") + more),
        ]
    };
    Table::new(
        &["eigenvalue", "type", "residual", "eigenvector"],
        spectrum.eigenpairs.iter().map(row),
    )
}

pub(crate) fn spectrum_json(spectrum: &Spectrum) -> Value {
    let pair = |pair: &crate::RealEigenpair| {
        json!({
            "eigenvalue": pair.eigenvalue,
            "eigenvector": pair.eigenvector,
            "residual": pair.residual,
            "uncertainty": pair.uncertainty,
            "type": pair.point_type,
        })
    };
    json!({
        "format": FORMAT,
        "complete": spectrum.complete,
        "expected": spectrum.expected,
        "regular": spectrum.regular,
        "eigenpairs": spectrum.eigenpairs.iter().map(pair).collect::<Value>(),
    })
}

pub(crate) fn verdict(verdict: Verdict) -> &'static str {
    match verdict {
        Verdict::Definite => "positive definite",
        Verdict::Semidefinite => "positive semidefinite, to within the lower bound",
        Verdict::NotSemidefinite => "not positive semidefinite",
        Verdict::Undecided => "undecided",
    }
}

/// The bounds, rounded outwards so that they still enclose.
pub(crate) fn interval(answer: &Definiteness) -> String {
    let outwards = |bound: f64, direction: f64| {
        number::significant(bound + direction * bound.abs() * 5e-7, BRIEF)
    };
    format!(
        "[{}, {}]",
        outwards(answer.lower_bound, -1.0),
        outwards(answer.upper_bound, 1.0)
    )
}

pub(crate) fn definiteness_json(answer: &Definiteness) -> Value {
    json!({
        "format": FORMAT,
        "verdict": answer.verdict,
        "lower_bound": answer.lower_bound,
        "upper_bound": answer.upper_bound,
        "evidence": answer.evidence,
    })
}
