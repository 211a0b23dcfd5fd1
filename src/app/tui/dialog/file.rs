//! The file picker, with completion and a preview. It takes pasted numbers too.

use std::path::{Path, is_separator};

use crossterm::event::KeyCode;

use super::next::Next;
use crate::app::data_file::open_data;
use crate::app::settings::{Data, Domain, Parameter, Value};
use crate::app::tui::editor::{Editor, Keystroke, unquoted};
use crate::app::tui::state::App;
use crate::app::tui::wording;
use crate::app::tui::work::{Listing, Report, Task, TaskId, split};
use crate::files::parse_vector;
use crate::{Change, Error, Remedy, Result};

/// A longer list is not offered for editing.
const MOST_OFFERED: usize = 10_000;

/// The fields that the picker can fill, in the order in which shift-tab offers them.
const TARGETS: [&str; 4] = ["vector", "tensor", "b_tensor", "initial"];

pub(in crate::app::tui) struct FilePicker {
    pub parameter: &'static Parameter,
    pub path: Editor,
    pub listing: Listing,
    pub selected: Option<usize>,
    pub refusal: Option<Error>,
    /// The path that the picker has asked about, because it could be a matrix or several series.
    ambiguous: Option<String>,
    /// Lists the folder of `path`, or reads the numbers in it.
    reading: Option<Task>,
}

impl FilePicker {
    pub fn new(parameter: &'static Parameter, app: &mut App) -> Self {
        let text = match app.settings().get(parameter) {
            Value::Path(path) => split(&path.to_string_lossy()).0.to_owned(),
            Value::List(list) if list.0.values.len() <= MOST_OFFERED => {
                Value::List(list).to_string()
            }
            _ => String::new(),
        };
        let path = Editor::preselected(text);
        let mut picker = Self {
            parameter,
            path,
            listing: Listing::default(),
            selected: None,
            refusal: None,
            ambiguous: None,
            reading: None,
        };
        picker.refresh(app);
        picker
    }

    fn refresh(&mut self, app: &mut App) {
        let (typed, selected) = (self.path.text().to_owned(), self.selected);
        self.reading = Some(app.spawner.spawn(move |worker| {
            worker.send(Report::Listing(Listing::read(&typed, selected)));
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
                let text = text.clone();
                self.read(app, move || Ok(Data::from(parse_vector(&text)?).into()));
                return Next::Stay;
            }
            (Keystroke::Paste(text), _) if Path::new(&unquoted(text)).is_absolute() => {
                self.path = Editor::default();
                self.path.take(stroke);
                self.selected = None;
            }
            _ if stroke.code() == Some(KeyCode::Enter) => return self.choose(app),
            _ if stroke.code() == Some(KeyCode::BackTab) => {
                let later = TARGETS.iter().skip_while(|&&key| key != self.parameter.key).nth(1);
                self.parameter = Parameter::named(later.unwrap_or(&TARGETS[0]));
            }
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
            (self.path, self.selected) =
                (Editor::with_text(format!("{}{name}", split(self.path.text()).0)), None);
        }
    }

    fn choose(&mut self, app: &mut App) -> Next {
        let only = self
            .listing
            .common_prefix()
            .filter(|_| self.listing.names.len() == 1 && !split(self.path.text()).1.is_empty());
        self.complete(self.chosen().or(only));
        let (parameter, typed) = (self.parameter, unquoted(self.path.text()));
        if typed == "-" {
            self.refusal = Some(Error::input(
                "standard input is the keyboard here; choose a file, or paste the numbers",
            ));
        } else if typed.is_empty() || typed.ends_with(is_separator) {
            self.refresh(app);
        } else {
            self.read(app, move || parameter.parse(&typed));
        }
        Next::Stay
    }

    fn read(&mut self, app: &mut App, parse: impl FnOnce() -> Result<Value> + Send + 'static) {
        let parameter = self.parameter;
        let mut settings = app.settings().clone();
        let is_series = self.ambiguous.as_deref() == Some(self.path.text());
        self.reading = Some(app.spawner.spawn(move |worker| {
            match (parameter.key, parse()?) {
                ("vector", Value::Path(path)) if !is_series => open_data(&mut settings, &path)?,
                (key, value) => {
                    settings.set(parameter, value)?;
                    if matches!(key, "vector" | "tensor") {
                        settings.modes = Default::default();
                        settings.source.time =
                            settings.source.has_vector_file().then(|| "auto".into());
                    }
                }
            }
            worker.send(Report::Picked(Box::new(settings)));
            Ok(())
        }));
    }

    pub fn is_waiting(&self) -> bool {
        self.reading.is_some()
    }

    pub fn on_report(&mut self, id: TaskId, report: Report, app: &mut App) -> Next {
        if self.reading.take_if(|task| task.id == id).is_none() {
            return Next::Stay;
        }
        match report {
            Report::Listing(listing) => self.listing = listing,
            Report::Picked(settings) if matches!(self.parameter.key, "vector" | "tensor") => {
                app.load(*settings);
                app.select(Parameter::named(if app.settings().source.tensor.is_some() {
                    "tensor"
                } else {
                    "vector"
                }));
                return Next::Close;
            }
            Report::Picked(settings) => {
                app.apply(*settings);
                app.select(self.parameter);
                return Next::Close;
            }
            Report::Ended(Err(error)) if is_ambiguous(&error) => {
                self.ambiguous = Some(self.path.text().into());
                let keys = "press enter for a series, or shift-tab and enter for a matrix";
                self.refusal = Some(Error::input(format!("{}; {keys}", error.message())));
            }
            Report::Ended(Err(error)) => {
                self.refusal = Some(Error::input(wording::error_in_pasted(&error)))
            }
            _ => {}
        }
        Next::Stay
    }
}

/// Whether a file was refused because it could be a tensor as well as a series.
fn is_ambiguous(error: &Error) -> bool {
    matches!(error.remedies(), [Remedy { parameter: "tensor", change: Change::To(_), .. }, ..])
}
