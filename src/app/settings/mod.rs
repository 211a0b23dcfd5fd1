//! What to compute and how. `table` defines each parameter once, for flags, presets and the screen.

mod domain;
mod family;
mod preset;
mod shell;
mod spelling;
mod store;
mod syntax;
mod table;
#[cfg(test)]
mod tests;
mod value;

use std::ops::RangeInclusive;
use std::path::PathBuf;

use crate::{Init, Search, Shard};
pub(crate) use domain::{Domain, locate};
pub(crate) use preset::Preset;
pub(crate) use shell::as_flag;
pub(crate) use spelling::nearest;
pub(crate) use store::{Entry, LAST_SETTINGS, Occupant, Store};
pub(crate) use table::{Group, PARAMETERS, Parameter};
pub(crate) use value::{Data, Value, parse_real, real_text};

use crate::Result;
use crate::files::{Fill, LineRange, ReadOptions, Symmetrize, longest_prefix};
use crate::{Formula, Kind, ModeShape, ModesOptions, NoiseModel, Shape};
pub(crate) use family::Family;

/// The parameters that each give the tensor.
pub(crate) const TENSORS: [&str; 4] = ["family", "formula", "vector", "tensor"];

/// Where the data comes from, and how it is read. A formula, a vector or a tensor file takes the
/// family's place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct DataSource {
    pub family: Family,
    pub epsilon: f64,
    pub tensor_seed: Option<u64>,
    pub formula: Option<Formula>,
    pub t: f64,
    pub vector: Option<Data>,
    pub column: Option<String>,
    pub imag: Option<String>,
    pub time: Option<String>,
    pub tensor: Option<PathBuf>,
    pub skip: usize,
    pub lines: Option<LineRange>,
    pub missing: Option<f64>,
    pub fill: Option<Fill>,
    pub symmetrize: Option<Symmetrize>,
}

impl Default for DataSource {
    fn default() -> Self {
        Self {
            family: Family::Sin,
            epsilon: 0.01,
            tensor_seed: None,
            formula: None,
            t: 0.0,
            vector: None,
            column: None,
            imag: None,
            time: None,
            tensor: None,
            skip: 0,
            lines: None,
            missing: None,
            fill: None,
            symmetrize: None,
        }
    }
}

impl DataSource {
    /// The family, unless something takes its place.
    pub fn active_family(&self) -> Option<Family> {
        (self.formula.is_none() && !self.has_data()).then_some(self.family)
    }

    fn has_data(&self) -> bool {
        self.vector.is_some() || self.tensor.is_some()
    }

    /// Whether the tensor is read from a file.
    pub fn has_file(&self) -> bool {
        self.has_vector_file() || self.tensor.is_some()
    }

    pub fn has_vector_file(&self) -> bool {
        matches!(self.vector, Some(Data::File(_)))
    }

    /// How that file is read.
    pub fn read_options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        (options.column, options.imag) = (self.column.clone(), self.imag.clone());
        (options.lines, options.missing, options.fill) = (self.lines, self.missing, self.fill);
        (options.skip, options.symmetrize) = (self.skip, self.symmetrize);
        options.time = self.time.clone();
        options
    }

    /// The tensor in a word: a family, a formula or a file's name.
    pub fn name(&self) -> String {
        match (&self.tensor, &self.vector, &self.formula) {
            (Some(path), ..) => Value::Path(path.clone()).brief(),
            (_, Some(data), _) => Value::from(data.clone()).brief(),
            (.., Some(formula)) => Value::Text(formula.to_string()).brief(),
            _ => self.family.to_string(),
        }
    }
}

/// The tensor that the data makes, and the kind of its eigenvalues.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct TensorSettings {
    pub order: usize,
    pub dimension: Option<usize>,
    pub kind: Kind,
    pub b_tensor: Option<PathBuf>,
}

impl Default for TensorSettings {
    fn default() -> Self {
        Self { order: 4, dimension: None, kind: Kind::Z, b_tensor: None }
    }
}

/// How modes are fitted to the series.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ModesSettings {
    /// What one step is called. Without it, the record's own step.
    pub dt: Option<f64>,
    pub from: Option<String>,
    pub to: Option<String>,
    pub rank: Option<usize>,
    pub offset: bool,
    pub noise: Option<NoiseModel>,
    pub shape: ModeShape,
    pub band: Option<RangeInclusive<f64>>,
}

