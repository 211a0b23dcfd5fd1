//! A sweep of the settings: one parameter, or a grid of two.

mod axis;
mod measure;
mod reference;

use std::cell::RefCell;

use super::job::{DataRead, Job, Purpose};
use super::settings::Settings;
use crate::{Crossing, Error, Found, Method, Notice, Observer, Prove, Result, Summary, SweepPoint};
use axis::MAX_POINTS;
pub(crate) use axis::{SWEPT, SweepAxis};
pub(crate) use measure::Measure;
pub(crate) use reference::Reference;

/// What to sweep, and what has been found so far.
#[derive(Clone)]
pub(crate) struct Sweep {
    pub settings: Settings,
    /// The columns of a grid.
    pub vary: SweepAxis,
    /// Its rows.
    pub by: Option<SweepAxis>,
    /// Row by row.
    pub points: Vec<GridPoint>,
    /// The sign changes along `vary`, each with the index of its row.
    pub crossings: Vec<(usize, Crossing)>,
}

/// One run of a sweep.
#[derive(Clone, Debug)]
pub(crate) struct GridPoint {
    /// The value of `vary`.
    pub value: f64,
    /// What the search found, or why the problem was refused.
    pub outcome: Result<Summary>,
    pub reference: Option<Reference>,
    pub read: Option<DataRead>,
    pub notices: Vec<Notice>,
}

/// What a running sweep hands to [`Sweep::accept`].
#[derive(Clone, Debug)]
pub(crate) enum SweepNews {
    Point(Box<GridPoint>),
    Crossing(usize, Crossing),
}

impl Sweep {
    /// Refuses a parameter that has no effect under `settings`, and a grid that is too large.
    pub fn new(settings: &Settings, vary: SweepAxis, by: Option<SweepAxis>) -> Result<Self> {
        let sweep = Self {
            settings: settings.clone(),
            vary,
            by,
            points: Vec::new(),
            crossings: Vec::new(),
        };
        for axis in sweep.axes() {
            if let Some(needs) = axis.needs(settings) {
                let key = axis.parameter.key;
                return Err(Error::input(format!("a sweep of {key} needs {needs}")));
            }
        }
        let key = sweep.vary.parameter.key;
        if sweep.by.as_ref().is_some_and(|by| by.parameter.key == key) {
            return Err(Error::input(format!("a grid needs two parameters, not {key} twice")));
        }
        match sweep.size() {
            ..=MAX_POINTS => Ok(sweep),
            size => Err(Error::input(format!("a grid has at most {MAX_POINTS} cells, not {size}"))),
        }
    }

    pub fn axes(&self) -> impl Iterator<Item = &SweepAxis> {
        [&self.vary].into_iter().chain(&self.by)
    }

    /// The number of points when all have arrived.
    pub fn size(&self) -> usize {
        self.axes().map(|axis| axis.values.len()).product()
    }

    /// The column and the row of the point with this index.
    pub fn place(&self, index: usize) -> [usize; 2] {
        [index % self.vary.values.len(), index / self.vary.values.len()]
    }

    /// The settings of the point with this index.
    pub fn settings_at(&self, index: usize) -> Result<Settings> {
        let [column, row] = self.place(index);
        self.settings_in(row, self.vary.values[column])
    }

    fn settings_in(&self, row: usize, value: f64) -> Result<Settings> {
        let mut settings = self.settings.clone();
        if let Some(by) = &self.by {
            by.apply(by.values[row], &mut settings)?;
        }
        self.vary.apply(value, &mut settings)?;
        Ok(settings)
    }

