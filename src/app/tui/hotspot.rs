//! The mouse's view of the screen.

use super::keys::Action;
use super::tab::Tab;
use crate::app::settings::Parameter;

/// What a part of the screen stands for, to the mouse.
#[derive(Clone, Copy)]
pub(super) enum Hotspot {
    Tab(Tab),
    Field(&'static Parameter),
    Start(usize),
    /// A row of a dialog's list.
    Row(usize),
    Action(Action),
}
