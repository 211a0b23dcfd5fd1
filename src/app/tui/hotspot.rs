//! The parts of the screen that respond to the mouse.

use super::keys::Action;
use super::tab::{FitRange, Tab};
use crate::app::settings::Parameter;

/// What a click on a part of the screen selects or does.
#[derive(Clone, Copy)]
pub(super) enum Hotspot {
    Tab(Tab),
    Field(&'static Parameter),
    Start(usize),
    /// A value of k.
    Iteration(usize),
    /// A row of a dialog's list or a study's table, or a cell of the map.
    Row(usize),
    /// A time or a frequency on a chart of the Modes tab.
    Chart(FitRange, f64),
    Action(Action),
}
