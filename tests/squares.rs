//! Sums of squares: the proofs that they give, and their certificates in exact arithmetic.

use std::collections::BTreeMap;

use acsa::{Certificate, Choice, Kind, Method, Problem, Prove, Search, Target, families};
use num_bigint::BigInt;
use num_traits::{Float, Signed};
use serde_json::Value;

/// A number times 2^BITS, which is a whole number for every double that occurs here.
fn exact(value: f64) -> BigInt {
    let (mantissa, exponent, sign) = value.integer_decode();
    let shift = if mantissa == 0 { 0 } else { BITS + i32::from(exponent) };
    (BigInt::from(mantissa) * sign) << usize::try_from(shift).unwrap()
}

const BITS: i32 = 1100;

/// Coefficients times 2^(2·BITS), by the sorted indices of their monomials.
type Polynomial = BTreeMap<Vec<usize>, BigInt>;

fn add(polynomial: &mut Polynomial, parts: &[&[usize]], coefficient: BigInt) {
    let mut indices = parts.concat();
    indices.sort_unstable();
    *polynomial.entry(indices).or_default() += coefficient;
}

/// The sum of `entry` times its monomial, over all tuples of `order` indices.
fn form(order: usize, n: usize, entry: impl Fn(&[usize]) -> BigInt) -> Polynomial {
    let mut form = Polynomial::new();
    for offset in 0..n.pow(order as u32) {
        let indices = Vec::from_iter((0..order as u32).map(|k| offset / n.pow(k) % n));
        add(&mut form, &[&indices], entry(&indices));
    }
    form
}

/// Whether the two sides differ by no more than the certificate says. By Cauchy-Schwarz, the square
/// of a form at a unit x is at most Σ c²/k, where the monomial of c has k orderings.
fn holds(certificate: &Certificate, problem: &Problem, b: impl Fn(&[usize]) -> f64) -> bool {
    let (order, n, values) = (problem.order(), problem.dimension(), problem.values());
    let mut rest = form(order, n, |indices| {
        let base = if problem.is_hankel() { 1 } else { n };
        let entry = values[indices.iter().fold(0, |sum, index| sum * base + index)];
        (exact(entry) * exact(1.0) - exact(certificate.shift) * exact(b(indices)))
            * certificate.sign
    });
    for _ in 0..certificate.level {
        for (indices, coefficient) in std::mem::take(&mut rest) {
            (0..n).for_each(|i| add(&mut rest, &[&indices, &[i, i]], coefficient.clone()));
        }
    }
    for square in &certificate.squares {
        let terms =
            Vec::from_iter(certificate.monomials.iter().zip(square.iter().map(|&q| exact(q))));
        for (left, a) in &terms {
            terms.iter().for_each(|(right, b)| add(&mut rest, &[left, right], -a * b));
        }
    }
    let orderings = form(order + 2 * certificate.level, n, |_| 1.into());
    let squares: BigInt = rest.iter().map(|(indices, c)| c * c / &orderings[indices] + 1).sum();
    squares <= (exact(certificate.remainder) * exact(1.0)).abs().pow(2)
}

/// Entries whose form is ‖x‖^m.
fn z(indices: &[usize]) -> f64 {
    f64::from(indices.chunks(2).all(|pair| pair[0] == pair[1]))
}

/// Entries whose form is Σ xᵢ^m.
fn h(indices: &[usize]) -> f64 {
    f64::from(indices.iter().all(|&index| index == indices[0]))
}

fn dense(n: usize, entry: impl Fn(&[usize]) -> f64) -> Vec<f64> {
    let sorted = |offset: usize| {
        let mut indices = [0, 1, 2, 3].map(|k| offset / n.pow(k) % n);
        indices.sort_unstable();
        entry(&indices)
    };
    (0..n.pow(4)).map(sorted).collect()
}

fn search(method: Method, target: Target) -> Search {
    let mut search = Search::default();
    (search.method, search.target) = (method, target);
    search
}

