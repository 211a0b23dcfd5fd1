//! The Step tab: why one step was taken.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::canvas::{Canvas, window};
use super::chart::{self, Look};
use super::{graphs, reasons, sphere, study};
use crate::app::report::{Axis, Cell, Figure, Series, Stroke, Table, extent, number, text};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::tab::Graph;
use crate::app::tui::theme::{BLUE, FAULT, GREEN, PURPLE};
use crate::app::tui::work::{Backtracking, Moment, Stride, Way};

const ACCEPTED: Look = Look::marks("●", GREEN.bold());

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (is_large, has_globe) = (area.width >= 100 && area.height >= 28, app.has_globe());
    let least = match () {
        () if is_large => area.height / 3,
        () if has_globe => (area.height + 2) / 2,
        () => 7,
    };
    let beside = if has_globe && !is_large {
        area.width * 2 / 5
    } else {
        0
    };
    let height = least
        .max(reasons::height(app, canvas, area.width - beside))
        .min(area.height - 6);
    let [mut upper, mut lower] = area.layout(&Layout::vertical([Fill(1), Length(height)]));
    if has_globe {
        let strip = if is_large { &mut upper } else { &mut lower };
        let width = (2 * strip.height).min(strip.width * 2 / 5);
        let [rest, globe] = strip.layout(&Layout::horizontal([Fill(1), Length(width)]));
        sphere::draw(app, canvas, globe);
        *strip = rest;
    }
    if is_large {
        let [rest, table] = lower.layout(&Layout::horizontal([Fill(1), Length(60)]));
        steps(app, canvas, table);
        lower = rest;
    }
    curve(app, canvas, upper);
    reasons::draw(app, canvas, lower, is_large);
}

/// f along the step's curve, or where it has none, the start's values.
pub(super) fn curve(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some((shown, moment)) = app.shown_moment() else {
        return canvas.placard(area, "f along the step", "");
    };
    let (figure, looks) = match moment.stride.as_ref().map(|stride| (stride, &stride.way)) {
        Some((stride, Way::Backtracking(search))) => (
            cayley(stride, search),
            &[
                Look::line("", PURPLE),
                Look::line("", BLUE),
                Look::marks("×", FAULT.bold()),
                ACCEPTED,
            ][..],
        ),
        Some((stride, Way::Circle(points))) => {
            let figure = Figure {
                title: "Change in f on the great circle".into(),
                x: Axis::linear("angle in degrees"),
                y: Axis::linear(""),
                series: vec![
                    Series::new("", Stroke::Line, points.iter().copied()),
                    Series::new("taken", Stroke::Marked, [(stride.degrees, stride.change)]),
                ],
            };
            (figure, &[Look::line("", BLUE), ACCEPTED][..])
        }
        _ => return graphs::enlarged(app, canvas, area, Graph::Value),
    };
    chart::draw(canvas, area, &figure, looks);
    canvas.subtitle(
        area,
        &figure.title,
        &graphs::place(moment.snapshot.iteration, &shown),
    );
}

fn cayley(stride: &Stride, search: &Backtracking) -> Figure {
    // The line is cut where it leaves the curve behind, or it would flatten the curve.
    let (low, high) = extent(search.curve.iter().map(|point| point.1));
    let margin = 0.2 * (high - low);
    let line = search
        .curve
        .iter()
        .map(|&(alpha, _)| (alpha, search.required(alpha)));
    Figure {
        title: "Change in f on the Cayley curve".into(),
        x: if search.logarithmic {
            Axis::log("log α")
        } else {
            Axis::linear("α")
        },
        y: Axis::linear(""),
        series: vec![
            Series::new(
                "Armijo line",
                Stroke::Dashed,
                line.filter(|point| (low - margin..=high + margin).contains(&point.1)),
            ),
            Series::new("", Stroke::Line, search.curve.iter().copied()),
            Series::new(
                "rejected",
                Stroke::Marked,
                search.rejected.iter().map(|trial| trial.1),
            ),
            Series::new(
                "accepted",
                Stroke::Marked,
                [(search.accepted, stride.change)],
            ),
        ],
    }
}

/// The rows of `acsa solve --trace` around the cursor.
pub(super) fn steps(app: &App, canvas: &mut Canvas, area: Rect) {
    let inside = canvas.panel(area, "Steps");
    let Some((shown, moment)) = app.shown_moment() else {
        return;
    };
    let (place, room) = (
        moment.snapshot.iteration - shown.moments[0].snapshot.iteration,
        inside.height.saturating_sub(1),
    );
    let first = window(place, shown.moments.len(), room);
    let visible = &shown.moments[first..shown.moments.len().min(first + usize::from(room))];
    let row = |moment: &Moment| {
        let (at, next) = (
            &moment.snapshot,
            moment.stride.as_ref().map(|stride| stride.next),
        );
        let capped = matches!(&moment.stride, Some(Stride { way: Way::Backtracking(search), .. }) if search.capped);
        let cell = |value, digits| Cell::number(value, |value| number::significant(value, digits));
        vec![
            Cell::count(at.iteration),
            cell(at.value, number::FULL),
            cell(at.gradient_norm, number::BRIEF),
            cell(
                next.and_then(|next| next.alpha).unwrap_or(f64::NAN),
                number::BRIEF,
            ),
            next.map_or_else(Cell::empty, |next| Cell::count(next.trials)),
            Cell::text(if capped { "binds" } else { "" }),
        ]
    };
    let names = [
        ("value", "λ_k"),
        ("gradient", "‖g_k‖"),
        ("alpha", "α_k"),
        ("cap", "α_max"),
    ];
    let names = names.map(|(key, name)| (key, canvas.theme.spell(name)));
    let table = Table::new(
        &["k", "value", "gradient", "alpha", "trials", "cap"],
        visible.iter().map(row),
    );
    let table = table.headed(&names.each_ref().map(|(key, name)| (*key, name.as_str())));
    study::table(canvas, inside, &table, Some(place - first), |row| {
        Hotspot::Iteration(visible[row].snapshot.iteration)
    });
    canvas.footnotes(
        area,
        "",
        shown
            .ending
            .map_or("under way", |start| text::status(start.status)),
    );
}
