//! JSON that has objects in it, and JSON Lines. A series is one field of every item of a list, and
//! its name is the path to that field.

use std::collections::HashMap;
use std::fmt::{self, Write};
use std::io::BufReader;

use serde::de::{self, DeserializeSeed, MapAccess, SeqAccess, Visitor};

use crate::Error;
use crate::files::bytes::encoding::{QuotedNan, decoded};
use crate::files::bytes::stream::ByteStream;
use crate::files::cells::number::{complaint, is_gap};
use crate::files::columns::roles::{assign_roles, choose};
use crate::files::columns::{Role, SampledColumn, time};
use crate::files::extract::{Extract, Query, append};
use crate::files::printable::{quoted, shortened};

const MAX_SERIES: usize = 100_000;
const MAX_PATH_BYTES: usize = 1000;
const SAMPLE_CELLS: usize = 100;

/// Whether the text opens with an object's key. A list of plain numbers is read as any other.
pub fn begins(text: &str) -> bool {
    let object = text.trim_start_matches(|c: char| c == '[' || c.is_whitespace());
    let key = object.strip_prefix('{').and_then(|rest| rest.trim_start().strip_prefix('"'));
    let rest = key.and_then(|key| key.split_once('"'));
    rest.is_some_and(|(_, rest)| rest.trim_start().starts_with(':'))
}

pub fn read(stream: ByteStream, query: Query) -> crate::Result<Extract> {
    if query.wants_tensor {
        return Err(Error::input(
            "a tensor in JSON must be nested lists, with no object around them",
        ));
    }
    let Walk { mut found, lengths, mut keys, .. } = Walk::through(stream).map_err(|error| {
        let cause = shortened(&error.to_string(), 200);
        Error::input(format!("the JSON cannot be read: {cause}"))
    })?;
    // If the file has a list, a single value beside it is a setting and not a series.
    if found.iter().any(|series| lengths[series.list] > 1) {
        found.retain(|series| lengths[series.list] > 1);
    }
    let Some(length) = found.first().map(|series| lengths[series.list]) else {
        return Err(Error::input("there are no values; give a list of numbers"));
    };
    let mut all = Vec::from_iter(found.iter().map(|series| series.column.clone()));
    let equal_lengths = found.iter().all(|series| lengths[series.list] == length);
    assign_roles(&mut all, equal_lengths);
    let (columns, mut extract) = choose(&all, query)?;
    let list = found[columns.start].list;
    if let Some(keys) = keys.remove(&list) {
        all.push(SampledColumn {
            role: Role::Index,
            names: vec!["keys".into()],
            ..keys.column.clone()
        });
        found.push(keys);
    }
    for (column, series) in all.iter_mut().zip(&found) {
        if lengths[series.list] != lengths[list] {
            *column = SampledColumn::default();
        }
    }
    if let Some(mut times) = time::reader(&all, query, &columns, "item", &mut extract)? {
        (0..lengths[list])
            .for_each(|index| times.push(index as u64 + 1, |at| found[at].cell(index)));
        extract.timing = Some(times.finish(false));
    }
    let chosen = &found[columns];
    let length = chosen.iter().map(|series| lengths[series.list]).max();
    let mut taken = vec![0; chosen.len()];
    for index in 0..length.unwrap_or(0) {
        for (series, taken) in chosen.iter().zip(&mut taken) {
            let fault = |cell: &str| {
                let name = quoted(&series.column.names[0]);
                Error::input(complaint(cell)).within(format!("item {} of {name}", index + 1))
            };
            let odd = series.odd_cell.as_ref().filter(|odd| odd.0 == index);
            let next = series.items.get(*taken..*taken + 2);
            match (next, odd.map_or("", |odd| &odd.1)) {
                (Some(&[at, value]), _) if at == index as f64 => {
                    *taken += 2;
                    append(&mut extract.values, &[value])?;
                }
                (_, cell) if is_gap(cell) => extract.push_gap(|| fault(cell))?,
                (_, cell) => return Err(fault(cell)),
            }
        }
    }
    Ok(extract)
}

/// One series as it is collected.
#[derive(Default)]
struct JsonColumn {
    column: SampledColumn,
    list: usize,
    /// The position and the value of each item that is a number, so that gaps take no memory.
    items: Vec<f64>,
    /// The first item that is neither a number nor missing, or else the first that is missing.
    odd_cell: Option<(usize, String)>,
    /// The position and the text of each item that may be a date.
    texts: Vec<(usize, String)>,
}

