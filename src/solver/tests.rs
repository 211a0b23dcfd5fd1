use super::circle::Turn;
use super::*;
use crate::tensor::{Dense, Kind, Problem, families};
use crate::vector::{Stream, Vector, fill_gaussian};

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
            let (x, mut d) = (
                Vector::from_slice(&point.x),
                Vector::zeros(problem.dimension()),
            );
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
        let (slope, scale) = (
            point.gradient_factor() * point.residual.dot(d),
            point.gradient_norm(),
        );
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
        let (mut u, mut product) = (Vector::from_slice(d), Vector::zeros(x.len()));
        u.mix(1.0, 0.5, x);
        Hessian::new(x.len()).multiply(point, &u, &mut product);
        let scale = product.norm();
        for step in [-1e-6, 1e-6] {
            let length = visit(point, x, &u, 1.0, step);
            product.mix(
                1.0,
                -point.gradient_factor() / length / (2.0 * step),
                &point.residual,
            );
        }
        assert!(product.norm() < 1e-6 * scale);
    });
}

#[test]
fn the_circle_gives_f_without_products_and_finds_its_lowest_point() {
    at_random_points(|point, x, d| {
        let (value, slope) = (point.value(), point.residual.dot(d));
        let turns: Vec<_> = (-99..100)
            .map(|k| Turn::cayley((f64::from(k) / 64.0).tan()))
            .collect();
        let curve = point.great_circle(d, slope);
        let circle = curve.circle();
        let changes: Vec<_> = turns.iter().map(|&turn| circle.change(turn)).collect();
        let lowest = circle.change(circle.lowest().unwrap());
        let tiny = circle.change(Turn::cayley(1e-20));
        assert!((tiny / (2e-20 * point.gradient_factor() * slope) - 1.0).abs() < 1e-10);
        for (turn, change) in turns.iter().zip(changes) {
            visit(point, x, d, turn.cos, turn.sin);
            assert!((point.value() - value - change).abs() < 1e-9 * (1.0 + change.abs()));
            assert!(lowest <= change + 1e-12);
        }
    });
}

/// Algorithm 1 as printed: formula (11) for the curve, and a fresh evaluation for each trial.
#[test]
fn acsa_takes_the_steps_of_the_paper() {
    let tuning = Tuning {
        eta: 0.3,
        beta: 0.6,
        alpha_max: 1.0,
        alpha_unit: 1.0,
    };
    at_random_points(|point, start, _| {
        let mut literal = Point::new(point.objective);
        let mut evaluate = |x: &[f64]| {
            literal.set_point(|y| y.copy_from_slice(x));
            let gradient: Vec<_> = literal
                .residual
                .iter()
                .map(|r| r * literal.gradient_factor())
                .collect();
            (literal.value(), gradient)
        };
        let gap = |a: &[f64], b: &[f64]| {
            a.iter()
                .zip(b)
                .map(|(a, b)| (a - b).powi(2))
                .sum::<f64>()
                .sqrt()
        };
        let mut stepper = Method::Acsa.stepper(point.objective.shape, tuning);
        let (mut x, mut alpha) = (start.to_vec(), 1.0);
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
                if evaluate(&trial).0 <= value - tuning.eta * alpha * gg {
                    break trial;
                }
                alpha *= tuning.beta;
            };
            alpha = (gap(&next, &x) / gap(&evaluate(&next).1, &g)).min(tuning.alpha_max);
            x = next;
            assert!(stepper.step(point, k).is_ok());
            assert!(gap(&point.x, &x) < 1e-7);
        }
    });
}
