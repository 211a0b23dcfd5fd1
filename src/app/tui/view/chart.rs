//! A [`Figure`] in the terminal. Each dataset has its own mark or line as well as its own colour.

use ratatui::layout::Rect;
use ratatui::style::{Color, Style};
use ratatui::symbols::Marker;
use ratatui::text::{Line, Span};
use ratatui::widgets::Widget;
use ratatui::widgets::canvas::{self, Context, Points};

use super::canvas::{Canvas, after, row};
use crate::app::report::{Colour, Dataset, Figure, Scale, Stroke};
use crate::app::tui::theme::{FAINT, ink};

pub(super) const CURSOR: (char, Colour) = ('◆', Colour::ORANGE);
const MOST_TICKS: usize = 12;
/// A dotted line has a dot in every so many columns or rows.
const DOT_SPACING: f64 = 1.5;

/// An unnamed line.
pub(super) fn line(colour: Colour, points: impl IntoIterator<Item = (f64, f64)>) -> Dataset {
    Dataset::new("", Stroke::Line, points).coloured(colour)
}

/// Marks that no line joins.
pub(super) fn marks(
    name: &str,
    (mark, colour): (char, Colour),
    points: impl IntoIterator<Item = (f64, f64)>,
) -> Dataset {
    Dataset::new(name, Stroke::Points, points).coloured(colour).marked(mark)
}

/// Where a chart's points went.
pub(super) struct Plot {
    area: Rect,
    x: Scale,
}

impl Plot {
    /// The column in which `x` lies.
    pub fn column(&self, x: f64) -> Rect {
        let at = cell(self.x.position(x).unwrap_or(0.0), self.area.width);
        Rect { width: 1, ..after(self.area, at) }
    }

    /// Each column of the chart, with the value of x there.
    pub fn values(&self) -> impl Iterator<Item = (Rect, f64)> {
        let value = |at: u16| self.x.value(f64::from(at) / f64::from(self.area.width - 1));
        self.area.columns().zip((0..).map(value))
    }

    /// For each column of the chart, the index of the nearest of `xs`.
    pub fn columns(&self, xs: impl Iterator<Item = f64>) -> Vec<(Rect, usize)> {
        let placed = |(index, x)| Some((cell(self.x.position(x)?, self.area.width), index));
        let places: Vec<_> = xs.enumerate().filter_map(placed).collect();
        let nearest = |(at, column)| {
            Some((column, places.iter().min_by_key(|place| place.0.abs_diff(at))?.1))
        };
        self.area.columns().enumerate().filter_map(nearest).collect()
    }
}