#[test]
fn certificates_hold_in_exact_arithmetic_and_damaged_ones_do_not() {
    let weighted = |indices: &[usize]| h(indices) * (indices[0] + 3) as f64 / 64.0;
    let huge = families::random(6, 3, 1).unwrap().values().iter().map(|v| v * 3e40).collect();
    type Entries<'a> = &'a dyn Fn(&[usize]) -> f64;
    let cases: [(Problem, Entries); 5] = [
        (families::sine(4, 5).unwrap(), &z),
        (families::sine(4, 5).unwrap().with_kind(Kind::H), &h),
        (families::random(2, 6, 1).unwrap(), &z),
        (Problem::hankel(6, huge).unwrap(), &z),
        (
            families::random(4, 4, 2).unwrap().with_dense_b(4, 4, dense(4, weighted)).unwrap(),
            &weighted,
        ),
    ];
    for ((problem, b), &target) in
        cases.iter().flat_map(|case| Target::ALL.iter().map(move |target| (case, target)))
    {
        let solution = acsa::solve(problem, &search(Method::Auto, target)).unwrap();
        assert!(solution.extreme.unwrap().proved, "{problem:?}");
        let eigenvalue = solution.eigenvalues[0].eigenvalue;
        let certificate = acsa::certificate(problem, target, eigenvalue).unwrap();
        assert!(certificate.is_exact() && certificate.remainder < 1e-9 * eigenvalue.abs());
        assert!(holds(&certificate, problem, b), "{problem:?}");

        let damages: [fn(&mut Certificate); 3] = [
            |damaged| damaged.shift *= 1.0 - 1e-8,
            |damaged| damaged.squares[0].iter_mut().for_each(|q| *q *= 1.0 + 1e-8),
            |damaged| damaged.monomials.swap(0, 1),
        ];
        for damage in damages {
            let mut damaged = certificate.clone();
            damage(&mut damaged);
            assert!(!holds(&damaged, problem, b), "{problem:?}");
        }
        // A shift inside the spectrum has no exact certificate, but its remainder is still true.
        let inside = acsa::certificate(problem, target, 0.9 * eigenvalue).unwrap();
        assert!(!inside.is_exact() && holds(&inside, problem, b), "{problem:?}");
    }
}

#[test]
fn the_choi_lam_form_needs_the_first_level() {
    let entries = dense(4, |indices| match indices {
        [0, 0, 1, 1] | [1, 1, 2, 2] | [0, 0, 2, 2] => 1.0,
        [3, 3, 3, 3] => 6.0,
        [0, 1, 2, 3] => -1.0,
        _ => 0.0,
    });
    let problem = Problem::dense(4, 4, entries).unwrap();
    let certificate = acsa::certificate(&problem, Target::Min, 0.0).unwrap();
    assert!(certificate.level == 1 && certificate.is_exact() && holds(&certificate, &problem, z));
}

#[test]
fn a_remainder_does_not_underflow() {
    let zero = Problem::hankel(4, vec![0.0; 9]).unwrap();
    let certificate = acsa::certificate(&zero, Target::Min, 1e-170).unwrap();
    assert!(holds(&certificate, &zero, z));
}

#[test]
fn a_near_tie_is_proved() {
    // The two highest maxima are 136.5571 and 136.3495, by the whole spectrum.
    let problem = families::sine(6, 10).unwrap();
    let largest = acsa::spectrum(&problem).unwrap().eigenpairs.pop().unwrap().eigenvalue;
    let extreme =
        acsa::solve(&problem, &search(Method::Auto, Target::Max)).unwrap().extreme.unwrap();
    assert!(extreme.proved && extreme.radius(largest) < 1e-10 * largest, "{extreme:?}");
}

#[test]
fn a_small_ill_conditioned_minimum_is_proved() {
    let value = |k| 0.99_f64.powi(k) + 0.8_f64.powi(k) + (-0.9_f64).powi(k);
    for &kind in Kind::ALL {
        let problem = Problem::hankel(6, (0..13).map(value).collect()).unwrap().with_kind(kind);
        let least = acsa::spectrum(&problem).unwrap().eigenpairs[0].eigenvalue;
        let extreme =
            acsa::solve(&problem, &search(Method::Auto, Target::Min)).unwrap().extreme.unwrap();
        assert!(extreme.proved && extreme.radius(least) < 1e-11, "{extreme:?}");
    }
}

