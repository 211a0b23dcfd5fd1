//! Everything that can wake the explorer.

use std::path::PathBuf;
use std::sync::Arc;

use super::iteration::IterationDetail;
use super::listing::Listing;
use super::results::Results;
use super::sphere_samples::SphereSamples;
use super::vector_plot::VectorPlot;
use crate::app::job::{self, Job};
use crate::app::report::Figure;
use crate::app::report::studies::ModeRow;
use crate::app::settings::{Entry, Occupant, Settings};
use crate::app::sweep::SweepNews;
use crate::{Contender, Contest, Definiteness, Modes, PointType, Result, Spectrum, Start, Trace};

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

pub(in crate::app::tui) struct FittedRecord {
    pub record: crate::Record,
    pub read: Option<job::DataRead>,
    pub modes: Modes,
    pub rows: Vec<ModeRow>,
    /// The series with its fit, the spectrum, the residual, and the singular values.
    pub figures: [Figure; 4],
}

pub(in crate::app::tui) enum Report {
    Loaded(Box<Job>),
    /// The snapshots so far of the start that is being followed.
    Snapshots(usize, Arc<Trace>),
    /// The results of the starts so far, and the traces that have not been sent before.
    Results(Arc<Results>, Vec<(usize, Arc<Trace>)>),
    /// The search and its proof have ended.
    Solved,
    /// The next iteration of a replayed start.
    Iteration(Box<IterationDetail>),
    /// The replayed start has ended.
    StartEnded(Start),
    Sphere(Box<SphereSamples>),
    /// The generating vector, or a start's last point.
    Vector(Box<VectorPlot>),
    PointType(Option<PointType>),
    /// Slow motion should advance by one iteration.
    Tick,
    Progress(usize, usize),
    /// The methods of a comparison, in the order in which they will run.
    Lineup(Vec<Contender>),
    Contest(Box<Contest>),
    Sweep(SweepNews),
    Spectrum(Result<Spectrum>),
    Definiteness(Definiteness),
    Fit(Arc<FittedRecord>),
    /// The selected mode alone.
    RowFigure(Figure),
    /// The series that is being opened is one for the Modes tab.
    SuitsModes,
    Listing(Listing),
    Preview(Vec<String>),
    /// The settings with the data that the file picker was given.
    Picked(Box<Settings>),
    Presets(Vec<Entry>),
    Opened(Box<Entry>),
    Occupied(Occupant),
    Saved,
    Exported(PathBuf),
    /// The task's last report.
    Ended(Result<()>),
}
