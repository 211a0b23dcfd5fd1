//! The mouse's view of the screen.

use super::keys::Action;
use super::tab::Tab;
use crate::app::settings::Parameter;

/// What a part of the screen stands for.
#[derive(Clone, Copy)]
pub(super) enum Hotspot {
    Tab(Tab),
    Field(&'static Parameter),
    Start(usize),
    /// A value of k.
    Iteration(usize),
    /// A row of a dialog's list or a study's table, or a cell of the map.
    Row(usize),
    Action(Action),
}
