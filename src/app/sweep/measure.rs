//! What a sweep's points are judged by, and which of them is the best.

use std::collections::BTreeMap;

use super::{GridPoint, Sweep, SweepAxis};
use crate::{Choice, Found};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Measure {
    /// The best eigenvalue.
    Eigenvalue,
    /// The mean number of steps of a start.
    Iterations,
    /// Wall-clock seconds.
    Time,
    /// The mean number of points that a start's line searches tried.
    Trials,
    /// The share of the starts that found the best eigenvalue known for their problem.
    HitRate,
}

impl Choice for Measure {
    const ALL: &[Self] = &[
        Self::Eigenvalue,
        Self::Iterations,
        Self::Time,
        Self::Trials,
        Self::HitRate,
    ];
    const NAMES: &[&str] = &["eigenvalue", "iterations", "time", "trials", "hit-rate"];
}

impl Measure {
    /// Its name on an axis.
    pub fn label(self) -> &'static str {
        match self {
            Self::Eigenvalue => "λ",
            Self::Iterations => "iterations a start",
            Self::Time => "seconds",
            Self::Trials => "trials a start",
            Self::HitRate => "hit rate",
        }
    }
}

impl Sweep {
    /// Whether a parameter of the search is swept, so that costs matter more than eigenvalues.
    pub fn tunes(&self) -> bool {
        self.axes().any(SweepAxis::tunes)
    }

    /// What to show unasked, the most telling first.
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
        let pick: fn(&GridPoint) -> f64 = match measure {
            Measure::Eigenvalue => |point| point.best.map_or(f64::NAN, |best| best.eigenvalue),
            Measure::Iterations => |point| point.mean_iterations,
            Measure::Time => |point| point.seconds,
            Measure::Trials => |point| point.mean_trials,
            Measure::HitRate => return self.hit_rates(),
        };
        self.points.iter().map(pick).collect()
    }

    /// 1 if less of the measure is better, and -1 if more is.
    pub fn sense(&self, measure: Measure) -> f64 {
        match measure {
            Measure::Eigenvalue => self.settings.search.target.sign(),
            Measure::HitRate => -1.0,
            _ => 1.0,
        }
    }

    /// The index of the best point. Failing is cheap, so a cost counts only at the points that
    /// found the best eigenvalue, and of those only where the fewest starts failed.
    pub fn best(&self, measure: Measure) -> Option<usize> {
        let (values, rates) = (self.measured(measure), self.hit_rates());
        let is_cost = !matches!(measure, Measure::Eigenvalue | Measure::HitRate);
        let rank = |&index: &usize| {
            let point = &self.points[index];
            let failed = if is_cost {
                point.starts - point.converged
            } else {
                0
            };
            (
                failed,
                self.sense(measure) * values[index],
                point.mean_iterations,
            )
        };
        (0..self.points.len())
            .filter(|&index| rates[index] > 0.0)
            .min_by(|a, b| {
                rank(a)
                    .partial_cmp(&rank(b))
                    .unwrap_or(std::cmp::Ordering::Equal)
            })
    }

    /// Points that differ only in tuning share a problem, and so its best eigenvalue.
    fn hit_rates(&self) -> Vec<f64> {
        let problem = |index: usize| {
            let ([column, row], by) = (self.place(index), self.by.as_ref());
            [
                (!self.vary.tunes()).then_some(column),
                (!by.is_some_and(SweepAxis::tunes)).then_some(row),
            ]
        };
        let sign = self.sense(Measure::Eigenvalue);
        let mut leaders = BTreeMap::<_, Found>::new();
        for (index, point) in self.points.iter().enumerate() {
            let Some(best) = point.best else { continue };
            let leader = leaders.entry(problem(index)).or_insert(best);
            if sign * best.eigenvalue < sign * leader.eigenvalue {
                *leader = best;
            }
        }
        let rate = |(index, point): (usize, &GridPoint)| {
            let is_hit =
                |best: &Found| leaders[&problem(index)].matches(best.eigenvalue, best.uncertainty);
            let hits = point.best.filter(is_hit).map_or(0, |best| best.count);
            hits as f64 / point.starts as f64
        };
        self.points.iter().enumerate().map(rate).collect()
    }
}
