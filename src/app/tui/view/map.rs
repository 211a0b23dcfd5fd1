//! A sweep of two parameters, as shaded cells.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::style::Style;
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, after, below, row, window};
use crate::app::report::{HeatMap, number, studies};
use crate::app::sweep::{Measure, Sweep, SweepAxis};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{BLUE, CHOSEN, FAINT, GREEN, OLIVE, ORANGE, PLAIN, PURPLE, STRONG};
use crate::app::tui::wording;

/// From the best cells to the worst.
const HEAT: [Style; 5] = [GREEN, BLUE, OLIVE, ORANGE, PURPLE];

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some((sweep, measure)) = app.studies.charted() else {
        return;
    };
    let (map, cursor) = (HeatMap::new(sweep, measure), app.studies.row(app.tab));
    let title = format!("Map of {}", map.title);
    let inside = canvas.panel(area, &title);
    if let Some(best) = map.best {
        canvas.subtitle(
            area,
            &title,
            &format!(
                "best: {}, with {}",
                studies::point_name(sweep, best),
                map.patches[best].label
            ),
        );
    }
    canvas.footnotes(area, "·░▒▓█ best to worst", map.legend());
    let [grid, note] = inside.layout(&Layout::vertical([
        Fill(1),
        Length(if inside.height > 12 { 3 } else { 2 }),
    ]));
    let note = below(note, usize::from(note.height).saturating_sub(2));
    canvas.paragraph(note, &reading(sweep, cursor), PLAIN);

    let place = |axis: &SweepAxis| {
        let value = app.settings().get(axis.parameter).as_number();
        axis.values.iter().position(|&other| Some(other) == value)
    };
    let present = place(&sweep.vary)
        .zip(sweep.by.as_ref().and_then(place))
        .map(|(column, row)| row * map.columns.len() + column);
    if let Some(patch) = present.and_then(|index| map.patches.get(index)) {
        canvas.line(
            row(note, 1),
            Line::styled(
                format!("present settings: {}", patch.label),
                PLAIN.underlined(),
            )
            .right_aligned(),
        );
    }

    let corner = format!("{} \\ {}", map.axes[1], map.axes[0]);
    let gutter = map
        .rows
        .iter()
        .map(String::len)
        .max()
        .unwrap_or(0)
        .max(canvas.width_of(&corner))
        + 1;
    let cells = after(below(grid, 1), gutter);
    let labels = map
        .patches
        .iter()
        .map(|patch| patch.label.chars().count() + 2);
    let least = labels
        .chain(map.columns.iter().map(|label| label.len() + 1))
        .max()
        .unwrap_or(0)
        .max(6);
    let width = (usize::from(cells.width) / map.columns.len()).clamp(least, least.max(16));
    let height = (usize::from(cells.height) / map.rows.len()).clamp(1, 4);
    let [column, line] = sweep.place(cursor);
    let shown = |selected: usize, len: usize, room: usize| {
        let first = window(selected, len, room as u16);
        first..len.min(first + room)
    };
    let columns = shown(column, map.columns.len(), usize::from(cells.width) / width);
    let rows = shown(line, map.rows.len(), usize::from(cells.height) / height);
    let axis = |selected: bool| if selected { STRONG } else { FAINT };
    canvas.line(grid, Span::styled(corner, FAINT));
    for (across, index) in columns.clone().enumerate() {
        let label = format!("{:>1$}", map.columns[index], width - 1);
        canvas.line(
            after(grid, gutter + across * width),
            Span::styled(label, axis(index == column)),
        );
    }
    for (down, at) in rows.clone().enumerate() {
        let label = format!("{:>1$}", map.rows[at], gutter - 1);
        canvas.line(
            row(grid, 1 + down * height + height / 2),
            Span::styled(label, axis(at == line)),
        );
        for (across, index) in columns
            .clone()
            .map(|column| at * map.columns.len() + column)
            .enumerate()
        {
            let spot = Rect {
                width: width as u16,
                height: height as u16,
                ..after(below(cells, down * height), across * width)
            };
            patch(
                canvas,
                spot,
                &map,
                index,
                index == cursor,
                Some(index) == present,
            );
            canvas.hotspot(spot, Hotspot::Row(index));
        }
    }
    if columns.len() < map.columns.len() || rows.len() < map.rows.len() {
        canvas.line(
            row(note, 0),
            Line::styled("more cells: arrows", FAINT).right_aligned(),
        );
    }
}

fn patch(
    canvas: &mut Canvas,
    area: Rect,
    map: &HeatMap,
    index: usize,
    is_cursor: bool,
    is_present: bool,
) {
    let width = usize::from(area.width);
    let (label, mark, shade, heat) = match map.patches.get(index) {
        Some(patch) => {
            let heat = patch.badness.map_or(FAINT, |badness| {
                HEAT[(badness * (HEAT.len() - 1) as f64).round() as usize]
            });
            (
                patch.label.as_str(),
                map.mark(index),
                patch.shade().to_string(),
                heat,
            )
        }
        None => ("", "", " ".into(), PLAIN),
    };
    canvas.lines(
        area,
        vec![Span::styled(shade.repeat(width - 1), heat); area.height.into()],
    );
    let style = if mark == "*" {
        GREEN.bold()
    } else {
        PLAIN.fg(ratatui::style::Color::Reset)
    };
    let style = if is_present {
        style.underlined()
    } else {
        style
    };
    // The pointer, so that reverse video is not the only sign.
    let text = format!("{}{label}{mark:1}", if is_cursor { "▸" } else { "" });
    let place = after(
        row(area, usize::from(area.height) / 2),
        width.saturating_sub(text.chars().count()),
    );
    canvas.line(
        place,
        Span::styled(
            text,
            if is_cursor {
                style.patch(CHOSEN)
            } else {
                style
            },
        ),
    );
}

/// All that is known of one cell.
fn reading(sweep: &Sweep, index: usize) -> String {
    let name = studies::point_name(sweep, index);
    let Some(point) = sweep.points.get(index) else {
        return format!("{name}: not run yet");
    };
    if let Some(refusal) = &point.refusal {
        return format!("{name}: {}", wording::error(refusal));
    }
    let found = point.best.map_or("no start converged".into(), |best| {
        format!(
            "λ = {}",
            number::measured(best.eigenvalue, best.uncertainty, number::BRIEF)
        )
    });
    let rate = number::percent(sweep.measured(Measure::HitRate)[index]);
    let failed = match point.starts - point.converged {
        0 => String::new(),
        count => format!(", {count} unconverged"),
    };
    format!(
        "{name}: {:.1} iterations and {:.1} trials a start\n{found}, hit rate {rate}{failed}",
        point.mean_iterations, point.mean_trials
    )
}
