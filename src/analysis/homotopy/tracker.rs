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
/// Times run within ± this, that is to 1e-26 from both ends.
const HORIZON: f64 = 60.0;
/// A path that rounding errors move by this much cannot be followed further.
const MAX_BLUR: f64 = 2e-3;

/// Where a path ended.
pub(super) enum End {
    Regular(Regular),
    /// As close to a singular solution as rounding allows.
    Singular(Vec<Complex>),
    /// The last point reached before the steps ran out.
    Lost(Vec<Complex>),
}

/// How well a prediction met the path.
struct Fit {
    /// As a multiple of what is tolerated.
    error: f64,
    blur: f64,
}

/// Follows path number `index`, with prediction errors of about `tolerance`.
pub(super) fn track(system: &mut System, index: usize, tolerance: f64) -> End {
    let origin = system.start.solution(index);
    let Some((mut point, mut time)) = depart(system, &origin, tolerance) else {
        return End::Lost(origin);
    };
    let mut velocity = origin;
    system.velocity(&mut velocity);
    let mut step = 1.0_f64;
    for _ in 0..MAX_STEPS {
        let next = predict(system, &point, &velocity, time, step).and_then(|mut next| {
            let fit = correct(system, &mut next, time + step, tolerance)?;
            Some((next, fit))
        });
        let error = next.as_ref().map_or(f64::INFINITY, |(_, fit)| fit.error);
        if let Some((next, fit)) = next.filter(|_| error <= REJECTION) {
            (point, time) = (next, time + step);
            system.velocity(&mut velocity);
            // Near a regular end x(s) = x* - c e^(-s), so the speed is the distance left.
            let speed = x_length(&velocity);
            if time > 0.0
                && speed <= tolerance
                && let Some(solution) = Regular::near(system, &point, 2.0 * speed)
            {
                return End::Regular(solution);
            }
            if fit.blur > MAX_BLUR || time > HORIZON {
                return End::Singular(point);
            }
        }
        // The error of a step grows with its fifth power.
        step = (step * (0.9 * error.powf(-0.2)).clamp(0.25, 2.0)).min(MAX_STEP);
        if step < MIN_STEP {
            break;
        }
    }
    End::Lost(point)
}

/// A point of the path, and its time, early enough for the start solution to predict it.
fn depart(system: &mut System, origin: &[Complex], tolerance: f64) -> Option<(Vec<Complex>, f64)> {
    let times = (2..).map(|k| -2.0 * f64::from(k));
    times.take_while(|&time| time >= -HORIZON).find_map(|time| {
        let mut point = origin.to_vec();
        let fit = correct(system, &mut point, time, tolerance)?;
        (fit.error <= 1.0).then_some((point, time))
    })
}

/// The classical fourth-order Runge-Kutta step.
fn predict(
    system: &mut System,
    point: &[Complex],
    velocity: &[Complex],
    time: f64,
    step: f64,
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

fn correct(system: &mut System, point: &mut [Complex], time: f64, tolerance: f64) -> Option<Fit> {
    let first = system.newton(point, time)?;
    let second = system.newton(point, time)?;
    // A correction that rounding alone explains says nothing about the prediction.
    let blur = system.blur(point);
    let floor = blur.min(2.0 * MAX_BLUR) + 1e-13;
    let contraction = (second - floor).max(0.0) / first.max(floor);
    let error = (first - floor).max(contraction / CONTRACTION_PER_TOLERANCE) / tolerance;
    Some(Fit { error, blur })
}