    /// Solves each point in turn, and refines a row's sign changes after it.
    pub fn run(&self, observer: &dyn Observer, mut arrived: impl FnMut(SweepNews)) {
        // The latest job, whose data the next may share.
        let latest = RefCell::new(None::<Job>);
        for row in 0..self.size() / self.vary.values.len() {
            let pose = |value| {
                let earlier = latest.take();
                let settings = self.settings_in(row, value)?;
                let reused = earlier.and_then(|job| job.retuned(&settings));
                let job = reused.map_or_else(|| Job::load(&settings, Purpose::Search), Ok)?;
                let problem = job.problem.clone();
                let mut search = job.search.clone();
                // Bounds would distort the times. Only `auto` needs them, to know when to stop.
                if search.prove == Prove::Auto && search.method != Method::Auto {
                    search.prove = Prove::Never;
                }
                latest.replace(Some(job));
                Ok((problem, search))
            };
            let mut points = Vec::new();
            for point in crate::sweep(self.vary.values.iter().copied(), pose, observer) {
                let settings = self.settings_in(row, point.value).ok();
                let reference = settings.and_then(|settings| Reference::of(&settings));
                let found = GridPoint::new(&point, latest.borrow().as_ref(), reference);
                arrived(SweepNews::Point(Box::new(found)));
                points.push(point);
            }
            // n and m have no values in between, and η, β and α_max change a sign only by luck.
            if !(self.vary.is_whole() || self.vary.tunes()) {
                for crossing in crate::crossings(&points, pose, observer) {
                    arrived(SweepNews::Crossing(row, crossing));
                }
            }
        }
    }

    pub fn accept(&mut self, news: SweepNews) {
        match news {
            SweepNews::Point(point) => self.points.push(*point),
            SweepNews::Crossing(row, crossing) => self.crossings.push((row, crossing)),
        }
    }

    /// Runs the sweep to its end, or until `observer` cancels.
    pub fn finish(mut self, observer: &dyn Observer) -> Self {
        self.clone().run(observer, |news| self.accept(news));
        self
    }

    /// What was read, unless it differs from point to point, as a formula's values may.
    pub fn read(&self) -> Option<&DataRead> {
        let mut all = self.points.iter().filter_map(|point| point.read.as_ref());
        let first = all.next()?;
        all.all(|other| other == first).then_some(first)
    }

    /// The notices of all points, each once.
    pub fn notices(&self) -> Vec<&Notice> {
        let mut seen = std::collections::BTreeSet::new();
        let all = self.points.iter().flat_map(|point| &point.notices);
        all.filter(|notice| seen.insert((&notice.place, &notice.message))).collect()
    }

    /// The `acsa sweep` line that repeats this, showing `measure`.
    pub fn command_line(&self, measure: Measure) -> String {
        let mut own = Vec::new();
        for (axis, [name, values]) in self.axes().zip([["vary", "values"], ["by", "by-values"]]) {
            own.extend([(name, axis.parameter.flag()), (values, axis.text.clone())]);
        }
        if measure != self.measures()[0] {
            own.push(("chart", crate::Choice::name(measure).into()));
        }
        self.settings.command_line_for("sweep", &own)
    }
}

impl GridPoint {
    fn new(point: &SweepPoint, job: Option<&Job>, reference: Option<Reference>) -> Self {
        let set_up_seconds = job.map_or(0.0, |job| job.set_up_seconds);
        Self {
            value: point.value,
            outcome: point.outcome.clone().map(|mut summary| {
                summary.seconds += set_up_seconds;
                summary
            }),
            reference,
            read: job.and_then(|job| job.read.clone()),
            notices: job.map_or_else(Vec::new, |job| job.notices.clone()),
        }
    }

    pub fn summary(&self) -> Option<&Summary> {
        self.outcome.as_ref().ok()
    }

    pub fn refusal(&self) -> Option<&Error> {
        self.outcome.as_ref().err()
    }

    /// `None` if no start converged, or if the problem was refused.
    pub fn best(&self) -> Option<Found> {
        self.summary()?.best
    }

    /// One figure of the summary, or NaN if the problem was refused.
    pub fn figure(&self, pick: fn(&Summary) -> f64) -> f64 {
        self.summary().map_or(f64::NAN, pick)
    }

    /// The number of starts that did not converge. One that was abandoned has not failed.
    pub fn failed(&self) -> usize {
        self.summary().map_or(0, |run| run.starts - run.converged - run.abandoned)
    }
}
