//! Figures as SVG, in the explorer's colours. Marks and dashes tell the datasets apart in grey print.

use std::io::{self, Write};

use super::{Colour, Dataset, Figure, HeatMap, Look, Scale, Stroke, extent, studies, sweep_figure};
use crate::app::sweep::{Measure, Sweep};
use crate::files::printable;

// The plotting area of a panel, and the margins around it.
const LEFT: f64 = 88.0;
const RIGHT_MARGIN: f64 = 24.0;
const WIDTH: f64 = 328.0;
const TOP: f64 = 62.0;
const HEIGHT: f64 = 240.0;
const BOTTOM: f64 = TOP + HEIGHT;
const LEGEND_TOP: f64 = BOTTOM + 62.0;
const LEGEND_ENTRY_WIDTH: f64 = 164.0;
const LINE_HEIGHT: f64 = 18.0;

/// A series of up to this length is drawn as separate points.
const MAX_DOTTED: usize = 160;

const DASHES: [&str; 6] = ["none", "7 4", "2 3", "9 3 2 3", "4 2", "12 4"];
/// Outlines around the current point. Any other mark is drawn as text.
const MARKS: [(char, &str); 7] = [
    ('●', "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0"),
    ('•', "m-1.6 0a1.6 1.6 0 1 0 3.2 0a1.6 1.6 0 1 0-3.2 0"),
    ('■', "m-3-3h6v6h-6z"),
    ('▲', "m0-4l3.8 7h-7.6z"),
    ('▼', "m0 4l3.8-7h-7.6z"),
    ('◆', "m0-5l5 5l-5 5l-5-5z"),
    ('×', "m-4-3l1-1l3 3l3-3l1 1l-3 3l3 3l-1 1l-3-3l-3 3l-1-1l3-3z"),
];

/// Writes the figures in rows of up to three. If one is a time series, each takes a whole row.
pub(crate) fn write_svg(title: &str, figures: &[Figure], out: &mut dyn Write) -> io::Result<()> {
    let (per_row, width) = match figures.len() {
        _ if figures.iter().any(|figure| figure.x.is_time) => (1, 3.0 * WIDTH),
        4 => (2, WIDTH),
        _ => (3, WIDTH),
    };
    let panels = figures.iter().map(|figure| Panel::of_figure(figure, width, figures));
    write_panels(title, panels, per_row, out)
}

/// Writes a panel for each measure: a curve, or a heat map if the sweep is a grid.
pub(crate) fn write_sweep_svg(
    sweep: &Sweep,
    measures: &[Measure],
    out: &mut dyn Write,
) -> io::Result<()> {
    let panel = |&measure| match sweep.by {
        Some(_) => Panel::of_heat_map(&HeatMap::new(sweep, measure)),
        None => Panel::of_figure(&sweep_figure(sweep, measure), WIDTH, &[]),
    };
    let title = studies::sweep_title(sweep);
    write_panels(&title, measures.iter().map(panel), 3, out)
}

fn write_panels(
    title: &str,
    panels: impl Iterator<Item = Panel>,
    per_row: usize,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (mut width, mut height, mut body) = (0.0, 0.0, String::new());
    let (mut x, mut y) = (0.0, 0.0);
    for (index, panel) in panels.enumerate() {
        if index > 0 && index % per_row == 0 {
            // Only the first row needs room for the title.
            (x, y) = (0.0, height - 30.0);
        }
        body += &format!("<g transform=\"translate({x} {y})\">\n{}</g>\n", panel.svg);
        x += LEFT + panel.width + RIGHT_MARGIN;
        (width, height) = (x.max(width), f64::max(height, y + panel.height));
    }
    // A long title shrinks to fit.
    let size = (width / (0.62 * title.chars().count() as f64)).min(14.0);
    let (centre, title) = (width / 2.0, escape(title));
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="12" text-anchor="middle">
<rect width="{width}" height="{height}" fill="white"/>
<text x="{centre}" y="22" font-size="{size:.1}" font-weight="bold">{title}</text>
{body}</svg>"#
    )
}

/// One figure's markup.
struct Panel {
    svg: String,
    /// Of the plotting area.
    width: f64,
    /// With the title and the legend.
    height: f64,
}

