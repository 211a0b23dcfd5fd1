//! Proofs of the extreme eigenvalue, and whole spectra at any size.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use acsa::{
    Choice, Extreme, Formula, Kind, Method, Observer, PointType, Problem, Prove, Search, Solution,
    SpectrumOptions, Target, Verdict, families,
};
use serde_json::Value;

fn auto(target: Target) -> Search {
    let mut search = Search::default();
    (search.method, search.target) = (Method::Auto, target);
    search
}

fn formula(text: &str, order: usize, dimension: usize) -> Problem {
    Problem::hankel(order, Formula::parse(text).unwrap().values(order, dimension, 0.0).unwrap())
        .unwrap()
}

#[track_caller]
fn answer(problem: &Problem, search: &Search) -> (f64, Extreme) {
    let Solution { best, extreme, .. } = acsa::solve(problem, search).unwrap();
    (best.expect("a start converged").eigenvalue, extreme.unwrap())
}

#[track_caller]
fn assert_proves(problem: &Problem, search: &Search, expected: f64) {
    let (found, extreme) = answer(problem, search);
    let slack = 1e-8 * expected.abs();
    assert!(
        (found - expected).abs() <= slack && extreme.proved,
        "{problem:?}: {found} for {expected}, {extreme:?}"
    );
    assert!(
        extreme.lower_bound <= expected + slack / 10.0
            && expected - slack / 10.0 <= extreme.upper_bound
    );
}

fn references() -> Vec<(Problem, Value)> {
    let fixture: Value = serde_json::from_str(include_str!("fixtures/global.json")).unwrap();
    let pose = |case: &Value| {
        let [order, dimension] =
            ["order", "dimension"].map(|key| case[key].as_u64().unwrap() as usize);
        let kind = Kind::named(case["kind"].as_str().unwrap()).unwrap();
        (formula(case["formula"].as_str().unwrap(), order, dimension).with_kind(kind), case.clone())
    };
    fixture["cases"].as_array().unwrap().iter().map(pose).collect()
}

#[test]
fn auto_proves_every_reference_value() {
    let references = references();
    assert_eq!(references.len(), 14);
    for (problem, case) in references {
        assert_proves(&problem, &auto(Target::Max), case["largest"].as_f64().unwrap());
    }
}

#[test]
fn auto_proves_the_vandermonde_tensor_of_dimension_one_million() {
    let rate = 2.0 * (1.0 / 999_999.0_f64).ln_1p();
    let closed_form = ((1e6 * rate).exp_m1() / rate.exp_m1()).powi(2);
    assert_proves(&families::vandermonde(4, 1_000_000).unwrap(), &auto(Target::Max), closed_form);
}

#[test]
fn the_default_search_proves_example_1_and_keeps_ten_digits() {
    let problem = families::sine(4, 5).unwrap();
    assert_proves(&problem, &Search::default(), -8.846334727389317);
    for prove in [Prove::Auto, Prove::Never] {
        let mut search = Search::default();
        search.prove = prove;
        let solution = acsa::solve(&problem, &search).unwrap();
        assert!(solution.eigenvalues[0].uncertainty < 1e-9);
        assert_eq!(solution.extreme.is_some(), prove == Prove::Auto);
    }
}

#[test]
fn a_local_answer_is_not_proved_and_the_interval_shows_the_better_one() {
    let problem = families::sine(4, 5).unwrap();
    let mut search = Search::default();
    search.starts = 1;
    let local = (0..40).find_map(|seed| {
        search.seed = seed;
        Some(answer(&problem, &search)).filter(|(found, _)| *found > -4.0)
    });
    let (_, extreme) = local.expect("about one start in four ends at -3.92");
    assert!(!extreme.proved && extreme.lower_bound < -8.8463347 && extreme.upper_bound < -8.84);
}

