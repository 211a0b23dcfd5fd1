//! Stepwise selection: modes are dropped, added and simplified one at a time, and the noise is
//! estimated anew after each step.

use std::f64::consts::PI;

use rustfft::FftPlanner;

use super::options::NoiseModel;
use super::periodogram::highest_peak;
use super::pole::Pole;
use super::projection::Fit;
use super::rank::{improved, reduced};
use super::refine::{Effort, refine};
use super::series::Series;
use super::whitening::sum_of_squares;
use crate::Result;
use crate::progress::Progress;

/// The other modes move little when a weak one is dropped. A new one has further to go.
const AFTER_DROPPING: Effort = Effort { iterations: 4, tolerance: 1.0 };
const AFTER_ADDING: Effort = Effort { iterations: 12, tolerance: 0.5 };

/// The steps of one selection times the length of the series. It keeps the search to seconds.
const STEP_BUDGET: usize = 8_000_000;
const LEAST_STEPS: usize = 4;

pub(super) struct Stepwise<'a> {
    /// Whether a selection ended on its budget, and not at a minimum.
    pub is_cut_short: bool,
    series: &'a Series,
    progress: Progress<'a>,
    planner: FftPlanner<f64>,
}

impl<'a> Stepwise<'a> {
    pub fn new(series: &'a Series, progress: Progress<'a>) -> Self {
        Self { is_cut_short: false, series, progress, planner: FftPlanner::new() }
    }

    /// A local minimum of the criterion, with a rank of at most `most`.
    pub fn select(&mut self, first: Fit, most: usize) -> Result<Fit> {
        let (_, mut best) = self.pruned(first)?;
        let mut steps = 1..(STEP_BUDGET / self.series.len).max(LEAST_STEPS);
        while let Some(better) = self.step(&best, most)? {
            best = better;
            if steps.next().is_none() {
                self.is_cut_short = true;
                break;
            }
        }
        self.with_level(best, most)
    }

    /// The fit with all its modes in the noise that it leaves, and the best fit with some of them.
    pub fn pruned(&self, first: Fit) -> Result<(Fit, Fit)> {
        let all = self.settled(first, AFTER_DROPPING)?;
        let mut best = all.clone();
        // False modes support each other, so dropping goes on past the first loss. Many are dropped
        // several at a time, and the single steps that follow make up for that.
        let mut fit = best.clone();
        while let Some(smaller) = self.dropped(&fit, 1 + fit.poles.len() / 8, &|_| true)? {
            fit = smaller;
            if self.is_better(&fit, &best) {
                best = fit.clone();
            } else if self.series.noise == NoiseModel::White || self.series.is_long() {
                break;
            }
        }
        while let Some(smaller) = self.without_one(&best, 1)? {
            best = smaller;
        }
        Ok((all, best))
    }

    /// The first step that improves the fit, if there is one.
    fn step(&mut self, fit: &Fit, most: usize) -> Result<Option<Fit>> {
        let series = self.series;
        // The filter can hide a strong line, so the plain residual proposes modes too: its highest
        // peak, and the highest one within each resonance.
        let mut proposals = vec![(true, (PI, 0.0))];
        if fit.noise.kind() != NoiseModel::White {
            let resonances = fit.noise.resonances(series.is_complex).into_iter().take(2);
            let resonances = resonances.map(|peak| (peak.decay, peak.angle));
            proposals.extend([(PI, 0.0)].into_iter().chain(resonances).map(|peak| (false, peak)));
        }
        for (is_whitened, (width, angle)) in proposals {
            let is_wanted = |pole: Pole| {
                (pole.angle - angle).abs() <= 3.0 * width
                    && fit.rank(series) + pole.width() / series.parts() <= most
            };
            if let Some(poles) = self.with_peak(fit, is_whitened, &is_wanted) {
                let larger = self.moved(fit, poles, AFTER_ADDING)?;
                if self.is_better(&larger, fit) {
                    return Ok(Some(larger));
                }
            }
        }
        if let Some(smaller) = self.without_one(fit, if series.is_long() { 1 } else { 3 })? {
            return Ok(Some(smaller));
        }
        let modes = fit.poles.iter().enumerate().skip(series.offset.into());
        for (j, &pole) in modes.filter(|_| !series.is_noiseless(fit.rss)) {
            for others in self.replacements(fit, pole) {
                let poles = [&fit.poles[..j], &others, &fit.poles[j + 1..]].concat();
                let other = self.moved(fit, poles, AFTER_ADDING)?;
                if other.rank(series) <= most && self.is_better(&other, fit) {
                    return Ok(Some(other));
                }
            }
        }
        Ok(None)
    }

