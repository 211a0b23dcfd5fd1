//! The modes of a series, against certified fits, closed forms and seeded trials.

mod measured;

use std::f64::consts::{PI, TAU};
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use acsa::{Change, ErrorKind, Modes, ModesOptions, Observer, Problem, SpectrumOptions};
use rand::SeedableRng;
use rand_distr::{Distribution, StandardNormal};
use rand_xoshiro::Xoshiro256PlusPlus;
use serde_json::Value;

/// The frequency, decay, amplitude and phase of each mode, strongest first.
const WAVES: [[f64; 4]; 3] =
    [[0.11, 0.004, 2.0, 0.5], [0.23, -0.002, 0.6, -2.0], [0.37, 0.01, 1.0, 1.0]];

fn noise(len: usize, deviation: f64, seed: u64) -> Vec<f64> {
    let normal = StandardNormal.sample_iter(Xoshiro256PlusPlus::seed_from_u64(seed));
    normal.take(len).map(|x: f64| deviation * x).collect()
}

/// Adds the waves to `series`. `part` is the cosine for real parts and the sine for imaginary ones.
fn plus(mut series: Vec<f64>, waves: &[[f64; 4]], part: fn(f64) -> f64) -> Vec<f64> {
    for (value, t) in series.iter_mut().zip((0..).map(f64::from)) {
        *value += waves
            .iter()
            .map(|[f, d, a, p]| a * (-d * t).exp() * part(TAU * f * t + p))
            .sum::<f64>();
    }
    series
}

fn sampled(len: u32, formula: impl Fn(f64) -> f64) -> Vec<f64> {
    (0..len).map(f64::from).map(formula).collect()
}

fn options(rank: Option<usize>, offset: bool) -> ModesOptions {
    let mut options = ModesOptions::default();
    (options.rank, options.offset, options.threads) = (rank, offset, Some(1));
    options
}

fn fit(series: &[f64], rank: Option<usize>, offset: bool) -> Modes {
    acsa::modes(series, None, &options(rank, offset)).unwrap()
}

fn mentions(found: &Modes, words: &str) -> bool {
    found.notices.iter().any(|notice| notice.message.contains(words))
}

#[test]
fn it_matches_the_certified_and_the_reference_fits() {
    for text in
        [include_str!("../fixtures/modes/nist.json"), include_str!("../fixtures/modes/fits.json")]
    {
        for case in serde_json::from_str::<Value>(text).unwrap()["cases"].as_array().unwrap() {
            let list = |name: &str| serde_json::from_value::<Vec<f64>>(case[name].clone()).ok();
            let mut options = options(None, case["offset"].is_number());
            options.dt = case["dt"].as_f64().unwrap_or(1.0);
            let mut found =
                acsa::modes(&list("real").unwrap(), list("imag").as_deref(), &options).unwrap();
            found.modes.sort_by(|a, b| {
                (a.frequency, a.decay).partial_cmp(&(b.frequency, b.decay)).unwrap()
            });
            let found = serde_json::to_value(found).unwrap();
            let compare = |name: &str, found: &Value, expected: f64| {
                let tolerance = if name.ends_with("error") { 1e-4 } else { 5e-7 };
                let error = (found[name].as_f64().unwrap() - expected).abs();
                assert!(
                    error <= tolerance * expected.abs(),
                    "{}: {name} {}",
                    case["name"],
                    found[name]
                );
            };
            for (name, expected) in case.as_object().unwrap() {
                match (expected.as_f64(), list(name)) {
                    (Some(expected), _) => compare(name, &found, expected),
                    (_, Some(column)) if name != "real" && name != "imag" => {
                        (0..column.len())
                            .for_each(|j| compare(name, &found["modes"][j], column[j]));
                    }
                    _ => {}
                }
            }
        }
    }
}

#[test]
fn in_white_noise_the_rank_is_right_and_the_standard_errors_cover_the_truth() {
    for is_complex in [false, true] {
        let (mut right, mut covered, mut invented) = (0, [0; 4], 0);
        for seed in 0..100 {
            let (real, imag) = (noise(256, 0.3, seed), is_complex.then(|| noise(256, 0.3, !seed)));
            invented +=
                acsa::modes(&real, imag.as_deref(), &options(None, false)).unwrap().rank.min(1);
            let (real, imag) =
                (plus(real, &WAVES, f64::cos), imag.map(|x| plus(x, &WAVES, f64::sin)));
            let found = acsa::modes(&real, imag.as_deref(), &options(None, false)).unwrap();
            if found.rank != if is_complex { 3 } else { 6 } {
                continue;
            }
            right += 1;
            assert!(found.notices.is_empty(), "{:?}", found.notices);
            let shares: f64 = found.modes.iter().map(|mode| mode.share).sum();
            assert!((shares + found.unexplained - 1.0).abs() < 1e-12);
            for (mode, truth) in found.modes.iter().zip(WAVES) {
                let values = [mode.frequency, mode.decay, mode.amplitude, mode.phase];
                let errors = [
                    mode.frequency_error,
                    mode.decay_error,
                    mode.amplitude_error,
                    mode.phase_error,
                ];
                (0..4).for_each(|j| {
                    covered[j] += usize::from((values[j] - truth[j]).abs() <= 2.0 * errors[j])
                });
            }
        }
        println!("right {right}, covered {covered:?}, invented {invented}");
        assert!(right >= 95 && invented <= 2);
        // 95.4% of 300, within three standard deviations.
        assert!(
            covered
                .iter()
                .all(|&count| (0.918..0.99).contains(&(count as f64 / (3 * right) as f64)))
        );
    }
}

