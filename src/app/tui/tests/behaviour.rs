use crossterm::event::{KeyEvent, KeyEventKind};
use ratatui::style::{Color, Modifier};

use super::*;
use crate::app::tui::keys::bindings;

#[test]
fn an_edit_reruns_keeps_the_last_headline_and_can_be_undone() {
    let mut driver = finished("sine");
    let screen = driver.select("kind").keys("l").until("done 100/100");
    assert!(
        screen.contains("λ = -38.517298")
            && screen.contains("before: -8.846335")
            && screen.contains("sine*")
    );
    assert!(!driver.keys("u").until("λ = -8.846334727").contains("sine*"));
    driver.keys("U").until("λ = -38.517298");
}

#[test]
fn a_refusal_stands_beside_its_field_and_changes_nothing() {
    let mut driver = finished("sine");
    let screen = driver.select("eta").keys("0.7\n").screen();
    assert!(
        screen
            .lines()
            .any(|line| line.contains("!η") && line.contains("eta must be in (0, 0.5], not 0.7")),
        "{screen}"
    );
    assert_eq!(driver.keys("\x1b").explorer.app.settings().search.eta, 0.001);

    let screen = driver.select("kind").keys("l").select("order").keys("3\n").until("even order");
    assert!(
        screen.lines().any(|line| line.contains("!m") && line.contains("H-eigenvalues")),
        "{screen}"
    );
    driver
        .keys("u")
        .select("dimension")
        .keys("1e9\n")
        .select("order")
        .keys("64\n")
        .until("overflow");
    driver.keys("uu").until("λ = -38.517298");
}

#[test]
fn reports_of_a_cancelled_run_are_dropped() {
    let mut driver = Driver::new("sine");
    let screen = driver.select("target").keys("l").until("local maximum");
    assert!(screen.contains("7.259484") && !screen.contains("-8.846"), "{screen}");
}

#[test]
fn the_mouse_selects_and_the_wheel_adjusts() {
    let mut driver = finished("sine");
    driver.mouse(MouseEventKind::ScrollUp, "β");
    assert_eq!(driver.explorer.app.settings().search.beta, 0.55);
    assert_eq!(driver.mouse(CLICK, "seed").explorer.app.form.selected.key, "seed");
    assert_eq!(driver.mouse(CLICK, "Sweep").explorer.app.tab, Tab::Sweep);
}

#[test]
fn a_release_is_no_key_and_a_paste_is_no_command() {
    let mut driver = finished("sine");
    let release =
        KeyEvent::new_with_kind(KeyCode::Char('q'), KeyModifiers::NONE, KeyEventKind::Release);
    assert!(!driver.explorer.update(Event::Input(Input::Key(release))));
    driver.select("starts").explorer.update(Event::Input(Input::Paste("2e1\n".into())));
    driver.keys("\n").until("done 20/20");
    // The matrix [[2, 1], [1, 2]].
    driver
        .select("order")
        .keys("2\nf")
        .explorer
        .update(Event::Input(Input::Paste("2\r\n1\r\n2\r\n".into())));
    driver.until("λ = 1.0000000");
    assert!(driver.explorer.app.effect.is_none());
}

#[test]
fn a_workers_panic_is_an_error_in_the_status_line() {
    let mut driver = finished("sine");
    driver.explorer.app.run.state.task =
        driver.explorer.app.spawner.spawn(|_| rayon::join(|| panic!("on purpose"), || Ok(())).1);
    driver.until("error: internal error: on purpose");
    driver.keys("r").until("done 100/100");
}

#[test]
fn without_colour_or_unicode_every_tab_keeps_its_meaning() {
    let mut driver = finished("sine");
    driver.explorer.app.theme = Theme { colour: false, ascii: true };
    for awaited in [
        "lambda = -8.846",
        "was required",
        "* best",
        "Eigenvector of",
        "* power",
        "rows 1-",
        "semidefinite",
        "unexplained",
    ] {
        let screen = driver.until(awaited);
        assert!(screen.is_ascii() && screen.matches('?').count() == 1, "{screen}");
        let frame = driver.frame();
        assert!(
            frame.content.iter().all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
        );
        assert!(frame.content[80..].iter().any(|cell| cell.modifier.contains(Modifier::REVERSED)));
        driver.keys("\t");
    }
}

#[test]
fn the_manual_lists_exactly_the_keys_and_no_key_has_two_meanings() {
    let manual = include_str!("../../../../docs/explorer.md");
    let rows = manual.lines().filter_map(|line| line.strip_prefix("| `")?.split_once("` | "));
    let documented: Vec<_> = rows.map(|(keys, help)| (keys, help.trim_end_matches(" |"))).collect();
    assert_eq!(
        documented,
        bindings().map(|binding| (binding.label, binding.help)).collect::<Vec<_>>()
    );
    let keys: Vec<_> = bindings().flat_map(|binding| binding.keys).map(|(key, _)| key).collect();
    assert!(keys.iter().enumerate().all(|(index, key)| !keys[..index].contains(key)));
}

#[test]
fn the_first_screen_has_its_charts_and_fields_at_80x24_and_no_empty_row() {
    let mut driver = finished("sine");
    let screen = driver.screen();
    let fields = ["│ η ", "│ β ", "│ α_max", "│ m ", "│ n ", "│ kind      Z", "threads"];
    let charts = ["λ_k  start", "‖g_k‖  log", "Eigenvalues across starts", "f file  = formula"];
    assert!(fields.iter().chain(&charts).all(|text| screen.contains(text)), "{screen}");
    assert!(!screen.contains("Not in use") && !screen.contains("↓ more"), "{screen}");
    let screen = driver.keys("m").screen();
    assert!(
        screen.find("Not in use") > screen.find("threads")
            && screen.find("│ η") > screen.find("Not in use"),
        "{screen}"
    );
    assert!(driver.select("eta").screen().contains("(0.001)"));
}

