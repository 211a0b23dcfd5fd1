//! The library against closed forms, the paper and reference values.

use acsa::{
    Init, Kind, Method, PointType, Problem, Search, Solution, Status, Stop, Target, Verdict, solve,
};

fn generated(order: usize, dimension: usize, entry: impl Fn(f64) -> f64) -> Problem {
    Problem::hankel(order, (0..=order * (dimension - 1)).map(|k| entry(k as f64)).collect())
        .unwrap()
}

fn sine(scale: f64) -> Problem {
    generated(4, 5, |k| scale * (k + 4.0).sin())
}

fn hilbert(order: usize, dimension: usize) -> Problem {
    generated(order, dimension, |k| 1.0 / (k + 1.0))
}

fn boundary(epsilon: f64) -> Problem {
    let end = 8.0 - epsilon;
    Problem::hankel(4, vec![end, 0., 2., 0., 1., 0., 1., 0., 1., 0., 2., 0., end]).unwrap()
}

fn search(adjust: impl FnOnce(&mut Search)) -> Search {
    let mut search = Search::default();
    adjust(&mut search);
    search
}

fn best(problem: &Problem, search: &Search) -> f64 {
    solve(problem, search).unwrap().best.expect("a start converged").eigenvalue
}

fn values(solution: &Solution) -> Vec<f64> {
    solution.eigenvalues.iter().map(|found| found.eigenvalue).collect()
}

#[track_caller]
fn assert_close(got: f64, expected: f64, tolerance: f64) {
    assert!((got - expected).abs() <= tolerance * expected.abs(), "{got:e} is not {expected:e}");
}

const METHODS: [Method; 4] = [Method::Acsa, Method::Lbfgs, Method::Power, Method::Han];

#[test]
fn every_method_finds_the_local_extremes_of_example_1() {
    let cases = [
        (Kind::Z, Target::Min, [-8.846334727, -3.920428049]),
        (Kind::Z, Target::Max, [7.259484107, 4.640816071]),
        (Kind::H, Target::Min, [-38.517298422, -14.976601763]),
        (Kind::H, Target::Max, [28.441915197, 14.931459178]),
    ];
    for (kind, target, expected) in cases {
        for (method, dense) in
            METHODS.into_iter().flat_map(|method| [(method, false), (method, true)])
        {
            let search =
                search(|s| (s.target, s.method, s.dense, s.starts) = (target, method, dense, 300));
            let solution = solve(&sine(1.0).with_kind(kind), &search).unwrap();
            assert_eq!(
                solution.eigenvalues.len(),
                2,
                "{kind} {target} {method}: {:?}",
                values(&solution)
            );
            values(&solution)
                .into_iter()
                .zip(expected)
                .for_each(|(got, expected)| assert_close(got, expected, 1e-9));
        }
    }
}

#[test]
fn the_shares_of_example_1_are_near_the_papers() {
    for (method, published) in [(Method::Acsa, 0.72), (Method::Power, 0.54)] {
        let search = search(|s| (s.method, s.stop, s.starts) = (method, Stop::Paper, 2000));
        let share = solve(&sine(1.0), &search).unwrap().eigenvalues[0].count as f64 / 2000.0;
        assert!((share - published).abs() < 0.04, "{method}: {share}");
    }
}

#[test]
fn the_answer_scales_with_the_tensor() {
    for scale in [1e-12, 1e-200, 1e12, 1e200] {
        for method in METHODS {
            assert_close(
                best(&sine(scale), &search(|s| s.method = method)),
                -8.846334727 * scale,
                1e-9,
            );
        }
    }
}

#[test]
fn a_point_where_the_papers_rule_fires_too_early_is_no_eigenvalue() {
    for problem in [sine(1e-12), hilbert(4, 5)] {
        let solution = solve(&problem, &search(|s| s.stop = Stop::Paper)).unwrap();
        assert!(solution.starts.iter().any(|start| start.status == Status::StoppedEarly));
        assert!(
            solution
                .starts
                .iter()
                .all(|start| start.eigenvalue().is_none() || start.residual <= 1e-3)
        );
    }
}

