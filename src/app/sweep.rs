//! One parameter varied over a list or a range.

use std::f64::consts::PI;

use super::job::{Job, Purpose};
use crate::Found;
use crate::Target;
use crate::app::settings::Family;
use crate::app::settings::{Domain, Parameter, Settings, Value, parse_real};
use crate::files::printable;
use crate::{Error, Result};
use crate::{Kind, Shape};
use crate::{Observer, Solution};

/// The parameters that can be swept, each with the values that it takes by default.
pub(crate) const SWEPT: [(&str, &str); 6] = [
    ("dimension", "10:1e4:7:log"),
    ("order", "2,4,6,8"),
    ("epsilon", "1:1e-10:11:log"),
    ("eta", "1e-4:0.5:9:log"),
    ("beta", "0.1:0.9:9"),
    ("alpha_max", "1:1e6:7:log"),
];
const MAX_POINTS: usize = 10_000;

#[derive(Clone)]
pub(crate) struct Sweep {
    pub parameter: &'static Parameter,
    pub values: Vec<Value>,
}

/// What theory says of an eigenvalue.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Reference {
    pub name: &'static str,
    pub value: f64,
}

#[derive(Clone, Debug)]
pub(crate) struct SweepPoint {
    pub value: f64,
    /// `None` if no start converged, or if this point was refused.
    pub best: Option<Found>,
    pub converged: usize,
    pub mean_iterations: f64,
    pub seconds: f64,
    pub reference: Option<Reference>,
    pub refusal: Option<Error>,
    /// How the data was read.
    pub notices: Vec<String>,
}

impl Sweep {
    /// `name` is a key, a flag or a letter. `values` is a list, or `FROM:TO:COUNT` with `:log` or not.
    pub fn parse(name: &str, values: Option<&str>) -> Result<Self> {
        let names = |parameter: &Parameter| {
            [
                parameter.key.into(),
                parameter.flag(),
                parameter.label.into(),
            ]
        };
        let mut swept = SWEPT
            .iter()
            .map(|&(key, default)| (Parameter::named(key), default));
        let Some((parameter, default)) =
            swept.find(|(parameter, _)| names(parameter).contains(&name.into()))
        else {
            let name = printable(name);
            return Err(Error::input(format!(
                "cannot sweep {name}; choose n, m, epsilon, eta, beta or alpha-max"
            )));
        };
        let text = values.unwrap_or(default);
        let mut values = if text.contains(':') {
            range(parameter, text)?
        } else {
            let items = text.split([',', ' ']).filter(|item| !item.is_empty());
            items
                .map(|item| parameter.parse(item))
                .collect::<Result<_>>()?
        };
        values.dedup();
        if !(1..=MAX_POINTS).contains(&values.len()) {
            return Err(Error::input(format!(
                "a sweep takes from 1 to {MAX_POINTS} values"
            )));
        }
        Ok(Self { parameter, values })
    }

    /// Refuses a parameter that has no effect under `settings`.
    pub fn check(&self, settings: &Settings) -> Result<()> {
        let needs = match self.parameter.key {
            _ if (self.parameter.used)(settings) => return Ok(()),
            "epsilon" => "the boundary family",
            "order" | "dimension" => "a tensor whose shape can vary",
            _ => "method acsa",
        };
        Err(Error::input(format!(
            "a sweep of {} needs {needs}",
            self.parameter.key
        )))
    }