/// A later dataset lies over an earlier one.
pub(super) fn draw(canvas: &mut Canvas, area: Rect, figure: &Figure) -> Option<Plot> {
    let inside = canvas.panel(area, &figure.title);
    let legend = canvas.spelled(legend(figure));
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
    if height < 2 || figure.datasets.iter().all(|dataset| dataset.points.is_empty()) {
        return None;
    }
    canvas.figures.push(figure.clone());
    let (x, y) = scales(figure, inside.width, height);
    let gutter = y.ticks().map(|tick| tick.1.len()).max().unwrap_or(0);
    let plot = Rect { height, ..after(inside, gutter + 1) };
    if plot.width < 2 {
        return None;
    }
    canvas.lines(
        Rect { height, ..after(inside, gutter) },
        vec![Span::styled("│", FAINT); height.into()],
    );
    for (share, label) in y.ticks() {
        canvas.line(
            row(inside, cell(1.0 - share, height)),
            Span::styled(format!("{label:>gutter$}┤"), FAINT),
        );
    }
    let ticks = x
        .ticks()
        .map(|(share, label)| (usize::from(plot.x - inside.x) + cell(share, plot.width), label));
    axis_labels(canvas, row(inside, height.into()), ticks, None);

    let runs = |index| figure.runs(index, [&x, &y], plot.width.into());
    let placed: Vec<_> = (0..figure.datasets.len()).map(runs).collect();
    // The two curves of an envelope cover the same times.
    let is_envelope = |(dataset, runs): (&Dataset, &Vec<Vec<(f64, f64)>>)| match &runs[..] {
        [upper, lower] if dataset.is_fit => {
            lower.first().map(|it| it.0) < upper.last().map(|it| it.0)
        }
        _ => false,
    };
    if figure.datasets.iter().zip(&placed).any(is_envelope) {
        canvas.subtitle(area, &figure.title, "envelope");
    }
    let ground = y.position(0.0).unwrap_or(0.0);
    for (index, (dataset, runs)) in figure.datasets.iter().zip(&placed).enumerate() {
        if !matches!(dataset.stroke, Stroke::Points | Stroke::Samples | Stroke::Level) {
            strokes(canvas, plot, dataset.stroke, figure.look(index).colour, runs, ground);
        }
    }
    for (index, (dataset, runs)) in figure.datasets.iter().zip(&placed).enumerate() {
        if matches!(dataset.stroke, Stroke::Samples | Stroke::Level) {
            interleaved(canvas, plot, dataset.stroke, figure.look(index).colour, runs);
            continue;
        }
        let points = runs.concat();
        let is_marked = |&(place, _): &(usize, _)| match dataset.stroke {
            // Each line has a mark at a place of its own, so that a line under another still shows.
            Stroke::Line => {
                !(dataset.name.is_empty() || figure.x.is_time)
                    && [points.len() - 1, points.len() * (index + 3) / 9].contains(&place)
            }
            stroke => stroke != Stroke::Dashed,
        };
        let look = figure.look(index);
        for (_, &(a, b)) in points.iter().enumerate().filter(is_marked) {
            let spot = after(row(plot, cell(1.0 - b, plot.height)), cell(a, plot.width));
            canvas.line(spot, Span::styled(look.mark.to_string(), ink(look.colour).bold()));
        }
    }
    Some(Plot { area: plot, x })
}

/// Chooses a y axis whose ticks are the same number of rows apart. Widening the range can achieve
/// that, so we try several numbers of ticks and take the one that leaves the most rows to the data.
fn scales(figure: &Figure, width: u16, height: u16) -> (Scale, Scale) {
    let columns = (usize::from(width) / 8).min(MOST_TICKS);
    let most = (usize::from(height) / 2 + 1).clamp(3, MOST_TICKS);
    let positions = |scale: &Scale| Vec::from_iter(scale.ticks().map(|tick| tick.0));
    let candidates = ((most / 2).max(3)..=most).map(|ticks| {
        let (x, y) = figure.tight_scales(columns, ticks);
        let tight = positions(&y);
        let gap = |pair: &[f64]| cell(1.0 - pair[0], height) - cell(1.0 - pair[1], height);
        if tight.windows(3).all(|three| gap(&three[..2]) == gap(&three[1..])) {
            return (1.0, (x, y));
        }
        let y = y.snapped(height);
        let widened = positions(&y);
        ((widened[1] - widened[0]) / (tight[1] - tight[0]), (x, y))
    });
    // Each further tick is worth 4% of the rows.
    let score = |(used, (_, y)): &(f64, (Scale, Scale))| used + 0.04 * y.ticks().count() as f64;
    let best = candidates.max_by(|a, b| score(a).total_cmp(&score(b)));
    best.expect("the range is not empty").1
}

