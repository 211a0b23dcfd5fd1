//! What a user should know, and what they could change about it.

use std::fmt;

/// How a parameter should change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change {
    /// Give it a value of the user's choice.
    Choose,
    /// Leave it out.
    Omit,
    /// Make it smaller.
    Lower,
    /// Make it larger.
    Raise,
    /// Give it this value.
    To(String),
}

impl Change {
    /// [`Change::To`] anything that can be shown.
    pub fn to(value: impl fmt::Display) -> Self {
        Self::To(value.to_string())
    }
}

/// A change that would help. Each program words it as a flag, a key or a keyword argument.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Remedy {
    /// The parameter, named as by [`Error::parameter`](crate::Error::parameter).
    pub parameter: &'static str,
    /// What to do with it.
    pub change: Change,
}

impl fmt::Display for Remedy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let parameter = self.parameter;
        match &self.change {
            Change::Choose => write!(f, "give {parameter}"),
            Change::Omit => write!(f, "leave out {parameter}"),
            Change::Lower => write!(f, "lower {parameter}"),
            Change::Raise => write!(f, "raise {parameter}"),
            Change::To(value) => write!(f, "use {parameter} {value}"),
        }
    }
}

/// A choice that was made for the user, or a warning about their data.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Notice {
    /// Where it applies, such as a file's name.
    pub place: Option<String>,
    /// What happened. It is safe to print.
    pub message: String,
    /// Changes of which any one would alter it.
    pub remedies: Vec<Remedy>,
    is_routine: bool,
}

impl Notice {
    /// A notice with no place and no remedy.
    pub fn new(message: impl Into<String>) -> Self {
        Self { place: None, message: message.into(), remedies: Vec::new(), is_routine: false }
    }

    pub(crate) fn routine(message: impl Into<String>) -> Self {
        Self { is_routine: true, ..Self::new(message) }
    }

    /// Whether it only reports an ordinary choice. Any other notice is a warning.
    pub fn is_routine(&self) -> bool {
        self.is_routine
    }

    pub(crate) fn remove_remedies(&mut self, parameters: &[&str]) {
        self.remedies.retain(|remedy| !parameters.contains(&remedy.parameter));
    }

    pub(crate) fn within(mut self, place: impl fmt::Display) -> Self {
        self.place = Some(match self.place {
            Some(inner) => format!("{place}: {inner}"),
            None => place.to_string(),
        });
        self
    }

    /// Adds a remedy.
    #[must_use]
    pub fn advise(mut self, parameter: &'static str, change: Change) -> Self {
        self.remedies.push(Remedy { parameter, change });
        self
    }

    /// The place, the message, and the remedies in the caller's words.
    pub fn worded(&self, word: impl Fn(&Remedy) -> String) -> String {
        let mut text = match &self.place {
            Some(place) => format!("{place}: {}", self.message),
            None => self.message.clone(),
        };
        for (index, remedy) in self.remedies.iter().enumerate() {
            text += if index == 0 { "; " } else { ", or " };
            text += &word(remedy);
        }
        text
    }
}

impl fmt::Display for Notice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.worded(Remedy::to_string))
    }
}