#[test]
fn low_rank_spectra_are_complete() {
    let mut listed = 0;
    for (problem, case) in references() {
        let Some(nonzero) = case["nonzero_eigenvalues"].as_array() else {
            continue;
        };
        let mut expected: Vec<_> =
            nonzero.iter().map(|value| value.as_f64().unwrap()).chain([0.0]).collect();
        expected.sort_by(f64::total_cmp);
        let spectrum = acsa::spectrum(&problem).unwrap();
        assert!(
            spectrum.complete && spectrum.rank == case["rank"].as_u64().map(|rank| rank as usize),
            "{problem:?}"
        );
        assert_eq!(spectrum.eigenpairs.len(), expected.len());
        let slack = 1e-8 * case["largest"].as_f64().unwrap();
        for (pair, expected) in spectrum.eigenpairs.iter().zip(expected) {
            assert!(
                (pair.eigenvalue - expected).abs() <= slack && pair.residual < 1e-9,
                "{problem:?}: {expected}"
            );
            if expected != 0.0 && problem.dimension() <= 1000 {
                assert_eq!(pair.point_type, acsa::classify(&problem, &pair.eigenvector).unwrap());
            }
        }
        listed += 1;
    }
    assert_eq!(listed, 5);
}

#[test]
fn example_1_is_complete_at_dimension_one_million() {
    // The core is nearly (n/2)² Im((a + ib)⁴) turned, so its extremes are ±n²/4 to O(1/n).
    let spectrum = acsa::spectrum(&families::sine(4, 1_000_000).unwrap()).unwrap();
    assert!(spectrum.complete && spectrum.rank == Some(2));
    let values = spectrum
        .eigenpairs
        .iter()
        .map(|pair| ((pair.eigenvalue / 2.5e7).round(), pair.point_type.unwrap()));
    let (low, high) = ((-1e4, PointType::Min), (1e4, PointType::Max));
    assert_eq!(Vec::from_iter(values), [low, low, (0.0, PointType::Degenerate), high, high]);
}

#[test]
fn complex_eigenpairs_meet_the_definition() {
    let mut options = SpectrumOptions::default();
    options.complex = true;
    // A generic tensor has (3³ - 1)/2 of them, and one of rank 3 has the eigenvalue 0 besides.
    let low_rank = formula("0.9^k + cos(k)", 4, 20);
    for (problem, count) in [(families::random(4, 3, 1).unwrap(), 13), (low_rank, 14)] {
        let pairs = acsa::spectrum_with(&problem, &options, &()).unwrap().complex_eigenpairs;
        assert_eq!(pairs.len(), count);
        for pair in pairs {
            let x = &pair.eigenvector;
            let n = problem.dimension();
            for i in 0..n {
                let triples = (0..n * n * n).map(|at| (at % n, at / n % n, at / n / n));
                let terms =
                    triples.map(|(j, k, l)| x[j] * x[k] * x[l] * problem.values()[i + j + k + l]);
                let gap = terms.fold(-pair.eigenvalue * x[i], |sum, term| sum + term);
                assert!(gap.norm() < 1e-9 * pair.eigenvalue.norm().max(1.0));
            }
        }
    }
}

#[test]
fn a_sinusoid_in_noise_gets_a_narrow_interval() {
    let noise = families::random(4, 30_000, 5).unwrap();
    let values =
        noise.values().iter().zip(0..).map(|(noise, k)| (0.3 * f64::from(k)).cos() + 0.1 * noise);
    let mut search = auto(Target::Max);
    search.starts = 4;
    let (found, extreme) = answer(&Problem::hankel(4, values.collect()).unwrap(), &search);
    assert!(extreme.lower_bound <= found && found <= extreme.upper_bound);
    assert!(extreme.upper_bound - extreme.lower_bound < 1e-3 * found, "{extreme:?}");
}

#[test]
fn pure_noise_is_bounded_and_not_proved() {
    let mut search = auto(Target::Max);
    search.starts = 20;
    let (found, extreme) = answer(&families::random(4, 300, 0).unwrap(), &search);
    assert!(
        !extreme.proved && found < extreme.upper_bound && extreme.upper_bound < 2.5 * found,
        "{found} {extreme:?}"
    );
    // SciPy's L-BFGS-B brings the Toeplitz bound of this tensor to 399.341. For H it is n times that.
    search.prove = Prove::Always;
    for (kind, bound) in [(Kind::Z, 399.341), (Kind::H, 60.0 * 399.341)] {
        let (found, extreme) =
            answer(&families::random(4, 60, 0).unwrap().with_kind(kind), &search);
        assert!(!extreme.proved && (found..bound).contains(&extreme.upper_bound), "{extreme:?}");
    }
}

#[test]
fn the_minimum_of_a_hilbert_tensor_is_proved_by_a_low_rank_factor() {
    let (found, extreme) = answer(&families::hilbert(4, 1000).unwrap(), &auto(Target::Min));
    assert!(
        found == 0.0 && extreme.proved && (-1e-10..0.0).contains(&extreme.lower_bound),
        "{extreme:?}"
    );
}

