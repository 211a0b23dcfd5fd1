//! The list of parameters: which one is selected, and what is being typed into it.

use crate::app::settings::{Domain, PARAMETERS, Parameter, Settings, Value};
use crate::app::tui::editor::Editor;
use crate::{Error, Method, Result};
use crate::{Kind, Shape};

/// Fields that are left out where they have no effect, since they belong to another.
const DEPENDENT: [&str; 7] = [
    "epsilon",
    "tensor_seed",
    "t",
    "column",
    "skip",
    "symmetrize",
    "shard",
];

pub(in crate::app::tui) struct Form {
    pub selected: &'static Parameter,
    pub editor: Option<Editor>,
    /// Why the selected field refused a value.
    pub refusal: Option<Error>,
    /// The field that was selected at the last `v`. Another `v` there goes on to the next parameter.
    pub(super) swept: Option<&'static str>,
}

impl Form {
    pub fn new(settings: &Settings) -> Self {
        Self {
            selected: Self::fields(settings)[0],
            editor: None,
            refusal: None,
            swept: None,
        }
    }

    /// Those in use first, so that no other takes their room.
    pub fn fields(settings: &Settings) -> Vec<&'static Parameter> {
        let (mut fields, rest): (Vec<_>, Vec<_>) = PARAMETERS
            .iter()
            .partition(|field| Self::is_in_use(field, settings));
        fields.extend(
            rest.into_iter()
                .filter(|field| !DEPENDENT.contains(&field.key)),
        );
        fields
    }

    pub fn is_in_use(field: &Parameter, settings: &Settings) -> bool {
        let is_optional = matches!(field.domain, Domain::File | Domain::Data | Domain::Shard);
        (field.used)(settings) && !(is_optional && settings.get(field) == Value::Unset)
    }

    /// Whether the field has an effect, or would have one if it were filled in.
    pub fn matters(field: &Parameter, settings: &Settings) -> bool {
        (field.used)(settings)
            || matches!(field.domain, Domain::File | Domain::Data | Domain::Formula)
    }

    /// Moves the selection around the list. A field that has gone leaves it at the top.
    pub fn move_by(&mut self, rows: isize, settings: &Settings) {
        let fields = Self::fields(settings);
        let place = fields
            .iter()
            .position(|field| field.key == self.selected.key)
            .unwrap_or(0);
        self.selected = fields[(place as isize + rows).rem_euclid(fields.len() as isize) as usize];
    }

    /// The field's value, with a default or the data's shape filled in.
    pub fn effective(parameter: &Parameter, settings: &Settings, shape: Option<Shape>) -> Value {
        match (parameter.key, settings.get(parameter), shape) {
            ("order", _, Some(shape)) => Value::Count(shape.order as u64),
            ("dimension", _, Some(shape)) => Value::Count(shape.dimension as u64),
            ("tensor_seed", Value::Unset, _) => Value::Count(settings.search.seed),
            ("threads", Value::Unset, _) => Value::Count(settings.search.thread_count() as u64),
            (_, value, _) => value,
        }
    }

    /// Refuses m and n where the tensor fixes them.
    pub fn check_editable(&self, settings: &Settings) -> Result<()> {
        match self.selected.key {
            "order" | "dimension" if !settings.source.has_free_shape() => {
                Err(Error::input("this tensor has its own m and n"))
            }
            _ => Ok(()),
        }
    }

    /// The selected field's next value up or down.
    pub fn nudged(&self, up: bool, settings: &Settings, shape: Option<Shape>) -> Result<Value> {
        self.check_editable(settings)?;
        let (domain, value) = (
            self.selected.domain,
            Self::effective(self.selected, settings, shape),
        );
        let source = &settings.source;
        let needs_even = source.kind == Kind::H
            || source.b_tensor.is_some()
            || settings.search.method == Method::Han;
        let next = match domain.nudge(&value, up) {
            Some(odd @ Value::Count(order))
                if self.selected.key == "order" && needs_even && order % 2 == 1 =>
            {
                domain.nudge(&odd, up)
            }
            next => next,
        };
        next.ok_or_else(|| match value.as_number() {
            Some(_) => Error::input(format!(
                "{} must be {}",
                self.selected.key,
                domain.describe()
            )),
            None => Error::input("press enter to choose"),
        })
    }
}
