//! One parameter, and the list or range of values that it takes.

use crate::app::settings::{Domain, Group, Parameter, Settings, Value, parse_real};
use crate::files::printable;
use crate::{Error, Result};

/// The parameters that can be swept, each with the values that it takes by default.
pub(crate) const SWEPT: [(&str, &str); 7] = [
    ("t", "0:1:11"),
    ("dimension", "10:1e4:7:log"),
    ("order", "2,4,6,8"),
    ("epsilon", "1:1e-10:11:log"),
    ("eta", "1e-4,0.001,0.01,0.05,0.1,0.2,0.3,0.4,0.5"),
    ("beta", "0.1:0.9:9"),
    ("alpha_max", "1:1e6:7:log"),
];
pub(super) const MAX_POINTS: usize = 10_000;

#[derive(Clone)]
pub(crate) struct SweepAxis {
    pub parameter: &'static Parameter,
    pub values: Vec<f64>,
    /// The values as they were written.
    pub text: String,
}

impl SweepAxis {
    /// `name` is a key, a flag or a letter. `values` is a list, or `FROM:TO:COUNT` or `FROM:TO:COUNT:log`.
    pub fn parse(name: &str, values: Option<&str>) -> Result<Self> {
        let names = |parameter: &Parameter| {
            [parameter.key.into(), parameter.flag(), parameter.label.into()]
        };
        let mut swept = SWEPT.iter().map(|&(key, default)| (Parameter::named(key), default));
        let Some((parameter, default)) =
            swept.find(|(parameter, _)| names(parameter).contains(&name.into()))
        else {
            let name = printable(name);
            return Err(Error::input(format!(
                "cannot sweep {name}; choose n, m, t, epsilon, eta, beta or alpha-max"
            )));
        };
        let text = values.unwrap_or(default);
        let mut values = if text.contains(':') {
            range(parameter, text)?
        } else {
            let items = text.split([',', ' ']).filter(|item| !item.is_empty());
            items
                .map(|item| Ok(parameter.parse(item)?.as_number().unwrap_or(f64::NAN)))
                .collect::<Result<_>>()?
        };
        values.dedup();
        if !(1..=MAX_POINTS).contains(&values.len()) {
            return Err(Error::input(format!("a sweep takes from 1 to {MAX_POINTS} values")));
        }
        Ok(Self { parameter, values, text: text.into() })
    }

    /// What `settings` lack for this parameter to have an effect, if anything.
    pub fn needs(&self, settings: &Settings) -> Option<&'static str> {
        (!(self.parameter.used)(settings)).then_some(match self.parameter.key {
            "t" => "a formula with t in it",
            "epsilon" => "the boundary family",
            "order" | "dimension" => "a tensor whose shape can vary",
            _ => "method acsa",
        })
    }

    /// Whether the parameter changes the search, and leaves the problem as it is.
    pub fn tunes(&self) -> bool {
        self.parameter.group == Group::Search
    }

    pub fn is_whole(&self) -> bool {
        matches!(self.parameter.domain, Domain::Count(..))
    }

    /// Gives the parameter this value.
    pub fn apply(&self, value: f64, settings: &mut Settings) -> Result<()> {
        let value = match self.is_whole() {
            true => Value::Count(value as u64),
            false => Value::Real(value),
        };
        settings.set(self.parameter, value)
    }
}

fn range(parameter: &Parameter, text: &str) -> Result<Vec<f64>> {
    let malformed = |why: &str| Error::input(format!("{} is not a range: {why}", printable(text)));
    let (from, to, count, logarithmic) = match text.split(':').collect::<Vec<_>>()[..] {
        [from, to, count] | [from, to, count, "lin"] => (from, to, count, false),
        [from, to, count, "log"] => (from, to, count, true),
        _ => return Err(malformed("write FROM:TO:COUNT, or FROM:TO:COUNT:log")),
    };
    let end =
        |text| parameter.parse(text)?.as_number().ok_or_else(|| malformed("an end is missing"));
    let (from, to) = (end(from)?, end(to)?);
    let count = count.trim().parse().ok().filter(|count| (2..=MAX_POINTS).contains(count));
    let count = count.ok_or_else(|| malformed(&format!("COUNT must be from 2 to {MAX_POINTS}")))?;
    if logarithmic && from.signum() * to.signum() * from.abs().min(to.abs()) <= 0.0 {
        return Err(malformed("a log range cannot reach or cross 0"));
    }
    let point = |step: usize| {
        let share = step as f64 / (count - 1) as f64;
        let blend = |a: f64, b: f64| (1.0 - share) * a + share * b;
        let value = if logarithmic {
            10_f64.powf(blend(from.abs().log10(), to.abs().log10())).copysign(from)
        } else {
            blend(from, to)
        };
        match parameter.domain {
            Domain::Count(..) => value.round(),
            // So that 0.3 is 0.3, and not 0.30000000000000004.
            _ => parse_real(&format!("{value:.11e}")).unwrap_or(value),
        }
    };
    Ok((0..count).map(point).collect())
}
