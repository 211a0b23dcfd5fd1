//! Tensors given by a formula.

use super::*;

#[test]
fn a_formula_is_a_family_whose_shape_adjusts() {
    let desk = Desk::new();
    for shape in ["", "-m 6 -n 30", "-m 2 -n 3000"] {
        let flags = format!("{shape} --target max --starts 3");
        let [formula, family] = ["--formula 1/(k+1)", "--family hilbert"]
            .map(|tensor| desk.eigenvalue(&format!("{tensor} {flags}")));
        assert!(close(formula, family, 1e-12), "{shape}");
    }
}

#[test]
fn a_list_fixes_its_length_and_its_result_repeats_the_run() {
    let desk = Desk::new();
    // The matrix [[t, 2], [2, t]], whatever n the preset has.
    let result = desk.json("solve sine --formula [t,sqrt(4),t] -m 2 -t -3");
    assert!(close(number(&result["best"]["eigenvalue"]), -5.0, 1e-12));
    desk.write("result.json", result.to_string());
    assert_eq!(timeless(desk.json("solve result.json")), timeless(result));
    assert!(desk.run("solve --formula [1,2,3,4] -m 2").err.contains("1 left out"));
    desk.refuse("solve --formula [1,2,3] -m 2 -n 3", "need 5 values");
    assert!(desk.run("solve --formula k -t 1").err.contains("-t has no effect"));
}

#[test]
fn shards_of_different_formulas_do_not_merge() {
    let desk = Desk::new();
    for (name, flags) in [("a", "sin(k+t)"), ("b", "cos(k+t)"), ("c", "sin(k+t) -t 1")] {
        desk.write(name, desk.succeed(&format!("solve --formula {flags} --json")));
    }
    desk.refuse("merge a b", "differ in formula");
    desk.refuse("merge a c", "differ in t (0 and 1)");
}
