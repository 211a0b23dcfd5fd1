//! The Step tab: how one iteration chose its step length.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::canvas::{Canvas, window};
use super::chart;
use super::{graphs, sphere, step_explanation, study};
use crate::app::report::{
    Axis, Cell, Colour, Dataset, Figure, Stroke, Table, extent, number, text,
};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::tab::Graph;
use crate::app::tui::work::{Backtracking, IterationDetail, StepDetail, StepKind};

const ACCEPTED: (char, Colour) = ('●', Colour::TEAL);
const REJECTED: (char, Colour) = ('×', Colour::RED);

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (is_large, has_sphere) = (area.width >= 100 && area.height >= 28, app.has_sphere());
    let least = match () {
        () if is_large => area.height / 3,
        () if has_sphere => (area.height + 2) / 2,
        () => 7,
    };
    let beside = if has_sphere && !is_large { area.width * 2 / 5 } else { 0 };
    let height =
        least.max(step_explanation::height(app, canvas, area.width - beside)).min(area.height - 6);
    let [mut upper, mut lower] = area.layout(&Layout::vertical([Fill(1), Length(height)]));
    if has_sphere {
        let strip = if is_large { &mut upper } else { &mut lower };
        let width = (2 * strip.height).min(strip.width * 2 / 5);
        let [rest, sphere] = strip.layout(&Layout::horizontal([Fill(1), Length(width)]));
        sphere::draw(app, canvas, sphere);
        *strip = rest;
    }
    if is_large {
        let [rest, table] = lower.layout(&Layout::horizontal([Fill(1), Length(60)]));
        steps(app, canvas, table);
        lower = rest;
    }
    curve(app, canvas, upper);
    step_explanation::draw(app, canvas, lower, is_large);
}

/// f along the curve that was searched. For a method with no curve, λ_k instead.
pub(super) fn curve(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some((shown, detail)) = app.shown_detail() else {
        return canvas.empty_panel(area, "f along the search curve", "");
    };
    let figure = match detail.step.as_ref().map(|step| (step, &step.kind)) {
        Some((step, StepKind::Backtracking(search))) => cayley(step, search),
        Some((step, StepKind::Circle(points))) => Figure {
            title: "Change in f on the great circle".into(),
            x: Axis::linear("angle in degrees"),
            y: Axis::linear("change in f"),
            datasets: vec![
                chart::line(Colour::BLUE, points.iter().copied()),
                chart::marks("taken", ACCEPTED, [(step.degrees, step.change)]),
            ],
        },
        _ => return graphs::enlarged(app, canvas, area, Graph::Value),
    };
    chart::draw(canvas, area, &figure);
    canvas.subtitle(area, &figure.title, &graphs::place(detail.snapshot.iteration, &shown));
}

fn cayley(step: &StepDetail, search: &Backtracking) -> Figure {
    let accepted = (search.accepted, step.change);
    let rejected = search.rejected.iter().map(|trial| trial.1);
    let changes = rejected.clone().map(|trial| trial.1);
    let (least, greatest) = extent(changes.chain([0.0, step.change]));
    let (low, high) = extent(search.curve.iter().map(|point| point.1));
    // The curve is cut off far from the trials, or a peak between them would put all on one row.
    let reach = greatest - least;
    let (low, high) = (low.max(least - reach), high.min(greatest + reach));
    let margin = 0.2 * (high - low);
    let line = (search.curve.iter())
        .map(|&(alpha, _)| (alpha, search.required(alpha)))
        .filter(|point| (low - margin..=high + margin).contains(&point.1));
    let mut datasets =
        vec![Dataset::new("Armijo line", Stroke::Dashed, line).coloured(Colour::PURPLE)];
    let is_inside = |point: &(f64, f64)| (low..=high).contains(&point.1);
    for piece in search.curve.chunk_by(|a, b| is_inside(a) || is_inside(b)) {
        let clipped = piece.iter().map(|&(alpha, change)| (alpha, change.max(low).min(high)));
        datasets.extend((piece.len() > 1).then(|| chart::line(Colour::BLUE, clipped)));
    }
    datasets.push(chart::marks("rejected", REJECTED, rejected));
    datasets.push(chart::marks("accepted", ACCEPTED, [accepted]));
    Figure {
        title: "Change in f on the Cayley curve".into(),
        x: Axis {
            logarithmic: search.logarithmic,
            ..Axis::linear(if search.logarithmic { "log α" } else { "α" })
        },
        y: Axis::linear("change in f"),
        datasets,
    }
}

/// The rows of `acsa solve --trace` around the cursor.
pub(super) fn steps(app: &App, canvas: &mut Canvas, area: Rect) {
    let inside = canvas.panel(area, "Iterations");
    let Some((shown, detail)) = app.shown_detail() else {
        return;
    };
    let (place, room) = (
        detail.snapshot.iteration - shown.details[0].snapshot.iteration,
        inside.height.saturating_sub(1),
    );
    let first = window(place, shown.details.len(), room);
    let visible = &shown.details[first..shown.details.len().min(first + usize::from(room))];
    let row = |detail: &IterationDetail| {
        let (at, next) = (&detail.snapshot, detail.step.as_ref().map(|step| step.next));
        let capped = matches!(&detail.step, Some(StepDetail { kind: StepKind::Backtracking(search), .. }) if search.capped);
        let cell = |value, digits| Cell::number(value, |value| number::significant(value, digits));
        vec![
            Cell::count(at.iteration),
            cell(at.value, number::FULL),
            cell(at.gradient_norm, number::BRIEF),
            cell(next.and_then(|next| next.alpha).unwrap_or(f64::NAN), number::BRIEF),
            next.map_or_else(Cell::empty, |next| Cell::count(next.trials)),
            Cell::text(if capped { "binds" } else { "" }),
        ]
    };
    let names = [("value", "λ_k"), ("gradient", "‖g_k‖"), ("alpha", "α_k"), ("cap", "α_max")];
    let names = names.map(|(key, name)| (key, canvas.theme.spell(name)));
    let table =
        Table::new(&["k", "value", "gradient", "alpha", "trials", "cap"], visible.iter().map(row));
    let table = table.headed(&names.each_ref().map(|(key, name)| (*key, name.as_str())));
    study::table(canvas, inside, &table, Some(place - first), |row| {
        Hotspot::Iteration(visible[row].snapshot.iteration)
    });
    canvas.footnotes(
        area,
        "",
        shown.ending.map_or("under way", |start| text::status(start.status)),
    );
}
