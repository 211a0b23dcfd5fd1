//! A sweep as text, CSV and JSON.

use serde::Serialize;
use serde_json::{Value, json};

use super::{document, iterations_cell, seconds_cell};
use crate::app::report::number::{self, BRIEF, Rounding, round_labels};
use crate::app::report::{Cell, HeatMap, Table, extent, settings_json, text};
use crate::app::settings::as_flag;
use crate::app::sweep::{GridPoint, Measure, Sweep, SweepAxis};
use crate::{Choice, Crossing, Remedy, Summary};

/// The most digits that a root is printed with.
const ROOT_DIGITS: usize = 9;

/// The columns of CSV and JSON after the swept values. Scripts depend on their order.
const COLUMNS: [&str; 13] = [
    "eigenvalue",
    "closed_form",
    "upper_bound",
    "count",
    "converged",
    "iterations",
    "seconds",
    "refusal",
    "trials",
    "hit_rate",
    "proved",
    "best",
    "better_value",
];
/// The columns of the text when the problem varies, and when η, β or α_max does.
const PROBLEM_COLUMNS: &str =
    "eigenvalue proved closed_form upper_bound count converged iterations seconds refusal";
const TUNING_COLUMNS: &str = "iterations trials hit_rate converged eigenvalue seconds best refusal";

/// "Smallest Z-eigenvalue of sin".
pub(crate) fn sweep_title(sweep: &Sweep) -> String {
    let settings = &sweep.settings;
    format!("{} of {}", text::goal(settings), settings.source.name())
}

/// A grid has a best point, and so does a sweep of η, β or α_max. Other sweeps have none.
fn best(sweep: &Sweep, measure: Measure) -> Option<usize> {
    sweep.best(measure).filter(|_| sweep.by.is_some() || sweep.tunes())
}

/// The best eigenvalue of a point, with up to `digits` digits.
pub(crate) fn best_cell(point: &GridPoint, digits: usize) -> Cell {
    let value = point.best().map_or(f64::NAN, |best| best.eigenvalue);
    Cell::number(value, |_| text::best_of(point, digits))
}

fn table(sweep: &Sweep, measure: Measure, word: fn(&Remedy) -> String) -> Table {
    let labels: Vec<_> = sweep.axes().map(|axis| round_labels(&axis.values)).collect();
    let (shares, best) = (sweep.measured(Measure::HitRate), best(sweep, measure));
    let row = |(index, point): (usize, &GridPoint)| {
        let swept =
            |((axis, labels), at): ((&SweepAxis, &Vec<String>), usize)| match axis.is_whole() {
                true => Cell::count(axis.values[at] as usize),
                false => Cell::number(axis.values[at], |_| labels[at].clone()),
            };
        let reference = |name: &str| {
            let known = point.reference.filter(|reference| reference.name == name);
            known.map_or(f64::NAN, |known| known.value)
        };
        let run = point.summary();
        let count =
            |pick: fn(&Summary) -> usize| run.map(pick).map_or_else(Cell::empty, Cell::count);
        let refusal = point.refusal().map(|refusal| refusal.worded(word));
        let proved = run.and_then(|run| Some(run.extreme.as_ref()?.proved));
        let cells: [_; COLUMNS.len()] = [
            best_cell(point, BRIEF),
            Cell::number(reference("closed form"), |value| number::significant(value, BRIEF)),
            Cell::number(reference("upper bound"), |value| {
                number::bound(value, BRIEF, Rounding::Up)
            }),
            count(|run| run.best.map_or(0, |best| best.count)),
            count(|run| run.converged),
            iterations_cell(point.figure(|run| run.mean_iterations)),
            seconds_cell(point.figure(|run| run.seconds)),
            refusal.map_or_else(Cell::empty, Cell::text),
            iterations_cell(point.figure(|run| run.mean_trials)),
            Cell::number(shares[index], number::percent),
            proved.map_or_else(Cell::empty, |proved| Cell::truth(proved, "yes", "no")),
            best.map_or_else(Cell::empty, |best| Cell::truth(best == index, "*", "")),
            Cell::exact(run.and_then(|run| run.better_value).unwrap_or(f64::NAN)),
        ];
        let values = sweep.axes().zip(&labels).zip(sweep.place(index)).map(swept);
        values.chain(cells).collect()
    };
    let header: Vec<_> = keys(sweep).chain(COLUMNS).collect();
    Table::new(&header, sweep.points.iter().enumerate().map(row))
}

