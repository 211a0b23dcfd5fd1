//! The figures of a run, a comparison and a sweep.

use super::{Axis, Colour, Dataset, Figure, Stroke, studies, text};
use crate::app::job::Job;
use crate::app::sweep::{Measure, Sweep};
use crate::{Contest, Found, Snapshot, Solution, Trace};

/// λ_k and ‖g_k‖ of some starts.
fn convergence(traces: &[(String, &Trace)], subject: &str) -> [Figure; 2] {
    let figure = |title: &str, y: Axis, pick: fn(&Snapshot) -> f64| {
        let datasets = traces.iter().map(|(name, trace)| {
            let point = |at: &Snapshot| (at.iteration as f64, pick(at));
            Dataset::new(name, Stroke::Line, trace.snapshots().iter().map(point))
        });
        let title = format!("{title}, {subject}");
        Figure::new(&title, Axis::linear("iteration k"), y, datasets.collect())
    };
    [
        figure("Value", Axis::linear("λ_k"), |at| at.value),
        figure("Gradient", Axis::log("‖g_k‖"), |at| at.gradient_norm),
    ]
}

/// A title, and the best start's convergence beside the eigenvalues of all starts.
pub(crate) fn solution_figures(job: &Job, solution: &Solution) -> (String, Vec<Figure>) {
    let mut figures = Vec::new();
    if let Some(best) = &solution.best {
        let subject = format!("start {}", best.start.index);
        figures.extend(convergence(&[(String::new(), &best.trace)], &subject));
    }
    let stem = |found: &Found| (found.eigenvalue, found.count as f64);
    let stems = Dataset::new("", Stroke::Stems, solution.eigenvalues.iter().map(stem));
    let (converged, starts) = (solution.converged(), solution.starts.len());
    let title = format!("{converged} of {starts} starts converged");
    let (x, y) = (Axis::linear("eigenvalue λ"), Axis::linear("starts"));
    figures.push(Figure::new(&title, x, y, vec![stems]));
    (text::title(&job.settings, job.problem.shape()), figures)
}

pub(crate) fn comparison_figures(contests: &[Contest]) -> [Figure; 2] {
    let solved = contests.iter().filter(|contest| contest.outcome.is_ok());
    let traces: Vec<_> =
        solved.map(|contest| (contest.contender.to_string(), &contest.first_trace)).collect();
    convergence(&traces, "from the same first start")
}

/// A measure against `vary`. A grid has a [`HeatMap`](super::HeatMap) instead.
pub(crate) fn sweep_figure(sweep: &Sweep, measure: Measure) -> Figure {
    let (label, points) = (sweep.vary.parameter.label, &sweep.points);
    let values = points.iter().map(|point| point.value);
    let computed = values.zip(sweep.measured(measure));
    let mut datasets = vec![Dataset::new("", Stroke::Marked, computed)];
    if measure == Measure::Eigenvalue {
        datasets.extend(theory_and_roots(sweep));
    }
    if datasets.len() > 1 {
        datasets[0].name = "computed".into();
    }
    let subject = match measure {
        Measure::Eigenvalue => text::goal(&sweep.settings),
        _ => measure.title().into(),
    };
    let drawn = datasets.iter().flat_map(|dataset| &dataset.points);
    let y = match measure {
        Measure::Time => Axis::log(measure.label()),
        _ => Axis::fitting(measure.label(), drawn.map(|point| point.1)),
    };
    let x = Axis::fitting(label, sweep.vary.values.iter().copied());
    Figure::new(&format!("{subject} against {label}"), x, y, datasets)
}

/// What goes beside a sweep's eigenvalues: a bound or a closed form, and the roots.
fn theory_and_roots(sweep: &Sweep) -> impl Iterator<Item = Dataset> {
    let points = || sweep.points.iter();
    let theory = points().find_map(|point| point.reference).map(|known| {
        let values = points().filter_map(|point| Some((point.value, point.reference?.value)));
        Dataset::new(known.name, Stroke::Dashed, values).coloured(Colour::PURPLE)
    });
    let name = match &sweep.crossings[..] {
        [] => None,
        [only] => Some(format!("0 at {}", studies::crossing(sweep, only))),
        _ => Some("sign changes".into()),
    };
    let roots = sweep.crossings.iter().map(|(_, root)| (root.value, 0.0));
    let roots = name.map(|name| Dataset::new(&name, Stroke::Points, roots));
    (theory.into_iter()).chain(roots.map(|roots| roots.coloured(Colour::RED).marked('×')))
}
