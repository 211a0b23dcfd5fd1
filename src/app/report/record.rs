//! The JSON result of `solve` and `merge`. Scripts depend on it, so fields are only ever added.

use std::path::Path;

use serde::{Deserialize, Deserializer, Serialize};
use serde_json::{Map, Value as Json};

use super::json::{FORMAT, VERSION};
use crate::app::disk::path_name;
use crate::app::job::{DataRead, Job};
use crate::app::settings::{Settings, Value};
use crate::files::{printable, read_text};
use crate::{
    Choice, Error, Extreme, Method, PointType, Rate, Result, Solution, Start, Status, Target,
};

/// The largest result that is read. It holds ten million starts, with room to spare.
const MAX_BYTES: u64 = 4 << 30;

/// Older results lack `version`, `extreme` and `data`, and a merge must not add them. So an absent
/// field is `None`, and a null one is `Some(None)`.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct RunRecord {
    format: u64,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(super) version: Option<String>,
    pub order: usize,
    pub dimension: usize,
    pub kind: String,
    pub target: Target,
    pub method: Method,
    pub best: Option<Best>,
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub(super) extreme: Option<Option<Extreme>>,
    eigenvalues: Vec<Distinct>,
    starts: Vec<StartRecord>,
    settings: Map<String, Json>,
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub(super) data: Option<Option<DataRead>>,
    pub data_hash: Option<String>,
    /// Every start that `settings` asks for is here, or `auto` did not need the rest.
    pub complete: bool,
    pub seconds: f64,
}

fn present<'de, T: Deserialize<'de>, D: Deserializer<'de>>(
    field: D,
) -> std::result::Result<Option<T>, D::Error> {
    T::deserialize(field).map(Some)
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Best {
    pub eigenvalue: f64,
    residual: Option<f64>,
    pub uncertainty: f64,
    pub start: usize,
    #[serde(rename = "type")]
    pub point_type: Option<PointType>,
    pub rate: Option<Rate>,
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unresolved: bool,
}

#[derive(Clone, Serialize, Deserialize)]
struct Distinct {
    eigenvalue: f64,
    count: usize,
    uncertainty: f64,
}

/// JSON has no NaN, so the numbers of a start that broke down are null.
#[derive(Clone, Serialize, Deserialize)]
struct StartRecord {
    start: usize,
    eigenvalue: Option<f64>,
    value: Option<f64>,
    residual: Option<f64>,
    uncertainty: Option<f64>,
    at_rounding_level: bool,
    iterations: usize,
    status: Status,
}

impl RunRecord {
    pub fn new(job: &Job, solution: &Solution, point_type: Option<PointType>) -> Self {
        let best = solution.best.as_ref().map(|best| Best {
            eigenvalue: best.eigenvalue,
            residual: Some(best.start.residual),
            uncertainty: best.start.uncertainty,
            start: best.start.index,
            point_type,
            rate: best.rate,
            unresolved: solution.unresolved,
        });
        let mut record = Self {
            format: FORMAT,
            version: Some(VERSION.into()),
            order: job.problem.order(),
            dimension: job.problem.dimension(),
            kind: job.problem.kind().map_or("generalized", Choice::name).into(),
            target: job.search.target,
            method: job.search.method,
            best,
            extreme: Some(solution.extreme.clone()),
            eigenvalues: Vec::new(),
            starts: Vec::new(),
            settings: Map::new(),
            data: Some(job.read.clone()),
            data_hash: job.data_hash(),
            complete: true,
            seconds: 0.0,
        };
        record.fill(&job.settings, solution);
        record
    }

    pub(super) fn fill(&mut self, settings: &Settings, solution: &Solution) {
        let distinct = |found: &crate::Found| Distinct {
            eigenvalue: found.eigenvalue,
            count: found.count,
            uncertainty: found.uncertainty,
        };
        self.eigenvalues = solution.eigenvalues.iter().map(distinct).collect();
        let record = |start: &Start| StartRecord {
            start: start.index,
            eigenvalue: start.eigenvalue(),
            value: Some(start.value),
            residual: Some(start.residual),
            uncertainty: Some(start.uncertainty),
            at_rounding_level: start.at_rounding_level,
            iterations: start.iterations,
            status: start.status,
        };
        self.starts = solution.starts.iter().map(record).collect();
        self.settings = settings_json(settings);
        (self.complete, self.seconds) = (!solution.interrupted, solution.seconds);
    }

    pub fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Stamp {
            format: u64,
        }
        let text = read_text(path, MAX_BYTES)?;
        let foreign = |error: serde_json::Error| {
            let cause = printable(&error.to_string().chars().take(200).collect::<String>());
            Error::input(format!("this is not a result of acsa solve --json: {cause}"))
        };
        let record = serde_json::from_str(&text).map_err(foreign).and_then(|Stamp { format }| match format {
            FORMAT => serde_json::from_str::<Self>(&text).map_err(foreign),
            _ => Err(Error::input(format!(
                "this result has format {format}, and this acsa reads format {FORMAT}; a newer acsa may open it"
            ))),
        });
        let checked = record.and_then(|record| record.settings().map(|_| record));
        checked.map_err(|error| error.within(path_name(path)))
    }

    pub fn settings(&self) -> Result<Settings> {
        let mut values = Vec::new();
        for (key, json) in &self.settings {
            let text = json.as_str().map_or_else(|| json.to_string(), str::to_owned);
            values.push((key.as_str(), Settings::value_from_text(key, &text)?));
        }
        Settings::from_values(&values)
    }

    pub fn starts(&self) -> impl Iterator<Item = Start> {
        self.starts.iter().map(|record| {
            let mut start = Start::new(record.start, record.status);
            [start.value, start.residual, start.uncertainty] =
                [record.value, record.residual, record.uncertainty].map(|n| n.unwrap_or(f64::NAN));
            start.iterations = record.iterations;
            start.at_rounding_level = record.at_rounding_level;
            start
        })
    }
}

pub(crate) fn settings_json(settings: &Settings) -> Map<String, Json> {
    let json = |value: Value| match value {
        Value::Real(real) => real.into(),
        Value::Count(count) => count.into(),
        Value::Switch(on) => on.into(),
        Value::List(list) => list.0.values.as_slice().into(),
        other => other.to_string().into(),
    };
    settings.values().map(|(parameter, value)| (parameter.key.into(), json(value))).collect()
}
