//! The preset format: a RON struct with a format version, a description and any parameters.

use std::fmt::{self, Write};
use std::path::Path;

use ron::value::RawValue;
use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};

use super::{Data, Domain, PARAMETERS, Parameter, Settings, TENSORS, Value};
use super::{nearest, parse_real, syntax};
use crate::app::disk::pipe;
use crate::files::printable;
use crate::{Error, Result};

const FORMAT: u64 = 1;
pub(super) const MAX_BYTES: usize = 1 << 20;
/// ron takes time quadratic in the escapes of a string.
const MAX_ESCAPES: usize = 4096;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Preset {
    pub description: String,
    pub settings: Settings,
}

/// The fields of a struct, each as a slice of the source, which also gives its line.
struct Fields<'a>(Vec<(&'a str, &'a RawValue)>);

impl<'de> Deserialize<'de> for Fields<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> std::result::Result<Self, D::Error> {
        deserializer.deserialize_struct("Preset", &[], Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Fields<'de> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("fields in parentheses, such as (family: hilbert, dimension: 100)")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> std::result::Result<Self, A::Error> {
        while let Some((key, raw)) = map.next_entry::<&str, &RawValue>()? {
            self.0.push((key, raw.trim()));
        }
        Ok(self)
    }
}

fn fields(text: &str) -> Result<Vec<(&str, &RawValue)>> {
    if text.matches('\\').count() > MAX_ESCAPES {
        return Err(Error::input(format!("a preset may hold {MAX_ESCAPES} backslashes at most")));
    }
    let fields: Fields = ron::from_str(text).map_err(|error| syntax::explain(text, &error))?;
    Ok(fields.0)
}

/// `order` for `m`.
fn full_name(key: &str) -> &str {
    Parameter::spelt(key).map_or(key, |parameter| parameter.key)
}

/// Where `part`, a slice of `text`, begins in it.
fn offset(text: &str, part: &str) -> usize {
    part.as_ptr() as usize - text.as_ptr() as usize
}

impl Preset {
    /// Relative paths are taken from `folder`. An error begins with its line.
    pub fn from_ron(text: &str, folder: &Path) -> Result<Self> {
        let fields = fields(text)?;
        let at = |key: &str, error: Error| {
            error.within(format_args!(
                "line {}",
                1 + text[..offset(text, key)].matches('\n').count()
            ))
        };
        // First, since a newer format explains every other surprise.
        if let Some((key, raw)) = fields.iter().find(|(key, _)| *key == "format") {
            check_format(raw.get_ron()).map_err(|error| at(key, error))?;
        }
        let (mut preset, mut given) = (Self::default(), Vec::new());
        for (index, &(key, raw)) in fields.iter().enumerate() {
            let complain = |message: String| Err(at(key, Error::input(message)));
            match (key, Parameter::spelt(key)) {
                _ if fields[..index]
                    .iter()
                    .any(|(earlier, _)| full_name(earlier) == full_name(key)) =>
                {
                    return complain(format!("{} is given twice", full_name(key)));
                }
                ("format", _) => {}
                ("description", _) => match raw.into_rust() {
                    Ok(description) => preset.description = description,
                    Err(_) => return complain("description must be text in double quotes".into()),
                },
                (_, Some(parameter)) => {
                    given.push((
                        parameter.key,
                        read_value(parameter, raw, folder).map_err(|error| at(key, error))?,
                    ));
                }
                (_, None) => return complain(unknown_field(key)),
            }
        }
        given.retain(|(_, value)| *value != Value::Unset);
        preset.settings = Settings::from_values(&given).map_err(|error| {
            let blamed = fields.iter().find(|(key, _)| Some(full_name(key)) == error.parameter());
            blamed.map_or(error.clone(), |(key, _)| at(key, error))
        })?;
        Ok(preset)
    }

    /// Files in or below `folder` get relative paths, so that they can move with the preset.
    pub fn to_ron(&self, folder: &Path) -> Result<String> {
        let quote =
            |text: &str| ron::to_string(text).map_err(|error| Error::failed(error.to_string()));
        let mut ron =
            format!("(\n    format: {FORMAT},\n    description: {},\n", quote(&self.description)?);
        for (parameter, value) in self.settings.values() {
            let text = match &value {
                Value::Text(text) => quote(text)?,
                Value::Path(path) if pipe::is_copy(path) => {
                    return Err(Error::input(
                        "a preset cannot name piped data, which is gone when the explorer ends; \
                         save the data as a file, and open that",
                    ));
                }
                Value::Path(path) => quote(&relative(path, folder)?)?,
                _ => value.to_string(),
            };
            let _ = writeln!(ron, "    {}: {text},", parameter.key);
        }
        ron += ")\n";
        if ron.len() > MAX_BYTES {
            return Err(Error::input(
                "the vector is too long for a preset (1 MiB); keep it in a file",
            ));
        }
        // Never write what cannot be read back.
        Self::from_ron(&ron, folder).map(|_| ron)
    }
}

impl Settings {
    /// The defaults with `given` values, by key, which may not contradict one another.
    pub fn from_values(given: &[(&str, Value)]) -> Result<Self> {
        let mut settings = Self::default();
        settings.apply(given)?;
        Ok(settings)
    }

