//! The JSON result of `solve` and `merge`. Its fields are a contract: add, but never change.

use std::io::{self, Write};
use std::path::Path;

use serde::{Deserialize, Serialize};
use serde_json::{Map, Value as Json};

use crate::Solution;
use crate::app::disk::path_name;
use crate::app::job::Job;
use crate::app::settings::{Settings, Value};
use crate::files::{printable, read_text};
use crate::{Choice, Error, Result};
use crate::{Method, Start, Status, Target};
use crate::{PointType, Rate};

const FORMAT: u64 = 1;
/// Ten million starts, with room to spare.
const MAX_BYTES: u64 = 4 << 30;

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Record {
    format: u64,
    pub order: usize,
    pub dimension: usize,
    pub kind: String,
    pub target: Target,
    pub method: Method,
    pub best: Option<Best>,
    eigenvalues: Vec<Distinct>,
    starts: Vec<Ending>,
    settings: Map<String, Json>,
    pub data_hash: Option<String>,
    /// Every start that `settings` asks for is here.
    pub complete: bool,
    pub seconds: f64,
}

#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct Best {
    pub eigenvalue: f64,
    residual: Option<f64>,
    uncertainty: f64,
    pub start: usize,
    #[serde(rename = "type")]
    pub point_type: Option<PointType>,
    pub rate: Option<Rate>,
}

#[derive(Clone, Serialize, Deserialize)]
struct Distinct {
    eigenvalue: f64,
    count: usize,
    uncertainty: f64,
}

/// JSON has no NaN, so the numbers of a start that broke down are null.
#[derive(Clone, Serialize, Deserialize)]
struct Ending {
    start: usize,
    eigenvalue: Option<f64>,
    value: Option<f64>,
    residual: Option<f64>,
    uncertainty: Option<f64>,
    at_rounding_level: bool,
    iterations: usize,
    status: Status,
}

impl From<&Start> for Ending {
    fn from(start: &Start) -> Self {
        Self {
            start: start.index,
            eigenvalue: start.eigenvalue(),
            value: Some(start.value),
            residual: Some(start.residual),
            uncertainty: Some(start.uncertainty),
            at_rounding_level: start.at_rounding_level,
            iterations: start.iterations,
            status: start.status,
        }
    }
}

impl From<&Ending> for Start {
    fn from(ending: &Ending) -> Self {
        let [value, residual, uncertainty] = [ending.value, ending.residual, ending.uncertainty]
            .map(|number| number.unwrap_or(f64::NAN));
        let mut start = Self::new(ending.start, ending.status);
        (start.value, start.residual, start.uncertainty) = (value, residual, uncertainty);
        (start.iterations, start.at_rounding_level) = (ending.iterations, ending.at_rounding_level);
        start
    }
}

impl Record {
    pub fn new(job: &Job, solution: &Solution, point_type: Option<PointType>) -> Self {
        let best = solution.best.as_ref().map(|best| Best {
            eigenvalue: best.eigenvalue,
            residual: Some(best.start.residual),
            uncertainty: best.start.uncertainty,
            start: best.start.index,
            point_type,
            rate: best.rate,
        });
        let mut record = Self {
            format: FORMAT,
            order: job.problem.order(),
            dimension: job.problem.dimension(),
            kind: job
                .problem
                .kind()
                .map_or("generalized", Choice::name)
                .into(),
            target: job.search.target,
            method: job.search.method,
            best,
            eigenvalues: Vec::new(),
            starts: Vec::new(),
            settings: Map::new(),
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
        self.starts = solution.starts.iter().map(Ending::from).collect();
        self.settings = settings_json(settings);
        (self.complete, self.seconds) = (!solution.interrupted, solution.seconds);
    }

    pub fn read(path: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        let text = read_text(path, MAX_BYTES)?;
        let foreign = |error: serde_json::Error| {
            let cause = printable(&error.to_string().chars().take(200).collect::<String>());
            Error::input(format!("this is no result of acsa solve --json: {cause}"))
        };
        let record = serde_json::from_str(&text).map_err(foreign).and_then(|Version { format }| match format {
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
            let text = json
                .as_str()
                .map_or_else(|| json.to_string(), str::to_owned);
            values.push((key.as_str(), Settings::value_from_text(key, &text)?));
        }
        Settings::from_values(&values)
    }

    pub fn starts(&self) -> impl Iterator<Item = Start> {
        self.starts.iter().map(Start::from)
    }
}

pub(crate) fn settings_json(settings: &Settings) -> Map<String, Json> {
    let json = |value: Value| match value {
        Value::Real(real) => real.into(),
        Value::Count(count) => count.into(),
        Value::Switch(on) => on.into(),
        Value::List(values) => values.as_slice().into(),
        other => other.to_string().into(),
    };
    settings
        .values()
        .map(|(parameter, value)| (parameter.key.into(), json(value)))
        .collect()
}

/// Indented JSON with a final newline. serde_json escapes C0 controls, and this the others.
pub(crate) fn write_json(value: &impl Serialize, out: &mut dyn Write) -> io::Result<()> {
    let text = serde_json::to_string_pretty(value)?;
    let mut rest = text.as_str();
    while let Some((at, control)) = rest
        .char_indices()
        .find(|(_, letter)| ('\u{7f}'..='\u{9f}').contains(letter))
    {
        write!(out, "{}\\u{:04x}", &rest[..at], u32::from(control))?;
        rest = &rest[at + control.len_utf8()..];
    }
    writeln!(out, "{rest}")
}
