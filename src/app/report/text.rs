//! A search's outcome in words, for the command line and the explorer alike.

use super::number::{self, BRIEF, FULL, Rounding, counted};
use super::record::Best;
use super::{Cell, RunRecord, Table};
use crate::app::job::DataRead;
use crate::app::settings::{Settings, as_flag, real_text};
use crate::app::sweep::GridPoint;
use crate::files::printable;
use crate::{
    Change, Choice, Contender, Extreme, Found, Kind, Method, Notice, PointType, Prove, Search,
    Shape, Solution, Start, Status, Stop, Summary, Target, Untried,
};

/// The most distinct eigenvalues that the text lists.
const LISTED: usize = 12;
const LABEL_WIDTH: usize = 11;
/// What to say of a solution that is [`unresolved`](Solution::unresolved).
pub(crate) const UNRESOLVED: &str =
    "double precision cannot resolve this eigenvalue: its ± exceeds the tensor's largest entry";

/// "Z-eigenvalue".
pub(crate) fn kind(settings: &Settings) -> &'static str {
    match settings.tensor.kind {
        _ if settings.tensor.b_tensor.is_some() => "generalized eigenvalue",
        Kind::H => "H-eigenvalue",
        _ => "Z-eigenvalue",
    }
}

/// "Smallest Z-eigenvalue".
pub(crate) fn goal(settings: &Settings) -> String {
    match settings.search.target {
        Target::Min => format!("Smallest {}", kind(settings)),
        _ => format!("Largest {}", kind(settings)),
    }
}

/// "sin, m = 4, n = 5".
pub(crate) fn tensor(settings: &Settings, Shape { order, dimension }: Shape) -> String {
    format!("{}, m = {order}, n = {dimension}", settings.source.name())
}

/// "Smallest Z-eigenvalue of sin, m = 4, n = 5".
pub(crate) fn title(settings: &Settings, shape: Shape) -> String {
    format!("{} of {}", goal(settings), tensor(settings, shape))
}

/// `309 values of column 2 "level", first 5, last 2.9`.
pub(crate) fn data_read(read: &DataRead) -> String {
    let of = |column: &String| format!(" of {}", printable(column));
    let column = read.column.as_ref().map(of).unwrap_or_default();
    let [first, last] = [read.first, read.last].map(|value| real_text(number::round(value, FULL)));
    let count = counted(read.count, "value");
    format!("{count}{column}, first {first}, last {last}")
}

/// The top of a report: its title, what was read, and an empty line.
pub(crate) fn heading(title: &str, read: Option<&DataRead>) -> String {
    let data = read.map(|read| format!("Data: {}\n", data_read(read)));
    format!("{title}\n{}\n", data.unwrap_or_default())
}

/// A report's lines, each after its label.
pub(crate) fn labelled<'a>(lines: impl IntoIterator<Item = (&'a str, String)>) -> String {
    let line = |(label, value)| format!("  {label:LABEL_WIDTH$}{value}\n");
    lines.into_iter().map(line).collect()
}

/// `report` within `width` columns. A labelled line continues below its value.
pub(crate) fn wrapped(report: &str, width: usize) -> String {
    let indent = " ".repeat(2 + LABEL_WIDTH);
    let wrap = |line: &str| {
        let options =
            textwrap::Options::new(width).word_splitter(textwrap::WordSplitter::NoHyphenation);
        let indent = if line.starts_with("  ") { &indent } else { "" };
        textwrap::fill(line, options.subsequent_indent(indent)) + "\n"
    };
    report.lines().map(wrap).collect()
}

/// The best eigenvalue, with up to `digits` digits. Every report prints it through this function.
///
/// If it is proved, the true extreme lies within one unit of its last digit, or within its ±.
pub(crate) fn answer(best: &Found, extreme: Option<&Extreme>, digits: usize) -> String {
    match extreme.filter(|extreme| extreme.proved) {
        Some(proof) => {
            let interval = [proof.lower_bound, proof.upper_bound];
            number::enclosed(best.eigenvalue, interval, digits)
        }
        None if best.eigenvalue == 0.0 => number::eigenvalue(0.0, best.uncertainty),
        None => number::measured(best.eigenvalue, best.uncertainty, digits),
    }
}

/// "≤ -1.822", for a value that the extreme eigenvalue is known to reach.
pub(crate) fn reached(value: f64, target: Target, digits: usize) -> String {
    match target {
        Target::Min => format!("≤ {}", number::bound(value, digits, Rounding::Up)),
        _ => format!("≥ {}", number::bound(value, digits, Rounding::Down)),
    }
}

