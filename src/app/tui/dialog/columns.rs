//! The choice among the series of a file.

use crossterm::event::KeyCode;

use super::next::Next;
use crate::app::settings::{Data, Parameter};
use crate::app::tui::editor::{Editor, Keystroke};
use crate::app::tui::state::App;
use crate::app::tui::work::{Report, Task, TaskId};
use crate::files::preview;
use crate::{Column, Error, Reason};

pub(in crate::app::tui) struct ColumnChooser {
    pub columns: Vec<Column>,
    pub selected: usize,
    /// The selected column's name, or whatever the user types in its place.
    pub choice: Editor,
    pub preview: Vec<String>,
    pub refusal: Option<Error>,
    reading: Task,
}

/// Whether its first values rise in equal steps.
fn looks_like_times(column: &Column) -> bool {
    let values = Vec::from_iter(column.sample.iter().filter_map(|cell| cell.parse::<f64>().ok()));
    matches!(values[..], [a, b, c] if (a + c - 2.0 * b).abs() < 0.05 * (b - a))
}

impl ColumnChooser {
    /// `None` unless the work is waiting for a column to be chosen.
    pub fn new(app: &mut App) -> Option<Self> {
        let error = app.data_error().filter(|error| error.parameter() != Some("initial"))?;
        let Reason::Columns(columns) = error.reason()?.clone() else {
            return None;
        };
        let source = &app.settings().source;
        let path = match &source.vector {
            Some(Data::File(path)) => path.clone(),
            _ => source.tensor.clone()?,
        };
        let selected = usize::from(columns.len() > 1 && looks_like_times(&columns[0]));
        let choice = Editor::preselected(columns.get(selected)?.selector.clone());
        let reading = app.spawner.spawn(move |worker| {
            worker.send(Report::Preview(preview(&path)));
            Ok(())
        });
        Some(Self { columns, selected, choice, preview: Vec::new(), refusal: None, reading })
    }

    pub fn on_stroke(&mut self, stroke: &Keystroke, app: &mut App) -> Next {
        self.refusal = None;
        match (stroke, stroke.rows()) {
            (_, Some(rows)) => self.select(self.selected.saturating_add_signed(rows)),
            (Keystroke::Click(Some(row)), _) if *row != self.selected => self.select(*row),
            (Keystroke::Click(Some(_)), _) => return self.choose(app),
            _ if stroke.code() == Some(KeyCode::Enter) => return self.choose(app),
            _ => self.choice.take(stroke),
        }
        Next::Stay
    }

    fn select(&mut self, row: usize) {
        self.selected = row.min(self.columns.len() - 1);
        self.choice = Editor::preselected(self.columns[self.selected].selector.clone());
    }

    fn choose(&mut self, app: &mut App) -> Next {
        let field = Parameter::named("column");
        let mut settings = app.settings().clone();
        self.refusal =
            field.parse(self.choice.text()).and_then(|value| settings.set(field, value)).err();
        if self.refusal.is_some() {
            return Next::Stay;
        }
        if app.follows_data {
            app.load(settings)
        } else {
            app.apply(settings)
        }
        Next::Close
    }

    pub fn on_report(&mut self, id: TaskId, report: Report) -> Next {
        if let (Report::Preview(lines), true) = (report, id == self.reading.id) {
            self.preview = lines;
        }
        Next::Stay
    }
}
