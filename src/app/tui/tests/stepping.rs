//! The cursor, the replay of a start, and the Step and Vector tabs.

use super::*;
use crate::app::tui::work::StepKind;

#[test]
fn single_steps_go_both_ways_with_exact_values() {
    let mut driver = finished("sine");
    let screen = driver.keys("nnnnp").until("k = 2 of ");
    let value = driver.explorer.app.shown().unwrap().snapshots()[2].value;
    let shown = line(&screen, "λ_2 = ").split_whitespace().rev().nth(1).unwrap();
    assert!((shown.parse::<f64>().unwrap() - value).abs() <= 1e-9 * value.abs());
    assert!(screen.contains("done 100/100") && !screen.contains("paused"), "{screen}");
    assert!(screen.contains("Space removes the cursor"), "{screen}");
    assert!(driver.keys(" ").screen().contains("done 100/100"));
}

#[test]
fn no_edit_inherits_a_pause_or_slow_motion() {
    let mut driver = finished("sine");
    driver.select("seed");
    for keys in ["nl", "wl", "rnl", "r l"] {
        driver.keys(keys).until("done 100/100");
    }
    driver.keys("w").until("k = 2 of");
    assert!(driver.keys(" ").screen().contains("Space removes the cursor"));
}

#[test]
fn space_holds_a_run_and_lets_it_go_on() {
    let mut driver = finished("sine");
    driver.select("starts").keys("1e5\n ");
    while let Ok(event) = driver.events.recv_timeout(Duration::from_millis(300)) {
        driver.explorer.update(event);
    }
    assert!(driver.screen().contains("paused") && driver.explorer.app.run.is_going());
    driver.keys(" ").until("done");
}

#[test]
fn a_picked_start_takes_the_same_steps_again() {
    let mut driver = finished("sine");
    driver.mouse(CLICK, "-3.920428").until("→ -3.920428");
    driver.until("converged: local minimum");
    let kept = driver.explorer.app.shown().unwrap().trace.unwrap().clone();
    driver.explorer.app.run.traces.clear();
    assert_eq!(driver.explorer.app.shown().unwrap().trace, Some(&kept));
    driver.show(Tab::Vector).until("λ = -3.920428");
    driver.keys("b").until("λ = -8.846335");
}

/// f comes from the definition: the paper's Cayley curve, with the gradient of H x^m / ‖x‖^m.
#[test]
fn the_curve_is_f_along_the_cayley_curve_and_only_the_last_trial_passes() {
    for (keys, sign) in [("", 1.0), ("l", -1.0)] {
        let mut driver = finished("sine");
        driver.select("eta").keys("0.3\n").select("target").keys(keys).until("done 100/100");
        driver.keys("\t>>>>>>>>>>").until("The start ends here");
        let (app, problem) = (&driver.explorer.app, crate::families::sine(4, 5).unwrap());
        let f = |x: &[f64]| crate::quotient(&problem, x).unwrap();
        for detail in &app.shown().unwrap().details[..6] {
            let x: Vec<_> = detail.x.entries().unwrap().collect();
            let product = crate::product(&problem, &x).unwrap();
            let g: Vec<_> =
                product.iter().zip(&x).map(|(p, entry)| 4.0 * sign * (p - f(&x) * entry)).collect();
            let squared: f64 = g.iter().map(|entry| entry * entry).sum();
            let change = |alpha: f64| {
                let point = x
                    .iter()
                    .zip(&g)
                    .map(|(x, g)| (1.0 - alpha * alpha * squared) * x - 2.0 * alpha * g);
                f(&point.collect::<Vec<_>>()) - f(&x)
            };
            let step = detail.step.as_ref().unwrap();
            let StepKind::Backtracking(search) = &step.kind else { panic!("no line search") };
            let rejected = search.rejected.iter().map(|trial| trial.1);
            for (alpha, drawn) in search.curve.iter().copied().chain(rejected.clone()) {
                assert!((drawn - change(alpha)).abs() < 1e-10);
            }
            let passes = |alpha: f64| sign * change(alpha) <= -0.3 * alpha * squared;
            assert!(passes(search.accepted) && !rejected.clone().any(|(alpha, _)| passes(alpha)));
            assert_eq!(rejected.count() + 1, step.next.trials);
            assert!((search.required(1.0) / (-sign * 0.3 * squared) - 1.0).abs() < 1e-8);
        }
    }
}

#[test]
fn an_edit_keeps_the_start_and_the_step_and_the_last_run_is_overlaid() {
    let mut driver = finished("sine");
    driver.keys("\t").press(KeyCode::Home).keys("nn").until("λ_2 = ");
    let screen = driver.select("beta").keys("0.1\n").until("(was 28.");
    assert!(screen.contains("Start 0") && driver.until("λ_2 = ").contains("k = 2 of"), "{screen}");
    assert!(driver.show(Tab::Run).screen().contains("• before"));
    assert!(driver.keys("z").screen().contains("┄┄ before"));
    let screen = driver.keys("\x1bg").screen();
    assert!(screen.contains("|λ_2 - λ*| = ") && screen.contains("α_2 = "), "{screen}");
}

#[test]
fn a_long_start_is_replayed_in_bounded_memory() {
    let mut driver = finished("sine");
    driver.keys("hh").until("No start converged");
    driver.keys("\t").keys(&">".repeat(60)).until("λ_600 = ");
    assert!(driver.explorer.app.shown().unwrap().details.len() <= 256);
    driver.keys(&"<".repeat(35)).until("λ_250 = ");
}

#[test]
fn each_method_shows_what_applies_to_it() {
    let mut driver = finished("sine");
    driver.keys("\t").select("method");
    for awaited in ["on the great circle", "no line search", "Wolfe search"] {
        driver.keys("l").until(awaited);
    }
}

#[test]
fn small_dimensions_have_their_sphere_and_their_components() {
    let mut driver = finished("sine");
    let screen = driver.keys("\t").select("dimension").keys("3\nzz").until("▼ min");
    assert!(screen.contains("f on the sphere") && screen.contains('▀'), "{screen}");
    // The matrix [[2, 1], [1, 2]] is least at (1, -1)/√2.
    driver.select("order").keys("2\nf2 1 2\n").until("f on the circle");
    driver.show(Tab::Vector).until("-0.707107");
    let screen = driver.keys("n").until("k = 0 of");
    assert!(!screen.contains("0.707107"), "{screen}");
}

#[test]
fn a_quotient_with_poles_has_steps_and_no_sphere() {
    let mut driver = finished("hilbert");
    driver
        .keys("a")
        .select("dimension")
        .keys("3\n")
        .select("order")
        .keys("3\n")
        .select("kind")
        .keys("l");
    let screen = driver.keys("\t").until("f is not defined");
    assert!(screen.contains("λ_0 = ") && driver.explorer.app.error().is_none(), "{screen}");
}

#[test]
fn the_vector_tab_shows_frequencies_on_request() {
    let mut driver = finished("sine");
    driver.show(Tab::Vector).keys("g").until("Eigenvector of");
    while driver.screen().matches("amplitude by frequency").count() < 2 {
        driver.explorer.update(driver.events.recv_timeout(Duration::from_secs(60)).unwrap());
    }
    assert!(!driver.screen().contains("period"));
}
