//! `acsa spectrum`.

use clap::{ArgMatches, Command};

use super::output::{json_flag, print, switch};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, examples};
use crate::Result;
use crate::app::job::Purpose;
use crate::app::report::{studies, write_json};
use crate::app::settings::{Group, Parameter};

pub(super) fn command() -> Command {
    let relevant = |parameter: &Parameter| {
        (parameter.group == Group::Problem && parameter.key != "target")
            || parameter.key == "threads"
    };
    with_settings(
        Command::new("spectrum").about("Find all real eigenpairs of a small or low-rank tensor"),
        relevant,
    )
    .args([
        json_flag(),
        switch("complex", "List the complex eigenpairs too"),
    ])
    .after_help(examples(&[
        "acsa spectrum",
        "acsa spectrum --vector 1,0,2,0,3 --complex",
        "acsa spectrum --family random -m 3 -n 4 --kind h --json",
    ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let job = Request::read(matches)?.load(Purpose::Spectrum)?;
    let watch = Watch::new(Some(0), "paths");
    let complex = matches.get_flag("complex");
    let spectrum = job.spectrum(complex, &watch)?;
    watch.end();
    print(|out| match matches.get_flag("json") {
        true => write_json(
            &studies::spectrum_json(&spectrum, complex, job.read.as_ref()),
            out,
        ),
        false => write!(out, "{}", studies::spectrum_text(&spectrum, &job, complex)),
    })?;
    Ok(Exit::Done)
}
