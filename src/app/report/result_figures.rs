//! The figures of a run, a comparison, a sweep and a fit of modes.

use super::{Axis, Colour, Dataset, Figure, Stroke, studies, text};
use crate::app::job::Job;
use crate::app::sweep::{Measure, Sweep};
use crate::{Contest, Found, Modes, Snapshot, Solution, Trace};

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

/// A series of up to this length is drawn as separate points.
const MAX_DOTTED: usize = 160;
/// A fitted curve is evaluated at this many points or more, so that it looks smooth.
const CURVE_POINTS: usize = 800;

/// The series with its fit, the residual, and the singular values. `forecast` continues the fit
/// by so many samples. Of a complex series, the real part is drawn.
pub(crate) fn modes_figures(values: &[f64], fit: &Modes, forecast: usize) -> [Figure; 3] {
    let samples = |name: &str, height: &dyn Fn(f64, f64) -> f64| {
        let times = (0..values.len()).map(|k| k as f64 * fit.dt);
        let points = times.zip(values).map(|(t, &value)| (t, height(t, value)));
        let stroke = if values.len() <= MAX_DOTTED { Stroke::Points } else { Stroke::Line };
        Dataset::new(name, stroke, Dataset::outline(points).points).coloured(Colour::BLUE)
    };
    let against_time = |title: &str, datasets| {
        let (mut x, part) = (Axis::linear("t"), fit.complex.then_some(", real part"));
        x.is_time = true;
        let title = format!("{title}{}", part.unwrap_or_default());
        Figure::new(&title, x, Axis::linear(""), datasets)
    };
    let (last, fitted) = (fit.samples - 1, |t| fit.at(t).re);
    let mut datasets = vec![
        samples("series", &|_, value| value),
        curve("fit", fit.dt, 0, last, fitted).coloured(Colour::ORANGE),
    ];
    if forecast > 0 {
        datasets.push(curve("forecast", fit.dt, last, forecast, fitted).coloured(Colour::RED));
    }

    let indexed = (1..).map(f64::from).zip(fit.singular_values.iter().copied());
    let used = fit.rank + usize::from(fit.offset.is_some());
    let kept = Dataset::new("fitted", Stroke::Points, indexed.clone().take(used));
    let rest = Dataset::new("left out", Stroke::Points, indexed.skip(used)).marked('×');
    let spectrum = vec![kept.coloured(Colour::ORANGE), rest.coloured(Colour::GREY)];
    let title = "Singular values of the Hankel matrix";
    [
        against_time("Series and fit", datasets),
        against_time("Residual", vec![samples("", &|t, value| value - fitted(t))]),
        Figure::new(title, Axis::linear("index"), Axis::log(""), spectrum),
    ]
}

/// The mode with this index alone, over the length of the series.
pub(crate) fn mode_curve(fit: &Modes, index: usize) -> Dataset {
    let (name, mode) = (format!("mode {}", index + 1), &fit.modes[index]);
    curve(&name, fit.dt, 0, fit.samples - 1, |t| mode.at(t).re).coloured(Colour::PURPLE)
}

/// `height` from sample `first` on, over so many `intervals` of length `dt`.
fn curve(
    name: &str,
    dt: f64,
    first: usize,
    intervals: usize,
    height: impl Fn(f64) -> f64,
) -> Dataset {
    let per_interval = CURVE_POINTS.div_ceil(intervals);
    let time = |index: usize| (first as f64 + index as f64 / per_interval as f64) * dt;
    let points = (0..intervals * per_interval + 1).map(|index| (time(index), height(time(index))));
    Dataset::new(name, Stroke::Line, Dataset::outline(points).points)
}
