//! The crate's one error type.

use std::fmt;

use crate::notice::{Change, Notice, Remedy};

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Whose fault an [`Error`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The input must change: a bad value, an unreadable file, a problem too large.
    Input,
    /// The input was fine, and the work failed.
    Failed,
    /// The work was stopped before it had an answer.
    Cancelled,
}

/// The facts behind an [`Error`], for a program that can do more than show its message.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Reason {
    /// A file holds several series, and none of them was chosen.
    Columns(Vec<Column>),
    /// A value is NaN or infinite.
    NotFinite {
        /// Its position, from 0.
        index: usize,
    },
    /// A formula cannot be read.
    Syntax {
        /// The number of characters before the fault.
        offset: usize,
    },
    /// The work does not fit in memory.
    Memory {
        /// Bytes that it takes.
        needed: f64,
        /// Bytes that there are.
        available: f64,
    },
}

/// One of the series in a file.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Column {
    /// The text that chooses it.
    pub selector: String,
    /// Its name, where it surely has one.
    pub name: Option<String>,
    /// Its first few values as the file has them, or an array's shape.
    pub sample: Vec<String>,
}

/// What went wrong, which parameter is at fault, and what would mend it.
///
/// The message names no flag or key. A program words the [remedies](Self::remedies) for its users:
///
/// ```
/// let problem = acsa::Problem::hankel(3, vec![1.0; 4])?.with_kind(acsa::Kind::H);
/// let mut search = acsa::Search::default();
/// search.eta = 2.0;
/// let error = acsa::solve(&problem, &search).unwrap_err();
/// assert_eq!(error.parameter(), Some("eta"));
/// println!("{}", error.worded(|remedy| format!("see --{}", remedy.parameter)));
/// # Ok::<(), acsa::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Error {
    kind: ErrorKind,
    notice: Box<Notice>,
    parameter: Option<&'static str>,
    reason: Option<Reason>,
}

impl Error {
    pub(crate) fn overflow() -> Self {
        Self::input("an eigenvalue is beyond the range of double precision; scale the tensor down")
    }

    fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, notice: Box::new(Notice::new(message)), parameter: None, reason: None }
    }

    /// An error of kind [`ErrorKind::Input`].
    pub fn input(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Input, message)
    }

    /// An error of kind [`ErrorKind::Failed`].
    pub fn failed(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Failed, message)
    }

    /// The error of kind [`ErrorKind::Cancelled`].
    pub fn cancelled() -> Self {
        Self::new(ErrorKind::Cancelled, "interrupted")
    }

    /// Blames a parameter.
    #[must_use]
    pub fn about(mut self, parameter: &'static str) -> Self {
        self.parameter = Some(parameter);
        self
    }

    /// Says where the fault is, such as in a file. An outer place goes before an inner one.
    #[must_use]
    pub fn within(mut self, place: impl fmt::Display) -> Self {
        self.notice = Box::new(self.notice.within(place));
        self
    }

    /// Adds a remedy.
    #[must_use]
    pub fn advise(mut self, parameter: &'static str, change: Change) -> Self {
        self.notice = Box::new(self.notice.advise(parameter, change));
        self
    }

    pub(crate) fn without_remedies(mut self, parameters: &[&str]) -> Self {
        self.notice.remove_remedies(parameters);
        self
    }

    pub(crate) fn because(mut self, reason: Reason) -> Self {
        self.reason = Some(reason);
        self
    }

    /// Whose fault this is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The parameter at fault: a field of [`Search`](crate::Search), an argument such as `order`
    /// or `vector`, or an option of a reader.
    pub fn parameter(&self) -> Option<&'static str> {
        self.parameter
    }

    /// The facts, for the faults that have some.
    pub fn reason(&self) -> Option<&Reason> {
        self.reason.as_ref()
    }

    /// What went wrong, without its place or remedies.
    pub fn message(&self) -> &str {
        &self.notice.message
    }

    /// Changes of which any one would help.
    pub fn remedies(&self) -> &[Remedy] {
        &self.notice.remedies
    }

    /// The place, the message, and the remedies in the caller's words.
    pub fn worded(&self, word: impl Fn(&Remedy) -> String) -> String {
        self.notice.worded(word)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.notice.fmt(f)
    }
}

impl std::error::Error for Error {}
