//! Every local search reports only true eigenvalues, each once, and only true bounds.

use acsa::{Choice, Init, Kind, Method, Prove, Search, Shard, Solution, Stop, Target};
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_xoshiro::Xoshiro256PlusPlus;

use crate::truth::{Case, cases};

fn plain(method: Method, target: Target, starts: usize) -> Search {
    let mut search = Search::default();
    (search.method, search.target, search.starts) = (method, target, starts);
    search.threads = Some(1);
    search
}

/// `None` if the method refuses the problem.
fn solve(case: &Case, search: &Search) -> Option<Solution> {
    let solution = acsa::solve(&case.problem(), search).ok()?;
    let found = solution.eigenvalues.iter().map(|found| (found.eigenvalue, found.uncertainty));
    let checked = std::panic::catch_unwind(|| {
        case.assert_honest(&Vec::from_iter(found));
        for start in solution.starts.iter().filter(|start| start.eigenvalue().is_some()) {
            case.assert_honest(&[(start.value, start.uncertainty)]);
        }
    });
    assert!(checked.is_ok(), "{search:?}");
    Some(solution)
}

#[test]
fn every_method_is_honest_on_structured_tensors() {
    let count = std::env::var("ACSA_CASES").map_or(120, |text| text.parse().unwrap());
    let (mut converged, mut proved) = (0, 0);
    let random = &mut Xoshiro256PlusPlus::seed_from_u64(3);
    for case in cases(2, count) {
        for (&method, &target) in Method::ALL
            .iter()
            .flat_map(|method| Target::ALL.iter().map(move |target| (method, target)))
        {
            // Few starts often miss the extreme, which is when a false proof would show.
            let mut search = plain(method, target, random.random_range(2..=10));
            search.stop = *Stop::ALL.choose(random).unwrap();
            search.tol = *[1e-3, 1e-8, 1e-8, 1e-13].choose(random).unwrap();
            search.init = *Init::ALL.choose(random).unwrap();
            search.prove = *Prove::ALL.choose(random).unwrap();
            search.dense = case.order <= 8 && random.random_bool(0.25);
            search.shard = Shard::new(random.random_range(1..=8), 2);
            let Some(solution) = solve(&case, &search) else {
                assert!(case.order % 2 == 1, "{method} refuses {case:?}");
                continue;
            };
            converged += solution.converged();
            let Some(extreme) = solution.extreme else {
                continue;
            };
            let truth = if target == Target::Min {
                case.eigenvalues[0]
            } else {
                *case.eigenvalues.last().unwrap()
            };
            let slack = case.accuracy(truth);
            assert!(
                extreme.lower_bound - slack <= truth && truth <= extreme.upper_bound + slack,
                "{extreme:?} for {target} of {case:?}"
            );
            if extreme.proved {
                let best = solution.best.unwrap();
                let gap = (best.eigenvalue - truth).abs();
                assert!(
                    gap <= search.tol * best.eigenvalue.abs() + 1e-11 * case.scale()
                        && case.covers((best.eigenvalue, best.start.uncertainty), truth),
                    "{extreme:?} for {search:?} of {case:?}"
                );
                proved += 1;
            }
        }
    }
    assert!(converged > 20 * count && proved > count, "{converged} {proved}");
}

#[test]
fn underflow_does_not_pass_for_convergence() {
    for (order, kind) in [(4, Kind::H), (4, Kind::Z), (6, Kind::H), (16, Kind::Z), (64, Kind::H)] {
        // The form is x₃^m.
        let mut vector = vec![0.0; 2 * order + 1];
        vector[2 * order] = 1.0;
        let case = Case::new(order, &vector, kind).unwrap();
        for method in [Method::Lbfgs, Method::Han, Method::Auto] {
            // At m = 64, only a few of Han's starts in a hundred get anywhere.
            let starts = if method == Method::Han { 400 } else { 40 };
            let solution = solve(&case, &plain(method, Target::Min, starts)).unwrap();
            let values = Vec::from_iter(solution.eigenvalues.iter().map(|found| found.eigenvalue));
            let may_fail = method == Method::Han && values.is_empty();
            assert!(
                may_fail || values[0] == 0.0 && values.len() <= 2,
                "{order} {kind} {method}: {values:?}"
            );
        }
    }
}

#[test]
fn a_cluster_gets_no_false_digits() {
    let diagonal = [1.0, 0.0, 0.0, 0.0, 1.00000001];
    let exchange = [1e-8, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0];
    for (vector, largest) in [(&diagonal[..], 1.00000001), (&exchange[..], 1.000000005)] {
        let case = Case::new(2, vector, Kind::Z).unwrap();
        for &method in Method::ALL {
            let best = solve(&case, &plain(method, Target::Max, 100)).unwrap().eigenvalues[0];
            assert!(
                (best.eigenvalue - largest).abs() <= best.uncertainty.max(1e-15)
                    && best.uncertainty < 2e-8,
                "{method}: {best:?}"
            );
        }
    }
}