impl Default for ModesSettings {
    fn default() -> Self {
        let ModesOptions { rank, offset, noise, shape, band, .. } = ModesOptions::default();
        Self { dt: None, from: None, to: None, rank, offset, noise, shape, band }
    }
}

/// Everything that a preset holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Settings {
    pub source: DataSource,
    pub tensor: TensorSettings,
    /// Becomes `Search::initial` when the files are read.
    pub initial: Option<Data>,
    pub search: Search,
    pub modes: ModesSettings,
}

impl Settings {
    const DEFAULT_DIMENSION: usize = 5;

    /// The shape, where no data must be read to know it.
    pub fn known_shape(&self) -> Option<Shape> {
        let TensorSettings { order, dimension, .. } = self.tensor;
        let listed = self.source.formula.as_ref().and_then(Formula::fixed_len);
        let fitted = listed.and_then(|len| longest_prefix(len, order, None).ok());
        let natural = fitted.map_or(Self::DEFAULT_DIMENSION, |(shape, _)| shape.dimension);
        let chosen = Shape { order, dimension: dimension.unwrap_or(natural) };
        let fixed = self.source.active_family().and_then(Family::fixed_shape);
        (!self.source.has_data()).then(|| fixed.unwrap_or(chosen))
    }

    /// Whether m and n are the user's to choose.
    pub fn has_free_shape(&self) -> bool {
        let fixed = self.source.active_family().and_then(Family::fixed_shape);
        self.source.tensor.is_none() && fixed.is_none()
    }

    /// Whether both name the same data, and make the same eigenproblem of it.
    pub fn has_same_problem(&self, other: &Self) -> bool {
        self.source == other.source && self.tensor == other.tensor
    }

    /// The options of a fit. Its dt comes with the record.
    pub fn modes_options(&self) -> ModesOptions {
        let mut options = ModesOptions::default();
        options.rank = self.modes.rank;
        options.offset = self.modes.offset;
        options.noise = self.modes.noise;
        options.shape = self.modes.shape;
        options.band = self.modes.band.clone();
        options.threads = self.search.threads;
        options
    }

    /// Goes back to the family, and forgets how the file was read.
    fn forget_source(&mut self) {
        let source = &mut self.source;
        (source.formula, source.vector, source.tensor) = (None, None, None);
        self.forget_read_options();
    }

    /// Resets the options that applied to the data's file alone.
    pub fn forget_read_options(&mut self) {
        let source = &mut self.source;
        (source.column, source.imag, source.time, source.skip) = (None, None, None, 0);
        (source.lines, source.missing, source.fill) = (None, None, None);
        source.symmetrize = source.symmetrize.filter(|_| self.tensor.b_tensor.is_some());
    }

    pub fn get(&self, parameter: &Parameter) -> Value {
        (parameter.get)(self)
    }

    /// Checks and stores a value. Choosing a tensor forgets what belonged to the one before.
    pub fn set(&mut self, parameter: &Parameter, value: Value) -> Result<()> {
        parameter.check(&value)?;
        let is_set = value != Value::Unset;
        match parameter.key {
            key if is_set && TENSORS.contains(&key) => self.forget_source(),
            "kind" => self.tensor.b_tensor = None,
            _ => {}
        }
        (parameter.set)(self, value);
        let has_length = match parameter.key {
            "formula" => self.source.formula.as_ref().and_then(Formula::fixed_len).is_some(),
            key => key == "vector" && is_set,
        };
        if has_length {
            self.tensor.dimension = None;
        }
        Ok(())
    }

    /// The values that define these settings, in an order that `set` can replay.
    pub fn values(&self) -> impl Iterator<Item = (&'static Parameter, Value)> {
        let all = PARAMETERS.iter().map(|parameter| (parameter, self.get(parameter)));
        all.filter(|(parameter, value)| {
            let left_out = *value == Value::Unset
                || (parameter.omit_if_default && *value == parameter.default());
            !left_out
                && (matches!(parameter.group, Group::Search | Group::Machine)
                    || (parameter.used)(self))
        })
    }
}
