//! Eigenvalues across starts: a bar for each while they fit, and bins when they do not.

use ratatui::layout::Rect;
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::{Sparkline, Widget};

use super::canvas::{Canvas, after, row};
use super::chart::{axis_labels, cell};
use crate::app::report::{Axis, Colour, Dataset, Figure, Scale, Stroke, number, text};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{BLUE, FAINT, ORANGE, PROVED, STRONG, TEAL};
use crate::app::tui::work::Results;
use crate::{Found, Start, Status};

const MOST_BINS: usize = 48;
/// A frame, two rows of bins and their axis.
const LEAST_FOR_BINS: u16 = 5;

struct Bar {
    label: String,
    count: usize,
    /// The start that a click picks.
    start: usize,
    style: Style,
    /// The start that is shown is one of these.
    current: bool,
}

/// A value, the number of starts that have it, and one of them.
type Group = (f64, usize, usize);

/// If no start converged, the bins show the values at which the starts stopped.
fn bins_unconverged(results: &Results) -> bool {
    results.summary.converged == 0
        && results.stopped.first().map(|first| first.0) != results.stopped.last().map(|last| last.0)
}

/// Room for every bar, as long as the sparklines keep the larger share.
pub(super) fn wanted_height(app: &App, available: u16) -> u16 {
    let rows = app.run.results.as_deref().map_or(0, |results| match bins_unconverged(results) {
        true => available.into(),
        false => results.solution.eigenvalues.len() + results.failures.len(),
    });
    let least = (available / 4).max(4);
    (rows.min(available.into()) as u16 + 2)
        .clamp(least, (available * 2 / 5).max(LEAST_FOR_BINS).max(least))
}

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let results = app.run.results.as_deref();
    let title = match results.is_some_and(bins_unconverged) {
        true => "Where the starts stopped: no eigenvalues",
        false => "Eigenvalues across starts",
    };
    let inside = canvas.panel(area, title);
    let Some(results) = results else { return };
    let (found, shown) =
        (&results.solution.eigenvalues, app.shown().and_then(|shown| shown.ending));
    canvas.figures.push(figure(results, title));
    let unconverged = unconverged(results);
    let (groups, current, style): (Vec<Group>, _, _) = if bins_unconverged(results) {
        (results.stopped.iter().map(|&(value, start)| (value, 1, start)).collect(), shown, ORANGE)
    } else if found.len() + results.failures.len() > inside.height.into() && found.len() > 1 {
        let groups = found.iter().map(|found| (found.eigenvalue, found.count, found.start));
        (groups.collect(), shown.filter(|start| start.eigenvalue().is_some()), BLUE)
    } else {
        rows(canvas, inside, &bars(results, shown));
        return canvas.footnotes(area, &unconverged, "");
    };
    let tallest = bins(canvas, inside, &groups, current.map(|start| start.value), style);
    if results.summary.converged > 0 {
        canvas.subtitle(area, title, &format!("{} distinct", found.len()));
    }
    canvas.footnotes(
        area,
        &unconverged,
        &format!("tallest bin: {}", number::counted(tallest, "start")),
    );
}

/// The histogram for an export, with a stem for each value.
fn figure(results: &Results, title: &str) -> Figure {
    let stems = |points: Vec<_>, colour| Dataset::new("", Stroke::Stems, points).coloured(colour);
    let found = results.solution.eigenvalues.iter();
    let mut others: Vec<_> = found.map(|found| (found.eigenvalue, found.count as f64)).collect();
    let proved = others.drain(..usize::from(is_proved(results)).min(others.len())).collect();
    let stopped = results.stopped.iter().filter(|_| results.summary.converged == 0);
    Figure {
        title: title.into(),
        x: Axis::linear("λ"),
        y: Axis::linear("starts"),
        datasets: vec![
            stems(others, Colour::BLUE),
            stems(proved, Colour::GREEN),
            stems(stopped.map(|start| (start.0, 1.0)).collect(), Colour::ORANGE),
        ],
    }
}

fn is_proved(results: &Results) -> bool {
    (results.summary.extreme.as_ref()).is_some_and(|extreme| extreme.proved)
}

/// "12 unconverged, at 2.21e-11 … 3.08e-9".
fn unconverged(results: &Results) -> String {
    let count = results.solution.starts.len() - results.summary.converged;
    let ends = [results.stopped.first(), results.stopped.last()]
        .map(|end| Some(number::significant(end?.0, 4)));
    match ends {
        _ if count == 0 => String::new(),
        [Some(first), Some(last)] if first != last => {
            format!("{count} unconverged, at {first} … {last}")
        }
        [Some(only), _] => format!("{count} unconverged, at {only}"),
        _ => format!("{count} unconverged"),
    }
}

