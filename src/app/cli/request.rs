//! The preset and the settings flags that most subcommands share.

use std::ffi::OsString;
use std::path::Path;

use clap::builder::{OsStringValueParser, PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Arg, ArgMatches, Command, ValueHint};

use super::output::{inform, note};
use super::positional::{Named, is_input_piped, open};
use crate::app::data_file::parameter_for;
use crate::app::job::{Job, Purpose, has_column};
use crate::app::settings::{
    Data, Domain, Group, PARAMETERS, Parameter, Preset, Settings, TENSORS, Value, locate,
};
use crate::files::{ReadOptions, printable, read_series, read_vector};
use crate::{Error, Result};

/// Adds PRESET and a flag for every parameter. The help lists those that are `relevant`.
pub(super) fn with_settings(command: Command, relevant: fn(&Parameter) -> bool) -> Command {
    let preset = Arg::new("preset")
        .value_name("PRESET|FILE")
        .value_hint(ValueHint::FilePath)
        .help("A preset, a JSON result to repeat, a data file, or - for standard input. Flags override it");
    let fits_modes = matches!(command.get_name(), "acsa" | "modes");
    let listed = |parameter: &Parameter| {
        relevant(parameter) && (fits_modes || parameter.group != Group::Modes)
    };
    let flags = PARAMETERS.iter().map(|each| flag(each).hide(!listed(each)));
    command.arg(preset).args(flags)
}

