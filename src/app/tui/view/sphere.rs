//! f over the sphere, with a start's path and the eigenvectors.

use ratatui::layout::Constraint::Length;
use ratatui::layout::Rect;
use ratatui::style::Color;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, after, below, bottom_edge, inset, row};
use super::chart::{self, CURSOR};
use crate::PointType;
use crate::app::report::{Axis, Colour, Dataset, Figure, Stroke};
use crate::app::tui::state::App;
use crate::app::tui::theme::{FAINT, PLAIN, ink, on};
use crate::app::tui::work::{SIDE, SphereSamples, SphereValues};

const TITLE: &str = "f on the sphere";
/// From low to high f, on a terminal without colour.
const SHADES: [&str; 4] = ["·", "░", "▒", "▓"];
const PATH: (char, Colour) = ('•', Colour::ORANGE);
const KINDS: [(&str, (char, Colour)); 3] =
    [("min", ('▼', Colour::PURPLE)), ("max", ('▲', Colour::GOLD)), ("other", ('×', Colour::RED))];

fn kind(point_type: Option<PointType>) -> usize {
    match point_type {
        Some(PointType::Min) => 0,
        Some(PointType::Max) => 1,
        _ => 2,
    }
}

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let k = app.focus.cursor.unwrap_or(0);
    match app.shown().and_then(|shown| shown.sphere).map(|sphere| (sphere, &sphere.values)) {
        Some((sphere, SphereValues::Circle(values))) => circle(canvas, area, sphere, values, k),
        Some((sphere, SphereValues::Disc(shares))) => disc(canvas, area, sphere, shares, k),
        None if app.shown().is_some_and(|shown| !shown.replaying && shown.ending.is_some()) => {
            canvas.empty_panel(area, "f on the sphere", "f is not defined on the whole sphere.")
        }
        None => canvas.empty_panel(area, TITLE, ""),
    }
}

fn eigenvectors(sphere: &SphereSamples) -> impl Iterator<Item = Dataset> {
    KINDS.into_iter().enumerate().map(|(index, (name, look))| {
        let marks = sphere.eigenvectors.iter().filter(|mark| kind(mark.1) == index);
        chart::marks(name, look, marks.map(|mark| mark.0))
    })
}

fn cursor(sphere: &SphereSamples, k: usize) -> Dataset {
    let at_k = sphere.path.iter().filter(|point| point.0 == k);
    chart::marks("x_k", CURSOR, at_k.map(|point| point.1))
}

fn circle(
    canvas: &mut Canvas,
    area: Rect,
    sphere: &SphereSamples,
    values: &[(f64, f64)],
    k: usize,
) {
    let path = sphere.path.iter().filter(|point| point.0 < k);
    let mut datasets = vec![
        chart::line(Colour::BLUE, values.iter().copied()),
        chart::marks("path", PATH, path.map(|point| point.1)),
    ];
    datasets.extend(eigenvectors(sphere));
    if area.width < 44 {
        datasets.iter_mut().for_each(|dataset| dataset.name.clear());
    }
    datasets.push(cursor(sphere, k));
    let figure =
        Figure::new("f on the circle", Axis::linear("degrees"), Axis::linear("f"), datasets);
    chart::draw(canvas, area, &figure);
}

/// The marks on the disc, from the bottom layer to the top.
fn disc_marks(sphere: &SphereSamples, k: usize, is_small: bool) -> Vec<Dataset> {
    // A small picture has room only for the arc of the present iteration.
    let arcs = (sphere.arcs.iter()).filter(|arc| arc.0 == k || (arc.0 < k && !is_small));
    let mut datasets = vec![chart::marks("", PATH, arcs.map(|arc| arc.1))];
    datasets.extend(sphere.path.iter().rev().map(|&(at, point)| {
        let digit = char::from_digit(at.min(10) as u32, 10);
        chart::marks("", (digit.unwrap_or(PATH.0), PATH.1), [point])
    }));
    datasets.extend(eigenvectors(sphere).chain([cursor(sphere, k)]));
    datasets
}

/// The centre of cell `index`, when `count` cells divide [-1, 1].
fn centre(index: usize, count: usize) -> f64 {
    (index as f64 + 0.5) / count as f64 * 2.0 - 1.0
}

