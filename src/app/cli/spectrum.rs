//! `acsa spectrum`.

use clap::{ArgMatches, Command, value_parser};

use super::output::{HEADING, json_flag, option, print_report, switch};
use super::request::{Request, with_settings};
use super::watch::Watch;
use super::{Exit, examples};
use crate::app::job::Purpose;
use crate::app::report::studies;
use crate::app::settings::{Group, Parameter};
use crate::{Result, SpectrumOptions, spectrum_with};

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
        option(
            "count",
            "K",
            "Find only the K eigenpairs of largest magnitude. This needs m = 2, and works at any n",
        )
        .value_parser(value_parser!(usize))
        .help_heading(HEADING),
    ])
    .after_help(examples(&[
        "acsa spectrum",
        "acsa spectrum --vector 1,0,2,0,3 --complex",
        "acsa spectrum --vector series.csv -m 2 --count 10",
        "acsa spectrum --family random -m 3 -n 4 --kind h --json",
    ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let job = Request::read(matches)?.load(Purpose::Spectrum)?;
    let watch = Watch::new(Some(0), "done");
    let complex = matches.get_flag("complex");
    let mut options = SpectrumOptions::default();
    (options.complex, options.threads) = (complex, job.search.threads);
    options.count = matches.get_one("count").copied();
    let spectrum = spectrum_with(&job.problem, &options, &watch)?;
    watch.end();
    let json = || studies::spectrum_json(&spectrum, complex, job.read.as_ref());
    let report = || studies::spectrum_text(&spectrum, &job, &options);
    print_report(matches, json, report)?;
    Ok(Exit::Done)
}
