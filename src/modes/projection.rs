//! The best amplitudes for given poles, and the derivatives that move the poles.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::rc::Rc;

use faer::{Col, ColRef, Mat, MatRef};
use num_complex::Complex64;

use super::design::{Factored, add_multiple, factor};
use super::householder::{back_substitute, r_factor};
use super::options::NoiseModel;
use super::pole::{Pole, indexed};
use super::series::Series;
use super::whitening::{DECISIVE, Whitening};
use crate::Result;
use crate::progress::Progress;

/// The generalised least-squares fit with fixed poles and fixed noise.
#[derive(Clone)]
pub(super) struct Fit {
    pub poles: Vec<Pole>,
    pub noise: Rc<Whitening>,
    /// The parameters of the amplitudes, each at its mode's peak.
    pub coefficients: Col<f64>,
    /// See [`Factored::r`].
    r: Mat<f64>,
    /// The sum of squares of the whitened residual.
    pub rss: f64,
    log_determinant: f64,
    residual: Rc<OnceCell<Vec<f64>>>,
}

impl Fit {
    pub fn new(
        series: &Series,
        poles: Vec<Pole>,
        noise: Rc<Whitening>,
        progress: Progress,
    ) -> Result<Self> {
        let Factored { r, outside, log_determinant } = factor(series, &poles, &noise, progress)?;
        let width = r.ncols() / 2;
        let coefficients = back_substitute(&r, width);
        let rss = outside + r.get(width.., 2 * width).squared_norm_l2();
        Ok(Self { poles, noise, coefficients, r, rss, log_determinant, residual: Rc::default() })
    }

    /// The fit with other poles in the same noise.
    pub fn with_poles(
        &self,
        series: &Series,
        poles: Vec<Pole>,
        progress: Progress,
    ) -> Result<Self> {
        Self::new(series, poles, self.noise.clone(), progress)
    }

    /// The fit with the same poles, in the noise that its residual shows.
    pub fn with_new_noise(self, series: &Series, progress: Progress) -> Result<Self> {
        if series.noise == NoiseModel::White {
            return Ok(self);
        }
        let noise = Whitening::estimate(series, self.residual(series), series.noise);
        match [self.noise.kind(), noise.kind()] {
            [NoiseModel::White, NoiseModel::White] => Ok(self),
            _ => Self::new(series, self.poles, noise.into(), progress),
        }
    }

    /// The Bayesian information criterion of the modes and the noise together. A frequency is known
    /// to N^(-3/2), so it costs more than an amplitude. Short series pay more, since noise fits
    /// them easily.
    pub fn criterion(&self, series: &Series) -> f64 {
        let count = series.count();
        let amplitudes = self.width() - usize::from(series.offset) * series.parts();
        // A steady mode at the Nyquist frequency has no free rate, but it was chosen among others.
        let is_pinned = |pole: &&Pole| pole.is_free == [false; 2] && pole.angle != 0.0;
        let rates = self.free().len() + self.poles.iter().filter(is_pinned).count();
        let rates = rates as f64 * if series.is_complex { 1.5 } else { 2.0 };

        let noise = match self.noise.kind() {
            NoiseModel::White => 0,
            _ => 1 + (self.noise.order() * series.parts()).max(1),
        };
        let deviance = self.noise.deviance(series.credible(self.rss), count);
        let cost = count.max(100.0).ln() * count / self.degrees_of_freedom(series);
        deviance + self.log_determinant + ((amplitudes + noise) as f64 + rates) * cost
    }

    /// Whether it takes for noise what `other` takes for modes, and is decisively better for that.
    pub fn has_clearly_better_noise(&self, other: &Self, series: &Series) -> bool {
        self.noise.kind() != NoiseModel::White
            && self.criterion(series) < other.criterion(series) - DECISIVE
    }

    fn degrees_of_freedom(&self, series: &Series) -> f64 {
        (series.count() - (self.width() + self.free().len()) as f64).max(1.0)
    }

    /// The variance of each real value of the whitened noise.
    pub fn variance(&self, series: &Series) -> f64 {
        (self.rss / self.degrees_of_freedom(series)).max(self.noise.least_variance)
    }

    /// The decays and angles that may move. Each has the index of a parameter of its amplitude.
    pub fn free(&self) -> Vec<usize> {
        let free = |(at, pole): (usize, Pole)| (at..at + 2).filter(move |j| pole.is_free[j - at]);
        indexed(&self.poles).flat_map(free).collect()
    }

