//! `acsa spectrum`.

use clap::{ArgMatches, Command};

use super::output::{json_flag, print};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, examples};
use crate::Result;
use crate::app::job::Purpose;
use crate::app::report::{studies, text, write_json};
use crate::app::settings::{Group, Parameter};

pub(super) fn command() -> Command {
    let relevant = |parameter: &Parameter| {
        (parameter.group == Group::Problem && parameter.key != "target")
            || parameter.key == "threads"
    };
    with_settings(
        Command::new("spectrum").about("Find all real eigenpairs of a small tensor"),
        relevant,
    )
    .arg(json_flag())
    .after_help(examples(&[
        "acsa spectrum",
        "acsa spectrum --family random -m 3 -n 4 --kind h --json",
    ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let job = Request::read(matches)?.load(Purpose::Spectrum)?;
    let watch = Watch::new(Some(0), "paths");
    let spectrum = job.spectrum(false, &watch)?;
    watch.end();
    print(|out| {
        if matches.get_flag("json") {
            return write_json(&studies::spectrum_json(&spectrum), out);
        }
        let (kind, tensor) = (
            text::kind(&job.settings),
            text::tensor(&job.settings, job.problem.shape()),
        );
        writeln!(
            out,
            "Real {kind}s of {tensor}\n\n{}\n{}",
            studies::spectrum(&spectrum),
            studies::completeness(&spectrum)
        )
    })?;
    Ok(Exit::Done)
}
