//! Worker threads, and what they report.

mod control;
pub(super) mod fit;
mod iteration;
mod listing;
mod relay;
pub(super) mod replay;
mod report;
mod results;
pub(super) mod runs;
mod sphere_samples;
mod task;
mod vector_plot;

pub(super) use iteration::{Backtracking, IterationDetail, StepDetail, StepKind};
pub(super) use listing::{Listing, split};
pub(super) use report::{Event, FittedRecord, Report, TaskId};
pub(super) use results::Results;
pub(super) use sphere_samples::{SIDE, SphereSamples, SphereValues};
pub(super) use task::{Spawner, Task};
pub(super) use vector_plot::VectorPlot;
