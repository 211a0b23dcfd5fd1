//! Eigenvalues that rounding, a cluster or a graded tensor could hide.

use acsa::{Choice, Formula, Kind, Method, Problem, Search, Solution, SpectrumOptions, Target};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus as Generator;

fn formula(text: &str, order: usize, dimension: usize) -> Problem {
    let values = Formula::parse(text).unwrap().values(order, dimension, 0.0).unwrap();
    Problem::hankel(order, values).unwrap()
}

fn auto(problem: &Problem, target: Target, starts: usize) -> Solution {
    let mut search = Search::default();
    (search.method, search.target, search.starts) = (Method::Auto, target, starts);
    acsa::solve(problem, &search).unwrap()
}

/// The eigenvalue, which no point may beat.
#[track_caller]
fn answer(solution: &Solution) -> f64 {
    assert_eq!(solution.better_value(), None, "{:?}", solution.eigenvalues.first());
    solution.eigenvalues[0].eigenvalue
}

/// The least (p·x)^m - 2 (q·x)^m on the unit sphere, where pᵢ = 1 and qᵢ = rateⁱ. It lies in the
/// plane of p and q, where x = p sin θ / ‖p‖ + (q's unit part across p) cos θ.
fn least_of_two_powers(rate: f64, order: i32, n: i32) -> f64 {
    let length = f64::from(n).sqrt();
    let along = (0..n).map(|i| rate.powi(i)).sum::<f64>() / length;
    let across = ((0..n).map(|i| rate.powi(2 * i)).sum::<f64>() - along * along).sqrt();
    let value = |step: i32| {
        let (sin, cos) = (f64::from(step) * 2e-7).sin_cos();
        (length * sin).powi(order) - 2.0 * (along * sin + across * cos).powi(order)
    };
    (0..1_000_000).map(value).fold(0.0, f64::min)
}

#[test]
fn auto_finds_a_minimum_that_is_far_below_the_rounding_of_the_whole_tensor() {
    for (text, rate, order, n) in
        [("1-2*exp(-100*k^2)", 0.0, 10, 1000), ("1-2*0.5^k", 0.5, 16, 100)]
    {
        let problem = formula(text, order, n);
        let expected = least_of_two_powers(rate, order as i32, n as i32);
        let reversed = Problem::hankel(order, problem.values().iter().rev().map(|v| -v).collect());
        for found in [
            answer(&auto(&problem, Target::Min, 4)),
            -answer(&auto(&reversed.unwrap(), Target::Max, 4)),
        ] {
            assert!((found / expected - 1.0).abs() < 1e-8, "{text}: {found} for {expected}");
        }
    }
}

/// The values come from a separate L-BFGS in NumPy.
#[test]
fn auto_converges_to_a_concentrated_h_eigenvector() {
    for (text, order, n, expected) in
        [("1/(k+1)-2*exp(-100*k^2)", 8, 300, -1.822716746), ("1/(k-1.5)", 6, 1500, -11.949131482)]
    {
        let found = answer(&auto(&formula(text, order, n).with_kind(Kind::H), Target::Min, 1));
        assert!((found / expected - 1.0).abs() < 1e-8, "{text}: {found}");
    }
}

#[test]
fn auto_is_never_above_its_own_minimum_on_a_corner() {
    let mut random = Generator::seed_from_u64(28);
    for _ in 0..std::env::var("ACSA_CASES").map_or(40, |text| text.parse().unwrap()) {
        let order = 2 * random.random_range(2..=8);
        let n = random.random_range(40..400);
        let width = random.random_range(1..=8);
        let bulk =
            ["1", "1/(k+1)", "0.999^k", "1+(-1)^k", "1/(k-1.5)"].choose(&mut random).unwrap();
        let first = *[0, n - width, n / 2].choose(&mut random).unwrap();
        // A dip at the end of the corner that is an end of the tensor, if either is.
        let dip = order * if first == 0 { 0 } else { first + width - 1 };
        let rate = random.random_range(0.01..0.7);
        let text = format!("{bulk}-{}*{rate}^abs(k-{dip})", random.random_range(2.1..9.0));
        let kind = *Kind::ALL.choose(&mut random).unwrap();
        let whole = formula(&text, order, n).with_kind(kind);
        let values = whole.values()[order * first..=order * (first + width - 1)].to_vec();
        let corner = Problem::hankel(order, values).unwrap().with_kind(kind);
        let [whole, corner] = [whole, corner].map(|problem| {
            let mut search = Search::default();
            (search.method, search.starts, search.prove) = (Method::Auto, 4, acsa::Prove::Never);
            let solution = acsa::solve(&problem, &search).unwrap();
            solution.better_value().unwrap_or_else(|| solution.eigenvalues[0].eigenvalue)
        });
        assert!(
            whole <= corner + 1e-7 * corner.abs(),
            "{text}, m = {order}, n = {n}, {kind}: {whole} > {corner}"
        );
    }
}

