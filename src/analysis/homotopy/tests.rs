use std::sync::Arc;

use num_complex::Complex64 as Complex;
use proptest::prelude::*;
use serde::Deserialize;

use super::pencil::length;
use super::*;
use crate::ErrorKind;
use crate::analysis::examples::*;
use crate::analysis::sums::dot;
use crate::lanczos::norm;
use crate::seeded;
use crate::tensor::{Dense, Shape, SymmetricTensor};

/// Solves, and checks every pair against the definition, entry by entry.
fn solve(tensor: &Tensor, metric: &Metric) -> Roots {
    let roots = eigenpairs(tensor, metric, true, &()).unwrap();
    let Tensor::Dense(dense) = written_out(tensor) else { unreachable!() };
    let degree = dense.order() - 1;
    let size = norm(dense.entries());
    for root in &roots.pairs {
        let x = &root.eigenvector[..];
        let (mut a, mut b) = (x.to_vec(), x.to_vec());
        dense.contract(&vec![x; degree], &mut a);
        match metric {
            Metric::Z => {}
            Metric::H => b.iter_mut().for_each(|x| *x = x.powi(degree as i32)),
            Metric::General(metric) => metric.contract(&vec![x; degree], &mut b),
        }
        let gaps: Vec<_> = a.iter().zip(&b).map(|(a, b)| a - root.eigenvalue * b).collect();
        assert!(norm(&gaps) <= 1e-13 * size && (norm(x) - 1.0).abs() < 1e-14, "{root:?}");
    }
    assert_complex_pairs_hold(&roots, &dense, metric);
    roots
}

/// T x^(m-1) at a complex x, from the products of T with its real and imaginary parts.
fn complex_product(tensor: &dyn SymmetricTensor, x: &[Complex]) -> Vec<Complex> {
    let (re, im): (Vec<f64>, Vec<f64>) = x.iter().map(|x| (x.re, x.im)).unzip();
    let degree = tensor.order() - 1;
    let mut sum = vec![Complex::ZERO; x.len()];
    let mut term = re.clone();
    let mut weight = Complex::ONE;
    for k in 0..=degree {
        tensor.contract(&[vec![&re[..]; degree - k], vec![&im[..]; k]].concat(), &mut term);
        sum.iter_mut().zip(&term).for_each(|(sum, term)| *sum += weight * term);
        weight *= Complex::I * (degree - k) as f64 / (k + 1) as f64;
    }
    sum
}

fn assert_complex_pairs_hold(roots: &Roots, tensor: &Dense, metric: &Metric) {
    let degree = tensor.order() as u32 - 1;
    for root in &roots.complex {
        let x = &root.eigenvector[..];
        let b = match metric {
            Metric::Z => x.to_vec(),
            Metric::H => x.iter().map(|x| x.powu(degree)).collect(),
            Metric::General(metric) => complex_product(metric.as_ref(), x),
        };
        let a = complex_product(tensor, x);
        let gaps = Vec::from_iter(a.iter().zip(&b).map(|(a, b)| a - root.eigenvalue * b));
        let size = norm(tensor.entries()) * length(x).powi(degree as i32);
        assert!(length(&gaps) <= 1e-10 * size, "{root:?}");
        let square: Complex = x.iter().map(|x| x * x).sum();
        let is_unit = (length(x) - 1.0).abs() < 1e-14;
        let is_normalised = match metric {
            Metric::Z if square.norm() > 1e-8 => (square - 1.0).norm() < 1e-14 * length(x).powi(2),
            _ => is_unit,
        };
        assert!(is_normalised, "{root:?}");
    }
    assert!(roots.pairs.iter().all(|root| roots.complex.contains(&root.into())));
    assert!(!roots.complete || roots.complex.len() == roots.expected);
}