fn bars(results: &Results, shown: Option<&Start>) -> Vec<Bar> {
    let (found, eigenvalue) =
        (&results.solution.eigenvalues, shown.filter(|start| start.eigenvalue().is_some()));
    let extreme = results.solution.extreme.as_ref();

    let converged =
        text::labels(found, extreme).into_iter().zip(found).map(|(label, found): (_, &Found)| {
            Bar {
                label,
                count: found.count,
                start: found.start,
                style: if is_proved(results) && results.summary.best == Some(*found) {
                    PROVED
                } else {
                    BLUE
                },
                current: eigenvalue
                    .is_some_and(|start| found.matches(start.value, start.uncertainty)),
            }
        });
    let failed = results.failures.iter().map(|&(status, example, count)| Bar {
        label: text::status(status).into(),
        count,
        start: example.index,
        // Method auto abandons a start that another has beaten, which is no failure.
        style: if status == Status::Abandoned { FAINT } else { ORANGE },
        current: shown.is_some_and(|start| start.status == status),
    });
    converged.chain(failed).collect()
}

fn rows(canvas: &mut Canvas, area: Rect, bars: &[Bar]) {
    let most = bars.iter().map(|bar| bar.count).max().unwrap_or(1);
    let label_width = bars.iter().map(|bar| bar.label.len()).max().unwrap_or(0);
    let room = usize::from(area.width).saturating_sub(label_width + most.to_string().len() + 3);
    for (line, bar) in area.rows().zip(bars) {
        // A block with a gap above it keeps neighbouring bars apart.
        let length = "▇".repeat((room * bar.count).div_ceil(most));
        let label = format!("{:>label_width$}", bar.label);
        let spans = vec![
            if bar.current { Span::styled(label, STRONG) } else { label.into() },
            Span::styled(if bar.current { " ▸" } else { "  " }, STRONG),
            Span::styled(length, bar.style),
            format!(" {}", bar.count).into(),
        ];
        canvas.line(line, spans);
        canvas.hotspot(line, Hotspot::Start(bar.start));
    }
}

/// Upright bins over an axis, with a mark under that of `current`. Returns the count in the tallest.
fn bins(
    canvas: &mut Canvas,
    area: Rect,
    groups: &[Group],
    current: Option<f64>,
    style: Style,
) -> usize {
    let count = (usize::from(area.width) / 2).clamp(1, MOST_BINS);
    let values = groups.iter().map(|group| group.0);
    let scale = Scale::tight(
        values.clone(),
        Axis::fitting("", values).logarithmic,
        usize::from(area.width) / 8,
    );
    let bin_of = |value: f64| {
        ((scale.position(value).unwrap_or(0.0) * count as f64) as usize).min(count - 1)
    };
    // `groups` is best first, so each bin keeps its best start.
    let mut bins = vec![(0, None); count];
    for &(value, starts, example) in groups {
        let (total, start) = &mut bins[bin_of(value)];
        *total += starts;
        start.get_or_insert(example);
    }
    let tallest = bins.iter().map(|bin| bin.0).max().unwrap_or(1);
    let plot = Rect { height: area.height.saturating_sub(1), ..area };
    let levels = 8 * usize::from(plot.height);
    let edge = |bin: usize| bin * usize::from(area.width) / count;
    for (bin, &(total, start)) in bins.iter().enumerate() {
        let column = Rect { width: (edge(bin + 1) - edge(bin)) as u16, ..after(plot, edge(bin)) };
        let level = (total * levels).div_ceil(tallest) as u64;
        Sparkline::default()
            .data(vec![level; column.width.into()])
            .max(levels.max(1) as u64)
            .style(if current.map(bin_of) == Some(bin) { TEAL } else { style })
            .render(column, canvas.buffer);
        if let Some(start) = start {
            canvas.hotspot(Rect { height: area.height, ..column }, Hotspot::Start(start));
        }
    }
    let (axis, mark) = (row(area, plot.height.into()), current.map(|value| edge(bin_of(value))));
    axis_labels(
        canvas,
        axis,
        scale.ticks().map(|(share, label)| (cell(share, area.width), label)),
        mark,
    );
    if let Some(at) = mark {
        canvas.line(after(axis, at), Span::styled("▲", TEAL));
    }
    tallest
}