fn keys(sweep: &Sweep) -> impl Iterator<Item = &'static str> {
    sweep.axes().map(|axis| axis.parameter.key)
}

/// A row for each point, as people see it. `word` phrases the remedies of a refusal.
pub(crate) fn sweep(sweep: &Sweep, measure: Measure, word: fn(&Remedy) -> String) -> Table {
    let shown = if sweep.tunes() { TUNING_COLUMNS } else { PROBLEM_COLUMNS };
    let labels: Vec<_> =
        sweep.axes().map(|axis| (axis.parameter.key, axis.parameter.label)).collect();
    table(sweep, measure, word)
        .select(keys(sweep).chain(shown.split(' ')))
        .headed(&labels)
        .headed(&[("seconds", "time"), ("count", "found by"), ("hit_rate", "found by")])
}

/// A row for each point, for CSV. `measure` decides which is the best.
pub(crate) fn sweep_rows(sweep: &Sweep, measure: Measure) -> Table {
    table(sweep, measure, as_flag)
}

/// "t = 1145.66202", with the digits that are known, and the row's value in a grid.
pub(crate) fn crossing(sweep: &Sweep, &(row, crossing): &(usize, Crossing)) -> String {
    let Crossing { value, lower, upper, .. } = crossing;
    let (name, error) = (sweep.vary.parameter.label, (value - lower).max(upper - value));
    let (least, most) = extent(sweep.vary.values.iter().copied());
    let is_zero = (lower..=upper).contains(&0.0) && error <= 1e-6 * (most - least);
    let root = if is_zero || error <= 1e-3 * value.abs() {
        format!("{name} = {}", number::enclosed(value, [lower, upper], ROOT_DIGITS))
    } else {
        format!("{name} in {}", number::interval(lower, upper))
    };
    match &sweep.by {
        Some(by) => {
            format!("{root}, for {} = {}", by.parameter.label, round_labels(&by.values)[row])
        }
        None => root,
    }
}

/// "η = 0.5, β = 0.3": the values of the point with this index.
pub(crate) fn point_name(sweep: &Sweep, index: usize) -> String {
    let name = |(axis, at): (&SweepAxis, usize)| {
        format!("{} = {}", axis.parameter.label, round_labels(&axis.values)[at])
    };
    let names: Vec<_> = sweep.axes().zip(sweep.place(index)).map(name).collect();
    names.join(", ")
}

/// The whole report of `acsa sweep`.
pub(crate) fn sweep_text(swept: &Sweep, measure: Measure) -> String {
    let mut report = text::heading(&sweep_title(swept), swept.read());
    if swept.by.is_some() {
        let map = HeatMap::new(swept, measure);
        report += &map.to_string();
        if let Some(best) = map.best {
            report +=
                &format!("Best: {}, with {}.\n", point_name(swept, best), map.patches[best].label);
        }
    } else {
        report += &sweep(swept, measure, as_flag).to_string();
    }
    for (index, found) in swept.crossings.iter().enumerate() {
        let gap = if index == 0 { "\n" } else { "" };
        report += &format!("{gap}The eigenvalue changes sign at {}.\n", crossing(swept, found));
    }
    report
}

pub(crate) fn sweep_json(sweep: &Sweep, measure: Measure) -> impl Serialize {
    let bracket = |&(row, crossing): &(usize, Crossing)| {
        let mut fields = json!({ sweep.vary.parameter.key: crossing.value });
        if let Some(by) = &sweep.by {
            fields[by.parameter.key] = match by.is_whole() {
                true => json!(by.values[row] as u64),
                false => json!(by.values[row]),
            };
        }
        fields["lower"] = crossing.lower.into();
        fields["upper"] = crossing.upper.into();
        fields
    };
    let mut points = sweep_rows(sweep, measure).json();
    for (index, point) in sweep.points.iter().enumerate() {
        points[index]["extreme"] = json!(point.summary().map(|run| &run.extreme));
    }
    let best = best(sweep, measure).map(|index| points[index].clone());
    let fields = json!({
        "parameter": sweep.vary.parameter.key,
        "by": sweep.by.as_ref().map(|by| by.parameter.key),
        "points": points,
        "measure": measure.name(),
        "best": best,
        "crossings": sweep.crossings.iter().map(|(_, root)| root.value).collect::<Value>(),
        "brackets": sweep.crossings.iter().map(bracket).collect::<Value>(),
        "settings": settings_json(&sweep.settings),
    });
    document(fields, sweep.read())
}
