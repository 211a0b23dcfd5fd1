use proptest::prelude::*;

use super::*;
use crate::analysis::examples::{generated, written_out};
use crate::analysis::homotopy::eigenpairs;
use crate::solver::{Target, polish};
use crate::tensor::Tensor;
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
        for (start, bound) in Bound::ALL.into_iter().enumerate() {
            let mut bounds = Bounds::new(&problem, &objective, 1e-8, f64::INFINITY, &progress).unwrap();
            point.set_point(|x| fill_gaussian(x, 1, Stream::Start(start)));
            // A random point, one on its way, and an eigenvector.
            for steps in [0, 2, 50] {
                polish(&mut point, 0.0, steps, &()).unwrap();
                bounds.offer(&mut point);
            }
            let by_dominance = std::mem::replace(&mut bounds.floor, -1e6);
            bounds.apply(bound, &mut point).unwrap();
            let (floor, slack) = (bounds.floor.max(by_dominance), 1e-14 * bounds.sizes.norm);
            prop_assert!(floor <= least + slack && least - slack <= bounds.ceiling, "{:?}: {least} in [{floor}, {}]", bounds.evidence, bounds.ceiling);
        }
    }
}

#[test]
fn the_tilt_is_no_less_than_its_formula_anywhere() {
    for order in [2, 3, 4, 9] {
        for (inside, slope, rest) in [
            (1.0, 1e-9, 0.5),
            (1.0, 0.1, 0.9),
            (-1.0, 0.3, 0.2),
            (0.2, 0.0, 3.0),
        ] {
            let formula = |step: i32| {
                let ((s, c), m) = ((f64::from(step) * 1e-3).sin_cos(), order as i32);
                let outside = 1.0 - c.powi(2 * m) - f64::from(m) * c.powi(2 * m - 2) * s * s;
                c.powi(m) * inside + c.powi(m - 1) * s * slope + rest * outside.max(0.0).sqrt()
            };
            let sampled = (0..=1570).map(formula).fold(f64::MIN, f64::max);
            let bound = Tilt {
                order,
                inside,
                slope,
                rest,
            }
            .maximum();
            assert!(
                sampled <= bound && bound <= sampled + 0.03 * (sampled - inside) + 1e-12,
                "{order} {inside}: {bound} {sampled}"
            );
        }
    }
}
