//! The Compare tab: the methods from identical starts.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::Line;

use super::canvas::{Canvas, below};
use super::chart;
use super::study;
use crate::app::report::{Colour, Table, comparison_figures, studies};
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::state::App;
use crate::app::tui::theme::{ERROR, ORANGE};
use crate::app::tui::wording;
use crate::{Contender, Method};

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (table, notes) = contents(app, canvas, area.width, usize::from(area.height) / 4 - 3);
    let height = (rows(&table) + notes.len()).clamp(3, area.height.into()) as u16 + 2;
    let [upper, lower] = area.layout(&Layout::vertical([Length(height), Fill(1)]));
    panel(app, canvas, upper, &table, notes);
    if lower.height >= 24 {
        let [first, second] = lower.layout(&Layout::vertical([Fill(1); 2]));
        chart(app, canvas, first, !app.shows_other_graphs());
        convergence(app, canvas, second);
    } else {
        convergence(app, canvas, lower);
    }
}

pub(super) fn methods(app: &App, canvas: &mut Canvas, area: Rect) {
    let (table, notes) = contents(app, canvas, area.width, usize::from(area.height) - 10);
    panel(app, canvas, area, &table, notes);
}

pub(super) fn convergence(app: &App, canvas: &mut Canvas, area: Rect) {
    chart(app, canvas, area, app.shows_other_graphs());
}

fn solved(app: &App) -> impl Iterator<Item = Contender> {
    app.studies
        .contests
        .iter()
        .filter(|contest| contest.outcome.is_ok())
        .map(|contest| contest.contender)
}

/// Whether this is the paper's ACSA-general, compared with methods that use the Hankel structure.
fn is_general(app: &App, contender: Contender) -> bool {
    contender.dense && !app.settings().search.dense
}

/// The name omits "dense" when all methods are dense.
fn name(app: &App, contender: Contender, is_narrow: bool) -> String {
    match is_general(app, contender) {
        true if is_narrow => "dense".into(),
        true => contender.to_string(),
        false => contender.method.to_string(),
    }
}

fn chart(app: &App, canvas: &mut Canvas, area: Rect, values: bool) {
    // By method and not by place, so that a method keeps its mark whoever else runs.
    let look = |contender: Contender| match contender.method {
        _ if is_general(app, contender) => ('■', Colour::ORANGE),
        Method::Acsa => ('●', Colour::BLUE),
        Method::Lbfgs => ('▲', Colour::PURPLE),
        Method::Power => ('◆', Colour::GREY),
        _ => ('×', Colour::GOLD),
    };
    let [value, gradient] = comparison_figures(&app.studies.contests);
    let mut figure = if values { value } else { gradient };
    let mut layers: Vec<_> = figure.datasets.drain(..).zip(solved(app)).collect();
    // acsa goes on top. Its dense variant follows the same path, and would hide it.
    layers.sort_by_key(|(_, contender)| (contender.method == Method::Acsa, !contender.dense));
    for (mut dataset, contender) in layers {
        let (mark, colour) = look(contender);
        dataset.name = name(app, contender, false);
        figure.datasets.push(dataset.marked(mark).coloured(colour));
    }
    chart::draw(canvas, area, &figure);
}

fn contents(app: &App, canvas: &Canvas, width: u16, listed: usize) -> (Table, Vec<Line<'static>>) {
    let contests = &app.studies.contests;
    let mut table = studies::comparison(contests, app.settings(), listed);
    for contender in solved(app) {
        table = table.headed(&[(&contender.to_string(), &name(app, contender, width < 64))]);
    }
    let refusals = contests
        .iter()
        .filter_map(|contest| Some((contest.outcome.as_ref().err()?.message().into(), ORANGE)));
    let error =
        app.studies.task(app.tab).and_then(|task| Some((wording::error(task.error()?), ERROR)));
    let notes = refusals
        .chain(error)
        .flat_map(|(text, style): (String, _)| canvas.wrapped(&text, width - 4, style));
    (table, notes.collect())
}

/// With no method to show, it has only the names of its rows.
fn rows(table: &Table) -> usize {
    if table.header.len() > 1 { table.rows.len() + 1 } else { 0 }
}

fn panel(app: &App, canvas: &mut Canvas, area: Rect, table: &Table, notes: Vec<Line>) {
    let inside = canvas.panel(area, "Methods, from identical starts");
    let height = inside.height.min(rows(table) as u16);
    study::table(canvas, Rect { height, ..inside }, table, None, Hotspot::Row);
    canvas.lines(below(inside, height.into()), notes);
    let busy = app.studies.lineup.get(app.studies.contests.len());
    canvas.footnotes(
        area,
        "",
        &study::state(app, &busy.map_or("working".into(), |busy| format!("running {busy}"))),
    );
}
