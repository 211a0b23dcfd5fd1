//! Every parameter: its name, range and help line. Defaults are those of [`Settings`].

use std::ops::Bound::{Excluded, Included, Unbounded};
use std::path::Path;

use super::domain::Ladder::{Decades, Even, OneTwoFive, Sizes};
use super::value::Field;
use super::{Domain, Init, Settings, Value};
use crate::Choice;
use crate::app::settings::Family;
use crate::files::printable;
use crate::{Error, Result};
use crate::{Kind, Shape};
use crate::{Method, Stop, Target};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Group {
    Problem,
    Search,
    /// These change where the work is done, and not its answer.
    Machine,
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

const WHOLE: super::domain::Ladder = Even { per_unit: 1.0 };

fn is_acsa(settings: &Settings) -> bool {
    settings.search.method == Method::Acsa
}

/// In the order of application: a later value may refine what an earlier one reset.
#[rustfmt::skip]
pub(crate) static PARAMETERS: [Parameter; 25] = [
    parameter!(Problem, source.family, "tensor", Domain::Words(Family::NAMES),
        "A built-in Hankel tensor",
        used: |settings| settings.source.active_family().is_some()),
    parameter!(Problem, source.epsilon, "ε", Domain::Real(Unbounded, Unbounded, Decades),
        "How far the boundary tensor lies outside the semidefinite cone",
        used: |settings| settings.source.active_family() == Some(Family::Boundary)),
    parameter!(Problem, source.tensor_seed, "v seed", Domain::Count(0, u64::MAX, WHOLE),
        "The random tensor's own seed; without it, the seed of the starts",
        used: |settings| settings.source.active_family() == Some(Family::Random)),
    parameter!(Problem, source.vector, "vector", Domain::Data,
        "A generating vector: text, .npy or .mat, - for standard input, or [1, 2, 3]",
        used: |settings| settings.source.vector.is_some()),
    parameter!(Problem, source.column, "column", Domain::Text,
        "The vector's column or variable: a name, or a number from 1",
        used: |settings| matches!(settings.source.vector, Some(super::Data::File(_)))),
    parameter!(Problem, source.tensor, ".tns file", Domain::File,
        "A dense symmetric tensor in Tensor Toolbox text format",
        used: |settings| settings.source.tensor.is_some()),
    parameter!(Problem, source.order, "m", Domain::Count(2, Shape::MAX_ORDER as u64, WHOLE),
        "The order",
        short: Some('m'), used: |settings| settings.source.has_free_shape()),
    parameter!(Problem, source.dimension, "n", Domain::Count(1, Shape::MAX_DIMENSION as u64, Sizes),
        "The dimension; without it, 5, or what a vector's length allows",
        short: Some('n'), used: |settings| settings.source.has_free_shape()),
    parameter!(Problem, source.kind, "kind", Domain::Words(Kind::NAMES),
        "Z- or H-eigenvalues",
        used: |settings| settings.source.b_tensor.is_none()),
    parameter!(Problem, source.b_tensor, "B", Domain::File,
        "A positive definite B, for H x^(m-1) = λ B x^(m-1)"),
    parameter!(Problem, search.target, "target", Domain::Words(Target::NAMES),
        "The smallest eigenvalue or the largest"),
    parameter!(Search, search.method, "method", Domain::Words(Method::NAMES),
        "The local search; lbfgs needs the fewest steps"),
    parameter!(Search, search.eta, "η", Domain::Real(Excluded(0.0), Included(0.5), OneTwoFive),
        "The decrease that a step must achieve", used: is_acsa),
    parameter!(Search, search.beta, "β", Domain::Real(Excluded(0.0), Excluded(1.0), Even { per_unit: 20.0 }),
        "What a rejected step is multiplied by", used: is_acsa),
    parameter!(Search, search.alpha_max, "α_max", Domain::Real(Included(1.0), Unbounded, OneTwoFive),
        "The cap on the first trial step", used: is_acsa),
    parameter!(Search, search.starts, "starts", Domain::Count(1, 10_000_000, OneTwoFive),
        "The number of starting points"),
    parameter!(Search, search.seed, "seed", Domain::Count(0, u64::MAX, WHOLE),
        "Fixes the random starting points"),
    parameter!(Search, search.init, "init", Domain::Words(Init::NAMES),
        "Starts at random, or guided by the spectrum of v"),
    parameter!(Search, search.stop, "stop", Domain::Words(Stop::NAMES),
        "Stop on the residual, or on the paper's change in λ"),
    parameter!(Search, search.tol, "tol", Domain::Real(Excluded(0.0), Included(0.001), Decades),
        "The relative residual that counts as converged",
        used: |settings| settings.search.stop == Stop::Residual),
    parameter!(Search, search.max_iter, "max iter", Domain::Count(1, 1_000_000_000, OneTwoFive),
        "The most steps that a start may take"),
    parameter!(Search, search.dense, "dense", Domain::Switch,
        "Write the tensor out in full and ignore its Hankel structure"),
    parameter!(Search, .initial, "initial", Domain::Data,
        "The point that start 0 begins from"),
    parameter!(Machine, search.threads, "threads", Domain::Count(1, 1024, WHOLE),
        "Threads to use; without it, all cores"),
    parameter!(Machine, search.shard, "shard", Domain::Shard,
        "Run one share of the starts, for acsa merge to join"),
];

impl Parameter {
    pub fn find(key: &str) -> Option<&'static Self> {
        PARAMETERS.iter().find(|parameter| parameter.key == key)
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
        let value = self
            .domain
            .parse(text, folder)
            .map_err(|error| error.about(self.key))?;
        value
            .filter(|value| self.allows(value))
            .ok_or_else(|| self.refusal(text))
    }

    pub fn check(&self, value: &Value) -> Result<()> {
        if self.allows(value) {
            Ok(())
        } else {
            Err(self.refusal(&value.to_string()))
        }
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
        Error::input(format!(
            "{} must be {}, not {shown}",
            self.key,
            self.domain.describe()
        ))
        .about(self.key)
    }

    /// A space and this parameter's flag with `value`, quoted for a POSIX shell.
    pub(super) fn as_argument(&self, value: &Value) -> String {
        let flag = self.short.map_or_else(
            || format!("--{}", self.flag()),
            |letter| format!("-{letter}"),
        );
        match value {
            Value::Switch(_) => format!(" {flag}"),
            _ => format!(" {flag} {}", shell_word(&value.to_string())),
        }
    }
}

/// `$'...'` spells out control characters, which must not reach a terminal as they are.
fn shell_word(text: &str) -> String {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"-_./+".contains(&byte);
    if text.bytes().all(plain) {
        text.into()
    } else if printable(text) == text {
        format!("'{}'", text.replace('\'', r"'\''"))
    } else {
        let spell = |byte| {
            if plain(byte) {
                char::from(byte).into()
            } else {
                format!("\\{byte:03o}")
            }
        };
        format!("$'{}'", text.bytes().map(spell).collect::<String>())
    }
}