#[test]
fn a_proved_eigenvalue_is_within_its_uncertainty_of_the_extreme() {
    let mut one_start = Search::default();
    let mut loose = auto(Target::Max);
    let mut misled = Search::default();
    (one_start.target, one_start.starts, loose.tol) = (Target::Max, 1, 1e-3);
    let hilbert = families::hilbert(2, 12).unwrap();
    misled.starts = 1;
    let matrix = faer::Mat::from_fn(12, 12, |i, j| hilbert.values()[i + j]);
    misled.initial = Some(
        matrix.self_adjoint_eigen(faer::Side::Lower).unwrap().U().col(1).iter().copied().collect(),
    );
    for (problem, search, truth, accuracy) in [
        (
            Problem::hankel(4, vec![9.0, 0.0, 0.0, 0.0, 9.00000008]).unwrap(),
            one_start,
            9.00000008,
            0.0,
        ),
        (formula("cos(2.39*k)+1.0005*cos((pi-2.39)*k)", 6, 4), loose, 9.2305227, 1e-7),
        (formula("1-0^k*1e-11", 4, 10), Search::default(), -8.1002437e-12, 1e-18),
        (hilbert, misled, 1.05e-16, 1e-17),
    ] {
        let solution = acsa::solve(&problem, &search).unwrap();
        let best = solution.eigenvalues[0];
        let extreme = solution.extreme.unwrap();
        assert!(
            extreme.lower_bound - accuracy <= truth && truth <= extreme.upper_bound + accuracy,
            "{extreme:?}"
        );
        assert!(
            !extreme.proved || (best.eigenvalue - truth).abs() <= best.uncertainty + accuracy,
            "{best:?} {extreme:?}"
        );
    }
}

#[test]
fn a_witness_within_the_rounding_of_a_formula_is_flagged() {
    // The exact tensor is a fourth power, so it is semidefinite.
    let answer = acsa::check(&formula("exp(-k/3)", 4, 10), &Search::default()).unwrap();
    assert!(
        answer.verdict == Verdict::NotSemidefinite && answer.within_input_precision,
        "{answer:?}"
    );
}

#[test]
fn shards_intersect_their_intervals() {
    let mut search = Search::default();
    (search.target, search.starts, search.seed) = (Target::Max, 2, 2);
    let problem = families::vandermonde(4, 100).unwrap();
    let (eigenvalue, whole) = answer(&problem, &search);
    let parts = [1, 2].map(|index| {
        search.shard = acsa::Shard::new(index, 2);
        answer(&problem, &search).1
    });
    let merged = Extreme::intersect(&parts, Some(eigenvalue), &search).unwrap();
    assert!(whole.proved && merged.proved && merged.radius(eigenvalue) < 1e-9 * eigenvalue);
    assert!(!Extreme::intersect(&parts, Some(0.99 * eigenvalue), &search).unwrap().proved);
    let infinite = Extreme::intersect(&parts, Some(f64::INFINITY), &search);
    assert!(!infinite.unwrap().proved);
    let mut foreign = parts[0].clone();
    (foreign.lower_bound, foreign.upper_bound) = (0.0, 1.0);
    assert_eq!(Extreme::intersect(&[merged, foreign], Some(eigenvalue), &search), None);
}

#[test]
fn a_large_hilbert_tensor_has_a_lower_bound_near_zero() {
    // The Frobenius norm is above the largest eigenvalue, 60001.08.
    let problem = families::hilbert(4, 100_000).unwrap();
    let mut search = Search::default().for_witness(problem.shape());
    search.max_iter = 5;
    let answer = acsa::check(&problem, &search).unwrap();
    assert!(
        answer.verdict == Verdict::Undecided && (-0.6..0.0).contains(&answer.lower_bound),
        "{answer:?}"
    );
}

