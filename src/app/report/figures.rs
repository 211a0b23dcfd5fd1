//! The figures of a run, a comparison and a sweep.

use super::{Axis, Figure, Series, Stroke, text};
use crate::Choice;
use crate::app::job::Job;
use crate::app::settings::Settings;
use crate::app::sweep::{Sweep, SweepPoint};
use crate::{Contest, Solution};
use crate::{Snapshot, Trace};

/// What a sweep's chart shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// The best eigenvalue, beside a bound or a closed form.
    Eigenvalue,
    /// The mean number of steps of a start.
    Iterations,
    /// Wall-clock seconds.
    Time,
}

impl Choice for Measure {
    const ALL: &[Self] = &[Self::Eigenvalue, Self::Iterations, Self::Time];
    const NAMES: &[&str] = &["eigenvalue", "iterations", "time"];
}

/// λ_k and ‖g_k‖ of some starts.
fn convergence(traces: &[(String, &Trace)], subject: &str) -> [Figure; 2] {
    let figure = |title: String, y: Axis, pick: fn(&Snapshot) -> f64| {
        let series = |(name, trace): &(String, &Trace)| {
            Series::new(
                name,
                Stroke::Line,
                trace
                    .snapshots()
                    .iter()
                    .map(|at| (at.iteration as f64, pick(at))),
            )
        };
        Figure {
            title,
            x: Axis::linear("iteration k"),
            y,
            series: traces.iter().map(series).collect(),
        }
    };
    [
        figure(format!("Value, {subject}"), Axis::linear("λ_k"), |at| {
            at.value
        }),
        figure(
            format!("Gradient, {subject}"),
            Axis::log("‖g_k‖"),
            |at| at.gradient_norm,
        ),
    ]
}

/// A title, and the best start's convergence beside the eigenvalues of all starts.
pub(crate) fn solution_figures(job: &Job, solution: &Solution) -> (String, Vec<Figure>) {
    let mut figures = Vec::new();
    if let Some(best) = &solution.best {
        figures.extend(convergence(
            &[(String::new(), &best.trace)],
            &format!("start {}", best.start.index),
        ));
    }
    let stems = solution
        .eigenvalues
        .iter()
        .map(|found| (found.eigenvalue, found.count as f64));
    figures.push(Figure {
        title: format!(
            "{} of {} starts converged",
            solution.converged(),
            solution.starts.len()
        ),
        x: Axis::linear("eigenvalue λ"),
        y: Axis::linear("starts"),
        series: vec![Series::new("", Stroke::Stems, stems)],
    });
    (text::title(&job.settings, job.problem.shape()), figures)
}

pub(crate) fn comparison_figures(contests: &[Contest]) -> [Figure; 2] {
    let solved = contests.iter().filter(|contest| contest.outcome.is_ok());
    let traces: Vec<_> = solved
        .map(|contest| (contest.contender.to_string(), &contest.first_trace))
        .collect();
    convergence(&traces, "from the same first start")
}

pub(crate) fn sweep_figure(
    sweep: &Sweep,
    points: &[SweepPoint],
    measure: Measure,
    settings: &Settings,
) -> Figure {
    let label = sweep.parameter.label;
    let (name, pick): (_, fn(&SweepPoint) -> f64) = match measure {
        Measure::Eigenvalue => ("λ", |point| {
            point.best.map_or(f64::NAN, |best| best.eigenvalue)
        }),
        Measure::Iterations => ("iterations a start", |point| point.mean_iterations),
        Measure::Time => ("seconds", |point| point.seconds),
    };
    let mut series = vec![Series::new(
        "",
        Stroke::Marked,
        points.iter().map(|point| (point.value, pick(point))),
    )];
    if let Some(known) = points
        .iter()
        .find_map(|point| point.reference)
        .filter(|_| measure == Measure::Eigenvalue)
    {
        let values = points
            .iter()
            .filter_map(|point| Some((point.value, point.reference?.value)));
        series[0].name = "computed".into();
        series.push(Series::new(known.name, Stroke::Dashed, values));
    }
    let subject = if measure == Measure::Eigenvalue {
        text::goal(settings)
    } else {
        format!("Cost in {}", measure.name())
    };
    Figure {
        title: format!("{subject} against {label}"),
        x: Axis::fitting(
            label,
            sweep.values.iter().filter_map(|value| value.as_number()),
        ),
        y: match measure {
            Measure::Time => Axis::log(name),
            _ => Axis::fitting(
                name,
                series
                    .iter()
                    .flat_map(|series| &series.points)
                    .map(|point| point.1),
            ),
        },
        series,
    }
}
