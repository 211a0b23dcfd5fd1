//! Reasons to read a fit with care, and what would improve it.

use super::options::{MAX_CHOSEN_RANK, ModeShape, ModesOptions, NoiseModel};
use super::projection::Fit;
use super::rank::is_white;
use super::refine::MAX_ITERATIONS;
use super::result::{Mode, Modes};
use super::series::Series;
use crate::{Change, Notice};

/// `is_moving` says that the refinement ran out of iterations.
pub(super) fn notices(
    series: &Series,
    fit: &Fit,
    modes: &Modes,
    options: &ModesOptions,
    is_moving: bool,
) -> Vec<Notice> {
    let mut all = Vec::from_iter(cancellation(&modes.modes));
    let is_exact = series.is_noiseless(fit.rss);
    if series.noise == NoiseModel::White && fit.width() > 0 && !is_white(series, fit) {
        let message = "the residual is not white noise, so the standard errors are probably too \
                       small and weak modes may be noise";
        all.push(Notice::new(message).advise("noise", Change::to("auto")));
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

fn cancellation(modes: &[Mode]) -> Option<Notice> {
    let cancelling = || modes.iter().zip(1..).filter(|(mode, _)| mode.cancels);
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
