//! `acsa presets`.

use std::path::Path;

use clap::{Arg, ArgMatches, Command};

use super::output::{inform, note, print, switch};
use super::positional::is_data;
use super::{Exit, examples};
use crate::app::data_file::open_data;
use crate::app::job::{Job, Purpose};
use crate::app::report::{Cell, Table};
use crate::app::settings::{Entry, Preset, Store, Value};
use crate::files::printable;
use crate::{Error, Result};

pub(super) fn command() -> Command {
    Command::new("presets")
        .about("List the presets, or print one")
        .arg(
            Arg::new("preset")
                .value_name("PRESET")
                .help("The preset to print as RON, or a data file to make one for"),
        )
        .arg(
            switch("with-data", "Put the values of its files inside it, to share")
                .requires("preset"),
        )
        .after_help(examples(&[
            "acsa presets",
            "acsa presets hilbert > mine.ron",
            "acsa presets mine --with-data > shared.ron",
        ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let store = Store::of_user();
    if let Some(name) = matches.get_one::<String>("preset") {
        let mut preset = match store.open(name).and_then(|entry| entry.preset) {
            Err(_) if is_data(name) => {
                let mut preset = Preset::default();
                // This command has none of the flags that the remedies name.
                let refuse = |error: Error| Error::input(error.message());
                open_data(&mut preset.settings, Path::new(name)).map_err(refuse)?;
                preset
            }
            preset => preset?,
        };
        let has_files = preset.settings.values().any(|(_, value)| matches!(value, Value::Path(_)));
        if matches.get_flag("with-data") && has_files {
            let job = Job::load(&preset.settings, Purpose::Search)?;
            job.notices.iter().for_each(note);
            preset.settings = job.with_data_inside()?;
            if job.settings.source.time.as_deref().is_some_and(|time| time != "none") {
                inform("a preset holds values without their times, so acsa modes will count rows");
            }
        }
        let ron = preset.to_ron(Path::new(""))?;
        return print(|out| write!(out, "{ron}")).map(|()| Exit::Done);
    }
    let row = |entry: &Entry| {
        let origin = if entry.path.is_some() { "yours" } else { "built in" };
        [&printable(&entry.name), origin, &entry.summary()].map(Cell::text).into()
    };
    print(|out| {
        write!(
            out,
            "{}",
            Table::new(&["name", "from", "description"], store.list().iter().map(row))
        )
    })?;
    if let Some(folder) = &store.folder {
        inform(printable(&format!("your presets are kept in {}", folder.display())));
    }
    Ok(Exit::Done)
}
