//! Runs one start again. It takes the same steps, since it depends on the seed and its index alone.

use std::ops::Range;
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use realfft::RealFftPlanner;

use super::control::lock;
use super::globe::Globe;
use super::moment::{Moment, Stride};
use super::report::Report;
use super::runs::examine;
use super::sketch::Sketch;
use super::task::{REPORT_PERIOD, Tether};
use crate::app::job::Job;
use crate::{Iterate, Method, Observer, Result, Start, Trace};

/// The points that one replay keeps, which bounds its memory however long the start is.
const SPAN: usize = 256;
const SLOW_STEP: Duration = Duration::from_millis(250);

/// What a replay is for.
#[derive(Clone, Debug, PartialEq)]
pub(in crate::app::tui) struct Wish {
    pub start: usize,
    /// The values of k whose points are wanted.
    pub moments: Range<usize>,
    pub frequencies: bool,
}

impl Wish {
    pub fn new(start: usize, k: Option<usize>, frequencies: bool) -> Self {
        let moments = k.map_or(0..0, |k| k / SPAN * SPAN..(k / SPAN + 1) * SPAN);
        Self {
            start,
            moments,
            frequencies: frequencies && k.is_some(),
        }
    }

    pub fn covers(&self, other: &Self) -> bool {
        self.start == other.start
            && (other.moments.is_empty() || self.moments == other.moments)
            && self.frequencies >= other.frequencies
    }
}

struct Recorder<'a> {
    job: &'a Job,
    wish: Wish,
    tether: &'a Tether,
    notes: Mutex<Notes>,
}

struct Notes {
    /// The latest point, which waits for the step that leaves it.
    pending: Option<Moment>,
    /// That point in full, for a method whose steps have no curve.
    x: Vec<f64>,
    /// The wanted points in full, for a globe.
    path: Vec<(usize, Vec<f64>)>,
    end: Option<(Start, Vec<f64>)>,
    planner: RealFftPlanner<f64>,
    reported: Instant,
}

pub(in crate::app::tui) fn has_globe(dimension: usize) -> bool {
    matches!(dimension, 2 | 3)
}

pub(in crate::app::tui) fn replay(job: &Job, wish: Wish, tether: &Tether) -> Result<()> {
    tether.await_room()?;
    let search = job.search.only(wish.start);
    let notes = Mutex::new(Notes {
        pending: None,
        x: Vec::new(),
        path: Vec::new(),
        end: None,
        planner: RealFftPlanner::new(),
        reported: Instant::now(),
    });
    let recorder = Recorder {
        job,
        wish,
        tether,
        notes,
    };
    crate::solve_with(&job.problem, &search, &recorder)?;
    let notes = lock(&recorder.notes);
    let Some((start, x)) = &notes.end else {
        return Ok(());
    };
    examine(job, start, x, tether)?;
    // For H-eigenvalues of odd order, f has poles and there is no picture.
    if let Some((_, last)) = notes.path.last()
        && let Ok(mut globe) = Globe::new(&job.problem, &notes.path, last, &|| tether.cancelled())
    {
        tether.send(Report::Globe(Box::new(globe.clone())));
        // The picture stands without the eigenvectors, should there be too many to follow.
        if let Ok(spectrum) = job.spectrum(false, tether) {
            globe.mark(&job.problem, &spectrum)?;
            tether.send(Report::Globe(Box::new(globe)));
        }
    }
    Ok(())
}

impl Observer for Recorder<'_> {
    fn iterated(&self, iterate: &Iterate) {
        let (notes, next, search) = (&mut *lock(&self.notes), iterate.snapshot, &self.job.search);
        let pending = notes.pending.take();
        let is_wanted = self.wish.moments.contains(&next.iteration);
        if has_globe(iterate.x.len()) && (is_wanted || pending.is_some()) {
            notes.path.push((next.iteration, iterate.x.to_vec()));
        }
        if let Some(mut moment) = pending {
            moment.stride = Some(match iterate.curve() {
                Some(curve) => Stride::along(&curve, &moment.snapshot, next, search),
                None => Stride::jump([&notes.x, iterate.x], &moment.snapshot, next),
            });
            self.tether.send(Report::Moment(Box::new(moment)));
        }
        if is_wanted {
            let x = Sketch::of(
                iterate.x,
                self.wish.frequencies.then_some(&mut notes.planner),
            );
            notes.pending = Some(Moment {
                snapshot: next,
                x,
                stride: None,
            });
            if !matches!(search.method, Method::Acsa | Method::Lbfgs) {
                iterate.x.clone_into(&mut notes.x);
            }
        }
        if notes.reported.elapsed() >= REPORT_PERIOD {
            notes.reported = Instant::now();
            self.tether.send(Report::Snapshots(
                iterate.start,
                Arc::new(iterate.trace.clone()),
            ));
        }
    }

    fn finished(&self, start: &Start, trace: &Trace, x: &[f64]) {
        let mut notes = lock(&self.notes);
        if let Some(last) = notes.pending.take() {
            self.tether.send(Report::Moment(Box::new(last)));
        }
        self.tether
            .send(Report::Snapshots(start.index, Arc::new(trace.clone())));
        self.tether.send(Report::Ending(*start));
        notes.end = Some((*start, x.to_vec()));
    }

    fn cancelled(&self) -> bool {
        self.tether.cancelled()
    }
}

/// Beats the time of slow motion until it is cancelled.
pub(in crate::app::tui) fn tick(tether: &Tether) -> Result<()> {
    while !tether.cancelled() {
        tether.control.sleep(SLOW_STEP);
        tether.send(Report::Tick);
    }
    Ok(())
}
