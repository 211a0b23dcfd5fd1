//! Cauchy's endgame: it finds a multiple root from points where its paths are still well conditioned.
//!
//! A path to a multiple root is a power series in (1-t)^(1/c), so rounding stops it about
//! ε^(1/c) short. If t circles around 1, the path closes after c turns, and its mean is the root.

use std::f64::consts::TAU;

use num_complex::Complex64 as Complex;

use super::complex::ComplexEstimate;
use super::pencil::{separation, unit};
use super::system::{System, advance};
use super::tracker::Tracker;

const TOLERANCE: f64 = 1e-4;
/// The error of the mean is this power of the circle's radius over the series' own.
const SAMPLES_PER_TURN: usize = 8;
const MAX_TURNS: usize = 64;
/// The times of the circles, whose radii are e^(-s).
const CIRCLES: [f64; 10] = [3.0, 5.0, 7.0, 9.0, 11.0, 13.0, 16.0, 19.0, 22.0, 25.0];
/// By this time the homotopy differs from the eigenproblem by some hundred rounding errors.
const ROUNDING_TIME: f64 = 30.0;
/// Unit vectors this close are the same, if rounding allows no better.
const SAME: f64 = 1e-10;

/// The root at which path number `index` ends, given a point `near` it.
///
/// Its uncertainty is the path's distance from it when the homotopy is within rounding of its end.
/// A rounding error in the tensor would split the root by that much.
pub(super) fn limit(
    system: &mut System,
    index: usize,
    near: &[Complex],
) -> Option<ComplexEstimate> {
    let pencil = system.pencil;
    let n = near.len();
    let mut tracker = Tracker::depart(system, index, TOLERANCE)?;
    let mut last: Option<Vec<Complex>> = None;
    for time in CIRCLES {
        tracker.walk_to(system, time.into())?;
        let mean = circle_mean(system, tracker.clone(), near);
        if let (Some(outer), Some(inner)) = (&last, &mean)
            && separation(outer, inner) <= SAME + tracker.error_radius
        {
            // Circles that enclose several roots agree too, but on a point that is not a root.
            let mut root = ComplexEstimate::at(pencil, inner, SAME + tracker.error_radius);
            if root.is_near_eigenpair() {
                // A tracker that is stopped earlier is further from the root, which is safe.
                tracker.walk_to(system, ROUNDING_TIME.into());
                let last = ComplexEstimate::at(pencil, &tracker.point[..n], 0.0);
                root.settle(pencil.gap(root.eigenvalue, last.eigenvalue));
                return Some(root);
            }
        }
        last = mean;
    }
    None
}

/// The mean of x around t = 1, as a unit vector. Each x is scaled to meet the plane `chart`ᴴx = 1,
/// which unlike a unit length depends analytically on t.
fn circle_mean(
    system: &mut System,
    mut tracker: Tracker,
    chart: &[Complex],
) -> Option<Vec<Complex>> {
    let n = chart.len();
    let first = tracker.point.clone();
    let arc = Complex::I * TAU / SAMPLES_PER_TURN as f64;
    let mut sum = vec![Complex::ZERO; n];
    for _ in 0..MAX_TURNS {
        for _ in 0..SAMPLES_PER_TURN {
            tracker.walk_to(system, tracker.time + arc)?;
            let x = &tracker.point[..n];
            let height: Complex = chart.iter().zip(x).map(|(c, x)| c.conj() * x).sum();
            advance(&mut sum, height.inv(), x);
        }
        let [from, to] = [&first, &tracker.point].map(|point| unit(&point[..n]));
        if separation(&from, &to) <= SAME + 8.0 * tracker.error_radius {
            return Some(unit(&sum));
        }
    }
    None
}
