//! Reasons to read a fit with care, and what would improve it.

use std::ops::Range;

use super::options::{MAX_CHOSEN_RANK, ModeShape, ModesOptions, NoiseModel};
use super::projection::Fit;
use super::rank::is_white;
use super::refine::MAX_ITERATIONS;
use super::result::{Mode, Modes};
use super::series::Series;
use crate::lanczos::norm;
use crate::{Change, Notice};

/// The residual is compared among at most this many stretches, of at least as many samples.
const STRETCHES: usize = 16;
/// Steady noise almost never has a stretch with this many times the usual energy.
const BURST: f64 = 8.0;

/// `is_moving` says that the refinement ran out of iterations, and `is_cut_short` that the search
/// for modes ran out of steps. `time_of` words the time of a sample.
pub(super) fn notices(
    series: &Series,
    fit: &Fit,
    modes: &Modes,
    options: &ModesOptions,
    [is_moving, is_cut_short]: [bool; 2],
    time_of: &dyn Fn(usize) -> String,
) -> Vec<Notice> {
    let mut all = Vec::from_iter(overlap(modes).into_iter().chain(cancellation(modes)));
    let is_exact = series.is_noiseless(fit.rss);
    if series.noise == NoiseModel::White && fit.width() > 0 && !is_white(series, fit) {
        let message = "the residual is not white noise, so the standard errors are probably too \
                       small and weak modes may be noise";
        all.push(Notice::new(message).advise("noise", Change::to("auto")));
    } else if let Some(samples) = (!is_exact).then(|| burst(series, fit)).flatten() {
        let [first, last] = [samples.start, samples.end - 1].map(time_of);
        let notice = Notice::new(format!(
            "the residual is far stronger from {first} to {last} than elsewhere, so the fit is \
             poor there and its errors are too small"
        ));
        let side = if samples.start + samples.end < series.len { "from" } else { "to" };
        all.push(notice.advise(side, Change::Choose));
    }
    if let Some(asked) = options.rank.filter(|&asked| asked > modes.rank) {
        let reason = match (is_exact, &options.band) {
            (true, _) => "further modes would only fit rounding errors",
            (false, Some(_)) => "no further mode stays inside the band",
            (false, None) => "only the last value is left unexplained, and one value is no mode",
        };
        all.push(Notice::new(format!("the rank is {}, not {asked}, because {reason}", modes.rank)));
    } else if options.rank.is_none() && fit.rank(series) + 1 >= MAX_CHOSEN_RANK {
        let message =
            format!("the rank is chosen only up to {MAX_CHOSEN_RANK}, and there may be more modes");
        let notice = Notice::new(message).advise("band", Change::Choose);
        all.push(notice.advise("rank", Change::Choose));
    } else if is_cut_short {
        let message = "the search of so long a series was cut short, and there may be more modes";
        all.push(Notice::new(message).advise("band", Change::Choose));
    }
    if is_moving {
        let message = format!("the fit was still improving after {MAX_ITERATIONS} iterations");
        let change = if options.rank.is_some() { Change::Lower } else { Change::Choose };
        all.push(Notice::new(message).advise("rank", change));
    }
    let duration = modes.samples as f64 * modes.dt;
    let cycles = || modes.modes.iter().filter(|mode| mode.frequency != 0.0 && !mode.trend);
    let steady = cycles()
        .filter(|mode| mode.decay.abs() < (3.0 * mode.decay_error).min(3.0 / duration))
        .count();
    if options.shape == ModeShape::Damped && !is_exact && 2 * steady > cycles().count() {
        let message = match cycles().count() {
            1 => "the oscillation has no significant decay".into(),
            count => format!("{steady} of the {count} oscillations have no significant decay"),
        };
        let message = message + ", and a fit without decay is more precise and safer to forecast";
        all.push(Notice::routine(message).advise("shape", Change::to("steady")));
    }
    let is_at_nyquist =
        |mode: &Mode| !modes.complex && (0.5 / modes.dt - mode.frequency) * duration < 0.1;
    if let Some(index) = modes.modes.iter().position(is_at_nyquist) {
        all.push(Notice::routine(format!(
            "mode {} is at the Nyquist frequency, where only amplitude·cos(phase) can be measured",
            index + 1
        )));
    }
    all
}

/// The samples where the whitened residual is strongest, if steady noise cannot explain that. An
/// outlier, a second strike or an earthquake makes such a burst.
fn burst(series: &Series, fit: &Fit) -> Option<Range<usize>> {
    let errors = fit.whitened_residual(series);
    let len = series.len.div_ceil(STRETCHES).max(STRETCHES);
    let mean_square = |(index, errors): (usize, &[f64])| {
        let samples = index * len..series.len.min((index + 1) * len);
        let measured = samples.len() - series.gaps_in(samples.clone()).len();
        (measured >= STRETCHES).then(|| (norm(errors).powi(2) / measured as f64, samples))
    };
    let stretches = errors.chunks(len * series.parts()).enumerate().filter_map(mean_square);
    let mut stretches = Vec::from_iter(stretches);
    stretches.sort_by(|a, b| a.0.total_cmp(&b.0));
    // Sparse counts leave stretches that are all zero, and then the median says nothing.
    let usual = stretches.get(stretches.len() / 2)?.0.max(fit.noise.least_variance);
    stretches.pop().filter(|strongest| strongest.0 > BURST * usual).map(|strongest| strongest.1)
}

/// Names the strongest cluster.
fn overlap(modes: &Modes) -> Option<Notice> {
    let (first, others) = modes.clusters.split_first()?;
    let numbers = Vec::from_iter(first.modes.iter().map(|index| (index + 1).to_string()));
    let (last, earlier) = numbers.split_last()?;
    let also = if others.is_empty() { "" } else { ", and so do weaker ones" };
    let message = format!(
        "modes {} and {last} overlap{also}; they may be one oscillation whose frequency or damping \
         changes, and then their separate values mean nothing",
        earlier.join(", ")
    );
    let share: f64 = first.modes.iter().map(|&index| modes.modes[index].share).sum();
    let cycles = modes.modes.iter().filter(|mode| !mode.trend).map(|mode| mode.share);
    let is_strong = share > 0.1 * cycles.sum::<f64>();
    Some(if is_strong { Notice::new(message) } else { Notice::routine(message) })
}

fn cancellation(fit: &Modes) -> Option<Notice> {
    let is_alone = |index| fit.clusters.iter().all(|cluster| !cluster.modes.contains(&index));
    let numbered = || fit.modes.iter().zip(1..);
    let cancelling = || numbered().filter(|(mode, number)| mode.cancels && is_alone(number - 1));
    let numbers: Vec<String> = cancelling().map(|(_, number)| number.to_string()).collect();
    let message = match &numbers[..] {
        [] => return None,
        [one] => format!(
            "mode {one} imitates a polynomial trend, so its curve means something but its \
             amplitude, frequency and decay do not"
        ),
        [others @ .., last] => format!(
            "modes {} and {last} have large amplitudes that nearly cancel, as for a polynomial \
             trend, so they mean something only together",
            others.join(", ")
        ),
    };
    let is_trend = cancelling().all(|(mode, _)| mode.trend);
    Some(if is_trend { Notice::routine(message) } else { Notice::new(message) })
}
