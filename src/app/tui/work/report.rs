//! Everything that can wake the explorer.

use std::path::PathBuf;
use std::sync::Arc;

use super::globe::Globe;
use super::listing::Listing;
use super::moment::Moment;
use super::sketch::Sketch;
use super::tally::Tally;
use crate::app::job::Job;
use crate::app::settings::{Entry, Occupant, Value};
use crate::app::sweep::SweepNews;
use crate::{Contender, Contest, Definiteness, PointType, Result, Spectrum, Start, Trace};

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
    Loaded(Box<Job>),
    /// The snapshots so far of the start that is being followed.
    Snapshots(usize, Arc<Trace>),
    /// The starts that have ended, and the traces of those that are new.
    Tally(Arc<Tally>, Vec<(usize, Arc<Trace>)>),
    /// No more starts will end.
    Solved,
    /// The next point of a start that is replayed.
    Moment(Box<Moment>),
    /// How that start ends.
    Ending(Start),
    Globe(Box<Globe>),
    /// The generating vector, or a start's last point.
    Vector(Box<Sketch>),
    Type(Option<PointType>),
    /// It is time for the next step of slow motion.
    Tick,
    Progress(usize, usize),
    /// The methods of a comparison, in the order in which they will run.
    Lineup(Vec<Contender>),
    Contest(Box<Contest>),
    Sweep(SweepNews),
    Spectrum(Result<Spectrum>),
    Definiteness(Definiteness),
    Listing(Listing),
    Preview(Vec<String>),
    Parsed(Value),
    Presets(Vec<Entry>),
    Opened(Box<Entry>),
    Occupied(Occupant),
    Saved,
    Exported(PathBuf),
    /// Always the last.
    Ended(Result<()>),
}
