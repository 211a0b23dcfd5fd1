//! A [`Figure`] in the terminal. Each series has its own mark or line as well as its own colour.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{self, Context, Points};

use super::canvas::{Canvas, after, row};
use crate::app::report::{Figure, Scale, Series, Stroke};
use crate::app::tui::theme::{BLUE, FAINT, GREEN, GREY, OLIVE, ORANGE, PURPLE};

const MOST_TICKS: usize = 12;
/// A dotted line has a dot in every so many columns or rows.
const DOT_SPACING: f64 = 1.5;

/// How a series is drawn.
#[derive(Clone, Copy)]
pub(super) struct Look {
    /// Empty for none.
    pub mark: &'static str,
    pub style: Style,
    joined: bool,
}

impl Look {
    pub const USUAL: [Self; 5] = [
        Self::line("●", BLUE),
        Self::line("■", ORANGE),
        Self::line("▲", GREEN),
        Self::line("◆", PURPLE),
        Self::line("×", OLIVE),
    ];
    pub const BEFORE: Self = Self::line("", GREY);
    pub const CURSOR: Self = Self::marks("◆", ORANGE.bold());

    pub const fn line(mark: &'static str, style: Style) -> Self {
        Self {
            mark,
            style,
            joined: true,
        }
    }

    pub const fn marks(mark: &'static str, style: Style) -> Self {
        Self {
            mark,
            style,
            joined: false,
        }
    }
}

/// Where a chart's points went.
pub(super) struct Plot {
    area: Rect,
    x: Scale,
}

impl Plot {
    /// For each column of the chart, the index of the nearest of `xs`.
    pub fn columns(&self, xs: impl Iterator<Item = f64>) -> Vec<(Rect, usize)> {
        let placed = |(index, x)| Some((cell(self.x.position(x)?, self.area.width), index));
        let places: Vec<_> = xs.enumerate().filter_map(placed).collect();
        let nearest = |(at, column)| {
            Some((
                column,
                places.iter().min_by_key(|place| place.0.abs_diff(at))?.1,
            ))
        };
        self.area
            .columns()
            .enumerate()
            .filter_map(nearest)
            .collect()
    }
}

