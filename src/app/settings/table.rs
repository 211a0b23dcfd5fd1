//! Every parameter: its name, range and help line. Defaults are those of [`Settings`].

use std::ops::Bound::{self, Excluded, Unbounded};
use std::path::Path;

use super::domain::Ladder::{self, Decades, Even, OneTwoFive, Sizes};
use super::value::Field;
use super::{Domain, Init, Settings, Value};
use crate::Choice;
use crate::app::settings::Family;
use crate::files::{Fill, Symmetrize, printable};
use crate::{Change, Error, Formula, Result};
use crate::{Kind, ModeShape, NoiseModel, Shape};
use crate::{Method, Prove, Search, Stop, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Problem,
    Search,
    /// These change where the work is done, and not its answer.
    Machine,
    /// These matter only to a fit of modes.
    Modes,
}

pub(crate) struct Parameter {
    /// The field in a preset. With hyphens, it is the flag.
    pub key: &'static str,
    pub short: Option<char>,
    /// The name on the screen.
    pub label: &'static str,
    pub group: Group,
    pub help: &'static str,
    pub domain: Domain,
    /// Whether the value has any effect under these settings.
    pub used: fn(&Settings) -> bool,
    /// Presets and results leave it out at its default, so that older releases can open them.
    pub omit_if_default: bool,
    pub(super) get: fn(&Settings) -> Value,
    pub(super) set: fn(&mut Settings, Value),
}

/// A [`Parameter`] stored at a path in [`Settings`]. The path's last name is its key.
macro_rules! parameter {
    ($group:ident, $($outer:ident)? . $key:ident, $label:literal, $domain:expr, $help:literal $(, $name:ident: $value:expr)*) => {{
        let plain = Parameter {
            key: stringify!($key),
            short: None,
            label: $label,
            group: Group::$group,
            help: $help,
            domain: $domain,
            used: |_| true,
            omit_if_default: false,
            get: |settings| settings $(.$outer)? .$key.to_value(),
            set: |settings, value| {
                if let Some(field) = Field::from_value(value) {
                    settings $(.$outer)? .$key = field;
                }
            },
        };
        Parameter { $($name: $value,)* ..plain }
    }};
}

const WHOLE: Ladder = Even { per_unit: 1.0 };

const fn real((low, high): (Bound<f64>, Bound<f64>), ladder: Ladder) -> Domain {
    Domain::Real(low, high, ladder)
}

fn is_acsa(settings: &Settings) -> bool {
    settings.search.method == Method::Acsa
}

