//! Fitting a series by a sum of damped exponentials and noise.
//!
//! `search` runs the stages. `esprit` gives first estimates of the poles, and `rank` fits them in
//! white noise. `stepwise` then chooses the modes together with a model of the noise from
//! `whitening`, which `slow_noise` extends to long periods. `projection` fits the amplitudes for
//! given poles, `refine` moves the poles, and `statistics` describes the result.

mod advice;
mod band;
mod cluster;
mod design;
mod esprit;
mod gaps;
mod householder;
mod noise;
mod onset;
mod options;
mod periodogram;
mod pole;
mod projection;
mod quantisation;
mod rank;
mod refine;
mod result;
mod sampling;
mod search;
mod series;
mod slow_noise;
mod statistics;
mod stepwise;
mod whitening;

pub use noise::{Noise, Resonance};
pub use options::{ModeShape, ModesOptions, NoiseModel};
pub use result::{Cluster, Mode, Modes};

use self::options::MAX_CHOSEN_RANK;
use self::search::fit_series;
use self::series::{Series, interleave, reserve};
use crate::progress::Progress;
use crate::{Change, Error, Notice, Result};

/// In a long series, the strongest modes alone show whether it begins before its decay.
const LONG_TRIAL_RANK: usize = 8;

/// [`modes`](crate::modes()) on rayon's current pool. NaN is a gap, and `time_of` words the time of
/// a sample as the parameter `from` takes it.
pub(crate) fn fit_modes(
    real: &[f64],
    imag: Option<&[f64]>,
    options: &ModesOptions,
    time_of: &dyn Fn(usize) -> String,
    progress: Progress,
) -> Result<Modes> {
    options.check()?;
    let samples = real.len();
    let parts = 1 + usize::from(imag.is_some());
    reserve(samples * parts, 3)?;
    let len = if options.rank.is_none() { onset::unpadded_len(real, imag) } else { samples };
    let values_from = |first| interleave(&real[first..len], imag.map(|imag| &imag[first..len]));
    let series = Series::new(values_from(0), imag.is_some(), options);
    options.check_length(len - series.gaps.len())?;
    if series.noise == NoiseModel::Counts && !series.may_be_counts {
        let message = "counts must be real whole numbers, and none may be negative";
        return Err(Error::input(message).about("noise").advise("noise", Change::to("auto")));
    }

    let fit_from = |first| {
        let options = ModesOptions { rank: None, noise: None, ..options.clone() };
        let series = Series::new(values_from(first), imag.is_some(), &options);
        options.check_length(series.len - series.gaps.len())?;
        let limit = if series.is_long() { LONG_TRIAL_RANK } else { MAX_CHOSEN_RANK };
        fit_series(&series, &options, limit, &|k| time_of(first + k), progress)
    };
    let mut late = None;
    if let Some((start, from_onset)) = onset::find(&series, fit_from)? {
        // A rise takes any number of modes, and the search for them would be long and useless.
        let mut whole = fit_series(&series, options, from_onset.rank + 2, time_of, progress)?;
        let message = "the record begins before its decay does, so this fit means little";
        // Every other notice would only describe the rise.
        whole.notices = vec![Notice::new(message).advise("from", Change::To(time_of(start)))];
        late = Some(whole).filter(|whole| onset::is_worse(whole, &from_onset));
    }
    let mut modes =
        late.map_or_else(|| fit_series(&series, options, MAX_CHOSEN_RANK, time_of, progress), Ok)?;
    let is_gap = |&k: &usize| real[k].is_nan() || imag.is_some_and(|imag| imag[k].is_nan());
    (modes.samples, modes.gaps) = (samples, (0..samples).filter(is_gap).count());
    if len < samples {
        let count = samples - len;
        modes.notices.push(Notice::routine(format!(
            "the last {count} values are all 0, so they were taken as padding and left out"
        )));
    }
    Ok(modes)
}
