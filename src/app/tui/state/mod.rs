//! Everything that the explorer knows, but for its dialogs.

mod actions;
mod app;
mod document;
mod form;
mod history;
mod run;
mod studies;

pub(super) use app::{App, Demand, News};
pub(super) use document::Document;
pub(super) use form::Fieldset;
pub(super) use run::Shown;
