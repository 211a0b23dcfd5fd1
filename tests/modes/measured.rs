//! Series as they are measured: with coloured noise, gaps, counts and a lead-in.

use acsa::{Choice, Mode, ModeShape, NoiseModel, Record, fit_record};
use faer::linalg::solvers::Solve;
use faer::{Col, Mat};
use rand::RngExt;
use rand_distr::Poisson;

use super::*;

const STEADY: [[f64; 4]; 2] = [[0.11, 0.0, 2.0, 1.0], [0.27, 0.0, 1.0, -2.0]];
const DAMPED: [[f64; 4]; 2] = [[0.11, 0.008, 6.0, 1.0], [0.27, 0.012, 5.0, -2.0]];
const DECAYS: [[f64; 4]; 2] = [[0.0, 0.05, 6000.0, 0.0], [0.0, 0.0125, 3000.0, 0.0]];

/// Autoregressive noise with these coefficients and innovations of deviation 1.
fn coloured(len: usize, coefficients: &[f64], seed: u64) -> Vec<f64> {
    let mut x = noise(len + 100, 1.0, seed);
    for k in coefficients.len()..x.len() {
        x[k] += coefficients.iter().zip(x[..k].iter().rev()).map(|(a, x)| a * x).sum::<f64>();
    }
    x.split_off(100)
}

/// Leaves out 15% of the values at random, and a tenth in one piece.
fn with_gaps(mut series: Vec<f64>, seed: u64) -> Vec<f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(!seed);
    let tenth = series.len() / 10;
    series.iter_mut().filter(|_| random.random_bool(0.15)).for_each(|value| *value = f64::NAN);
    series[3 * tenth..4 * tenth].fill(f64::NAN);
    series
}

fn counts(means: Vec<f64>, seed: u64) -> Vec<f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    means.into_iter().map(|mean| Poisson::new(mean).unwrap().sample(&mut random)).collect()
}

fn fit_with(real: &[f64], imag: Option<&[f64]>, choose: impl Fn(&mut ModesOptions)) -> Modes {
    let mut options = options(None, false);
    choose(&mut options);
    fit_record(&Record::new(real.to_vec(), imag.map(Vec::from)).unwrap(), &options, &()).unwrap()
}

fn oscillations(found: &Modes) -> usize {
    found.modes.iter().filter(|mode| mode.frequency != 0.0).count()
}

/// How many standard errors the frequency, decay, amplitude and phase are from the truth.
fn distances(found: &Modes, [frequency, decay, amplitude, phase]: [f64; 4]) -> Vec<f64> {
    let distance =
        |mode: &&Mode| (mode.frequency - frequency).abs() * 10.0 + (mode.decay - decay).abs();
    let mode = found.modes.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap();
    let pairs = [
        (mode.frequency - frequency, mode.frequency_error),
        (mode.decay - decay, mode.decay_error),
        (mode.amplitude - amplitude, mode.amplitude_error),
        (mode.phase - phase, mode.phase_error),
    ];
    pairs.into_iter().filter(|&pair| pair != (0.0, 0.0)).map(|(a, b)| (a / b).abs()).collect()
}

fn advice(found: &Modes, parameter: &str) -> Option<Change> {
    let mut remedies = found.notices.iter().flat_map(|notice| &notice.remedies);
    remedies.find(|remedy| remedy.parameter == parameter).map(|remedy| remedy.change.clone())
}

