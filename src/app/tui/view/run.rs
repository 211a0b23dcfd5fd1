//! The Run tab.

use ratatui::layout::Constraint::{Fill, Length, Min};
use ratatui::layout::{Layout, Rect};

use super::canvas::Canvas;
use super::{graphs, headline, histogram};
use crate::app::tui::state::App;
use crate::app::tui::tab::Graph;
use crate::app::tui::theme::PLAIN;

/// What the headline leaves for a sparkline and the histogram.
const LEAST_BELOW: u16 = 8;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let rest = headline::draw(app, canvas, area, area.height - LEAST_BELOW);
    let bars = histogram::wanted_height(app, rest.height);
    let [charts, bottom] = rest.layout(&Layout::vertical([Min(0), Length(bars)]));
    sparklines(app, canvas, charts);
    histogram::draw(app, canvas, bottom);
}

/// All four where there is room, and otherwise the pair that `g` chooses, or the first of it.
pub(super) fn sparklines(app: &App, canvas: &mut Canvas, area: Rect) {
    let other = app.shows_other_graphs();
    if let Some(note) = graphs::no_iterations(app) {
        let inside = canvas.panel(area, "Convergence");
        canvas.paragraph(inside, &note, PLAIN);
        return;
    }
    if area.height < 6 {
        return graphs::sparkline(app, canvas, area, Graph::pair(other)[0]);
    }
    let pairs =
        if area.width >= 110 && area.height >= 12 { &[other, !other][..] } else { &[other] };
    let columns = Layout::horizontal(vec![Fill(1); pairs.len()]).split(area);
    for (column, &pair) in columns.iter().zip(pairs) {
        let halves: [Rect; 2] = column.layout(&Layout::vertical([Fill(1); 2]));
        for (half, graph) in halves.into_iter().zip(Graph::pair(pair)) {
            graphs::sparkline(app, canvas, half, graph);
        }
    }
}
