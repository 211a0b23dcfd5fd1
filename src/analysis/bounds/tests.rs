use proptest::prelude::*;

use super::denominator::Denominator;
use super::dominance::Dominance;
use super::*;
use crate::analysis::examples::{generated, written_out};
use crate::analysis::homotopy::eigenpairs;
use crate::analysis::subspace::local_minimum;
use crate::solver::{Objective, Point, Target, polish};
use crate::tensor::{Kind, Metric, Problem, Tensor};
use crate::vector::{Stream, fill_gaussian};

/// Two exponentials whose maxima nearly tie, a sinusoid or a positive vector, each with some noise.
fn tensor(
    style: usize,
    order: usize,
    dimension: usize,
    tie: f64,
    noise: f64,
    values: &[f64],
) -> Tensor {
    let last = (order * (dimension - 1)) as f64;
    generated(order, dimension, |k| {
        let smooth = match style {
            0 => 0.3_f64.powf(k) + (1.0 + tie) * 0.3_f64.powf(last - k),
            1 => 1.0 + (1.0 - tie) * (-1.0_f64).powf(k),
            2 => (1.1 * k + values[0]).cos(),
            3 => values[k as usize + 1].abs(),
            _ => 0.0,
        };
        smooth + noise * values[k as usize]
    })
}

proptest! {
    #![proptest_config(crate::seeded(160))]

    /// Each bound alone, so that a tighter one hides no fault.
    #[test]
    fn no_bound_excludes_the_least_eigenvalue_of_a_complete_spectrum(
        (order, dimension) in prop::sample::select(&[(2, 7), (2, 12), (3, 3), (3, 5), (4, 2), (4, 3), (4, 4), (5, 3), (6, 3)][..]),
        style in 0..5usize,
        tie in prop::sample::select(&[1e-2, 1e-6, 1e-9][..]),
        noise in prop::sample::select(&[1e-3, 0.05, 1.0][..]),
        values in prop::collection::vec(-1.0..1.0f64, 30),
        (is_h, is_dense, is_max) in any::<(bool, bool, bool)>(),
    ) {
        let hankel = tensor(style, order, dimension, tie, noise, &values);
        let metric = if is_h && order % 2 == 0 { Metric::H } else { Metric::Z };
        let problem = Problem { tensor: if is_dense { written_out(&hankel) } else { hankel.clone() }, metric };
        let objective = Objective::new(&problem, if is_max { Target::Max } else { Target::Min }, false).unwrap();
        let progress = ();
        let roots = eigenpairs(&hankel, &problem.metric, false, &progress).unwrap();
        prop_assume!(roots.complete);
        let scaled = roots.pairs.iter().map(|root| root.eigenvalue / objective.unit);
        let least = scaled.map(|value| if order % 2 == 1 { -value.abs() } else { value }).fold(f64::MAX, f64::min);

        let mut point = Point::new(&objective);
        for (start, bound) in Bound::all().enumerate() {
            // Without a budget no sum of squares is in reach, which leaves work for the Toeplitz bound.
            let mut bounds = Bounds::new(&problem, &objective, 0.0, &progress).unwrap().unwrap();
            bounds.add_point(&mut point, |x| fill_gaussian(x, 1, Stream::Start(start)));
            // A point on its way, and an eigenvector.
            for steps in [2, 50] {
                polish(&mut point, 0.0, steps, &()).unwrap();
                bounds.add_point(&mut point, |_| {});
            }
            let by_dominance = std::mem::replace(&mut bounds.lower, -1e6);
            if bounds.cost(bound).is_some() {
                bounds.budget = 3e6;
                bounds.apply(bound, &mut point).unwrap();
            }
            let lower = bounds.lower.max(by_dominance);
            let slack = 1e-14 * bounds.norms.frobenius;
            prop_assert!(lower <= least + slack && least - slack <= bounds.upper, "{:?}: {least} in [{lower}, {}]", bounds.evidence, bounds.upper);
        }
    }
}

