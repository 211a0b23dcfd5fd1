//! `acsa reproduce`.

use std::path::PathBuf;

use clap::{Arg, ArgAction, ArgMatches, Command};

use super::output::{file_flag, inform, print, save_figures, tell};
use super::request::{flag, flag_value};
use super::watch::Watch;
use super::{Exit, examples};
use crate::app::disk::{path_name, write_atomic};
use crate::app::paper::{Exhibit, Reproduction};
use crate::app::settings::Parameter;
use crate::{Error, Result};

pub(super) fn command() -> Command {
    let full = Arg::new("full")
        .long("full")
        .action(ArgAction::SetTrue)
        .help("Go up to n = 1e6, as the paper does; without it, up to 1e4");
    let output = file_flag("output", "The folder for the figures and CSV files")
        .value_name("FOLDER")
        .default_value("acsa-paper");
    Command::new("reproduce")
        .about("Compute the paper's tables and figures, beside the published values")
        .args([full, output, flag(Parameter::named("threads"))])
        .after_help(examples(&["acsa reproduce --full --output paper"]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let threads =
        flag_value(matches, Parameter::named("threads"))?.and_then(|value| value.as_number());
    let folder = matches.get_one::<PathBuf>("output").expect("it has a default");
    let place = path_name(folder);
    std::fs::create_dir_all(folder)
        .map_err(|error| Error::input(format!("cannot create {place}: {error}")))?;

    let watch = Watch::new(None, "starts");
    let mut reproduction =
        Reproduction::new(matches.get_flag("full"), threads.map(|count| count as usize), &watch);
    for exhibit in Reproduction::EXHIBITS {
        let Exhibit { name, title, table, figures } = exhibit(&mut reproduction)?;
        watch.suspend(|| print(|out| writeln!(out, "{title}\n\n{table}")))?;
        let path = folder.join(name);
        write_atomic(&path.with_extension("csv"), |out| table.write_csv(out))?;
        if !figures.is_empty() {
            save_figures(&path.with_extension("svg"), &title, &figures)?;
        }
    }
    let Reproduction { compared, mismatches, .. } = reproduction;
    let interrupted = watch.end();
    if mismatches.is_empty() {
        print(|out| {
            writeln!(out, "All {compared} published eigenvalues match to their printed digits.")
        })?;
    }
    mismatches.iter().for_each(|mismatch| tell("error", mismatch));
    inform(format!("the figures and CSV files are in {place}"));
    Ok(Exit::after(interrupted, mismatches.is_empty()))
}
