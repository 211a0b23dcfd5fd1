use super::circle::Angle;
use super::*;
use crate::choice::Choice;
use crate::tensor::{Dense, Kind, Problem, families};
use crate::vector::{Stream, Vector, fill_gaussian};

const TUNING: Tuning = Tuning { eta: 0.3, beta: 0.6, alpha_max: 1.0, alpha_unit: 1.0 };

/// Z, H and general problems, on both sides of the crossover to transforms.
fn problems() -> Vec<Problem> {
    let random = |order, dimension| families::random(order, dimension, 3).unwrap();
    let b = Dense::from_hankel(families::hilbert(4, 2).unwrap().tensor.hankel().unwrap()).unwrap();
    let mut problems = vec![random(3, 6), random(5, 40), random(4, 2).with_b(b).unwrap()];
    for (order, dimension) in [(2, 5), (4, 5), (4, 50), (6, 30)] {
        problems.extend([Kind::Z, Kind::H].map(|kind| random(order, dimension).with_kind(kind)));
    }
    problems
}

/// Calls `check` with a point, its position and a unit tangent there.
fn at_random_points(check: impl Fn(&mut Point, &Vector, &Vector)) {
    for problem in problems() {
        let objective = Objective::new(&problem, Target::Min, false).unwrap();
        let mut point = Point::new(&objective);
        for seed in 0..4 {
            point.set_point(|x| fill_gaussian(x, seed, Stream::Start(0)));
            let (x, mut d) = (Vector::from_slice(&point.x), Vector::zeros(problem.dimension()));
            fill_gaussian(&mut d, seed, Stream::Probe);
            d.mix(1.0, -d.dot(&x), &x);
            d.normalise();
            check(&mut point, &x, &d);
        }
    }
}

fn visit(point: &mut Point, x: &Vector, d: &Vector, along: f64, across: f64) -> f64 {
    point.set_point(|y| {
        y.assign(along, x);
        y.mix(1.0, across, d);
    })
}

#[test]
fn the_gradient_matches_central_differences() {
    at_random_points(|point, x, d| {
        let slope = point.gradient_factor() * point.residual.dot(d);
        let scale = point.gradient_norm();
        let [before, after] = [-1e-6, 1e-6].map(|step| {
            visit(point, x, d, 1.0, step);
            point.value()
        });
        assert!(((after - before) / 2e-6 - slope).abs() < 1e-6 * scale);
    });
}

#[test]
fn the_hessian_matches_differences_of_the_gradient() {
    at_random_points(|point, x, d| {
        // A direction off the tangent space, which the power method needs too.
        let mut u = Vector::from_slice(d);
        let mut product = Vector::zeros(x.len());
        u.mix(1.0, 0.5, x);
        Hessian::new(x.len()).multiply(point, &u, &mut product);
        let scale = product.norm();
        for step in [-1e-6, 1e-6] {
            let length = visit(point, x, &u, 1.0, step);
            product.mix(1.0, -point.gradient_factor() / length / (2.0 * step), &point.residual);
        }
        assert!(product.norm() < 1e-6 * scale);
    });
}

#[test]
fn the_circle_gives_f_without_products_and_finds_its_lowest_point() {
    at_random_points(|point, x, d| {
        let value = point.value();
        let slope = point.residual.dot(d);
        let angles: Vec<_> =
            (-99..100).map(|k| Angle::cayley((f64::from(k) / 64.0).tan())).collect();
        let curve = point.great_circle(d, slope);
        let circle = curve.circle();
        let changes: Vec<_> = angles.iter().map(|&angle| circle.change(angle)).collect();
        let lowest = circle.change(circle.lowest().unwrap());
        let tiny = circle.change(Angle::cayley(1e-20));
        assert!((tiny / (2e-20 * point.gradient_factor() * slope) - 1.0).abs() < 1e-10);
        for (angle, change) in angles.iter().zip(changes) {
            visit(point, x, d, angle.cos, angle.sin);
            assert!((point.value() - value - change).abs() < 1e-9 * (1.0 + change.abs()));
            assert!(lowest <= change + 1e-12);
        }
    });
}

/// Algorithm 1 as printed: formula (11) for the curve, and a fresh evaluation for each trial.
#[test]
fn acsa_takes_the_steps_of_the_paper() {
    at_random_points(|point, start, _| {
        let mut literal = Point::new(point.objective);
        let mut evaluate = |x: &[f64]| {
            literal.set_point(|y| y.copy_from_slice(x));
            let gradient: Vec<_> =
                literal.residual.iter().map(|r| r * literal.gradient_factor()).collect();
            (literal.value(), gradient)
        };
        let gap = |a: &[f64], b: &[f64]| {
            a.iter().zip(b).map(|(a, b)| (a - b).powi(2)).sum::<f64>().sqrt()
        };
        let mut stepper = Method::Acsa.stepper(point.objective, TUNING);
        let mut x = start.to_vec();
        let mut alpha = 1.0;
        for k in 0..3 {
            let (value, g) = evaluate(&x);
            let gg: f64 = g.iter().map(|g| g * g).sum();
            let next = loop {
                let t = alpha * alpha * gg;
                let trial: Vec<_> = x
                    .iter()
                    .zip(&g)
                    .map(|(x, g)| ((1.0 - t) * x - 2.0 * alpha * g) / (1.0 + t))
                    .collect();
                if evaluate(&trial).0 <= value - TUNING.eta * alpha * gg {
                    break trial;
                }
                alpha *= TUNING.beta;
            };
            alpha = (gap(&next, &x) / gap(&evaluate(&next).1, &g)).min(TUNING.alpha_max);
            x = next;
            assert!(stepper.step(point, k).is_ok());
            assert!(gap(&point.x, &x) < 1e-7);
        }
    });
}

