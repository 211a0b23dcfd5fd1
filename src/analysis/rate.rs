//! How fast a start converged: the subject of Section 4 of the paper.

use std::fmt;

use serde::{Deserialize, Serialize};

use crate::solver::Snapshot;

/// Fewer steps than this cannot show that a decay is slowing.
const SLOW_STEPS: usize = 20;

/// The observed decay of the gradient norm late in a start.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "kind", rename_all = "snake_case")]
#[non_exhaustive]
pub enum Rate {
    /// ‖gₖ‖ falls like factorᵏ, or faster.
    Linear {
        /// The mean factor a step.
        factor: f64,
    },
    /// ‖gₖ‖ falls like a power of k, or not at all.
    Sublinear,
}

impl Rate {
    /// `None` if the trace is too short to say.
    pub(crate) fn observe(trace: &[Snapshot]) -> Option<Self> {
        // A random start at large n begins almost flat, so the decay begins at the gradient's peak.
        let peak = trace
            .iter()
            .max_by(|a, b| a.gradient_norm.total_cmp(&b.gradient_norm))?
            .iteration;
        let last = trace.last()?.iteration - peak;
        // The gradient norm need not fall at each step, so this follows its running minimum.
        let lowest_by = |iteration: usize| {
            let seen = trace
                .iter()
                .filter(|snapshot| (peak..=peak + iteration).contains(&snapshot.iteration));
            seen.fold(f64::INFINITY, |lowest, snapshot| {
                lowest.min(snapshot.gradient_norm)
            })
        };
        let (quarter, half, end) = (lowest_by(last / 4), lowest_by(last / 2), lowest_by(last));
        if last < 4 || end <= 0.0 {
            return None;
        }
        let (early_drop, late_drop) = ((quarter / half).ln(), (half / end).ln());
        let factor = (-late_drop / (last - last / 2) as f64).exp();
        // The late span is twice as long. A linear rate drops twice as far there, a power as far.
        let sublinear = factor >= 1.0 || (factor > 0.95 && late_drop < 1.4 * early_drop);
        if sublinear {
            (last >= SLOW_STEPS).then_some(Self::Sublinear)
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
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rate(steps: usize, norm: impl Fn(f64) -> f64) -> Option<Rate> {
        let snapshot = |k: usize| Snapshot {
            iteration: k,
            value: 0.0,
            gradient_norm: norm(k as f64),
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
        assert_eq!(rate(2, |k| 0.1_f64.powf(k)), None);
        let after_a_flat_start = rate(17, |k| if k == 0.0 { 1e-9 } else { 0.5_f64.powf(k) });
        assert_eq!(
            after_a_flat_start.unwrap().to_string(),
            "linear, factor 0.50"
        );
    }
}
