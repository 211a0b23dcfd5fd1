//! Where presets live: in the binary, in the user's folder, or at any path.

use std::fs;
use std::path::{Path, PathBuf};

use super::Preset;
use super::domain::locate;
use super::preset::{MAX_BYTES, has_comments};
use crate::app::disk::{path_name, write_atomic};
use crate::files::{printable, read_text};
use crate::{Error, Result};

macro_rules! built_in {
    ($($name:literal),+) => { &[$(($name, include_str!(concat!("../../../presets/", $name, ".ron")))),+] };
}

/// The first is what the explorer opens with.
const BUILT_IN: &[(&str, &str)] =
    built_in!("sine", "boundary", "vandermonde", "hilbert", "million", "noise", "bell");

/// The preset that keeps unsaved edits when the explorer ends.
pub(crate) const LAST_SETTINGS: &str = "last-settings";

/// A preset as a list shows it.
#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub name: String,
    /// `None` for a built-in one.
    pub path: Option<PathBuf>,
    pub preset: Result<Preset>,
}

/// What a save would replace.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Occupant {
    Nothing,
    Preset { description: String, has_comments: bool },
}

#[derive(Clone, Debug)]
pub(crate) struct Store {
    /// The user's presets. `None` if the platform names no such folder.
    pub folder: Option<PathBuf>,
}

impl Store {
    /// `presets` in `ACSA_CONFIG_DIR`, or else in the platform's config folder for acsa.
    pub fn of_user() -> Self {
        let chosen = std::env::var_os("ACSA_CONFIG_DIR").filter(|folder| !folder.is_empty());
        let base = chosen.map(PathBuf::from).or_else(|| Some(dirs::config_dir()?.join("acsa")));
        Self { folder: base.map(|base| locate(&base, Path::new("")).join("presets")) }
    }

    pub fn built_in() -> impl Iterator<Item = Entry> {
        let entry = |(name, text): &(&str, &str)| Entry {
            name: (*name).into(),
            path: None,
            preset: Preset::from_ron(text, Path::new("")),
        };
        BUILT_IN.iter().map(entry)
    }

    /// The built-in presets, and then the user's by name. An unreadable one carries its error.
    pub fn list(&self) -> Vec<Entry> {
        let files = self.folder.iter().flat_map(fs::read_dir).flatten().flatten();
        let mut paths: Vec<_> = files.map(|file| file.path()).collect();
        paths.retain(|path| path.extension().is_some_and(|end| end == "ron") && path.is_file());
        paths.sort();
        Self::built_in().chain(paths.iter().map(|path| Entry::at(path))).collect()
    }

    /// Opens a path, or else a name: the user's preset before a built-in one.
    pub fn open(&self, name: &str) -> Result<Entry> {
        if is_path(name) {
            return Ok(Entry::at(&locate(Path::new(name), Path::new(""))));
        }
        let own =
            self.path_for(name).ok().filter(|path| path.exists()).map(|path| Entry::at(&path));
        let here = || {
            Path::new(name).is_file().then(|| Entry::at(&locate(Path::new(name), Path::new(""))))
        };
        own.or_else(|| Self::built_in().find(|entry| entry.name == name)).or_else(here).ok_or_else(
            || {
                let names: Vec<_> = self.list().into_iter().map(|entry| entry.name).collect();
                Error::input(printable(&format!(
                    "no preset is named {name}; there are {}",
                    names.join(", ")
                )))
            },
        )
    }

    /// Where a preset of this name or path is saved.
    pub fn path_for(&self, name: &str) -> Result<PathBuf> {
        if name.trim().is_empty() || name.chars().any(char::is_control) {
            return Err(Error::input("a preset needs a name, without control characters"));
        }
        if is_path(name) {
            let path = locate(Path::new(name), Path::new(""));
            return Ok(if path.extension().is_none() { path.with_extension("ron") } else { path });
        }
        let folder = self.folder.as_ref();
        let folder = folder.ok_or_else(|| {
            Error::input("there is no config folder; give a path, such as ./mine.ron")
        })?;
        Ok(folder.join(format!("{name}.ron")))
    }

