//! Eigenvalues across starts: a bar for each while they fit, and bins when they do not.

use ratatui::layout::Rect;
use ratatui::text::{Line, Span};
use ratatui::widgets::{Sparkline, Widget};

use super::canvas::{Canvas, after, below, row};
use crate::Found;
use crate::Status;
use crate::app::report::{extent, number, text};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{BLUE, FAINT, GREEN, ORANGE, STRONG};

const MOST_BINS: usize = 48;

struct Bar {
    label: String,
    count: usize,
    /// The start that a click picks.
    start: usize,
    converged: bool,
    /// The start that is shown is one of these.
    current: bool,
}

/// Room for every bar, as long as the sparklines keep the larger share.
pub(super) fn wanted_height(app: &App, available: u16) -> u16 {
    let rows = app.run.tally.as_ref().map_or(0, |tally| {
        tally.solution.eigenvalues.len() + tally.failures.len()
    });
    let least = (available / 4).max(4);
    (rows.min(available.into()) as u16 + 2).clamp(least, (available * 2 / 5).max(least))
}

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let inside = canvas.panel(area, "Eigenvalues across starts");
    let Some(tally) = &app.run.tally else { return };
    let (found, shown) = (
        &tally.solution.eigenvalues,
        app.run.shown().and_then(|shown| shown.ending),
    );
    let eigenvalue = shown.filter(|start| start.status == Status::Converged);
    let mut bars: Vec<_> = tally
        .failures
        .iter()
        .map(|&(status, example, count)| Bar {
            label: text::status(status).into(),
            count,
            start: example.index,
            converged: false,
            current: shown.is_some_and(|start| start.status == status),
        })
        .collect();
    if found.len() + bars.len() <= inside.height.into() || found.len() < 2 {
        let bar = |(label, found): (String, &Found)| {
            let current =
                eigenvalue.is_some_and(|start| found.matches(start.value, start.uncertainty));
            Bar {
                label,
                count: found.count,
                start: found.start,
                converged: true,
                current,
            }
        };
        bars.splice(0..0, number::labels(found).into_iter().zip(found).map(bar));
        let most = bars.iter().map(|bar| bar.count).max().unwrap_or(1);
        return rows(canvas, inside, &bars, most);
    }

    // Beside the bins, the unconverged starts share one row.
    let unconverged = bars.into_iter().reduce(|all, bar| Bar {
        label: "unconverged".into(),
        count: all.count + bar.count,
        current: all.current || bar.current,
        ..all
    });
    let height = inside.height.saturating_sub(unconverged.is_some().into());
    rows(
        canvas,
        below(inside, height.into()),
        unconverged.as_slice(),
        tally.solution.starts.len(),
    );
    let tallest = bins(
        canvas,
        Rect { height, ..inside },
        found,
        eigenvalue.map(|start| start.value),
    );
    canvas.footnotes(
        area,
        &format!("{} distinct", found.len()),
        &format!("tallest bin: {}", number::counted(tallest, "start")),
    );
}

fn rows(canvas: &mut Canvas, area: Rect, bars: &[Bar], most: usize) {
    let label_width = bars.iter().map(|bar| bar.label.len()).max().unwrap_or(0);
    let room = usize::from(area.width).saturating_sub(label_width + most.to_string().len() + 3);
    for (line, bar) in area.rows().zip(bars) {
        // A block with a gap above it keeps neighbouring bars apart.
        let length = "▇".repeat((room * bar.count).div_ceil(most));
        let label = format!("{:>label_width$}", bar.label);
        let spans = vec![
            if bar.current {
                Span::styled(label, STRONG)
            } else {
                label.into()
            },
            Span::styled(if bar.current { " ▸" } else { "  " }, STRONG),
            Span::styled(length, if bar.converged { GREEN } else { ORANGE }),
            format!(" {}", bar.count).into(),
        ];
        canvas.line(line, spans);
        canvas.hotspot(line, Hotspot::Start(bar.start));
    }
}

/// Upright bins over an axis. Returns the count in the tallest.
fn bins(canvas: &mut Canvas, area: Rect, found: &[Found], current: Option<f64>) -> usize {
    let count = (usize::from(area.width) / 2).clamp(1, MOST_BINS);
    let (low, high) = extent(found.iter().map(|found| found.eigenvalue));
    let bin_of =
        |value: f64| (((value - low) / (high - low) * count as f64) as usize).min(count - 1);
    // `found` is best first, so each bin keeps its best start.
    let mut bins = vec![(0, None); count];
    for found in found {
        let (total, start) = &mut bins[bin_of(found.eigenvalue)];
        *total += found.count;
        start.get_or_insert(found.start);
    }
    let tallest = bins.iter().map(|bin| bin.0).max().unwrap_or(1);
    let plot = Rect {
        height: area.height.saturating_sub(1),
        ..area
    };
    let levels = 8 * usize::from(plot.height);
    let edge = |bin: usize| bin * usize::from(area.width) / count;
    for (bin, &(total, start)) in bins.iter().enumerate() {
        let column = Rect {
            width: (edge(bin + 1) - edge(bin)) as u16,
            ..after(plot, edge(bin))
        };
        let level = (total * levels).div_ceil(tallest) as u64;
        let style = if current.map(bin_of) == Some(bin) {
            BLUE
        } else {
            GREEN
        };
        Sparkline::default()
            .data(vec![level; column.width.into()])
            .max(levels.max(1) as u64)
            .style(style)
            .render(column, canvas.buffer);
        start.into_iter().for_each(|start| {
            canvas.hotspot(
                Rect {
                    height: area.height,
                    ..column
                },
                Hotspot::Start(start),
            )
        });
    }

    let mut ends = [found[0], found[found.len() - 1]];
    ends.sort_by(|a, b| a.eigenvalue.total_cmp(&b.eigenvalue));
    let (axis, labels) = (row(area, plot.height.into()), number::labels(&ends));
    let labels = [
        Line::styled(labels[0].as_str(), FAINT),
        Line::styled(labels[1].as_str(), FAINT).right_aligned(),
    ];
    let [left, right] = [0, 1].map(|side| labels[side].width());
    for label in labels {
        canvas.line(axis, label);
    }
    // The mark moves aside where a label stands.
    if let Some(at) = current.map(|value| edge(bin_of(value))) {
        canvas.line(
            after(
                axis,
                at.max(left)
                    .min(usize::from(axis.width).saturating_sub(right + 1)),
            ),
            Span::styled("▲", BLUE.not_dim()),
        );
    }
    tallest
}