/// Draws the key beside the disc if there is room, and returns the room that is left for the disc.
fn legend(canvas: &mut Canvas, area: Rect, sphere: &SphereSamples) -> Rect {
    let mut inside = canvas.panel(area, TITLE);
    let key = |(name, (mark, colour)): (&str, (char, Colour))| {
        let mark = Span::styled(format!(" {mark}"), ink(colour).bold().not_dim());
        [mark, Span::styled(format!(" {name} "), PLAIN.not_dim())]
    };
    let shades = SHADES.concat();
    if inside.width < 2 * inside.height + 26 {
        // A narrow key has no space after a mark.
        let entry = |(name, (mark, colour)): (&str, (char, Colour))| {
            let mark = Span::styled(format!(" {mark}"), ink(colour).bold().not_dim());
            let gap = if area.width < 30 { "" } else { " " };
            [mark, Span::styled(format!("{gap}{name}"), PLAIN.not_dim())]
        };
        let mut line = Line::from_iter(KINDS.into_iter().flat_map(entry));
        line.push_span(" ");
        canvas.line(inset(bottom_edge(area)), line);
        let mut line = Line::from_iter(entry(("x_k", CURSOR)));
        line.extend([Span::styled(" 0-9", ink(PATH.1).bold()), " its path".into()]);
        if area.width >= 46 {
            line.extend(canvas.heat_key(&shades, " f, low to high").spans);
        }
        inside.height = inside.height.saturating_sub(1);
        canvas.line(row(inset(area), usize::from(inside.height) + 1), line);
        return inside;
    }
    let other = ("saddle, degenerate", KINDS[2].1);
    let entries = [KINDS[0], KINDS[1], other, ("x_k", CURSOR), ("its path, with k", PATH)];
    let lines = entries.map(|entry| Line::from_iter(key(entry)));
    let rest = canvas.lines(after(inside, usize::from(inside.width) - 25), lines);
    let rest = canvas.lines(rest, [canvas.heat_key(&shades, " f, low to high")]);
    let rim = match sphere.antipodal {
        true => "90° from it. x and -x are one point",
        false => "the opposite point",
    };
    let note = format!("The centre is where the path ends, and the rim is {rim}.");
    canvas.paragraph(after(below(rest, 1), 1), &note, FAINT);
    inside.width -= 26;
    inside
}

fn disc(canvas: &mut Canvas, area: Rect, sphere: &SphereSamples, shares: &[f64], k: usize) {
    let inside = legend(canvas, area, sphere);
    let rows = inside.height.min(inside.width / 2);
    let plot = inside.centered(Length(2 * rows), Length(rows));
    if plot.is_empty() {
        return;
    }
    // Each cell is two square pixels, one above the other.
    let pixels = usize::from(plot.width);
    let shade =
        |column, row| SphereValues::shade(shares, (centre(column, pixels), -centre(row, pixels)));
    let colour = |share: f64| Color::Indexed(Colour::heat(share).0);
    let has_colour = canvas.theme.shades_in_colour();
    for spot in plot.positions() {
        let (column, row) = (usize::from(spot.x - plot.x), usize::from(spot.y - plot.y));
        let cell = &mut canvas.buffer[spot];
        match (shade(column, 2 * row), shade(column, 2 * row + 1)) {
            (None, None) => cell,
            (Some(share), _) | (_, Some(share)) if !has_colour => {
                cell.set_symbol(SHADES[(share * SHADES.len() as f64) as usize])
            }

            (Some(upper), lower) => (cell.set_char('▀').set_fg(colour(upper)))
                .set_bg(lower.map_or(Color::Reset, colour)),
            (None, Some(lower)) => cell.set_char('▄').set_fg(colour(lower)),
        };
    }
    let marks = disc_marks(sphere, k, rows <= 12);
    let shading = Colour::HEAT.map(|colour| tiles(shares, colour));
    let mut figure = Figure::new(TITLE, Axis::hidden(), Axis::hidden(), shading.into());
    figure.datasets.extend(marks);
    let cell = |along: f64, cells: u16| {
        (((along + 1.0) / 2.0 * f64::from(cells)) as usize).min(usize::from(cells) - 1)
    };
    for (index, dataset) in figure.datasets.iter().enumerate().skip(Colour::HEAT.len()) {
        let look = figure.look(index);
        // An eigenvector or x_k fills its cell, so that it shows on any shade.
        let style = if dataset.name.is_empty() { ink(look.colour) } else { on(look.colour) };
        for &(u, v) in &dataset.points {
            let spot = after(row(plot, cell(-v, plot.height)), cell(u, plot.width));
            canvas.line(spot, Span::styled(look.mark.to_string(), style.bold()));
            // Two digits side by side would read as one number, so the later one becomes a dot.
            for x in [spot.x - 1, spot.x + 1].into_iter().filter(|_| look.mark.is_ascii_digit()) {
                let beside = &mut canvas.buffer[(x, spot.y)];
                if beside.symbol().starts_with(|symbol: char| symbol.is_ascii_digit()) {
                    beside.set_char(PATH.0);
                }
            }
        }
    }
    canvas.figures.push(figure);
}

/// The grid points of the disc that have this colour.
fn tiles(shares: &[f64], colour: Colour) -> Dataset {
    let grid =
        (0..SIDE * SIDE).map(|index| (centre(index % SIDE, SIDE), centre(index / SIDE, SIDE)));
    let has_colour =
        |&point: &_| SphereValues::shade(shares, point).map(Colour::heat) == Some(colour);
    Dataset::new("", Stroke::Tiles, grid.filter(has_colour)).coloured(colour)
}
