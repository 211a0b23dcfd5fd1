//! The Spectrum tab: all real eigenvalues, which of them the run found, and definiteness.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

use super::canvas::{Canvas, below};
use super::chart;
use super::study;
use crate::app::report::{Axis, Cell, Dataset, Figure, number, studies, text};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{ERROR, ORANGE, PLAIN, STRONG};
use crate::app::tui::wording;
use crate::{Found, PointType, RealEigenpair, Spectrum, Target};

/// The eigenvector gets the room that the table leaves, if it is at least this.
const CHART_HEIGHT: u16 = 9;
/// The entries of an eigenvector that are charted.
const MOST_ENTRIES: usize = 200;

/// Whether the run found an eigenvalue.
#[derive(Clone, Copy, PartialEq)]
enum Coverage {
    Found(usize),
    Missed,
    /// No search for the run's target ends there.
    NotSought,
}

fn spectrum(app: &App) -> Option<&Spectrum> {
    app.studies.spectrum.as_ref()?.as_ref().ok()
}

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let verdict = definiteness(app, canvas, area.width - 4);
    let [mut upper, lower] =
        area.layout(&Layout::vertical([Fill(1), Length(verdict.len().clamp(1, 8) as u16 + 2)]));
    let inside = canvas.panel(lower, "Definiteness");
    canvas.lines(inside, verdict);
    if app.studies.spectrum.is_some() {
        canvas.footnotes(lower, "", &study::state(app, "working"));
    }
    if let Some(spectrum) = spectrum(app) {
        let summary = canvas.wrapped(&studies::completeness(spectrum), upper.width - 4, PLAIN);
        let needed =
            (spectrum.by_eigenvalue().count() + summary.len() + 3).min(upper.height.into()) as u16;
        let height = if upper.height >= 30 { needed.min(upper.height / 2) } else { needed };
        if upper.height - height >= CHART_HEIGHT {
            eigenvector(app, canvas, below(upper, height.into()), spectrum);
            upper.height = height;
        }
    }
    eigenvalues(app, canvas, upper);
}

pub(super) fn eigenvalues(app: &App, canvas: &mut Canvas, area: Rect) {
    let inside = canvas.panel(area, &format!("All real {}s", text::kind(app.settings())));
    let spectrum = match &app.studies.spectrum {
        Some(Ok(spectrum)) => spectrum,
        Some(Err(error)) => {
            canvas.paragraph(inside, &wording::error(error), ORANGE);
            return;
        }
        None => return canvas.footnotes(area, "", &study::state(app, "working")),
    };
    let rows = canvas.paragraph(
        inside,
        &studies::completeness(spectrum),
        if spectrum.complete { PLAIN } else { ORANGE },
    );
    let mut table = studies::spectrum(spectrum);
    table.header.insert(3, "the_run".into());
    for (row, pairs) in table.rows.iter_mut().zip(spectrum.by_eigenvalue()) {
        let word = match coverage(app, pairs) {
            _ if app.run.starts().is_empty() => String::new(),
            Coverage::Found(count) => format!("found by {count}"),
            Coverage::Missed => "missed".into(),
            Coverage::NotSought => "not sought".into(),
        };
        row.insert(3, Cell::text(word));
    }
    let shown = study::table(canvas, rows, &table, Some(app.studies.row(app.tab)), Hotspot::Row);
    canvas.footnotes(area, "", &shown);
}

fn eigenvector(app: &App, canvas: &mut Canvas, area: Rect, spectrum: &Spectrum) {
    let Some([pair, ..]) = spectrum.by_eigenvalue().nth(app.studies.row(app.tab)) else {
        return canvas.empty_panel(area, "Eigenvector", "");
    };
    let (x, value) =
        (&pair.eigenvector, number::measured(pair.eigenvalue, pair.uncertainty, number::BRIEF));
    let entries = x.iter().take(MOST_ENTRIES).enumerate();
    let figure = Figure {
        title: format!("An eigenvector of λ = {value}"),
        x: Axis::linear(if x.len() > MOST_ENTRIES { "index, the first few" } else { "index" }),
        y: Axis::linear(""),
        datasets: vec![Dataset::outline(entries.map(|(index, &entry)| (index as f64, entry)))],
    };
    chart::draw(canvas, area, &figure);
}

/// At an odd order, each pair stands for (-λ, -x) too, whose type is the opposite.
fn coverage(app: &App, pairs: &[RealEigenpair]) -> Coverage {
    let mirrored = app.shape().is_some_and(|shape| shape.order % 2 == 1);
    let is_it = |found: &&Found| {
        let matches = |pair: &RealEigenpair, sign: f64| {
            found.matches(sign * pair.eigenvalue, pair.uncertainty)
        };
        pairs.iter().any(|pair| matches(pair, 1.0) || (mirrored && matches(pair, -1.0)))
    };
    let is_sought = |pair: &RealEigenpair| match pair.point_type {
        Some(PointType::Min) => mirrored || app.settings().search.target == Target::Min,
        Some(PointType::Max) => mirrored || app.settings().search.target == Target::Max,
        _ => false,
    };
    let found = app.run.results.iter().flat_map(|results| &results.solution.eigenvalues);
    // Whatever its type, the extreme eigenvalue is the one that is sought.
    let all = spectrum(app).map_or(&[][..], |spectrum| &spectrum.eigenpairs);
    let extreme = if app.settings().search.target == Target::Min && !mirrored {
        all.first()
    } else {
        all.last()
    };
    match found.filter(is_it).map(|found| found.count).sum() {
        0 if pairs.iter().any(|pair| {
            is_sought(pair) || extreme.is_some_and(|extreme| std::ptr::eq(extreme, pair))
        }) =>
        {
            Coverage::Missed
        }
        0 => Coverage::NotSought,
        count => Coverage::Found(count),
    }
}

fn definiteness(app: &App, canvas: &Canvas, width: u16) -> Vec<Line<'static>> {
    if let Some(error) = app.studies.task(app.tab).and_then(|task| task.error()) {
        return canvas.wrapped(&wording::error(error), width, ERROR);
    }
    let Some(answer) = &app.studies.definiteness else {
        return Vec::new();
    };
    let parts = [
        (studies::verdict(answer.verdict).into(), STRONG),
        (format!("smallest Z-eigenvalue in {}", studies::interval(answer)), PLAIN),
        (answer.evidence.clone(), PLAIN),
    ];
    parts
        .iter()
        .flat_map(|(text, style): &(String, _)| canvas.wrapped(text, width, *style))
        .collect()
}
