//! Draws the state. Each panel is a file.
//!
//! ```text
//!  header: preset, tabs, progress
//! ╭ form ─╮╭ headline ───────────╮
//! │       │╭ λ_k ────────────────╮
//! │       │╭ ‖g_k‖ ──────────────╮
//! ╰───────╯╭ histogram ──────────╮
//!  status line
//!  footer: keys
//! ```

mod canvas;
mod chart;
mod compare;
mod dialogs;
mod footer;
mod form;
mod graphs;
mod header;
mod headline;
mod help;
mod histogram;
mod history;
mod map;
mod modes;
mod popup;
mod run;
mod spectrum;
mod sphere;
mod starts;
mod step;
mod step_explanation;
mod study;
mod sweep;
mod vector;

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect, Size};

use super::dialog::Dialog;
use super::hotspot::Hotspot;
use super::state::App;
use super::tab::{Panel, Tab};
use super::theme::PLAIN;
use crate::app::report::Figure;
use canvas::Canvas;

/// A little under 80x24, which leaves room for a multiplexer's status bar.
const SMALLEST: Size = Size::new(76, 20);

/// Returns what the mouse can act on.
pub(super) fn draw(app: &App, dialog: Option<&Dialog>, frame: &mut Frame) -> Vec<(Rect, Hotspot)> {
    let area = frame.area();
    let mut canvas = Canvas::new(frame.buffer_mut(), app.theme);
    if area.width < SMALLEST.width || area.height < SMALLEST.height {
        let message = format!(
            "acsa needs {}x{}; this is {}x{}. q quits.",
            SMALLEST.width, SMALLEST.height, area.width, area.height
        );
        canvas.paragraph(area, &message, PLAIN);
    } else {
        whole(app, &mut canvas, area);
        if let Some(dialog) = dialog {
            dialogs::draw(app, dialog, &mut canvas, area);
        }
    }
    let Canvas { buffer, hotspots, cursor, .. } = canvas;
    app.theme.finish(buffer);
    if let Some(cursor) = cursor {
        frame.set_cursor_position(cursor);
    }
    hotspots
}

/// The charts on a screen of this size. If it shows none, those that the tab has on a large one.
pub(super) fn figures(app: &App, size: Size) -> Vec<Figure> {
    let collect = |width, height, draw: fn(&App, &mut Canvas, Rect)| {
        let area = Rect::new(0, 0, SMALLEST.width.max(width), SMALLEST.height.max(height));
        let mut buffer = Buffer::empty(area);
        let mut canvas = Canvas::new(&mut buffer, app.theme);
        draw(app, &mut canvas, area);
        canvas.figures
    };
    match collect(size.width, size.height, whole) {
        none if none.is_empty() => collect(120, 60, panels),
        figures => figures,
    }
}

fn whole(app: &App, canvas: &mut Canvas, area: Rect) {
    let status = footer::status(app, canvas, area.width);
    let [top, body, message, keys] = area.layout(&Layout::vertical([
        Length(1),
        Fill(1),
        Length(status.len() as u16),
        Length(1),
    ]));
    header::draw(app, canvas, top);
    canvas.lines(canvas::inset(message), status);
    footer::draw(app, canvas, keys);

    if app.opening.is_some() {
        return canvas.empty_panel(body, &app.settings().source.name(), "reading…");
    }
    if let Some(panel) = app.enlarged() {
        return enlarged(app, canvas, body, panel);
    }
    panels(app, canvas, body);
}

fn panels(app: &App, canvas: &mut Canvas, mut area: Rect) {
    let form_width = match area.width {
        _ if !app.edits_fields() => 0,
        ..120 => 24,
        _ => 34,
    };
    if app.tab == Tab::Modes {
        let height = modes::upper_height(app, canvas, canvas::after(area, form_width.into()));
        modes::charts(app, canvas, canvas::below(area, height.into()));
        area.height = height;
    }
    let [side, content] = area.layout(&Layout::horizontal([Length(form_width), Fill(1)]));
    match app.tab {
        Tab::Run => run::draw(app, canvas, content),
        Tab::Step => step::draw(app, canvas, content),
        Tab::Starts => starts::draw(app, canvas, content),
        Tab::Vector => vector::draw(app, canvas, content),
        Tab::Compare => compare::draw(app, canvas, content),
        Tab::Sweep => sweep::draw(app, canvas, content),
        Tab::Spectrum => spectrum::draw(app, canvas, content),
        Tab::Modes => modes::answer(app, canvas, content),
    }
    if app.edits_fields() {
        let fields = history::draw(app, canvas, side, form::height(app));
        form::draw(app, canvas, fields, content);
    }
}

fn enlarged(app: &App, canvas: &mut Canvas, area: Rect, panel: Panel) {
    match panel {
        Panel::Graph(graph) => graphs::enlarged(app, canvas, area, graph),
        Panel::Histogram => histogram::draw(app, canvas, area),
        Panel::Answer => headline::enlarged(app, canvas, area),
        Panel::Curve => step::curve(app, canvas, area),
        Panel::Sphere => sphere::draw(app, canvas, area),
        Panel::Steps => step::steps(app, canvas, area),
        Panel::Eigenvector => vector::eigenvector(app, canvas, area),
        Panel::Generating => vector::generating(app, canvas, area),
        Panel::Convergence => compare::convergence(app, canvas, area),
        Panel::Methods => compare::methods(app, canvas, area),
        Panel::SweepChart => sweep::chart(app, canvas, area),
        Panel::Points => sweep::points(app, canvas, area),
        Panel::FitChart(index) => modes::chart(app, canvas, area, index, index == 0),
        Panel::ModesTable => modes::answer(app, canvas, area),
        Panel::Eigenvalues => spectrum::eigenvalues(app, canvas, area),
    }
}
