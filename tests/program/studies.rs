//! `compare`, `sweep`, `reproduce`, `check` and `spectrum`.

use super::*;

#[test]
fn compare_runs_every_method_that_takes_the_size() {
    let desk = Desk::new();
    let result = desk.json("compare");
    assert_eq!(list(&result["methods"]).len(), 5);
    assert!(list(&result["methods"]).iter().all(|method| close(
        number(&method["eigenvalues"][0]["eigenvalue"]),
        -8.846334727,
        1e-9
    )));
    assert_eq!(desk.succeed("compare --csv --methods acsa,han-dense").lines().count(), 5);
    let large = desk.run("compare hilbert -n 3000 --starts 2");
    assert!(large.code == 0 && large.out.contains("lbfgs") && large.err.contains("method power"));
}

#[test]
fn a_sweep_follows_the_closed_form() {
    let desk = Desk::new();
    let result = desk.json("sweep vandermonde --vary n --values 10:1000:3:log");
    assert_eq!(list(&result["points"]).len(), 3);
    for (point, expected) in list(&result["points"]).iter().zip([
        948.7902144257251,
        101347.4804197866,
        10197997.415289154,
    ]) {
        assert!(["eigenvalue", "closed_form"].iter().all(|key| close(
            number(&point[key]),
            expected,
            1e-11
        )));
    }
    let csv = desk.succeed("sweep --vary beta --values 0.1:0.5:5 --csv");
    assert_eq!(
        csv.lines().map(|line| line.split(',').next().unwrap()).collect::<Vec<_>>(),
        ["beta", "0.1", "0.2", "0.3", "0.4", "0.5"]
    );
}

#[test]
fn a_files_name_stays_text_in_a_figure() {
    let desk = Desk::new();
    desk.write("a&b.txt", "1 2 3 4 5");
    for command in ["solve", "compare", "sweep --vary eta"] {
        desk.succeed(&format!("{command} --vector a&b.txt --plot figure.svg"));
        let svg = desk.read("figure.svg");
        assert!(svg.contains("a&amp;b.txt") && svg.ends_with("</svg>\n") && !svg.contains("NaN"));
    }
}

#[test]
fn reproduce_matches_the_paper_and_writes_every_exhibit() {
    let desk = Desk::new();
    assert!(desk.succeed("reproduce --output out").contains("All 25 published eigenvalues match"));
    for number in 1..=3 {
        assert!(desk.read(&format!("out/table{number}.csv")).lines().count() > 4);
        assert!(desk.read(&format!("out/figure{number}.svg")).starts_with("<svg"));
    }
}

#[test]
fn check_encloses_the_smallest_eigenvalue_and_saves_its_witness() {
    let desk = Desk::new();
    let cases = [
        ("--family hilbert -n 3", "definite", 1.38579700577e-5),
        ("boundary --epsilon 1", "not_semidefinite", -0.044903648539575354),
    ];
    for (flags, verdict, smallest) in cases {
        let answer = desk.json(&format!("check {flags} --eigenvector x.txt"));
        assert_eq!((&answer["verdict"], answer["evidence"].is_string()), (&verdict.into(), true));
        assert!(
            number(&answer["lower_bound"]) <= smallest
                && smallest <= number(&answer["upper_bound"]) + 1e-13
        );
        assert_eq!(desk.path("x.txt").exists(), smallest < 0.0);
    }
    assert!(desk.eigenvalue("boundary --epsilon 1 --initial x.txt --max-iter 2 --starts 1") < 0.0);
}

#[test]
fn the_spectrum_of_example_1_has_its_types() {
    let result = Desk::new().json("spectrum");
    let pairs: Vec<_> = list(&result["eigenpairs"])
        .iter()
        .map(|pair| {
            format!("{:.4} {}", number(&pair["eigenvalue"]), pair["type"].as_str().unwrap())
        })
        .collect();
    assert_eq!(
        pairs,
        ["-8.8463 min", "-3.9204 min", "0.0000 degenerate", "4.6408 max", "7.2595 max"]
    );
}
