//! The Vector tab: the generating vector, and the vector of the start that is picked.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};

use super::canvas::Canvas;
use super::{chart, sparklines};
use crate::app::report::{Axis, Figure, Series, number};
use crate::app::tui::state::App;
use crate::app::tui::theme::{FAINT, FAULT};
use crate::app::tui::wording;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let [upper, lower] = area.layout(&Layout::vertical([Fill(1); 2]));
    let run = &app.run;
    let absence = if run.job.is_some() && !run.course.is_stepping() && run.error().is_none() {
        "This tensor is not Hankel, so it has none."
    } else {
        ""
    };
    plot(
        canvas,
        upper,
        "Generating vector v",
        run.generating_vector.as_ref(),
        absence,
    );

    let shown = run.shown();
    let ending = shown.as_ref().and_then(|shown| shown.ending);
    let title = match ending.map(|start| (start, start.eigenvalue())) {
        Some((start, Some(value))) => format!(
            "Eigenvector of start {}, λ = {}",
            start.index,
            number::measured(value, start.uncertainty, number::BRIEF)
        ),
        Some((start, None)) => format!("Last point of start {}: no eigenvector", start.index),
        None => "Eigenvector".into(),
    };
    let series = shown
        .as_ref()
        .and_then(|shown| shown.course?.eigenvector.as_ref());
    let waiting = run.stepping().is_some();
    let inside = plot(
        canvas,
        lower,
        &title,
        series,
        if waiting {
            "It comes when the search ends, or pick a start with [ and ]."
        } else {
            ""
        },
    );
    if let Some(error) = run.error().filter(|error| error.parameter().is_none()) {
        canvas.paragraph(inside, &wording::error(error), FAULT);
    }
    canvas.footnotes(
        lower,
        "",
        &shown.as_ref().map(sparklines::state).unwrap_or_default(),
    );
}

fn plot(
    canvas: &mut Canvas,
    area: Rect,
    title: &str,
    series: Option<&Series>,
    absence: &str,
) -> Rect {
    let Some(series) = series else {
        let inside = canvas.panel(area, title);
        canvas.paragraph(inside, absence, FAINT);
        return inside;
    };
    let figure = Figure {
        title: title.into(),
        x: Axis::linear("index"),
        y: Axis::linear(""),
        series: vec![series.clone()],
    };
    chart::draw(canvas, area, &figure);
    Rect::default()
}
