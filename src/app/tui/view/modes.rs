//! The Modes tab: the answer and the modes beside the form, and the charts across the screen.

use ratatui::layout::Constraint::Fill;
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::canvas::{Canvas, below};
use super::chart::{self, Plot};
use super::study;
use crate::app::report::{Colour, studies};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::tab::FitRange;
use crate::app::tui::theme::{BLUE, FAINT, ORANGE, PLAIN, STRONG};
use crate::app::tui::wording;
use crate::app::tui::work::FittedRecord;

const LEAST_CHART_HEIGHT: u16 = 8;
/// From this height on, all four charts show.
const TALL: u16 = 34;
/// The header and the first rows of the table, which warnings never push out of sight.
const LEAST_TABLE_HEIGHT: usize = 4;

/// The height of the form and the answer. The charts get the rest.
pub(super) fn upper_height(app: &App, canvas: &Canvas, area: Rect) -> u16 {
    let Some(fit) = &app.studies.fit else { return area.height };
    let is_tall = area.height >= TALL;
    let notes = notes(app, canvas, fit, area.width - 4, false).concat().len();
    let needed = headline(canvas, fit, area.width - 4).len() + notes + fit.rows.len() + 3;
    let least = (area.height / 3).max(10);
    let charts = if is_tall { area.height / 2 } else { LEAST_CHART_HEIGHT };
    (needed.min(area.height.into()) as u16).max(least).min(area.height - charts)
}

/// The series and the spectrum, or with `g` the residual and the singular values, or all four.
pub(super) fn charts(app: &App, canvas: &mut Canvas, area: Rect) {
    if area.is_empty() {
        return;
    }
    let first = if app.shows_other_graphs() { 2 } else { 0 };
    let pairs = if area.height >= TALL / 2 { &[first, 2 - first][..] } else { &[first] };
    let strips = Layout::vertical(vec![Fill(1); pairs.len()]).split(area);
    for (strip, &pair) in strips.iter().zip(pairs) {
        let [left, right] = strip.layout(&Layout::horizontal([Fill(1); 2]));
        chart(app, canvas, left, pair, Some(&pair) == pairs.last());
        chart(app, canvas, right, pair + 1, false);
    }
}

/// The chart with this index. With `yields`, a selected mode takes its place.
pub(super) fn chart(app: &App, canvas: &mut Canvas, area: Rect, index: usize, yields: bool) {
    let Some(fit) = &app.studies.fit else { return };
    let mut figure =
        app.studies.row_figure().filter(|_| yields).unwrap_or(&fit.figures[index]).clone();
    let selected = app.studies.selected_mode().and_then(|row| fit.rows[row].frequency(&fit.modes));
    if let (1, Some(frequency)) = (index, selected) {
        let mut marks = figure.datasets.iter().rev().flat_map(|dataset| &dataset.points);
        let mark = marks.find(|mark| mark.0 == frequency).copied();
        figure.datasets.push(chart::marks("", ('◆', Colour::PURPLE), mark));
    }
    let plot = chart::draw(canvas, area, &figure);
    let range = [FitRange::Stretch, FitRange::Band, FitRange::Stretch].get(index);
    if let Some((plot, &range)) = plot.zip(range) {
        edges(app, canvas, &plot, range);
    }
}

/// Lets the mouse choose on a chart, and draws the edges that are being chosen.
fn edges(app: &App, canvas: &mut Canvas, plot: &Plot, range: FitRange) {
    plot.values().for_each(|(column, x)| canvas.hotspot(column, Hotspot::Chart(range, x)));
    let Some(selection) = app.selection.as_ref().filter(|selection| selection.range == range)
    else {
        return;
    };
    let columns = selection.edges.map(|edge| plot.column(edge));
    for (column, _) in plot.values().filter(|(at, _)| at.x < columns[0].x || at.x > columns[1].x) {
        canvas.buffer.set_style(column, FAINT);
    }
    for (index, symbol) in [(1 - selection.active, "│"), (selection.active, "█")] {
        let column = columns[index];
        canvas.lines(column, vec![Span::styled(symbol, ORANGE); column.height.into()]);
    }
}

fn headline(canvas: &Canvas, fit: &FittedRecord, width: u16) -> Vec<Line<'static>> {
    canvas.wrapped(&studies::modes_answer(&fit.modes), width, BLUE.patch(STRONG))
}

/// The lines of each warning. `in_full` adds the routine notices and the summary.
fn notes(
    app: &App,
    canvas: &Canvas,
    fit: &FittedRecord,
    width: u16,
    in_full: bool,
) -> Vec<Vec<Line<'static>>> {
    let mut notices = app.fit_warnings();
    let advice = app.advice();
    notices.extend(fit.record.notices.iter().filter(|notice| in_full && notice.is_routine()));
    let notices = notices.into_iter().map(|notice| {
        let style = if notice.is_routine() { FAINT } else { ORANGE };
        (wording::advised_notice(notice, advice), style)
    });
    let summary =
        studies::modes_summary(&fit.modes, &fit.record, app.settings().modes.rank.is_some());
    let summary = summary.into_iter().filter(|_| in_full);
    let summary = summary.map(|(label, text)| (format!("{label}: {text}"), PLAIN));
    let rows = if in_full { 12 } else { 4 };
    notices.chain(summary).map(|(text, style)| canvas.abridged(&text, width, rows, style)).collect()
}

/// The answer in a sentence, the table, and the warnings.
pub(super) fn answer(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(fit) = &app.studies.fit else {
        return canvas.empty_panel(area, "Modes", &study::state(app, "fitting"));
    };
    let title = studies::modes_count(&fit.modes);
    let inside = canvas.panel(area, &title);
    canvas.subtitle(area, &title, &studies::noise_name(&fit.modes));
    let rest = canvas.lines(inside, headline(canvas, fit, inside.width));

    // A note shows whole or not at all. The routine ones take only the room that is left over.
    let table_height = if fit.rows.is_empty() { 0 } else { fit.rows.len() + 1 };
    let room = usize::from(rest.height);
    let warnings = app.fit_warnings().iter().filter(|notice| !notice.is_routine()).count();
    let mut shown = Vec::new();
    let mut has_more = false;
    for (index, note) in
        notes(app, canvas, fit, inside.width, app.zoom.is_some()).into_iter().enumerate()
    {
        // The first note is the most urgent, or else it is the advice.
        let kept = if index < warnings.max(1) {
            table_height.min(LEAST_TABLE_HEIGHT)
        } else {
            table_height
        };
        if shown.len() + note.len() + kept <= room {
            shown.extend(note);
        } else {
            has_more = true;
        }
    }
    let height = table_height.min(room - shown.len());
    let rows = match height {
        0 => String::new(),
        _ => {
            let (upper, selected) =
                (Rect { height: height as u16, ..rest }, app.studies.selected_mode());
            study::table(canvas, upper, &studies::modes_table(&fit.modes), selected, Hotspot::Row)
        }
    };
    canvas.lines(below(rest, height), shown);
    let status = match study::state(app, "fitting") {
        busy if !busy.is_empty() => return canvas.footnotes(area, &busy, &rows),
        _ if has_more && app.zoom.is_none() => "z shows more".into(),
        _ => format!(
            "{} unexplained",
            studies::share_without_trend(&fit.modes, fit.modes.unexplained)
        ),
    };
    canvas.footnotes(area, &rows, &status);
}