#[test]
fn any_method_reports_the_point_that_beats_its_zero() {
    let problem = formula("1-2*exp(-100*k^2)", 10, 1000);
    let mut search = Search::default();
    // Σ xᵢ = 0 and x₀ = 0, so this is an eigenvector of 0.
    let null = (0..1000).map(|i| if i < 2 { 0.0 } else { (-1.0_f64).powi(i) });
    (search.initial, search.starts) = (Some(null.collect()), 1);
    let solution = acsa::solve(&problem, &search).unwrap();
    assert!(
        solution.eigenvalues[0].eigenvalue == 0.0 && !solution.extreme.as_ref().unwrap().proved
    );
    assert!((least_of_two_powers(0.0, 10, 1000)..-1.9).contains(&solution.better_value().unwrap()));
}

/// v₀ = -1, so the least value is at most that, however large the other entries are.
#[test]
fn a_zero_is_never_the_answer_above_a_negative_diagonal_entry() {
    for (bulk, order, n) in [("exp(k)", 4, 16), ("exp(k/10)", 4, 100), ("exp(k/10)", 2, 200)] {
        let problem = formula(&format!("{bulk}-2*exp(-100*k^2)"), order, n);
        for starts in [1, 8] {
            let solution = auto(&problem, Target::Min, starts);
            let least = solution.better_value().unwrap_or(solution.eigenvalues[0].eigenvalue);
            assert!(least <= -1.0, "{bulk}, m = {order}: {least}");
        }
    }
}

#[test]
fn a_sum_of_even_powers_never_gets_a_negative_value() {
    for (text, order, n, kind) in
        [("1", 8, 1000, Kind::Z), ("1+0.5^k", 16, 595, Kind::Z), ("1", 10, 984, Kind::H)]
    {
        let solution = auto(&formula(text, order, n).with_kind(kind), Target::Min, 100);
        assert_eq!(answer(&solution), 0.0, "{text}, m = {order}");
    }
}

#[test]
fn a_zero_that_is_wider_than_the_entries_is_unresolved() {
    assert!(auto(&formula("1", 16, 200), Target::Min, 2).unresolved);
    assert!(!auto(&formula("1", 4, 200), Target::Min, 2).unresolved);
}

fn largest(problem: &Problem, count: usize) -> Vec<f64> {
    let mut options = SpectrumOptions::default();
    options.count = Some(count);
    let pairs = acsa::spectrum_with(problem, &options, &()).unwrap().eigenpairs;
    pairs.iter().map(|pair| pair.eigenvalue).collect()
}

#[test]
fn a_count_matches_a_dense_decomposition_on_clusters_and_repeats() {
    let mut random = Generator::seed_from_u64(28);
    let bulk = |n: usize| (0..n).map(move |i| 0.99 * i as f64 / (n - 1) as f64);
    let mut spectra = Vec::from_iter(
        [96, 600]
            .map(|n| (Vec::from_iter([1.0, 1.0, 0.9999, 0.9998].into_iter().chain(bulk(n))), 2)),
    );
    for _ in 0..12 {
        let sign = *[1.0, -1.0].choose(&mut random).unwrap();
        let mut values = Vec::from_iter(bulk(random.random_range(490..520)).map(|x| sign * x));
        let spacing = 10_f64.powi(-random.random_range(2..9));
        for step in 0..4 {
            let value =
                (1.0 - f64::from(step) * spacing) * [1.0, -1.0].choose(&mut random).unwrap();
            values.extend(vec![value; random.random_range(1..=3)]);
        }
        spectra.push((values, random.random_range(1..=7)));
    }
    for (values, count) in spectra {
        // A reflection of the diagonal matrix, so that no axis is an eigenvector.
        let n = values.len();
        let mean = values.iter().sum::<f64>() / n as f64;
        let entry = |i: usize, j: usize| {
            f64::from(i == j) * values[i] + (4.0 * mean - 2.0 * (values[i] + values[j])) / n as f64
        };
        let problem = Problem::dense(2, n, (0..n * n).map(|k| entry(k / n, k % n)).collect());
        let mut expected =
            faer::Mat::from_fn(n, n, entry).self_adjoint_eigenvalues(faer::Side::Lower).unwrap();
        expected.sort_by(|a, b| b.abs().total_cmp(&a.abs()));
        expected[..count].sort_by(f64::total_cmp);
        let found = largest(&problem.unwrap(), count);
        assert!(
            (0..count).all(|k| (found[k] - expected[k]).abs() < 1e-11),
            "{found:?} {:?}",
            &expected[..count]
        );
    }
}

