//! The Modes tab, and the Run tab's line about a series' period.

use std::f64::consts::TAU;

use super::*;
use crate::app::report::Figure;

/// A table with a time every half millisecond, from 10 ms on.
fn timed(len: usize, value: impl Fn(f64) -> f64) -> String {
    let noise = crate::families::random(2, len, 1).unwrap();
    let row = |k: usize| {
        let t = 0.5 * k as f64;
        format!("{},{}\n", 10.0 + t, value(t) + 0.01 * noise.values()[k])
    };
    "time (ms),signal\n".to_owned() + &String::from_iter((0..len).map(row))
}

fn two_tones(t: f64) -> f64 {
    (TAU * t / 5.0).cos() + 0.5 * (TAU * t / 1.6).cos()
}

impl Driver {
    fn figure(&self, index: usize) -> &Figure {
        &self.explorer.app.studies.fit.as_ref().unwrap().figures[index]
    }
}

#[test]
fn the_preset_opens_on_its_three_tones_and_the_arrows_change_whole_modes() {
    let mut driver = Driver::new("bell");
    let screen = driver.until("3 modes at rank 6");
    for text in ["has a frequency of 2", "Series and fit", "Spectrum", "auto 6"] {
        assert!(screen.contains(text), "{screen}");
    }
    assert!(!screen.contains("Residual") && driver.explorer.app.run.starts().is_empty());
    let marks = driver.figure(1).datasets.iter().find(|dataset| dataset.name == "mode").unwrap();
    assert_eq!(Vec::from_iter(marks.points.iter().map(|mark| mark.0.round())), [23.0, 57.0, 110.0]);
    assert!(line(&driver.keys("g").screen(), "Residual").contains("Singular values"));

    driver.keys("g]]").until("Mode 2 alone");
    let run = driver.explorer.app.run.state.task.id;
    assert!(!driver.keys("hh").until("1 mode at rank 2").contains("alone"));
    driver.keys("l").until("2 modes at rank 4");
    assert_eq!(driver.explorer.app.run.state.task.id, run);
    assert!(!driver.keys("999\n").until("!rank").contains("at rank"));
    driver.keys("usmine\n").until("saved");
    let saved = driver.explorer.app.store.open("mine").unwrap().preset;
    let saved = saved.unwrap().settings.modes;
    assert_eq!((saved.dt, saved.rank), (Some(0.001), Some(4)));
    driver.press(KeyCode::Delete).until("3 modes at rank 6");
}

#[test]
fn the_run_tab_names_the_period_of_a_wave_and_none_for_noise() {
    let noise = crate::families::random(2, 100, 1).unwrap();
    for (amplitude, awaited) in
        [(20.0, "strongest period 11.0 samples"), (0.0, "no period stands out")]
    {
        let value = |(k, noise): (usize, &f64)| {
            format!("{}\n", amplitude * (TAU * k as f64 / 11.0).cos() + noise)
        };
        let text: String = noise.values().iter().enumerate().map(value).collect();
        let screen = finished("sine").load("series.txt", &text).until(awaited);
        assert!(screen.contains("see the Modes tab"), "{screen}");
    }
}

#[test]
fn a_timed_file_opens_on_its_answer_with_nothing_left_over_from_the_last() {
    let mut driver = Driver::new("bell");
    driver.until("3 modes at rank 6");
    driver.keys("h\t").until("[Run]");
    // A search would use only 197 of these values.
    let screen = driver.load("tones.csv", &timed(200, two_tones)).until("period of 5.000");
    assert!(
        screen.contains("[Modes]") && screen.contains(" ms.") && !screen.contains("197"),
        "{screen}"
    );
    assert_eq!(driver.explorer.app.settings().modes, Default::default());
    assert_eq!(driver.figure(0).datasets[0].points[0].0, 10.0);
    driver.keys("sshared\t\t \n").until("the times of a series do not fit");
    driver.keys("\x1b\t").until("197 of 200");
    // The Nyquist frequency is 1 per millisecond.
    let screen = driver.show(Tab::Vector).keys("g").until("amplitude by frequency (1/ms)");
    assert!(screen.contains("1.0 "), "{screen}");
}

