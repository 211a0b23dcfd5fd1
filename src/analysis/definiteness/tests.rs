use num_complex::Complex64 as Complex;
use proptest::prelude::*;

use super::Verdict::{Definite, NotSemidefinite, Semidefinite, Undecided};
use super::*;
use crate::ErrorKind;
use crate::analysis::examples::{
    boundary, choi_lam, diagonal, generated, hankel, hilbert, sine, written_out,
};
use crate::seeded;

fn judge(tensor: &Tensor, candidates: &[&[f64]]) -> Definiteness {
    let result = assess(tensor, candidates, &()).unwrap();
    assert!(result.lower_bound <= result.upper_bound, "{result:?}");
    assert_eq!(result.witness.is_some(), result.verdict == NotSemidefinite);
    result
}

#[track_caller]
fn assert_encloses(result: &Definiteness, verdict: Verdict, smallest: f64) {
    assert_eq!(result.verdict, verdict, "{result:?}");
    assert!((result.lower_bound..=result.upper_bound).contains(&smallest), "{result:?}");
}

#[test]
fn the_boundary_tensor_is_refuted_down_to_1e_minus_10() {
    for exponent in 0..=10 {
        let result = judge(&boundary(10f64.powi(-exponent)), &[]);
        assert_eq!(result.verdict, NotSemidefinite, "ε = 1e-{exponent}");
    }
    // Both minima are from Newton's method in 50 digits.
    assert_encloses(&judge(&boundary(1.0), &[]), NotSemidefinite, -0.044903648539575354);
    assert_encloses(&judge(&boundary(1e-5), &[]), NotSemidefinite, -4.000004266672166e-7);
}

#[test]
fn the_boundary_tensor_itself_is_a_sum_of_squares() {
    let nearby = judge(&boundary(1e-10), &[]).witness.unwrap();
    let result = judge(&boundary(0.0), &[&nearby]);
    assert_encloses(&result, Semidefinite, 0.0);
    assert!(result.lower_bound > -1e-13 && result.evidence.contains("sum of squares"));
}

#[test]
fn the_choi_lam_form_is_semidefinite_though_it_is_no_sum_of_squares() {
    let result = judge(&choi_lam(), &[]);
    assert_encloses(&result, Semidefinite, 0.0);
    assert!(result.evidence.contains("times ‖x‖^2"), "{result:?}");
}

#[test]
fn a_witness_within_the_precision_of_the_entries_is_flagged() {
    let rounded = |round: fn(f64) -> f64| generated(4, 10, |k| round(1.0 / (k + 1.0)));
    for (tensor, cause) in [
        (generated(4, 10, |k| (-k / 3.0).exp() * (1.0 + 4e-16 * (k * k).sin())), "a few ulps"),
        (rounded(|v| f64::from(v as f32)), "single precision"),
        (rounded(|v| format!("{v:.14e}").parse().unwrap()), "15 digits"),
        (rounded(|v| format!("{v:.5e}").parse().unwrap()), "6 digits"),
    ] {
        let result = judge(&tensor, &[]);
        assert!(result.within_input_precision && result.evidence.contains(cause), "{result:?}");
    }
    // Most of these entries are short, so all are taken as exact.
    for tensor in [boundary(1e-10), sine(4, 5), hankel(2, [1.0, 2.0, 3.9])] {
        let result = judge(&tensor, &[]);
        assert!(result.verdict == NotSemidefinite && !result.within_input_precision);
    }
}

#[test]
fn small_hilbert_tensors_are_definite() {
    let entries = written_out(&hilbert(4, 3)).values().to_vec();
    for tensor in [
        hilbert(4, 3),
        crate::Problem::dense(4, 3, entries).unwrap().tensor,
        hilbert(4, 5),
        hilbert(6, 3),
    ] {
        let result = judge(&tensor, &[]);
        assert_eq!(result.verdict, Definite);
        assert!(result.evidence.contains("Cholesky"));
    }
    // The least eigenvalue of the Hilbert matrix of size 2.
    let least = (4.0 - 13f64.sqrt()) / 6.0;
    let result = judge(&hilbert(2, 2), &[]);
    assert_encloses(&result, Definite, least);
    assert!(result.lower_bound > least - 1e-9);
}

