//! The command line. Each subcommand is defined and run in a file of its own.

mod certificate;
mod check;
mod compare;
mod explore;
mod manuals;
mod merge;
mod modes;
mod output;
mod positional;
mod presets;
mod reproduce;
mod request;
mod signals;
mod solve;
mod spectrum;
mod sweep;
mod trace;
mod watch;

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use clap::{ArgMatches, Command};

use crate::app::settings::{as_flag, nearest};
use crate::files::printable;
use crate::{Error, ErrorKind, Notice, Result};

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

/// A subcommand's name, its definition and the function that runs it.
type Subcommand = (&'static str, fn() -> Command, fn(&ArgMatches) -> Result<Exit>);

const SUBCOMMANDS: [Subcommand; 11] = [
    ("solve", solve::command, solve::run),
    ("compare", compare::command, compare::run),
    ("sweep", sweep::command, sweep::run),
    ("modes", modes::command, modes::run),
    ("reproduce", reproduce::command, reproduce::run),
    ("check", check::command, check::run),
    ("spectrum", spectrum::command, spectrum::run),
    ("merge", merge::command, merge::run),
    ("presets", presets::command, presets::run),
    ("completions", manuals::completions_command, manuals::completions),
    ("man", manuals::man_command, manuals::man),
];

fn command() -> Command {
    with_subcommands(explore::command(), &SUBCOMMANDS)
}

fn with_subcommands(root: Command, subcommands: &[Subcommand]) -> Command {
    root.version(env!("CARGO_PKG_VERSION"))
        .args_conflicts_with_subcommands(true)
        .args_override_self(true)
        .max_term_width(100)
        .subcommands(subcommands.iter().map(|(_, command, _)| command()))
}

/// Runs the `acsa` program on this process's arguments. It is not part of the library's API.
#[doc(hidden)]
pub fn main() -> ExitCode {
    ExitCode::from(main_with(std::env::args_os().collect()))
}

/// Runs the `acsa` program on `arguments`, which begin with its name, and returns its exit code.
/// It is not part of the library's API.
#[doc(hidden)]
pub fn main_with(arguments: Vec<OsString>) -> u8 {
    let exit = dispatch(&arguments).unwrap_or_else(|error| {
        // Flags such as --column apply to the tensor's file only, so they are no remedy here.
        let message = match error.parameter() {
            Some("initial") => error.worded(|_| "give --initial a file of one series".into()),
            _ => error.worded(as_flag),
        };
        output::tell("error", message);
        match error.kind() {
            ErrorKind::Input => Exit::BadInput,
            ErrorKind::Cancelled => Exit::Interrupted,
            _ => Exit::Failed,
        }
    });
    // When Python calls this function, Rust does not flush at exit.
    let _ = std::io::stdout().flush();
    signals::reraise_ctrl_c();
    exit as u8
}

fn dispatch(arguments: &[OsString]) -> Result<Exit> {
    let first = arguments.get(1).and_then(|word| word.to_str()).unwrap_or("");
    // Defining every subcommand takes longer than a small problem does.
    let command = match SUBCOMMANDS.into_iter().find(|(name, ..)| *name == first) {
        Some(chosen) => {
            signals::exit_until_listening();
            with_subcommands(Command::new("acsa"), &[chosen])
        }
        None => refuse_misspelt(first).map(|()| command())?,
    };
    let matches = match command.try_get_matches_from(arguments) {
        Ok(matches) => matches,
        Err(error) => {
            let _ = error.print();
            return Ok(if error.use_stderr() { Exit::BadInput } else { Exit::Done });
        }
    };
    let chosen =
        SUBCOMMANDS.iter().find_map(|(name, _, run)| matches.subcommand_matches(name).map(run));
    chosen.unwrap_or_else(|| explore::run(&matches))
}

/// A misspelt subcommand would otherwise be taken for the name of a preset.
fn refuse_misspelt(word: &str) -> Result<()> {
    match nearest(word, SUBCOMMANDS.map(|(name, ..)| name)) {
        Some(meant) if !word.starts_with('-') && !positional::names_a_preset(word) => {
            Err(Error::input(format!(
                "no command or preset is named {}; did you mean `acsa {meant}`?",
                printable(word)
            )))
        }
        _ => Ok(()),
    }
}

/// The distinct reasons why some runs of a study were refused. It is an error if all of them were.
fn refusals<'a>(runs: impl Iterator<Item = Option<&'a Error>> + Clone) -> Result<BTreeSet<String>> {
    let refused = runs.clone().flatten();
    match refused.clone().next() {
        Some(first) if refused.clone().count() == runs.count() => Err(first.clone()),
        _ => Ok(refused.map(|refusal| refusal.worded(as_flag)).collect()),
    }
}

