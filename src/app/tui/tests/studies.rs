//! The Compare, Sweep and Spectrum tabs.

use super::*;

#[test]
fn the_studies_show_the_published_values() {
    let mut driver = finished("sine");
    let screen = driver.show(Tab::Compare).studied();
    assert!(screen.contains("-8.846335") && screen.contains("-3.920428"));
    assert!(driver.keys("\tx4,5\n").until("-8.846335").contains("over 4,5"));
    let screen = driver.keys("\t").studied();
    assert!(screen.contains("not positive semidefinite"), "{screen}");
    assert!(
        line(&screen, "-3.9204").contains("found by")
            && line(&screen, "7.2594").contains("not sought")
    );
}

#[test]
fn only_an_extreme_of_the_kind_sought_is_missed() {
    let mut driver = finished("sine");
    // Start 0 ends at the lower minimum.
    let screen = driver.select("starts").keys("1\n").show(Tab::Spectrum).studied();
    assert!(screen.matches("missed  ").count() == 1, "{screen}");
    assert!(line(&screen, "missed").contains("-3.9204"), "{screen}");
}

#[test]
fn the_spectrum_takes_what_the_search_refuses() {
    let mut driver = finished("sine");
    driver
        .select("dimension")
        .keys("2\n")
        .select("order")
        .keys("3\n")
        .select("kind")
        .keys("l")
        .until("even order");
    assert!(driver.show(Tab::Spectrum).until("real eigenvalue").contains("All real H-eigenvalues"));
}

#[test]
fn a_method_keeps_its_mark_and_power_runs_last() {
    let mut driver = finished("sine");
    let marks = ["● acsa ", "▲ lbfgs", "× han", "◆ power"];
    let screen = driver.show(Tab::Compare).studied();
    assert!(
        marks.iter().all(|mark| screen.contains(mark)) && screen.contains("■ acsa-dense"),
        "{screen}"
    );
    assert_eq!(driver.explorer.app.studies.contests.last().unwrap().contender.to_string(), "power");
    let screen = driver.select("dense").keys("l").studied();
    assert!(marks.iter().all(|mark| screen.contains(mark)) && !screen.contains('■'), "{screen}");
}

#[test]
fn v_sweeps_the_selected_field_and_no_edit_changes_that_in_silence() {
    let mut driver = finished("sine");
    let screen = driver.select("beta").keys("v").studied();
    assert!(screen.contains("vary β") && screen.contains("per start against β"), "{screen}");
    let screen = driver.keys("m").studied();
    assert!(screen.contains("vary β") && screen.contains("m switches"), "{screen}");
    assert!(driver.keys("mv").studied().contains("vary α_max"));
    assert!(driver.select("eta").keys("v").studied().contains("vary η"));
}

#[test]
fn a_point_or_a_cell_is_adopted_and_the_sweep_stays() {
    let mut driver = finished("sine");
    driver.select("beta").keys("vx0.2,0.4,0.9\n").studied();
    assert!(driver.keys("]A").screen().contains("adopted β = 0.9"));
    assert_eq!(driver.explorer.app.settings().search.beta, 0.9);
    assert_eq!(driver.explorer.app.studies.sweep.as_ref().unwrap().points.len(), 3);

    driver.explorer.app.theme.colour = false;
    let screen = driver.keys("tx0.001,0.5\n").studied();
    assert!(line(&screen, "▸").contains("0.4 ") && line(&screen, "▸").contains('*'), "{screen}");
    assert!(line(&screen, " 0.9 ").contains('█'), "{screen}");
    driver.keys("kkkll\n");
    let search = &driver.explorer.app.settings().search;
    assert_eq!((search.eta, search.beta), (0.5, 0.2));
    assert!(driver.keys("y").screen().contains("Mean trials per start"));
}

#[test]
fn a_sweep_marks_where_the_eigenvalue_changes_sign() {
    // t x⁴ + 6 x²y² + t y⁴ - 2 (x⁴ + y⁴) is least on an axis, where it is t - 2.
    let mut driver = finished("sine");
    let screen = driver.keys("=[t-2,0,1,0,t-2]\nvx1,3.5\n").until("changes sign");
    assert!(screen.contains("t = 2.0000") && screen.contains("× sign change"), "{screen}");
}

#[test]
fn enter_edits_the_highlighted_field_and_esc_closes_the_map() {
    let mut driver = finished("sine");
    driver.select("eta").keys("t").studied();
    assert_eq!(driver.keys("\x1b").explorer.app.tab, Tab::Run);
    driver.show(Tab::Sweep).keys("vvx4,6\n").studied();
    let mut expected = driver.explorer.app.settings().clone();
    expected.search.eta = 0.25;
    assert_eq!(driver.keys("\n0.25\n").explorer.app.settings(), &expected);
}
