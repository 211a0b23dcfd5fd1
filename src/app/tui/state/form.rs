//! The list of parameters: which one is selected, and what is being typed into it.

use crate::app::settings::{Domain, Group, PARAMETERS, Parameter, Settings, Value};
use crate::app::tui::editor::Editor;
use crate::{Error, Kind, Method, Result};

/// Fields that stay in the list when they have no effect. Any other is then hidden.
const ALWAYS_LISTED: [&str; 8] =
    ["family", "order", "dimension", "kind", "eta", "beta", "alpha_max", "tol"];

/// The first fields of the Modes tab, which a small screen shows without scrolling.
const MODES_FIELDS: [&str; 7] = ["rank", "from", "to", "band", "shape", "noise", "offset"];

pub(in crate::app::tui) struct SettingsForm {
    pub selected: &'static Parameter,
    /// The Modes tab has a list of its own. This is the selection of the list that is not shown.
    other_selection: &'static Parameter,
    is_for_modes: bool,
    pub editor: Option<Editor>,
    /// Why the selected field refused a value.
    pub refusal: Option<Error>,
    /// The field that was selected at the last `v`. Another `v` there goes on to the next parameter.
    pub(super) swept: Option<&'static str>,
}

impl SettingsForm {
    pub fn new(settings: &Settings) -> Self {
        let mut form = Self {
            selected: Parameter::named("family"),
            other_selection: Parameter::named("rank"),
            is_for_modes: false,
            editor: None,
            refusal: None,
            swept: None,
        };
        form.selected = form.fields(settings)[0];
        form
    }

    /// Switches between the list of the Modes tab and that of the other tabs.
    pub(super) fn show_modes(&mut self, is_for_modes: bool, settings: &Settings) {
        if is_for_modes != self.is_for_modes {
            self.is_for_modes = is_for_modes;
            std::mem::swap(&mut self.selected, &mut self.other_selection);
            self.move_by(0, settings);
        }
    }

    /// The fields in use, followed by those that have no effect now.
    pub fn fields(&self, settings: &Settings) -> Vec<&'static Parameter> {
        let belongs = |field: &&Parameter| match (field.group, field.key) {
            (group, _) if !self.is_for_modes => group != Group::Modes,
            // A fit uses all the values of a file, whatever m and n are.
            (_, "order" | "dimension") => settings.known_shape().is_some(),
            (_, "kind" | "b_tensor" | "target" | "fill") => false,
            (group, _) => matches!(group, Group::Problem | Group::Modes),
        };
        let all = PARAMETERS.iter().filter(belongs);
        let (mut fields, rest): (Vec<_>, Vec<_>) =
            all.partition(|field| Self::is_in_use(field, settings));
        // On the Modes tab, how to fit comes before where the data is.
        fields.sort_by_key(|field| {
            let place = MODES_FIELDS.iter().position(|&key| key == field.key);
            place.unwrap_or(if field.group == Group::Modes {
                MODES_FIELDS.len()
            } else {
                usize::MAX
            })
        });
        fields.extend(rest.into_iter().filter(|field| ALWAYS_LISTED.contains(&field.key)));
        fields
    }

    pub fn is_in_use(field: &Parameter, settings: &Settings) -> bool {
        let is_optional = matches!(field.domain, Domain::File | Domain::Data | Domain::Shard);
        (field.used)(settings) && !(is_optional && settings.get(field) == Value::Unset)
    }

    /// Moves the selection around the list. A field that has gone leaves it at the top.
    pub fn move_by(&mut self, rows: isize, settings: &Settings) {
        let fields = self.fields(settings);
        let place = fields.iter().position(|field| field.key == self.selected.key).unwrap_or(0);
        self.selected = fields[(place as isize + rows).rem_euclid(fields.len() as isize) as usize];
    }

    /// Refuses m and n where the tensor fixes them.
    pub fn check_editable(&self, settings: &Settings) -> Result<()> {
        match self.selected.key {
            "order" | "dimension" if !settings.has_free_shape() => {
                Err(Error::input("this tensor has its own m and n"))
            }
            _ => Ok(()),
        }
    }

    /// The selected field's next value up or down.
    pub fn nudged(&self, up: bool, value: Value, settings: &Settings) -> Result<Value> {
        self.check_editable(settings)?;
        let domain = self.selected.domain;
        let needs_even = settings.tensor.kind == Kind::H
            || settings.tensor.b_tensor.is_some()
            || settings.search.method == Method::Han;
        // An optional word cycles through its words and "not set".
        if let (Domain::Words(words), Value::Unset) = (domain, self.selected.default()) {
            let mut cycle = Vec::from_iter(words.iter().map(|word| Value::Word(word)));
            cycle.push(Value::Unset);
            let place = cycle.iter().position(|other| *other == value).unwrap_or(0);
            return Ok(cycle.swap_remove((place + if up { 1 } else { words.len() }) % cycle.len()));
        }
        let next = match domain.nudge(&value, up) {
            Some(odd @ Value::Count(order))
                if self.selected.key == "order" && needs_even && order % 2 == 1 =>
            {
                domain.nudge(&odd, up)
            }
            next => next,
        };
        next.ok_or_else(|| match value.as_number() {
            Some(_) => Error::input(format!("{} must be {}", self.selected.key, domain.describe())),
            None => Error::input("press enter to give a value"),
        })
    }
}
