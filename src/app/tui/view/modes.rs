//! The Modes tab: the series with its fit, the residual, the singular values and the modes.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

use super::canvas::{Canvas, below};
use super::{chart, study};
use crate::app::report::{number, studies};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{FAINT, ORANGE, PLAIN};
use crate::app::tui::wording;
use crate::app::tui::work::FittedRecord;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let Some(fit) = &app.studies.fit else {
        return canvas.empty_panel(area, "Modes", &study::state(app, "fitting"));
    };
    let notes = notes(app, canvas, fit, area.width - 4, area.height >= 40);
    let rows = (fit.modes.modes.len() + 3 + notes.len()).min(usize::from(area.height) * 2 / 5);
    let layout = Layout::vertical([Fill(4), Fill(3), Length(rows as u16)]);
    let [top, middle, bottom] = area.layout(&layout);
    let [left, right] = middle.layout(&Layout::horizontal([Fill(1); 2]));
    for (index, area) in [top, left, right].into_iter().enumerate() {
        chart(app, canvas, area, index);
    }
    table(app, canvas, bottom, area.height >= 40);
}

pub(super) fn chart(app: &App, canvas: &mut Canvas, area: Rect, index: usize) {
    let Some(fit) = &app.studies.fit else { return };
    let mut figure = fit.figures[index].clone();
    figure.datasets.extend(app.studies.mode_curve().filter(|_| index == 0).cloned());
    if index == 2 && area.width < 44 {
        figure.title = "Singular values".into();
    }
    chart::draw(canvas, area, &figure);
}

/// Warnings about the data and the fit. `in_full` adds the summary and the routine notices.
fn notes(
    app: &App,
    canvas: &Canvas,
    fit: &FittedRecord,
    width: u16,
    in_full: bool,
) -> Vec<Line<'static>> {
    let summary = studies::modes_summary(&fit.modes, app.settings().modes.rank.is_some());
    let summary = summary.into_iter().filter(|_| in_full);
    let summary = summary.map(|(label, text)| (format!("{label}: {text}"), PLAIN));
    let notices = (fit.record.notices.iter().chain(&fit.modes.notices))
        .filter(|notice| in_full || !notice.is_routine())
        .map(|notice| (wording::notice(notice), if notice.is_routine() { FAINT } else { ORANGE }));
    (notices.chain(summary)).flat_map(|(text, style)| canvas.wrapped(&text, width, style)).collect()
}

pub(super) fn table(app: &App, canvas: &mut Canvas, area: Rect, in_full: bool) {
    let Some(fit) = &app.studies.fit else { return };
    let count = fit.modes.modes.len();
    let title = format!("{} at rank {}", number::counted(count, "mode"), fit.modes.rank);
    let inside = canvas.panel(area, &title);
    let unexplained = format!("{} unexplained", number::percent(fit.modes.unexplained));
    canvas.subtitle(area, &title, &unexplained);
    // The notes get the rows that the table does not need, and up to a third if it needs them all.
    let (notes, room) =
        (notes(app, canvas, fit, inside.width, in_full), usize::from(inside.height));
    let height = (count + 1).min(room - notes.len().min(room / 3));
    let (upper, selected) = (Rect { height: height as u16, ..inside }, app.studies.selected_mode());
    let rows = match count {
        0 => {
            canvas.line(upper, "No mode stands out from the noise.");
            String::new()
        }
        _ => study::table(canvas, upper, &studies::modes_table(&fit.modes), selected, Hotspot::Row),
    };
    let status = match study::state(app, "fitting") {
        done if done.is_empty() && height + notes.len() > room && app.zoom.is_none() => {
            "more: z four times".into()
        }
        status => status,
    };
    canvas.lines(below(inside, height), notes);
    canvas.footnotes(area, &rows, &status);
}
