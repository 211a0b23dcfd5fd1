//! The parameters of a multi-start search.

use std::fmt;
use std::ops::Bound::{self, Excluded, Included, Unbounded};
use std::ops::RangeBounds;

use super::threads::{MAX_THREADS, thread_count, thread_pool};
use crate::choice::choice;
use crate::solver::{Method, Stop, Target};
use crate::tensor::Shape;
use crate::{Error, Result};

choice! {
    /// How starting points are made.
    pub enum Init {
        /// Uniformly on the sphere.
        Random = "random",
        /// From the spectrum of the generating vector, best first, and then at random.
        Guided = "guided",
    }
}

choice! {
    /// When to bound the extreme eigenvalue.
    pub enum Prove {
        /// With the bounds that cost little beside the search.
        Auto = "auto",
        /// With every bound that applies, until one is a proof.
        Always = "always",
        /// Not at all.
        Never = "never",
    }
}

/// How to search. Begin with `Search::default()` and set what you need.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Search {
    /// The smallest eigenvalue or the largest.
    pub target: Target,
    /// The local search.
    pub method: Method,
    /// Write a Hankel tensor out in full, and ignore its structure.
    pub dense: bool,
    /// η in (0, 0.5]: the decrease that an ACSA step must achieve.
    pub eta: f64,
    /// β in (0, 1): what ACSA multiplies a rejected step by.
    pub beta: f64,
    /// α_max ≥ 1: the cap on ACSA's first trial step.
    pub alpha_max: f64,
    /// The number of starting points.
    pub starts: usize,
    /// With a start's index, this fixes its random point.
    pub seed: u64,
    /// How starting points are made.
    pub init: Init,
    /// The point of start 0, in place of the one that `init` would make.
    pub initial: Option<Vec<f64>>,
    /// When a start ends.
    pub stop: Stop,
    /// The relative residual that [`Stop::Residual`] asks for.
    pub tol: f64,
    /// The most iterations that a start may take.
    pub max_iter: usize,
    /// `None` uses `RAYON_NUM_THREADS`, or else all cores. Results do not depend on it.
    pub threads: Option<usize>,
    /// Runs only this share of the starts. [`Solution::of`](crate::Solution::of) joins the shares.
    pub shard: Option<Shard>,
    /// How much work may go into bounds on the extreme eigenvalue.
    pub prove: Prove,
}

impl Default for Search {
    fn default() -> Self {
        Self {
            target: Target::Min,
            method: Method::Acsa,
            dense: false,
            eta: 0.001,
            beta: 0.5,
            alpha_max: 10_000.0,
            starts: 100,
            seed: 0,
            init: Init::Random,
            initial: None,
            stop: Stop::Residual,
            tol: 1e-8,
            max_iter: 1000,
            threads: None,
            shard: None,
            prove: Prove::Auto,
        }
    }
}

impl Search {
    /// The values that `eta` may have.
    pub const ETA_RANGE: (Bound<f64>, Bound<f64>) = (Excluded(0.0), Included(0.5));
    /// The values that `beta` may have.
    pub const BETA_RANGE: (Bound<f64>, Bound<f64>) = (Excluded(0.0), Excluded(1.0));
    /// The finite values that `alpha_max` may have.
    pub const ALPHA_MAX_RANGE: (Bound<f64>, Bound<f64>) = (Included(1.0), Unbounded);
    /// The values that `tol` may have.
    pub const TOL_RANGE: (Bound<f64>, Bound<f64>) = (Excluded(0.0), Included(0.001));
    /// The highest value of `starts`.
    pub const MAX_STARTS: usize = 10_000_000;
    /// The highest value of `max_iter`.
    pub const MAX_ITER: usize = 1_000_000_000;
    /// The highest value of `threads`.
    pub const MAX_THREADS: usize = MAX_THREADS;

