//! The one mode that best matches a residual.

use std::f64::consts::TAU;

use num_complex::Complex64;
use rustfft::FftPlanner;

use super::options::ModeShape;
use super::pole::Pole;
use super::series::{Series, sample};

/// The pole, of those that `is_wanted`, at the highest peak of the periodograms of `residual` under
/// exponential windows. Their decays are a factor of four apart.
pub(super) fn highest_peak(
    series: &Series,
    residual: &[f64],
    is_wanted: &dyn Fn(Pole) -> bool,
    planner: &mut FftPlanner<f64>,
) -> Option<Pole> {
    let decays = (0..).map(|j| 2.0 * 4_f64.powi(j) / series.len as f64);
    let decays = [0.0].into_iter().chain(decays.take_while(|&decay| decay <= 0.5));
    let mut best = (0.0, None);
    for decay in decays {
        // After four e-folds the window holds all but 0.03% of its energy.
        let len = series.len.min((4.0 / decay) as usize);
        let mut spectrum = vec![Complex64::ZERO; (2 * len).next_power_of_two()];
        let (mut window, mut energy) = (1.0, 0.0);
        let ratio = (-decay).exp();
        for (out, parts) in spectrum.iter_mut().zip(residual.chunks(series.parts())).take(len) {
            *out = window * sample(parts);
            energy += window * window;
            window *= ratio;
        }
        planner.plan_fft_forward(spectrum.len()).process(&mut spectrum);
        let bins = match series.shape {
            ModeShape::Exponential => 1,
            ModeShape::Steady if decay > 0.0 => usize::from(!series.is_complex),
            _ if series.is_complex => spectrum.len(),
            _ => spectrum.len() / 2 + 1,
        };
        for (bin, value) in spectrum[..bins].iter().enumerate() {
            let power = value.norm_sqr() / energy;
            if power > best.0 {
                let cycles = bin as f64 / spectrum.len() as f64;
                let pole = Pole::new(decay, TAU * (cycles - cycles.round()), series);
                if is_wanted(pole) {
                    best = (power, Some(pole));
                }
            }
        }
    }
    best.1
}
