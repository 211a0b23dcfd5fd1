//! Whether settings are those of a search or of a fit.

use crate::app::settings::{Group, PARAMETERS, Parameter, Settings, Value};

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

pub(super) fn asks_for_fit(settings: &Settings) -> bool {
    changed(settings).any(|field| field.group == Group::Modes)
}

/// Whether the settings are plainly those of a search, whatever their data is.
pub(super) fn asks_for_search(settings: &Settings) -> bool {
    let is_of_search =
        |field: &Parameter| field.group == Group::Search || OF_EIGENVALUES.contains(&field.key);
    !asks_for_fit(settings)
        && (settings.source.vector.is_none() || changed(settings).any(is_of_search))
}