#[test]
fn hilbert_tensors_survive_vectors_that_cancel() {
    let cases =
        [(2, 30, Semidefinite), (4, 30, Semidefinite), (8, 12, Semidefinite), (4, 3000, Undecided)];
    for (order, n, verdict) in cases {
        // The coefficients of (1-t)^(n/2) t^(n/2-1), which is tiny on all of [0, 1].
        let mut x = vec![0.0; n];
        x[n / 2 - 1] = 1.0;
        for _ in 0..n / 2 {
            (1..n).rev().for_each(|i| x[i] = (x[i] - x[i - 1]) / 2.0);
        }
        let result = judge(&hilbert(order, n), &[&x]);
        assert_eq!(result.verdict, verdict, "{result:?}");
        assert!(result.upper_bound > 0.0 && result.upper_bound < 1e-10);
    }
}

#[test]
fn a_value_that_rounding_of_the_entries_explains_is_no_witness() {
    // The stored matrix has the determinant -2^-53, and [1 1; 1 1] is within half an ulp of it.
    let result = judge(&hankel(2, [1.0, 1.0, 1f64.next_down()]), &[&[1.0, -1.0]]);
    assert_eq!(result.verdict, Semidefinite);
    let result = judge(&hankel(2, [1.0, 1.0, 1.0 - 1e-15]), &[&[1.0, -1.0]]);
    assert_eq!(result.verdict, NotSemidefinite);
}

#[test]
fn a_small_negative_part_is_not_passed_off_as_rounding() {
    // Two positive fourth powers, and a faint negative one that shows only where both vanish.
    let tensor = generated(4, 40, |k| 1.0 + 1e-3 * (-1f64).powf(k) - 1e-10 * 0.5f64.powf(k));
    let result = judge(&tensor, &[]);
    assert_eq!(result.verdict, NotSemidefinite, "{result:?}");
    assert!((-1e-7..-1e-10).contains(&result.lower_bound));
}

#[test]
fn the_transform_finds_a_faint_negative_direction() {
    // H x^4 = (Σ x_i)^4 - δ (Σ (-1)^i x_i)^4, whose minimum for even n is -δ n².
    let n = 20_000;
    let delta = 0.5f64.powi(36);
    let sign = |k: usize| 1.0 - 2.0 * (k % 2) as f64;
    let tensor = hankel(4, (0..4 * n - 3).map(|k| 1.0 - delta * sign(k)));
    let x: Vec<f64> = (0..n).map(sign).collect();
    let result = judge(&tensor, &[&x]);
    let smallest = -delta * (n * n) as f64;
    assert_encloses(&result, NotSemidefinite, smallest);
    assert!(result.upper_bound < 0.99 * smallest);
}

#[test]
fn the_transform_encloses_a_sum_of_exponentials() {
    // For v_k = cos(ωk), H x^m is the real part of (Σ x_j e^(iωj))^m. With ω = π/2 all is exact.
    let (order, n) = (3, 1500);
    let tensor = hankel(order, (0..order * (n - 1) + 1).map(|k| [1.0, 0.0, -1.0, 0.0][k % 4]));
    let x: Vec<f64> = (0..n).map(|j| ((j * j % 7) as f64 - 3.0 + (j % 4) as f64) / 64.0).collect();
    let sum: Complex = x.iter().zip(0..).map(|(x, j)| x * Complex::I.powu(j)).sum();
    let exact = sum.powu(3).re / norm(&x).powi(3);
    let problem = Problem { tensor, metric: Metric::Z };
    let objective = Objective::new(&problem, Target::Min, false).unwrap();
    let mut point = crate::solver::Point::new(&objective);
    point.set_point(|slot| slot.copy_from_slice(&x));
    let seen = crate::analysis::bounds::enclose(&mut point).0;
    assert!((seen.centre - exact).abs() <= seen.radius && seen.radius < 1e-9 * exact.abs());
}

#[test]
fn dense_tensors_are_judged_by_unfolding_or_squares() {
    // The minimum of Σ d_i x_i^4 is 1 / Σ (1/d_i).
    assert_encloses(&judge(&diagonal(4, &[1.0, 2.0, 2.0]), &[]), Definite, 0.5);
    assert_encloses(&judge(&diagonal(4, &[1.0; 12]), &[]), Definite, 1.0 / 12.0);
    assert_encloses(&judge(&diagonal(4, &[1.0, -3.0, 2.0]), &[]), NotSemidefinite, -3.0);
    assert_encloses(&judge(&diagonal(2, &[3.0, 2.0, 5.0]), &[]), Definite, 2.0);
}

#[test]
fn every_odd_order_tensor_but_zero_has_a_witness() {
    let lone = |order: usize, n: usize| {
        hankel(order, (0..order * (n - 1) + 1).map(|k| f64::from(k == order + 1)))
    };
    for tensor in
        [lone(3, 3), lone(63, 5000), hilbert(5, 1), hilbert(3, 9), diagonal(3, &[0.0, 1.0, 0.0])]
    {
        assert_eq!(judge(&tensor, &[]).verdict, NotSemidefinite);
    }
    assert_encloses(&judge(&hankel(3, [0.0; 4]), &[]), Semidefinite, 0.0);
}

