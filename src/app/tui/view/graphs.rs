//! One start against k: as a sparkline, or enlarged with axes.

use ratatui::layout::Rect;
use ratatui::text::Span;
use ratatui::widgets::{Sparkline, Widget};

use super::canvas::{Canvas, after, row};
use super::chart::{self, CURSOR};
use crate::app::report::{Axis, Colour, Dataset, Figure, Stroke, extent, number, text};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::{App, Shown};
use crate::app::tui::tab::Graph;
use crate::app::tui::theme::{FAINT, ORANGE, ink};
use crate::{Method, Rate, Snapshot};

/// What a graph shows of the start, and of the same start in the run before.
struct GraphData {
    now: Vec<(f64, f64)>,
    before: Vec<(f64, f64)>,
    /// The cursor's k, with the value there if it is known.
    cursor: Option<(usize, Option<f64>)>,
    /// Why there is nothing to show.
    empty_note: &'static str,
}

fn name(graph: Graph, k: &str) -> String {
    match graph {
        Graph::Value => format!("λ_{k}"),
        Graph::Gradient => format!("‖g_{k}‖"),
        Graph::Distance => format!("|λ_{k} - λ*|"),
        Graph::StepSize => format!("α_{k}"),
    }
}

fn colour(graph: Graph) -> Colour {
    [Colour::BLUE, Colour::PURPLE, Colour::TEAL, Colour::GOLD][graph as usize]
}

/// A snapshot's point on `graph`. `limit` is λ* with its uncertainty. Snapshot k holds α_(k-1).
fn point(graph: Graph, at: &Snapshot, limit: Option<(f64, f64)>) -> Option<(f64, f64)> {
    let k = at.iteration as f64;
    match graph {
        Graph::Value => Some((k, at.value)),
        Graph::Gradient => Some((k, at.gradient_norm)),
        Graph::StepSize => Some((k - 1.0, at.alpha?)),
        Graph::Distance => {
            // A smaller distance would show the error of λ*, and not of λ_k.
            let (value, uncertainty) = limit?;
            let distance = (at.value - value).abs();
            (distance > uncertainty.max(4.0 * f64::EPSILON * value.abs())).then_some((k, distance))
        }
    }
}

fn graph_data(app: &App, shown: &Shown, graph: Graph) -> GraphData {
    let best = app.run.results.as_ref().and_then(|results| results.solution.eigenvalues.first());
    // The best eigenvalue is known better than a start knows its own.
    let limit = shown.ending.filter(|start| start.eigenvalue().is_some()).map(|start| {
        let same = best.filter(|best| best.matches(start.value, start.uncertainty));
        same.map_or((start.value, start.uncertainty), |best| (best.eigenvalue, best.uncertainty))
    });
    let points = |snapshots: &[Snapshot]| {
        snapshots.iter().filter_map(|at| point(graph, at, limit)).collect::<Vec<_>>()
    };
    let before = app
        .history
        .trace(shown.index, app.settings())
        .filter(|&before| Some(before) != shown.trace);
    let exact = |k: usize| {
        let k = k + usize::from(graph == Graph::StepSize);
        let kept = shown.snapshots().iter().find(|at| at.iteration == k);
        let replayed = || Some(&shown.detail(k)?.snapshot);
        let led_to = || Some(&shown.detail(k.checked_sub(1)?)?.step.as_ref()?.next);
        Some(point(graph, kept.or_else(replayed).or_else(led_to)?, limit)?.1)
    };
    GraphData {
        now: points(shown.snapshots()),
        before: before.map_or(Vec::new(), |trace| points(trace.snapshots())),
        cursor: app.focus.cursor.map(|k| (k, exact(k))),
        empty_note: match graph {
            Graph::Distance if limit.is_none() => {
                "λ* is this start's eigenvalue, and it has none yet."
            }
            Graph::StepSize if shown.snapshots().len() > 1 => "Only acsa has a step length α.",
            _ => "",
        },
    }
}