#[test]
fn a_count_takes_a_cluster_that_is_wider_than_its_basis() {
    for n in [200, 1000] {
        let found = largest(&formula("(1+(-1)^k)/2/(k-n+0.5)", 2, n), 6);
        let expected = std::f64::consts::PI / 2.0_f64.sqrt();
        assert!(
            found.len() == 6 && found.iter().all(|x| (x.abs() - expected).abs() < 1e-8),
            "{found:?}"
        );
    }
}

/// ±π/√2 each come at least four times, so neither is a strict extreme.
#[test]
fn a_count_gives_no_strict_type_to_an_eigenvalue_that_may_repeat() {
    let mut options = SpectrumOptions::default();
    options.count = Some(1);
    let found = acsa::spectrum_with(&formula("(1+(-1)^k)/2/(k-n+0.5)", 2, 501), &options, &());
    let point_type = found.unwrap().eigenpairs[0].point_type;
    assert!(matches!(point_type, None | Some(acsa::PointType::Degenerate)), "{point_type:?}");
}

#[test]
fn a_graded_b_is_definite_and_its_eigenvalues_are_proved() {
    let problem =
        |b: [f64; 4]| Problem::hankel(2, vec![1.0, 2.0, 3.0])?.with_dense_b(2, 2, b.to_vec());
    for small in [1e-8, 1e-14_f64] {
        // The roots of det(H - λB) = small·λ² - (3 + small) λ - 1.
        let sum = 3.0 + small + ((3.0 + small).powi(2) + 4.0 * small).sqrt();
        for (target, expected) in [(Target::Min, -2.0 / sum), (Target::Max, sum / small / 2.0)] {
            let solution = auto(&problem([1.0, 0.0, 0.0, small]).unwrap(), target, 4);
            assert!((answer(&solution) / expected - 1.0).abs() < 1e-9);
            let extreme = solution.extreme.unwrap();
            assert!(
                extreme.proved && (extreme.lower_bound..=extreme.upper_bound).contains(&expected),
                "{extreme:?}"
            );
        }
    }
    for (corner, fault) in [(2e-7, "definite: B x^m = -"), (1e-7, "too ill-conditioned")] {
        let refusal =
            acsa::solve(&problem([1.0, corner, corner, 1e-14]).unwrap(), &Search::default());
        assert!(refusal.unwrap_err().message().contains(fault));
    }
}

#[test]
fn a_graded_minimum_is_proved() {
    let problem = formula("exp(k^2/8)", 4, 5);
    let extreme = auto(&problem, Target::Min, 100).extreme.unwrap();
    // Newton's method, with the value and the residual in rational arithmetic.
    let least = 0.002744102668121338;
    assert!(extreme.proved && extreme.lower_bound <= least && least <= extreme.upper_bound);
}

#[test]
fn auto_keeps_random_starts_for_a_minimum_that_no_wave_leads_to() {
    let problem = formula("sin(k^2/len)", 4, 2100).with_kind(Kind::H);
    let mut search = Search::default();
    (search.method, search.prove) = (Method::Lbfgs, acsa::Prove::Never);
    let by_chance = answer(&acsa::solve(&problem, &search).unwrap());
    assert!(answer(&auto(&problem, Target::Min, 100)) <= by_chance * (1.0 - 1e-8));
}
