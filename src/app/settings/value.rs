//! A parameter's value, whatever its type.

use std::fmt;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::sync::Arc;

use super::Shard;
use super::family::Family;
use crate::files::{Fill, LineRange, Loaded, Symmetrize, printable};
use crate::{Choice, Formula, Init, Kind, Method, ModeShape, NoiseModel, Prove, Stop, Target};

/// Characters of a text that its short form keeps.
const BRIEF_CHARS: usize = 40;

/// Numbers given in place, with the notices from reading them. Only the numbers are compared.
#[derive(Debug)]
pub(crate) struct Inline(pub Loaded);

impl PartialEq for Inline {
    fn eq(&self, other: &Self) -> bool {
        std::ptr::eq(self, other)
            || (&self.0.values, &self.0.imag) == (&other.0.values, &other.0.imag)
    }
}

/// Numbers from a file, or given in place.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Data {
    File(PathBuf),
    List(Arc<Inline>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Unset,
    Real(f64),
    Count(u64),
    Word(&'static str),
    Switch(bool),
    Text(String),
    Path(PathBuf),
    List(Arc<Inline>),
}

impl Value {
    /// A short form that is safe to show.
    pub fn brief(&self) -> String {
        match self {
            Self::Path(path) => {
                printable(&path.file_name().unwrap_or(path.as_os_str()).to_string_lossy())
            }
            Self::List(list) => format!("{} values", list.0.values.len()),
            Self::Text(text) if text.chars().count() > BRIEF_CHARS => {
                printable(&text.chars().take(BRIEF_CHARS - 1).collect::<String>()) + "…"
            }
            other => printable(&other.to_string()),
        }
    }

    pub fn as_number(&self) -> Option<f64> {
        match *self {
            Self::Real(value) => Some(value),
            Self::Count(count) => Some(count as f64),
            _ => None,
        }
    }
}

/// The text that parses back to this value.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Unset => Ok(()),
            Self::Real(value) => f.write_str(&real_text(*value)),
            Self::Count(count) => count.fmt(f),
            Self::Word(word) => word.fmt(f),
            Self::Switch(on) => on.fmt(f),
            Self::Text(text) => text.fmt(f),
            Self::Path(path) => path.display().fmt(f),
            Self::List(list) => {
                let values: Vec<_> = list.0.values.iter().map(|&value| real_text(value)).collect();
                write!(f, "[{}]", values.join(", "))
            }
        }
    }
}

impl From<Data> for Value {
    fn from(data: Data) -> Self {
        match data {
            Data::File(path) => Self::Path(path),
            Data::List(values) => Self::List(values),
        }
    }
}

impl From<Loaded> for Data {
    fn from(loaded: Loaded) -> Self {
        Self::List(Arc::new(Inline(loaded)))
    }
}

impl From<Vec<f64>> for Data {
    fn from(values: Vec<f64>) -> Self {
        let mut loaded = Loaded::default();
        loaded.values = values;
        loaded.into()
    }
}

/// The shortest text that parses back to `value`.
pub(crate) fn real_text(value: f64) -> String {
    if value == 0.0 || (1e-3..1e7).contains(&value.abs()) {
        format!("{value}")
    } else {
        format!("{value:e}")
    }
}

/// A number as people type it: `1e6`, `1_000_000`, `1/2048`, or with a Unicode minus.
pub(crate) fn parse_real(text: &str) -> Option<f64> {
    let (top, bottom) = text.split_once('/').unwrap_or((text, "1"));
    let part = |text: &str| text.trim().replace('_', "").replace('−', "-").parse::<f64>().ok();
    Some(part(top)? / part(bottom)?)
}

/// `A..B`, with finite A < B.
pub(super) fn parse_band(text: &str) -> Option<RangeInclusive<f64>> {
    let (low, high) = text.split_once("..")?;
    let (low, high) = (parse_real(low)?, parse_real(high)?);
    (low < high && (high - low).is_finite()).then_some(low..=high)
}

/// A type that a parameter's field may have.
pub(super) trait Field: Sized {
    fn to_value(&self) -> Value;

    /// `None` for `Value::Unset`, and for a value of another type.
    fn from_value(value: Value) -> Option<Self>;
}

macro_rules! field {
    ($type:ty, $this:ident => $to:expr, $($pattern:pat => $from:expr),+) => {
        impl Field for $type {
            fn to_value(&self) -> Value {
                let $this = self;
                $to
            }

            fn from_value(value: Value) -> Option<Self> {
                match value {
                    $($pattern => $from,)+
                    _ => None,
                }
            }
        }
    };
}

field!(f64, real => Value::Real(*real), Value::Real(real) => Some(real));
field!(u64, count => Value::Count(*count), Value::Count(count) => Some(count));
field!(usize, count => Value::Count(*count as u64), Value::Count(count) => count.try_into().ok());
field!(bool, on => Value::Switch(*on), Value::Switch(on) => Some(on));
field!(String, text => Value::Text(text.clone()), Value::Text(text) => Some(text));
field!(Shard, shard => Value::Text(shard.to_string()), Value::Text(text) => Shard::parse(&text));
field!(LineRange, lines => Value::Text(lines.to_string()), Value::Text(text) => LineRange::parse(&text));
field!(
    RangeInclusive<f64>,
    band => Value::Text(format!("{}..{}", real_text(*band.start()), real_text(*band.end()))),
    Value::Text(text) => parse_band(&text)
);
field!(Formula, formula => Value::Text(formula.to_string()), Value::Text(text) => Formula::parse(&text).ok());
field!(PathBuf, path => Value::Path(path.clone()), Value::Path(path) => Some(path));
field!(
    Data, data => data.clone().into(),
    Value::Path(path) => Some(Data::File(path)),
    Value::List(values) => Some(Data::List(values))
);

macro_rules! words {
    ($($type:ty),+) => {
        $(field!($type, choice => Value::Word(choice.name()), Value::Word(word) => Self::named(word));)+
    };
}

words!(Family, Fill, Init, Kind, Method, ModeShape, NoiseModel, Prove, Stop, Symmetrize, Target);

impl<T: Field> Field for Option<T> {
    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Unset, T::to_value)
    }

    fn from_value(value: Value) -> Option<Self> {
        Some(T::from_value(value))
    }
}