/// The [`answer`] of a run, or the bound that a better point gives. `None` if no start converged.
pub(crate) fn outcome(run: &Summary, digits: usize) -> Option<String> {
    let best = run.best?;
    Some(match run.better_value {
        Some(value) if value < best.eigenvalue => reached(value, Target::Min, digits.min(BRIEF)),
        Some(value) => reached(value, Target::Max, digits.min(BRIEF)),
        None => answer(&best, run.extreme.as_ref(), digits),
    })
}

/// The [`outcome`] at one point of a sweep. It is empty if there is none.
pub(super) fn best_of(point: &GridPoint, digits: usize) -> String {
    point.summary().and_then(|run| outcome(run, digits)).unwrap_or_default()
}

/// Labels for eigenvalues that are listed best first, with more digits if two would look alike.
pub(crate) fn labels(found: &[Found], extreme: Option<&Extreme>) -> Vec<String> {
    let with = |digits| {
        let label = |(rank, found): (usize, &Found)| match extreme {
            Some(extreme) if rank == 0 && extreme.proved => answer(found, Some(extreme), digits),
            _ => number::measured(found.eigenvalue, found.uncertainty, digits),
        };
        found.iter().enumerate().map(label).collect::<Vec<_>>()
    };
    let brief = with(BRIEF);
    match brief.windows(2).any(|pair| pair[0] == pair[1]) {
        true => with(FULL + 1),
        false => brief,
    }
}

/// "proved largest", or the interval that holds the largest. `extreme.evidence` says why.
pub(crate) fn extreme(extreme: &Extreme, target: Target) -> String {
    let end = match target {
        Target::Min => "smallest",
        _ => "largest",
    };
    let interval = number::interval(extreme.lower_bound, extreme.upper_bound);
    match extreme.proved {
        true => format!("proved {end}"),
        false => format!("the {end} is in {interval}"),
    }
}

pub(crate) fn status(status: Status) -> &'static str {
    match status {
        Status::MaxIter => "iteration limit",
        Status::StoppedEarly => "stopped early",
        Status::Flat => "began flat",
        Status::Breakdown => "broke down",
        other => other.name(),
    }
}

/// Adds to `notice` what to try when starts end with `status`.
fn advised(mut notice: Notice, status: Status, settings: &Settings) -> Notice {
    let is_auto = settings.search.method == Method::Auto;
    if !is_auto {
        notice = notice.advise("method", Change::to(Method::Auto));
    }
    match status {
        Status::Flat | Status::Breakdown => notice,
        _ if settings.search.stop == Stop::Paper => {
            notice.advise("stop", Change::to(Stop::Residual))
        }
        Status::MaxIter if is_auto => notice.advise("max_iter", Change::Raise),
        _ if is_auto => notice.advise("tol", Change::Raise),
        _ => notice,
    }
}

/// Says that no start converged, and what to try when they ended with `status`.
pub(crate) fn unconverged(status: Status, settings: &Settings) -> Notice {
    let message = match status {
        Status::Breakdown => "no start converged: the tensor is badly scaled, or B is not definite",
        _ => "no start converged",
    };
    advised(Notice::new(message), status, settings)
}

/// What could improve on the best eigenvalue or prove it, unless there is none or it is proved. It
/// advises only what can help. `overshoot` is as [`Solution::overshoot`] gives it.
pub(crate) fn unproved(
    run: &Summary,
    overshoot: Option<&Start>,
    settings: &Settings,
) -> Option<Notice> {
    let best = run.best?;
    if let Some(start) = overshoot.filter(|_| run.better_value.is_some()) {
        let notice = Notice::new("an unconverged start went beyond every eigenvalue found");
        return Some(advised(notice, start.status, settings));
    }
    let extreme = run.extreme.as_ref()?;
    let is_auto = settings.search.method == Method::Auto;
    let is_beaten = run.better_value.is_some();
    let search_better = |message: &str| match is_auto {
        true => Notice::new(message).advise("starts", Change::Raise),
        false => Notice::new(message).advise("method", Change::to(Method::Auto)),
    };
    let try_bound = |preface: &str, next: &Untried, effect: &str| {
        let time = number::rough_duration(next.seconds);
        let failing = next.failing_seconds.filter(|&seconds| seconds > 2.0 * next.seconds.max(0.5));
        let failing = failing.map_or(String::new(), |seconds| {
            format!(", or fail after up to {}", number::rough_duration(seconds))
        });
        let message = format!("{preface}{} may {effect}, in about {time}{failing}", next.bound);
        Notice::new(message).advise("prove", Change::to(Prove::Always))
    };
    Some(match &extreme.untried {
        _ if extreme.proved => return None,
        _ if is_beaten && is_auto && best.eigenvalue == 0.0 => {
            Notice::new("rounding in the whole tensor hides that value from every start")
        }
        _ if is_beaten => search_better("the bounds show that a better eigenvalue exists"),
        Some(next) if next.may_prove => try_bound("", next, "prove it"),
        _ if !is_auto => search_better("no proof is in reach, and a better eigenvalue may exist"),
        Some(next) => try_bound("no proof is in reach, but ", next, "narrow the interval"),
        None => Notice::new("no proof is in reach"),
    })
}