/// In 100 seeded trials, the oscillations are counted rightly 95 times, and two standard errors
/// cover nine values in ten.
fn trials(kind: NoiseModel, truth: &[[f64; 4]], series: impl Fn(u64) -> Vec<f64>) {
    let expected = truth.iter().filter(|wave| wave[0] != 0.0).count();
    let fits: Vec<_> = (0..100).map(|seed| fit_with(&series(seed), None, |_| {})).collect();
    let is_right = |found: &&Modes| {
        oscillations(found) == expected
            && found.noise.kind == kind
            && advice(found, "from").is_none()
    };
    let right: Vec<_> = fits.iter().filter(is_right).collect();
    let each = |found| truth.iter().flat_map(move |&wave| distances(found, wave));
    let all: Vec<_> = right.iter().copied().flat_map(each).collect();
    let covered = all.iter().filter(|&&distance| distance <= 2.0).count();
    println!("right {}, covered {covered} of {}", right.len(), all.len());
    assert!(right.len() >= 95 && 10 * covered >= 9 * all.len());
    // Errors that are far too large would cover everything.
    assert!(truth.is_empty() || 100 * covered < 99 * all.len());
}

#[test]
fn red_noise_and_a_random_walk_have_no_oscillation() {
    for coefficient in [0.95, 1.0] {
        trials(NoiseModel::Coloured, &[], |seed| coloured(300, &[coefficient], seed));
    }
}

#[test]
fn tones_are_found_in_red_noise() {
    for waves in [STEADY, DAMPED] {
        let series = |seed| plus(coloured(300, &[0.95], seed), &waves, f64::cos);
        trials(NoiseModel::Coloured, &waves, series);
    }
}

#[test]
fn tones_are_found_around_gaps() {
    let series = |noise, seed| with_gaps(plus(noise, &STEADY, f64::cos), seed);
    trials(NoiseModel::White, &STEADY, |seed| series(noise(300, 0.5, seed), seed));
    trials(NoiseModel::Coloured, &STEADY, |seed| series(coloured(400, &[0.9], seed), seed));
}

#[test]
fn counts_give_their_decays_and_a_background() {
    let series = |seed| counts(plus(vec![10.0; 500], &DECAYS, f64::cos), seed);
    trials(NoiseModel::Counts, &DECAYS, series);
    let found = fit_with(&series(0), None, |options| options.shape = ModeShape::Exponential);
    let [fast, _, background] = &found.modes[..] else { panic!("{found:?}") };
    assert!(
        background.trend && (background.amplitude - 10.0).abs() < 3.0 * background.amplitude_error
    );
    assert!(fast.lifetime == Some(1.0 / fast.decay) && fast.quality_factor.is_none());
}

/// For AR(1) noise the covariance is φ^|i-j|, whatever lies between two samples. So the mean and its
/// error follow from a dense solve, once φ is read from the fitted spectrum.
#[test]
fn the_fit_around_gaps_is_generalised_least_squares() {
    let series = with_gaps(coloured(700, &[0.9], 3), 3);
    let found = fit_with(&series, None, |options| {
        (options.rank, options.offset, options.noise) = (Some(0), true, Some(NoiseModel::Coloured));
    });
    let [low, high] = [0.0, 0.5].map(|frequency| found.noise_density(frequency).unwrap().sqrt());
    let phi = (low - high) / (low + high);
    let variance = (low * (1.0 - phi)).powi(2) / (1.0 - phi * phi);
    let seen: Vec<_> = (0..700).filter(|&k| !series[k].is_nan()).collect();
    let entry = |i: usize, j: usize| variance * phi.powi(seen[i].abs_diff(seen[j]) as i32);
    let covariance = Mat::from_fn(seen.len(), seen.len(), entry);
    let weights = covariance.llt(faer::Side::Lower).unwrap().solve(Col::<f64>::ones(seen.len()));
    let mean =
        seen.iter().zip(weights.iter()).map(|(&k, w)| w * series[k]).sum::<f64>() / weights.sum();
    assert!(found.gaps == 700 - seen.len() && (phi - 0.9).abs() < 0.05);
    assert!((found.offset.unwrap() - mean).abs() < 1e-10);
    assert!((found.offset_error.unwrap() * weights.sum().sqrt() - 1.0).abs() < 1e-10);
}

