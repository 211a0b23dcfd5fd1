//! Worker threads, and what they report.

mod control;
mod feed;
mod globe;
mod listing;
mod moment;
pub(super) mod replay;
mod report;
pub(super) mod runs;
mod sketch;
mod tally;
mod task;

pub(super) use globe::{Globe, Terrain};
pub(super) use listing::{Listing, split};
pub(super) use moment::{Backtracking, Moment, Stride, Way};
pub(super) use report::{Event, Report, TaskId};
pub(super) use sketch::Sketch;
pub(super) use tally::Tally;
pub(super) use task::{Crew, Task};
