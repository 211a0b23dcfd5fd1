//! Results go to standard output and to files, and everything else to standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};

use clap::{Arg, ArgAction, ArgMatches, ValueHint, value_parser};
use serde::Serialize;

use crate::app::disk::{check_writable, write_atomic};
use crate::app::job::DataRead;
use crate::app::report::{Figure, Table, text, write_json, write_svg};
use crate::app::settings::{Settings, Value, as_flag};
use crate::files::printable;
use crate::{Error, Notice, Result};

pub(super) const HEADING: &str = "Output";

pub(super) fn switch(name: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).help(help).action(ArgAction::SetTrue).help_heading(HEADING)
}

pub(super) fn json_flag() -> Arg {
    switch("json", "Print JSON")
}

pub(super) fn csv_flag() -> Arg {
    switch("csv", "Print CSV").conflicts_with("json")
}

/// A flag that takes a value, which the help calls `value`.
pub(super) fn option(name: &'static str, value: &'static str, help: &'static str) -> Arg {
    Arg::new(name).long(name).value_name(value).help(help)
}

pub(super) fn file_flag(name: &'static str, help: &'static str) -> Arg {
    let arg = option(name, "FILE", help).help_heading(HEADING);
    arg.value_parser(value_parser!(PathBuf)).value_hint(ValueHint::FilePath)
}

pub(super) fn plot_flag() -> Arg {
    file_flag("plot", "Write a figure, as SVG")
}

/// The file that a flag names. It is checked before the work begins, so that no result is lost.
pub(super) fn destination<'a>(
    matches: &'a ArgMatches,
    name: &str,
    settings: &Settings,
) -> Result<Option<&'a Path>> {
    let Some(path) = matches.get_one::<PathBuf>(name) else {
        return Ok(None);
    };
    let refuse =
        |why: &str| Err(Error::input(printable(&format!("--{name} {}: {why}", path.display()))));
    if name == "plot"
        && path.extension().is_some_and(|extension| !extension.eq_ignore_ascii_case("svg"))
    {
        return refuse("figures are SVG, so end the name in .svg");
    }
    let is_unsupported = |end: &std::ffi::OsStr| {
        ["mat", "npz", "xlsx"].iter().any(|format| end.eq_ignore_ascii_case(format))
    };
    if name == "eigenvector" && path.extension().is_some_and(is_unsupported) {
        return refuse(
            "vectors are written as text or .npy; MATLAB's load and spreadsheets read the text",
        );
    }
    // The eigenvector may replace the initial vector, since that is how one continues a run.
    let mut inputs = settings
        .values()
        .filter(|(parameter, _)| (name, parameter.key) != ("eigenvector", "initial"));
    let same = |input: &Path| {
        input.canonicalize().is_ok_and(|input| path.canonicalize().is_ok_and(|path| path == input))
    };
    if inputs.any(|(_, value)| matches!(value, Value::Path(input) if same(&input))) {
        return refuse("this would replace the input; choose another name");
    }
    check_writable(path).map(|()| Some(path.as_path()))
}

pub(super) fn save_figures(path: &Path, title: &str, figures: &[Figure]) -> Result<()> {
    write_atomic(path, |out| write_svg(title, figures, out))
}

/// Writes to standard output. A closed pipe is not an error.
pub(super) fn print(write: impl FnOnce(&mut dyn Write) -> io::Result<()>) -> Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    match write(&mut out).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::failed(format!("cannot write to standard output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Prints JSON if `--json` was given, and otherwise text, which a terminal gets wrapped to its width.
pub(super) fn print_report<T: Serialize>(
    matches: &ArgMatches,
    json: impl FnOnce() -> T,
    text: impl FnOnce() -> String,
) -> Result<()> {
    let size = io::stdout().is_terminal().then(crossterm::terminal::size);
    print(|out| match size {
        _ if matches.get_flag("json") => write_json(&json(), out),
        Some(Ok((width @ 40.., _))) => write!(out, "{}", text::wrapped(&text(), width.into())),
        _ => write!(out, "{}", text()),
    })
}

/// CSV has no place for what was read, so that becomes a note.
pub(super) fn print_csv(table: &Table, read: Option<&DataRead>) -> Result<()> {
    if let Some(read) = read {
        inform(format_args!("the data is {}", text::data_read(read)));
    }
    print(|out| table.write_csv(out))
}

/// Writes a note or an error to standard error, unless that is closed.
pub(super) fn tell(label: &str, message: impl Display) {
    let _ = writeln!(io::stderr(), "{label}: {message}");
}

pub(super) fn inform(message: impl Display) {
    tell("note", message);
}

pub(super) fn note(notice: &Notice) {
    inform(notice.worded(as_flag));
}