/// The least Z-eigenvalue of c·(Σ aᵏxₖ)^m is min(0, c)·(Σ a^(2k))^(m/2), and for H the sum is of
/// |a|^(km/(m-1)) to the power m - 1. At these sizes the products go through the transform.
#[test]
fn no_bound_excludes_a_closed_form_at_the_sizes_of_the_transform() {
    let mut applied = Vec::new();
    for (order, n) in [(2, 300), (3, 40), (4, 13), (4, 60), (4, 3000), (6, 500)] {
        for (a, c, metric) in [
            (1.0, -1.0, Metric::Z),
            (-1.0, -3.0, Metric::H),
            (0.5, -1.0, Metric::Z),
            (1.0, 1.0, Metric::H),
            (-0.5, 1.0, Metric::Z),
        ] {
            if order == 3 && c > 0.0 || !metric.can_be_definite(order) {
                continue;
            }
            let (m, a): (f64, f64) = (order as f64, a);
            let sum = |p: f64| (0..n).map(|k| a.abs().powf(p * k as f64)).sum::<f64>();
            let least = f64::min(c, 0.0)
                * match metric {
                    Metric::Z => sum(2.0).powf(m / 2.0),
                    _ => sum(m / (m - 1.0)).powf(m - 1.0),
                };
            let problem = Problem { tensor: generated(order, n, |k| c * a.powf(k)), metric };
            let objective = Objective::new(&problem, Target::Min, false).unwrap();
            let least = least / objective.unit;
            let mut point = Point::new(&objective);
            for bound in Bound::all() {
                let mut bounds = Bounds::new(&problem, &objective, 1e8, &()).unwrap().unwrap();
                bounds.add_point(&mut point, |x| fill_gaussian(x, 1, Stream::Probe));
                bounds.lower = -1e30;
                if bounds.affords(bound) {
                    bounds.apply(bound, &mut point).unwrap();
                    applied.push(bounds.evidence);
                }
                polish(&mut point, 0.0, 50, &()).unwrap();
                let lower = bounds.lower;
                bounds.add_point(&mut point, |_| {});
                let slack = 2.0 * f64::EPSILON * least.abs();
                assert!(
                    bounds.lower <= least + slack && least - slack <= bounds.upper,
                    "{bound:?}, {problem:?}: {least} in [{lower}, {}]",
                    bounds.upper
                );
            }
        }
    }
    use Evidence::*;
    for evidence in [
        Fourier,
        OneSign,
        Magnitudes,
        Cholesky,
        LowRankFactor,
        LowRankTensor { rank: 1 },
        Interlacing,
        Toeplitz,
        Squares { level: 0 },
    ] {
        assert!(applied.contains(&evidence), "{evidence:?} was never tested");
    }
}

/// Seven waves have the rank 14, which is beyond a core that is quick to bound.
#[test]
fn only_the_large_subspace_holds_a_tensor_of_a_high_rank() {
    let wave = |k: f64, j: i32| (0.4 * f64::from(j) * k).cos() / f64::from(j);
    let tensor = generated(4, 60, |k| (1..=7).map(|j| wave(k, j)).sum());
    let problem = Problem { tensor, metric: Metric::Z };
    let objective = Objective::new(&problem, Target::Min, false).unwrap();
    let mut point = Point::new(&objective);
    let mut bounds = Bounds::new(&problem, &objective, 1e9, &()).unwrap().unwrap();
    bounds.add_point(&mut point, |x| fill_gaussian(x, 1, Stream::Probe));
    bounds.apply(Bound::Subspace, &mut point).unwrap();
    assert!(bounds.upper - bounds.lower > 1e-4 * bounds.upper.abs());
    assert!(bounds.affords(Bound::LargeSubspace));
    bounds.apply(Bound::LargeSubspace, &mut point).unwrap();
    assert_eq!(bounds.evidence, Evidence::LowRankTensor { rank: 14 });
    let least = local_minimum(&problem.tensor, &()).unwrap().0 / objective.unit;
    assert!(bounds.lower <= least && least - bounds.lower < 1e-8 * least.abs());
}

/// This tensor has no eigenvalue below -5, but H x³ / Σ xᵢ³ is -333 at the first point.
#[test]
fn an_odd_order_takes_no_h_point_of_mixed_signs() {
    let problem = Problem::hankel(3, vec![-2.0, -1.0, -1.0, -1.0]).unwrap().with_kind(Kind::H);
    let objective = Objective::new(&problem, Target::Min, false).unwrap();
    let mut point = Point::new(&objective);
    let mut bounds = Bounds::new(&problem, &objective, 0.0, &()).unwrap().unwrap();
    assert!(bounds.add_point(&mut point, |x| x.copy_from_slice(&[1.0, -0.999])).is_none());
    assert!(bounds.add_point(&mut point, |x| x.copy_from_slice(&[1.0, 0.999])).is_some());
}