pub(super) fn flag(parameter: &Parameter) -> Arg {
    let heading = match parameter.group {
        Group::Problem => "Problem",
        Group::Search => "Search",
        Group::Machine => "Machine",
        Group::Modes => "Modes",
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
    // `--n 10` is `-n 10`.
    let letter = parameter.short.map(String::from);
    let arg = arg.aliases(letter.filter(|letter| letter != parameter.key));
    let possible = |&word: &&'static str| PossibleValue::new(word).aliases(Domain::synonyms(word));
    match parameter.domain {
        Domain::Real(..) => arg.value_name("X").allow_hyphen_values(true),
        Domain::Count(..) => arg.value_name("N").allow_hyphen_values(true),
        Domain::Words(words) => arg.value_name("WORD").ignore_case(true).value_parser(
            PossibleValuesParser::new(words.iter().map(possible)).map(OsString::from),
        ),
        Domain::Switch => arg
            .value_name("BOOL")
            .num_args(0..=1)
            .require_equals(true)
            .default_missing_value("true"),
        Domain::Text => arg.value_name("NAME"),
        Domain::Time => arg.value_name("T").allow_hyphen_values(true),
        Domain::Formula => arg.value_name("EXPR").allow_hyphen_values(true),
        Domain::Lines => arg.value_name("A..B"),
        Domain::Band => arg.value_name("A..B").allow_hyphen_values(true),
        Domain::Shard => arg.value_name("I/N"),
        Domain::File | Domain::Data => arg
            .value_name("FILE")
            .value_hint(ValueHint::FilePath)
            .allow_hyphen_values(matches!(parameter.domain, Domain::Data)),
    }
}

/// The value of a parameter's flag, if it was given.
pub(super) fn flag_value(matches: &ArgMatches, parameter: &Parameter) -> Result<Option<Value>> {
    let parse = |raw: &OsString| match (raw.to_str(), parameter.domain) {
        (None, Domain::File | Domain::Data) => {
            Ok(Value::Path(locate(Path::new(raw), Path::new(""))))
        }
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
        Self::read_with(matches, None)
    }

    /// A data file that could be a matrix or several series goes to the parameter `in_doubt`.
    /// Without one, it is refused.
    pub fn read_with(matches: &ArgMatches, in_doubt: Option<&'static str>) -> Result<Self> {
        let mut name = matches.get_one::<String>("preset").cloned();
        let named = name.as_deref().map(open).transpose()?;
        let mut given = Vec::new();
        for parameter in &PARAMETERS {
            given.extend(flag_value(matches, parameter)?.map(|value| (parameter.key, value)));
        }
        let (preset, data_hash) = match named {
            Some(Named::Preset(preset, data_hash)) => (*preset, data_hash),
            Some(Named::Data) => {
                add_data_file(Path::new(&name.take().unwrap_or_default()), in_doubt, &mut given)?;
                Default::default()
            }
            None => {
                let is_source = |(key, value): &(&str, Value)| {
                    TENSORS.contains(key) || *value == Value::Path("-".into())
                };
                if !given.iter().any(is_source) && is_input_piped() {
                    inform("standard input was not read; give - as the file to read it");
                }
                Default::default()
            }
        };
        let mut request =
            Self { name, settings: preset.settings.clone(), preset, given, data_hash };
        request.settings.apply(&request.given)?;
        request.keep_column();
        if request.has("initial") && !request.has("starts") {
            request.settings.search.starts = 1;
        }
        for (key, remark) in [
            ("epsilon", "--epsilon has no effect without --family boundary"),
            ("t", "-t has no effect without a --formula that has t in it"),
        ] {
            if request.has(key) && !(Parameter::named(key).used)(&request.settings) {
                inform(remark);
            }
        }
        if let Some(shard) = request.settings.search.shard.filter(|_| !request.has("shard")) {
            inform(format!(
                "these settings are shard {shard} of a run; --shard 1/1 runs all of it"
            ));
        }
        Ok(request)
    }

    /// A new file in place of the preset's is read by the same column, if it has that, and by
    /// the same times.
    fn keep_column(&mut self) {
        if self.has("vector") && self.settings.source.has_file() && !self.has("time") {
            self.settings.source.time = self.preset.settings.source.time.clone();
        }
        let source = &self.settings.source;
        let is_new_file = self.has("vector") && source.has_file() && !self.has("column");
        match &self.preset.settings.source.column {
            Some(column) if is_new_file && has_column(source, column) => {
                self.settings.source.column = Some(column.clone())
            }
            Some(column) if is_new_file => inform(printable(&format!(
                "the preset's column {column} is not used for this data"
            ))),
            _ => {}
        }
    }

    /// The hash that the data should have, if these are the files of a repeated result.
    pub fn stored_hash(&self) -> Option<&str> {
        let same_files =
            self.settings.has_same_problem(&self.preset.settings) && !self.has("initial");
        self.data_hash.as_deref().filter(|_| same_files)
    }

    pub fn has(&self, key: &str) -> bool {
        self.given.iter().any(|(given, _)| *given == key)
    }

    /// Lets the search's flags override `settings` once more.
    pub fn reapply_search(&self, settings: &mut Settings) -> Result<()> {
        let is_search = |(key, _): &&(&str, Value)| Parameter::named(key).group == Group::Search;
        settings.apply(&self.given.iter().filter(is_search).cloned().collect::<Vec<_>>())
    }

    /// Puts standard input's numbers into the settings, for work that loads them more than once.
    pub fn keep_standard_input(&mut self) -> Result<()> {
        let source = &mut self.settings.source;
        let standard_input = Path::new("-");
        let piped = Some(Data::File(standard_input.into()));
        if source.vector == piped {
            source.vector = Some(read_series(standard_input, &source.read_options())?.into());
            self.settings.forget_read_options();
        }
        let initial = &mut self.settings.initial;
        if *initial == piped {
            *initial = Some(read_vector(standard_input, &ReadOptions::default())?.into());
        }
        Ok(())
    }

    pub fn load(&self, purpose: Purpose) -> Result<Job> {
        let job = Job::load(&self.settings, purpose)?;
        Settings::check_given_shape(&self.given, job.problem.shape())?;
        job.notices.iter().for_each(note);
        for (key, _) in &self.given {
            if Parameter::named(key).group == Group::Modes && *key != "time" {
                inform(format!("--{key} has an effect only in acsa modes"));
            }
        }
        if self.stored_hash().is_some_and(|stored| Some(stored) != job.data_hash().as_deref()) {
            inform("the data has changed since this result was written");
        }
        Ok(job)
    }
}

/// Adds the flags that a data file stands for: `--tensor FILE`, or `--vector FILE --time auto`.
fn add_data_file(
    path: &Path,
    in_doubt: Option<&'static str>,
    given: &mut Vec<(&'static str, Value)>,
) -> Result<()> {
    let file = Value::Path(locate(path, Path::new("")));
    let has = |key: &str| given.iter().any(|(given, _)| *given == key);
    let has_time = has("time");
    let key = match given.iter().find(|(key, _)| TENSORS.contains(key)) {
        Some((key, value)) if *value == file => key,
        Some((key, _)) => {
            return Err(Error::input(format!("give a data file or --{key}, not both")));
        }
        None if has("symmetrize") && !has("b_tensor") => "tensor",
        None if ["time", "imag", "missing", "fill"].into_iter().any(has) => "vector",
        None => {
            let is_reading = |(key, _): &&(&str, Value)| ["column", "skip", "lines"].contains(key);
            let mut reading: Vec<_> = given.iter().filter(is_reading).cloned().collect();
            reading.push(("vector", file.clone()));
            let options = Settings::from_values(&reading)?.source.read_options();
            parameter_for(path, &options).or_else(|doubt| in_doubt.ok_or(doubt))?
        }
    };
    given.push((key, file));
    if key == "vector" && !has_time {
        given.push(("time", Value::Text("auto".into())));
    }
    Ok(())
}