#[test]
fn a_tensor_opens_on_run_and_gaps_or_complex_values_on_modes() {
    let mut driver = Driver::new("bell");
    let matrix = "tensor\n2\n3 3\n7\n0\n0\n0\n3\n0\n0\n0\n5\n";
    assert!(driver.load("a.tns", matrix).until("λ = 3.0000").contains("[Run]"));
    driver.load("gaps.txt", "1\n2\n4\nNaN\n16\n32\n64\n").until("1 mode at rank 1");
    let complex = include_bytes!("../../../../tests/fixtures/data/numpy_complex.npy");
    let path = driver.folder.path().join("complex.npy");
    std::fs::write(&path, complex).unwrap();
    driver.keys(&format!("\tf{}\n", path.display())).until("real part");
}

#[test]
fn the_chooser_passes_over_a_first_column_of_times() {
    let row = |k: u8| format!("{k} {} {}\n", f64::from(k).cos(), f64::from(k).sin());
    let mut driver = finished("sine");
    driver
        .load("parts.txt", &String::from_iter((0..40).map(row)))
        .until("This file has several series. Choose one");
    driver.keys("\n").until("period of 6.283");
}

#[test]
fn the_advised_key_leads_from_a_late_onset_to_the_lifetime_on_a_log_axis() {
    let decay = |t: f64| if t < 30.0 { 0.0 } else { 100.0 * (-(t - 30.0) / 20.0).exp() };
    let mut driver = finished("sine");
    driver.load("decay.csv", &timed(300, decay)).until("press a");
    assert!(driver.screen().contains("no answer yet"));
    let screen = driver.keys("a").until("a lifetime of");
    assert!(screen.contains("20.0") || screen.contains("19.99"), "{screen}");
    assert_eq!(driver.explorer.app.settings().modes.from.as_deref(), Some("40"));
    assert!(driver.figure(0).y.logarithmic);
}

#[test]
fn the_arrows_keep_coloured_noise_and_a_long_record_has_years_on_its_axis() {
    let noise = crate::families::random(2, 300, 1).unwrap();
    let mut text = "date,level\n".to_owned();
    let mut walk = 0.0;
    for (k, step) in (0..).zip(noise.values()) {
        walk += step;
        let angle = TAU * f64::from(k) / 52.0;
        let day =
            chrono::NaiveDate::from_ymd_opt(1990, 1, 1).unwrap() + chrono::Days::new(7 * k as u64);
        text += &format!("{day},{}\n", walk + 30.0 * angle.cos() + 2.0 * (9.0 * angle).cos());
    }
    let mut driver = finished("sine");
    let screen = driver.load("weekly.csv", &text).until("2 modes");
    assert!(screen.contains("1995") && screen.contains("╰ year "), "{screen}");
    let screen = driver.keys("h").until("1 mode");
    assert!(screen.contains("period of 36") && screen.contains("coloured noise"), "{screen}");
    driver.keys("]").until("alone");
    assert!(!driver.keys("x").screen().contains("alone"));
}

#[test]
fn the_keys_and_the_mouse_choose_a_stretch_and_a_band() {
    let mut driver = finished("sine");
    driver.load("tones.csv", &timed(241, two_tones)).until("2 modes at rank 4");
    // Each press is a sixtieth of the 120 ms.
    assert!(driver.keys("xlllkh").screen().contains("Fit the stretch from 16 to 128."));
    driver.keys("\n").studied();
    let record = &driver.explorer.app.studies.fit.as_ref().unwrap().record;
    assert_eq!((record.time(0), record.values.len()), (16.0, 225));

    let (_, top) = driver.position("Series and fit");
    driver.mouse_at(CLICK, (62, top + 2));
    driver.mouse_at(MouseEventKind::Drag(MouseButton::Left), (79, 0));
    driver.mouse_at(MouseEventKind::Up(MouseButton::Left), (79, 0));
    assert!(driver.studied().contains("1 mode at rank 2"));
    let modes = &driver.explorer.app.studies.fit.as_ref().unwrap().modes.modes;
    assert!((modes[0].frequency - 1.0 / 1.6).abs() < 1e-3);
    driver.keys("X").press(KeyCode::Delete).until("2 modes at rank 4");
}

#[test]
fn a_long_series_and_its_fit_differ_without_colour() {
    let mut driver = finished("sine");
    driver.explorer.app.theme.colour = false;
    driver.load("tones.csv", &timed(2000, two_tones)).until("2 modes at rank 4");
    let screen = driver.keys("zz").until("Series and fit");
    assert!(line(&screen, "Series and fit").contains("envelope"), "{screen}");
    let braille = screen.matches(|symbol| ('⠁'..='⣿').contains(&symbol)).count();
    assert!(screen.matches('░').count() > 500 && (100..300).contains(&braille), "{screen}");
}
