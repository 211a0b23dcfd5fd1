//! The error in values that were saved with few digits or bits. Without noise beside it, that error
//! follows the signal, and weak modes would fit it.

/// A sum of squares that the error of `values`, times `scale`, is unlikely to exceed.
pub(super) fn squared_error(values: &[f64], scale: f64) -> f64 {
    fixed_point(values, scale).unwrap_or(0.0).max(floating_point(values, scale).unwrap_or(0.0))
}

fn is_whole(x: f64) -> bool {
    (x - x.round()).abs() < 1e-3
}

/// Values that were rounded or truncated to a number of decimals or bits have harmonics.
fn fixed_point(values: &[f64], scale: f64) -> Option<f64> {
    let steps = (0..10).map(|j| 0.1_f64.powi(j)).chain([7, 15, 23].map(|j| 0.5_f64.powi(j)));
    let is_step = |&step: &f64| values.iter().all(|value| is_whole(value / step));
    let step = steps.filter(is_step).reduce(f64::max)?;
    // Values that cross few steps may be exact, and huge ones are multiples of every step.
    let span = values.iter().map(|value| (value - values[0]).abs()).fold(0.0, f64::max) / step;
    (1e3..1e11).contains(&span).then(|| values.len() as f64 * (step * scale).powi(2) / 3.0)
}

/// Values with a few significant digits, or in single precision, have larger errors where they are
/// large.
fn floating_point(values: &[f64], scale: f64) -> Option<f64> {
    let nonzero = || values.iter().copied().filter(|&value| value != 0.0);
    let step = |value: f64, digits| 10_f64.powi(value.abs().log10().floor() as i32 + 1 - digits);
    let has_digits = |&digits: &i32| nonzero().all(|value| is_whole(value / step(value, digits)));
    let steps: Vec<f64> = match (3..=11).find(has_digits) {
        // Such short numbers are probably exact.
        Some(3) => return None,
        Some(digits) => nonzero().map(|value| step(value, digits) * scale).collect(),
        None if nonzero().all(|value| f64::from(value as f32) == value) => {
            nonzero().map(|value| value.abs() * scale * f64::from(f32::EPSILON)).collect()
        }
        None => return None,
    };
    let typical = (steps.iter().map(|step| step.ln()).sum::<f64>() / steps.len() as f64).exp();
    Some(steps.iter().filter(|&&step| step > 2.0 * typical).map(|step| step * step / 4.0).sum())
}