/// H x⁴ = Σ wᵢ xᵢ⁴ has the least Z-eigenvalue 1 / Σ (1/wᵢ), and the least H-eigenvalue min wᵢ.
#[test]
fn graded_squares_prove_a_shift_just_below_the_minimum_and_none_above() {
    let weights = [1e-20, 3e-20, 1.0];
    let entry = |k: usize| if k.is_multiple_of(40) { weights[k / 40] } else { 0.0 };
    let tensor = Problem::dense(4, 3, (0..81).map(entry).collect()).unwrap().tensor;
    let least_z = 1.0 / weights.iter().map(|weight| 1.0 / weight).sum::<f64>();
    for (denominator, least, x) in [
        (Denominator::Z, least_z, weights.map(|weight| (least_z / weight).sqrt())),
        (Denominator::h(tensor.shape()), weights[0], [1.0, 0.0, 0.0]),
    ] {
        let proves = |factor: f64, x: &[f64]| {
            squares::graded::proves(&tensor, 1.0, &denominator, factor * least, x, 1e9, &())
                .unwrap()
        };
        assert!(proves(1.0 - 1e-9, &x));
        // These points are above the shift, so only the remainder stands in the way.
        for above in [x.map(|x| x + 1e-7), [0.0, 1.0, 0.0]] {
            assert!([1e-15, 1e-12, 1e-6].iter().all(|excess| !proves(1.0 + excess, &above)));
        }
    }
}

#[test]
fn a_proof_trusts_neither_the_vector_nor_the_value_nor_crossed_bounds() {
    // The least eigenvalue of [2 1; 1 2] is 1, along (1, -1).
    let problem = Problem::hankel(2, vec![2.0, 1.0, 2.0]).unwrap();
    let objective = Objective::new(&problem, Target::Min, false).unwrap();
    let prove = |eigenvalue: f64, x: [f64; 2]| {
        let mut proof = Proof::new(&problem, &objective, 1e-8, 1e9, &()).unwrap().unwrap();
        let mut point = Point::new(&objective);
        proof.claim(eigenvalue, &x, &mut point);
        proof.tighten(f64::INFINITY, &mut point).unwrap();
        proof
    };
    assert!(prove(1.0, [7.0, -7.0]).is_proved());
    for (eigenvalue, x) in [
        (0.5, [0.5, -0.5]),
        (3.0, [1.0, 1.0]),
        (1.0, [1.0, 0.0]),
        (1.0, [0.0, 0.0]),
        (1.0, [f64::NAN, 1.0]),
    ] {
        assert!(!prove(eigenvalue, x).is_proved(), "{eigenvalue} at {x:?}");
    }
    let mut faulty = prove(1.0, [1.0, -1.0]);
    faulty.bounds.lower = faulty.bounds.upper.next_up();
    let extreme = faulty.extreme().unwrap();
    assert!(!extreme.proved && extreme.lower_bound <= 1.0 && 1.0 <= extreme.upper_bound);
}

#[test]
fn the_dominance_bound_is_no_more_than_its_formula_anywhere() {
    for order in [2, 3, 4, 9] {
        for (core_minimum, residual, outer_norm) in
            [(-1.0, 1e-9, 0.5), (-1.0, 0.03, 0.9), (1.0, 0.1, 0.2), (-0.2, 0.0, 3.0)]
        {
            let formula = |step: i32| {
                let (s, c) = (f64::from(step) * 1e-3).sin_cos();
                let m = order as i32;
                let outside = 1.0 - c.powi(2 * m) - f64::from(m) * c.powi(2 * m - 2) * s * s;
                c.powi(m) * core_minimum
                    - f64::from(m) * c.powi(m - 1) * s * residual
                    - outer_norm * outside.max(0.0).sqrt()
            };
            let sampled = (0..=1570).map(formula).fold(f64::MAX, f64::min);
            let bound = Dominance { order, core_minimum, residual, outer_norm }.minimum();
            assert!(
                bound <= sampled && sampled - 0.03 * (core_minimum - sampled) - 1e-12 <= bound,
                "{order} {core_minimum}: {bound} {sampled}"
            );
        }
    }
}
