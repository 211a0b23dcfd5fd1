//! The figures of a run, a comparison and a sweep.

use super::{Axis, Colour, Figure, Series, Stroke, studies, text};
use crate::app::job::Job;
use crate::app::sweep::{Measure, Sweep};
use crate::{Contest, Snapshot, Solution, Trace};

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

/// A measure against `vary`. A grid has a [`HeatMap`](super::HeatMap) instead.
pub(crate) fn sweep_figure(sweep: &Sweep, measure: Measure) -> Figure {
    let (label, points) = (sweep.vary.parameter.label, &sweep.points);
    let values = points.iter().map(|point| point.value);
    let mut series = vec![Series::new(
        "",
        Stroke::Marked,
        values.zip(sweep.measured(measure)),
    )];
    if measure == Measure::Eigenvalue {
        series.extend(theory_and_roots(sweep));
    }
    if series.len() > 1 {
        series[0].name = "computed".into();
    }
    let subject = match measure {
        Measure::Eigenvalue => text::goal(&sweep.settings),
        _ => measure.title().into(),
    };
    let heights = series
        .iter()
        .flat_map(|series| &series.points)
        .map(|point| point.1);
    Figure {
        title: format!("{subject} against {label}"),
        x: Axis::fitting(label, sweep.vary.values.iter().copied()),
        y: match measure {
            Measure::Time => Axis::log(measure.label()),
            _ => Axis::fitting(measure.label(), heights),
        },
        series,
    }
}

/// What goes beside a sweep's eigenvalues: a bound or a closed form, and the roots.
fn theory_and_roots(sweep: &Sweep) -> impl Iterator<Item = Series> {
    let points = || sweep.points.iter();
    let theory = points().find_map(|point| point.reference).map(|known| {
        let values = points().filter_map(|point| Some((point.value, point.reference?.value)));
        Series::new(known.name, Stroke::Dashed, values).coloured(Colour::PURPLE)
    });
    let name = match &sweep.crossings[..] {
        [] => None,
        [only] => Some(format!("0 at {}", studies::crossing(sweep, only))),
        _ => Some("sign changes".into()),
    };
    let roots = sweep.crossings.iter().map(|(_, root)| (root.value, 0.0));
    let roots = name.map(|name| Series::new(&name, Stroke::Points, roots));
    (theory.into_iter()).chain(roots.map(|roots| roots.coloured(Colour::RED).marked('×')))
}