/// The whole report of `solve` and `merge`.
pub(crate) fn solution(record: &RunRecord, solution: &Solution, settings: &Settings) -> String {
    let order = record.order;
    let dimension = record.dimension;
    let search = &settings.search;
    let run = Summary::of(solution);
    let (best, bounds) = (run.best.as_ref(), run.extreme.as_ref());
    let headline = match (best, run.better_value.map(|value| reached(value, search.target, BRIEF)))
    {
        (Some(_), Some(bound)) => format!("{bound}, which no converged start reached"),
        (None, Some(bound)) => format!("{bound}, but no start converged"),
        (Some(best), None) => answer(best, bounds, FULL),
        (None, None) => "not found: no start converged".into(),
    };
    let mut lines = vec![("λ", headline)];
    lines.extend(bounds.map(|bounds| ("extreme", extreme(bounds, search.target))));
    lines.extend(bounds.map(|bounds| ("evidence", printable(&bounds.evidence))));
    let residuals = solution.starts.iter().map(|start| start.residual);
    if let Some(start) = best.and_then(|best| solution.start(best.start)) {
        if run.better_value.is_some() {
            lines.extend(best.map(|best| ("best found", answer(best, bounds, FULL))));
        }
        lines.push(("residual", number::residual(start)));
    } else if let Some(least) = residuals.reduce(f64::min) {
        lines.push(("residual", number::small(least) + " at best"));
    }
    if let Some(Best { point_type, rate, .. }) = record.best {
        lines.extend(point_type.map(|found| ("type", self::point_type(found).into())));
        lines.extend(rate.map(|rate| ("rate", rate.to_string())));
    }
    let starts = counted(solution.starts.len(), "start");
    let mean = solution.mean_iterations();
    let time = number::duration(solution.seconds);
    lines.push(("work", format!("{starts}, {mean:.1} iterations each, {time}")));
    let mut failures = solution.failures().into_iter();
    if let Some((_, count)) = failures.find(|failure| failure.0 == Status::Abandoned) {
        let reason = ", which an earlier start had clearly beaten";
        lines.push(("abandoned", counted(count, "start") + reason));
    }
    let advice = unproved(&run, solution.overshoot(search.target), settings);
    if record.best.as_ref().is_some_and(|best| best.unresolved) && run.better_value.is_none() {
        lines.push(("note", UNRESOLVED.into()));
    }
    lines.extend(advice.map(|advice| ("note", advice.worded(as_flag))));

    let title = title(settings, Shape { order, dimension });
    let read = record.data.as_ref().and_then(Option::as_ref);
    let text = heading(&format!("{title}, by {}", method(search)), read) + &labelled(lines);
    match solution.starts.is_empty() {
        true => text,
        false => text + "\n" + &eigenvalue_counts(solution).indented(),
    }
}

/// How many starts found each eigenvalue, and how many failed in each way.
fn eigenvalue_counts(solution: &Solution) -> Table {
    let found = &solution.eigenvalues;
    let (listed, rest) = found.split_at(found.len().min(LISTED));
    let row = |label: &str, count| vec![Cell::text(label), Cell::count(count)];
    let mut rows = Vec::new();
    for (label, found) in labels(listed, solution.extreme.as_ref()).iter().zip(listed) {
        rows.push(row(label, found.count));
    }
    if !rest.is_empty() {
        let count = rest.iter().map(|found| found.count).sum();
        rows.push(row(&format!("{} more", rest.len()), count));
    }
    for (ending, count) in solution.failures() {
        rows.push(row(status(ending), count));
    }
    Table::new(&["eigenvalue", "starts"], rows)
}

pub(crate) fn point_type(point_type: PointType) -> &'static str {
    match point_type {
        PointType::Min => "local minimum",
        PointType::Max => "local maximum",
        PointType::Saddle => "saddle point",
        PointType::Degenerate => "degenerate point",
        #[allow(unreachable_patterns, reason = "a user of the library must expect new variants")]
        other => other.name(),
    }
}

/// The method's name, with `-dense` when it ignores the Hankel structure.
pub(crate) fn method(search: &Search) -> Contender {
    Contender { method: search.method, dense: search.dense }
}
