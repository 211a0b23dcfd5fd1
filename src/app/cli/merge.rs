//! `acsa merge`.

use std::path::PathBuf;

use clap::{Arg, ArgMatches, Command, ValueHint, value_parser};

use super::output::{inform, json_flag, print_report};
use super::{Exit, examples};
use crate::Result;
use crate::app::report::{merge, text};

pub(super) fn command() -> Command {
    let files = Arg::new("files")
        .value_name("FILE")
        .required(true)
        .num_args(1..)
        .value_parser(value_parser!(PathBuf))
        .value_hint(ValueHint::FilePath)
        .help("Results of acsa solve --json");
    Command::new("merge")
        .about("Join the JSON results of shards")
        .args([files, json_flag()])
        .after_help(examples(&[
            "acsa solve noise --shard 1/2 --json > 1.json",
            "acsa solve noise --shard 2/2 --json > 2.json",
            "acsa merge 1.json 2.json",
        ]))
}

pub(super) fn run(matches: &ArgMatches) -> Result<Exit> {
    let paths = matches.get_many::<PathBuf>("files").into_iter().flatten();
    let merged = merge(&Vec::from_iter(paths.cloned()))?;
    merged.notices.iter().for_each(inform);
    let report = || text::solution(&merged.record, &merged.solution, &merged.settings);
    print_report(matches, || &merged.record, report)?;
    Ok(Exit::after(false, merged.solution.converged() > 0))
}
