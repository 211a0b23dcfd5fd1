//! The modes of a series.

use super::observer::Observer;
use super::search::Search;
use crate::modes::{Modes, ModesOptions, fit_modes};
use crate::{Record, Result};

/// Fits a series by a sum of damped exponentials, in the sense of least squares. A complex series
/// has its imaginary parts in `imag`.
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
    let threads = options.threads;
    Search { threads, ..Search::default() }.on_threads(|| fit_modes(real, imag, options, &observer))
}

/// [`modes_with`] for a [`Record`], whose `dt` takes the place of that in `options`. The time t is
/// 0 at its first sample.
///
/// # Errors
/// As for [`modes_with`].
pub fn fit_record(
    record: &Record,
    options: &ModesOptions,
    observer: &dyn Observer,
) -> Result<Modes> {
    let options = ModesOptions { dt: record.dt, ..options.clone() };
    let fit = modes_with(&record.values, record.imag.as_deref(), &options, observer)?;
    Ok(Modes { time_unit: record.unit.clone(), start: record.start(), ..fit })
}
