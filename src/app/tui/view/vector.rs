//! The Vector tab: the generating vector, and the vector of the start that is shown.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

use super::canvas::Canvas;
use super::chart;
use super::graphs;
use crate::app::report::{Axis, Figure, number, studies};
use crate::app::tui::state::App;
use crate::app::tui::work::VectorPlot;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let [upper, lower] = area.layout(&Layout::vertical([Fill(2), Fill(3)]));
    generating(app, canvas, upper);
    eigenvector(app, canvas, lower);
}

pub(super) fn generating(app: &App, canvas: &mut Canvas, area: Rect) {
    let is_dense = app.run.job.as_ref().is_some_and(|job| !job.problem.is_hankel());
    let empty_note = if is_dense { "This tensor is not Hankel, so it has none." } else { "" };
    plot(app, canvas, area, "Generating vector v", app.run.generating_vector.as_ref(), empty_note);
}

pub(super) fn eigenvector(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(shown) = app.shown() else {
        return canvas.empty_panel(area, "Eigenvector", "");
    };
    let (index, last) = (shown.index, shown.state.and_then(|state| state.eigenvector.as_ref()));
    let (title, vector) =
        match (app.focus.cursor, shown.ending.map(|start| (start, start.eigenvalue()))) {
            (Some(k), _) => (
                format!("x_k of start {index}, {}", graphs::place(k, &shown)),
                shown.detail(k).map(|detail| &detail.x),
            ),
            (None, Some((start, Some(value)))) => (
                format!(
                    "Eigenvector of start {index}, λ = {}",
                    number::measured(value, start.uncertainty, number::BRIEF)
                ),
                last,
            ),
            (None, Some(_)) => (format!("Last point of start {index}: no eigenvector"), last),
            (None, None) => ("Eigenvector".into(), last),
        };
    let empty_note = match () {
        () if shown.replaying => "running this start again…",
        () if app.run.is_going() => {
            "It appears when the search ends. Press n to follow this start, or ] to pick another."
        }
        () => "",
    };
    let numbers = vector.map_or(Vec::new(), |vector| components(canvas, vector, area));
    let height = if numbers.is_empty() { 0 } else { numbers.len() as u16 + 2 };
    let [upper, lower] = area.layout(&Layout::vertical([Fill(1), Length(height)]));
    plot(app, canvas, upper, &title, vector, empty_note);
    if !numbers.is_empty() {
        let inside = canvas.panel(lower, "Components");
        canvas.lines(inside, numbers);
        if app.focus.cursor.is_none() {
            canvas.footnotes(lower, "", &graphs::state(&shown));
        }
    }
}

/// The entries in rows, if they take no more than a third of `area`.
fn components(canvas: &Canvas, vector: &VectorPlot, area: Rect) -> Vec<Line<'static>> {
    let decimals = if area.width >= 76 { 8 } else { 6 };
    // An entry that shows as 0 gets no sign.
    let entry = |value: f64| {
        if value.abs() < 0.5 * 0.1_f64.powi(decimals as i32) { 0.0 } else { value }
    };
    let entries = vector.entries().into_iter().flatten();
    let words: Vec<_> =
        entries.map(|value| format!("{:1$.decimals$}", entry(value), decimals + 3)).collect();
    let in_a_row = (usize::from(area.width) - 3)
        / (canvas.width_of(words.first().map_or("", String::as_str)) + 1);
    let lines: Vec<_> = words.chunks(in_a_row).map(|row| Line::from(row.join(" "))).collect();
    if lines.len() <= usize::from(area.height) / 3 { lines } else { Vec::new() }
}

fn plot(
    app: &App,
    canvas: &mut Canvas,
    area: Rect,
    title: &str,
    vector: Option<&VectorPlot>,
    empty_note: &str,
) {
    let Some(vector) = vector else {
        return canvas.empty_panel(area, title, empty_note);
    };
    let frequencies = vector.frequencies.as_ref();
    let (dataset, label) = match frequencies.filter(|_| app.shows_other_graphs()) {
        Some(frequencies) => {
            // The entries of both vectors are one step of the series apart.
            let (mut dataset, dt) = (frequencies.clone(), app.dt());
            dataset.points.iter_mut().for_each(|point| point.0 /= dt);
            let fit = app.studies.fit.as_ref();
            let axis = fit.map_or("frequency".into(), |fit| studies::frequency_heading(&fit.modes));
            (dataset, format!("amplitude by {axis}"))
        }
        None => (vector.outline.clone(), "index".into()),
    };
    let figure = Figure::new(title, Axis::linear(&label), Axis::linear(""), vec![dataset]);
    chart::draw(canvas, area, &figure);
}
