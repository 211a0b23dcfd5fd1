//! A [`Figure`] in the terminal. Each series has its own mark as well as its own colour.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{self, Context};

use super::canvas::{Canvas, after, row};
use crate::app::report::{Figure, Scale, Series, Stroke};
use crate::app::tui::theme::{BLUE, FAINT, GREEN, OLIVE, ORANGE, PURPLE};

const MOST_TICKS: usize = 12;
const LOOKS: [(&str, Style); 5] = [
    ("●", BLUE),
    ("■", ORANGE),
    ("▲", GREEN),
    ("◆", PURPLE),
    ("×", OLIVE),
];

pub(super) fn draw(canvas: &mut Canvas, area: Rect, figure: &Figure) {
    let inside = canvas.panel(area, &figure.title);
    let legend = legend(figure);
    let height = inside
        .height
        .saturating_sub(1 + u16::from(legend.width() > 0));
    canvas.footnotes(area, &figure.x.label, "");
    if height < 2 || figure.series.iter().all(|series| series.points.is_empty()) {
        return;
    }
    let (x, y) = figure.scales(
        (usize::from(inside.width) / 5).min(MOST_TICKS),
        (usize::from(height) / 2 + 1).min(MOST_TICKS),
    );
    let gutter = y.labels().iter().map(String::len).max().unwrap_or(0);
    let plot = Rect {
        height,
        ..after(inside, gutter + 1)
    };
    if plot.width < 2 {
        return;
    }
    canvas.lines(
        Rect {
            height,
            ..after(inside, gutter)
        },
        vec![Span::styled("│", FAINT); height.into()],
    );
    for (share, label) in y.ticks() {
        canvas.line(
            row(inside, cell(1.0 - share, height)),
            Span::styled(format!("{label:>gutter$}┤"), FAINT),
        );
    }
    x_labels(canvas, row(inside, height.into()), plot, &x);
    canvas.line(row(inside, usize::from(height) + 1), legend.centered());

    let placed = |series: &Series| {
        series
            .points
            .iter()
            .filter_map(|&(a, b)| Some((x.position(a)?, y.position(b)?)))
            .collect::<Vec<_>>()
    };
    let all: Vec<_> = figure
        .series
        .iter()
        .map(|series| (series, placed(series)))
        .zip(LOOKS.iter().cycle())
        .collect();
    let paint = |context: &mut Context| {
        for ((series, points), (_, style)) in all.iter().rev() {
            strokes(
                context,
                series.stroke,
                points,
                y.position(0.0).unwrap_or(0.0),
                style.fg.unwrap_or(Color::Reset),
            );
        }
    };
    let (marker, dots) = if canvas.theme.ascii {
        (Marker::Dot, [1.0, 1.0])
    } else {
        (Marker::Braille, [2.0, 4.0])
    };
    // Positions 0 and 1 lie in the middle of the outermost cells, where their ticks are.
    let bounds = |cells: u16, dots: f64| {
        let margin = (dots - 1.0) / (2.0 * dots * f64::from(cells - 1));
        [-margin, 1.0 + margin]
    };
    canvas::Canvas::default()
        .marker(marker)
        .x_bounds(bounds(plot.width, dots[0]))
        .y_bounds(bounds(plot.height, dots[1]))
        .paint(paint)
        .render(plot, canvas.buffer);
    for (index, ((series, points), (mark, style))) in all.iter().enumerate().rev() {
        let is_marked = |&(place, _): &(usize, _)| match series.stroke {
            Stroke::Marked | Stroke::Stems => true,
            // The mark on the way differs in place, so that a curve under another still shows.
            Stroke::Line => {
                !series.name.is_empty()
                    && [points.len() - 1, points.len() * (index + 3) / 9].contains(&place)
            }
            Stroke::Dashed => false,
        };
        for (_, &(a, b)) in points.iter().enumerate().filter(is_marked) {
            canvas.line(
                after(row(plot, cell(1.0 - b, plot.height)), cell(a, plot.width)),
                Span::styled(*mark, *style),
            );
        }
    }
}

fn strokes(
    context: &mut Context,
    stroke: Stroke,
    points: &[(f64, f64)],
    ground: f64,
    colour: Color,
) {
    let mut join = |from: (f64, f64), to: (f64, f64)| {
        context.draw(&canvas::Line::new(from.0, from.1, to.0, to.1, colour))
    };
    for (index, &point) in points.iter().enumerate() {
        join(
            if stroke == Stroke::Stems {
                (point.0, ground)
            } else {
                points[index.saturating_sub(1)]
            },
            point,
        );
    }
}

/// The cell, of `len`, that holds a position between 0 and 1.
fn cell(position: f64, len: u16) -> usize {
    (position * f64::from(len - 1)).round() as usize
}

/// Centres each label under its tick, and leaves out one that would touch the last.
fn x_labels(canvas: &mut Canvas, line: Rect, plot: Rect, scale: &Scale) {
    let mut free = 0;
    for (share, label) in scale.ticks() {
        let centre = usize::from(plot.x - line.x) + cell(share, plot.width);
        let at = centre
            .saturating_sub(label.len() / 2)
            .min(usize::from(line.width).saturating_sub(label.len()));
        if at >= free {
            canvas.line(after(line, at), Span::styled(&label, FAINT));
            free = at + label.len() + 1;
        }
    }
}

fn legend(figure: &Figure) -> Line<'_> {
    let named = figure
        .series
        .iter()
        .zip(LOOKS.iter().cycle())
        .filter(|(series, _)| !series.name.is_empty());
    let entry = |(series, &(mark, style)): (&Series, _)| {
        [
            Span::styled(
                if series.stroke == Stroke::Dashed {
                    "··"
                } else {
                    mark
                },
                style,
            ),
            format!(" {}  ", series.name).into(),
        ]
    };
    named.flat_map(entry).collect()
}
