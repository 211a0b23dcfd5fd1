//! `acsa completions` and `acsa man`, both generated from the command's definition.

use clap::{Arg, ArgMatches, Command, value_parser};
use clap_complete::Shell;

use super::output::print;
use super::{Exit, command, examples};
use crate::{Error, Result};

pub(super) fn completions_command() -> Command {
    Command::new("completions")
        .about("Print a shell's completion script")
        .arg(
            Arg::new("shell").value_name("SHELL").required(true).value_parser(value_parser!(Shell)),
        )
        .after_help(examples(&[
            "acsa completions bash > ~/.local/share/bash-completion/completions/acsa",
        ]))
}

pub(super) fn completions(matches: &ArgMatches) -> Result<Exit> {
    let shell = *matches.get_one::<Shell>("shell").expect("it is required");
    // The generator panics if its writer fails.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut command(), "acsa", &mut script);
    print(|out| out.write_all(&script)).map(|()| Exit::Done)
}

pub(super) fn man_command() -> Command {
    Command::new("man")
        .about("Print a man page")
        .arg(
            Arg::new("command")
                .value_name("COMMAND")
                .help("The subcommand; without it, acsa itself"),
        )
        .after_help(examples(&["acsa man > acsa.1", "acsa man solve | man -l -"]))
}

pub(super) fn man(matches: &ArgMatches) -> Result<Exit> {
    let mut page = command();
    page.build();
    if let Some(name) = matches.get_one::<String>("command") {
        let unknown = || Error::input(format!("there is no subcommand {name:?}; see acsa --help"));
        page = page.find_subcommand(name).cloned().ok_or_else(unknown)?;
    }
    print(|out| clap_mangen::Man::new(page).render(out)).map(|()| Exit::Done)
}
