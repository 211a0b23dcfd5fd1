//! The values that a parameter allows: parsing, checking, describing and nudging them.

use std::ops::{Bound, RangeBounds};
use std::path::{Path, PathBuf};

use super::value::parse_band;
use super::{Data, Shard, Value, parse_real, real_text};
use crate::files::{LineRange, parse_vector};
use crate::{Formula, Result};

/// Other spellings of words, each before the word that it stands for.
const SYNONYMS: [(&str, &str); 2] = [("sine", "sin"), ("colored", "coloured")];

/// The sequence of round values that the arrow keys move through.
#[derive(Clone, Copy)]
pub(crate) enum Ladder {
    /// Multiples of 1/`per_unit`.
    Even {
        per_unit: f64,
    },
    /// 1, 2, 5, 10, 20, ...
    OneTwoFive,
    /// Every whole number up to 10, and then 20, 50, 100, ...
    Sizes,
    Decades,
}

#[derive(Clone, Copy)]
pub(crate) enum Domain {
    Real(Bound<f64>, Bound<f64>, Ladder),
    Count(u64, u64, Ladder),
    Words(&'static [&'static str]),
    Switch,
    Text,
    /// A number or a date. Only the record can tell whether it is one of its times.
    Time,
    Formula,
    Shard,
    Lines,
    Band,
    File,
    /// A file, or a list of numbers.
    Data,
}

impl Domain {
    /// The other spellings of one of the words.
    pub fn synonyms(word: &str) -> impl Iterator<Item = &'static str> {
        SYNONYMS.into_iter().filter(move |pair| pair.1 == word).map(|pair| pair.0)
    }

    /// `Ok(None)` if the text is not of this type. A relative path is taken from `base`.
    pub(super) fn parse(self, text: &str, base: &Path) -> Result<Option<Value>> {
        let word = text.trim().to_lowercase();
        Ok(match self {
            _ if word.is_empty() => Some(Value::Unset),
            Self::Real(..) => parse_real(text).map(Value::Real),
            Self::Count(..) => parse_count(&word).map(Value::Count),
            Self::Words(words) => words
                .iter()
                .copied()
                .find(|&known| known == word || Self::synonyms(known).any(|other| other == word))
                .map(Value::Word),
            Self::Switch => match word.as_str() {
                "true" | "on" | "yes" => Some(Value::Switch(true)),
                "false" | "off" | "no" => Some(Value::Switch(false)),
                _ => None,
            },
            Self::Text | Self::Time | Self::Shard | Self::Lines | Self::Band => {
                Some(Value::Text(text.to_owned()))
            }
            Self::Formula => Some(Value::Text(Formula::parse(text)?.to_string())),
            Self::Data if is_list(text, base) => Some(Data::from(parse_vector(text)?).into()),
            Self::File | Self::Data => Some(Value::Path(locate(Path::new(text), base))),
        })
    }

    pub(super) fn contains(self, value: &Value) -> bool {
        match (self, value) {
            (Self::Real(low, high, _), Value::Real(real)) => {
                real.is_finite() && (low, high).contains(real)
            }
            (Self::Count(low, high, _), Value::Count(count)) => (low..=high).contains(count),
            (Self::Words(words), Value::Word(word)) => words.contains(word),
            (Self::Shard, Value::Text(text)) => Shard::parse(text).is_some(),
            (Self::Lines, Value::Text(text)) => LineRange::parse(text).is_some(),
            (Self::Band, Value::Text(text)) => parse_band(text).is_some(),
            (Self::Formula, Value::Text(text)) => Formula::parse(text).is_ok(),
            (Self::Data, Value::List(list)) => list.0.values.iter().all(|value| value.is_finite()),
            (Self::Switch, Value::Switch(_)) | (Self::Text | Self::Time, Value::Text(_)) => true,
            (Self::File | Self::Data, Value::Path(_)) => true,
            _ => false,
        }
    }

    /// What is allowed, to follow "must be".
    pub fn describe(self) -> String {
        match self {
            Self::Real(Bound::Included(low), Bound::Unbounded, _) => {
                format!("a finite number, at least {low}")
            }
            Self::Real(Bound::Excluded(low), Bound::Included(high), _) => {
                format!("in ({low}, {high}]")
            }
            Self::Real(Bound::Excluded(low), Bound::Excluded(high), _) => {
                format!("in ({low}, {high})")
            }
            Self::Real(Bound::Excluded(low), ..) => format!("a finite number above {low}"),
            Self::Real(..) => "a finite number".into(),
            Self::Count(0, u64::MAX, _) => "a whole number, 0 or more".into(),
            Self::Count(low, high, _) => {
                format!("a whole number from {low} to {}", real_text(high as f64))
            }
            Self::Words(words) => format!("one of {}", words.join(", ")),
            Self::Switch => "true or false".into(),
            Self::Text => "text".into(),
            Self::Time => "a time or a date".into(),
            Self::Formula => "an expression in k, as in 1/(k+1)".into(),
            Self::Shard => "I/N with 1 ≤ I ≤ N".into(),
            Self::Lines => "A..B with 1 ≤ A ≤ B, as in 5..10, 5.. or ..10".into(),
            Self::Band => "A..B with A < B, as in 40..60".into(),
            Self::File => "a file".into(),
            Self::Data => "a file, or finite numbers as in [1, 2, 3]".into(),
        }
    }

    /// The next allowed value above or below, if there is one. Words wrap around.
    pub fn nudge(self, value: &Value, up: bool) -> Option<Value> {
        let next = match (self, value) {
            (Self::Real(_, _, ladder), &Value::Real(real)) => Value::Real(ladder.next(real, up)),
            (Self::Count(_, _, Ladder::Even { .. }), &Value::Count(count)) => {
                Value::Count(count.checked_add_signed(if up { 1 } else { -1 })?)
            }
            (Self::Count(_, _, ladder), &Value::Count(count)) => {
                Value::Count(ladder.next(count as f64, up) as u64)
            }
            (Self::Words(words), Value::Word(word)) => {
                let index = words.iter().position(|known| known == word)?;
                Value::Word(words[(index + if up { 1 } else { words.len() - 1 }) % words.len()])
            }
            (Self::Switch, Value::Switch(on)) => Value::Switch(!on),
            _ => return None,
        };
        (self.contains(&next) && next != *value).then_some(next)
    }
}