#[test]
fn a_long_series_gives_the_same_fit_on_any_number_of_threads() {
    let waves = [[0.3, 1e-5, 1.0, 1.0], [0.01, -1e-2, 1e-304, 0.3], [0.0, 1e-4, 0.5, PI]];
    let series = plus(noise(70_001, 0.1, 1), &waves, f64::cos);
    let mut options = options(None, true);
    let found = acsa::modes(&series, None, &options).unwrap();
    options.threads = Some(3);
    assert_eq!(acsa::modes(&series, None, &options).unwrap(), found);
    assert!((found.strongest_period().unwrap() - 1.0 / 0.3).abs() < 1e-6);
    let square = |(value, k): (&f64, u32)| (value - found.at(k.into()).re).powi(2);
    let rss: f64 = series.iter().zip(0..).map(square).sum();
    assert!((rss / found.residual_sum_of_squares - 1.0).abs() < 1e-9);
}

#[test]
fn a_short_transient_is_found_in_a_long_series() {
    let waves = [[0.3, 0.0, 1.0, 0.0], [0.1, 0.05, 3.0, 0.0]];
    for rank in [None, Some(4)] {
        let found = fit(&plus(noise(5000, 0.3, 0), &waves, f64::cos), rank, false);
        let brief = &found.modes[1];
        assert!(found.rank == 4 && (brief.decay - 0.05).abs() < 3.0 * brief.decay_error);
    }
}

#[test]
fn degenerate_series_are_fitted_exactly_at_their_own_rank() {
    let equal_waves =
        sampled(9599, |k| (1..=4).map(|j| (TAU * f64::from(j) * k / 12.0).cos()).sum());
    let cases = [
        (vec![0.0; 50], false, 0),
        (vec![-2.5; 50], false, 1),
        (vec![-2.5; 50], true, 0),
        (vec![1.0; 5], true, 0),
        (sampled(50, |k| f64::from(k == 0.0)), false, 1),
        (sampled(51, |k| 1e200 * (-0.5_f64).powf(k)), false, 1),
        (sampled(2000, |k| (0.9 * (k - 1999.0)).exp()), false, 1),
        (sampled(60, |k| 7.0 + 0.9_f64.powf(k)), true, 1),
        (sampled(60, |k| 3.0 + k), false, 2),
        (sampled(60, |k| k * k), false, 3),
        (equal_waves, false, 8),
    ];
    for (series, offset, rank) in cases {
        for asked in [None, Some(options(None, offset).max_rank(series.len()).min(12))] {
            let found = fit(&series, asked, offset);
            assert_eq!(found.rank, rank, "{found:?}");
            assert_eq!(mentions(&found, "rounding"), asked.is_some());
            let size = series.iter().fold(0.0, |most: f64, value| most.max(value.abs()));
            let is_close =
                |(value, k): (&f64, u32)| (value - found.at(k.into()).re).abs() <= 1e-6 * size;
            assert!(series.iter().zip(0..).all(is_close), "{found:?}");
        }
    }
}

#[test]
fn doubtful_fits_come_with_a_notice() {
    let trend = fit(&sampled(200, |k| 0.05 * k + (0.7 * k).cos()), None, false);
    assert!(mentions(&trend, "polynomial trend"), "{trend:?}");
    assert!((trend.strongest_period().unwrap() - TAU / 0.7).abs() < 1e-6);
    assert!(mentions(&fit(&sampled(60, |k| 3.0 + k), None, true), "polynomial trend"));
    let three = plus(noise(256, 0.1, 0), &WAVES, f64::cos);
    assert!(mentions(&fit(&three, Some(2), false), "not white"));
    let many: Vec<_> = (1..=24).map(|j| [0.02 * f64::from(j), 0.0, 0.9_f64.powi(j), 0.0]).collect();
    let many = plus(noise(600, 0.01, 0), &many, f64::cos);
    assert_eq!(fit(&many, None, false).rank, 48);
    assert!(fit(&many, Some(48), false).notices.iter().all(|notice| notice.is_routine()));
    let more: Vec<_> =
        (1..=44).map(|j| [0.011 * f64::from(j), 0.0, 0.9_f64.powi(j), 0.0]).collect();
    assert!(mentions(
        &fit(&plus(noise(600, 1e-4, 0), &more, f64::cos), None, false),
        "only up to 80"
    ));
    assert!(mentions(&fit(&sampled(50, |k| (-0.9_f64).powf(k)), None, false), "Nyquist"));
    let last = fit(&sampled(10, |k| f64::from(k == 9.0)), Some(2), false);
    assert!(mentions(&last, "the last value") && !mentions(&last, "rounding"));
}

