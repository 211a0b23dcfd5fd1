//! Presets and files.

use std::fs;

use crossterm::event::KeyEvent;

use super::*;

#[test]
fn saving_asks_first_warns_of_comments_and_spares_what_it_cannot_read() {
    let mut driver = finished("sine");
    let [own, broken] = ["own.ron", "broken.ron"].map(|name| driver.folder.path().join(name));
    let original = "// mine\n(description: \"kept\", starts: 7)";
    fs::write(&own, original).unwrap();
    fs::write(&broken, "(starts: ").unwrap();

    driver.keys(&format!("s{}\n", broken.display())).until("cannot be read");
    driver.keys(&format!("\x1bs{}\n", own.display())).until("comments would be lost");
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
    fs::write(driver.folder.path().join("ones.txt"), "# \x1b[2J\n1\n1\n1\n1\n1\n1\n").unwrap();
    let typed = format!("f{}\t", driver.folder.path().join("on").display());
    assert!(!driver.keys(&typed).until(r"# \u{1b}[2J").contains('\x1b'));
    // The largest Z-eigenvalue of the tensor of ones is n^(m/2).
    driver.keys("\n").until("5 of 6 values");
    driver.select("target").keys("l").until("λ = 4.0000000");
}

#[test]
fn a_built_in_preset_is_not_hidden_or_misdescribed_unasked() {
    let mut driver = finished("sine");
    driver.keys("lllssine\n").until("hide the built-in");
    driver.keys("y").until("saved");
    assert_eq!(driver.explorer.app.store.open("sine").unwrap().preset.unwrap().description, "");
}

#[test]
fn a_table_offers_its_columns_with_a_preview() {
    let mut driver = finished("sine");
    let screen = driver.load("table.csv", "low,high\n7,3\n1,4\n5,1\n").until("several series");
    assert!(!screen.contains("error"), "{screen}");
    assert!(line(&driver.until("low,high"), " high ").contains("3, 4, 1"));
    let screen = driver.press(KeyCode::Down).keys("\n").until("λ = 3.0000000");
    assert!(screen.contains("first 3, last 1") && screen.starts_with(" table.c"), "{screen}");
}

#[test]
fn a_pasted_table_keeps_its_notice_or_is_refused_with_a_way_out() {
    let mut driver = finished("sine");
    driver.keys("f");
    for (table, awaited) in [
        ("a,b\n7,3\n1,4\n5,1", "paste one"),
        ("year,level\n2001,5\n2002,7\n2003,9\n2004,2\n2005,4", "took column 2"),
    ] {
        driver.explorer.update(Event::Input(Input::Paste(table.into())));
        driver.until(awaited);
    }
}

#[test]
fn a_preset_is_previewed_renamed_and_deleted_after_asking() {
    let mut driver = finished("sine");
    let path = |name: &str| driver.folder.path().join(format!("presets/{name}.ron"));
    let [one, two, three] = ["one", "two", "three"].map(path);
    driver.keys("stwo\n").until("saved");
    driver.select("seed").keys("77\nsone\n").until("one.ron");
    driver.keys("oone").until("seed 77");

    let rename = Input::Key(KeyEvent::new(KeyCode::Char('r'), KeyModifiers::CONTROL));
    driver.explorer.update(Event::Input(rename));
    driver.keys("two\n").until("two exists");
    assert!(!fs::read_to_string(&two).unwrap().contains("77"));
    driver.keys("\x1b").press(KeyCode::F(2)).keys("three\n").until("renamed one to three");
    assert!(three.exists() && !one.exists() && driver.explorer.app.document.name() == "three");

    driver.press(KeyCode::Delete).until("Delete three?");
    assert!(!driver.keys("n").screen().contains("Delete three?") && three.exists());
    driver.press(KeyCode::Delete).keys("y").until("deleted three");
    assert!(!three.exists() && two.exists());
    driver.press(KeyCode::PageUp).press(KeyCode::Delete).until("a built-in preset cannot");
}

#[test]
fn a_preset_with_its_data_inside_outlives_the_file() {
    let mut driver = finished("sine");
    let path = driver.folder.path().join("ones.txt");
    fs::write(&path, "1\n1\n1\n1\n1\n").unwrap();
    driver.keys(&format!("f{}\n", path.display())).until("5 values, first 1");
    driver.select("target").keys("lsshared\t\t \n").until("saved");
    fs::remove_file(path).unwrap();
    driver.keys("osine\n").until("-8.8463");
    driver.keys("oshared\n").until("λ = 4.0000000");
}

#[test]
fn a_description_does_not_outlive_its_tensor() {
    let mut driver = finished("sine");
    driver.keys("smine\tabout a sine\n").until("saved");
    driver.load("v.txt", "3 1 4 1 5").until("first 3");
    driver.keys("smine\n").until("Replace it?");
    driver.keys("y").until("saved");
    let saved = driver.explorer.app.store.open("mine").unwrap().preset;
    assert_eq!(saved.unwrap().description, "");
}

#[test]
fn the_file_picker_also_loads_a_dense_tensor() {
    let mut driver = finished("sine");
    let path = driver.folder.path().join("matrix.csv");
    fs::write(&path, "7,0,0\n0,3,0\n0,0,5\n").unwrap();
    driver.keys("f").press(KeyCode::BackTab);
    driver.keys(&format!("{}\n", path.display())).until("λ = 3.0000");
}

#[test]
fn lines_missing_and_fill_are_fields_of_a_file() {
    let mut driver = finished("sine");
    driver.load("gaps.txt", "9\n2\n-99\n4\n9\n").until("5 values");
    driver.select("lines").keys("2..4\n").until("3 values");
    driver.select("missing").keys("-99\n").until("set fill to linear");
    // The matrix [[2, 3], [3, 4]] has the eigenvalues 3 ± √10.
    driver.select("fill").keys("l").select("order").keys("2\n").until("λ = -0.16227766");
}

#[test]
fn a_description_does_not_outlive_its_problem() {
    let mut driver = finished("sine");
    assert!(driver.select("seed").keys("ls").screen().contains("two local minima"));
    driver.keys("mine\n").until("saved");
    driver.select("dimension").keys("ls\n").until("Replace it?");
    driver.keys("y").until("saved");
    assert_eq!(driver.explorer.app.store.open("mine").unwrap().preset.unwrap().description, "");
}

#[test]
fn a_pasted_path_loses_its_quotes_and_replaces_the_folder() {
    for (quote, first) in [("'", 3), ("\"", 4)] {
        let mut driver = finished("sine");
        let path = driver.folder.path().join("my data.txt");
        fs::write(&path, format!("{first} 1 4 1 5")).unwrap();
        let pasted = Input::Paste(format!("{quote}{}{quote} ", path.display()));
        driver.keys("fsrc/").explorer.update(Event::Input(pasted));
        driver.keys("\n").until(&format!("first {first}"));
    }
}