impl JsonColumn {
    fn cell(&self, index: usize) -> String {
        let numbers = self.items.as_chunks().0;
        let number = numbers.binary_search_by_key(&index, |&[at, _]| at as usize);
        let text = || self.texts.binary_search_by_key(&index, |(at, _)| *at);
        let text = |_| text().map(|at| self.texts[at].1.clone());
        number.map(|at| numbers[at][1].to_string()).or_else(text).unwrap_or_default()
    }
}

/// One part of the path from the top of the file to a value.
enum Segment {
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
    path: Vec<Segment>,
    found: Vec<JsonColumn>,
    by_name: HashMap<String, usize>,
    /// The keys of each object that is a list, by the number of that list.
    keys: HashMap<usize, JsonColumn>,
    name: String,
    /// The number of items in each list so far. The first is the list of the file's documents.
    lengths: Vec<usize>,
}

impl Walk {
    fn through(stream: ByteStream) -> serde_json::Result<Self> {
        let text = decoded(stream).map_err(de::Error::custom)?;
        let mut json = serde_json::Deserializer::from_reader(QuotedNan::new(BufReader::new(text)));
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
        self.path.push(Segment::Item { list, index, key });
        let is_found = visit(self)?.is_some();
        self.path.pop();
        self.lengths[list] += usize::from(is_found);
        Ok(is_found)
    }

    /// Names the series that the current place belongs to, and gives its list and position there.
    ///
    /// A series runs along the innermost list, except in a list of rows such as `[[0, 5], …]`,
    /// where each column is a series.
    fn locate(&mut self) -> (usize, usize) {
        let axis = match &self.path[..] {
            [_, .., Segment::Item { key: None, .. }, Segment::Item { key: None, .. }] => {
                self.path.len() - 2
            }
            path => path
                .iter()
                .rposition(|segment| matches!(segment, Segment::Item { .. }))
                .unwrap_or(0),
        };
        let mut place = (0, 0);
        self.name.clear();
        for (depth, segment) in self.path.iter().enumerate() {
            // Writing to a `String` cannot fail.
            let _ = match segment {
                &Segment::Item { list, index, .. } if depth == axis => {
                    place = (list, index);
                    continue;
                }
                Segment::Item { list: 0, index: 0, .. } => continue,
                Segment::Key(key) | Segment::Item { key: Some(key), .. } => {
                    write!(self.name, "{key}.")
                }
                Segment::Item { index, .. } => write!(self.name, "{}.", index + 1),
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
        if self.name.len() > MAX_PATH_BYTES || self.found.len() > MAX_SERIES {
            return Err(E::custom(format!(
                "it exceeds the limit of {MAX_SERIES} series, or of {MAX_PATH_BYTES} bytes in a path"
            )));
        }
        if !self.by_name.contains_key(&self.name) {
            self.by_name.insert(self.name.clone(), self.found.len());
            let mut series = JsonColumn { list, ..JsonColumn::default() };
            series.column.names.push(self.name.clone());
            self.found.push(series);
        }
        let series = &mut self.found[self.by_name[&self.name]];
        let last = series.items.last_chunk().map(|&[at, _]| at);
        if series.list != list || last >= Some(index as f64) {
            return Err(E::custom(format!("{} occurs twice", quoted(&self.name))));
        }
        let cell = || shortened(&text.to_string(), 60);
        if series.column.cells.len() < SAMPLE_CELLS {
            series.column.cells.push(cell());
        }
        if let Some(text) =
            value.is_none().then(cell).filter(|text| text.contains(char::is_numeric))
        {
            series.texts.push((index, text));
        }
        match (value, &series.odd_cell) {
            (Some(value), _) => {
                append(&mut series.items, &[index as f64, value]).map_err(E::custom)?
            }
            (None, Some((_, odd))) if !is_gap(odd) || is_gap(&cell()) => {}
            (None, _) => series.odd_cell = Some((index, cell())),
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
        self.value(text.parse().ok().filter(|value: &f64| value.is_finite()), &text)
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
                self.path.push(Segment::Key(key));
                fields.next_value_seed(&mut *self)?;
                self.path.pop();
                continue;
            }
            let position = key.parse::<u64>().ok();
            if position.is_some() && position <= last_position {
                return Err(de::Error::custom(format!("the key {} is out of order", quoted(&key))));
            }
            last_position = position;
            let list = *list.get_or_insert_with(|| self.open_list());
            let keys = self
                .keys
                .entry(list)
                .or_insert_with(|| JsonColumn { list, ..JsonColumn::default() });
            keys.column.cells.extend((keys.texts.len() < SAMPLE_CELLS).then(|| key.clone()));
            keys.texts.push((keys.texts.len(), key.clone()));
            self.item(list, Some(key), |walk| fields.next_value_seed(walk).map(Some))?;
        }
        Ok(())
    }
}
