//! The answer of a fit in a sentence: its strongest cycle, decay or resonance.

use std::f64::consts::TAU;

use crate::app::report::number;
use crate::files::printable;
use crate::{Change, Cluster, Mode, Modes, Resonance};

/// An answer with less than this fraction of the unexplained energy says how little it has.
const FAINT_SHARE: f64 = 0.02;

/// What the answer is about.
#[derive(Clone, Copy)]
enum Leader<'a> {
    Cycle(&'a Mode),
    Cluster(&'a Cluster),
    /// A mode that decays or grows without a clear swing.
    Exponential(&'a Mode),
    Resonance(&'a Resonance),
}

/// Whatever has a clear frequency or rate and the most energy, with its share of that.
fn leader(fit: &Modes) -> Option<(Leader<'_>, f64)> {
    let span = fit.samples as f64 * fit.dt;
    let modes = fit.modes.iter().enumerate().filter_map(|(index, mode)| {
        let is_alone = fit.clusters.iter().all(|cluster| !cluster.modes.contains(&index));
        let frequency = mode.frequency.abs();
        let lasts = frequency * span.min(3.0 / mode.decay.abs()) >= 2.0;
        let swings = TAU * frequency > mode.decay.max(TAU / span) && mode.decay > 0.0;
        let is_cycle = lasts || swings && frequency > 10.0 * mode.frequency_error;
        // Part of a cycle can pass for growth.
        let rate = if frequency == 0.0 { mode.decay.abs() } else { mode.decay };
        let has_rate = rate > 3.0 * mode.decay_error;
        let leader = if is_cycle { Leader::Cycle(mode) } else { Leader::Exponential(mode) };
        (is_alone && !mode.trend && (is_cycle || has_rate)).then_some((leader, mode.share))
    });
    let clusters = fit.clusters.iter().map(|cluster| {
        (Leader::Cluster(cluster), cluster.modes.iter().map(|&j| fit.modes[j].share).sum())
    });
    let resonances = fit.noise.resonances.iter().map(|resonance| {
        let mean_square = resonance.amplitude.powi(2) / if fit.complex { 1.0 } else { 2.0 };
        let fraction = mean_square * (fit.samples - fit.gaps) as f64 / fit.residual_sum_of_squares;
        (Leader::Resonance(resonance), fraction.min(1.0) * fit.unexplained)
    });
    modes.chain(clusters).chain(resonances).max_by(|a, b| a.1.total_cmp(&b.1))
}

/// Whether the series is real, and its answer is a lifetime.
pub(crate) fn is_decay(fit: &Modes) -> bool {
    !fit.complex && matches!(leader(fit), Some((Leader::Exponential(mode), _)) if mode.decay > 0.0)
}

/// Whether people would name these modes by their frequencies, and not by their periods.
pub(super) fn suits_frequencies(fit: &Modes) -> bool {
    let frequency = match leader(fit) {
        Some((Leader::Cycle(mode), _)) => mode.frequency,
        Some((Leader::Cluster(cluster), _)) => cluster.frequency,
        Some((Leader::Resonance(resonance), _)) => resonance.frequency,
        _ => fit.strongest_period().map_or(0.0, f64::recip),
    };
    fit.complex || frequency > 1.0 && matches!(fit.time_unit.as_deref(), None | Some("s"))
}

/// The answer: the strongest cycle or lifetime, or a resonance of the noise, or that there is none.
pub(crate) fn modes_answer(fit: &Modes) -> String {
    let mut remedies = fit.notices.iter().flat_map(|notice| &notice.remedies);
    if remedies.any(|it| it.parameter == "from" && matches!(it.change, Change::To(_))) {
        return "There is no answer yet, because the fit must begin later.".into();
    }
    // The last digit is the first uncertain one.
    let digits = |value: f64, error: f64| match number::measured(value, error / 10.0, 6) {
        text if (10.0..1e6).contains(&value.abs()) && text.contains('e') => {
            text.parse().map_or(text, |rounded: f64| rounded.to_string())
        }
        text => text,
    };
    let unit = time_unit(fit).map(|unit| format!(" {unit}")).unwrap_or_default();
    let pace = |frequency: f64, error: f64| {
        if !suits_frequencies(fit) {
            let period = frequency.abs().recip();
            return format!("a period of {}{unit}", digits(period, error * period * period));
        }
        let unit = match (fit.time_unit.as_deref(), unit.as_str()) {
            (Some("s"), _) => " Hz".into(),
            (Some(unit), _) => format!(" per {}", printable(unit)),
            (None, "") => String::new(),
            (None, _) => " per sample".into(),
        };
        format!("a frequency of {}{unit}", digits(frequency, error))
    };
    let e_folding = |mode: &Mode| {
        let time = mode.decay.abs().recip();
        let is_long = time > fit.samples as f64 * fit.dt;
        let remark = if is_long { ", which is longer than the record" } else { "" };
        format!("{}{unit}{remark}", digits(time, mode.decay_error * time * time))
    };
    let Some((leader, share)) = leader(fit) else {
        return match &fit.modes[..] {
            [] if fit.residual_sum_of_squares == 0.0 => "There is no mode, and no noise.",
            [] => "No mode stands out from the noise.",
            all if all.iter().all(|mode| mode.trend) => {
                "Beside the trend, no mode stands out from the noise."
            }
            _ => "No mode lasts for two cycles, and none has a clear decay.",
        }
        .into();
    };
    let answer = match leader {
        Leader::Cycle(mode) => {
            let dies = mode.lifetime.map(|_| format!(" and a lifetime of {}", e_folding(mode)));
            let pace = pace(mode.frequency, mode.frequency_error);
            format!("The strongest cycle has {pace}{}.", dies.unwrap_or_default())
        }
        Leader::Cluster(&Cluster { frequency, lifetime, .. }) => {
            let dies = lifetime
                .map(|time| format!(" and a lifetime of {}{unit}", digits(time, time / 20.0)));
            let pace = pace(frequency, 2e-3 * frequency.abs());
            format!(
                "The strongest cycle varies. On average it has {pace}{}.",
                dies.unwrap_or_default()
            )
        }
        Leader::Exponential(mode) if mode.decay > 0.0 => {
            format!("The strongest decay has a lifetime of {}.", e_folding(mode))
        }
        Leader::Exponential(mode) => {
            format!("The strongest mode grows by a factor of e in {}.", e_folding(mode))
        }
        Leader::Resonance(&Resonance { frequency, decay, .. }) => {
            // The standard error of a Lorentzian's centre. The filter is too rough for more digits.
            let error = (decay / (fit.samples as f64 * fit.dt)).sqrt() / TAU;
            let pace = pace(frequency, error.max(1e-3 * frequency.abs()));
            format!("The strongest cycle is a resonance of the noise, with {pace}.")
        }
    };
    match share < FAINT_SHARE * fit.unexplained {
        true => format!("{answer} It has only {} of the energy.", share_without_trend(fit, share)),
        false => answer,
    }
}

/// A `share` of the whole energy, as a share of the energy that the trend leaves.
pub(crate) fn share_without_trend(fit: &Modes, share: f64) -> String {
    let others = fit.modes.iter().filter(|mode| !mode.trend).map(|mode| mode.share);
    let total = others.sum::<f64>() + fit.unexplained;
    // It keeps its digits close to 0%, and is 100% only if it is exactly that.
    match if total > 0.0 { 100.0 * (share / total) } else { 0.0 } {
        0.0 => "0%".into(),
        ..1e-5 => "<0.00001%".into(),
        percent @ ..1.0 => format!("{percent:.*}%", (1.0 - percent.log10().floor()) as usize),
        99.95..100.0 => ">99.9%".into(),
        percent => format!("{percent:.1}%"),
    }
}

/// The unit of time as it follows a number, if it is known.
pub(crate) fn time_unit(fit: &Modes) -> Option<String> {
    match fit.time_unit.as_deref() {
        Some("d") => Some("days".into()),
        Some("year") => Some("years".into()),
        Some(unit) => Some(printable(unit)),
        None => (fit.dt == 1.0 && fit.start.is_none()).then(|| "samples".into()),
    }
}