#[test]
fn the_verdict_does_not_depend_on_scale() {
    for scale in [1e-300, 1e-200, 1e200] {
        let times = |tensor: Tensor| hankel(4, tensor.values().iter().map(|v| v * scale));
        assert_eq!(judge(&times(hilbert(4, 3)), &[]).verdict, Definite);
        assert_encloses(
            &judge(&times(sine(4, 5)), &[]),
            NotSemidefinite,
            -8.846334727389317 * scale,
        );
    }
    let overflow = assess(&hankel(4, [f64::MIN; 9]), &[], &());
    assert_eq!(overflow.unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn large_entries_hide_no_negative_direction() {
    // x = (1, -1, 0) gives -7, and the smallest eigenvalue is that of [1 5; 5 2].
    let result = judge(&hankel(2, [1.0, 5.0, 2.0, 0.0, 1e30]), &[]);
    assert_encloses(&result, NotSemidefinite, (3.0 - 101f64.sqrt()) / 2.0);
    assert!(result.lower_bound > -4.0);

    // Multiplying v_k by t^k scales the coordinates, and changes no sign.
    let graded = |tensor: &Tensor, t: f64| {
        let values = tensor.values().iter().zip(0..).map(|(v, k)| v * t.powi(k));
        hankel(tensor.shape().order, values)
    };
    let factorials = generated(4, 4, |k| (1..=k as u32).map(f64::from).product());
    let dented = generated(4, 30, |k| if k == 2.0 { 0.01 } else { 1.0 / (k + 1.0) });
    for t in [2f64.powi(-40), 0.125, 16.0, 2f64.powi(30)] {
        for (tensor, verdict) in [
            (&boundary(1e-6), NotSemidefinite),
            (&boundary(0.0), Semidefinite),
            (&boundary(-1e-3), Definite),
            (&hilbert(4, 3), Definite),
            (&factorials, Definite),
            (&hankel(2, [0.0, 1e-20, 1.0]), NotSemidefinite),
        ] {
            assert_eq!(judge(&graded(tensor, t), &[]).verdict, verdict, "{t}: {tensor:?}");
        }
    }
    assert_eq!(judge(&graded(&dented, 8.0), &[]).verdict, NotSemidefinite);
    // The small entries are lost beside the large one, so nothing is known of them.
    let beyond_range = hankel(2, [1e-200, 5e-200, 2e-200, 0.0, 1e200]);
    assert_eq!(judge(&beyond_range, &[]).verdict, Undecided);
}

#[test]
fn useless_candidates_are_ignored_and_misfits_refused() {
    let tensor = hilbert(4, 2);
    assert_eq!(judge(&tensor, &[&[0.0, 0.0], &[f64::NAN, 1.0]]), judge(&tensor, &[]));
    let misfit = assess(&tensor, &[&[1.0]], &());
    assert_eq!(misfit.unwrap_err().kind(), ErrorKind::Input);
}

#[test]
fn a_factorisation_can_be_cancelled() {
    let result = assess(&hilbert(4, 200), &[], &crate::progress::CancelAfter(100.into()));
    assert_eq!(result.unwrap_err().kind(), ErrorKind::Cancelled);
}

#[test]
fn verdicts_serialise_in_snake_case() {
    assert_eq!(serde_json::to_value(NotSemidefinite).unwrap(), "not_semidefinite");
}

proptest! {
    #![proptest_config(seeded(64))]

    /// At n = 2 the sphere is a circle, and a fine grid on it finds the minimum.
    #[test]
    fn the_bounds_enclose_the_minimum_of_a_binary_quartic(mut v in prop::array::uniform5(-1.0..1.0f64)) {
        (v[0], v[4]) = (v[0] + 1.5, v[4] + 1.5);
        let form = |step: i32| {
            let (s, c) = (f64::from(step) * 1e-3).sin_cos();
            let term = |k: usize| [1.0, 4.0, 6.0, 4.0, 1.0][k] * v[k] * s.powi(k as i32) * c.powi(4 - k as i32);
            (0..5).map(term).sum::<f64>()
        };
        let least = (0..3142).map(form).fold(f64::MAX, f64::min);
        let result = judge(&hankel(4, v), &[]);
        prop_assert!(result.lower_bound <= least && least - 1e-5 <= result.upper_bound);
        prop_assert_eq!(result.verdict, if least > 0.0 { Definite } else { NotSemidefinite });
    }
}