#[test]
fn a_resonance_is_reported_beside_the_level_and_is_no_mode() {
    let pole = [2.0 * 0.95 * (TAU / 11.0).cos(), -0.95 * 0.95];
    let series: Vec<_> = coloured(600, &pole, 0).iter().map(|x| x + 20.0).collect();
    let found = fit_with(&series, None, |_| {});
    let [resonance] = &found.noise.resonances[..] else { panic!("{found:?}") };
    assert!((resonance.period - 11.0).abs() < 0.5 && (resonance.decay - 0.05).abs() < 0.03);
    assert!(oscillations(&found) == 0 && (found.at(5000.0).re - 20.0).abs() < 0.5);
}

/// A resonance with a quality factor of 10, and this root mean square amplitude.
fn resonant(len: usize, period: f64, amplitude: f64, seed: u64) -> Vec<f64> {
    let radius = (-TAU / period / 20.0).exp();
    let x = coloured(2 * len, &[2.0 * radius * (TAU / period).cos(), -radius * radius], seed);
    let size = (2.0 * x[len..].iter().map(|x| x * x).sum::<f64>() / len as f64).sqrt();
    x[len..].iter().map(|x| amplitude * x / size).collect()
}

#[test]
fn a_resonance_with_a_period_beyond_the_filter_is_no_mode_but_a_slow_wave_is() {
    let wave = [1.0 / 70.0, 0.0, 1.0, 0.5];
    for seed in 0..6 {
        let sum = std::iter::zip(resonant(6000, 200.0, 2.0, seed), noise(6000, 0.5, !seed));
        let mut series = plus(sum.map(|(x, y)| x + y).collect(), &[wave], f64::cos);
        series[1000..1000 + 100 * seed as usize].fill(f64::NAN);
        let found = fit_with(&series, None, |_| {});
        assert!(oscillations(&found) == 1 && distances(&found, wave)[0] < 4.0, "{found:?}");
        let resonance = &found.noise.resonances[0];
        assert!((resonance.period / 200.0 - 1.0).abs() < 0.1, "{found:?}");
        assert!((resonance.amplitude / 2.0 - 1.0).abs() < 0.2, "{found:?}");
    }
}

#[test]
fn a_second_strike_and_a_line_that_varies_are_not_silent() {
    let mut ring = plus(noise(1600, 0.01, 0), &[[0.1, 0.002, 1.0, 0.0]], f64::cos);
    assert!(fit(&ring, None, false).notices.is_empty());
    let strike = plus(vec![0.0; 350], &[[0.23, 0.05, 0.8, 0.0]], f64::cos);
    std::iter::zip(&mut ring[1250..], strike).for_each(|(x, y)| *x += y);
    let found = fit(&ring, None, false);
    assert!(mentions(&found, "from 1200 to 1299") && advice(&found, "to").is_some(), "{found:?}");
    assert!(fit(&ring[..1200], None, false).notices.is_empty());

    // A wave that swells and fades along half a sine is two waves, half a cycle apart.
    let pair = [[0.1 + 0.25 / 1000.0, 0.0, 30.0, 0.0], [0.1 - 0.25 / 1000.0, 0.0, 30.0, TAU / 2.0]];
    let found = fit(&plus(coloured(1000, &[0.9], 0), &pair, f64::cos), None, false);
    assert!(mentions(&found, "modes 1 and 2 overlap"), "{found:?}");
}

/// A pendulum speeds up as its swing dies, though its envelope is a plain exponential.
#[test]
fn a_drifting_oscillation_is_one_cluster_with_the_lifetime_of_its_envelope() {
    let swing =
        |k: f64| (-k / 800.0).exp() * (TAU * (0.05 * k - 1.5 * (1.0 - (-k / 400.0).exp()))).cos();
    let series = Vec::from_iter((0..).zip(noise(2000, 0.002, 0)).map(|(k, x)| swing(k.into()) + x));
    let found = fit(&series, None, false);
    let cluster = &found.clusters[0];
    assert!(cluster.modes[..2] == [0, 1] && mentions(&found, "overlap"), "{found:?}");
    assert!((cluster.lifetime.unwrap() / 800.0 - 1.0).abs() < 0.05, "{cluster:?}");
    // Weighted by exp(-k/400), the frequency 0.05 - (1.5/400) exp(-k/400) loses half of that term.
    assert!((cluster.frequency - (0.05 - 0.75 / 400.0)).abs() < 2e-4, "{cluster:?}");
}

