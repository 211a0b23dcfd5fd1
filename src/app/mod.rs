//! The `acsa` program. It uses nothing but the library's public API.

#![allow(
    clippy::field_reassign_with_default,
    reason = "another crate cannot write the library's non-exhaustive structs as literals"
)]

mod cli;
mod data_file;
mod disk;
mod job;
mod paper;
mod report;
mod settings;
mod sweep;
mod tui;

pub use cli::{main, main_with};