fn strokes(
    canvas: &mut Canvas,
    plot: Rect,
    stroke: Stroke,
    colour: Colour,
    runs: &[Vec<(f64, f64)>],
    ground: f64,
) {
    let (marker, dots) = match (canvas.theme.ascii, stroke) {
        (false, _) => (Marker::Braille, [2.0, 4.0]),
        (true, Stroke::Dashed) => (Marker::Custom('-'), [1.0, 1.0]),
        (true, _) => (Marker::Dot, [1.0, 1.0]),
    };
    let colour = Color::Indexed(colour.0);
    let paint = |context: &mut Context| {
        for points in runs {
            if stroke == Stroke::Dashed {
                context.draw(&Points::new(&dotted(points, plot), colour));
                continue;
            }
            for (index, &to) in points.iter().enumerate() {
                let from = match stroke {
                    Stroke::Stems => (to.0, ground),
                    _ => points[index.saturating_sub(1)],
                };
                context.draw(&canvas::Line::new(from.0, from.1, to.0, to.1, colour));
            }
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

/// Draws samples or a level in characters that no line uses, so that they differ without colour.
/// A cell has one character, so where a line would hide them they take every third column from it.
fn interleaved(
    canvas: &mut Canvas,
    plot: Rect,
    stroke: Stroke,
    colour: Colour,
    runs: &[Vec<(f64, f64)>],
) {
    let mut spans = vec![None; plot.width.into()];
    for &(a, b) in runs.iter().flatten() {
        let at = cell(1.0 - b, plot.height);
        let (top, bottom) = spans[cell(a, plot.width)].get_or_insert((at, at));
        (*top, *bottom) = (at.min(*top), at.max(*bottom));
    }
    for (index, span) in spans.into_iter().enumerate() {
        let Some((top, bottom)) = span else { continue };
        let rows = if stroke == Stroke::Level { top..=top } else { top..=bottom };
        let spots = rows.map(|at| (plot.x + index as u16, plot.y + at as u16));
        let is_hidden = spots.clone().all(|spot| canvas.buffer[spot].symbol() != " ");
        for spot in spots {
            let cell = &mut canvas.buffer[spot];
            if cell.symbol() == " " || is_hidden && index % 3 == 1 {
                cell.set_symbol(sample(stroke)).set_style(ink(colour));
            }
        }
    }
}

fn sample(stroke: Stroke) -> &'static str {
    if stroke == Stroke::Samples { "░" } else { "─" }
}

/// Evenly spaced points of the line through `points`.
fn dotted(points: &[(f64, f64)], plot: Rect) -> Vec<(f64, f64)> {
    let (mut dots, mut due) = (Vec::new(), 0.0);
    for pair in points.windows(2) {
        let (across, up) = (pair[1].0 - pair[0].0, pair[1].1 - pair[0].1);
        let length =
            (across * f64::from(plot.width - 1)).hypot(2.0 * up * f64::from(plot.height - 1));
        while due < length {
            dots.push((pair[0].0 + across * due / length, pair[0].1 + up * due / length));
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

/// Centres each label on its column. If labels would touch, it keeps every second or third one.
/// It leaves out a label that would touch the column `reserved`.
pub(super) fn axis_labels(
    canvas: &mut Canvas,
    line: Rect,
    ticks: impl Iterator<Item = (usize, String)>,
    reserved: Option<usize>,
) {
    let place = |(centre, label): (usize, String)| {
        let last = usize::from(line.width).saturating_sub(label.len());
        (centre.saturating_sub(label.len() / 2).min(last), label)
    };
    let labels: Vec<_> = ticks.map(place).collect();
    let fits = |&stride: &usize| {
        let mut pairs = labels.iter().zip(&labels[stride..]).step_by(stride);
        pairs.all(|((at, label), next)| at + label.len() < next.0)
    };
    let stride = (1..=labels.len()).find(fits).unwrap_or(1);
    for (at, label) in labels.iter().step_by(stride) {
        if !reserved.is_some_and(|column| (*at..at + label.len() + 2).contains(&(column + 1))) {
            canvas.line(after(line, *at), Span::styled(label, FAINT));
        }
    }
}

fn legend(figure: &Figure) -> Line<'static> {
    let entry = |(index, dataset): (usize, &Dataset)| {
        let look = figure.look(index);
        let sample = match dataset.stroke {
            Stroke::Dashed => "┄┄".into(),
            Stroke::Samples | Stroke::Level => sample(dataset.stroke).into(),
            Stroke::Line if figure.x.is_time => "⠒⠒".into(),
            _ => look.mark.to_string(),
        };
        [
            Span::styled(format!(" {sample}"), ink(look.colour).not_dim()),
            Span::styled(format!(" {} ", dataset.name), Style::new().not_dim()),
        ]
    };
    (figure.datasets.iter().enumerate())
        .filter(|(_, dataset)| !dataset.name.is_empty() && !dataset.points.is_empty())
        .flat_map(entry)
        .collect()
}