impl Ladder {
    fn next(self, value: f64, up: bool) -> f64 {
        let mantissas: &[u8] = match self {
            Self::Even { per_unit } => {
                let rung = value * per_unit;
                return if up { (rung + 1e-9).floor() + 1.0 } else { (rung - 1e-9).ceil() - 1.0 }
                    / per_unit;
            }
            Self::Sizes if value < 10.0 || (value == 10.0 && !up) => {
                return value + if up { 1.0 } else { -1.0 };
            }
            _ if value == 0.0 => return if up { 1e-10 } else { 0.0 },
            _ if value < 0.0 => return -self.next(-value, !up),
            Self::OneTwoFive | Self::Sizes => &[1, 2, 5],
            Self::Decades => &[1],
        };
        // Through text, so that each rung is the float that its decimal form names.
        let decade = value.log10().floor() as i32;
        let mut rungs = (decade - 1..=decade + 2).flat_map(|power| {
            mantissas.iter().filter_map(move |digit| format!("{digit}e{power}").parse().ok())
        });
        if up { rungs.find(|&rung| rung > value) } else { rungs.rfind(|&rung| rung < value) }
            .unwrap_or(value)
    }
}

/// Anything in square brackets, or several items that are mostly numbers and name no file.
fn is_list(text: &str, base: &Path) -> bool {
    let is_number = |item: &&str| parse_real(item).is_some();
    let items = || {
        text.split(|letter: char| letter.is_whitespace() || ",;".contains(letter))
            .filter(|item| !item.is_empty())
    };
    let is_bare = || {
        let numbers = items().filter(is_number).count();
        numbers >= 2 && 2 * numbers > items().count() && !locate(Path::new(text), base).exists()
    };
    (text.trim().starts_with('[') && text.trim().ends_with(']')) || is_bare()
}

fn parse_count(text: &str) -> Option<u64> {
    let exact = |real: &f64| real.fract() == 0.0 && (0.0..9e15).contains(real);
    text.replace('_', "")
        .parse()
        .ok()
        .or_else(|| parse_real(text).filter(exact).map(|real| real as u64))
}

/// An absolute path, so that it keeps its meaning in a result or in another folder's preset.
pub(crate) fn locate(path: &Path, base: &Path) -> PathBuf {
    if path == Path::new("-") {
        return path.into();
    }
    let home = path.strip_prefix("~").ok().zip(std::env::home_dir());
    let joined = home.map_or_else(|| base.join(path), |(rest, home)| home.join(rest));
    std::path::absolute(&joined).unwrap_or(joined)
}