#[test]
fn a_pendulum_that_is_held_at_first_keeps_its_share_or_gets_its_start() {
    let swing = plus(noise(2000, 0.002, 0), &[[0.04, 0.001, 1.0, 0.0]], f64::cos);
    let held = Vec::from_iter(noise(40, 0.002, 1).iter().map(|x| 1.0 + x).chain(swing));
    let Some(Change::To(start)) = advice(&fit(&held, None, false), "from") else { panic!() };
    let start: usize = start.parse().unwrap();
    assert!((40..80).contains(&start) && fit(&held[start..], None, false).modes.len() == 1);
    // Transients then describe the wait, with large amplitudes that cancel.
    let mode = &fit(&held[34..], Some(8), false).modes[0];
    assert!((mode.frequency - 0.04).abs() < 1e-4 && mode.share > 0.9, "{mode:?}");
}

#[test]
fn a_complex_series_has_coloured_noise_and_gaps_too() {
    // Turning red noise by a fixed angle at each sample moves its peak to that frequency.
    let (x, y) = (coloured(400, &[0.9], 1), coloured(400, &[0.9], 2));
    let turned = |k: usize| {
        num_complex::Complex64::new(x[k], y[k]) * num_complex::Complex64::cis(-0.2 * TAU * k as f64)
    };
    let real = with_gaps(plus((0..400).map(|k| turned(k).re).collect(), &DAMPED, f64::cos), 0);
    let imag = plus((0..400).map(|k| turned(k).im).collect(), &DAMPED, f64::sin);
    let found = fit_with(&real, Some(&imag), |_| {});
    assert!(found.rank == 2 && (found.noise.resonances[0].frequency + 0.2).abs() < 0.01);
    assert!(DAMPED.iter().flat_map(|&wave| distances(&found, wave)).all(|distance| distance < 3.5));
    let mode = &found.modes[0];
    let omega = TAU * mode.frequency;
    assert!((mode.quality_factor.unwrap() - omega / 2.0 / mode.decay).abs() < 1e-12);
    assert!((mode.damping_ratio.unwrap() - mode.decay / mode.decay.hypot(omega)).abs() < 1e-12);
}

#[test]
fn steady_waves_are_suggested_and_a_growing_forecast_is_not_silent() {
    let series = plus(coloured(600, &[0.95], 0), &STEADY, f64::cos);
    assert_eq!(advice(&fit_with(&series, None, |_| {}), "shape"), Some(Change::to("steady")));
    let steady = fit_with(&series, None, |options| options.shape = ModeShape::Steady);
    assert!(steady.notices.is_empty() && steady.forecast_notice(1_000_000).is_none());
    assert!(steady.rank == 4 && steady.modes.iter().all(|mode| mode.decay == 0.0));
    assert!(
        STEADY.iter().flat_map(|&wave| distances(&steady, wave)).all(|distance| distance < 3.0)
    );
    let growing = fit(&plus(noise(200, 0.1, 0), &[[0.1, -0.01, 1.0, 0.0]], f64::cos), None, false);
    assert!(growing.forecast_notice(100).is_some() && growing.forecast_notice(0).is_none());
}