impl Panel {
    fn new(title: &str, [x, y]: [&str; 2], width: f64) -> Self {
        let mut panel = Self { svg: String::new(), width, height: LEGEND_TOP - 8.0 };
        let (centre, size) = (LEFT + width / 2.0, r#"font-size="13""#);
        panel.text((centre, TOP - 12.0), size, &subscripted(title));
        panel.text((centre, BOTTOM + 40.0), size, &subscripted(x));
        let upright = format!(r#"{size} transform="rotate(-90)""#);
        panel.text((-TOP - HEIGHT / 2.0, 20.0), &upright, &subscripted(y));
        panel
    }

    fn text(&mut self, (x, y): (f64, f64), attributes: &str, markup: &str) {
        self.svg += &format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{markup}</text>\n");
    }

    fn path(&mut self, path: &str, attributes: &str) {
        self.svg += &format!("<path d=\"{path}\" {attributes}/>\n");
    }

    fn frame(&mut self) {
        let outline = rectangle((LEFT, TOP), (self.width, HEIGHT));
        self.path(&outline, r#"fill="none" stroke="black""#);
    }

    fn fill(&mut self, path: &str, colour: Colour) {
        let attributes = format!(r#"fill="{colour}" shape-rendering="crispEdges""#);
        self.path(path, &attributes);
    }

    fn of_heat_map(map: &HeatMap) -> Self {
        let mut panel = Self::new(&map.title, map.axes, WIDTH);
        let columns = map.columns.len();
        let (width, height) = (WIDTH / columns as f64, HEIGHT / map.rows.len() as f64);
        let at = |index: usize, inset: f64| {
            let (column, row) = ((index % columns) as f64, (index / columns) as f64);
            (LEFT + (column + inset) * width, TOP + (row + inset) * height)
        };
        let lengths = map.patches.iter().map(|patch| patch.label.chars().count());
        let longest = lengths.max().unwrap_or(0) as f64 + 1.0;
        let size = (width / (0.6 * longest)).min(0.8 * height).min(11.0);
        for (index, patch) in map.patches.iter().enumerate() {
            let colour = patch.colour().unwrap_or(Colour::GREY);
            panel.fill(&rectangle(at(index, 0.0), (width, height)), colour);
            if size >= 6.0 {
                let ink = if colour.is_dark() { "white" } else { "black" };
                let style = format!(r#"dy="0.35em" font-size="{size:.1}" fill="{ink}""#);
                let label = escape(&patch.label) + map.mark(index);
                panel.text(at(index, 0.5), &style, &label);
            }
        }
        // Where the labels would touch, only every k-th is drawn.
        let widest = map.columns.iter().map(String::len).max().unwrap_or(1) as f64;
        let every = ((5.6 * widest + 2.0) / width).ceil() as usize;
        for (column, label) in map.columns.iter().enumerate().step_by(every) {
            panel.text((at(column, 0.5).0, BOTTOM + 16.0), r#"font-size="10""#, label);
        }
        let every = (12.0 / height).ceil() as usize;
        for (row, label) in map.rows.iter().enumerate().step_by(every) {
            let place = (LEFT - 7.0, at(row * columns, 0.5).1 + 3.5);
            panel.text(place, r#"font-size="10" text-anchor="end""#, label);
        }
        panel.frame();
        if let Some(best) = map.best {
            let style = format!(r#"fill="none" stroke="{}" stroke-width="3""#, Colour::ORANGE);
            panel.path(&rectangle(at(best, 0.0), (width, height)), &style);
        }

        let (centre, half) = (LEFT + WIDTH / 2.0, 8.0 * Colour::HEAT.len() as f64);
        for (index, colour) in Colour::HEAT.into_iter().enumerate() {
            let corner = (centre - half + 16.0 * index as f64, LEGEND_TOP - 10.0);
            panel.fill(&rectangle(corner, (16.0, 12.0)), colour);
        }
        panel.text((centre - half - 20.0, LEGEND_TOP), "", "best");
        panel.text((centre + half + 22.0, LEGEND_TOP), "", "worst");
        let below = (centre, LEGEND_TOP + LINE_HEIGHT);
        panel.text(below, r#"font-size="10""#, map.legend());
        panel.height += 2.0 * LINE_HEIGHT;
        panel
    }

    /// All time series among `figures` share one axis.
    fn of_figure(figure: &Figure, width: f64, figures: &[Figure]) -> Self {
        let mut panel = Self::new(&figure.title, [&figure.x.label, &figure.y.label], width);
        let (mut x, y) = figure.scales(7, 8);
        if figure.x.is_time {
            let timed = figures.iter().filter(|figure| figure.x.is_time);
            x = Scale::tight(timed.flat_map(Figure::xs), false, 14);
        }
        let (left, span) = if figure.x.is_hidden {
            (LEFT + (width - HEIGHT) / 2.0, HEIGHT)
        } else {
            panel.grid(&x, &y);
            (LEFT, width)
        };
        let place = |&(a, b): &(f64, f64)| {
            Some((left + x.position(a)? * span, BOTTOM - y.position(b)? * HEIGHT))
        };
        let tiles = figure.datasets.iter().filter(|s| s.stroke == Stroke::Tiles);
        let tiles = tiles.flat_map(|dataset| dataset.points.iter().filter_map(place));
        let mut pen = Pen {
            ground: BOTTOM - y.position(0.0).unwrap_or(0.0) * HEIGHT,
            tile: grid_spacing(tiles.collect()),
        };
        for index in 0..figure.datasets.len() {
            for run in figure.runs(index, [&x, &y], (span / 2.0) as usize) {
                let scaled = |&(a, b): &(f64, f64)| (left + a * span, BOTTOM - b * HEIGHT);
                panel.dataset(figure, index, &Vec::from_iter(run.iter().map(scaled)), pen);
            }
        }

        let columns = (width / LEGEND_ENTRY_WIDTH) as usize;
        let is_listed = |dataset: &Dataset| !dataset.name.is_empty() && !dataset.points.is_empty();
        let listed = (figure.datasets.iter().enumerate()).filter(|(_, dataset)| is_listed(dataset));
        for (slot, (index, dataset)) in listed.enumerate() {
            let x = LEFT + (slot % columns) as f64 * LEGEND_ENTRY_WIDTH;
            let y = LEGEND_TOP + (slot / columns) as f64 * LINE_HEIGHT;
            (pen.ground, pen.tile, panel.height) = (y + 6.0, (10.0, 10.0), y + 14.0);
            let sample: &[_] = match dataset.stroke {
                Stroke::Stems | Stroke::Points | Stroke::Tiles => &[(x + 20.0, y)],
                _ => &[(x, y), (x + 28.0, y)],
            };
            panel.dataset(figure, index, sample, pen);
            let name = subscripted(&dataset.name);
            panel.text((x + 36.0, y + 4.0), r#"text-anchor="start""#, &name);
        }
        panel
    }

    fn grid(&mut self, x: &Scale, y: &Scale) {
        let (width, faint) = (self.width, r##"stroke="#e2e2e2""##);
        for (position, label) in x.ticks() {
            let at = LEFT + position * width;
            self.path(&format!("M{at:.1} {TOP}v{HEIGHT}"), faint);
            self.text((at, BOTTOM + 19.0), "", &typeset(&label, x));
        }
        for (position, label) in y.ticks() {
            let at = BOTTOM - position * HEIGHT;
            self.path(&format!("M{LEFT} {at:.1}h{width}"), faint);
            self.text((LEFT - 7.0, at + 4.0), r#"text-anchor="end""#, &typeset(&label, y));
        }
        self.frame();
    }

    /// Draws `points`, which are in the panel's coordinates, in the style of a dataset of `figure`.
    fn dataset(&mut self, figure: &Figure, index: usize, points: &[(f64, f64)], pen: Pen) {
        let (dataset, Look { colour, mark }) = (&figure.datasets[index], figure.look(index));
        let each = |after: &str| -> String {
            let piece = |(x, y): &(f64, f64)| format!("M{x:.1} {y:.1}{after}");
            points.iter().map(piece).collect()
        };
        let polyline = || each("").replace('M', "L").replacen('L', "M", 1);
        let rank = figure.default_rank(index).unwrap_or(0);
        let line = match dataset.stroke {
            Stroke::Line => Some((polyline(), DASHES[rank % DASHES.len()])),
            Stroke::Dashed | Stroke::Level => Some((polyline(), DASHES[1 + rank % 3])),
            Stroke::Samples if dataset.points.len() <= MAX_DOTTED => None,
            Stroke::Samples => Some((polyline(), DASHES[0])),
            Stroke::Marked => Some((polyline(), DASHES[0])),
            Stroke::Stems => Some((each(&format!("V{:.1}", pen.ground)), DASHES[0])),
            Stroke::Points => None,
            Stroke::Tiles => {
                let (across, down) = pen.tile;
                let tile = |&(x, y)| rectangle((x - across / 2.0, y - down / 2.0), pen.tile);
                return self.fill(&points.iter().map(tile).collect::<String>(), colour);
            }
        };
        let is_plain_line =
            line.is_some() && !matches!(dataset.stroke, Stroke::Marked | Stroke::Stems);
        if let Some((line, dash)) = line {
            let width = match dataset.stroke {
                // A wide, pale line still shows under its fit.
                Stroke::Samples => r#"3.5" stroke-opacity="0.4"#,
                _ if dataset.points.len() > 250 => "1",
                _ => "1.7",
            };
            let style = format!(
                r#"fill="none" stroke="{colour}" stroke-width="{width}" stroke-linejoin="round" stroke-dasharray="{dash}""#
            );
            self.path(&line, &style);
        }
        if is_plain_line && points.len() > 1 {
            return;
        }
        let ink = format!(r#"fill="{colour}""#);
        match MARKS.iter().find(|known| known.0 == mark) {
            Some((_, outline)) => self.path(&each(outline), &ink),
            None => {
                let (style, mark) = (ink + r#" font-weight="bold""#, escape(&mark.to_string()));
                (points.iter()).for_each(|&(x, y)| self.text((x, y + 4.0), &style, &mark));
            }
        }
    }
}

/// The sizes that drawing a dataset takes from the whole figure.
#[derive(Clone, Copy)]
struct Pen {
    /// The height of 0, where stems begin.
    ground: f64,
    tile: (f64, f64),
}

/// The distance between the columns of a regular grid of points, and between its rows.
fn grid_spacing(points: Vec<(f64, f64)>) -> (f64, f64) {
    let spacing = |mut values: Vec<f64>| {
        values.sort_by(f64::total_cmp);
        let gaps = values.windows(2).map(|pair| pair[1] - pair[0]);
        extent(gaps.filter(|&gap| gap > 1e-6)).0.min(HEIGHT)
    };
    let (xs, ys) = points.into_iter().unzip();
    (spacing(xs), spacing(ys))
}

fn rectangle((x, y): (f64, f64), (width, height): (f64, f64)) -> String {
    format!("M{x:.2} {y:.2}H{:.2}V{:.2}H{x:.2}z", x + width, y + height)
}

/// Sets a tick's "2e-8" as 2×10⁻⁸, and on a log scale "1e-8" as 10⁻⁸.
fn typeset(label: &str, scale: &Scale) -> String {
    let label = label.replace('-', "−");
    let Some((mantissa, exponent)) = label.split_once('e') else {
        return label;
    };
    let factor = match scale.is_logarithmic() {
        true => mantissa.replace('1', ""),
        false => format!("{mantissa}×"),
    };
    format!(r#"{factor}10<tspan dy="-5" font-size="9">{exponent}</tspan>"#)
}

/// Sets the subscript of "λ_k" or "α_max".
fn subscripted(label: &str) -> String {
    let Some((base, rest)) = label.split_once('_') else {
        return escape(label);
    };
    let end = rest.find(|letter: char| !letter.is_ascii_alphabetic());
    let (subscript, after) = rest.split_at(end.unwrap_or(rest.len()));
    format!(
        r#"{}<tspan dy="3" font-size="10">{subscript}</tspan><tspan dy="-3">{}</tspan>"#,
        escape(base),
        escape(after)
    )
}

fn escape(text: &str) -> String {
    let visible = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    visible.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}
