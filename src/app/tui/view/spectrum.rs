//! The Spectrum tab: all real eigenpairs, which of them the run found, and definiteness.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

use super::canvas::{Canvas, below};
use super::{chart, study};
use crate::app::report::{Axis, Cell, Figure, Series, Stroke, studies, text};
use crate::app::tui::state::App;
use crate::app::tui::theme::{FAULT, ORANGE, PLAIN, STRONG};
use crate::app::tui::wording;
use crate::{RealEigenpair, Spectrum};

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let verdict = definiteness(app, canvas, area.width - 4);
    let [upper, lower] = area.layout(&Layout::vertical([
        Fill(1),
        Length(verdict.len().clamp(1, 8) as u16 + 2),
    ]));
    let inside = canvas.panel(lower, "Definiteness");
    canvas.lines(inside, verdict);

    let upper = match &app.studies.spectrum {
        Some(Ok(spectrum)) if upper.width >= 150 => {
            let [table, beside] = upper.layout(&Layout::horizontal([Length(100), Fill(1)]));
            chart::draw(canvas, beside, &figure(app, spectrum));
            table
        }
        _ => upper,
    };
    let inside = canvas.panel(upper, &format!("All real {}s", text::kind(app.settings())));
    let busy = if app.studies.spectrum.is_some() {
        lower
    } else {
        upper
    };
    match &app.studies.spectrum {
        Some(Ok(spectrum)) => {
            let shown = pairs(app, canvas, inside, spectrum);
            canvas.footnotes(upper, "", &shown);
        }
        Some(Err(error)) => drop(canvas.paragraph(inside, &wording::error(error), ORANGE)),
        None => {}
    }
    canvas.footnotes(busy, "", &study::state(app));
}

fn pairs(app: &App, canvas: &mut Canvas, area: Rect, spectrum: &Spectrum) -> String {
    let summary = canvas.wrapped(
        &studies::completeness(spectrum),
        area.width,
        if spectrum.complete { PLAIN } else { ORANGE },
    );
    let rows = below(area, summary.len());
    canvas.lines(area, summary);
    let mut table = studies::spectrum(spectrum);
    table.header.insert(3, "the run".into());
    for (row, pair) in table
        .rows
        .iter_mut()
        .zip(spectrum.by_eigenvalue().map(|pairs| &pairs[0]))
    {
        row.insert(
            3,
            Cell::text(match hits(app, pair) {
                _ if app.run.starts().is_empty() => String::new(),
                0 => "missed".into(),
                count => format!("found ×{count}"),
            }),
        );
    }
    study::table(canvas, rows, &table, app.studies.scroll)
}

fn figure(app: &App, spectrum: &Spectrum) -> Figure {
    let series = |(name, found): (&str, bool)| {
        let pairs = (1..)
            .zip(&spectrum.eigenpairs)
            .filter(|(_, pair)| (hits(app, pair) > 0) == found);
        Series::new(
            name,
            Stroke::Stems,
            pairs.map(|(rank, pair)| (f64::from(rank), pair.eigenvalue)),
        )
    };
    Figure {
        title: "In ascending order".into(),
        x: Axis::linear("rank"),
        y: Axis::linear("λ"),
        series: [("found", true), ("missed", false)].map(series).into(),
    }
}

/// At an odd order, the pair stands for (-λ, -x) too.
fn hits(app: &App, pair: &RealEigenpair) -> usize {
    let mirrored = app.shape().is_some_and(|shape| shape.order % 2 == 1);
    let found = app
        .run
        .tally
        .iter()
        .flat_map(|tally| &tally.solution.eigenvalues);
    let is_it = |found: &&crate::Found| {
        found.matches(pair.eigenvalue, pair.uncertainty)
            || (mirrored && found.matches(-pair.eigenvalue, pair.uncertainty))
    };
    found.filter(is_it).map(|found| found.count).sum()
}

fn definiteness(app: &App, canvas: &Canvas, width: u16) -> Vec<Line<'static>> {
    if let Some(error) = app.studies.task(app.tab).and_then(|task| task.error()) {
        return canvas.wrapped(&wording::error(error), width, FAULT);
    }
    let Some(answer) = &app.studies.definiteness else {
        return Vec::new();
    };
    let parts = [
        (studies::verdict(answer.verdict).into(), STRONG),
        (
            format!("smallest Z-eigenvalue in {}", studies::interval(answer)),
            PLAIN,
        ),
        (answer.evidence.clone(), PLAIN),
    ];
    parts
        .iter()
        .flat_map(|(text, style): &(String, _)| canvas.wrapped(text, width, *style))
        .collect()
}
