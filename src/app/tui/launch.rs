//! What the explorer is given, and what it gives back.

use std::path::PathBuf;

use super::theme::Theme;
use crate::app::job::Job;
use crate::app::settings::{Preset, Settings, Store};

/// What the explorer opens with.
pub(crate) struct Launch {
    /// The preset's name or path, or nothing.
    pub name: String,
    pub preset: Preset,
    /// The preset's settings, with the flags applied.
    pub settings: Settings,
    pub stored_data: Option<StoredData>,
    pub theme: Theme,
    pub store: Store,
    /// Where exports go.
    pub folder: PathBuf,
}

/// What a stored result was computed from.
pub(crate) struct StoredData {
    pub settings: Settings,
    pub hash: String,
}

impl StoredData {
    /// Whether `job` read the same files in the same way, and got other numbers.
    pub(super) fn differs_from(&self, job: &Job) -> bool {
        let (then, now) = (&self.settings, &job.settings);
        then.source == now.source
            && then.initial == now.initial
            && job.data_hash().as_ref() != Some(&self.hash)
    }
}

/// What to tell the user once the terminal is theirs again.
pub(crate) struct Farewell {
    pub notes: Vec<String>,
    pub interrupted: bool,
}
