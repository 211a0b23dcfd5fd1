//! The Sweep tab: one parameter varied, charted as its points arrive.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};
use ratatui::text::{Line, Span};

use super::canvas::Canvas;
use super::{chart, study};
use crate::Choice;
use crate::app::report::{studies, sweep_figure};
use crate::app::settings::Parameter;
use crate::app::tui::hotspot::Hotspot;
use crate::app::tui::keys::Action;
use crate::app::tui::state::App;
use crate::app::tui::theme::{BLUE, FAULT, ORANGE};
use crate::app::tui::wording;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let (studies, settings) = (&app.studies, app.settings());
    let error = studies
        .task(app.tab)
        .and_then(|task| task.error())
        .map(|error| (error, FAULT));
    let points = studies
        .sweep
        .as_ref()
        .map_or(&[][..], |sweep| &sweep.points);
    let refusal = points
        .iter()
        .find_map(|point| Some((point.refusal.as_ref()?, ORANGE)));
    let mut notes = error.or(refusal).map_or(Vec::new(), |(error, style)| {
        canvas.wrapped(&wording::error(error), area.width - 4, style)
    });
    notes.truncate(3);
    let rows = (points.len().max(2) as u16 + 3).min(area.height * 3 / 10);
    let [top, middle, bottom] = area.layout(&Layout::vertical([
        Length(3 + notes.len() as u16),
        Fill(1),
        Length(rows),
    ]));

    let inside = canvas.panel(top, "Sweep");
    let (key, values) = studies.plan(settings);
    let controls = [
        (
            "v",
            format!("vary {}", Parameter::named(key).label),
            Action::Vary,
        ),
        (
            "x",
            canvas.fitted(&format!("over {values}"), usize::from(inside.width) - 30),
            Action::Values,
        ),
        ("y", studies.measure.name().into(), Action::Measure),
    ];
    let mut rest = inside;
    for (key, choice, action) in controls {
        let line = Line::from(vec![
            Span::styled(key, BLUE.bold()),
            format!(" {choice}  ").into(),
        ]);
        rest = canvas.button(rest, line, Hotspot::Action(action));
    }
    canvas.lines(super::canvas::below(inside, 1), notes);
    canvas.footnotes(top, "", &study::state(app));

    let Some(sweep) = &studies.sweep else { return };
    chart::draw(canvas, middle, &sweep_figure(sweep, studies.measure));
    let inside = canvas.panel(bottom, "Points");
    let shown = study::table(
        canvas,
        inside,
        &studies::sweep(sweep, studies.measure, ToString::to_string),
        studies.scroll,
    );
    canvas.footnotes(bottom, "", &shown);
}