#[test]
fn bad_input_names_its_parameter() {
    let blamed =
        |real: &[f64], imag, options| acsa::modes(real, imag, &options).unwrap_err().parameter();
    assert_eq!(blamed(&[1.0; 2], None, options(None, false)), Some("vector"));
    assert_eq!(blamed(&[1.0, f64::NAN, 1.0], None, options(None, false)), Some("vector"));
    assert_eq!(blamed(&[1.0; 9], Some(&[1.0; 8]), options(None, false)), Some("imag"));
    assert_eq!(blamed(&[1.0; 10], None, options(Some(5), false)), Some("rank"));
    for dt in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let mut options = options(None, false);
        options.dt = dt;
        assert_eq!(blamed(&[1.0; 9], None, options), Some("dt"));
    }
    for (len, offset) in (5..30).flat_map(|len| [(len, false), (len, true)]) {
        let most = options(None, offset).max_rank(len);
        assert_eq!(fit(&noise(len, 1.0, 0), Some(most), offset).rank, most);
    }
}

#[test]
fn it_can_be_cancelled_at_any_stage() {
    struct After(usize, AtomicUsize);
    impl Observer for After {
        fn cancelled(&self) -> bool {
            self.1.fetch_add(1, Relaxed) >= self.0
        }
    }
    let series = plus(noise(64, 0.1, 0), &WAVES, f64::cos);
    let run = |observer: &After| acsa::modes_with(&series, None, &options(None, false), observer);
    let whole = After(usize::MAX, 0.into());
    run(&whole).unwrap();
    for checks in (0..whole.1.into_inner()).step_by(97) {
        assert_eq!(run(&After(checks, 0.into())).unwrap_err().kind(), ErrorKind::Cancelled);
    }
}

#[test]
fn a_count_gives_the_largest_eigenvalues_of_a_matrix() {
    let largest = |series: &[f64], count| {
        let mut options = SpectrumOptions::default();
        options.count = count;
        acsa::spectrum_with(&Problem::hankel(2, series.to_vec())?, &options, &())
            .map(|s| s.eigenpairs)
    };
    let series = noise(399, 1.0, 3);
    let mut all = largest(&series, None).unwrap();
    all.sort_by(|a, b| b.eigenvalue.abs().total_cmp(&a.eigenvalue.abs()));
    for (value, pair) in fit(&series, Some(4), false).singular_values.iter().zip(&all) {
        assert!((value - pair.eigenvalue.abs()).abs() < 1e-9);
    }
    all[..7].sort_by(|a, b| a.eigenvalue.total_cmp(&b.eigenvalue));
    for (found, expected) in largest(&series, Some(7)).unwrap().iter().zip(&all) {
        assert!(
            (found.eigenvalue - expected.eigenvalue).abs()
                <= found.uncertainty + expected.uncertainty
        );
        assert!(found.residual < 1e-11 && found.point_type == expected.point_type);
    }
    // Over whole periods, a wave of amplitude a gives ±a·n/2, so ±600 comes three times here.
    let waves =
        [[0.1, 0.0, 1.0, 0.0], [0.2, 0.0, 1.0, 1.0], [0.3, 0.0, 1.0, 2.0], [0.4, 0.0, 0.9, 0.0]];
    let pairs = largest(&plus(vec![0.0; 2399], &waves, f64::cos), Some(6)).unwrap();
    assert!(
        pairs.len() == 6 && pairs.iter().all(|pair| (pair.eigenvalue.abs() - 600.0).abs() < 1e-8)
    );
    let refusal = largest(&noise(1001, 1.0, 0), None).unwrap_err();
    let remedy = &refusal.remedies()[0];
    assert_eq!((remedy.parameter, &remedy.change), ("count", &Change::to(10)));
}

/// The true modes leave the noise as their residual, and least squares can only do better.
#[test]
fn a_given_rank_escapes_a_poor_first_estimate() {
    let waves = [[0.083, 0.0, 2.0, 0.0], [0.023, -0.01, 0.25, 3.0], [0.037, 0.01, 1.2, -1.0]];
    for seed in 0..50 {
        let noise = noise(168, 1.0, seed);
        let squares: f64 = noise.iter().map(|x| x * x).sum();
        let found = fit(&plus(noise, &waves, f64::cos), Some(6), true);
        assert!(found.residual_sum_of_squares < squares, "seed {seed}");
    }
}
