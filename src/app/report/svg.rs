//! Figures as SVG, side by side. Series differ in mark and dash, so that they survive a grey print.

use std::io::{self, Write};

use super::{Figure, HeatMap, Scale, Series, Stroke, studies, sweep_figure};
use crate::app::sweep::{Measure, Sweep};
use crate::files::printable;

const PANEL_WIDTH: f64 = 440.0;
const LEFT: f64 = 88.0;
const WIDTH: f64 = 328.0;
const TOP: f64 = 62.0;
const HEIGHT: f64 = 240.0;
const BOTTOM: f64 = TOP + HEIGHT;
const LEGEND_TOP: f64 = BOTTOM + 66.0;
const LEGEND_COLUMNS: usize = 2;

/// Okabe and Ito's colours, which colour-blind readers can tell apart.
const COLOURS: [&str; 6] = [
    "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9",
];
const DASHES: [&str; 6] = ["none", "7 4", "2 3", "9 3 2 3", "4 2", "12 4"];
/// The best and the worst cell of a heat map. Between them the shade only darkens.
const HEAT: [[f64; 3]; 2] = [[247.0, 251.0, 255.0], [8.0, 69.0, 148.0]];
/// A circle, a square and a triangle around the current point.
const MARKS: [&str; 3] = [
    "m-3.2 0a3.2 3.2 0 1 0 6.4 0a3.2 3.2 0 1 0-6.4 0",
    "m-3-3h6v6h-6z",
    "m0-4l3.8 7h-7.6z",
];

pub(crate) fn write_svg(title: &str, figures: &[Figure], out: &mut dyn Write) -> io::Result<()> {
    let legend_rows = figures
        .iter()
        .map(|figure| named(figure).count().div_ceil(LEGEND_COLUMNS))
        .max();
    write_panels(title, figures, legend_rows.unwrap_or(0), panel, out)
}

/// A panel for each measure: a curve, or a heat map if the sweep is a grid.
pub(crate) fn write_sweep_svg(
    sweep: &Sweep,
    measures: &[Measure],
    out: &mut dyn Write,
) -> io::Result<()> {
    let (title, measures) = (studies::sweep_title(sweep), measures.iter());
    if sweep.by.is_some() {
        let maps: Vec<_> = measures
            .map(|&measure| HeatMap::new(sweep, measure))
            .collect();
        write_panels(&title, &maps, 1, heat_panel, out)
    } else {
        let figures: Vec<_> = measures
            .map(|&measure| sweep_figure(sweep, measure))
            .collect();
        write_svg(&title, &figures, out)
    }
}

fn write_panels<T>(
    title: &str,
    figures: &[T],
    legend_rows: usize,
    panel: fn(&T, &mut dyn Write) -> io::Result<()>,
    out: &mut dyn Write,
) -> io::Result<()> {
    let (width, height) = (
        PANEL_WIDTH * figures.len() as f64,
        LEGEND_TOP - 10.0 + 18.0 * legend_rows as f64,
    );
    writeln!(
        out,
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" viewBox="0 0 {width} {height}" font-family="Helvetica, Arial, sans-serif" font-size="12" text-anchor="middle">"#
    )?;
    writeln!(
        out,
        r#"<rect width="{width}" height="{height}" fill="white"/>"#
    )?;
    writeln!(
        out,
        r#"<text x="{}" y="22" font-size="14" font-weight="bold">{}</text>"#,
        width / 2.0,
        escape(title)
    )?;
    for (index, figure) in figures.iter().enumerate() {
        writeln!(
            out,
            r#"<g transform="translate({} 0)">"#,
            PANEL_WIDTH * index as f64
        )?;
        panel(figure, out)?;
        writeln!(out, "</g>")?;
    }
    writeln!(out, "</svg>")
}

fn named(figure: &Figure) -> impl Iterator<Item = (usize, &Series)> {
    figure
        .series
        .iter()
        .enumerate()
        .filter(|(_, series)| !series.name.is_empty())
}

/// Series of one stroke differ in look, and the first bound shares that of the first curve.
fn look(figure: &Figure, index: usize) -> usize {
    figure.series[..index]
        .iter()
        .filter(|other| other.stroke == figure.series[index].stroke)
        .count()
}