    /// A better fit without one of the `count` weakest modes. A false mode seems stronger than it
    /// is, because the others have adapted to it.
    fn without_one(&self, fit: &Fit, count: usize) -> Result<Option<Fit>> {
        let mut untried = fit.poles.clone();
        for _ in 0..count {
            let is_untried = |pole| untried.contains(&pole);
            let Some(poles) = fit.without_weakest(self.series, 1, &is_untried, self.progress)?
            else {
                break;
            };
            untried.retain(|pole| poles.contains(pole));
            let smaller = self.moved(fit, poles, AFTER_ADDING)?;
            if self.is_better(&smaller, fit) {
                return Ok(Some(smaller));
            }
        }
        Ok(None)
    }

    /// What may stand in for a mode that shows no whole cycle. Least squares cannot get there by
    /// itself, and the residual hardly shows it, because exponentials are so much alike.
    fn replacements(&self, fit: &Fit, pole: Pole) -> Vec<Vec<Pole>> {
        let series = self.series;
        let (is_slow, constant) = (pole.is_slow(series.len), Pole::constant(series));
        let mut all = Vec::new();
        if pole == constant || !(is_slow || pole.angle.abs() < pole.decay.abs()) {
            return all;
        }
        let exponential = |decay| Pole::new(decay, 0.0, series);
        let spread = (0.4 * pole.decay.abs()).max(0.5 / series.len as f64);
        if series.may_have_level && !fit.poles.contains(&constant) {
            all.extend(is_slow.then(|| vec![constant]));
            all.push(vec![exponential(pole.decay), constant]);
        }
        all.extend((pole.width() > series.parts()).then(|| vec![exponential(pole.decay)]));
        all.push(vec![exponential(pole.decay - spread), exponential(pole.decay + spread)]);
        all
    }

    /// Coloured noise can absorb the mean of a record, and a forecast would then fall to zero. This
    /// adds a constant if the criterion wants one, or if the mean exceeds the scatter about it.
    pub fn with_level(&self, fit: Fit, most: usize) -> Result<Fit> {
        let series = self.series;
        let has_level =
            !series.may_have_level || fit.poles.iter().any(|pole| pole.is_slow(series.len));
        if has_level || fit.noise.kind() == NoiseModel::White || fit.rank(series) >= most {
            return Ok(fit);
        }
        let poles = [&fit.poles[..], &[Pole::constant(series)]].concat();
        let level = self.moved(&fit, poles, AFTER_ADDING)?;
        let squares = |fit: &Fit| sum_of_squares(series, fit.residual(series));
        let is_needed = self.is_better(&level, &fit) || 2.0 * squares(&level) < squares(&fit);
        Ok(if is_needed { level } else { fit })
    }

    /// Exchanges the weakest mode for the highest peak of the residual while that lowers it.
    pub fn exchange(&mut self, mut fit: Fit) -> Result<Fit> {
        let (series, progress) = (self.series, self.progress);
        while let Some(poles) = self.with_peak(&fit, true, &|_| true) {
            let larger = improved(series, fit.with_poles(series, poles, progress)?, progress)?;
            match reduced(series, larger, fit.rank(series), progress)? {
                Some(other) if other.rss < fit.rss - fit.variance(series) => fit = other,
                _ => break,
            }
        }
        Ok(fit)
    }

