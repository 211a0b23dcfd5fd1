//! The preset and the settings flags that most subcommands share.

use std::ffi::OsString;
use std::path::Path;
use std::sync::Arc;

use clap::builder::{OsStringValueParser, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgMatches, Command, ValueHint};

use super::output::tell;
use crate::app::job::{Job, Purpose};
use crate::app::report::Record;
use crate::app::settings::{
    Data, Domain, Group, PARAMETERS, Parameter, Preset, Settings, Store, Value,
};
use crate::files::{ReadOptions, read_vector};
use crate::{Error, Result};

/// Adds PRESET and a flag for every parameter. The help lists those that are `relevant`.
pub(super) fn with_settings(command: Command, relevant: fn(&Parameter) -> bool) -> Command {
    let preset = Arg::new("preset")
        .value_name("PRESET")
        .value_hint(ValueHint::FilePath)
        .help("A preset's name or path, or a JSON result to repeat. Flags override it");
    command.arg(preset).args(
        PARAMETERS
            .iter()
            .map(|parameter| flag(parameter).hide(!relevant(parameter))),
    )
}

pub(super) fn flag(parameter: &Parameter) -> Arg {
    let heading = match parameter.group {
        Group::Problem => "Problem",
        Group::Search => "Search",
        Group::Machine => "Machine",
    };
    let range = match parameter.domain {
        Domain::Real(..) | Domain::Count(1.., ..) => format!(": {}", parameter.domain.describe()),
        _ => String::new(),
    };
    let default = match parameter.default() {
        Value::Unset | Value::Switch(_) => String::new(),
        value => format!(" [default: {value}]"),
    };
    let arg = Arg::new(parameter.key)
        .long(parameter.flag())
        .short(parameter.short)
        .help(format!("{}{range}{default}", parameter.help))
        .help_heading(heading)
        .value_parser(OsStringValueParser::new());
    match parameter.domain {
        Domain::Real(..) => arg.value_name("X").allow_hyphen_values(true),
        Domain::Count(..) => arg.value_name("N").allow_hyphen_values(true),
        Domain::Words(words) => arg
            .value_name("WORD")
            .ignore_case(true)
            .value_parser(PossibleValuesParser::new(words).map(OsString::from)),
        Domain::Switch => arg
            .value_name("BOOL")
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true"),
        Domain::Text => arg.value_name("NAME"),
        Domain::Shard => arg.value_name("I/N"),
        Domain::File | Domain::Data => arg.value_name("FILE").value_hint(ValueHint::FilePath),
    }
}

/// The value of a parameter's flag, if it was given.
pub(super) fn flag_value(matches: &ArgMatches, parameter: &Parameter) -> Result<Option<Value>> {
    let parse = |raw: &OsString| match (raw.to_str(), parameter.domain) {
        (None, Domain::File | Domain::Data) => Ok(Value::Path(raw.into())),
        // An empty shell variable must not pass for a choice.
        (Some(""), _) => Err(Error::input(format!("--{} is empty", parameter.flag()))),
        _ => parameter.parse(&raw.to_string_lossy()),
    };
    matches.get_one(parameter.key).map(parse).transpose()
}

/// A preset with the flags applied.
pub(super) struct Request {
    /// The preset's name, if one was given.
    pub name: Option<String>,
    pub preset: Preset,
    pub settings: Settings,
    given: Vec<(&'static str, Value)>,
    /// The hash of the data that a repeated result had.
    data_hash: Option<String>,
}

impl Request {
    pub fn read(matches: &ArgMatches) -> Result<Self> {
        let name = matches.get_one::<String>("preset").cloned();
        let (preset, data_hash) = name
            .as_deref()
            .map_or_else(|| Ok(Default::default()), open)?;
        let mut given = Vec::new();
        for parameter in &PARAMETERS {
            given.extend(flag_value(matches, parameter)?.map(|value| (parameter.key, value)));
        }
        let mut request = Self {
            name,
            settings: preset.settings.clone(),
            preset,
            given,
            data_hash,
        };
        request.settings.apply(&request.given)?;
        if request.has("initial") && !request.has("starts") {
            request.settings.search.starts = 1;
        }
        if request.has("epsilon") && !(Parameter::named("epsilon").used)(&request.settings) {
            tell("note", "--epsilon has no effect without --family boundary");
        }
        if let Some(shard) = request
            .settings
            .search
            .shard
            .filter(|_| !request.has("shard"))
        {
            tell(
                "note",
                format!("these settings are shard {shard} of a run; --shard 1/1 runs all of it"),
            );
        }
        Ok(request)
    }

    pub fn has(&self, key: &str) -> bool {
        self.given.iter().any(|(given, _)| *given == key)
    }

    /// Lets the search's flags override `settings` once more.
    pub fn reapply_search(&self, settings: &mut Settings) -> Result<()> {
        let is_search = |(key, _): &&(&str, Value)| Parameter::named(key).group == Group::Search;
        settings.apply(
            &self
                .given
                .iter()
                .filter(is_search)
                .cloned()
                .collect::<Vec<_>>(),
        )
    }

    /// Puts standard input's numbers into the settings, for work that loads them more than once.
    pub fn keep_standard_input(&mut self) -> Result<()> {
        let Settings {
            source, initial, ..
        } = &mut self.settings;
        for (data, column) in [
            (&mut source.vector, &mut source.column),
            (initial, &mut None),
        ] {
            if matches!(data, Some(Data::File(path)) if path == Path::new("-")) {
                let mut options = ReadOptions::default();
                options.column = column.take();
                let loaded = read_vector(Path::new("-"), &options)?;
                loaded
                    .notices
                    .iter()
                    .for_each(|notice| tell("note", &notice.to_string()));
                *data = Some(Data::List(Arc::new(loaded.values)));
            }
        }
        Ok(())
    }

    pub fn load(&self, purpose: Purpose) -> Result<Job> {
        let job = Job::load(&self.settings, purpose)?;
        Settings::check_given_shape(&self.given, job.problem.shape())?;
        job.notices.iter().for_each(|notice| tell("note", notice));
        let same_files = job.settings.source == self.preset.settings.source && !self.has("initial");
        if same_files && self.data_hash.is_some() && self.data_hash != job.data_hash() {
            tell("note", "the data has changed since this result was written");
        }
        Ok(job)
    }
}

/// A preset, or a result's settings and the hash of its data.
fn open(name: &str) -> Result<(Preset, Option<String>)> {
    if name.ends_with(".json") {
        let record = Record::read(Path::new(name))?;
        return Ok((
            Preset {
                description: String::new(),
                settings: record.settings()?,
            },
            record.data_hash,
        ));
    }
    let may_be_data = Path::new(name)
        .extension()
        .is_some_and(|extension| extension != "ron");
    let advise = |error| {
        if may_be_data {
            Error::input(format!("{error}. For data, use --vector or --tensor"))
        } else {
            error
        }
    };
    Ok((Store::of_user().open(name)?.preset.map_err(advise)?, None))
}
