//! The Sweep tab: one parameter varied and charted as its points arrive, or a map of two.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, below};
use super::chart::{self, CURSOR};
use super::{map, study};
use crate::app::report::{Colour, Stroke, studies, sweep_figure};
use crate::app::sweep::Measure;
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::keys::{Action, SweepSide};
use crate::app::tui::state::App;
use crate::app::tui::theme::{BLUE, ERROR, ORANGE, STRONG};
use crate::app::tui::wording;

const MOST_NOTES: usize = 3;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let notes = notes(app, canvas, area.width - 4);
    let [top, rest] = area.layout(&Layout::vertical([Length(3 + notes.len() as u16), Fill(1)]));
    let inside = canvas.panel(top, "Sweep");
    controls(app, canvas, inside);
    canvas.lines(below(inside, 1), notes);
    canvas.footnotes(top, "", &study::state(app, "working"));
    let Some(sweep) = &app.studies.sweep else {
        return canvas.empty_panel(rest, "", "");
    };
    if sweep.by.is_some() {
        return map::draw(app, canvas, rest);
    }
    let rows = (sweep.size().clamp(2, 100) as u16 + 3).min(area.height / 3);
    let [middle, bottom] = rest.layout(&Layout::vertical([Fill(1), Length(rows)]));
    chart(app, canvas, middle);
    points(app, canvas, bottom);
}

fn notes(app: &App, canvas: &Canvas, width: u16) -> Vec<Line<'static>> {
    let mut notes = Vec::new();
    if let Some(error) = app.studies.task(app.tab).and_then(|task| task.error()) {
        let axes = [SweepSide::Across, SweepSide::Down]
            .map(|side| app.studies.plan.axis(side, app.settings()));
        let lacks_acsa = axes
            .iter()
            .flatten()
            .any(|axis| axis.tunes() && !(axis.parameter.used)(app.settings()));
        let way_back = match app.settings().search.method {
            _ if !lacks_acsa => "",
            crate::Method::Lbfgs => "m switches back, or ",
            crate::Method::Auto => "a switches back, or ",
            _ => "m twice switches to it, or ",
        };
        notes = canvas.wrapped(
            &format!("{}; {way_back}v varies something else", wording::error(error)),
            width,
            ERROR,
        );
    }
    if let Some(sweep) = &app.studies.sweep {
        let roots: Vec<_> =
            sweep.crossings.iter().map(|root| studies::crossing(sweep, root)).collect();
        if !roots.is_empty() {
            notes.extend(canvas.wrapped(
                &format!("λ changes sign at {}", roots.join("; ")),
                width,
                STRONG,
            ));
        }
        let refusal = sweep.points.iter().find_map(|point| point.refusal());
        notes.extend(
            refusal
                .iter()
                .flat_map(|refusal| canvas.wrapped(&wording::error(refusal), width, ORANGE)),
        );
    }
    notes.truncate(MOST_NOTES);
    notes
}

fn controls(app: &App, canvas: &mut Canvas, area: Rect) {
    let (plan, mut rest) = (&app.studies.plan, area);
    let [across, down] =
        [SweepSide::Across, SweepSide::Down].map(|side| plan.axis(side, app.settings()));
    let room = match down {
        Some(_) => (usize::from(area.width) - 38) / 2,
        None => usize::from(area.width) - 34,
    };
    let mut controls = Vec::new();
    for (side, axis, [vary, values]) in
        [(SweepSide::Across, across, ["v", "x"]), (SweepSide::Down, down, ["V", "X"])]
    {
        let verb = if side == SweepSide::Across { "vary" } else { "by" };
        controls.push((
            vary,
            format!("{verb} {}", axis.as_ref().map_or("–", |axis| axis.parameter.label)),
            Action::Vary(side),
        ));
        let over = |text: &str| {
            canvas.fitted(
                &format!("over {}", crate::files::printable(text)),
                room.saturating_sub(3).max(9),
            )
        };
        controls.extend(axis.map(|axis| (values, over(&axis.text), Action::Values(side))));
    }
    let measure = app.studies.charted().map_or("chart", |(_, measure)| measure.label());
    controls.push(("y", measure.into(), Action::Measure));
    for (key, choice, action) in controls {
        let line = Line::from(vec![Span::styled(key, BLUE.bold()), format!(" {choice}  ").into()]);
        rest = canvas.button(rest, line, Hotspot::Action(action));
    }
}

pub(super) fn chart(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some((sweep, measure)) = app.studies.charted() else {
        return canvas.empty_panel(area, "Sweep", "");
    };
    let mut figure = sweep_figure(sweep, measure);
    // The notes above the chart give the roots.
    let roots = figure.datasets.iter_mut().filter(|dataset| dataset.stroke == Stroke::Points);
    roots.for_each(|dataset| dataset.name = "sign change".into());
    let point = |index: usize| figure.datasets[0].points.get(index).copied();
    let best = sweep.best(measure).filter(|_| sweep.tunes() && measure != Measure::Eigenvalue);
    let (best, cursor) = (best.and_then(point), point(app.studies.row(app.tab)));
    figure.datasets.extend([
        chart::marks("best", ('*', Colour::TEAL), best.filter(|_| best != cursor)),
        chart::marks("", CURSOR, cursor),
    ]);
    if let Some(plot) = chart::draw(canvas, area, &figure) {
        for (column, index) in plot.columns(sweep.points.iter().map(|point| point.value)) {
            canvas.hotspot(column, Hotspot::Row(index));
        }
    }
}

pub(super) fn points(app: &App, canvas: &mut Canvas, area: Rect) {
    let inside = canvas.panel(area, "Points");
    let Some((sweep, measure)) = app.studies.charted() else {
        return;
    };
    let label = canvas.theme.spell(sweep.vary.parameter.label);
    let table = studies::sweep(sweep, measure, wording::remedy)
        .headed(&[(sweep.vary.parameter.key, &label)]);
    let shown = study::table(canvas, inside, &table, Some(app.studies.row(app.tab)), Hotspot::Row);
    canvas.footnotes(area, "", &shown);
    if let Some(best) = sweep.best(measure).filter(|_| sweep.tunes()) {
        canvas.subtitle(area, "Points", &format!("best: {}", studies::point_name(sweep, best)));
    }
}
