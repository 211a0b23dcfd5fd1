//! What the word after a command names: a preset, a result, a family or a data file.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use crate::app::report::RunRecord;
use crate::app::settings::{Family, Preset, Settings, Store};
use crate::{Change, Choice, Result};

pub(super) enum Named {
    /// For a result, with the hash of its data.
    Preset(Box<Preset>, Option<String>),
    Data,
}

/// Whatever opens as a preset or a result is one.
pub(super) fn open(name: &str) -> Result<Named> {
    let bare = |settings| Box::new(Preset { description: String::new(), settings });
    let opened = match (name.ends_with(".json"), Store::of_user().open(name), family(name)) {
        (true, ..) => RunRecord::read(Path::new(name))
            .and_then(|record| Ok(Named::Preset(bare(record.settings()?), record.data_hash))),
        (_, Err(_), Some(settings)) => Ok(Named::Preset(bare(settings), None)),
        (_, entry, _) => entry.and_then(|entry| Ok(Named::Preset(Box::new(entry.preset?), None))),
    };
    match opened {
        Err(_) if is_data(name) => Ok(Named::Data),
        // A pipe has been read by now.
        Err(error) if name.starts_with("/dev/") => Err(error.advise("vector", Change::Choose)),
        opened => opened,
    }
}

/// Whether a name that did not open was meant as data, and not as a preset or a result.
pub(super) fn is_data(name: &str) -> bool {
    let path = Path::new(name);
    let has_extension = |known| path.extension().is_some_and(|end| end.eq_ignore_ascii_case(known));
    if has_extension("ron") || !path.is_file() {
        return name == "-"
            || path.extension().is_some() && !has_extension("ron") && !path.exists();
    }
    let mut head = Vec::new();
    let _ = File::open(path).and_then(|file| file.take(4096).read_to_end(&mut head));
    let head = String::from_utf8_lossy(&head);
    let lines = head.lines().map(str::trim).filter(|line| !line.starts_with("//"));
    let code: String = lines.collect();
    let fields = code.trim_start_matches("Preset").strip_prefix('(').map(str::trim_start);
    let is_preset =
        fields.is_some_and(|it| it.starts_with(char::is_alphabetic) && it.contains(':'));
    let is_result = has_extension("json") && code.starts_with('{') && code.contains("\"format\"");
    !is_preset && !is_result
}

/// A family's name may stand for a preset.
fn family(name: &str) -> Option<Settings> {
    let mut settings = Settings::default();
    settings.source.family = Family::named(name)?;
    Some(settings)
}

pub(super) fn names_a_preset(name: &str) -> bool {
    family(name).is_some() || Store::of_user().open(name).is_ok()
}

/// Whether standard input is a pipe, or a file with something in it. This never waits.
#[cfg(unix)]
pub(super) fn is_input_piped() -> bool {
    use std::os::{fd::AsFd, unix::fs::FileTypeExt};
    let input = std::io::stdin().as_fd().try_clone_to_owned().map(File::from);
    let about = input.and_then(|input| input.metadata());
    about.is_ok_and(|about| about.file_type().is_fifo() || about.is_file() && about.len() > 0)
}

#[cfg(not(unix))]
pub(super) fn is_input_piped() -> bool {
    !std::io::IsTerminal::is_terminal(&std::io::stdin())
}
