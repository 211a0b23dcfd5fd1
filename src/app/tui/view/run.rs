//! The Run tab.

use ratatui::layout::Constraint::{Length, Min};
use ratatui::layout::{Layout, Rect};

use super::canvas::Canvas;
use super::{headline, histogram, sparklines};
use crate::app::tui::state::App;

pub(super) fn draw(app: &App, canvas: &mut Canvas, area: Rect) {
    let rest = headline::draw(app, canvas, area);
    let bars = histogram::wanted_height(app, rest.height);
    let [charts, bottom] = rest.layout(&Layout::vertical([Min(0), Length(bars)]));
    sparklines::draw(app, canvas, charts);
    histogram::draw(app, canvas, bottom);
}