/// `looks` go with the series in order. A later series lies over an earlier one.
pub(super) fn draw(
    canvas: &mut Canvas,
    area: Rect,
    figure: &Figure,
    looks: &[Look],
) -> Option<Plot> {
    let inside = canvas.panel(area, &figure.title);
    let layers: Vec<_> = figure.series.iter().zip(looks.iter().cycle()).collect();
    let legend = canvas.spelled(legend(&layers));
    let room = usize::from(area.width).saturating_sub(canvas.width_of(&figure.x.label) + 4);
    let has_legend_row = legend.width() > room && inside.height > 5;
    let height = inside.height.saturating_sub(1 + u16::from(has_legend_row));
    canvas.footnotes(area, &figure.x.label, "");
    if has_legend_row {
        canvas.line(row(inside, usize::from(height) + 1), legend.centered());
    } else if legend.width() <= room {
        let edge = row(area, usize::from(area.height).saturating_sub(1));
        let at = usize::from(area.width).saturating_sub(legend.width() + 1);
        canvas.line(after(edge, at), legend);
    }
    if height < 2 || figure.series.iter().all(|series| series.points.is_empty()) {
        return None;
    }
    let (x, y) = figure.tight_scales(
        (usize::from(inside.width) / 8).min(MOST_TICKS),
        (usize::from(height) / 2 + 1).min(MOST_TICKS),
    );
    let gutter = y.ticks().map(|tick| tick.1.len()).max().unwrap_or(0);
    let plot = Rect {
        height,
        ..after(inside, gutter + 1)
    };
    if plot.width < 2 {
        return None;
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
    let ticks = x.ticks().map(|(share, label)| {
        (
            usize::from(plot.x - inside.x) + cell(share, plot.width),
            label,
        )
    });
    axis_labels(canvas, row(inside, height.into()), ticks, None);

    let place = |&(a, b): &(f64, f64)| Some((x.position(a)?, y.position(b)?));
    let placed: Vec<Vec<_>> = figure
        .series
        .iter()
        .map(|series| series.points.iter().filter_map(place).collect())
        .collect();
    for ((series, look), points) in layers
        .iter()
        .zip(&placed)
        .filter(|((_, look), _)| look.joined)
    {
        strokes(
            canvas,
            plot,
            series.stroke,
            look,
            points,
            y.position(0.0).unwrap_or(0.0),
        );
    }
    for (index, ((series, look), points)) in layers.iter().zip(&placed).enumerate() {
        let is_marked = |&(place, _): &(usize, _)| match series.stroke {
            // The mark on the way differs in place, so that a curve under another still shows.
            Stroke::Line => {
                !series.name.is_empty()
                    && [points.len() - 1, points.len() * (index + 3) / 9].contains(&place)
            }
            Stroke::Dashed => false,
            _ => true,
        };
        for (_, &(a, b)) in points.iter().enumerate().filter(is_marked) {
            let spot = after(row(plot, cell(1.0 - b, plot.height)), cell(a, plot.width));
            canvas.line(spot, Span::styled(look.mark, look.style));
        }
    }
    Some(Plot { area: plot, x })
}

fn strokes(
    canvas: &mut Canvas,
    plot: Rect,
    stroke: Stroke,
    look: &Look,
    points: &[(f64, f64)],
    ground: f64,
) {
    let (marker, dots) = match (canvas.theme.ascii, stroke) {
        (false, _) => (Marker::Braille, [2.0, 4.0]),
        (true, Stroke::Dashed) => (Marker::Custom('-'), [1.0, 1.0]),
        (true, _) => (Marker::Dot, [1.0, 1.0]),
    };
    let colour = look.style.fg.unwrap_or(Color::Reset);
    let paint = |context: &mut Context| {
        if stroke == Stroke::Dashed {
            return context.draw(&Points::new(&dotted(points, plot), colour));
        }
        for (index, &to) in points.iter().enumerate() {
            let from = if stroke == Stroke::Stems {
                (to.0, ground)
            } else {
                points[index.saturating_sub(1)]
            };
            context.draw(&canvas::Line::new(from.0, from.1, to.0, to.1, colour));
        }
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
}

/// Evenly spaced points of the line through `points`.
fn dotted(points: &[(f64, f64)], plot: Rect) -> Vec<(f64, f64)> {
    let (mut dots, mut due) = (Vec::new(), 0.0);
    for pair in points.windows(2) {
        let (across, up) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
        let length =
            (across * f64::from(plot.width - 1)).hypot(2.0 * up * f64::from(plot.height - 1));
        while due < length {
            dots.push((
                pair[0].0 + across * due / length,
                pair[0].1 + up * due / length,
            ));
            due += DOT_SPACING;
        }
        due -= length;
    }
    dots
}

/// The cell, of `len`, that holds a position between 0 and 1.
pub(super) fn cell(position: f64, len: u16) -> usize {
    (position * f64::from(len - 1)).round() as usize
}

/// Centres each label on its column, and leaves out one that would touch the last, or `reserved`.
pub(super) fn axis_labels(
    canvas: &mut Canvas,
    line: Rect,
    ticks: impl Iterator<Item = (usize, String)>,
    reserved: Option<usize>,
) {
    let mut free = 0;
    for (centre, label) in ticks {
        let at = centre
            .saturating_sub(label.len() / 2)
            .min(usize::from(line.width).saturating_sub(label.len()));
        if at >= free
            && !reserved.is_some_and(|column| (at..at + label.len() + 2).contains(&(column + 1)))
        {
            canvas.line(after(line, at), Span::styled(&label, FAINT));
            free = at + label.len() + 1;
        }
    }
}

fn legend(layers: &[(&Series, &Look)]) -> Line<'static> {
    let entry = |(series, look): &(&Series, &Look)| {
        let sample = match (series.stroke, look.mark) {
            (Stroke::Dashed, _) => "┄┄",
            (_, "") => "⠒⠒",
            (_, mark) => mark,
        };
        [
            Span::styled(format!(" {sample}"), look.style.not_dim()),
            Span::styled(format!(" {} ", series.name), Style::new().not_dim()),
        ]
    };
    layers
        .iter()
        .filter(|(series, _)| !series.name.is_empty() && !series.points.is_empty())
        .flat_map(entry)
        .collect()
}
