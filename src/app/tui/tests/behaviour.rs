use std::fs;

use crossterm::event::{KeyEvent, KeyEventKind, MouseButton};
use ratatui::style::{Color, Modifier};

use super::*;
use crate::app::tui::keys::BINDINGS;
use crate::app::tui::tab::Tab;

const CLICK: MouseEventKind = MouseEventKind::Down(MouseButton::Left);

fn finished(preset: &str) -> Driver {
    let mut driver = Driver::new(preset);
    driver.until("converged: local");
    driver
}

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
    assert_eq!(
        driver.keys("\x1b").explorer.app.settings().search.eta,
        0.001
    );

    let screen = driver
        .select("kind")
        .keys("l")
        .select("order")
        .keys("3\n")
        .until("needs an even");
    assert!(
        screen
            .lines()
            .any(|line| line.contains("!m") && line.contains("H-eigenvalues")),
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
    assert!(
        screen.contains("7.259484") && !screen.contains("-8.846"),
        "{screen}"
    );
}

#[test]
fn single_steps_go_through_a_finished_start_and_a_paused_run() {
    let mut driver = finished("sine");
    driver.keys(".").until("k = 0 … 0 ");
    assert!(driver.keys("..").until("k = 0 … 2 ").contains("paused"));
    assert!(
        driver
            .keys("r")
            .until("k = 0 … 0 ")
            .contains("paused 0/100")
    );
    assert!(
        driver
            .keys("...")
            .until("k = 0 … 3 ")
            .contains("paused 0/100")
    );
    driver.keys("w").until("k = 0 … 5 ");
    driver.keys("w").until("done 100/100");
}

#[test]
fn a_picked_start_takes_the_same_steps_again() {
    let mut driver = finished("sine");
    driver.mouse(CLICK, "-3.920428").until("→ -3.920428");
    driver.until("converged: local minimum");
    let kept = driver
        .explorer
        .app
        .run
        .shown()
        .unwrap()
        .trace
        .unwrap()
        .clone();
    driver.explorer.app.run.traces.clear();
    assert_eq!(driver.explorer.app.run.shown().unwrap().trace, Some(&kept));
    driver.keys("\t\t").until("λ = -3.920428");
    driver.keys("b").until("λ = -8.846335");
}

#[test]
fn the_mouse_selects_and_the_wheel_adjusts() {
    let mut driver = finished("sine");
    driver.mouse(MouseEventKind::ScrollUp, "β");
    assert_eq!(driver.explorer.app.settings().search.beta, 0.55);
    assert_eq!(
        driver.mouse(CLICK, "seed").explorer.app.form.selected.key,
        "seed"
    );
    assert_eq!(driver.mouse(CLICK, "Sweep").explorer.app.tab, Tab::Sweep);
}

#[test]
fn a_release_is_no_key_and_a_paste_is_no_command() {
    let mut driver = finished("sine");
    let release = KeyEvent::new_with_kind(
        KeyCode::Char('q'),
        KeyModifiers::NONE,
        KeyEventKind::Release,
    );
    assert!(!driver.explorer.update(Event::Input(Input::Key(release))));
    driver
        .select("starts")
        .explorer
        .update(Event::Input(Input::Paste("2e1\n".into())));
    driver.keys("\n").until("done 20/20");
    // The matrix [[2, 1], [1, 2]].
    driver
        .select("order")
        .keys("2\nf")
        .explorer
        .update(Event::Input(Input::Paste("2\r\n1\r\n2\r\n".into())));
    driver.until("λ = 1.0000000");
    assert!(driver.explorer.app.demand.is_none());
}

#[test]
fn the_studies_show_the_published_values() {
    let mut driver = finished("sine");
    let screen = driver.keys("\t\t\t").until("× han");
    assert!(screen.contains("-8.846335") && screen.contains("-3.920428"));
    let screen = driver.keys("\tx4,5\n").until("-8.846335");
    assert!(screen.contains("over 4,5"));
    let screen = driver.keys("\t").until("not positive semidefinite");
    let row = |value: &str| screen.lines().find(|line| line.contains(value)).unwrap();
    assert!(row("-3.9204").contains("found") && row("7.2594").contains("missed"));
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
    assert!(
        driver
            .press(KeyCode::BackTab)
            .until("real eigenvalue")
            .contains("All real H-eigenvalues")
    );
}

