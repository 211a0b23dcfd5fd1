//! The `acsa` program. It is a customer of the library, and uses nothing but its public API.

#![allow(
    clippy::field_reassign_with_default,
    reason = "a customer cannot write the library's non-exhaustive structs as literals"
)]

mod cli;
mod disk;
mod job;
mod paper;
mod report;
mod settings;
mod sweep;
mod tui;

pub use cli::{main, main_with};
