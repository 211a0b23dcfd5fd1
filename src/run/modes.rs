//! The modes of a series.

use super::observer::Observer;
use super::search::Search;
use crate::modes::{Modes, ModesOptions, fit_modes};
use crate::{Error, Reason, Record, Result};

/// Fits a series by a sum of damped exponentials and noise, in the sense of least squares. A complex
/// series has its imaginary parts in `imag`. For a series with gaps, use [`fit_record`].
///
/// ```
/// let wave = |t: f64| 3.0 * (-0.1 * t).exp() * (std::f64::consts::TAU * t / 2.5).cos();
/// let series: Vec<f64> = (0..100).map(|k| wave(0.2 * f64::from(k))).collect();
/// let mut options = acsa::ModesOptions::default();
/// options.dt = 0.2;
///
/// let found = acsa::modes(&series, None, &options)?;
/// assert_eq!((found.rank, found.modes.len()), (2, 1));
/// assert!((found.modes[0].frequency - 0.4).abs() < 1e-12);
/// assert!((found.at(25.0).re - wave(25.0)).abs() < 1e-12);
/// # Ok::<(), acsa::Error>(())
/// ```
///
/// # Errors
/// The series is too short or not finite, `dt` is not positive, the rank is above
/// [`ModesOptions::max_rank`], or the work does not fit in memory.
pub fn modes(real: &[f64], imag: Option<&[f64]>, options: &ModesOptions) -> Result<Modes> {
    modes_with(real, imag, options, &())
}

/// [`modes()`], which `observer` follows and may cancel.
///
/// # Errors
/// As for [`modes()`], or that it was cancelled.
pub fn modes_with(
    real: &[f64],
    imag: Option<&[f64]>,
    options: &ModesOptions,
    observer: &dyn Observer,
) -> Result<Modes> {
    refuse_values(real, imag, |value| !value.is_finite())?;
    fit(real, imag, options, &|k| (k as f64 * options.dt).to_string(), observer)
}

/// [`modes_with`] for a [`Record`], whose `dt` takes the place of that in `options`. The time t is
/// 0 at its first sample, and the fit leaves out its gaps.
///
/// # Errors
/// As for [`modes_with`].
pub fn fit_record(
    record: &Record,
    options: &ModesOptions,
    observer: &dyn Observer,
) -> Result<Modes> {
    let options = ModesOptions { dt: record.dt, ..options.clone() };
    let (real, imag) = (&record.values, record.imag.as_deref());
    refuse_values(real, imag, f64::is_infinite)?;
    let mut modes = fit(real, imag, &options, &|k| record.label(k), observer)?;
    (modes.time_unit, modes.start) = (record.unit.clone(), record.start());
    Ok(modes)
}

fn fit(
    real: &[f64],
    imag: Option<&[f64]>,
    options: &ModesOptions,
    time_of: &(dyn Fn(usize) -> String + Sync),
    observer: &dyn Observer,
) -> Result<Modes> {
    let search = Search { threads: options.threads, ..Search::default() };
    search.on_threads(|| fit_modes(real, imag, options, time_of, &observer))
}

fn refuse_values(real: &[f64], imag: Option<&[f64]>, is_bad: fn(f64) -> bool) -> Result<()> {
    if let Some(imag) = imag.filter(|imag| imag.len() != real.len()) {
        let (real, imag) = (real.len(), imag.len());
        let message = format!("there are {real} real parts and {imag} imaginary parts");
        return Err(Error::input(message).about("imag"));
    }
    let parts = [real, imag.unwrap_or_default()].into_iter();
    let bad = parts.filter_map(|part| part.iter().enumerate().find(|(_, value)| is_bad(**value)));
    let Some((index, value)) = bad.min_by_key(|&(index, _)| index) else {
        return Ok(());
    };
    let message = format!("value {} of the series is {value}; all must be finite", index + 1);
    Err(Error::input(message).about("vector").because(Reason::NotFinite { index }))
}
