//! What the Step tab draws of one iteration: the point x_k, and the move to x_(k+1).

use std::f64::consts::PI;

use super::vector_plot::VectorPlot;
use crate::{Curve, Search, Snapshot};

const SAMPLES: usize = 120;
/// If more trials than this were rejected, an evenly spaced sample of them is kept.
const MOST_REJECTED: usize = 60;
/// The α axis is logarithmic if the first trial exceeds the accepted one by more than this factor.
const LINEAR_SPAN: f64 = 10.0;
/// It is also logarithmic if the first α‖g‖ exceeds this, because x(α) hardly moves beyond it.
const LINEAR_REACH: f64 = 4.0;

pub(in crate::app::tui) struct IterationDetail {
    pub snapshot: Snapshot,
    pub x: VectorPlot,
    /// `None` at the last point.
    pub step: Option<StepDetail>,
}

/// The move from x_k to x_(k+1). Here and below, a "change" is f(x) - f(x_k).
pub(in crate::app::tui) struct StepDetail {
    /// The snapshot at x_(k+1), which holds this iteration's α and its number of trials.
    pub next: Snapshot,
    /// The angle between x_k and x_(k+1).
    pub degrees: f64,
    pub change: f64,
    pub kind: StepKind,
}

pub(in crate::app::tui) enum StepKind {
    Backtracking(Backtracking),
    /// The change against the angle in degrees, on the great circle that was searched.
    Circle(Vec<(f64, f64)>),
    /// The method follows no curve.
    Jump,
}

/// ACSA's line search. Points are (α, change).
pub(in crate::app::tui) struct Backtracking {
    pub curve: Vec<(f64, f64)>,
    pub logarithmic: bool,
    /// The first trial ᾱ.
    pub first: f64,
    pub accepted: f64,
    /// Whether α_max limited the first trial.
    pub capped: bool,
    /// The rejected trials, each with its number, counted from 0.
    pub rejected: Vec<(usize, (f64, f64))>,
    /// η, negated for a minimum.
    signed_eta: f64,
    gradient: f64,
    pub beta: f64,
    pub alpha_max: f64,
}

impl StepDetail {
    pub(super) fn along(curve: &Curve, from: &Snapshot, next: Snapshot, search: &Search) -> Self {
        let kind = match curve.first_alpha.zip(next.alpha) {
            Some((first, accepted)) => StepKind::Backtracking(Backtracking::new(
                curve,
                from.gradient_norm,
                [first, accepted],
                next.trials,
                search,
            )),
            None => {
                let reach = (2.5 * curve.angle).clamp(-PI, PI);
                let angles = shares().map(|share| share * reach);
                StepKind::Circle(
                    angles.map(|angle| (angle.to_degrees(), curve.change(angle))).collect(),
                )
            }
        };
        Self { next, degrees: curve.angle.to_degrees(), change: curve.change(curve.angle), kind }
    }

    /// The angle comes from the chord between the unit vectors, since acos is inaccurate near 0.
    pub(super) fn jump([x, next_x]: [&[f64]; 2], from: &Snapshot, next: Snapshot) -> Self {
        let distance = x.iter().zip(next_x).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt();
        let degrees = (2.0 * (distance / 2.0).min(1.0).asin()).to_degrees();
        Self { next, degrees, change: next.value - from.value, kind: StepKind::Jump }
    }
}

impl Backtracking {
    fn new(
        curve: &Curve,
        gradient: f64,
        [first, accepted]: [f64; 2],
        trials: usize,
        search: &Search,
    ) -> Self {
        let at = |alpha: f64| (alpha, curve.change(2.0 * (alpha * gradient).atan()));
        let logarithmic =
            first > LINEAR_SPAN * accepted || (trials > 1 && first * gradient > LINEAR_REACH);
        let (near, far) = (accepted / 16.0, (1.1 * first).max(2.2 * accepted));
        let mut alphas: Vec<_> = match logarithmic {
            true => shares().map(|share| near * (far / near).powf(share)).collect(),
            false => shares().map(|share| share * far).collect(),
        };
        // x(α) turns fastest near α = 0, so we also sample at evenly spaced angles.
        let by_angle = shares().map(|share| (share * (far * gradient).atan()).tan() / gradient);
        let least = alphas[0];
        alphas.extend(by_angle.filter(|alpha| (least..far).contains(alpha)));
        alphas.sort_by(f64::total_cmp);

        let rejections = trials.saturating_sub(1);
        let places = (0..rejections).step_by(rejections.div_ceil(MOST_REJECTED).max(1));
        Self {
            curve: alphas.into_iter().map(at).collect(),
            logarithmic,
            first,
            accepted,
            capped: curve.capped,
            rejected: places
                .map(|place| (place, at(first * search.beta.powi(place as i32))))
                .collect(),
            signed_eta: -search.target.sign() * search.eta,
            gradient,
            beta: search.beta,
            alpha_max: search.alpha_max,
        }
    }

    /// The change in f that the Armijo rule requires at `alpha`.
    pub fn required(&self, alpha: f64) -> f64 {
        // ‖g‖² alone could overflow.
        self.signed_eta * (alpha * self.gradient) * self.gradient
    }
}

fn shares() -> impl Iterator<Item = f64> {
    (0..=SAMPLES).map(|sample| sample as f64 / SAMPLES as f64)
}
