//! What to compute and how. `table` defines each parameter once, for flags, presets and the screen.

mod domain;
mod family;
mod preset;
mod store;
mod table;
#[cfg(test)]
mod tests;
mod value;

use std::path::PathBuf;

use crate::{Init, Search, Shard};
pub(crate) use domain::{Domain, locate};
pub(crate) use preset::Preset;
pub(crate) use store::{Entry, LAST_SETTINGS, Occupant, Store};
pub(crate) use table::{Group, PARAMETERS, Parameter};
pub(crate) use value::{Data, Value, parse_real, real_text};

use crate::Result;
use crate::{Kind, Shape};
pub(crate) use family::Family;

/// Where the problem comes from. A tensor file outranks a vector, and a vector the family.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Source {
    pub family: Family,
    pub epsilon: f64,
    pub tensor_seed: Option<u64>,
    pub vector: Option<Data>,
    pub column: Option<String>,
    pub tensor: Option<PathBuf>,
    pub order: usize,
    pub dimension: Option<usize>,
    pub kind: Kind,
    pub b_tensor: Option<PathBuf>,
}

impl Default for Source {
    fn default() -> Self {
        Self {
            family: Family::Sin,
            epsilon: 0.01,
            tensor_seed: None,
            vector: None,
            column: None,
            tensor: None,
            order: 4,
            dimension: None,
            kind: Kind::Z,
            b_tensor: None,
        }
    }
}

impl Source {
    const DEFAULT_DIMENSION: usize = 5;

    /// The family, unless a file or a list takes its place.
    pub fn active_family(&self) -> Option<Family> {
        (self.vector.is_none() && self.tensor.is_none()).then_some(self.family)
    }

    /// The shape, where no file must be read to know it.
    pub fn known_shape(&self) -> Option<Shape> {
        let dimension = self.dimension.unwrap_or(Self::DEFAULT_DIMENSION);
        Some(self.active_family()?.fixed_shape().unwrap_or(Shape {
            order: self.order,
            dimension,
        }))
    }

    /// Whether m and n are the user's to choose.
    pub fn has_free_shape(&self) -> bool {
        self.tensor.is_none() && self.active_family().and_then(Family::fixed_shape).is_none()
    }

    /// The tensor in a word: a family or a file's name.
    pub fn name(&self) -> String {
        match (&self.tensor, &self.vector) {
            (Some(path), _) => Value::Path(path.clone()).brief(),
            (None, Some(data)) => Value::from(data.clone()).brief(),
            (None, None) => self.family.to_string(),
        }
    }
}

/// Everything that a preset holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Settings {
    pub source: Source,
    /// Becomes `Search::initial` when the files are read.
    pub initial: Option<Data>,
    pub search: Search,
}

impl Settings {
    pub fn get(&self, parameter: &Parameter) -> Value {
        (parameter.get)(self)
    }

    /// Checks and stores a value. Choosing a tensor forgets what belonged to the one before.
    pub fn set(&mut self, parameter: &Parameter, value: Value) -> Result<()> {
        parameter.check(&value)?;
        let source = &mut self.source;
        match parameter.key {
            _ if value == Value::Unset => {}
            "family" => (source.vector, source.column, source.tensor) = (None, None, None),
            "vector" => (source.column, source.tensor, source.dimension) = (None, None, None),
            "tensor" => (source.vector, source.column) = (None, None),
            "kind" => source.b_tensor = None,
            _ => {}
        }
        (parameter.set)(self, value);
        Ok(())
    }

    /// The values that define these settings, in an order that `set` can replay.
    pub fn values(&self) -> impl Iterator<Item = (&'static Parameter, Value)> {
        let all = PARAMETERS
            .iter()
            .map(|parameter| (parameter, self.get(parameter)));
        all.filter(|(parameter, value)| {
            *value != Value::Unset && (parameter.group != Group::Problem || (parameter.used)(self))
        })
    }

    /// The `acsa solve` line that repeats this run in a POSIX shell.
    pub fn command_line(&self) -> String {
        let defaults = Self::default();
        let mut line = String::from("acsa solve");
        for (parameter, value) in self.values() {
            // On the command line, `--initial` changes the default number of starts.
            let needed = parameter.key == "starts" && self.initial.is_some();
            if value != defaults.get(parameter) || needed {
                line += &parameter.as_argument(&value);
            }
        }
        line
    }
}
