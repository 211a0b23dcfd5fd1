//! Completion of a path in the file picker.

use std::fs;
use std::path::{MAIN_SEPARATOR, Path, is_separator};

use crate::app::settings::locate;
use crate::files::preview;

const MAX_NAMES: usize = 5000;

/// The file names that begin with what was typed, and a preview of the selected file.
#[derive(Default)]
pub(in crate::app::tui) struct Listing {
    /// A folder's name ends with a separator.
    pub names: Vec<String>,
    pub preview: Vec<String>,
}

impl Listing {
    pub fn read(typed: &str, selected: Option<usize>) -> Self {
        let (folder, prefix) = split(typed);
        let folder = locate(&Path::new(folder).join("."), Path::new(""));
        let named = fs::read_dir(&folder)
            .into_iter()
            .flatten()
            .flatten()
            .filter_map(|entry| entry.file_name().into_string().ok());
        let wanted = named.filter(|name| {
            name.starts_with(prefix) && (!name.starts_with('.') || prefix.starts_with('.'))
        });
        let marked = wanted.take(MAX_NAMES).map(|name| {
            if folder.join(&name).is_dir() { format!("{name}{MAIN_SEPARATOR}") } else { name }
        });
        let mut names: Vec<_> = marked.collect();
        names.sort();
        let preview = names.get(selected.unwrap_or(0)).map(|name| preview(&folder.join(name)));
        Self { names, preview: preview.unwrap_or_default() }
    }

    /// The longest prefix that all names share.
    pub fn common_prefix(&self) -> Option<String> {
        let (first, last) = (self.names.first()?, self.names.last()?);
        Some(first.chars().zip(last.chars()).take_while(|(a, b)| a == b).map(|(a, _)| a).collect())
    }
}

/// Splits a typed path after its last separator.
pub(in crate::app::tui) fn split(typed: &str) -> (&str, &str) {
    typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1))
}