/// The exact value at the cursor, or else the first and the last.
fn reading(graph: Graph, data: &GraphData, shown: &Shown) -> String {
    let (Some(first), Some(last)) = (data.now.first(), data.now.last()) else {
        return String::new();
    };
    let digits = if graph == Graph::Value { number::FULL } else { number::BRIEF };
    match (data.cursor, graph) {
        (Some((k, value)), _) => value.map_or(String::new(), |value| {
            format!("{} = {}", name(graph, &k.to_string()), number::significant(value, digits))
        }),
        (None, Graph::Value) => {
            let end = number::measured(
                last.1,
                shown.ending.map_or(0.0, |start| start.uncertainty),
                number::BRIEF,
            );
            format!("{} → {end}", number::significant(first.1, 4))
        }
        (None, _) => format!("{} → {}", number::small(first.1), number::small(last.1)),
    }
}

/// "converged: local minimum".
pub(super) fn state(shown: &Shown) -> String {
    let status = shown.ending.map_or("under way", |start| text::status(start.status));
    let point_type = shown.state.and_then(|state| state.point_type);
    point_type
        .map_or(status.into(), |point_type| format!("{status}: {}", text::point_type(point_type)))
}

/// "k = 3 of 22".
pub(super) fn place(k: usize, shown: &Shown) -> String {
    shown.ending.map_or(format!("k = {k}"), |start| format!("k = {k} of {}", start.iterations))
}

fn title(graph: Graph, shown: Option<&Shown>) -> String {
    match (graph, shown) {
        (Graph::Value | Graph::Distance, Some(shown)) => {
            format!("{}  start {}", name(graph, "k"), shown.index)
        }
        (Graph::Value | Graph::Distance, None) => name(graph, "k"),
        _ => format!("{}  log scale", name(graph, "k")),
    }
}

fn figure(graph: Graph, data: &GraphData, title: String) -> Figure {
    let cursor = data.cursor.and_then(|(k, value)| Some((k as f64, value?)));
    let before = data.before.iter().copied().filter(|_| !data.now.is_empty());
    Figure {
        x: Axis::linear("iteration k"),
        y: Axis { logarithmic: graph != Graph::Value, ..Axis::linear(&name(graph, "k")) },
        datasets: vec![
            Dataset::new("before", Stroke::Dashed, before).coloured(Colour::GREY),
            chart::line(colour(graph), data.now.iter().copied()),
            chart::marks("", CURSOR, cursor),
        ],
        title,
    }
}

/// Why there is nothing to chart, if the shown start ended at its first point.
pub(super) fn no_iterations(app: &App) -> Option<String> {
    let start = app.shown()?.ending.filter(|start| start.iterations == 0)?;
    let why = match (start.eigenvalue(), app.settings().search.method) {
        (Some(_), Method::Auto) => {
            "method auto computed an eigenvector directly, and began there. Press a to watch acsa search for it"
        }
        (Some(_), _) => "it began at an eigenvector",
        (None, _) => text::status(start.status),
    };
    Some(format!("There is nothing to chart. Start {} took no iterations: {why}.", start.index))
}

pub(super) fn enlarged(app: &App, canvas: &mut Canvas, area: Rect, graph: Graph) {
    let shown = app.shown();
    let title = title(graph, shown.as_ref());
    let note = no_iterations(app);
    let Some(shown) = shown.filter(|_| note.is_none()) else {
        return canvas.empty_panel(area, &title, &note.unwrap_or_default());
    };
    let data = graph_data(app, &shown, graph);
    let reading = reading(graph, &data, &shown);
    let figure = figure(graph, &data, title);
    match chart::draw(canvas, area, &figure) {
        Some(plot) => {
            for (column, index) in plot.columns(data.now.iter().map(|point| point.0)) {
                canvas.hotspot(column, Hotspot::Iteration(data.now[index].0 as usize));
            }
        }
        None => canvas.empty_panel(area, &figure.title, data.empty_note),
    }
    canvas.subtitle(area, &figure.title, &reading);
}

