//! One line of text being typed.

use crossterm::event::Event;
use tui_input::backend::crossterm::to_input_request;
use tui_input::{Input, InputRequest};

use super::Stroke;

#[derive(Default)]
pub(in crate::app::tui) struct Editor {
    input: Input,
    /// The text is on offer: typing replaces it, and moving the cursor keeps it.
    offered: bool,
}

impl Editor {
    pub fn holding(text: String) -> Self {
        Self {
            input: Input::new(text),
            offered: false,
        }
    }

    pub fn offering(text: String) -> Self {
        Self {
            offered: true,
            ..Self::holding(text)
        }
    }

    pub fn text(&self) -> &str {
        self.input.value()
    }

    pub fn is_untouched(&self) -> bool {
        self.offered
    }

    /// The text before the cursor, and after it.
    pub fn halves(&self) -> (&str, &str) {
        let text = self.text();
        text.split_at(
            text.char_indices()
                .nth(self.input.cursor())
                .map_or(text.len(), |(at, _)| at),
        )
    }

    pub fn take(&mut self, stroke: &Stroke) {
        match stroke {
            Stroke::Key(key) => match to_input_request(&Event::Key(*key)) {
                Some(InputRequest::InsertChar(letter)) => self.insert(&letter.to_string()),
                Some(request) => {
                    self.offered = false;
                    self.input.handle(request);
                }
                None => {}
            },
            Stroke::Paste(text) => self.insert(&text.trim().replace(['\r', '\n', '\t'], " ")),
            Stroke::Click(_) => {}
        }
    }

    fn insert(&mut self, new: &str) {
        let (before, after) = if self.offered {
            ("", "")
        } else {
            self.halves()
        };
        let head = before.to_owned() + &new.replace(char::is_control, "");
        let cursor = head.chars().count();
        *self = Self {
            input: Input::new(head + after).with_cursor(cursor),
            offered: false,
        };
    }
}