#[test]
fn a_band_gives_its_own_modes_beside_a_far_stronger_one() {
    let inside = [[0.11, 1e-4, 2.0, 1.0], [0.113, 2e-3, 3.0, -1.0]];
    let waves = [inside[0], inside[1], [0.3, 0.0, 1000.0, 0.0], [0.125, 0.0, 5.0, 0.0]];
    // The longer series are decimated first.
    for (len, is_complex, rank) in
        [(2000, false, None), (30_000, false, None), (30_000, true, None), (30_000, false, Some(4))]
    {
        let real = plus(coloured(len, &[0.8], 0), &waves, f64::cos);
        let imag = is_complex.then(|| plus(coloured(len, &[0.8], 1), &waves, f64::sin));
        let found = fit_with(&real, imag.as_deref(), |options| {
            (options.band, options.rank) = (Some(0.1..=0.12), rank);
        });
        assert!(
            found.modes.len() == 2 && found.rank == if is_complex { 2 } else { 4 },
            "{found:?}"
        );
        let all = inside.iter().flat_map(|&wave| distances(&found, wave));
        assert!(all.into_iter().all(|distance| distance < 3.5), "{found:?}");
        let square = |k: usize| {
            let fitted = found.at(k as f64);
            (real[k] - fitted.re).powi(2)
                + imag.as_ref().map_or(0.0, |imag| imag[k] - fitted.im).powi(2)
        };
        assert!(
            ((0..len).map(square).sum::<f64>() / found.residual_sum_of_squares - 1.0).abs() < 1e-9
        );
        // The spectrum of AR(1) noise is 1/|1 - φ·exp(-iω)|² for each part.
        let density = (1.0 + f64::from(is_complex)) / (1.64 - 1.6 * (TAU * 0.105).cos());
        assert!((found.noise_density(0.105).unwrap() / density - 1.0).abs() < 0.3);
    }
    // A band does not change the share of a mode that overlaps with one outside it.
    let close =
        plus(noise(250, 0.01, 0), &[[0.03, 0.01, 1.0, 0.0], [0.06, 0.03, 0.5, 2.0]], f64::cos);
    let alone = fit_with(&close, None, |options| options.band = Some(0.05..=0.5));
    assert!((alone.modes[0].share / fit(&close, None, false).modes[1].share - 1.0).abs() < 0.2);
    // Without noise, what leaks through the filter must not become a mode.
    let clean = plus(vec![0.0; 30_000], &waves[2..], f64::cos);
    assert_eq!(fit_with(&clean, None, |options| options.band = Some(0.1..=0.12)).rank, 0);
}

#[test]
fn a_lead_in_is_named_and_padding_is_left_out() {
    let ring = plus(noise(400, 0.01, 0), &[[0.1, 0.004, 1.0, 0.0]], f64::cos);
    let late = [noise(150, 0.01, 1), ring.clone()].concat();
    for rank in [None, Some(2)] {
        let found = fit(&late, rank, false);
        assert_eq!((advice(&found, "from"), advice(&found, "rank")), (Some(Change::to(150)), None));
    }
    let after_gap = fit_with(&[vec![f64::NAN; 500], late].concat(), None, |_| {});
    assert_eq!(advice(&after_gap, "from"), Some(Change::to(650)));
    assert!(fit(&ring, None, false).modes.len() == 1 && fit(&ring, None, false).notices.is_empty());
    let rising =
        plus(coloured(400, &[0.9], 0), &[[0.0, -0.01, 5.0, 0.0], [0.1, 0.0, 3.0, 0.0]], f64::cos);
    assert_eq!(advice(&fit(&rising, None, false), "from"), None);

    let decay = counts(plus(vec![10.0; 500], &DECAYS, f64::cos), 0);
    let padded = fit(&[decay.clone(), vec![0.0; 100]].concat(), None, false);
    assert!(padded.samples == 600 && mentions(&padded, "last 100 values"));
    assert_eq!(padded.modes, fit(&decay, None, false).modes);
}

