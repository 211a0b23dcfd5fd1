//! Opening data on the tab that suits it.

use super::app::App;
use crate::app::settings::{Group, PARAMETERS, Parameter, Settings, Value};
use crate::app::tui::tab::Tab;
use crate::app::tui::work::fit;

/// Beside the search's own settings, these show that the user wants an eigenvalue.
const OF_EIGENVALUES: [&str; 6] = ["order", "dimension", "kind", "b_tensor", "target", "fill"];

/// The parameters that differ from their defaults.
fn changed(settings: &Settings) -> impl Iterator<Item = &'static Parameter> {
    PARAMETERS.iter().filter(|field| match settings.get(field) {
        // Naming a file sets this.
        Value::Text(text) if field.key == "time" => text != "auto",
        value => value != field.default(),
    })
}

fn asks_for_fit(settings: &Settings) -> bool {
    changed(settings).any(|field| field.group == Group::Modes)
}

/// Whether the settings are plainly those of a search, whatever their data is.
pub(super) fn asks_for_search(settings: &Settings) -> bool {
    let is_of_search =
        |field: &Parameter| field.group == Group::Search || OF_EIGENVALUES.contains(&field.key);
    !asks_for_fit(settings)
        && (settings.source.vector.is_none() || changed(settings).any(is_of_search))
}

impl App {
    /// For a command line or a preset, whose settings may say what it is for.
    pub fn open_settings(&mut self) {
        self.follows_data = false;
        if asks_for_fit(self.settings()) {
            self.show_tab(Tab::Modes);
        } else if !asks_for_search(self.settings()) {
            self.open_data();
        } else if self.tab == Tab::Modes {
            self.show_tab(Tab::Run);
        }
    }

    /// A tensor opens on Run. A series is read first, to learn whether it is one for Modes.
    pub fn open_data(&mut self) {
        self.follows_data = true;
        let source = &self.settings().source;
        if source.tensor.is_some() {
            self.show_tab(Tab::Run);
        } else if source.vector.is_some() {
            let settings = self.settings().clone();
            self.opening = Some(self.spawner.spawn(move |worker| fit::classify(&settings, worker)));
        }
    }
}