/// The exit code of a study. If the study found nothing, this also prints `advice`.
fn conclude(interrupted: bool, found: bool, advice: &Notice) -> Exit {
    if !(interrupted || found) {
        output::tell("error", advice.worded(as_flag));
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
        command().get_subcommands().cloned().chain([command()]).collect()
    }

    #[test]
    fn the_manual_lists_every_subcommand_and_flag_and_no_other() {
        command().debug_assert();
        assert!(SUBCOMMANDS.iter().all(|(name, command, _)| command().get_name() == *name));
        let mut flags = vec!["help".to_owned(), "version".to_owned()];
        for command in all_commands() {
            assert!(
                MANUAL.contains(&format!("acsa {}", command.get_name()))
                    || command.get_name() == "acsa"
            );
            flags.extend(
                command.get_arguments().filter_map(|arg| arg.get_long().map(str::to_owned)),
            );
        }
        let words = MANUAL.split(|letter: char| !letter.is_ascii_lowercase() && letter != '-');
        let documented: Vec<_> = words
            .filter_map(|word| word.strip_prefix("--"))
            .filter(|flag| !flag.starts_with('-'))
            .collect();
        for flag in &flags {
            assert!(documented.contains(&flag.as_str()), "--{flag} is not in the manual");
        }
        for flag in documented {
            assert!(flags.iter().any(|known| known == flag), "--{flag} does not exist");
        }
    }

    #[test]
    fn the_line_of_a_sweep_gives_the_same_sweep() {
        use crate::app::sweep::{Measure, Sweep, SweepAxis};
        let line = "acsa sweep --formula=-t -t -2 --vary t --values=-1:1:3 --by alpha-max --by-values 1,10 --chart trials";
        let matches = command().get_matches_from(line.split(' '));
        let request = request::Request::read(matches.subcommand_matches("sweep").unwrap()).unwrap();
        let [vary, by] = [("t", "-1:1:3"), ("α_max", "1,10")]
            .map(|(name, values)| SweepAxis::parse(name, Some(values)).unwrap());
        let sweep = Sweep::new(&request.settings, vary, Some(by)).unwrap();
        assert_eq!(sweep.command_line(Measure::Trials), line);
        let last = sweep.settings_at(5).unwrap();
        assert_eq!((last.source.t, last.search.alpha_max), (1.0, 10.0));
    }

    #[test]
    fn every_example_in_the_help_and_the_docs_parses() {
        let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR"));
        let pages = std::fs::read_dir(root.join("docs")).unwrap().map(|page| page.unwrap().path());
        let pages = pages
            .chain([root.join("README.md")])
            .filter(|path| path.extension().is_some_and(|end| end == "md"));
        let mut texts: Vec<_> = pages.map(|path| std::fs::read_to_string(path).unwrap()).collect();
        texts.extend(
            all_commands().iter().filter_map(|command| Some(command.get_after_help()?.to_string())),
        );
        let lines: Vec<_> = texts
            .iter()
            .flat_map(|text| text.lines())
            .filter_map(|line| line.trim().strip_prefix("acsa "))
            .collect();
        let is_command = |line: &&str| line.contains("--") && !line.contains('`');
        for line in lines.into_iter().filter(is_command) {
            let words = line.split_whitespace().take_while(|word| !["#", ">", "|"].contains(word));
            let parsed = command().try_get_matches_from(["acsa"].into_iter().chain(words));
            assert!(parsed.is_ok(), "acsa {line}: {}", parsed.unwrap_err());
        }
    }
}
