//! `spectrum` lists every real eigenvalue, and nothing else.

use acsa::Kind;

use crate::truth::{Case, cases};

/// The pairs of one eigenvalue carry values that agree to this share of the tensor's size.
const SAME: f64 = 1e-10;

/// The eigenvalues of `spectrum`, with their uncertainties.
fn reported(case: &Case) -> Vec<(f64, f64)> {
    let pairs = acsa::spectrum(&case.problem()).unwrap().eigenpairs;
    let values = pairs.iter().map(|pair| (pair.eigenvalue, pair.uncertainty));
    values.collect()
}

/// Every value is true, every true one is listed, and none is listed as two different values.
fn assert_whole_and_honest(case: &Case) {
    let mut reported = reported(case);
    for &pair in &reported {
        case.assert_honest(&[pair]);
    }
    let is_odd_z = case.kind == Kind::Z && case.order % 2 == 1;
    for &truth in case.eigenvalues.iter().filter(|&&truth| truth >= 0.0 || !is_odd_z) {
        let is_listed = reported.iter().any(|&pair| case.covers(pair, truth));
        assert!(is_listed, "{truth} is missing for {case:?}; reported {reported:?}");
    }
    reported.dedup_by(|next, first| {
        let gap = next.0 - first.0;
        let is_same = gap <= SAME * case.scale().max(next.0.abs());
        if is_same {
            first.1 = first.1.max(gap + next.1);
        }
        is_same
    });
    case.assert_honest(&reported);
}

fn ternary(len: u32) -> impl Iterator<Item = Vec<f64>> {
    let digit = |number: i32, place| f64::from(number / 3_i32.pow(place) % 3 - 1);
    (0..3_i32.pow(len)).map(move |number| (0..len).map(|place| digit(number, place)).collect())
}

#[test]
fn structured_tensors_have_their_true_spectra() {
    cases(1, 200).for_each(|case| assert_whole_and_honest(&case));
}

#[test]
fn every_binary_cubic_of_signs_has_its_true_spectrum() {
    for vector in ternary(4) {
        for kind in [Kind::Z, Kind::H] {
            assert_whole_and_honest(&Case::new(3, &vector, kind).unwrap());
        }
    }
}

#[test]
fn a_multiple_root_is_one_accurate_eigenvalue() {
    let cube_root = 4f64.cbrt();
    let examples: [(&[f64], &[f64]); 2] = [
        // The characteristic polynomial is λ⁶(λ⁶ - 16), and 0 has (0, 1, 0) and (1, 0, ±1).
        (&[0.0, 1.0, 0.0, 0.0, 0.0, -1.0, 0.0], &[-cube_root, 0.0, 0.0, 0.0, cube_root]),
        // By elimination: -3, the fivefold root 1, which has two eigenvectors, and the real roots
        // of λ⁶ - 2λ⁵ - 5λ⁴ + 4λ³ - 25λ² + 14λ - 3.
        (
            &[1.0, 1.0, 1.0, 0.0, -1.0, -1.0, 0.0],
            &[-3.0, -2.5269422155518164, 1.0, 1.0, 3.5606679909442054],
        ),
    ];
    for (vector, eigenvalues) in examples {
        let case = Case {
            order: 3,
            vector: vector.to_vec(),
            kind: Kind::H,
            eigenvalues: eigenvalues.to_vec(),
        };
        assert_whole_and_honest(&case);
        let reported = reported(&case);
        let is_right = |(pair, truth): (&(f64, f64), &f64)| (pair.0 - truth).abs() < 1e-12;
        assert!(
            reported.len() == eigenvalues.len() && reported.iter().zip(eigenvalues).all(is_right),
            "{reported:?}"
        );
    }
}

#[test]
fn close_eigenvalues_of_singular_roots_are_both_listed() {
    let mut ends = [0.0; 9];
    (ends[0], ends[8]) = (1.0, 1.0 + 1e-12);
    assert_whole_and_honest(&Case::new(4, &ends, Kind::H).unwrap());
    // A double root at 0, and a simple one at -5e-44.
    let graded = [0.0, 0.0, 0.0, 1e-11, 1.0, 1.0, 1.0];
    assert_whole_and_honest(&Case::new(6, &graded, Kind::Z).unwrap());
}

#[test]
fn a_double_root_that_is_barely_split_is_covered_whole() {
    // By elimination over the rationals, -1 ± 3.3717e-7 are both eigenvalues.
    let vector = vec![0.0, 1.0, 1.0 + 2f64.powi(-45), 0.0, -1.0, 0.0, 0.0];
    let eigenvalues = vec![-1.0000003371747692, -0.9999996628252];
    let case = Case { order: 3, vector, kind: Kind::H, eigenvalues };
    let reported = reported(&case);
    for &truth in &case.eigenvalues {
        assert!(
            reported.iter().any(|&pair| case.covers(pair, truth) && pair.1 < 1e-5),
            "{reported:?}"
        );
    }
}
