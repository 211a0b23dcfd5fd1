//! One line that is too long for a field: a formula, or the values of a sweep.

use crossterm::event::KeyCode;

use super::next::Next;
use crate::app::settings::Parameter;
use crate::app::sweep::SweepAxis;
use crate::app::tui::editor::{Editor, Keystroke};
use crate::app::tui::keys::SweepSide;
use crate::app::tui::state::App;
use crate::{Error, Reason, Result};

#[derive(Clone, Copy)]
pub(in crate::app::tui) enum PromptKind {
    Formula,
    Values(SweepSide, &'static Parameter),
}

pub(in crate::app::tui) struct Prompt {
    pub question: PromptKind,
    pub editor: Editor,
    pub refusal: Option<Error>,
}

impl Prompt {
    pub fn formula(app: &App) -> Self {
        let text = app.settings().get(Parameter::named("formula")).to_string();
        Self { question: PromptKind::Formula, editor: Editor::preselected(text), refusal: None }
    }

    /// `None` if the sweep has no such axis.
    pub fn values(side: SweepSide, app: &App) -> Option<Self> {
        let axis = app.studies.plan.axis(side, app.settings())?;
        Some(Self {
            question: PromptKind::Values(side, axis.parameter),
            editor: Editor::preselected(axis.text),
            refusal: None,
        })
    }

    /// The number of characters before a syntax error.
    pub fn fault(&self) -> Option<usize> {
        match self.refusal.as_ref()?.reason()? {
            Reason::Syntax { offset } => Some(*offset),
            _ => None,
        }
    }

    pub fn on_stroke(&mut self, stroke: &Keystroke, app: &mut App) -> Next {
        if stroke.code() != Some(KeyCode::Enter) {
            self.editor.take(stroke);
            self.refusal = None;
            return Next::Stay;
        }
        self.refusal = self.submit(app).err();
        if let Some(offset) = self.fault() {
            self.editor.move_to(offset);
        }
        if self.refusal.is_some() { Next::Stay } else { Next::Close }
    }

    fn submit(&self, app: &mut App) -> Result<()> {
        match self.question {
            PromptKind::Formula => {
                let field = Parameter::named("formula");
                app.edit(field, field.parse(self.editor.text())?)?;
                app.select(field);
            }
            PromptKind::Values(side, parameter) => {
                app.set_sweep_values(
                    side,
                    SweepAxis::parse(parameter.key, Some(self.editor.text()))?,
                );
            }
        }
        Ok(())
    }
}