    /// Adds and drops modes that `is_wanted` until their amplitudes have `width` parameters. Each
    /// fit that may be the last goes through `finish`.
    pub fn resize(
        &mut self,
        mut fit: Fit,
        width: usize,
        is_wanted: &dyn Fn(Pole) -> bool,
        finish: impl Fn(Fit) -> Result<(Fit, bool)>,
    ) -> Result<(Fit, bool)> {
        let offset = usize::from(self.series.offset);
        let wanted = |fit: &Fit| -> usize {
            let poles = fit.poles[offset..].iter().filter(|&&pole| is_wanted(pole));
            poles.map(|pole| pole.width()).sum()
        };
        // A new mode may leave the band as it is refined, so the attempts are counted.
        for _ in 0..width {
            let room = width.saturating_sub(wanted(&fit));
            match self.with_peak(&fit, true, &|pole| is_wanted(pole) && pole.width() <= room) {
                Some(poles) => fit = self.moved(&fit, poles, AFTER_ADDING)?,
                None => break,
            }
        }
        // Another may enter the band as the fit is finished.
        loop {
            while wanted(&fit) > width {
                fit = self.dropped(&fit, 1, is_wanted)?.expect("a mode is wanted");
            }
            match finish(fit)? {
                (finished, _) if wanted(&finished) > width => fit = finished,
                finished => return Ok(finished),
            }
        }
    }

    /// The poles of the fit, and one more at the highest peak of its residual that `is_wanted`.
    fn with_peak(
        &mut self,
        fit: &Fit,
        is_whitened: bool,
        is_wanted: &dyn Fn(Pole) -> bool,
    ) -> Option<Vec<Pole>> {
        let series = self.series;
        if series.is_noiseless(fit.rss) {
            return None;
        }
        let residual =
            if is_whitened { fit.whitened_residual(series) } else { fit.bridged_residual(series) };
        let peak = highest_peak(series, &residual, is_wanted, &mut self.planner);
        peak.map(|pole| [&fit.poles[..], &[pole]].concat())
    }

    fn dropped(
        &self,
        fit: &Fit,
        count: usize,
        is_allowed: &dyn Fn(Pole) -> bool,
    ) -> Result<Option<Fit>> {
        let poles = fit.without_weakest(self.series, count, is_allowed, self.progress)?;
        poles.map(|poles| self.moved(fit, poles, AFTER_DROPPING)).transpose()
    }

    fn moved(&self, fit: &Fit, poles: Vec<Pole>, effort: Effort) -> Result<Fit> {
        self.settled(fit.with_poles(self.series, poles, self.progress)?, effort)
    }

    /// Estimates the noise, refines the poles in it, and estimates it again.
    fn settled(&self, fit: Fit, effort: Effort) -> Result<Fit> {
        let (series, progress) = (self.series, self.progress);
        let (fit, _) = refine(series, fit.with_new_noise(series, progress)?, effort, progress)?;
        fit.with_new_noise(series, progress)
    }

    /// The margin ends the search.
    fn is_better(&self, a: &Fit, b: &Fit) -> bool {
        self.score(a) < self.score(b) - 0.5
    }

    /// The criterion, with a higher price on the modes that a real record suggests too easily.
    fn score(&self, fit: &Fit) -> f64 {
        let series = self.series;
        let cycles = Vec::from_iter(fit.poles.iter().filter(|pole| pole.is_free[1]));
        // No model of real noise is quite right, so each decay must earn a margin. A damped
        // oscillation must also beat the two exponentials that the criterion prices alike.
        let mut price = fit
            .poles
            .iter()
            .map(|pole| match pole.is_free {
                // It would only remove an outlier at one end of the series.
                _ if pole.decay.abs() > 3.0 => 5.0,
                [true, true] => 1.2,
                [true, false] => 0.7,
                // A constant costs the criterion so little that independent noise often earns it.
                [false, false] if fit.noise.kind() != NoiseModel::Coloured => 1.0,
                _ => 0.0,
            })
            .sum::<f64>();
        // A line that wanders looks like two lines that the record is too short to resolve.
        if fit.noise.kind() == NoiseModel::Coloured {
            let is_near = |a: &Pole, b: &Pole| {
                (a.decay - b.decay).hypot(a.angle - b.angle) * (series.len as f64) < PI
            };
            let pairs = (0..cycles.len())
                .filter(|&j| cycles[..j].iter().any(|other| is_near(other, cycles[j])));
            price += 10.0 * pairs.count() as f64;
        }
        fit.criterion(series) + price * series.count().ln()
    }
}
