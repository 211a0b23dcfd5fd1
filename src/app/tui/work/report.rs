//! Everything that can wake the explorer.

use std::path::PathBuf;
use std::sync::Arc;

use super::listing::Listing;
use super::tally::Tally;
use crate::app::job::Job;
use crate::app::report::Series;
use crate::app::settings::{Entry, Occupant};
use crate::app::sweep::SweepNews;
use crate::{Contest, Definiteness, PointType, Result, Spectrum, Trace};

pub(in crate::app::tui) enum Event {
    Input(crossterm::event::Event),
    Work(TaskId, Report),
    /// A signal to end, or the terminal has gone.
    Terminate,
    #[cfg_attr(not(unix), expect(dead_code))]
    Stop,
    #[cfg_attr(not(unix), expect(dead_code))]
    Continue,
}

pub(in crate::app::tui) type TaskId = u64;

pub(in crate::app::tui) enum Report {
    /// The problem, and the outline of its generating vector.
    Loaded(Box<Job>, Option<Series>),
    /// The snapshots so far of the start that is being followed.
    Snapshots(usize, Arc<Trace>),
    /// The starts that have ended, and the traces of those that are new.
    Tally(Arc<Tally>, Vec<(usize, Arc<Trace>)>),
    /// No more starts will end.
    Solved,
    Eigenvector(Series),
    Type(Option<PointType>),
    Progress(usize, usize),
    Contest(Box<Contest>),
    Sweep(SweepNews),
    Spectrum(Result<Spectrum>),
    Definiteness(Definiteness),
    Listing(Listing),
    Presets(Vec<Entry>),
    Opened(Box<Entry>),
    Occupied(Occupant),
    Saved,
    Exported(PathBuf),
    /// Always the last.
    Ended(Result<()>),
}
