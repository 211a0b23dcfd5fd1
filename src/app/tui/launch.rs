//! The explorer's input from the command line, and its report on exit.

use std::path::PathBuf;

use super::theme::Theme;
use crate::app::job::Job;
use crate::app::settings::{Preset, Settings, Store};

/// What the explorer opens with.
pub(crate) struct Launch {
    /// The preset's name or path. Empty if there is no preset.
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

/// The settings and the data hash of a stored result.
pub(crate) struct StoredData {
    pub settings: Settings,
    pub hash: String,
}

impl StoredData {
    /// Whether `job` read the same files in the same way, and got other numbers.
    pub(super) fn differs_from(&self, job: &Job) -> bool {
        let (then, now) = (&self.settings, &job.settings);
        then.has_same_problem(now)
            && then.initial == now.initial
            && job.data_hash().as_ref() != Some(&self.hash)
    }
}

/// What to tell the user after the terminal has been restored.
pub(crate) struct ExitReport {
    pub notes: Vec<String>,
    pub interrupted: bool,
}
