//! Sign changes, and grids.

use serde_json::json;

use super::*;

#[test]
fn the_threshold_of_semidefiniteness_is_refined_to_its_closed_form() {
    let desk = Desk::new();
    let line = "sweep --formula [t,0,0,0,0,0,1,0,0,0,0,0,t] -m 6 --vary t --values 1000:1300:7 --method auto";
    let (result, root) = (desk.json(line), 560.0 + 70.0 * 70_f64.sqrt());
    let (crossings, bracket) = (list(&result["crossings"]), &result["brackets"][0]);
    assert!(crossings.len() == 1 && close(number(&crossings[0]), root, 1e-9), "{crossings:?}");
    assert!(number(&bracket["lower"]) <= root && root <= number(&bracket["upper"]));
    let text = desk.succeed(&format!("{line} --plot f.svg"));
    assert!(text.contains("changes sign at t = 1145.66202."), "{text}");
    assert!(desk.read("f.svg").contains("t = 1145.66202"));
}

#[test]
fn rounding_noise_is_no_sign_and_each_row_of_a_grid_has_its_own_roots() {
    let desk = Desk::new();
    // A matrix of rank one, whose smallest eigenvalue is always 0.
    let singular = desk.json("sweep --formula t^k -m 2 -n 3 --vary t --values 0.5:2:12");
    assert_eq!(singular["crossings"], json!([]));
    // The 1×1 tensor [t - m].
    let grid = desk.json("sweep --formula t-m -n 1 --vary t --values 0.5,7 --by m --by-values 2,4");
    assert_eq!(list(&grid["brackets"]).len(), 2);
    for (bracket, order) in list(&grid["brackets"]).iter().zip([2, 4]) {
        assert!(bracket["order"] == order && close(number(&bracket["t"]), order.into(), 1e-9));
    }
}

#[test]
fn a_grid_holds_the_runs_of_its_cells_and_marks_the_best() {
    let desk = Desk::new();
    let line = "sweep --vary eta --values 0.001,0.1,0.5 --by beta --by-values 0.2,0.7 --starts 30";
    let result = desk.json(line);
    let points = list(&result["points"]);
    assert_eq!(points.len(), 6);
    for point in points {
        let run = desk.json(&format!(
            "solve --starts 30 --eta {} --beta {} --trace t.csv",
            point["eta"], point["beta"]
        ));
        let csv = desk.read("t.csv");
        let trials: Vec<f64> =
            csv.lines().filter_map(|line| line.rsplit(',').next()?.parse().ok()).collect();
        let expected =
            [trials.len() as f64, trials.iter().sum(), number(&run["eigenvalues"][0]["count"])];
        assert_eq!(
            ["iterations", "trials", "hit_rate"].map(|key| number(&point[key])),
            expected.map(|total| total / 30.0)
        );
    }
    for (chart, key, sign) in [("iterations", "iterations", 1.0), ("hit-rate", "hit_rate", -1.0)] {
        let best = &desk.json(&format!("{line} --chart {chart}"))["best"];
        assert!(points.iter().all(|point| sign * number(&best[key]) <= sign * number(&point[key])));
    }

    let (best, text) = (&result["best"], desk.succeed(&format!("{line} --plot map.svg")));
    let cell = format!("{:.1}*", number(&best["iterations"]));
    assert!(text.contains(&format!("· {cell}")) && desk.read("map.svg").contains(&cell), "{text}");
    assert!(text.contains(&format!("Best: η = {}, β = {}", best["eta"], best["beta"])));
    let csv = desk.succeed(&format!("{line} --csv"));
    assert!(csv.starts_with("eta,beta,eigenvalue,") && csv.matches(",true,\n").count() == 1);
}

#[test]
fn a_tuning_sweep_leads_with_iterations_and_fits_80_columns() {
    let desk = Desk::new();
    let text = desk.succeed("sweep --vary eta");
    let header: Vec<_> = text.lines().nth(2).unwrap().split_whitespace().collect();
    assert_eq!(header[..2], ["η", "iterations"]);
    assert!(
        text.contains("\n 0.05 ") && text.lines().all(|line| line.chars().count() <= 80),
        "{text}"
    );
    let logarithmic = "sweep --vary eta --values 1e-4:0.5:9:log";
    assert!(desk.succeed(logarithmic).contains("2.9e-4 "));
    let csv = desk.succeed(&format!("{logarithmic} --csv"));
    assert!(csv.starts_with(
        "eta,eigenvalue,closed_form,upper_bound,count,converged,iterations,seconds,refusal,"
    ));
    assert!(csv.contains("\n0.000289982140"), "{csv}");
}

/// v₀ = 1 - t, so the smallest eigenvalue is at most that.
#[test]
fn a_point_gives_the_value_that_beats_its_eigenvalue() {
    let problem = "--formula exp(k/10)-t*exp(-100*k^2) -m 4 -n 100 --method auto --starts 4";
    let result = Desk::new().json(&format!("sweep {problem} --vary t --values 2,3"));
    assert_eq!(list(&result["points"]).len(), 2);
    for point in list(&result["points"]) {
        assert!(number(&point["better_value"]) <= 1.0 - number(&point["t"]), "{point}");
    }
}
