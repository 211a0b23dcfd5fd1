//! The command line. Each subcommand is a file with its definition and its work.

mod check;
mod compare;
mod explore;
mod manuals;
mod merge;
mod output;
mod presets;
mod reproduce;
mod request;
mod solve;
mod spectrum;
mod sweep;
mod watch;

use std::process::ExitCode;

use clap::{ArgMatches, Command};

use crate::{ErrorKind, Result};

/// The exit codes, which scripts depend on.
#[derive(Clone, Copy)]
enum Exit {
    Done = 0,
    Failed = 1,
    BadInput = 2,
    Interrupted = 130,
}

impl Exit {
    fn after(interrupted: bool, found: bool) -> Self {
        match (interrupted, found) {
            (true, _) => Self::Interrupted,
            (false, true) => Self::Done,
            (false, false) => Self::Failed,
        }
    }
}

type Subcommand = (fn() -> Command, fn(&ArgMatches) -> Result<Exit>);

const SUBCOMMANDS: [Subcommand; 10] = [
    (solve::command, solve::run),
    (compare::command, compare::run),
    (sweep::command, sweep::run),
    (reproduce::command, reproduce::run),
    (check::command, check::run),
    (spectrum::command, spectrum::run),
    (merge::command, merge::run),
    (presets::command, presets::run),
    (manuals::completions_command, manuals::completions),
    (manuals::man_command, manuals::man),
];

fn command() -> Command {
    explore::command()
        .version(env!("CARGO_PKG_VERSION"))
        .args_conflicts_with_subcommands(true)
        .args_override_self(true)
        .max_term_width(100)
        .subcommands(SUBCOMMANDS.map(|(command, _)| command()))
}

/// Runs the `acsa` program on this process's arguments. It is not part of the library's API.
#[doc(hidden)]
pub fn main() -> ExitCode {
    let matches = command().get_matches();
    let chosen = matches.subcommand().and_then(|(name, matches)| {
        SUBCOMMANDS
            .iter()
            .find(|(command, _)| command().get_name() == name)
            .map(|(_, run)| run(matches))
    });
    let exit = chosen
        .unwrap_or_else(|| explore::run(&matches))
        .unwrap_or_else(|error| {
            output::tell("error", &error);
            match error.kind() {
                ErrorKind::Input => Exit::BadInput,
                ErrorKind::Cancelled => Exit::Interrupted,
                _ => Exit::Failed,
            }
        });
    ExitCode::from(exit as u8)
}

/// The exit of a study, which says why if it found nothing.
fn conclude(interrupted: bool, found: bool) -> Exit {
    if !(interrupted || found) {
        output::tell(
            "error",
            "no start converged; method lbfgs with stop residual is the likeliest to",
        );
    }
    Exit::after(interrupted, found)
}

/// The "Examples" section of a help page.
fn examples(lines: &[&str]) -> String {
    format!("Examples:\n  {}", lines.join("\n  "))
}

#[cfg(test)]
mod tests {
    use super::*;

    const MANUAL: &str = include_str!("../../../docs/command-line.md");

    fn all_commands() -> Vec<Command> {
        command()
            .get_subcommands()
            .cloned()
            .chain([command()])
            .collect()
    }

    #[test]
    fn the_manual_lists_every_subcommand_and_flag_and_no_other() {
        command().debug_assert();
        let mut flags = vec!["help".to_owned(), "version".to_owned()];
        for command in all_commands() {
            assert!(
                MANUAL.contains(&format!("acsa {}", command.get_name()))
                    || command.get_name() == "acsa"
            );
            flags.extend(
                command
                    .get_arguments()
                    .filter_map(|arg| arg.get_long().map(str::to_owned)),
            );
        }
        let words = MANUAL.split(|letter: char| !letter.is_ascii_lowercase() && letter != '-');
        let documented: Vec<_> = words
            .filter_map(|word| word.strip_prefix("--"))
            .filter(|flag| !flag.starts_with('-'))
            .collect();
        for flag in &flags {
            assert!(
                documented.contains(&flag.as_str()),
                "--{flag} is not in the manual"
            );
        }
        for flag in documented {
            assert!(
                flags.iter().any(|known| known == flag),
                "--{flag} does not exist"
            );
        }
    }

    #[test]
    fn every_example_in_the_help_and_the_docs_parses() {
        let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
        let pages = std::fs::read_dir(root.join("docs"))
            .unwrap()
            .map(|page| page.unwrap().path());
        let pages = pages
            .chain([root.join("README.md")])
            .filter(|path| path.extension().is_some_and(|end| end == "md"));
        let mut texts: Vec<_> = pages
            .map(|path| std::fs::read_to_string(path).unwrap())
            .collect();
        texts.extend(
            all_commands()
                .iter()
                .filter_map(|command| Some(command.get_after_help()?.to_string())),
        );
        let lines: Vec<_> = texts
            .iter()
            .flat_map(|text| text.lines())
            .filter_map(|line| line.trim().strip_prefix("acsa "))
            .collect();
        let is_command = |line: &&str| line.contains("--") && !line.contains('`');
        for line in lines.into_iter().filter(is_command) {
            let words = line
                .split_whitespace()
                .take_while(|word| !["#", ">", "|"].contains(word));
            let parsed = command().try_get_matches_from(["acsa"].into_iter().chain(words));
            assert!(parsed.is_ok(), "acsa {line}: {}", parsed.unwrap_err());
        }
    }
}