#[test]
fn what_has_no_certificate_is_refused() {
    let refusal = |order, n, shift| {
        acsa::certificate(&families::sine(order, n).unwrap(), Target::Min, shift).unwrap_err()
    };
    assert_eq!(refusal(3, 4, 1.0).parameter(), Some("order"));
    assert_eq!(refusal(4, 100_000, 1.0).parameter(), Some("dimension"));
    assert_eq!(refusal(4, 4, f64::NAN).parameter(), Some("shift"));
}

#[test]
fn every_reference_value_is_enclosed() {
    let fixture: Value = serde_json::from_str(include_str!("fixtures/squares.json")).unwrap();
    let (mut cases, mut proved) = (0, 0);
    for series in fixture["series"].as_array().unwrap() {
        let vector = serde_json::from_value(series["vector"].clone()).unwrap();
        let problem = Problem::hankel(series["order"].as_u64().unwrap() as usize, vector).unwrap();
        for case in series["extremes"].as_array().unwrap() {
            let problem =
                problem.clone().with_kind(Kind::named(case["kind"].as_str().unwrap()).unwrap());
            let search =
                search(Method::Auto, Target::named(case["target"].as_str().unwrap()).unwrap());
            let extreme = acsa::solve(&problem, &search).unwrap().extreme.unwrap();
            // The reference is itself a sum in double precision.
            let (value, slack) =
                case["value"].as_f64().map(|value| (value, 1e-13 * value.abs())).unwrap();
            assert!(
                extreme.lower_bound <= value + slack && value - slack <= extreme.upper_bound,
                "{case}: {extreme:?}"
            );
            (cases, proved) = (cases + 1, proved + usize::from(extreme.proved));
        }
    }
    assert!(cases == 53 && proved >= 48, "{proved} of {cases}");
}

#[test]
fn example_1_with_h_is_proved_by_default() {
    let problem = families::sine(4, 5).unwrap().with_kind(Kind::H);
    let solution = acsa::solve(&problem, &Search::default()).unwrap();
    // H x⁴ = Im(e^(4i)·(Σ xₖ e^(ik))⁴), and by Hölder's inequality the extremes have xₖ³ = cos(k + φ).
    let value = |step: i32| {
        let x = [0, 1, 2, 3, 4].map(|k| (f64::from(k) + f64::from(step) * 1e-5).cos().cbrt());
        let sum: num_complex::Complex64 =
            x.iter().zip(1..).map(|(x, k)| x * num_complex::Complex64::cis(f64::from(k))).sum();
        sum.powu(4).im / x.iter().map(|x| x.powi(4)).sum::<f64>()
    };
    let least = (0..314_160).map(value).fold(0.0, f64::min);
    let extreme = solution.extreme.unwrap();
    assert!(
        extreme.proved && extreme.lower_bound <= least && least - 1e-6 <= extreme.upper_bound,
        "{least} {extreme:?}"
    );
}

#[test]
fn advice_is_given_only_where_more_work_can_help() {
    let extreme = |n, prove| {
        let mut search = search(Method::Lbfgs, Target::Max);
        (search.prove, search.starts) = (prove, if n < 100 { 100 } else { 2 });
        acsa::solve(&families::random(4, n, 1).unwrap(), &search).unwrap().extreme.unwrap()
    };
    let (advised, followed) = (extreme(14, Prove::Auto), extreme(14, Prove::Always));
    let untried = advised.untried.unwrap();
    assert!(!advised.proved && untried.may_prove && untried.bound.contains("105 monomials"));
    assert!(untried.failing_seconds.unwrap() > 10.0 * untried.seconds);
    assert!(followed.proved && followed.untried.is_none());
    assert!(!extreme(200, Prove::Auto).untried.unwrap().may_prove);
    assert_eq!(extreme(3000, Prove::Always).untried, None);
}