pub(super) fn sparkline(app: &App, canvas: &mut Canvas, area: Rect, graph: Graph) {
    let shown = app.shown();
    let title = title(graph, shown.as_ref());
    let inside = canvas.panel(area, &title);
    let Some((shown, last)) =
        shown.and_then(|shown| shown.snapshots().last().map(|last| (shown, last.iteration)))
    else {
        return;
    };
    let mut data = graph_data(app, &shown, graph);
    canvas.subtitle(area, &title, &reading(graph, &data, &shown));
    // A much longer previous run is cut, so that it does not squeeze this one.
    data.before.retain(|point| point.0 <= 2.0 * last as f64 && !data.now.is_empty());
    let end = data.before.last().map_or(last, |point| last.max(point.0 as usize));

    let steps = app.focus.cursor.map_or(format!("k = 0 … {last}"), |k| place(k, &shown));
    let rate = || shown.ending.and_then(|_| Rate::observe(shown.snapshots()));
    let note = match graph {
        Graph::Value | Graph::Distance => state(&shown),
        Graph::Gradient => rate().map(|rate| rate.to_string()).unwrap_or_default(),
        Graph::StepSize => String::new(),
    };
    let is_upper = matches!(graph, Graph::Value | Graph::Distance);
    let key = if is_upper || data.before.is_empty() { "" } else { "  • before" };
    let left = if is_upper && area.width < 48 { String::new() } else { steps + key };
    canvas.footnotes(area, &left, &note);
    if data.now.is_empty() {
        canvas.paragraph(inside, data.empty_note, FAINT);
        return;
    }

    canvas.figures.push(figure(graph, &data, title));

    let level = |value: f64| {
        if graph == Graph::Value { value } else { value.log10() }
    };
    let range = extent(data.now.iter().chain(&data.before).map(|point| level(point.1)));
    let label = |level: f64| {
        if graph == Graph::Value {
            number::significant(level, 4)
        } else {
            number::small(10_f64.powf(level))
        }
    };
    let plot = axis(canvas, inside, range, label);
    let (width, levels) = (usize::from(plot.width), 8 * usize::from(plot.height));
    for (index, column) in plot.columns().enumerate().filter(|_| levels > 0) {
        // The last column always shows the last iteration.
        let k_at = |index: usize| {
            if index + 1 >= width { end + index + 1 - width } else { index * (end + 1) / width }
        };
        let k = k_at(index);
        let height = |points: &[(f64, f64)]| {
            let value = points[..points.partition_point(|point| point.0 <= k as f64)].last()?.1;
            let share = (level(value) - range.0) / (range.1 - range.0);
            (k as f64 <= points.last()?.0)
                .then(|| 1 + (share.clamp(0.0, 1.0) * (levels - 1) as f64).round() as usize)
        };
        let cursor = app.focus.cursor.unwrap_or(usize::MAX);
        let is_cursor = (k..k_at(index + 1).max(k + 1)).contains(&cursor);
        let style = match () {
            () if is_cursor => ORANGE,
            () if k > cursor => ink(colour(graph)).dim(),
            () => ink(colour(graph)),
        };
        let now = height(&data.now).unwrap_or(0);
        Sparkline::default()
            .data([now as u64])
            .max(levels as u64)
            .style(style)
            .render(column, canvas.buffer);
        let top = |height: usize| usize::from(plot.height) - height.div_ceil(8);
        if is_cursor && (index == 0 || k_at(index - 1) != k) {
            canvas.lines(column, vec![Span::styled("│", ORANGE); top(now)]);
        }
        // Inside a bar the dot is a hole, so that the bar keeps its shape.
        if let Some(before) =
            height(&data.before).filter(|&before| top(before) != top(now) && index % 2 == 0)
        {
            let look = if before < now { style.reversed() } else { ink(Colour::GREY) };
            canvas.line(row(column, top(before)), Span::styled("•", look));
        }
        canvas.hotspot(column, Hotspot::Iteration(k));
    }
}

/// Labels the top, the middle and the bottom of a tall chart. Returns the area beside the labels.
fn axis(
    canvas: &mut Canvas,
    area: Rect,
    (low, high): (f64, f64),
    label: impl Fn(f64) -> String,
) -> Rect {
    if area.height < 6 || area.width < 56 || low >= high {
        return area;
    }
    let last = usize::from(area.height) - 1;
    for level in [0, last / 2, last] {
        let share = level as f64 / last as f64;
        let value = label((1.0 - share) * high + share * low);
        canvas.line(row(area, level), Span::styled(format!("{value:>9}"), FAINT));
    }
    after(area, 10)
}