#[test]
fn the_smallest_hilbert_eigenvalue_is_right_or_unconverged() {
    assert_close(
        best(&hilbert(4, 5), &search(|s| s.method = Method::Lbfgs)),
        2.13425564388e-11,
        1e-5,
    );
    for method in METHODS {
        let solution =
            solve(&hilbert(4, 5), &search(|s| (s.method, s.starts) = (method, 20))).unwrap();
        // A start that has not converged is still above the minimum, and says why it ended.
        assert_eq!(solution.starts.len(), 20);
        for start in &solution.starts {
            match start.eigenvalue() {
                Some(_) if start.value < 1e-10 => {
                    assert_close(start.value, 2.13425564388e-11, 1e-3)
                }
                Some(other) => panic!("{method} finds {other}"),
                None => {
                    assert!(start.value > 2.13e-11 && start.residual > 1e-8, "{method}: {start:?}")
                }
            }
        }
    }
}

#[test]
fn rounding_never_makes_a_definite_tensor_negative() {
    for (dimension, method) in
        [10, 40, 300].into_iter().flat_map(|n| [(n, Method::Acsa), (n, Method::Lbfgs)])
    {
        let search = search(|s| (s.method, s.starts, s.max_iter) = (method, 10, 3000));
        let solution = solve(&hilbert(4, dimension), &search).unwrap();
        assert_eq!(solution.starts.len(), 10);
        assert!(solution.starts.iter().all(|start| start.value >= 0.0), "{dimension} {method}");
        assert!(values(&solution).iter().all(|&value| value < 1e-13));
    }
    assert_eq!(best(&hilbert(4, 10), &search(|s| s.method = Method::Lbfgs)), 0.0);
}

#[test]
fn example_2_keeps_three_digits_at_its_smallest_epsilon() {
    assert_close(best(&boundary(1e-10), &Search::default()), -4.000e-12, 1e-3);
    assert_close(best(&boundary(1e-10).with_kind(Kind::H), &Search::default()), -5.882e-12, 1e-3);
}

#[test]
fn a_random_start_at_large_n_is_not_taken_for_the_eigenvalue_zero() {
    // The tensor of ones has the Z-eigenvalues 0 and n^(m/2), and a random start is nearly null.
    for order in [4, 8] {
        let search = search(|s| (s.target, s.starts) = (Target::Max, 6));
        let solution = solve(&generated(order, 100_000, |_| 1.0), &search).unwrap();
        assert_eq!(solution.eigenvalues.len(), 1);
        assert_close(solution.eigenvalues[0].eigenvalue, 1e5_f64.powi(order as i32 / 2), 1e-9);
    }
}

#[test]
fn the_zero_tensor_and_one_dimension_are_answered() {
    for (method, kind) in
        METHODS.into_iter().flat_map(|method| [(method, Kind::Z), (method, Kind::H)])
    {
        for init in [Init::Random, Init::Guided] {
            let search = search(|s| (s.method, s.init, s.starts) = (method, init, 5));
            for dimension in [1, 3, 100] {
                assert_eq!(best(&generated(4, dimension, |_| 0.0).with_kind(kind), &search), 0.0);
            }
            assert_close(best(&generated(4, 1, |_| -2.5).with_kind(kind), &search), -2.5, 1e-15);
        }
    }
}

#[test]
fn an_odd_order_has_both_signs_from_a_single_start() {
    for (target, sign) in [(Target::Min, -1.0), (Target::Max, 1.0)] {
        for seed in 0..8 {
            let search = search(|s| (s.target, s.seed, s.starts) = (target, seed, 1));
            assert_close(best(&generated(3, 1, |_| 2.0), &search), 2.0 * sign, 1e-15);
        }
        assert_close(
            best(&generated(3, 100, |_| 1.0), &search(|s| s.target = target)),
            1000.0 * sign,
            1e-9,
        );
    }
}

