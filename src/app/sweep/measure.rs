//! What a sweep's points are judged by, and which of them is the best.

use std::collections::BTreeMap;

use super::{GridPoint, Sweep, SweepAxis};
use crate::{Choice, Found, Summary};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// The best eigenvalue.
    Eigenvalue,
    /// The mean number of iterations per start.
    Iterations,
    /// Wall-clock seconds.
    Time,
    /// The mean number of trial points in the line searches of a start.
    Trials,
    /// The share of the starts that found the best eigenvalue known for their problem.
    HitRate,
}

impl Choice for Measure {
    const ALL: &[Self] =
        &[Self::Eigenvalue, Self::Iterations, Self::Time, Self::Trials, Self::HitRate];
    const NAMES: &[&str] = &["eigenvalue", "iterations", "time", "trials", "hit-rate"];
}

impl Measure {
    /// Its name on an axis.
    pub fn label(self) -> &'static str {
        match self {
            Self::Eigenvalue => "λ",
            Self::Iterations => "iterations",
            Self::Time => "seconds",
            Self::Trials => "trials",
            Self::HitRate => "share of starts",
        }
    }

    /// The heading of its chart or its map.
    pub fn title(self) -> &'static str {
        match self {
            Self::Eigenvalue => "Best eigenvalue",
            Self::Iterations => "Mean iterations per start",
            Self::Time => "Time",
            Self::Trials => "Mean trials per start",
            Self::HitRate => "Starts that found the best λ",
        }
    }
}

impl Sweep {
    /// Whether a parameter of the search is swept, so that costs matter more than eigenvalues.
    pub fn tunes(&self) -> bool {
        self.axes().any(SweepAxis::tunes)
    }

    /// The measures that are shown by default, the most useful first.
    pub fn measures(&self) -> &'static [Measure] {
        use Measure::{Eigenvalue, HitRate, Iterations, Time, Trials};
        match (self.by.is_some(), self.tunes()) {
            (false, false) => &[Eigenvalue, Iterations, Time],
            (false, true) => &[Iterations, Eigenvalue, Time],
            (true, false) => &[Eigenvalue],
            (true, true) => &[Iterations, Trials, HitRate],
        }
    }

    /// The measure of each point that has arrived, and NaN where it has none.
    pub fn measured(&self, measure: Measure) -> Vec<f64> {
        let pick: fn(&Summary) -> f64 = match measure {
            Measure::Eigenvalue => {
                |run| run.best.map_or(f64::NAN, |best| run.better_value.unwrap_or(best.eigenvalue))
            }
            Measure::Iterations => |run| run.mean_iterations,
            Measure::Time => |run| run.seconds,
            Measure::Trials => |run| run.mean_trials,
            Measure::HitRate => return self.shares_of_best(),
        };
        self.points.iter().map(|point| point.figure(pick)).collect()
    }

    /// 1 if less of the measure is better, and -1 if more is.
    pub fn sense(&self, measure: Measure) -> f64 {
        match measure {
            Measure::Eigenvalue => self.settings.search.target.sign(),
            Measure::HitRate => -1.0,
            _ => 1.0,
        }
    }

    /// The index of the best point. A start that fails can be quick, so costs are compared only
    /// among the points that found the best eigenvalue with the fewest failed starts.
    pub fn best(&self, measure: Measure) -> Option<usize> {
        let values = self.measured(measure);
        let shares = self.shares_of_best();
        let is_cost = !matches!(measure, Measure::Eigenvalue | Measure::HitRate);
        let rank = |&index: &usize| {
            let point = &self.points[index];
            let failed = if is_cost { point.failed() } else { 0 };
            (failed, self.sense(measure) * values[index], point.figure(|run| run.mean_iterations))
        };
        (0..self.points.len())
            .filter(|&index| shares[index] > 0.0)
            .min_by(|a, b| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal))
    }

    /// For each point, the share of its starts that found the best eigenvalue known for its
    /// problem. Points that differ only in η, β or α_max have the same problem.
    fn shares_of_best(&self) -> Vec<f64> {
        let problem = |index: usize| {
            let ([column, row], by) = (self.place(index), self.by.as_ref());
            [
                (!self.vary.tunes()).then_some(column),
                (!by.is_some_and(SweepAxis::tunes)).then_some(row),
            ]
        };
        let sign = self.sense(Measure::Eigenvalue);
        let mut bests = BTreeMap::<_, Found>::new();
        for (index, point) in self.points.iter().enumerate() {
            let Some(best) = point.best() else { continue };
            let overall = bests.entry(problem(index)).or_insert(best);
            if sign * best.eigenvalue < sign * overall.eigenvalue {
                *overall = best;
            }
        }
        let share = |(index, point): (usize, &GridPoint)| {
            let is_overall =
                |best: Found| bests[&problem(index)].matches(best.eigenvalue, best.uncertainty);
            match point.best().is_none_or(is_overall) {
                true => point.figure(Summary::share_of_best),
                false => 0.0,
            }
        };
        self.points.iter().enumerate().map(share).collect()
    }
}