/// Values are applied in this order, because setting one may reset those after it.
#[rustfmt::skip]
pub(crate) static PARAMETERS: [Parameter; 43] = [
    parameter!(Problem, source.family, "tensor", Domain::Words(Family::NAMES),
        "A built-in Hankel tensor",
        used: |settings| settings.source.active_family().is_some()),
    parameter!(Problem, source.epsilon, "ε", Domain::Real(Unbounded, Unbounded, Decades),
        "How far the boundary tensor lies outside the semidefinite cone",
        used: |settings| settings.source.active_family() == Some(Family::Boundary)),
    parameter!(Problem, source.tensor_seed, "v seed", Domain::Count(0, u64::MAX, WHOLE),
        "The random tensor's own seed; without it, the seed of the starts",
        used: |settings| settings.source.active_family() == Some(Family::Random)),
    parameter!(Problem, source.formula, "formula", Domain::Formula,
        "v_k in terms of k, len, m, n and t, as in 1/(k+1)^2; or a list, as in [t, 0, sqrt(2)]",
        used: |settings| settings.source.formula.is_some()),
    parameter!(Problem, source.t, "t", Domain::Real(Unbounded, Unbounded, OneTwoFive),
        "The formula's free parameter",
        short: Some('t'), omit_if_default: true,
        used: |settings| settings.source.formula.as_ref().is_some_and(Formula::uses_t)),
    parameter!(Problem, source.vector, "vector", Domain::Data,
        "A generating vector: a file, - for standard input, or numbers as in 1,2,3",
        used: |settings| settings.source.vector.is_some()),
    parameter!(Problem, source.tensor, ".tns file", Domain::File,
        "A dense symmetric tensor: .tns, .npy, .mat, or a square matrix as CSV",
        used: |settings| settings.source.tensor.is_some()),
    parameter!(Problem, source.column, "column", Domain::Text,
        "The file's column or variable: a name, a number from 1, or A..B row by row",
        used: |settings| settings.source.has_file()),
    parameter!(Problem, source.skip, "skip", Domain::Count(0, u64::MAX, WHOLE),
        "Lines to leave out at the start of the file",
        omit_if_default: true, used: |settings| settings.source.has_file()),
    parameter!(Problem, source.lines, "lines", Domain::Lines,
        "Read only these lines of a text, or rows of a sheet; either end may be left out",
        used: |settings| settings.source.has_file()),
    parameter!(Problem, source.missing, "missing", Domain::Real(Unbounded, Unbounded, WHOLE),
        "The number that marks a missing value in the file, such as -99.99",
        used: |settings| settings.source.has_vector_file()),
    parameter!(Problem, source.fill, "fill", Domain::Words(Fill::NAMES),
        "Interpolate each missing value between its neighbours",
        used: |settings| settings.source.has_vector_file()),
    parameter!(Problem, source.symmetrize, "symmetrize", Domain::Words(Symmetrize::NAMES),
        "Average a tensor over permutations, or fill them from entries given once",
        used: |settings| settings.source.tensor.is_some() || settings.tensor.b_tensor.is_some()),
    parameter!(Problem, tensor.order, "m", Domain::Count(2, Shape::MAX_ORDER as u64, WHOLE),
        "The order",
        short: Some('m'), used: |settings| settings.has_free_shape()),
    parameter!(Problem, tensor.dimension, "n", Domain::Count(1, Shape::MAX_DIMENSION as u64, Sizes),
        "The dimension; without it, 5, or what a vector's length allows",
        short: Some('n'), used: |settings| settings.has_free_shape()),
    parameter!(Problem, tensor.kind, "kind", Domain::Words(Kind::NAMES),
        "Z- or H-eigenvalues",
        used: |settings| settings.tensor.b_tensor.is_none()),
    parameter!(Problem, tensor.b_tensor, "B", Domain::File,
        "A positive definite B, for H x^(m-1) = λ B x^(m-1)"),
    parameter!(Problem, search.target, "target", Domain::Words(Target::NAMES),
        "The smallest eigenvalue or the largest"),
    parameter!(Search, search.method, "method", Domain::Words(Method::NAMES),
        "The local search; auto takes the quickest route, and stops at a proof"),
    parameter!(Search, search.eta, "η", real(Search::ETA_RANGE, OneTwoFive),
        "The decrease that a step must achieve", used: is_acsa),
    parameter!(Search, search.beta, "β", real(Search::BETA_RANGE, Even { per_unit: 20.0 }),
        "What a rejected step is multiplied by", used: is_acsa),
    parameter!(Search, search.alpha_max, "α_max", real(Search::ALPHA_MAX_RANGE, OneTwoFive),
        "The cap on the first trial step", used: is_acsa),
    parameter!(Search, search.starts, "starts", Domain::Count(1, Search::MAX_STARTS as u64, OneTwoFive),
        "The number of starting points"),
    parameter!(Search, search.seed, "seed", Domain::Count(0, u64::MAX, WHOLE),
        "Fixes the random starting points"),
    parameter!(Search, search.init, "init", Domain::Words(Init::NAMES),
        "Starts at random, or guided by the spectrum of v"),
    parameter!(Search, search.stop, "stop", Domain::Words(Stop::NAMES),
        "Stop on the residual, or on the paper's change in λ"),
    parameter!(Search, search.tol, "tol", real(Search::TOL_RANGE, Decades),
        "The relative residual that counts as converged",
        used: |settings| settings.search.stop == Stop::Residual),
    parameter!(Search, search.max_iter, "max iter", Domain::Count(1, Search::MAX_ITER as u64, OneTwoFive),
        "The most iterations that a start may take"),
    parameter!(Search, search.prove, "prove", Domain::Words(Prove::NAMES),
        "When to bound the extreme eigenvalue; auto does where that costs little",
        omit_if_default: true),
    parameter!(Search, search.dense, "dense", Domain::Switch,
        "Write the tensor out in full and ignore its Hankel structure"),
    parameter!(Search, .initial, "initial", Domain::Data,
        "The point that start 0 begins from"),
    parameter!(Machine, search.threads, "threads", Domain::Count(1, Search::MAX_THREADS as u64, WHOLE),
        "Threads to use; without it, all cores"),
    parameter!(Machine, search.shard, "shard", Domain::Shard,
        "Run one share of the starts, for acsa merge to join"),
    parameter!(Modes, source.time, "time", Domain::Text,
        "The file's column of times; auto finds it, and none reads the rows by position",
        used: |settings| settings.source.has_vector_file()),
    parameter!(Modes, modes.dt, "dt", Domain::Real(Excluded(0.0), Unbounded, OneTwoFive),
        "The time between samples; without it, the step of --time, or 1"),
    parameter!(Modes, modes.from, "from", Domain::Time,
        "Fit from this time or date on. The model's t is 0 there"),
    parameter!(Modes, modes.to, "to", Domain::Time,
        "Fit up to this time or date"),
    parameter!(Modes, modes.rank, "rank", Domain::Count(0, u64::MAX, WHOLE),
        "The number of complex exponentials, two for each real oscillation; without it, chosen from the data"),
    parameter!(Modes, modes.offset, "offset", Domain::Switch,
        "Fit a constant as well",
        omit_if_default: true),
    parameter!(Modes, modes.noise, "noise", Domain::Words(NoiseModel::NAMES),
        "The model of the noise; without it, auto, or white if the rank is given"),
    parameter!(Modes, modes.shape, "shape", Domain::Words(ModeShape::NAMES),
        "steady gives oscillations no decay, and exponential allows no oscillation",
        omit_if_default: true),
    parameter!(Modes, modes.band, "band", Domain::Band,
        "Fit only the modes with frequencies from A to B"),
    parameter!(Modes, source.imag, "imag", Domain::Text,
        "The file's column that holds the imaginary parts",
        used: |settings| settings.source.has_vector_file()),
];

