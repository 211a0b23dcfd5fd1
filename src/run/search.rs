//! The parameters of a multi-start search.

use std::fmt;
use std::sync::LazyLock;

use crate::choice::choice;
use crate::solver::{Method, Stop, Target};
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
    /// The most steps that a start may take.
    pub max_iter: usize,
    /// `None` uses all cores. Results do not depend on it.
    pub threads: Option<usize>,
    pub(crate) shard: Option<Shard>,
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
        }
    }
}

impl Search {
    /// Checks every field against its range.
    pub(crate) fn check(&self) -> Result<()> {
        let Self {
            eta,
            beta,
            alpha_max,
            tol,
            starts,
            max_iter,
            ..
        } = *self;
        let threads = self.threads.unwrap_or(1);
        let refuse = |name, value: &dyn fmt::Display, allowed| {
            Err(Error::input(format!("{name} must be {allowed}, not {value}")).about(name))
        };
        if !(eta > 0.0 && eta <= 0.5) {
            refuse("eta", &eta, "in (0, 0.5]")
        } else if !(beta > 0.0 && beta < 1.0) {
            refuse("beta", &beta, "in (0, 1)")
        } else if !(alpha_max >= 1.0 && alpha_max.is_finite()) {
            refuse("alpha_max", &alpha_max, "a finite number, at least 1")
        } else if !(tol > 0.0 && tol <= 0.001) {
            refuse("tol", &tol, "in (0, 0.001]")
        } else if !(1..=10_000_000).contains(&starts) {
            refuse("starts", &starts, "from 1 to 1e7")
        } else if !(1..=1_000_000_000).contains(&max_iter) {
            refuse("max_iter", &max_iter, "from 1 to 1e9")
        } else if !(1..=1024).contains(&threads) {
            refuse("threads", &threads, "from 1 to 1024")
        } else {
            Ok(())
        }
    }

    /// How many of the starts this search runs: all, or its shard's share.
    pub(crate) fn own_starts(&self) -> usize {
        let Shard { index, count } = self.shard.unwrap_or(Shard::WHOLE);
        (self.starts + 1).saturating_sub(index).div_ceil(count)
    }

    /// The index of the start that this search runs at `place`, counting from 0.
    pub(crate) fn start_at(&self, place: usize) -> Option<usize> {
        let Shard { index, count } = self.shard.unwrap_or(Shard::WHOLE);
        Some(index - 1 + place * count).filter(|&start| start < self.starts)
    }

    /// The search that repeats start `index` alone.
    pub(crate) fn only(&self, index: usize) -> Self {
        Self {
            shard: Some(Shard {
                index: index + 1,
                count: self.starts,
            }),
            ..self.clone()
        }
    }

    pub(crate) fn thread_count(&self) -> usize {
        // Asking reads several files on Linux, and the explorer asks on every frame.
        static CORES: LazyLock<usize> =
            LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));
        self.threads.unwrap_or_else(|| *CORES)
    }

    /// The method's name, with a mark when it ignores the Hankel structure.
    pub(crate) fn method_label(&self) -> String {
        format!("{}{}", self.method, if self.dense { "-dense" } else { "" })
    }
}

/// Every `count`-th start, beginning with the `index`-th, which counts from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Shard {
    const WHOLE: Self = Self { index: 1, count: 1 };

    pub fn parse(text: &str) -> Option<Self> {
        let (index, count) = text.split_once('/')?;
        let (index, count) = (
            index.trim().parse().ok()?,
            count.trim().parse::<u32>().ok()? as usize,
        );
        (1..=count)
            .contains(&index)
            .then_some(Self { index, count })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
