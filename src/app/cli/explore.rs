//! `acsa` with no subcommand: the explorer.

use std::fs::File;
use std::io::{self, IsTerminal, Read, stdin, stdout};
use std::path::Path;

use clap::{Arg, ArgAction, ArgMatches, Command};
use tempfile::TempDir;

use super::output::inform;
use super::request::{Request, with_settings};
use super::{Exit, examples};
use crate::app::settings::{Data, DataSource, PIPE_FOLDER_PREFIX, Store};
use crate::app::tui::{Launch, StoredData, Theme, explore};
use crate::{Error, Result};

/// An endless pipe must not fill the disk.
const MAX_PIPED_BYTES: u64 = 2_000_000_000;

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

/// The explorer reads its file again for each fit, so a pipe is replaced by a temporary copy. The
/// plain values of `--vector -` go into the settings instead, where a preset can keep them.
fn copy_pipe(source: &mut DataSource) -> Result<Option<TempDir>> {
    let is_piped = |path: &Path| path == Path::new("-") && !stdin().is_terminal();
    let path = match (&mut source.vector, &mut source.tensor) {
        (Some(Data::File(path)), _) if source.time.is_some() || !is_piped(path) => path,
        (_, Some(path)) => path,
        _ => return Ok(None),
    };
    if !is_piped(path) && (path.is_file() || path.is_dir() || !path.exists()) {
        return Ok(None);
    }
    let mut copy = || {
        let folder = TempDir::with_prefix(PIPE_FOLDER_PREFIX)?;
        let pipe: Box<dyn Read> =
            if is_piped(path) { Box::new(stdin()) } else { Box::new(File::open(&path)?) };
        *path = folder.path().join("piped input");
        match io::copy(&mut pipe.take(MAX_PIPED_BYTES), &mut File::create(&path)?)? {
            MAX_PIPED_BYTES => Err(io::Error::other("it is over 2 GB; save it as a file")),
            _ => Ok(Some(folder)),
        }
    };
    copy().map_err(|error| Error::input(format!("the piped input cannot be kept: {error}")))
}