#[track_caller]
fn assert_complex_eigenvalues(roots: &Roots, expected: &[Complex]) {
    let mut found = Vec::from_iter(roots.complex.iter().map(|root| root.eigenvalue));
    found.dedup_by(|a, b| (*a - *b).norm() < 1e-10);
    let close = found.iter().zip(expected).all(|(a, b)| (a - b).norm() < 1e-10);
    assert!(close && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

#[test]
fn complex_eigenvalues_are_the_roots_of_the_characteristic_polynomial() {
    // λ⁶(λ⁶ - 16).
    let roots = solve(&hankel(3, [0.0, 1.0, 0.0, 0.0, 0.0, -1.0, 0.0]), &Metric::H);
    let root = |k: f64| Complex::from_polar(4f64.cbrt(), k * std::f64::consts::FRAC_PI_3);
    let expected =
        [root(3.0), root(4.0), root(2.0), Complex::ZERO, root(5.0), root(1.0), root(0.0)];
    assert_complex_eigenvalues(&roots, &expected);
}

#[test]
fn an_isotropic_eigenvector_has_unit_length() {
    // 3x(x² + y²) has λ = 3 at (1, 0), and λ = 2x wherever y = ±ix.
    let roots = solve(&hankel(3, [3.0, 0.0, 1.0, 0.0]), &Metric::Z);
    assert_complex_eigenvalues(&roots, &[2f64.sqrt().into(), 3.0.into()]);
    assert_eq!(roots.complex.len(), 3);
}

#[track_caller]
fn assert_eigenvalues(roots: &Roots, expected: &[f64], tolerance: f64) {
    let found: Vec<f64> = roots.pairs.iter().map(|root| root.eigenvalue).collect();
    let close = found.iter().zip(expected).all(|(a, b)| (a - b).abs() <= tolerance);
    assert!(close && found.len() == expected.len(), "{found:?} is not {expected:?}");
}

fn degenerate(roots: &Roots) -> Vec<f64> {
    let pairs = roots.pairs.iter().filter(|root| root.degenerate);
    pairs.map(|root| root.eigenvalue).collect()
}

#[test]
fn the_reference_spectra_are_matched() {
    #[derive(Deserialize)]
    struct Case {
        order: usize,
        kind: String,
        vector: Vec<f64>,
        complex_count: usize,
        eigenvalues: Vec<f64>,
    }
    #[derive(Deserialize)]
    struct Fixture {
        cases: Vec<Case>,
    }
    let text = include_str!("../../../tests/fixtures/spectra.json");
    for case in serde_json::from_str::<Fixture>(text).unwrap().cases {
        let metric = if case.kind == "z" { Metric::Z } else { Metric::H };
        let tensor = hankel(case.order, case.vector);
        for tensor in [written_out(&tensor), tensor] {
            let roots = solve(&tensor, &metric);
            assert!(roots.complete && roots.regular == case.complex_count);
            assert_eigenvalues(&roots, &case.eigenvalues, 1e-9);
            for (root, exact) in roots.pairs.iter().zip(&case.eigenvalues) {
                assert!((root.eigenvalue - exact).abs() <= root.uncertainty, "{root:?}");
                assert!(root.uncertainty < 1e-9 && root.residual < 1e-12 && !root.degenerate);
            }
        }
    }
}

#[test]
fn example_1_has_the_five_published_eigenvalues() {
    for tensor in [sine(4, 5), written_out(&sine(4, 5))] {
        let roots = solve(&tensor, &Metric::Z);
        assert_eigenvalues(&roots, &[-8.8463, -3.9204, 0.0, 4.6408, 7.2595], 5e-5);
        assert_eq!((degenerate(&roots), roots.complete), (vec![0.0], false));
    }
}

#[test]
fn a_metric_with_complex_null_vectors_loses_no_real_pair() {
    // B x^4 = ‖x‖^4, so these are the Z-eigenpairs, and the other paths run off to λ = ∞.
    let sphere = dense(4, 3, |i| match (i[0] == i[3], i[0] == i[1] && i[2] == i[3]) {
        (true, _) => 1.0,
        (false, paired) => f64::from(paired) / 3.0,
    });
    let roots = solve(&diagonal(4, &[1.0; 3]), &Metric::General(Arc::new(sphere)));
    let expected = [&[1.0 / 3.0; 4][..], &[0.5; 6], &[1.0; 3]].concat();
    assert_eigenvalues(&roots, &expected, 1e-13);
}

#[test]
fn a_null_space_is_reported_once() {
    // All ones: H x^m = (Σ x_i)^m.
    let ones = generated(4, 4, |_| 1.0);
    assert_eigenvalues(&solve(&ones, &Metric::Z), &[0.0, 16.0], 1e-12);
    assert_eigenvalues(&solve(&ones, &Metric::H), &[0.0, 64.0], 1e-12);

    // Vandermonde: two orthogonal terms with the values p and q, which mix to pq/(p+q).
    let alpha = 4.0_f64 / 3.0;
    let beta = -0.75_f64;
    let [p, q] = [alpha, beta].map(|u| (0..4).map(|i| u.powi(2 * i)).sum::<f64>().powi(2));
    let roots = solve(&generated(4, 4, |k| alpha.powf(k) + beta.powf(k)), &Metric::Z);
    let mixed = p * q / (p + q);
    assert_eigenvalues(&roots, &[0.0, mixed, mixed, q, p], 1e-11);

    for (order, n) in [(3, 4), (4, 3), (4, 4), (4, 6), (5, 4)] {
        assert_eq!(degenerate(&solve(&sine(order, n), &Metric::Z)), [0.0]);
    }
}

#[test]
fn multiple_roots_are_reported_once() {
    for order in [3, 4, 6] {
        for entries in [[-1.0, 0.0, 2.0], [-1.0, 2.0, 2.0]] {
            let roots = solve(&diagonal(order, &entries), &Metric::H);
            let mut distinct = entries.to_vec();
            distinct.dedup();
            assert_eigenvalues(&roots, &distinct, 1e-13);
            assert!(roots.pairs.iter().all(|root| root.degenerate));
        }
    }
}

#[test]
fn separate_multiple_roots_of_one_eigenvalue_stay_separate() {
    // x³y³ has double roots on both axes, and its extremes on the diagonals.
    let roots = solve(&hankel(6, [0.0, 0.0, 0.0, 0.05, 0.0, 0.0, 0.0]), &Metric::Z);
    assert_eigenvalues(&roots, &[-0.125, 0.0, 0.0, 0.125], 1e-14);
    assert_eq!(degenerate(&roots), [0.0, 0.0]);
}

#[test]
fn tiny_eigenvalues_are_told_from_zero() {
    // Both values are from Newton's method in 50 digits.
    for (tensor, smallest) in [(hilbert(4, 5), 2.134e-11), (boundary(1e-10), -4.0e-12)] {
        let roots = solve(&tensor, &Metric::Z);
        assert!(roots.complete && (roots.pairs[0].eigenvalue / smallest - 1.0).abs() < 1e-3);
    }
    assert_eq!(solve(&boundary(0.0), &Metric::Z).pairs[0].eigenvalue, 0.0);
}

#[test]
fn matrices_are_solved_directly() {
    let root_2 = 2f64.sqrt();
    let exchange = hankel(2, [0.0, 0.0, 1.0, 0.0, 0.0]);
    let roots = solve(&hankel(2, [1.0, 1.0, -1.0]), &Metric::H);
    assert_eigenvalues(&roots, &[-root_2, root_2], 1e-15);
    assert!(roots.complete);

    let roots = solve(&exchange, &Metric::Z);
    assert_eigenvalues(&roots, &[-1.0, 1.0], 1e-15);
    assert!(!roots.complete && !roots.pairs[0].degenerate && roots.pairs[1].degenerate);

    let b = dense(2, 3, |i| f64::from(i[0] == i[1]) * [1.0, 8.0, 4.0][i[0]]);
    let roots = solve(&exchange, &Metric::General(Arc::new(b)));
    assert_eigenvalues(&roots, &[-0.5, 0.125, 0.5], 1e-15);
}

#[test]
fn one_dimension_and_the_zero_tensor_are_answered() {
    for (order, metric, eigenvalue) in
        [(2, Metric::Z, -3.0), (3, Metric::Z, 3.0), (3, Metric::H, -3.0), (64, Metric::H, -3.0)]
    {
        let roots = solve(&hankel(order, [-3.0]), &metric);
        assert_eigenvalues(&roots, &[eigenvalue], 1e-15);
        assert!(roots.complete);
    }
    let roots = solve(&hankel(4, [0.0; 9]), &Metric::H);
    assert_eq!((degenerate(&roots), roots.pairs.len(), roots.complete), (vec![0.0], 1, false));
}

#[test]
fn eigenvalues_scale_with_the_tensor() {
    for scale in [1e-200, 1e200] {
        let tensor = generated(4, 5, |k| (k + 4.0).sin() * scale);
        let roots = eigenpairs(&tensor, &Metric::Z, true, &()).unwrap();
        let expected = [-8.846334727, -3.920428049, 0.0, 4.640816071, 7.259484107];
        assert_eigenvalues(&roots, &expected.map(|value| value * scale), 1e-8 * scale);
    }
    let overflow = eigenpairs(&hankel(4, [f64::MAX; 5]), &Metric::Z, true, &());
    assert_eq!(overflow.unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn the_result_does_not_depend_on_the_thread_count() {
    let on = |threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| solve(&sine(4, 4), &Metric::H))
    };
    assert_eq!(on(1), on(3));
}

#[test]
fn cancelling_stops_the_paths() {
    let progress = crate::progress::CancelAfter(10.into());
    let error = eigenpairs(&sine(4, 10), &Metric::Z, true, &progress).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Cancelled);
    assert!(10 - progress.0.into_inner() < 3000);
}

#[test]
fn too_many_paths_are_refused_with_their_count() {
    let count = |order, n, metric| path_count(Shape::new(order, n).unwrap(), &metric);
    assert_eq!(count(4, 10, Metric::Z), Ok(29_524));
    assert_eq!(count(4, 10, Metric::H), Ok(196_830));
    let refusals = [
        (count(4, 12, Metric::Z), "265720 paths, and the limit is 200000"),
        (count(11, 1_000_000_000, Metric::H), "about 10^1000000008 paths"),
        (count(2, 501, Metric::Z), "501 eigenpairs, and the limit is 500"),
    ];
    for (result, words) in refusals {
        assert!(result.unwrap_err().to_string().contains(words), "{words}");
    }
}

#[test]
fn an_unfit_metric_is_refused() {
    for b in [dense(4, 2, |_| 1.0), dense(2, 2, |_| 0.0), dense(2, 2, |_| -1.0)] {
        let result = eigenpairs(&hilbert(2, 2), &Metric::General(Arc::new(b)), true, &());
        assert_eq!(result.unwrap_err().kind(), ErrorKind::Input);
    }
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn a_random_tensor_has_the_generic_count(
        order in 3..=5usize,
        n in 2..=4usize,
        is_z: bool,
        is_hankel: bool,
        values in prop::collection::vec(-1.0..1.0f64, 1024),
    ) {
        let tensor = match is_hankel {
            true => generated(order, n, |k| values[k as usize]),
            false => Tensor::Dense(dense(order, n, |i| values[i.iter().fold(0, |sum, i| sum * n + i)])),
        };
        let (metric, count) = match is_z {
            true => (Metric::Z, (0..n as u32).map(|k| (order - 1).pow(k)).sum()),
            false => (Metric::H, n * (order - 1).pow(n as u32 - 1)),
        };
        let roots = solve(&tensor, &metric);
        prop_assert!(roots.complete);
        prop_assert_eq!((roots.regular, roots.complex.len()), (count, count));
        // The solutions that are not real come in conjugate pairs.
        prop_assert_eq!(roots.pairs.len() % 2, count % 2);
        for (index, root) in roots.pairs.iter().enumerate() {
            prop_assert!(root.eigenvalue >= 0.0 || !is_z || order % 2 == 0);
            let differs = |other: &Root| dot(&root.eigenvector, &other.eigenvector).abs() < 1.0 - 1e-12;
            prop_assert!(roots.pairs[..index].iter().all(differs));
        }
    }
}
