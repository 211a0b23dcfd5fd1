//! The file picker, with completion and a preview. It takes pasted numbers too.

use std::fs;
use std::path::{MAIN_SEPARATOR, Path, is_separator};
use std::sync::Arc;

use crossterm::event::KeyCode;

use super::{Editor, Stroke, Verdict};
use crate::app::settings::{Domain, Parameter, Value, locate};
use crate::app::tui::state::App;
use crate::app::tui::work::{Report, Task, TaskId};
use crate::files::{parse_vector, preview};
use crate::{Error, Result};

const MAX_NAMES: usize = 5000;

/// The names that continue what was typed, and the first lines of one of them.
#[derive(Default)]
pub(in crate::app::tui) struct Listing {
    /// A folder's name ends with a separator.
    pub names: Vec<String>,
    pub preview: Vec<String>,
}

impl Listing {
    fn read(typed: &str, selected: Option<usize>) -> Self {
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
            if folder.join(&name).is_dir() {
                format!("{name}{MAIN_SEPARATOR}")
            } else {
                name
            }
        });
        let mut names: Vec<_> = marked.collect();
        names.sort();
        let preview = names
            .get(selected.unwrap_or(0))
            .map(|name| preview(&folder.join(name)));
        Self {
            names,
            preview: preview.unwrap_or_default(),
        }
    }

    /// The longest beginning that all names share.
    fn common_prefix(&self) -> Option<String> {
        let (first, last) = (self.names.first()?, self.names.last()?);
        Some(
            first
                .chars()
                .zip(last.chars())
                .take_while(|(a, b)| a == b)
                .map(|(a, _)| a)
                .collect(),
        )
    }
}

/// The folder, with its separator, and the beginning of a name in it.
fn split(typed: &str) -> (&str, &str) {
    typed.split_at(typed.rfind(is_separator).map_or(0, |at| at + 1))
}

pub(in crate::app::tui) struct FilePicker {
    pub parameter: &'static Parameter,
    pub path: Editor,
    pub listing: Listing,
    pub selected: Option<usize>,
    pub refusal: Option<Error>,
    /// `None` once `listing` is that of `path`.
    reading: Option<Task>,
}

impl FilePicker {
    pub fn new(parameter: &'static Parameter, app: &mut App) -> Self {
        let folder = match app.settings().get(parameter) {
            Value::Path(path) => split(&path.to_string_lossy()).0.to_owned(),
            _ => String::new(),
        };
        let path = Editor::offering(folder);
        let mut picker = Self {
            parameter,
            path,
            listing: Listing::default(),
            selected: None,
            refusal: None,
            reading: None,
        };
        picker.refresh(app);
        picker
    }

    fn refresh(&mut self, app: &mut App) {
        let (typed, selected) = (self.path.text().to_owned(), self.selected);
        self.reading = Some(app.crew.spawn(move |link| {
            link.send(Report::Listing(Listing::read(&typed, selected)));
            Ok(())
        }));
    }

    pub fn on_stroke(&mut self, stroke: &Stroke, app: &mut App) -> Verdict {
        self.refusal = None;
        match (stroke, stroke.rows()) {
            (_, Some(rows)) => {
                let place = self.selected.map_or(-1, |place| place as isize) + rows;
                self.selected =
                    usize::try_from(place.min(self.listing.names.len() as isize - 1)).ok();
            }
            (Stroke::Click(row), _) if row.is_some() && *row == self.selected => {
                return self.choose(app);
            }
            (Stroke::Click(row), _) => self.selected = row.or(self.selected),
            (Stroke::Paste(text), _)
                if text.trim().contains(['\r', '\n'])
                    && matches!(self.parameter.domain, Domain::Data) =>
            {
                return self.set(
                    parse_vector(text).map(|loaded| Value::List(Arc::new(loaded.values))),
                    app,
                );
            }
            _ if stroke.code() == Some(KeyCode::Enter) => return self.choose(app),
            _ if stroke.code() == Some(KeyCode::Tab) => {
                self.complete(self.chosen().or(self.listing.common_prefix()))
            }
            _ => {
                self.path.take(stroke);
                self.selected = None;
            }
        }
        self.refresh(app);
        Verdict::Stay
    }

    fn chosen(&self) -> Option<String> {
        self.listing.names.get(self.selected?).cloned()
    }

    fn complete(&mut self, name: Option<String>) {
        if let Some(name) = name {
            (self.path, self.selected) = (
                Editor::holding(format!("{}{name}", split(self.path.text()).0)),
                None,
            );
        }
    }

    fn choose(&mut self, app: &mut App) -> Verdict {
        let only = self
            .listing
            .common_prefix()
            .filter(|_| self.listing.names.len() == 1 && !split(self.path.text()).1.is_empty());
        self.complete(self.chosen().or(only));
        let typed = self.path.text().trim();
        let value = match typed {
            "-" => Err(Error::input(
                "standard input is the keyboard here; choose a file, or paste the numbers",
            )),
            _ if typed.is_empty() || typed.ends_with(is_separator) => {
                self.refresh(app);
                return Verdict::Stay;
            }
            _ => self.parameter.parse(typed),
        };
        self.set(value, app)
    }

    fn set(&mut self, value: Result<Value>, app: &mut App) -> Verdict {
        self.refusal = value
            .and_then(|value| app.edit(self.parameter, value))
            .err();
        if self.refusal.is_some() {
            return Verdict::Stay;
        }
        app.form.selected = self.parameter;
        Verdict::Close
    }

    pub fn is_waiting(&self) -> bool {
        self.reading.is_some()
    }

    pub fn on_report(&mut self, id: TaskId, report: Report) {
        if self.reading.take_if(|task| task.id == id).is_some() {
            self.listing = if let Report::Listing(listing) = report {
                listing
            } else {
                Listing::default()
            };
        }
    }
}
