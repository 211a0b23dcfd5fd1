//! f over the sphere, with a start's path and the eigenvectors.

use ratatui::layout::Constraint::Length;
use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, after, below, row};
use super::chart::{self, Look};
use crate::PointType;
use crate::app::report::{Axis, Figure, Series, Stroke};
use crate::app::tui::state::App;
use crate::app::tui::theme::{BLUE, FAINT, GREEN, ORANGE, PLAIN, PURPLE};
use crate::app::tui::work::{SphereSamples, SphereValues};

const SHADES: [&str; 4] = ["·", "░", "▒", "▓"];
const PATH: Look = Look::marks("•", ORANGE);
const KINDS: [(&str, Look); 3] = [
    ("min", Look::marks("▼", GREEN.bold())),
    ("max", Look::marks("▲", PURPLE.bold())),
    ("other", Look::marks("×", PLAIN.bold())),
];

fn kind(point_type: Option<PointType>) -> usize {
    match point_type {
        Some(PointType::Min) => 0,
        Some(PointType::Max) => 1,
        _ => 2,
    }
}

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let k = app.focus.cursor.unwrap_or(0);
    match app
        .shown()
        .and_then(|shown| shown.sphere)
        .map(|sphere| (sphere, &sphere.values))
    {
        Some((sphere, SphereValues::Circle(values))) => circle(canvas, area, sphere, values, k),
        Some((sphere, SphereValues::Disc(shares))) => disc(canvas, area, sphere, shares, k),
        None if app
            .shown()
            .is_some_and(|shown| !shown.replaying && shown.ending.is_some()) =>
        {
            canvas.empty_panel(
                area,
                "f on the sphere",
                "f is not defined on the whole sphere.",
            )
        }
        None => canvas.empty_panel(area, "f on the sphere", ""),
    }
}

fn circle(
    canvas: &mut Canvas,
    area: Rect,
    sphere: &SphereSamples,
    values: &[(f64, f64)],
    k: usize,
) {
    let path = |wanted: &dyn Fn(usize) -> bool| {
        sphere
            .path
            .iter()
            .filter(|point| wanted(point.0))
            .map(|point| point.1)
            .collect::<Vec<_>>()
    };
    let is_named = |name| if area.width < 44 { "" } else { name };
    let mut series = vec![
        Series::new("", Stroke::Line, values.iter().copied()),
        Series::new(is_named("path"), Stroke::Marked, path(&|at| at < k)),
    ];
    for (index, (name, _)) in KINDS.iter().enumerate() {
        let marks = sphere
            .eigenvectors
            .iter()
            .filter(|mark| kind(mark.1) == index);
        series.push(Series::new(
            is_named(name),
            Stroke::Marked,
            marks.map(|mark| mark.0),
        ));
    }
    series.push(Series::new("x_k", Stroke::Marked, path(&|at| at == k)));
    let figure = Figure {
        title: "f on the circle".into(),
        x: Axis::linear("degrees"),
        y: Axis::linear(""),
        series,
    };
    chart::draw(
        canvas,
        area,
        &figure,
        &[
            Look::line("", BLUE),
            PATH,
            KINDS[0].1,
            KINDS[1].1,
            KINDS[2].1,
            Look::CURSOR,
        ],
    );
}

fn disc(canvas: &mut Canvas, area: Rect, sphere: &SphereSamples, shares: &[f64], k: usize) {
    let mut inside = canvas.panel(area, "f on the sphere");
    let key = |(name, look): (&str, Look)| {
        Line::from(vec![
            Span::styled(look.mark, look.style),
            format!(" {name}").into(),
        ])
    };
    let kinds = KINDS.map(|(name, look)| {
        (
            if name == "other" {
                "saddle, degenerate"
            } else {
                name
            },
            look,
        )
    });
    if inside.width >= 2 * inside.height + 26 {
        let legend = after(inside, usize::from(inside.width) - 25);
        let rest = canvas.lines(
            legend,
            kinds
                .into_iter()
                .chain([("x_k", Look::CURSOR), ("its path, with k", PATH)])
                .map(key),
        );
        let rest = canvas.lines(rest, [format!("{} f, low to high", SHADES.concat())]);
        let rim = if sphere.antipodal {
            "90° from it. x and -x are one point"
        } else {
            "its opposite"
        };
        canvas.paragraph(
            below(rest, 1),
            &format!("The centre is where the path ends, and the rim is {rim}."),
            FAINT,
        );
        inside.width -= 26;
    } else {
        canvas.footnotes(
            area,
            if area.width < 40 {
                "▼min ▲max ◆x_k"
            } else {
                "▼ min  ▲ max  × saddle  ◆ x_k  · low"
            },
            "",
        );
    }
    let rows = inside.height.min(inside.width / 2);
    let plot = inside.centered(Length(2 * rows), Length(rows));
    if plot.is_empty() {
        return;
    }
    let along = |cell: u16, cells: u16| (f64::from(cell) + 0.5) / f64::from(cells) * 2.0 - 1.0;
    for spot in plot.positions() {
        let place = (
            along(spot.x - plot.x, plot.width),
            -along(spot.y - plot.y, plot.height),
        );
        if let Some(share) = SphereValues::shade(shares, place) {
            let shade = SHADES[(share * SHADES.len() as f64) as usize];
            canvas.buffer[spot].set_symbol(shade).set_style(BLUE);
        }
    }
    let mut put = |(u, v): (f64, f64), mark: &str, style: Style| {
        let cell = |along: f64, cells: u16| {
            (((along + 1.0) / 2.0 * f64::from(cells)) as usize).min(usize::from(cells) - 1)
        };
        canvas.line(
            after(row(plot, cell(-v, plot.height)), cell(u, plot.width)),
            Span::styled(mark, style),
        );
    };
    // A small picture has room only for the arc of the present iteration.
    let is_drawn = |from: usize| from == k || (from < k && rows > 12);
    sphere
        .arcs
        .iter()
        .filter(|arc| is_drawn(arc.0))
        .for_each(|arc| put(arc.1, PATH.mark, PATH.style));
    for &(at, place) in sphere.path.iter().rev() {
        put(
            place,
            &if at < 10 {
                at.to_string()
            } else {
                PATH.mark.into()
            },
            PATH.style.bold(),
        );
    }
    for &(place, point_type) in &sphere.eigenvectors {
        let look = KINDS[kind(point_type)].1;
        put(place, look.mark, look.style);
    }
    sphere
        .path
        .iter()
        .filter(|point| point.0 == k)
        .for_each(|point| put(point.1, Look::CURSOR.mark, Look::CURSOR.style));
}
