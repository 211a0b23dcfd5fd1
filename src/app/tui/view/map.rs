//! A sweep of two parameters, as shaded cells.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, after, below, bottom_edge, row, window};
use crate::app::report::{Colour, HeatMap, number, studies};
use crate::app::sweep::{Measure, Sweep, SweepAxis};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{FAINT, PLAIN, STRONG, on};
use crate::app::tui::wording;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some((sweep, measure)) = app.studies.charted() else {
        return;
    };
    let (map, cursor) = (HeatMap::new(sweep, measure), app.studies.row(app.tab));
    let title = map.title.clone();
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
    let key = canvas.heat_key("·░▒▓█", " best to worst ");
    let rest = canvas.line(after(bottom_edge(area), 1), key);
    canvas.captions(rest, "", map.legend());
    let [grid, note] = inside.layout(&Layout::vertical([Fill(1), Length(3)]));
    canvas.paragraph(below(note, 1), &reading(sweep, cursor), PLAIN);

    let place = |axis: &SweepAxis| {
        let value = app.settings().get(axis.parameter).as_number();
        axis.values.iter().position(|&other| Some(other) == value)
    };
    let present = place(&sweep.vary)
        .zip(sweep.by.as_ref().and_then(place))
        .map(|(column, row)| row * map.columns.len() + column);
    if let Some(patch) = present.and_then(|index| map.patches.get(index)) {
        let text = format!("present settings: {}", patch.label);
        canvas
            .line(row(note, 0), Line::from(Span::styled(text, PLAIN.underlined())).right_aligned());
    }

    let corner = format!("{} \\ {}", map.axes[1], map.axes[0]);
    let gutter =
        map.rows.iter().map(String::len).max().unwrap_or(0).max(canvas.width_of(&corner)) + 1;
    let cells = after(below(grid, 1), gutter);
    let labels = map.patches.iter().map(|patch| patch.label.chars().count() + 2);
    let least =
        labels.chain(map.columns.iter().map(|label| label.len() + 1)).max().unwrap_or(0).max(6);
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
        let label = format!("{:^width$}", map.columns[index]);
        canvas
            .line(after(grid, gutter + across * width), Span::styled(label, axis(index == column)));
    }
    for (down, at) in rows.clone().enumerate() {
        let label = format!("{:>1$}", map.rows[at], gutter - 1);
        canvas
            .line(row(grid, 1 + down * height + height / 2), Span::styled(label, axis(at == line)));
        for (across, index) in
            columns.clone().map(|column| at * map.columns.len() + column).enumerate()
        {
            let spot = Rect {
                width: width as u16,
                height: height as u16,
                ..after(below(cells, down * height), across * width)
            };
            patch(canvas, spot, &map, index, index == cursor, Some(index) == present);
            canvas.hotspot(spot, Hotspot::Row(index));
        }
    }
    if columns.len() < map.columns.len() || rows.len() < map.rows.len() {
        canvas.line(note, Span::styled("The arrows reach more cells.", FAINT));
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
    let (width, patch) = (usize::from(area.width), map.patches.get(index));
    let fill = match patch.and_then(|patch| Some((patch.colour()?, patch.shade()))) {
        Some((colour, _)) if canvas.theme.shades_in_colour() => {
            Span::styled(" ".repeat(width), on(colour))
        }
        Some((_, shade)) => shade.to_string().repeat(width - 1).into(),
        None => "".into(),
    };
    canvas.lines(area, vec![fill; area.height.into()]);
    let label =
        patch.map_or(String::new(), |patch| format!("{}{:1}", patch.label, map.mark(index)));
    let style = if is_present { PLAIN.underlined() } else { PLAIN };
    // Reverse video would make the best cell look like the worst. Orange is not on the scale.
    let text = match is_cursor {
        true => Span::styled(format!("▸{label}"), style.patch(on(Colour::ORANGE)).bold()),
        false => Span::styled(label, style),
    };
    let middle = row(area, usize::from(area.height) / 2);
    canvas.line(after(middle, width.saturating_sub(text.width()).div_ceil(2)), text);
}

/// All that is known of one cell.
fn reading(sweep: &Sweep, index: usize) -> String {
    let name = studies::point_name(sweep, index);
    let Some(point) = sweep.points.get(index) else {
        return format!("{name}: not run yet");
    };
    let run = match &point.outcome {
        Ok(run) => run,
        Err(refusal) => return format!("{name}: {}", wording::error(refusal)),
    };
    let share = number::percent(sweep.measured(Measure::HitRate)[index]);
    let found = match point.failed() {
        _ if run.best.is_none() => "no start converged".into(),
        0 => format!("λ = {}; the best λ was found by {share} of starts", wording::best(run)),
        count => format!("λ = {}; {count} starts did not converge", wording::best(run)),
    };
    format!(
        "{name}: {:.1} iterations and {:.1} trials per start\n{found}",
        run.mean_iterations, run.mean_trials
    )
}