#[test]
fn saving_asks_first_warns_of_comments_and_spares_what_it_cannot_read() {
    let mut driver = finished("sine");
    let [own, broken] = ["own.ron", "broken.ron"].map(|name| driver.folder.path().join(name));
    let original = "// mine\n(description: \"kept\", starts: 7)";
    fs::write(&own, original).unwrap();
    fs::write(&broken, "(starts: ").unwrap();

    driver
        .keys(&format!("s{}\n", broken.display()))
        .until("cannot be read");
    driver
        .keys(&format!("\x1bs{}\n", own.display()))
        .until("comments would be lost");
    assert_eq!(fs::read_to_string(&own).unwrap(), original);
    driver.keys("y").until("saved");
    let saved = fs::read_to_string(&own).unwrap();
    assert!(saved.contains("\"kept\"") && saved.contains("starts: 100"));
    assert_eq!(fs::read_to_string(&broken).unwrap(), "(starts: ");
}

#[test]
fn edits_survive_opening_another_preset_and_quitting() {
    let mut driver = finished("sine");
    driver.select("seed").keys("77\nohilb").until("Example 4");
    driver.keys("\n").until("λ = 600.49998");
    assert!(driver.explorer.app.leave().notes[0].contains("acsa last-settings"));
    assert_eq!(
        driver
            .explorer
            .app
            .store
            .open("last-settings")
            .unwrap()
            .preset
            .unwrap()
            .settings
            .search
            .seed,
        77
    );
}

#[test]
fn the_file_picker_completes_previews_and_shows_no_control_character() {
    let mut driver = finished("sine");
    fs::write(
        driver.folder.path().join("ones.txt"),
        "# \x1b[2J\n1\n1\n1\n1\n1\n1\n",
    )
    .unwrap();
    let typed = format!("f{}\t", driver.folder.path().join("on").display());
    assert!(!driver.keys(&typed).until(r"# \u{1b}[2J").contains('\x1b'));
    // The largest Z-eigenvalue of the tensor of ones is n^(m/2).
    driver.keys("\n").until("5 of 6 values");
    driver.select("target").keys("l").until("λ = 4.0000000");
}

#[test]
fn a_workers_panic_is_an_error_in_the_status_line() {
    let mut driver = finished("sine");
    driver.explorer.app.run.course.task = driver
        .explorer
        .app
        .crew
        .spawn(|_| rayon::join(|| panic!("on purpose"), || Ok(())).1);
    driver.until("error: a fault in acsa itself: on purpose");
    driver.keys("r").until("done 100/100");
}

#[test]
fn without_colour_or_unicode_every_tab_keeps_its_meaning() {
    let mut driver = finished("sine");
    driver.explorer.app.theme = Theme {
        colour: false,
        ascii: true,
    };
    for awaited in [
        "lambda = -8.846",
        "* best",
        "Eigenvector of",
        "x han",
        "rows 1-",
        "semidefinite",
    ] {
        let screen = driver.until(awaited);
        assert!(
            screen.is_ascii() && screen.matches('?').count() == 1,
            "{screen}"
        );
        let frame = driver.frame();
        assert!(
            frame
                .content
                .iter()
                .all(|cell| (cell.fg, cell.bg) == (Color::Reset, Color::Reset))
        );
        assert!(
            frame.content[80..]
                .iter()
                .any(|cell| cell.modifier.contains(Modifier::REVERSED))
        );
        driver.keys("\t");
    }
}

#[test]
fn the_manual_lists_exactly_the_keys_and_no_key_has_two_meanings() {
    let manual = include_str!("../../../../docs/explorer.md");
    let rows = manual
        .lines()
        .filter_map(|line| line.strip_prefix("| `")?.split_once("` | "));
    let documented: Vec<_> = rows
        .map(|(keys, help)| (keys, help.trim_end_matches(" |")))
        .collect();
    assert_eq!(
        documented,
        BINDINGS
            .iter()
            .map(|binding| (binding.label, binding.help))
            .collect::<Vec<_>>()
    );
    let keys: Vec<_> = BINDINGS
        .iter()
        .flat_map(|binding| binding.keys)
        .map(|(key, _)| key)
        .collect();
    assert!(
        keys.iter()
            .enumerate()
            .all(|(index, key)| !keys[..index].contains(key))
    );
}

#[test]
fn a_built_in_preset_is_not_hidden_or_misdescribed_unasked() {
    let mut driver = finished("sine");
    driver.keys("lllssine\n").until("hide the built-in");
    driver.keys("y").until("saved");
    assert_eq!(
        driver
            .explorer
            .app
            .store
            .open("sine")
            .unwrap()
            .preset
            .unwrap()
            .description,
        ""
    );
}

#[test]
fn a_table_asks_for_its_column_at_that_field() {
    let mut driver = finished("sine");
    let path = driver.folder.path().join("table.txt");
    fs::write(&path, "7 3\n1 4\n5 1\n").unwrap();
    driver
        .keys(&format!("f{}\n", path.display()))
        .until("!column");
    driver.keys("2\n").until("λ = 3.0000000");
}