    /// Solves each point in turn. A cancelled point is not reported.
    pub fn run(
        &self,
        settings: &Settings,
        observer: &dyn Observer,
        mut arrived: impl FnMut(SweepPoint),
    ) {
        let (mut settings, mut job) = (settings.clone(), None::<Job>);
        for value in &self.values {
            let outcome = settings.set(self.parameter, value.clone()).and_then(|()| {
                let reused = job.take().and_then(|job| job.retuned(&settings));
                job.insert(reused.map_or_else(|| Job::load(&settings, Purpose::Search), Ok)?)
                    .solve(observer)
            });
            if observer.cancelled() {
                return;
            }
            let solution = outcome.as_ref().ok();
            arrived(SweepPoint {
                value: value.as_number().unwrap_or(f64::NAN),
                best: solution.and_then(|solution| solution.eigenvalues.first().copied()),
                converged: solution.map_or(0, Solution::converged),
                mean_iterations: solution.map_or(f64::NAN, Solution::mean_iterations),
                seconds: solution.map_or(f64::NAN, |solution| solution.seconds),
                reference: Reference::of(&settings),
                refusal: outcome.err(),
                notices: job
                    .as_ref()
                    .map_or_else(Vec::new, |job| job.notices.clone()),
            });
        }
    }
}

fn range(parameter: &Parameter, text: &str) -> Result<Vec<Value>> {
    let malformed = |why: &str| Error::input(format!("{} is no range: {why}", printable(text)));
    let (from, to, count, logarithmic) = match text.split(':').collect::<Vec<_>>()[..] {
        [from, to, count] | [from, to, count, "lin"] => (from, to, count, false),
        [from, to, count, "log"] => (from, to, count, true),
        _ => return Err(malformed("write FROM:TO:COUNT, or FROM:TO:COUNT:log")),
    };
    let end = |text| {
        parameter
            .parse(text)?
            .as_number()
            .ok_or_else(|| malformed("an end is missing"))
    };
    let (from, to) = (end(from)?, end(to)?);
    let count = count
        .trim()
        .parse()
        .ok()
        .filter(|count| (2..=MAX_POINTS).contains(count));
    let count = count.ok_or_else(|| malformed(&format!("COUNT must be from 2 to {MAX_POINTS}")))?;
    if logarithmic && from.signum() * to.signum() * from.abs().min(to.abs()) <= 0.0 {
        return Err(malformed("a log range cannot reach or cross 0"));
    }
    let point = |step: usize| {
        let share = step as f64 / (count - 1) as f64;
        let blend = |a: f64, b: f64| (1.0 - share) * a + share * b;
        let value = if logarithmic {
            10_f64
                .powf(blend(from.abs().log10(), to.abs().log10()))
                .copysign(from)
        } else {
            blend(from, to)
        };
        match parameter.domain {
            Domain::Count(..) => Value::Count(value.round() as u64),
            // So that 0.3 is 0.3, and not 0.30000000000000004.
            _ => Value::Real(parse_real(&format!("{value:.11e}")).unwrap_or(value)),
        }
    };
    Ok((0..count).map(point).collect())
}

impl Reference {
    /// The closed form or bound that the paper gives for these settings, if any.
    pub fn of(settings: &Settings) -> Option<Self> {
        let source = &settings.source;
        let Shape { order, dimension } = source.known_shape()?;
        let (m, n) = (order as f64, dimension as f64);
        let (name, value) = match (source.family, source.kind) {
            _ if settings.search.target == Target::Min || source.b_tensor.is_some() => return None,
            (Family::Vandermonde, Kind::Z) => ("closed form", vandermonde_largest(m, dimension)?),
            (Family::Hilbert, Kind::Z) if dimension > 1 => {
                ("upper bound", n.powf(m / 2.0) * (PI / n).sin())
            }
            (Family::Hilbert, Kind::H) if dimension > 1 => {
                ("upper bound", n.powf(m - 1.0) * (PI / n).sin())
            }
            _ => return None,
        };
        Some(Self { name, value })
    }
}

/// The largest Z-eigenvalue ‖u₁‖^m of a Vandermonde tensor (Proposition 1), which needs even n.
fn vandermonde_largest(order: f64, dimension: usize) -> Option<f64> {
    let n = dimension as f64;
    let twice_rate = 2.0 * (1.0 / (n - 1.0)).ln_1p();
    let squared_norm = (n * twice_rate).exp_m1() / twice_rate.exp_m1();
    dimension
        .is_multiple_of(2)
        .then(|| squared_norm.powf(order / 2.0))
}