/// Runs one start, whose every point must be on the sphere.
fn run(point: &mut Point, stepper: &mut dyn Stepper, stop: Stop) -> Start {
    let rule = Rule { stop, tol: 1e-8, max_iter: 1000, rival: None };
    let origin = Origin { index: 0, supplied: true };
    let start = descend(point, stepper, rule, origin, &mut Trace::default(), |at| {
        assert!((Vector::from_slice(at.x).norm() - 1.0).abs() < 1e-13);
        std::ops::ControlFlow::Continue(())
    });
    start.unwrap()
}

/// The paper's rule forces a step from an exact eigenvector, whose residual is all rounding.
#[test]
fn no_method_leaves_the_sphere_from_an_exact_eigenvector() {
    // Each has the vector of ones as the eigenvector of its extreme eigenvalue.
    let mut cases = vec![(3, vec![0.0, 1.0, 1.0, 0.0], Kind::Z, 3.0 / 2.0_f64.sqrt())];
    for n in 1..=40_usize {
        let ones = vec![1.0; 4 * n - 3];
        let size = n as f64;
        cases.push((4, ones.clone(), Kind::Z, size.powi(2)));
        cases.push((4, ones, Kind::H, size.powi(3)));
    }
    for (order, vector, kind, largest) in cases {
        let problem = Problem::hankel(order, vector).unwrap().with_kind(kind);
        let objective = Objective::new(&problem, Target::Max, false).unwrap();
        let mut point = Point::new(&objective);
        for &method in Method::ALL.iter().filter(|m| m.check(problem.shape()).is_ok()) {
            let mut stepper = method.stepper(&objective, TUNING);
            point.set_point(|x| x.fill(1.0));
            let found = run(&mut point, &mut *stepper, Stop::Paper).eigenvalue().unwrap();
            assert!((found / largest - 1.0).abs() < 1e-13, "{method} {problem:?}");
        }
    }
}

/// L-BFGS reaches an eigenvector of this tensor in one iteration, and must take another.
#[test]
fn a_tensor_of_ones_has_two_eigenvalues_under_the_paper_rule() {
    for n in [3, 7] {
        let problem = Problem::hankel(4, vec![1.0; 4 * n - 3]).unwrap();
        let objective = Objective::new(&problem, Target::Max, false).unwrap();
        let mut point = Point::new(&objective);
        let mut stepper = Lbfgs::new(n);
        for index in 0..100 {
            point.set_point(|x| fill_gaussian(x, 0, Stream::Start(index)));
            let found = run(&mut point, &mut stepper, Stop::Paper).eigenvalue().unwrap();
            assert!(found == 0.0 || (found - (n * n) as f64).abs() < 1e-11);
        }
    }
}

#[test]
fn the_fixed_point_iteration_finds_the_h_eigenvalues_of_lbfgs_in_fewer_iterations() {
    let (mut accelerated, mut plain) = (0, 0);
    for (order, n, seed) in [(4, 2000, 1), (4, 3000, 2), (6, 500, 3)] {
        let problem = families::random(order, n, seed).unwrap().with_kind(Kind::H);
        let objective = Objective::new(&problem, Target::Max, false).unwrap();
        let mut point = Point::new(&objective);
        let mut auto = Method::Auto.stepper(&objective, TUNING);
        for x in &guided_starts(&objective, problem.values(), 1, &())[..3] {
            let [ours, theirs] = [&mut *auto, &mut Lbfgs::new(n)].map(|stepper| {
                point.set_point(|slot| slot.copy_from_slice(x));
                run(&mut point, stepper, Stop::Residual)
            });
            assert!(
                (ours.eigenvalue().unwrap() / theirs.eigenvalue().unwrap() - 1.0).abs() < 1e-10
            );
            (accelerated, plain) = (accelerated + ours.iterations, plain + theirs.iterations);
        }
    }
    assert!(4 * accelerated < 3 * plain, "{accelerated} against {plain}");
}

/// The eigenvalue -ε is small beside the tensor, so the plain iteration diverges from it.
#[test]
fn the_safeguard_keeps_f_from_rising_where_the_fixed_point_repels() {
    let problem = families::boundary(0.01).unwrap().with_kind(Kind::H);
    let objective = Objective::new(&problem, Target::Min, false).unwrap();
    let mut point = Point::new(&objective);
    let mut stepper = Method::Auto.stepper(&objective, TUNING);
    let mut retreats = 0;
    for index in 0..20 {
        point.set_point(|x| fill_gaussian(x, 0, Stream::Start(index)));
        for k in 0.. {
            let before = point.value();
            if point.residual_norm < 1e-8 * point.product_norm() {
                break;
            }
            retreats += stepper.step(&mut point, k).ok().unwrap().trials - 1;
            assert!(point.value() <= before + 1e-12 * before.abs() + 1e-16 && k < 200);
        }
    }
    assert!(retreats > 0);
}
