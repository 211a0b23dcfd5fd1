//! Worker threads, and what they report.

mod control;
mod feed;
mod listing;
mod outline;
mod report;
pub(super) mod runs;
mod tally;
mod task;

pub(super) use control::Pace;
pub(super) use listing::{Listing, split};
pub(super) use report::{Event, Report, TaskId};
pub(super) use tally::Tally;
pub(super) use task::{Crew, Task};
