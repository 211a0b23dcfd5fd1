//! Follows one path: a Runge-Kutta prediction, then two Newton corrections.

use num_complex::Complex64 as Complex;

use super::regular::Regular;
use super::system::{System, advance, x_length};

/// The share of the first correction that the second should be. Far above it, Newton's method
/// is outside its basin and may be landing on another path.
const CONTRACTION_PER_TOLERANCE: f64 = 4.0;
/// A step is taken back when its error is this many times the tolerance.
const REJECTION: f64 = 5.0;
const MIN_STEP: f64 = 1e-10;
const MAX_STEP: f64 = 2.0;
const MAX_STEPS: usize = 4000;
/// The time s stays within ± this, which brings t to within 1e-26 of 0 and 1.
const HORIZON: f64 = 60.0;
/// A path that rounding errors move by this much cannot be followed further.
const MAX_ERROR_RADIUS: f64 = 2e-3;

/// Where a path ended.
pub(super) enum End {
    Regular(Regular),
    /// As close to a singular solution as rounding allows.
    Singular(Vec<Complex>),
    /// The last point reached before the steps ran out.
    Lost(Vec<Complex>),
}

/// How well a prediction met the path.
struct PredictionError {
    /// As a multiple of what is tolerated.
    error: f64,
    error_radius: f64,
}

/// A point on its way along a path.
#[derive(Clone)]
pub(super) struct Tracker {
    pub point: Vec<Complex>,
    pub time: Complex,
    /// How far rounding errors move the point.
    pub error_radius: f64,
    velocity: Vec<Complex>,
    step: f64,
    tolerance: f64,
}

impl Tracker {
    /// Joins path number `index` early enough for its start solution to predict it. Its
    /// predictions will have errors of about `tolerance`.
    pub fn depart(system: &mut System, index: usize, tolerance: f64) -> Option<Self> {
        let origin = system.start.solution(index);
        let times = (2..).map(|k| -2.0 * f64::from(k));
        for time in times.take_while(|&time| time >= -HORIZON).map(Complex::from) {
            let mut point = origin.clone();
            let miss = correct(system, &mut point, time, tolerance);
            if let Some(PredictionError { error_radius, .. }) =
                miss.filter(|miss| miss.error <= 1.0)
            {
                let mut velocity = origin;
                system.velocity(&mut velocity);
                return Some(Self { point, time, error_radius, velocity, step: 1.0, tolerance });
            }
        }
        None
    }

    /// Follows the path along the straight line to the time `target`, unless it is lost.
    pub fn walk_to(&mut self, system: &mut System, target: Complex) -> Option<()> {
        for _ in 0..MAX_STEPS {
            let rest = target - self.time;
            if rest.norm() < MIN_STEP {
                return Some(());
            }
            if self.step < MIN_STEP || self.error_radius > MAX_ERROR_RADIUS {
                break;
            }
            self.attempt(system, rest * (self.step / rest.norm()).min(1.0));
        }
        None
    }

    /// Moves on by `stride` if that can be predicted, and says whether it did.
    fn attempt(&mut self, system: &mut System, stride: Complex) -> bool {
        let time = self.time + stride;
        let next = predict(system, &self.point, &self.velocity, self.time, stride);
        let next = next.and_then(|mut next| {
            let miss = correct(system, &mut next, time, self.tolerance)?;
            Some((next, miss))
        });
        let error = next.as_ref().map_or(f64::INFINITY, |(_, miss)| miss.error);
        // The error of a step grows with its fifth power.
        self.step = (stride.norm() * (0.9 * error.powf(-0.2)).clamp(0.25, 2.0)).min(MAX_STEP);
        let Some((next, miss)) = next.filter(|_| error <= REJECTION) else {
            return false;
        };
        (self.point, self.time, self.error_radius) = (next, time, miss.error_radius);
        system.velocity(&mut self.velocity);
        true
    }
}

/// Follows path number `index` to its end, with prediction errors of about `tolerance`.
pub(super) fn track(system: &mut System, index: usize, tolerance: f64) -> End {
    let Some(mut tracker) = Tracker::depart(system, index, tolerance) else {
        return End::Lost(system.start.solution(index));
    };
    for _ in 0..MAX_STEPS {
        let moved = tracker.attempt(system, tracker.step.into());
        if moved {
            // Near a regular end x(s) = x* - c e^(-s), so the speed is the distance left.
            let speed = x_length(&tracker.velocity);
            if tracker.time.re > 0.0
                && speed <= tolerance
                && let Some(solution) = Regular::near(system, &tracker.point, 2.0 * speed)
            {
                return End::Regular(solution);
            }
            if tracker.error_radius > MAX_ERROR_RADIUS || tracker.time.re > HORIZON {
                return End::Singular(tracker.point);
            }
        }
        if tracker.step < MIN_STEP {
            break;
        }
    }
    End::Lost(tracker.point)
}

/// The classical fourth-order Runge-Kutta step.
fn predict(
    system: &mut System,
    point: &[Complex],
    velocity: &[Complex],
    time: Complex,
    step: Complex,
) -> Option<Vec<Complex>> {
    let (mut next, mut stage, mut slope) = (point.to_vec(), point.to_vec(), velocity.to_vec());
    advance(&mut next, step / 6.0, &slope);
    for (fraction, share) in [(0.5, 3.0), (0.5, 3.0), (1.0, 6.0)] {
        stage.copy_from_slice(point);
        advance(&mut stage, fraction * step, &slope);
        system.linearize(&stage, time + fraction * step)?;
        system.velocity(&mut slope);
        advance(&mut next, step / share, &slope);
    }
    Some(next)
}

fn correct(
    system: &mut System,
    point: &mut [Complex],
    time: Complex,
    tolerance: f64,
) -> Option<PredictionError> {
    let first = system.newton(point, time)?;
    let second = system.newton(point, time)?;
    // A correction that rounding alone explains says nothing about the prediction.
    let error_radius = system.error_radius(point);
    let floor = error_radius.min(2.0 * MAX_ERROR_RADIUS) + 1e-13;
    let contraction = (second - floor).max(0.0) / first.max(floor);
    let error = (first - floor).max(contraction / CONTRACTION_PER_TOLERANCE) / tolerance;
    Some(PredictionError { error, error_radius })
}
