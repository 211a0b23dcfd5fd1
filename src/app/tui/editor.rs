//! One line of text being typed.

use crossterm::event::{Event, KeyCode, KeyEvent};
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use super::keys::PAGE;

/// Input for a dialog or a field.
pub(super) enum Keystroke {
    Key(KeyEvent),
    Paste(String),
    /// A click, with the row of the dialog's list if it hit one.
    Click(Option<usize>),
}

impl Keystroke {
    pub fn code(&self) -> Option<KeyCode> {
        match self {
            Self::Key(key) => Some(key.code),
            _ => None,
        }
    }

    /// How far it moves the selection in a list.
    pub fn rows(&self) -> Option<isize> {
        match self.code()? {
            KeyCode::Up => Some(-1),
            KeyCode::Down => Some(1),
            KeyCode::PageUp => Some(-PAGE),
            KeyCode::PageDown => Some(PAGE),
            _ => None,
        }
    }
}

#[derive(Default)]
pub(super) struct Editor {
    input: Input,
    /// The whole text is selected: typing replaces it, and moving the cursor keeps it.
    preselected: bool,
}

impl Editor {
    pub fn with_text(text: String) -> Self {
        Self { input: Input::new(text), preselected: false }
    }

    pub fn preselected(text: String) -> Self {
        Self { preselected: true, ..Self::with_text(text) }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    pub fn is_untouched(&self) -> bool {
        self.preselected
    }

    /// The text before the cursor, and after it.
    pub fn halves(&self) -> (&str, &str) {
        let text = self.text();
        text.split_at(text.char_indices().nth(self.input.cursor()).map_or(text.len(), |(at, _)| at))
    }

    /// Puts the cursor after this many characters.
    pub fn move_to(&mut self, cursor: usize) {
        self.preselected = false;
        self.input.handle(InputRequest::SetCursor(cursor));
    }

    pub fn take(&mut self, stroke: &Keystroke) {
        match stroke {
            Keystroke::Key(key) => match to_input_request(&Event::Key(*key)) {
                Some(InputRequest::InsertChar(letter)) => self.insert(&letter.to_string()),
                Some(request) => {
                    self.preselected = false;
                    self.input.handle(request);
                }
                None => {}
            },
            Keystroke::Paste(text) => self.insert(&unquoted(text).replace(['\r', '\n', '\t'], " ")),
            Keystroke::Click(_) => {}
        }
    }

    fn insert(&mut self, new: &str) {
        let (before, after) = if self.preselected { ("", "") } else { self.halves() };
        let head = before.to_owned() + &new.replace(char::is_control, "");
        let cursor = head.chars().count();
        *self = Self { input: Input::new(head + after).with_cursor(cursor), preselected: false };
    }
}

/// `text` without the quoting that a terminal or a file manager adds to a path.
pub(super) fn unquoted(text: &str) -> String {
    let text = text.trim();
    let within = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    match (within('\''), within('"').filter(|inner| !inner.contains('"'))) {
        (Some(inner), _) => inner.replace(r"'\''", "'"),
        (_, Some(inner)) => inner.into(),
        _ if text.starts_with('/') => text.replace(r"\ ", " "),
        _ => text.into(),
    }
}