impl Parameter {
    pub fn find(key: &str) -> Option<&'static Self> {
        PARAMETERS.iter().find(|parameter| parameter.key == key)
    }

    /// The parameter that a user means by its key or its letter.
    pub fn spelt(name: &str) -> Option<&'static Self> {
        let has_letter =
            |parameter: &&Self| parameter.short.is_some_and(|letter| name.chars().eq([letter]));
        Self::find(name).or_else(|| PARAMETERS.iter().find(has_letter))
    }

    /// For a key that is written in the source.
    pub fn named(key: &str) -> &'static Self {
        Self::find(key).expect("the key is in the table")
    }

    pub fn flag(&self) -> String {
        self.key.replace('_', "-")
    }

    /// Reads and checks what a user typed. Empty text unsets a parameter that may be unset.
    pub fn parse(&self, text: &str) -> Result<Value> {
        self.parse_in(text, Path::new(""))
    }

    /// `parse`, with relative paths taken from `folder`.
    pub(super) fn parse_in(&self, text: &str, folder: &Path) -> Result<Value> {
        let value = self.domain.parse(text, folder).map_err(|error| error.about(self.key))?;
        if self.key == "vector"
            && matches!(&value, Some(Value::Path(path)) if is_formula(text) && !path.exists())
        {
            let error = Error::input("no file has this name, and it reads as a formula");
            return Err(error.about(self.key).advise("formula", Change::Choose));
        }
        value.filter(|value| self.allows(value)).ok_or_else(|| self.refusal(text))
    }

    pub fn check(&self, value: &Value) -> Result<()> {
        if self.allows(value) { Ok(()) } else { Err(self.refusal(&value.to_string())) }
    }

    fn allows(&self, value: &Value) -> bool {
        self.domain.contains(value) || (*value == Value::Unset && self.default() == Value::Unset)
    }

    pub fn default(&self) -> Value {
        Settings::default().get(self)
    }

    pub(super) fn refusal(&self, text: &str) -> Error {
        let shown = printable(&text.trim().chars().take(40).collect::<String>());
        let shown = if shown.is_empty() { "nothing" } else { &shown };
        Error::input(format!("{} must be {}, not {shown}", self.key, self.domain.describe()))
            .about(self.key)
    }
}

/// A lone `k` or `2020/01` is likelier a file's name.
fn is_formula(text: &str) -> bool {
    text.contains(['(', '^', '*']) && Formula::parse(text).is_ok()
}