#[test]
fn with_no_eigenvalue_it_shows_the_values_reached_and_the_key_that_finds_one() {
    let mut driver = finished("sine");
    let screen = driver.keys("hh").until("No start converged");
    assert!(screen.contains("press a") && screen.contains("100 unconverged, at"), "{screen}");
    let quoted = driver.explorer.app.run.results.as_ref().unwrap().overshoot.unwrap();
    assert!(screen.contains(&format!("λ_k  start {} ", quoted.index)), "{screen}");
    assert!(line(&driver.keys("\t\t").screen(), "iteration limit").contains("e-"));
    driver.show(Tab::Run).keys("a").until("│ λ = 2.");
}

#[test]
fn the_headline_has_a_proof_or_an_interval() {
    assert!(finished("hilbert").screen().contains("proved largest"));
    let mut driver = finished("noise");
    assert!(driver.screen().contains("the largest is in ["));
    let evidence =
        driver.explorer.app.run.finished().unwrap().solution.extreme.clone().unwrap().evidence;
    assert!(driver.keys("zzzz").screen().contains(&evidence[..30]));
}

#[test]
fn a_long_proof_shows_its_progress_and_esc_stops_it() {
    let mut driver = finished("noise");
    driver
        .select("starts")
        .keys("2\n")
        .select("dimension")
        .keys("1000\n")
        .select("prove")
        .keys("l")
        .until("seeking a proof");
    let screen = driver.keys("\x1b").until("the largest is in [");
    assert!(screen.contains("λ = ") && !screen.contains("seeking"), "{screen}");
}

#[test]
fn the_histogram_has_bars_and_its_mark_under_the_best_at_the_smallest_size() {
    let mut driver = finished("noise");
    driver.size = (76, 20);
    let screen = driver.screen();
    let rows: Vec<Vec<char>> = screen.lines().map(|line| line.chars().collect()).collect();
    let axis = rows.iter().position(|row| row.contains(&'▲')).unwrap();
    let last_bar = rows[axis - 1].iter().rposition(|bar| ('▁'..='█').contains(bar)).unwrap();
    assert!(rows[axis][last_bar - 1..=last_bar].contains(&'▲'), "{screen}");
    assert!(line(&screen, "▲").contains("3000"), "{screen}");
}

#[test]
fn bare_numbers_are_a_vector_that_is_described_and_can_be_edited_again() {
    let mut driver = finished("sine");
    let screen = driver.keys("f1 2 3 4 5 6\n").until("6 values, first 1, last 6");
    assert!(screen.contains("5 of 6 values"), "{screen}");
    driver.keys("f").until("[1, 2, 3, 4, 5, 6]");
}

#[test]
fn a_formula_is_a_field_whose_fault_is_pointed_at() {
    let mut driver = finished("sine");
    let screen = driver.keys("=1/(k+*2\n").screen();
    let column = |text: &str, mark| line(&screen, text).chars().position(|letter| letter == mark);
    assert_eq!(column("v_k =", '*'), column("   ^", '^'));
    // The tensor whose entries are all t has the largest Z-eigenvalue t n^(m/2).
    driver.keys("\x1b=t\n").select("t").keys("2\n").select("target").keys("l").until("λ = 50.0000");
}

#[test]
fn a_number_keeps_its_leading_dot() {
    let mut driver = finished("boundary");
    driver.select("epsilon").keys(".001\n");
    assert_eq!(driver.explorer.app.settings().source.epsilon, 0.001);
    assert!(driver.keys(",5\n").screen().contains("not ,5"));
}

#[test]
fn help_begins_with_the_keys_of_the_tab_and_fits_the_smallest_screen() {
    let mut driver = finished("sine");
    driver.size = (76, 20);
    for (tab, title) in [(Tab::Step, "Starts and"), (Tab::Sweep, "Sweep"), (Tab::Modes, "Modes")] {
        let screen = driver.show(tab).keys("?").screen();
        assert!(screen.lines().nth(1).unwrap().contains(title), "{screen}");
        assert!(screen.contains("map the best") && screen.contains("q ctrl-c"), "{screen}");
        driver.keys(" ");
    }
}

#[test]
fn the_first_screen_names_the_paper_and_the_tour() {
    assert!(line(&finished("sine").screen(), "Chen, Qi and Wang").contains("docs/explorer.md"));
}

#[test]
fn before_compares_only_related_problems() {
    let mut driver = finished("sine");
    assert!(driver.select("seed").keys("l").until("done 100/100").contains("before:"));
    for keys in ["ohilbert\n", "=1/(k+2)\n"] {
        let screen = driver.keys(keys).until("converged: local");
        assert!(!screen.contains("before:"), "{screen}");
    }
}

#[test]
fn the_footer_lists_only_keys_that_work_and_a_long_message_keeps_its_remedy() {
    let mut driver = finished("sine");
    let screen = driver.select("eta").keys("0.").screen();
    assert_eq!(screen.lines().last(), Some(" enter sets it  esc cancels"));
    assert!(!driver.keys("\x1b=").screen().contains("q quit"));
    driver.keys("\x1b").explorer.app.notify("far too long ".repeat(40) + "; lower the rank");
    assert!(driver.screen().contains("…; lower the rank"));
}