    /// Checks every field against its range.
    pub(crate) fn check(&self) -> Result<()> {
        let refuse = |name, value: &dyn fmt::Display, allowed: String| {
            Err(Error::input(format!("{name} must be {allowed}, not {value}")).about(name))
        };
        for (name, value, range) in [
            ("eta", self.eta, Self::ETA_RANGE),
            ("beta", self.beta, Self::BETA_RANGE),
            ("alpha_max", self.alpha_max, Self::ALPHA_MAX_RANGE),
            ("tol", self.tol, Self::TOL_RANGE),
        ] {
            let allowed = match range {
                _ if value.is_finite() && range.contains(&value) => continue,
                (Excluded(low), Included(high)) => format!("in ({low}, {high}]"),
                (Excluded(low), Excluded(high)) => format!("in ({low}, {high})"),
                (Included(low), _) => format!("a finite number, at least {low}"),
                _ => "a finite number".into(),
            };
            return refuse(name, &value, allowed);
        }
        for (name, count, most) in [
            ("starts", self.starts, Self::MAX_STARTS),
            ("max_iter", self.max_iter, Self::MAX_ITER),
            ("threads", self.threads.unwrap_or(1), Self::MAX_THREADS),
        ] {
            let allowed = match most {
                _ if (1..=most).contains(&count) => continue,
                ..10_000 => format!("from 1 to {most}"),
                _ => format!("from 1 to {most:e}"),
            };
            return refuse(name, &count, allowed);
        }
        Ok(())
    }

    /// How many of the starts this search runs: all, or its shard's share.
    pub fn own_starts(&self) -> usize {
        self.own_starts_below(self.starts)
    }

    /// How many of those have a number below `end`.
    pub(crate) fn own_starts_below(&self, end: usize) -> usize {
        let Shard { index, count } = self.shard.unwrap_or(Shard::WHOLE);
        (end.min(self.starts) + 1).saturating_sub(index).div_ceil(count)
    }

    /// The index of the start that this search runs at `set_point`, counting from 0.
    pub(crate) fn start_at(&self, place: usize) -> Option<usize> {
        let Shard { index, count } = self.shard.unwrap_or(Shard::WHOLE);
        Some(index - 1 + place * count).filter(|&start| start < self.starts)
    }

    /// The search that repeats start `index` alone.
    /// It makes the same iterations.
    #[must_use]
    pub fn only(&self, index: usize) -> Self {
        Self {
            shard: Some(Shard { index: index + 1, count: self.starts.max(index + 1) }),
            prove: Prove::Never,
            ..self.clone()
        }
    }

    /// The number of threads that this search gets.
    pub fn thread_count(&self) -> usize {
        thread_count(self.threads)
    }

    /// Runs `work` with that many threads as rayon's current pool, which is the one that
    /// [`families`](crate::families), [`product`](crate::product) and
    /// [`classify`](crate::classify) use.
    ///
    /// # Errors
    /// Those of `work`, or that the threads cannot be started.
    pub fn on_threads<T: Send>(&self, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
        self.check()?;
        thread_pool(self.threads)?.install(work)
    }

    /// This search, made quick enough for [`check`](crate::check) at any size. Without these
    /// limits, every start on a semidefinite tensor would creep towards 0 until its last iteration.
    #[must_use]
    pub fn for_witness(&self, shape: Shape) -> Self {
        Self {
            method: Method::Lbfgs,
            starts: self.starts.min((400_000 / shape.hankel_len()).max(2)),
            max_iter: self.max_iter.min(200),
            ..self.clone()
        }
    }
}

/// Every `count`-th start, beginning with the `index`-th, which counts from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    index: usize,
    count: usize,
}

impl Shard {
    const WHOLE: Self = Self { index: 1, count: 1 };

    /// Share `index` of `count`, if 1 ≤ `index` ≤ `count` < 2³².
    pub fn new(index: usize, count: usize) -> Option<Self> {
        ((1..=count).contains(&index) && u32::try_from(count).is_ok())
            .then_some(Self { index, count })
    }

    /// The number of shares.
    pub fn count(self) -> usize {
        self.count
    }

    /// Reads `I/N`, the form in which a shard is shown.
    pub fn parse(text: &str) -> Option<Self> {
        let (index, count) = text.split_once('/')?;
        Self::new(index.trim().parse().ok()?, count.trim().parse().ok()?)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
