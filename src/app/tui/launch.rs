//! What the explorer is given, and what it gives back.

use std::path::PathBuf;

use super::theme::Theme;
use crate::app::settings::{Preset, Settings, Store};

/// What the explorer opens with.
pub(crate) struct Launch {
    /// The preset's name or path, or nothing.
    pub name: String,
    pub preset: Preset,
    /// The preset's settings, with the flags applied.
    pub settings: Settings,
    pub theme: Theme,
    pub store: Store,
    /// Where exports go.
    pub folder: PathBuf,
}

/// What to tell the user once the terminal is theirs again.
pub(crate) struct Farewell {
    pub notes: Vec<String>,
    pub interrupted: bool,
}