#[test]
fn auto_finds_an_eigenvalue_where_acsa_finds_none() {
    let hilbert = |order, dimension| families::hilbert(order, dimension).unwrap();
    let smallest = |problem: &Problem| answer(problem, &auto(Target::Min));
    for (problem, expected, slack) in [
        (hilbert(4, 5), 2.13425564388e-11, 1e-15),
        (hilbert(2, 10), 1.0931538194e-13, 1e-15),
        (hilbert(4, 50), 0.0, 0.0),
        (hilbert(4, 50).with_kind(Kind::H), 0.0, 0.0),
        (families::vandermonde(4, 50).unwrap(), 0.0, 0.0),
        (Problem::hankel(4, vec![1.0; 5]).unwrap(), 0.0, 0.0),
    ] {
        let (found, extreme) = smallest(&problem);
        assert!(
            (found - expected).abs() <= slack && extreme.lower_bound <= expected,
            "{problem:?}: {found} {extreme:?}"
        );
    }
    // ‖x‖₂⁴ / n ≤ Σ xᵢ⁴ ≤ ‖x‖₂⁴.
    assert!((2.134e-11..5.0 * 2.135e-11).contains(&smallest(&hilbert(4, 5).with_kind(Kind::H)).0));
    for problem in [
        families::sine(8, 1000).unwrap().with_kind(Kind::H),
        families::random(2, 10_000, 0).unwrap(),
    ] {
        let mut search = auto(Target::Min);
        search.starts = 4;
        let (found, extreme) = answer(&problem, &search);
        assert!(extreme.lower_bound <= found && found < 0.0, "{problem:?}");
    }
}

#[test]
fn auto_takes_an_odd_order_only_for_a_tensor_of_one_sign() {
    let ones = |sign: f64| Problem::hankel(3, vec![sign; 28]).unwrap().with_kind(Kind::H);
    assert_proves(&ones(1.0), &auto(Target::Max), 100.0);
    assert_proves(&ones(-1.0), &auto(Target::Min), -100.0);
    let refusal = acsa::solve(&ones(1.0), &auto(Target::Min)).unwrap_err();
    assert_eq!(refusal.parameter(), Some("order"));
}

#[test]
fn auto_depends_on_neither_the_threads_nor_a_replay() {
    for problem in [
        families::random(4, 60, 2).unwrap(),
        families::sine(4, 20_000).unwrap(),
        families::random(2, 600, 2).unwrap(),
    ] {
        let mut search = auto(Target::Max);
        search.starts = 12;
        let [one, three] = [1, 3].map(|threads| {
            search.threads = Some(threads);
            acsa::solve(&problem, &search).unwrap()
        });
        assert!(!one.interrupted && one.best.is_some());
        assert!(
            one.starts == three.starts && one.best == three.best && one.extreme == three.extreme
        );
        let last = *one.starts.last().unwrap();
        assert_eq!(acsa::solve(&problem, &search.only(last.index)).unwrap().starts, [last]);
    }
}

#[test]
fn a_bound_that_has_found_the_core_does_not_change_the_starts() {
    // These are cheap enough for the subspace bound to run before the core's start does.
    for text in ["cos(k) + 0.8*cos(2.3*k)", "0.9^k - 2*0.7^k"] {
        let problem = formula(text, 6, 4).with_kind(Kind::H);
        for &target in Target::ALL {
            let mut search = auto(target);
            search.starts = 6;
            let proving = acsa::solve(&problem, &search).unwrap().starts;
            search.prove = Prove::Never;
            let plain = acsa::solve(&problem, &search).unwrap().starts;
            assert_eq!(proving, plain[..proving.len()], "{text}, {target}");
        }
    }
}

#[test]
fn a_cancelled_proof_keeps_the_search_and_the_bounds_so_far() {
    #[derive(Default)]
    struct Impatient(AtomicUsize, Mutex<usize>);
    impl Observer for Impatient {
        fn progressed(&self, _: usize, total: usize) {
            self.0.fetch_add(1, Relaxed);
            *self.1.lock().unwrap() = total;
        }
        fn cancelled(&self) -> bool {
            self.0.load(Relaxed) >= 100
        }
    }
    let (mut search, observer) = (Search::default(), Impatient::default());
    (search.method, search.prove, search.starts) = (Method::Lbfgs, Prove::Always, 2);
    let solution =
        acsa::solve_with(&families::random(4, 1000, 0).unwrap(), &search, &observer).unwrap();
    assert_eq!((observer.0.into_inner(), observer.1.into_inner().unwrap()), (100, 1999));
    let (best, extreme) = (solution.best.unwrap(), solution.extreme.unwrap());
    assert!(!solution.interrupted && !extreme.proved && extreme.lower_bound < best.eigenvalue);
}