fn captions(title: &str, [x, y]: [&str; 2], out: &mut dyn Write) -> io::Result<()> {
    let centre = LEFT + WIDTH / 2.0;
    writeln!(
        out,
        r#"<text x="{centre}" y="{}" font-size="13">{}</text>"#,
        TOP - 12.0,
        symbol(title)
    )?;
    writeln!(
        out,
        r#"<text x="{centre}" y="{}" font-size="13">{}</text>"#,
        BOTTOM + 40.0,
        symbol(x)
    )?;
    let side = format!("translate(20 {}) rotate(-90)", TOP + HEIGHT / 2.0);
    writeln!(
        out,
        r#"<text transform="{side}" font-size="13">{}</text>"#,
        symbol(y)
    )
}

fn heat_panel(map: &HeatMap, out: &mut dyn Write) -> io::Result<()> {
    captions(&map.title, map.axes, out)?;
    let columns = map.columns.len();
    let (width, height) = (WIDTH / columns as f64, HEIGHT / map.rows.len() as f64);
    let corner = |index: usize| {
        (
            LEFT + (index % columns) as f64 * width,
            BOTTOM - (index / columns + 1) as f64 * height,
        )
    };
    let longest = map
        .patches
        .iter()
        .map(|patch| patch.label.chars().count() + 1)
        .max();
    let size = (width / (0.6 * longest.unwrap_or(1) as f64))
        .min(0.8 * height)
        .min(11.0);
    for (index, patch) in map.patches.iter().enumerate() {
        let ((x, y), badness) = (corner(index), patch.badness.unwrap_or(0.0));
        let [red, green, blue] =
            [0, 1, 2].map(|part| (HEAT[0][part] + badness * (HEAT[1][part] - HEAT[0][part])) as u8);
        let fill = patch.badness.map_or("#d9d9d9".into(), |_| {
            format!("#{red:02x}{green:02x}{blue:02x}")
        });
        writeln!(
            out,
            r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" fill="{fill}" shape-rendering="crispEdges"/>"#
        )?;
        if size >= 6.0 {
            let (x, y, ink) = (
                x + width / 2.0,
                y + height / 2.0 + 0.35 * size,
                if badness > 0.6 { "white" } else { "black" },
            );
            let label = escape(&patch.label) + map.mark(index);
            writeln!(
                out,
                r#"<text x="{x:.1}" y="{y:.1}" font-size="{size:.1}" fill="{ink}">{label}</text>"#
            )?;
        }
    }
    // Only the labels that have room.
    let widest = map.columns.iter().map(String::len).max().unwrap_or(1) as f64;
    for (column, label) in map
        .columns
        .iter()
        .enumerate()
        .step_by(((5.6 * widest + 2.0) / width).ceil() as usize)
    {
        let x = LEFT + (column as f64 + 0.5) * width;
        writeln!(
            out,
            r#"<text x="{x:.1}" y="{}" font-size="10">{label}</text>"#,
            BOTTOM + 16.0
        )?;
    }
    for (row, label) in map
        .rows
        .iter()
        .enumerate()
        .step_by((12.0 / height).ceil() as usize)
    {
        let y = BOTTOM - (row as f64 + 0.5) * height + 3.5;
        writeln!(
            out,
            r#"<text x="{}" y="{y:.1}" font-size="10" text-anchor="end">{label}</text>"#,
            LEFT - 7.0
        )?;
    }
    frame(out)?;
    if let Some((x, y)) = map.best.map(corner) {
        let colour = COLOURS[1];
        writeln!(
            out,
            r#"<rect x="{x:.2}" y="{y:.2}" width="{width:.2}" height="{height:.2}" fill="none" stroke="{colour}" stroke-width="3"/>"#
        )?;
    }
    let (centre, legend) = (LEFT + WIDTH / 2.0, map.legend());
    writeln!(
        out,
        r#"<text x="{centre}" y="{LEGEND_TOP}" font-size="10">lighter is better; {legend}</text>"#
    )
}

fn frame(out: &mut dyn Write) -> io::Result<()> {
    writeln!(
        out,
        r#"<rect x="{LEFT}" y="{TOP}" width="{WIDTH}" height="{HEIGHT}" fill="none" stroke="black"/>"#
    )
}

