//! Stepwise selection: modes are dropped, added and simplified one at a time, and the noise is
//! estimated anew after each step.

use rustfft::FftPlanner;

use super::options::{ModeShape, NoiseModel};
use super::periodogram::highest_peak;
use super::pole::Pole;
use super::projection::Fit;
use super::rank::{improved, reduced, without_weakest};
use super::refine::{Effort, refine};
use super::series::Series;
use super::whitening::sum_of_squares;
use crate::Result;
use crate::progress::Progress;

/// The other modes move little when a weak one is dropped. A new one has further to go.
const AFTER_DROPPING: Effort = Effort { iterations: 4, tolerance: 1.0 };
const AFTER_ADDING: Effort = Effort { iterations: 12, tolerance: 0.5 };

pub(super) struct Stepwise<'a> {
    series: &'a Series,
    progress: Progress<'a>,
    planner: FftPlanner<f64>,
}

impl<'a> Stepwise<'a> {
    pub fn new(series: &'a Series, progress: Progress<'a>) -> Self {
        Self { series, progress, planner: FftPlanner::new() }
    }

    /// A local minimum of the criterion, with a rank of at most `most`.
    pub fn select(&mut self, first: Fit, most: usize) -> Result<Fit> {
        let mut best = self.settled(first, AFTER_DROPPING)?;
        // False modes support each other, so dropping goes on past the first loss.
        let mut fit = best.clone();
        while let Some(smaller) = self.dropped(&fit, &|_| true)? {
            fit = smaller;
            if self.is_better(&fit, &best) {
                best = fit.clone();
            } else if self.series.noise == NoiseModel::White {
                break;
            }
        }
        while let Some(better) = self.step(&best, most)? {
            best = better;
        }
        self.with_level(best, most)
    }

    /// The first step that improves the criterion, if there is one.
    fn step(&mut self, fit: &Fit, most: usize) -> Result<Option<Fit>> {
        let series = self.series;
        let has_room = fit.rank(series) + 2 / series.parts() <= most;
        // The filter can hide a strong line, so the plain residual proposes a mode too.
        let residuals = 1 + usize::from(fit.noise.kind() != NoiseModel::White);
        for is_whitened in [true, false].into_iter().take(if has_room { residuals } else { 0 }) {
            let larger = self.with_peak(fit, is_whitened, &|_| true)?;
            let larger = larger.map(|larger| self.settled(larger, AFTER_ADDING)).transpose()?;
            if let Some(larger) = larger.filter(|larger| self.is_better(larger, fit)) {
                return Ok(Some(larger));
            }
        }
        let smaller = self.dropped(fit, &|_| true)?;
        if let Some(smaller) = smaller.filter(|smaller| self.is_better(smaller, fit)) {
            return Ok(Some(smaller));
        }
        for (j, &pole) in fit.poles.iter().enumerate().skip(series.offset.into()) {
            for others in self.replacements(fit, pole) {
                let poles = [&fit.poles[..j], &others, &fit.poles[j + 1..]].concat();
                let other = fit.with_poles(series, poles, self.progress)?;
                if other.rank(series) <= most {
                    let other = self.settled(other, AFTER_ADDING)?;
                    if self.is_better(&other, fit) {
                        return Ok(Some(other));
                    }
                }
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
    fn with_level(&self, fit: Fit, most: usize) -> Result<Fit> {
        let series = self.series;
        let has_level =
            !series.may_have_level || fit.poles.iter().any(|pole| pole.is_slow(series.len));
        if has_level || fit.noise.kind() == NoiseModel::White || fit.rank(series) >= most {
            return Ok(fit);
        }
        let poles = [&fit.poles[..], &[Pole::constant(series)]].concat();
        let level = self.settled(fit.with_poles(series, poles, self.progress)?, AFTER_ADDING)?;
        let squares = |fit: &Fit| sum_of_squares(series, &fit.residual(series));
        let is_needed = self.is_better(&level, &fit) || 2.0 * squares(&level) < squares(&fit);
        Ok(if is_needed { level } else { fit })
    }

    /// Exchanges the weakest mode for the highest peak of the residual while that lowers it.
    pub fn exchange(&mut self, mut fit: Fit) -> Result<Fit> {
        let (series, progress) = (self.series, self.progress);
        while let Some(larger) = self.with_peak(&fit, true, &|_| true)? {
            let larger = improved(series, larger, progress)?;
            match reduced(series, larger, fit.rank(series), progress)? {
                Some(other) if other.rss < fit.rss - fit.variance(series) => fit = other,
                _ => break,
            }
        }
        Ok(fit)
    }

    /// Drops and adds modes that `is_wanted` until their amplitudes have `width` parameters.
    pub fn resize(
        &mut self,
        mut fit: Fit,
        width: usize,
        is_wanted: &dyn Fn(Pole) -> bool,
    ) -> Result<Fit> {
        let offset = usize::from(self.series.offset);
        let wanted = |fit: &Fit| -> usize {
            fit.poles[offset..]
                .iter()
                .filter(|&&pole| is_wanted(pole))
                .map(|pole| pole.width())
                .sum()
        };
        // A new mode may leave the band as it is refined, so the attempts are counted.
        for _ in 0..width {
            let room = width.saturating_sub(wanted(&fit));
            match self.with_peak(&fit, true, &|pole| is_wanted(pole) && pole.width() <= room)? {
                Some(larger) => fit = self.settled(larger, AFTER_ADDING)?,
                None => break,
            }
        }
        while wanted(&fit) > width {
            fit = self.dropped(&fit, is_wanted)?.expect("a mode is wanted");
        }
        Ok(fit)
    }

    fn with_peak(
        &mut self,
        fit: &Fit,
        is_whitened: bool,
        is_wanted: &dyn Fn(Pole) -> bool,
    ) -> Result<Option<Fit>> {
        let series = self.series;
        if fit.rss <= series.exact_rss() {
            return Ok(None);
        }
        let mut residual = fit.residual(series);
        fit.noise.predict_gaps(series, &mut residual);
        if is_whitened {
            residual = fit.noise.apply(&residual, series.parts());
        }
        let peak = highest_peak(series, &residual, is_wanted, &mut self.planner);
        let poles = peak.map(|pole| [&fit.poles[..], &[pole]].concat());
        poles.map(|poles| fit.with_poles(series, poles, self.progress)).transpose()
    }

    fn dropped(&self, fit: &Fit, is_allowed: &dyn Fn(Pole) -> bool) -> Result<Option<Fit>> {
        let smaller = without_weakest(self.series, fit, is_allowed, self.progress)?;
        smaller.map(|smaller| self.settled(smaller, AFTER_DROPPING)).transpose()
    }

    /// Estimates the noise, refines the poles in it, and estimates it again.
    fn settled(&self, fit: Fit, effort: Effort) -> Result<Fit> {
        let (series, progress) = (self.series, self.progress);
        let (fit, _) = refine(series, fit.with_new_noise(series, progress)?, effort, progress)?;
        fit.with_new_noise(series, progress)
    }

    /// Of two fits that are nearly as good, the one with fewer oscillations is the better. The
    /// margin ends the search.
    fn is_better(&self, a: &Fit, b: &Fit) -> bool {
        let series = self.series;
        let score = |fit: &Fit| {
            let is_pair = |pole: &&Pole| pole.width() > series.parts();
            let pairs = fit.poles.iter().filter(is_pair).count();
            fit.criterion(series)
                + if series.shape == ModeShape::Damped { 2.0 * pairs as f64 } else { 0.0 }
        };
        score(a) < score(b) - 0.5
    }
}
