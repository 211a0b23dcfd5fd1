//! JSON with objects in it, and JSON Lines. A series is what stands at one place in each item of
//! a list, and its name is the path to that place.

use std::collections::HashMap;
use std::fmt::{self, Write};
use std::io::BufReader;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use super::series::{SampledColumn, choose, find_index};
use crate::Error;
use crate::files::encoding::decoded;
use crate::files::extract::{Extract, Query, append};
use crate::files::number::complaint;
use crate::files::printable::{quoted, shortened};
use crate::files::stream::ByteStream;

const MAX_SERIES: usize = 100_000;
const MAX_PATH_BYTES: usize = 1000;
const SAMPLE_CELLS: usize = 100;

/// Whether the text opens with an object's key. A list of plain numbers is read as any other.
pub(in crate::files) fn begins(text: &str) -> bool {
    let object = text.trim_start_matches(|c: char| c == '[' || c.is_whitespace());
    let key = object
        .strip_prefix('{')
        .and_then(|rest| rest.trim_start().strip_prefix('"'));
    let rest = key.and_then(|key| key.split_once('"'));
    rest.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

pub(in crate::files) fn read(stream: ByteStream, query: Query) -> crate::Result<Extract> {
    if query.wants_tensor {
        return Err(Error::input(
            "a tensor in JSON must be nested lists, with no object around them",
        ));
    }
    let Walk {
        mut tracks,
        lengths,
        ..
    } = Walk::through(stream).map_err(|error| {
        let cause = shortened(&error.to_string(), 200);
        Error::input(format!("the JSON cannot be read: {cause}"))
    })?;
    // Beside a series, a lone value is a setting.
    if tracks.iter().any(|track| lengths[track.list] > 1) {
        tracks.retain(|track| lengths[track.list] > 1);
    }
    let Some(length) = tracks.first().map(|track| lengths[track.list]) else {
        return Err(Error::input("there are no values; give a list of numbers"));
    };
    let series = |track: &Track| SampledColumn::new(vec![track.name.clone()], track.cells.clone());
    let mut all: Vec<_> = tracks.iter().map(series).collect();
    if tracks.iter().all(|track| lengths[track.list] == length) {
        find_index(&mut all);
    }
    let (columns, mut extract) = choose(&all, query)?;
    let chosen = &mut tracks[columns];
    let length = chosen
        .iter()
        .map(|track| lengths[track.list])
        .max()
        .unwrap_or(0);
    if let Some(track) = chosen.iter().find(|track| track.values.len() < length) {
        let place = format!("item {} of {}", track.values.len() + 1, quoted(&track.name));
        let found = track.fault.as_deref().unwrap_or_default();
        return Err(Error::input(complaint(found)).within(place));
    }
    extract.values = match chosen {
        [only] => std::mem::take(&mut only.values),
        _ => (0..length)
            .flat_map(|row| chosen.iter().map(move |track| track.values[row]))
            .collect(),
    };
    Ok(extract)
}

/// One series as it is collected. Its values stop at the first item that has no number for it.
#[derive(Default)]
struct Track {
    name: String,
    list: usize,
    cells: Vec<String>,
    values: Vec<f64>,
    fault: Option<String>,
}

/// One step from the top of the file towards a value.
enum Hop {
    Key(String),
    /// An item of a list or, with its key, of an object whose keys are positions or dates.
    Item {
        list: usize,
        index: usize,
        key: Option<String>,
    },
}

#[derive(Default)]
struct Walk {
    path: Vec<Hop>,
    tracks: Vec<Track>,
    by_name: HashMap<String, usize>,
    name: String,
    /// The number of items in each list so far. The first is the list of the file's documents.
    lengths: Vec<usize>,
}

impl Walk {
    fn through(stream: ByteStream) -> serde_json::Result<Self> {
        let text = decoded(stream).map_err(de::Error::custom)?;
        let mut json = serde_json::Deserializer::from_reader(BufReader::new(text));
        let mut walk = Self::default();
        let list = walk.open_list();
        while json.end().is_err() {
            walk.item(list, None, |walk| walk.deserialize(&mut json).map(Some))?;
        }
        Ok(walk)
    }

    fn open_list(&mut self) -> usize {
        self.lengths.push(0);
        self.lengths.len() - 1
    }

    /// Has `visit` read the next item of a list; false if there is none.
    fn item<E>(
        &mut self,
        list: usize,
        key: Option<String>,
        visit: impl FnOnce(&mut Self) -> Result<Option<()>, E>,
    ) -> Result<bool, E> {
        let index = self.lengths[list];
        self.path.push(Hop::Item { list, index, key });
        let is_found = visit(self)?.is_some();
        self.path.pop();
        self.lengths[list] += usize::from(is_found);
        Ok(is_found)
    }

    /// Names the series that the current place belongs to, and gives its list and position there.
    ///
    /// The series runs along the innermost list, but down a list of rows such as `[[0, 5], …]`.
    fn locate(&mut self) -> (usize, usize) {
        let axis = match &self.path[..] {
            [
                _,
                ..,
                Hop::Item { key: None, .. },
                Hop::Item { key: None, .. },
            ] => self.path.len() - 2,
            path => path
                .iter()
                .rposition(|hop| matches!(hop, Hop::Item { .. }))
                .unwrap_or(0),
        };
        let mut place = (0, 0);
        self.name.clear();
        for (depth, hop) in self.path.iter().enumerate() {
            // Writing to a `String` cannot fail.
            let _ = match hop {
                &Hop::Item { list, index, .. } if depth == axis => {
                    place = (list, index);
                    continue;
                }
                Hop::Item {
                    list: 0, index: 0, ..
                } => continue,
                Hop::Key(key) | Hop::Item { key: Some(key), .. } => write!(self.name, "{key}."),
                Hop::Item { index, .. } => write!(self.name, "{}.", index + 1),
            };
        }
        self.name.pop();
        place
    }

    fn value<E: de::Error>(
        &mut self,
        value: Option<f64>,
        text: &dyn fmt::Display,
    ) -> Result<(), E> {
        let (list, index) = self.locate();
        if self.name.len() > MAX_PATH_BYTES || self.tracks.len() > MAX_SERIES {
            return Err(E::custom(format!(
                "it may have {MAX_SERIES} series, with paths of {MAX_PATH_BYTES} bytes; the limit is passed"
            )));
        }
        let slot = self
            .by_name
            .get(&self.name)
            .copied()
            .unwrap_or(self.tracks.len());
        if slot == self.tracks.len() {
            self.by_name.insert(self.name.clone(), slot);
            self.tracks.push(Track {
                name: self.name.clone(),
                list,
                ..Track::default()
            });
        }
        let track = &mut self.tracks[slot];
        if track.list != list || index < track.values.len() {
            return Err(E::custom(format!("{} stands twice", quoted(&track.name))));
        }
        let cell = || shortened(&text.to_string(), 60);
        if track.cells.len() < SAMPLE_CELLS {
            track.cells.push(cell());
        }
        match value {
            _ if index > track.values.len() => {}
            Some(value) => append(&mut track.values, &[value]).map_err(E::custom)?,
            None => track.fault = Some(cell()),
        }
        Ok(())
    }
}

impl<'de> DeserializeSeed<'de> for &mut Walk {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, json: D) -> Result<(), D::Error> {
        json.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for &mut Walk {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("any JSON value")
    }

    fn visit_f64<E: de::Error>(self, value: f64) -> Result<(), E> {
        self.value(Some(value), &format_args!("{value:?}"))
    }

    fn visit_i64<E: de::Error>(self, value: i64) -> Result<(), E> {
        self.value(Some(value as f64), &value)
    }

    fn visit_u64<E: de::Error>(self, value: u64) -> Result<(), E> {
        self.value(Some(value as f64), &value)
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<(), E> {
        self.value(
            text.parse().ok().filter(|value: &f64| value.is_finite()),
            &text,
        )
    }

    fn visit_bool<E: de::Error>(self, value: bool) -> Result<(), E> {
        self.value(None, &value)
    }

    fn visit_unit<E: de::Error>(self) -> Result<(), E> {
        self.value(None, &"null")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        let list = self.open_list();
        while self.item(list, None, |walk| items.next_element_seed(walk))? {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut fields: A) -> Result<(), A::Error> {
        let (mut list, mut last_position) = (None, None);
        while let Some(key) = fields.next_key::<String>()? {
            // pandas writes a series as an object whose keys are its index.
            let is_index =
                key.starts_with(|c: char| c.is_ascii_digit()) && !key.contains(char::is_lowercase);
            if !is_index {
                self.path.push(Hop::Key(key));
                fields.next_value_seed(&mut *self)?;
                self.path.pop();
                continue;
            }
            let position = key.parse::<u64>().ok();
            if position.is_some() && position <= last_position {
                return Err(de::Error::custom(format!(
                    "the key {} is out of order",
                    quoted(&key)
                )));
            }
            last_position = position;
            let list = *list.get_or_insert_with(|| self.open_list());
            self.item(list, Some(key), |walk| {
                fields.next_value_seed(walk).map(Some)
            })?;
        }
        Ok(())
    }
}