fn panel(figure: &Figure, out: &mut dyn Write) -> io::Result<()> {
    let (x, y) = figure.scales(7, 8);
    captions(&figure.title, [&figure.x.label, &figure.y.label], out)?;
    for (share, label) in ticks(&x) {
        let at = LEFT + share * WIDTH;
        writeln!(
            out,
            r##"<path d="M{at:.1} {TOP}v{HEIGHT}" stroke="#e2e2e2"/><text x="{at:.1}" y="{}">{label}</text>"##,
            BOTTOM + 19.0
        )?;
    }
    for (share, label) in ticks(&y) {
        let at = BOTTOM - share * HEIGHT;
        writeln!(
            out,
            r##"<path d="M{LEFT} {at:.1}h{WIDTH}" stroke="#e2e2e2"/>"##
        )?;
        writeln!(
            out,
            r#"<text x="{}" y="{:.1}" text-anchor="end">{label}</text>"#,
            LEFT - 7.0,
            at + 4.0
        )?;
    }
    frame(out)?;

    for (index, series) in figure.series.iter().enumerate() {
        let place = |&(a, b): &(f64, f64)| {
            Some((
                LEFT + x.position(a)? * WIDTH,
                BOTTOM - y.position(b)? * HEIGHT,
            ))
        };
        draw(
            look(figure, index),
            series.stroke,
            &series.points.iter().filter_map(place).collect::<Vec<_>>(),
            out,
        )?;
    }
    for (slot, (index, series)) in named(figure).enumerate() {
        let left = LEFT + (slot % LEGEND_COLUMNS) as f64 * WIDTH / LEGEND_COLUMNS as f64;
        let level = LEGEND_TOP - 6.0 + 18.0 * (slot / LEGEND_COLUMNS) as f64;
        draw(
            look(figure, index),
            series.stroke,
            &[(left, level), (left + 28.0, level)],
            out,
        )?;
        writeln!(
            out,
            r#"<text x="{}" y="{}" text-anchor="start">{}</text>"#,
            left + 36.0,
            level + 4.0,
            escape(&series.name)
        )?;
    }
    Ok(())
}

fn draw(
    index: usize,
    stroke: Stroke,
    points: &[(f64, f64)],
    out: &mut dyn Write,
) -> io::Result<()> {
    let path = |piece: &dyn Fn(usize, String) -> String| -> String {
        points
            .iter()
            .enumerate()
            .map(|(k, (x, y))| piece(k, format!("{x:.1} {y:.1}")))
            .collect()
    };
    let line = path(&|k, at| match stroke {
        Stroke::Stems => format!("M{at}V{BOTTOM}"),
        _ => format!("{}{at}", if k == 0 { 'M' } else { 'L' }),
    });
    let dash = match stroke {
        Stroke::Line => DASHES[index % DASHES.len()],
        Stroke::Dashed => DASHES[1 + index % 3],
        Stroke::Marked | Stroke::Stems => DASHES[0],
    };
    let colour = COLOURS[index % COLOURS.len()];
    writeln!(
        out,
        r#"<path d="{line}" fill="none" stroke="{colour}" stroke-width="1.7" stroke-dasharray="{dash}"/>"#
    )?;
    if matches!(stroke, Stroke::Marked | Stroke::Stems) || points.len() == 1 {
        let marks = path(&|_, at| format!("M{at}{}", MARKS[index % MARKS.len()]));
        writeln!(out, r#"<path d="{marks}" fill="{colour}"/>"#)?;
    }
    Ok(())
}

/// Each tick's position, and its label with "2e-8" set as 2×10⁻⁸.
fn ticks(scale: &Scale) -> impl Iterator<Item = (f64, String)> {
    scale.ticks().map(|(position, label)| {
        let label = label.replace('-', "−");
        let typeset = label
            .split_once('e')
            .map_or(label.clone(), |(mantissa, exponent)| {
                let factor = if matches!(mantissa, "1" | "−1") {
                    mantissa.replace('1', "")
                } else {
                    format!("{mantissa}×")
                };
                format!(r#"{factor}10<tspan dy="-5" font-size="9">{exponent}</tspan>"#)
            });
        (position, typeset)
    })
}

/// Sets the subscript of "λ_k" or "α_max".
fn symbol(label: &str) -> String {
    let Some((base, rest)) = label.split_once('_') else {
        return escape(label);
    };
    let (subscript, after) = rest.split_at(
        rest.find(|letter: char| !letter.is_ascii_alphabetic())
            .unwrap_or(rest.len()),
    );
    format!(
        r#"{}<tspan dy="3" font-size="10">{subscript}</tspan><tspan dy="-3">{}</tspan>"#,
        escape(base),
        escape(after)
    )
}

fn escape(text: &str) -> String {
    let visible = printable(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    visible
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}
