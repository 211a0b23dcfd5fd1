//! Cauchy's endgame: a multiple root from afar, where its paths are still well conditioned.
//!
//! A path to a multiple root is a power series in (1-t)^(1/c), so rounding stops it about
//! ε^(1/c) short. Led around t = 1 it closes after c turns, and its mean over them is the root.

use std::f64::consts::TAU;

use num_complex::Complex64 as Complex;

use super::complex::ComplexEstimate;
use super::pencil::{separation, unit};
use super::system::{System, advance};
use super::tracker::Walker;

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
/// Its uncertainty reaches as far as the path is from it at rounding level, for that is how far a
/// rounding error in the tensor would split it.
pub(super) fn limit(
    system: &mut System,
    index: usize,
    near: &[Complex],
) -> Option<ComplexEstimate> {
    let (pencil, n) = (system.pencil, near.len());
    let mut walker = Walker::depart(system, index, TOLERANCE)?;
    let mut last: Option<Vec<Complex>> = None;
    for time in CIRCLES {
        walker.walk_to(system, time.into())?;
        let mean = circle_mean(system, walker.clone(), near);
        if let (Some(outer), Some(inner)) = (&last, &mean)
            && separation(outer, inner) <= SAME + walker.blur
        {
            // Circles that enclose several roots agree too, but on a point that is none.
            let mut root = ComplexEstimate::at(pencil, inner, SAME + walker.blur);
            if root.is_near_eigenpair() {
                // A walker that is stopped earlier is further from the root, which is safe.
                walker.walk_to(system, ROUNDING_TIME.into());
                let last = ComplexEstimate::at(pencil, &walker.point[..n], 0.0);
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
fn circle_mean(system: &mut System, mut walker: Walker, chart: &[Complex]) -> Option<Vec<Complex>> {
    let n = chart.len();
    let (first, arc) = (
        walker.point.clone(),
        Complex::I * TAU / SAMPLES_PER_TURN as f64,
    );
    let mut sum = vec![Complex::ZERO; n];
    for _ in 0..MAX_TURNS {
        for _ in 0..SAMPLES_PER_TURN {
            walker.walk_to(system, walker.time + arc)?;
            let x = &walker.point[..n];
            let height: Complex = chart.iter().zip(x).map(|(c, x)| c.conj() * x).sum();
            advance(&mut sum, height.inv(), x);
        }
        let [from, to] = [&first, &walker.point].map(|point| unit(&point[..n]));
        if separation(&from, &to) <= SAME + 8.0 * walker.blur {
            return Some(unit(&sum));
        }
    }
    None
}
