//! The file picker, with completion and a preview. It takes pasted numbers too.

use std::path::is_separator;

use crossterm::event::KeyCode;

use super::next::Next;
use crate::app::settings::{Data, Domain, Parameter, Value};
use crate::app::tui::editor::{Editor, Keystroke};
use crate::app::tui::state::App;
use crate::app::tui::work::{Listing, Report, Task, TaskId, split};
use crate::files::parse_vector;
use crate::{Error, Result};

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
        self.reading = Some(app.crew.spawn(move |tether| {
            tether.send(Report::Listing(Listing::read(&typed, selected)));
            Ok(())
        }));
    }

    pub fn on_stroke(&mut self, stroke: &Keystroke, app: &mut App) -> Next {
        self.refusal = None;
        match (stroke, stroke.rows()) {
            (_, Some(rows)) => {
                let place = self.selected.map_or(-1, |place| place as isize) + rows;
                self.selected =
                    usize::try_from(place.min(self.listing.names.len() as isize - 1)).ok();
            }
            (Keystroke::Click(row), _) if row.is_some() && *row == self.selected => {
                return self.choose(app);
            }
            (Keystroke::Click(row), _) => self.selected = row.or(self.selected),
            (Keystroke::Paste(text), _)
                if text.trim().contains(['\r', '\n'])
                    && matches!(self.parameter.domain, Domain::Data) =>
            {
                return self.set(
                    parse_vector(text).map(|loaded| Data::from(loaded).into()),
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
        Next::Stay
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

    fn choose(&mut self, app: &mut App) -> Next {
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
                return Next::Stay;
            }
            _ => self.parameter.parse(typed),
        };
        self.set(value, app)
    }

    fn set(&mut self, value: Result<Value>, app: &mut App) -> Next {
        self.refusal = value
            .and_then(|value| app.edit(self.parameter, value))
            .err();
        if self.refusal.is_some() {
            return Next::Stay;
        }
        app.form.selected = self.parameter;
        Next::Close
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
