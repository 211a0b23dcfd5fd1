//! Modes that overlap in the spectrum and describe one oscillation together.
//!
//! A pendulum slows at large angles, and a daily cycle swells in summer. No single mode does that,
//! so several close ones share the work, and their separate lifetimes mean nothing.

use std::f64::consts::TAU;

use num_complex::Complex64;

use super::options::NoiseModel;
use super::result::{Cluster, Mode, Modes};

/// The times at which the envelope of a cluster is evaluated.
const POINTS: usize = 2000;
/// A mode with less than this fraction of the energy of a group hardly changes it.
const NEGLIGIBLE: f64 = 0.05;

pub(super) fn clusters(fit: &Modes) -> Vec<Cluster> {
    let duration = fit.samples as f64 * fit.dt;
    let is_cycle = |&j: &usize| fit.modes[j].shows_two_cycles(duration);
    let resolution = TAU / duration;
    let overlap = |a: &Mode, b: &Mode| {
        let (widths, narrower) = (a.decay.abs() + b.decay.abs(), a.decay.abs().min(b.decay.abs()));
        // A far broader mode is a brief transient, which must not join unrelated lines.
        TAU * (a.frequency - b.frequency).abs()
            < resolution + widths.min(2.0 * narrower + resolution)
    };
    let mut left = Vec::from_iter((0..fit.modes.len()).filter(is_cycle).rev());
    let mut all = Vec::new();
    while let Some(first) = left.pop() {
        let mut group = vec![first];
        while let Some(at) =
            left.iter().position(|&j| group.iter().any(|&k| overlap(&fit.modes[j], &fit.modes[k])))
        {
            group.push(left.remove(at));
        }
        group.sort_unstable();
        // Two modes that leave white noise describe the record fully, as a true doublet does.
        if group.len() > 2 || group.len() == 2 && fit.noise.kind == NoiseModel::Coloured {
            all.extend(summed(fit, group, duration));
        }
    }
    all
}

/// `None` if one mode dominates the group.
fn summed(fit: &Modes, modes: Vec<usize>, duration: f64) -> Option<Cluster> {
    let members = || modes.iter().map(|&j| &fit.modes[j]);
    let slowest = members().map(|mode| mode.decay).fold(f64::MAX, f64::min);
    let span = if slowest > 0.0 { duration.min(5.0 / slowest) } else { duration };
    // Relative to the largest value, so that no square overflows.
    let size = members().map(|mode| mode.analytic(0.0).norm().max(mode.analytic(span).norm()));
    let size = size.fold(0.0, f64::max);
    let mut own = vec![0.0; modes.len()];
    // Sums of 1, t, t², ln|z| and t·ln|z|, and of the frequency, each weighted by |z|².
    let (mut sums, mut frequency) = ([0.0; 5], 0.0);
    for t in (0..POINTS).map(|k| span * k as f64 / POINTS as f64) {
        let (mut z, mut slope) = (Complex64::ZERO, Complex64::ZERO);
        for (mode, own) in members().zip(&mut own) {
            let term = mode.analytic(t) / size;
            z += term;
            slope += term * Complex64::new(-mode.decay, TAU * mode.frequency);
            *own += term.norm_sqr();
        }
        let (x, height) = (t / span, z.norm().max(f64::MIN_POSITIVE).ln());
        let terms = [1.0, x, x * x, height, x * height];
        sums.iter_mut().zip(terms).for_each(|(sum, term)| *sum += z.norm_sqr() * term);
        frequency += (z.conj() * slope).im / TAU;
    }
    let [energy, x, xx, y, xy] = sums;
    let decay = (x * y - energy * xy) / (energy * xx - x * x) / span;
    let lifetime = (decay * duration > 0.5).then(|| decay.recip());
    let is_shared = own.iter().filter(|&&own| own > NEGLIGIBLE * energy).count() > 1;
    is_shared.then(|| Cluster { modes, frequency: frequency / energy, lifetime })
}
