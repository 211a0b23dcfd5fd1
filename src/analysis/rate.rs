//! How fast a start converged: the subject of Section 4 of the paper.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::solver::Snapshot;

/// Fewer iterations than this cannot show that a decay is slowing.
const SLOW_STEPS: usize = 20;
/// A superlinear decay has a factor below `FAST`, and its second half is this many times as steep.
const SPEED_UP: f64 = 1.5;
const FAST: f64 = 0.1;

/// The observed decay of the gradient norm late in a start.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rate {
    /// ‖gₖ‖ falls like factorᵏ.
    Linear {
        /// The mean factor per iteration.
        factor: f64,
    },
    /// ‖gₖ‖ falls like a power of k, or not at all.
    Sublinear,
    /// The factor itself falls from one iteration to the next.
    Superlinear {
        /// The mean factor per iteration.
        factor: f64,
    },
}

impl Rate {
    /// The rate in a [trace's snapshots](crate::Trace::snapshots), or `None` if they are too few.
    pub fn observe(trace: &[Snapshot]) -> Option<Self> {
        // A random start at large n begins almost flat, so the decay begins at the gradient's peak.
        let peak =
            trace.iter().max_by(|a, b| a.gradient_norm.total_cmp(&b.gradient_norm))?.iteration;
        let last = trace.last()?.iteration - peak;
        // The gradient norm need not fall in each iteration, so this follows its running minimum.
        let lowest_by = |iteration: usize| {
            let seen = trace
                .iter()
                .filter(|snapshot| (peak..=peak + iteration).contains(&snapshot.iteration));
            seen.fold(f64::INFINITY, |lowest, snapshot| lowest.min(snapshot.gradient_norm))
        };
        let quarter = lowest_by(last / 4);
        let half = lowest_by(last / 2);
        let end = lowest_by(last);
        if last < 4 || end <= 0.0 {
            return None;
        }
        let (early_drop, late_drop) = ((quarter / half).ln(), (half / end).ln());
        let late_rate = late_drop / (last - last / 2) as f64;
        let early_rate = (lowest_by(0) / half).ln() / (last / 2) as f64;
        let factor = (-late_rate).exp();
        // The late span is twice as long. A linear rate drops twice as far in it, and a power law equally far.
        let sublinear = factor >= 1.0 || (factor > 0.95 && late_drop < 1.4 * early_drop);
        if sublinear {
            (last >= SLOW_STEPS).then_some(Self::Sublinear)
        } else if factor < FAST && late_rate > SPEED_UP * early_rate {
            Some(Self::Superlinear { factor })
        } else {
            Some(Self::Linear { factor })
        }
    }
}

impl fmt::Display for Rate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Linear { factor } if *factor < 0.01 => write!(f, "linear, factor {factor:.0e}"),
            Self::Linear { factor } if *factor > 0.99 => write!(f, "linear, factor {factor:.4}"),
            Self::Linear { factor } => write!(f, "linear, factor {factor:.2}"),
            Self::Sublinear => f.write_str("sublinear"),
            Self::Superlinear { .. } => f.write_str("superlinear"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rate(steps: usize, norm: impl Fn(f64) -> f64) -> Option<Rate> {
        let snapshot = |k: usize| Snapshot {
            iteration: k,
            gradient_norm: norm(k as f64),
            ..Snapshot::default()
        };
        Rate::observe(&(0..=steps).map(snapshot).collect::<Vec<_>>())
    }

    #[test]
    fn tells_a_geometric_decay_from_a_power_law() {
        for expected in [0.3_f64, 0.99] {
            let Some(Rate::Linear { factor }) = rate(200, |k| expected.powf(k)) else {
                panic!("not linear")
            };
            assert!((factor - expected).abs() < 1e-12);
        }
        assert_eq!(rate(200, |k| (k + 1.0).powf(-1.5)), Some(Rate::Sublinear));
        let squaring = rate(6, |k| 0.5_f64.powf(k.exp2()));
        assert!(matches!(squaring, Some(Rate::Superlinear { .. })));
        assert_eq!(rate(2, |k| 0.1_f64.powf(k)), None);
        let after_a_flat_start = rate(17, |k| if k == 0.0 { 1e-9 } else { 0.5_f64.powf(k) });
        assert_eq!(after_a_flat_start.unwrap().to_string(), "linear, factor 0.50");
    }
}
