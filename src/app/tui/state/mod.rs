//! The explorer's state, except for its dialogs.

mod actions;
mod app;
mod document;
mod exports;
mod fitting;
mod focus;
mod form;
mod history;
mod intent;
mod opening;
mod plan;
mod run;
mod selection;
mod studies;

pub(super) use app::{App, Effect, Message};
pub(super) use focus::Shown;
pub(super) use form::SettingsForm;
pub(super) use history::problem_changes;
