//! A search's outcome in words, for the command line and the explorer alike.

use std::fmt::Write;

use super::number::{self, counted};
use super::{Cell, Record, Table};
use crate::app::settings::Settings;
use crate::{Contender, PointType, Search, Solution};
use crate::{Kind, Shape};
use crate::{Method, Start, Status, Stop, Target};

/// Distinct eigenvalues that the text lists.
const LISTED: usize = 12;

/// "Z-eigenvalue".
pub(crate) fn kind(settings: &Settings) -> &'static str {
    match settings.source.kind {
        _ if settings.source.b_tensor.is_some() => "generalized eigenvalue",
        Kind::H => "H-eigenvalue",
        _ => "Z-eigenvalue",
    }
}

/// "Smallest Z-eigenvalue".
pub(crate) fn goal(settings: &Settings) -> String {
    let end = if settings.search.target == Target::Min {
        "Smallest"
    } else {
        "Largest"
    };
    format!("{end} {}", kind(settings))
}

/// "sin, m = 4, n = 5".
pub(crate) fn tensor(settings: &Settings, shape: Shape) -> String {
    format!(
        "{}, m = {}, n = {}",
        settings.source.name(),
        shape.order,
        shape.dimension
    )
}

/// "Smallest Z-eigenvalue of sin, m = 4, n = 5".
pub(crate) fn title(settings: &Settings, shape: Shape) -> String {
    format!("{} of {}", goal(settings), tensor(settings, shape))
}

pub(crate) fn status(status: Status) -> &'static str {
    match status {
        Status::Converged => "converged",
        Status::MaxIter => "out of steps",
        Status::Stalled => "stalled",
        Status::StoppedEarly => "stopped early",
        Status::Flat => "began flat",
        _ => "broke down",
    }
}

/// What to try when starts ended with `status`.
pub(crate) fn remedy(status: Status, settings: &Settings) -> &'static str {
    match status {
        _ if settings.search.stop == Stop::Paper && status != Status::Flat => "try stop residual",
        Status::Flat => "try init guided",
        Status::Breakdown => "check the scale of the tensor, and that B is definite",
        Status::MaxIter if settings.search.method == Method::Lbfgs => "try a larger max-iter",
        _ if settings.search.method == Method::Lbfgs => "try a larger tol",
        _ => "try method lbfgs",
    }
}

/// That an unconverged `start` went beyond every eigenvalue found.
pub(crate) fn overshoot(start: &Start, settings: &Settings) -> String {
    let value = match start.value {
        0.0 => number::eigenvalue(0.0, start.uncertainty),
        value => number::measured(value, start.uncertainty, 4),
    };
    let relation = if settings.search.target == Target::Min {
        '≤'
    } else {
        '≥'
    };
    format!(
        "an unconverged start shows λ {relation} {value}; {}",
        remedy(start.status, settings)
    )
}

/// The whole report of `solve` and `merge`.
pub(crate) fn solution(record: &Record, solution: &Solution, settings: &Settings) -> String {
    let shape = Shape {
        order: record.order,
        dimension: record.dimension,
    };
    let mut text = format!(
        "{}, by {}\n\n",
        title(settings, shape),
        method(&settings.search)
    );
    let best = solution
        .eigenvalues
        .first()
        .and_then(|found| solution.start(found.start));
    let mut line = |name: &str, value: String| {
        let _ = writeln!(text, "  {name:<11}{value}");
    };
    if let Some(start) = best {
        line("λ", number::eigenvalue(start.value, start.uncertainty));
        line("residual", number::residual(start));
    } else {
        line("λ", "not found: no start converged".into());
        if let Some(least) = solution
            .starts
            .iter()
            .map(|start| start.residual)
            .reduce(f64::min)
        {
            line("residual", format!("{} at best", number::small(least)));
        }
    }
    if let Some(point_type) = record.best.as_ref().and_then(|best| best.point_type) {
        line("type", self::point_type(point_type).into());
    }
    if let Some(rate) = record.best.as_ref().and_then(|best| best.rate) {
        line("rate", rate.to_string());
    }
    let (starts, mean) = (
        counted(solution.starts.len(), "start"),
        solution.mean_iterations(),
    );
    line(
        "work",
        format!(
            "{starts}, {mean:.1} iterations each, {}",
            number::duration(solution.seconds)
        ),
    );
    if let Some(start) = solution.overshoot(settings.search.target) {
        line("note", overshoot(start, settings));
    }
    if !solution.starts.is_empty() {
        let _ = write!(
            text,
            "\n{}",
            tally(solution)
                .lines()
                .iter()
                .map(|line| format!("  {line}\n"))
                .collect::<String>()
        );
    }
    text
}

fn tally(solution: &Solution) -> Table {
    let (listed, rest) = solution
        .eigenvalues
        .split_at(solution.eigenvalues.len().min(LISTED));
    let mut rows: Vec<_> = number::labels(listed)
        .into_iter()
        .zip(listed.iter().map(|found| found.count))
        .collect();
    if !rest.is_empty() {
        rows.push((
            format!("{} more", rest.len()),
            rest.iter().map(|found| found.count).sum(),
        ));
    }
    rows.extend(
        solution
            .failures()
            .into_iter()
            .map(|(ending, count)| (status(ending).into(), count)),
    );
    Table::new(
        &["eigenvalue", "starts"],
        rows.into_iter()
            .map(|(label, count)| vec![Cell::text(label), Cell::count(count)]),
    )
}

pub(crate) fn point_type(point_type: PointType) -> &'static str {
    match point_type {
        PointType::Min => "local minimum",
        PointType::Max => "local maximum",
        PointType::Saddle => "saddle point",
        _ => "degenerate point",
    }
}

/// The method's name, with a mark when it ignores the Hankel structure.
pub(crate) fn method(search: &Search) -> Contender {
    Contender {
        method: search.method,
        dense: search.dense,
    }
}