    /// Overrides these settings with `given` values, which may not contradict one another.
    pub fn apply(&mut self, given: &[(&str, Value)]) -> Result<()> {
        let find =
            |key: &str| given.iter().find(|(given, _)| *given == key).map(|(_, value)| value);
        for rivals in [&TENSORS[..], &["kind", "b_tensor"]] {
            let mut present = rivals.iter().filter(|key| find(key).is_some());
            if let (Some(first), Some(second)) = (present.next(), present.next()) {
                return Err(
                    Error::input(format!("give {first} or {second}, not both")).about(second)
                );
            }
        }
        for parameter in &PARAMETERS {
            if let Some(value) = find(parameter.key) {
                self.set(parameter, value.clone())?;
            }
        }
        for (key, needs) in [
            ("column", "a vector file to choose from"),
            ("skip", "a file to read"),
            ("lines", "a file to read"),
            ("missing", "a vector file"),
            ("fill", "a vector file"),
            ("imag", "a vector file to choose from"),
            ("time", "a vector file to choose from"),
            ("symmetrize", "a tensor file"),
        ] {
            let parameter = Parameter::named(key);
            if find(key).is_some_and(|value| *value != parameter.default())
                && !(parameter.used)(self)
            {
                return Err(Error::input(format!("{key} needs {needs}")).about(key));
            }
        }
        self.known_shape().map_or(Ok(()), |shape| Self::check_given_shape(given, shape))
    }

    /// Refuses a `given` order or dimension that the tensor does not have.
    pub fn check_given_shape(given: &[(&str, Value)], shape: crate::Shape) -> Result<()> {
        for (key, actual) in [("order", shape.order), ("dimension", shape.dimension)] {
            let differs = |(other, value): &&(&str, Value)| {
                *other == key && *value != Value::Count(actual as u64)
            };
            if let Some((_, value)) = given.iter().find(differs) {
                return Err(
                    Error::input(format!("this tensor has {key} {actual}, not {value}")).about(key)
                );
            }
        }
        Ok(())
    }

    /// Reads one value of a result file's `settings`.
    pub fn value_from_text(key: &str, text: &str) -> Result<Value> {
        Parameter::find(key).ok_or_else(|| Error::input(unknown_field(key)))?.parse(text)
    }
}

fn check_format(text: &str) -> Result<()> {
    match text.parse::<u64>() {
        Ok(FORMAT) => Ok(()),
        Ok(newer) if newer > FORMAT => Err(Error::input(format!(
            "this preset has format {newer}, from a newer acsa; this one reads format {FORMAT}, so upgrade to open it"
        ))),
        _ => Err(Error::input(format!("format must be {FORMAT}"))),
    }
}

fn unknown_field(key: &str) -> String {
    let parameters = PARAMETERS.iter().map(|parameter| parameter.key);
    let keys: Vec<_> = ["format", "description"].into_iter().chain(parameters).collect();
    let shown = printable(&key.chars().take(40).collect::<String>());
    match nearest(key, keys.iter().copied()) {
        Some(meant) => format!("unknown field {shown}; did you mean {meant}?"),
        None => format!("unknown field {shown}; the fields are {}", keys.join(", ")),
    }
}

/// Words and numbers may be bare or quoted, and any value may be in `Some(...)`.
fn read_value(parameter: &Parameter, raw: &RawValue, folder: &Path) -> Result<Value> {
    let text = raw.get_ron();
    if let Ok(option) = raw.into_rust::<Option<&RawValue>>() {
        return match option {
            Some(inner) => read_value(parameter, inner.trim(), folder),
            None => parameter.parse(""),
        };
    }
    match (raw.into_rust::<String>(), parameter.domain) {
        (Ok(quoted), _) => parameter.parse_in(&quoted, folder),
        (Err(_), Domain::Data) => {
            let list = raw.into_rust::<Vec<f64>>().map_err(|_| parameter.refusal(text))?;
            let value = Value::from(Data::from(list));
            parameter.check(&value).map(|()| value)
        }
        (Err(_), _) if parameter.key == "time" && ["auto", "none"].contains(&text) => {
            parameter.parse(text)
        }
        (Err(_), Domain::File | Domain::Text | Domain::Time | Domain::Lines | Domain::Band)
            if parse_real(text).is_none() =>
        {
            Err(Error::input(format!("{} must be in double quotes", parameter.key)))
        }
        (Err(_), _) => parameter.parse(text),
    }
}

fn relative(path: &Path, folder: &Path) -> Result<String> {
    let inside = path.strip_prefix(folder).ok().filter(|_| folder.is_absolute());
    // A leading "./" keeps names such as "-", "~" and "[1]" from meaning something else.
    let path = inside.map_or(path.to_owned(), |rest| Path::new(".").join(rest));
    path.into_os_string()
        .into_string()
        .map_err(|_| Error::input("a preset can hold only Unicode paths; rename the file"))
}

/// Whether `text` has comments, which saving would drop.
pub(super) fn has_comments(text: &str) -> bool {
    let mut outside_strings = text.to_owned();
    for (_, raw) in fields(text).unwrap_or_default().iter().rev() {
        let value = raw.get_ron();
        if value.contains('"') {
            outside_strings
                .replace_range(offset(text, value)..offset(text, value) + value.len(), "");
        }
    }
    outside_strings.contains("//") || outside_strings.contains("/*")
}