    /// Fails if `path` holds something that cannot be read as a preset, which must not be lost.
    pub fn occupant(path: &Path) -> Result<Occupant> {
        if !path.exists() {
            return Ok(Occupant::Nothing);
        }
        let refuse = |error| {
            Error::input(format!(
                "not saved over a file that cannot be read; choose another name. {error}"
            ))
        };
        if !path.is_file() {
            return Err(refuse(Error::input("It is not a plain file")));
        }
        let (text, preset) = read(path).map_err(refuse)?;
        Ok(Occupant::Preset { description: preset.description, has_comments: has_comments(&text) })
    }

    /// Writes atomically. The caller has asked before replacing.
    pub fn save(&self, path: &Path, preset: &Preset) -> Result<()> {
        Self::occupant(path)?;
        let folder = path.parent().unwrap_or(Path::new(""));
        let text = preset.to_ron(folder)?;
        if self.folder.as_deref() == Some(folder) {
            let refused = |error| {
                Error::failed(printable(&format!("cannot create {}: {error}", folder.display())))
            };
            fs::create_dir_all(folder).map_err(refused)?;
        }
        write_atomic(path, |out| out.write_all(text.as_bytes()))
    }

    /// Gives one of the user's presets another name in its folder, so that its relative paths hold.
    pub fn rename(&self, path: &Path, name: &str) -> Result<()> {
        let refuse =
            |why: &str| Err(Error::input(printable(&format!("{name} {why}; choose another name"))));
        let new = self.path_for(name)?;
        if is_path(name) {
            refuse("is a path")
        } else if new.symlink_metadata().is_ok() {
            refuse("exists")
        } else if Self::built_in().any(|entry| entry.name == name) {
            refuse("would hide a built-in preset")
        } else {
            fs::rename(path, new).map_err(|error| {
                Error::failed(format!("cannot rename {}: {error}", path_name(path)))
            })
        }
    }

    /// The caller has asked first.
    pub fn delete(path: &Path) -> Result<()> {
        fs::remove_file(path)
            .map_err(|error| Error::failed(format!("cannot delete {}: {error}", path_name(path))))
    }

    /// Keeps unsaved edits under [`LAST_SETTINGS`], or beside it if the user has written there.
    pub fn keep_last(&self, preset: &Preset) -> Result<String> {
        for attempt in 1..100 {
            let name = if attempt == 1 {
                LAST_SETTINGS.into()
            } else {
                format!("{LAST_SETTINGS}-{attempt}")
            };
            let path = self.path_for(&name)?;
            if let Ok(Occupant::Nothing | Occupant::Preset { has_comments: false, .. }) =
                Self::occupant(&path)
            {
                return self.save(&path, preset).map(|()| name);
            }
        }
        Err(Error::failed("every name for the last settings is taken"))
    }
}

impl Entry {
    /// Its description, or why it cannot be read, on one line.
    pub fn summary(&self) -> String {
        match &self.preset {
            Ok(preset) => printable(&preset.description.replace('\n', " ")),
            Err(error) => format!("cannot be read: {error}"),
        }
    }

    fn at(path: &Path) -> Self {
        let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        Self { name, path: Some(path.into()), preset: read(path).map(|(_, preset)| preset) }
    }
}

fn is_path(name: &str) -> bool {
    name.chars().any(std::path::is_separator) || name.to_lowercase().ends_with(".ron")
}

fn read(path: &Path) -> Result<(String, Preset)> {
    let text = read_text(path, MAX_BYTES as u64)?;
    let preset = Preset::from_ron(&text, path.parent().unwrap_or(Path::new("")));
    Ok((text, preset.map_err(|error| error.within(path_name(path)))?))
}
