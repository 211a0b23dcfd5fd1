//! λ_k and ‖g_k‖ of one start.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::Span;
use ratatui::widgets::{Sparkline, Widget};

use super::canvas::{Canvas, after, row};
use crate::Rate;
use crate::app::report::{extent, number, text};
use crate::app::tui::state::{App, Shown};
use crate::app::tui::theme::{BLUE, FAINT, PURPLE};
use crate::{Snapshot, Trace};

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let [upper, lower] = area.layout(&Layout::vertical([Fill(1); 2]));
    let shown = app.run.shown();
    let snapshots = shown
        .as_ref()
        .and_then(|shown| shown.trace)
        .map_or(&[][..], Trace::snapshots);
    let title = shown
        .as_ref()
        .map_or("λ_k".into(), |shown| format!("λ_k  start {}", shown.index));
    let (values, gradients) = (
        canvas.panel(upper, &title),
        canvas.panel(lower, "‖g_k‖  log scale"),
    );
    let (Some(shown), Some(first), Some(last)) = (&shown, snapshots.first(), snapshots.last())
    else {
        return;
    };

    let end = match shown.ending {
        Some(start) => number::measured(start.value, start.uncertainty, number::BRIEF),
        None => number::significant(last.value, number::BRIEF),
    };
    let mut ends = |frame: Rect, title: &str, ends: String| {
        canvas.captions(after(row(frame, 0), canvas.width_of(title) + 2), "", ends)
    };
    ends(
        upper,
        &title,
        format!("{} → {end}", number::significant(first.value, 4)),
    );
    ends(
        lower,
        "‖g_k‖  log scale",
        format!(
            "{} → {}",
            number::small(first.gradient_norm),
            number::small(last.gradient_norm)
        ),
    );
    let steps = format!("k = 0 … {}", last.iteration);
    canvas.footnotes(
        upper,
        if upper.width < 48 { "" } else { &steps },
        &state(shown),
    );
    let rate = shown.ending.and_then(|_| Rate::observe(snapshots));
    canvas.footnotes(
        lower,
        &steps,
        &rate.map(|rate| rate.to_string()).unwrap_or_default(),
    );
    let values = axis(
        canvas,
        values,
        snapshots,
        |at| at.value,
        |value| number::significant(value, 4),
    );
    let gradients = axis(
        canvas,
        gradients,
        snapshots,
        |at| at.gradient_norm.log10(),
        |exponent| number::small(10_f64.powf(exponent)),
    );
    bars(canvas, values, snapshots, |at| at.value, BLUE);
    bars(
        canvas,
        gradients,
        snapshots,
        |at| at.gradient_norm.log10(),
        PURPLE,
    );
}

/// "converged: local minimum".
pub(super) fn state(shown: &Shown) -> String {
    let status = shown
        .ending
        .map_or("under way", |start| text::status(start.status));
    let point_type = shown.course.and_then(|course| course.point_type);
    point_type.map_or(status.into(), |point_type| {
        format!("{status}: {}", text::point_type(point_type))
    })
}

/// Labels the top, the middle and the bottom of a tall chart. Returns the area beside the labels.
fn axis(
    canvas: &mut Canvas,
    area: Rect,
    snapshots: &[Snapshot],
    pick: fn(&Snapshot) -> f64,
    label: fn(f64) -> String,
) -> Rect {
    let (low, high) = extent(snapshots.iter().map(pick));
    if area.height < 6 || area.width < 60 || low >= high {
        return area;
    }
    let last = usize::from(area.height) - 1;
    for level in [0, last / 2, last] {
        let share = level as f64 / last as f64;
        let value = label((1.0 - share) * high + share * low);
        canvas.line(
            row(area, level),
            Span::styled(format!("{value:>10}"), FAINT),
        );
    }
    after(area, 11)
}

/// Stretches a short trace over the area, and condenses a long one.
fn bars(
    canvas: &mut Canvas,
    area: Rect,
    snapshots: &[Snapshot],
    pick: fn(&Snapshot) -> f64,
    style: Style,
) {
    if area.is_empty() {
        return;
    }
    let (low, high) = extent(snapshots.iter().map(pick));
    let (width, levels) = (usize::from(area.width), 8 * u64::from(area.height));
    let level = |column: usize| {
        let from = column * snapshots.len() / width;
        // The last column always shows the last step.
        let place = if column + 1 == width {
            snapshots.len() - 1
        } else {
            from
        };
        let share = (pick(&snapshots[place]) - low) / (high - low);
        1 + (share.clamp(0.0, 1.0) * (levels - 1) as f64).round() as u64
    };
    Sparkline::default()
        .data((0..width).map(level))
        .max(levels)
        .style(style)
        .render(area, canvas.buffer);
}