#[test]
fn the_last_digits_of_rounded_values_give_no_mode() {
    let tone = plus(vec![0.0; 2000], &[[0.055, 4e-4, 2e4, 0.0]], f64::cos);
    let sound: Vec<_> = tone.iter().map(|value| value.trunc() / 32768.0).collect();
    assert_eq!(fit(&sound, None, false).rank, 2);
    // Fibonacci's numbers are exact, though their second term is below 1.
    let fibonacci = sampled(30, |k| ((0.5 + 1.25_f64.sqrt()).powf(k) / 5_f64.sqrt()).round());
    assert_eq!(fit(&fibonacci, None, false).rank, 2);
    // NIST's Lanczos2, and the same in single precision.
    let exact = |k: f64| {
        [(0.0951, 1.0), (0.8607, 3.0), (1.5576, 5.0)]
            .iter()
            .map(|(a, rate): &(f64, f64)| a * (-rate * 0.05 * k).exp())
            .sum::<f64>()
    };
    assert_eq!(
        fit(&sampled(24, |k| format!("{:.5e}", exact(k)).parse().unwrap()), None, false).rank,
        3
    );
    assert_eq!(fit(&sampled(200, |k| (exact(k) as f32).into()), None, false).rank, 3);
}

#[test]
fn every_combination_of_options_gives_a_sound_fit_or_an_error() {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    for case in 0..std::env::var("ACSA_CASES").map_or(600, |text| text.parse().unwrap()) {
        let len = [5, 8, 21, 64, 130, 300][random.random_range(..6_usize)];
        let mut real = match random.random_range(0..7) {
            0 => vec![[0.0, 3.0][case % 2]; len],
            1 => sampled(len as u32, |k| k * k),
            2 => sampled(len as u32, |k| f64::from(k as usize == case % len)),
            3 => counts(vec![0.5; len], case as u64),
            4 => plus(vec![0.0; len], &[[0.25, 0.0, 1e200, 0.0], [0.5, 0.1, 1e200, 0.0]], f64::cos),
            5 => counts(plus(vec![1.0; len], &DECAYS, f64::cos), case as u64),
            _ => plus(coloured(len, &[0.9], case as u64), &DAMPED, f64::cos),
        };
        let imag = random.random_bool(0.25).then(|| real.iter().rev().copied().collect());
        match random.random_range(0..6) {
            0 => real[..len / 2].fill(f64::NAN),
            1 => real.iter_mut().step_by(2).for_each(|value| *value = f64::NAN),
            2 => real = with_gaps(real, case as u64),
            _ => {}
        }
        let mut options = options(
            random.random_bool(0.5).then(|| random.random_range(..6_usize)),
            random.random_bool(0.3),
        );
        options.noise = NoiseModel::ALL.get(random.random_range(..6_usize)).copied();
        options.shape = ModeShape::ALL[random.random_range(..3_usize)];
        options.band =
            [0.0..=0.2, 0.1..=9.0, -0.3..=0.0].get(random.random_range(..9_usize)).cloned();
        let found = match fit_record(&Record::new(real.clone(), imag).unwrap(), &options, &()) {
            Ok(found) => found,
            Err(error) => {
                assert!(error.kind() == ErrorKind::Input && error.parameter().is_some(), "{error}");
                continue;
            }
        };
        let context = format!("case {case}: {options:?} on {real:?} gives {found:?}");
        assert!(!format!("{found:?}").contains("NaN"), "{context}");
        assert!(
            options
                .rank
                .is_none_or(|rank| found.rank == rank
                    || found.rank < rank && mentions(&found, "the rank is")),
            "{context}"
        );
        for mode in &found.modes {
            assert!(
                options.band.as_ref().is_none_or(|band| band.contains(&mode.frequency)),
                "{context}"
            );
            assert!(options.shape != ModeShape::Exponential || mode.frequency == 0.0, "{context}");
            assert!(
                options.shape != ModeShape::Steady || mode.frequency * mode.decay == 0.0,
                "{context}"
            );
        }
    }
}
