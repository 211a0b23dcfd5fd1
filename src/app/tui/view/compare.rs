//! The Compare tab: the methods from identical starts.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::canvas::{Canvas, below};
use super::{chart, study};
use crate::app::report::{comparison_figures, studies};
use crate::app::tui::state::App;
use crate::app::tui::theme::{FAULT, ORANGE};
use crate::app::tui::wording;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let contests = &app.studies.contests;
    let mut table = studies::comparison(contests, app.settings(), usize::from(area.height) / 4 - 3);
    if area.width < 64 {
        // The legend has the name in full.
        let solved = contests.iter().filter(|contest| contest.outcome.is_ok());
        for (name, contest) in table.header.iter_mut().skip(1).zip(solved) {
            if contest.contender.dense && !app.settings().search.dense {
                *name = "dense".into();
            }
        }
    }
    let refusals = contests
        .iter()
        .filter_map(|contest| contest.outcome.as_ref().err());
    let mut notes: Vec<_> = refusals
        .flat_map(|refusal| canvas.wrapped(&wording::error(refusal), area.width - 4, ORANGE))
        .collect();
    let error = app.studies.task(app.tab).and_then(|task| task.error());
    notes.extend(
        error
            .iter()
            .flat_map(|error| canvas.wrapped(&wording::error(error), area.width - 4, FAULT)),
    );
    let rows = if contests.iter().any(|contest| contest.outcome.is_ok()) {
        table.rows.len() + 1
    } else {
        0
    };

    let height = (rows + notes.len()).clamp(3, area.height.into()) as u16 + 2;
    let [upper, lower] = area.layout(&Layout::vertical([Length(height), Fill(1)]));
    let inside = canvas.panel(upper, "Methods, from identical starts");
    study::table(
        canvas,
        Rect {
            height: inside.height.min(rows as u16),
            ..inside
        },
        &table,
        0,
    );
    canvas.lines(below(inside, rows), notes);
    canvas.footnotes(upper, "", &study::state(app));

    let [values, gradients] = comparison_figures(contests);
    if lower.height >= 24 {
        let [first, second] = lower.layout(&Layout::vertical([Fill(1); 2]));
        chart::draw(canvas, first, &values);
        chart::draw(canvas, second, &gradients);
    } else {
        chart::draw(canvas, lower, &gradients);
    }
}