    /// The poles that are left after dropping `count` of those that `is_allowed`, each time the one
    /// that the others replace best. `None` if there is none to drop.
    pub fn without_weakest(
        &self,
        series: &Series,
        count: usize,
        is_allowed: &dyn Fn(Pole) -> bool,
        progress: Progress,
    ) -> Result<Option<Vec<Pole>>> {
        let mut poles = self.poles.clone();
        let mut r = faer::concat![[self.columns(), self.curve().as_mat()]];
        for _ in 0..count {
            let width = r.ncols() - 1;
            let coefficients = back_substitute(&r, width);
            let mut inverse = Mat::identity(width, width);
            r.get(..width, ..width).solve_upper_triangular_in_place(inverse.as_mut());
            let mut weakest = None;
            let modes = indexed(&poles).enumerate().skip(series.offset.into());
            for (index, (at, pole)) in modes.filter(|(_, (_, pole))| is_allowed(*pole)) {
                // The residual would rise by the square of the amplitude over its covariance, TᵀT.
                let t = r_factor(inverse.subrows(at, pole.width()).transpose(), progress)?;
                let mut x = coefficients.subrows(at, pole.width()).to_owned();
                t.transpose().solve_lower_triangular_in_place(x.as_mat_mut());
                let loss = x.squared_norm_l2().max(0.0);
                if weakest.is_none_or(|(least, _, _)| loss < least) {
                    weakest = Some((loss, index, at));
                }
            }
            let Some((_, index, at)) = weakest else { break };
            let end = at + poles.remove(index).width();
            r = r_factor(faer::concat![[r.get(.., ..at), r.get(.., end..)]].as_ref(), progress)?;
        }
        Ok(Some(poles).filter(|poles| poles.len() < self.poles.len()))
    }

    /// The number of real parameters in the amplitudes.
    pub fn width(&self) -> usize {
        self.coefficients.nrows()
    }

    /// The number of complex exponentials, without the offset.
    pub fn rank(&self, series: &Series) -> usize {
        self.width() / series.parts() - usize::from(series.offset)
    }

    /// The columns, in an orthonormal basis of their span in which they are upper triangular.
    pub fn columns(&self) -> MatRef<'_, f64> {
        self.r.get(..self.width(), ..self.width())
    }

    /// The fitted curve, in the basis of [`Self::columns`].
    pub fn curve(&self) -> ColRef<'_, f64> {
        self.r.get(..self.width(), 2 * self.width())
    }

    /// The Jacobian by the amplitudes and then the poles, in an orthonormal basis.
    pub fn jacobian(&self) -> Mat<f64> {
        faer::concat![[self.r.subcols(0, self.width()), self.pole_derivatives()]]
    }

    /// Kaufman's Jacobian by the poles, with the residual as a last column.
    pub fn projected_jacobian(&self) -> Mat<f64> {
        // Leaving out the first rows projects out what the amplitudes can absorb.
        let width = self.width();
        let derivatives = self.pole_derivatives();
        faer::concat![[derivatives.get(width.., ..), self.r.get(width.., 2 * width..)]]
    }

    /// The derivatives of the fit by the real and imaginary part of N·ln z that are free, in the
    /// coordinates of `r`.
    fn pole_derivatives(&self) -> Mat<f64> {
        let mut derivatives = Mat::zeros(self.r.nrows(), self.width());
        for (at, pole) in indexed(&self.poles) {
            let slopes = self.r.subcols(self.width() + at, pole.width());
            let amplitude = parameter(self.coefficients.as_ref(), at, pole);
            add_multiple(derivatives.subcols_mut(at, pole.width()), slopes, amplitude);
        }
        let free = self.free();
        Mat::from_fn(derivatives.nrows(), free.len(), |i, j| derivatives[(i, free[j])])
    }

    /// The series less the fit, sample by sample. It means nothing in the gaps.
    pub fn residual(&self, series: &Series) -> &[f64] {
        self.residual.get_or_init(|| {
            let mut residual = series.values.clone();
            for (at, pole) in indexed(&self.poles) {
                let amplitude = parameter(self.coefficients.as_ref(), at, pole);
                pole.add_to(-amplitude, &mut residual, series.parts());
            }
            residual
        })
    }

    /// The residual, with the noise's own prediction in each gap.
    pub fn bridged_residual(&self, series: &Series) -> Cow<'_, [f64]> {
        let mut residual = Cow::from(self.residual(series));
        if !series.gaps.is_empty() {
            self.noise.predict_gaps(series, residual.to_mut());
        }
        residual
    }

    /// The prediction errors of that residual, each times its weight.
    pub fn whitened_residual(&self, series: &Series) -> Cow<'_, [f64]> {
        match self.noise.kind() {
            NoiseModel::White => self.bridged_residual(series),
            _ => self.noise.apply(&self.bridged_residual(series), series.parts()).into(),
        }
    }
}

/// The complex number that `parameters` holds for the pole at this index.
pub(super) fn parameter(parameters: ColRef<f64>, at: usize, pole: Pole) -> Complex64 {
    let imag = if pole.is_complex { parameters[at + 1] } else { 0.0 };
    Complex64::new(parameters[at], imag)
}
