//! `acsa` with no subcommand: the explorer.

use std::io::{IsTerminal, stdin, stdout};
use std::path::Path;

use clap::{Arg, ArgAction, ArgMatches, Command};
use tempfile::TempDir;

use super::output::inform;
use super::request::{Request, with_settings};
use super::{Exit, examples};
use crate::app::disk::pipe;
use crate::app::settings::{Data, DataSource, Store};
use crate::app::tui::{Launch, StoredData, Theme, explore};
use crate::{Error, Result};

pub(super) fn command() -> Command {
    let ascii = Arg::new("ascii")
        .long("ascii")
        .action(ArgAction::SetTrue)
        .help("Draw with ASCII characters only");
    let command = Command::new("acsa")
        .about("Eigenvalues of large Hankel tensors. With no command, opens the explorer");
    with_settings(command.arg(ascii), |parameter| parameter.key != "shard").after_help(examples(&[
        "acsa                                 # explore Example 1 of the paper",
        "acsa million                         # a preset: dimension one million",
        "acsa series.csv                      # explore your own data",
        "acsa solve --family hilbert -n 1e5 --target max --json",
        "acsa modes series.csv --plot fit.svg",
    ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let mut request = Request::read(matches)?;
    if !stdout().is_terminal() || std::env::var_os("TERM").is_some_and(|term| term == "dumb") {
        return Err(Error::input(
            "the explorer needs a terminal; `acsa solve` does the same run without one",
        ));
    }
    let _copy = copy_pipe(&mut request.settings.source)?;
    if !stdin().is_terminal() {
        request.keep_standard_input()?;
    }
    let stored_data = request
        .stored_hash()
        .map(|hash| StoredData { settings: request.settings.clone(), hash: hash.into() });
    let Request { name, mut preset, mut settings, .. } = request;
    let name = match (name, Store::built_in().next()) {
        (Some(name), _) if name.ends_with(".json") => {
            Path::new(&name).with_extension("ron").display().to_string()
        }
        (Some(name), _) => name,
        (None, Some(first)) if settings == preset.settings => {
            preset = first.preset?;
            settings = preset.settings.clone();
            first.name
        }
        (None, _) => String::new(),
    };
    let colour = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
    let theme = Theme { colour, ascii: matches.get_flag("ascii") };
    let farewell = explore(Launch {
        name,
        preset,
        settings,
        stored_data,
        theme,
        store: Store::of_user(),
        folder: ".".into(),
    })?;
    farewell.notes.iter().for_each(inform);
    Ok(Exit::after(farewell.interrupted, true))
}

/// Replaces a pipe by a copy of it. The plain values of `--vector -` go into the settings instead,
/// where a preset can keep them.
fn copy_pipe(source: &mut DataSource) -> Result<Option<TempDir>> {
    let is_piped = |path: &Path| path == Path::new("-") && !stdin().is_terminal();
    let path = match (&mut source.vector, &mut source.tensor) {
        (Some(Data::File(path)), _) if source.time.is_some() || !is_piped(path) => path,
        (_, Some(path)) => path,
        _ => return Ok(None),
    };
    let is_stream = path.exists() && !path.is_file() && !path.is_dir();
    (is_piped(path) || is_stream).then(|| pipe::start_copy(path)).transpose()
}