#[test]
fn a_hankel_matrix_has_the_eigenvalues_of_a_path_graph() {
    // Ones on both sides of the anti-diagonal: the adjacency matrix of a path, reflected.
    let matrix = generated(2, 50, |k| f64::from((k - 49.0).abs() == 1.0));
    let search = search(|s| (s.target, s.method, s.starts) = (Target::Max, Method::Lbfgs, 4));
    assert_close(best(&matrix, &search), 2.0 * (std::f64::consts::PI / 51.0).cos(), 1e-12);
}

#[test]
fn results_do_not_depend_on_the_number_of_threads() {
    for (dimension, init) in [(30, Init::Guided), (40_000, Init::Random)] {
        let problem = generated(4, dimension, |k| (k * k).sin() + 1.0);
        let [one, three] = [1, 3].map(|threads| {
            let search = search(|s| {
                (s.threads, s.init, s.starts, s.target) = (Some(threads), init, 5, Target::Max)
            });
            solve(&problem, &search).unwrap()
        });
        assert!(one.best.is_some() && one.best == three.best && one.starts == three.starts);
    }
}

#[test]
fn lanczos_tells_the_types_of_a_large_diagonal_matrix_apart() {
    // Only two anti-diagonals are set, so the eigenvalues are 3, -2 and 0.
    let last = 2 * 49_999;
    let matrix =
        generated(
            2,
            50_000,
            |k| {
                if k == 0.0 { 3.0 } else { -2.0 * f64::from(k == f64::from(last)) }
            },
        );
    for (axis, expected) in [(0, PointType::Max), (49_999, PointType::Min), (7, PointType::Saddle)]
    {
        let x: Vec<_> = (0..50_000).map(|index| f64::from(index == axis)).collect();
        assert_eq!(acsa::classify(&matrix, &x).unwrap(), Some(expected));
    }
}

#[test]
fn a_vector_that_is_no_eigenvector_has_no_type() {
    let message = acsa::classify(&sine(1.0), &[1.0, 0.0, 0.0, 0.0, 0.0]).unwrap_err().to_string();
    assert!(message.contains("no eigenvector"), "{message}");
}

#[test]
fn example_2_is_refuted_exactly_when_epsilon_is_positive() {
    let verdict =
        |problem: &Problem| acsa::check(problem, &search(|s| s.starts = 10)).unwrap().verdict;
    assert!(
        (0..=10).all(|power| verdict(&boundary(0.1_f64.powi(power))) == Verdict::NotSemidefinite)
    );
    assert_eq!(verdict(&boundary(0.0)), Verdict::Semidefinite);
    for (order, dimension) in [(2, 30), (4, 10), (4, 100), (6, 20), (8, 12)] {
        assert_eq!(verdict(&hilbert(order, dimension)), Verdict::Semidefinite);
    }
}

#[test]
fn a_degenerate_eigenvalue_is_one_eigenvalue_with_an_honest_error() {
    // H x⁶ = x₁⁶, so the largest H-eigenvalue is 1, and f is flat to sixth order there.
    for (dimension, tol) in [(2, 1e-8), (2, 1e-6), (4, 1e-8)] {
        for method in [Method::Acsa, Method::Lbfgs, Method::Han] {
            let problem = generated(6, dimension, |k| f64::from(k == 0.0)).with_kind(Kind::H);
            let solution = solve(
                &problem,
                &search(|s| (s.target, s.method, s.tol) = (Target::Max, method, tol)),
            )
            .unwrap();
            let [found] = solution.eigenvalues[..] else {
                panic!("{method}: {:?}", values(&solution))
            };
            assert!(
                (found.eigenvalue - 1.0).abs() <= found.uncertainty && found.uncertainty < tol,
                "{method}: {found:?}"
            );
        }
    }
}

#[test]
fn a_nearly_flat_minimum_is_still_a_minimum() {
    let lowest = &acsa::spectrum(&hilbert(4, 5)).unwrap().eigenpairs[0];
    assert_eq!(lowest.point_type, Some(PointType::Min));
}
